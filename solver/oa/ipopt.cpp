#include "solver/oa/ipopt.hpp"

#include <IpIpoptApplication.hpp>
#include <IpTNLP.hpp>
#include <algorithm>
#include <cmath>
#include <mutex>

namespace entrepot::solver::oa {
namespace {

using Ipopt::Index;

class IpoptAdapter : public Ipopt::TNLP {
public:
    IpoptAdapter(const SmoothProgram& program, std::span<const double> start, std::optional<SmoothSolution>& solution)
        : program_(program), start_(start), solution_(solution), scratch_(start.size()) {}

    bool get_nlp_info(Index& columns, Index& rows, Index& jacobian_size, Index& hessian_size,
                      IndexStyleEnum& style) override {
        columns = static_cast<Index>(program_.columns.size());
        rows = static_cast<Index>(program_.constraints.size());
        jacobian_size = columns * rows;
        hessian_size = columns * (columns + 1) / 2;
        style = C_STYLE;
        return true;
    }

    bool get_bounds_info(Index columns, double* lower, double* upper, Index rows, double* row_lower,
                         double* row_upper) override {
        constexpr double unbounded = 1e20;
        for (Index column = 0; column < columns; ++column) {
            lower[column] = std::max(program_.columns[column].lower, -unbounded);
            upper[column] = std::min(program_.columns[column].upper, unbounded);
        }
        std::fill_n(row_lower, rows, -unbounded);
        std::fill_n(row_upper, rows, 0.0);
        return true;
    }

    bool get_starting_point(Index, bool, double* point, bool, double*, double*, Index, bool, double*) override {
        std::copy(start_.begin(), start_.end(), point);
        return true;
    }

    bool eval_f(Index, const double* point, bool, double& value) override {
        value = call(program_.objective, point, scratch_.data());
        return std::isfinite(value);
    }

    bool eval_grad_f(Index, const double* point, bool, double* gradient) override {
        return std::isfinite(call(program_.objective, point, gradient));
    }

    bool eval_g(Index, const double* point, bool, Index rows, double* values) override {
        for (Index row = 0; row < rows; ++row) values[row] = call(program_.constraints[row], point, scratch_.data());
        return std::all_of(values, values + rows, [](double value) { return std::isfinite(value); });
    }

    bool eval_jac_g(Index columns, const double* point, bool, Index rows, Index size, Index* row_of, Index* column_of,
                    double* values) override {
        if (values != nullptr) {
            for (Index row = 0; row < rows; ++row) call(program_.constraints[row], point, values + row * columns);
            return true;
        }
        for (Index entry = 0; entry < size; ++entry) {
            row_of[entry] = entry / columns;
            column_of[entry] = entry % columns;
        }
        return true;
    }

    // Differences of gradients are close enough to steer by, and take far fewer iterations than Ipopt's own estimate.
    bool eval_h(Index columns, const double* point, bool, double objective_factor, Index, const double* multipliers,
                bool, Index, Index* row_of, Index* column_of, double* values) override {
        std::vector<double> moved(start_.size());
        if (values != nullptr) moved.assign(point, point + columns);
        const std::vector<double> here =
            values != nullptr ? lagrangian_gradient(moved, objective_factor, multipliers) : moved;
        for (Index row = 0; row < columns; ++row) {
            if (values == nullptr) {
                row_of = std::fill_n(row_of, row + 1, row);
                for (Index column = 0; column <= row; ++column) *column_of++ = column;
                continue;
            }
            const double size = 1e-7 * std::max(1.0, std::abs(point[row]));
            const double step = point[row] + size <= program_.columns[row].upper ? size : -size;
            moved[row] += step;
            const std::vector<double> there = lagrangian_gradient(moved, objective_factor, multipliers);
            moved[row] = point[row];
            for (Index column = 0; column <= row; ++column) {
                const double slope = (there[column] - here[column]) / step;
                *values++ = std::isfinite(slope) ? slope : 0;
            }
        }
        return true;
    }

    void finalize_solution(Ipopt::SolverReturn status, Index columns, const double* point, const double*, const double*,
                           Index rows, const double*, const double* multipliers, double objective,
                           const Ipopt::IpoptData*, Ipopt::IpoptCalculatedQuantities*) override {
        if ((status != Ipopt::SUCCESS && status != Ipopt::STOP_AT_ACCEPTABLE_POINT) || !std::isfinite(objective))
            return;
        solution_ = SmoothSolution{{point, point + columns}, objective, {multipliers, multipliers + rows}};
    }

private:
    double call(const Function& function, const double* point, double* gradient) const {
        std::fill_n(gradient, start_.size(), 0.0);
        return function({point, start_.size()}, {gradient, start_.size()});
    }

    std::vector<double> lagrangian_gradient(const std::vector<double>& point, double objective_factor,
                                            const double* multipliers) {
        std::vector<double> sum(point.size());
        const auto add = [&](const Function& function, double factor) {
            call(function, point.data(), scratch_.data());
            for (std::size_t column = 0; column < sum.size(); ++column) sum[column] += factor * scratch_[column];
        };
        add(program_.objective, objective_factor);
        for (const Function& constraint : program_.constraints) add(constraint, *multipliers++);
        return sum;
    }

    const SmoothProgram& program_;
    std::span<const double> start_;
    std::optional<SmoothSolution>& solution_;
    std::vector<double> scratch_;
};

}  // namespace

std::optional<SmoothSolution> solve_smooth(const SmoothProgram& program, std::span<const double> start) {
    static std::mutex mumps_is_not_thread_safe;
    const std::lock_guard lock(mumps_is_not_thread_safe);

    const Ipopt::SmartPtr<Ipopt::IpoptApplication> application = IpoptApplicationFactory();
    const Ipopt::SmartPtr<Ipopt::OptionsList> settings = application->Options();
    settings->SetIntegerValue("print_level", 0);
    settings->SetStringValue("sb", "yes");

    settings->SetStringValue("honor_original_bounds", "yes");

    settings->SetIntegerValue("max_iter", 500);
    settings->SetNumericValue("tol", 1e-9);
    settings->SetNumericValue("constr_viol_tol", 1e-8);
    settings->SetNumericValue("acceptable_constr_viol_tol", 1e-8);
    settings->SetNumericValue("bound_relax_factor", 1e-10);
    // The empty name keeps it from reading an ipopt.opt in the working folder.
    if (application->Initialize(std::string()) != Ipopt::Solve_Succeeded) return std::nullopt;

    std::optional<SmoothSolution> solution;
    const Ipopt::SmartPtr<Ipopt::TNLP> adapter = new IpoptAdapter(program, start, solution);
    application->OptimizeTNLP(adapter);
    return solution;
}

}  // namespace entrepot::solver::oa
