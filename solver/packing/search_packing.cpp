#include "solver/packing/search_packing.hpp"

#include <deque>

#include "solver/packing/regions.hpp"

namespace entrepot::solver::packing {
namespace {

/// The search is shared between this many, whatever the number of threads, so that its course does not depend on that.
constexpr int searcher_count = 2;
constexpr double most_bytes = 1e9;

/// A wide gap is often proven on a packing that a little more search would beat, so the search aims closer than it is
/// asked.
double aim_for(double gap) {
    return std::min(gap, std::max(gap / 3, 1e-4));
}

/// Works on its own between two meetings with the others.
struct Searcher {
    Searcher(const Problem& problem, const Incumbent& incumbent, const StepLimits& limits, unsigned seed)
        : best(problem, aim_for(incumbent.gap_asked()), incumbent.gap_money()),
          tree(problem, best, limits, 0.25, seed),
          regions(problem, best, limits, seed) {}

    BestPacking best;
    Tree tree;
    RegionSearch regions;
    Frontier<Node> open{most_bytes};
    bool improves = false;  // in this round, rather than searching the tree
    double improving_work = 0;
};

class PackingSearch {
public:
    PackingSearch(SearchContext& context, const PackedNetwork& network, Incumbent& incumbent)
        : context_(context), network_(network), incumbent_(incumbent) {
        for (int seed = 0; seed < searcher_count; ++seed) {
            Searcher& searcher = searchers_.emplace_back(network.problem(), incumbent, context.step_limits, seed);
            if (const std::optional<Design>& first = incumbent.best()) searcher.best.offer(network.packing_of(*first));
        }
    }

    Ending run(const Deadline& deadline) {
        incumbent_.enter_phase("bounding");
        searchers_.front().tree.visit_root(open_);
        incumbent_.enter_phase("branching");
        // Once the gap is proven, it goes on for at most as long again.
        double work_limit = model::unlimited;
        for (meet(); least_bound() < searchers_.front().best.cutoff() && !open_.empty(); meet()) {
            if (incumbent_.proven()) work_limit = std::min(work_limit, 2 * work());
            if (work() >= work_limit) break;
            if (deadline.passed()) return {StopReason::time_limit};
            take_a_round();
        }
        if (std::ranges::any_of(searchers_, [](const Searcher& each) { return each.tree.is_refuted(); }))
            return {StopReason::refuted};
        if (incumbent_.proven()) return {StopReason::gap_reached};
        if (!incumbent_.best() && least_bound() == model::unlimited) return {StopReason::infeasible};
        return {StopReason::stalled, "rounding keeps the bound from rising further"};
    }

private:
    [[nodiscard]] double work() const {
        double work = 0;
        for (const Searcher& each : searchers_) work += each.tree.work() + each.improving_work;
        return work;
    }

    [[nodiscard]] double least_bound() const {
        double least = open_.least_bound();
        for (const Searcher& each : searchers_) least = std::min(least, each.tree.least_set_aside());
        return least;
    }

    /// Shares out the best packing, and reports it and the bound.
    void meet() {
        const Searcher& leader =
            *std::ranges::min_element(searchers_, {}, [](const Searcher& each) { return each.best.cost(); });
        const Packing best = leader.best.packing();
        if (leader.best.cost() < reported_cost_) {
            reported_cost_ = leader.best.cost();
            // Every bound rests on the problem's costs, so one that overstates this plan refutes them all.
            if (refutes(incumbent_.offer(network_.design_of(best)).value_or(reported_cost_), reported_cost_))
                incumbent_.raise_bound(reported_cost_);
        }
        for (Searcher& each : searchers_) each.best.offer(best);
        incumbent_.raise_bound(least_bound());
    }

    void take_a_round() {
        const double round_work = std::clamp(0.05 * work(), 1e6, 2e8);
        const bool improves = incumbent_.best() && work() > 1e8 && improving_.covers(round_work, work());
        searchers_.back().improves = improves;
        // More nodes than a round can visit are dealt out, so that each searcher stays among the lowest bounds.
        for (int dealt = 0; dealt < 2000 && !open_.empty(); ++dealt)
            searchers_[dealt % (searcher_count - (improves ? 1 : 0))].open.push(open_.pop());
        const double improving_before = searchers_.back().improving_work;
        context_.workers.run(searcher_count, [&](int index, int) {
            Searcher& searcher = searchers_[index];
            if (!searcher.improves) return searcher.tree.search(searcher.open, round_work);
            while (searcher.improving_work < improving_before + round_work)
                searcher.improving_work += searcher.regions.improve(searchers_.front().tree.root_multipliers());
        });
        if (improves)
            improving_.charge(searchers_.back().improving_work - improving_before,
                              searchers_.back().best.cost() < reported_cost_);
        for (Searcher& each : searchers_) {
            while (!each.open.empty()) open_.push(each.open.pop());
        }
    }

    SearchContext& context_;
    const PackedNetwork& network_;
    Incumbent& incumbent_;
    std::deque<Searcher> searchers_;
    Frontier<Node> open_{most_bytes};
    double reported_cost_ = model::unlimited;
    WorkBudget improving_{0.4};
};

}  // namespace

Ending search_packing(SearchContext& context, const PackedNetwork& network, Incumbent& incumbent,
                      const Deadline& deadline) {
    return PackingSearch(context, network, incumbent).run(deadline);
}

}  // namespace entrepot::solver::packing
