#include <gmock/gmock.h>

#include "etl/files/package.hpp"
#include "etl/files/workbook_rows.hpp"
#include "etl/input/store.hpp"
#include "tests/files/network_files.hpp"
#include "tests/support/database.hpp"
#include "tests/support/doc_examples.hpp"

namespace entrepot::etl::files {
namespace {

using testing::HasSubstr;
using testing::Not;

class FileCommands : public support::DatabaseTest {
protected:
    FileCommands() { write_network(folder / "brazil"); }

    std::string file(std::string_view name) { return support::read_file(folder / name); }
    bool exists(std::string_view name) { return std::filesystem::exists(folder / name); }
};

TEST_F(FileCommands, ImportReplacesOneNetworkAndLeavesTheOthers) {
    succeed({"import", "brazil", "--network", "a"});
    succeed({"import", "brazil", "--network", "b"});
    write_network(folder / "brazil", {{"demand.csv", "customer;product;mean_per_day\nC2;F1;2,5\n"}});
    EXPECT_THAT(succeed({"import", "brazil", "--network", "a"}), HasSubstr("sites 4, items 1, demand 1, rates 1"));
    EXPECT_EQ(sql("SELECT network, customer, mean_per_day FROM entrepot.demand ORDER BY 1, 2"),
              "a|C2|2.5\nb|C1|164.994\nb|C2|40.5");
}

TEST_F(FileCommands, AFailedImportListsItsProblemsAndChangesNothing) {
    succeed({"import", "brazil", "--network", "a"});
    const std::string before = dump(load_input(connection, "a"));
    write_network(folder / "brazil", {{"demand.csv", "customer,product,mean_per_day\nC9,F1,1\nC1,F1,\"1,234\"\n"}});
    const support::Finished result = entrepot({"import", "brazil", "--network", "a", "--json", "--quiet"});
    EXPECT_EQ(result.exit_code, 2) << result;
    EXPECT_THAT(result.errors, HasSubstr("demand.csv, line 2: demand [customer=C9, product=F1] customer = \"C9\""));
    EXPECT_THAT(result.errors, HasSubstr("--decimal point"));
    EXPECT_THAT(result.output, HasSubstr(R"({"file":"demand.csv","line":3,"severity":"error","table":"demand")"));
    EXPECT_EQ(dump(load_input(connection, "a")), before);
}

TEST_F(FileCommands, AnEmptyTemplateDoesNotWipeOutANetwork) {
    succeed({"import", "brazil", "--network", "a"});
    succeed({"template", "--to", "blank.xlsx"});
    EXPECT_EQ(entrepot({"import", "blank.xlsx", "--network", "a"}).exit_code, 2);
    EXPECT_EQ(entrepot({"plan", "blank.xlsx", "--network", "a", "--to", "out"}).exit_code, 2);
    succeed({"import", "blank.xlsx", "--network", "new"});
    EXPECT_EQ(sql("SELECT network, count(*) FROM entrepot.sites GROUP BY 1"), "a|4");
}

TEST_F(FileCommands, FlagsSettleWhatTheFilesLeaveInDoubt) {
    write_network(
        folder / "brazil",
        {{"orders.csv", "customer;product;order_date;quantity;Note\nC1;F1;03/04/2027;1,234;\xCC\xEE\xF1\xEA\n"},
         {"lane.csv", ""}});
    const support::Finished result =
        entrepot({"import", "--ignore", "lane", "brazil", "--network", "a", "--decimal", "comma", "--dates",
                  "day-first", "--encoding", "cp1251", "--ignore", "note"});
    EXPECT_THAT(result.errors, Not(HasSubstr("is not a known")));
    EXPECT_EQ(sql("SELECT order_date, quantity FROM entrepot.orders"), "2027-04-03|1.234");
    EXPECT_EQ(entrepot({"import", "brazil", "--network", "a", "--encoding", "klingon"}).exit_code, 2);
}

TEST_F(FileCommands, AFailedImportOffersAMappingAndSureReadingsAreStoredAndPassStrict) {
    support::write_file(folder / "lines.csv", "Date,Kunde,SKU,Qty,Unit weight (lb)\n2027-04-30,A,K,2,100\n");
    const support::Finished failed = entrepot({"import", "lines.csv", "--network", "a", "--add-missing"});
    EXPECT_EQ(failed.exit_code, 2);
    EXPECT_THAT(failed.errors, HasSubstr("file,theirs,ours,value,note\n,lines.csv,orders,,\n"));
    EXPECT_THAT(failed.errors, HasSubstr("lines.csv,Kunde,,,"));
    support::write_file(folder / "rules.csv", "theirs,ours\nKunde,customer\n");
    succeed({"import", "--map", "SKU=product", "lines.csv", "--network", "a", "--add-missing", "--mapping", "rules.csv",
             "--strict"});
    EXPECT_EQ(sql("SELECT site, item, weight_kg FROM entrepot.sites, entrepot.items"), "A|K|45.359237");
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.import_problems WHERE message LIKE '%multiplied by 0.453592%'"), "1");
}

TEST_F(FileCommands, PlanGoesFromFilesToFilesAtFullPrecision) {
    sql("DROP SCHEMA entrepot CASCADE");
    EXPECT_THAT(succeed({"plan", "brazil/", "--to", "out/plan"}), HasSubstr("out/plan/report.html"));
    EXPECT_EQ(sql("SELECT network, status FROM entrepot.runs"), "brazil|optimal");
    EXPECT_THAT(file("out/plan/run.csv"), HasSubstr("optimal," + sql("SELECT total_cost FROM entrepot.runs") + ","));
    EXPECT_THAT(file("out/plan/plan_sites.csv"), HasSubstr("W1,warehouse,true,São Paulo,-23.5505,-46.6333"));
    EXPECT_THAT(file("out/plan/plan_flows.csv"), HasSubstr("W1,C1,van,F1,60222.81"));

    const WorkbookRows book(folder / "out/plan/plan.xlsx");
    ASSERT_EQ(book.sheet_names().at(2), "plan_costs");
    double total = 0;
    book.read_sheet(2, [&](std::size_t, std::span<const Cell> cells) {
        if (cells[2].kind == CellKind::number) total += std::stod(std::string(cells[2].text));
    });
    EXPECT_NEAR(total, number("SELECT total_cost FROM entrepot.runs"), 1e-6);
}

TEST_F(FileCommands, APlanWrittenIntoItsInputFolderDoesNotSpoilIt) {
    succeed({"plan", "brazil", "--to", "brazil"});
    EXPECT_EQ(listing(read_input(folder / "brazil")), "");
}

TEST_F(FileCommands, ARunWithNoPlanLeavesTheLastExportAlone) {
    succeed({"plan", "brazil", "--to", "out", "--format", "csv"});
    EXPECT_FALSE(exists("out/plan.xlsx"));
    const std::string before = file("out/run.csv");
    write_network(folder / "brazil", {{"settings.csv", "setting,value\nmax_warehouses,0\n"}});
    const support::Finished result = entrepot({"plan", "brazil", "--to", "out"});
    EXPECT_EQ(result.exit_code, 3) << result;
    EXPECT_THAT(result.errors, HasSubstr("Nothing was written to out"));
    EXPECT_EQ(file("out/run.csv"), before);
    EXPECT_EQ(entrepot({"export", "--run", "2", "--to", "out"}).exit_code, 2);
}

TEST_F(FileCommands, PlansOfTwoFoldersWithOneNameDoNotMix) {
    write_network(folder / "other/brazil", {{"demand.csv", "customer,product,mean_per_day\nC2,F1,1\n"}});
    support::Running first(command({"plan", "brazil", "--to", "first", "--format", "csv"}));
    support::Running second(command({"plan", "other/brazil", "--to", "second", "--format", "csv"}));
    EXPECT_EQ(first.wait().exit_code, 0);
    EXPECT_EQ(second.wait().exit_code, 0);
    EXPECT_THAT(file("first/plan_flows.csv"), HasSubstr(",C1,"));
    EXPECT_THAT(file("second/plan_flows.csv"), Not(HasSubstr(",C1,")));
}

TEST_F(FileCommands, TheSamePlanTwiceAtOnceExitsWith6) {
    db::Transaction holding_it_up(connection);
    sql("LOCK entrepot.sites");
    support::Running first(command({"plan", "brazil", "--to", "first", "--format", "csv"}));
    ASSERT_TRUE(support::eventually([&] { return number("SELECT count(*) FROM pg_locks WHERE NOT granted") > 0; }));
    EXPECT_EQ(entrepot({"plan", "./brazil/", "--to", "second"}).exit_code, 6);
    holding_it_up.commit();
    EXPECT_EQ(first.wait().exit_code, 0);
}

TEST_F(FileCommands, TheManualsExamplesRun) {
    for (const char* page : {"docs/files.md", "docs/own-files.md", "docs/report.md"}) {
        const support::Finished result = support::run_doc_examples(page, test_database.conninfo());
        EXPECT_EQ(result.exit_code, 0) << page << ": " << result;
    }
}

TEST_F(FileCommands, NoTextBecomesAFormula) {
    write_network(folder / "brazil", {{"rates.csv", "leg,mode\noutbound,=1+1\n"}});
    succeed({"plan", "brazil", "--to", "out", "--network", "@net"});
    EXPECT_THAT(file("out/plan_flows.csv"), HasSubstr(",'=1+1,"));
    EXPECT_THAT(file("out/run.csv"), HasSubstr(",'@net,"));
    const auto flows = Package(folder / "out/plan.xlsx").open("xl/worksheets/sheet6.xml");
    EXPECT_TRUE(flows->document.select_node("//c[@t='inlineStr']/is[t='=1+1']"));
    EXPECT_FALSE(flows->document.select_node("//f"));
}

TEST_F(FileCommands, ExportedInputImportsAgainWithoutLoss) {
    write_network(folder / "brazil", {{"orders.csv", "customer,product,order_date,quantity\nC1,F1,2027-04-30,-2.125\n"},
                                      {"stocking.csv", "warehouse,product,allowed\nW2,F1,no\n"}});
    succeed({"import", "brazil", "--network", "a"});
    sql("UPDATE entrepot.sites SET name = ' =SUM(A1) ', storage_m3 = 0.1::float8 + 0.2 WHERE site = 'W1';"
        "INSERT INTO entrepot.settings VALUES ('a', 'lead_days', '1.125')");
    for (const char* path : {"copy", "copy.xlsx"}) {
        succeed({"export", "--network", "a", "--input", "--to", path});
        succeed({"import", path, "--network", "b"});
        EXPECT_EQ(dump(load_input(connection, "b")), dump(load_input(connection, "a"))) << path;
    }
    sql("DELETE FROM entrepot.stocking");
    succeed({"export", "--network", "a", "--input", "--to", "copy"});
    EXPECT_THAT(file("copy/stocking.csv"), Not(HasSubstr("W2")));
}

TEST_F(FileCommands, ExportGivesAScenariosPlanAndTheInputThatItUsed) {
    write_network(folder / "brazil", {{"scenario_changes.csv",
                                       "scenario,step,table_name,filter,column_name,operation,value\n"
                                       "shut,1,sites,site=W1,status,set,closed\n"}});
    succeed({"plan", "brazil", "--scenario", "shut", "--to", "first", "--format", "csv"});
    succeed({"export", "--network", "brazil", "--scenario", "shut", "--to", "second"});
    EXPECT_EQ(file("second/plan_flows.csv"), file("first/plan_flows.csv"));
    EXPECT_THAT(file("second/plan_sites.csv"), HasSubstr("W1,warehouse,false"));
    succeed({"export", "--run", "1", "--input", "--to", "used"});
    EXPECT_THAT(file("used/sites.csv"), HasSubstr("-46.6333,closed"));
}

TEST_F(FileCommands, BadUsageExitsWith2AndMakesNoRun) {
    support::write_file(folder / "mine.xlsx", "hours of work");
    const std::vector<std::vector<std::string>> lines{{"plan", "nowhere", "--to", "out"},
                                                      {"plan", "brazil", "--to", "mine.xlsx"},
                                                      {"plan", "brazil", "--to", ""},
                                                      {"export", "--to", "out"},
                                                      {"export", "--network", "none", "--to", "out"},
                                                      {"export", "--network", "none", "--input", "--to", "out"},
                                                      {"report", "--run", "7", "--to", "out"},
                                                      {"template", "mine.xlsx"},
                                                      {"template"},
                                                      {"template", "a.xlsx", "--to", "b.xlsx"},
                                                      {"template", "new.csv"}};
    for (const auto& line : lines) EXPECT_EQ(entrepot(line).exit_code, 2) << testing::PrintToString(line);
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.runs"), "0");
    EXPECT_EQ(file("mine.xlsx"), "hours of work");
    EXPECT_FALSE(exists("out"));
}

}  // namespace
}  // namespace entrepot::etl::files
