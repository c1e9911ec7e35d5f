#pragma once

#include "model/evaluator/evaluate.hpp"
#include "model/policy/history.hpp"
#include "model/policy/terms.hpp"

namespace entrepot::model::policy {

/// The order lines of a network's demands.
class DemandLines {
public:
    /// Both must outlive it. Histories of what the network does not demand are left out.
    DemandLines(const Network& network, const History& history);

    /// Adds a share of a demand: its order lines, brought to its mean, or else its mean and variance.
    void add(const Demand& demand, double share, DailyDemand& pooled) const;
    /// Whether the demand's row was worked out from its order lines.
    [[nodiscard]] bool gave(const Demand& demand) const;

private:
    const Network& network_;
    int days_;
    std::vector<const DemandHistory*> by_demand_;
};

/// The whole packs, at least one and at least the minimum, that are nearest in cost to an order quantity.
[[nodiscard]] double whole_packs(double order_quantity, double pack_size, double min_order_quantity);

/// A stock's terms, but for its name, its demand and its hub.
[[nodiscard]] StockTerms terms_of(const Network& network, const Stock& stock, const Stocking& stocking);

/// Gives each stock that has a history its level_variance. Call it again if you change the histories.
void allow_for_short_history(std::span<StockTerms> stocks);

/// The terms of each of evaluation.stocks, for find_policies. The plan must keep the rules on transfers.
[[nodiscard]] std::vector<StockTerms> plan_terms(const Network& network, const Plan& plan, const Evaluation& evaluation,
                                                 const History& history);

}  // namespace entrepot::model::policy
