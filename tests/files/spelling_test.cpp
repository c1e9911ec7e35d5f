#include "etl/files/spelling.hpp"

#include <gtest/gtest.h>

#include "etl/files/names.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

const model::ColumnSpec& spec_of(std::string_view table, std::string_view column) {
    const model::TableSpec& spec = *model::find_table(table);
    return spec.columns.at(spec.find(column).value_or(spec.columns.size()));
}

std::string both_readings(const Readings& readings) {
    return readings.fault.empty() ? readings.first + "|" + readings.second : "fault";
}

using Cases = std::vector<std::pair<std::string, std::string>>;

TEST(Spelling, NumbersHaveOneReadingForEachDecimalMark) {
    const Cases cases{{"12", "12|12"},
                      {"12.5", "12.5|"},
                      {"12,5", "|12.5"},
                      {"1,234", "1234|1.234"},
                      {"1.234", "1.234|1234"},
                      {"0,234", "|0.234"},
                      {"1234,567", "|1234.567"},
                      {"1,234.5", "1234.5|"},
                      {"1.234,5", "|1234.5"},
                      {"1.234.567", "|1234567"},
                      {"1 234,5", "|1234.5"},
                      {"1\u00a0234", "1234|1234"},
                      {"1\u202f234,5", "|1234.5"},
                      {"1’234.5", "1234.5|"},
                      {"12,34,567", "1234567|"},
                      {"1e-05", "1e-05|1e-05"},
                      {"1,234E+03", "|1.234E+03"},
                      {".5", "0.5|"},
                      {"+5", "5|5"},
                      {"(5.5)", "-5.5|"},
                      {"5-", "-5|-5"},
                      {"−5", "-5|-5"},
                      {"１２．５", "12.5|"},
                      {"$1,200.50", "1200.50|"},
                      {"-$5", "-5|-5"},
                      {"1.200,50 €", "|1200.50"},
                      {"R$ 7,5", "|7.5"},
                      {"CHF 120.-", "120|120"},
                      {"Rs.5", "5|5"},
                      {"$-", "0|0"},
                      {"-   €", "0|0"},
                      {"R$ -", "0|0"},
                      {"12 zł", "12|12"}};
    for (const auto& [text, expected] : cases) {
        EXPECT_EQ(both_readings(read_number(text, spec_of("sites", "fixed_cost_per_year"))), expected) << text;
    }
}

TEST(Spelling, WhatIsNotPlainlyANumberIsRefused) {
    for (const char* text : {"about 5", "5k",   "5 M", "$5m",  "1,2,3", "1.2.3",   "12 34", "1,23,45", "1,234 567",
                             "5-10",    "--5",  "(5",  "(-5)", "$5€",   "-",       "n/a",   "NaN",     "inf",
                             "1e999",   "0x10", "1/2", "5%",   "5 kg",  "#DIV/0!", "m3",    "1e"}) {
        EXPECT_EQ(both_readings(read_number(text, spec_of("sites", "fixed_cost_per_year"))), "fault") << text;
    }
}

TEST(Spelling, PercentagesAreExactAndUnitsMustBeTheColumns) {
    EXPECT_EQ(both_readings(read_number("95%", spec_of("items", "service_level"))), "0.95|0.95");
    EXPECT_EQ(both_readings(read_number("99,9 %", spec_of("items", "service_level"))), "|0.999");
    EXPECT_EQ(both_readings(read_number("7.9 kg", spec_of("items", "weight_kg"))), "7.9|");
    EXPECT_EQ(both_readings(read_number("12 m³", spec_of("sites", "storage_m3"))), "12|12");
    EXPECT_EQ(both_readings(read_number("7.9 g", spec_of("items", "weight_kg"))), "fault");
}

TEST(Spelling, DatesHaveOneReadingForEachOrder) {
    const std::string sure = "2027-04-30|2027-04-30";
    const Cases cases{{"2027/4/30", sure},
                      {"20270430", sure},
                      {"30 Apr 2027", sure},
                      {"30-APR-27", sure},
                      {"Friday, April 30th, 2027", sure},
                      {"2027-04-30T23:15:00-05:00", sure},
                      {"2027年4月30日", sure},
                      {"30/04/2027", "2027-04-30|"},
                      {"4/30/27 9:05 PM", "|2027-04-30"},
                      {"03/04/2027", "2027-04-03|2027-03-04"},
                      {"03.04.2027", "2027-04-03|"},
                      {"27-04-30", "fault"},
                      {"29/02/2027", "fault"},
                      {"46507", "fault"},
                      {"April 2027", "fault"},
                      {"soon", "fault"}};
    for (const auto& [text, expected] : cases) EXPECT_EQ(both_readings(read_date(text)), expected) << text;
    EXPECT_EQ(date_of_serial(46507.75, false), "2027-04-30");
    EXPECT_EQ(date_of_serial(46507 - 1462, true), "2027-04-30");
}

TEST(Spelling, WordsTakeAnyCaseAndSpacesForUnderscores) {
    for (const char* text : {"Yes", "TRUE", "y", "1", "WAHR"})
        EXPECT_EQ(read_word(text, spec_of("stocking", "allowed")), "true");
    for (const char* text : {"No", "False", "N", "0", "não"})
        EXPECT_EQ(read_word(text, spec_of("stocking", "allowed")), "false");
    EXPECT_EQ(read_word("maybe", spec_of("stocking", "allowed")), std::nullopt);
    EXPECT_EQ(read_word("One Warehouse", *model::find_setting("customer_sourcing")), "one_warehouse");
    EXPECT_EQ(read_word("b", spec_of("items", "abc_class")), "B");
}

TEST(Names, SlipsAndAbbreviationsLookLikeTheKnownName) {
    const Cases alike{{"capacty_per_year", "capacity_per_year"},
                      {"Capacity", "capacity_per_year"},
                      {"capcity", "capacity_per_year"},
                      {"Annual capacity", "capacity_per_year"},
                      {"fixedCost", "fixed_cost_per_year"},
                      {"lat", "latitude"},
                      {"lng", "longitude"},
                      {"qty", "quantity"},
                      {"lead_time", "lead_days"},
                      {"stdev", "std_per_day"},
                      {"weight_lb", "weight_kg"},
                      {"staus", "status"}};
    for (const auto& [name, known] : alike) EXPECT_TRUE(looks_like(name, known)) << name;
    const Cases unlike{{"state", "status"},   {"city", "capacity_per_year"},    {"year", "capacity_per_year"},
                       {"Remarks", "max_km"}, {"country", "capacity_per_year"}, {"notes", "mode"}};
    for (const auto& [name, known] : unlike) EXPECT_FALSE(looks_like(name, known)) << name;
}

TEST(Excerpt, IsShortAndFitToPrint) {
    EXPECT_EQ(excerpt("é\xE9\n"), "é\\xe9\\x0a");
    EXPECT_EQ(excerpt(std::string(119, 'a') + "éb"), std::string(119, 'a') + "é...");
}

TEST(Guard, OnlyFormulasAndEdgeSpacesGetAnApostrophe) {
    for (const char* text : {"W1", "00123", "-5", "-0.25", "-", "A-1", "'s-Hertogenbosch", "'quoted'", "a=b"}) {
        EXPECT_EQ(guard_text(text), text);
    }
    const Cases guarded{{"=1+1", "'=1+1"}, {"+x", "'+x"},   {"-2+3", "'-2+3"}, {"@A1", "'@A1"},
                        {"\t=1", "'\t=1"}, {"'=1", "''=1"}, {"end ", "'end '"}};
    for (const auto& [text, expected] : guarded) EXPECT_EQ(guard_text(text), expected);
}

}  // namespace
}  // namespace entrepot::etl::files
