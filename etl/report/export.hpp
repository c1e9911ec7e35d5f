#pragma once

#include <filesystem>

#include "etl/report/page.hpp"
#include "model/input/problem.hpp"

namespace entrepot::etl::report {

struct ExportOptions {
    bool csv = true;                  ///< run.csv and a file for each of the plan's tables
    bool workbook = true;             ///< plan.xlsx
    bool report = true;               ///< report.html
    Units units = Units::by_country;  ///< of the report
};

/// A rough, generous estimate, for keeping some of a time limit back.
[[nodiscard]] double seconds_to_export(const model::Input& input, const ExportOptions& options);

/// Writes a published plan into a folder, from one snapshot, and returns the files' paths.
/// Throws UsageError if the run has no plan.
std::vector<std::filesystem::path> export_plan(db::Connection& connection, RunId run_id,
                                               const std::filesystem::path& folder, const ExportOptions& options);

}  // namespace entrepot::etl::report
