// Goes through the answers to every discrete choice, cheapest first. A partial set of answers is bounded by an LP in
// which each square root of a pool's cost is replaced by its chord, over the range that the answers leave. Whole
// demands close those ranges in the end. Split ones do not, so there the ranges are divided as well.
#include <algorithm>
#include <map>

#include "tests/oracle/flow_lp.hpp"

namespace entrepot::oracle {
namespace {

// The share of a plan's cost by which a bound may fall short of it and still prove it the best.
constexpr double precision = 2e-10;

// Storage can put the best split anywhere, not only at a vertex, and halving ranges only comes ever nearer to it.
constexpr int most_tight_divisions = 500;
constexpr double narrowest_range = 1e-6;

struct Node {
    std::vector<char> answered;  // by choice
    std::vector<char> banned;    // by path
    SiteStates sites;
    std::vector<double> inbound_days;  // by pool, at least
    std::vector<Range> amounts;
    std::vector<double> rents;  // by site. Storage priced at any rent gives a bound.
    double fixed_cost = 0;
    double bound = 0;
    std::vector<double> shares;
};

// weight * sqrt(amount), over a range of the amount.
struct Root {
    double weight = 0;
    Range range;

    [[nodiscard]] double slope() const {
        return range.high > 0 ? weight / (std::sqrt(range.low) + std::sqrt(range.high)) : 0;
    }
    [[nodiscard]] double chord(double amount) const { return slope() * (amount + std::sqrt(range.low * range.high)); }
};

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
                  .amounts = std::vector<Range>(2 * paths_.pools.size()),
                  .rents = std::vector<double>(network_.sites().size())};
        for (const Pool& pool : paths_.pools) root.inbound_days.push_back(pool.inbound_days);
        widest_ = ranges(root);
        push(std::move(root));
        while (!waiting_.empty() && may_improve(waiting_.begin()->first)) {
            branch(waiting_.extract(waiting_.begin()).mapped());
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
        for (int p = 0; p < std::ssize(paths_.pools); ++p) {
            const model::Stocking& terms = paths_.pools[p].terms;
            const double rent = node.rents[paths_.pools[p].warehouse] * paths_.pools[p].volume_m3;
            const double days = terms.lead_days + node.inbound_days[p];
            all.push_back(
                {std::sqrt(2 * terms.order_cost * (terms.holding_cost_per_year + 2 * rent)), amounts[units_of(p)]});
            all.push_back({(terms.holding_cost_per_year + rent) * terms.safety_factor * std::sqrt(days),
                           amounts[variance_of(p)]});
        }
        return all;
    }

    [[nodiscard]] bool least_stock_fits(const Node& node, const std::vector<Root>& all) const {
        std::vector<Pool> pools = paths_.pools;
        for (int p = 0; p < std::ssize(pools); ++p) {
            pools[p].units_per_year = all[units_of(p)].range.low;
            pools[p].variance_per_day = all[variance_of(p)].range.low;
            pools[p].inbound_days = node.inbound_days[p];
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
            if (choice.pool != none) next.inbound_days[choice.pool] = given.inbound_days;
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
                return given.cost == 0 &&
                       (choice.pool == none || given.inbound_days <= node.inbound_days[choice.pool]) &&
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

    void branch(const Node& node) {
        const std::vector<Pool> pools = fill_pools(paths_, node.shares);
        if (const auto choice = pressing_choice(node, pools)) return answer(node, *choice);
        std::optional<Optimum> found = cost_plan(network_, paths_, node.sites, node.shares);
        if (found && (!best_ || found->cost < best_->cost)) best_ = std::move(found);
        if (!may_improve(node.bound)) return;
        if (network_.settings().split_demand) return narrow(node, pools);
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

    // Divides a range at the present amount, where both new chords are exact. Where storage is in the way, it may have
    // to halve one.
    void narrow(Node node, const std::vector<Pool>& pools) {
        std::vector<model::SiteId> tight;
        std::optional<model::SiteId> overfull;
        for (const model::SiteId id : network_.sites_of(model::SiteKind::warehouse)) {
            const double rent = rent_of(pools, id, storage_m3(node, id));
            if (rent > 0 || node.rents[id] > 0) tight.push_back(id);
            if (std::isinf(rent)) overfull = id;
            if (!std::isinf(rent)) node.rents[id] = rent;
        }
        if (!tight.empty() && ++tight_divisions_ > most_tight_divisions * (best_ ? 1 : 4)) return give_up(node);
        const std::vector<Root> all = roots(node);
        const auto amount = [&](std::size_t a) {
            const double present = a % 2 == 0 ? pools[a / 2].units_per_year : pools[a / 2].variance_per_day;
            return std::clamp(present, all[a].range.low, all[a].range.high);
        };
        const auto gap = [&](std::size_t a) { return all[a].weight * std::sqrt(amount(a)) - all[a].chord(amount(a)); };
        const double worth_closing = tight.empty() || !best_ ? 1e-12 * node.bound : (best_->cost - node.bound) / 20;
        if (const auto a = top_amount(worth_closing, gap); a && !overfull) return divide(node, *a, amount(*a));

        const auto width = [&](std::size_t a) {
            const Pool& pool = pools[a / 2];
            const bool matters = overfull ? pool.warehouse == *overfull && a % 2 == 1 && amount(a) > 0
                                          : std::ranges::count(tight, pool.warehouse) > 0 && all[a].weight > 0;
            const Range range = all[a].range;
            return matters && pool.volume_m3 > 0 && range.high > 0 ? (range.high - range.low) / widest_[a].high : 0;
        };
        if (const auto a = top_amount(narrowest_range, width)) {
            return divide(node, *a, (all[*a].range.low + all[*a].range.high) / 2);
        }
        if (tight.empty()) return;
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
