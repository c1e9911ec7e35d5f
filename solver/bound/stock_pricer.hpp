#pragma once

#include "solver/bound/knapsack.hpp"
#include "solver/bound/pooling.hpp"
#include "solver/bound/reduced_costs.hpp"
#include "solver/context/search_context.hpp"

namespace entrepot::solver {

/// What one stock would do at the reduced costs if its warehouse were open.
struct StockChoice {
    struct Pick {
        int position = 0;  ///< of the arc, in the scope's list
        int route = 0;
        double share = 1;
    };

    double value = 0;  ///< at most 0; no choice has a lower one
    int level = none;  ///< none if it is best left empty
    std::vector<Pick> picks;
};

/// The least value of a stock with each level forced, and with each arc forced.
struct ForcedValues {
    std::vector<double> levels;  ///< by route within the stock
    std::vector<double> arcs;    ///< by position
};

/// Solves one stock's part of the decomposition. It is scratch space, so each thread has its own.
class StockPricer {
public:
    StockPricer(const SearchContext& context, const Scope& scope, const ReducedCosts& reduced)
        : instance_(context.instance),
          layout_(context.layout),
          scope_(scope),
          reduced_(reduced),
          most_boxes_(context.step_limits.pooling),
          knapsack_(context.step_limits.knapsack) {}

    void choose(int stock, StockChoice& choice);

    /// All values are lower bounds. Arcs are left out unless asked for.
    [[nodiscard]] ForcedValues forced_values(int stock, bool with_arcs);

    /// The effort since the last call, in about nanoseconds.
    [[nodiscard]] double take_work();

private:
    struct LevelTerms {
        double fixed = 0;
        PoolCost pooled;
        double most_units = model::unlimited;
    };

    [[nodiscard]] double unit_price(int route) const;
    [[nodiscard]] double arc_surcharge(const Arc& arc) const;
    [[nodiscard]] LevelTerms terms_of(const Stock& stock, int level) const;
    int keep_cheapest_lanes(const std::vector<Arc>& arcs, int count);
    void add_dearer_lanes(const std::vector<Arc>& arcs, std::vector<double>& values) const;
    void gather(int stock, double ceiling);
    bool solve_as_knapsack(const LevelTerms& terms);
    void note_shares(const Pool& pool, double most_units);
    bool offer(int route, double ceiling);
    template <class Visit>
    void for_each_level(const Stock& stock, double ceiling, Visit visit);

    const Instance& instance_;
    const MultiplierLayout& layout_;
    const Scope& scope_;
    const ReducedCosts& reduced_;
    int most_boxes_;

    Candidates candidates_;
    Knapsack knapsack_;
    int real_count_ = 0;  // without the padding
    int first_route_ = 0;
    int last_level_ = 0;

    std::vector<double> unit_prices_;  // by route within the stock
    std::vector<int> positions_;
    std::vector<int> places_;  // of the demand within its product
    std::vector<double> base_;
    std::vector<double> surcharges_;
    std::vector<double> routes_;  // doubles, to share the vectors' masks
    std::vector<double> best_shares_;
    std::vector<double> best_routes_;
    double work_ = 0;
};

}  // namespace entrepot::solver
