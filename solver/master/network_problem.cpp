#include "solver/master/network_problem.hpp"

#include "solver/master/cuts.hpp"
#include "solver/master/order_quantities.hpp"
#include "solver/milp/clp.hpp"

namespace entrepot::solver {
namespace {

// Clp would not act on a smaller violation.
constexpr double least_violation = 3e-9;

Row best_cut(const PooledRoots& roots, std::span<const double> point) {
    Row cut = polymatroid_cut(roots, point);
    if (roots.pieces[0].empty() && roots.pieces[1].empty()) return cut;
    Row chords = chord_cut(roots, point);
    return violation(chords, point) > violation(cut, point) ? chords : cut;
}

}  // namespace

NetworkProblem::NetworkProblem(const Instance& instance, const Scope& scope, double typical_cost, Engine engine,
                               Incumbent& incumbent)
    : instance_(instance),
      engine_(engine),
      incumbent_(incumbent),
      formulation_(formulate(instance, scope, typical_cost)) {
    // First cuts, so that the first relaxation does not take stock to be free.
    const std::vector<double> anywhere(formulation_.program.columns.size());
    for (const PooledRoots& roots : formulation_.roots)
        formulation_.program.rows.push_back(polymatroid_cut(roots, anywhere));
    for (const SharedSpace& space : formulation_.spaces) {
        formulation_.program.rows.push_back(rent_cut(instance, space, 0, money(), anywhere));
        rent_caps_.push_back(1e5 * money() / largest_storage_m3(space));
    }
}

double NetworkProblem::largest_storage_m3(const SharedSpace& space) const {
    return instance_.rules[instance_.warehouses[space.warehouse].space].scale;
}

/// The rent that makes a space's cut tightest. As safety stock fills the space it grows without end, so it is held
/// under a cap that rises only when it is reached.
double NetworkProblem::rent_at(std::size_t index, std::span<const double> point) {
    const SharedSpace& space = formulation_.spaces[index];
    const double storage_m3 = largest_storage_m3(space);
    const double free_m3 = activity(space.storage_m3, point) - activity(space.safety_m3, point);
    const double rent = model::space_rent(order_terms(instance_, space, point), free_m3);
    double& cap = rent_caps_[index];
    if (rent <= cap) return rent;
    const double capped = cap;
    if (violation(rent_cut(instance_, space, cap, money(), point), point) <= 1e-3)
        cap = std::min(10 * cap, 1e16 * money() / storage_m3);
    return std::max(capped, std::min(rent, cap));
}

std::vector<Row> NetworkProblem::cost_cuts(std::span<const double> point, double least_gain) {
    std::vector<Row> cuts;
    for (const PooledRoots& roots : formulation_.roots) {
        if (point[roots.in_use] <= 1e-9) continue;
        Row cut = best_cut(roots, point);
        const double cost = formulation_.program.columns[roots.column].cost;
        const double shortfall = violation(cut, point);
        const bool takes_space = !formulation_.spaces.empty() && shortfall * 1e4 > least_gain;
        if (shortfall > least_violation && (shortfall * cost > least_gain || takes_space || least_gain == 0))
            cuts.push_back(std::move(cut));
    }
    for (std::size_t index = 0; index < formulation_.spaces.size(); ++index) {
        Row cut = rent_cut(instance_, formulation_.spaces[index], rent_at(index, point), money(), point);
        const double shortfall = violation(cut, point);
        if (shortfall > least_violation && shortfall / cut.terms.front().coefficient > least_gain)
            cuts.push_back(std::move(cut));
    }
    return cuts;
}

std::vector<Row> NetworkProblem::separate(std::span<const double> point) {
    // The objective is about 1e6, and many cuts that each gain too little must not add up to the gap.
    const double least_gain =
        1e6 * std::min(incumbent_.gap(), 1e-4) / static_cast<double>(10 + 2 * formulation_.roots.size());
    std::vector<Row> cuts = cost_cuts(point, least_gain);
    for (const int row : formulation_.knapsacks) {
        auto cut = cover_cut(formulation_.program, formulation_.program.rows[row], point);
        if (cut && violation(*cut, point) > 0.02) cuts.push_back(std::move(*cut));
    }
    return cuts;
}

/// The best flows for a point's integers, with the cuts that make the master exact there. Empty if there are none.
std::vector<double> NetworkProblem::settle_flows(std::span<const double> point, std::vector<Row>& cuts,
                                                 bool use_tolerance) {
    Relaxation relaxation(formulation_.program);
    if (use_tolerance) relaxation.widen();
    for (const int column : indexes(point)) {
        if (formulation_.program.columns[column].integer)
            relaxation.set_bounds(column, std::round(point[column]), std::round(point[column]));
    }
    for (int round = 0; relaxation.solve() == LpStatus::optimal; ++round) {
        const std::vector<Row> more = cost_cuts(relaxation.point(), 0);
        if (more.empty() || round == 30) return {relaxation.point().begin(), relaxation.point().end()};
        relaxation.add_rows(more);
        cuts.insert(cuts.end(), more.begin(), more.end());
    }
    return {};
}

double NetworkProblem::offer_at_tolerance(std::span<const double> point) {
    std::vector<Row> cuts;
    const std::vector<double> settled = settle_flows(point, cuts, true);
    return settled.empty() ? infinity
                           : incumbent_.offer(read_design(instance_, formulation_, settled)).value_or(infinity);
}

/// Where demands are split, the cuts lie under the true cost. This breaks the sums of the pools where that matters
/// most, which comes to branching on them.
void NetworkProblem::break_sums(std::span<const double> point, oa::Subproblem& subproblem) {
    LinearProgram& program = formulation_.program;
    std::vector<double> errors;
    for (const PooledRoots& roots : formulation_.roots) {
        const Load load = load_at(roots, point);
        const double by_cuts = point[roots.column] + std::max(0.0, violation(best_cut(roots, point), point));
        const double error = point[roots.in_use] > 0.5 ? roots.value(load) - by_cuts : 0;
        // A root that stands for space may have no cost of its own.
        const double worth = std::max(program.columns[roots.column].cost, formulation_.spaces.empty() ? 1e-3 : 1e4);
        errors.push_back(error > least_violation ? error * worth : 0);
    }
    if (errors.empty()) return;
    const double least_error = 0.1 * std::ranges::max(errors);
    const std::ptrdiff_t columns_before = std::ssize(program.columns);
    const std::ptrdiff_t rows_before = std::ssize(program.rows);
    for (const int at : indexes(errors)) {
        PooledRoots& roots = formulation_.roots[at];
        if (errors[at] <= least_error) continue;
        if (roots.value({1, 0}) > 0) break_sum(program, roots, 0, point);
        if (roots.value({0, 1}) > 0) break_sum(program, roots, 1, point);
        if (!roots.pieces[0].empty() || !roots.pieces[1].empty()) program.rows.push_back(chord_cut(roots, point));
    }
    if (std::ssize(program.columns) == columns_before) program.rows.resize(rows_before);
    subproblem.new_columns.assign(program.columns.begin() + columns_before, program.columns.end());
    subproblem.new_rows.assign(program.rows.begin() + rows_before, program.rows.end());
}

oa::Subproblem NetworkProblem::solve_fixed(std::span<const double> point) {
    oa::Subproblem subproblem;
    std::optional<double> cost;
    if (engine_ == Engine::tree) {
        subproblem.cuts = cost_cuts(point, 0);
        cost = incumbent_.offer(read_design(instance_, formulation_, point));
    } else {
        subproblem.point = settle_flows(point, subproblem.cuts, false);
        if (subproblem.point.empty()) return subproblem;
        // Each master is dear, so it must not escape by changing only a level or a demand or two.
        for (const PooledRoots& roots : formulation_.roots) {
            for (Row& cut : polymatroid_cuts_around(roots, subproblem.point)) subproblem.cuts.push_back(std::move(cut));
        }
        Design design = read_design(instance_, formulation_, subproblem.point);
        if (!tidy(instance_, design)) return subproblem;
        model::Plan plan = to_plan(instance_, design);
        if (!formulation_.spaces.empty()) set_order_quantities_with_ipopt(*instance_.network, plan);
        cost = incumbent_.offer(design, plan);
        // Cbc's master has the tolerance on every limit, which may be worth more than the gap.
        if (!cost || *cost * (1 - incumbent_.gap() / 4) > master().objective(point) * money())
            cost = std::min(cost.value_or(infinity), offer_at_tolerance(point));
    }
    const std::span<const double> settled = engine_ == Engine::tree ? point : subproblem.point;
    const bool understated = !cost || *cost * (1 - incumbent_.gap() / 4) > master().objective(settled) * money();
    if (instance_.split_demand && understated && (engine_ == Engine::loop || subproblem.cuts.empty()))
        break_sums(settled, subproblem);
    if (cost && std::isfinite(*cost)) subproblem.cost = *cost / money();
    return subproblem;
}

}  // namespace entrepot::solver
