#pragma once

#include "etl/files/codes.hpp"
#include "etl/files/table_part.hpp"

namespace entrepot::etl::files {

/// Where each row of a table came from.
class RowOrigins {
public:
    struct Origin {
        TablePart* part = nullptr;
        std::size_t row = 0;
    };

    /// Fills a table from its parts. Files of lanes or of demand may each give other columns of the same rows.
    RowOrigins(model::Table& table, TableParts& parts, const KnownCodes& codes);

    [[nodiscard]] Origin of(std::size_t row) const { return origins_.empty() ? Origin{first_, row} : origins_[row]; }

private:
    void add(model::Table& table, TablePart& part, const KnownCodes& codes,
             std::unordered_map<std::string, std::size_t>* rows);

    TablePart* first_ = nullptr;
    std::vector<Origin> origins_;  // empty if the table is its first part, whole
};

}  // namespace entrepot::etl::files
