#include "solver/packing/tree.hpp"

#include <bit>

#include "solver/packing/tabu.hpp"

namespace entrepot::solver::packing {
namespace {

constexpr AscentOptions first_ascent{
    .most_iterations = 1500, .patience = 100, .least_gain = 0.003, .from_scratch = true};
constexpr AscentOptions later_ascent{.most_iterations = 200, .patience = 20, .least_gain = 0.08};
constexpr AscentOptions short_ascent{.most_iterations = 30, .patience = 30};

}  // namespace

BestPacking::BestPacking(const Problem& problem, double gap, double gap_money)
    : Bounds(gap, gap_money, {[](const model::HorizonPlan&, double) {}, [](double) {}, [](std::string_view) {}}),
      problem_(problem) {}

bool BestPacking::offer(const Packing& packing) {
    const double cost = packing.empty() ? model::unlimited : cost_of(problem_, packing);
    if (!is_better(cost)) return false;
    packing_ = packing;
    note_plan({}, cost);
    return true;
}

Tree::Tree(const Problem& problem, BestPacking& best, const StepLimits& limits, double plunging_share, unsigned seed)
    : problem_(problem),
      best_(best),
      relaxation_(problem, limits),
      brancher_(best, relaxation_.cost_scale(), [this] { return work(); }, {}),
      random_(seed),
      plunging_{plunging_share},
      rounding_{0.15} {}

void Tree::visit_root(Frontier<Node>& open, const Multipliers& start) {
    Node root{Part(problem_),
              std::make_shared<const Multipliers>(start.empty() ? relaxation_.opening_multipliers() : start)};
    root_multipliers_ = *root.multipliers;
    for (Node& child : visit(std::move(root), first_ascent)) {
        root_multipliers_ = *child.multipliers;
        open.push(std::move(child));
    }
}

void Tree::search(Frontier<Node>& open, double more_work) {
    const double limit = work() + more_work;
    while (!open.empty() && work() < limit) {
        std::vector<Node> children = visit(open.pop(), later_ascent);
        const double work_before = work();
        const double cost_before = best_.cost();
        const bool plunges = plunging_.covers(0, work_before);
        // The first plunge may take longer, as the packing that it ends in sets the cutoff for all else.
        const double plunge_limit =
            limit + (plunging_.spent == 0 ? std::max(3 * more_work, 5 * work_before) : 3 * more_work);
        while (plunges && !children.empty() && work() < plunge_limit) {
            if (children.size() > 1) open.push(std::move(children.back()));
            children = visit(std::move(children.front()), later_ascent);
        }
        if (plunges) plunging_.spent += best_.cost() < cost_before ? 1 : work() - work_before;
        for (Node& child : children) open.push(std::move(child));
    }
}

bool Tree::set_aside(const Node& node) {
    if (node.bound < best_.cutoff()) return false;
    is_refuted_ = is_refuted_ ||
                  (best_.has_plan() && refutes(best_.cost(), node.bound) && node.part.holds(problem_, best_.packing()));
    least_set_aside_ = std::min(least_set_aside_, node.bound);
    return true;
}

double Tree::ascend(Node& node, const AscentOptions& options) {
    if (!relaxation_.take_up(node.part)) return model::unlimited;
    Multipliers multipliers = *node.multipliers;
    const double bound =
        relaxation_.ascend(multipliers, best_.goal(), options, [&](const Packing& packing) { best_.offer(packing); });
    node.multipliers = std::make_shared<const Multipliers>(std::move(multipliers));
    return bound;
}

std::vector<Node> Tree::visit(Node node, const AscentOptions& options) {
    if (set_aside(node)) return {};
    brancher_.learn(node, ascend(node, options));
    if (set_aside(node)) return {};
    // With every demand settled, the one packing has been offered. It may be dearer than the bound only by its sites.
    if (relaxation_.open_arcs().empty()) {
        least_set_aside_ = std::min(least_set_aside_, std::max(node.bound, cost_of(problem_, relaxation_.settled())));
        return {};
    }
    least_set_aside_ = std::min(least_set_aside_, relaxation_.reduce(node.part, *node.multipliers, best_.cutoff()));
    if (rounding_.covers(0, work())) round(node);
    if (set_aside(node)) return {};

    std::vector<Branch> branches = find_branches(node.part);
    if (branches.empty()) return {std::move(node)};  // fixing has left no choice, which the next visit will see
    std::vector<Node> children = brancher_.children<Node>(
        node.bound, std::move(branches), [&](const Branch& branch, bool yes) { return child_of(node, branch, yes); },
        [&](Node& child) { return ascend(child, short_ascent); });
    const bool no_is_likelier = children.front().origin ? children.front().origin->first.share < 0.4
                                                        : children.back().bound < children.front().bound;
    if (no_is_likelier) std::swap(children.front(), children.back());
    return children;
}

std::vector<Branch> Tree::find_branches(const Part& part) const {
    std::vector<Branch> branches;
    for (const int site : indexes(part.sites)) {
        const double share = relaxation_.site_shares()[site];
        if (part.sites[site] == State::free && std::min(share, 1 - share) > 0.03)
            branches.push_back(
                {Branch::Kind::site, site, none, share, problem_.sites[site].cost + 1e-3 * relaxation_.cost_scale()});
    }
    if (!branches.empty()) return branches;
    // Whatever is decided below a site that is still free has to be decided again on its other side.
    for (const int site : indexes(part.sites)) {
        if (part.sites[site] == State::free && relaxation_.site_shares()[site] > 0.5)
            branches.push_back(
                {Branch::Kind::site, site, none, 0.97, problem_.sites[site].cost + 1e-3 * relaxation_.cost_scale()});
    }
    if (!branches.empty()) return {std::ranges::max(branches, {}, &Branch::scale)};

    std::vector<Branch> likeliest(problem_.units.size(), {.share = -1});
    std::vector<int> ways(problem_.units.size());
    for (const int at : indexes(relaxation_.open_arcs())) {
        const int id = relaxation_.open_arcs()[at];
        const Problem::Arc& arc = problem_.arcs[id];
        if (!part.arcs[id] || part.sites[arc.site] == State::closed) continue;
        ++ways[arc.demand];
        const double share = std::clamp(relaxation_.arc_shares()[at], 0.01, 0.99);
        if (share > likeliest[arc.demand].share)
            likeliest[arc.demand] = {Branch::Kind::delivery, arc.demand, id, share, problem_.units[arc.demand]};
    }
    for (const int demand : indexes(ways)) {
        if (ways[demand] > 1) branches.push_back(likeliest[demand]);
    }
    const auto is_sure = [](const Branch& branch) { return branch.share > 0.9; };
    if (!std::ranges::all_of(branches, is_sure)) std::erase_if(branches, is_sure);
    return branches;
}

/// A question of delivery has the arc in place of a stock.
std::optional<Node> Tree::child_of(const Node& node, const Branch& branch, bool yes) const {
    Node child{node.part, node.multipliers, node.bound};
    if (branch.kind == Branch::Kind::site) {
        child.part.sites[branch.subject] = yes ? State::open : State::closed;
    } else if (!yes) {
        child.part.arcs[branch.stock] = false;
    } else {
        for (const Problem::Site& site : problem_.sites) {
            const auto first = problem_.arcs.begin();
            const auto id = std::ranges::lower_bound(first + site.arcs.first, first + site.arcs.last, branch.subject,
                                                     {}, &Problem::Arc::demand) -
                            first;
            if (id < site.arcs.last && id != branch.stock && problem_.arcs[id].demand == branch.subject)
                child.part.arcs[id] = false;
        }
    }
    return child;
}

/// Empty unless the fractional plan has all but settled on sites that can hold all demand.
std::vector<bool> Tree::likely_sites(const Part& part) const {
    std::vector<bool> open(problem_.sites.size());
    double room = -sum_over(problem_.units.data(), indexes(problem_.units).last);
    for (const int site : indexes(open)) {
        const double share = relaxation_.site_shares()[site];
        if (part.sites[site] == State::free && std::min(share, 1 - share) > 0.25) return {};
        open[site] = part.sites[site] == State::open || (part.sites[site] == State::free && share > 0.5);
        room += open[site] ? problem_.sites[site].capacity * (1 + model::rule_tolerance) : 0;
    }
    return room < 0 ? std::vector<bool>() : open;
}

void Tree::round(const Node& node) {
    TabuStart start{.open = likely_sites(node.part), .to_beat = best_.cost(), .most_regret = best_.cost() - node.bound};
    // The same sites are tried again ever less often.
    if (start.open.empty() || !std::has_single_bit(++roundings_[start.open])) return;
    for (const int site : indexes(start.open)) start.capacity_prices.push_back(relaxation_.capacity_price(site));
    double tabu_work = 0;
    const bool gained = best_.offer(tabu_search(problem_, start, random_, tabu_work));
    relaxation_.add_work(tabu_work);
    rounding_.spent += gained ? 0 : tabu_work;
}

}  // namespace entrepot::solver::packing
