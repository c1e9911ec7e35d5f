#include "etl/files/line_remarks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "etl/files/names.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

/// "Payment Type" and "Customer Type" may say Credit of a sale.
bool names_line_type(std::string_view key) {
    if (!key.ends_with("type")) return false;
    key.remove_suffix(4);
    return key.empty() || key.ends_with("order") || key.ends_with("line") ||
           is_among(key,
                    " doc document salesdoc salesdocument transaction trans txn invoice billing sale sales so record ");
}

bool says_no_sale(std::string_view text) {
    static constexpr std::array<std::string_view, 9> stems{"cancel", "void",   "return", "credit", "refund",
                                                           "quot",   "sample", "reject", "rma"};
    return std::ranges::any_of(words_of(text), [](const std::string& word) {
        return std::ranges::any_of(stems, [&](std::string_view stem) { return word.starts_with(stem); });
    });
}

}  // namespace

LineRemarks::LineRemarks(const Header& header, const ReadOptions& options) {
    for (const DroppedColumn& column : header.dropped) {
        const std::string key = name_key(column.name);
        const bool is_unit =
            key.ends_with("uom") || key.ends_with("unitofmeasure") || is_among(key, " unit um salesunit weightunit ");
        const bool is_status = key.ends_with("status") || names_line_type(key);
        if (is_unit || is_status || (options.add_missing && key.starts_with("currency")))
            watched_.push_back({column.position, column.name, is_status});
    }
}

void LineRemarks::read(std::size_t line, std::span<const Cell> cells) {
    for (Watched& column : watched_) {
        const std::string_view text = text_at(cells, column.position);
        if (text.empty() || text == column.usual) continue;
        if (std::exchange(column.last_line, line) == line) continue;
        const bool is_odd = column.is_status ? says_no_sale(text)
                                             : !column.usual.empty() && ascii_lower(text) != ascii_lower(column.usual);
        if (!is_odd) column.usual = text;
        if (!is_odd || column.lines++ > 0) continue;
        column.odd = text;
        column.first_line = line;
    }
}

void LineRemarks::report(Findings& findings) const {
    for (const Watched& column : watched_) {
        if (column.lines == 0) continue;
        const std::string what =
            column.is_status
                ? fmt::format("is \"{}\" or the like in {}, but every line counts as demand. Remove them",
                              excerpt(column.odd), count_of(column.lines, "line"))
                : fmt::format(R"(is not "{}" in {}, such as "{}" here, but all lines are read alike. Convert them)",
                              excerpt(column.usual), count_of(column.lines, "line"), excerpt(column.odd));
        findings.doubt_line(column.first_line,
                            fmt::format("{}, or give --ignore {}", what, quoted_for_shell(excerpt(column.name))),
                            column.name);
    }
}

}  // namespace entrepot::etl::files
