#include <gmock/gmock.h>

#include "etl/report/decision.hpp"
#include "tests/report/islands.hpp"

namespace entrepot::etl::report {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(Decision, AmountsHaveThreeDigits) {
    EXPECT_EQ(rounded_amount(48'249'000), "48.2 million");
    EXPECT_EQ(rounded_amount(999'600), "1 million");
    EXPECT_EQ(rounded_amount(31'388.03), "31,400");
    EXPECT_EQ(rounded_amount(1'004), "1,000");
    EXPECT_EQ(rounded_amount(12.34), "12.3");
    EXPECT_EQ(rounded_amount(0), "0");
}

TEST(Decision, CloseCostsHaveEnoughDigitsToTellThemApart) {
    const auto page_of = [](double cost, double today) {
        Facts facts{.run = {.status = RunStatus::optimal, .total_cost = cost}};
        facts.reference.emplace().cost = today;
        return decision_html(facts);
    };
    EXPECT_THAT(page_of(120'780, 121'311), HasSubstr("<b>120,800</b><small>against 121,300 "));
    EXPECT_THAT(page_of(48'211'000, 48'236'000), HasSubstr("<b>48.21 million</b><small>against 48.24 million "));
    EXPECT_THAT(page_of(1'004.2, 1'004.7), HasSubstr("<b>1,004.2</b><small>against 1,004.7 "));
    EXPECT_THAT(page_of(120'780, 150'311), HasSubstr("<b>121,000</b><small>against 150,000 "));
    EXPECT_THAT(page_of(120'780, 120'780), HasSubstr("<b>121,000</b><small>against 121,000 "));
}

TEST(Decision, AProofIsNeverOverstated) {
    EXPECT_EQ(proven_percent(0.002401), "0.25%");
    EXPECT_EQ(proven_percent(0.0025), "0.25%");
    EXPECT_EQ(proven_percent(1e-12), "0.0001%");
    EXPECT_EQ(proven_percent(1), "100%");
    const Facts facts{
        .run = {.status = RunStatus::feasible, .total_cost = 1e6, .lower_bound = 987'690, .gap = 0.01231}};
    EXPECT_THAT(decision_html(facts), HasSubstr("can save more than 12,400 a year on this one. A longer search"));
}

TEST_F(Islands, TheDecisionNamesWhatOpensAndClosesAndTheSaving) {
    succeed({"run", "--network", "islands"});
    const std::string html = page({"--network", "islands"});
    const std::string saving = rounded_amount(number("SELECT saving_per_year FROM entrepot.plan_savings"));
    EXPECT_THAT(html, HasSubstr("<h1>Open 2 warehouses, close 1 warehouse, and save " + saving + " a year</h1>"));
    EXPECT_THAT(html, HasSubstr("Open</h3><p><span>2 warehouses:</span> Nuku&#39;álofa and Suva</p>"));
    EXPECT_THAT(html, HasSubstr("1 warehouse:</span> &#60;/script&#62;&#60;b class=injected&#62;{{style}}</p>"));
    EXPECT_THAT(html, Not(HasSubstr("<img src")));
    EXPECT_THAT(html, Not(HasSubstr("<b class=injected")));
}

TEST_F(Islands, AStoredRunKeepsItsPageWhenTheInputChanges) {
    succeed({"run", "--network", "islands"});
    const std::string before = page({"--run", "1"});
    sql("UPDATE entrepot.sites SET name = 'renamed', latitude = 0");
    EXPECT_TRUE(page({"--run", "1"}) == before);
}

TEST_F(Islands, APairIsToldAsTheChangeFromTheOtherRun) {
    succeed({"run", "--network", "islands"});
    succeed({"run", "--network", "islands", "--scenario", "no tonga"});
    const std::string extra = rounded_amount(number("SELECT max(total_cost) - min(total_cost) FROM entrepot.runs"));
    EXPECT_THAT(page({"--network", "islands", "--scenario", "no tonga", "--against", "base"}),
                HasSubstr("<h1>Close 1 warehouse, and spend " + extra + " a year more, against base (run 1)</h1>"));
    EXPECT_THAT(page({"--run", "1", "--against-run", "2"}), HasSubstr("<h1>Open 1 warehouse, and save " + extra));
}

TEST_F(Islands, ARunWithNoPlanSaysWhyAndCannotBeCompared) {
    succeed({"run", "--network", "islands"});
    EXPECT_EQ(entrepot({"run", "--network", "islands", "--scenario", "stuck"}).exit_code, 3);
    const std::string html = page({"--run", "2"});
    EXPECT_THAT(html, HasSubstr("<h1>No plan can keep all the rules</h1>"));
    EXPECT_THAT(html, HasSubstr(sql("SELECT message FROM entrepot.run_problems WHERE run_id = 2 LIMIT 1")));
    EXPECT_EQ(entrepot({"report", "--run", "1", "--against-run", "2", "--to", "pair.html"}).exit_code, 2);
}

}  // namespace
}  // namespace entrepot::etl::report
