#include <algorithm>

#include "solver/instance/parts.hpp"

namespace entrepot::solver::parts {
namespace {

using model::SiteSize;

/// The most that a site could ever ship, and the range of capacity that one unit of it takes.
struct Shippable {
    double units = 0;
    double volume = 0;
    double least_use = model::unlimited;
    double most_use = 0;

    void add(const model::Item& item, double more_units) {
        if (more_units == 0) return;
        units += more_units;
        volume += more_units * item.capacity_use;
        least_use = std::min(least_use, item.capacity_use);
        most_use = std::max(most_use, item.capacity_use);
    }
};

/// A rule with a term for each of a site's sizes.
template <class Room>
SideRule by_size(const Instance& instance, int gate, Room room_at) {
    SideRule rule{.gate = gate, .by_size = true};
    for (const int size : instance.gates[gate].sizes) {
        rule.terms.push_back({size, room_at(size - instance.gates[gate].sizes.first)});
        rule.scale = std::max(rule.scale, std::abs(rule.terms.back().room));
    }
    rule.slack = rule.scale * model::proof_tolerance;
    return rule;
}

class SiteBuilder {
public:
    SiteBuilder(Instance& instance, Places& places)
        : instance_(instance), network_(*instance.network), places_(places), shippable_(network_.sites().size()) {
        places.sites.resize(network_.sites().size());
        Shippable products;
        for (const Product& product : instance.products) products.add(network_.item(product.item), product.load.units);
        for (const model::SiteId id : network_.sites_of(model::SiteKind::warehouse)) shippable_[id] = products;
        for (const model::Source& source : network_.sources())
            shippable_[source.site].add(network_.item(source.item), places.most_units[source.item]);
    }

    void build() {
        instance_.plant_echelon.count = network_.settings().plants;
        instance_.warehouse_echelon.count = network_.settings().warehouses;
        for (model::SiteId id{0}; id < std::ssize(network_.sites()); ++id) {
            if (network_.site(id).kind != model::SiteKind::customer) add_site(id);
        }
        for (const model::SiteGroup& group : network_.records().groups) add_group(group);
        add_direct_sources();
        const auto may_go_unserved = [](const model::Demand& demand) {
            return std::isfinite(demand.unserved_cost_per_unit);
        };
        if (std::ranges::any_of(network_.demands(), may_go_unserved)) {
            places_.unserved = static_cast<int>(instance_.warehouses.size());
            instance_.warehouses.push_back({model::SiteId(none), instance_.always, Warehouse::Role::unserved});
        }
    }

private:
    void add_site(model::SiteId id) {
        const model::Site& site = network_.site(id);
        const model::Settings& settings = network_.settings();
        // Every plan pays to close a site that exists, and one that keeps it open gets that back.
        const double closing = site.exists_today ? settings.yearly(site.closing_cost) : 0;
        // A hair less is counted, so that rounding cannot lift a bound over a plan in which the two cancel.
        instance_.gates[instance_.always].cost += closing * (1 - 1e-13);
        if (site.status == model::SiteStatus::closed) return;

        Place& place = places_.sites[id];
        place.gate = add_gate(instance_, site.co2_kg_per_year / 1000 * settings.co2_cost_per_tonne - closing, none);
        instance_.gates[place.gate].site = id;
        instance_.gates[place.gate].forced_open = site.status == model::SiteStatus::open;
        place.capacity = site.lost ? 0 : site.most(&SiteSize::capacity_per_year);
        place.handling = site.least(&SiteSize::handling_cost_per_unit);
        add_sizes(site, place.gate);
        if (!site.lost) place.rules = {add_limit(id), add_minimum(id), add_handling(id)};
        if (instance_.co2 != none && site.co2_kg_per_year > 0)
            instance_.rules[instance_.co2].terms.push_back({place.gate, -site.co2_kg_per_year});

        if (site.kind == model::SiteKind::supplier) return;
        Echelon& echelon = site.kind == model::SiteKind::plant ? instance_.plant_echelon : instance_.warehouse_echelon;
        echelon.gates.push_back(place.gate);
        echelon.capacities.push_back(place.capacity);
        echelon.limits.push_back(place.rules.limit);
        if (site.kind == model::SiteKind::warehouse) {
            place.warehouse = static_cast<int>(instance_.warehouses.size());
            instance_.warehouses.push_back(
                {id, place.gate, Warehouse::Role::stocks, place.rules, site.most(&SiteSize::storage_m3)});
        }
    }

    /// The site's gate pays for its cheapest size, and each size's gate for the rest.
    void add_sizes(const model::Site& site, int gate) {
        std::vector<double> costs;
        costs.reserve(site.size_count());
        for (int size = 0; size < site.size_count(); ++size) {
            const SiteSize terms = site.at_size(size);
            costs.push_back(terms.fixed_cost_per_year + network_.settings().yearly(terms.opening_cost));
        }
        const double cheapest = std::ranges::min(costs);
        instance_.gates[gate].cost += cheapest;
        if (costs.size() == 1) return;
        const int first = static_cast<int>(instance_.gates.size());
        for (const double cost : costs) add_gate(instance_, cost - cheapest, gate);
        instance_.gates[gate].sizes = {first, static_cast<int>(instance_.gates.size())};
    }

    /// A site with no capacity at all needs no rule: nothing that takes capacity gets a way through it.
    int add_limit(model::SiteId id) {
        const model::Site& site = network_.site(id);
        const Place& place = places_.sites[id];
        const double volume = shippable_[id].volume;
        if (place.capacity == 0 || site.least(&SiteSize::capacity_per_year) >= volume) return none;
        if (site.size_count() == 1) return add_rule(instance_, SideRule::at_most(place.capacity, place.gate));
        return add_rule(instance_, by_size(instance_, place.gate, [&](int size) {
                            return std::min(site.sizes[size].capacity_per_year, volume);
                        }));
    }

    int add_minimum(model::SiteId id) {
        const model::Site& site = network_.site(id);
        const int gate = places_.sites[id].gate;
        const double least = site.most(&SiteSize::min_per_year);
        if (least == 0) return none;
        SideRule rule = site.size_count() == 1
                            ? SideRule{-least, gate, least, least * model::proof_tolerance}
                            : by_size(instance_, gate, [&](int size) { return -site.sizes[size].min_per_year; });
        rule.is_minimum = true;
        return add_rule(instance_, std::move(rule));
    }

    /// Flows pay the least handling of any size. The size that is open must buy room for all units shipped, at the
    /// rest of its own handling cost. It is sure to ship enough for its minimum, and cannot ship more than its
    /// capacity.
    int add_handling(model::SiteId id) {
        const model::Site& site = network_.site(id);
        const Place& place = places_.sites[id];
        const Shippable& all = shippable_[id];
        if (site.most(&SiteSize::handling_cost_per_unit) == place.handling || all.units == 0) return none;
        SideRule rule = by_size(instance_, place.gate, [&](int size) {
            return all.most_use > 0 ? site.sizes[size].min_per_year / all.most_use * (1 - model::proof_tolerance) : 0;
        });
        for (const int size : indexes(site.sizes)) {
            SideRule::Term& term = rule.terms[size];
            const double fitting =
                all.least_use > 0 ? site.sizes[size].capacity_per_year / all.least_use : model::unlimited;
            term.spare = std::max(0.0, std::min(fitting, all.units) * (1 + model::proof_tolerance) - term.room);
            term.room_cost = site.sizes[size].handling_cost_per_unit - place.handling;

            rule.scale = std::max(rule.scale, term.room + term.spare);
        }
        rule.slack = 0;
        return rule.scale > 0 ? add_rule(instance_, std::move(rule)) : none;
    }

    static bool keep_in_echelon(Echelon& echelon, const std::vector<int>& gates, model::SiteCount count) {
        if (gates.empty() || !std::ranges::includes(echelon.gates, gates)) return false;
        echelon.groups.resize(echelon.gates.size(), none);
        for (const int gate : gates)
            echelon.groups[std::ranges::lower_bound(echelon.gates, gate) - echelon.gates.begin()] =
                static_cast<int>(echelon.group_counts.size());
        echelon.group_counts.push_back(count);
        return true;
    }

    void add_group(const model::SiteGroup& group) {
        std::vector<int> gates;
        for (model::SiteId id{0}; id < std::ssize(network_.sites()); ++id) {
            if (places_.sites[id].gate != none && network_.site(id).group == group.name)
                gates.push_back(places_.sites[id].gate);
        }
        const bool kept = keep_in_echelon(instance_.plant_echelon, gates, group.open) ||
                          keep_in_echelon(instance_.warehouse_echelon, gates, group.open);
        const auto add_count = [&](int limit, double sign) {
            SideRule rule{.capacity = sign * limit, .gate = instance_.always, .scale = 1, .priced = !kept};
            for (const int gate : gates) rule.terms.push_back({gate, -sign});
            add_rule(instance_, std::move(rule));
        };
        if (group.open.least > 0) add_count(group.open.least, -1);
        if (group.open.most < std::ssize(gates)) add_count(group.open.most, 1);
    }

    void add_direct_sources() {
        const model::NetworkRecords& records = network_.records();
        const bool has_rate =
            std::ranges::any_of(records.rates, [](const model::Rate& rate) { return rate.leg == model::Leg::direct; });
        std::vector<bool> has_lane(records.sites.size());
        for (const model::Lane& lane : records.lanes) {
            if (network_.leg(lane.origin, lane.destination) == model::Leg::direct) has_lane[lane.origin] = true;
        }
        for (const model::Source& source : network_.sources()) {
            Place& place = places_.sites[source.site];
            if (place.gate == none || place.warehouse != none || !(has_rate || has_lane[source.site])) continue;
            place.warehouse = static_cast<int>(instance_.warehouses.size());
            instance_.warehouses.push_back({source.site, place.gate, Warehouse::Role::direct});
        }
    }

    Instance& instance_;
    const model::Network& network_;
    Places& places_;
    std::vector<Shippable> shippable_;  // by site
};

/// The space that a warehouse would take if it held all demand at economic order quantities and its slowest routes.
/// No best plan takes more, so this stands in for a size that has no limit.
double ample_m3(const Instance& instance, const Warehouse& warehouse) {
    double all_m3 = 0;
    for (const int id : warehouse.stocks) {
        const Stock& stock = instance.stocks[id];
        double most_m3 = 0;
        for (const int level : stock.routes)
            most_m3 = std::max(
                most_m3, stock.cost.space_m3(instance.routes[level].lead, instance.products[stock.product].load, 0));
        all_m3 += most_m3;
    }
    return 1.01 * all_m3;
}

void add_storage(Instance& instance, Warehouse& warehouse) {
    const model::Site& site = instance.network->site(warehouse.site);
    if (warehouse.storage_m3 == 0 || site.least(&SiteSize::storage_m3) == model::unlimited) return;
    const double ample = ample_m3(instance, warehouse);
    if (ample == 0) return;
    const auto room_at = [&](int size) { return std::min(site.sizes[size].storage_m3, ample); };
    warehouse.space =
        add_rule(instance, site.size_count() == 1 ? SideRule::at_most(warehouse.storage_m3, warehouse.gate)
                                                  : by_size(instance, warehouse.gate, room_at));
}

void add_rules_of_sizes(Instance& instance, Warehouse& warehouse) {
    const auto at_size = [&](int id, int size) {
        if (id == none) return none;
        SideRule& all = instance.rules[id];
        all.priced = false;
        const SideRule::Term term = all.terms[size];
        if (all.is_minimum && term.room == 0) return none;
        const double amount = std::abs(term.room);
        return add_rule(instance, {.capacity = term.room,
                                   .gate = term.gate,
                                   .scale = amount > 0 ? amount : all.scale,
                                   .slack = amount * model::proof_tolerance,
                                   .implied = true,
                                   .is_minimum = all.is_minimum});
    };
    const SiteRules rules = warehouse.rules;
    const Slice gates = instance.gates[warehouse.gate].sizes;
    for (const int size : Slice{0, gates.size()}) {
        warehouse.sizes.push_back({gates.first + size,
                                   {at_size(rules.limit, size), at_size(rules.minimum, size)},
                                   at_size(warehouse.space, size),
                                   rules.handling == none ? 0 : instance.rules[rules.handling].terms[size].room_cost});
    }
    if (rules.handling != none) instance.rules[rules.handling].priced = false;
}

}  // namespace

void add_sites(Instance& instance, Places& places) {
    SiteBuilder(instance, places).build();
}

void add_storage_and_sizes(Instance& instance) {
    for (Warehouse& warehouse : instance.warehouses) {
        const bool stocks = warehouse.role == Warehouse::Role::stocks;
        if (stocks) add_storage(instance, warehouse);
        if (stocks && !instance.gates[warehouse.gate].sizes.empty()) {
            add_rules_of_sizes(instance, warehouse);
        } else {
            warehouse.sizes = {{warehouse.gate, warehouse.rules, warehouse.space}};
        }
    }
}

}  // namespace entrepot::solver::parts
