#pragma once

#include "etl/results/stored_run.hpp"
#include "model/analysis/service.hpp"

// What keeps two stored plans from being ranked, and what to show beside their costs.

namespace entrepot::etl {

enum class Difference : std::uint8_t {
    none,
    proven,
    within_gaps,  ///< either plan's best may be the cheaper
    other_input   ///< two scenarios of a network whose input changed between them
};

[[nodiscard]] Difference difference_between(const RunRecord& from, const RunRecord& to);

/// Sentences that say so if the run's plan is stale, or if its scenario's newest run has no plan.
[[nodiscard]] std::vector<std::string> outdated_notes(db::Connection& connection, const RunRecord& run);

/// The same for a plan that another is compared with, of which it is no fault that --max-change has kept it standing.
[[nodiscard]] std::vector<std::string> reference_notes(db::Connection& connection, const RunRecord& run);

/// What to know about the totals of two plans, if either has periods. Else empty.
[[nodiscard]] std::string periods_note(db::Connection& connection, const RunRecord& from, const RunRecord& to);

[[nodiscard]] std::vector<model::ServiceStep> compare_service(db::Connection& connection, const RunRecord& from,
                                                              const RunRecord& to);

/// "Delivery within 2 days goes from 82.0% of demand to 45.0%, and the longest from 3 days to 6."
/// Empty if the network gives no times.
[[nodiscard]] std::string describe_service(const std::vector<model::ServiceStep>& steps);

}  // namespace entrepot::etl
