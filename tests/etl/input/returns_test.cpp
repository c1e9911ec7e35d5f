#include "etl/input/returns.hpp"

#include <gmock/gmock.h>

namespace entrepot::etl {
namespace {

using testing::ElementsAre;
using testing::Pair;

TEST(Returns, CancelTheLineOfTheirQuantityBeforeAnyLargerOne) {
    const Cancellations found = match_returns({{3, -40}, {2, 90}, {1, 40}, {0, 40}}, 10);
    EXPECT_THAT(found.by_day, ElementsAre(Pair(1, 40)));
    EXPECT_EQ(found.standing, 130);
}

TEST(Returns, CancelALineOnlyOnceAndElsePartOfADay) {
    const Cancellations found = match_returns({{0, 30}, {0, 30}, {1, 40}, {2, 5}, {3, -40}, {4, -40}}, 10);
    EXPECT_THAT(found.by_day, ElementsAre(Pair(0, 40), Pair(1, 40)));
    EXPECT_EQ(found.unanswered, 0);
}

TEST(Returns, FollowTheirOrderAcrossTheEdgesOfTheWindow) {
    const Cancellations found = match_returns({{-1, 500}, {0, -500}, {4, 7}, {9, 300}, {10, -300}}, 10);
    EXPECT_THAT(found.by_day, ElementsAre(Pair(9, 300)));
    EXPECT_EQ(found.standing, 7);
    EXPECT_EQ(found.share_kept(), 1);
}

TEST(Returns, PreferAnOrderInTheWindowToAChanceMatchBeforeIt) {
    EXPECT_THAT(match_returns({{-9, 3}, {1, 10}, {2, -3}}, 10).by_day, ElementsAre(Pair(1, 3)));
}

TEST(Returns, ThatAnswerNoOrderAreSpreadOverAll) {
    EXPECT_EQ(match_returns({{0, -10}, {1, 10}, {2, 30}}, 10).share_kept(), 0.75);
    EXPECT_EQ(match_returns({{1, 10}, {2, 30}, {3, -99}}, 10).share_kept(), 0);
}

}  // namespace
}  // namespace entrepot::etl
