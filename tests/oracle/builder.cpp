#include "tests/oracle/builder.hpp"

#include <cmath>
#include <stdexcept>

#include "model/input/assemble.hpp"

namespace entrepot::oracle {

Cell::Cell(std::string_view name, double value)
    : column(name), text(std::isinf(value) ? std::string() : model::format_number(value)) {}

Builder& Builder::site(Code code, Code kind, Cells cells) {
    return row("sites", {{"site", code}, {"kind", kind}}, cells);
}

Builder& Builder::product(Code code, Cells cells) {
    return row("items", {{"item", code}, {"kind", "product"}}, cells);
}

Builder& Builder::material(Code code, Cells cells) {
    return row("items", {{"item", code}, {"kind", "material"}}, cells);
}

Builder& Builder::demand(Code customer, Code product, double mean_per_day, double std_per_day) {
    return row("demand", {{"customer", customer}, {"product", product}},
               {{"mean_per_day", mean_per_day}, {"std_per_day", std_per_day}});
}

Builder& Builder::source(Code site, Code item, Cells cells) {
    return row("sources", {{"site", site}, {"item", item}}, cells);
}

Builder& Builder::bom(Code product, Code material, double quantity) {
    return row("bom", {{"product", product}, {"material", material}, {"quantity", quantity}});
}

Builder& Builder::rate(Code leg, Code mode, Cells cells) {
    return row("rates", {{"leg", leg}, {"mode", mode}}, cells);
}

Builder& Builder::lane(Code origin, Code destination, Cells cells) {
    return row("lanes", {{"origin", origin}, {"destination", destination}, {"mode", "truck"}}, cells);
}

Builder& Builder::stocking(Code warehouse, Code product, Cells cells) {
    return row("stocking", {{"warehouse", warehouse}, {"product", product}}, cells);
}

Builder& Builder::size(Code site, Code size, Cells cells) {
    return row("site_sizes", {{"site", site}, {"size", size}}, cells);
}

Builder& Builder::coverage(double within_days, double share) {
    return row("coverage", {{"within_days", within_days}, {"share", share}});
}

Builder& Builder::setting(Code name, Code value) {
    return row("settings", {{"setting", name}, {"value", value}});
}

Builder& Builder::setting(Code name, double value) {
    return row("settings", {{"setting", name}, {"value", value}});
}

Builder& Builder::row(Code table, Cells cells, Cells more) {
    model::Table& rows = input_[table];
    const std::size_t added = rows.add_row();
    for (const Cells& list : {cells, more}) {
        for (const Cell& cell : list) rows.set(added, cell.column, cell.text);
    }
    return *this;
}

std::vector<Row> Builder::rows(Code table) {
    std::vector<Row> all;
    for (std::size_t row = 0; row < input_[table].size(); ++row) all.push_back({&input_[table], row});
    return all;
}

model::Network Builder::network() const {
    return network_of(input_);
}

model::Network network_of(const model::Input& input) {
    const std::vector<model::Problem> problems = model::validate(input);
    if (!model::has_errors(problems)) return model::assemble(input);
    std::string message = "the test's input is invalid:";
    for (const model::Problem& problem : problems) message += "\n  " + model::describe(problem);
    throw std::invalid_argument(message);
}

std::string to_text(const model::Input& input) {
    std::string text;
    for (const model::Table& table : input.tables()) {
        const auto& columns = table.spec().columns;
        for (std::size_t row = 0; row < table.size(); ++row) {
            text.append(table.spec().name).append(":");
            for (std::size_t column = 0; column < columns.size(); ++column) {
                const std::string_view cell = table.cell(row, column);
                if (!cell.empty()) text.append(" ").append(columns[column].name).append("=").append(cell);
            }
            text += '\n';
        }
    }
    return text;
}

}  // namespace entrepot::oracle
