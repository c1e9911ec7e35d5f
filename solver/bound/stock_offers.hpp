#pragma once

#include "solver/bound/reduced_costs.hpp"
#include "solver/bound/shortlists.hpp"

namespace entrepot::solver {

/// The demands that one stock might pool at the reduced costs, each by its cheapest lane, in the order of the demands.
/// A stock that could take a demand once by each lane would gain from pooling it with itself.
class StockOffers {
public:
    struct Offer {
        double cost = 0;  ///< without goods and inventory, and less what serving the demand earns
        Load load;
        int position = 0;  ///< of the arc, in the scope's list; none if a hub passes the demand on
        int place = 0;     ///< of the demand within its product
        int lane = none;
    };

    StockOffers(const Instance& instance, const MultiplierLayout& layout, const Scope& scope,
                const ReducedCosts& reduced)
        : instance_(instance), layout_(layout), scope_(scope), reduced_(reduced) {}

    /// Leaves out each demand that would cost the ceiling or more with goods and inventory at these slopes.
    void collect(int stock, Slopes slopes, double ceiling);
    /// The same with a ceiling of 0, from a list that has all the arcs which are under that.
    void collect(int stock, Slopes slopes, std::span<const Shortlists::Entry> listed);
    /// A hub may pass any demand on, and earn its multiplier for that. It is one more lane for the demand.
    void add_passed_on(int stock, Slopes slopes, double ceiling);

    [[nodiscard]] std::span<const Offer> deliveries() const { return std::span(deliveries_).first(delivery_count_); }
    /// The deliveries too, where those are cheaper.
    [[nodiscard]] std::span<const Offer> with_passed_on() const {
        return passes_on_ ? std::span(merged_).first(merged_count_) : deliveries();
    }

    /// As an offer by this arc would have it.
    [[nodiscard]] double cost_of(const Stock& stock, const Arc& arc) const;

private:
    [[nodiscard]] double reduced_cost(const Stock& stock, const Arc& arc) const;
    [[nodiscard]] double surcharge(const Stock& stock, const Arc& arc) const;
    [[nodiscard]] double lane_surcharge(const Stock& stock, const Arc& arc) const;
    template <class Entries, class Read>
    void keep_cheapest(const Stock& stock, const Entries& entries, Read read, Slopes slopes, double ceiling);

    const Instance& instance_;
    const MultiplierLayout& layout_;
    const Scope& scope_;
    const ReducedCosts& reduced_;
    std::vector<Offer> deliveries_;
    std::vector<Offer> merged_;

    std::size_t delivery_count_ = 0;
    std::size_t merged_count_ = 0;
    bool passes_on_ = false;
};

}  // namespace entrepot::solver
