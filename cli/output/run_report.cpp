#include "cli/output/run_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/output/periods.hpp"
#include "cli/output/progress.hpp"
#include "cli/output/savings.hpp"
#include "cli/output/text.hpp"
#include "etl/scenario/scenario.hpp"

namespace entrepot::cli {
namespace {

constexpr std::size_t most_sites_shown = 40;

std::string run_label(const std::string& network, const std::string& scenario) {
    return scenario == etl::base_scenario ? network : fmt::format("{}, scenario {}", network, scenario);
}

std::string describe_role(const etl::OpenSite& open) {
    std::vector<std::string> words;
    if (!open.size.empty()) words.push_back("size " + open.size);
    if (open.opens_in) words.push_back(fmt::format("opens in {}", *open.opens_in));
    if (open.closes_in) words.push_back(fmt::format("closes in {}", *open.closes_in));
    if (open.warehouses_fed > 0) words.push_back("hub for " + counted(open.warehouses_fed, "warehouse"));
    return fmt::format("{}", fmt::join(words, ", "));
}

void print_open_sites(const Context& context, const std::vector<etl::OpenSite>& sites) {
    std::vector<std::string> counts;
    for (const auto kind : {model::SiteKind::supplier, model::SiteKind::plant, model::SiteKind::warehouse}) {
        const auto count = std::count_if(sites.begin(), sites.end(),
                                         [&](const etl::OpenSite& open) { return open.site.kind == kind; });
        const auto idle = std::count_if(sites.begin(), sites.end(), [&](const etl::OpenSite& open) {
            return open.site.kind == kind && open.units_per_year == 0;
        });
        if (count > 0)
            counts.push_back(counted(count, name(kind)) +
                             (idle > 0 ? fmt::format(" ({} shipping nothing)", idle) : ""));
    }
    const bool changes =
        std::ranges::any_of(sites, [](const etl::OpenSite& open) { return open.opens_in || open.closes_in; });
    context.say(fmt::format("\nSites open{}: {}", changes ? " in any year" : "",
                            counts.empty() ? "none" : fmt::format("{}", fmt::join(counts, ", "))));
    if (sites.empty()) return;

    std::vector<std::vector<std::string>> rows{{"kind", "site", "", "units a year", "customers"}};
    for (const etl::OpenSite& open : std::span(sites).first(std::min(sites.size(), most_sites_shown))) {
        const model::Site& site = open.site;
        rows.push_back(
            {std::string(name(site.kind)), site.code, site.name == site.code ? "" : site.name,
             grouped(open.units_per_year),
             site.kind == model::SiteKind::warehouse || open.customers > 0 ? std::to_string(open.customers) : "",
             describe_role(open)});
    }
    context.say(columns(rows, "lllrrl"));
    if (sites.size() > most_sites_shown) context.say(fmt::format("  ... and {} more", sites.size() - most_sites_shown));
}

void print_costs(const Context& context, const model::Costs& costs) {
    const double total = costs.total();
    std::vector<std::vector<std::string>> rows;
    for (std::size_t index = 0; index < model::component_count; ++index) {
        const double cost = costs.per_year[index];
        if (cost == 0) continue;
        rows.push_back({std::string(name(static_cast<model::Component>(index))), money(cost, total),
                        fmt::format("{:.1f}%", 100 * cost / total)});
    }
    rows.push_back({"total", money(total, total)});
    context.say("\nCost a year\n" + columns(rows, "lrr"));
}

void print_policies(const Context& context, const etl::PolicyTotals& totals, bool has_periods) {
    if (totals.stocks == 0) return;
    std::vector<std::vector<std::string>> rows{
        {"", "policies", "as modelled"},
        {"cost a year", money(totals.cost, totals.cost), money(totals.modelled_cost, totals.cost)}};
    if (totals.space_m3 > 0)
        rows.push_back({"space in m3", grouped(totals.space_m3), grouped(totals.modelled_space_m3)});
    context.say(fmt::format("\nStock, for {}{}\n{}", counted(totals.stocks, "reorder point"),
                            has_periods ? " and their space in the period that has most" : "", columns(rows, "lrr")));
}

std::string describe_gap(const etl::RunRecord& run, double cost) {
    const double gap_money = run.gap_money().value_or(0);
    if (run.gap.value_or(1) <= solver::least_gap) return "";
    const std::string amount = fmt::format("That gap is {} a year", money(gap_money, gap_money));
    if (!(run.unavoidable_cost > 0) || !run.gap_of_avoidable) return amount + ".";
    return fmt::format("{}, or {} of the {} that choices can change: every plan pays the rest for its goods.", amount,
                       percent(*run.gap_of_avoidable), money(cost - run.unavoidable_cost.value_or(0), cost));
}

/// What the yearly cost does not tell, where there is any of it.
void print_other_effects(const Context& context, const etl::RunResult& result) {
    const etl::RunRecord& run = result.record;
    if (result.unserved_units > 0) {
        context.say(fmt::format("It leaves {} units a year unserved, or {} of demand: see current_unserved.",
                                grouped(result.unserved_units),
                                percent(result.unserved_units / run.demand_per_year.value_or(result.unserved_units))));
    }
    if (result.one_off_cost > 0) {
        context.say(
            fmt::format("It pays {} once to open, extend or close sites, which is spread over the horizon as one_off.",
                        money(result.one_off_cost, run.total_cost.value_or(0))));
    }
    if (const double tonnes = run.co2_tonnes.value_or(0); tonnes > 0)
        context.say(fmt::format("It gives off {} tonnes of CO2 a year.", grouped(tonnes, tonnes < 100 ? 2 : 0)));
}

void print_plan(const Context& context, const etl::RunResult& result) {
    const etl::RunRecord& run = result.record;
    const double cost = run.total_cost.value_or(0);
    context.say(fmt::format("Run {} of {} is {}: {}.", run.run_id, run_label(run.network, run.scenario),
                            name(run.status), run.message));
    context.say(fmt::format("The plan costs {} a year. No plan {}can cost less than {}, a gap of {}.",
                            money(cost, cost), run.kept_sites_run_id ? "on those sites " : "",
                            money(run.lower_bound.value_or(0), cost), percent(run.gap.value_or(1))));
    const bool has_periods = result.periods.size() > 1;
    if (const std::string gap = describe_gap(run, cost); !gap.empty()) context.say(gap);
    if (has_periods)
        context.say(fmt::format("Yearly figures are over its {} periods, by their weights.", result.periods.size()));
    print_other_effects(context, result);
    if (!result.problems.empty()) context.say(fmt::format("It has {}.", count_warnings(result.problems)));
    for (const std::string& line : describe_savings(result.savings, run.kept_sites_run_id.has_value()))
        context.say(line);
    print_periods(context, result.periods);
    print_open_sites(context, result.open_sites);
    print_schedule(context, result.schedule, cost);
    print_costs(context, result.costs);
    print_policies(context, result.policies, has_periods);
    if (has_periods) {
        return context.say(fmt::format(
            "\nViews such as current_flows have rows for each period, so multiply by weight before you add them up.\n"
            "The totals are in current_weighted_costs and current_weighted_flows, and the ERP's rows in\n"
            "  entrepot psql -c \"SELECT * FROM entrepot.current_policies_to_load WHERE run_id = {}\"",
            run.run_id));
    }
    context.say(
        fmt::format("\nThe rest is in the views current_policies, current_sites, current_flows and current_costs:\n"
                    "  entrepot psql -c \"SELECT * FROM entrepot.current_policies WHERE run_id = {}\"",
                    run.run_id));
}

void print_no_plan(Context& context, const etl::RunResult& result) {
    const etl::RunRecord& run = result.record;
    const std::string where =
        run.kept_sites_run_id ? fmt::format("on the sites of run {} ", *run.kept_sites_run_id) : "";
    const std::string why = run.status == etl::RunStatus::invalid      ? "the input has errors"
                            : run.status == etl::RunStatus::infeasible ? "no plan " + where + "can keep all the rules"
                                                                       : "no new plan is published";
    context.fail(result.exit_code, fmt::format("run {} of {} ended as {}: {}", run.run_id,
                                               run_label(run.network, run.scenario), name(run.status), why));
}

template <class Value>
nlohmann::ordered_json value_or_null(const std::optional<Value>& value) {
    return value ? nlohmann::ordered_json(*value) : nlohmann::ordered_json();
}

// 2027-03-01 02:00:00.123+00 becomes 2027-03-01T02:00:00.123+00:00.
std::string iso_time(std::string time) {
    if (time.empty()) return time;
    std::replace(time.begin(), time.end(), ' ', 'T');
    return time.find_last_of("+-") + 3 == time.size() ? time + ":00" : time;
}

}  // namespace

etl::RunResult run_with_progress(Context& context, const etl::RunRequest& request, double seconds_kept_back) {
    etl::db::Database& database = context.database();
    ProgressDisplay display(context, run_label(request.network, request.scenario));
    return etl::run(database, request,
                    {.clock = context.clock,
                     .seconds_kept_back = seconds_kept_back,
                     .stop = &catch_stop_signals(),
                     .on_stage = [&](etl::Stage stage) { display.stage(stage); },
                     .on_progress = [&](const solver::Progress& progress) { display.progress(progress); },
                     .on_note = [&](const std::string& text) { display.note(text); }});
}

void print_run(Context& context, const etl::RunResult& result) {
    const etl::RunRecord& run = result.record;
    if (context.quiet && run.has_plan()) alert_of_doubts(result);
    context.report(result.problems, fmt::format("entrepot.run_problems where run_id = {}", run.run_id));
    if (result.skipped) {
        context.say(fmt::format("Skipped {}: its input has not changed since run {}, whose plan stands.",
                                run_label(run.network, run.scenario), run.run_id));
    } else if (run.has_plan()) {
        print_plan(context, result);
    } else {
        print_no_plan(context, result);
    }
    alert_if_broken_down(result);
}

void alert_of_doubts(const etl::RunResult& result) {
    if (model::count_doubts(result.problems) == 0) return;
    const etl::RunRecord& run = result.record;
    alert(fmt::format("run {} of {} is published with {}", run.run_id, run_label(run.network, run.scenario),
                      count_warnings(result.problems)));
}

void alert_if_broken_down(const etl::RunResult& result) {
    if (result.breakdown.empty()) return;
    const etl::RunRecord& run = result.record;
    alert(fmt::format("run {} of {}: {}", run.run_id, run_label(run.network, run.scenario), result.breakdown));
}

nlohmann::ordered_json to_json(const etl::RunRecord& run) {
    return {{"run_id", run.run_id},
            {"network", run.network},
            {"scenario", run.scenario},
            {"status", name(run.status)},
            {"total_cost", value_or_null(run.total_cost)},
            {"lower_bound", value_or_null(run.lower_bound)},
            {"gap", value_or_null(run.gap)},
            {"started_at", iso_time(run.started_at)},
            {"finished_at", text_or_null(iso_time(run.finished_at))},
            {"solve_seconds", value_or_null(run.solve_seconds)},
            {"message", text_or_null(run.message)},
            {"input_fingerprint", text_or_null(run.input_fingerprint)},
            {"start_run_id", value_or_null(run.start_run_id)},
            {"kept_plan", run.kept_plan},
            {"kept_sites_run_id", value_or_null(run.kept_sites_run_id)},
            {"co2_tonnes", value_or_null(run.co2_tonnes)},
            {"gap_money", value_or_null(run.gap_money())},
            {"unavoidable_cost", value_or_null(run.unavoidable_cost)},
            {"gap_of_avoidable", value_or_null(run.gap_of_avoidable)}};
}

nlohmann::ordered_json to_json(const etl::RunResult& result) {
    nlohmann::ordered_json json = to_json(result.record);
    json["exit_code"] = static_cast<int>(result.exit_code);
    json["skipped"] = result.skipped;
    if (result.record.has_plan() && !result.skipped) {
        for (std::size_t index = 0; index < model::component_count; ++index) {
            json["costs"][std::string(name(static_cast<model::Component>(index)))] = result.costs.per_year[index];
        }
        json["open_sites"] = nlohmann::ordered_json::array();
        for (const etl::OpenSite& open : result.open_sites) json["open_sites"].push_back(open.site.code);
        json["sizes"] = nlohmann::ordered_json::object();
        for (const etl::OpenSite& open : result.open_sites) {
            if (!open.size.empty()) json["sizes"][open.site.code] = open.size;
        }
        json["unserved_units"] = result.unserved_units;
        json["one_off_cost"] = result.one_off_cost;
        json["periods"] = to_json(result.periods);
        json["schedule"] = to_json(result.schedule);
        json["savings"] = to_json(result.savings);
        json["policies"] = {{"stocks", result.policies.stocks},
                            {"cost_per_year", result.policies.cost},
                            {"modelled_cost_per_year", result.policies.modelled_cost},
                            {"space_m3", result.policies.space_m3},
                            {"modelled_space_m3", result.policies.modelled_space_m3}};
    }
    json["stage_seconds"] = nlohmann::ordered_json::object();
    for (const etl::StageTime& time : result.stages)
        json["stage_seconds"][std::string(name(time.stage))] = time.seconds;
    json["problems"] = to_json(result.problems);
    return json;
}

}  // namespace entrepot::cli
