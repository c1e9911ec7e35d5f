#include <gmock/gmock.h>

#include "etl/files/limits.hpp"
#include "tests/files/network_files.hpp"

namespace entrepot::etl::files {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::Not;

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
        text.replace(at, from.size(), to);
    }
    return text;
}

std::string clean_sites() {
    return small_network()["sites.csv"];
}

std::string sites_in_1252() {
    return replaced(replaced(clean_sites(), "ã", "\xE3"), "é", "\xE9");
}

std::string widened(std::string_view latin, bool big_endian) {
    std::string wide;
    for (const char c : latin) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return wide;
}

TEST(ReadCsv, ReadsAProgramsFilesWithoutAWord) {
    const ReadResult result =
        read_with({{"lanes.csv", "origin,destination,mode,cost_per_unit\nW1,C1,van,1e-05\nW1,C2,van,1.250\n"},
                   {"demand.csv", "customer,product,mean_per_day,std_per_day\nC1,F1,164.994,1.673\n"}});
    EXPECT_EQ(listing(result), "");
    EXPECT_EQ(column_of(result.input, "demand", "mean_per_day"), "164.994");
    EXPECT_EQ(column_of(result.input, "demand", "std_per_day"), "1.673");
    EXPECT_EQ(column_of(result.input, "lanes", "cost_per_unit"), "1e-05|1.250");
}

TEST(ReadCsv, FilesAsPeopleSaveThemGiveTheSameInput) {
    const std::string clean = clean_sites();
    const std::string german = replaced(replaced(replaced(clean, ",", ";"), ".", ","), "250000", "250.000");
    const FileSet forms{
        {"mark", "\xEF\xBB\xBF" + clean},
        {"utf-16", "\xFF\xFE" + widened(replaced(sites_in_1252(), ",", "\t"), false)},
        {"utf-16 big-endian", "\xFE\xFF" + widened(sites_in_1252(), true)},
        {"utf-16 unmarked", widened(sites_in_1252(), false)},
        {"windows-1252", sites_in_1252()},
        {"crlf", replaced(clean, "\n", "\r\n")},
        {"cr", replaced(clean, "\n", "\r")},
        {"no last line end", clean.substr(0, clean.size() - 1)},
        {"sep", "sep=^\r\n" + replaced(clean, ",", "^")},
        {"decimal commas", replaced(german, "1200,5", "1.200,50 €")},
        {"thousands", replaced(replaced(clean, "250000", "\"250,000\""), "1200.5", "\"$1,200.50\"")},
        {"case", replaced(replaced(clean, "fixed_cost_per_year", "Fixed Cost Per Year"), "warehouse", "WAREHOUSE")},
        {"title", "Sites, as of May\n\n,,,\n# by \"ops\"\n" + clean + ",,,,,,\n\n"},
        {"spaces", replaced(clean, ",", " ,\u00a0")},
        {"quotes", "\"" + replaced(replaced(clean, ",", " \", \""), "\n", "\"\n\"") + "\""},
        {"empty columns", "," + replaced(clean, "\n", ",\n,")},
        {"excel's text formula", replaced(clean, "W1", "=\"W1\"")}};
    const std::string expected = dump(read_with({}).input);
    for (const auto& [form, content] : forms) {
        const ReadResult result = read_with({{"sites.csv", content}});
        EXPECT_TRUE(result.ok()) << form << ": " << listing(result);
        EXPECT_EQ(dump(result.input), expected) << form;
    }
}

TEST(ReadCsv, FileNamesAndColumnOrderAreFree) {
    const ReadResult result =
        read_with({{"Scenario Changes.CSV",
                    "Value;Operation;Column Name;Table Name;Step;Scenario;Filter\n"
                    "110%;Multiply;Mean per day;Demand;1,0;growth;\n"
                    "Closed;set;STATUS;sites;2;growth;site=W1\n"
                    "0,2;set;value;settings;3;growth;setting=holding_rate\n"
                    "1,5;set;name;sites;4;growth;site=W1\n"},
                   {"SETTINGS.txt", "Setting\tValue\nHolding rate\t22,5%\nCustomer Sourcing\tOne warehouse\n"},
                   {"._sites.csv", "\0\5"s}});
    EXPECT_EQ(listing(result), "");
    EXPECT_EQ(column_of(result.input, "scenario_changes", "value"), "1.1|closed|0.2|1,5");
    EXPECT_EQ(column_of(result.input, "scenario_changes", "column_name"), "mean_per_day|status|value|name");
    EXPECT_EQ(column_of(result.input, "scenario_changes", "step"), "1|2|3|4");
    EXPECT_EQ(column_of(result.input, "settings", "setting"), "holding_rate|customer_sourcing");
    EXPECT_EQ(column_of(result.input, "settings", "value"), "0.225|one_warehouse");
}

TEST(ReadCsv, CodesAndScriptsComeThroughUnchanged) {
    const ReadResult result =
        read_with({{"sites.csv", clean_sites() + "00123,customer,東京 ℃,,,,\n1e5,customer,12\" pipe,,,,\n"
                                                 "Cre\u0301teil,customer,\"a,\r\nb\",,,,\n"},
                   {"demand.csv", "customer,product\n00123,F1\nCr\u00e9teil,F1\n"}});
    EXPECT_EQ(listing(result), "");
    EXPECT_EQ(column_of(result.input, "sites", "site"), "W1|W2|C1|C2|00123|1e5|Cre\u0301teil");
    EXPECT_EQ(column_of(result.input, "sites", "name"), "São Paulo|Belém|||東京 ℃|12\" pipe|a,\r\nb");
    EXPECT_EQ(column_of(result.input, "demand", "customer"), "00123|Cre\u0301teil");
}

TEST(ReadCsv, AnAmbiguousNumberIsNamedAndAFlagSettlesIt) {
    for (const std::string demand : {"customer,product,mean_per_day\nC1,F1,7\nC2,F1,\"1,234\"\n",
                                     "customer;product;mean_per_day\nC1;F1;7\nC2;F1;1,234\n"}) {
        EXPECT_EQ(listing(read_with({{"demand.csv", demand}})),
                  "error: demand.csv, line 3: demand [customer=C2, product=F1] mean_per_day = \"1,234\": is ambiguous: "
                  "it is 1234 with --decimal point, or 1.234 with --decimal comma\n");
        const ReadResult point = read_with({{"demand.csv", demand}}, {.decimal = DecimalMark::point});
        const ReadResult comma = read_with({{"demand.csv", demand}}, {.decimal = DecimalMark::comma});
        EXPECT_TRUE(point.ok() && comma.ok());
        EXPECT_EQ(column_of(point.input, "demand", "mean_per_day"), "7|1234");
        EXPECT_EQ(column_of(comma.input, "demand", "mean_per_day"), "7|1.234");
    }
}

TEST(ReadCsv, AFlagForOneFileDoesNotSpoilAnotherThatShowsItsMark) {
    const ReadResult result = read_with({{"lanes.csv", "origin;destination;mode;cost_per_unit\nW1;C1;van;1,234\n"}},
                                        {.decimal = DecimalMark::comma});
    EXPECT_EQ(column_of(result.input, "lanes", "cost_per_unit"), "1.234");
    EXPECT_EQ(column_of(result.input, "demand", "mean_per_day"), "164.994|40.5");
    EXPECT_EQ(column_of(result.input, "demand", "std_per_day"), "1.673|3.814");
}

TEST(ReadCsv, EvidenceComesFromTheColumnThenTheFileThenFilesLikeIt) {
    const auto means = [](const FileSet& files) {
        const ReadResult result = read_with(files);
        return result.ok() ? column_of(result.input, "demand", "mean_per_day") : listing(result);
    };
    const std::string header = "customer;product;mean_per_day;std_per_day\n";
    EXPECT_EQ(means({{"demand.csv", header + "C1;F1;1,234;0.5\nC2;F1;2,5;\n"}}), "1.234|2.5");
    EXPECT_EQ(means({{"demand.csv", header + "C1;F1;1.234;0,5\n"}}), "1234");
    EXPECT_EQ(
        means({{"demand.csv", header + "C1;F1;1,234;\n"}, {"rates.csv", "leg;mode;circuity\noutbound;van;1,2\n"}}),
        "1.234");
    EXPECT_THAT(means({{"demand.csv", header + "C1;F1;1.234;\n"}}), HasSubstr("is ambiguous"));
}

TEST(ReadCsv, ADollarSignSettlesACommaUnlessSomethingSaysOtherwise) {
    const auto costs = [](const std::string& rows, char delimiter = ',', const ReadOptions& options = {}) {
        const std::string lanes = "origin|destination|mode|cost_per_unit\n" + rows;
        const ReadResult result = read_with({{"lanes.csv", replaced(lanes, "|", std::string(1, delimiter))}}, options);
        return result.ok() ? column_of(result.input, "lanes", "cost_per_unit") : listing(result);
    };
    const std::string row = "W1|C1|van|\"$3,400\"\n";
    EXPECT_EQ(costs(row + "W1|C2|van|\"1,200\"\n"), "3400|1200");
    EXPECT_EQ(costs(row + "W1|C2|van|\"2,5\"\n"), "3.400|2.5");
    EXPECT_EQ(costs(row, ',', {.decimal = DecimalMark::comma}), "3.400");
    EXPECT_THAT(costs(row, ';'), HasSubstr("is ambiguous"));
    EXPECT_THAT(costs("W1|C1|van|\"R$3,400\"\n"), HasSubstr("is ambiguous"));
}

TEST(ReadCsv, MarkdownFencesAreLeftOutAndAWeightMayBeAPercentage) {
    const ReadResult result = read_with({{"periods.csv", "```csv\nperiod,weight\nusual,90%\nfire,10%\n```\n"}});
    EXPECT_EQ(column_of(result.input, "periods", "period"), "usual|fire");
    EXPECT_EQ(column_of(result.input, "periods", "weight"), "0.9|0.1");
    EXPECT_THAT(listing(result), HasSubstr("is a Markdown fence"));
}

TEST(ReadCsv, PastedCoordinatesSayNothingOfOtherColumns) {
    const std::string sites =
        "site;kind;latitude;capacity_per_year\nW1;warehouse;48.137;12.500\nC1;customer;48.1374;\nC2;customer;;\n";
    const ReadResult result = read_with({{"sites.csv", sites}});
    EXPECT_THAT(listing(result), HasSubstr("capacity_per_year = \"12.500\": is ambiguous"));
    EXPECT_EQ(column_of(result.input, "sites", "latitude"), "48.137|48.1374|");
}

TEST(ReadCsv, AFullWidthPointInALatitudeIsADecimalPoint) {
    const ReadResult result = read_with({{"sites.csv", "site,kind,latitude\nC1,customer,４０．６０８\n"}});
    EXPECT_EQ(column_of(result.input, "sites", "latitude"), "40.608");
}

TEST(ReadCsv, AnAmbiguousDateIsNamedAndOtherDatesOrAFlagSettleIt) {
    const std::string orders = "customer,product,order_date,quantity\nC1,F1,03/04/2027,5\n";
    const auto dates = [](const ReadResult& result) {
        return listing(result) + column_of(result.input, "orders", "order_date");
    };
    EXPECT_THAT(dates(read_with({{"orders.csv", orders}})),
                HasSubstr("order_date = \"03/04/2027\": is ambiguous: it is 2027-04-03 with --dates day-first"));
    EXPECT_EQ(dates(read_with({{"orders.csv", orders}}, {.dates = DateOrder::month_first})), "2027-03-04");
    EXPECT_EQ(dates(read_with({{"orders.csv", orders + "C1,F1,13/04/2027,-2\n"}})), "2027-04-03|2027-04-13");
    EXPECT_FALSE(read_with({{"orders.csv", orders + "C1,F1,13/04/2027,1\nC1,F1,04/13/2027,1\n"}},
                           {.dates = DateOrder::day_first})
                     .ok());
}

TEST(ReadCsv, TheEncodingThatIsSuggestedReadsTheFile) {
    const FileSet japanese{{"items.csv",
                            "item,kind,name\nF1,product,"
                            "\x8A\x94\x8E\xAE\x89\xEF\x8E\xD0\xEE\xE0\x8B\xB4\x82\xCC\x93\x8C\x8B\x9E\x95\xA8\x97\xAC"
                            "\x83\x5A\x83\x93\x83\x5E"
                            "\x81\x5B\x87\x40\x82\xC6\x91\xE5\x8D\xE3\x82\xCC\x82\xA8\x82\xA8\x82\xAB\x82\xC8\x91\x71"
                            "\x8C\xC9\x82\xC5\x82\xB7\n"}};
    EXPECT_THAT(listing(read_with(japanese)), HasSubstr("(it may be CP932)"));
    EXPECT_THAT(listing(read_with(japanese, {.encoding = "Shift_JIS"})), HasSubstr("(it may be CP932)"));
    EXPECT_THAT(column_of(read_with(japanese, {.encoding = "CP932"}).input, "items", "name"),
                HasSubstr("髙橋の東京物流センター①"));
}

TEST(ReadCsv, OtherEncodingsNeedTheFlag) {
    const FileSet russian{{"sites.csv", clean_sites().substr(0, clean_sites().find('\n')) +
                                            "\nC1,customer,\xCC\xEE\xF1\xEA\xE2\xE0,,,,\nC2,customer,,,,,\n"}};
    EXPECT_THAT(listing(read_with(russian)), HasSubstr("error: sites.csv, line 2: sites: is not UTF-8"));
    EXPECT_EQ(column_of(read_with(russian, {.encoding = "windows-1251"}).input, "sites", "name"), "Москва|");
    EXPECT_THAT(listing(read_with({{"sites.csv", sites_in_1252()}})),
                HasSubstr("read as Windows-1252, which gives \"São Paulo\""));
    EXPECT_THAT(listing(read_with({{"sites.csv", replaced(clean_sites(), "é", "\xE9")}})),
                HasSubstr("line 3: sites: mixes UTF-8"));
}

TEST(ReadCsv, AMisspeltColumnOrTableIsAnErrorAndAStrangerAWarning) {
    const FileSet misspelt{{"sites.csv", replaced(clean_sites(), "capacity_per_year", "capacty")}};
    EXPECT_THAT(
        listing(read_with(misspelt)),
        HasSubstr("error: sites.csv, line 1: sites capacty: is not a known column; did you mean capacity_per_year?"));
    EXPECT_EQ(listing(read_with(misspelt, {.ignored = {"Capacty"}})), "");
    EXPECT_THAT(listing(read_with({{"lane.csv", "x"}})),
                HasSubstr("error: lane.csv: is not a known table; did you mean lanes?"));
    EXPECT_THAT(listing(read_with({{"lanes.xlsx", "x"}})), HasSubstr("error: lanes.xlsx: is not a CSV file"));
    EXPECT_THAT(listing(read_with({{"settings.csv", "setting,value\nholdng_rate,0.2\n"}})),
                HasSubstr("nearest known one is holding_rate"));

    const ReadResult strangers =
        read_with({{"sites.csv", replaced(clean_sites(), "name", "Manager")}, {"sites_old.csv", "x"}});
    EXPECT_TRUE(strangers.ok());
    EXPECT_THAT(listing(strangers), HasSubstr("Manager: is not a known column and is left out\n"));
    EXPECT_THAT(listing(strangers),
                HasSubstr("sites_old.csv: is not a known table and is left out, so the plan is made without it"));
}

TEST(ReadCsv, AColumnThatMayHoldThePlannersFiguresIsNeverDropped) {
    const auto with_column = [](const std::string& name) {
        return read_with({{"demand.csv", "customer,product,mean_per_day," + name + "\nC1,F1,1,2\n"}});
    };
    EXPECT_THAT(listing(with_column("Sigma")), HasSubstr("Sigma=std_per_day"));
    EXPECT_THAT(listing(with_column("maen_per_day")), HasSubstr("did you mean mean_per_day?"));
    for (const char* name : {"mean_per_day_25", "customer_name", "average price"})
        EXPECT_TRUE(with_column(name).ok()) << name;
    EXPECT_THAT(listing(read_with({{"sites.csv", replaced(clean_sites(), "capacity_per_year", "Max throughput")}})),
                HasSubstr("Max throughput=capacity_per_year"));
}

TEST(ReadCsv, NoLimitMayBeWrittenOutButOnlyForALimit) {
    const auto rates_with = [](const std::string& column) {
        return read_with(
            {{"rates.csv", "leg,mode," + column +
                               "\noutbound,a,Infinity\noutbound,b,No limit\noutbound,c,unlimited\noutbound,d,5\n"}});
    };
    EXPECT_EQ(listing(rates_with("max_km")), "");
    EXPECT_EQ(column_of(rates_with("max_km").input, "rates", "max_km"), "|||5");
    EXPECT_FALSE(rates_with("cost_per_tonne").ok());
}

TEST(ReadCsv, GrowthIsNotTakenForAFactor) {
    const std::string change =
        "scenario,step,table_name,column_name,operation,value\ns,1,demand,mean_per_day,multiply,";
    EXPECT_EQ(column_of(read_with({{"scenario_changes.csv", change + "105%"}}).input, "scenario_changes", "value"),
              "1.05");
    EXPECT_THAT(listing(read_with({{"scenario_changes.csv", change + "+5%"}})), HasSubstr("1.05 for 5% more"));
}

TEST(ReadCsv, ListsAllProblemsAtOnceByLine) {
    const ReadResult result = read_with({{"items.csv",
                                          "Items\r\n\r\nitem,kind,name,weight_kg\r\nF1,product,\"two\r\nlines\",-"
                                          "1\r\nF2,prodcut,,heavy\r\nF1,product,,\r\n"},
                                         {"demand.csv", "customer,product\nC9,F1\n"}});
    EXPECT_EQ(listing(result),
              "error: items.csv, line 4: items [item=F1] weight_kg = \"-1\": must be at least 0\n"
              "error: items.csv, line 6: items [item=F2] kind = \"prodcut\": must be one of product, material; did you "
              "mean product?\n"
              "error: items.csv, line 6: items [item=F2] weight_kg = \"heavy\": is not a number\n"
              "error: items.csv, line 7: items [item=F1]: another row has the same key\n"
              "error: demand.csv, line 2: demand [customer=C9, product=F1] customer = \"C9\": is not in sites\n");
}

TEST(ReadCsv, LayoutsThatWouldShiftOrLoseValuesAreErrors) {
    const std::string header = "customer,product,mean_per_day,std_per_day\n";
    const FileSet faults{
        {"line 2: demand: has 5 values", header + "C1,F1,1,234,5\n"},
        {"line 3: demand: has 5 values", header + "C2,F1,1,\nC1,F1,1,234,\n"},
        {"line 1: demand: looks like data", "C1,F1,5,1\n" + header + "C2,F1,5,1\n"},
        {"line 2: demand: has a quote that is never closed", header + "\"C1,F1,5,1\nC2,F1,5,1\n"},
        {"line 2: demand: has text after a closing quote", header + "\"C1,F1,5,1\n\"C2\",F1,5,1\n"},
        {"mean_per_day: is in the header twice", "customer,product,mean_per_day,Mean per day\nC1,F1,1,2\n"},
        {"product: is required", "customer,mean_per_day\nC1,5\n"},
        {"line 3: demand: looks like a row of totals", header + "C1,F1,5,1\nTotal,,5,1\n"},
        {"has no header", "C1,F1,5,1\n"},
        {"is empty", ""},
        {"line 2: demand: has a NUL byte", header + "C1\0,F1,5,1\n"s},
        {"is a workbook", "PK\3\4"}};
    for (const auto& [cause, content] : faults) {
        const ReadResult result = read_with({{"demand.csv", content}});
        EXPECT_FALSE(result.ok()) << cause;
        EXPECT_THAT(listing(result), HasSubstr(cause));
    }
}

TEST(ReadCsv, AnUnreadableFileIsNotEchoedByEveryRowThatRefersToIt) {
    EXPECT_THAT(listing(read_with({{"sites.csv", ""}})), Not(HasSubstr("is not in sites")));
}

TEST(ReadCsv, WarnsOfMixedCurrenciesAndModesThatDifferInCase) {
    const ReadResult result =
        read_with({{"lanes.csv", "origin,destination,mode,cost_per_unit\nW1,C1,Van,$5\nW1,C2,Van,€5\n"}});
    EXPECT_TRUE(result.ok());
    EXPECT_THAT(listing(result), HasSubstr("nothing is converted"));
    EXPECT_THAT(listing(result), HasSubstr("differs from the mode van only in letter case"));
}

TEST(ReadCsv, RefusesTheWrongFolderAndFilesPastTheLimits) {
    const support::TempFolder folder;
    EXPECT_THAT(listing(read_input(folder / "nowhere")), HasSubstr("there is no such folder or file"));
    EXPECT_THAT(listing(read_input(folder.path())), HasSubstr("has no sites table"));
    write_network(folder.path(),
                  {{"Sites.tsv", "site\tkind\n"}, {"lanes.csv", ""}, {"bom.csv", std::string(40'000, 'x')}});
    std::filesystem::resize_file(folder / "lanes.csv", most_csv_bytes + 1);
    const std::string problems = listing(read_input(folder.path()));
    EXPECT_THAT(problems, HasSubstr("sites.csv: is a second sites table, beside Sites.tsv"));
    EXPECT_THAT(problems, HasSubstr("lanes: is over the limit of 1000 MB"));
    EXPECT_THAT(problems, HasSubstr("bom: has a value of more than 32767 bytes"));
}

}  // namespace
}  // namespace entrepot::etl::files
