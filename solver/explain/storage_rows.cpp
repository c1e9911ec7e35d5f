#include "solver/explain/storage_rows.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::solver::explain {
namespace {

using Member = PlanColumns::Member;

// The rows for split demands near a limit from above and never reach it, so they aim this share below.
constexpr double split_margin = 1e-3;

double share_of(const Member& member, std::span<const double> point) {
    double share = 0;
    for (const int column : member.columns) share += point[column];
    return share;
}

Holding all_demand(const PlanColumns::Stock& stock) {
    Holding all;
    for (const auto& [bundle, member] : stock.members) {
        all.units_per_year += member.units_per_year;
        all.variance_per_day += member.variance_per_day;
    }
    return all;
}

}  // namespace

StorageRows::StorageRows(const model::Network& network, const Routes& routes, bool splits, PlanColumns columns,
                         Column give, bool lowers_min_orders, LinearProgram& program)
    : network_(network),
      routes_(routes),
      splits_(splits),
      lowers_min_orders_(lowers_min_orders),
      columns_(std::move(columns)) {
    add_hub_members(program);
    std::map<model::SiteId, std::vector<Place>> places;
    for (const auto& [place, stock] : columns_.stocks) {
        if (is_limited(place.first)) places[place.first].push_back(place);
    }
    for (const auto& [warehouse, own] : places) add_limit(warehouse, own, give, program);
}

bool StorageRows::is_limited(model::SiteId warehouse) const {
    return network_.site(warehouse).least(&model::SiteSize::storage_m3) < model::unlimited;
}

// The least of any feed, and the most.
std::pair<InboundTime, InboundTime> StorageRows::feed_times(const PlanColumns::Stock& stock) const {
    if (stock.feeds.empty()) return {};
    InboundTime least{model::unlimited, model::unlimited};
    InboundTime most;
    for (const int feed : stock.feeds) {
        least = least.least(routes_.feeds[feed].time());
        most = most.most(routes_.feeds[feed].time());
    }
    return {least, most};
}

// A token share of space for orders, which keeps them out of a warehouse with no storage at all.
double StorageRows::order_room(Place place) const {
    const bool orders = network_.stocking(place.first, place.second).order_cost > 0;
    const bool no_storage = network_.site(place.first).least(&model::SiteSize::storage_m3) == 0;
    return orders && network_.item(place.second).volume_m3 > 0 && no_storage ? 0.01 : 0;
}

// A demand passes through a hub if it is served from a stock that the hub feeds. On grouped routes, what a hub
// transfers is taken to vary as much as the product's demand does on the whole.
void StorageRows::add_hub_members(LinearProgram& program) {
    const std::map<Place, PlanColumns::Stock> own = columns_.stocks;
    std::vector<double> variances(network_.items().size());
    for (const model::Demand& demand : network_.demands())
        variances[demand.product] += demand.std_per_day * demand.std_per_day;
    for (int f = 0; f < std::ssize(routes_.feeds); ++f) {
        const Feed& feed = routes_.feeds[f];
        const auto fed = own.find({feed.route.lane.destination, feed.item});
        if (!feed.is_transfer() || !is_limited(feed.route.lane.origin) || fed == own.end()) continue;
        auto& at_hub = columns_.stocks[{feed.route.lane.origin, feed.item}].members;
        if (routes_.is_grouped) {
            at_hub[{-1, -1}].columns.push_back(columns_.feeds[f]);
            at_hub[{-1, -1}].units_per_year = routes_.most_units[feed.item];
            at_hub[{-1, -1}].variance_per_day = variances[feed.item];
            continue;
        }
        for (const auto& [bundle, member] : fed->second.members) {
            const int through = program.add_column(0, 1, 0);
            std::vector<Term> terms{{columns_.transfers.at(f), 1}, {through, -1}};
            for (const int column : member.columns) terms.push_back({column, 1});
            program.add_row(terms, -infinity, 1);
            at_hub[bundle].columns.push_back(through);
            at_hub[bundle].units_per_year = member.units_per_year;
            at_hub[bundle].variance_per_day = member.variance_per_day;
        }
    }
}

// A column that is at least the share of any demand that passes through the stock.
int StorageRows::add_stocked(Place place, bool integer, LinearProgram& program) const {
    const int stocked = program.add_column(0, 1, 0, integer);
    for (const auto& [bundle, member] : columns_.stocks.at(place).members) {
        for (const int column : member.columns) program.add_row({{column, 1}, {stocked, -1}}, -infinity, 0);
    }
    return stocked;
}

// Grouped routes are too many for a binary at each stock, so refine makes one only where storage runs short.
void StorageRows::add_min_order(Place place, double price, std::vector<Term>& used, LinearProgram& program) {
    const double share = space_of(network_, place).min_order_m3 / warehouses_.at(place.first).unit_m3;
    if (share == 0) return;
    const MinOrder order{add_stocked(place, !routes_.is_grouped, program),
                         program.add_column(0, lowers_min_orders_ ? share : 0, price)};
    program.add_row({{order.give, 1}, {order.stocked, -share}}, -infinity, 0);
    used.insert(used.end(), {{order.stocked, share}, {order.give, -1}});
    min_orders_[place] = order;
}

void StorageRows::add_limit(model::SiteId id, const std::vector<Place>& places, Column give, LinearProgram& program) {
    const model::Site& site = network_.site(id);
    double quick_m3 = 0;
    double slow_m3 = 0;
    for (const Place& place : places) {
        const PlanColumns::Stock& stock = columns_.stocks.at(place);
        const Holding all = all_demand(stock);
        const auto m3 = [&](InboundTime inbound) {
            const Space space = space_of(network_, place, inbound);
            return space.safety_m3(all.units_per_year, all.variance_per_day) + space.min_order_m3;
        };
        quick_m3 += m3(feed_times(stock).first);
        slow_m3 += m3(feed_times(stock).second);
    }
    const double larger = std::max(quick_m3, site.least(&model::SiteSize::storage_m3));
    const double unit = larger > 0 ? larger : 1;
    warehouses_[id] = {unit, program.add_column(give.lower, give.upper, give.cost)};
    std::vector<Term> used{{warehouses_[id].give, -1}};
    for (const Place& place : places) {
        spaces_[place] = program.add_column(0, infinity, 0);
        used.push_back({spaces_[place], 1});
        add_min_order(place, give.cost, used, program);
        // The chord of the root, from no demand to all of it.
        const PlanColumns::Stock& stock = columns_.stocks.at(place);
        const Holding all = all_demand(stock);
        const Space space =
            space_of(network_, place, feed_times(stock).first).tangent_at(all.units_per_year, all.variance_per_day);
        const double slope = all.variance_per_day > 0 ? space.per_deviation / std::sqrt(all.variance_per_day) : 0;
        if (slope == 0 && space.review_per_unit == 0) continue;
        std::vector<Term> terms{{spaces_[place], -1}};
        for (const auto& [bundle, member] : stock.members) {
            const double m3 = slope * member.variance_per_day + space.review_per_unit * member.units_per_year;
            for (const int column : member.columns) terms.push_back({column, m3 / unit});
        }
        program.add_row(terms, -infinity, 0);
    }
    const double ample = 10 * (slow_m3 / unit + places.size());
    const double kept = splits_ && !routes_.is_grouped ? 1 - split_margin : 1;
    const auto room = [&](int size) { return std::min(kept * site.at_size(size).storage_m3 / unit, ample); };
    for (int size = 0; size < std::ssize(site.sizes); ++size)
        used.push_back({columns_.sizes.at(id)[size], -room(size)});
    program.add_row(used, -infinity, site.sizes.empty() ? room(0) : 0);
}

// A row that is exact at the point. For whole demands it is a polymatroid cut, which holds everywhere. For split ones
// it is the chord up to the point, an estimate. Unless routes are grouped, it applies only while a feed as slow as the
// point's is in use, and one as unsteady.
void StorageRows::add_space_row(Place place, const Holding& holding, std::span<const double> point,
                                LinearProgram& program) const {
    const PlanColumns::Stock& stock = columns_.stocks.at(place);
    const double unit = warehouses_.at(place.first).unit_m3;
    const Space tangent =
        space_of(network_, place, holding.inbound).tangent_at(holding.units_per_year, holding.variance_per_day);
    const double per_deviation = tangent.per_deviation / unit;
    std::vector<Member> members;
    for (const auto& [bundle, member] : stock.members) members.push_back(member);
    std::ranges::stable_sort(members, std::greater(), [&](const Member& member) { return share_of(member, point); });
    std::vector<Term> terms{{spaces_.at(place), -1}};
    // Orders take their room however small a share of a split demand the stock serves.
    const bool room_by_stock = splits_ && !routes_.is_grouped && order_room(place) > 0;
    const double room = room_by_stock ? 0 : order_room(place);
    double variance = 0;
    double root = 0;  // the part of the space that is not in proportion to the units
    double space = 0;
    for (const Member& member : members) {
        variance += member.variance_per_day;
        double rise = room + per_deviation * std::sqrt(variance) - root;
        if (splits_ && holding.variance_per_day > 0) {
            rise = room + per_deviation * member.variance_per_day / std::sqrt(holding.variance_per_day);
        }
        root += rise;
        rise += tangent.review_per_unit * member.units_per_year / unit;
        space += rise;
        for (const int column : member.columns) terms.push_back({column, rise});
    }
    if (room_by_stock) {
        terms.push_back({add_stocked(place, true, program), order_room(place)});
        space += order_room(place);
    }
    double conditions = 0;
    for (const auto figure : {&InboundTime::days, &InboundTime::variance}) {
        if (routes_.is_grouped || holding.inbound.*figure <= feed_times(stock).first.*figure) continue;
        const int reached = program.add_binary(0);
        for (const int feed : stock.feeds) {
            if (routes_.feeds[feed].time().*figure < holding.inbound.*figure) continue;
            program.add_row({{columns_.feeds[feed], 1}, {reached, -1}}, -infinity, 0);
        }
        terms.push_back({reached, space});
        ++conditions;
    }
    program.add_row(terms, -infinity, conditions * space);
}

double StorageRows::refine(const Usage& usage, std::span<const double> point, LinearProgram& program) const {
    const std::map<Place, Holding> held = holdings(network_, routes_, usage);
    std::map<model::SiteId, double> missed;
    for (const auto& [id, warehouse] : warehouses_) {
        const double storage = network_.site(id).at_size(usage.size_of(id)).storage_m3;
        missed[id] = -storage / warehouse.unit_m3 - point[warehouse.give];
    }
    for (const auto& [place, holding] : held) {
        if (!missed.contains(place.first)) continue;
        const Space space = space_of(network_, place, holding.inbound);
        const double m3 = space.safety_m3(holding.units_per_year, holding.variance_per_day) + space.min_order_m3;
        missed[place.first] += order_room(place) + m3 / warehouses_.at(place.first).unit_m3;
        if (min_orders_.contains(place)) missed[place.first] -= point[min_orders_.at(place).give];
    }
    std::erase_if(missed, [](const auto& entry) { return entry.second < 1e-6; });
    for (const auto& [place, holding] : held) {
        if (!missed.contains(place.first)) continue;
        add_space_row(place, holding, point, program);
        if (min_orders_.contains(place)) program.columns[min_orders_.at(place).stocked].integer = true;
    }
    double price = 0;
    for (const auto& [id, share] : missed) price += program.columns[warehouses_.at(id).give].cost * share;
    return price;
}

}  // namespace entrepot::solver::explain
