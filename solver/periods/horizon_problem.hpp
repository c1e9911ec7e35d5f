#pragma once

#include "solver/master/network_problem.hpp"
#include "solver/periods/horizon_ascent.hpp"
#include "solver/periods/horizon_incumbent.hpp"

namespace entrepot::solver {

/// The whole model over all periods, for the outer-approximation loop: the periods' models side by side, and a binary
/// for each schedule of each site, to which their gates are tied.
class HorizonProblem : public oa::Problem {
public:
    HorizonProblem(HorizonContext& context, const HorizonScope& scope, HorizonIncumbent& incumbent);

    [[nodiscard]] const LinearProgram& master() const override { return master_; }
    [[nodiscard]] std::vector<Row> separate(std::span<const double> point) override;
    [[nodiscard]] oa::Subproblem solve_fixed(std::span<const double> point) override;

    /// What one unit of the master's objective is worth.
    [[nodiscard]] double money() const { return money_; }

private:
    struct Part {
        Part(const PeriodContext& period, const Scope& scope, double typical_cost, HorizonIncumbent& whole);

        double weight;
        model::Plan plan;  ///< the best for the integers in hand
        Incumbent incumbent;
        NetworkProblem problem;
        std::vector<int> columns;  ///< in the master, by its own

        [[nodiscard]] std::vector<double> own_part(std::span<const double> point) const;
        void add_rows(std::vector<Row> own, std::vector<Row>& rows) const;
    };

    void add_columns(Part& part, const std::vector<Column>& columns);
    void add_schedules(const HorizonContext& context, const SiteStates& sites);

    HorizonIncumbent& incumbent_;
    double money_;
    std::deque<Part> parts_;
    LinearProgram master_;
};

}  // namespace entrepot::solver
