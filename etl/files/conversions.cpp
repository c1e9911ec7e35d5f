#include "etl/files/conversions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "etl/files/text.hpp"
#include "etl/files/value_spec.hpp"

namespace entrepot::etl::files {
namespace {

/// A ton is metric in a ton-kilometre, and American among miles and pounds. Otherwise it stays in doubt.
Measure with_ton_settled(const Measure& measure, const UnitBasis& basis) {
    if (measure.has("km")) return measure.replacing("ton", "tonne");
    return basis.has_american_units ? measure.replacing("ton", "short ton") : measure;
}

/// Neither a truck nor a warehouse need work round the clock.
bool is_by_the_hour(const Measure& measure) {
    const Unit* time = measure.per[static_cast<std::size_t>(Dimension::time)];
    return time != nullptr && time->size < 1;
}

constexpr std::string_view hours_unknown = "and the hours worked in a day are not known; give the figure for a day";

std::string conversion_words(const model::ColumnSpec& spec, const Measure& named, const Measure& settled,
                             const Factor& factor) {
    std::string basis = factor.basis;
    if (named != settled)
        basis += settled.has("tonne") ? "a ton is 1,000 kg beside km" : ", as the files have miles or pounds";
    const std::string times =
        factor.value < 1e6 ? fmt::format("{:.6g}", factor.value) : fmt::format("{:.0f}", factor.value);
    return fmt::format("{}, and is multiplied by {} to give {}{}", describe(named), times, spec.name,
                       basis.empty() ? "" : " (" + basis + ")");
}

}  // namespace

Conversions::Conversions(model::Table& table, Findings& findings, const FileMapping& mapping)
    : table_(table), findings_(findings), mapping_(mapping), columns_(table.spec().columns.size()) {}

void Conversions::set_header(std::size_t column, std::size_t line, std::string header, const Measure& measure) {
    const model::ColumnSpec& spec = table_.spec().columns[column];
    if (measure != measure_of(spec)) columns_[column] = {std::move(header), line, measure};
}

bool Conversions::assume(std::size_t column, const Measure& measure) {
    Column& own = columns_[column];
    if (own.header.empty() || fit(own.measure, table_.spec().columns[column]) != Fit::partly) return false;
    // Among cells that name their units, one that does not is no case for a guess.
    if (!own.rows.empty() || rows_without_unit(column).empty()) return false;
    own.measure = measure.with(own.measure);
    return true;
}

std::optional<Conversions::Split> Conversions::split(std::string_view text) {
    const std::string plain = plain_forms(text);
    std::size_t at = plain.find_first_of("0123456789");
    for (; at < plain.size(); ++at) {
        const bool is_exponent = (plain[at] == 'e' || plain[at] == 'E') && at + 1 < plain.size() &&
                                 (is_digit(plain[at + 1]) || plain[at + 1] == '-' || plain[at + 1] == '+');
        if (plain[at] == '/' || (is_letter(plain[at]) && !is_exponent)) break;
    }
    if (at >= plain.size()) return std::nullopt;
    if (suffixes_.size() > 1000) suffixes_.clear();
    const auto [entry, is_new] = suffixes_.try_emplace(plain.substr(at));
    if (is_new) entry->second = read_wording(entry->first);
    const Wording& unit = entry->second;
    if (unit.measure.scale != 1) return std::nullopt;
    if (unit.measure.empty() || !(unit.subject.empty() || is_among(unit.subject, " units pcs "))) return std::nullopt;
    return Split{std::string(trim(std::string_view(plain).substr(0, at))), &unit};
}

std::string Conversions::set_cell(std::size_t row, std::size_t column, const Measure& named) {
    Column& own = columns_[column];
    const model::ColumnSpec& spec = value_spec(table_, row, column);
    auto known =
        std::ranges::find_if(own.cases, [&](const Case& one) { return one.spec == &spec && one.named == named; });
    if (known == own.cases.end()) {
        Measure header = own.header.empty() ? measure_of(spec) : own.measure;
        if (header.scale != 1) return fmt::format("names a unit, but its header is {}; keep one", describe(header));
        // $2 a mile is no price per tonne and mile, whatever the header says.
        if (named.per != Measure{}.per && fit(header, spec) == Fit::fully) header.per = {};
        const Measure measure = header.with(named);
        if (fit(measure, spec) != Fit::fully) {
            return fmt::format("is {}, which cannot be converted to {} ({})", describe(named), spec.name, spec.meaning);
        }
        known = own.cases.insert(known, {&spec, named, measure, row});
    }
    ++known->rows;
    own.rows.emplace_back(row, known - own.cases.begin());
    return "";
}

bool Conversions::has_american_units() const {
    return std::ranges::any_of(columns_, [](const Column& column) {
        return column.measure.is_american() ||
               std::ranges::any_of(column.cases, [](const Case& one) { return one.measure.is_american(); });
    });
}

std::vector<std::uint32_t> Conversions::rows_without_unit(std::size_t column) const {
    std::vector<std::uint32_t> rows;
    auto named = columns_[column].rows.begin();
    for (std::size_t row = 0; row < table_.size(); ++row) {
        if (named != columns_[column].rows.end() && named->first == row) {
            ++named;
        } else if (model::parse_number(table_.cell(row, column))) {
            rows.push_back(row);
        }
    }
    return rows;
}

std::optional<double> Conversions::factor_of_header(std::size_t column, const UnitBasis& basis) {
    const Column& own = columns_[column];
    const model::ColumnSpec& spec = table_.spec().columns[column];
    const Measure measure = with_ton_settled(own.measure, basis);
    const auto refuse = [&](const std::string& message) {
        findings_.at_line(model::Severity::error, own.line, message, own.header);
    };
    if (fit(measure, spec) != Fit::fully) {
        refuse(fmt::format("does not say what unit its figures are in; give {}",
                           mapping_.flag_with_choices(own.header, names_to_choose(spec, measure))));
    } else if (measure.has("ton")) {
        refuse(fmt::format(
            "has a ton that may be 1,000 kg or 2,000 lb; give {}",
            mapping_.flag_with_choices(own.header, {name_in(spec, measure.replacing("ton", "tonne")),
                                                    name_in(spec, measure.replacing("ton", "short ton"))})));
    } else if (is_by_the_hour(measure)) {
        refuse(fmt::format("is {}, {}", describe(measure), hours_unknown));
    } else {
        const Factor factor = factor_to(spec, measure, basis.days_per_year);
        if (factor.value != 1 || measure != own.measure)
            findings_.note(own.line, "is " + conversion_words(spec, own.measure, measure, factor), own.header);
        return factor.value;
    }
    return std::nullopt;
}

std::optional<double> Conversions::factor_of_cells(std::size_t column, const Case& cells, const UnitBasis& basis) {
    const Measure measure = with_ton_settled(cells.measure, basis);
    const std::string others = cells.rows > 1 ? fmt::format("; {} values in the column are like it", cells.rows) : "";
    const auto refuse = [&](const std::string& message) {
        findings_.at_cell(model::Severity::error, cells.first_row, column, message + others);
    };
    if (measure.has("ton")) {
        refuse(R"(has a ton that may be 1,000 kg or 2,000 lb; write "tonne" or "short ton")");
    } else if (is_by_the_hour(measure)) {
        refuse(fmt::format("is {}, {}", describe(measure), hours_unknown));
    } else {
        const Factor factor = factor_to(*cells.spec, measure, basis.days_per_year);
        if (factor.value != 1 || measure != cells.measure)
            findings_.note_cell(cells.first_row, column,
                                "is " + conversion_words(*cells.spec, cells.measure, measure, factor) + others);
        return factor.value;
    }
    return std::nullopt;
}

void Conversions::scale(std::size_t row, std::size_t column, std::optional<double> factor) {
    const auto value = model::parse_number(table_.cell(row, column));
    if (value && factor && *factor != 1) table_.set(row, column, format_converted(*value * *factor));
}

void Conversions::apply(const UnitBasis& basis) {
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        const Column& own = columns_[column];
        if (!own.header.empty()) {
            const std::vector<std::uint32_t> rows = rows_without_unit(column);
            const auto factor = rows.empty() ? std::nullopt : factor_of_header(column, basis);
            for (const std::size_t row : rows) scale(row, column, factor);
        }
        std::vector<std::optional<double>> factors;
        factors.reserve(own.cases.size());
        for (const Case& cells : own.cases) factors.push_back(factor_of_cells(column, cells, basis));
        for (const auto& [row, index] : own.rows) scale(row, column, factors[index]);
    }
}

}  // namespace entrepot::etl::files
