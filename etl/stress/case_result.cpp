#include "etl/stress/case_result.hpp"

#include <fmt/format.h>

#include "model/analysis/demand_totals.hpp"

namespace entrepot::etl {
namespace {

using ResultRow = std::vector<std::pair<std::string, db::Value>>;

double unserved_units(const model::Horizon& horizon, const model::HorizonPlan& plans) {
    double units = 0;
    for (std::size_t index = 0; index < plans.size(); ++index) {
        for (const model::Unserved& left : plans[index].unserved)
            units += horizon.periods()[index].weight * left.units_per_year;
    }
    return units;
}

void add_figures(ResultRow& row, const model::Horizon& horizon, const Regret& regret) {
    const auto& [held, afresh, is_comparable] = regret;
    const double demanded = model::weighted(horizon, model::demand_per_year);
    const auto share = [&](double units) { return demanded > 0 ? units / demanded : 0; };
    row.insert(row.end(), {{"total_cost", held.cost()},
                           {"lower_bound", held.lower_bound},
                           {"demand_per_year", demanded},
                           {"unserved_share", share(unserved_units(horizon, held.plan))},
                           {"short_share", share(held.short_units)},
                           {"least_short_share", share(held.least_short_units)},
                           {"rules_broken", held.evaluation.violations.size()}});
    if (afresh.plan.empty()) return;
    row.insert(row.end(), {{"afresh_cost", afresh.cost()},
                           {"afresh_unserved_share", share(unserved_units(horizon, afresh.plan))},
                           {"afresh_short_share", share(afresh.short_units)},
                           {"afresh_changes", db::null_if_empty(afresh_changes(horizon, regret))}});
    if (!afresh.bound_is_for_this_shortage) row.emplace_back("afresh_lower_bound", afresh.lower_bound);
    if (!is_comparable) return;
    const double difference = held.cost() - afresh.cost();
    const double proven = held.bound_is_for_this_shortage ? 0 : held.lower_bound - afresh.cost();
    const auto beyond_rounding = [&held = held](double amount) { return amount > 1e-9 * held.cost() ? amount : 0; };
    row.insert(row.end(), {{"regret", beyond_rounding(difference)}, {"least_regret", beyond_rounding(proven)}});
}

bool insert_result(db::Connection& connection, const ResultRow& row) {
    std::vector<std::string> columns;
    std::vector<std::string> places;
    std::vector<db::Value> values;
    for (const auto& [column, value] : row) {
        columns.push_back(column);
        values.push_back(value);
        places.push_back(fmt::format("${}", values.size()));
    }
    const std::string sql =
        fmt::format("INSERT INTO entrepot.stress_results ({}) VALUES ({}) ON CONFLICT DO NOTHING RETURNING true",
                    fmt::join(columns, ", "), fmt::join(places, ", "));
    return !connection.query(sql, values).empty();
}

void copy_unserved(db::Connection& connection, const StressCase& which, const model::Horizon& horizon,
                   const model::HorizonPlan& plans) {
    db::CopyWriter copy(connection, "entrepot.stress_unserved",
                        {"stress_id", "case_number", "period", "weight", "customer", "product", "units_per_year",
                         "demand_per_year", "is_short"});
    for (std::size_t index = 0; index < plans.size(); ++index) {
        const model::Period& period = horizon.periods()[index];
        const model::Network& network = period.network;
        for (const auto& [customer, product, units] : plans[index].unserved) {
            const model::Demand& demand = *network.find_demand(customer, product);
            copy.add_row({which.stress_id, which.number, period.name, period.weight, network.site(customer).code,
                          network.item(product).code, units, network.units_per_year(demand),
                          demand.unserved_cost_per_unit == model::unlimited});
        }
    }
    copy.finish();
}

}  // namespace

void store_case_result(db::Connection& connection, const StressCase& which, const CaseResult& result) {
    ResultRow row{{"stress_id", which.stress_id},
                  {"case_number", which.number},
                  {"status", name(result.status)},
                  {"note", db::null_if_empty(result.note)},
                  {"input_fingerprint", db::null_if_empty(result.input_fingerprint)},
                  {"base_fingerprint", db::null_if_empty(result.base_fingerprint)},
                  {"seconds", result.seconds}};
    if (result.horizon) {
        add_figures(row, *result.horizon, result.regret);
        row.emplace_back("doubts", model::count_doubts(result.problems));
    }
    db::Transaction transaction(connection);
    if (insert_result(connection, row) && result.horizon)
        copy_unserved(connection, which, *result.horizon, result.regret.held.plan);
    transaction.commit();
}

}  // namespace entrepot::etl
