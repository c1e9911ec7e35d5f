#include "etl/files/header.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/files/binding.hpp"
#include "etl/files/names.hpp"
#include "etl/files/postcodes.hpp"
#include "etl/files/stray_units.hpp"
#include "etl/files/text.hpp"
#include "etl/files/usual_names.hpp"

namespace entrepot::etl::files {
namespace {

/// Whether renaming the column would lose something that its header says of its figures.
bool needs_converting(std::string_view name, const model::ColumnSpec& known) {
    return has_other_unit(name, known.name) || read_wording(name).measure.scale != 1 ||
           !stray_unit(name, known, known.name).empty();
}

/// A word that may be a unit which is not known, in a header that does not name the column's own. Else empty.
std::string possible_unit(std::string_view name, const model::ColumnSpec& known) {
    const Measure own = measure_of(known);
    const bool has_unit = own.of != Measure{}.of || own.per != Measure{}.per;
    const Measure named = read_wording(name).measure;
    return has_unit && (named.of != own.of || named.per != own.per) ? extra_word(name, known.name) : "";
}

/// A name that may stand for a known column is an error: the plan would change without its values.
/// Returns whether it was one.
bool report_unknown(std::string_view name, const Header& header, TablePart& part) {
    const model::TableSpec& table = part.table.spec();
    std::vector<std::string_view> suspects;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        const std::string_view candidate = table.columns[column].name;
        // Many headers have these words, and few of them are the site's own.
        const bool is_common = is_among(candidate, " name city region country postcode ");
        const bool alike =
            is_common ? candidate == "name" && is_misspelling(name, candidate) : looks_like(name, candidate);
        if (header.columns[column].is_bound() ? is_slip_beside(name, candidate) : alike) suspects.push_back(candidate);
    }
    if (suspects.empty()) return false;
    const model::ColumnSpec& meant = table.columns[table.find(nearest_name(name, suspects)).value_or(0)];
    std::string advice = column_suggestion(name, meant);
    if (!needs_converting(name, meant) && possible_unit(name, meant).empty())
        advice += fmt::format(" {} reads it as that.", part.mapping.flag(name, meant.name));
    part.findings.at_line(model::Severity::error, header.line,
                          fmt::format("is not a known column; {} If not, leave it out with --ignore {}", advice,
                                      quoted_for_shell(excerpt(name))),
                          name);
    part.mapping.offer(name, "", fmt::format("{} or ignore", meant.name));
    return true;
}

std::size_t count_own_names(const HeldRow& row, const model::TableSpec& table, bool& has_all_required) {
    std::set<std::string> keys;
    for (const auto& [text, kind] : row.texts) keys.insert(name_key(text));
    const auto is_named = [&](const model::ColumnSpec& column) { return keys.contains(name_key(column.name)); };
    has_all_required = has_all_required || std::ranges::all_of(table.columns, [&](const model::ColumnSpec& column) {
                           return !column.required() || is_named(column);
                       });
    return std::ranges::count_if(table.columns, is_named);
}

std::size_t count_any_names(const HeldRow& row, const model::TableSpec& table, const FileMapping& mapping) {
    constexpr std::size_t most_looked_at = 200;  // a matrix may have thousands of columns
    std::set<std::string> names;
    for (std::size_t position = 0; position < std::min(row.texts.size(), most_looked_at); ++position) {
        const std::string key = name_key(row.texts[position].first);
        if (key.empty()) continue;
        const auto is_for_it = [&](const MapRule* rule) {
            return name_key(rule->theirs) == key && (rule->ignores() || !claims_of(rule->ours, table).empty());
        };
        if (std::ranges::any_of(mapping.rules, is_for_it)) {
            names.insert(key);
        } else if (!is_digit(key.front())) {
            const std::vector<Claim> claims = claims_of(row.texts[position].first, table);
            if (!claims.empty()) names.emplace(table.columns[claims.front().column].name);
        }
    }
    return names.size();
}

void say_how_read(const Header& header, const model::TableSpec& table, TablePart& part) {
    std::vector<std::string> readings;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        const Binding& binding = header.columns[column];
        const model::ColumnSpec& spec = table.columns[column];
        if (!binding.fixed.empty())
            readings.push_back(fmt::format("{} as \"{}\" in every row", spec.name, excerpt(binding.fixed)));
        const bool is_own = name_key(binding.name) == name_key(spec.name) && column < part.table.spec().columns.size();
        if (binding.positions.empty() || is_own) continue;
        readings.push_back(fmt::format("\"{}\" as {}", excerpt(binding.name), spec.name));
        if (binding.is_mapped) continue;
        // A row that is filled in would settle what only the user can.
        if (fit(binding.measure, spec) != Fit::fully) {
            part.mapping.offer(binding.name, "",
                               fmt::format("one of {}", fmt::join(names_to_choose(spec, binding.measure), " ")));
        } else if (is_price(binding.name) || is_price(spec.name)) {
            part.mapping.offer(binding.name, "", fmt::format("{} or ignore", spec.name));
        } else {
            part.mapping.offer(binding.name, name_in(spec, binding.measure));
        }
    }
    if (!readings.empty()) part.findings.note(header.line, fmt::format("reads {}", fmt::join(readings, ", ")));
}

void report_absent(const Header& header, const Bindings& bindings, TablePart& part) {
    const model::TableSpec& table = part.table.spec();
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        const model::ColumnSpec& spec = table.columns[column];
        if (header.columns[column].is_bound() || !spec.required()) continue;
        if (table.name == "lanes" && spec.name == "mode" && !bindings.in_question[column]) {
            part.lacks_mode = true;
            continue;
        }
        part.findings.mark_incomplete();
        if (bindings.in_question[column]) continue;
        if (spec.name == "destination") {
            part.findings.note(header.line, "is no matrix either, since the codes of sites do not run across its top");
        }
        const std::string example = spec.keywords.empty() ? "VALUE" : std::string(spec.keywords.back());
        part.findings.at_line(
            model::Severity::error, header.line,
            fmt::format("is required, but the header has no such column; name one with {}, or give "
                        "every row one value with {}",
                        part.mapping.flag("HEADER", spec.name), part.mapping.flag("'" + example + "'", spec.name)),
            spec.name);
    }
}

/// Stock that is valued at its selling price costs too much to hold.
void doubt_price(const Header& header, TablePart& part) {
    const auto value = part.table.spec().find("unit_value");
    if (!value || header.columns[*value].is_mapped || !is_price(header.columns[*value].name)) return;
    const std::string& name = header.columns[*value].name;
    part.findings.doubt_line(header.line,
                             fmt::format("is taken as unit_value, so stock is valued at its price and not at its "
                                         "cost. If that is meant, give {}",
                                         part.mapping.flag(name, "unit_value")),
                             name);
}

}  // namespace

bool is_slip_beside(std::string_view name, std::string_view known) {
    constexpr std::size_t shortest = 8;  // "site" and "size" are both words
    return known.size() >= shortest && is_misspelling(name, known) &&
           std::ranges::count_if(plain_forms(name), is_digit) == std::ranges::count_if(known, is_digit);
}

std::string column_suggestion(std::string_view name, const model::ColumnSpec& known) {
    if (needs_converting(name, known)) {
        return fmt::format("if it stands for {} ({}), convert its figures before you rename it.", known.name,
                           known.meaning);
    }
    if (const std::string word = possible_unit(name, known); !word.empty()) {
        return fmt::format(
            "if it stands for {} ({}), rename it, but first convert its figures if \"{}\" is another unit.", known.name,
            known.meaning, excerpt(word));
    }
    if (has_same_words(name, known.name)) return fmt::format("did you mean {}?", known.name);
    return fmt::format("if it is {} ({}), rename it.", known.name, known.meaning);
}

bool is_empty_row(std::span<const Cell> cells) {
    return std::all_of(cells.begin(), cells.end(), [](const Cell& cell) { return trim(cell.text).empty(); });
}

std::string_view text_at(std::span<const Cell> cells, std::size_t position) {
    return position < cells.size() ? trim(cells[position].text) : "";
}

HeaderRow find_header_row(std::span<const HeldRow> rows, const model::TableSpec& table, const FileMapping& mapping) {
    bool has_all_required = false;
    std::vector<std::size_t> names;
    for (const HeldRow& row : rows) names.push_back(count_own_names(row, table, has_all_required));
    for (std::size_t index = 0; index < rows.size() && !has_all_required; ++index)
        names[index] = count_any_names(rows[index], table, mapping);
    const auto most = std::ranges::max_element(names);
    return names.empty() ? HeaderRow{} : HeaderRow{static_cast<std::size_t>(most - names.begin()), *most};
}

bool is_ignored(std::string_view name, const ReadOptions& options) {
    return std::any_of(options.ignored.begin(), options.ignored.end(),
                       [&](const std::string& ignored) { return name_key(ignored) == name_key(name); });
}

Cell Binding::cell_in(std::span<const Cell> cells, std::string& joined) const {
    if (positions.empty()) return {fixed, model::parse_number(fixed) ? CellKind::number : CellKind::text};
    if (positions.size() == 1) return positions[0] < cells.size() ? cells[positions[0]] : Cell{};
    joined.clear();
    for (const std::size_t position : positions) {
        if (position < cells.size() && cells[position].kind == CellKind::error) return cells[position];
        joined.append(joined.empty() ? "" : " ").append(text_at(cells, position));
    }
    return {joined};
}

Header read_header(const HeldRow& row, const HeaderContext& context, TablePart& part) {
    const Bindings bindings = bind_columns(row, context, part);
    Header header{bindings.columns, {}, row.line};
    say_how_read(header, context.table, part);
    std::vector<std::string> unneeded;
    for (std::size_t position = 0; position < row.texts.size(); ++position) {
        const std::string name(trim(row.texts[position].first));
        const HeaderUse use = bindings.uses[position];
        if (name.empty() && use == HeaderUse::unknown) continue;
        header.named.resize(position + 1);
        header.named[position] = true;
        if (use != HeaderUse::unknown && use != HeaderUse::passed_over) continue;
        const bool is_line_extra =
            context.table.name == "orders" && (use == HeaderUse::passed_over || is_sales_figure(name));
        if (is_bookkeeping(name) || is_line_extra) {
            unneeded.push_back(fmt::format("\"{}\"", excerpt(name)));
        } else if (use == HeaderUse::passed_over || !report_unknown(name, header, part)) {
            header.dropped.push_back({position, name});
            part.mapping.offer(name, "", "left out");
        }
    }
    if (!unneeded.empty()) part.findings.note(row.line, fmt::format("has no use for {}", fmt::join(unneeded, ", ")));
    report_absent(header, bindings, part);
    doubt_price(header, part);
    return header;
}

void take_header(TablePart& part, std::span<const Binding> columns, std::size_t line) {
    for (std::size_t column = 0; column < part.table.spec().columns.size(); ++column) {
        const Binding& binding = columns[column];
        if (binding.is_bound()) part.values.conversions().set_header(column, line, binding.name, binding.measure);
        if (part.table.spec().columns[column].name == "postcode") part.has_zip_codes = names_zip_codes(binding.name);
    }
}

void report_dropped(const Header& header, TablePart& part) {
    const model::TableSpec& table = part.table.spec();
    const auto mean = table.find("mean_per_day");
    // An export may have dozens of remarks.
    std::vector<std::string> remarks;
    for (const DroppedColumn& column : header.dropped) {
        if (column.number.empty()) remarks.push_back(fmt::format("\"{}\"", excerpt(column.name)));
    }
    const bool are_listed = remarks.size() > 2;
    if (are_listed)
        part.findings.at_line(
            model::Severity::warning, header.line,
            fmt::format("leaves out columns of text that are not known: {}", fmt::join(remarks, ", ")));
    for (const auto& [position, name, number] : header.dropped) {
        if (number.empty() && are_listed) continue;
        const std::string ignore = "--ignore " + quoted_for_shell(excerpt(name));
        if (number.empty()) {
            part.findings.at_line(model::Severity::warning, header.line, "is not a known column and is left out", name);
        } else if (mean && !header.columns[*mean].is_bound()) {
            const model::ColumnSpec& spec = table.columns[*mean];
            Measure period;
            period.per.back() = read_wording(name).measure.per.back();
            const std::string advice =
                stray_unit(name, spec, spec.name).empty()
                    ? "in units, give " + part.mapping.flag_with_choices(name, names_to_choose(spec, period))
                    : "convert its figures to units of the product, and rename it";
            part.findings.at_line(model::Severity::error, header.line,
                                  fmt::format("is not a known column, and no other gives the demand. If it does, "
                                              "{}. If not, give {}",
                                              advice, ignore),
                                  name);
        } else {
            part.findings.doubt_line(
                header.line,
                fmt::format("is not a known column and is left out, so the plan is made without its numbers, such as "
                            "{}. Name a known column for them with --map, or give {}",
                            excerpt(number), ignore),
                name);
        }
    }
}

}  // namespace entrepot::etl::files
