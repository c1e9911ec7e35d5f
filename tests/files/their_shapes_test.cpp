// Matrices, months across the top, and order lines that stand for a whole network.

#include <gmock/gmock.h>

#include <cmath>

#include "etl/files/months.hpp"
#include "tests/files/network_files.hpp"

namespace entrepot::etl::files {
namespace {

using testing::HasSubstr;

/// Each lane as origin>destination:cost,km,days.
std::string lanes_of(const ReadResult& result) {
    if (!result.ok()) return listing(result);
    const model::Table& lanes = result.input["lanes"];
    std::string text;
    for (std::size_t row = 0; row < lanes.size(); ++row) {
        for (const auto& [column, after] : {std::pair{"origin", ">"},
                                            {"destination", ":"},
                                            {"cost_per_unit", ","},
                                            {"distance_km", ","},
                                            {"transit_days", " "}})
            text.append(lanes.cell(row, column)).append(after);
    }
    return text;
}

TEST(Matrix, AFlagMustSayWhatItsCellsAre) {
    const FileSet files{{"lanes.csv", "origin,C1,C2\nW1,2,-\nW2,5,7\n"}};
    EXPECT_THAT(listing(read_with(files)), HasSubstr("say what its cells are with --matrix \"lanes.csv=WHAT\""));
    const ReadResult result = read_with(files, {.matrices = {"costs"}});
    EXPECT_EQ(lanes_of(result), "W1>C1:2,, W2>C1:5,, W2>C2:7,, ");
    EXPECT_EQ(column_of(result.input, "lanes", "mode"), "van|van|van");
    EXPECT_EQ(model::count_doubts(result.warnings()), 0);
    EXPECT_EQ(lanes_of(read_with(files, {.matrices = {"days"}})), "W1>C1:,,2 W2>C1:,,5 W2>C2:,,7 ");
    EXPECT_THAT(lanes_of(read_with(files, {.matrices = {"distances"}})), HasSubstr("lanes.csv=distance_miles"));
}

TEST(Matrix, SeveralMergeWhicheverWayRoundEachIs) {
    const FileSet files{{"a.csv", "Freight, 2027\n;C1;C2;Total\nW1;2,5;;2,5\nTotal;2,5;0;2,5\n"},
                        {"b.csv", "From / To,W1\nC1,100\nC2,200\n"},
                        {"c.csv", ",W1,C1,C2\nW1,0,12,24\nC1,12,0,6\nC2,24,6,0\n"}};
    EXPECT_EQ(lanes_of(read_with(files, {.matrices = {"a.csv=cost_per_unit", "b=miles", "c=hours"}})),
              "W1>C1:2.5,160.9344,0.5 W1>C2:,321.8688,1 ");
    EXPECT_THAT(lanes_of(read_with(files, {.matrices = {"a.csv=days", "b=km", "c=days"}})),
                HasSubstr("is 2.5 in a.csv; keep one"));
}

TEST(Matrix, APairThatNothingPricesIsNoFreeLane) {
    const ReadResult result =
        read_with({{"rates.csv", "leg,mode\n"}, {"a.csv", ",C1,C2\nW1,2,\n"}, {"b.csv", ",C1,C2,W2\nW1,1,3,4\n"}},
                  {.matrices = {"a=costs", "b=days"}});
    EXPECT_EQ(lanes_of(result), "W1>C1:2,,1 ");
    EXPECT_THAT(listing(result), HasSubstr("leaves out 2 pairs that no cost and no rate prices"));
}

TEST(Matrix, AnUnknownSiteOrAChoiceOfModesIsAnError) {
    EXPECT_THAT(lanes_of(read_with({{"lanes.csv", ",C1,C9\nW1,2,3\n"}}, {.matrices = {"km"}})),
                HasSubstr("\"C9\": is not in sites"));
    const FileSet files{{"lanes.csv", ",C1\nW1,2\n"}, {"rates.csv", "leg,mode\noutbound,van\noutbound,air\n"}};
    EXPECT_THAT(lanes_of(read_with(files, {.matrices = {"km"}})), HasSubstr("--map \"lanes.csv:'air'=mode\""));
    EXPECT_EQ(column_of(read_with(files, {.maps = {"'van'=mode"}, .matrices = {"km"}}).input, "lanes", "mode"), "van");
}

TEST(Matrix, ItsColumnsMayComeInAnyOrderOrCaseAndHoldRemarks) {
    const FileSet files{{"lanes.csv", "c2,From,c1,Remarks\n7,W1,2,by barge\n"}};
    EXPECT_EQ(lanes_of(read_with(files, {.matrices = {"costs"}, .ignore_case = true})), "W1>C2:7,, W1>C1:2,, ");
    EXPECT_THAT(lanes_of(read_with(files, {.matrices = {"costs"}})), HasSubstr("--ignore-case"));
}

TEST(Lanes, APricePerMileIsMultipliedByTheLanesDistance) {
    const auto with = [](const std::string& header, const std::string& row) {
        return read_with({{"lanes.csv", "From,To," + header + "\nW1,C1," + row + "\n"}});
    };
    EXPECT_EQ(column_of(with("Miles,Rate", "500,$2.10/mi").input, "lanes", "cost_per_shipment"), "1050");
    EXPECT_EQ(column_of(with("km,Cost per tonne km", "500,0.1").input, "lanes", "cost_per_tonne"), "50");
    EXPECT_EQ(column_of(with("Miles,Cost per load,Cost per mile", "500,900,1.8").input, "lanes", "cost_per_shipment"),
              "900");
    EXPECT_THAT(listing(with("Rate per mile", "2")), HasSubstr("distance_km: is needed"));
}

TEST(Matrix, DemandMayHaveProductsOrCustomersAcrossTheTop) {
    const std::string items = "item,kind\nF1,product\nF2,product\n";
    for (const char* demand : {"Customer,F1,F2,Grand Total\nC1,70,14,84\n", "SKU,C1\nF1,70\nF2,14\n"}) {
        const FileSet files{{"items.csv", items}, {"demand.csv", demand}};
        EXPECT_THAT(listing(read_with(files)), HasSubstr("--matrix \"demand.csv=WHAT\""));
        const ReadResult result = read_with(files, {.matrices = {"mean_per_week"}});
        EXPECT_EQ(column_of(result.input, "demand", "product"), "F1|F2") << listing(result);
        EXPECT_EQ(column_of(result.input, "demand", "mean_per_day"), "10|2");
    }
}

TEST(Months, AreKnownInTheirUsualSpellings) {
    for (const char* text :
         {"Mar-27", "March 2027", "2027-03", "3/2027", "202703", "2027-03-31", "3/1/2027", "01/03/2027", "46447"})
        EXPECT_EQ(read_month(text), "2027-03") << text;
    EXPECT_EQ(read_month("Sept"), "0000-09");
    for (const char* text : {"Market", "2027", "Total", "F1", "123"}) EXPECT_EQ(read_month(text), std::nullopt) << text;
}

TEST(Months, GiveAMeanAndADeviationOrPeriods) {
    const FileSet files{{"demand.csv", "Customer,SKU,Jan,Feb,Mar,Apr,Total\nC1,F1,310,,620,,930\nC2,F1,0,28,0,,28\n"}};
    const ReadResult mean = read_with(files);
    ASSERT_TRUE(mean.ok()) << listing(mean);
    EXPECT_NEAR(mean.input["demand"].number(0, "mean_per_day").value_or(0), 930 / 90.0, 1e-9);
    EXPECT_NEAR(mean.input["demand"].number(0, "std_per_day").value_or(0), std::sqrt((3100 + 12400 - 9610) / 2.0),
                1e-9);
    EXPECT_TRUE(mean.input["periods"].empty());

    const ReadResult periods = read_with(files, {.months_as_periods = true});
    EXPECT_EQ(column_of(periods.input, "periods", "period"), "Jan|Feb|Mar");
    EXPECT_EQ(column_of(periods.input, "periods", "weight"), "31|28|31");
    EXPECT_EQ(column_of(periods.input, "period_demand", "mean_per_day"), "10|0|0|1|20|0");
}

ReadResult read_demand_under(const std::string& headings, const ReadOptions& options = {}) {
    return read_with({{"demand.csv", "Customer,SKU," + headings + "\nC1,F1,70,140,210\n"}}, options);
}

TEST(Weeks, GiveAMeanAndADeviationByNumberOrByDate) {
    for (const char* headings : {"W1,W2,W3", "Week 52,Week 01,Week 02", "2026-W53,2027-W01,2027-W02", "KW 9,KW 8,KW 7",
                                 "2027-01-04,2027-01-11,2027-01-18", "1/4/2027,1/11/2027,1/18/2027",
                                 "w/c 25/01/2027,w/c 01/02/2027,w/c 08/02/2027", "46391,46398,46405"}) {
        const ReadResult result = read_demand_under(headings);
        EXPECT_EQ(column_of(result.input, "demand", "mean_per_day"), "20") << headings << listing(result);
        EXPECT_NEAR(result.input["demand"].number(0, "std_per_day").value_or(0), 70 / std::sqrt(7), 1e-9);
        EXPECT_THAT(listing(result), HasSubstr("from 3 weeks"));
    }
    for (const char* headings : {"W1,W2,W4", "W1,W2,W2", "2027-01-04,2027-01-11,2027-01-25", "Jan,Apr,Jul", "Q1,Q3,Q4"})
        EXPECT_THAT(listing(read_demand_under(headings)), HasSubstr("needs one column, in order")) << headings;
    EXPECT_THAT(listing(read_demand_under("W1,W2,W3", {.months_as_periods = true})),
                HasSubstr("needs months or quarters"));
}

TEST(Quarters, GiveAMeanOrPeriods) {
    for (const char* headings : {"Q4,Q1,Q2", "Q4 2026,Q1 2027,Q2 2027", "4Q26,1Q27,2Q27", "FY26 Q4,FY27 Q1,FY27 Q2"}) {
        const ReadResult result = read_demand_under(headings, {.months_as_periods = true});
        ASSERT_EQ(column_of(result.input, "periods", "period"), "Q1|Q2|Q4") << headings << listing(result);
        EXPECT_NEAR(result.input["demand"].number(0, "mean_per_day").value_or(0), 140 * 4 / 365.0, 1e-9);
        EXPECT_NEAR(result.input["period_demand"].number(2, "mean_per_day").value_or(0), 70 * 4 / 365.0, 1e-9);
    }
}

TEST(Quarters, AreNotTakenForProductsOfTheSameCodes) {
    const ReadResult result =
        read_with({{"items.csv", "item,kind\nQ1,product\nQ2,product\n"}, {"demand.csv", "Customer,Q1,Q2\nC1,70,14\n"}},
                  {.matrices = {"mean_per_week"}});
    EXPECT_EQ(column_of(result.input, "demand", "mean_per_day"), "10|2") << listing(result);
}

TEST(Months, TheirLengthsAloneGiveNoDeviation) {
    for (const char* rows : {"Jan,Feb,Mar\nC1,F1,310,280,310\n", "2028-01,2028-02,2028-03\nC1,F1,310,290,310\n"}) {
        const ReadResult result =
            read_with({{"demand.csv", std::string("Customer,SKU,") + rows}}, {.months_as_periods = true});
        EXPECT_EQ(column_of(result.input, "demand", "mean_per_day"), "10");
        EXPECT_EQ(column_of(result.input, "demand", "std_per_day"), "0");
        EXPECT_EQ(column_of(result.input, "period_demand", "mean_per_day"), "10|10|10");
        EXPECT_EQ(column_of(result.input, "period_demand", "std_per_day"), "0|0|0");
    }
    EXPECT_THAT(listing(read_with({{"demand.csv", "Customer,SKU,1/4/2027,1/12/2027\nC1,F1,1,2\n"}})),
                HasSubstr(R"("1/12/2027" after "1/4/2027")"));
}

TEST(LeftOut, WhatMayChangeTheFiguresIsADoubt) {
    const std::vector<std::array<std::string, 3>> cases{
        {"lanes.csv", "From,To,Cost per unit,Fuel %\nW1,C1,2,25%\n", "such as 25%"},
        {"demand.csv", "Customer,SKU,UOM,Jan,Feb\nC1,F1,CS,1,2\nC2,F1,EA,1,2\n", "is not \"CS\" in 1 line"},
        {"demand.csv", "Forecast in thousands\nCustomer,SKU,Jan,Feb\nC1,F1,1,2\n", "above the header is not read"},
        {"demand.csv", "Forecast (lbs)\nCustomer,SKU,Jan,Feb\nC1,F1,1,2\n", "above the header is not read"},
        {"orders.csv",
         "Date,Customer,SKU,Qty,Order Type,Payment Type\n2027-04-30,C2,F1,1,Sale,Credit\n"
         "2027-04-30,C2,F1,1,Sales Return,Cash\n2027-04-30,C2,F1,1,Quote,Cash\n",
         "\"Sales Return\" or the like in 2 lines"}};
    for (const auto& [file, text, doubt] : cases) {
        FileSet files{{"demand.csv", "customer,product,mean_per_day\nC1,F1,3\n"}};
        files[file] = text;
        const ReadResult result = read_with(files);
        EXPECT_EQ(model::count_doubts(result.warnings()), 1) << listing(result);
        EXPECT_THAT(listing(result), HasSubstr(doubt));
    }
    const FileSet agreeing{{"lanes.csv", "P&L, distances in miles\n,C1\nW1,5\n"}};
    EXPECT_EQ(model::count_doubts(read_with(agreeing, {.matrices = {"miles"}}).warnings()), 0);
}

TEST(Matrix, ACornerInAnotherUnitIsADoubtAndIsFollowedIfPlain) {
    const FileSet files{{"lanes.csv", "Cost per cwt,C1\nW1,4.5359237\n"}};
    for (const auto& [what, doubts] : {std::pair{"costs", 1}, {"cost_per_cwt", 0}, {"Cost per cwt", 0}}) {
        const ReadResult result = read_with(files, {.matrices = {what}});
        EXPECT_EQ(column_of(result.input, "lanes", "cost_per_tonne"), "100") << listing(result);
        EXPECT_EQ(model::count_doubts(result.warnings()), doubts) << what;
    }
    EXPECT_THAT(listing(read_with(files, {.matrices = {"days"}})), HasSubstr("but its cells are read as days"));
}

TEST(Months, OnlyBlankOnesAtTheEndsAreLeftOutAndAGapIsAnError) {
    const auto with = [](const std::string& months, const std::string& units) {
        return read_with({{"demand.csv", "customer,product," + months + "\nC1,F1," + units + "\n"}});
    };
    const ReadResult fiscal = with("Nov,Dec,Jan,Feb,Mar", "720,,720,-,");
    EXPECT_EQ(column_of(fiscal.input, "demand", "mean_per_day"), "12");
    EXPECT_THAT(listing(fiscal), HasSubstr("has no figures for Mar"));
    EXPECT_EQ(model::count_doubts(fiscal.warnings()), 1);
    for (const char* months : {"2027-01-01,2027-04-01,2027-07-01", "Jan 15,Jan 22,Jan 29"})
        EXPECT_FALSE(with(months, "1,2,3").ok()) << months;
}

ReadResult read_lines(const std::string& lines, ReadOptions options = {}) {
    const support::TempFolder folder;
    support::write_file(folder / "Q2 export.csv", lines);
    options.add_missing = true;
    return read_input(folder / "Q2 export.csv", options);
}

constexpr const char* american_lines =
    "Order Date,Customer ID,Ship To City,Ship To State,Ship To ZIP,SKU,Qty,Weight,Unit Price\n"
    "4/30/2027,A,Boston,MA,2134,K,2,20,$9\n"
    "5/3/2027,B,Reno,NV,89501,K,6,60,$7\n"
    "5/4/2027,A,BOSTON,MA,02134-1000,M,-1,-100,$5\n";

TEST(AddMissing, OneFileOfOrderLinesMakesItsCustomersAndProducts) {
    const ReadResult result = read_lines(american_lines);
    ASSERT_TRUE(result.ok()) << listing(result);
    EXPECT_EQ(column_of(result.input, "sites", "site") + column_of(result.input, "sites", "city"), "A|BBoston|Reno");
    EXPECT_EQ(column_of(result.input, "sites", "postcode"), "02134|89501");
    EXPECT_EQ(column_of(result.input, "items", "weight_kg"), "4.5359237|45.359237");
    EXPECT_EQ(column_of(result.input, "items", "unit_value"), "7.5|5");
    EXPECT_EQ(column_of(result.input, "orders", "order_date"), "2027-04-30|2027-05-03|2027-05-04");
    for (const char* said : {"made 2 customers", "made 2 products", "is taken as pounds", "is read as the whole line's",
                             "valued at its price"})
        EXPECT_THAT(listing(result), HasSubstr(said));

    const ReadResult settled = read_lines(american_lines, {.maps = {"Weight=weight_lb", "Unit Price=unit_value"}});
    EXPECT_EQ(model::count_doubts(settled.warnings()), 0) << listing(settled);
    EXPECT_EQ(dump(settled.input), dump(result.input));
    EXPECT_THAT(listing(read_only({{"x.csv", american_lines}})), HasSubstr("--add-missing makes the customers"));
}

TEST(AddMissing, AWeightIsAUnitsOrALinesByItsNameOrItsFiguresOrElseIsAsked) {
    const auto weight = [](const std::string& header, const std::string& first, const std::string& second) {
        const ReadResult result = read_lines("Date,Customer,SKU,Qty," + header + "\n2027-04-30,A,K," + first +
                                             "\n2027-04-30,A,K," + second + "\n");
        return result.ok() ? column_of(result.input, "items", "weight_kg") : listing(result);
    };
    EXPECT_EQ(weight("Weight (kg)", "2,8", "4,8"), "8");
    EXPECT_EQ(weight("Weight (kg)", "2,8", "4,16"), "4");
    EXPECT_EQ(weight("Weight (kg)", "1,8", "1,8"), "8");
    EXPECT_EQ(weight("Unit weight (kg)", "2,8", "2,8"), "8");
    EXPECT_EQ(weight("Total weight", "2,8 kg", "2,8000 g"), "4");
    EXPECT_THAT(weight("Weight (lb)", "2,8", "2,8"),
                HasSubstr(R"m(--map "Weight (lb)=unit_weight_lb" or --map "Weight (lb)=line_weight_lb")m"));
    EXPECT_THAT(weight("Weight", "2,8", "4,8"), HasSubstr("does not say what unit"));
}

TEST(AddMissing, LinesThatDisagreeAreADoubtThatAJoinedCodeSettles) {
    const std::string lines =
        "Date,Customer,City,SKU,Qty\n2027-04-30,A,Lyon,K,1\n2027-05-01,A,Nice,K,1\n2027-05-02,A,Nice,K,1\n";
    const ReadResult result = read_lines(lines);
    EXPECT_EQ(column_of(result.input, "sites", "city"), "Nice");
    EXPECT_EQ(model::count_doubts(result.warnings()), 1);
    EXPECT_THAT(listing(result), HasSubstr("A has 2 lines at Nice and 1 at Lyon"));
    EXPECT_THAT(listing(result), HasSubstr("--map \"Customer+City=customer\""));
    const ReadResult joined = read_lines(lines, {.maps = {"Customer+City=customer"}});
    EXPECT_EQ(column_of(joined.input, "sites", "site") + column_of(joined.input, "sites", "city"),
              "A Lyon|A NiceLyon|Nice");
    EXPECT_EQ(model::count_doubts(joined.warnings()), 0);
}

TEST(AddMissing, WhatTheTablesListIsKeptAndACodeInAnotherCaseIsNotMadeUnsaid) {
    const FileSet files{
        {"orders.csv",
         "customer,product,order_date,quantity,Lat,Weight\nC1,F1,2027-04-30,2,1,n/a\nc2,F1,2027-04-30,2,3,\n"}};
    const ReadResult twin = read_with(files, {.add_missing = true});
    EXPECT_TRUE(twin.ok()) << listing(twin);
    EXPECT_EQ(column_of(twin.input, "sites", "latitude"), "-23.5505|-1.4558|-22.9068|-3.7319|3");
    EXPECT_THAT(listing(twin), HasSubstr("differs from C2 only in letter case"));
    EXPECT_EQ(column_of(read_with(files, {.add_missing = true, .ignore_case = true}).input, "orders", "customer"),
              "C1|C2");
}

TEST(AddMissing, APostcodeMayBeTheCustomerAndATotalIsNoWeight) {
    const ReadResult result =
        read_lines("Created at,Shipping Zip,Lineitem sku,Lineitem quantity,Total\n2027-04-30,89501,K,2,54.5\n",
                   {.maps = {"Shipping Zip=customer"}});
    EXPECT_EQ(column_of(result.input, "sites", "site") + " " + column_of(result.input, "sites", "postcode"),
              "89501 89501");
    EXPECT_EQ(column_of(result.input, "items", "weight_kg"), "");
}

TEST(AddMissing, CancelledLinesAndMixedUnitsAreDoubts) {
    const std::string lines =
        "Date,Customer,SKU,Qty,UOM,Status,Discount\n2027-04-30,A,K,1,EA,Shipped,0\n2027-04-30,A,K,1,ea,Cancelled,"
        "0\n2027-04-30,A,K,1,CS,Open,5\n";
    const ReadResult result = read_lines(lines);
    EXPECT_EQ(model::count_doubts(result.warnings()), 2);
    EXPECT_THAT(listing(result), HasSubstr("line 3: orders Status: is \"Cancelled\" or the like in 1 line"));
    EXPECT_THAT(listing(result), HasSubstr("line 4: orders UOM: is not \"ea\" in 1 line"));
    EXPECT_EQ(model::count_doubts(read_lines(lines, {.ignored = {"UOM", "Status"}}).warnings()), 0);
}

TEST(AddMissing, TheLinesMayBeInAFileOfAnyName) {
    for (const char* name : {"Customer data.csv", "demand.csv", "items.csv", "costs.txt"})
        EXPECT_EQ(read_only({{name, american_lines}}, {.add_missing = true}).input["sites"].size(), 2) << name;
}

TEST(AddMissing, OrderLinesAreFoundByTheirHeaderAmongOtherFiles) {
    const ReadResult result =
        read_only({{"Sheet1.csv", american_lines}, {"Sheet2.csv", "a,b\n1,2\n"}}, {.add_missing = true});
    EXPECT_EQ(result.input["orders"].size(), 3);
    EXPECT_THAT(listing(result), HasSubstr("Sheet1.csv: is read as orders, by its header"));
    EXPECT_THAT(
        listing(read_only({{"sales.csv", american_lines}, {"shipments.csv", american_lines}}, {.add_missing = true})),
        HasSubstr("is one of 2 files that may give the demand"));
}

}  // namespace
}  // namespace entrepot::etl::files
