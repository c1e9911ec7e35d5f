#pragma once

#include "etl/places/gazetteer.hpp"

namespace entrepot::etl::places {

/// The part of the world that an address names. Either may be empty, for any.
struct Area {
    std::string country;
    std::set<std::string> regions;

    [[nodiscard]] bool may_be_in(std::string_view other_country) const;
};

/// Every town of a name in an area. One that two lists have comes once.
[[nodiscard]] std::vector<TownMatch> towns_named(Gazetteer& gazetteer, std::string_view name, const Area& area);

/// Those that the name may mean: every town whose own name it is, whatever its size, and those with a fair claim by
/// another name. A township counts only if there is no town.
[[nodiscard]] std::vector<TownMatch> rivals(std::vector<TownMatch> matches);

/// For a name that the area lacks: its towns of a similar name, and then the towns of that name elsewhere.
[[nodiscard]] std::vector<TownMatch> towns_like(Gazetteer& gazetteer, std::string_view name, const Area& area);

/// Nothing if the area has no town.
[[nodiscard]] const Town* nearest_town(Gazetteer& gazetteer, model::Position position, const Area& area);

/// "Dallas, Texas, US".
[[nodiscard]] std::string full_name(Gazetteer& gazetteer, const Town& town);

/// The full names of the first few, with their coordinates.
[[nodiscard]] std::string listed(Gazetteer& gazetteer, const std::vector<TownMatch>& matches);

}  // namespace entrepot::etl::places
