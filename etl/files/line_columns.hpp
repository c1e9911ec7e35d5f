#pragma once

#include "model/input/catalog.hpp"

namespace entrepot::etl::files {

/// What an order line says of its customer: the code, and then the name and the place.
[[nodiscard]] const model::TableSpec& line_customer_columns();

/// What it says of its product: the code, and then the name and the figures.
[[nodiscard]] const model::TableSpec& line_product_columns();

/// The columns of orders, and then those two sets without their codes.
[[nodiscard]] const model::TableSpec& order_line_columns();

/// A column of items, and the columns of an order line that can give it, the best first. One that starts with unit_ is
/// for a unit, one that starts with line_ is for the line's whole quantity, and any other may be either.
struct ProductFigure {
    std::string_view column;
    std::vector<std::string_view> line_columns;
};

[[nodiscard]] const std::vector<ProductFigure>& product_figures();

}  // namespace entrepot::etl::files
