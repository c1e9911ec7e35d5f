#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/plan_choice.hpp"
#include "cli/output/answer.hpp"
#include "cli/output/text.hpp"
#include "etl/results/comparison.hpp"
#include "etl/results/queries.hpp"
#include "etl/scenario/scenario.hpp"

namespace entrepot::cli {
namespace {

std::vector<AnswerTable> comparison_tables() {
    return {{"totals",
             "Beside the yearly cost",
             etl::queries::compared_totals,
             {{"measure", ""}, {"from_amount", "from", Shown::number}, {"to_amount", "to", Shown::number}}},
            {"periods",
             "Each period, at yearly rates and without one-off costs, beside the one that it is compared with",
             etl::queries::compared_periods,
             {{"from_period", "from period", Shown::text, true},
              {"period", "to period", Shown::text, true},
              {"from_cost", "cost from", Shown::money},
              {"to_cost", "cost to", Shown::money},
              {"from_unserved_units", "unserved from", Shown::number, true},
              {"to_unserved_units", "unserved to", Shown::number, true}}},
            {"costs",
             "Cost by component, in money a year",
             etl::queries::compared_costs,
             {{"component", "component"},
              {"from_cost", "from", Shown::money},
              {"to_cost", "to", Shown::money},
              {"cost_change", "change", Shown::change}}},
            {"sites",
             "Sites",
             etl::queries::compared_sites,
             {{"change", "change"},
              {"kind", "kind"},
              {"site", "site"},
              {"name", "name"},
              {"from_size", "from size", Shown::text, true},
              {"to_size", "to size", Shown::text, true},
              {"first_year", "from year", Shown::text, true},
              {"last_year", "to year", Shown::text, true}},
             "No site opens or closes."},
            {"customers",
             "Customers",
             etl::queries::compared_customers,
             {period_column,
              {"customer", "customer"},
              {"change", "change"},
              {"from_warehouse", "from"},
              {"to_warehouse", "to"},
              {"products", "products", Shown::number},
              {"units_per_year", "units a year", Shown::number}},
             "No customer moves."},
            {"stock",
             "Stock",
             etl::queries::compared_stock,
             {period_column,
              {"warehouse", "warehouse"},
              {"product", "product"},
              {"change", "change"},
              {"from_order_quantity", "Q from", Shown::number},
              {"to_order_quantity", "Q to", Shown::number},
              {"from_reorder_point", "r from", Shown::number},
              {"to_reorder_point", "r to", Shown::number},
              {"stock_value_change", "value", Shown::change}},
             "No stock changes."}};
}

AnswerTable scenarios_table() {
    return {"scenarios",
            "Each scenario's current plan, against the base",
            etl::queries::scenario_summary,
            {{"scenario", "scenario"},
             {"run_id", "run"},
             {"total_cost", "cost a year", Shown::money},
             {"cost_change", "change", Shown::change},
             {"cost_change_share", "share", Shown::share},
             {"gap", "gap", Shown::share},
             {"open_warehouses", "warehouses", Shown::number},
             {"open_plants", "plants", Shown::number},
             {"average_stock_value", "stock value", Shown::money},
             {"co2_tonnes", "CO2 tonnes", Shown::number, true},
             {"unserved_units", "unserved", Shown::number, true},
             {"note", ""}}};
}

AnswerTable without_plan_table() {
    return {"without_plan",
            "Scenarios whose newest run has no plan",
            etl::queries::scenarios_without_plan,
            {{"scenario", "scenario"}, {"run_id", "run"}, {"status", "status"}, {"message", "why"}}};
}

struct CompareFlags {
    PlanChoice plan{.scenario = ""};
    std::string against;
    std::optional<std::int64_t> against_run;
    int most_rows = usual_rows;
};

std::string describe_difference(const etl::RunRecord& from, const etl::RunRecord& to) {
    const double from_cost = from.total_cost.value_or(0);
    const double to_cost = to.total_cost.value_or(0);
    const double change = to_cost - from_cost;
    const std::string opening = fmt::format("From {} to {}:\n", run_label(from), run_label(to));
    const std::string costs = fmt::format("{}the cost goes from {} to {} a year", opening, money(from_cost, from_cost),
                                          money(to_cost, from_cost));
    switch (etl::difference_between(from, to)) {
        case etl::Difference::none:
            return fmt::format("{}the cost stays at {} a year.", opening, money(to_cost, to_cost));
        case etl::Difference::other_input:
            return opening + "the network's input changed between the two, so no saving can be given. Run both again.";
        case etl::Difference::within_gaps:
            return fmt::format(
                "{}.\nThat is within the gaps of the two plans, so either may be the cheaper. To tell, run both again "
                "with a --gap-money well under {}.",
                costs, money(std::abs(change), std::abs(change)));
        default:
            return fmt::format("{}, {} by {}{}.", costs, change > 0 ? "up" : "down", money(std::abs(change), from_cost),
                               from_cost > 0 ? fmt::format(" ({})", percent(std::abs(change) / from_cost)) : "");
    }
}

void compare_two(Context& context, etl::db::Connection& connection, CompareFlags flags) {
    if (flags.plan.scenario.empty()) flags.plan.scenario = etl::base_scenario;
    const etl::RunRecord to = flags.plan.find(connection);
    const etl::RunRecord from =
        PlanChoice{to.network, flags.against.empty() ? etl::base_scenario : flags.against, flags.against_run}.find(
            connection);
    context.say(describe_difference(from, to));
    const etl::Difference difference = etl::difference_between(from, to);
    std::vector<std::string> notes = etl::outdated_notes(connection, to);
    if (from.scenario != to.scenario) {
        for (std::string& note : etl::reference_notes(connection, from)) notes.push_back(std::move(note));
    }
    if (std::string note = etl::periods_note(connection, from, to); !note.empty()) notes.push_back(std::move(note));
    const std::string service = etl::describe_service(etl::compare_service(connection, from, to));
    if (difference != etl::Difference::other_input && !service.empty()) notes.push_back(service);
    for (const std::string& note : notes) context.say(note);
    Answer answer(context, connection, {from.run_id, to.run_id});
    answer.show_at_most(flags.most_rows);
    answer.json() = {{"from_run", from.run_id},
                     {"to_run", to.run_id},
                     {"from_cost", from.total_cost.value_or(0)},
                     {"to_cost", to.total_cost.value_or(0)},
                     {"is_stale", difference == etl::Difference::other_input},
                     {"is_proven", difference == etl::Difference::proven},
                     {"notes", notes}};
    for (const AnswerTable& table : comparison_tables()) answer.add(table);
    context.say_json(answer.json());
}

void compare_plans(Context& context, const CompareFlags& flags) {
    etl::db::Connection connection = context.connect();
    const etl::db::Transaction snapshot(connection, etl::db::Transaction::Mode::snapshot);
    if (!flags.plan.scenario.empty() || flags.plan.run_id || !flags.against.empty() || flags.against_run) {
        return compare_two(context, connection, flags);
    }
    context.say(fmt::format("The base is {}.", run_label(PlanChoice{flags.plan.network}.find(connection))));
    Answer answer(context, connection, {flags.plan.network});
    answer.show_at_most(flags.most_rows);
    answer.add(scenarios_table());
    answer.add(without_plan_table());
    context.say_json(answer.json());
}

}  // namespace

void add_compare_command(Command root, Context& context) {
    const auto flags = std::make_shared<CompareFlags>();
    const Command command =
        root.add_command("compare", "Show what changes from one plan to another: costs, sites, customers and stock",
                         "With --network alone, it lists every scenario against the base.\nTo compare a plan with "
                         "today's network, use: entrepot show savings");
    flags->plan.add_flags(command);
    const Option against = command.option("--against", flags->against, "NAME", "The scenario to compare with [base]");
    command.option("--against-run", flags->against_run, "ID", "The stored run to compare with").excludes(against);
    add_rows_flag(command, flags->most_rows);
    command.action([&context, flags] { compare_plans(context, *flags); });
}

}  // namespace entrepot::cli
