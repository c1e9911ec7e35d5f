#pragma once

#include <array>

#include "solver/bound/coverage_reach.hpp"
#include "solver/bound/knapsack.hpp"
#include "solver/context/search_context.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// The gates' part of the decomposition: what each is worth at the multipliers, and which to open.
class GateChoice {
public:
    GateChoice(SearchContext& context, const Scope& scope);

    /// Values each gate by its own cost, less the rules to which it gives room.
    void start(const Multipliers& multipliers);
    /// Adds the value of a stock that the gate admits.
    void add(int gate, double value) { own_values_[gate] += value; }
    /// Adds to a site's value after they are gathered.
    void add_to_site(int gate, double value) { values_[gate] += value; }
    /// Adds what each site's sources and lanes are worth to its value, once all stocks are in. With shifts, by gate,
    /// the choice that follows is only a guide, and gives no bound.
    void gather(std::span<const double> shifts = {});
    [[nodiscard]] double value(int gate) const { return values_[gate]; }
    /// Opens the best gates, and returns a bound on the sum of their values. All that follows is about this choice.
    double choose();
    /// Instead takes the sites and sizes of another period's choice, which has counted their values here too.
    void follow(const GateChoice& leader);

    [[nodiscard]] bool is_open(int gate) const { return open_[gate] != 0; }
    [[nodiscard]] static double work_of_choice(const Instance& instance) {
        return 500 + 120.0 * instance.site_gates + 12.0 * static_cast<double>(instance.gates.size());
    }
    /// The multipliers of the demands that their lane has no room for.
    [[nodiscard]] const std::vector<int>& left_behind() const { return left_behind_; }
    /// How much the bound rises if an open site takes this size, rather than its best.
    [[nodiscard]] double size_penalty(int size) const {
        return values_[size] - values_[best_size(instance_.gates[size].parent)];
    }
    /// By gate: how much the bound rises if it is forced to this state.
    [[nodiscard]] std::vector<double> penalties(State state) const;

private:
    void open_contracts();
    double pack_lane(const MultiplierLayout::Link& link, const Multipliers& multipliers);
    [[nodiscard]] double value_if_wanted(int gate) const;
    [[nodiscard]] int best_size(int site, int avoided = none) const;
    [[nodiscard]] std::vector<double> site_penalties(State forced) const;

    SearchContext& context_;
    const Instance& instance_;
    const Scope& scope_;
    std::array<Echelon, 2> echelons_;  // plants, then warehouses
    std::array<double, 2> echelon_bounds_{};
    CoverageReach reach_;
    std::vector<double> own_values_;
    std::vector<double> values_;  // a site's includes its size, stocks, sources and lanes
    std::vector<std::uint8_t> in_echelon_;
    std::vector<std::uint8_t> open_;
    std::vector<int> left_behind_;
    Candidates cargo_;
    std::vector<int> cargo_places_;
    Knapsack knapsack_;
};

}  // namespace entrepot::solver
