#include <BonBonminSetup.hpp>
#include <BonCbc.hpp>
#include <BonOaDecBase.hpp>
#include <BonTMINLP.hpp>
#include <algorithm>
#include <cmath>
#include <map>

#include "bench/peers.hpp"
#include "model/input/table.hpp"
#include "support/deadline.hpp"

namespace entrepot::bench {
namespace {

using Ipopt::Index;
using solver::Term;
using Linearity = Ipopt::TNLP::LinearityType;

double root_of(const Cone& cone, const double* x) {
    double sum = smoothing * smoothing;
    for (const Term& term : cone.squares) sum += term.coefficient * x[term.column] * x[term.column];
    return std::sqrt(sum);
}

// The model with exact first and second derivatives. The linear rows come first, then the cones.
class ConicProblem : public Bonmin::TMINLP {
public:
    explicit ConicProblem(const PeerModel& peer)
        : columns_(peer.program.columns), rows_(peer.program.rows), cones_(peer.cones) {
        // Cones share columns, and Bonmin wants each entry of the Hessian once.
        std::map<std::pair<int, int>, int> entries;
        for (const Cone& cone : cones_) {
            for (std::size_t a = 0; a < cone.squares.size(); ++a) {
                for (std::size_t b = 0; b <= a; ++b) {
                    const std::pair<int, int> entry = std::minmax(cone.squares[a].column, cone.squares[b].column);
                    const auto [found, is_new] = entries.try_emplace(entry, hessian_.size());
                    if (is_new) hessian_.push_back(entry);
                    hessian_slots_.push_back(found->second);
                }
            }
        }
    }

    /// While the integers are fixed, this has their values.
    [[nodiscard]] const std::vector<double>& last_point() const { return last_point_; }

    bool get_nlp_info(Index& n, Index& m, Index& jacobian, Index& hessian,
                      Ipopt::TNLP::IndexStyleEnum& style) override {
        n = static_cast<Index>(columns_.size());
        m = static_cast<Index>(rows_.size() + cones_.size());
        jacobian = 0;
        each_derivative(nullptr, [&](int, int, double) { ++jacobian; });
        hessian = static_cast<Index>(hessian_.size());
        style = Ipopt::TNLP::C_STYLE;
        return true;
    }

    bool get_variables_types(Index n, VariableType* types) override {
        for (Index c = 0; c < n; ++c) types[c] = columns_[c].integer ? BINARY : CONTINUOUS;
        return true;
    }

    bool get_variables_linearity(Index n, Linearity* types) override {
        std::fill_n(types, n, Ipopt::TNLP::LINEAR);
        for (const auto& [column, other] : hessian_) types[column] = Ipopt::TNLP::NON_LINEAR;
        return true;
    }

    bool get_constraints_linearity(Index /*m*/, Linearity* types) override {
        std::fill_n(std::fill_n(types, rows_.size(), Ipopt::TNLP::LINEAR), cones_.size(), Ipopt::TNLP::NON_LINEAR);
        return true;
    }

    bool get_bounds_info(Index n, double* x_low, double* x_high, Index m, double* g_low, double* g_high) override {
        const auto finite = [](double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); };
        for (Index c = 0; c < n; ++c) {
            x_low[c] = finite(columns_[c].lower);
            x_high[c] = finite(columns_[c].upper);
        }
        for (Index r = 0; r < m; ++r) {
            g_low[r] = finite(r < std::ssize(rows_) ? rows_[r].lower : -solver::infinity);
            g_high[r] = finite(r < std::ssize(rows_) ? rows_[r].upper : smoothing);
        }
        return true;
    }

    bool get_starting_point(Index n, bool /*init_x*/, double* x, bool /*init_z*/, double* /*z_low*/, double* /*z_high*/,
                            Index /*m*/, bool /*init_lambda*/, double* /*lambda*/) override {
        for (Index c = 0; c < n; ++c) x[c] = std::clamp(0.5, columns_[c].lower, columns_[c].upper);
        return true;
    }

    bool eval_f(Index n, const double* x, bool /*new_x*/, double& value) override {
        last_point_.assign(x, x + n);
        value = 0;
        for (Index c = 0; c < n; ++c) value += columns_[c].cost * x[c];
        return true;
    }

    bool eval_grad_f(Index n, const double* /*x*/, bool /*new_x*/, double* gradient) override {
        for (Index c = 0; c < n; ++c) gradient[c] = columns_[c].cost;
        return true;
    }

    bool eval_g(Index /*n*/, const double* x, bool /*new_x*/, Index /*m*/, double* g) override {
        const std::span point(x, columns_.size());
        for (const solver::Row& row : rows_) *g++ = solver::activity(row.terms, point);
        for (const Cone& cone : cones_) *g++ = root_of(cone, x) + solver::activity(cone.linear, point);
        return true;
    }

    bool eval_jac_g(Index /*n*/, const double* x, bool /*new_x*/, Index /*m*/, Index /*entries*/, Index* rows,
                    Index* columns, double* values) override {
        each_derivative(values == nullptr ? nullptr : x, [&](int row, int column, double value) {
            if (values != nullptr) {
                *values++ = value;
            } else {
                *rows++ = row;
                *columns++ = column;
            }
        });
        return true;
    }

    bool eval_h(Index /*n*/, const double* x, bool /*new_x*/, double /*objective_factor*/, Index /*m*/,
                const double* lambda, bool /*new_lambda*/, Index entries, Index* rows, Index* columns,
                double* values) override {
        if (values == nullptr) {
            for (Index e = 0; e < entries; ++e) std::tie(columns[e], rows[e]) = hessian_[e];
            return true;
        }
        std::fill_n(values, entries, 0.0);
        auto slot = hessian_slots_.begin();
        for (std::size_t c = 0; c < cones_.size(); ++c) {
            const std::vector<Term>& squares = cones_[c].squares;
            const double root = root_of(cones_[c], x);
            const auto slope = [&](std::size_t at) { return squares[at].coefficient * x[squares[at].column] / root; };
            for (std::size_t a = 0; a < squares.size(); ++a) {
                for (std::size_t b = 0; b <= a; ++b) {
                    const double curvature = (a == b ? squares[a].coefficient : 0) - slope(a) * slope(b);
                    values[*slot++] += lambda[rows_.size() + c] * curvature / root;
                }
            }
        }
        return true;
    }

    void finalize_solution(SolverReturn /*status*/, Index /*n*/, const double* /*x*/, double /*value*/) override {}
    [[nodiscard]] const BranchingInfo* branchingInfo() const override { return nullptr; }
    [[nodiscard]] const SosInfo* sosConstraints() const override { return nullptr; }
    bool hasLinearObjective() override { return true; }

private:
    // With no point, only the rows and columns mean anything.
    template <class Visit>
    void each_derivative(const double* x, const Visit& visit) const {
        int row = 0;
        for (const solver::Row& each : rows_) {
            for (const Term& term : each.terms) visit(row, term.column, term.coefficient);
            ++row;
        }
        for (const Cone& cone : cones_) {
            const double root = x == nullptr ? 1 : root_of(cone, x);
            for (const Term& term : cone.squares) {
                visit(row, term.column, x == nullptr ? 0 : term.coefficient * x[term.column] / root);
            }
            for (const Term& term : cone.linear) visit(row, term.column, term.coefficient);
            ++row;
        }
    }

    const std::vector<solver::Column>& columns_;
    const std::vector<solver::Row>& rows_;
    const std::vector<Cone>& cones_;
    std::vector<std::pair<int, int>> hessian_;
    std::vector<int> hessian_slots_;  // for each cone in turn, for each pair of its squares
    std::vector<double> last_point_;
};

// B-OA runs inside a cut generator, and its log is the only place where its bound appears.
class LogReader : public CoinMessageHandler {
public:
    LogReader(const ConicProblem& problem, const PeerListener& listener) : problem_(problem), listener_(listener) {
        setLogLevel(4);
    }

    [[nodiscard]] CoinMessageHandler* clone() const override { return new LogReader(*this); }

    int print() override {
        const std::string_view text = messageBuffer();
        const auto says = [&](std::string_view words) { return text.find(words) != std::string_view::npos; };
        if (says("New best feasible")) listener_.on_better_point(problem_.last_point());
        if (says("lower bound") && !says("converged")) {
            const double bound = doubleValue(says("Updating") ? 0 : numberDoubleFields() - 1);
            if (std::abs(bound) < 1e30) listener_.on_bound(bound);
        }
        return 0;
    }

private:
    const ConicProblem& problem_;
    const PeerListener& listener_;
};

}  // namespace

void run_bonmin(const PeerModel& peer, double gap, double seconds, const PeerListener& listener) {
    const Deadline deadline(seconds);
    auto* problem = new ConicProblem(peer);
    const Ipopt::SmartPtr<Bonmin::TMINLP> owner = problem;
    Bonmin::BonminSetup setup;
    setup.initializeOptionsAndJournalist();
    // With fixed integers taken out, Ipopt can mistake what is left for a square system and ignore the objective.
    setup.readOptionsString(
        "fixed_variable_treatment relax_bounds\nbonmin.algorithm B-OA\nbonmin.oa_log_frequency 1e-9\n"
        "bonmin.allowable_fraction_gap " +
        model::format_number(gap) + "\nbonmin.time_limit " + model::format_number(seconds) + "\n");
    setup.initialize(owner);
    LogReader log(*problem, listener);
    for (const auto& method : setup.cutGenerators()) {
        if (auto* oa = dynamic_cast<Bonmin::OaDecompositionBase*>(method.cgl)) oa->passInMessageHandler(&log);
    }
    Bonmin::Bab search;
    search(setup);
    if (const double* best = search.bestSolution()) listener.on_better_point({best, peer.program.columns.size()});
    // After its time limit Bonmin may claim either of these without a proof.
    if (deadline.passed()) return;
    if (search.mipStatus() == Bonmin::Bab::FeasibleOptimal) listener.on_bound(search.bestObj() * (1 - gap));
    if (search.mipStatus() == Bonmin::Bab::ProvenInfeasible) listener.on_bound(solver::infinity);
}

}  // namespace entrepot::bench
