#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace entrepot::etl::db {

/// One value of a result, as the server spells it. It lasts as long as its result or row does.
class Field {
public:
    explicit Field(std::optional<std::string_view> text) : text_(text) {}

    [[nodiscard]] bool is_null() const { return !text_; }
    /// Empty for NULL.
    [[nodiscard]] std::string_view text() const { return text_.value_or(""); }
    [[nodiscard]] std::string string() const { return std::string(text()); }
    /// These throw for NULL.
    [[nodiscard]] double number() const;
    [[nodiscard]] std::int64_t integer() const;
    /// False for NULL.
    [[nodiscard]] bool boolean() const { return text() == "t"; }
    [[nodiscard]] std::optional<double> optional_number() const;
    [[nodiscard]] std::optional<std::int64_t> optional_integer() const;

private:
    std::optional<std::string_view> text_;
};

enum class ColumnType : std::uint8_t { text, number, boolean };

struct ResultData {
    struct Cell {
        std::size_t start = 0;
        std::int32_t length = -1;  ///< -1 for NULL
    };

    std::vector<std::string> names;
    std::vector<ColumnType> types;
    std::string text;
    std::vector<Cell> cells;  ///< row by row
    std::size_t rows = 0;
    std::size_t affected_rows = 0;
};

class Row {
public:
    Row(std::shared_ptr<const ResultData> data, std::size_t index) : data_(std::move(data)), index_(index) {}

    [[nodiscard]] Field operator[](std::size_t column) const;
    /// Throws std::out_of_range if the result has no such column.
    [[nodiscard]] Field operator[](std::string_view column) const;

    // A row is its own iterator.
    const Row& operator*() const { return *this; }
    Row& operator++() {
        ++index_;
        return *this;
    }
    bool operator==(const Row& other) const { return index_ == other.index_; }

private:
    std::shared_ptr<const ResultData> data_;
    std::size_t index_;
};

/// The rows of a query, held in memory. Copies are cheap.
class Result {
public:
    explicit Result(ResultData data) : data_(std::make_shared<const ResultData>(std::move(data))) {}

    [[nodiscard]] std::size_t size() const { return data_->rows; }
    [[nodiscard]] bool empty() const { return size() == 0; }
    [[nodiscard]] std::size_t affected_rows() const { return data_->affected_rows; }
    [[nodiscard]] const std::vector<std::string>& column_names() const { return data_->names; }
    [[nodiscard]] ColumnType column_type(std::size_t column) const { return data_->types.at(column); }

    /// Throws std::out_of_range past the last row.
    [[nodiscard]] Row operator[](std::size_t row) const;
    /// The first field of the first row.
    [[nodiscard]] Field value() const { return (*this)[0][0]; }
    [[nodiscard]] Row begin() const { return {data_, 0}; }
    [[nodiscard]] Row end() const { return {data_, size()}; }

private:
    std::shared_ptr<const ResultData> data_;
};

}  // namespace entrepot::etl::db
