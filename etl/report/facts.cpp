#include "etl/report/facts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "etl/input/recorded.hpp"
#include "etl/results/queries.hpp"

namespace entrepot::etl::report {
namespace {

std::vector<std::string> closed_sites_of_baseline(db::Connection& connection, RunId run_id) {
    std::vector<std::string> names;
    for (const db::Row& row : connection.query(
             "SELECT DISTINCT p.name FROM entrepot.alternative_violations v JOIN entrepot.plan_sites p USING (run_id) "
             "WHERE run_id = $1 AND alternative = 'baseline' AND rule = 'site_status' AND subject = p.site "
             "AND NOT p.is_open ORDER BY 1",
             {run_id})) {
        names.push_back(row[0].string());
    }
    return names;
}

std::optional<Reference> reference_of(db::Connection& connection, const Facts& facts) {
    if (const auto& other = facts.against) {
        const std::string label = other->network != facts.run.network     ? other->network
                                  : other->scenario != facts.run.scenario ? other->scenario
                                                                          : "";
        const std::string run = fmt::format(
            "run {}{}", other->run_id,
            other->kept_sites_run_id ? fmt::format(", on the sites of run {}", *other->kept_sites_run_id) : "");
        return Reference{label.empty() ? run : fmt::format("{} ({})", label, run), other->total_cost.value_or(0),
                         difference_between(*other, facts.run), compare_service(connection, *other, facts.run)};
    }
    for (const Saving& saving : facts.savings) {
        if (saving.alternative == "baseline" && saving.alternative_cost) {
            return Reference{"today",
                             *saving.alternative_cost,
                             Difference::proven,
                             saving.service,
                             closed_sites_of_baseline(connection, facts.run.run_id),
                             saving.rules_broken};
        }
    }
    return std::nullopt;
}

std::optional<model::Position> position_of(std::string_view latitude, std::string_view longitude) {
    const auto north = model::parse_number(latitude);
    const auto east = model::parse_number(longitude);
    return north && east ? std::optional(model::Position{*north, *east}) : std::nullopt;
}

std::vector<ReportSite> load_sites(db::Connection& connection, const Facts& facts) {
    std::vector<ReportSite> sites;
    std::map<std::string, std::size_t, std::less<>> index;
    const auto site_for = [&](const auto& cell) -> ReportSite& {
        const auto [found, is_new] = index.emplace(cell("site"), sites.size());
        if (is_new) {
            sites.push_back({found->first, std::string(cell("name").empty() ? cell("site") : cell("name")),
                             std::string(cell("kind")), position_of(cell("latitude"), cell("longitude"))});
        }
        return sites[found->second];
    };
    const model::Table& table = facts.input["sites"];
    for (std::size_t row = 0; row < table.size(); ++row) {
        site_for([&](std::string_view column) { return table.cell(row, column); });
    }
    const auto each_site = [&](const std::string& rows, RunId run_id, const auto& take) {
        constexpr const char* last_year_sql = R"(
            SELECT * FROM entrepot.plan_sites WHERE run_id = $1
            AND period = (SELECT period FROM entrepot.plan_periods WHERE run_id = $1 ORDER BY year DESC LIMIT 1) AND )";
        for (const db::Row& row : connection.query(last_year_sql + rows, {run_id})) {
            take(site_for([&](std::string_view column) { return row[column].text(); }));
        }
    };
    const RunId run_id = facts.run.run_id;
    each_site("is_open", run_id, [](ReportSite& site) { site.open = true; });
    each_site("is_open AND site NOT IN (SELECT site FROM entrepot.plan_sites WHERE run_id = $1 AND units_per_year > 0)",
              run_id, [](ReportSite& site) { site.idle = true; });
    each_site("is_open", facts.against.value_or(facts.run).run_id, [](ReportSite& site) { site.was_open = true; });
    if (!facts.against) {
        const std::string changed =
            "site IN (SELECT site FROM entrepot.plan_site_changes WHERE run_id = $1 AND alternative = 'baseline' AND ";
        each_site(changed + "change = 'opened')", run_id, [](ReportSite& site) { site.was_open = false; });
        each_site(changed + "change = 'closed')", run_id, [](ReportSite& site) { site.was_open = true; });
    }
    return sites;
}

void load_sizes(db::Connection& connection, Facts& facts) {
    const std::string before = facts.against ? "plan_sites WHERE run_id = $2"
                                             : "alternative_sites WHERE run_id = $2 AND alternative = 'baseline'";
    std::map<std::string, std::pair<std::string, std::string>> sizes;
    for (const db::Row& row : connection.query(
             fmt::format(
                 "SELECT site, p.size, b.size FROM entrepot.plan_sites p LEFT JOIN (SELECT * FROM entrepot.{}) b "
                 "USING (site) WHERE p.run_id = $1 AND p.size IS NOT NULL",
                 before),
             {facts.run.run_id, facts.against.value_or(facts.run).run_id})) {
        sizes[row[0].string()] = {row[1].string(), row[2].string()};
    }
    for (ReportSite& site : facts.sites) std::tie(site.size, site.was_size) = sizes[site.code];
}

void load_periods(db::Connection& connection, Facts& facts) {
    const RunId run_id = facts.run.run_id;
    for (const db::Row& row : connection.query(queries::periods, {run_id, ""})) {
        facts.periods.push_back({row["period"].string(), row["year"].optional_integer(), row["is_main"].boolean(),
                                 row["cost_per_year"].number(), row["unserved_share"].optional_number().value_or(0)});
    }
    for (const db::Row& row :
         connection.query("SELECT site, year FROM entrepot.plan_schedule WHERE run_id = $1 "
                          "AND year > (SELECT min(year) FROM entrepot.plan_periods WHERE run_id = $1)",
                          {run_id})) {
        std::ranges::find(facts.sites, row[0].text(), &ReportSite::code)->changes_in = row[1].optional_integer();
    }
    if (facts.against) facts.periods_note = periods_note(connection, *facts.against, facts.run);
}

void load_other_effects(db::Connection& connection, Facts& facts) {
    const RunId run_id = facts.run.run_id;
    for (const db::Row& row : connection.query(
             "SELECT one_off_cost, unserved_units FROM entrepot.plan_totals WHERE run_id = $1", {run_id})) {
        facts.one_off_cost = row[0].number();
        facts.unserved_units = row[1].number();
    }
    for (const db::Row& row : connection.query(
             "SELECT co2_tonnes FROM entrepot.alternatives WHERE run_id = $1 AND alternative = 'baseline'", {run_id})) {
        facts.co2_tonnes_before = row[0].optional_number();
    }
    if (facts.against) facts.co2_tonnes_before = facts.against->co2_tonnes;
    constexpr const char* coverage_sql = R"(
        SELECT * FROM (SELECT DISTINCT ON (subject) subject, used, capacity, period FROM entrepot.plan_capacity_use
                       WHERE run_id = $1 AND limit_kind = 'coverage' ORDER BY subject, used, period) least_met
        ORDER BY used, subject)";
    for (const db::Row& row : connection.query(coverage_sql, {run_id})) {
        facts.coverage.push_back({row[0].string(), row[1].number(), row[2].number(), row[3].string()});
    }
}

}  // namespace

Facts load_facts(db::Connection& connection, const ReportRequest& request) {
    Facts facts{.run = load_run(connection, request.run), .problems = load_problems(connection, request.run)};
    if (request.against) {
        facts.against = load_run(connection, *request.against);
        for (const RunRecord& run : {facts.run, *facts.against}) {
            if (run.has_plan()) continue;
            throw UsageError(
                fmt::format("run {} has no plan to compare: its status is {}", run.run_id, name(run.status)));
        }
    }
    if (!facts.run.has_plan()) return facts;
    facts.savings = load_savings(connection, request.run);
    facts.reference = reference_of(connection, facts);
    facts.outdated = outdated_notes(connection, facts.run);
    if (facts.against && facts.against->scenario != facts.run.scenario) {
        for (std::string& note : reference_notes(connection, *facts.against)) facts.outdated.push_back(std::move(note));
    }
    facts.input = load_recorded_input(connection, facts.run.input_fingerprint);
    facts.sites = load_sites(connection, facts);
    load_sizes(connection, facts);
    load_periods(connection, facts);
    // With periods, the baseline meets demand and events that are not today's.
    if (facts.reference && !facts.against && facts.periods.size() > 1) facts.reference->label = "today’s sites";
    load_other_effects(connection, facts);
    facts.stress = find_stress_test(connection, request.run);
    return facts;
}

}  // namespace entrepot::etl::report
