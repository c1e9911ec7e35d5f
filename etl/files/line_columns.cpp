#include "etl/files/line_columns.hpp"

namespace entrepot::etl::files {
namespace {

model::ColumnSpec catalog_column(std::string_view table, std::string_view column, std::string_view name) {
    const model::TableSpec& spec = *model::find_table(table);
    model::ColumnSpec copy = spec.columns.at(spec.find(column).value_or(spec.columns.size()));
    copy.name = name;
    return copy;
}

}  // namespace

const std::vector<ProductFigure>& product_figures() {
    static const std::vector<ProductFigure> figures{
        {"weight_kg", {"unit_weight_kg", "line_weight_kg", "weight_kg"}},
        {"volume_m3", {"unit_volume_m3", "line_volume_m3", "volume_m3"}},
        {"unit_value", {"unit_value", "line_value", "unit_price", "line_price", "price"}}};
    return figures;
}

const model::TableSpec& line_customer_columns() {
    static const model::TableSpec spec = [] {
        model::TableSpec made{
            "orders",
            "",
            1,
            {catalog_column("orders", "customer", "customer"), catalog_column("sites", "name", "customer_name")}};
        for (const std::string_view name : {"city", "region", "country", "postcode", "latitude", "longitude"})
            made.columns.push_back(catalog_column("sites", name, name));
        return made;
    }();
    return spec;
}

const model::TableSpec& line_product_columns() {
    static const model::TableSpec spec = [] {
        model::TableSpec made{
            "orders",
            "",
            1,
            {catalog_column("orders", "product", "product"), catalog_column("items", "name", "product_name")}};
        for (const ProductFigure& figure : product_figures()) {
            for (const std::string_view name : figure.line_columns)
                made.columns.push_back(catalog_column("items", figure.column, name));
        }
        return made;
    }();
    return spec;
}

const model::TableSpec& order_line_columns() {
    static const model::TableSpec spec = [] {
        model::TableSpec made = *model::find_table("orders");
        for (const model::TableSpec* more : {&line_customer_columns(), &line_product_columns()})
            made.columns.insert(made.columns.end(), more->columns.begin() + 1, more->columns.end());
        return made;
    }();
    return spec;
}

}  // namespace entrepot::etl::files
