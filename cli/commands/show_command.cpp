#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/plan_choice.hpp"
#include "cli/output/answer.hpp"
#include "cli/output/savings.hpp"
#include "cli/output/stress_report.hpp"
#include "etl/results/comparison.hpp"
#include "etl/results/queries.hpp"

namespace entrepot::cli {
namespace {

std::vector<AnswerTable> savings_tables() {
    return {{"components",
             "Saving by component, in money a year",
             etl::queries::component_savings,
             {{"alternative", "against"},
              {"component", "component"},
              {"alternative_cost", "its cost", Shown::money},
              {"plan_cost", "this plan", Shown::money},
              {"saving_per_year", "saving", Shown::money}}},
            {"sites",
             "Sites that this plan opens, closes and resizes",
             etl::queries::site_changes,
             {{"alternative", "against"},
              {"change", "change"},
              {"kind", "kind"},
              {"site", "site"},
              {"name", "name"},
              {"from_size", "from size", Shown::text, true},
              {"to_size", "to size", Shown::text, true},
              {"one_off_cost", "one-off cost", Shown::money, true},
              {"first_year", "from year", Shown::text, true},
              {"last_year", "to year", Shown::text, true}}},
            {"moves",
             "Demand that moves from its baseline site",
             etl::queries::moved_demand,
             {{"baseline_warehouse", "from"},
              {"warehouse", "to"},
              {"customers", "customers", Shown::number},
              {"units_per_year", "units a year", Shown::number}}},
            {"service",
             "Share of demand delivered",
             etl::queries::service,
             {{"alternative", "against"},
              {"within_days", "within days", Shown::number},
              {"alternative_share", "its share", Shown::share},
              {"plan_share", "this plan", Shown::share}}},
            {"violations",
             "Rules broken",
             etl::queries::alternative_violations,
             {{"alternative", "by"}, {"rule", "rule"}, {"message", "how"}}}};
}

std::vector<AnswerTable> cost_to_serve_tables() {
    const auto by = [](const char* column) {
        return std::vector<AnswerColumn>{{column, column},
                                         {"units_per_year", "units a year", Shown::number},
                                         {"cost_per_year", "cost a year", Shown::money},
                                         {"cost_per_unit", "per unit", Shown::money},
                                         {"share", "share", Shown::share},
                                         {"unserved_units", "of which unserved", Shown::number, true}};
    };
    return {{"products", "Cost to serve, by product", etl::queries::cost_by_product, by("product"),
             "The plan serves no demand."},
            {"customers", "Cost to serve, by customer", etl::queries::cost_by_customer, by("customer")}};
}

AnswerTable capacity_table() {
    return {"capacity",
            "Capacity use",
            etl::queries::capacity_use,
            {period_column,
             {"limit_kind", "limit"},
             {"subject", "of"},
             {"used", "used", Shown::number},
             {"capacity", "capacity", Shown::number},
             {"unit", "unit"},
             {"use_share", "use", Shown::share},
             {"is_minimum", "is a minimum", Shown::flag, true},
             {"is_binding", "binds", Shown::flag}},
            "Nothing that the plan uses has a limit."};
}

AnswerTable sourcing_table() {
    return {"sourcing",
            "Production and purchasing",
            etl::queries::sourcing,
            {period_column,
             {"activity", "activity"},
             {"site", "site"},
             {"item", "item"},
             {"units_per_year", "units a year", Shown::number},
             {"cost_per_year", "cost a year", Shown::money}},
            "The network is distribution only: nothing is made or bought."};
}

AnswerTable transport_table() {
    return {"transport",
            "Transport",
            etl::queries::transport,
            {period_column,
             {"leg", "leg"},
             {"mode", "mode"},
             {"lanes", "lanes", Shown::number},
             {"tonnes_per_year", "tonnes a year", Shown::number},
             {"cost_per_year", "cost a year", Shown::money}}};
}

std::vector<AnswerTable> policy_tables() {
    return {{"policies",
             "Policies to load into the ERP, by value of stock",
             etl::queries::policies,
             {period_column,
              {"warehouse", "warehouse"},
              {"product", "product"},
              {"review_days", "review days", Shown::number},
              {"reorder_point", "reorder point", Shown::number},
              {"order_quantity", "order quantity", Shown::number},
              {"expected_service_level", "service level", Shown::share},
              {"expected_fill_rate", "fill rate", Shown::share},
              {"average_stock_value", "value", Shown::money},
              {"basis", "basis"}},
             "This run has no policies: its plan stocks nothing, or it was made before entrepot worked them out."},
            {"policy_totals",
             "The policies beside the modelled stock",
             etl::queries::policy_totals,
             {period_column,
              {"warehouse", "warehouse"},
              {"cost_per_year", "cost a year", Shown::money},
              {"modelled_cost_per_year", "modelled", Shown::money},
              {"space_m3", "m3", Shown::number},
              {"modelled_space_m3", "modelled m3", Shown::number}}}};
}

AnswerTable stock_table() {
    return {"stock",
            "Stock as modelled, by value. For the figures to load into the ERP: entrepot show policies",
            etl::queries::stock,
            {period_column,
             {"warehouse", "warehouse"},
             {"product", "product"},
             {"order_quantity", "Q", Shown::number},
             {"reorder_point", "r", Shown::number},
             {"orders_per_year", "orders a year", Shown::number},
             {"days_of_cover", "days of cover", Shown::number},
             {"average_stock_value", "value", Shown::money},
             {"expected_fill_rate", "fill rate", Shown::share},
             {"fed_by", "fed by"}}};
}

AnswerTable delivery_table() {
    return {"delivery_times",
            "Demand by delivery time",
            etl::queries::delivery_times,
            {period_column,
             {"within_days", "within days", Shown::number},
             {"units_per_year", "units a year", Shown::number},
             {"share", "share", Shown::share},
             {"cumulative_share", "so far", Shown::share}}};
}

AnswerTable unserved_table() {
    return {"unserved",
            "Demand left unserved",
            etl::queries::unserved,
            {period_column,
             {"customer", "customer"},
             {"product", "product"},
             {"units_per_year", "units a year", Shown::number},
             {"cost_per_year", "cost a year", Shown::money}}};
}

std::vector<AnswerTable> period_tables() {
    return {{"periods",
             "Each period, at yearly rates and without one-off costs",
             etl::queries::periods,
             {period_column,
              {"year", "year", Shown::text, true},
              {"weight", "weight", Shown::share},
              {"cost_per_year", "cost a year", Shown::money},
              {"demand_per_year", "units a year", Shown::number},
              {"unserved_share", "unserved", Shown::share, true},
              {"co2_tonnes", "CO2 tonnes", Shown::number, true},
              {"open_warehouses", "warehouses", Shown::number},
              {"open_plants", "plants", Shown::number, true}},
             "The plan has no periods."},
            {"schedule",
             "Sites that open and close, starting from those that exist today",
             etl::queries::schedule,
             {{"year", "year", Shown::text, true},
              {"change", "change"},
              {"kind", "kind"},
              {"site", "site"},
              {"name", "name"},
              {"size", "size", Shown::text, true},
              {"one_off_cost", "one-off cost", Shown::money, true}},
             "No site opens or closes."}};
}

const std::vector<std::pair<std::string, std::vector<AnswerTable>>>& show_topics() {
    static const std::vector<std::pair<std::string, std::vector<AnswerTable>>> topics{
        {"policies", policy_tables()},
        {"savings", savings_tables()},
        {"stress", {}},
        {"cost-to-serve", cost_to_serve_tables()},
        {"capacity", {capacity_table()}},
        {"sourcing", {sourcing_table()}},
        {"transport", {transport_table()}},
        {"stock", {stock_table()}},
        {"delivery", {delivery_table(), unserved_table()}},
        {"periods", period_tables()}};
    return topics;
}

void say_savings(const Context& context, const std::vector<etl::Saving>& savings, bool keeps_sites) {
    if (savings.empty())
        context.say("\nThere is nothing to compare with. Add a baseline table, or run with --sequential.");
    for (const etl::Saving& saving : savings) {
        context.say("");
        const std::vector<std::string> lines = describe_savings({saving}, keeps_sites);
        for (const std::string& line : lines) context.say(line);
        if (lines.empty()) context.say(fmt::format("{}: {}", saving.alternative, saving.note));
    }
}

struct ShowFlags {
    std::string topic;
    PlanChoice plan;
    std::string period;
    int most_rows = usual_rows;
};

/// Says what the figures stand for, if the plan has periods.
void say_periods(const Context& context, etl::db::Connection& connection, etl::RunId run_id, const ShowFlags& flags) {
    if (!flags.period.empty())
        return context.say(fmt::format("These are the figures of {}, at yearly rates.", flags.period));
    if (flags.topic == "periods" || etl::period_names(connection, run_id).size() < 2) return;
    if (flags.topic == "stress") return context.say("Each case's figures are over all its periods, by their weights.");
    if (flags.topic == "savings" || flags.topic == "cost-to-serve")
        return context.say("These figures are over all its periods, by their weights.");
    context.say("Each row is one period's, at yearly rates, so rows of several do not add up. --period shows one.");
    if (flags.topic != "policies") return;
    context.say(fmt::format("This month the ERP loads those of {}, as in the view current_policies_to_load.",
                            etl::period_in_force(connection, run_id)));
}

void show_topic(Context& context, const ShowFlags& flags) {
    etl::db::Connection connection = context.connect();
    const etl::db::Transaction snapshot(connection, etl::db::Transaction::Mode::snapshot);
    const etl::RunRecord run = flags.plan.find(connection);
    const bool is_savings = flags.topic == "savings";
    if (is_savings && !flags.period.empty()) throw UsageError("a saving is the whole plan's, so leave out --period");
    if (flags.topic == "stress" && !flags.period.empty())
        throw UsageError("a stress test's cases are over all periods, so leave out --period");
    etl::require_period(connection, run.run_id, flags.period);
    context.say(fmt::format("From {}.", run_label(run)));
    for (const std::string& note : etl::outdated_notes(connection, run)) context.say(note);
    say_periods(context, connection, run.run_id, flags);
    std::vector<etl::db::Value> parameters{run.run_id};
    if (!is_savings) parameters.emplace_back(flags.period);
    Answer answer(context, connection, parameters);
    answer.show_at_most(flags.most_rows);
    answer.json()["run_id"] = run.run_id;
    if (is_savings) {
        const std::vector<etl::Saving> savings = etl::load_savings(connection, run.run_id);
        say_savings(context, savings, run.kept_sites_run_id.has_value());
        answer.json()["savings"] = to_json(savings);
    }
    if (flags.topic == "stress") {
        const auto test = etl::find_stress_test(connection, run.run_id);
        answer.json()["stress"] = test ? print_stress_test(context, connection, *test, flags.most_rows) : nullptr;
        if (!test) context.say("\nIts sites have had no stress test. Run entrepot stress.");
    }
    for (const auto& [topic, tables] : show_topics()) {
        if (topic != flags.topic) continue;
        for (const AnswerTable& table : tables) answer.add(table);
    }
    context.say_json(answer.json());
}

}  // namespace

void add_show_command(Command root, Context& context) {
    const auto flags = std::make_shared<ShowFlags>();
    const Command command =
        root.add_command("show", "Print one answer about a plan, such as its stock policies or savings",
                         "Each answer is also a view, with more columns: see docs/questions.md.");
    std::vector<std::string> names;
    for (const auto& [topic, tables] : show_topics()) names.push_back(topic);
    command
        .option("topic", flags->topic, "TOPIC",
                "policies, savings, stress, cost-to-serve, capacity, sourcing, transport, stock, delivery or periods")
        .one_of(names)
        .required();
    flags->plan.add_flags(command);
    command.option("--period", flags->period, "NAME", "One period of the plan, instead of all");
    add_rows_flag(command, flags->most_rows);
    command.action([&context, flags] { show_topic(context, *flags); });
}

}  // namespace entrepot::cli
