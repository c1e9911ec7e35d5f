// Seeded fuzzing of the parsing that is our own. ENTREPOT_FUZZ_ROUNDS multiplies the rounds, for a longer run.

#include <fmt/core.h>

#include <random>

#include "etl/files/sheet.hpp"
#include "etl/files/spelling.hpp"
#include "etl/files/text.hpp"
#include "etl/files/write_input.hpp"
#include "model/input/assemble.hpp"
#include "tests/files/network_files.hpp"

namespace entrepot::etl::files {
namespace {

using Pieces = std::vector<std::string>;

class Fuzz : public testing::Test {
protected:
    static int rounds(int usual) {
        const char* factor = std::getenv("ENTREPOT_FUZZ_ROUNDS");
        return usual * (factor == nullptr ? 1 : std::stoi(factor));
    }

    std::size_t below(std::size_t count) { return random_() % count; }

    std::string jumble(const Pieces& pieces, std::size_t most) {
        std::string text;
        for (std::size_t count = 1 + below(most); count > 0; --count) text += pieces[below(pieces.size())];
        return text;
    }

    void mutate(std::string& bytes, const Pieces& pieces) {
        for (std::size_t edits = 1 + below(3); edits > 0; --edits) {
            const std::size_t at = below(bytes.size() + 1);
            const std::string stray(1, static_cast<char>(below(256)));
            const std::size_t kind = below(8);
            bytes.replace(at, below(4),
                          kind == 0   ? stray
                          : kind == 1 ? bytes.substr(below(at + 1), below(40))
                                      : jumble(pieces, 2));
        }
    }

    /// Whatever was read can be stored, and whatever was refused has a message fit to print.
    static void expect_sound(const ReadResult& result) {
        EXPECT_EQ(first_bad_utf8(listing(result)), std::nullopt) << listing(result);
        if (!result.ok()) return;
        EXPECT_TRUE(model::check_rows(result.input).empty());
        EXPECT_EQ(first_bad_utf8(dump(result.input)), std::nullopt);
    }

    support::TempFolder folder;

private:
    std::mt19937_64 random_{20270430};
};

TEST_F(Fuzz, AReadingIsAlwaysAValidValueWithTheSameDigits) {
    const Pieces pieces{"1", "23", "456", "0", "2027", "12", ",", ".", " ", "'",   "-",  "(",
                        ")", "$",  "€",   "e", "m3",   "%",  "/", ":", "T", "may", "日", "\u00a0"};
    const model::ColumnSpec date{.type = model::ValueType::date};
    const auto digits = [](std::string text) {
        std::erase_if(text, [](char c) { return !is_digit(c); });
        return text.erase(0, text.find_first_not_of('0'));
    };
    for (int round = 0; round < rounds(30'000); ++round) {
        const std::string text = jumble(pieces, 7);
        const Readings number = read_number(text, {.name = "cost"});
        const Readings day = read_date(text);
        for (const Convention convention : {Convention::first, Convention::second}) {
            const std::string& reading = number.under(convention);
            ASSERT_TRUE(reading.empty() || (model::parse_number(reading) && digits(reading) == digits(text))) << text;
            ASSERT_TRUE(day.under(convention).empty() || !model::check_value(date, day.under(convention))) << text;
        }
        ASSERT_EQ(number.fault.empty(), !number.first.empty() || !number.second.empty()) << text;
    }
}

TEST_F(Fuzz, NumbersInAnyCountrysStyleAreReadRightOrRefused) {
    const std::vector<std::pair<std::string, std::string>> styles{{".", ""}, {".", ","}, {".", "'"},
                                                                  {",", ""}, {",", "."}, {",", "\u00a0"}};
    int accepted = 0;
    for (int round = 0; round < rounds(200); ++round) {
        const auto& [mark, separator] = styles[below(styles.size())];
        std::string csv = "customer;product;order_date;quantity\n";
        std::vector<double> values;
        for (std::size_t rows = 1 + below(3); rows > 0; --rows) {
            std::string whole = std::to_string(below(std::size_t{1} << (4 + below(20))));
            const std::string fraction = std::to_string(10'000 + below(10'000)).substr(1, below(5));
            values.push_back(std::stod(fmt::format("{}.{}", whole, fraction)));
            for (std::size_t end = whole.size(); end > 3; end -= 3) whole.insert(end - 3, separator);
            csv += fmt::format("C1;F1;2027-01-01;{}{}{}\n", whole, fraction.empty() ? "" : mark, fraction);
        }
        ReadResult result = read_with({{"orders.csv", csv}});
        accepted += result.ok() ? 1 : 0;
        if (!result.ok())
            result = read_with({{"orders.csv", csv}}, {mark == "." ? DecimalMark::point : DecimalMark::comma});
        ASSERT_TRUE(result.ok()) << csv;
        for (std::size_t row = 0; row < values.size(); ++row) {
            ASSERT_EQ(model::parse_number(result.input["orders"].cell(row, "quantity")), values[row]) << csv;
        }
    }
    EXPECT_GT(accepted, rounds(150));
}

TEST_F(Fuzz, DamagedCsvIsReadSoundlyOrRefused) {
    const Pieces pieces{",",     ";", "\t",       "\"", "\r", "\n", "sep=", "=\"",
                        "1,234", "é", "\xFF\xFE", "%",  "'",  " ",  "kind", ""};
    for (int round = 0; round < rounds(400) && !HasFailure(); ++round) {
        FileSet files = small_network();
        files["settings.csv"] = "setting;value\nholding_rate;0,2\norders_window_end;30/04/2027\n";
        files["scenario_changes.csv"] =
            "scenario,step,table_name,column_name,operation,value\na,1,sites,storage_m3,set,1.234\n";
        mutate(std::next(files.begin(), static_cast<long>(below(files.size())))->second, pieces);
        expect_sound(read_with(files));
    }
}

TEST_F(Fuzz, DamagedWorkbooksAreReadSoundlyOrRefused) {
    const Pieces pieces{"",     "9",    "99999999999", "-1",       "ZZZ",   "_x0000_", "_xD800_",
                        "&#0;", "<c/>", "<row/>",      " s=\"1\"", "1e308", "../",     ":"};
    const std::string path = folder / "book.xlsx";
    for (int round = 0; round < rounds(300) && !HasFailure(); ++round) {
        FileSet parts = workbook_parts(
            "<sheetData>" + text_row({"customer", "product", "mean_per_day"}) +
            R"(<row r="2"><c r="A2" s="2"><v>123</v></c><c r="B2" t="s"><v>1</v></c><c r="C2"><v>1.5</v></c></row>)"
            R"(</sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>)");
        mutate(std::next(parts.begin(), static_cast<long>(below(parts.size())))->second, pieces);
        write_zip(path, parts);
        if (round % 5 == 0) {
            std::string bytes = support::read_file(path);
            bytes[below(bytes.size())] = static_cast<char>(below(256));
            support::write_file(path, bytes);
        }
        expect_sound(read_input(path));
    }
}

TEST_F(Fuzz, AnyTextAndNumberSurviveExportAndImport) {
    const Pieces pieces{"=",  "+",      "-", "@", "'",       "\"",  ",",    ";", " ",    "\t",  "\r",
                        "\n", "\u00a0", "5", "é", "_x0041_", "<r>", "</r>", "&", "\x01", "kind"};
    model::Input input = read_with({}).input;
    model::Table& items = input["items"];
    for (int round = 0; round < rounds(2000); ++round) {
        const std::size_t row = items.add_row();
        const std::string name = jumble(pieces, 5);
        items.set(row, "item", fmt::format("{}{}{}", jumble(pieces, 2), fmt::format("[{}]", round), jumble(pieces, 2)));
        items.set(row, "kind", "product");
        items.set(row, "name", name);
        items.set(row, "unit_value",
                  model::format_number(static_cast<double>(below(1'000'000)) / (round % 2 == 0 ? 1000 : 7)));
        const std::string guarded = guard_text(name);
        ASSERT_TRUE(guarded.find_first_of("=+-@\t\r") != 0 || guarded == "-" || model::parse_number(guarded))
            << guarded;
    }
    for (const char* name : {"folder", "book.xlsx"}) {
        write_input(input, folder / name);
        const ReadResult result = read_input(folder / name);
        ASSERT_EQ(listing(result), "") << name;
        for (std::size_t row = 0; row < items.size(); ++row) {
            ASSERT_EQ(result.input["items"].cell(row, "name"), items.cell(row, "name")) << name;
        }
        EXPECT_TRUE(dump(result.input) == dump(input)) << name;
    }
}

}  // namespace
}  // namespace entrepot::etl::files
