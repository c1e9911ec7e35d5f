#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/plan_choice.hpp"
#include "cli/output/answer.hpp"
#include "etl/results/queries.hpp"
#include "etl/results/simulate.hpp"

namespace entrepot::cli {
namespace {

AnswerTable trials_table() {
    return {"trials",
            "All stocks, weighted by demand",
            etl::queries::simulation_trials,
            {{"trial", "trial"},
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
            "Shortfalls, with 95% intervals",
            etl::queries::simulation_shortfalls,
            {{"warehouse", "warehouse"},
             {"product", "product"},
             {"trial", "trial"},
             {"promised_service_level", "promised", Shown::share},
             {"service_level", "achieved", Shown::share},
             {"service_level_low", "from", Shown::share},
             {"service_level_high", "to", Shown::share},
             {"reorder_point", "reorder point", Shown::number},
             {"reorder_point_needed", "needed", Shown::number}},
            "No stock falls short."};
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
    const int days = flags.options.review_days;
    const std::string ordering = days == 0
                                     ? "orders at any moment"
                                     : (days == 1 ? "orders once a day" : fmt::format("orders every {} days", days));
    context.say(
        fmt::format("Simulated {0}, with seed {1}.\n"
                    "  normal   the model's assumptions: normal demand, and orders at any moment\n"
                    "  daily    random days, whose demand is never negative, and {2}\n"
                    "  history  the order lines, if there are any, and {2}",
                    run_label(run), flags.options.seed, ordering));
    Answer answer(context, connection, {run.run_id});
    answer.json() = {{"run_id", run.run_id}, {"seed", flags.options.seed}, {"problems", to_json(warnings)}};
    answer.add(trials_table());
    answer.show_at_most(flags.most_rows);
    answer.add(shortfalls_table());
    context.say("\nEvery figure is in entrepot.simulation_results.");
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
                "Days between looks at the stock in the daily and history trials; 0 is all the time")
        .between(0, 366)
        .with_default();
    add_rows_flag(command, flags->most_rows);
    command.action([&context, flags] { simulate_plan(context, *flags); });
}

}  // namespace entrepot::cli
