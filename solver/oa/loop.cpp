#include "solver/oa/loop.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "solver/milp/cbc.hpp"
#include "solver/milp/clp.hpp"

namespace entrepot::solver::oa {
namespace {

// Cbc and Ipopt work to about this share, so bounds that cross by less have met.
constexpr double crossing_tolerance = 1e-6;

class Loop {
public:
    Loop(Problem& problem, const LoopOptions& options)
        : problem_(problem), options_(options), master_(problem.master()) {
        result_.cost = options.known_cost;
    }

    LoopResult run() && {
        cut_relaxation();
        std::vector<double> point = options_.start;
        std::optional<Verdict> verdict = judge();
        while (!verdict) {
            Iteration iteration;
            if (!point.empty()) iteration.point = solve_subproblem(point);
            const MilpResult master = solve_master();
            iteration.lower_bound = result_.lower_bound;
            iteration.upper_bound = result_.cost;
            if (!point.empty()) result_.iterations.push_back(std::move(iteration));
            verdict = judge();
            if (!verdict && !is_new(master.point))
                verdict = master.status == MilpStatus::limit ? Verdict::time_limit : Verdict::stalled;
            point = master.point;
        }
        result_.verdict = *verdict;
        if (verdict == Verdict::bounds_crossed) result_.lower_bound = -infinity;
        result_.lower_bound = std::min(result_.lower_bound, result_.cost);
        return std::move(result_);
    }

private:
    /// Rounds of cuts at the linear relaxation cost little, and save many masters.
    void cut_relaxation() {
        Relaxation relaxation(master_);
        int idle_rounds = 0;
        double previous = -infinity;
        while (idle_rounds < 5 && !options_.deadline.passed() && relaxation.solve() == LpStatus::optimal) {
            const double objective = relaxation.objective();
            raise_bound(relaxation.proven_bound());
            const std::vector<Row> cuts = problem_.separate(relaxation.point());
            if (cuts.empty()) break;
            relaxation.drop_idle_cuts();
            relaxation.add_rows(cuts);
            idle_rounds = objective - previous > 1e-7 * std::abs(objective) ? 0 : idle_rounds + 1;
            previous = objective;
        }
        for (const Row& cut : relaxation.cuts()) master_.rows.push_back(cut);
    }

    std::vector<double> solve_subproblem(const std::vector<double>& point) {
        Subproblem subproblem = problem_.solve_fixed(point);
        if (subproblem.cost && *subproblem.cost < result_.cost) {
            result_.cost = *subproblem.cost;
            result_.point = subproblem.point;
        }
        master_.columns.insert(master_.columns.end(), subproblem.new_columns.begin(), subproblem.new_columns.end());
        for (Row& row : subproblem.new_rows) master_.rows.push_back(std::move(row));
        for (Row& cut : subproblem.cuts) master_.rows.push_back(std::move(cut));
        return subproblem.point;
    }

    MilpResult solve_master() {
        const bool cut_off = options_.use_cutoff && std::isfinite(result_.cost);
        const double cutoff = cut_off ? result_.cost - options_.gap / 2 * std::abs(result_.cost) : infinity;
        MilpResult master = solve_milp(master_, {.relative_gap = options_.gap / 4,
                                                 .cutoff = cutoff,
                                                 .seconds = options_.deadline.seconds_left(),
                                                 .lean = true});
        raise_bound(master.bound);
        return master;
    }

    void raise_bound(double bound) {
        if (bound <= result_.lower_bound) return;
        result_.lower_bound = bound;
        if (options_.on_bound && !crossed()) options_.on_bound(std::min(bound, result_.cost));
    }

    [[nodiscard]] bool crossed() const {
        return result_.lower_bound > result_.cost + crossing_tolerance * std::max(std::abs(result_.cost), 1.0);
    }

    [[nodiscard]] std::optional<Verdict> judge() const {
        if (crossed()) return Verdict::bounds_crossed;
        if (result_.lower_bound == infinity) return Verdict::infeasible;
        if (std::isfinite(result_.cost) &&
            result_.cost - result_.lower_bound <= options_.gap * std::max(std::abs(result_.cost), 1.0))
            return Verdict::optimal;
        if (options_.deadline.passed()) return Verdict::time_limit;
        return std::nullopt;
    }

    /// The same integers may come twice, since cuts that were capped for safety take a few rounds to bite.
    bool is_new(const std::vector<double>& point) {
        constexpr std::size_t most_visits = 8;
        std::vector<double> integers;
        for (std::size_t column = 0; column < point.size(); ++column) {
            if (master_.columns[column].integer) integers.push_back(std::round(point[column]));
        }
        return !point.empty() && seen_.count(*seen_.insert(std::move(integers))) <= most_visits;
    }

    Problem& problem_;
    const LoopOptions& options_;
    LinearProgram master_;
    LoopResult result_;
    std::multiset<std::vector<double>> seen_;
};

}  // namespace

LoopResult run_loop(Problem& problem, const LoopOptions& options) {
    return Loop(problem, options).run();
}

}  // namespace entrepot::solver::oa
