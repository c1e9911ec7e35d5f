#include <gtest/gtest.h>

#include "etl/files/read.hpp"
#include "etl/scenario/scenario.hpp"
#include "model/input/assemble.hpp"
#include "solver/solve.hpp"
#include "tests/oracle/builder.hpp"
#include "tests/support/database.hpp"
#include "tests/support/doc_examples.hpp"

namespace entrepot::etl {
namespace {

model::Input example_input() {
    files::ReadResult read = files::read_input(support::source_path("examples/europe"));
    for (const files::FileProblem& problem : read.problems) ADD_FAILURE() << describe(problem);
    return std::move(read.input);
}

solver::Outcome solve_example(const model::Input& input) {
    const model::Network network = oracle::network_of(input);
    for (const model::Problem& problem : model::likely_mistakes(network)) ADD_FAILURE() << describe(problem);
    return solver::solve(network, {.time_limit_seconds = model::unlimited, .gap = 1e-3});
}

TEST(Example, HasNoWarningsAndEachScenarioHasADearerPlan) {
    const model::Input base = example_input();
    const solver::Outcome plan = solve_example(base);
    ASSERT_EQ(plan.stop, solver::StopReason::gap_reached);
    EXPECT_EQ(scenario_names(base).size(), 4);
    for (const std::string& scenario : scenario_names(base)) {
        model::Input input = base;
        EXPECT_TRUE(apply_scenario(input, scenario).empty()) << scenario;
        const solver::Outcome changed = solve_example(input);
        EXPECT_EQ(changed.stop, solver::StopReason::gap_reached) << scenario;
        EXPECT_GT(changed.lower_bound, plan.cost) << scenario;
    }
}

using ExamplePages = support::DatabaseTest;

TEST_F(ExamplePages, RunAndQuoteWhatTheProgramSays) {
    const support::Finished readme = support::run_doc_examples("examples/README.md", test_database.conninfo());
    EXPECT_EQ(readme.exit_code, 0) << readme;
    EXPECT_EQ(sql("SELECT subject FROM entrepot.current_violations"), "W-MADRID");
    EXPECT_EQ(sql("SELECT string_agg(DISTINCT site, ' ') FROM entrepot.current_sites "
                  "WHERE network = 'usa' AND kind = 'warehouse' AND is_open"),
              "ABE CHI DFW ONT");
    EXPECT_EQ(sql("SELECT string_agg(DISTINCT lower(mode), ' ') FROM entrepot.current_flows WHERE network = 'usa'"),
              "ltl ocean parcel truckload");

    const support::Finished page = support::run_doc_examples("docs/infeasible.md", test_database.conninfo());
    EXPECT_EQ(page.exit_code, 0) << page;
    EXPECT_NE(page.errors.find("warehouse capacity is short by 137,465 units a year"), std::string::npos) << page;
}

}  // namespace
}  // namespace entrepot::etl
