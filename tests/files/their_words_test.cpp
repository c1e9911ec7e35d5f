// Planners' own headers, words and units, and the mapping that settles the rest.

#include <gmock/gmock.h>

#include <cmath>

#include "tests/files/network_files.hpp"

namespace entrepot::etl::files {
namespace {

using testing::HasSubstr;
using testing::Not;

/// The first value of a column, when its table is one row with these keys and this one other column.
ReadResult read_one_figure(const std::string& table, const std::string& header, const std::string& cell,
                           const ReadOptions& options = {}, FileSet more = {}) {
    const std::map<std::string, std::pair<std::string, std::string>> keys{
        {"items", {"item,kind", "F1,product"}},  {"demand", {"customer,product", "C1,F1"}},
        {"rates", {"leg,mode", "outbound,van"}}, {"lanes", {"origin,destination,mode", "W1,C1,van"}},
        {"site_sizes", {"site,size", "W1,big"}}, {"stocking", {"warehouse,product", "W1,F1"}}};
    more[table + ".csv"] =
        keys.at(table).first + ",\"" + header + "\"\n" + keys.at(table).second + ",\"" + cell + "\"\n";
    return read_with(more, options);
}

struct Conversion {
    std::string table;
    std::string header;
    std::string cell;
    std::string column;
    double expected;
};

TEST(TheirUnits, HeadersAndCellsAreConvertedAndPassStrict) {
    const std::vector<Conversion> cases{
        {"items", "Weight (lb)", "10", "weight_kg", 4.5359237},
        {"items", "Unit Wt, oz", "16", "weight_kg", 0.45359237},
        {"items", "Weight", "12 lb", "weight_kg", 5.44310844},
        {"items", "weight_kg", "1,250.5 g", "weight_kg", 1.2505},
        {"items", "Weight (lb)", "7.9 kg", "weight_kg", 7.9},
        {"items", "Cube (cu ft)", "100", "volume_m3", 2.8316846592},
        {"items", "Standard Cost", "$4.50", "unit_value", 4.5},
        {"demand", "Annual Demand", "3650", "mean_per_day", 10},
        {"demand", "units_per_year", "3650", "mean_per_day", 10},
        {"demand", "Avg weekly demand (units)", "70", "mean_per_day", 10},
        {"demand", "Demand", "365/month", "mean_per_day", 12},
        {"rates", "Cost per ton mile", "0.52", "cost_per_tonne_km", 0.52 / 0.90718474 / 1.609344},
        {"rates", "Cost per ton km", "0.52", "cost_per_tonne_km", 0.52},
        {"rates", "Miles per day", "450", "km_per_day", 724.2048},
        {"rates", "$/cwt", "12", "cost_per_tonne", 12 / 0.045359237},
        {"rates", "Rate per 100 kg", "12", "cost_per_tonne", 120},
        {"rates", "Rate", "$2.10/mi", "cost_per_km", 2.1 / 1.609344},
        {"rates", "Max miles", "100", "max_km", 160.9344},
        {"lanes", "Miles", "100", "distance_km", 160.9344},
        {"lanes", "Transit time (hours)", "36", "transit_days", 1.5},
        {"lanes", "Cost per load", "900", "cost_per_shipment", 900},
        {"stocking", "Lead time", "3 weeks", "lead_days", 21},
        {"stocking", "Lead time std dev (weeks)", "2", "lead_days_std", 14},
        {"demand", "Annual demand (000s)", "3.65", "mean_per_day", 10},
        {"site_sizes", "Fixed cost ($K/yr)", "120", "fixed_cost_per_year", 120000},
        {"site_sizes", "Rent per month k€", "2", "fixed_cost_per_year", 24000},
        {"site_sizes", "Annual rent, $M", "1.2", "fixed_cost_per_year", 1200000},
        {"lanes", "Cost per 1,000 units", "50", "cost_per_unit", 0.05},
        {"site_sizes", "Monthly rent", "1000", "fixed_cost_per_year", 12000},
        {"site_sizes", "fixed_cost_per_year", "$1000 per month", "fixed_cost_per_year", 12000},
        {"site_sizes", "Capacity (cubic feet)", "1000", "storage_m3", 28.316846592}};
    for (const auto& [table, header, cell, column, expected] : cases) {
        const ReadResult result = read_one_figure(table, header, cell);
        EXPECT_TRUE(result.ok() && model::count_doubts(result.warnings()) == 0) << header << ": " << listing(result);
        EXPECT_NEAR(result.input[table].number(0, column).value_or(-1), expected, 1e-10 * expected) << header;
    }
    EXPECT_EQ(
        listing(read_one_figure("items", "Weight (lb)", "10")),
        "warning: items.csv, line 1: items: reads \"Weight (lb)\" as weight_kg\n"
        "warning: items.csv, line 1: items Weight (lb): is in lb, and is multiplied by 0.453592 to give weight_kg\n");
}

TEST(TheirUnits, ACurrencyInAHeaderCountsAsOneInACell) {
    EXPECT_EQ(model::count_doubts(read_one_figure("lanes", "Cost per unit (USD)", "$5").warnings()), 0);
    EXPECT_THAT(listing(read_one_figure("lanes", "Cost per unit (EUR)", "$5")), HasSubstr("nothing is converted"));
}

TEST(TheirUnits, ADeviationScalesByTheRootOfTheDaysOfDemand) {
    FileSet files{{"demand.csv", "Customer ID,SKU,Annual demand,Weekly std dev\nC1,F1,5000,70\n"}};
    EXPECT_NEAR(read_with(files).input["demand"].number(0, "std_per_day").value_or(0), 70 / std::sqrt(7), 1e-9);
    files["settings.csv"] = "setting,value\ndays_per_year,250\n";
    const ReadResult result = read_with(files);
    EXPECT_EQ(column_of(result.input, "demand", "mean_per_day"), "20");
    EXPECT_NEAR(result.input["demand"].number(0, "std_per_day").value_or(0), 70 / std::sqrt(250 * 7 / 365.0), 1e-9);
    EXPECT_THAT(listing(result), HasSubstr("as days_per_year is 250"));
}

TEST(TheirUnits, WhatIsInDoubtIsAskedWithTheFlagToType) {
    const std::vector<std::array<std::string, 4>> cases{
        {"items", "Weight", "10", R"(--map "items.csv:Weight=weight_kg" or --map "items.csv:Weight=weight_lb")"},
        {"demand", "Demand", "10", R"(--map "demand.csv:Demand=mean_per_day", or the same with mean_per_week)"},
        {"demand", "Pallets 2027", "10", "no other gives the demand"},
        {"demand", "Annual demand (M)", "10", "convert its figures"},
        {"site_sizes", "Rent ($K/yr)", "900/month", "its header is in thousands"},
        {"demand", "Annual demand (tons)", "10", "error"},
        {"lanes", "Cost", "10", R"(--map "lanes.csv:Cost=cost_per_unit", or the same with cost_per_tonne)"},
        {"lanes", "Cost per ton", "10", R"(--map "lanes.csv:Cost per ton=cost_per_short_ton")"},
        {"lanes", "cost_per_unit", "$5/lb", "cannot be converted to cost_per_unit"},
        {"rates", "cost_per_tonne_km", "$2.10/mi", "cannot be converted to cost_per_tonne_km"},
        {"rates", "Speed (mph)", "50", "the hours worked in a day are not known"},
        {"items", "weight_kg", "12 lb 4 oz", "is not a number"},
        {"stocking", "lead_days", "3-5 weeks", "is not a number"}};
    for (const auto& [table, header, cell, question] : cases) {
        const ReadResult result = read_one_figure(table, header, cell);
        EXPECT_FALSE(result.ok()) << header;
        EXPECT_THAT(listing(result), HasSubstr(question));
    }
}

TEST(TheirUnits, ATonIsShortBesidePoundsOrAsTheUserSays) {
    const auto cost = [](const ReadResult& result) {
        return result.input["lanes"].number(0, "cost_per_tonne").value_or(0);
    };
    const ReadResult beside =
        read_one_figure("lanes", "Cost per ton", "90.718474", {}, {{"items.csv", "SKU,Lbs\nF1,3\n"}});
    EXPECT_EQ(cost(beside), 100);
    EXPECT_THAT(listing(beside), HasSubstr("a ton is 2,000 lb, as the files have miles or pounds"));
    EXPECT_EQ(
        cost(read_one_figure("lanes", "Cost per ton", "90.718474", {.maps = {"Cost per ton=cost_per_short_ton"}})),
        100);
    EXPECT_EQ(cost(read_one_figure("lanes", "Cost per ton", "7", {.maps = {"Cost per ton=cost_per_tonne"}},
                                   {{"items.csv", "SKU,Lbs\nF1,3\n"}})),
              7);
}

TEST(TheirHeaders, AnExportOfOrderLinesIsReadAndSaysHow) {
    const ReadResult result =
        read_with({{"orders.csv",
                    "Sales report\nOrder ID;Ship Date;Order Date;Customer ID;Customer Name;Product ID;Qty\n"
                    "7;46510;46507;C1;Acme;F1;10\n"}});
    EXPECT_EQ(result.input["orders"].key(0), "customer=C1, product=F1, order_date=2027-04-30, quantity=10");
    EXPECT_EQ(model::count_doubts(result.warnings()), 0);
    EXPECT_THAT(listing(result),
                HasSubstr(R"(reads "Customer ID" as customer, "Product ID" as product, "Qty" as quantity)"));
    EXPECT_THAT(listing(result), HasSubstr("46507 is read as 2027-04-30"));
    EXPECT_FALSE(read_with({{"orders.csv", "customer,product,order_date,quantity\nC1,F1,27120,1\n"}}).ok());
}

TEST(TheirHeaders, TwoColumnsThatCouldBeMeantAreAskedAbout) {
    const FileSet files{
        {"orders.csv", "Date,Customer,Ship To,SKU,Qty Ordered,Qty Shipped\n2027-04-30,C1,C2,F1,10,8\n"}};
    const ReadResult asked = read_with(files);
    EXPECT_THAT(listing(asked), HasSubstr(R"(customer: could be "Customer" or "Ship To")"));
    EXPECT_THAT(listing(asked),
                HasSubstr(R"(--map "orders.csv:Qty Ordered=quantity" or --map "orders.csv:Qty Shipped=quantity")"));
    EXPECT_THAT(listing(asked), Not(HasSubstr("is required")));
    const ReadResult told = read_with(files, {.maps = {"ship to=customer", "orders.csv:Qty Shipped=quantity"}});
    EXPECT_EQ(told.input["orders"].key(0), "customer=C2, product=F1, order_date=2027-04-30, quantity=8");
}

TEST(TheirHeaders, OurOwnNamesWinAndFilesBesideAWholeNetworkStayOut) {
    const ReadResult result =
        read_with({{"demand.csv", "customer,Ship To,product,mean_per_day,Annual demand\nC1,C2,F1,3,999\n"},
                   {"customers.csv", "Customer\nC1\n"},
                   {"shipments.csv", "Date,Customer,SKU,Qty\n2027-04-30,C2,F1,1\n"},
                   {"distances.csv", ",C1\nW1,5\n"}});
    EXPECT_TRUE(result.ok()) << listing(result);
    EXPECT_EQ(dump(result.input), dump(read_with({{"demand.csv", "customer,product,mean_per_day\nC1,F1,3\n"}}).input));
    EXPECT_EQ(model::count_doubts(result.warnings()), 4);
}

TEST(TheirHeaders, FilesNamedByKindEachGivePartOfSites) {
    const ReadResult result = read_only(
        {{"Customer list.csv",
          "Customer No,Customer Name,Type,Region,State,Zip\n1,Acme,Retail,East,MA,2134\n2,Bolt,Store,West,CA,94103\n"},
         {"Locations.csv", "Code,Type,Lat,Lng\nA,DC,1,2\nB,Distribution Center,,\nC,Factory,,\nD,Vendor,,\n"},
         {"SKUs.csv", "SKU,Description,Type\nX,Kettle,Kitchen\n"},
         {"Shipments 2027.csv", "Ship Date,Ship To,Item,Units\n2027-04-30,2,X,4\n"}});
    EXPECT_TRUE(result.ok() && model::count_doubts(result.warnings()) == 0) << listing(result);
    EXPECT_EQ(column_of(result.input, "sites", "site"), "1|2|A|B|C|D");
    EXPECT_EQ(column_of(result.input, "sites", "kind"), "customer|customer|warehouse|warehouse|plant|supplier");
    EXPECT_EQ(column_of(result.input, "sites", "region"), "MA|CA||||");
    EXPECT_EQ(column_of(result.input, "sites", "postcode"), "02134|94103||||");
    EXPECT_EQ(column_of(result.input, "sites", "longitude"), "||2|||");
    EXPECT_EQ(column_of(result.input, "items", "kind") + column_of(result.input, "items", "name"), "productKettle");
    EXPECT_EQ(result.input["orders"].size(), 1);
}

TEST(TheirHeaders, TheTotalOfTheWeightsIsNoPeriod) {
    EXPECT_THAT(listing(read_with({{"periods.csv", "Period,Weight\nusual,75%\nboom,25%\nTotal,100%\n"}})),
                HasSubstr("periods.csv, line 4: periods: looks like a row of totals"));
}

TEST(TheirHeaders, PartsOfATableKeepTheirOwnLinesAndDoNotShareCodes) {
    const std::string problems = listing(read_only(
        {{"customers.csv", "ID,Lat\n1,5\nTotal,5\nPrinted on Monday\n"}, {"warehouses.csv", "ID,Lat\n2,5\n1,95\n"}}));
    EXPECT_THAT(problems, HasSubstr("customers.csv, line 4: sites: has only one value"));
    EXPECT_THAT(problems, HasSubstr("customers.csv, line 3: sites: looks like a row of totals"));
    EXPECT_THAT(problems, HasSubstr("warehouses.csv, line 3: sites [site=1] latitude = \"95\": must be at most 90"));
    EXPECT_THAT(problems, HasSubstr("warehouses.csv, line 3: sites [site=1]: another row has the same key"));
}

TEST(TheirHeaders, OnlyAmericanPostcodesGetTheirZerosBack) {
    const ReadResult result = read_with({{"sites.csv",
                                          "site,kind,country,Zip\nC1,customer,CH,8001\nC2,customer,US,501\nC3,customer,"
                                          "USA,2134-1000\nC4,customer,,2000\n"}});
    EXPECT_EQ(column_of(result.input, "sites", "postcode"), "8001|00501|02134-1000|2000");
}

TEST(TheirHeaders, APriceIsAValueOnlyWithADoubtAndACostComesFirst) {
    const ReadResult priced = read_with({{"items.csv", "SKU,Unit Price\nF1,9\n"}});
    EXPECT_EQ(column_of(priced.input, "items", "unit_value"), "9");
    EXPECT_EQ(model::count_doubts(priced.warnings()), 1);
    EXPECT_EQ(column_of(read_one_figure("items", "Unit Price", "9").input, "items", "unit_value"), "");
    EXPECT_EQ(model::count_doubts(
                  read_one_figure("items", "Unit Price", "9", {.maps = {"Unit Price=unit_value"}}).warnings()),
              0);
    EXPECT_EQ(column_of(read_with({{"items.csv", "SKU,Unit Price,Unit Cost\nF1,9,4\n"}}).input, "items", "unit_value"),
              "4");
}

TEST(TheirHeaders, ACodeInAnotherCaseIsMatchedOnlyWhenAskedAndOnlyToOneDefinition) {
    FileSet files{{"demand.csv", "customer,product,mean_per_day\nc1,f1,3\n"}};
    EXPECT_THAT(listing(read_with(files)), HasSubstr("is not in sites, which has C1; --ignore-case"));
    EXPECT_EQ(read_with(files, {.ignore_case = true}).input["demand"].key(0), "customer=C1, product=F1");
    files = {{"sites.csv", "site,kind\nAb,customer\naB,customer\nKÖLN,customer\n"},
             {"demand.csv", "customer,product\nab,F1\nköln,F1\n"}};
    const ReadResult result = read_with(files, {.ignore_case = true});
    EXPECT_FALSE(result.ok());
    EXPECT_EQ(column_of(result.input, "demand", "customer"), "ab|KÖLN");
}

TEST(MapRules, ARuleNamesAColumnInAnyUnitOrOnlyTheUnit) {
    for (const char* rule : {"Weight=weight_lb", "Weight=lb", "items:Weight=weight_kg [lb]", "column 3=Weight (lb)"}) {
        EXPECT_EQ(column_of(read_one_figure("items", "Weight", "100", {.maps = {rule}}).input, "items", "weight_kg"),
                  "45.359237")
            << rule;
    }
    const ReadResult pounds = read_one_figure("items", "Brutto (lb)", "100", {.maps = {"Brutto (lb)=weight_kg"}});
    EXPECT_EQ(column_of(pounds.input, "items", "weight_kg"), "45.359237");
    EXPECT_EQ(listing(read_one_figure("items", "weight_kg", "heavy", {.maps = {"weight_kg=ignore"}})), "");
    EXPECT_THAT(listing(read_one_figure("items", "W", "1", {.maps = {"W=wieght"}})),
                HasSubstr("which is no column of items"));
    EXPECT_THAT(listing(read_with({}, {.maps = {"Wieght=weight_kg"}})), HasSubstr("has no effect"));
    EXPECT_THAT(listing(read_with({}, {.maps = {"Weight"}})), HasSubstr("must have the form"));
}

TEST(MapRules, ARuleKeepsTheThousandsOfAHeaderAndRefusesAUnitOfAnotherKind) {
    const auto mapped = [](const std::string& header, const std::string& ours) {
        const ReadResult result = read_one_figure("demand", header, "365", {.maps = {header + "=" + ours}});
        return result.ok() ? column_of(result.input, "demand", "mean_per_day") : listing(result);
    };
    EXPECT_EQ(mapped("Absatz (000s)", "mean_per_year"), "1000");
    EXPECT_EQ(mapped("Absatz", "mean_per_year [thousands]"), "1000");
    EXPECT_EQ(mapped("Absatz (000s)", "mean_per_year [thousands]"), "1000");
    EXPECT_EQ(mapped("Annual Demand (lbs)", "mean_per_year [units]"), "1");
    for (const char* header : {"Annual Demand (lbs)", "Sales ($)", "Demand (M)"})
        EXPECT_THAT(mapped(header, "mean_per_year"), HasSubstr("cannot be converted to mean_per_day"));
    EXPECT_THAT(listing(read_one_figure("demand", "Annual Demand (lbs)", "1")), Not(HasSubstr("--map")));
}

TEST(MapRules, AFileKeptWithTheDataNamesTablesColumnsWordsAndFixedValues) {
    const FileSet files{{"Tarife.csv", "Verkehr;Preis;Bemerkung\nLKW;0,5;7\n"},
                        {"sites.csv", "site,kind\nC1,Filiale\nC2,customer\n"},
                        {"mapping.csv",
                         "file,theirs,ours,value\n,Tarife.csv,rates,\nTarife,Verkehr,mode,\n,Preis,cost_per_km,\n"
                         ",Bemerkung,ignore,\nTarife.csv,,leg,inbound\n,Filiale,customer,\n"}};
    const ReadResult result = read_with(files);
    EXPECT_TRUE(result.ok() && model::count_doubts(result.warnings()) == 0) << listing(result);
    EXPECT_EQ(result.input["rates"].key(0), "leg=inbound, mode=LKW");
    EXPECT_EQ(column_of(result.input, "rates", "cost_per_km"), "0.5|");
    EXPECT_EQ(column_of(result.input, "sites", "kind"), "customer|customer");
    EXPECT_EQ(read_with(files, {.maps = {"Tarife.csv:'direct'=leg"}}).input["rates"].key(0), "leg=direct, mode=LKW");
}

TEST(MapRules, TheMappingThatIsOfferedSettlesNothingUntilItIsFilledIn) {
    FileSet files{{"items.csv", "SKU,Weight\nF1,100\n"}};
    const std::string offered = read_with(files).mapping;
    EXPECT_EQ(offered,
              "file,theirs,ours,value,note\nitems.csv,SKU,item,,\nitems.csv,Weight,,,one of weight_kg weight_lb\n");
    files["mapping.csv"] = offered;
    EXPECT_FALSE(read_with(files).ok());
    files["mapping.csv"].replace(offered.find("Weight,"), 7, "Weight,weight_lb");
    EXPECT_EQ(column_of(read_with(files).input, "items", "weight_kg"), "45.359237");
}

}  // namespace
}  // namespace entrepot::etl::files
