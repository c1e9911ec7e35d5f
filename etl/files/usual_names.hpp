#pragma once

#include "etl/files/units.hpp"

namespace entrepot::etl::files {

/// How good a header's claim to a column is. The best claim wins, and two equal ones are a question for the user.
enum class Rank { mapped, own_name, usual, second_choice, last_resort };

struct Claim {
    std::size_t column = 0;
    Rank rank = Rank::usual;
    Measure measure;
    bool lacks_unit = false;
};

/// The columns of a table that a header may stand for, by their own names or by those that planners use.
[[nodiscard]] std::vector<Claim> claims_of(std::string_view header, const model::TableSpec& table);

/// Whether a header is one that exports carry and no plan needs, such as Order No or Phone.
[[nodiscard]] bool is_bookkeeping(std::string_view header);

/// The same for an order line's Discount, Tax or Year.
[[nodiscard]] bool is_sales_figure(std::string_view header);

/// Whether a header is a selling price, which is more than a unit in stock is worth.
[[nodiscard]] bool is_price(std::string_view header);

/// Whether a text is the label of a row or column of totals.
[[nodiscard]] bool says_total(std::string_view text);

/// A table, and the kind of its rows if the name of their file gives that.
struct TableChoice {
    const model::TableSpec* table = nullptr;
    std::string_view kind;
};

/// By the table's own name, or the plural of a kind, such as customers.
[[nodiscard]] TableChoice table_called(std::string_view name);

/// By any usual name of a file or sheet, such as "Customer list" or "Shipments 2026".
[[nodiscard]] TableChoice table_usually_called(std::string_view name);

/// The column's keyword for a planner's word: warehouse for DC.
[[nodiscard]] std::optional<std::string_view> usual_keyword(std::string_view text, const model::ColumnSpec& column);

}  // namespace entrepot::etl::files
