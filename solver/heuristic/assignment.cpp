#include "solver/heuristic/assignment.hpp"

#include <map>
#include <utility>

#include "model/network/inventory.hpp"

namespace entrepot::solver {
namespace {

// Safety stock may take this share of the space. Beyond it, order quantities get so small that moving a demand pays.
constexpr double most_safety_share = 0.9;

double share_over(double amount, double limit) {
    if (model::keeps_to(amount, limit)) return 0;
    return limit > 0 ? amount / limit - 1 : 1;
}

}  // namespace

Assignment::Assignment(const Instance& instance, const Scope& scope, const ReducedCosts& reduced)
    : instance_(instance),
      scope_(scope),
      reduced_(reduced),
      stocks_(instance.stocks.size()),
      warehouses_(instance.warehouses.size()),
      lanes_(instance.lanes.size()),
      route_usage_(instance.limits.size()) {
    for (const int stock : indexes(instance.stocks)) {
        const int route = only_route(instance, scope, instance.stocks[stock]);
        if (route == none) continue;
        std::vector<int>& limits = warehouses_[instance.stocks[stock].warehouse].limits;
        instance.for_each_use(instance.routes[route], [&](int limit, double amount) {
            stocks_[stock].uses.push_back({limit, amount});
            if (std::find(limits.begin(), limits.end(), limit) == limits.end()) limits.push_back(limit);
        });
    }
    for (const int warehouse : indexes(instance.warehouses)) {
        open_count_ += scope.is_closed(instance.warehouses[warehouse].gate) ? 0 : 1;
        warehouses_[warehouse].rent = reduced.rent(warehouse);
    }
    reprice();
    std::vector<std::vector<Offer>> offers = offers_by_demand();
    if (instance.one_warehouse) {
        for (const Customer& customer : instance.customers) add_customer_group(customer, offers);
        return;
    }
    const std::size_t most_options = std::max<std::size_t>(8, 100000 / offers.size());
    for (std::vector<Offer>& each : offers) add_demand_group(std::move(each), most_options);
}

std::vector<std::vector<Assignment::Offer>> Assignment::offers_by_demand() const {
    std::vector<std::vector<Offer>> offers(instance_.demands.size());
    for (std::vector<Offer>& each : offers) each.reserve(open_count_);
    for (const int stock : indexes(instance_.stocks)) {
        for (const Arc& arc : *scope_.arcs[stock])
            offers[arc.demand].push_back({{arc.demand, stock, arc.lane}, arc.cost});
    }
    return offers;
}

void Assignment::add_option(std::span<const Offer> offers) {
    Option option{instance_.stocks[offers.front().delivery.stock].warehouse, {static_cast<int>(deliveries_.size())}};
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
    std::sort(offers.begin(), offers.end(), [&](const Offer& a, const Offer& b) { return price(a) < price(b); });
    offers.resize(std::min(offers.size(), most_options));
    groups_.push_back({{static_cast<int>(options_.size())}, none, instance_.capacity_use(demand)});
    for (const Offer& offer : offers) add_option({&offer, 1});
}

/// One option for each warehouse, in which each demand in turn takes the lane that adds least.
void Assignment::add_customer_group(const Customer& customer, const std::vector<std::vector<Offer>>& offers) {
    groups_.push_back({{static_cast<int>(options_.size())}});
    std::map<int, std::vector<Offer>> by_warehouse;
    std::map<int, double> tonnes;  // by lane
    for (const int id : customer.demands) {
        const Demand& demand = instance_.demands[id];
        const auto added = [&](const Offer& offer) {
            const int lane = offer.delivery.lane;
            const int gate = instance_.lanes[lane].gate;
            const double share_of_gate =
                gate == none ? 0 : instance_.gates[gate].cost / static_cast<double>(customer.demands.size());
            return std::pair(lane_overload(lane, tonnes[lane] + instance_.tonnes(demand)), offer.cost + share_of_gate);
        };
        groups_.back().load += instance_.capacity_use(demand);
        for (auto first = offers[id].begin(); first != offers[id].end();) {
            const auto last = std::find_if(first, offers[id].end(), [&](const Offer& offer) {
                return offer.delivery.stock != first->delivery.stock;
            });
            const Offer& best =
                *std::min_element(first, last, [&](const Offer& a, const Offer& b) { return added(a) < added(b); });
            if (instance_.lanes[best.delivery.lane].limit != none)
                tonnes[best.delivery.lane] += instance_.tonnes(demand);
            by_warehouse[instance_.stocks[best.delivery.stock].warehouse].push_back(best);
            first = last;
        }
    }
    for (const auto& [warehouse, chosen] : by_warehouse) add_option(chosen);
}

std::span<const Assignment::Delivery> Assignment::deliveries(int option) const {
    return std::span(deliveries_).subspan(options_[option].deliveries.first, options_[option].deliveries.size());
}

Assignment::Costs Assignment::cheapest_costs(int id, Load load) const {
    const Stock& stock = instance_.stocks[id];
    const double rent = warehouses_[stock.warehouse].rent;
    const double handling = reduced_.limit_price(instance_.warehouses[stock.warehouse].limit) *
                            instance_.products[stock.product].capacity_use;
    Costs best;
    std::pair least(true, model::unlimited);
    for (const int at : stock.routes) {
        const Route& route = instance_.routes[at];
        if (!reduced_.usable(at) || (instance_.single_inbound && scope_.levels[at] == 0)) continue;
        const Costs costs{reduced_.route_price(route) + handling, instance_.pool_cost(stock, at, rent),
                          stock.cost.safety_stock(route.lead_days) * stock.cost.volume_m3()};
        const std::pair cost(instance_.single_inbound && !model::keeps_to(load.units, route.most_units),
                             costs.unit_price * load.units + costs.pooled(load));
        if (cost < least) std::tie(least, best) = std::pair(cost, costs);
    }
    return best;
}

void Assignment::update_rent(int warehouse) {
    const double storage_m3 = instance_.warehouses[warehouse].storage_m3;
    std::vector<model::OrderTerms> terms;
    for (const int id : instance_.warehouses[warehouse].stocks) {
        const Stock& stock = instance_.stocks[id];
        if (stock.cost.orders_take_space() && stocks_[id].demands > 0)
            terms.push_back(stock.cost.order_terms(stocks_[id].load.units));
    }
    if (terms.empty() || storage_m3 == 0) return;
    WarehouseState& state = warehouses_[warehouse];
    // Only halfway, or demand would swing between warehouses from sweep to sweep.
    state.rent = (state.rent +
                  model::space_rent(terms, storage_m3 - std::min(state.safety_m3, most_safety_share * storage_m3))) /
                 2;
}

void Assignment::reprice() {
    std::vector<Load> typical;  // for a stock that is empty: an even share of its product
    for (const Product& product : instance_.products) {
        const Load all = load_of(instance_, product);
        typical.push_back({all.units / open_count_, all.variance / open_count_});
    }
    for (const int warehouse : indexes(warehouses_)) {
        update_rent(warehouse);
        warehouses_[warehouse].safety_m3 = 0;
        for (const int id : instance_.warehouses[warehouse].stocks) {
            if (scope_.arcs[id]->empty()) continue;
            StockState& state = stocks_[id];
            state.costs = cheapest_costs(id, state.demands > 0 ? state.load : typical[instance_.stocks[id].product]);
            warehouses_[warehouse].safety_m3 += state.costs.safety_m3(state.load);
        }
    }
}

double Assignment::overload(int id, double load, double safety_m3) const {
    const Warehouse& warehouse = instance_.warehouses[id];
    return share_over(safety_m3, most_safety_share * warehouse.storage_m3) +
           (warehouse.limit == none ? 0 : share_over(load, instance_.limits[warehouse.limit].capacity));
}

double Assignment::lane_overload(int lane, double tonnes) const {
    const int limit = instance_.lanes[lane].limit;
    return limit == none ? 0 : share_over(tonnes, instance_.limits[limit].capacity);
}

bool Assignment::overloaded(int warehouse) const {
    const WarehouseState& state = warehouses_[warehouse];
    const auto is_over = [&](int limit) {
        return !model::keeps_to(route_usage_[limit], instance_.limits[limit].capacity);
    };
    return overload(warehouse, state.load, state.safety_m3) > 0 ||
           std::any_of(state.limits.begin(), state.limits.end(), is_over);
}

double Assignment::route_overload_rise(int option) const {
    added_.clear();
    for (const Delivery& delivery : deliveries(option)) {
        for (const Use& use : stocks_[delivery.stock].uses) {
            auto same =
                std::find_if(added_.begin(), added_.end(), [&](const Use& other) { return other.limit == use.limit; });
            if (same == added_.end()) same = added_.insert(same, {use.limit, 0});
            same->amount += use.amount * instance_.demands[delivery.demand].units;
        }
    }
    double rise = 0;
    for (const Use& use : added_) {
        const double capacity = instance_.limits[use.limit].capacity;
        rise +=
            share_over(route_usage_[use.limit] + use.amount, capacity) - share_over(route_usage_[use.limit], capacity);
    }
    return rise;
}

bool Assignment::keeps_limits() const {
    for (const int warehouse : indexes(warehouses_)) {
        if (overloaded(warehouse)) return false;
    }
    for (const int lane : indexes(lanes_)) {
        if (lane_overload(lane, lanes_[lane].tonnes) > 0) return false;
    }
    return true;
}

double Assignment::least_cost_of(int option) const {
    double cost = options_[option].cost;
    for (const Delivery& delivery : deliveries(option))
        cost += instance_.demands[delivery.demand].units * stocks_[delivery.stock].costs.unit_price;
    return cost;
}

double Assignment::cost_of(int group, int option) const {
    const int warehouse = options_[option].warehouse;
    const WarehouseState& before = warehouses_[warehouse];
    double cost = least_cost_of(option);
    double safety_m3 = before.safety_m3;
    int previous_lane = none;
    for (const Delivery& delivery : deliveries(option)) {
        const Demand& demand = instance_.demands[delivery.demand];
        const StockState& stock = stocks_[delivery.stock];
        cost += stock.costs.pooled.rise(stock.load, demand.load());
        if (stock.demands == 0) cost += instance_.stocks[delivery.stock].cost.fixed();
        if (!stock.costs.safety_m3.is_zero()) safety_m3 += stock.costs.safety_m3.rise(stock.load, demand.load());

        const DeliveryLane& lane = instance_.lanes[delivery.lane];
        if (lane.gate == none && lane.limit == none) continue;
        const LaneState& state = lanes_[delivery.lane];
        if (lane.gate != none && state.demands == 0 && delivery.lane != previous_lane)
            cost += instance_.gates[lane.gate].cost;
        cost += penalty_ * (lane_overload(delivery.lane, state.tonnes + instance_.tonnes(demand)) -
                            lane_overload(delivery.lane, state.tonnes));
        previous_lane = delivery.lane;
    }
    if (!before.limits.empty()) cost += penalty_ * route_overload_rise(option);
    return cost + penalty_ * (overload(warehouse, before.load + groups_[group].load, safety_m3) -
                              overload(warehouse, before.load, before.safety_m3));
}

void Assignment::shift(int group, int option, int sign) {
    WarehouseState& warehouse = warehouses_[options_[option].warehouse];
    warehouse.load += sign * groups_[group].load;
    for (const Delivery& delivery : deliveries(option)) {
        const Demand& demand = instance_.demands[delivery.demand];
        StockState& stock = stocks_[delivery.stock];
        warehouse.safety_m3 -= stock.costs.safety_m3(stock.load);
        stock.demands += sign;
        for (const Use& use : stock.uses) route_usage_[use.limit] += sign * use.amount * demand.units;
        stock.load = {std::max(0.0, stock.load.units + sign * demand.units),
                      std::max(0.0, stock.load.variance + sign * demand.variance)};
        if (stock.demands == 0) stock.load = {};
        warehouse.safety_m3 += stock.costs.safety_m3(stock.load);
        if (instance_.lanes[delivery.lane].gate == none && instance_.lanes[delivery.lane].limit == none) continue;
        lanes_[delivery.lane].demands += sign;
        lanes_[delivery.lane].tonnes += sign * instance_.tonnes(demand);
    }
}

void Assignment::place(int group, int option) {
    groups_[group].chosen = option;
    shift(group, option, 1);
}

double Assignment::lift(int group) {
    const int option = std::exchange(groups_[group].chosen, none);
    shift(group, option, -1);
    return cost_of(group, option);
}

std::vector<int> Assignment::lanes() const {
    std::vector<int> result(instance_.demands.size());
    for (const Group& group : groups_) {
        for (const Delivery& delivery : deliveries(group.chosen)) result[delivery.demand] = delivery.lane;
    }
    return result;
}

}  // namespace entrepot::solver
