#include <gmock/gmock.h>

#include "model/input/assemble.hpp"
#include "model/input/like_problems.hpp"
#include "tests/explain/said.hpp"
#include "tests/oracle/builder.hpp"

namespace entrepot::model {
namespace {

using oracle::Builder;
using testing::HasSubstr;

// A sound network in France.
Builder sound(double lead_days = 3) {
    Builder builder;
    builder.setting("lead_days", lead_days).rate("outbound", "van", {{"cost_per_tonne_km", 0.3}});
    builder.product("F", {{"weight_kg", 5}}).warehouse("W", {{"latitude", 47.9}, {"longitude", 1.9}});
    for (int c = 0; c < 12; ++c) {
        const std::string code = "C" + std::to_string(c);
        builder.customer(code, {{"latitude", 43 + c * 0.6}, {"longitude", c % 4 * 2.0 - 1}}).demand(code, "F", 5, 2);
    }
    return builder;
}

std::string warnings(const Builder& builder) {
    const std::vector<Problem> problems = likely_mistakes(builder.network());
    EXPECT_FALSE(has_errors(problems));
    return said(problems);
}

std::string with_customer_at(double latitude, double longitude) {
    return warnings(sound().customer("X", {{"latitude", latitude}, {"longitude", longitude}}));
}

TEST(LikelyMistakes, LeaveASoundNetworkAndItsDistantCustomersAlone) {
    EXPECT_EQ(warnings(sound()), "");
    EXPECT_EQ(with_customer_at(40.7, -74), "");
    EXPECT_EQ(with_customer_at(-20.9, 55.5), "");
    EXPECT_EQ(with_customer_at(60.2, 24.9), "");
}

TEST(LikelyMistakes, SpotCoordinatesThatAreSwappedOrZeroOrOfTheWrongSign) {
    EXPECT_THAT(with_customer_at(2.35, 48.86),
                HasSubstr("48.86, 2.35 is among them: are latitude and longitude swapped?"));
    EXPECT_THAT(with_customer_at(-48.86, 2.35), HasSubstr("is a sign wrong?"));
    EXPECT_THAT(with_customer_at(0, 0), HasSubstr("leave both blank"));
}

TEST(LikelyMistakes, SpotSitesThatCanShipNothing) {
    EXPECT_THAT(warnings(sound().warehouse("W2")), HasSubstr("[site=W2]: no lane leaves this warehouse"));
    EXPECT_EQ(warnings(sound().warehouse("W2", {{"status", "closed"}})), "");
    EXPECT_THAT(warnings(sound().plant("P").plant("Q").source("Q", "F")),
                HasSubstr("[site=P]: this plant has no row in sources"));
    EXPECT_THAT(warnings(sound().plant("P").source("P", "F")), HasSubstr("[site=W]: no lane reaches this warehouse"));
}

TEST(LikelyMistakes, SpotAWeightOrVolumeOfZeroThatMatters) {
    EXPECT_THAT(warnings(sound().product("G").demand("C1", "G", 1)), HasSubstr("[item=G] weight_kg = \"0\""));
    EXPECT_EQ(warnings(sound().product("unsold")), "");
    EXPECT_THAT(warnings(sound().warehouse("W2", {{"storage_m3", 9}}).lane("W2", "C1")),
                HasSubstr("[item=F] volume_m3"));
}

TEST(LikelyMistakes, SpotALeadTimeOfZeroWithVariableDemand) {
    EXPECT_THAT(warnings(sound(0)), HasSubstr("its lead time at W can be 0 days"));
    EXPECT_THAT(warnings(sound(0).plant("P").source("P", "F").lane("P", "W")), HasSubstr("can be 0 days"));
    EXPECT_EQ(warnings(sound(0).plant("P").source("P", "F").lane("P", "W", {{"transit_days", 2}})), "");
}

TEST(LikelyMistakes, SpotAPercentageGivenAsAShare) {
    EXPECT_THAT(warnings(sound().setting("holding_rate", 25)), HasSubstr("25% is 0.25"));
}

TEST(LikelyMistakes, CountWhatTheyDoNotList) {
    Builder builder = sound();
    for (int w = 0; w < 50; ++w) builder.warehouse("idle" + std::to_string(w));
    EXPECT_THAT(said(grouped_for_reading(likely_mistakes(builder.network()))), HasSubstr("and 47 more like these"));
}

}  // namespace
}  // namespace entrepot::model
