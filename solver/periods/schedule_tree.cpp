#include "solver/periods/schedule_tree.hpp"

#include "solver/bound/brancher.hpp"
#include "solver/context/frontier.hpp"
#include "solver/context/work_budget.hpp"

namespace entrepot::solver {
namespace {

class ScheduleTree {
public:
    ScheduleTree(HorizonContext& context, PeriodSearches& searches, PeriodsApart& alone, HorizonIncumbent& incumbent)
        : context_(context),
          schedules_(context.schedules()),
          searches_(searches),
          alone_(alone),
          incumbent_(incumbent),
          arcs_(Scope(context.periods().front().instance).arc_count()),
          heuristics_(context, searches, incumbent),
          brancher_(
              incumbent, context.cost_scale(), [&context] { return context.work(); }, Brancher::habits_for(arcs_)) {}

    Ending run(const HorizonScope& whole, const Deadline& deadline) {
        visit_root(whole);
        for (report_bound(model::unlimited); !frontier_.empty() && !incumbent_.proven();
             report_bound(model::unlimited)) {
            if (searches_.any_refuted()) return {StopReason::refuted};
            if (alone_.bound() == model::unlimited) return {StopReason::infeasible};
            if (deadline.passed()) return {StopReason::time_limit};
            Node node = frontier_.pop();
            if (set_aside(node)) continue;
            if (node.apart) {
                search_apart(std::move(node));
            } else if (const std::optional<HorizonScope> scope = scope_of(context_, node.sites)) {
                const HorizonAscent ascent =
                    ascend(context_, *scope, *node.multipliers, incumbent_.goal(), node_ascent(arcs_));
                visit(std::move(node), *scope, ascent);
            }
        }
        if (searches_.any_refuted()) return {StopReason::refuted};
        if (incumbent_.proven()) return {StopReason::gap_reached};
        if (!incumbent_.has_plan() && least_set_aside_ == model::unlimited) return {StopReason::infeasible};
        return {StopReason::stalled, "rounding in the linear solver keeps the bound from rising further"};
    }

private:
    struct Node {
        SiteStates sites;
        std::shared_ptr<const HorizonMultipliers> multipliers;
        double bound = 0;
        Origin origin;
        std::shared_ptr<PeriodsApart> apart;  // once no site that matters is in doubt

        [[nodiscard]] double bytes() const {
            return static_cast<double>(sites.size()) + multipliers->bytes() / 2 + (apart ? apart->bytes() : 0);
        }
    };

    bool set_aside(const Node& node) {
        if (node.bound < incumbent_.cutoff()) return false;
        incumbent_.check_bound(node.sites, node.bound);
        least_set_aside_ = std::min(least_set_aside_, node.bound);
        return true;
    }

    void report_bound(double of_node_in_hand) {
        incumbent_.raise_bound(std::min({of_node_in_hand, least_set_aside_, frontier_.least_bound()}));
    }

    void visit_root(const HorizonScope& whole) {
        incumbent_.enter_phase("bounding");
        int next_rounding = incumbent_.has_plan() ? 100 : 50;
        const auto on_pause = [&](int iteration, const HorizonAscent& so_far) {
            incumbent_.raise_bound(so_far.bound);
            if (iteration < next_rounding) return;
            next_rounding *= 2;
            heuristics_.round(whole.sites, so_far, 1);
        };
        const HorizonAscent ascent =
            ascend(context_, whole, opening_multipliers(context_, whole), incumbent_.goal(), root_ascent, on_pause);
        incumbent_.enter_phase("branching");
        visit({whole.sites, nullptr, incumbent_.bound()}, whole, ascent);
    }

    void visit(Node node, const HorizonScope& scope, const HorizonAscent& ascent) {
        node.sites = scope.sites;
        brancher_.learn(node, ascent.bound);
        report_bound(node.bound);
        if (node.bound < incumbent_.cutoff()) seek_plans(node, ascent);
        if (set_aside(node)) return;

        const ForcedBounds forced = forced_bounds(context_, scope, ascent.multipliers);
        if (!fix_by_reduced_cost(node.sites, forced)) return;
        node.multipliers = std::make_shared<const HorizonMultipliers>(ascent.multipliers);
        std::vector<Branch> branches;
        for (const int at : undecided(node.sites, ascent.shares))
            branches.push_back({Branch::Kind::site, at, none, ascent.shares[at],
                                context_.site_costs()[at] + 1e-3 * context_.cost_scale()});
        if (branches.empty()) {
            settle(std::move(node), ascent.shares, forced);
        } else {
            branch(node, std::move(branches));
        }
    }

    /// False if no plan is left.
    bool fix_by_reduced_cost(SiteStates& sites, const ForcedBounds& forced) {
        for (const int at : indexes(sites)) {
            if (sites[at] != State::free) continue;
            const bool must_close = forced.open[at] >= incumbent_.cutoff();
            if (!must_close && !(forced.closed[at] >= incumbent_.cutoff())) continue;
            least_set_aside_ = std::min(least_set_aside_, must_close ? forced.open[at] : forced.closed[at]);
            sites[at] = must_close ? State::closed : State::open;
        }
        return schedules_.tighten(sites);
    }

    [[nodiscard]] std::optional<Node> child_of(const Node& node, int gate_year, bool open) const {
        Node child{node.sites, node.multipliers, node.bound};
        if (!schedules_.settle(child.sites, gate_year, open ? State::open : State::closed)) return std::nullopt;
        return child;
    }

    void branch(const Node& node, std::vector<Branch> branches) {
        const auto make_child = [&](const Branch& question, bool yes) { return child_of(node, question.subject, yes); };
        const auto try_out = [&](Node& child) {
            const std::optional<HorizonScope> scope = scope_of(context_, child.sites);
            if (!scope) return model::unlimited;
            HorizonAscent ascent = ascend(context_, *scope, *child.multipliers, incumbent_.goal(), trial_ascent);
            child.multipliers = std::make_shared<const HorizonMultipliers>(std::move(ascent.multipliers));
            return ascent.bound;
        };
        for (Node& child : brancher_.children<Node>(node.bound, std::move(branches), make_child, try_out))
            frontier_.push(std::move(child));
    }

    /// Divides a node whose fractional plan has whole sites into those sites, and a node for each first departure from
    /// them. Sites that cost next to nothing are left to the periods, or every subset of them would become a node.
    void settle(Node node, const std::vector<double>& shares, const ForcedBounds& forced) {
        const double trifle = 0.25 * std::min(incumbent_.cutoff() - node.bound, 1e-3 * context_.cost_scale());
        const auto departure_bound = [&](int at) { return shares[at] >= 0.5 ? forced.closed[at] : forced.open[at]; };
        std::vector<int> dearest_first = undecided(node.sites, shares, -1);
        std::ranges::stable_sort(dearest_first, std::greater(), departure_bound);
        for (const int at : dearest_first) {
            if (node.sites[at] != State::free ||
                (context_.site_costs()[at] <= trifle && departure_bound(at) <= node.bound + trifle))
                continue;
            if (std::optional<Node> departure = child_of(node, at, shares[at] < 0.5)) {
                departure->bound = std::max(node.bound, departure_bound(at));
                frontier_.push(std::move(*departure));
            }
            if (!schedules_.settle(node.sites, at, shares[at] >= 0.5 ? State::open : State::closed)) return;
        }
        const std::optional<HorizonScope> scope = scope_of(context_, node.sites);
        if (!scope) return;
        node.sites = scope->sites;
        node.apart = std::make_shared<PeriodsApart>(context_, searches_, incumbent_, node.sites);
        node.apart->raise_bounds(period_bounds(context_, *scope, *node.multipliers));
        frontier_.push(std::move(node));
    }

    void search_apart(Node node) {
        PeriodsApart& apart = *node.apart;
        if (apart.bound() < incumbent_.cutoff()) apart.step();
        node.bound = std::max(node.bound, apart.bound());
        // No more search can lift the bound to the cutoff if the periods do better than that on sites of their own.
        const bool falls_short = apart.cost() < incumbent_.cutoff() || apart.has_ended();
        if (falls_short) apart.offer();
        if (set_aside(node)) return;
        const int question = falls_short && incumbent_.is_better(apart.cost()) ? apart.question() : none;
        if (question != none) {
            for (const bool open : {true, false}) {
                if (std::optional<Node> child = child_of(node, question, open)) frontier_.push(std::move(*child));
            }
        } else if (apart.has_ended()) {
            least_set_aside_ = std::min(least_set_aside_, node.bound);
        } else {
            frontier_.push(std::move(node));
        }
    }

    void seek_plans(const Node& node, const HorizonAscent& ascent) {
        const auto spend = [&](WorkBudget& budget, const auto& activity) {
            const double work_before = context_.work();
            const double worthwhile = 0.99 * incumbent_.cost() + 0.01 * incumbent_.bound();
            activity();
            budget.charge(context_.work() - work_before, incumbent_.cost() < worthwhile);
        };
        if (diving_.covers(0, context_.work())) spend(diving_, [&] { heuristics_.dive(node.sites, ascent); });
        for (bool can_gain = true;
             can_gain && node.bound < incumbent_.cutoff() && improving_.covers(0, context_.work());) {
            // A period that has no plan even by itself is soonest found out by itself.
            spend(improving_, [&] {
                can_gain = incumbent_.has_plan() ? heuristics_.improve() : !alone_.has_ended();
                if (can_gain && !incumbent_.has_plan()) alone_.step();
            });
        }
    }

    HorizonContext& context_;
    const Schedules& schedules_;
    PeriodSearches& searches_;
    PeriodsApart& alone_;
    HorizonIncumbent& incumbent_;
    std::size_t arcs_;  // of one period
    HorizonHeuristics heuristics_;
    Brancher brancher_;
    Frontier<Node> frontier_{7e8};
    double least_set_aside_ = model::unlimited;  // the least bound of all that has been pruned, fixed or closed
    WorkBudget diving_{0.15};
    WorkBudget improving_{0.2};
};

}  // namespace

Ending search_schedules(HorizonContext& context, const HorizonScope& whole, PeriodSearches& searches,
                        PeriodsApart& alone, HorizonIncumbent& incumbent, const Deadline& deadline) {
    return ScheduleTree(context, searches, alone, incumbent).run(whole, deadline);
}

}  // namespace entrepot::solver
