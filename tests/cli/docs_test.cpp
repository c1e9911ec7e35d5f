#include <gmock/gmock.h>

#include <sstream>

#include "model/input/catalog.hpp"
#include "tests/support/database.hpp"
#include "tests/support/doc_examples.hpp"

namespace entrepot::support {
namespace {

using DocsTest = DatabaseTest;

/// The words that start the indented lines of a help text.
std::vector<std::string> listed_in_help(const std::string& help) {
    std::istringstream lines(help);
    std::vector<std::string> words;
    for (std::string line; std::getline(lines, line);) {
        if (line.size() < 3 || !line.starts_with("  ") || line[2] == ' ' || line.starts_with("  entrepot")) continue;
        const std::string word = line.substr(2, line.find(' ', 2) - 2);
        words.push_back(word.substr(word.find(',') + 1));
    }
    return words;
}

TEST_F(DocsTest, TheReadmeRunsAndLinksEveryPage) {
    const Finished finished = run_doc_examples("README.md", test_database.conninfo());
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(sql("SELECT network, status FROM entrepot.current_runs WHERE scenario = 'base'"), "acme|optimal");
    EXPECT_THAT(finished.output,
                testing::AllOf(testing::HasSubstr("mean miles"), testing::HasSubstr("Wrote the report")));
    EXPECT_THAT(finished.output + finished.errors, testing::HasSubstr("These may affect the cheapest plan"));
    // The cheapest number of warehouses lies inside the range, and the most of them are under half as far away as one.
    EXPECT_EQ(sql("SELECT bool_and(value BETWEEN 2 AND 6) FROM entrepot.sweep_curves WHERE may_be_cheapest"), "t");
    EXPECT_LT(number("SELECT min(mean_delivery_km) / max(mean_delivery_km) FROM entrepot.sweep_curves"), 0.5);

    const std::string readme = read_file(source_path("README.md"));
    for (const auto& page : std::filesystem::directory_iterator(source_path("docs"))) {
        if (page.is_regular_file()) {
            EXPECT_NE(readme.find("(docs/" + page.path().filename().string() + ")"), std::string::npos) << page.path();
        }
    }
}

TEST_F(DocsTest, TheTablesPageRunsAndNamesEveryInputColumnAndSetting) {
    const Finished finished = run_doc_examples("docs/tables.md", test_database.conninfo());
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(sql("SELECT network, status FROM entrepot.current_runs"), "first|optimal");

    const std::string page = read_file(source_path("docs/tables.md"));
    const auto expect_named = [&](std::string_view name) {
        EXPECT_NE(page.find("`" + std::string(name) + "`"), std::string::npos) << name;
    };
    for (const model::TableSpec& table : model::input_tables()) {
        for (const model::ColumnSpec& column : table.columns) expect_named(column.name);
    }
    for (const model::ColumnSpec& setting : model::input_settings()) expect_named(setting.name);
}

TEST_F(DocsTest, TheOperationsPageRunsAndPlansTheErpExample) {
    const Finished finished = run_doc_examples("docs/operations.md", test_database.conninfo());
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(sql("SELECT status, source_schema FROM entrepot.current_runs WHERE scenario = 'base'"),
              "optimal|planning");
    // A year of the plan's deliveries is the net sales of the 364 days in the window, scaled to 365.
    EXPECT_NEAR(
        number("SELECT sum(units_per_year) FROM entrepot.current_flows WHERE scenario = 'base' AND leg = 'outbound'"),
        number(R"(SELECT sum(units * CASE document_type WHEN 'SO' THEN 1 WHEN 'RE' THEN -1 ELSE 0 END) * 365 / 364.0
                          FROM erp.sales_order JOIN erp.sales_order_line USING (order_no)
                          WHERE account_no <> '00107' AND entered_at >= '2026-01-02')"),
        1e-6);
}

TEST_F(DocsTest, ThePeriodsPageRunsAndEachExampleNeedsTheSecondWarehouse) {
    const Finished finished = run_doc_examples("docs/periods.md", test_database.conninfo());
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(sql("SELECT count(DISTINCT run_id) FROM entrepot.plan_sites WHERE site = 'Lille' AND is_open"), "3");
}

TEST_F(DocsTest, ThePageOnOtherSolversRuns) {
    const Finished finished = run_doc_examples("docs/other-solvers.md", test_database.conninfo());
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_THAT(finished.output, testing::AllOf(testing::HasSubstr("Wrote the model to small.lp, with"),
                                                testing::HasSubstr("models/model.lp and models/model.mps"),
                                                testing::HasSubstr("second-order cone")));
}

TEST_F(DocsTest, TheWarningsPageRuns) {
    const Finished finished = run_doc_examples("docs/warnings.md", test_database.conninfo());
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.current_runs WHERE flags LIKE '%--strict%'"), "1");
}

TEST_F(DocsTest, TheCommandsPageRunsAndNamesEveryCommandAndTheFlagsOfItsOwn) {
    const Finished finished = run_doc_examples("docs/commands.md", test_database.conninfo());
    EXPECT_EQ(finished.exit_code, 0) << finished;

    const std::string page = read_file(source_path("docs/commands.md"));
    for (const std::vector<std::string>& words : std::vector<std::vector<std::string>>{
             {"--help"}, {"validate", "--help"}, {"run", "--help"}, {"status", "--help"}, {"prune", "--help"}}) {
        const std::vector<std::string> listed = listed_in_help(succeed(words));
        EXPECT_THAT(listed, testing::Contains("--json"));
        for (const std::string& word : listed) EXPECT_NE(page.find("`" + word), std::string::npos) << word;
    }
}

}  // namespace
}  // namespace entrepot::support
