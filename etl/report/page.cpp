#include "etl/report/page.hpp"

#include <fmt/core.h>

#include <map>

#include "embedded/report_files.hpp"
#include "etl/places/stored_places.hpp"
#include "etl/report/data.hpp"
#include "etl/report/decision.hpp"
#include "etl/scenario/scenario.hpp"
#include "support/version.hpp"

namespace entrepot::etl::report {
namespace {

/// The modules as one: a page that is a single file has nothing to import from.
std::string joined_script() {
    std::string script;
    for (const EmbeddedFile& file : embedded::report_files()) {
        for (std::string_view rest = file.name.ends_with(".js") ? file.content : ""; !rest.empty();) {
            const bool is_import = rest.starts_with("import ");
            const std::size_t size = std::min(rest.find(is_import ? ';' : '\n'), rest.size() - 1) + 1;
            if (!is_import) script += rest.substr(0, size);
            rest.remove_prefix(size);
        }
    }
    return script;
}

/// In one pass, so that a {{name}} in a user's text stays as it is.
std::string fill_in(std::string_view form, const std::map<std::string_view, std::string>& values) {
    std::string page;
    for (std::size_t start = 0; (start = form.find("{{")) != std::string_view::npos;) {
        const std::size_t end = form.find("}}", start);
        page += form.substr(0, start);
        page += values.at(form.substr(start + 2, end - start - 2));
        form.remove_prefix(end + 2);
    }
    return page += form;
}

}  // namespace

bool shows_us_units(db::Connection& connection, RunId run, Units units) {
    return units == Units::by_country ? places::is_in_united_states(connection, run) : units == Units::us;
}

std::string report_page(db::Connection& connection, const ReportRequest& request) {
    const Facts facts = load_facts(connection, request);
    const RunRecord& run = facts.run;
    const auto file = [](std::string_view name) { return std::string(content_of(embedded::report_files(), name)); };
    const std::string scenario = run.scenario == base_scenario ? "" : ", scenario " + run.scenario;
    const std::string footer = fmt::format(
        "Planned with entrepot {}. Money is per year, in the currency of the input. Country outlines are from Natural "
        "Earth, in the public domain.",
        run.version.empty() ? version() : run.version);
    return fill_in(file("page.html"),
                   {{"title", escape_html(fmt::format("Network plan: {}{}", run.network, scenario))},
                    {"run", escape_html(fmt::format("Run {} · {}", run.run_id, run.started_at.substr(0, 10)))},
                    {"decision", decision_html(facts)},
                    {"footer", escape_html(footer)},
                    {"data", report_data(connection, facts, shows_us_units(connection, run.run_id, request.units))},
                    {"countries", file("countries.json")},
                    {"style", file("report.css")},
                    {"script", joined_script()}});
}

}  // namespace entrepot::etl::report
