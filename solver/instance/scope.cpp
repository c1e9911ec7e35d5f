#include "solver/instance/scope.hpp"

namespace entrepot::solver {
namespace {

/// Some sites of an echelon that are not closed, by their places in it.
struct Group {
    std::vector<int> sites;
    model::SiteCount count;
};

std::vector<Group> groups_in(const Scope& scope, const Echelon& echelon) {
    std::vector<Group> groups;
    for (const model::SiteCount count : echelon.group_counts) groups.push_back({{}, count});
    for (const int site : indexes(echelon.groups)) {
        if (echelon.groups[site] != none && !scope.is_closed(echelon.gates[site]))
            groups[echelon.groups[site]].sites.push_back(site);
    }
    for (const auto& [gates, count] : scope.counts) {
        if (!std::ranges::binary_search(echelon.gates, gates->front())) continue;
        Group& group = groups.emplace_back(Group{{}, count});
        for (const int gate : *gates) {
            if (!scope.is_closed(gate))
                group.sites.push_back(
                    static_cast<int>(std::ranges::lower_bound(echelon.gates, gate) - echelon.gates.begin()));
        }
    }
    return groups;
}

void add_counts(const Scope& scope, Echelon& echelon) {
    std::vector<Group> groups = groups_in(scope, echelon);
    std::ranges::stable_sort(groups, {}, [](const Group& group) { return group.sites.size(); });
    const auto in_play = std::ranges::count_if(echelon.gates, [&](int gate) { return !scope.is_closed(gate); });
    echelon.group_counts.clear();
    echelon.groups.assign(echelon.gates.size(), none);
    std::vector<int> largest(echelon.gates.size(), none);  // by site: of its groups so far
    for (const auto& [sites, count] : groups) {
        if (std::ssize(sites) == in_play) {
            echelon.count = {std::max(echelon.count.least, count.least), std::min(echelon.count.most, count.most)};
            continue;
        }
        const int group = indexes(echelon.group_counts).last;
        echelon.group_counts.push_back(count);
        echelon.outer_groups.push_back(none);
        for (const int site : sites) {
            (largest[site] == none ? echelon.groups[site] : echelon.outer_groups[largest[site]]) = group;
            largest[site] = group;
        }
    }
}

}  // namespace

Scope::Scope(const Instance& instance) : arcs(instance.arcs), levels(instance.levels) {
    for (const Gate& gate : instance.gates) gates.push_back(gate.forced_open ? State::open : State::free);
}

std::size_t Scope::arc_count() const {
    std::size_t count = 0;
    for (const ArcList& list : arcs) count += list->size();
    return count;
}

double Scope::room_with_terms(const SideRule& rule) const {
    double largest = -model::unlimited;
    double sum = 0;
    for (const SideRule::Term& term : rule.terms) {
        if (is_closed(term.gate)) continue;
        largest = std::max(largest, term.room + term.spare);
        sum += is_free(term.gate) ? std::max(0.0, term.room) : term.room;
    }
    return rule.capacity + (!rule.by_size ? sum : std::isfinite(largest) ? largest : 0);
}

std::vector<std::uint8_t> usable_routes(const Instance& instance, const Scope& scope) {
    std::vector<std::uint8_t> usable(instance.routes.size());
    std::vector<bool> need_met(instance.needs.size());
    std::vector<bool> can_feed(instance.stocks.size());
    const auto decide = [&](int id) {
        const Route& route = instance.routes[id];
        bool possible = !scope.is_closed(route.lane_gate) && !scope.is_closed(instance.origin_gate(route)) &&
                        (route.hub == none || can_feed[route.hub]);
        for (const Source::Input& input : instance.inputs_of(route)) possible = possible && need_met[input.need];
        usable[id] = possible ? 1 : 0;
        return possible;
    };
    for (const int need : indexes(instance.needs)) {
        for (const int route : instance.needs[need].routes) need_met[need] = decide(route) || need_met[need];
    }
    for (const Stock& stock : instance.stocks) {
        for (const int route : stock.source_routes()) decide(route);
    }
    if (instance.hubs.empty()) return usable;
    for (const int hub : instance.hubs) can_feed[hub] = scope.has_level(instance.stocks[hub].source_routes());
    for (const Stock& stock : instance.stocks) {
        for (const int route : stock.transfers()) decide(route);
    }
    return usable;
}

int only_route(const Instance& instance, const Scope& scope, const Stock& stock) {
    const auto first = scope.levels.begin() + stock.routes.first;
    const auto last = scope.levels.begin() + stock.routes.last;
    const auto level = std::find(first, last, 1);
    if (level == last || std::find(level + 1, last, 1) != last) return none;
    const int route = static_cast<int>(level - scope.levels.begin());
    return instance.routes[route].alone ? route : none;
}

double most_units(const Instance& instance, const Scope& scope, const Stock& stock, int level, int limit) {
    const double use = instance.products[stock.product].capacity_use;
    const double shipped = limit == none || use == 0 ? model::unlimited : scope.room(instance.rules[limit]) / use;
    return instance.routes[level].alone ? std::min(shipped, instance.routes[level].most_units) : shipped;
}

Echelon narrowed(const Instance& instance, const Scope& scope, Echelon echelon) {
    for (const int site : indexes(echelon.gates)) {
        if (echelon.limits[site] != none)
            echelon.capacities[site] =
                std::min(echelon.capacities[site], scope.room(instance.rules[echelon.limits[site]]));
    }
    if (!scope.counts.empty()) add_counts(scope, echelon);
    return echelon;
}

std::vector<int> count_arcs(const Instance& instance, const Scope& scope) {
    std::vector<int> counts(instance.demands.size());
    for (const ArcList& arcs : scope.arcs) {
        for (const Arc& arc : *arcs) ++counts[arc.demand];
    }
    return counts;
}

int fewest_to_cover(const Echelon& echelon, const Scope& scope) {
    int count = 0;
    double capacity = 0;
    std::vector<double> spare;
    for (const int site : indexes(echelon.gates)) {
        if (scope.is_free(echelon.gates[site])) spare.push_back(echelon.capacities[site]);
        if (!scope.is_open(echelon.gates[site])) continue;
        ++count;
        capacity += echelon.capacities[site];
    }
    std::sort(spare.begin(), spare.end(), std::greater());
    for (const double more : spare) {
        if (model::may_keep_to(echelon.volume, capacity)) break;
        ++count;
        capacity += more;
    }
    return count;
}

}  // namespace entrepot::solver
