#include "etl/db/result.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace entrepot::etl::db {
namespace {

template <class Number>
Number parse_field(std::string_view text) {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size()) {
        throw std::runtime_error(fmt::format("the database gave \"{}\" where a number was expected", text));
    }
    return value;
}

}  // namespace

double Field::number() const {
    return parse_field<double>(text());
}

std::int64_t Field::integer() const {
    return parse_field<std::int64_t>(text());
}

std::optional<double> Field::optional_number() const {
    return is_null() ? std::nullopt : std::optional(number());
}

std::optional<std::int64_t> Field::optional_integer() const {
    return is_null() ? std::nullopt : std::optional(integer());
}

Field Row::operator[](std::size_t column) const {
    if (column >= data_->names.size()) throw std::out_of_range(fmt::format("the result has no column {}", column));
    const ResultData::Cell& cell = data_->cells[index_ * data_->names.size() + column];
    if (cell.length < 0) return Field(std::nullopt);
    return Field(std::string_view(data_->text).substr(cell.start, cell.length));
}

Field Row::operator[](std::string_view column) const {
    const auto found = std::find(data_->names.begin(), data_->names.end(), column);
    if (found == data_->names.end()) throw std::out_of_range(fmt::format("the result has no column {}", column));
    return (*this)[found - data_->names.begin()];
}

Row Result::operator[](std::size_t row) const {
    if (row >= size()) throw std::out_of_range(fmt::format("the result has no row {}", row + 1));
    return {data_, row};
}

}  // namespace entrepot::etl::db
