#include "cli/commands/report_file.hpp"

#include <fmt/core.h>

#include "etl/files/output.hpp"

namespace entrepot::cli {

void add_units_flag(Command command, etl::report::Units& units) {
    const auto take = [&units](const std::string& word) {
        units = word == "us" ? etl::report::Units::us : etl::report::Units::metric;
    };
    command.option_with("--units", take, "", "Show miles and pounds, or km and tonnes [us if the addresses are there]")
        .one_of({"us", "metric"});
}

std::filesystem::path report_path(const std::filesystem::path& to) {
    return is_directory(to) || !to.has_extension() ? to / "report.html" : to;
}

std::filesystem::path write_report(const Context& context, etl::db::Connection& connection,
                                   const etl::report::ReportRequest& request, const std::filesystem::path& to) {
    const std::string page = etl::report::report_page(connection, request);
    std::filesystem::path file = report_path(to);
    etl::files::OutputFiles output(file.parent_path());
    output.add(file.filename(), page);
    output.commit();
    context.say(fmt::format("Wrote the report of run {} to {}.", request.run, file.string()));
    return file;
}

}  // namespace entrepot::cli
