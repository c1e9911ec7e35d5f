// These read the lists that Debian installs.

#include "etl/places/locate.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "etl/places/name_key.hpp"
#include "tests/support/files.hpp"

namespace entrepot::etl::places {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

/// The place and its remarks, or the column and the fault.
std::string found(const Address& address, Gazetteer& gazetteer = Gazetteer::usual()) {
    const auto outcome = locate(gazetteer, address);
    if (const auto* fault = std::get_if<Remark>(&outcome))
        return fmt::format("error: {} {}", fault->column, fault->message);
    std::string text = std::get<Location>(outcome).place;
    for (const Remark& remark : std::get<Location>(outcome).remarks)
        text += fmt::format(" [{}: {} {}]", remark.is_doubt ? "doubt" : "warning", remark.column, remark.message);
    return text;
}

double km_from(const Address& address, model::Position position, Gazetteer& gazetteer = Gazetteer::usual()) {
    return model::great_circle_km(std::get<Location>(locate(gazetteer, address)).position, position);
}

TEST(PlaceNames, SpellingsOfOneNameShareAKey) {
    EXPECT_EQ(name_key("St. Étienne"), name_key("SAINT-ETIENNE"));
    EXPECT_EQ(name_key("Łódź"), "lodz");
    EXPECT_EQ(name_key("GIEẞEN"), name_key("Giessen"));
    EXPECT_EQ(name_key("O’Fallon"), name_key("o fallon"));
    EXPECT_EQ(name_key("a\xFF"
                       "b\xC3"),
              "ab");
    EXPECT_NE(name_key("North"), name_key("N"));
}

TEST(Locate, FindsTownsHoweverTheyAreTyped) {
    const std::vector<std::pair<Address, std::string>> cases{
        {{"dallas", "tx", "us"}, "Dallas, Texas, US"},
        {{" Dallas ", "Texas", "United States of America"}, "Dallas, Texas, US"},
        {{"Dallas", "US-GA", "U.S.A."}, "Dallas, Georgia, US"},
        {{"Dallas, TX"}, "Dallas, Texas, US"},
        {{"Saint Louis", "MO"}, "St. Louis, Missouri, US"},
        {{"Ft. Worth", "TX"}, "Fort Worth, Texas, US"},
        {{"New York", "NY"}, "New York City, New York, US"},
        {{"Washington", "District of Columbia"}, "Washington, D.C., US"},
        {{"Cranberry Twp", "PA", "", "16066"}, "16066, US"},
        {{"Canon City", "CO"}, "Cañon City, Colorado, US"},
        {{"Breinigsville", "PA"}, "Breinigsville, Pennsylvania, US"},
        {{"Ponce", "", "PR"}, "Ponce, Puerto Rico, US"},
        {{"Ponce", "PR", "US"}, "Ponce, Puerto Rico, US"},
        {{"London", "ON"}, "London, Ontario, CA"},
        {{"London", "", "UK"}, "London, England, GB"},
        {{"Perth", "WA"}, "Perth, Western Australia, AU"},
        {{"München", "Bayern", "Deutschland"}, "Munich, Bavaria, DE"},
        {{"Cologne", "NW", "DEU"}, "Köln, North Rhine-Westphalia, DE"},
        {{"Kiel", "", "DE"}, "Kiel, Schleswig-Holstein, DE"},
        {{"", "UT", "US", "84329"}, "84329, US"},
        {{"Berlin, DE"}, "Berlin, DE"},
        {{"Milano", "MI", "IT"}, "Milano, Lombardy, IT"},
        {{"Lyon", "Auvergne-Rhône-Alpes", "France", "69002"}, "Lyon, Rhône-Alpes, FR"},
        {{"Marseille", "", "", "13001"}, "Marseille, Provence-Alpes-Côte d'Azur, FR"},
        {{"深圳", "Guangdong", "China"}, "Shenzhen, Guangdong, CN"}};
    for (const auto& [address, place] : cases) EXPECT_EQ(found(address), place);
    EXPECT_LT(km_from({"San Francisco", "CA"}, {37.77, -122.42}), 2);
}

TEST(Locate, NeverChoosesAmongNamesakes) {
    EXPECT_THAT(found({"Portland", "", "US"}), AllOf(StartsWith("error: city may be any of"),
                                                     HasSubstr("Portland, Oregon"), HasSubstr("Portland, Maine")));
    EXPECT_THAT(found({"Paris"}), AllOf(StartsWith("error"), HasSubstr("Île-de-France"), HasSubstr("Texas")));
    EXPECT_THAT(found({"Roma"}), AllOf(StartsWith("error"), HasSubstr(", IT"), HasSubstr("Texas")));
    EXPECT_THAT(found({"Frankfurt", "", "DE"}), AllOf(StartsWith("error"), HasSubstr("am Main"), HasSubstr("(Oder)")));
    EXPECT_THAT(found({"Berlin", "", "", "10115"}), StartsWith("error: city may be any of"));
}

TEST(Locate, ListsWhatAnUnknownNameMayBe) {
    EXPECT_THAT(found({"Pittsburg", "PA"}), testing::Not(HasSubstr("Kansas")));
    EXPECT_THAT(found({"Cincinnatu", "OH"}),
                AllOf(StartsWith("error: city is no town"), HasSubstr("Cincinnati, Ohio")));
    EXPECT_THAT(found({"Chicago", "TX"}), AllOf(StartsWith("error: city is no town"), HasSubstr("Chicago, Illinois")));
    EXPECT_THAT(found({"Lyon", "", "Frnace"}), AllOf(StartsWith("error: country"), HasSubstr("France")));
    EXPECT_THAT(found({"Lyon", "Sales area 4", "FR"}), StartsWith("Lyon, Rhône-Alpes, FR [doubt: region"));
}

TEST(Locate, ReadsZipCodesAsSpreadsheetsLeaveThem) {
    for (const char* zip :
         {"02134", "2134", "2134.0", "02134-1234", "2134-1234", "021341234", "21341234", "02134 1234"})
        EXPECT_EQ(found({"", "", "US", zip}), "02134, US") << zip;
    EXPECT_EQ(found({"", "", "PR", "601"}), "00601, US");
    EXPECT_EQ(found({"Springfield", "", "", "62701"}), "62701, US");
    EXPECT_EQ(found({"Fishers Island", "NY", "", "6390"}), "06390, US");
    EXPECT_LT(km_from({"", "NY", "", "10001"}, {40.75, -74.0}), 1);
    EXPECT_THAT(found({"", "", "US", "021345"}), StartsWith("error: postcode is no ZIP code"));
    EXPECT_THAT(found({"", "", "", "75001"}), HasSubstr("Give its country"));
    EXPECT_THAT(found({"", "", "FR", "75001"}), HasSubstr("cannot be looked up"));
}

TEST(Locate, HoldsAZipCodeAgainstItsCityAndState) {
    EXPECT_THAT(found({"Houston", "TX", "US", "75201"}),
                AllOf(StartsWith("error: postcode is near"), HasSubstr("far from Houston")));
    EXPECT_THAT(found({"", "CA", "US", "75201"}), AllOf(StartsWith("error: postcode"), HasSubstr("not in CA")));
    EXPECT_THAT(found({"Dallas", "TX", "US", "75221"}),
                StartsWith("Dallas, Texas, US [warning: postcode is not in the Census list"));
    EXPECT_THAT(found({"", "TX", "US", "75221"}), AllOf(StartsWith("error: postcode"), HasSubstr("75220")));
}

TEST(Locate, ReadsTheUsersOwnFiles) {
    const support::TempFolder folder;
    // Invented rows, in GeoNames' formats.
    support::write_file(folder / "towns.txt",
                        "99000001\tKleindorf\tKleindorf\t\t48.5\t11.5\tP\tPPL\tDE\t\t02\t\t\t\t600\t\t400\tEurope/"
                        "Berlin\t2020-01-01\r\n");
    support::write_file(folder / "codes.txt",
                        "DE\t01999\tObendorf\tSachsen\tSN\t\t\t\t\t51.0\t13.0\t4\n"
                        "DE\t01999\tUntendorf\tSachsen\tSN\t\t\t\t\t51.2\t13.2\t4\n"
                        "GB\tZZ1\tExample\tEngland\tENG\t\t\t\t\t52.0\t-1.0\t\n");
    Gazetteer own({.own = {folder / "towns.txt", folder / "codes.txt"}});
    EXPECT_EQ(found({"Kleindorf", "BY", "DE"}, own), "Kleindorf, Bavaria, DE");
    EXPECT_LT(km_from({"", "", "DE", "1999"}, {51.1, 13.1}, own), 0.01);
    EXPECT_LT(km_from({"Untendorf", "", "DE", "D-01999"}, {51.2, 13.2}, own), 0.01);
    EXPECT_EQ(found({"", "", "GB", "zz1 2ab"}, own), "ZZ1 Example, GB");
    EXPECT_THAT(found({"Hamburg", "", "DE", "01999"}, own), HasSubstr("far from Hamburg"));

    support::write_file(folder / "other.csv", "city,latitude,longitude\n");
    Gazetteer wrong({.own = {folder / "other.csv"}});
    EXPECT_THROW(found({"Lyon", "", "FR"}, wrong), GazetteerError);
}

}  // namespace
}  // namespace entrepot::etl::places
