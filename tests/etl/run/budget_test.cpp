#include "etl/run/budget.hpp"

#include <gtest/gtest.h>

namespace entrepot::etl {
namespace {

// Limits are long, and the tolerance wide, so that the time that the test itself takes does not matter.
TEST(TimeBudget, KeepsBackTimeForPublishingAlternativesAndTheCaller) {
    TimeBudget budget({.time_limit_seconds = 10000}, {.seconds_kept_back = 1000});
    budget.reserve_for_publishing(0, 2000);
    EXPECT_NEAR(budget.search_seconds(500), 6500, 100);
    budget.reserve_for_publishing(25'000'000, 0);
    EXPECT_NEAR(budget.search_seconds(0), 8000, 100);
}

TEST(TimeBudget, NeitherASlowPublishNorAlternativesCanStarveTheSearch) {
    TimeBudget budget({.time_limit_seconds = 10000}, {});
    budget.reserve_for_publishing(0, 1e6);
    EXPECT_NEAR(budget.search_seconds(1e6), 2500, 100);
}

TEST(TimeBudget, NoLimitStaysNoLimit) {
    TimeBudget budget({.time_limit_seconds = model::unlimited}, {});
    budget.reserve_for_publishing(1000, 5);
    EXPECT_EQ(budget.search_seconds(model::unlimited), model::unlimited);
    EXPECT_FALSE(budget.too_late_to_start());
}

}  // namespace
}  // namespace entrepot::etl
