#pragma once

#include "etl/files/header.hpp"

namespace entrepot::etl::files {

/// What became of each cell of a header.
enum class HeaderUse {
    unknown,
    read,
    passed_over,  ///< it has a usual name, but its column comes from elsewhere or is not needed
    ignored,      ///< as the user asked
    in_question   ///< an error has been reported
};

struct Bindings {
    std::vector<Binding> columns;
    std::vector<HeaderUse> uses;    ///< by position
    std::vector<bool> in_question;  ///< by column
};

/// Gives each of the table's columns to the header with the best claim to it, and asks where there is no best.
[[nodiscard]] Bindings bind_columns(const HeldRow& header, const HeaderContext& context, TablePart& part);

}  // namespace entrepot::etl::files
