#include "etl/db/value.hpp"

#include <cmath>

#include "model/input/table.hpp"

namespace entrepot::etl::db {
namespace {

constexpr std::string_view copy_specials = "\\\t\n\r";
constexpr std::string_view copy_escapes = "\\tnr";

}  // namespace

Value::Value(double number) {
    if (std::isfinite(number)) {
        text_ = model::format_number(number);
    } else {
        text_ = std::isnan(number) ? "NaN" : number > 0 ? "Infinity" : "-Infinity";
    }
}

std::string quote_name(std::string_view name) {
    std::string quoted = "\"";
    for (const char letter : name) quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
}

std::string quote_text(std::string_view text) {
    std::string quoted = "E'";
    for (const char letter : text) quoted.append(letter == '\'' || letter == '\\' ? 2 : 1, letter);
    return quoted + '\'';
}

void append_copy_field(std::string& line, std::string_view text) {
    for (const char letter : text) {
        const bool may_be_special = letter == '\\' || static_cast<unsigned char>(letter) < ' ';
        const std::size_t special = may_be_special ? copy_specials.find(letter) : std::string_view::npos;
        if (special != std::string_view::npos) line += '\\';
        line += special == std::string_view::npos ? letter : copy_escapes[special];
    }
}

std::vector<std::string> split_copy_line(std::string_view line) {
    std::vector<std::string> fields(1);
    for (std::size_t at = 0; at < line.size(); ++at) {
        if (line[at] == '\t') {
            fields.emplace_back();
        } else if (line[at] != '\\' || at + 1 == line.size()) {
            fields.back() += line[at];
        } else if (const std::size_t escape = copy_escapes.find(line[++at]); escape != std::string_view::npos) {
            fields.back() += copy_specials[escape];
        }
    }
    return fields;
}

}  // namespace entrepot::etl::db
