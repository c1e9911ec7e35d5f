#include "solver/bound/shortlists.hpp"

#include "solver/context/vectors.hpp"

namespace entrepot::solver {
namespace {

// How far prices may move before a list is made afresh, as shares of the money that hangs on a demand.
constexpr double demand_margin = 0.04;
constexpr double supply_margin = 0.015;

}  // namespace

Shortlists::Shortlists(const Instance& instance, const MultiplierLayout& layout, const Scope& scope)
    : instance_(instance),
      layout_(layout),
      scope_(scope),
      lists_(instance.stocks.size()),
      highest_(instance.demands.size(), -model::unlimited),
      when_made_(instance.demands.size(), model::unlimited),
      moving_(layout.together.size()) {
    for (const Product& product : instance.products)
        unit_margins_.push_back(supply_margin *
                                sum_over(&layout.weights[product.demands.first], product.demands.size()) /
                                product.load.units);
}

void Shortlists::follow(const Multipliers& multipliers) {
    multipliers_ = multipliers.data();
    for (const Product& product : instance_.products) {
        bool has_passed = false;
        for (const int demand : product.demands) has_passed |= multipliers[demand] > highest_[demand];
        if (!has_passed) continue;
        for (const int demand : product.demands) {
            // One that is on its way up is likely to go on.
            const double rise = std::max(0.0, multipliers[demand] - when_made_[demand]);
            when_made_[demand] = multipliers[demand];
            highest_[demand] = multipliers[demand] + demand_margin * layout_.weights[demand] + rise;
        }
        for (const int stock : product.stocks) lists_[stock].is_current = false;
    }
}

void Shortlists::add_pairing(int id) {
    moving_[id] = 1;
    const Pairing& pairing = instance_.pairings[id];
    const auto demand_of = [](const Entry& entry) { return entry.arc.demand; };
    for (const int demand : instance_.customers[pairing.customer].demands) {
        const int stock = instance_.find_stock(pairing.warehouse, instance_.demands[demand].product);
        if (stock == none || !lists_[stock].is_current) continue;
        std::vector<Entry>& entries = lists_[stock].entries;
        auto next = std::ranges::lower_bound(entries, demand, {}, demand_of);
        const std::vector<Arc>& arcs = *scope_.arcs[stock];
        auto arc = std::ranges::lower_bound(arcs, demand, {}, &Arc::demand);
        for (; arc != arcs.end() && arc->demand == demand; ++arc, ++next) {
            const int position = static_cast<int>(arc - arcs.begin());
            if (next == entries.end() || next->position != position)
                next = entries.insert(next,
                                      {*arc, position, layout_.together[id].first + instance_.demands[demand].place});
        }
    }
}

void Shortlists::remake(int stock, Slopes slopes) {
    List& list = lists_[stock];
    const double margin = unit_margins_[instance_.stocks[stock].product];
    list.lowest = {slopes.units - margin, 0.8 * slopes.variance};
    list.is_current = true;
    list.entries.clear();
    // What is left unserved beside a pairing is in no stock of its warehouse, so add_pairing would miss it.
    const bool lists_all = instance_.role_of(instance_.stocks[stock]) == Warehouse::Role::unserved;
    const std::vector<Arc>& arcs = *scope_.arcs[stock];
    for (const int position : indexes(arcs)) {
        const Arc& arc = arcs[position];
        const Demand& demand = instance_.demands[arc.demand];
        double least = arc.cost + list.lowest(demand.load());
        int together = none;
        if (instance_.one_warehouse) {
            const int pairing = layout_.lane_pairings[arc.lane];
            together = layout_.together[pairing].first + demand.place;
            least = moving_[pairing] != 0 ? -model::unlimited : least + multipliers_[together];
        }
        if (least < highest_[arc.demand] || lists_all) list.entries.push_back({arc, position, together});
    }
}

std::span<const Shortlists::Entry> Shortlists::of(int stock, Slopes slopes, double& work) {
    const List& list = lists_[stock];
    if (!list.is_current || slopes.units < list.lowest.units || slopes.variance < list.lowest.variance) {
        remake(stock, slopes);
        work += (instance_.one_warehouse ? 4.0 : 2.0) * static_cast<double>(scope_.arcs[stock]->size());
    }
    return list.entries;
}

}  // namespace entrepot::solver
