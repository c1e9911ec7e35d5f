#include "solver/bound/decomposition.hpp"

#include <numeric>

#include "solver/bound/site_choice.hpp"
#include "solver/context/vectors.hpp"

namespace entrepot::solver {
namespace {

ENTREPOT_VECTORISED double sum_over(const double* values, int count) {
    Quad sums{};
    int at = 0;
    for (; at + quad_width <= count; at += quad_width) sums += quad_at(values + at);
    return std::accumulate(values + at, values + count, sum_of(sums));
}

}  // namespace

Decomposition::Decomposition(SearchContext& context, const Scope& scope)
    : context_(context),
      instance_(context.instance),
      layout_(context.layout),
      scope_(scope),
      reduced_(instance_, layout_, scope),
      pricers_(context.workers.threads(), StockPricer(context, scope, reduced_)),
      choices_(instance_.stocks.size()),
      in_echelon_(instance_.gates.size()),
      open_(instance_.gates.size()),
      knapsack_(context.step_limits.knapsack),
      loads_(instance_.stocks.size()) {
    constexpr std::size_t arcs_per_batch = 3000;
    std::size_t arcs = arcs_per_batch;
    for (const int stock : indexes(instance_.stocks)) {
        if (scope.arcs[stock]->empty()) continue;
        if (arcs >= arcs_per_batch) {
            batches_.push_back({static_cast<int>(live_stocks_.size())});
            arcs = 0;
        }
        arcs += scope.arcs[stock]->size() + 30;
        live_stocks_.push_back(stock);
        batches_.back().last = static_cast<int>(live_stocks_.size());
    }
    for (const Echelon* echelon : {&instance_.plant_echelon, &instance_.warehouse_echelon}) {
        for (const int gate : echelon->gates) in_echelon_[gate] = 1;
    }
}

void Decomposition::for_each_stock(const std::function<void(int, StockPricer&)>& visit) {
    std::vector<double> work(batches_.size());
    context_.workers.run(static_cast<int>(batches_.size()), [&](int batch, int thread) {
        for (const int at : batches_[batch]) visit(live_stocks_[at], pricers_[thread]);
        work[batch] = pricers_[thread].take_work();
    });
    context_.work += std::accumulate(work.begin(), work.end(), 0.0);
}

double Decomposition::solve(const Multipliers& multipliers) {
    reduced_.set(multipliers);
    for_each_stock([&](int stock, StockPricer& pricer) { pricer.choose(stock, choices_[stock]); });
    context_.work +=
        3e3 + 2.0 * static_cast<double>(multipliers.size()) + 5.0 * static_cast<double>(instance_.routes.size());
    value_gates(multipliers);
    const double served = sum_over(multipliers.data(), static_cast<int>(instance_.demands.size()));
    double value = served + choose_gates();

    // A pairing's multipliers add up to nothing, but for rounding, which is charged here.
    for (const int pairing : indexes(layout_.together)) {
        const int count = static_cast<int>(instance_.customers[instance_.pairings[pairing].customer].demands.size());
        value -= std::max(0.0, sum_over(&multipliers[layout_.together[pairing]], count));
    }
    // So is rounding in all the sums, the largest of which is that of the demands' multipliers.
    return value - 1e-14 * (std::abs(served) + std::abs(value - served));
}

void Decomposition::value_gates(const Multipliers& multipliers) {
    gate_values_.clear();
    for (const Gate& gate : instance_.gates) gate_values_.push_back(gate.cost);
    for (const int limit : indexes(instance_.limits))
        gate_values_[instance_.limits[limit].gate] -=
            multipliers[layout_.limits + limit] * (1 + model::proof_tolerance);
    for (const int warehouse : indexes(instance_.warehouses))
        gate_values_[instance_.warehouses[warehouse].gate] -=
            multipliers[layout_.spaces + warehouse] * (1 + model::proof_tolerance);
    left_behind_.clear();
    for (const MultiplierLayout::Link& link : layout_.links) {
        if (scope_.is_closed(link.gate)) continue;
        gate_values_[link.gate] -= link.packed_lane == none
                                       ? sum_over(&multipliers[link.multipliers.first], link.multipliers.size())
                                       : pack_lane(link, multipliers);
    }
    for (const int stock : live_stocks_)
        gate_values_[instance_.gate_of(instance_.stocks[stock])] += choices_[stock].value;
    for (const int gate : indexes(instance_.gates)) {
        if (instance_.gates[gate].parent != none) gate_values_[instance_.gates[gate].parent] += gate_value(gate);
    }
}

/// The most that the multipliers of the demands that fit a lane together can come to.
double Decomposition::pack_lane(const MultiplierLayout::Link& link, const Multipliers& multipliers) {
    const DeliveryLane& lane = instance_.lanes[link.packed_lane];
    const std::vector<int>& demands = instance_.customers[instance_.pairings[lane.pairing].customer].demands;
    const double capacity = instance_.limits[lane.limit].capacity * (1 + model::proof_tolerance);
    cargo_.cost.clear();
    cargo_.units.clear();
    cargo_places_.clear();
    double weightless = 0;
    for (const int at : link.multipliers) {
        const double tonnes = instance_.tonnes(instance_.demands[demands[at - link.multipliers.first]]);
        weightless += tonnes == 0 ? multipliers[at] : 0;
        if (tonnes == 0) continue;
        cargo_.cost.push_back(-multipliers[at]);
        cargo_.units.push_back(tonnes);
        cargo_places_.push_back(at);
    }
    cargo_.count = static_cast<int>(cargo_.cost.size());
    knapsack_.solve(cargo_, capacity);
    context_.work += 60.0 * cargo_.count;
    double room = capacity;
    for (const int picked : knapsack_.picked()) {
        room -= cargo_.units[picked];
        cargo_places_[picked] = none;
    }
    // Demands with no price yet fill what room is left.
    for (const int at : indexes(cargo_places_)) {
        if (cargo_places_[at] == none) continue;
        if (cargo_.units[at] > room) left_behind_.push_back(cargo_places_[at]);
        room -= cargo_.units[at] > room ? 0 : cargo_.units[at];
    }
    return weightless - knapsack_.bound();
}

/// Of a gate that is tied to no other but its parent.
double Decomposition::gate_value(int gate) const {
    if (scope_.is_closed(gate)) return 0;
    return scope_.is_free(gate) ? std::min(0.0, gate_values_[gate]) : gate_values_[gate];
}

double Decomposition::choose_gates() {
    double value = 0;
    std::fill(open_.begin(), open_.end(), 0);
    for (const Echelon* echelon : {&instance_.plant_echelon, &instance_.warehouse_echelon}) {
        const SiteChoice choice = choose_sites(*echelon, scope_.gates, gate_values_, context_.step_limits.site_choice);
        value += choice.bound;
        for (const int gate : choice.open) open_[gate] = 1;
    }
    for (const int gate : indexes(instance_.gates)) {
        if (in_echelon_[gate] != 0) continue;
        const int parent = instance_.gates[gate].parent;
        const bool wanted = scope_.gates[gate] == State::open || gate_value(gate) < 0;
        open_[gate] = wanted && (parent == none || is_open(parent)) ? 1 : 0;
        if (parent == none) value += gate_value(gate);
    }
    return value;
}

std::vector<double> Decomposition::gate_penalties(State state) const {
    const auto site_penalties = [&](State forced) {
        std::vector<double> penalties(instance_.gates.size());
        for (const int gate : indexes(instance_.gates)) {
            if (scope_.is_free(gate))
                penalties[gate] = std::max(0.0, forced == State::open ? gate_values_[gate] : -gate_values_[gate]);
        }
        std::vector<State> states = scope_.gates;
        for (const Echelon* echelon : {&instance_.plant_echelon, &instance_.warehouse_echelon}) {
            const double unforced =
                choose_sites(*echelon, states, gate_values_, context_.step_limits.site_choice).bound;
            for (const int gate : echelon->gates) {
                if (!scope_.is_free(gate)) continue;
                states[gate] = forced;
                penalties[gate] =
                    is_open(gate) == (forced == State::open)
                        ? 0
                        : std::max(
                              0.0,
                              choose_sites(*echelon, states, gate_values_, context_.step_limits.site_choice).bound -
                                  unforced);
                states[gate] = State::free;
            }
        }
        return penalties;
    };
    const std::vector<double> opening = site_penalties(State::open);
    std::vector<double> penalties = state == State::open ? opening : site_penalties(state);
    for (const int gate : indexes(instance_.gates)) {
        const int parent = instance_.gates[gate].parent;
        if (parent == none || !scope_.is_free(gate)) continue;
        // A source or lane is open only at an open site, but it closes along with its site too.
        penalties[gate] += opening[parent];
        if (state == State::closed && scope_.is_free(parent))
            penalties[gate] = std::min(penalties[gate], penalties[parent]);
    }
    return penalties;
}

void Decomposition::excess(std::vector<double>& result) {
    result.resize(layout_.weights.size());
    std::fill_n(result.begin(), instance_.demands.size(), 1.0);
    std::fill(result.begin() + std::ssize(instance_.demands), result.begin() + layout_.spaces, 0.0);
    for (const MultiplierLayout::Link& link : layout_.links)
        std::fill_n(&result[link.multipliers.first], link.multipliers.size(), is_open(link.gate) ? -1.0 : 0.0);
    for (const int at : left_behind_) result[at] = 0;
    route_units_.assign(instance_.routes.size(), 0);

    // Stocks of one product share multipliers, so a product is one task.
    const auto count_product = [&](int product, int) {
        for (const int stock : instance_.products[product].stocks) count_stock(stock, result);
    };
    if (batches_.size() > 30) {
        context_.workers.run(static_cast<int>(instance_.products.size()), count_product);
    } else {
        for (const int product : indexes(instance_.products)) count_product(product, 0);
    }
    count_limits(result);
    if (layout_.prices_arcs) count_arc_rules(result);
}

void Decomposition::count_stock(int id, std::vector<double>& result) {
    const StockChoice& choice = choices_[id];
    Load& load = loads_[id] = {};
    if (!in_use(id)) return;
    const int first_demand = instance_.products[instance_.stocks[id].product].demands.first;
    const std::vector<Arc>& arcs = *scope_.arcs[id];
    for (const StockChoice::Pick pick : choice.picks) {
        const int demand = arcs[pick.position].demand;
        load += {pick.share * instance_.demands[demand].units, pick.share * instance_.demands[demand].variance};
        route_units_[pick.route] += pick.share * instance_.demands[demand].units;
        result[demand] -= pick.share;
        const int source = instance_.routes[pick.route].source;
        if (source != none && layout_.source_links[source] != none)
            result[layout_.source_links[source] + demand - first_demand] += pick.share;
        if (!instance_.single_inbound && layout_.route_links[pick.route] != none)
            result[layout_.route_links[pick.route] + demand - first_demand] += pick.share;
    }
    if (instance_.single_inbound && layout_.route_links[choice.level] != none)
        result[layout_.route_links[choice.level]] += 1;
}

void Decomposition::count_limits(std::vector<double>& result) {
    const auto use = [&](int limit, double amount) {
        result[layout_.limits + limit] += amount / instance_.limits[limit].capacity;
    };
    const auto carry = [&](int route, double units) {
        instance_.for_each_use(instance_.routes[route], [&](int limit, double amount) { use(limit, amount * units); });
    };
    for (const int limit : indexes(instance_.limits))
        result[layout_.limits + limit] = is_open(instance_.limits[limit].gate) ? -1 : 0;
    for (const int warehouse : indexes(instance_.warehouses))
        result[layout_.spaces + warehouse] = is_open(instance_.warehouses[warehouse].gate) ? -1 : 0;

    std::vector<double> needed(instance_.needs.size());
    for (const int id : live_stocks_) {
        if (loads_[id].units == 0) continue;
        const Stock& stock = instance_.stocks[id];
        const Warehouse& warehouse = instance_.warehouses[stock.warehouse];
        if (warehouse.limit != none)
            use(warehouse.limit, loads_[id].units * instance_.products[stock.product].capacity_use);
        if (stock.cost.volume_m3() > 0 && warehouse.storage_m3 > 0) {
            const double lead_days = instance_.routes[choices_[id].level].lead_days;
            result[layout_.spaces + stock.warehouse] +=
                stock.cost.space_m3(lead_days, loads_[id], reduced_.rent(stock.warehouse)) / warehouse.storage_m3;
        }
        for (const int route : stock.routes) {
            if (route_units_[route] == 0) continue;
            carry(route, route_units_[route]);
            for (const Source::Input& input : instance_.inputs_of(instance_.routes[route]))
                needed[input.need] += input.quantity * route_units_[route];
        }
    }
    for (const int need : indexes(needed)) {
        if (needed[need] > 0) carry(reduced_.cheapest_route(need), needed[need]);
    }
}

void Decomposition::count_arc_rules(std::vector<double>& result) {
    std::vector<double> picked_weight(layout_.together.size());
    for (const int stock : live_stocks_) {
        if (!in_use(stock)) continue;
        for (const StockChoice::Pick pick : choices_[stock].picks) {
            const Arc& arc = (*scope_.arcs[stock])[pick.position];
            const Demand& demand = instance_.demands[arc.demand];
            const DeliveryLane& lane = instance_.lanes[arc.lane];
            if (layout_.lane_links[arc.lane] != none) result[layout_.lane_links[arc.lane] + demand.place] += pick.share;
            if (!instance_.one_warehouse) continue;
            result[layout_.together[lane.pairing] + demand.place] += pick.share;
            picked_weight[lane.pairing] += pick.share * layout_.weights[layout_.together[lane.pairing] + demand.place];
        }
    }
    // Measured from the customer's weighted mean, so that a step leaves the sum of the pairing's multipliers at 0.
    for (const int pairing : indexes(picked_weight)) {
        if (picked_weight[pairing] == 0) continue;
        const int first = layout_.together[pairing];
        const int count = static_cast<int>(instance_.customers[instance_.pairings[pairing].customer].demands.size());
        const double mean = picked_weight[pairing] / sum_over(&layout_.weights[first], count);
        for (int at = first; at < first + count; ++at) result[at] -= mean;
    }
}

}  // namespace entrepot::solver
