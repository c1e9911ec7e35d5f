#pragma once

#include <optional>
#include <random>

#include "solver/bound/ascent.hpp"
#include "solver/context/incumbent.hpp"
#include "solver/heuristic/local_search.hpp"

namespace entrepot::solver {

/// Finds plans and offers them to the incumbent. It narrows scopes by guesswork, so it never gives a bound.
class Heuristics {
public:
    Heuristics(SearchContext& context, Incumbent& incumbent)
        : context_(context), instance_(context.instance), incumbent_(incumbent) {}

    /// Greedy sites and local search, which need no multipliers.
    void construct(const Scope& scope);

    /// Starts from the sites and assignments of an earlier plan.
    void follow(const Scope& scope, const model::Plan& earlier);

    /// Rounds a fractional plan to sites and assignments, and improves those by local search.
    void round(const Scope& scope, const Ascent& ascent);

    /// The same with each stock held to its likeliest route, so that the local search sees the routes' capacities.
    void round_routes(Scope scope, const Ascent& ascent);

    /// Rounds a fractional plan to sites, and chooses deliveries and routes by annealing. Returns false if the
    /// network is not of a kind for that, or the limits could not be kept.
    bool round_by_annealing(const Scope& scope, const Ascent& ascent);

    /// Searches the arcs and levels that a fractional plan uses.
    void search_kernel(const Scope& scope, const Ascent& ascent);

    /// Searches one neighbourhood of the best plan. The multipliers are a start for those that go with the plan's
    /// sites.
    void improve(const Scope& whole, const Multipliers& multipliers);

    /// Runs outer approximation on a scope, for plans only. Returns whether it came to the end.
    bool search(Scope scope, double work_limit);

private:
    // These four return whether there is a plan by now.
    bool supply(Scope scope, const Scope& assigned_in, const Assigned& assigned, const Multipliers& multipliers);
    bool share_out(const Scope& scope, const std::vector<int>& lanes, const Multipliers& multipliers);
    bool ration(const Scope& scope, const std::vector<int>& lanes, const Multipliers& multipliers);
    /// Demands are assigned within the narrower scope, and their supply is then chosen within the wider one.
    bool assign_and_supply(const Scope& scope, Scope narrower, const Multipliers& multipliers,
                           const std::vector<int>& preferred);
    [[nodiscard]] Scope round_sites(const Scope& scope, const FractionalPlan& fractional) const;

    SearchContext& context_;
    const Instance& instance_;
    Incumbent& incumbent_;

    double patience_ = 30;  // how many times its work limit a search may take while there is no plan

    // Kept between neighbourhoods.
    std::optional<Scope> best_sites_;
    Multipliers best_sites_multipliers_;
    double changes_ = 40;
    std::mt19937 random_;
};

/// The order of a plan's cost: the best plan's, else a guess.
[[nodiscard]] double typical_cost(const SearchContext& context, const Incumbent& incumbent);

}  // namespace entrepot::solver
