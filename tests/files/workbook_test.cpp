#include <gmock/gmock.h>

#include "etl/files/package.hpp"
#include "etl/files/starting_points.hpp"
#include "etl/files/write_input.hpp"
#include "tests/files/network_files.hpp"

namespace entrepot::etl::files {
namespace {

using testing::HasSubstr;

class Workbook : public testing::Test {
protected:
    ReadResult read_parts(const FileSet& parts) {
        write_zip(path, parts);
        return read_input(path);
    }

    static FileSet demand_parts(const std::string& rows, const std::string& after = "") {
        return workbook_parts("<sheetData>" + text_row({"Customer", "Product", "Mean per day", "Std per day"}) + rows +
                              "</sheetData>" + after);
    }

    support::TempFolder folder;
    std::string path = folder / "book.xlsx";
};

TEST_F(Workbook, ReadsSharedStringsSparseCellsFormulasAndPaddedCodes) {
    const ReadResult result = read_parts(demand_parts(
        R"(<row r="3"><c r="A3" t="s"><v>0</v></c><c r="B3" t="s"><v>1</v></c><c r="D3" s="3"><v>1.234</v></c></row>)"
        R"(<row r="7"><c s="2"><v>123</v></c><c t="str"><f>B3</f><v>F1</v></c><c><f>1.1</f><v>1.1000000000000001</v></c></row>)"));
    EXPECT_EQ(listing(result), "");
    EXPECT_EQ(column_of(result.input, "demand", "customer"), "C1|00123");
    EXPECT_EQ(column_of(result.input, "demand", "product"), "F1|F1");
    EXPECT_EQ(column_of(result.input, "demand", "mean_per_day"), "|1.1");
    EXPECT_EQ(column_of(result.input, "demand", "std_per_day"), "1.234|");
}

TEST_F(Workbook, ACellMergedDownAColumnFillsItsRows) {
    const ReadResult result =
        read_parts(demand_parts(text_row({"C1", "F1", "5"}) + text_row({"C2"}) + text_row({"00123", "F1"}),
                                R"(<mergeCells><mergeCell ref="B2:B3"/><mergeCell ref="C2:C3"/></mergeCells>)"));
    EXPECT_EQ(listing(result), "");
    EXPECT_EQ(column_of(result.input, "demand", "mean_per_day"), "5|5|");
}

TEST_F(Workbook, AnEmptySheetIsOnlyAWarning) {
    EXPECT_EQ(listing(read_parts(workbook_parts("<sheetData/>"))),
              "warning: book.xlsx, sheet demand: demand: is empty, and is read as a table with no rows\n");
}

TEST_F(Workbook, ReadsDatesInBothSystems) {
    FileSet parts = workbook_parts(
        "<sheetData>" + text_row({"customer", "product", "order_date", "quantity"}) +
            R"(<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c s="1"><v>46507.5</v></c><c><v>-2</v></c></row></sheetData>)",
        "Orders");
    EXPECT_EQ(column_of(read_parts(parts).input, "orders", "order_date"), "2027-04-30");
    std::string& book = parts["xl/workbook.xml"];
    book.replace(book.find("\"0\""), 3, "\"1\"");
    EXPECT_EQ(column_of(read_parts(parts).input, "orders", "order_date"), "2031-05-01");
}

TEST_F(Workbook, ASheetOfAnyNameMayHoldOrderLinesWithDayNumbers) {
    FileSet parts = workbook_parts(
        "<sheetData>" + text_row({"Ship To", "SKU", "Ship Date", "Qty"}) +
            R"(<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c><v>45045.5</v></c><c><v>2</v></c></row></sheetData>)",
        "Sheet1");
    std::string& book = parts["xl/workbook.xml"];
    book.replace(book.find("\"0\""), 3, "\"1\"");
    EXPECT_EQ(read_parts(parts).input["orders"].key(0), "customer=C1, product=F1, order_date=2027-04-30, quantity=2");
    EXPECT_EQ(model::count_doubts(read_parts(parts).warnings()), 1);
    EXPECT_THAT(listing(read_parts(workbook_parts("<sheetData/>", "Sheet2"))), testing::Not(HasSubstr("Sheet2")));
}

TEST_F(Workbook, CellsThatASpreadsheetHasSpoiltAreErrors) {
    const FileSet faults{{R"(<c t="e"><v>#DIV/0!</v></c>)", "= \"#DIV/0!\": is a formula without a result"},
                         {"<c><f>A1*2</f></c>", "= \"=A1*2\": is a formula without a result"},
                         {R"(<c s="1"><v>46143</v></c>)", "= \"2026-05-01\": is a date"},
                         {R"(<c t="str"><v>1.234</v></c>)", "= \"1.234\": is ambiguous"}};
    for (const auto& [cell, cause] : faults) {
        const ReadResult result =
            read_parts(demand_parts(R"(<row r="9"><c t="s"><v>0</v></c><c t="s"><v>1</v></c>)" + cell + "</row>"));
        EXPECT_THAT(
            listing(result),
            HasSubstr("error: book.xlsx, sheet demand, row 9: demand [customer=C1, product=F1] mean_per_day " + cause));
    }
}

TEST_F(Workbook, FormulasThatNoSpreadsheetHasWorkedOutAreErrors) {
    const auto read_formulas = [&](const std::string& settings, const std::string& second) {
        FileSet parts = demand_parts(R"(<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c><f>A9</f><v>0</v></c></row>)"
                                     R"(<row><c t="s"><v>2</v></c><c t="s"><v>1</v></c>)" +
                                     second + "</row>");
        std::string& book = parts["xl/workbook.xml"];
        book.insert(book.find("</x:workbook>"), settings);
        return read_parts(parts);
    };
    const std::string left_to_the_spreadsheet = R"(<x:calcPr fullCalcOnLoad="1"/>)";
    for (const char* second : {"<c><f>2*3</f><v>0</v></c>", R"(<c t="str"><f>2*3</f><v></v></c>)"}) {
        EXPECT_THAT(listing(read_formulas(left_to_the_spreadsheet, second)),
                    testing::AllOf(HasSubstr("\"=A9\": is a formula without a result; open the workbook"),
                                   HasSubstr("\"=2*3\"")));
    }
    EXPECT_EQ(column_of(read_formulas("", "<c><f>0*3</f><v>0</v></c>").input, "demand", "mean_per_day"), "0|0");
    EXPECT_EQ(
        column_of(read_formulas(left_to_the_spreadsheet, "<c><f>2*3</f><v>6</v></c>").input, "demand", "mean_per_day"),
        "0|6");
}

TEST_F(Workbook, ACharacterInTwoHalvesIsJoined) {
    const auto site_named = [&](const std::string& name) {
        FileSet parts = demand_parts("");
        parts["xl/a.xml"] = "<worksheet><sheetData>" + text_row({"site", "kind", "name"}) +
                            text_row({"C1", "customer", name}) + "</sheetData></worksheet>";
        return read_parts(parts);
    };
    EXPECT_EQ(column_of(site_named("_xD840__xDC0B_한_xd83d__xde9a_").input, "sites", "name"), "𠀋한🚚");
    EXPECT_EQ(column_of(site_named("&#xD83D;&#56986;").input, "sites", "name"), "🚚");
    EXPECT_THAT(listing(site_named("_xD840_ alone")), HasSubstr("a broken character"));
}

TEST_F(Workbook, CharactersThatXmlForbidsAreWrittenAsEscapes) {
    model::Input input = example_input();
    const std::string name = "a\xEF\xBF\xBF b\xEF\xBF\xBE \x01 _xFFFF_";
    input["sites"].set(0, "name", name);
    write_input(input, path);
    std::ostringstream sites;
    Package(path).open("xl/worksheets/sheet2.xml")->document.save(sites);
    EXPECT_THAT(sites.str(), HasSubstr("a_xFFFF_ b_xFFFE_ _x0001_ _x005F_xFFFF_"));
    EXPECT_EQ(read_input(path).input["sites"].cell(0, "name"), name);
}

TEST_F(Workbook, RefusesOtherFilesAndFalseOrHugeSizes) {
    support::write_file(path, "\xD0\xCF\x11\xE0 and so on");
    EXPECT_THAT(listing(read_input(path)), HasSubstr("is an old .xls workbook or has a password"));
    EXPECT_THAT(listing(read_parts({{"notes.txt", "x"}})), HasSubstr("is no .xlsx workbook"));

    const auto with_stated_size = [&](const std::string& little_endian) {
        write_zip(path, demand_parts(""));
        std::string bytes = support::read_file(path);
        bytes.replace(bytes.find("PK\1\2") + 24, 4, little_endian);
        support::write_file(path, bytes);
        return listing(read_input(path));
    };
    EXPECT_THAT(with_stated_size("\1\1\1\x7F"), HasSubstr("is over the limit of 400 MB for a workbook, once unpacked"));
    EXPECT_THAT(with_stated_size({"\5\0\0\0", 4}), HasSubstr("cannot be unpacked"));
}

TEST_F(Workbook, TheExampleTemplateIsTheExampleNetwork) {
    const ReadResult example = read_input(support::source_path("examples/europe"));
    ASSERT_EQ(listing(example), "");
    write_input(example_input(), path);
    const ReadResult result = read_input(path);
    EXPECT_EQ(listing(result), "");
    EXPECT_EQ(dump(result.input), dump(example.input));
}

TEST_F(Workbook, TheEmptyTemplateReadsCleanlyAndExplainsEveryColumn) {
    write_input(blank_input(), path);
    const ReadResult result = read_input(path);
    EXPECT_EQ(listing(result), "");
    EXPECT_EQ(dump(result.input), dump(blank_input()));

    std::ostringstream guide;
    Package(path).open("xl/worksheets/sheet1.xml")->document.save(guide);
    for (const model::TableSpec& table : model::input_tables()) {
        for (const model::ColumnSpec& column : table.columns)
            EXPECT_THAT(guide.str(), HasSubstr(std::string(column.meaning)));
    }
    EXPECT_THAT(guide.str(), HasSubstr("One of supplier, plant, warehouse, customer"));
    EXPECT_THAT(guide.str(), HasSubstr("A number from 0.5 to below 1"));
}

}  // namespace
}  // namespace entrepot::etl::files
