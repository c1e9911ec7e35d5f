#pragma once

#include <unordered_map>

#include "etl/files/findings.hpp"
#include "etl/files/mapping.hpp"
#include "etl/files/units.hpp"

namespace entrepot::etl::files {

/// What the files as a whole say about units.
struct UnitBasis {
    double days_per_year = 365;
    bool has_american_units = false;
};

/// The units that one file's headers and cells name. Figures are converted last, once their decimal marks, the
/// settings and the other files' units are known.
class Conversions {
public:
    Conversions(model::Table& table, Findings& findings, const FileMapping& mapping);

    /// The measure may lack a unit, which the cells must then give.
    void set_header(std::size_t column, std::size_t line, std::string header, const Measure& measure);

    [[nodiscard]] const Measure& header_measure(std::size_t column) const { return columns_[column].measure; }

    /// Gives a unit to a header that has none. Returns whether any figure needed it.
    bool assume(std::size_t column, const Measure& measure);

    /// A cell's figures and the unit after them.
    struct Split {
        std::string figures;
        const Wording* unit = nullptr;
    };

    /// Nothing if the cell names no unit.
    [[nodiscard]] std::optional<Split> split(std::string_view text);

    /// Rows must come in order. Returns the fault if the unit does not suit the column.
    [[nodiscard]] std::string set_cell(std::size_t row, std::size_t column, const Measure& named);

    [[nodiscard]] bool has_american_units() const;

    /// Says each conversion, and asks where a unit is missing or in doubt.
    void apply(const UnitBasis& basis);

private:
    struct Case {
        const model::ColumnSpec* spec = nullptr;
        Measure named;
        Measure measure;  // with what the header adds
        std::size_t first_row = 0;
        std::size_t rows = 0;
    };

    struct Column {
        std::string header;  // empty if it gives the column's own unit
        std::size_t line = 0;
        Measure measure;
        std::vector<Case> cases;                                    // of the cells that name a unit
        std::vector<std::pair<std::uint32_t, std::uint32_t>> rows;  // those cells, each with its case
    };

    [[nodiscard]] std::vector<std::uint32_t> rows_without_unit(std::size_t column) const;
    [[nodiscard]] std::optional<double> factor_of_header(std::size_t column, const UnitBasis& basis);
    [[nodiscard]] std::optional<double> factor_of_cells(std::size_t column, const Case& cells, const UnitBasis& basis);
    void scale(std::size_t row, std::size_t column, std::optional<double> factor);

    model::Table& table_;
    Findings& findings_;
    const FileMapping& mapping_;
    std::vector<Column> columns_;
    std::unordered_map<std::string, Wording> suffixes_;
};

}  // namespace entrepot::etl::files
