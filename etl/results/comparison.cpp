#include "etl/results/comparison.hpp"

#include <fmt/core.h>

#include <cmath>

namespace entrepot::etl {
namespace {

model::DeliveryShares load_delivery_shares(db::Connection& connection, const RunRecord& run) {
    model::DeliveryShares shares;
    constexpr const char* sql = R"(
        SELECT within_days, sum(sum(weight * units_per_year)) OVER (ORDER BY within_days)
                            / (SELECT sum(weight * demand_per_year) FROM entrepot.plan_periods WHERE run_id = $1)
        FROM entrepot.plan_delivery_times WHERE run_id = $1 AND weight > 0 GROUP BY 1)";
    for (const db::Row& row : connection.query(sql, {run.run_id})) {
        // A sum in another order must not hide that everything is delivered.
        shares[row[0].number()] = row[1].number() > 1 - 1e-12 ? 1 : row[1].number();
    }
    return shares;
}

double longest_delivery(const std::vector<model::ServiceStep>& steps, double model::ServiceStep::*share) {
    std::size_t step = steps.size() - 1;
    while (step > 0 && steps[step - 1].*share == steps.back().*share) --step;
    return steps[step].within_days;
}

std::string days_in_words(double days) {
    return fmt::format("{:g} day{}", days, days == 1 ? "" : "s");
}

}  // namespace

Difference difference_between(const RunRecord& from, const RunRecord& to) {
    const bool both_known = !from.base_fingerprint.empty() && !to.base_fingerprint.empty();
    if (both_known && from.network == to.network && from.scenario != to.scenario &&
        from.base_fingerprint != to.base_fingerprint) {
        return Difference::other_input;
    }
    const double from_cost = from.total_cost.value_or(0);
    const double to_cost = to.total_cost.value_or(0);
    if (std::abs(to_cost - from_cost) <= 1e-9 * from_cost) return Difference::none;
    // The best plan of each lies between its bound and its cost.
    const bool is_proven = to.lower_bound.value_or(0) > from_cost || from.lower_bound.value_or(0) > to_cost;
    return is_proven ? Difference::proven : Difference::within_gaps;
}

std::vector<std::string> reference_notes(db::Connection& connection, const RunRecord& run) {
    std::vector<std::string> notes;
    for (const db::Row& row : connection.query("SELECT run_id, status FROM entrepot.scenarios_without_plan "
                                               "WHERE older_plan_run_id = $1 AND NOT older_plan_holds",
                                               {run.run_id})) {
        notes.push_back(fmt::format("The newest run of scenario {} has no plan: run {} ended as {}.", run.scenario,
                                    row[0].text(), row[1].text()));
    }
    for (const db::Row& row : connection.query(
             "SELECT newer_input_run_id, refused_run_id FROM entrepot.stale_runs WHERE run_id = $1", {run.run_id})) {
        notes.push_back(fmt::format(
            "Run {} is stale: it was made from {}.", run.run_id,
            row[1].is_null() ? fmt::format("older input than run {} read", row[0].text())
                             : fmt::format("input that --max-change refused in run {} of the base", row[1].text())));
    }
    return notes;
}

std::vector<std::string> outdated_notes(db::Connection& connection, const RunRecord& run) {
    std::vector<std::string> notes = reference_notes(connection, run);
    for (const db::Row& row : connection.query(
             "SELECT run_id FROM entrepot.scenarios_without_plan JOIN entrepot.refused_runs USING (run_id) "
             "WHERE older_plan_run_id = $1 AND older_plan_holds",
             {run.run_id})) {
        notes.push_back(fmt::format("Run {} still stands, as --max-change refused the newer input that run {} read.",
                                    run.run_id, row[0].text()));
    }
    return notes;
}

std::string periods_note(db::Connection& connection, const RunRecord& from, const RunRecord& to) {
    if (period_names(connection, from.run_id).empty() && period_names(connection, to.run_id).empty()) return "";
    constexpr const char* differences_sql = R"(
        SELECT FROM entrepot.plan_periods WHERE run_id IN ($1, $2)
        GROUP BY period, year HAVING count(*) = 1 OR max(weight) - min(weight) > 1e-9)";
    if (from.run_id == to.run_id || connection.query(differences_sql, {from.run_id, to.run_id}).empty())
        return "Totals are over all periods, by their weights.";
    return "The two plans differ in their periods or weights, and each total is over its own. So a change in cost is "
           "not only one of design.";
}

std::vector<model::ServiceStep> compare_service(db::Connection& connection, const RunRecord& from,
                                                const RunRecord& to) {
    return model::side_by_side(load_delivery_shares(connection, from), load_delivery_shares(connection, to));
}

std::string describe_service(const std::vector<model::ServiceStep>& steps) {
    const auto step = model::telling_step(steps);
    if (!step) return "";
    const auto shown = [](double share) { return fmt::format("{:.1f}%", 100 * share); };
    const auto change = [](const std::string& before, const std::string& after, std::string_view of_what) {
        return before == after ? fmt::format("stays at {}{}", before, of_what)
                               : fmt::format("goes from {}{} to {}", before, of_what, after);
    };
    const model::ServiceStep& all = steps.back();
    std::string served =
        fmt::format("The share that is served at all {}.", change(shown(all.share_before), shown(all.share_after), ""));
    if (all.within_days == 0) return served;
    const std::string words =
        fmt::format("Delivery within {} {}, and the longest delivery {}.", days_in_words(step->within_days),
                    change(shown(step->share_before), shown(step->share_after), " of demand"),
                    change(days_in_words(longest_delivery(steps, &model::ServiceStep::share_before)),
                           days_in_words(longest_delivery(steps, &model::ServiceStep::share_after)), ""));
    return shown(std::min(all.share_before, all.share_after)) == shown(1) ? words : words + " " + served;
}

}  // namespace entrepot::etl
