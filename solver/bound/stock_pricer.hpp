#pragma once

#include "solver/bound/knapsack.hpp"
#include "solver/bound/pooling.hpp"
#include "solver/bound/source_prices.hpp"
#include "solver/bound/stock_offers.hpp"
#include "solver/context/search_context.hpp"

namespace entrepot::solver {

/// What one stock would do at the reduced costs if its warehouse were open at some size.
struct StockChoice {
    struct Pick {
        int position = 0;  ///< of the arc, in the scope's list; none if a hub passes the demand on
        int demand = 0;
        int route = 0;
        int lane = none;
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

/// What is known of the hubs at one set of multipliers, by stock.
struct HubPrices {
    std::vector<std::uint8_t> feeds;  ///< whether the scope has a transfer from it
    std::vector<double> least;        ///< the least that it asks for a unit of any demand
    std::vector<double> most;         ///< no more than this
};

/// Solves one stock's part of the decomposition. It is scratch space, so each thread has its own.
class StockPricer {
public:
    StockPricer(const SearchContext& context, const Scope& scope, const ReducedCosts& reduced,
                const SourcePrices& sources, const HubPrices& hubs)
        : instance_(context.instance),
          layout_(context.layout),
          scope_(scope),
          reduced_(reduced),
          sources_(sources),
          hubs_(hubs),
          most_boxes_(context.step_limits.pooling),
          offers_(context.instance, context.layout, scope, reduced),
          knapsack_(context.step_limits.knapsack) {}

    /// By size. Those that are closed are left as they are. Without shortlists, all arcs are scanned.
    /// With likely levels, by route, no others are tried, and the values are no bounds.
    void choose(int stock, std::span<StockChoice> choices, Shortlists* shortlists, const std::uint8_t* likely_levels);

    /// By size, and empty for those that are closed. All values are lower bounds. Arcs are left out unless asked for.
    [[nodiscard]] std::vector<ForcedValues> forced_values(int stock, bool with_arcs);

    /// The effort since the last call, in about nanoseconds.
    [[nodiscard]] double take_work();

private:
    struct LevelTerms {
        double fixed = 0;
        PoolCost pooled;
        PoolLimits limits;
    };

    [[nodiscard]] double unit_price(int route) const;
    [[nodiscard]] LevelTerms terms_of(int level) const;
    [[nodiscard]] Slopes least_slopes(Slice routes, const Warehouse::Size& size) const;
    [[nodiscard]] Slice allowed(Slice routes) const;
    void take_up(int stock, double ceiling, Shortlists* shortlists = nullptr);
    bool gather(Slice routes, const Warehouse::Size& size, double ceiling);
    void note_uses();
    void choose_at(const Warehouse::Size& size, StockChoice& choice);
    ForcedValues forced_at(const Warehouse::Size& size, double ceiling);
    [[nodiscard]] Lead least_lead(Slice routes) const {
        return stock_->least_leads.at(routes.first < stock_->first_transfer ? 0 : 1);
    }
    [[nodiscard]] bool can_beat(double price, Lead lead, double value);
    [[nodiscard]] bool can_beat_alone(int route, double value);
    [[nodiscard]] const double* asked_by_origin(const Route& route) const;
    [[nodiscard]] Slice chain_from(int first) const;
    bool solve_as_knapsack(const LevelTerms& terms);
    void note_shares(const Pool& pool);
    bool offer(int route, double ceiling);
    template <class Worth, class Visit>
    void for_each_level(double ceiling, Worth worth_offering, Visit visit, int likeliest = none);
    void force_arcs(const std::vector<double>& by_candidate, std::vector<double>& values) const;

    const Instance& instance_;
    const MultiplierLayout& layout_;
    const Scope& scope_;
    const ReducedCosts& reduced_;
    const SourcePrices& sources_;
    const HubPrices& hubs_;
    int most_boxes_;

    StockOffers offers_;
    Candidates candidates_;
    Knapsack knapsack_;

    // What is in hand.
    int stock_id_ = 0;
    const Stock* stock_ = nullptr;
    const std::uint8_t* likely_levels_ = nullptr;
    const Warehouse::Size* size_ = nullptr;
    Slice routes_in_hand_;
    double most_use_ = model::unlimited;  // of the size in hand, if the candidates could pass it
    int real_count_ = 0;                  // of the candidates, without the padding

    std::vector<double> unit_prices_;  // by route within the stock; a transfer's is the least for any demand
    std::vector<const StockOffers::Offer*> gathered_;  // by candidate
    std::vector<int> places_;
    std::vector<double> base_;
    std::vector<double> least_base_;  // with the least that inventory can cost, once that is asked for
    bool has_least_base_ = false;
    std::vector<double> surcharges_;
    std::vector<double> routes_;  // doubles, to share the vectors' masks
    std::vector<double> best_shares_;
    std::vector<double> best_routes_;
    double work_ = 0;
};

}  // namespace entrepot::solver
