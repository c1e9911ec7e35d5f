#include "solver/bound/gate_choice.hpp"

#include "solver/bound/site_choice.hpp"

namespace entrepot::solver {

GateChoice::GateChoice(SearchContext& context, const Scope& scope)
    : context_(context),
      instance_(context.instance),
      scope_(scope),
      echelons_{narrowed(instance_, scope, instance_.plant_echelon),
                narrowed(instance_, scope, instance_.warehouse_echelon)},
      reach_(instance_, scope),
      in_echelon_(instance_.gates.size()),
      open_(instance_.gates.size()),
      knapsack_(context.step_limits.knapsack) {
    for (const Echelon& echelon : echelons_) {
        for (const int gate : echelon.gates) in_echelon_[gate] = 1;
    }
}

void GateChoice::start(const Multipliers& multipliers) {
    const MultiplierLayout& layout = context_.layout;
    own_values_.clear();
    for (const Gate& gate : instance_.gates) own_values_.push_back(gate.cost);
    for (const int id : indexes(instance_.rules)) {
        const SideRule& rule = instance_.rules[id];
        if (!rule.priced) continue;
        const double price = multipliers[layout.rules + id] / rule.scale;
        own_values_[rule.gate] -= price * (rule.capacity + rule.slack);
        for (const SideRule::Term& term : rule.terms)
            own_values_[term.gate] -=
                (price - term.room_cost) * term.room + std::max(0.0, price - term.room_cost) * term.spare;
    }
    for (const int gate : indexes(layout.origin_links)) {
        if (layout.origin_links[gate] != none) own_values_[gate] += multipliers[layout.origin_links[gate]];
    }
    left_behind_.clear();
    for (const MultiplierLayout::Link& link : layout.links) {
        if (scope_.is_closed(link.gate)) continue;
        own_values_[link.gate] -= link.packed_lane == none
                                      ? sum_over(&multipliers[link.multipliers.first], link.multipliers.size())
                                      : pack_lane(link, multipliers);
    }
}

/// The most that the multipliers of the demands that fit a lane together can come to.
double GateChoice::pack_lane(const MultiplierLayout::Link& link, const Multipliers& multipliers) {
    const DeliveryLane& lane = instance_.lanes[link.packed_lane];
    const std::vector<int>& demands = instance_.customers[instance_.pairings[lane.pairing].customer].demands;
    const double capacity = instance_.rules[lane.limit].capacity * (1 + model::proof_tolerance);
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
double GateChoice::value_if_wanted(int gate) const {
    if (scope_.is_closed(gate)) return 0;
    return scope_.is_free(gate) ? std::min(0.0, values_[gate]) : values_[gate];
}

/// none if the site has no such size left.
int GateChoice::best_size(int site, int avoided) const {
    int best = none;
    for (const int size : instance_.gates[site].sizes) {
        if (size != avoided && !scope_.is_closed(size) && (best == none || values_[size] < values_[best])) best = size;
    }
    return best;
}

void GateChoice::gather(std::span<const double> shifts) {
    values_ = own_values_;
    for (const int gate : indexes(shifts)) values_[gate] += shifts[gate];
    for (const int gate : Slice{instance_.site_gates, indexes(instance_.gates).last})
        values_[instance_.gates[gate].parent] += value_if_wanted(gate);
}

void GateChoice::open_contracts() {
    for (const int gate : Slice{instance_.site_gates, indexes(instance_.gates).last})
        open_[gate] =
            (scope_.is_open(gate) || value_if_wanted(gate) < 0) && is_open(instance_.gates[gate].parent) ? 1 : 0;
}

void GateChoice::follow(const GateChoice& leader) {
    std::copy_n(leader.open_.begin(), instance_.site_gates, open_.begin());
    open_contracts();
}

double GateChoice::choose() {
    for (const int gate : Slice{0, instance_.site_gates}) {
        if (const int size = best_size(gate); size != none) values_[gate] += values_[size];
    }
    double value = 0;
    std::fill(open_.begin(), open_.end(), 0);
    const int most_steps = context_.step_limits.site_choice;
    const std::array choices{choose_sites(echelons_[0], scope_.gates, values_, most_steps),
                             reach_.choose(echelons_[1], scope_.gates, values_, most_steps)};
    context_.work += work_of_choice(instance_) + reach_.take_work();
    for (const int echelon : indexes(choices)) {
        value += echelon_bounds_.at(echelon) = choices.at(echelon).bound;
        for (const int gate : choices.at(echelon).open) open_[gate] = 1;
    }
    for (const int gate : Slice{0, instance_.site_gates}) {
        if (in_echelon_[gate] != 0) continue;
        const int parent = instance_.gates[gate].parent;
        const bool wanted =
            instance_.is_size(gate) ? gate == best_size(parent) : scope_.is_open(gate) || value_if_wanted(gate) < 0;
        open_[gate] = wanted && (parent == none || is_open(parent)) ? 1 : 0;
        if (parent == none) value += value_if_wanted(gate);
    }
    open_contracts();
    return value;
}

/// For a gate with a parent, this is the penalty while that is open.
std::vector<double> GateChoice::site_penalties(State forced) const {
    std::vector<double> penalties(instance_.gates.size());
    for (const int gate : indexes(instance_.gates)) {
        if (!scope_.is_free(gate)) continue;
        if (!instance_.is_size(gate)) {
            penalties[gate] = std::max(0.0, forced == State::open ? values_[gate] : -values_[gate]);
            continue;
        }
        const int site = instance_.gates[gate].parent;
        const int taken = forced == State::open ? gate : best_size(site, gate);
        penalties[gate] = taken == none ? model::unlimited : size_penalty(taken);
    }
    std::vector<State> states = scope_.gates;
    const int most_steps = context_.step_limits.site_choice;
    for (const int at : indexes(echelons_)) {
        const Echelon& echelon = echelons_.at(at);
        const double unforced = echelon_bounds_.at(at);
        for (const int gate : echelon.gates) {
            if (!scope_.is_free(gate)) continue;
            states[gate] = forced;
            penalties[gate] = is_open(gate) == (forced == State::open)
                                  ? 0
                                  : std::max(0.0, choose_sites(echelon, states, values_, most_steps).bound - unforced);
            states[gate] = State::free;
        }
    }
    return penalties;
}

std::vector<double> GateChoice::penalties(State state) const {
    const std::vector<double> opening = site_penalties(State::open);
    std::vector<double> penalties = state == State::open ? opening : site_penalties(state);
    for (const int gate : indexes(instance_.gates)) {
        const int parent = instance_.gates[gate].parent;
        if (parent == none || !scope_.is_free(gate)) continue;
        // A size, source or lane is open only at an open site, but it closes along with its site too.
        penalties[gate] += opening[parent];
        if (state == State::closed && scope_.is_free(parent))
            penalties[gate] = std::min(penalties[gate], penalties[parent]);
    }
    return penalties;
}

}  // namespace entrepot::solver
