#include "etl/input/store.hpp"
#include "etl/run/run.hpp"
#include "model/input/assemble.hpp"
#include "tests/oracle/oracle.hpp"
#include "tests/support/database.hpp"

namespace entrepot::etl {
namespace {

class EnumerationTest : public support::DatabaseTest, public testing::WithParamInterface<int> {};

// All under one name, so each run also starts from the plan of a network that has little in common with its own.
TEST_P(EnumerationTest, RunsThroughTheDatabaseAgreeOnCostBoundAndInfeasibility) {
    constexpr int seeds = 25;
    for (int seed = GetParam() * seeds; seed < (GetParam() + 1) * seeds; ++seed) {
        SCOPED_TRACE(testing::Message() << "seed " << seed);
        const model::Input input = oracle::random_tiny_input(seed);
        const std::optional<oracle::Optimum> best = oracle::enumerate(model::assemble(input));
        store_input(connection, "n", input);
        const RunRecord record = run(database, {.network = "n", .options = {.gap = 1e-6}}).record;

        ASSERT_EQ(name(record.status), best ? "optimal" : "infeasible") << record.message;
        if (!best) continue;
        EXPECT_NEAR(record.total_cost.value_or(-1), best->cost, 1e-5 * best->cost);
        EXPECT_LE(record.lower_bound, best->cost * (1 + 1e-6));
        const model::HorizonEvaluation stored = load_stored_run(connection, record.run_id).evaluation;
        EXPECT_TRUE(stored.keeps_rules());
        EXPECT_EQ(stored.costs.total(), record.total_cost);
    }
}

INSTANTIATE_TEST_SUITE_P(Seeds, EnumerationTest, testing::Values(0, 1));

}  // namespace
}  // namespace entrepot::etl
