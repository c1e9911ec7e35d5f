#include "solver/heuristic/assignment.hpp"

#include <map>
#include <utility>

namespace entrepot::solver {
namespace {

// Safety stock may take this share of the space. Beyond it, order quantities get so small that moving a demand pays.
constexpr double most_safety_share = 0.9;

/// By warehouse: false if it may or may not come to feed others, so that deliveries alone do not decide its load.
std::vector<bool> known_loads(const Instance& instance, const Scope& scope) {
    std::vector<bool> known(instance.warehouses.size(), true);
    for (const Stock& stock : instance.stocks) {
        if (stock.transfers().empty() || only_route(instance, scope, stock) != none) continue;
        for (const int route : stock.transfers()) {
            if (scope.levels[route] != 0) known[instance.stocks[instance.routes[route].hub].warehouse] = false;
        }
    }
    return known;
}

void add_once(std::vector<int>& list, int value) {
    if (std::ranges::find(list, value) == list.end()) list.push_back(value);
}

}  // namespace

Assignment::Assignment(const SearchContext& context, const Scope& scope, const ReducedCosts& reduced)
    : instance_(context.instance),
      scope_(scope),
      reduced_(reduced),
      stocks_(instance_.stocks.size()),
      warehouses_(instance_.warehouses.size()),
      lane_demands_(instance_.lanes.size()),
      usage_(instance_.rules.size()),
      lanes_matter_(context.layout.prices_lanes) {
    for (const SideRule& rule : instance_.rules) room_.push_back(scope.room(rule));
    const std::vector<bool> load_is_known = known_loads(instance_, scope);
    for (const int stock : indexes(instance_.stocks)) {
        if (scope.has_level(instance_.stocks[stock].routes)) note_uses(stock, load_is_known);
    }
    for (const int id : indexes(instance_.rules)) {
        if (!instance_.rules[id].is_minimum && !scope.is_closed(instance_.rules[id].gate)) counted_rules_.push_back(id);
    }
    for (const int id : indexes(instance_.warehouses)) {
        const Warehouse& warehouse = instance_.warehouses[id];
        open_count_ += scope.is_closed(warehouse.gate) || warehouse.role != Warehouse::Role::stocks ? 0 : 1;
        warehouses_[id].rent = reduced.rent(id);
        warehouses_[id].storage_m3 = warehouse.space == none ? warehouse.storage_m3 : room_[warehouse.space];
    }
    reprice();
    std::vector<std::vector<Offer>> offers = offers_by_demand();
    if (instance_.one_warehouse) {
        for (const Customer& customer : instance_.customers) add_customer_group(customer, offers);
        return;
    }
    const std::size_t most_options = std::max<std::size_t>(8, 100000 / offers.size());
    for (std::vector<Offer>& each : offers) add_demand_group(std::move(each), most_options);
}

void Assignment::note_uses(int id, const std::vector<bool>& load_is_known) {
    const Stock& stock = instance_.stocks[id];
    WarehouseState& warehouse = warehouses_[stock.warehouse];
    const auto note_at = [&](int shipper) {
        return [&, shipper](int rule, double amount) {
            if (rule == instance_.co2 || (shipper != none && rule == instance_.warehouses[shipper].rules.handling))
                return;
            if (amount < 0 &&
                (shipper == none || !load_is_known[shipper] || !scope_.is_open(instance_.rules[rule].gate)))
                return;
            stocks_[id].uses.push_back({rule, amount});
            add_once(amount < 0 ? warehouse.minimums : warehouse.limits, rule);
        };
    };
    instance_.for_each_use(stock, note_at(stock.warehouse));
    if (const int only = only_route(instance_, scope_, stock); only != none) {
        const Route& route = instance_.routes[only];
        instance_.for_each_use(route, note_at(none));
        if (route.hub != none)
            instance_.for_each_use(instance_.stocks[route.hub], note_at(instance_.stocks[route.hub].warehouse));
    }
    if (instance_.co2 == none) return;
    double cleanest = model::unlimited;
    for (const int route : stock.routes) {
        double kg = 0;
        instance_.for_each_use(instance_.routes[route],
                               [&](int rule, double amount) { kg += rule == instance_.co2 ? amount : 0; });
        if (reduced_.usable(route)) cleanest = std::min(cleanest, kg);
    }
    if (cleanest > 0 && std::isfinite(cleanest)) stocks_[id].uses.push_back({instance_.co2, cleanest});
}

std::vector<std::vector<Assignment::Offer>> Assignment::offers_by_demand() const {
    std::vector<std::vector<Offer>> offers(instance_.demands.size());
    for (std::vector<Offer>& each : offers) each.reserve(open_count_);
    for (const int stock : indexes(instance_.stocks)) {
        for (const Arc& arc : *scope_.arcs[stock]) {
            const double price =
                lanes_matter_ ? reduced_.delivery_price(instance_.stocks[stock], arc.demand, arc.lane) : 0;
            offers[arc.demand].push_back({{arc.demand, stock, arc.lane}, arc.cost + price});
        }
    }
    return offers;
}

void Assignment::add_option(int warehouse, std::span<const Offer> offers) {
    Option option{warehouse, {static_cast<int>(deliveries_.size())}};
    for (const Offer& offer : offers) {
        deliveries_.push_back(offer.delivery);
        option.cost += offer.cost;
    }
    option.deliveries.last = static_cast<int>(deliveries_.size());
    options_.push_back(option);
    groups_.back().options.last = static_cast<int>(options_.size());
}

void Assignment::add_demand_group(std::vector<Offer> offers, std::size_t most_options) {
    const Demand& demand = instance_.demands[offers.front().delivery.demand];
    const auto price = [&](const Offer& offer) {
        return std::pair(offer.cost + demand.units * stocks_[offer.delivery.stock].costs.unit_price,
                         offer.delivery.lane);
    };
    // Leaving the demand unserved stays an option however dear it is, as it always fits.
    const bool optional =
        instance_.role_of(instance_.stocks[offers.back().delivery.stock]) == Warehouse::Role::unserved;
    const auto last = offers.end() - (optional && offers.size() > most_options ? 1 : 0);
    std::sort(offers.begin(), last, [&](const Offer& a, const Offer& b) { return price(a) < price(b); });
    if (offers.size() > most_options) offers.erase(offers.begin() + static_cast<std::ptrdiff_t>(most_options), last);
    groups_.push_back({{static_cast<int>(options_.size())}, none, instance_.capacity_use(demand)});
    for (const Offer& offer : offers) add_option(instance_.stocks[offer.delivery.stock].warehouse, {&offer, 1});
}

/// One option for each pairing, in which each demand in turn takes the lane that adds least. Where some may go
/// unserved, a second option leaves all of those out.
void Assignment::add_customer_group(const Customer& customer, const std::vector<std::vector<Offer>>& offers) {
    groups_.push_back({{static_cast<int>(options_.size())}});
    struct Choices {
        std::vector<Offer> cheapest;
        std::vector<std::pair<std::size_t, Offer>> unserved;  // with the places that they would take
    };
    std::map<int, Choices> by_pairing;
    std::map<int, double> tonnes;  // by lane
    for (const int id : customer.demands) {
        const Demand& demand = instance_.demands[id];
        const auto added = [&](const Offer& offer) {
            const DeliveryLane& lane = instance_.lanes[offer.delivery.lane];
            const double share_of_gate =
                lane.gate == none ? 0 : instance_.gates[lane.gate].cost / static_cast<double>(customer.demands.size());
            return std::pair(
                lane.limit == none ? 0 : overload(lane.limit, tonnes[offer.delivery.lane] + instance_.tonnes(demand)),
                offer.cost + share_of_gate + demand.units * stocks_[offer.delivery.stock].costs.unit_price);
        };
        groups_.back().load += instance_.capacity_use(demand);
        for (const Offer& offer : offers[id]) {
            const DeliveryLane& lane = instance_.lanes[offer.delivery.lane];
            Choices& choices = by_pairing[lane.pairing];
            if (choices.cheapest.empty() || choices.cheapest.back().delivery.demand != id) {
                choices.cheapest.push_back(offer);
            } else if (added(offer) < added(choices.cheapest.back())) {
                choices.cheapest.back() = offer;
            } else if (lane.warehouse != instance_.pairings[lane.pairing].warehouse) {
                choices.unserved.emplace_back(choices.cheapest.size() - 1, offer);
            }
        }
        for (const auto& [pairing, choices] : by_pairing) {
            const int lane = choices.cheapest.back().delivery.lane;
            if (instance_.lanes[lane].limit != none) tonnes[lane] += instance_.tonnes(demand);
        }
    }
    for (auto& [pairing, choices] : by_pairing) {
        add_option(instance_.pairings[pairing].warehouse, choices.cheapest);
        for (const auto& [place, offer] : choices.unserved) choices.cheapest[place] = offer;
        if (!choices.unserved.empty()) add_option(instance_.pairings[pairing].warehouse, choices.cheapest);
    }
}

std::span<const Assignment::Delivery> Assignment::deliveries(int option) const {
    return std::span(deliveries_).subspan(options_[option].deliveries.first, options_[option].deliveries.size());
}

Assignment::Costs Assignment::cheapest_costs(int id, Load load) const {
    const Stock& stock = instance_.stocks[id];
    const double rent = warehouses_[stock.warehouse].rent;
    const double stock_price = reduced_.stock_price(stock);
    Costs best;
    std::pair least(true, model::unlimited);
    for (const int at : stock.routes) {
        const Route& route = instance_.routes[at];
        if (!reduced_.usable(at) || (route.alone && scope_.levels[at] == 0)) continue;
        const Costs costs{reduced_.landed_price(route) + stock_price, instance_.pool_cost(stock, at, rent),
                          stock.cost.safety_stock(route.lead) * stock.cost.volume_m3()};
        const std::pair cost(route.alone && !model::keeps_to(load.units, route.most_units),
                             costs.unit_price * load.units + costs.pooled(load));
        if (cost < least) std::tie(least, best) = std::pair(cost, costs);
    }
    return best;
}

void Assignment::update_rent(int warehouse) {
    WarehouseState& state = warehouses_[warehouse];
    std::vector<model::OrderTerms> terms;
    double minimums_m3 = 0;
    for (const int id : instance_.warehouses[warehouse].stocks) {
        const Stock& stock = instance_.stocks[id];
        if (!stock.cost.orders_take_space() || stocks_[id].demands == 0) continue;
        terms.push_back(stock.cost.order_terms(stocks_[id].load.units));
        minimums_m3 += stock.cost.least_order_m3();
    }
    if (terms.empty() || state.storage_m3 == 0) return;
    const double free_m3 =
        minimums_m3 + state.storage_m3 - std::min(state.safety_m3, most_safety_share * state.storage_m3);
    // Only halfway, or demand would swing between warehouses from sweep to sweep.
    state.rent = (state.rent + model::space_rent(terms, free_m3)) / 2;
}

void Assignment::reprice() {
    for (const int warehouse : indexes(warehouses_)) {
        update_rent(warehouse);
        warehouses_[warehouse].safety_m3 = 0;
        for (const int id : instance_.warehouses[warehouse].stocks) {
            if (scope_.arcs[id]->empty()) continue;
            StockState& state = stocks_[id];
            // A stock that is empty is taken to get an even share of its product.
            const Load typical =
                instance_.products[instance_.stocks[id].product].load * (1.0 / std::max(1, open_count_));
            state.costs = cheapest_costs(id, state.demands > 0 ? state.load : typical);
            warehouses_[warehouse].safety_m3 += state.costs.safety_m3(state.load) +
                                                (state.demands > 0 ? instance_.stocks[id].cost.least_order_m3() : 0);
        }
    }
}

double Assignment::space_overload(int warehouse, double safety_m3) const {
    const double allowed_m3 = most_safety_share * warehouses_[warehouse].storage_m3;
    if (model::keeps_to(safety_m3, allowed_m3)) return 0;
    return allowed_m3 > 0 ? safety_m3 / allowed_m3 - 1 : 1;
}

/// The share by which a rule would be broken with so much more use.
double Assignment::overload(int id, double added) const {
    const SideRule& rule = instance_.rules[id];
    const double use = usage_[id] + added;
    return rule.admits(use, room_[id] + 1e-12 * rule.scale) ? 0 : (use - room_[id]) / rule.scale;
}

bool Assignment::overloaded(int warehouse) const {
    const WarehouseState& state = warehouses_[warehouse];
    return space_overload(warehouse, state.safety_m3) > 0 ||
           std::ranges::any_of(state.limits, [&](int rule) { return overload(rule) > 0; });
}

bool Assignment::lacks_load(int warehouse) const {
    return std::ranges::any_of(warehouses_[warehouse].minimums, [&](int rule) { return overload(rule) > 0; });
}

template <class Visit>
void Assignment::for_each_use(const Delivery& delivery, Visit visit) const {
    for (const Use& use : stocks_[delivery.stock].uses)
        visit(use.rule, use.amount * instance_.demands[delivery.demand].units);
    if (lanes_matter_) instance_.for_each_use(instance_.stocks[delivery.stock], delivery.demand, delivery.lane, visit);
}

double Assignment::overload_rise(int option) const {
    double rise = 0;
    const auto add_rise = [&](int rule, double amount) { rise += overload(rule, amount) - overload(rule); };
    if (options_[option].deliveries.size() == 1 && instance_.co2 == none) {
        for_each_use(deliveries(option).front(), add_rise);
        return rise;
    }
    added_.clear();
    for (const Delivery& delivery : deliveries(option)) {
        for_each_use(delivery, [&](int rule, double amount) {
            auto same = std::ranges::find(added_, rule, &Use::rule);
            if (same == added_.end()) same = added_.insert(same, {rule, 0});
            same->amount += amount;
        });
    }
    for (const Use& use : added_) add_rise(use.rule, use.amount);
    return rise;
}

bool Assignment::keeps_limits() const {
    for (const int warehouse : indexes(warehouses_)) {
        if (overloaded(warehouse) || lacks_load(warehouse)) return false;
    }
    return std::ranges::none_of(counted_rules_, [&](int rule) { return overload(rule) > 0; });
}

double Assignment::least_cost_of(int option) const {
    double cost = options_[option].cost;
    for (const Delivery& delivery : deliveries(option))
        cost += instance_.demands[delivery.demand].units * stocks_[delivery.stock].costs.unit_price;
    return cost;
}

double Assignment::cost_of(int option) const {
    const int warehouse = options_[option].warehouse;
    const double safety_before_m3 = warehouses_[warehouse].safety_m3;
    double cost = least_cost_of(option);
    double safety_m3 = safety_before_m3;
    int previous_lane = none;
    for (const Delivery& delivery : deliveries(option)) {
        const Load load = instance_.demands[delivery.demand].load();
        const StockState& stock = stocks_[delivery.stock];
        cost += stock.costs.pooled.rise(stock.load, load);
        if (stock.demands == 0) {
            cost += instance_.stocks[delivery.stock].cost.fixed();
            safety_m3 += instance_.stocks[delivery.stock].cost.least_order_m3();
        }
        if (!stock.costs.safety_m3.is_zero()) safety_m3 += stock.costs.safety_m3.rise(stock.load, load);
        const int gate = lanes_matter_ ? instance_.lanes[delivery.lane].gate : none;
        if (gate == none) continue;
        if (lane_demands_[delivery.lane] == 0 && delivery.lane != previous_lane) cost += instance_.gates[gate].cost;
        previous_lane = delivery.lane;
    }
    return cost + penalty_ * (overload_rise(option) + space_overload(warehouse, safety_m3) -
                              space_overload(warehouse, safety_before_m3));
}

void Assignment::shift(int option, int sign) {
    WarehouseState& warehouse = warehouses_[options_[option].warehouse];
    for (const Delivery& delivery : deliveries(option)) {
        const Demand& demand = instance_.demands[delivery.demand];
        StockState& stock = stocks_[delivery.stock];
        const Load before = stock.load;
        stock.demands += sign;
        stock.load = {std::max(0.0, before.units + sign * demand.units),
                      std::max(0.0, before.variance + sign * demand.variance)};
        if (stock.demands == 0) stock.load = {};
        if (stock.demands == (sign > 0 ? 1 : 0))
            warehouse.safety_m3 += sign * instance_.stocks[delivery.stock].cost.least_order_m3();
        if (!stock.costs.safety_m3.is_zero())
            warehouse.safety_m3 += stock.costs.safety_m3(stock.load) - stock.costs.safety_m3(before);
        for_each_use(delivery, [&](int rule, double amount) { usage_[rule] += sign * amount; });
        if (lanes_matter_) lane_demands_[delivery.lane] += sign;
    }
}

void Assignment::place(int group, int option) {
    groups_[group].chosen = option;
    shift(option, 1);
}

void Assignment::place_all(const std::vector<int>& preferred) {
    for (const int group : indexes(groups_)) {
        const Slice options = groups_[group].options;
        const int wanted = preferred.empty() ? none : preferred[deliveries(options.first).front().demand];
        const auto rank = [&](int option) {
            return std::pair(options_[option].warehouse != wanted, least_cost_of(option));
        };
        int best = options.first;
        for (const int option : options) best = rank(option) < rank(best) ? option : best;
        place(group, best);
    }
}

double Assignment::lift(int group) {
    const int option = std::exchange(groups_[group].chosen, none);
    shift(option, -1);
    return cost_of(option);
}

std::vector<int> Assignment::lanes() const {
    std::vector<int> result(instance_.demands.size());
    for (const Group& group : groups_) {
        for (const Delivery& delivery : deliveries(group.chosen)) result[delivery.demand] = delivery.lane;
    }
    return result;
}

}  // namespace entrepot::solver
