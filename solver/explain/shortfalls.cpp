#include "solver/explain/shortfalls.hpp"

#include <algorithm>
#include <cmath>

#include "model/evaluator/evaluate.hpp"
#include "model/network/inventory.hpp"
#include "solver/explain/side_rules.hpp"

namespace entrepot::solver::explain {
namespace {

// Any order quantity above 0 keeps the rules, but a warehouse with no more room than that would order without end.
constexpr double share_of_economic_order = 0.1;

// Shares below this are the solver's rounding.
constexpr double visible_share = 1e-4;

// What the stocks of one warehouse take.
struct StorageNeed {
    double safety_m3 = 0;
    double minimums_m3 = 0;
    double free_orders_m3 = 0;  // of workable orders of the stocks that have no minimum
    bool orders_cost = false;
    std::map<model::ItemId, double> minimum_m3;  // where it is above 0

    void add(const model::Network& network, Place stock, const Holding& holding) {
        const model::Stocking terms = network.stocking(stock.first, stock.second);
        const Space space = space_of(network, stock, holding.inbound);
        double order_m3 = 0;
        if (terms.holding_cost_per_year > 0) {
            order_m3 =
                share_of_economic_order * network.item(stock.second).volume_m3 *
                model::economic_order_quantity(terms.order_cost, holding.units_per_year, terms.holding_cost_per_year);
        }
        safety_m3 += space.safety_m3(holding.units_per_year, holding.variance_per_day);
        minimums_m3 += space.min_order_m3;
        orders_cost = orders_cost || order_m3 > 0;
        if (space.min_order_m3 > 0) {
            minimum_m3[stock.second] = space.min_order_m3;
        } else {
            free_orders_m3 += order_m3;
        }
    }

    [[nodiscard]] bool fits(double storage_m3) const {
        const double least_m3 = safety_m3 + minimums_m3;
        return free_orders_m3 > 0 ? least_m3 < storage_m3 : least_m3 <= storage_m3 * (1 + 1e-12);
    }
    [[nodiscard]] bool fits_with_lower_minimums(double storage_m3) const {
        return orders_cost ? safety_m3 < storage_m3 : safety_m3 <= storage_m3;
    }
};

class Audit {
public:
    Audit(const model::Network& network, const Routes& routes, const Usage& usage)
        : network_(network), usage_(usage), rules_(side_rules(network)) {
        for (const Usage::Delivery& delivery : usage.deliveries) deliver(routes.groups[delivery.group], delivery);
        for (std::size_t f = 0; f < routes.feeds.size(); ++f) {
            if (usage.feed_units[f] > 0) feed(routes.feeds[f], usage.feed_units[f]);
        }
        check_sites();
        check_side_rules();
        check_storage(holdings(network, routes, usage));
        const auto is_part = [](const Usage::Delivery& delivery) { return delivery.share < 1; };
        if (!routes.is_grouped && !network.settings().split_demand && std::ranges::any_of(usage.deliveries, is_part)) {
            note({Limit::whole_demands});
        } else if (network.settings().one_warehouse) {
            check_one_warehouse(routes);
        }
    }

    [[nodiscard]] std::vector<Change> changes() const {
        std::vector<Change> changes;
        for (auto [key, change] : found_) {
            const Limit limit = change.limit;
            if (limit <= Limit::lane_capacity || limit == Limit::most_co2) {
                if (model::keeps_to(change.to, change.from)) continue;
            }
            if (limit <= Limit::most_co2 || limit == Limit::delivery_days) {
                change.to = raised_to_cover(change.from, change.to);
            } else if (limit <= Limit::coverage) {
                if (limit != Limit::min_order && model::keeps_to(change.from, change.to)) continue;
                change.to = lowered_to_meet(change.from, change.to);
            }
            changes.push_back(change);
        }
        return changes;
    }

private:
    Change& note(const Change& change) { return found_.try_emplace(change.key(), change).first->second; }

    // A limit that stands in site_sizes if the site has sizes.
    void note_of_site(Limit limit, model::SiteId id, double model::SiteSize::*column, double reached) {
        const model::Site& site = network_.site(id);
        const int size = usage_.size_of(id);
        note({.limit = limit,
              .site = id,
              .from = site.at_size(size).*column,
              .to = reached,
              .row = site.sizes.empty() ? -1 : size});
    }

    void carry(const Route& route, model::ItemId id, double units) {
        const model::Lane& lane = route.lane;
        const model::Item& item = network_.item(id);
        loads_[lane.origin] += units * item.capacity_use;
        if (route.is_missing) note({Limit::missing_lane, lane.origin, lane.destination});
        if (const model::Source* source = network_.find_source(lane.origin, id)) {
            note({.limit = Limit::source_capacity, .site = lane.origin, .item = id, .from = source->capacity_per_year})
                .to += units;
        } else if (!network_.stocking(lane.origin, id).allowed) {
            note({.limit = Limit::stocking_ban, .site = lane.origin, .item = id});
        }
        for (SideRule& rule : rules_) {
            if (rule.counts_sites()) break;
            rule.limit.to += units * rule.per_unit(network_, lane, id);
        }
        if (lane.capacity_tonnes_per_year == model::unlimited) return;
        note({Limit::lane_capacity, lane.origin, lane.destination, lane.mode, model::ItemId(-1),
              lane.capacity_tonnes_per_year})
            .to += units * item.tonnes();
    }

    void deliver(const Group& group, const Usage::Delivery& delivery) {
        for (const BundlePart& part : group.bundles[delivery.bundle]) {
            const double units = delivery.share * part.units_per_year;
            if (delivery.route >= 0) {
                carry(group.routes[delivery.route], part.product, units);
                check_days(group, group.routes[delivery.route].lane, part.product);
            } else if (!model::keeps_to(units, part.optional_units)) {
                note({Limit::must_serve}).to += units - part.optional_units;
            }
        }
    }

    void check_days(const Group& group, const model::Lane& lane, model::ItemId product) {
        if (network_.delivers_in_time(lane, product)) return;
        for (const model::SiteId customer : group.customers) {
            const double allowed = network_.site(customer).max_delivery_days;
            const double days = group.customers.size() == 1 ? network_.delivery_days(lane, product)
                                                            : quickest(lane.origin, customer, product);
            if (days == model::unlimited) {
                note({Limit::missing_lane, lane.origin, customer});
            } else if (days > allowed) {
                Change& change = note({.limit = Limit::delivery_days, .site = customer, .from = allowed});
                change.to = std::max(change.to, days);
            }
        }
    }

    [[nodiscard]] double quickest(model::SiteId origin, model::SiteId customer, model::ItemId product) const {
        double days = model::unlimited;
        for (model::ModeId mode{0}; mode < std::ssize(network_.modes()); ++mode) {
            if (const auto lane = network_.lane(origin, customer, mode))
                days = std::min(days, network_.delivery_days(*lane, product));
        }
        return days;
    }

    void feed(const Feed& feed, double units) {
        const model::SiteId site = feed.route.lane.destination;
        carry(feed.route, feed.item, units);
        const bool single =
            network_.settings().single_inbound && network_.site(site).kind == model::SiteKind::warehouse;
        if (single && !fed_.emplace(site, feed.item).second) note({Limit::single_inbound});
    }

    void check_sites() {
        std::set<model::SiteId> idle;
        for (const auto& [site, size] : usage_.sizes) {
            if (loads_.try_emplace(site, 0).second) idle.insert(site);
        }
        for (const auto& [site, load] : loads_) {
            if (network_.site(site).lost && idle.contains(site)) continue;
            if (!network_.site(site).can_ship()) note({Limit::closed_site, site});
            note_of_site(Limit::site_capacity, site, &model::SiteSize::capacity_per_year, load);
            note_of_site(Limit::site_minimum, site, &model::SiteSize::min_per_year, load);
        }
    }

    void check_side_rules() {
        for (SideRule& rule : rules_) {
            Change& change = rule.limit;
            for (const auto& [site, amount] : rule.per_open_site) change.to += loads_.contains(site) ? amount : 0;
            if (rule.is_minimum ? change.to < change.from : change.to > change.from) note(change);
        }
    }

    void check_storage(const std::map<Place, Holding>& held) {
        std::map<model::SiteId, StorageNeed> needs;
        for (const auto& [stock, holding] : held) needs[stock.first].add(network_, stock, holding);
        for (const auto& [warehouse, need] : needs) {
            const double storage = network_.site(warehouse).at_size(usage_.size_of(warehouse)).storage_m3;
            if (need.fits(storage)) continue;
            if (usage_.lowers_min_orders && need.fits_with_lower_minimums(storage)) {
                lower_min_orders(warehouse, need, storage - need.safety_m3);
            } else {
                note_of_site(Limit::storage, warehouse, &model::SiteSize::storage_m3,
                             need.safety_m3 + need.minimums_m3 + need.free_orders_m3);
            }
        }
    }

    // The bulkiest minimum alone if that is enough, and else all of them in proportion.
    void lower_min_orders(model::SiteId warehouse, const StorageNeed& need, double free_m3) {
        const double room_m3 = free_m3 - std::min(need.free_orders_m3, free_m3 / 2);
        const auto lower = [&](model::ItemId product, double share_kept) {
            const double minimum = network_.stocking(warehouse, product).min_order_quantity;
            note({.limit = Limit::min_order,
                  .site = warehouse,
                  .item = product,
                  .from = minimum,
                  .to = share_kept * minimum});
        };
        const auto [bulkiest, m3] =
            *std::ranges::max_element(need.minimum_m3, {}, [](const auto& entry) { return entry.second; });
        const double others_m3 = need.minimums_m3 - m3;
        if (others_m3 < room_m3) return lower(bulkiest, (room_m3 - others_m3) / m3);
        for (const auto& entry : need.minimum_m3) lower(entry.first, room_m3 / need.minimums_m3);
    }

    // The largest shares that the sites take of any of a group's bundles must add up to 1 at most.
    void check_one_warehouse(const Routes& routes) {
        std::map<std::pair<int, model::SiteId>, std::map<int, double>> shares;
        for (const Usage::Delivery& delivery : usage_.deliveries) {
            if (delivery.route < 0) continue;
            const model::SiteId origin = routes.groups[delivery.group].routes[delivery.route].lane.origin;
            shares[{delivery.group, origin}][delivery.bundle] += delivery.share;
        }
        std::vector<double> sums(routes.groups.size());
        for (const auto& [key, by_bundle] : shares) {
            double largest = 0;
            for (const auto& [bundle, share] : by_bundle) largest = std::max(largest, share);
            sums[key.first] += largest;
            if (sums[key.first] > 1 + visible_share) note({Limit::one_warehouse});
        }
    }

    const model::Network& network_;
    const Usage& usage_;
    std::vector<SideRule> rules_;            // with their sums in limit.to
    std::map<ChangeKey, Change> found_;      // capacities and minimums are here whether or not they hold
    std::map<model::SiteId, double> loads_;  // of the open sites
    std::set<Place> fed_;
};

}  // namespace

std::map<Place, Holding> holdings(const model::Network& network, const Routes& routes, const Usage& usage) {
    std::map<Place, Holding> held;
    for (const Usage::Delivery& delivery : usage.deliveries) {
        if (delivery.route < 0) continue;
        const Group& group = routes.groups[delivery.group];
        const model::SiteId origin = group.routes[delivery.route].lane.origin;
        if (network.site(origin).kind != model::SiteKind::warehouse) continue;
        for (const BundlePart& part : group.bundles[delivery.bundle]) {
            Holding& holding = held[{origin, part.product}];
            holding.units_per_year += delivery.share * part.units_per_year;
            holding.variance_per_day += delivery.share * part.variance_per_day;
        }
    }
    const std::map<Place, Holding> own = held;
    for (std::size_t f = 0; f < routes.feeds.size(); ++f) {
        const Feed& feed = routes.feeds[f];
        const auto fed = own.find({feed.route.lane.destination, feed.item});
        if (usage.feed_units[f] == 0 || !feed.is_transfer() || fed == own.end()) continue;
        Holding& hub = held[{feed.route.lane.origin, feed.item}];
        hub.units_per_year += usage.feed_units[f];
        hub.variance_per_day += fed->second.variance_per_day * usage.feed_units[f] / fed->second.units_per_year;
    }
    for (std::size_t f = 0; f < routes.feeds.size(); ++f) {
        const Feed& feed = routes.feeds[f];
        const auto found = held.find({feed.route.lane.destination, feed.item});
        if (usage.feed_units[f] == 0 || found == held.end()) continue;
        found->second.inbound = found->second.inbound.most(feed.time());
    }
    return held;
}

std::vector<Change> shortfalls(const model::Network& network, const Routes& routes, const Usage& usage) {
    return Audit(network, routes, usage).changes();
}

}  // namespace entrepot::solver::explain
