#include "model/input/lane_map.hpp"

#include "model/input/assemble.hpp"
#include "model/network/legs.hpp"

namespace entrepot::model {

bool LaneMap::RateRow::joins(const Place& from, const Place& to) const {
    if (!from.position || !to.position || &from == &to) return false;
    return reach_km == unlimited || (may_be_within_km(*from.position, *to.position, reach_km) &&
                                     great_circle_km(*from.position, *to.position) <= reach_km);
}

LaneMap::LaneMap(const Input& input) {
    const Table& sites = input["sites"];
    for (std::size_t row = 0; row < sites.size(); ++row) {
        if (check_value(sites.spec().columns[1], sites.cell(row, "kind"))) continue;
        by_code_.emplace(sites.cell(row, 0), places.size());
        Place& place = places.emplace_back(Place{row, sites.cell(row, 0), site_kind_named(sites.cell(row, "kind"))});
        const auto latitude = sites.number(row, "latitude");
        const auto longitude = sites.number(row, "longitude");
        if (latitude && longitude) place.position = {*latitude, *longitude};
    }
    const auto count = [&](std::string_view code, double Place::*rows) {
        if (const auto found = by_code_.find(code); found != by_code_.end()) ++(places[found->second].*rows);
    };
    const Table& demand = input["demand"];
    for (std::size_t row = 0; row < demand.size(); ++row) {
        if (demand.number(row, "mean_per_day") > 0) count(demand.cell(row, 0), &Place::demands);
    }
    const Table& sources = input["sources"];
    for (std::size_t row = 0; row < sources.size(); ++row) count(sources.cell(row, 0), &Place::sources);

    const Table& table = input["rates"];
    for (std::size_t row = 0; row < table.size(); ++row) {
        if (check_value(table.spec().columns[0], table.cell(row, "leg"))) continue;
        const double circuity = table.number(row, "circuity").value_or(1);
        rates.push_back({row, leg_named(table.cell(row, "leg")), table.cell(row, "mode"),
                         circuity > 0 ? table.number(row, "max_km").value_or(unlimited) / circuity : unlimited});
    }
}

const LaneMap::Place* LaneMap::find(std::string_view code) const {
    const auto found = by_code_.find(code);
    return found == by_code_.end() ? nullptr : &places[found->second];
}

const LaneMap::RateRow* LaneMap::find_rate(const Place& from, const Place& to, std::string_view mode) const {
    for (const RateRow& rate : rates) {
        if (rate.mode == mode && rate.leg == leg_between(from.kind, to.kind)) return &rate;
    }
    return nullptr;
}

std::vector<const LaneMap::Place*> LaneMap::origins(const RateRow& rate) const {
    std::vector<const Place*> found;
    for (const Place& place : places) {
        if (place.position && leg_starts_at(rate.leg, place.kind)) found.push_back(&place);
    }
    return found;
}

std::vector<const LaneMap::Place*> LaneMap::destinations(const RateRow& rate) const {
    std::vector<const Place*> found;
    for (const Place& place : places) {
        if (place.position && place.kind == kind_at_end_of(rate.leg)) found.push_back(&place);
    }
    return found;
}

}  // namespace entrepot::model
