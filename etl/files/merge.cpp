#include "etl/files/merge.hpp"

#include <fmt/core.h>

#include "etl/files/text.hpp"

namespace entrepot::etl::files {

RowOrigins::RowOrigins(model::Table& table, TableParts& parts, const KnownCodes& codes) {
    std::vector<TablePart*> own;
    for (TablePart& part : parts) {
        if (!part.is_of(table.spec().name)) continue;
        if (first_ == nullptr) first_ = &part;
        if (!part.table.empty()) own.push_back(&part);
    }
    if (own.size() == 1 && own[0]->left_out.empty()) {
        first_ = own[0];
        std::swap(table, first_->table);
        first_->findings.follow(table);
        return;
    }
    const bool shares_rows = own.size() > 1 && is_among(table.spec().name, " lanes demand ");
    std::unordered_map<std::string, std::size_t> rows;
    for (TablePart* part : own) add(table, *part, codes, shares_rows ? &rows : nullptr);
}

void RowOrigins::add(model::Table& table, TablePart& part, const KnownCodes& codes,
                     std::unordered_map<std::string, std::size_t>* rows) {
    // A key that one file has twice gets two rows, and is reported with the other checks.
    std::vector<bool> is_open(table.size(), true);
    for (std::size_t from = 0; from < part.table.size(); ++from) {
        if (!part.left_out.empty() && part.left_out[from]) continue;
        std::size_t row = table.size();
        if (rows != nullptr) row = rows->try_emplace(codes.key_of(part.table, from), row).first->second;
        const bool is_shared = row < is_open.size() && is_open[row];
        if (is_shared) {
            is_open[row] = false;
        } else {
            row = table.add_row();
            origins_.push_back({&part, from});
        }
        for (std::size_t column = is_shared ? table.spec().key_columns : 0; column < table.spec().columns.size();
             ++column) {
            const std::string_view text = part.table.cell(from, column);
            const std::string_view earlier = table.cell(row, column);
            if (text.empty()) continue;
            if (earlier.empty()) {
                table.set(row, column, text);
            } else if (model::parse_number(earlier) != model::parse_number(text)) {
                part.findings.at_cell(model::Severity::error, from, column,
                                      fmt::format("is {} in {}; keep one of them", excerpt(earlier),
                                                  origins_[row].part->findings.file()));
            }
        }
    }
}

}  // namespace entrepot::etl::files
