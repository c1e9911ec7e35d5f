#include <fmt/core.h>

#include "cli/planning/answer.hpp"
#include "cli/planning/commands.hpp"
#include "cli/planning/savings.hpp"

namespace entrepot::cli {
namespace {

// In each query, $1 is the run.

std::vector<AnswerTable> savings_tables() {
    return {{"components",
             "Saving by component, in money a year",
             "SELECT alternative, component, alternative_cost, plan_cost, saving_per_year "
             "FROM entrepot.plan_component_savings WHERE run_id = $1 AND alternative_cost + plan_cost > 0 "
             "ORDER BY alternative, saving_per_year DESC, component",
             {{"alternative", "against"},
              {"component", "component"},
              {"alternative_cost", "its cost", Shown::money},
              {"plan_cost", "this plan", Shown::money},
              {"saving_per_year", "saving", Shown::money}}},
            {"sites",
             "Sites that this plan opens and closes",
             "SELECT alternative, change, kind, site, name FROM entrepot.plan_site_changes WHERE run_id = $1 ORDER BY "
             "1, 2, 3, 4",
             {{"alternative", "against"}, {"change", "change"}, {"kind", "kind"}, {"site", "site"}, {"name", "name"}}},
            {"moves",
             "Demand that moves from its baseline warehouse",
             "SELECT baseline_warehouse, warehouse, count(DISTINCT customer) AS customers, sum(units_per_year) AS "
             "units_per_year "
             "FROM entrepot.plan_cost_to_serve WHERE run_id = $1 AND baseline_warehouse <> warehouse GROUP BY 1, 2 "
             "ORDER BY 4 DESC, 1, 2",
             {{"baseline_warehouse", "from"},
              {"warehouse", "to"},
              {"customers", "customers", Shown::number},
              {"units_per_year", "units a year", Shown::number}}},
            {"violations",
             "Rules broken",
             "SELECT alternative, rule, subject, message FROM entrepot.alternative_violations WHERE run_id = $1 ORDER "
             "BY 1, 2, 3",
             {{"alternative", "by"}, {"rule", "rule"}, {"message", "how"}}}};
}

std::vector<AnswerTable> cost_to_serve_tables() {
    const auto by = [](const char* column) {
        return std::vector<AnswerColumn>{{column, column},
                                         {"units_per_year", "units a year", Shown::number},
                                         {"cost_per_year", "cost a year", Shown::money},
                                         {"cost_per_unit", "per unit", Shown::money},
                                         {"share", "share", Shown::share}};
    };
    return {{"products", "Cost to serve, by product",
             "SELECT product, sum(units_per_year) AS units_per_year, sum(cost_per_year) AS cost_per_year, "
             "sum(cost_per_year) / sum(units_per_year) AS cost_per_unit, "
             "sum(cost_per_year) / nullif(sum(sum(cost_per_year)) OVER (), 0) AS share "
             "FROM entrepot.plan_cost_to_serve WHERE run_id = $1 GROUP BY 1 ORDER BY 3 DESC, 1",
             by("product"), "The plan serves no demand."},
            {"customers", "Cost to serve, by customer",
             "SELECT customer, sum(units_per_year) AS units_per_year, sum(cost_per_year) AS cost_per_year, "
             "sum(cost_per_year) / sum(units_per_year) AS cost_per_unit, "
             "sum(cost_per_year) / nullif(sum(sum(cost_per_year)) OVER (), 0) AS share "
             "FROM entrepot.plan_cost_to_serve WHERE run_id = $1 GROUP BY 1 ORDER BY 3 DESC, 1",
             by("customer")}};
}

AnswerTable capacity_table() {
    return {"capacity",
            "Capacity use",
            "SELECT * FROM entrepot.plan_capacity_use WHERE run_id = $1 ORDER BY is_binding DESC, use_share DESC, "
            "limit_kind, subject",
            {{"limit_kind", "limit"},
             {"subject", "of"},
             {"used", "used", Shown::number},
             {"capacity", "capacity", Shown::number},
             {"unit", "unit"},
             {"use_share", "use", Shown::share},
             {"is_binding", "binds", Shown::flag}},
            "Nothing that the plan uses has a limit."};
}

AnswerTable sourcing_table() {
    return {"sourcing",
            "Production and purchasing",
            "SELECT * FROM entrepot.plan_sourcing WHERE run_id = $1 ORDER BY activity, site, item",
            {{"activity", "activity"},
             {"site", "site"},
             {"item", "item"},
             {"units_per_year", "units a year", Shown::number},
             {"cost_per_year", "cost a year", Shown::money}},
            "The network is distribution only: nothing is made or bought."};
}

AnswerTable transport_table() {
    return {"transport",
            "Transport",
            "SELECT * FROM entrepot.plan_transport WHERE run_id = $1 ORDER BY "
            "array_position('{supply,inbound,outbound}', leg), mode",
            {{"leg", "leg"},
             {"mode", "mode"},
             {"lanes", "lanes", Shown::number},
             {"tonnes_per_year", "tonnes a year", Shown::number},
             {"cost_per_year", "cost a year", Shown::money}}};
}

AnswerTable stock_table() {
    return {"stock",
            "Stock, by value",
            "SELECT * FROM entrepot.plan_stock_details WHERE run_id = $1 ORDER BY average_stock_value DESC, warehouse, "
            "product",
            {{"warehouse", "warehouse"},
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
            "SELECT * FROM entrepot.plan_delivery_times WHERE run_id = $1 ORDER BY within_days",
            {{"within_days", "within days", Shown::number},
             {"units_per_year", "units a year", Shown::number},
             {"share", "share", Shown::share},
             {"cumulative_share", "so far", Shown::share}}};
}

const std::vector<std::pair<std::string, std::vector<AnswerTable>>>& show_topics() {
    static const std::vector<std::pair<std::string, std::vector<AnswerTable>>> topics{
        {"savings", savings_tables()},    {"cost-to-serve", cost_to_serve_tables()}, {"capacity", {capacity_table()}},
        {"sourcing", {sourcing_table()}}, {"transport", {transport_table()}},        {"stock", {stock_table()}},
        {"delivery", {delivery_table()}}};
    return topics;
}

void say_savings(const Context& context, const std::vector<etl::planning::Saving>& savings) {
    if (savings.empty())
        context.say("\nThere is nothing to compare with. Add a baseline table, or run with --sequential.");
    for (const etl::planning::Saving& saving : savings) {
        context.say("");
        for (const std::string& line : describe_savings({saving})) context.say(line);
        if (!saving.alternative_cost) context.say(fmt::format("{}: {}", saving.alternative, saving.note));
    }
}

struct ShowFlags {
    std::string topic;
    PlanChoice plan;
    int most_rows = usual_rows;
};

void show_topic(Context& context, const ShowFlags& flags) {
    etl::db::Connection connection = context.connect();
    const etl::db::Transaction snapshot(connection, etl::db::Transaction::Mode::snapshot);
    const etl::RunRecord run = flags.plan.find(connection);
    context.say(fmt::format("From {}.", run_label(run)));
    Answer answer(context, connection, {run.run_id});
    answer.show_at_most(flags.most_rows);
    answer.json()["run_id"] = run.run_id;
    if (flags.topic == "savings") {
        const std::vector<etl::planning::Saving> savings = etl::planning::load_savings(connection, run.run_id);
        say_savings(context, savings);
        answer.json()["savings"] = to_json(savings);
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
        root.add_command("show", "Print one answer about a plan, such as its savings or capacity use",
                         "Each answer is also a view, with more columns: see docs/questions.md.");
    std::vector<std::string> names;
    for (const auto& [topic, tables] : show_topics()) names.push_back(topic);
    command
        .option("topic", flags->topic, "TOPIC",
                "savings, cost-to-serve, capacity, sourcing, transport, stock or delivery")
        .one_of(names)
        .required();
    flags->plan.add_flags(command);
    add_rows_flag(command, flags->most_rows);
    command.action([&context, flags] { show_topic(context, *flags); });
}

}  // namespace entrepot::cli
