#include <algorithm>
#include <cmath>

#include "etl/formulation/parts.hpp"

// A stock's costs grow with the square roots of the mean and of the variance that it pools. A binary is its own square,
// so root^2 >= sum of share * delivery^2 is exact, and is a cone. A hub adds the squares of the roots that it feeds.
// A delivery that may be split is no binary. It then comes in unsquared, and the row is not convex.
namespace entrepot::etl::formulation {
namespace {

// A little over the most that a root can be, so that rounding never makes its bound bind.
constexpr double root_limit = 1.001 * full_root;

/// A quantity that the lanes which feed a stock may raise, such as the lead time: the flows at each of its values.
using FeedsByValue = std::map<double, Terms>;

/// A linear expression, and the most that it is in any plan.
struct Amount {
    Terms terms;
    double most = 0;
};

struct Stock {
    Place place;
    const Pool& pool;
    const ItemTotals& totals;
    model::Stocking terms;
    std::string subject;
    double volume_m3 = 0;    ///< of a unit; 0 where the storage has no limit
    FeedsByValue root_days;  ///< the root of lead and review days
    FeedsByValue days_std;
    int stocked = 0;

    [[nodiscard]] bool safety_counts() const {
        return terms.safety_factor > 0 && (terms.holding_cost_per_year > 0 || volume_m3 > 0);
    }
    [[nodiscard]] bool waits() const { return safety_counts() && root_days.rbegin()->first > 0; }
    [[nodiscard]] bool needs_mean_root() const { return terms.order_cost > 0; }
    [[nodiscard]] bool needs_variance_root() const { return waits() && totals.variance_per_day > 0; }
    [[nodiscard]] Terms share() const { return joined(pool.means, pool.transfers_out); }
};

/// One of the two sums whose roots are needed.
struct RootKind {
    std::string name;
    Terms Pool::*shares;
    bool (Stock::*is_needed)() const;
};
using Roots = std::map<Place, int>;

class StockDraft {
public:
    explicit StockDraft(PeriodDraft& period) : period_(period), draft_(period.draft), network_(period.network) {}

    void run() {
        for (const auto& [place, pool] : period_.pools)
            add_stocked(stocks_.emplace(place, describe(place, pool)).first->second);
        for (const auto& [place, stock] : stocks_) add_feed_rules(stock);
        const Roots means = add_roots({"mean", &Pool::means, &Stock::needs_mean_root});
        const Roots variances = add_roots({"var", &Pool::variances, &Stock::needs_variance_root});
        std::map<model::SiteId, Terms> space_m3;
        for (const auto& [place, stock] : stocks_) {
            const Terms quantity = add_order_quantity(stock, means);
            const Terms safety = add_safety_stock(stock, variances);
            draft_.add_costs(quantity, stock.terms.holding_cost_per_year / 2);
            draft_.add_costs(safety, stock.terms.holding_cost_per_year);
            if (stock.volume_m3 == 0) continue;
            Terms& space = space_m3[place.first];
            space = joined(std::move(space), scaled(joined(quantity, safety), stock.volume_m3));
        }
        for (const auto& [site, space] : space_m3)
            draft_.limit("storage", draft_.of(site), space, period_.allowances(site, &model::SiteSize::storage_m3));
    }

private:
    [[nodiscard]] Stock describe(Place place, const Pool& pool) const {
        const auto [site, product] = place;
        Stock stock{place, pool, period_.totals[product], network_.stocking(site, product), draft_.of(site, product)};
        if (network_.site(site).least(&model::SiteSize::storage_m3) < model::unlimited)
            stock.volume_m3 = network_.item(product).volume_m3;
        const double own_days = stock.terms.lead_days + stock.terms.review_days;
        const double own_variance = stock.terms.lead_days_std * stock.terms.lead_days_std;
        for (const Feed& feed : pool.feeds) {
            stock.root_days[std::sqrt(own_days + network_.delivery_days(feed.lane, product))].push_back({feed.flow, 1});
            stock.days_std[std::sqrt(own_variance + network_.delivery_days_variance(feed.lane, product))].push_back(
                {feed.flow, 1});
        }
        if (pool.feeds.empty()) {
            stock.root_days.try_emplace(std::sqrt(own_days));
            stock.days_std.try_emplace(stock.terms.lead_days_std);
        }
        return stock;
    }

    void add_stocked(Stock& stock) {
        const model::SiteId site = stock.place.first;
        const model::Stocking& terms = stock.terms;
        stock.stocked = period_.openings[site].open;
        // Where having the stock costs nothing of itself, the site's binary will do.
        if (terms.fixed_cost_per_year > 0 || terms.order_cost > 0 || terms.min_order_quantity > 0 ||
            stock.needs_variance_root()) {
            stock.stocked = draft_.add_binary("stock", stock.subject, terms.fixed_cost_per_year);
            // A cone comes as near to an order of 0 as one likes, so it cannot tell a solver that there is no room at
            // all.
            const bool needs_room = terms.order_cost > 0 && stock.volume_m3 > 0;
            Terms row{{stock.stocked, 1}};
            for (const auto& [size, storage_m3] : period_.allowances(site, &model::SiteSize::storage_m3)) {
                if (storage_m3 > 0 || !needs_room) row.push_back({size, -1});
            }
            draft_.at_most("stock_needs_site", stock.subject, row);
        }
        for (const auto& [customer, modes] : stock.pool.deliveries) {
            draft_.at_most("needs_stock", draft_.of(site) + "," + draft_.of(customer, stock.place.second),
                           joined(modes, {{stock.stocked, -1}}));
        }
    }

    [[nodiscard]] static Terms transfers_into(const Stock& stock) {
        Terms binaries;
        for (const Feed& feed : stock.pool.feeds) {
            if (feed.transfer) binaries.push_back({*feed.transfer, 1});
        }
        return binaries;
    }

    /// A transfer is a stock's only lane, and its hub has none. With single sourcing, any lane is its only one.
    void add_feed_rules(const Stock& stock) {
        const model::ItemId product = stock.place.second;
        const bool single = network_.settings().single_inbound && stock.pool.feeds.size() > 1;
        if (!single && transfers_into(stock).empty()) return;
        Terms lanes{{stock.stocked, -1}};
        for (const Feed& feed : stock.pool.feeds) {
            const std::string subject = draft_.of(feed.lane, product);
            const int lane = feed.transfer ? *feed.transfer
                             : single      ? draft_.add_binary("only_lane", subject)
                                           : feed.flow;
            lanes.push_back({lane, 1});
            if (lane != feed.flow) draft_.at_most("needs_choice", subject, {{feed.flow, 1}, {lane, -1}});
            if (!feed.transfer) continue;
            const Stock& hub = stocks_.at({feed.lane.origin, product});
            draft_.at_most("needs_hub", subject, joined(transfers_into(hub), {{lane, 1}, {hub.stocked, -1}}));
        }
        draft_.at_most("one_lane", stock.subject, lanes);
    }

    /// For each stock that needs it for itself or for a hub, a column that is at least the root of its pool.
    Roots add_roots(const RootKind& kind) {
        Roots roots;
        std::map<Place, Terms> passed_up;
        for (const auto& [place, stock] : stocks_) {
            Terms unpassed;
            for (const Feed& feed : stock.pool.feeds) {
                const Place hub{feed.lane.origin, place.second};
                if (!feed.transfer || !(stocks_.at(hub).*kind.is_needed)()) continue;
                const std::string subject = draft_.of(feed.lane, place.second);
                const int passed = draft_.add_column("hub_root_" + kind.name, subject, root_limit);
                draft_.at_most("via_hub_" + kind.name, subject, {{passed, 1}, {*feed.transfer, -root_limit}});
                passed_up[hub].push_back({passed, 1});
                unpassed.insert(unpassed.end(), {{passed, -1}, {*feed.transfer, root_limit}});
            }
            if (unpassed.empty() && !(stock.*kind.is_needed)()) continue;
            const int root = roots[place] = draft_.add_column("root_" + kind.name, stock.subject, root_limit);
            if (!unpassed.empty())
                draft_.at_most("pass_" + kind.name, stock.subject, joined(unpassed, {{root, 1}}), root_limit);
        }
        for (const auto& [place, root] : roots) add_pooling(kind, stocks_.at(place), root, passed_up[place]);
        return roots;
    }

    void add_pooling(const RootKind& kind, const Stock& stock, int root, const Terms& passed_up) {
        QuadraticRow row{.squares = passed_up, .left = root, .right = root};
        Terms& own = network_.settings().split_demand ? row.linear : row.squares;
        own = joined(own, scaled(stock.pool.*kind.shares, full_root * full_root));
        if ((stock.*kind.is_needed)() && (kind.shares == &Pool::means || stock.totals.always_varies))
            row.positive_if = stock.stocked;
        draft_.add_quadratic("pool_" + kind.name, stock.subject, std::move(row));
    }

    /// Returns it in units, and adds the cost of ordering.
    Terms add_order_quantity(const Stock& stock, const Roots& means) {
        const model::Stocking& terms = stock.terms;
        if (terms.order_cost == 0) return {{stock.stocked, terms.min_order_quantity}};
        // Quantity and orders a year are in hundredths of the economic ones for all demand, at which both are the root.
        const double units =
            std::sqrt(2 * terms.order_cost * stock.totals.units_per_year / terms.holding_cost_per_year) / full_root;
        const double cost_of_orders = terms.holding_cost_per_year * units / 2;
        const int root = means.at(stock.place);
        if (stock.volume_m3 == 0 && terms.min_order_quantity == 0) {
            draft_.add_costs({{root, 1}}, cost_of_orders);
            return {{root, units}};
        }
        const double least = terms.min_order_quantity / units;
        const int quantity = draft_.add_column("quantity", stock.subject, std::max(root_limit, least));
        const int orders = draft_.add_column("orders", stock.subject, solver::infinity, cost_of_orders);
        if (least > 0) draft_.at_least("min_order", stock.subject, {{quantity, 1}, {stock.stocked, -least}});
        draft_.add_quadratic("ordering", stock.subject,
                             {.squares = {{root, 1}}, .left = quantity, .right = orders, .positive_if = stock.stocked});
        return {{quantity, units}};
    }

    /// In units: mean * review_days / 2 + z * the root of (for_demand^2 + for_lead_time^2).
    Terms add_safety_stock(const Stock& stock, const Roots& variances) {
        const double all_per_day = stock.totals.units_per_year / network_.settings().days_per_year;
        const Amount mean{scaled(stock.share(), all_per_day), all_per_day};
        Terms for_review = scaled(mean.terms, stock.terms.review_days / 2);
        if (!stock.safety_counts()) return for_review;
        Amount for_demand;
        if (stock.waits()) {
            Amount own;
            if (stock.needs_variance_root()) {
                const double all = std::sqrt(stock.totals.variance_per_day);
                own = {{{variances.at(stock.place), all / full_root}}, all};
            }
            const double common = network_.item(stock.place.second).common_variation;
            const Amount deviation =
                add_hypotenuse("daily_std", stock, own, {scaled(mean.terms, common), mean.most * common});
            for_demand = times_largest("lead", stock, deviation, stock.root_days);
        }
        const Amount for_lead_time = times_largest("lead_std", stock, mean, stock.days_std);
        const Amount deviation = add_hypotenuse("safety", stock, for_demand, for_lead_time);
        return joined(std::move(for_review), scaled(deviation.terms, stock.terms.safety_factor));
    }

    /// At least the root of the sum of their squares.
    Amount add_hypotenuse(const std::string& kind, const Stock& stock, const Amount& first, const Amount& second) {
        if (first.most == 0) return second.most == 0 ? Amount() : second;
        if (second.most == 0) return first;
        const double most = std::hypot(first.most, second.most);
        const int root = draft_.add_column(kind, stock.subject, 1.001 * root_limit);
        QuadraticRow row{.left = root, .right = root};
        for (const Amount* side : {&first, &second}) {
            const std::string name = kind + (side == &first ? "_a" : "_b");
            row.squares.push_back({draft_.add_column(name, stock.subject, root_limit), 1});
            draft_.equal("is_" + name, stock.subject,
                         joined(scaled(side->terms, full_root / most), {{row.squares.back().column, -1}}));
        }
        draft_.add_quadratic("cone_" + kind, stock.subject, std::move(row));
        return {{{root, most / full_root}}, most};
    }

    /// An amount times the largest value among the lanes in use. A binary chooses a value and admits the lanes that are
    /// not above it, and all of the amount goes through a column of that value's.
    Amount times_largest(const std::string& kind, const Stock& stock, const Amount& amount,
                         const FeedsByValue& values) {
        const double most = amount.most * values.rbegin()->first;
        if (most == 0) return {};
        if (values.size() == 1) return {scaled(amount.terms, values.begin()->first), most};
        Amount product{{}, most};
        Terms one{{stock.stocked, -1}};
        Terms undivided = scaled(amount.terms, full_root / amount.most);
        Terms unadmitted;
        auto value = values.rbegin();
        for (std::size_t rank = values.size(); rank > 0; --rank, ++value) {
            const std::string subject = stock.subject + "," + std::to_string(rank);
            const int chosen = draft_.add_binary(kind, subject);
            const int part = draft_.add_column("at_" + kind, subject, root_limit);
            draft_.at_most("needs_" + kind, subject, {{part, 1}, {chosen, -root_limit}});
            unadmitted = joined(joined(std::move(unadmitted), value->second), {{chosen, -1}});
            draft_.at_most("lanes_" + kind, subject, unadmitted);
            one.push_back({chosen, 1});
            undivided.push_back({part, -1});
            product.terms.push_back({part, value->first * amount.most / full_root});
        }
        draft_.equal("one_" + kind, stock.subject, one);
        draft_.equal("all_" + kind, stock.subject, undivided);
        return product;
    }

    PeriodDraft& period_;
    Draft& draft_;
    const model::Network& network_;
    std::map<Place, Stock> stocks_;
};

}  // namespace

void add_stocks(PeriodDraft& period) {
    StockDraft(period).run();
}

}  // namespace entrepot::etl::formulation
