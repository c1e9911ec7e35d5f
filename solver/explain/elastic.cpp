#include "solver/explain/elastic.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::solver::explain {
namespace {

// Prices rank the remedies, least upheaval first. An amount's is for a change as large as all that it counts.
constexpr double amount_price = 1e6;
constexpr double late_customer_price = 2e4;
constexpr double stocking_price = 5e4;
constexpr double extra_site_price = 1e5;
constexpr double sourcing_rule_price = 1.5e5;
constexpr double reopening_price = 2e5;
constexpr double new_lane_price = 3e6;
// A plan must do without a lost site if any change at all lets it.
constexpr double lost_site_price = 1e7;
// On grouped routes a day on the way has a small price. It steers stock to the quick feeds, which have no binaries
// there, and it breaks the ties that would stall the simplex method.
constexpr double day_price = 1;

// Shares below this are the solver's rounding.
constexpr double negligible_share = 1e-9;

// The size of a sum in a plan that takes a term for each bundle.
double rough_total(const Routes& routes, const std::vector<Term>& sum) {
    double bundles = 0;
    for (const Group& group : routes.groups) bundles += static_cast<double>(group.bundles.size());
    double mean = 0;
    for (const Term& term : sum) mean += term.coefficient / static_cast<double>(sum.size());
    return std::max(mean * bundles, std::ranges::max(sum, {}, &Term::coefficient).coefficient);
}

}  // namespace

ElasticModel::ElasticModel(const model::Network& network, const Routes& routes, Limits firm, bool models_single)
    : network_(network),
      routes_(routes),
      firm_(std::move(firm)),
      splits_(routes.is_grouped || network.settings().split_demand || !firm_.contains(Limit::whole_demands)),
      rules_(side_rules(network)),
      open_(network.sites().size(), -1),
      sums_(rules_.size()) {
    for (const model::Demand& demand : network.demands()) units_demanded_ += network.units_per_year(demand);
    add_sites();
    for (int group = 0; group < std::ssize(routes.groups); ++group) add_deliveries(group);
    if (!network.distribution_only()) add_feeds();
    add_tiers();
    if (models_single && network.settings().single_inbound) add_single_inbound();
    add_site_limits();
    add_capacities();
    add_side_rules();
    storage_ = std::make_unique<StorageRows>(network, routes, splits_, columns_,
                                             Column{0, firm_.contains(Limit::storage) ? 0 : infinity, amount_price},
                                             lowers_min_orders(), program_);
}

// Minimum orders give way only once storage may not, so that each is a remedy of its own.
bool ElasticModel::lowers_min_orders() const {
    return firm_.contains(Limit::storage) && !firm_.contains(Limit::min_order);
}

// The column by which a limit gives way.
int ElasticModel::add_give(Limit limit, double most, double price, bool integer) {
    return program_.add_column(0, firm_.contains(limit) ? 0 : most, price, integer);
}

// The binary that removes an obstacle, which is paid for once.
int ElasticModel::gate(const Change& obstacle, double price) {
    const auto [gate, is_new] = gates_.try_emplace(obstacle.key());
    if (is_new) gate->second = add_give(obstacle.limit, 1, price, true);
    return gate->second;
}

void ElasticModel::require(int column, int binary) {
    program_.add_row({{column, 1}, {binary, -1}}, -infinity, 0);
}

void ElasticModel::add_sites() {
    std::set<model::SiteId> counted;
    for (const SideRule& rule : rules_) {
        for (const auto& [site, amount] : rule.per_open_site) counted.insert(site);
    }
    for (model::SiteId id{0}; id < std::ssize(open_); ++id) {
        const model::Site& site = network_.site(id);
        if (site.kind == model::SiteKind::customer) continue;
        if (site.status == model::SiteStatus::closed) {
            open_[id] = add_give(Limit::closed_site, 1, reopening_price, true);
        } else if (counted.contains(id) || !site.sizes.empty() || site.min_per_year > 0) {
            open_[id] = program_.add_column(site.status == model::SiteStatus::open ? 1 : 0, 1, 0, true);
        } else {
            continue;
        }
        std::vector<int>& sizes = columns_.sizes[id];
        if (site.sizes.empty()) {
            sizes = {open_[id]};
            continue;
        }
        std::vector<Term> one{{open_[id], -1}};
        while (sizes.size() < site.sizes.size()) one.push_back({sizes.emplace_back(program_.add_binary(0)), 1});
        program_.add_row(one, 0, 0);
    }
}

int ElasticModel::add_flow(const Route& route, double price, bool integer) {
    const model::Lane& lane = route.lane;
    const int column = program_.add_column(0, 1, routes_.is_grouped ? price : 0, integer);
    if (open_[lane.origin] >= 0) require(column, open_[lane.origin]);
    if (network_.site(lane.origin).lost) require(column, gate({Limit::closed_site, lane.origin}, lost_site_price));
    if (route.is_missing) require(column, gate({Limit::missing_lane, lane.origin, lane.destination}, new_lane_price));
    return column;
}

// Enters the units that a column moves in every sum that they count in at the lane and its origin.
void ElasticModel::carry(int column, const Route& route, model::ItemId id, double units) {
    const model::Lane& lane = route.lane;
    const auto use = [&](const Change& limit, double taken) {
        if (limit.from == model::unlimited || taken == 0) return;
        capacities_.try_emplace(limit.key(), Capacity{limit}).first->second.use.push_back({column, taken});
    };
    const model::Item& item = network_.item(id);
    if (item.capacity_use > 0) loads_[lane.origin].push_back({column, units * item.capacity_use});
    use({Limit::lane_capacity, lane.origin, lane.destination, lane.mode, model::ItemId(-1),
         lane.capacity_tonnes_per_year},
        units * item.tonnes());
    for (std::size_t r = 0; r < rules_.size() && !rules_[r].counts_sites(); ++r) {
        if (const double each = rules_[r].per_unit(network_, lane, id); each > 0)
            sums_[r].push_back({column, units * each});
    }
    const model::Source* source = network_.find_source(lane.origin, id);
    if (source == nullptr) {
        balances_[{lane.origin, id}].push_back({column, -units / routes_.most_units[id]});
        if (network_.stocking(lane.origin, id).allowed) return;
        return require(column, gate({.limit = Limit::stocking_ban, .site = lane.origin, .item = id}, stocking_price));
    }
    use({.limit = Limit::source_capacity, .site = lane.origin, .item = id, .from = source->capacity_per_year}, units);
    if (network_.site(lane.origin).kind != model::SiteKind::plant) return;
    for (const model::Ingredient& part : network_.bom(id)) {
        balances_[{lane.origin, part.material}].push_back(
            {column, -part.quantity * units / routes_.most_units[part.material]});
    }
}

// Grouped routes pay by the share that is late, which saves a binary and a row for each.
void ElasticModel::charge_lateness(int column, int g, double days) {
    const Group& group = routes_.groups[g];
    const double allowed = network_.site(group.customers[0]).max_delivery_days;
    if (model::within_days(days, allowed)) return;
    const double price = late_customer_price * (2 - allowed / days) * group.customers.size();
    if (routes_.is_grouped) {
        program_.columns[column].cost = price / group.bundles.size();
        if (firm_.contains(Limit::delivery_days)) program_.columns[column].upper = 0;
        return;
    }
    const auto [gate, is_new] = late_gates_.try_emplace({g, days});
    if (is_new) gate->second = add_give(Limit::delivery_days, 1, price, true);
    require(column, gate->second);
}

// Nothing if the route is direct, from a site that is no source of some of the bundle.
std::optional<int> ElasticModel::add_delivery(int g, int b, int r) {
    const Group& group = routes_.groups[g];
    const Route& route = group.routes[r];
    const model::SiteId origin = route.lane.origin;
    const bool direct = network_.site(origin).kind != model::SiteKind::warehouse;
    double days = 0;
    for (const BundlePart& part : group.bundles[b]) {
        if (direct && network_.find_source(origin, part.product) == nullptr) return std::nullopt;
        days = std::max(days, network_.delivery_days(route.lane, part.product));
    }
    const int column = add_flow(route, day_price * days / (routes_.groups.size() * group.bundles.size()), !splits_);
    charge_lateness(column, g, days);
    for (const BundlePart& part : group.bundles[b]) {
        carry(column, route, part.product, part.units_per_year);
        if (direct) continue;
        PlanColumns::Member& member = columns_.stocks[{origin, part.product}].members[{g, b}];
        member.columns.push_back(column);
        member.units_per_year = part.units_per_year;
        member.variance_per_day = part.variance_per_day;
    }
    deliveries_.push_back({column, {g, b, r}});
    return column;
}

// The share of a bundle that is left unserved, if any may be.
std::optional<int> ElasticModel::add_unserved(int g, int b) {
    double optional_share = 1;
    double share_of_all = 0;
    for (const BundlePart& part : routes_.groups[g].bundles[b]) {
        optional_share = std::min(optional_share, part.optional_units / part.units_per_year);
        share_of_all += part.units_per_year / units_demanded_;
    }
    const bool gives = optional_share < 1 && !firm_.contains(Limit::must_serve);
    if (optional_share == 0 && !gives) return std::nullopt;
    const int column = program_.add_column(0, gives ? 1 : optional_share, 0, !splits_);
    if (gives) {
        program_.add_row({{column, 1}, {add_give(Limit::must_serve, 1, amount_price * share_of_all, false), -1}},
                         -infinity, optional_share);
    }
    deliveries_.push_back({column, {g, b, -1}});
    return column;
}

void ElasticModel::add_deliveries(int g) {
    const Group& group = routes_.groups[g];
    const bool one_site =
        network_.settings().one_warehouse && group.bundles.size() > 1 && firm_.contains(Limit::whole_demands);
    std::map<model::SiteId, int> chosen;  // the largest share of any bundle that each site serves
    for (int b = 0; b < std::ssize(group.bundles); ++b) {
        std::vector<Term> served;
        std::map<model::SiteId, std::vector<Term>> by_site;
        for (int r = 0; r < std::ssize(group.routes); ++r) {
            const std::optional<int> column = add_delivery(g, b, r);
            if (column) served.push_back({*column, 1});
            if (column && one_site) by_site[group.routes[r].lane.origin].push_back({*column, 1});
        }
        if (const std::optional<int> column = add_unserved(g, b)) served.push_back({*column, 1});
        program_.add_row(served, 1, 1);
        for (auto& [site, terms] : by_site) {
            if (!chosen.contains(site)) chosen[site] = program_.add_column(0, 1, 0);
            terms.push_back({chosen[site], -1});
            program_.add_row(terms, -infinity, 0);
        }
    }
    if (!one_site) return;
    std::vector<Term> sites{
        {gate({Limit::one_warehouse}, sourcing_rule_price), 1.0 - static_cast<double>(group.bundles.size())}};
    for (const auto& [site, column] : chosen) sites.push_back({column, 1});
    program_.add_row(sites, -infinity, 1);
}

void ElasticModel::add_feeds() {
    for (const Feed& feed : routes_.feeds) {
        if (feed.is_transfer()) columns_.stocks.try_emplace({feed.route.lane.origin, feed.item});
    }
    for (const Feed& feed : routes_.feeds) {
        const Place place{feed.route.lane.destination, feed.item};
        const int column = add_flow(feed.route, day_price * feed.days() / network_.items().size(), false);
        carry(column, feed.route, feed.item, routes_.most_units[feed.item]);
        balances_[place].push_back({column, 1});
        const auto stock = columns_.stocks.find(place);
        if (stock != columns_.stocks.end()) stock->second.feeds.push_back(static_cast<int>(columns_.feeds.size()));
        columns_.feeds.push_back(column);
    }
    for (const auto& [place, terms] : balances_) program_.add_row(terms, 0, 0);
}

// A hub transfers only what it gets from sources. Unless routes are grouped, a transfer is also a stock's only feed.
void ElasticModel::add_tiers() {
    std::map<Place, std::vector<Term>> sent_on;
    for (int f = 0; f < std::ssize(columns_.feeds); ++f) {
        const Feed& feed = routes_.feeds[f];
        if (feed.is_transfer()) sent_on[{feed.route.lane.origin, feed.item}].push_back({columns_.feeds[f], 1});
    }
    for (const auto& [place, stock] : columns_.stocks) {
        const auto hub = sent_on.find(place);
        std::vector<Term> feeds;
        bool by_transfer = false;
        for (const int f : stock.feeds) {
            if (!routes_.feeds[f].is_transfer()) {
                feeds.push_back({columns_.feeds[f], 1});
                if (hub != sent_on.end()) hub->second.push_back({columns_.feeds[f], -1});
            } else if (!routes_.is_grouped) {
                by_transfer = true;
                feeds.push_back({columns_.transfers[f] = program_.add_binary(0), 1});
                require(columns_.feeds[f], feeds.back().column);
            }
        }
        if (by_transfer) program_.add_row(feeds, -infinity, 1);
        if (hub != sent_on.end()) program_.add_row(hub->second, -infinity, 0);
    }
}

void ElasticModel::add_single_inbound() {
    const int give = gate({Limit::single_inbound}, sourcing_rule_price);
    for (const auto& [place, stock] : columns_.stocks) {
        if (stock.feeds.size() < 2) continue;
        std::vector<Term> chosen{{give, 1.0 - static_cast<double>(stock.feeds.size())}};
        for (const int feed : stock.feeds) {
            chosen.push_back({program_.add_binary(0), 1});
            require(columns_.feeds[feed], chosen.back().column);
        }
        program_.add_row(chosen, -infinity, 1);
    }
}

// sum <= value, or >= for a minimum, unless the limit gives way. Dividing by the scale makes the give a share, so that
// it has the same price in any unit.
void ElasticModel::add_limit(Limit limit, bool is_minimum, std::vector<Term> sum, double value, double scale) {
    const double factor = (is_minimum ? -1 : 1) / scale;
    for (Term& term : sum) term.coefficient *= factor;
    const bool is_amount = limit <= Limit::coverage;
    sum.push_back({add_give(limit, infinity, is_amount ? amount_price : extra_site_price, !is_amount), -1});
    program_.add_row(std::move(sum), -infinity, value * factor);
}

void ElasticModel::add_site_limits() {
    double all = 0;
    for (model::ItemId item{0}; item < std::ssize(network_.items()); ++item) {
        all += routes_.most_units[item] * network_.item(item).capacity_use;
    }
    for (model::SiteId id{0}; id < std::ssize(open_); ++id) {
        const model::Site& site = network_.site(id);
        if (site.kind == model::SiteKind::customer) continue;
        const auto add = [&](Limit limit, double model::SiteSize::*column, double scale) {
            const auto value = [&](int size) { return std::min(site.at_size(size).*column, scale); };
            std::vector<Term> sum = loads_[id];
            for (int size = 0; size < site.size_count() && open_[id] >= 0; ++size) {
                sum.push_back({columns_.sizes.at(id)[size], -value(size)});
            }
            double bound = open_[id] >= 0 ? 0 : value(0);
            if (site.lost && limit == Limit::site_minimum) {  // which holds only if the site is not lost after all
                sum.push_back({gate({Limit::closed_site, id}, lost_site_price), -scale});
                bound -= scale;
            }
            add_limit(limit, limit == Limit::site_minimum, std::move(sum), bound, scale);
        };
        if (site.least(&model::SiteSize::capacity_per_year) < all)
            add(Limit::site_capacity, &model::SiteSize::capacity_per_year, all);
        if (const double minimum = site.most(&model::SiteSize::min_per_year); minimum > 0) {
            add(Limit::site_minimum, &model::SiteSize::min_per_year, std::max(all, minimum));
        }
    }
}

void ElasticModel::add_capacities() {
    double tonnes = 0;
    for (model::ItemId item{0}; item < std::ssize(network_.items()); ++item) {
        tonnes += routes_.most_units[item] * network_.item(item).tonnes();
    }
    for (auto& [key, capacity] : capacities_) {
        const Change& limit = capacity.limit;
        const double all = limit.limit == Limit::lane_capacity ? tonnes : routes_.most_units[limit.item];
        if (limit.from >= all) continue;
        const int open = open_[limit.site];
        if (open >= 0) capacity.use.push_back({open, -limit.from});
        add_limit(limit.limit, false, std::move(capacity.use), open >= 0 ? 0 : limit.from, all);
    }
}

void ElasticModel::add_side_rules() {
    for (std::size_t r = 0; r < rules_.size(); ++r) {
        const SideRule& rule = rules_[r];
        std::vector<Term>& sum = sums_[r];
        for (const auto& [site, amount] : rule.per_open_site) sum.push_back({open_[site], amount});
        const bool is_co2 = rule.limit.limit == Limit::most_co2;
        if (is_co2 && sum.empty()) continue;
        // A cap far below what a plan would emit is no measure of the upheaval of raising it.
        const double scale = is_co2 ? std::max(rule.limit.from, rough_total(routes_, sum)) : 1;
        add_limit(rule.limit.limit, rule.is_minimum, std::move(sum), rule.limit.from, scale);
    }
}

double ElasticModel::refine(std::span<const double> point) {
    return storage_->refine(usage(point), point, program_);
}

Usage ElasticModel::usage(std::span<const double> point) const {
    Usage usage{.lowers_min_orders = lowers_min_orders()};
    for (auto [column, delivery] : deliveries_) {
        const bool whole = !splits_ || point[column] > 1 - negligible_share;
        delivery.share = whole ? std::round(point[column]) : point[column];
        if (delivery.share > (routes_.is_grouped ? 1e3 : 1) * negligible_share) usage.deliveries.push_back(delivery);
    }
    for (std::size_t f = 0; f < columns_.feeds.size(); ++f) {
        const double share = point[columns_.feeds[f]];
        usage.feed_units.push_back(share > negligible_share ? share * routes_.most_units[routes_.feeds[f].item] : 0);
    }
    for (const auto& [site, sizes] : columns_.sizes) {
        for (int size = 0; size < std::ssize(sizes); ++size) {
            if (point[sizes[size]] > 0.5) usage.sizes[site] = size;
        }
    }
    return usage;
}

}  // namespace entrepot::solver::explain
