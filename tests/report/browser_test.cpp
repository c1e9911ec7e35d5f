// Opens reports in headless Chromium, with drive.js as the reader.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>
#include <sstream>

#include "tests/report/islands.hpp"

namespace entrepot::etl::report {
namespace {

using testing::HasSubstr;
using Seen = std::map<std::string, std::string>;

class Browser : public Islands {
protected:
    Seen open(const std::string& html) {
        const std::string reader = support::read_file(support::source_path("tests/report/drive.js"));
        support::write_file(folder / "driven.html", html + "<script type=\"module\">" + reader + "</script>");
        // The sandbox does not start for root. No name resolves, so the browser is offline.
        const support::Finished browser = support::run_program(
            {.arguments = {"chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
                           "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1366,768",
                           "--user-data-dir=" + folder / "profile", "--dump-dom", "file://" + folder / "driven.html"}});
        Seen seen;
        std::istringstream lines(browser.output);
        for (std::string line; std::getline(lines, line);) {
            const std::size_t colon = line.find(": ");
            if (colon != std::string::npos) seen[line.substr(0, colon)] = line.substr(colon + 2);
        }
        EXPECT_EQ(seen["finished"], "true") << browser;
        EXPECT_EQ(seen["requests"], "0");
        EXPECT_EQ(seen["broken figures"], "false");
        EXPECT_EQ(seen["elements from users' text"], "0");
        return seen;
    }
};

TEST_F(Browser, AReaderCanUseTheMapAndTheTables) {
    succeed({"run", "--network", "islands"});
    succeed({"run", "--network", "islands", "--scenario", "no tonga"});
    succeed({"sweep", "--network", "islands", "--vary", "warehouses", "--from", "1", "--to", "3"});
    Seen seen = open(page({"--network", "islands"}));
    EXPECT_EQ(seen["sections"], "decision|map|costs|changes|capacity|scenarios|sweeps|inventory|warnings|bounds");
    EXPECT_THAT(seen["countries"], testing::AllOf(HasSubstr("Fiji"), HasSubstr("Tonga"), Not(HasSubstr("Brazil"))));
    EXPECT_EQ(seen["map labels"], "Nuku'álofa|Suva");
    EXPECT_EQ(seen["west to east"], "Warehouse SUV, opens|Warehouse TBU, opens");
    EXPECT_EQ(seen["customers"], "3");
    EXPECT_EQ(seen["customers share their warehouses' colours"], "true");
    EXPECT_EQ(seen["dashes"], "2");
    EXPECT_THAT(seen["hover"], HasSubstr("Suva|Warehouse SUV, opens|Ships 14,600 units a year|Serves 2 customers"));
    EXPECT_EQ(seen["zoom"], "1.6");
    EXPECT_EQ(seen["zoom after the wheel"], "2.3");
    EXPECT_EQ(seen["dragged a tenth"], "80");
    EXPECT_EQ(seen["faded customers"], "1");
    EXPECT_EQ(seen["customers of the second product"], "1");
    EXPECT_EQ(seen["lanes with no mode ticked"], "0");

    EXPECT_EQ(seen["cost headings"], "Component||This plan|Share|Today|Change");
    EXPECT_EQ(seen["total"], sql("SELECT to_char(total_cost, 'FM999,999,999') FROM entrepot.runs WHERE run_id = 1"));
    EXPECT_THAT(seen["capacity"], HasSubstr("Suva|throughput||100.0%|at its limit"));
    EXPECT_EQ(seen["scenarios"], "base|no tonga");
    EXPECT_EQ(seen["sweep points"], "3");
    EXPECT_EQ(seen["stocks"], "3");
    EXPECT_EQ(seen["sorts both ways"], "true");
    EXPECT_EQ(seen["found"], "Nuku'álofa Kava");
}

TEST_F(Browser, OpensOnAmericanCustomersAndCountsInTheirUnits) {
    const std::map<std::string, std::string> tables{
        {"sites",
         "site,kind,city,region,country,storage_m3\nS,supplier,Shenzhen,,CN,\nW,warehouse,Reno,NV,US,28.316846592\n"
         "X,warehouse,Memphis,TN,US,\nA,customer,Seattle,WA,US,\nB,customer,Miami,FL,US,\n"},
        {"items", "item,kind,weight_kg,volume_m3\nF,product,1,0.1\n"},
        {"demand", "customer,product,mean_per_day,std_per_day\nA,F,5,1\nB,F,5,1\n"},
        {"sources", "site,item\nS,F\n"},
        {"rates", "leg,mode,cost_per_tonne_km,km_per_day\ninbound,sea,0.01,600\noutbound,road,0.5,800\n"}};
    for (const auto& [name, rows] : tables) support::write_file(folder.path() / "importer" / (name + ".csv"), rows);
    succeed({"plan", "importer", "--to", "plan", "--format", "html"});
    Seen seen = open(support::read_file(folder / "plan/report.html"));
    EXPECT_THAT(seen["countries"], testing::AllOf(HasSubstr("Mexico"), Not(HasSubstr("China"))));
    EXPECT_THAT(seen["capacity"], HasSubstr("of 1,000 cubic feet"));
    EXPECT_THAT(page({"--network", "importer", "--units", "metric"}), HasSubstr(R"("us_units":false)"));
}

TEST_F(Browser, ShowsHubsDirectDeliveriesSizesAndUnservedDemand) {
    const std::map<std::string, std::string> tables{
        {"sites",
         "site,kind,latitude,longitude,closing_cost,fixed_cost_per_year\nP,plant,50,5,,0\nH,warehouse,49,6,,0\nW,"
         "warehouse,48,9,,0\n"
         "OLD,warehouse,51,9,500,1000\nA,customer,47,9,,\nB,customer,51,4,,\nC,customer,46,2,,\n"},
        {"site_sizes", "site,size,capacity_per_year\nW,<img src=x>,1000\n"},
        {"coverage", "within_days,share\n1,0.5\n"},
        {"items", "item,kind\nF,product\n"},
        {"sources", "site,item,co2_kg_per_unit\nP,F,10\n"},
        {"demand", "customer,product,mean_per_day,unserved_cost_per_unit\nA,F,2,\nB,F,1,\nC,F,1,0\n"},
        {"baseline", "site,customer\nOLD,A\n"},
        {"lanes",
         "origin,destination,mode,cost_per_unit\nP,H,van,0\nH,W,van,0\nW,A,van,0\nP,B,van,0\nP,OLD,van,0\nOLD,A,van,"
         "0\n"}};
    for (const auto& [name, content] : tables) support::write_file(folder.path() / "hubs" / (name + ".csv"), content);
    succeed({"plan", "hubs", "--to", "out"});
    Seen seen = open(support::read_file(folder / "out/report.html"));
    for (const std::string mark : {"hub", "transfer", "direct", "unserved"})
        EXPECT_EQ(seen[mark + " marks"], "1") << mark;
    EXPECT_THAT(seen["key"], testing::AllOf(HasSubstr("Hub|Transfer"), HasSubstr("Direct delivery|Demand unserved")));
    EXPECT_THAT(seen["sections"], HasSubstr("unserved"));
    for (const char* words :
         {"W (&lt;img src=x&gt;)", "One-off cost 500 pays back in 0.5 years",
          "365 units a year unserved, or 25% of demand",
          "75.0% of demand is delivered within 1 day, for a target of 50%", "tonnes a year, against"})
        EXPECT_THAT(seen["decision"], HasSubstr(words));
}

TEST_F(Browser, ShowsThePoliciesWhatTheyAchieveAndWhatMoreServiceCosts) {
    std::string orders = "customer,product,order_date,quantity\n";
    for (int month = 1; month <= 6; ++month) {
        for (int day = 10; day <= 28; ++day)
            orders += fmt::format("C,F,2027-0{}-{},{}\n", month, day, month < 6 ? day : 10 * day);
    }
    const std::map<std::string, std::string> tables{
        {"sites", "site,kind\nW,warehouse\nC,customer\n"},
        {"items", "item,kind,unit_value,order_cost,fill_rate\nF,product,100,50,0.95\n"},
        {"settings", "setting,value\nlead_days,7\n"},
        {"orders", orders},
        {"lanes", "origin,destination,mode,cost_per_unit\nW,C,van,2\n"}};
    for (const auto& [name, content] : tables) support::write_file(folder.path() / "peak" / (name + ".csv"), content);
    succeed({"plan", "peak", "--network", "peak", "--to", "out"});
    Seen seen = open(support::read_file(folder / "out/report.html"));
    EXPECT_THAT(seen["policy headings"], testing::EndsWith("Target fill rate|Promised|Random days|Order lines"));
    EXPECT_EQ(seen["reorder points"], sql("SELECT to_char(reorder_point, 'FM999,999') FROM entrepot.plan_policies"));
    EXPECT_EQ(seen["cost at 95%"],
              sql("SELECT '95.0%', to_char(cost_per_year, 'FM999,999') FROM entrepot.plan_policies"));

    succeed({"simulate", "--network", "peak", "--cycles", "200"});
    seen = open(page({"--network", "peak"}));
    EXPECT_EQ(seen["played on"], "Random days|Order lines|Back-test");
    EXPECT_THAT(seen["short stocks"],
                HasSubstr(sql("SELECT round(100 * fill_rate::numeric, 1) || '%' FROM entrepot.simulation_results "
                              "WHERE trial = 'backtest'")));

    // That is no play of these policies.
    succeed({"simulate", "--network", "peak", "--cycles", "200", "--review-days", "30"});
    EXPECT_EQ(open(page({"--network", "peak"}))["played on"], "Random days|Order lines");
}

TEST_F(Browser, ShowsEachPeriodAndTheSitesByYear) {
    const std::map<std::string, std::string> tables{
        {"sites",
         "site,kind,latitude,longitude,fixed_cost_per_year,capacity_per_year,opening_cost,closing_cost\n"
         "OLD,warehouse,50,5,1000,1500,,100\nNEW,warehouse,48,9,1500,,1000,\nA,customer,47,6,,,,\n"},
        {"items", "item,kind,unserved_cost_per_unit\nF,product,4\n"},
        {"demand", "customer,product,mean_per_day\nA,F,10\n"},
        {"lanes", "origin,destination,mode,cost_per_unit\nOLD,A,van,1\nNEW,A,van,1\n"},
        {"settings", "setting,value\ndays_per_year,100\nhorizon_years,4\n"},
        {"periods", "period,year,weight,scenario\nnow,2027,1,\n<img src=x>,2029,3,\nflood,2029,1,flooded\n"},
        {"period_demand", "period,customer,product,mean_per_day\n<img src=x>,A,F,30\n"},
        {"scenario_changes",
         "scenario,step,table_name,filter,column_name,operation,value\nflooded,1,sites,site=NEW,status,set,closed\n"}};
    for (const auto& [name, content] : tables) support::write_file(folder.path() / "years" / (name + ".csv"), content);
    succeed({"plan", "years", "--to", "out"});
    Seen seen = open(support::read_file(folder / "out/report.html"));
    EXPECT_EQ(seen["total"], "3,650");
    EXPECT_THAT(seen["decision"],
                testing::AllOf(HasSubstr("Yearly cost 3,650"), HasSubstr("NEW (from 2029)"),
                               HasSubstr("OLD (until 2029)"), HasSubstr("In flood, 100% of demand goes unserved")));
    EXPECT_THAT(seen["periods"], HasSubstr("flood|2029|12.5%|5,500|1,000|1|1,000 · 100%|NEW"));
    EXPECT_EQ(seen["timeline"], "Site|Kind|2027|2029|NEW|warehouse||Opens · 1,000|OLD|warehouse||Closes · 100");
    EXPECT_EQ(seen["now (2027, weight 50%)"], "OLD;0 lost;;OLD;true");
    EXPECT_EQ(seen["&lt;img src=x&gt; (2029, weight 38%)"], "NEW;0 lost;;NEW;true");
    EXPECT_EQ(seen["flood (2029, weight 13%)"], "NEW;1 lost;A|F|1,000|4,000;;true");
}

TEST_F(Browser, WithNoCoordinatesTheMapIsLeftOutAndImportWarningsShow) {
    const std::map<std::string, std::string> tables{{"sites", "site,kind,<img src=x>\nW,warehouse,\nC,customer,\n"},
                                                    {"items", "item,kind\nF,product\n"},
                                                    {"demand", "customer,product,mean_per_day\nC,F,1\n"},
                                                    {"lanes", "origin,destination,mode,cost_per_unit\nW,C,van,2\n"}};
    for (const auto& [name, content] : tables) support::write_file(folder.path() / "plain" / (name + ".csv"), content);
    succeed({"plan", "plain", "--to", "out"});
    Seen seen = open(support::read_file(folder / "out/report.html"));
    EXPECT_EQ(seen["sections"], "decision|costs|capacity|inventory|warnings|bounds");
    EXPECT_THAT(seen["problems"],
                HasSubstr("sites &lt;img src=x&gt;as imported from sites.csv, line 1: is not a known column"));
}

}  // namespace
}  // namespace entrepot::etl::report
