#include "solver/explain/shortfalls.hpp"

#include <algorithm>
#include <cmath>

#include "model/evaluator/evaluate.hpp"
#include "model/network/inventory.hpp"

namespace entrepot::solver::explain {
namespace {

// Any order quantity above 0 keeps the rules, but a warehouse with no more room than that would order without end.
constexpr double share_of_economic_order = 0.1;

class Audit {
public:
    Audit(const model::Network& network, const Routes& routes, const Usage& usage) : network_(network) {
        for (const Usage::Delivery& delivery : usage.deliveries) deliver(routes.groups[delivery.group], delivery);
        for (std::size_t f = 0; f < routes.feeds.size(); ++f) {
            if (usage.feed_units[f] > 0) feed(routes.feeds[f], usage.feed_units[f]);
        }
        check_sites();
        check_count(model::SiteKind::plant, network.settings().plants, Limit::fewest_plants, Limit::most_plants);
        check_count(model::SiteKind::warehouse, network.settings().warehouses, Limit::fewest_warehouses,
                    Limit::most_warehouses);
        check_storage(holdings(routes, usage));
        if (network.settings().one_warehouse) check_one_warehouse(routes, usage);
    }

    [[nodiscard]] std::vector<Change> changes() const {
        std::vector<Change> changes;
        for (auto [key, change] : found_) {
            if (change.limit <= Limit::lane_capacity && change.to <= change.from * (1 + model::rule_tolerance))
                continue;
            const bool is_amount = change.limit <= Limit::storage || change.limit == Limit::delivery_days;
            if (is_amount) change.to = raised_to_cover(change.from, change.to);
            changes.push_back(change);
        }
        return changes;
    }

private:
    Change& note(const Change& change) {
        return found_.try_emplace({change.limit, change.site, change.destination, change.mode, change.item}, change)
            .first->second;
    }

    void carry(const Route& route, model::ItemId id, double units) {
        const model::Lane& lane = route.lane;
        const model::Item& item = network_.item(id);
        in_use_.insert(lane.origin);
        note({.limit = Limit::site_capacity, .site = lane.origin, .from = network_.site(lane.origin).capacity_per_year})
            .to += units * item.capacity_use;
        if (route.is_missing) note({Limit::missing_lane, lane.origin, lane.destination});
        if (lane.capacity_tonnes_per_year == model::unlimited) return;
        note({Limit::lane_capacity, lane.origin, lane.destination, lane.mode, model::ItemId(-1),
              lane.capacity_tonnes_per_year})
            .to += units * item.tonnes();
    }

    void deliver(const Group& group, const Usage::Delivery& delivery) {
        const Route& route = group.routes[delivery.route];
        const model::SiteId warehouse = route.lane.origin;
        for (const BundlePart& part : group.bundles[delivery.bundle]) {
            carry(route, part.product, delivery.share * part.units_per_year);
            if (network_.stocking(warehouse, part.product).allowed) continue;
            note({.limit = Limit::stocking_ban, .site = warehouse, .item = part.product});
        }
        if (network_.delivers_in_time(route.lane)) return;
        for (const model::SiteId customer : group.customers) {
            const double allowed = network_.site(customer).max_delivery_days;
            const double days = group.customers.size() == 1 ? route.lane.transit_days : quickest(warehouse, customer);
            if (days == model::unlimited) {
                note({Limit::missing_lane, warehouse, customer});
            } else if (days > allowed) {
                Change& change = note({.limit = Limit::delivery_days, .site = customer, .from = allowed});
                change.to = std::max(change.to, days);
            }
        }
    }

    [[nodiscard]] double quickest(model::SiteId warehouse, model::SiteId customer) const {
        double days = model::unlimited;
        for (model::ModeId mode{0}; mode < std::ssize(network_.modes()); ++mode) {
            if (const auto lane = network_.lane(warehouse, customer, mode)) days = std::min(days, lane->transit_days);
        }
        return days;
    }

    void feed(const Feed& feed, double units) {
        const model::Source& source = *feed.source;
        const model::SiteId site = feed.route.lane.destination;
        carry(feed.route, source.item, units);
        note({.limit = Limit::source_capacity,
              .site = source.site,
              .item = source.item,
              .from = source.capacity_per_year})
            .to += units;
        const bool single =
            network_.settings().single_inbound && network_.site(site).kind == model::SiteKind::warehouse;
        if (single && !fed_.emplace(site, source.item).second) note({Limit::single_inbound});
    }

    void check_sites() {
        for (const model::SiteId site : in_use_) {
            if (network_.site(site).status == model::SiteStatus::closed) note({Limit::closed_site, site});
        }
    }

    void check_count(model::SiteKind kind, model::SiteCount count, Limit fewest, Limit most) {
        double needed = 0;
        double usable = 0;
        for (const model::SiteId site : network_.sites_of(kind)) {
            const model::SiteStatus status = network_.site(site).status;
            needed += in_use_.contains(site) || status == model::SiteStatus::open ? 1 : 0;
            usable += in_use_.contains(site) || status != model::SiteStatus::closed ? 1 : 0;
        }
        if (usable < count.least) note({.limit = fewest, .from = 1.0 * count.least, .to = usable});
        needed = std::max(needed, std::min<double>(count.least, usable));
        if (needed > count.most) note({.limit = most, .from = 1.0 * count.most, .to = needed});
    }

    void check_storage(const std::map<Place, Holding>& held) {
        std::map<model::SiteId, std::pair<double, double>> space;
        for (const auto& [stock, holding] : held) {
            const model::Stocking terms = network_.stocking(stock.first, stock.second);
            auto& [safety_m3, order_m3] = space[stock.first];
            safety_m3 += m3_per_deviation(network_, stock, holding.inbound_days) * std::sqrt(holding.variance_per_day);
            if (terms.holding_cost_per_year == 0) continue;
            order_m3 +=
                share_of_economic_order * network_.item(stock.second).volume_m3 *
                model::economic_order_quantity(terms.order_cost, holding.units_per_year, terms.holding_cost_per_year);
        }
        for (const auto& [warehouse, m3] : space) {
            const double storage = network_.site(warehouse).storage_m3;
            if (m3.second > 0 ? m3.first < storage : m3.first <= storage) continue;
            note({.limit = Limit::storage, .site = warehouse, .from = storage, .to = m3.first + m3.second});
        }
    }

    // Every bundle of a group must be shared out among the warehouses in the same way.
    void check_one_warehouse(const Routes& routes, const Usage& usage) {
        std::map<std::pair<int, model::SiteId>, std::vector<double>> shares;
        for (const Usage::Delivery& delivery : usage.deliveries) {
            const Group& group = routes.groups[delivery.group];
            std::vector<double>& by_bundle = shares[{delivery.group, group.routes[delivery.route].lane.origin}];
            by_bundle.resize(group.bundles.size());
            by_bundle[delivery.bundle] += delivery.share;
        }
        for (const auto& [key, by_bundle] : shares) {
            const auto [least, most] = std::ranges::minmax(by_bundle);
            if (most - least > 1e-4) note({Limit::one_warehouse});
        }
    }

    const model::Network& network_;
    std::map<std::tuple<Limit, int, int, int, int>, Change> found_;  // capacities are here whether or not they hold
    std::set<model::SiteId> in_use_;
    std::set<Place> fed_;
};

}  // namespace

std::map<Place, Holding> holdings(const Routes& routes, const Usage& usage) {
    std::map<Place, Holding> held;
    for (const Usage::Delivery& delivery : usage.deliveries) {
        const Group& group = routes.groups[delivery.group];
        for (const BundlePart& part : group.bundles[delivery.bundle]) {
            Holding& holding = held[{group.routes[delivery.route].lane.origin, part.product}];
            holding.units_per_year += delivery.share * part.units_per_year;
            holding.variance_per_day += delivery.share * part.variance_per_day;
        }
    }
    for (std::size_t f = 0; f < routes.feeds.size(); ++f) {
        const Feed& feed = routes.feeds[f];
        const auto found = held.find({feed.route.lane.destination, feed.source->item});
        if (usage.feed_units[f] == 0 || found == held.end()) continue;
        found->second.inbound_days = std::max(found->second.inbound_days, feed.days());
    }
    return held;
}

double m3_per_deviation(const model::Network& network, Place stock, double inbound_days) {
    const model::Stocking terms = network.stocking(stock.first, stock.second);
    return network.item(stock.second).volume_m3 *
           model::safety_stock(terms.safety_factor, terms.lead_days + inbound_days, 1);
}

std::vector<Change> shortfalls(const model::Network& network, const Routes& routes, const Usage& usage) {
    return Audit(network, routes, usage).changes();
}

}  // namespace entrepot::solver::explain
