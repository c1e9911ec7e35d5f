#include "etl/results/period_rows.hpp"

namespace entrepot::etl {
namespace {

constexpr std::ptrdiff_t leading_columns = 3;

std::vector<std::string> with_leading_columns(std::vector<std::string> columns) {
    columns.insert(columns.begin(), {"run_id", "period", "weight"});
    return columns;
}

}  // namespace

PeriodWriter::PeriodWriter(db::Connection& connection, const std::string& table, RunId run_id,
                           const model::Period& period, std::vector<std::string> columns)
    : writer_(connection, table, with_leading_columns(std::move(columns))), row_{run_id, period.name, period.weight} {}

void PeriodWriter::add_row(std::span<const db::Value> values) {
    row_.erase(row_.begin() + leading_columns, row_.end());
    row_.insert(row_.end(), values.begin(), values.end());
    writer_.add_row(row_);
}

bool is_main_period(const model::Horizon& horizon, std::size_t period) {
    const model::Period& own = horizon.periods()[period];
    for (std::size_t index = 0; index < horizon.periods().size(); ++index) {
        const model::Period& other = horizon.periods()[index];
        if (other.year != own.year) continue;
        if (other.weight > own.weight || (other.weight == own.weight && index < period)) return false;
    }
    return true;
}

void copy_costs(db::Connection& connection, RunId run_id, const model::Horizon& horizon,
                const model::HorizonEvaluation& evaluation, const std::optional<std::string>& alternative) {
    std::vector<std::string> columns = with_leading_columns({"component", "cost_per_year"});
    if (alternative) columns.emplace_back("alternative");
    db::CopyWriter writer(connection, alternative ? "entrepot.alternative_costs" : "entrepot.plan_costs", columns);
    const auto add = [&](const std::string& period, double weight, model::Component component, double cost) {
        std::vector<db::Value> row{run_id, period, weight, name(component), cost};
        if (alternative) row.emplace_back(*alternative);
        writer.add_row(row);
    };
    for (std::size_t part = 0; part < model::component_count; ++part) {
        const auto component = static_cast<model::Component>(part);
        if (component == model::Component::one_off) {
            add("", 1, component, evaluation.costs[component]);
            continue;
        }
        for (std::size_t index = 0; index < horizon.periods().size(); ++index) {
            const model::Period& period = horizon.periods()[index];
            add(period.name, period.weight, component, evaluation.periods[index].costs[component]);
        }
    }
    writer.finish();
}

}  // namespace entrepot::etl
