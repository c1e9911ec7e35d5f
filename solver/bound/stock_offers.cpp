#include "solver/bound/stock_offers.hpp"

#include <utility>

namespace entrepot::solver {

double StockOffers::lane_surcharge(const Stock& stock, const Arc& arc) const {
    const int link = layout_.lane_links[arc.lane];
    return reduced_.delivery_price(stock, arc.demand, arc.lane) +
           (link == none ? 0 : reduced_.multipliers()[link + instance_.demands[arc.demand].place]);
}

/// For the rules that the arc uses.
[[gnu::always_inline]] inline double StockOffers::surcharge(const Stock& stock, const Arc& arc) const {
    return arc.late_for == Arc::see_lane ? lane_surcharge(stock, arc)
                                         : reduced_.late_price(arc.late_for) * instance_.demands[arc.demand].units;
}

[[gnu::always_inline]] inline double StockOffers::reduced_cost(const Stock& stock, const Arc& arc) const {
    const double* multipliers = reduced_.multipliers();
    double cost = arc.cost - multipliers[arc.demand];
    if (instance_.one_warehouse)
        cost +=
            multipliers[layout_.together[layout_.lane_pairings[arc.lane]].first + instance_.demands[arc.demand].place];
    return layout_.prices_lanes ? cost + surcharge(stock, arc) : cost;
}

double StockOffers::cost_of(const Stock& stock, const Arc& arc) const {
    return reduced_cost(stock, arc);
}

/// read(entry, offer) sets the offer's cost and position, and returns the entry's arc.
template <class Entries, class Read>
void StockOffers::keep_cheapest(const Stock& stock, const Entries& entries, Read read, Slopes slopes, double ceiling) {
    if (deliveries_.size() < entries.size()) deliveries_.resize(entries.size());
    const Demand* demands = instance_.demands.data();
    const int first_demand = instance_.products[stock.product].demands.first;
    Offer* offers = deliveries_.data();
    std::size_t count = 0;
    bool repeats = false;
    int last_demand = none;
    for (const auto& entry : entries) {
        Offer& offer = offers[count];
        const Arc& arc = read(entry, offer);
        const double units = offer.load.units = demands[arc.demand].units;
        const double variance = offer.load.variance = demands[arc.demand].variance;
        offer.place = arc.demand - first_demand;
        offer.lane = arc.lane;
        count += offer.cost + (slopes.units * units + slopes.variance * variance) < ceiling ? 1 : 0;
        repeats |= std::exchange(last_demand, arc.demand) == arc.demand;
    }
    delivery_count_ = repeats ? 0 : count;
    for (const Offer& offer : std::span(offers, repeats ? count : 0)) {
        const bool is_new = delivery_count_ == 0 || offers[delivery_count_ - 1].place != offer.place;
        if (is_new || offer.cost < offers[delivery_count_ - 1].cost)
            offers[(delivery_count_ += is_new ? 1 : 0) - 1] = offer;
    }
    passes_on_ = false;
}

void StockOffers::collect(int id, Slopes slopes, double ceiling) {
    const Stock& stock = instance_.stocks[id];
    const std::vector<Arc>& arcs = *scope_.arcs[id];
    const auto read = [&](const Arc& arc, Offer& offer) -> const Arc& {
        offer.cost = reduced_cost(stock, arc);
        offer.position = static_cast<int>(&arc - arcs.data());
        return arc;
    };
    keep_cheapest(stock, arcs, read, slopes, ceiling);
}

void StockOffers::collect(int id, Slopes slopes, std::span<const Shortlists::Entry> listed) {
    const Stock& stock = instance_.stocks[id];
    const double* multipliers = reduced_.multipliers();
    const bool prices_lanes = layout_.prices_lanes;
    const auto read = [&, multipliers, prices_lanes](const Shortlists::Entry& entry, Offer& offer) -> const Arc& {
        double cost = entry.arc.cost - multipliers[entry.arc.demand];
        if (entry.together != none) cost += multipliers[entry.together];
        offer.cost = prices_lanes ? cost + surcharge(stock, entry.arc) : cost;
        offer.position = entry.position;
        return entry.arc;
    };
    keep_cheapest(stock, listed, read, slopes, 0);
}

void StockOffers::add_passed_on(int id, Slopes slopes, double ceiling) {
    const Slice demands = instance_.products[instance_.stocks[id].product].demands;
    const double* earned = reduced_.multipliers() + layout_.hub_links[id];
    const Demand* first = &instance_.demands[demands.first];
    if (std::ssize(merged_) < demands.size()) merged_.resize(demands.size());
    std::size_t merged = 0;
    std::size_t next = 0;
    for (int place = 0; place < demands.size(); ++place) {
        if (slopes(first[place].load()) - earned[place] >= ceiling) continue;
        for (; next < delivery_count_ && deliveries_[next].place < place; ++next) merged_[merged++] = deliveries_[next];
        const bool delivers = next < delivery_count_ && deliveries_[next].place == place;
        if (delivers && deliveries_[next].cost <= -earned[place]) continue;
        next += delivers ? 1 : 0;
        merged_[merged++] = {-earned[place], first[place].load(), none, place};
    }
    passes_on_ = merged > 0;
    for (; passes_on_ && next < delivery_count_; ++next) merged_[merged++] = deliveries_[next];
    merged_count_ = merged;
}

}  // namespace entrepot::solver
