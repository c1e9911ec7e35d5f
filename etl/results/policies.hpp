#pragma once

#include "etl/db/connection.hpp"
#include "etl/results/policy_totals.hpp"
#include "etl/results/run_id.hpp"
#include "model/evaluator/evaluate_horizon.hpp"
#include "model/input/problem.hpp"
#include "model/policy/history.hpp"
#include "model/policy/policy.hpp"

namespace entrepot::etl {

/// The policies of the stocks in one period of a checked plan.
class PlanPolicies {
public:
    /// Works them out, on so many threads or with 0 on the cores available. The first three must outlive it.
    PlanPolicies(const model::Period& period, const model::Plan& plan, const model::Evaluation& evaluation,
                 const model::policy::History& history, int threads);

    /// Of one warehouse, or else of all.
    [[nodiscard]] PolicyTotals totals(std::optional<model::SiteId> warehouse = std::nullopt) const;

    /// Where their cost or their space is far from the modelled one, they do not fit a warehouse, or much stock rests
    /// on few orders or on one.
    [[nodiscard]] std::vector<model::Problem> warnings() const;

    /// Writes plan_policies, inside the transaction that publishes the plan.
    void publish(db::Connection& connection, RunId run_id) const;

private:
    [[nodiscard]] model::Problem warning(const std::string& warehouse, std::string message) const;
    [[nodiscard]] std::string key_of(const model::Stock& stock) const;
    void warn_of_few_orders(std::vector<model::Problem>& warnings) const;
    void warn_of_outsize_days(std::vector<model::Problem>& warnings) const;
    [[nodiscard]] double cost_of_daily_reviews() const;
    [[nodiscard]] double modelled_space_m3(const model::Stock& stock) const;

    const model::Period& period_;
    const model::Network& network_;
    const model::Plan& plan_;
    const model::Evaluation& evaluation_;
    std::vector<model::policy::StockTerms> terms_;  // as evaluation_.stocks
    std::vector<model::policy::Policy> policies_;
};

/// Whether a plan has stocks but no policies, as one from release 0.1.0 has.
[[nodiscard]] bool lacks_policies(db::Connection& connection, RunId run_id);

/// About how long a plan's policies will take, for keeping a time limit.
[[nodiscard]] double seconds_for_policies(const model::Network& network, const model::policy::History& history);

}  // namespace entrepot::etl
