#include "etl/files/mapping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "etl/files/names.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

std::string mapping_row(const std::array<std::string_view, 5>& cells) {
    std::vector<std::string> fields;
    for (const std::string_view cell : cells) {
        std::string field;
        for (const char c : guard_text(cell)) field += c == '"' ? "\"\"" : std::string(1, c);
        fields.push_back(field.find_first_of(",\"\r\n") == std::string::npos ? field : '"' + field + '"');
    }
    return fmt::format("{}\n", fmt::join(fields, ","));
}

MapRule rule_of_flag(std::string_view text, const std::function<bool(std::string_view)>& is_file) {
    const std::size_t equals = text.rfind('=');
    if (equals == std::string_view::npos || trim(text.substr(0, equals)).empty() || first_bad_utf8(text)) {
        throw Unreadable(fmt::format("--map {} must have the form \"THEIRS=ours\"", quoted_for_shell(excerpt(text))));
    }
    MapRule rule{.ours = std::string(trim(text.substr(equals + 1))), .given_in = "--map " + quoted_for_shell(text)};
    std::string_view theirs = trim(text.substr(0, equals));
    if (const std::size_t colon = theirs.find(':');
        colon != std::string_view::npos && is_file(theirs.substr(0, colon))) {
        rule.file = trim(theirs.substr(0, colon));
        theirs = trim(theirs.substr(colon + 1));
    }
    if (theirs.size() > 2 && theirs.starts_with('\'') && theirs.ends_with('\'')) {
        rule.value = theirs.substr(1, theirs.size() - 2);
    } else {
        rule.theirs = theirs;
    }
    if (rule.ours.empty()) rule.ours = "ignore";
    return rule;
}

}  // namespace

bool MapRule::ignores() const {
    return name_key(ours) == "ignore";
}

void Mapping::add_flags(const ReadOptions& options, const std::function<bool(std::string_view)>& is_file) {
    for (const std::string& text : options.maps) rules_.push_back(rule_of_flag(text, is_file));
    for (const std::string& text : options.matrices) {
        const std::size_t equals = text.rfind('=');
        const bool has_file = equals != std::string::npos;
        const std::string what = text.substr(has_file ? equals + 1 : 0);
        rules_.push_back({.file = has_file ? text.substr(0, equals) : "",
                          .theirs = std::string(matrix_cells),
                          .ours = name_key(what) == "costs" ? "cost_per_unit" : what,
                          .given_in = "--matrix " + quoted_for_shell(excerpt(text))});
    }
}

bool Mapping::add_file(const std::string& file, const std::function<void(const RowSink&)>& give_rows) {
    std::vector<std::string> header;
    give_rows([&](std::size_t line, std::span<const Cell> cells) {
        if (header.empty()) {
            for (const Cell& cell : cells) header.push_back(name_key(cell.text));
            if (std::ranges::count(header, "theirs") == 0 || std::ranges::count(header, "ours") == 0) header.clear();
            return;
        }
        const auto under = [&](std::string_view name) {
            const std::size_t at = std::ranges::find(header, name) - header.begin();
            return std::string(at < std::min(header.size(), cells.size()) ? unguard_text(trim(cells[at].text)) : "");
        };
        MapRule rule{under("file"), under("theirs"), under("ours"), under("value"), file, line};
        if (!rule.theirs.empty() && !rule.value.empty())
            throw Unreadable("has both theirs and a value; give one", line);
        // A file and ours alone say which table the file is.
        if (rule.theirs.empty() && rule.value.empty()) std::swap(rule.file, rule.theirs);
        if (!rule.ours.empty() && !(rule.theirs.empty() && rule.value.empty())) rules_.push_back(std::move(rule));
    });
    return !header.empty();
}

std::vector<FileProblem> Mapping::unused_rules() const {
    std::vector<FileProblem> problems;
    for (const MapRule& rule : rules_) {
        if (rule.is_used || rule.ignores()) continue;
        const std::string cause =
            rule.theirs == matrix_cells ? "no file is such a matrix"
            : rule.theirs.empty()
                ? fmt::format("no file that it applies to lacks a column {}", excerpt(rule.ours))
                : fmt::format("no header, file or word that it applies to is \"{}\"", excerpt(rule.theirs));
        problems.push_back(
            {rule.given_in, rule.line,
             model::doubt({.message = fmt::format("has no effect, as {}; correct or remove it", cause)})});
    }
    return problems;
}

void Mapping::offer(std::string_view file, std::string_view theirs, std::string_view ours, std::string_view note) {
    offered_ += mapping_row({file, theirs, ours, "", note});
}

std::string Mapping::starting_point() const {
    if (offered_.empty()) return "";
    std::string text = mapping_row({"file", "theirs", "ours", "value", "note"});
    for (const MapRule& rule : rules_) {
        if (rule.is_used) text += mapping_row({rule.file, rule.theirs, rule.ours, rule.value, ""});
    }
    return text + offered_;
}

std::vector<MapRule*> FileMapping::rules_for(std::string_view theirs) const {
    const std::string key = name_key(theirs);
    std::vector<MapRule*> found;
    int best = 0;
    for (MapRule* rule : rules) {
        if (rule->theirs.empty() || (key.empty() ? rule->theirs != theirs : name_key(rule->theirs) != key)) continue;
        rule->is_used = true;
        found.push_back(rule);
        best = std::max(best, rule->precedence());
    }
    std::erase_if(found, [&](const MapRule* rule) { return rule->precedence() < best; });
    return found;
}

std::string FileMapping::flag(std::string_view theirs, std::string_view ours) const {
    if (theirs == matrix_cells) return "--matrix " + quoted_for_shell(fmt::format("{}={}", name, ours));
    return "--map " + quoted_for_shell(fmt::format("{}{}={}", is_only_file ? "" : name + ":", excerpt(theirs), ours));
}

std::string FileMapping::flag_with_choices(std::string_view theirs, const std::vector<std::string>& choices) const {
    if (choices.size() == 1) return flag(theirs, choices[0]);
    if (choices.size() == 2) return fmt::format("{} or {}", flag(theirs, choices[0]), flag(theirs, choices[1]));
    return fmt::format("{}, or the same with {} or {}", flag(theirs, choices[0]),
                       fmt::join(choices.begin() + 1, choices.end() - 1, ", "), choices.back());
}

std::string quoted_for_shell(std::string_view text) {
    std::string quoted = "\"";
    for (const char c : text) {
        if (c == '"' || c == '$' || c == '`' || c == '\\') quoted += '\\';
        quoted += c == '!' ? R"("'!'")" : std::string(1, c);
    }
    return quoted + '"';
}

}  // namespace entrepot::etl::files
