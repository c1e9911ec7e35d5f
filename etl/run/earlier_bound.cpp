#include "etl/run/earlier_bound.hpp"

#include "support/version.hpp"

namespace entrepot::etl {
namespace {

// A bound that some run's plan has refuted rang the alarm in that run, and is not carried on.
constexpr const char* best_bound_sql = R"(
    WITH same AS (
        SELECT status, lower_bound, total_cost FROM entrepot.runs
        WHERE network = $1 AND scenario = $2 AND input_fingerprint = $3 AND build_id = $4
          AND kept_sites_run_id IS NOT DISTINCT FROM $5::bigint)
    SELECT coalesce(max(lower_bound), 0) FROM same
    WHERE status IN ('optimal', 'feasible', 'no_plan')
      AND lower_bound <= coalesce((SELECT min(total_cost) FROM same) * (1 + 1e-9), 'infinity'))";

constexpr const char* replayed_bound_sql = R"(
    SELECT coalesce(max(earlier_bound), 0) FROM entrepot.runs
    WHERE run_id = $1 AND build_id = $2 AND kept_sites_run_id IS NOT DISTINCT FROM $3::bigint)";

}  // namespace

double load_earlier_bound(db::Connection& connection, const RunRequest& request, const RunRecord& run) {
    if (build_id().empty()) return 0;
    if (request.replay)
        return connection.query(replayed_bound_sql, {*request.replay, build_id(), run.kept_sites_run_id})
            .value()
            .number();
    return connection
        .query(best_bound_sql, {run.network, run.scenario, run.input_fingerprint, build_id(), run.kept_sites_run_id})
        .value()
        .number();
}

}  // namespace entrepot::etl
