#include "cli/output/stress_report.hpp"

#include <fmt/core.h>

#include "cli/output/text.hpp"
#include "etl/results/stress_queries.hpp"

namespace entrepot::cli {
namespace {

AnswerTable cases_table() {
    return {"cases",
            "The cases, which are also in entrepot.stress_summary",
            etl::queries::stress_cases,
            {{"case_name", "case"},
             {"total_cost", "cost a year", Shown::money},
             {"gap", "gap", Shown::share},
             {"unserved_share", "unserved", Shown::share},
             {"afresh_cost", "cost afresh", Shown::money},
             {"afresh_unserved_share", "unserved afresh", Shown::share, true},
             {"regret", "regret", Shown::money},
             {"is_stale", "stale", Shown::flag, true},
             {"verdict", ""}}};
}

AnswerTable who_goes_short_table() {
    return {"who_goes_short",
            "Who goes without; entrepot.stress_unserved has every demand",
            etl::queries::stress_customers,
            {{"case_name", "case"},
             {"period", "period", Shown::text, true},
             {"units_per_year", "units a year", Shown::number},
             {"customers", "customers", Shown::number},
             {"most_affected", "most of all"}}};
}

void say_notes(const Context& context, etl::db::Connection& connection, std::int64_t stress_id) {
    std::vector<std::vector<std::string>> notes;
    for (const etl::db::Row& row : connection.query(etl::queries::stress_cases, {stress_id})) {
        std::string note = row["note"].string();
        if (!row["afresh_changes"].is_null() && (row["regret"].is_null() || row["regret"].number() > 0))
            note += fmt::format("{}Planning afresh {}.", note.empty() ? "" : " ", row["afresh_changes"].text());
        if (!note.empty()) notes.push_back({row["case_name"].string(), note});
    }
    if (!notes.empty()) context.say("\nNotes\n" + columns(notes, "ll"));
}

}  // namespace

nlohmann::ordered_json print_stress_test(Context& context, etl::db::Connection& connection,
                                         const etl::StressTotals& test, int most_rows) {
    context.say(fmt::format("Stress test {} of the sites of {}: they serve all that they must in {} of {}.{}",
                            test.stress_id, run_label(etl::load_run(connection, test.run_id)), test.cases_served,
                            counted(test.cases, "case"), test.caveats));
    if (!test.why_stale.empty())
        context.say(fmt::format("It is stale: {}. Run entrepot stress again.", test.why_stale));
    Answer answer(context, connection, {test.stress_id});
    answer.json() = {{"stress_id", test.stress_id}, {"run_id", test.run_id}, {"is_stale", !test.why_stale.empty()}};
    answer.add(cases_table());
    if (test.worst_share > 0)
        context.say("  The cost of a case that falls short is that of what it serves, so it is no saving.");
    answer.show_at_most(most_rows);
    answer.add(who_goes_short_table());
    if (context.json) answer.add({"unserved", "", etl::queries::stress_unserved, {}});
    say_notes(context, connection, test.stress_id);
    return std::move(answer.json());
}

}  // namespace entrepot::cli
