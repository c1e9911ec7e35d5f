#pragma once

#include <filesystem>

#include "cli/commands/command.hpp"
#include "cli/output/context.hpp"
#include "etl/report/page.hpp"

namespace entrepot::cli {

void add_units_flag(Command command, etl::report::Units& units);

/// The file itself, or report.html in it if it is a folder.
[[nodiscard]] std::filesystem::path report_path(const std::filesystem::path& to);

/// Writes a report there, says so, and returns its path. Call it inside a snapshot.
std::filesystem::path write_report(const Context& context, etl::db::Connection& connection,
                                   const etl::report::ReportRequest& request, const std::filesystem::path& to);

}  // namespace entrepot::cli
