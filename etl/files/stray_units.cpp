#include "etl/files/stray_units.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/files/names.hpp"
#include "etl/files/text.hpp"
#include "etl/files/usual_names.hpp"

namespace entrepot::etl::files {
namespace {

bool has_dimension(const Measure& measure, Dimension dimension) {
    const auto slot = static_cast<std::size_t>(dimension);
    return measure.of[slot] != nullptr || measure.per[slot] != nullptr;
}

bool title_disagrees(std::string_view text, const Header& header, const model::TableSpec& table) {
    const auto any_column = [&](const auto& holds) {
        return std::ranges::any_of(header.columns, [&](const Binding& column) { return holds(column.measure); });
    };
    const Wording title = read_wording(text);
    if (title.measure.scale != 1 && !any_column([&](const Measure& read) { return read.scale == title.measure.scale; }))
        return true;
    if (table.name == "demand" && is_plain_currency(title.currency)) return true;
    constexpr auto time = static_cast<std::size_t>(Dimension::time);
    if (const Unit* period = title.measure.per[time];
        period != nullptr && any_column([](const Measure& read) { return read.per[time] != nullptr; }) &&
        !any_column([&](const Measure& read) { return read.per[time] == period; }))
        return true;
    return std::ranges::any_of(words_of(text), [&](const std::string& word) {
        // A single letter is more often part of a name, as in P&L.
        const Unit* unit = word.size() > 1 ? unit_named(word) : nullptr;
        if (unit == nullptr) return is_among(word, " cases pallets cartons dozens ");
        return unit->dimension != Dimension::time && !any_column([&](const Measure& read) { return read.has(word); });
    });
}

}  // namespace

std::string stray_unit(std::string_view header, const model::ColumnSpec& column, std::string_view ours) {
    const bool is_figure = column.type == model::ValueType::number || column.type == model::ValueType::integer;
    if (!is_figure || ours.find_first_of("([") != std::string_view::npos) return "";
    const Wording named = read_wording(header);
    const Measure own = measure_of(column);
    const Measure ruled = read_wording(ours).measure;
    const bool is_renamed = name_key(ours) != name_key(column.name);
    for (const auto side : {&Measure::of, &Measure::per}) {
        for (std::size_t slot = 0; slot < own.of.size(); ++slot) {
            const Unit* unit = (named.measure.*side)[slot];
            if (unit == nullptr || (own.*side)[slot] != nullptr || ruled.has(unit->name)) continue;
            if (is_renamed && has_dimension(ruled, unit->dimension)) continue;
            // "Sales, 12 months" and "Weekly quantity" only say when.
            if (unit->dimension == Dimension::time && (own.empty() || has_dimension(own, Dimension::time))) continue;
            return fmt::format("{}{}", side == &Measure::per ? "per " : "", unit->name);
        }
    }
    if (named.measure.per_shipment && own.per_unit) return "per shipment";
    if (named.measure.per_unit && !own.per_unit && column.name.starts_with("cost_per_")) return "per unit";
    if (is_plain_currency(named.currency) &&
        is_among(column.name, " mean_per_day std_per_day quantity capacity_per_year min_per_year "))
        return named.currency;
    const bool may_be_metres =
        has_dimension(own, Dimension::volume) || (is_renamed && has_dimension(own, Dimension::length));
    return ruled.scale != 1 || (named.unclear == "m" && may_be_metres) ? "" : named.unclear;
}

void check_title_units(const HeldRow& title, const Header& header, TablePart& part) {
    for (const auto& cell : title.texts) {
        if (!title_disagrees(cell.first, header, part.table.spec())) continue;
        return part.findings.doubt_line(
            title.line, fmt::format("says \"{}\", but a unit above the header is not read. Convert the figures or name "
                                    "the unit in their header, and remove this row",
                                    excerpt(cell.first)));
    }
}

void check_corner_unit(const std::string& corner, const MapRule& rule, std::size_t line, TablePart& part) {
    const model::TableSpec& table = part.table.spec();
    const Measure ruled = read_wording(rule.ours).measure;
    Measure named = read_wording(corner).measure;
    if (!ruled.has("ton")) named = named.replacing("ton", ruled.has("tonne") ? "tonne" : "short ton");
    const std::vector<Claim> asked = claims_of(rule.ours, table);
    if (ruled.with(named) == ruled || asked.empty()) return;

    const std::vector<Claim> found = claims_of(corner, table);
    const auto is_freight = [&](const Claim& claim) {
        return table.columns[claim.column].name.starts_with("cost_per_");
    };
    const bool is_plain = found.size() == 1 && !found[0].lacks_unit &&
                          (found[0].column == asked[0].column || (is_freight(found[0]) && is_freight(asked[0])));
    if (!is_plain) {
        return part.findings.doubt_line(
            line, fmt::format("has \"{}\" in its corner, but its cells are read as {}. Correct the one that is wrong",
                              excerpt(corner), excerpt(rule.ours)));
    }
    part.findings.doubt_line(
        line, fmt::format("has \"{}\" in its corner, so its cells are read as that and not as {}. If that is right, "
                          "give {}; if not, clear the corner",
                          excerpt(corner), excerpt(rule.ours), part.mapping.flag(matrix_cells, excerpt(corner))));
    // The rule may serve other files too, so this one gets its own.
    MapRule& own = part.mapping.whole->rules().emplace_back(rule);
    own.file = part.mapping.name;
    own.ours = corner;
    std::erase_if(part.mapping.rules, [](const MapRule* other) { return other->theirs == matrix_cells; });
    part.mapping.rules.push_back(&own);
}

}  // namespace entrepot::etl::files
