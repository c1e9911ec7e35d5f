#pragma once

#include "etl/files/table_part.hpp"

namespace entrepot::etl::files {

[[nodiscard]] bool names_zip_codes(std::string_view header);

/// Whether every row that says where it is says the United States, by its country or its state, and some row does.
[[nodiscard]] bool is_all_in_united_states(const model::Table& places);

/// A spreadsheet makes 2134 of the ZIP code 02134. Other countries have postcodes of four digits, so the zeros are put
/// back only where the row or its column shows the United States.
void restore_zip_codes(TablePart& part);

}  // namespace entrepot::etl::files
