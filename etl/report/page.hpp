#pragma once

#include "etl/results/stored_run.hpp"

namespace entrepot::etl::report {

/// By default, a network that is placed in the United States gets its units.
enum class Units : std::uint8_t { by_country, metric, us };

/// Whether a run's distances and weights are shown in miles and pounds.
[[nodiscard]] bool shows_us_units(db::Connection& connection, RunId run, Units units);

struct ReportRequest {
    RunId run = 0;
    std::optional<RunId> against;  ///< a run to compare with, in place of the baseline
    Units units = Units::by_country;
};

/// One HTML file that needs nothing else. A run with no plan gets a page that says why. Call it inside a snapshot.
/// Throws UsageError if a run does not exist, or if one of a pair has no plan.
[[nodiscard]] std::string report_page(db::Connection& connection, const ReportRequest& request);

}  // namespace entrepot::etl::report
