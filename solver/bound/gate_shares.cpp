#include "solver/bound/gate_shares.hpp"

namespace entrepot::solver {
namespace {

constexpr int trials_until_rest = 10;
constexpr double most_rounds = 8;
constexpr double rounds_share_of_work = 0.3;
// Beside the demands' own multipliers, those of their sources move too.
constexpr double response_per_demand = 1.65;

}  // namespace

GateShares::GateShares(const SearchContext& context, const Scope& scope)
    : instance_(context.instance),
      layout_(context.layout),
      scope_(scope),
      shares_(instance_.gates.size()),
      means_(instance_.gates.size()),
      responses_(instance_.gates.size()),
      shifts_(instance_.gates.size()),
      last_open_(instance_.warehouses.size(), -trials_until_rest),
      at_rest_(instance_.warehouses.size()) {
    for (const int gate : indexes(instance_.gates)) {
        if (scope.is_free(gate)) free_.push_back(gate);
    }
}

int GateShares::rounds_for(double work) const {
    const double affordable = rounds_share_of_work * work / GateChoice::work_of_choice(instance_);
    return free_.empty() ? 1 : static_cast<int>(std::clamp(affordable, 1.0, most_rounds));
}

/// A gate that opens changes the excess of the rules that it takes part in, and those multipliers then move its value.
void GateShares::measure_responses(const Decomposition& answer, std::span<const double> weights) {
    const double* multipliers = answer.reduced().multipliers();
    std::ranges::fill(responses_, 0);
    for (const int id : indexes(instance_.rules)) {
        const SideRule& rule = instance_.rules[id];
        const double room = rule.capacity / rule.scale;
        if (multipliers[layout_.rules + id] > 0) responses_[rule.gate] += weights[layout_.rules + id] * room * room;
    }
    // A warehouse brings its own use of its capacity.
    for (const int gate : instance_.warehouse_echelon.gates) {
        responses_[gate] = 0;
        for (const int size : instance_.gates[gate].sizes) responses_[size] = 0;
    }
    for (const MultiplierLayout::Link& link : layout_.links) {
        for (const int at : scope_.is_free(link.gate) ? link.multipliers : Slice())
            responses_[link.gate] += multipliers[at] > 0 ? weights[at] : 0;
    }
    for (const int stock : answer.live_stocks()) {
        const std::vector<Warehouse::Size>& sizes = instance_.warehouses[instance_.stocks[stock].warehouse].sizes;
        for (const int size : indexes(sizes)) {
            if (!scope_.is_free(sizes[size].gate)) continue;
            double weight = 0;
            for (const StockChoice::Pick& pick : answer.choice(stock, size).picks) weight += weights[pick.demand];
            responses_[sizes[size].gate] += response_per_demand * weight;
        }
    }
}

void GateShares::begin(const Decomposition& answer, std::span<const double> weights, Trial trial) {
    constexpr int trials_per_measure = 6;
    if (trials_++ % trials_per_measure == 1 && !free_.empty()) measure_responses(answer, weights);
    trial_ = trial;
    choices_ = 1;
    for (const int gate : indexes(shares_)) shares_[gate] = answer.is_open(gate) ? 1 : 0;
}

void GateShares::lean(GateChoice& gates) {
    const double reach = trial_.length * trial_.share;
    for (const int gate : free_) shifts_[gate] = reach * responses_[gate] * (shares_[gate] - means_[gate]);
    gates.gather(shifts_);
}

bool GateShares::add(const GateChoice& gates) {
    ++choices_;
    bool changed = false;
    for (const int gate : free_) {
        const double open = gates.is_open(gate) ? 1 : 0;
        changed = changed || open != shares_[gate];
        shares_[gate] += (open - shares_[gate]) / choices_;
    }
    return changed;
}

void GateShares::end() {
    for (const int gate : free_) means_[gate] += trial_.share * (shares_[gate] - means_[gate]);
    for (const int warehouse : indexes(at_rest_)) {
        const int gate = instance_.warehouses[warehouse].gate;
        if (shares_[gate] > 0) last_open_[warehouse] = trials_;
        at_rest_[warehouse] = scope_.is_free(gate) && trials_ > last_open_[warehouse] + trials_until_rest ? 1 : 0;
    }
}

}  // namespace entrepot::solver
