#include "solver/explain/elastic.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::solver::explain {
namespace {

// Prices rank the remedies, least upheaval first. A capacity's is for room enough for all that could come its way.
constexpr double capacity_price = 1e6;
constexpr double late_customer_price = 2e4;
constexpr double stocking_price = 5e4;
constexpr double extra_site_price = 1e5;
constexpr double sourcing_rule_price = 1.5e5;
constexpr double reopening_price = 2e5;
constexpr double new_lane_price = 3e6;
// On grouped routes a day on the way has a small price. It steers stock to the quick feeds, which have no binaries
// there, and it breaks the ties that would stall the simplex method.
constexpr double day_price = 1;

// Shares below this are the solver's rounding.
constexpr double negligible_share = 1e-9;

double share_of(const std::vector<int>& columns, std::span<const double> point) {
    double share = 0;
    for (const int column : columns) share += point[column];
    return share;
}

}  // namespace

ElasticModel::ElasticModel(const model::Network& network, const Routes& routes, Limits firm, bool models_single)
    : network_(network), routes_(routes), firm_(std::move(firm)) {
    for (int group = 0; group < std::ssize(routes.groups); ++group) add_deliveries(group);
    if (!network.distribution_only()) add_feeds();
    if (models_single && network.settings().single_inbound) add_single_inbound();
    add_capacities();
    add_count(model::SiteKind::plant, network.settings().plants.most, Limit::most_plants);
    add_count(model::SiteKind::warehouse, network.settings().warehouses.most, Limit::most_warehouses);
    add_storage();
}

// The column by which a limit gives way.
int ElasticModel::add_give(Limit limit, double most, double price, bool integer) {
    return program_.add_column(0, firm_.contains(limit) ? 0 : most, price, integer);
}

// Lets a column be used only if the obstacle is removed, which is paid for once.
void ElasticModel::gate(int column, const Change& obstacle, double price) {
    const auto [gate, is_new] =
        gates_.try_emplace({obstacle.limit, obstacle.site, obstacle.destination, obstacle.mode, obstacle.item});
    if (is_new) gate->second = add_give(obstacle.limit, 1, price, true);
    if (column >= 0) program_.add_row({{column, 1}, {gate->second, -1}}, -infinity, 0);
}

// A site's binary, or -1 if nothing speaks against opening it.
int ElasticModel::opening(model::SiteId id) {
    const auto [found, is_new] = openings_.try_emplace(id, -1);
    if (!is_new) return found->second;
    const model::Site& site = network_.site(id);
    const model::SiteCount count = site.kind == model::SiteKind::plant       ? network_.settings().plants
                                   : site.kind == model::SiteKind::warehouse ? network_.settings().warehouses
                                                                             : model::SiteCount{};
    if (site.status == model::SiteStatus::closed) {
        found->second = add_give(Limit::closed_site, 1, reopening_price, true);
    } else if (count.most < std::ssize(network_.sites_of(site.kind))) {
        found->second = program_.add_column(site.status == model::SiteStatus::open ? 1 : 0, 1, 0, true);
    }
    return found->second;
}

int ElasticModel::add_flow(const Route& route, double price, bool integer) {
    const int column = program_.add_column(0, 1, price, integer);
    if (const int open = opening(route.lane.origin); open >= 0) {
        program_.add_row({{column, 1}, {open, -1}}, -infinity, 0);
    }
    if (route.is_missing)
        gate(column, {Limit::missing_lane, route.lane.origin, route.lane.destination}, new_lane_price);
    return column;
}

void ElasticModel::carry(int column, const Route& route, model::ItemId id, double units) {
    const model::Lane& lane = route.lane;
    const auto use = [&](const Key& key, double limit, double taken) {
        if (limit == model::unlimited || taken == 0) return;
        Capacity& capacity = capacities_[key];
        capacity.limit = limit;
        capacity.use.push_back({column, taken});
    };
    use({Limit::site_capacity, lane.origin, -1, -1, -1}, network_.site(lane.origin).capacity_per_year,
        units * network_.item(id).capacity_use);
    use({Limit::lane_capacity, lane.origin, lane.destination, lane.mode, -1}, lane.capacity_tonnes_per_year,
        units * network_.item(id).tonnes());
    if (const model::Source* source = network_.find_source(lane.origin, id)) {
        use({Limit::source_capacity, lane.origin, -1, -1, id}, source->capacity_per_year, units);
    }
}

// Grouped routes pay by the share that is late, which saves a binary and a row for each.
void ElasticModel::charge_lateness(int column, int g, int r) {
    const Group& group = routes_.groups[g];
    const double lateness = 2 - network_.site(group.customers[0]).max_delivery_days / group.routes[r].lane.transit_days;
    const double price = late_customer_price * lateness * group.customers.size();
    if (routes_.whole_demands) return gate(column, {Limit::delivery_days, model::SiteId(g), model::SiteId(r)}, price);
    program_.columns[column].cost = price / group.bundles.size();
    if (firm_.contains(Limit::delivery_days)) program_.columns[column].upper = 0;
}

void ElasticModel::add_deliveries(int g) {
    const Group& group = routes_.groups[g];
    const int first = static_cast<int>(deliveries_.size());
    for (int b = 0; b < std::ssize(group.bundles); ++b) {
        std::vector<Term> served;
        std::map<model::SiteId, std::vector<int>> by_warehouse;
        for (int r = 0; r < std::ssize(group.routes); ++r) {
            const Route& route = group.routes[r];
            const model::SiteId warehouse = route.lane.origin;
            const double price = day_price * route.lane.transit_days / (routes_.groups.size() * group.bundles.size());
            const int column = add_flow(route, routes_.whole_demands ? 0 : price, routes_.whole_demands);
            if (!network_.delivers_in_time(route.lane)) charge_lateness(column, g, r);
            for (const BundlePart& part : group.bundles[b]) {
                carry(column, route, part.product, part.units_per_year);
                balances_[{warehouse, part.product}].push_back(
                    {column, -part.units_per_year / routes_.most_units[part.product]});
                if (network_.stocking(warehouse, part.product).allowed) continue;
                gate(column, {.limit = Limit::stocking_ban, .site = warehouse, .item = part.product}, stocking_price);
            }
            served.push_back({column, 1});
            by_warehouse[warehouse].push_back(column);
            deliveries_.push_back({column, {g, b, r}});
        }
        program_.add_row(served, 1, 1);
        for (const auto& [warehouse, columns] : by_warehouse) {
            for (const BundlePart& part : group.bundles[b]) {
                stocks_[{warehouse, part.product}].members.push_back({columns, part.variance_per_day});
            }
        }
    }
    if (network_.settings().one_warehouse) add_one_warehouse(group, first);
}

void ElasticModel::add_one_warehouse(const Group& group, int first_delivery) {
    gate(-1, {Limit::one_warehouse}, sourcing_rule_price);
    const int give = gates_.at({Limit::one_warehouse, -1, -1, -1, -1});
    const int routes = static_cast<int>(group.routes.size());
    for (int b = 1; b < std::ssize(group.bundles); ++b) {
        std::map<model::SiteId, std::vector<Term>> differences;
        for (int r = 0; r < routes; ++r) {
            std::vector<Term>& terms = differences[group.routes[r].lane.origin];
            terms.push_back({deliveries_[first_delivery + r].first, 1});
            terms.push_back({deliveries_[first_delivery + b * routes + r].first, -1});
        }
        for (auto& [warehouse, terms] : differences) {
            terms.push_back({give, -1});
            program_.add_row(terms, -infinity, 0);
        }
    }
}

// A feed's column is a share of all that the network needs of its item.
void ElasticModel::add_feeds() {
    for (const Feed& feed : routes_.feeds) {
        const model::Lane& lane = feed.route.lane;
        const model::ItemId item = feed.source->item;
        const double price = routes_.whole_demands ? 0 : day_price * feed.days() / network_.items().size();
        const int column = add_flow(feed.route, price, false);
        carry(column, feed.route, item, routes_.most_units[item]);
        balances_[{lane.destination, item}].push_back({column, 1});
        if (network_.site(lane.origin).kind == model::SiteKind::plant) {
            for (const model::Ingredient& part : network_.bom(item)) {
                balances_[{lane.origin, part.material}].push_back(
                    {column, -part.quantity * routes_.most_units[item] / routes_.most_units[part.material]});
            }
        }
        const auto stock = stocks_.find({lane.destination, item});
        if (stock != stocks_.end()) stock->second.feeds.push_back(static_cast<int>(feed_columns_.size()));
        feed_columns_.push_back(column);
    }
    for (const auto& [place, terms] : balances_) program_.add_row(terms, 0, 0);
}

void ElasticModel::add_single_inbound() {
    const int give = add_give(Limit::single_inbound, 1, sourcing_rule_price, true);
    for (const auto& [place, stock] : stocks_) {
        if (stock.feeds.size() < 2) continue;
        std::vector<Term> chosen{{give, 1.0 - static_cast<double>(stock.feeds.size())}};
        for (const int feed : stock.feeds) {
            chosen.push_back({program_.add_binary(0), 1});
            program_.add_row({{feed_columns_[feed], 1}, {chosen.back().column, -1}}, -infinity, 0);
        }
        program_.add_row(chosen, -infinity, 1);
    }
}

// Rows are in shares of all the demand, so that a unit of shortfall has the same price at every site.
void ElasticModel::add_capacities() {
    double load = 0;
    double tonnes = 0;
    for (model::ItemId item{0}; item < std::ssize(network_.items()); ++item) {
        load += routes_.most_units[item] * network_.item(item).capacity_use;
        tonnes += routes_.most_units[item] * network_.item(item).tonnes();
    }
    for (auto& [key, capacity] : capacities_) {
        const auto& [limit, site, destination, mode, item] = key;
        const double all = limit == Limit::site_capacity   ? load
                           : limit == Limit::lane_capacity ? tonnes
                                                           : routes_.most_units[item];
        if (capacity.limit >= all) continue;
        for (Term& term : capacity.use) term.coefficient /= all;
        capacity.use.push_back({add_give(limit, infinity, capacity_price, false), -1});
        const int open = opening(model::SiteId(site));
        if (open >= 0) capacity.use.push_back({open, -capacity.limit / all});
        program_.add_row(capacity.use, -infinity, open >= 0 ? 0 : capacity.limit / all);
    }
}

// The least counts need no rows: a site can always be opened and left idle.
void ElasticModel::add_count(model::SiteKind kind, int most, Limit limit) {
    const std::vector<model::SiteId>& sites = network_.sites_of(kind);
    if (most >= std::ssize(sites)) return;
    std::vector<Term> open{{add_give(limit, static_cast<double>(sites.size()), extra_site_price, true), -1}};
    for (const model::SiteId site : sites) open.push_back({opening(site), 1});
    program_.add_row(open, -infinity, most);
}

double ElasticModel::quickest_feed(const StockColumns& stock) const {
    double days = stock.feeds.empty() ? 0 : model::unlimited;
    for (const int feed : stock.feeds) days = std::min(days, routes_.feeds[feed].days());
    return days;
}

// A token share of space for orders, which keeps them out of a warehouse with no storage at all.
double ElasticModel::order_room(Place place) const {
    const bool orders = network_.stocking(place.first, place.second).order_cost > 0;
    return orders && network_.item(place.second).volume_m3 > 0 && network_.site(place.first).storage_m3 == 0 ? 0.01 : 0;
}

void ElasticModel::add_storage() {
    std::map<model::SiteId, std::vector<Term>> rows;
    for (auto& [place, stock] : stocks_) {
        if (network_.site(place.first).storage_m3 == model::unlimited) continue;
        double variance = 0;
        for (const Member& member : stock.members) variance += member.variance_per_day;
        space_unit_[place.first] += m3_per_deviation(network_, place, quickest_feed(stock)) * std::sqrt(variance);
        stock.space = program_.add_column(0, infinity, 0);
        rows[place.first].push_back({stock.space, 1});
    }
    for (auto& [warehouse, terms] : rows) {
        const double storage = network_.site(warehouse).storage_m3;
        double& unit = space_unit_[warehouse];
        unit = std::max(unit, storage) > 0 ? std::max(unit, storage) : 1;
        space_give_[warehouse] = add_give(Limit::storage, infinity, capacity_price, false);
        terms.push_back({space_give_[warehouse], -1});
        program_.add_row(terms, -infinity, storage / unit);
    }
    // The chord of the root, from no demand to all of it.
    for (const auto& [place, stock] : stocks_) {
        if (stock.space < 0) continue;
        double variance = 0;
        for (const Member& member : stock.members) variance += member.variance_per_day;
        if (variance == 0) continue;
        const double slope =
            m3_per_deviation(network_, place, quickest_feed(stock)) / std::sqrt(variance) / space_unit_[place.first];
        std::vector<Term> terms{{stock.space, -1}};
        for (const Member& member : stock.members) {
            for (const int column : member.columns) terms.push_back({column, slope * member.variance_per_day});
        }
        program_.add_row(terms, -infinity, 0);
    }
}

// A row that is exact at the point. For whole demands it is a polymatroid cut, which holds everywhere, and applies
// while a feed as slow as the point's is in use. For split ones it is the chord up to the point, an estimate.
void ElasticModel::add_space_row(Place place, const Holding& holding, std::span<const double> point) {
    const StockColumns& stock = stocks_.at(place);
    const double per_deviation = m3_per_deviation(network_, place, holding.inbound_days) / space_unit_[place.first];
    std::vector<Member> members = stock.members;
    std::ranges::stable_sort(members, std::greater(), [&](const Member& m) { return share_of(m.columns, point); });
    std::vector<Term> terms{{stock.space, -1}};
    double variance = 0;
    double space = 0;
    for (const Member& member : members) {
        variance += member.variance_per_day;
        double rise = order_room(place) + per_deviation * std::sqrt(variance) - space;
        space += rise;
        if (!routes_.whole_demands && holding.variance_per_day > 0) {
            rise = order_room(place) + per_deviation * member.variance_per_day / std::sqrt(holding.variance_per_day);
        }
        for (const int column : member.columns) terms.push_back({column, rise});
    }
    const bool conditional = routes_.whole_demands && holding.inbound_days > quickest_feed(stock);
    if (conditional) {
        const int slow = program_.add_binary(0);
        for (const int feed : stock.feeds) {
            if (routes_.feeds[feed].days() < holding.inbound_days) continue;
            program_.add_row({{feed_columns_[feed], 1}, {slow, -1}}, -infinity, 0);
        }
        terms.push_back({slow, space});
    }
    program_.add_row(terms, -infinity, conditional ? space : 0);
}

double ElasticModel::refine(std::span<const double> point) {
    const std::map<Place, Holding> held = holdings(routes_, usage(point));
    std::map<model::SiteId, double> missed;
    for (const auto& [warehouse, unit] : space_unit_) {
        missed[warehouse] = -network_.site(warehouse).storage_m3 / unit - point[space_give_[warehouse]];
    }
    for (const auto& [place, holding] : held) {
        if (!missed.contains(place.first)) continue;
        const double m3 = m3_per_deviation(network_, place, holding.inbound_days) * std::sqrt(holding.variance_per_day);
        missed[place.first] += order_room(place) + m3 / space_unit_[place.first];
    }
    std::erase_if(missed, [](const auto& entry) { return entry.second < 1e-6; });
    for (const auto& [place, holding] : held) {
        if (missed.contains(place.first)) add_space_row(place, holding, point);
    }
    double price = 0;
    for (const auto& [warehouse, share] : missed) price += capacity_price * share;
    return price;
}

Usage ElasticModel::usage(std::span<const double> point) const {
    Usage usage;
    for (auto [column, delivery] : deliveries_) {
        delivery.share = routes_.whole_demands ? std::round(point[column]) : point[column];
        if (delivery.share > 1e3 * negligible_share) usage.deliveries.push_back(delivery);
    }
    for (std::size_t f = 0; f < feed_columns_.size(); ++f) {
        const double share = point[feed_columns_[f]];
        usage.feed_units.push_back(share > negligible_share ? share * routes_.most_units[routes_.feeds[f].source->item]
                                                            : 0);
    }
    return usage;
}

}  // namespace entrepot::solver::explain
