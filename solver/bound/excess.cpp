#include "solver/bound/excess.hpp"

#include <utility>

namespace entrepot::solver {

Excess::Excess(SearchContext& context, Decomposition& answer, std::vector<double>& result)
    : context_(context),
      instance_(context.instance),
      layout_(context.layout),
      answer_(answer),
      result_(result),
      loads_(instance_.stocks.size()),
      picked_weights_(layout_.together.size()),
      picked_(instance_.warehouses.size()) {
    for (const int stock : answer.live_stocks())
        loads_[stock].resize(instance_.warehouses[instance_.stocks[stock].warehouse].sizes.size());
}

void Excess::count(std::span<const double> shares) {
    shares_ = shares;
    if (!instance_.hubs.empty()) activate_hubs();
    start_from_gates();
    route_units_.assign(instance_.routes.size(), 0);
    // Stocks of one product share multipliers, so a product is one task.
    answer_.share_out(indexes(instance_.products), [&](int product) {
        for (const int stock : instance_.products[product].stocks) count_stock(stock);
    });
    count_rules();
    if (layout_.prices_lanes) count_lane_rules();
    if (instance_.one_warehouse) count_pairings();
}

void Excess::activate_hubs() {
    for (const int stock : answer_.live_stocks()) {
        answer_.for_each_choice(stock, shares_, [&](const StockChoice& choice, int, double) {
            if (const int hub = instance_.routes[choice.level].hub; hub != none) answer_.activate_hub(hub);
            if (instance_.stocks[stock].is_hub && !answer_.is_active_hub(stock) &&
                std::ranges::find(choice.picks, none, &StockChoice::Pick::position) != choice.picks.end())
                answer_.activate_hub(stock);
        });
    }
}

/// The part of each rule's excess that does not come from flows.
void Excess::start_from_gates() {
    std::fill_n(result_.begin(), instance_.demands.size(), 1.0);
    for (const int hub : answer_.active_hubs())
        std::fill_n(&result_[layout_.hub_links[hub]], instance_.products[instance_.stocks[hub].product].demands.size(),
                    0.0);
    for (const MultiplierLayout::Link& link : layout_.links) {
        if (!answer_.scope().is_closed(link.gate))
            std::fill_n(&result_[link.multipliers.first], link.multipliers.size(), -shares_[link.gate]);
    }
    for (const int gate : indexes(layout_.origin_links)) {
        if (layout_.origin_links[gate] != none) result_[layout_.origin_links[gate]] += shares_[gate];
    }
    for (const int at : answer_.gates().left_behind()) result_[at] = 0;
    for (const int id : indexes(instance_.rules)) {
        const SideRule& rule = instance_.rules[id];
        double room = shares_[rule.gate] * rule.capacity;
        for (const SideRule::Term& term : rule.terms)
            room += shares_[term.gate] *
                    (term.room + (answer_.reduced().rule_price(id) >= term.room_cost ? term.spare : 0));
        result_[layout_.rules + id] = -room / rule.scale;
    }
}

void Excess::count_stock(int id) {
    const int first_demand = instance_.products[instance_.stocks[id].product].demands.first;
    double* result = result_.data();
    answer_.for_each_choice(id, shares_, [&](const StockChoice& choice, int size, double open) {
        Load load;
        for (const StockChoice::Pick& pick : choice.picks) {
            const Load picked = instance_.demands[pick.demand].load() * pick.share;
            const Route& route = instance_.routes[pick.route];
            const int place = pick.demand - first_demand;
            const double share = open * pick.share;
            load += picked;
            route_units_[pick.route] += open * picked.units;
            result[pick.position == none ? layout_.hub_links[id] + place : pick.demand] -= share;
            if (route.hub != none) result[layout_.hub_links[route.hub] + place] += share;
            if (!route.alone && layout_.route_links[pick.route] != none)
                result[layout_.route_links[pick.route] + place] += share;
            if (route.source == none) continue;
            answer_.sources().note_made(route.source, pick.demand, open * picked.units);
            if (layout_.source_links[route.source] != none) result[layout_.source_links[route.source] + place] += share;
        }
        if (instance_.routes[choice.level].alone && layout_.route_links[choice.level] != none)
            result[layout_.route_links[choice.level]] += open;
        loads_[id][size] = load;
    });
}

void Excess::count_rules() {
    const auto times = [&](double units) { return [&, units](int rule, double amount) { use(rule, units * amount); }; };
    const ReducedCosts& reduced = answer_.reduced();
    answer_.sources().buy_materials(route_units_, result_);
    for (const int id : answer_.live_stocks()) {
        const Stock& stock = instance_.stocks[id];
        bool in_use = false;
        answer_.for_each_choice(id, shares_, [&](const StockChoice& choice, int at, double open) {
            const Warehouse::Size& size = instance_.warehouses[stock.warehouse].sizes[at];
            const Load load = loads_[id][at];
            in_use = true;
            size.rules.for_each_use(instance_.products[stock.product].capacity_use, times(open * load.units));
            if (size.space != none && stock.cost.volume_m3() > 0 && load.units > 0)
                use(size.space, open * stock.cost.space_m3(instance_.routes[choice.level].lead, load,
                                                           reduced.rule_price(size.space)));
        });
        for (const int route : in_use ? stock.routes : Slice()) {
            if (route_units_[route] == 0) continue;
            instance_.for_each_use(instance_.routes[route], times(route_units_[route]));
            const int source = instance_.routes[route].source;
            if (source == none || answer_.sources().buys_by_catchment(source)) continue;
            for (const Source::Input& input : instance_.sources[source].inputs)
                route_units_[reduced.cheapest_route(input.need)] += input.quantity * route_units_[route];
        }
    }
    for (const Need& need : instance_.needs) {
        for (const int route : need.routes) {
            if (route_units_[route] > 0) instance_.for_each_use(instance_.routes[route], times(route_units_[route]));
        }
    }
}

void Excess::count_lane_rules() {
    for (const int stock : answer_.live_stocks()) {
        answer_.for_each_choice(stock, shares_, [&](const StockChoice& choice, int, double open) {
            for (const StockChoice::Pick& pick : choice.picks) {
                if (pick.position == none) continue;
                instance_.for_each_use(instance_.stocks[stock], pick.demand, pick.lane,
                                       [&](int rule, double amount) { use(rule, open * pick.share * amount); });
                if (layout_.lane_links[pick.lane] != none)
                    result_[layout_.lane_links[pick.lane] + instance_.demands[pick.demand].place] += open * pick.share;
            }
        });
    }
}

void Excess::add_picks_to_pairings(int warehouse) {
    for (const int stock : instance_.warehouses[warehouse].stocks) {
        answer_.for_each_choice(stock, shares_, [&](const StockChoice& choice, int, double open) {
            for (const StockChoice::Pick& pick : choice.picks) {
                if (pick.position == none) continue;
                const int pairing = layout_.lane_pairings[pick.lane];
                const int at = layout_.together[pairing].first + instance_.demands[pick.demand].place;
                if (picked_weights_[pairing] == 0) picked_[warehouse].push_back(pairing);
                result_[at] += open * pick.share;
                picked_weights_[pairing] += open * pick.share * layout_.weights[at];
            }
        });
    }
}

void Excess::count_pairings() {
    // What is left unserved goes with the pairings of other warehouses, so it is not shared out along with them.
    Slice own = indexes(instance_.warehouses);
    if (instance_.warehouses.back().role == Warehouse::Role::unserved) --own.last;
    const auto clear = [&](int warehouse) {
        for (const int pairing : picked_[warehouse]) {
            picked_weights_[pairing] = 0;
            std::fill_n(&result_[layout_.together[pairing].first], layout_.together[pairing].size(), 0.0);
        }
        picked_[warehouse].clear();
    };
    const Slice unserved{own.last, indexes(instance_.warehouses).last};
    for (const int warehouse : unserved) clear(warehouse);
    answer_.share_out(own, [&](int warehouse) {
        clear(warehouse);
        add_picks_to_pairings(warehouse);
    });
    for (const int warehouse : unserved) add_picks_to_pairings(warehouse);

    // Measured from the customer's weighted mean, so that a step leaves the sum of the pairing's multipliers at 0.
    answer_.share_out(indexes(instance_.warehouses), [&](int warehouse) {
        for (const int pairing : picked_[warehouse]) {
            const Slice all = layout_.together[pairing];
            const double mean = picked_weights_[pairing] / sum_over(&layout_.weights[all.first], all.size());
            for (const int at : all) result_[at] -= mean;
        }
    });
    for (const std::vector<int>& pairings : picked_) {
        for (const int pairing : pairings) answer_.activate_pairing(pairing);
    }
}

}  // namespace entrepot::solver
