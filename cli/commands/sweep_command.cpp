#include <fmt/core.h>

#include "cli/commands/batches.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/report_file.hpp"
#include "cli/commands/run_flags.hpp"
#include "cli/output/answer.hpp"
#include "cli/output/text.hpp"
#include "etl/batch/sweep_design.hpp"
#include "etl/files/output.hpp"
#include "etl/results/queries.hpp"
#include "etl/results/stored_run.hpp"
#include "etl/scenario/filter.hpp"
#include "etl/scenario/sweep.hpp"

namespace entrepot::cli {
namespace {

struct SweepFlags {
    etl::SweepRequest sweep;
    std::string values;
    std::optional<double> from;
    std::optional<double> to;
    std::optional<double> step;
    std::string drop;
    etl::RunRequest run;
    BatchFlags batch;
    std::string report;
    etl::report::Units units = etl::report::Units::by_country;
};

std::vector<double> values_to_try(const SweepFlags& flags) {
    if (flags.from && flags.to) {
        if (!flags.step && flags.sweep.vary != "warehouses") throw UsageError("--from and --to need a --step");
        return etl::sweep_range(*flags.from, *flags.to, flags.step.value_or(1));
    }
    std::vector<double> values;
    for (std::string_view rest = flags.values; !rest.empty();) {
        const std::string_view word = rest.substr(0, rest.find(','));
        const std::optional<double> value = model::parse_number(etl::trimmed(word));
        if (!value) throw UsageError(fmt::format("--values: \"{}\" is not a number", word));
        values.push_back(*value);
        rest.remove_prefix(std::min(word.size() + 1, rest.size()));
    }
    return values;
}

AnswerTable curve_table(bool us_units) {
    return {"curve",
            "The curve, which is also in entrepot.sweep_curves. Distances are in a straight line",
            etl::queries::sweep_curve,
            {{"value", "value"},
             {"run_id", "run"},
             {"status", "status"},
             {"total_cost", "cost a year", Shown::money},
             {"gap", "gap", Shown::share},
             {"open_warehouses", "warehouses", Shown::number},
             {"open_plants", "plants", Shown::number, true},
             {us_units ? "mean_delivery_miles" : "mean_delivery_km", us_units ? "mean miles" : "mean km", Shown::number,
              true},
             {"mean_delivery_days", "mean days", Shown::number, true},
             {"timely_share", "in 2 days", Shown::share, true},
             {"average_stock_value", "stock value", Shown::money},
             {"co2_tonnes", "CO2 tonnes", Shown::number, true},
             {"unserved_units", "unserved", Shown::number, true},
             {"note", ""}}};
}

std::optional<etl::RunId> cheapest_run(etl::db::Connection& connection, const etl::Sweep& sweep) {
    const etl::db::Result found = connection.query(etl::queries::cheapest_of_sweep, {sweep.network, sweep.name});
    return found.empty() ? std::nullopt : found.value().optional_integer();
}

/// Says so if another value is the cheapest once each plan's policies are costed in place of its modelled stock.
void say_cheapest_with_policies(const Context& context, etl::db::Connection& connection, const etl::Sweep& sweep,
                                etl::RunId cheapest, nlohmann::ordered_json& json) {
    const etl::db::Result rows = connection.query(R"(
        WITH costed AS (
            SELECT c.run_id, c.value, c.is_stale, c.total_cost + (
                SELECT coalesce(sum(p.weight * (p.cost_per_year - p.modelled_cost_per_year)), 0)
                FROM entrepot.plan_policies p WHERE p.run_id = c.run_id) AS cost
            FROM entrepot.sweep_curves c WHERE c.network = $1 AND c.sweep = $2 AND c.total_cost IS NOT NULL)
        SELECT other.value, other.cost, modelled.value, modelled.cost, other.run_id
        FROM costed modelled JOIN costed other USING (is_stale)
        WHERE modelled.run_id = $3 AND other.cost < (1 - 1e-9) * modelled.cost
        ORDER BY other.cost, other.value LIMIT 1)",
                                                  {sweep.network, sweep.name, cheapest});
    if (rows.empty()) return;
    const etl::db::Row row = rows[0];
    const double cost = row[1].number();
    context.say(
        fmt::format("\nWith each plan's policies costed in place of its modelled stock, {} is the cheapest: {} a "
                    "year, against {} for {}.",
                    row[0].text(), money(cost, cost), money(row[3].number(), cost), row[2].text()));
    json["cheapest_with_policies"] = {{"value", row[0].number()}, {"run_id", row[4].integer()}, {"total_cost", cost}};
}

/// The runs of a sweep have much the same warnings, so those of one are enough.
void report_doubts(const Context& context, etl::db::Connection& connection, etl::RunId run_id) {
    std::vector<model::Problem> doubts = etl::load_problems(connection, run_id);
    std::erase_if(doubts, [](const model::Problem& problem) { return !problem.may_change_plan; });
    if (doubts.empty() || context.quiet) return;
    context.note(fmt::format("\nThese may affect the cheapest plan, run {}:", run_id));
    context.report(doubts, "entrepot.run_problems");
}

/// Makes the sweep's scenarios and a batch of them.
std::pair<etl::Sweep, std::int64_t> prepare_sweep(Context& context, const SweepFlags& flags) {
    etl::SweepRequest request = flags.sweep;
    request.source_schema = flags.run.source_schema;
    request.values = values_to_try(flags);
    etl::db::Connection connection = context.connect();
    check_kept_run(connection, flags.run);
    const etl::Sweep sweep = etl::design_sweep(connection, request);
    etl::store_sweep(connection, sweep);
    std::vector<etl::Task> tasks;
    tasks.reserve(sweep.points.size());
    for (const etl::SweepPoint& point : sweep.points) tasks.push_back({sweep.network, point.scenario});
    return {sweep, etl::create_batch(connection, tasks, flags_for_tasks(flags.run))};
}

void run_sweep(Context& context, const SweepFlags& flags) {
    if (flags.sweep.vary.empty()) throw UsageError("--vary is required. See: entrepot sweep --help");
    check_batch_flags(context, flags.batch);
    if (!flags.report.empty()) {
        if (flags.batch.no_wait)
            throw UsageError("--report does not go with --no-wait: use entrepot report afterwards");
        const etl::files::OutputFiles check_before_the_long_part(report_path(flags.report).parent_path());
    }
    const auto [sweep, batch] = prepare_sweep(context, flags);
    if (!work_on_batch(context, batch, flags.batch, Infeasible::is_an_answer)) return;
    context.say(fmt::format("Sweep {} of {}: {}.", sweep.name, sweep.network, sweep.parameter));
    etl::db::Connection connection = context.connect();
    Answer answer(context, connection, {sweep.network, sweep.name});
    answer.json() = {{"sweep", sweep.name}, {"batch_id", batch}, {"exit_code", static_cast<int>(context.exit_code)}};
    const etl::db::Transaction snapshot(connection, etl::db::Transaction::Mode::snapshot);
    const std::optional<etl::RunId> cheapest = cheapest_run(connection, sweep);
    answer.add(curve_table(cheapest && etl::report::shows_us_units(connection, *cheapest, flags.units)));
    if (flags.sweep.vary == "warehouses" && !context.json)
        answer.add({"where",
                    "Where",
                    etl::queries::sweep_warehouses,
                    {{"value", "value"}, {"warehouse_names", "warehouses"}}});
    if (flags.sweep.vary == "warehouses" && cheapest && sweep.points.size() > 1 &&
        etl::load_run(connection, *cheapest).scenario == sweep.points.back().scenario)
        context.say("\nThe cheapest is the most warehouses that were tried, so more may be cheaper still.");
    if (cheapest) {
        say_cheapest_with_policies(context, connection, sweep, *cheapest, answer.json());
        report_doubts(context, connection, *cheapest);
    }
    if (!flags.report.empty() && cheapest) {
        context.say("");
        answer.json()["files"] = {
            write_report(context, connection, {.run = *cheapest, .units = flags.units}, flags.report).string()};
    } else if (!flags.report.empty()) {
        context.note("No value has a plan, so no report was written.");
    }
    context.say_json(answer.json());
}

void remove_sweep(Context& context, const SweepFlags& flags) {
    etl::db::Connection connection = context.connect();
    const std::size_t runs = etl::drop_sweep(connection, flags.sweep.network, flags.drop);
    context.say(fmt::format("Removed sweep {} and its {}.", flags.drop, counted(runs, "run")));
    context.say_json({{"sweep", flags.drop}, {"runs_removed", runs}});
}

void add_range_flags(Command command, SweepFlags& flags) {
    const Option values = command.option("--values", flags.values, "LIST", "The values to try, such as 0.9,0.95,0.99");
    const Option from = command.option("--from", flags.from, "VALUE", "Or the first value of a range").excludes(values);
    const Option to = command.option("--to", flags.to, "VALUE", "Its last value").needs(from);
    from.needs(to);
    command.option("--step", flags.step, "VALUE", "The step between its values [1 for warehouses]")
        .positive()
        .needs(from);
}

}  // namespace

void add_sweep_command(Command root, Context& context) {
    const auto flags = std::make_shared<SweepFlags>();
    const Command command =
        root.add_command("sweep", "Plan a network for a range of one value, and store the curve",
                         "--vary takes:\n"
                         "  warehouses     the exact number of open warehouses\n"
                         "  service-level  the service level of the products, such as 0.95\n"
                         "  freight        a factor on the freight of rates and lanes, such as 1.1\n"
                         "  demand         a factor on the mean and deviation of demand\n"
                         "  coverage       the share of demand delivered in time, with --filter within_days=2\n"
                         "  co2            the most tonnes of CO2 a year\n"
                         "  TABLE.COLUMN   any column, or settings.NAME, with --operation\n"
                         "Each value becomes a scenario called NAME=VALUE. --time-limit is for each of them.");
    add_network_flag(command, flags->sweep.network).required();
    const Option vary = command.option("--vary", flags->sweep.vary, "WHAT", "What to vary: see below");
    add_range_flags(command, *flags);
    command.option("--filter", flags->sweep.filter, "FILTER", "Change only these rows, such as mode=truck");
    command.option("--operation", flags->sweep.operation, "", "What to do to TABLE.COLUMN [set]")
        .one_of({"set", "multiply", "add"});
    command.option("--name", flags->sweep.name, "NAME",
                   "Name of the sweep; it replaces an earlier one [what it varies]");
    command.option("--drop", flags->drop, "NAME", "Instead, remove this sweep and all its runs").excludes(vary);
    command.option("--report", flags->report, "FILE", "Write the report of the cheapest value, with the curve");
    add_units_flag(command, flags->units);
    add_scenario_flag(command, flags->sweep.scenario);
    add_source_schema_flag(command, flags->run.source_schema);
    add_run_flags(command, flags->run.options);
    add_batch_flags(command, flags->batch);
    command.action([&context, flags] { (flags->drop.empty() ? run_sweep : remove_sweep)(context, *flags); });
}

}  // namespace entrepot::cli
