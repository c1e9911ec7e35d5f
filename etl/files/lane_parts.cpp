#include "etl/files/lane_parts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/files/codes.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

class LaneCompleter {
public:
    LaneCompleter(const model::Input& input, bool ignore_case) : codes_(ignore_case), rates_(input["rates"]) {
        const model::Table& sites = input["sites"];
        for (std::size_t row = 0; row < sites.size(); ++row)
            kinds_.emplace(codes_.key_of(sites.cell(row, "site")), sites.cell(row, "kind"));
    }

    void turn_if_needed(TablePart& part) const {
        std::size_t forward = 0;
        std::size_t backward = 0;
        for (std::size_t row = 0; row < part.table.size(); ++row) {
            forward += leg_between(part.table.cell(row, 0), part.table.cell(row, 1)).empty() ? 0 : 1;
            backward += leg_between(part.table.cell(row, 1), part.table.cell(row, 0)).empty() ? 0 : 1;
        }
        if (backward < forward || (backward == forward && !part.has_destinations_down)) return;
        for (std::size_t row = 0; row < part.table.size(); ++row) {
            const std::string down_the_side(part.table.cell(row, 0));
            part.table.set(row, 0, std::string(part.table.cell(row, 1)));
            part.table.set(row, 1, down_the_side);
        }
        part.findings.note(0, "is read with its origins across the top and its destinations down the side");
    }

    /// A lane takes from the rate of its own mode, or replaces it, so the mode matters wherever there are rates.
    void give_mode(TablePart& part, const std::set<std::string>& modes_of_lanes) const {
        std::map<std::string_view, std::set<std::string>> by_leg;
        for (std::size_t row = 0; row < rates_.size(); ++row)
            by_leg[rates_.cell(row, "leg")].emplace(rates_.cell(row, "mode"));
        std::set<std::string> given;
        for (std::size_t row = 0; row < part.table.size(); ++row) {
            const auto rated = by_leg.find(leg_of(part, row));
            const std::set<std::string>& modes = rated != by_leg.end() ? rated->second : modes_of_lanes;
            const std::string mode = modes.empty() ? "freight" : *modes.begin();
            part.table.set(row, "mode", mode);
            if (leg_of(part, row).empty()) continue;
            given.insert(excerpt(mode));
            if (modes.size() < 2 || part.findings.incomplete()) continue;
            part.findings.at_line(model::Severity::error, 0,
                                  fmt::format("has no mode, and the other files have {}; say which it is for, as in {}",
                                              excerpt(fmt::format("{}", fmt::join(modes, ", "))),
                                              part.mapping.flag("'" + mode + "'", "mode")));
            part.findings.mark_incomplete();
        }
        if (given.empty() || part.findings.incomplete()) return;
        part.findings.note(0, fmt::format("has no mode, so its lanes get {}", fmt::join(given, " or, by their leg, ")));
    }

    void note_prices(const TablePart& part) {
        for (std::size_t row = 0; row < part.table.size(); ++row) {
            for (const std::string_view column :
                 {"cost_per_unit", "cost_per_tonne", "cost_per_shipment", "min_charge", "fixed_cost_per_year"}) {
                if (part.table.cell(row, column).empty()) continue;
                priced_lanes_.insert(key_of(part, row));
                priced_legs_.insert(leg_of(part, row));
            }
        }
    }

    /// A matrix of distances or days has every pair of sites. A pair that nothing prices would be a free lane.
    void leave_out_idle_cells(TablePart& part) const {
        std::size_t off_legs = 0;
        std::size_t unpriced = 0;
        part.left_out.resize(part.table.size());
        for (std::size_t row = 0; row < part.table.size(); ++row) {
            if (kind_of(part.table.cell(row, 0)).empty() || kind_of(part.table.cell(row, 1)).empty()) continue;
            const std::string_view leg = leg_of(part, row);
            const bool needs_price = leg == "transfer" || leg == "direct" || priced_legs_.contains(leg);
            const bool is_free = needs_price && !priced_lanes_.contains(key_of(part, row)) &&
                                 !has_rate(leg, part.table.cell(row, "mode"));
            part.left_out[row] = leg.empty() || is_free;
            if (part.left_out[row]) ++(leg.empty() ? off_legs : unpriced);
        }
        if (off_legs > 0)
            part.findings.note(0, fmt::format("leaves out {} that no leg joins, such as one from a customer",
                                              count_of(off_legs, "pair")));
        if (unpriced > 0)
            part.findings.at_line(
                model::Severity::warning, 0,
                fmt::format("leaves out {} that no cost and no rate prices", count_of(unpriced, "pair")));
    }

private:
    [[nodiscard]] std::string_view kind_of(std::string_view site) const {
        const auto found = kinds_.find(codes_.key_of(site));
        return found == kinds_.end() ? "" : found->second;
    }

    [[nodiscard]] std::string_view leg_between(std::string_view origin, std::string_view destination) const {
        const std::string_view from = kind_of(origin);
        const std::string_view to = kind_of(destination);
        if (from == "warehouse" && to == "warehouse")
            return codes_.key_of(origin) == codes_.key_of(destination) ? "" : "transfer";
        if (from == "warehouse") return to == "customer" ? "outbound" : "";
        if (from != "supplier" && from != "plant") return "";
        if (to == "plant") return from == "supplier" ? "supply" : "";
        return to == "warehouse" ? "inbound" : to == "customer" ? "direct" : "";
    }

    [[nodiscard]] std::string_view leg_of(const TablePart& part, std::size_t row) const {
        return leg_between(part.table.cell(row, 0), part.table.cell(row, 1));
    }

    [[nodiscard]] std::string key_of(const TablePart& part, std::size_t row) const {
        return codes_.key_of(part.table, row);
    }

    [[nodiscard]] bool has_rate(std::string_view leg, std::string_view mode) const {
        for (std::size_t row = 0; row < rates_.size(); ++row) {
            if (rates_.cell(row, "leg") == leg && rates_.cell(row, "mode") == mode) return true;
        }
        return false;
    }

    KnownCodes codes_;
    const model::Table& rates_;
    std::unordered_map<std::string, std::string_view> kinds_;
    std::unordered_set<std::string> priced_lanes_;
    std::set<std::string_view> priced_legs_;
};

}  // namespace

const model::TableSpec& lane_rate_columns() {
    static const model::TableSpec spec = [] {
        model::TableSpec made{"lanes"};
        for (const model::ColumnSpec& column : model::find_table("rates")->columns) {
            if (column.name == "cost_per_km" || column.name == "cost_per_tonne_km") made.columns.push_back(column);
        }
        return made;
    }();
    return spec;
}

const model::TableSpec& lane_columns() {
    static const model::TableSpec spec = [] {
        model::TableSpec made = *model::find_table("lanes");
        made.columns.insert(made.columns.end(), lane_rate_columns().columns.begin(), lane_rate_columns().columns.end());
        return made;
    }();
    return spec;
}

void price_by_distance(TablePart& lanes) {
    if (lanes.lane_rates == nullptr) return;
    for (const auto& [rate_column, price_column] :
         {std::pair{"cost_per_km", "cost_per_shipment"}, {"cost_per_tonne_km", "cost_per_tonne"}}) {
        bool any = false;
        for (std::size_t row = 0; row < lanes.table.size(); ++row) {
            const auto rate = lanes.lane_rates->table.number(row, rate_column);
            if (!rate) continue;
            if (const auto km = lanes.table.number(row, "distance_km")) {
                lanes.table.set(row, price_column,
                                format_converted(*rate * *km + lanes.table.number(row, price_column).value_or(0)));
                any = true;
            } else {
                lanes.findings.at_cell(model::Severity::error, row, lanes.table.spec().find("distance_km").value_or(0),
                                       "is needed, as the lane is priced by its distance");
            }
        }
        if (any) lanes.findings.note(0, fmt::format("is {} times each lane's distance", rate_column), price_column);
    }
}

void complete_lanes(TableParts& parts, const model::Input& input, bool ignore_case) {
    std::vector<TablePart*> lanes;
    for (TablePart& part : parts) {
        if (part.is_of("lanes")) lanes.push_back(&part);
    }
    if (std::ranges::none_of(lanes, [](const TablePart* part) { return part->is_matrix || part->lacks_mode; })) return;
    std::set<std::string> modes;
    for (const TablePart* part : lanes) {
        for (std::size_t row = 0; row < part->table.size() && !part->lacks_mode; ++row)
            modes.emplace(part->table.cell(row, "mode"));
    }
    LaneCompleter completer(input, ignore_case);
    for (TablePart* part : lanes) {
        if (part->is_matrix) completer.turn_if_needed(*part);
        if (part->lacks_mode) completer.give_mode(*part, modes);
        completer.note_prices(*part);
    }
    for (TablePart* part : lanes) {
        if (part->is_matrix) completer.leave_out_idle_cells(*part);
    }
}

}  // namespace entrepot::etl::files
