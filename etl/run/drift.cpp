#include "etl/run/drift.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "support/errors.hpp"

namespace entrepot::etl {
namespace {

bool moved_past(const Movement& movement, double share) {
    return std::abs(movement.now - movement.before) > (share + 1e-9) * movement.before;
}

std::string describe_movement(const Movement& movement) {
    const std::string share =
        movement.before > 0 ? fmt::format(" ({:+.1f}%)", 100 * (movement.now / movement.before - 1)) : "";
    return fmt::format("{} went from {:.0f} to {:.0f}{} since run {}", movement.figure, movement.before, movement.now,
                       share, movement.since);
}

}  // namespace

std::vector<Movement> input_movements(db::Connection& connection, const RunRecord& current, const RunRecord& run,
                                      const model::Input& input) {
    std::map<std::string, double> rows_before;
    for (const db::Row& row : connection.query("SELECT table_name, row_count FROM entrepot.recorded_inputs JOIN "
                                               "entrepot.recorded_tables USING (digest) WHERE fingerprint = $1",
                                               {current.input_fingerprint})) {
        rows_before[row[0].string()] = row[1].number();
    }
    std::vector<Movement> movements;
    for (const model::Table& table : input.tables()) {
        const std::string name(table.spec().name);
        // Settings are few and are typed by hand, and scenario_changes is recorded only in part.
        if (name == "settings" || name == "scenario_changes") continue;
        movements.push_back({name, fmt::format("the rows of {}", name), current.run_id, rows_before[name],
                             static_cast<double>(table.size())});
    }
    if (current.demand_per_year && run.demand_per_year) {
        movements.push_back(
            {"demand", "the units demanded a year", current.run_id, *current.demand_per_year, *run.demand_per_year});
    }
    return movements;
}

std::optional<model::Problem> warning_of_new_periods(db::Connection& connection, const RunRecord& current,
                                                     const model::Input& input) {
    const std::size_t periods = input["periods"].size();
    if (periods < 2) return std::nullopt;
    if (connection.query("SELECT FROM entrepot.plan_periods WHERE run_id = $1", {current.run_id}).size() > 1)
        return std::nullopt;
    return model::Problem{
        .severity = model::Severity::warning,
        .table = "periods",
        .message = fmt::format("run {} had one set of rows, and the views now have one for each of {} periods. A query "
                               "that adds them up must multiply by weight, or read current_weighted_costs or "
                               "current_weighted_flows. The ERP must load current_policies_to_load",
                               current.run_id, periods)};
}

Movement cost_movement(const RunRecord& current, const RunRecord& run) {
    return {"", "the cost a year", current.run_id, current.total_cost.value_or(0), run.total_cost.value_or(0)};
}

void check_movements(const std::vector<Movement>& movements, const RunOptions& options,
                     std::vector<model::Problem>& problems) {
    const Movement* too_far = nullptr;
    for (const Movement& movement : movements) {
        if (too_far == nullptr && options.max_change && moved_past(movement, *options.max_change)) too_far = &movement;
        if (!moved_past(movement, options.warn_change)) continue;
        problems.push_back(model::doubt(
            {.table = movement.table,
             .message = describe_movement(movement) + "; if that is not real, the input is wrong and so is its plan"}));
    }
    if (too_far == nullptr) return;
    throw Error(fmt::format("{}, which is more than --max-change {:g}, so nothing was published. If the change is "
                            "real, run once without that flag",
                            describe_movement(*too_far), options.max_change.value_or(0)),
                ExitCode::no_plan);
}

}  // namespace entrepot::etl
