#pragma once

#include "etl/files/codes.hpp"
#include "etl/files/header.hpp"

namespace entrepot::etl::files {

/// What one file's order lines say of the customers, or of the products, that no table lists. Lines that say the same
/// share a row, so that a million lines take little more time than their own four columns do.
struct LineGroups {
    TablePart* part = nullptr;          ///< with line_customer_columns or line_product_columns
    std::vector<Binding> columns;       ///< of that part
    std::vector<std::uint32_t> lines;   ///< how many each row stands for
    std::vector<std::uint32_t> orders;  ///< the first of them, as a row of the orders
    std::unordered_map<std::string, std::uint32_t> row_by_text;
};

class LineDetails {
public:
    LineDetails(TablePart& orders, const Header& header, TableParts& parts, const KnownCodes& listed);

    /// Call it once the line's own columns are in that row of the orders.
    void read(std::size_t line, std::span<const Cell> cells, std::size_t order_row);

    [[nodiscard]] TablePart& orders() const { return *orders_; }
    [[nodiscard]] std::size_t header_line() const { return header_line_; }
    [[nodiscard]] const LineGroups& customers() const { return customers_; }
    [[nodiscard]] const LineGroups& products() const { return products_; }

private:
    void add(LineGroups& groups, std::size_t line, std::span<const Cell> cells, std::size_t order_row);

    TablePart* orders_;
    std::size_t header_line_;
    const KnownCodes* listed_;
    LineGroups customers_;
    LineGroups products_;
    std::string text_;
    std::string joined_;
};

/// Adds a part of sites with the customers of the lines. Call it when the figures have been converted.
void make_customers(const std::vector<LineDetails>& details, const KnownCodes& codes, TableParts& parts);

/// Likewise for items.
void make_products(const std::vector<LineDetails>& details, const KnownCodes& codes, TableParts& parts);

/// Before figures are converted: a bare "Weight" on lines that all go to the United States is in pounds, with a doubt.
void assume_pounds(const LineDetails& details);

}  // namespace entrepot::etl::files
