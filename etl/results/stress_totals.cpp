#include "etl/results/stress_totals.hpp"

#include <fmt/core.h>

namespace entrepot::etl {
namespace {

std::string stress_caveats(db::Connection& connection, std::int64_t stress_id) {
    const db::Result rows = connection.query(R"(
        SELECT count(*) FILTER (WHERE leaves_more_unserved), max(unserved_share) FILTER (WHERE leaves_more_unserved),
               (array_agg(case_name ORDER BY leaves_more_unserved DESC, unserved_share DESC, case_number))[1],
               count(*) FILTER (WHERE doubts > 0)
        FROM entrepot.stress_summary WHERE stress_id = $1)",
                                             {stress_id});
    const db::Row row = rows[0];
    std::string words;
    if (row[0].integer() > 0) {
        words = fmt::format(
            " In {} of those, more is left unserved at a price than in the base or the tested plan: {}{:.3g}% of "
            "demand, in {}.",
            row[0].integer(), row[0].integer() > 1 ? "up to " : "", 100 * row[1].number(), row[2].string());
    }
    if (row[3].integer() == 1) words += " 1 case is in doubt: see its note.";
    if (row[3].integer() > 1) words += fmt::format(" {} cases are in doubt: see their notes.", row[3].integer());
    return words;
}

}  // namespace

StressTotals load_stress_totals(db::Connection& connection, std::int64_t stress_id) {
    const db::Result rows = connection.query(R"(
        SELECT run_id, count(*), count(*) FILTER (WHERE short_share = 0),
               (array_agg(case_name ORDER BY short_share DESC NULLS LAST, case_number))[1], coalesce(max(short_share), 0),
               string_agg(DISTINCT why_stale, ', and ')
        FROM entrepot.stress_summary WHERE stress_id = $1
        GROUP BY run_id)",
                                             {stress_id});
    if (rows.empty()) throw UsageError(fmt::format("stress test {} has been removed", stress_id));
    const db::Row row = rows[0];
    return {stress_id,
            row[0].integer(),
            static_cast<std::size_t>(row[1].integer()),
            static_cast<std::size_t>(row[2].integer()),
            row[3].string(),
            row[4].number(),
            row[5].string(),
            stress_caveats(connection, stress_id)};
}

std::optional<StressTotals> find_stress_test(db::Connection& connection, RunId run_id) {
    const db::Result found =
        connection.query("SELECT stress_id FROM entrepot.plan_stress_tests WHERE run_id = $1", {run_id});
    if (found.empty()) return std::nullopt;
    return load_stress_totals(connection, found.value().integer());
}

}  // namespace entrepot::etl
