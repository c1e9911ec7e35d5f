#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/plan_choice.hpp"
#include "cli/output/answer.hpp"
#include "etl/results/policies.hpp"
#include "etl/results/queries.hpp"
#include "etl/results/simulate.hpp"

namespace entrepot::cli {
namespace {

AnswerTable trials_table() {
    return {"trials",
            "All stocks, weighted by demand",
            etl::queries::simulation_trials,
            {period_column,
             {"trial", "trial"},
             {"stocks", "stocks", Shown::number},
             {"shortfalls", "short", Shown::number},
             {"service_level", "service level", Shown::share},
             {"promised_service_level", "promised", Shown::share},
             {"fill_rate", "fill rate", Shown::share},
             {"promised_fill_rate", "promised", Shown::share},
             {"average_stock", "average stock", Shown::number},
             {"promised_average_stock", "promised", Shown::number}},
            "The plan holds no stock."};
}

AnswerTable shortfalls_table() {
    return {"shortfalls",
            "Shortfalls",
            etl::queries::simulation_shortfalls,
            {period_column,
             {"warehouse", "warehouse"},
             {"product", "product"},
             {"trial", "trial"},
             {"service_level", "service level", Shown::share},
             {"promised_service_level", "promised", Shown::share},
             {"fill_rate", "fill rate", Shown::share},
             {"promised_fill_rate", "promised", Shown::share},
             {"certainty", "how sure"},
             {"reorder_point", "reorder point", Shown::number},
             {"reorder_point_needed", "needed", Shown::number}},
            "No stock falls short."};
}

std::string trials_played(etl::db::Connection& connection, etl::RunId run_id) {
    const etl::db::Result stored = connection.query(
        "SELECT *, ARRAY(SELECT DISTINCT trial FROM entrepot.simulation_results WHERE run_id = $1) AS trials "
        "FROM entrepot.simulations WHERE run_id = $1",
        {run_id});
    std::string text;
    for (const etl::db::Row& row : stored) {
        const std::string_view days = row["review_days"].text();
        const std::string ordering = days.empty()  ? "at each stock's reviews"
                                     : days == "0" ? "at any moment"
                                     : days == "1" ? "once a day"
                                                   : fmt::format("every {} days", days);
        const auto describe = [&](std::string_view trial, const std::string& what) {
            if (row["trials"].text().find(trial) == std::string_view::npos) return;
            text += fmt::format("{}  {:<9} {}", text.empty() ? "" : "\n", trial, what);
        };
        describe("normal", "the model's own figures and assumptions: normal demand, and orders at any moment");
        describe("daily", "random days, whose demand is never negative, and orders " + ordering);
        // Where each period plays its own days, there are no dates.
        const bool has_dates = !row["history_from"].is_null();
        describe("history", fmt::format("{}, and orders {}",
                                        has_dates ? "the order lines" : "the run's order lines at each period's demand",
                                        ordering));
        describe("backtest",
                 fmt::format("reorder points planned on the {}, and played on the rest. They fall short of a peak that "
                             "they have not seen",
                             has_dates ? "lines before " + row["backtest_from"].string() : "earlier lines"));
    }
    if (etl::lacks_policies(connection, run_id))
        text += "\nThe run has no policies, so every trial plays plan_inventory. Run it again to get them.";
    return text;
}

struct SimulateFlags {
    PlanChoice plan;
    etl::SimulationOptions options;
    int most_rows = usual_rows;
};

void simulate_plan(Context& context, const SimulateFlags& flags) {
    etl::db::Connection connection = context.connect();
    const etl::RunRecord run = flags.plan.find(connection);
    const std::vector<model::Problem> warnings = etl::simulate(connection, run.run_id, flags.options);
    context.report(warnings);
    context.say(fmt::format("Simulated {}, with seed {}.\n{}", run_label(run), flags.options.seed,
                            trials_played(connection, run.run_id)));
    Answer answer(context, connection, {run.run_id});
    answer.json() = {{"run_id", run.run_id}, {"seed", flags.options.seed}, {"problems", to_json(warnings)}};
    answer.add(trials_table());
    answer.show_at_most(flags.most_rows);
    answer.add(shortfalls_table());
    context.say("\nEvery figure, with its 95% interval, is in entrepot.simulation_results.");
    context.say_json(answer.json());
}

}  // namespace

void add_simulate_command(Command root, Context& context) {
    const auto flags = std::make_shared<SimulateFlags>();
    const Command command = root.add_command(
        "simulate", "Play a plan's stock policies against random demand and the order history",
        "It stores what each stock achieved beside what the plan promised. Shortfalls do not change the exit code.");
    flags->plan.add_flags(command);
    command.option("--seed", flags->options.seed, "N", "The same seed gives the same figures").with_default();
    command
        .option("--cycles", flags->options.cycles, "N",
                "Order cycles to play for each stock; more give narrower intervals")
        .between(200, 100'000)
        .with_default();
    command
        .option("--review-days", flags->options.review_days, "DAYS",
                "Days between looks at the stock, in place of each policy's own; 0 is all the time")
        .between(0, 366);
    command
        .option("--backtest-days", flags->options.backtest_days, "DAYS",
                "The last days of the order lines, to play with policies planned on the rest; 0 for no back-test. "
                "The default is a third of them")
        .between(0, 36'500);
    command.option("--period", flags->options.period, "NAME", "One period of the plan, instead of all");
    add_rows_flag(command, flags->most_rows);
    command.action([&context, flags] { simulate_plan(context, *flags); });
}

}  // namespace entrepot::cli
