#pragma once

#include "solver/bound/reduced_costs.hpp"
#include "solver/context/search_context.hpp"

namespace entrepot::solver {

/// What each source asks for each demand of its product, beyond its price per unit: the multiplier that ties the demand
/// to its own gate, and those that tie the demand's materials to the gates of their sources.
class SourcePrices {
public:
    SourcePrices(SearchContext& context, const ReducedCosts& reduced);

    /// The reduced costs must have been set.
    void update();
    /// By demand within the product, and never negative. Null if the source asks nothing.
    [[nodiscard]] const double* by_demand(int source) const { return by_demand_[source]; }

    /// Notes that a source makes so many units for a demand. Threads may do so for different products.
    void note_made(int source, int demand, double units) {
        if (first_made_[source] != none) made_[first_made_[source] + layout_.catchments.of_demand[demand]] += units;
    }
    /// Whether the materials of what a source makes are counted here.
    [[nodiscard]] bool buys_by_catchment(int source) const { return first_made_[source] != none; }
    /// Adds the materials of all that was noted to the routes that bring them, and to the excess of their links.
    void buy_materials(std::vector<double>& route_units, std::vector<double>& excess);

private:
    /// The cheapest route of a need from one source.
    struct Supply {
        int route = 0;
        int link = none;
        double dearer_by = 0;  // a unit, than the need's cheapest
    };

    void list_supplies();
    void price_product(int product);
    /// For each unit of the product in a catchment, whose multiplier is so far into the link.
    [[nodiscard]] double extra_cost(const Supply& supply, double quantity, int offset, int catchment) const {
        return quantity * supply.dearer_by +
               (supply.link == none ? 0 : reduced_.multipliers()[supply.link + offset] * per_unit_[catchment]);
    }

    SearchContext& context_;
    const Instance& instance_;
    const MultiplierLayout& layout_;
    const ReducedCosts& reduced_;
    std::vector<double> per_unit_;               // by catchment: one over its units
    std::vector<std::vector<Supply>> supplies_;  // by need
    std::vector<const double*> by_demand_;       // by source
    std::vector<std::vector<double>> totals_;    // by source, where it is more than its own multipliers
    std::vector<std::vector<int>> makers_;       // by product: those of the layout that the scope can use
    std::vector<int> first_made_;                // by source: add a catchment to get its place in made_
    std::vector<double> made_;
};

}  // namespace entrepot::solver
