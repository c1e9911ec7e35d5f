#include "etl/files/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "etl/files/names.hpp"
#include "etl/files/text.hpp"
#include "etl/files/usual_names.hpp"
#include "etl/files/value_spec.hpp"

namespace entrepot::etl::files {
namespace {

using model::Severity;
using model::ValueType;

bool is_numeric(const model::ColumnSpec& spec) {
    return spec.type == ValueType::number || spec.type == ValueType::integer;
}

/// A thousands separator has no place in a latitude or a share.
bool stays_under_a_thousand(const model::ColumnSpec& spec) {
    return spec.range.most < 1000;
}

/// Nearly all numbers are plain, and this spares them the full reading.
enum class Plain { no, whole, fraction, like_thousands };

Plain plain_shape(std::string_view text) {
    if (text.starts_with('-')) text.remove_prefix(1);
    const std::size_t point = text.find('.');
    if (text.size() > 30 || !all_digits(text.substr(0, point))) return Plain::no;
    if (point == std::string_view::npos) return Plain::whole;
    if (!all_digits(text.substr(point + 1))) return Plain::no;
    return point <= 3 && text.size() == point + 4 && text.front() != '0' ? Plain::like_thousands : Plain::fraction;
}

/// The ways to write out what a blank limit stands for.
bool says_no_limit(std::string_view text, const model::ColumnSpec& spec) {
    if (spec.when_blank != "no limit" && spec.when_blank != "instant") return false;
    const std::string word = ascii_lower(text);
    return word == spec.when_blank || word == "unlimited" || word == "infinity" || word == "inf" || word == "∞";
}

/// Whether a value that could be read two ways is like $3,400. $3.400 is no sign of either: pesos are written so.
bool is_dollars_with_comma(std::string_view text) {
    if (text.starts_with('-') || text.starts_with('(')) text.remove_prefix(1);
    return (text.starts_with('$') || text.starts_with("US$")) && text.find(',') != std::string_view::npos;
}

bool is_iso_date(std::string_view text) {
    return text.size() == 10 && text[4] == '-' && text[7] == '-' && all_digits(text.substr(0, 4)) &&
           all_digits(text.substr(5, 2)) && all_digits(text.substr(8));
}

std::string unknown_word(std::string_view text, const model::ColumnSpec& spec) {
    if (spec.type == ValueType::boolean) return "must be yes or no";
    std::string words;
    for (const std::string_view word : spec.keywords) words += fmt::format("{}{}", words.empty() ? "" : ", ", word);
    const std::string_view nearest = nearest_name(text, spec.keywords);
    return fmt::format("must be one of {}{}", words,
                       looks_like(text, nearest) ? fmt::format("; did you mean {}?", nearest) : "");
}

std::string unknown_setting(std::string_view name) {
    std::vector<std::string_view> known;
    for (const model::ColumnSpec& setting : model::input_settings()) known.push_back(setting.name);
    const std::string_view nearest = nearest_name(name, known);
    if (!looks_like(name, nearest)) return fmt::format("is not a known setting; they are {}", fmt::join(known, ", "));
    return fmt::format("is not a known setting; the nearest known one is {}", nearest);
}

}  // namespace

ValueReader::ValueReader(model::Table& table, char delimiter, Findings& findings, const FileMapping& mapping)
    : table_(table),
      delimiter_(delimiter),
      findings_(findings),
      mapping_(mapping),
      conversions_(table, findings, mapping),
      numbers_(table.spec().columns.size()),
      dates_(table.spec().columns.size()) {}

void ValueReader::read(std::size_t row, std::size_t column, Cell cell) {
    cell.text = trim(cell.text);
    if (cell.text.empty()) return;
    const model::ColumnSpec& spec = value_spec(table_, row, column);
    if (cell.kind == CellKind::text) {
        read_text(row, column, cell.text, spec);
    } else {
        read_typed(row, column, cell, spec);
    }
}

void ValueReader::read_typed(std::size_t row, std::size_t column, Cell cell, const model::ColumnSpec& spec) {
    if (cell.kind == CellKind::error) {
        refuse(row, column, cell.text,
               "is a formula without a result; open the workbook in a spreadsheet, recalculate it (Ctrl+Shift+F9 in "
               "LibreOffice), correct any formula that fails, and save it");
    } else if (cell.kind == CellKind::date && spec.type != ValueType::date) {
        refuse(row, column, cell.text, "is a date; a spreadsheet may have made it out of what was typed");
    } else if (cell.kind == CellKind::number && is_numeric(spec)) {
        store(row, column, cell.text, spec);
    } else {
        read_text(row, column, cell.text, spec);
    }
}

void ValueReader::read_text(std::size_t row, std::size_t column, std::string_view text, const model::ColumnSpec& spec) {
    if (spec.type == ValueType::text) {
        text = catalog_spelling(table_, row, column, unguard_text(text));
        table_.set(row, column, text);
        if (spec.name == "setting" && table_.spec().name == "settings" && model::find_setting(text) == nullptr) {
            findings_.at_cell(Severity::error, row, column, unknown_setting(text));
        }
    } else if (spec.type == ValueType::keyword || spec.type == ValueType::boolean) {
        read_keyword(row, column, text, spec);
    } else if (spec.type == ValueType::date) {
        read_day(row, column, text, spec);
    } else if (plain_shape(text) == Plain::no) {
        read_with_unit(row, column, text, spec);
    } else {
        read_figures(row, column, text, spec);
    }
}

void ValueReader::read_keyword(std::size_t row, std::size_t column, std::string_view text,
                               const model::ColumnSpec& spec) {
    auto word = read_word(text, spec);
    if (word) return table_.set(row, column, *word);
    for (const MapRule* rule : mapping_.rules) {
        const auto meant = rule->theirs.empty() ? std::nullopt : read_word(rule->ours, spec);
        if (!meant || name_key(rule->theirs) != name_key(text)) continue;
        if (std::ranges::count(mapping_.rules_for(text), rule) > 0) word = meant;
    }
    if (!word) word = usual_keyword(text, spec);
    if (!word) {
        const bool can_map = spec.name == "kind" || spec.name == "status" || spec.name == "leg";
        const bool is_slip = can_map && looks_like(text, nearest_name(text, spec.keywords));
        const std::string advice =
            can_map && !is_slip ? "; say which it is, as in " + mapping_.flag(text, spec.keywords.front()) : "";
        return refuse(row, column, text, unknown_word(text, spec) + advice);
    }
    table_.set(row, column, *word);
    if (words_said_.emplace(column, text).second) {
        findings_.note(findings_.line_of(row), fmt::format("\"{}\" is read as {}", excerpt(text), *word), spec.name);
    }
}

void ValueReader::read_day(std::size_t row, std::size_t column, std::string_view text, const model::ColumnSpec& spec) {
    if (is_iso_date(text)) return table_.set(row, column, text);
    const auto date = date_of_day_number(text, from_1904_);
    if (!date) return weigh(row, column, text, spec);
    table_.set(row, column, *date);
    if (std::exchange(has_day_numbers_, true)) return;
    const std::string reading = fmt::format("has a spreadsheet's day numbers: {} is read as {}", text, *date);
    if (!from_1904_) return findings_.note(findings_.line_of(row), reading, spec.name);
    findings_.doubt_line(findings_.line_of(row),
                         reading +
                             ", as the workbook counts from 1904. Numbers pasted from another are four years off; "
                             "format the column as dates and check it",
                         spec.name);
}

void ValueReader::read_with_unit(std::size_t row, std::size_t column, std::string_view text,
                                 const model::ColumnSpec& spec) {
    if (says_no_limit(text, spec)) return;
    const auto split = conversions_.split(unguard_text(text));
    if (!split) return weigh(row, column, unguard_text(text), spec);
    if (std::string fault = conversions_.set_cell(row, column, split->unit->measure); !fault.empty()) {
        return refuse(row, column, text, std::move(fault));
    }
    note_currency(split->unit->currency, row, column);
    read_figures(row, column, split->figures, spec);
}

void ValueReader::note_currency(std::string_view currency, std::size_t row, std::size_t column) {
    if (!currency.empty()) currencies_.try_emplace(ascii_lower(currency), row, column);
}

void ValueReader::read_figures(std::size_t row, std::size_t column, std::string_view text,
                               const model::ColumnSpec& spec) {
    if (const Plain shape = plain_shape(text); shape == Plain::no) {
        weigh(row, column, text, spec);
    } else if (shape == Plain::like_thousands && !stays_under_a_thousand(spec)) {
        table_.set(row, column, text);
        numbers_[column].rows.push_back(row);
    } else {
        if (shape != Plain::whole) numbers_[column].evidence.add(Convention::first);
        store(row, column, text, spec);
    }
}

const Readings& ValueReader::readings_of(std::size_t column, std::string_view text, const model::ColumnSpec& spec) {
    constexpr std::size_t most_remembered = 5000;
    const bool date = spec.type == ValueType::date;
    auto& remembered = (date ? dates_ : numbers_)[column].remembered;
    const bool spec_varies = &spec != &table_.spec().columns[column];
    if (spec_varies || remembered.size() == most_remembered) remembered.clear();
    const auto [entry, is_new] = remembered.try_emplace(std::string(text));
    if (is_new) entry->second = date ? read_date(text) : read_number(text, spec);
    return entry->second;
}

void ValueReader::weigh(std::size_t row, std::size_t column, std::string_view text, const model::ColumnSpec& spec) {
    const Readings& readings = readings_of(column, text, spec);
    if (!readings.fault.empty()) return refuse(row, column, text, readings.fault);
    note_currency(readings.currency, row, column);
    if (readings.first == readings.second) return store(row, column, readings.first, spec);

    Doubts& doubts = spec.type == ValueType::date ? dates_[column] : numbers_[column];
    const bool both = !readings.first.empty() && !readings.second.empty();
    if (both && (spec.type == ValueType::date || !stays_under_a_thousand(spec))) {
        table_.set(row, column, text);
        doubts.rows.push_back(row);
        return;
    }
    const bool first = both ? plain_forms(text).find('.') != std::string_view::npos : readings.second.empty();
    const Convention shown = first ? Convention::first : Convention::second;
    doubts.evidence.add(shown);
    store(row, column, readings.under(shown), spec);
}

void ValueReader::store(std::size_t row, std::size_t column, std::string_view value, const model::ColumnSpec& spec) {
    const auto number = spec.type == ValueType::integer ? model::parse_number(value) : std::nullopt;
    if (number && *number == std::floor(*number) && std::abs(*number) <= model::largest_number) {
        table_.set(row, column, fmt::format("{:.0f}", *number));
    } else {
        table_.set(row, column, value);
    }
}

void ValueReader::refuse(std::size_t row, std::size_t column, std::string_view text, std::string cause) {
    table_.set(row, column, text);
    findings_.at_cell(Severity::error, row, column, std::move(cause));
}

Evidence ValueReader::decimal_evidence() const {
    Evidence evidence;
    for (std::size_t column = 0; column < numbers_.size(); ++column) {
        // Coordinates are pasted from maps with their points, even where costs have decimal commas.
        const bool coordinate = table_.spec().columns[column].name.ends_with("itude");
        if (coordinate && delimiter_ != ',' && numbers_[column].evidence.verdict() == Convention::first) continue;
        evidence.add(numbers_[column].evidence);
    }
    return evidence;
}

bool ValueReader::has_dollars_with_commas() const {
    for (std::size_t column = 0; column < numbers_.size(); ++column) {
        const auto shows = [&](std::size_t row) { return is_dollars_with_comma(table_.cell(row, column)); };
        if (std::ranges::any_of(numbers_[column].rows, shows)) return true;
    }
    return false;
}

ValueReader::Ruling ValueReader::rule_on_numbers(std::size_t column, const ReadOptions& options, const Evidence& file,
                                                 const Evidence& neighbours) const {
    const Evidence& own = numbers_[column].evidence;
    std::optional<Convention> asked;
    if (options.decimal) asked = options.decimal == DecimalMark::point ? Convention::first : Convention::second;

    if (const auto shown = own.verdict() ? own.verdict() : file.verdict()) {
        // Decimal commas are rare in a comma-separated file, so one stray value should not decide in silence.
        const bool surprising = (asked && asked != shown) || (delimiter_ == ',' && shown == Convention::second);

        return {shown, surprising ? "other values in the file show its decimal mark" : ""};
    }
    if (asked) return {asked, delimiter_ == ',' && asked == Convention::second ? "--decimal says so" : ""};
    if (file.mixed()) return {};
    if (delimiter_ == ',') {
        // Programs write decimal points between commas. A quoted "1,234" is a person's, and stays in doubt.
        const auto& rows = numbers_[column].rows;
        const bool points = std::none_of(rows.begin(), rows.end(), [&](std::size_t row) {
            return plain_forms(table_.cell(row, column)).find(',') != std::string::npos;
        });
        return points ? Ruling{Convention::first} : Ruling{};
    }
    return {neighbours.verdict(), "the other tables show their decimal mark"};
}

ValueReader::Ruling ValueReader::rule_on_dates(std::size_t column, const ReadOptions& options) const {
    std::optional<Convention> asked;
    if (options.dates) asked = options.dates == DateOrder::day_first ? Convention::first : Convention::second;
    const auto shown = dates_[column].evidence.verdict();
    if (!shown) return {asked};
    return {shown, asked && asked != shown ? "other dates in the column show their order" : ""};
}

void ValueReader::settle(const ReadOptions& options, const Evidence& file, const Evidence& neighbours) {
    // Semicolons are themselves a sign of decimal commas.
    Evidence around = file;
    around.add(neighbours);
    const bool may_be_american = !options.decimal && delimiter_ != ';' && !around.has(Convention::second);
    const bool is_american = may_be_american && has_dollars_with_commas();
    for (std::size_t column = 0; column < numbers_.size(); ++column) {
        const std::string_view name = table_.spec().columns[column].name;
        if (numbers_[column].evidence.mixed()) {
            findings_.doubt_line(0, "mixes decimal points and decimal commas; check its values", name);
        }
        if (dates_[column].evidence.mixed()) {
            findings_.at_line(Severity::error, 0, "has dates with the day first and dates with the month first", name);
        }
        if (!numbers_[column].rows.empty()) {
            apply(is_american ? Ruling{Convention::first} : rule_on_numbers(column, options, file, neighbours), column,
                  numbers_[column]);
        }
        if (!dates_[column].rows.empty()) apply(rule_on_dates(column, options), column, dates_[column]);
    }
}

void ValueReader::apply(const Ruling& ruling, std::size_t column, const Doubts& doubts) {
    std::size_t shown = doubts.rows.front();
    if (!ruling.convention && delimiter_ == ',') {
        const auto quoted = std::find_if(doubts.rows.begin(), doubts.rows.end(), [&](std::size_t row) {
            return table_.cell(row, column).find(',') != std::string_view::npos;
        });
        if (quoted != doubts.rows.end()) shown = *quoted;
    }
    const model::ColumnSpec& shown_spec = value_spec(table_, shown, column);
    const Readings example = readings_of(column, table_.cell(shown, column), shown_spec);
    const std::string others =
        doubts.rows.size() > 1 ? fmt::format(" ({} values in the column are like it)", doubts.rows.size()) : "";
    if (!ruling.convention) {
        const bool date = shown_spec.type == ValueType::date;
        findings_.at_cell(Severity::error, shown, column,
                          fmt::format("is ambiguous{}: it is {} with {}, or {} with {}", others, example.first,
                                      date ? "--dates day-first" : "--decimal point", example.second,
                                      date ? "--dates month-first" : "--decimal comma"));
    } else if (!ruling.reason_to_warn.empty()) {
        findings_.doubt_cell(
            shown, column,
            fmt::format("is read as {}, as {}{}", example.under(*ruling.convention), ruling.reason_to_warn, others));
    }
    // Without a ruling the import fails, and either reading keeps the later checks from echoing the error.
    const Convention convention = ruling.convention.value_or(Convention::first);
    for (const std::size_t row : doubts.rows) {
        const model::ColumnSpec& spec = value_spec(table_, row, column);
        const std::string_view text = table_.cell(row, column);
        if (convention == Convention::first && spec.type == ValueType::number && plain_shape(text) != Plain::no)
            continue;
        store(row, column, readings_of(column, text, spec).under(convention), spec);
    }
}

}  // namespace entrepot::etl::files
