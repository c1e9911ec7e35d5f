// Goes through the answers to every discrete choice, cheapest first. A partial set of answers is bounded by an LP in
// which each square root of a pool's cost is replaced by its chord, over the range that the answers leave. Whole
// demands close those ranges in the end. Split ones do not, so there the ranges are divided as well.
// Safety stock is the length of a vector of two deviations, which is not concave. The vector's shadow on any direction
// is, and is no longer: so each node has a direction for each pool, taken from its parent's shares.
#include <algorithm>
#include <map>

#include "tests/oracle/flow_lp.hpp"

namespace entrepot::oracle {
namespace {

// The share of a plan's cost by which a bound may fall short of it and still prove it the best.
constexpr double precision = 2e-10;

// Storage or a shared deviation can put the best split anywhere, not only at a vertex, and halving ranges only comes
// ever nearer to it.
constexpr int most_tight_divisions = 500;
constexpr double narrowest_range = 1e-6;

struct Node {
    std::vector<char> answered;  // by choice
    std::vector<char> banned;    // by path
    SiteStates sites;
    std::vector<Pool> pools;  // with the least lead times, and the amounts that set the direction
    std::vector<Range> amounts;
    std::vector<double> rents;  // by site. Storage priced at any rent gives a bound.
    double fixed_cost = 0;
    double bound = 0;
    std::vector<double> shares;
};

// A concave cost over a range of an amount: weight * sqrt(amount) + per_unit * amount. With a minimum order, the root
// gives way to its tangent from what that order costs to hold.
struct Root {
    double weight = 0;
    Range range;
    double per_unit = 0;
    double minimum_cost = 0;
    bool stocked = false;  // the minimum is paid for even with no demand

    [[nodiscard]] double curve(double amount) const {
        const double root = weight * std::sqrt(amount);
        if (root >= 2 * minimum_cost) return root;
        return amount > 0 || stocked ? minimum_cost + root * root / (4 * minimum_cost) : 0;
    }
    [[nodiscard]] double chord_slope() const {
        if (minimum_cost == 0) return range.high > 0 ? weight / (std::sqrt(range.low) + std::sqrt(range.high)) : 0;
        const double width = range.high - range.low;
        return width > 1e-12 * range.high ? (curve(range.high) - curve(range.low)) / width : 0;
    }
    [[nodiscard]] double slope() const { return chord_slope() + per_unit; }
    [[nodiscard]] double chord(double amount) const {
        if (minimum_cost == 0) return chord_slope() * (amount + std::sqrt(range.low * range.high));
        return curve(range.low) + chord_slope() * (amount - range.low);
    }
    [[nodiscard]] double clamp(double amount) const { return std::clamp(amount, range.low, range.high); }
};

// The cosine and the sine of the angle between a pool's whole deviation and its own.
std::pair<double, double> direction(const Pool& pool) {
    const double length = std::hypot(pool.own_deviation(), pool.shared_deviation());
    if (length == 0) return {1, 0};
    return {pool.own_deviation() / length, pool.shared_deviation() / length};
}

class Search {
public:
    Search(const model::Network& network, long most_nodes)
        : network_(network),
          paths_(list_paths(network)),
          choices_(list_choices(network, paths_)),
          lp_(network, paths_),
          nodes_left_(most_nodes) {}

    std::optional<Optimum> run() {
        Node root{.answered = std::vector<char>(choices_.size()),
                  .banned = std::vector<char>(paths_.all.size()),
                  .sites = SiteStates(network_.sites().size(), undecided),
                  .pools = paths_.pools,
                  .amounts = std::vector<Range>(2 * paths_.pools.size()),
                  .rents = std::vector<double>(network_.sites().size())};
        widest_ = ranges(root);
        push(std::move(root));
        while (!waiting_.empty() && may_improve(waiting_.begin()->first)) {
            branch(std::move(waiting_.extract(waiting_.begin()).mapped()));
        }
        if (best_) {
            best_->upper_bound_only = may_improve(given_up_at_);
            best_->lower_bound = best_->upper_bound_only ? given_up_at_ : best_->cost;
        } else if (!std::isinf(given_up_at_)) {
            throw Undecided("the oracle cannot tell whether any split of the demand fits the storage");
        }
        return best_;
    }

private:
    [[nodiscard]] bool may_improve(double bound) const { return !best_ || bound < best_->cost * (1 - precision); }

    [[nodiscard]] double storage_m3(const Node& node, model::SiteId id) const {
        return storage_of(network_.site(id), node.sites[id]);
    }

    // A pool may get a demand if some path that is left draws on it, and must if all do.
    [[nodiscard]] std::vector<Range> ranges(const Node& node) const {
        std::vector<Range> amounts(node.amounts.size(), {0, 0});
        std::vector<int> drawing(paths_.pools.size());
        for (std::size_t p = 0; p < paths_.all.size() && paths_.all[p].demand != none;) {
            const Path& whole = paths_.all[p];
            int left = 0;
            std::ranges::fill(drawing, 0);
            for (; p < paths_.all.size() && paths_.all[p].demand == whole.demand; ++p) {
                if (node.banned[p] != 0) continue;
                ++left;
                if (paths_.all[p].pool != none) ++drawing[paths_.all[p].pool];
                if (paths_.all[p].hub != none) ++drawing[paths_.all[p].hub];
            }
            for (int pool = 0; pool < std::ssize(drawing); ++pool) {
                if (drawing[pool] == 0) continue;
                for (const auto& [a, more] :
                     {std::pair(units_of(pool), whole.units), std::pair(variance_of(pool), whole.variance_per_day)}) {
                    amounts[a].high += more;
                    amounts[a].low += drawing[pool] == left ? more : 0;
                }
            }
        }
        for (std::size_t a = 0; a < amounts.size(); ++a) {
            amounts[a].high = std::min(amounts[a].high, node.amounts[a].high);
            amounts[a].low = std::min(std::max(amounts[a].low, node.amounts[a].low), amounts[a].high);
        }
        return amounts;
    }

    [[nodiscard]] std::vector<Root> roots(const Node& node) const {
        const std::vector<Range> amounts = ranges(node);
        std::vector<Root> all;
        all.reserve(amounts.size());
        for (int p = 0; p < std::ssize(node.pools); ++p) {
            Pool pool = node.pools[p];
            const Range units = amounts[units_of(p)];
            const Range variance = amounts[variance_of(p)];
            const bool aimed = pool.units_per_year > 0;
            pool.units_per_year = aimed ? std::clamp(pool.units_per_year, units.low, units.high) : units.high;
            pool.variance_per_day =
                aimed ? std::clamp(pool.variance_per_day, variance.low, variance.high) : variance.high;
            const auto [own, shared] = direction(pool);
            const model::Stocking& terms = pool.terms;
            const double rent = node.rents[pool.warehouse] * pool.volume_m3;
            const double safety_unit = terms.holding_cost_per_year + rent;
            const double order_unit = terms.holding_cost_per_year + 2 * rent;
            all.push_back({.weight = std::sqrt(2 * terms.order_cost * order_unit),
                           .range = units,
                           .per_unit = safety_unit * (pool.review_stock_per_unit() +
                                                      terms.safety_factor * shared * pool.shared_deviation_per_unit()),
                           .minimum_cost = order_unit * terms.min_order_quantity / 2,
                           .stocked = pool.stocked});
            all.push_back({safety_unit * terms.safety_factor * std::sqrt(pool.days_at_risk()) * own, variance});
        }
        return all;
    }

    [[nodiscard]] bool least_stock_fits(const Node& node, const std::vector<Root>& all) const {
        std::vector<Pool> pools = node.pools;
        for (int p = 0; p < std::ssize(pools); ++p) {
            pools[p].units_per_year = all[units_of(p)].range.low;
            pools[p].variance_per_day = all[variance_of(p)].range.low;
            pools[p].stocked = pools[p].stocked || pools[p].units_per_year > 0;
        }
        return std::ranges::none_of(network_.sites_of(model::SiteKind::warehouse), [&](model::SiteId id) {
            return std::isinf(rent_of(pools, id, storage_m3(node, id)));
        });
    }

    void push(Node node) {
        if (!sites_may_do(network_, node.sites) || !may_improve(node.fixed_cost)) return;
        const std::vector<Root> all = roots(node);
        if (!least_stock_fits(node, all)) return;
        std::vector<double> costs;
        for (const Path& path : paths_.all) {
            costs.push_back(path_cost(network_, path, node.sites));
            for (const int pool : {path.pool, path.hub}) {
                if (pool == none) continue;
                costs.back() += all[units_of(pool)].slope() * path.units;
                costs.back() += all[variance_of(pool)].slope() * path.variance_per_day;
            }
        }
        if (--nodes_left_ < 0) throw Undecided("the oracle ran out of nodes");
        auto shares = lp_.solve(costs, node.banned, node.sites, node.amounts);
        if (!shares) return;
        node.shares = std::move(*shares);
        double bound = node.fixed_cost;
        for (std::size_t p = 0; p < costs.size(); ++p) bound += costs[p] * node.shares[p];
        for (const Root& root : all) bound += root.chord(0);
        for (model::SiteId id{0}; id < std::ssize(node.rents); ++id) {
            if (node.rents[id] > 0) bound -= node.rents[id] * storage_m3(node, id);
        }
        node.bound = std::max(node.bound, bound);
        // Among equal bounds the newest goes first, which reaches a plan sooner.
        const double key = node.bound;
        if (may_improve(key)) waiting_.emplace_hint(waiting_.lower_bound(key), key, std::move(node));
    }

    void answer(const Node& node, std::size_t c) {
        const Choice& choice = choices_[c];
        for (const Answer& given : choice.answers) {
            Node next = node;
            next.answered[c] = 1;
            next.fixed_cost += given.cost;
            for (const int path : given.bans) next.banned[path] = 1;
            if (choice.site != none) next.sites[choice.site] = given.state;
            if (choice.pool != none) {
                Pool& pool = next.pools[choice.pool];
                pool.inbound_days = std::max(pool.inbound_days, given.inbound_days);
                pool.inbound_variance = std::max(pool.inbound_variance, given.inbound_variance);
                pool.stocked = pool.stocked || given.stocked;
            }
            push(std::move(next));
        }
    }

    // A choice can wait if the present shares agree with an answer that adds nothing to their cost. A site cannot
    // wait for ever, as it is counted.
    [[nodiscard]] std::optional<std::size_t> pressing_choice(const Node& node, const std::vector<Pool>& pools) const {
        std::optional<std::size_t> site;
        for (std::size_t c = 0; c < choices_.size(); ++c) {
            const Choice& choice = choices_[c];
            if (node.answered[c] != 0 || (choice.pool != none && pools[choice.pool].units_per_year == 0)) continue;
            const auto is_free = [&](const Answer& given) {
                const auto changes = [&](const Pool& pool) {
                    return given.stocked || given.inbound_days > pool.inbound_days ||
                           given.inbound_variance > pool.inbound_variance;
                };
                return given.cost == 0 && (choice.pool == none || !changes(node.pools[choice.pool])) &&
                       std::ranges::none_of(given.bans, [&](int path) { return node.shares[path] > 0; });
            };
            if (std::ranges::none_of(choice.answers, is_free)) return c;
            if (choice.site != none && !site) site = c;
        }
        return site;
    }

    // With whole demands, these choices fix every pool that is in use.
    [[nodiscard]] std::optional<std::size_t> loose_choice(const Node& node, const std::vector<Pool>& pools) const {
        for (std::size_t c = 0; c < choices_.size(); ++c) {
            const Choice& choice = choices_[c];
            const bool in_use = choice.pool != none && pools[choice.pool].units_per_year > 0;
            if (node.answered[c] == 0 && (choice.demand != none || in_use)) return c;
        }
        return std::nullopt;
    }

    // Turns the node's directions to the present amounts, and says of each pool whether that raises the bound there.
    [[nodiscard]] std::vector<char> turn(Node& node, const std::vector<Pool>& pools) const {
        const std::vector<Root> before = roots(node);
        for (std::size_t p = 0; p < pools.size(); ++p) {
            if (!pools[p].stocked) continue;
            node.pools[p].units_per_year = pools[p].units_per_year;
            node.pools[p].variance_per_day = pools[p].variance_per_day;
        }
        const std::vector<Root> after = roots(node);
        std::vector<char> turned;
        for (int p = 0; p < std::ssize(pools); ++p) {
            const auto cost = [&](const std::vector<Root>& all) {
                return all[units_of(p)].per_unit * pools[p].units_per_year +
                       all[variance_of(p)].curve(pools[p].variance_per_day);
            };
            turned.push_back(cost(after) - cost(before) > 1e-12 * node.bound ? 1 : 0);
        }
        return turned;
    }

    void branch(Node node) {
        const std::vector<Pool> pools = fill_pools(paths_, node.shares);
        const std::vector<char> turned = turn(node, pools);
        if (const auto choice = pressing_choice(node, pools)) return answer(node, *choice);
        std::optional<Optimum> found = cost_plan(network_, paths_, node.sites, node.shares);
        if (found && (!best_ || found->cost < best_->cost)) best_ = std::move(found);
        if (!may_improve(node.bound)) return;
        if (network_.settings().split_demand) return narrow(std::move(node), pools, turned);
        if (const auto choice = loose_choice(node, pools)) answer(node, *choice);
    }

    void divide(Node node, std::size_t amount, double at) {
        Node above = node;
        above.amounts[amount].low = at;
        node.amounts[amount].high = at;
        push(std::move(node));
        push(std::move(above));
    }

    // The amount with the largest score, if any is above the floor.
    template <class Score>
    [[nodiscard]] std::optional<std::size_t> top_amount(double floor, const Score& score) const {
        std::optional<std::size_t> top;
        for (std::size_t a = 0; a < widest_.size(); ++a) {
            if (score(a) > (top ? score(*top) : floor)) top = a;
        }
        return top;
    }

    // Divides a range at the present amount, where both new chords are exact. Where storage is in the way, or a
    // direction has turned, it may have to halve one.
    void narrow(Node node, const std::vector<Pool>& pools, const std::vector<char>& turned) {
        std::vector<model::SiteId> tight;
        std::optional<model::SiteId> overfull;
        for (const model::SiteId id : network_.sites_of(model::SiteKind::warehouse)) {
            const double rent = rent_of(pools, id, storage_m3(node, id));
            if (rent > 0 || node.rents[id] > 0) tight.push_back(id);
            if (std::isinf(rent)) overfull = id;
            if (!std::isinf(rent)) node.rents[id] = rent;
        }
        const bool at_a_vertex = tight.empty() && std::ranges::count(turned, 1) == 0;
        if (!at_a_vertex && ++tight_divisions_ > most_tight_divisions * (best_ ? 1 : 4)) return give_up(node);
        const std::vector<Root> all = roots(node);
        const auto amount = [&](std::size_t a) {
            return all[a].clamp(a % 2 == 0 ? pools[a / 2].units_per_year : pools[a / 2].variance_per_day);
        };
        const auto gap = [&](std::size_t a) { return all[a].curve(amount(a)) - all[a].chord(amount(a)); };
        const double worth_closing = at_a_vertex || !best_ ? 1e-12 * node.bound : (best_->cost - node.bound) / 20;
        if (const auto a = top_amount(worth_closing, gap); a && !overfull) return divide(node, *a, amount(*a));

        const auto width = [&](std::size_t a) {
            const Pool& pool = pools[a / 2];
            const bool takes_space = a % 2 == 1 || pool.review_stock_per_unit() + pool.shared_deviation_per_unit() > 0;
            const bool costs = all[a].weight + all[a].per_unit > 0;
            const bool crowds = overfull ? pool.warehouse == *overfull && takes_space && amount(a) > 0
                                         : std::ranges::count(tight, pool.warehouse) > 0 && costs;
            const bool matters = (crowds && pool.volume_m3 > 0) || (!overfull && turned[a / 2] != 0);
            const Range range = all[a].range;
            return matters && range.high > 0 ? (range.high - range.low) / widest_[a].high : 0;
        };
        if (const auto a = top_amount(narrowest_range, width)) {
            return divide(node, *a, (all[*a].range.low + all[*a].range.high) / 2);
        }
        if (at_a_vertex) return;
        if (const auto a = top_amount(1e-12 * node.bound, gap)) return divide(node, *a, amount(*a));
        if (top_amount(0, width)) give_up(node);
    }

    void give_up(const Node& node) { given_up_at_ = std::min(given_up_at_, node.bound); }

    const model::Network& network_;
    Paths paths_;
    std::vector<Choice> choices_;
    FlowLp lp_;
    long nodes_left_;
    std::multimap<double, Node> waiting_;  // by bound
    std::optional<Optimum> best_;
    std::vector<Range> widest_;  // by amount
    int tight_divisions_ = 0;
    double given_up_at_ = model::unlimited;
};

}  // namespace

std::optional<Optimum> enumerate(const model::Network& network, long most_nodes) {
    return Search(network, most_nodes).run();
}

}  // namespace entrepot::oracle
