#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace entrepot::etl::db {

/// A query's parameter or a field for COPY: text, a number, a boolean, or NULL from an empty optional.
class Value {
public:
    Value(std::nullopt_t) {}
    Value(std::string text) : text_(std::move(text)) {}
    Value(std::string_view text) : text_(text) {}
    Value(const char* text) : text_(text) {}
    Value(double number);
    Value(bool flag) : text_(flag ? "true" : "false") {}
    Value(char letter) : text_(std::string(1, letter)) {}
    template <std::integral Integer>
    Value(Integer number) : text_(std::to_string(number)) {}
    template <class Inner>
    Value(const std::optional<Inner>& value) : Value(value ? Value(*value) : Value(std::nullopt)) {}

    [[nodiscard]] const std::optional<std::string>& text() const { return text_; }

private:
    std::optional<std::string> text_;
};

[[nodiscard]] inline Value null_if_empty(std::string_view text) {
    return text.empty() ? Value(std::nullopt) : Value(text);
}

/// A name as an SQL identifier, always quoted.
[[nodiscard]] std::string quote_name(std::string_view name);

/// Text as an SQL literal, for the few places that a parameter cannot go.
[[nodiscard]] std::string quote_text(std::string_view text);

/// Appends a field in the text format of COPY, without a separator.
void append_copy_field(std::string& line, std::string_view text);

/// The fields of one line in that format, without its line end. NULL comes back as empty text.
[[nodiscard]] std::vector<std::string> split_copy_line(std::string_view line);

inline constexpr std::string_view copy_null = "\\N";

}  // namespace entrepot::etl::db
