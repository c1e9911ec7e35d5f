#pragma once

#include <array>
#include <unordered_map>

#include "etl/files/conversions.hpp"
#include "etl/files/rows.hpp"
#include "etl/files/spelling.hpp"

namespace entrepot::etl::files {

/// Which conventions some values have shown, by making sense under one only.
struct Evidence {
    std::array<bool, 2> shown{};

    void add(Convention convention) { shown[static_cast<std::size_t>(convention)] = true; }
    void add(const Evidence& other) { shown = {shown[0] || other.shown[0], shown[1] || other.shown[1]}; }
    [[nodiscard]] bool has(Convention convention) const { return shown[static_cast<std::size_t>(convention)]; }
    [[nodiscard]] bool mixed() const { return shown[0] && shown[1]; }
    [[nodiscard]] std::optional<Convention> verdict() const {
        if (shown[0] == shown[1]) return std::nullopt;
        return shown[0] ? Convention::first : Convention::second;
    }
};

/// The delimiter that stands for a workbook's sheets.
inline constexpr char sheet_delimiter = 0;

/// Puts one file's cells into a table in the catalog's spelling. Values that could be read two ways wait for settle.
class ValueReader {
public:
    ValueReader(model::Table& table, char delimiter, Findings& findings, const FileMapping& mapping);

    [[nodiscard]] Conversions& conversions() { return conversions_; }
    void count_days_from_1904() { from_1904_ = true; }

    /// Columns must come in the catalog's order.
    void read(std::size_t row, std::size_t column, Cell cell);

    /// What the file shows of its decimal mark.
    [[nodiscard]] Evidence decimal_evidence() const;

    /// The first row with each currency sign or code.
    [[nodiscard]] const std::map<std::string, std::pair<std::size_t, std::size_t>>& currencies() const {
        return currencies_;
    }

    /// For a currency that a header names.
    void note_currency(std::string_view currency, std::size_t row, std::size_t column);

    /// Takes the decimal evidence of the whole file, and of all files with its delimiter.
    void settle(const ReadOptions& options, const Evidence& file, const Evidence& neighbours);

private:
    /// One column's numbers, or its dates.
    struct Doubts {
        Evidence evidence;
        std::vector<std::uint32_t> rows;
        std::unordered_map<std::string, Readings> remembered;  // order lines repeat few dates and quantities
    };

    /// How doubtful values are read, and why the user should hear of it.
    struct Ruling {
        std::optional<Convention> convention;
        std::string reason_to_warn;
    };

    void read_typed(std::size_t row, std::size_t column, Cell cell, const model::ColumnSpec& spec);
    void read_text(std::size_t row, std::size_t column, std::string_view text, const model::ColumnSpec& spec);
    void read_keyword(std::size_t row, std::size_t column, std::string_view text, const model::ColumnSpec& spec);
    void read_day(std::size_t row, std::size_t column, std::string_view text, const model::ColumnSpec& spec);
    void read_figures(std::size_t row, std::size_t column, std::string_view text, const model::ColumnSpec& spec);
    void read_with_unit(std::size_t row, std::size_t column, std::string_view text, const model::ColumnSpec& spec);
    void weigh(std::size_t row, std::size_t column, std::string_view text, const model::ColumnSpec& spec);
    void store(std::size_t row, std::size_t column, std::string_view value, const model::ColumnSpec& spec);
    void refuse(std::size_t row, std::size_t column, std::string_view text, std::string cause);

    /// The result lasts until the next call.
    const Readings& readings_of(std::size_t column, std::string_view text, const model::ColumnSpec& spec);

    [[nodiscard]] bool has_dollars_with_commas() const;
    [[nodiscard]] Ruling rule_on_numbers(std::size_t column, const ReadOptions& options, const Evidence& file,
                                         const Evidence& neighbours) const;
    [[nodiscard]] Ruling rule_on_dates(std::size_t column, const ReadOptions& options) const;
    void apply(const Ruling& ruling, std::size_t column, const Doubts& doubts);

    model::Table& table_;
    char delimiter_;
    Findings& findings_;
    const FileMapping& mapping_;
    Conversions conversions_;
    bool from_1904_ = false;
    bool has_day_numbers_ = false;
    std::set<std::pair<std::size_t, std::string>> words_said_;  // the planner's own keywords, by column
    std::vector<Doubts> numbers_;                               // by column
    std::vector<Doubts> dates_;
    std::map<std::string, std::pair<std::size_t, std::size_t>> currencies_;
};

}  // namespace entrepot::etl::files
