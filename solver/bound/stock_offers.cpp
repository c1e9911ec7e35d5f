#include "solver/bound/stock_offers.hpp"

namespace entrepot::solver {

double StockOffers::lane_surcharge(const Stock& stock, const Arc& arc) const {
    const int link = layout_.lane_links[arc.lane];
    return reduced_.delivery_price(stock, arc.demand, arc.lane) +
           (link == none ? 0 : reduced_.multipliers()[link + instance_.demands[arc.demand].place]);
}

[[gnu::always_inline]] inline double StockOffers::surcharge(const Stock& stock, const Arc& arc) const {
    const Demand& demand = instance_.demands[arc.demand];
    const double together =
        instance_.one_warehouse
            ? reduced_.multipliers()[layout_.together[instance_.lanes[arc.lane].pairing] + demand.place]
            : 0;
    return together + (arc.late_for == Arc::see_lane ? lane_surcharge(stock, arc)
                                                     : reduced_.late_price(arc.late_for) * demand.units);
}

double StockOffers::cost_of(const Stock& stock, const Arc& arc) const {
    return arc.cost - reduced_.multipliers()[arc.demand] + (layout_.prices_arcs ? surcharge(stock, arc) : 0);
}

void StockOffers::collect(int id, Slopes slopes, double ceiling) {
    const Stock& stock = instance_.stocks[id];
    const std::vector<Arc>& arcs = *scope_.arcs[id];
    if (deliveries_.size() < arcs.size()) {
        deliveries_.resize(arcs.size());
        positions_.resize(arcs.size());
    }
    const double* earned = reduced_.multipliers();
    const Demand* demands = instance_.demands.data();
    int* positions = positions_.data();
    int count = 0;
    const auto scan = [&](auto surcharge_of) {
        for (int position = 0; position < std::ssize(arcs); ++position) {
            const Arc& arc = arcs[position];
            positions[count] = position;
            count += arc.cost - earned[arc.demand] + surcharge_of(arc) + slopes(demands[arc.demand].load()) < ceiling
                         ? 1
                         : 0;
        }
    };
    if (layout_.prices_arcs) {
        scan([&](const Arc& arc) { return surcharge(stock, arc); });
    } else {
        scan([](const Arc&) { return 0.0; });
    }
    const int first_demand = instance_.products[stock.product].demands.first;
    std::size_t kept = 0;
    for (const int position : std::span(positions, count)) {
        const Arc& arc = arcs[position];
        const Offer offer{cost_of(stock, arc), demands[arc.demand].load(), position, arc.demand - first_demand};
        const bool repeats = kept > 0 && deliveries_[kept - 1].place == offer.place;
        if (repeats && offer.cost >= deliveries_[kept - 1].cost) continue;
        kept += repeats ? 0 : 1;
        deliveries_[kept - 1] = offer;
    }
    delivery_count_ = kept;
    passes_on_ = false;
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
