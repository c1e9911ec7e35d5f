#include "model/input/table.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <set>
#include <stdexcept>

namespace entrepot::model {
namespace {

std::size_t column_index(const TableSpec& spec, std::string_view column) {
    if (const auto index = spec.find(column)) return *index;
    throw std::out_of_range(fmt::format("table {} has no column {}", spec.name, column));
}

std::size_t table_index(std::string_view name) {
    if (const TableSpec* spec = find_table(name)) return spec - input_tables().data();
    throw std::out_of_range(fmt::format("there is no input table {}", name));
}

}  // namespace

std::size_t Table::add_row() {
    cells_.resize(cells_.size() + spec_->columns.size());
    return size() - 1;
}

void Table::set(std::size_t row, std::size_t column, std::string_view text) {
    if (text_.size() + text.size() > std::numeric_limits<std::uint32_t>::max()) {
        throw std::length_error(fmt::format("table {} holds more than 4 GB of text", spec_->name));
    }
    cells_[row * spec_->columns.size() + column] = {static_cast<std::uint32_t>(text_.size()),
                                                    static_cast<std::uint32_t>(text.size())};
    text_.append(text);
}

void Table::set(std::size_t row, std::string_view column, std::string_view text) {
    set(row, column_index(*spec_, column), text);
}

std::string_view Table::cell(std::size_t row, std::size_t column) const {
    const Span span = cells_[row * spec_->columns.size() + column];
    return {text_.data() + span.start, span.length};
}

std::string_view Table::cell(std::size_t row, std::string_view column) const {
    return cell(row, column_index(*spec_, column));
}

std::optional<double> Table::number(std::size_t row, std::string_view column) const {
    return parse_number(cell(row, column));
}

std::string Table::key(std::size_t row) const {
    const std::size_t count = spec_->key_columns > 0 ? spec_->key_columns : spec_->columns.size();
    std::string key;
    for (std::size_t column = 0; column < count; ++column) {
        key += fmt::format("{}{}={}", column > 0 ? ", " : "", spec_->columns[column].name, cell(row, column));
    }
    return key;
}

Input::Input() {
    for (const TableSpec& spec : input_tables()) tables_.emplace_back(spec);
}

Table& Input::operator[](std::string_view name) {
    return tables_[table_index(name)];
}

const Table& Input::operator[](std::string_view name) const {
    return tables_[table_index(name)];
}

std::string_view Input::setting(std::string_view name) const {
    const ColumnSpec* spec = find_setting(name);
    if (spec == nullptr) throw std::out_of_range(fmt::format("there is no setting {}", name));
    const Table& settings = (*this)["settings"];
    for (std::size_t row = 0; row < settings.size(); ++row) {
        const std::string_view value = settings.cell(row, "value");
        if (settings.cell(row, "setting") == name && !value.empty()) return value;
    }
    return spec->when_blank;
}

std::optional<double> parse_number(std::string_view text) {
    double value = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
    return value;
}

std::optional<bool> parse_yes_no(std::string_view word) {
    static const std::set<std::string_view> yes{"true", "t",  "yes", "y",         "1",          "1.0",  "on",
                                                "✓",    "✔",  "ja",  "wahr",      "oui",        "vrai", "si",
                                                "sí",   "sì", "sim", "verdadero", "verdadeiro", "vero", "waar"};
    static const std::set<std::string_view> no{"false",  "f",   "no",   "n",   "0",   "0.0",   "off", "nein",
                                               "falsch", "non", "faux", "não", "nao", "falso", "nee", "onwaar"};
    if (yes.contains(word)) return true;
    if (no.contains(word)) return false;
    return std::nullopt;
}

std::string format_number(double value) {
    return fmt::format("{}", value);
}

}  // namespace entrepot::model
