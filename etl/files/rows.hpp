#pragma once

#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace entrepot::etl::files {

/// A CSV cell is always text. A workbook's may be typed, which leaves no doubt about marks or order.
enum class CellKind {
    text,
    number,  ///< spelt as model::parse_number reads it, with the leading zeros that its format shows
    date,    ///< YYYY-MM-DD
    error    ///< #DIV/0! and the like, or a formula that was never worked out
};

struct Cell {
    std::string_view text;
    CellKind kind = CellKind::text;
};

/// A row that outlives the call that gave it.
struct HeldRow {
    HeldRow(std::size_t row_line, std::span<const Cell> row) : line(row_line) {
        for (const Cell& cell : row) texts.emplace_back(cell.text, cell.kind);
    }

    [[nodiscard]] std::vector<Cell> cells() const {
        std::vector<Cell> row;
        row.reserve(texts.size());
        for (const auto& [text, kind] : texts) row.push_back({text, kind});
        return row;
    }

    std::size_t line;
    std::vector<std::pair<std::string, CellKind>> texts;
};

/// Takes each row of a file with its line number, counted from 1. The cells last for the call only.
using RowSink = std::function<void(std::size_t line, std::span<const Cell> cells)>;

/// A fault that ends the reading of one file or sheet.
class Unreadable : public std::runtime_error {
public:
    explicit Unreadable(const std::string& cause, std::size_t line = 0) : std::runtime_error(cause), line_(line) {}

    /// 0 if the fault has no line.
    [[nodiscard]] std::size_t line() const { return line_; }

private:
    std::size_t line_;
};

}  // namespace entrepot::etl::files
