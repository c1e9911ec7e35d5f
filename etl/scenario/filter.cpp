#include "etl/scenario/filter.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace entrepot::etl {
namespace {

/// Takes a quoted value off the front of `rest`, which starts with its opening quote.
std::string take_quoted(std::string_view& rest) {
    std::string value;
    for (std::size_t at = 1; at < rest.size(); ++at) {
        if (rest[at] == '"' && rest.substr(++at, 1) != "\"") {
            rest = trimmed(rest.substr(at));
            if (!rest.empty() && rest.front() != ';') throw BadChange("filter", "has text after a closing quote");
            return value;
        }
        value += rest[at];
    }
    throw BadChange("filter", "has a quote that is not closed");
}

std::string take_value(std::string_view& rest) {
    rest = trimmed(rest);
    if (rest.starts_with('"')) return take_quoted(rest);
    const std::string_view value = rest.substr(0, rest.find(';'));
    rest.remove_prefix(value.size());
    return std::string(trimmed(value));
}

}  // namespace

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view spaces = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
    return text.substr(0, text.find_last_not_of(spaces) + 1);
}

std::string plain_name(std::string_view text) {
    std::string name(trimmed(text));
    for (char& letter : name) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
        if (letter == ' ') letter = '_';
    }
    return name;
}

std::vector<Condition> parse_filter(std::string_view filter) {
    std::vector<Condition> conditions;
    for (std::string_view rest = trimmed(filter); !rest.empty(); rest = trimmed(rest)) {
        if (rest.front() == ';') {
            rest.remove_prefix(1);
            continue;
        }
        const std::string_view part = rest.substr(0, rest.find(';'));
        const std::size_t equals = part.find('=');
        if (equals == std::string_view::npos || equals == 0) {
            throw BadChange("filter", fmt::format("\"{}\" is not of the form column=value", part));
        }
        rest.remove_prefix(equals + 1);
        conditions.push_back({plain_name(part.substr(0, equals)), take_value(rest)});
    }
    return conditions;
}

}  // namespace entrepot::etl
