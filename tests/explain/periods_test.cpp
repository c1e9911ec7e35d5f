#include <gmock/gmock.h>

#include "solver/explain/explain.hpp"
#include "tests/explain/said.hpp"
#include "tests/oracle/horizon.hpp"

namespace entrepot::solver {
namespace {

using oracle::Builder;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// A year has 100 days. Each warehouse reaches only its own town.
Builder north_and_south(double north_per_day, double south_per_day, Builder::Cells north = {}) {
    Builder builder;
    builder.setting("days_per_year", 100)
        .product("F")
        .warehouse("WN", north)
        .warehouse("WS")
        .customer("N")
        .customer("S");
    return builder.lane("WN", "N").lane("WS", "S").demand("N", "F", north_per_day).demand("S", "F", south_per_day);
}

std::string explained(const oracle::HorizonInput& input) {
    EXPECT_FALSE(oracle::enumerate(input));
    return said(explain_infeasibility(oracle::horizon_of(input), 600));
}

TEST(ExplainPeriods, NamesEachPeriodThatHasNoPlanByItself) {
    const auto with_demand = [](double per_day) {
        return north_and_south(per_day, 1, {{"capacity_per_year", 200}}).input();
    };
    const std::string text = explained({with_demand(1),
                                        {{"calm", {}, 1, with_demand(1)},
                                         {"fire", {}, 1, north_and_south(1, 1, {{"status", "closed"}}).input()},
                                         {"peak", {}, 1, with_demand(3)},
                                         {"sale", {}, 1, with_demand(3)}}});
    EXPECT_THAT(text, AllOf(HasSubstr("in periods peak and sale: the capacity of WN is short by 100 units"),
                            HasSubstr("in period fire: there is no lane from WS to N"), Not(HasSubstr("calm"))));
}

TEST(ExplainPeriods, NamesTheRuleThatKeepsOneSetOfSitesFromServingAll) {
    const auto with_one_warehouse = [](double north, double south) {
        return north_and_south(north, south, {{"min_per_year", 0}}).setting("max_warehouses", 1).input();
    };
    EXPECT_THAT(explained({with_one_warehouse(1, 1),
                           {{"a", {}, 1, with_one_warehouse(1, 0)}, {"b", {}, 1, with_one_warehouse(0, 1)}}}),
                AllOf(HasSubstr("no one set of sites serves them all"), HasSubstr("setting=max_warehouses")));

    const auto with_minimum = [](double north) {
        return north_and_south(north, 1, {{"min_per_year", 50}}).setting("min_warehouses", 1).input();
    };
    EXPECT_THAT(explained({with_minimum(1), {{"a", {}, 1, with_minimum(1)}, {"b", {}, 1, with_minimum(0)}}}),
                AllOf(HasSubstr("cannot ship its minimum in another"), Not(HasSubstr("min_warehouses")),
                      Not(HasSubstr("only once"))));
    EXPECT_THAT(explained({with_minimum(1), {{"a", 1, 1, with_minimum(1)}, {"b", 2, 1, with_minimum(0)}}}),
                AllOf(HasSubstr("cannot ship its minimum in another"), HasSubstr("only once")));
}

}  // namespace
}  // namespace entrepot::solver
