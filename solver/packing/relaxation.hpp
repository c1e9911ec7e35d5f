#pragma once

#include "solver/bound/volume.hpp"
#include "solver/packing/core_knapsack.hpp"
#include "solver/packing/problem.hpp"

namespace entrepot::solver::packing {

/// The sites and arcs that are still in question at a node.
struct Part {
    explicit Part(const Problem& problem);

    std::vector<State> sites;
    std::vector<bool> arcs;

    [[nodiscard]] bool holds(const Problem& problem, const Packing& packing) const;
};

/// The Lagrangian relaxation in which "each demand is served once" is priced. What is left is a knapsack for each site,
/// and one more for the choice of sites that can hold all demand.
class Relaxation {
public:
    Relaxation(const Problem& problem, const StepLimits& limits);

    /// Takes up a part, and draws the plain consequences of what is settled in it. False if it holds no packing.
    bool take_up(Part& part);
    /// Raises the bound, and leaves the multipliers at their best. An answer on the way that is a packing is offered.
    double ascend(Multipliers& multipliers, const Goal& goal, const AscentOptions& options,
                  const std::function<void(const Packing&)>& offer);
    /// Removes from the part what would lift the bound at these multipliers to the cutoff. Returns the least such
    /// bound.
    double reduce(Part& part, const Multipliers& multipliers, double cutoff);

    [[nodiscard]] Multipliers opening_multipliers() const;
    [[nodiscard]] double cost_scale() const { return cost_scale_; }
    /// By demand: its arc if it has only one left, else none.
    [[nodiscard]] const Packing& settled() const { return settled_; }
    /// The arcs of the other demands, by site.
    [[nodiscard]] const std::vector<int>& open_arcs() const { return arcs_; }

    /// Of the fractional plan of the last ascent: by site, and in the order of open_arcs.
    [[nodiscard]] const std::vector<double>& site_shares() const { return site_shares_; }
    [[nodiscard]] const std::vector<double>& arc_shares() const { return arc_shares_; }
    /// Of a unit of its capacity, in the last answer.
    [[nodiscard]] double capacity_price(int site) const { return sites_[site].knapsack.price(); }

    /// The effort so far, in about nanoseconds.
    [[nodiscard]] double work() const { return scratch_.work; }
    void add_work(double work) { scratch_.work += work; }

private:
    struct Site {
        Slice arcs;       // among the open arcs
        double room = 0;  // that the settled demands leave
        double cost = 0;  // 0 once it is open
        CoreKnapsack knapsack;
        double value = 0;  // a bound on its cost and its best pick's
        bool is_exact = false;
        bool is_chosen = false;
        std::vector<int> picked;
    };

    bool settle_demands(Part& part);
    [[nodiscard]] CoreKnapsack::Items items_of(const Site& site) const;
    void solve_exactly(Site& site);
    double choose_sites();
    double solve(const Multipliers& multipliers, bool all_exactly);
    void average(double share);
    [[nodiscard]] double forced_choice(int at, bool open);

    const Problem& problem_;
    CoreKnapsack::Scratch scratch_;
    Workers workers_{1};
    std::vector<double> weights_;
    std::vector<double> ridge_;
    double cost_scale_ = 0;
    double cost_ceiling_ = 0;

    // The part in hand.
    std::vector<Site> sites_;
    std::vector<int> open_sites_;
    std::vector<int> free_sites_;
    Packing settled_;
    double settled_cost_ = 0;
    double spare_room_ = 0;  // were all free sites open
    std::vector<int> arcs_;
    std::vector<int> demands_;
    std::vector<double> costs_;
    std::vector<double> units_;
    std::vector<double> priced_;

    // The choice of sites is a knapsack of those that stay closed.
    CoreKnapsack closing_;
    std::vector<double> closing_costs_;
    std::vector<double> closing_units_;
    std::vector<int> closed_;
    double closing_value_ = 0;

    std::vector<double> site_shares_;
    std::vector<double> arc_shares_;
    double total_share_ = 0;
};

}  // namespace entrepot::solver::packing
