#pragma once

#include <optional>
#include <span>

namespace entrepot::model::policy {

/// A history whose level moves. Its figures are of four-week blocks, as shares of the mean of them all.
struct Season {
    enum class Kind { season, rise, fall };

    Kind kind = Kind::season;
    double highest = 1;
    double lowest = 1;
    int highest_day = 0;  ///< the first of that block
};

/// Nothing unless the blocks differ by much, and by more than the weeks within them explain. It takes twelve weeks.
[[nodiscard]] std::optional<Season> find_season(std::span<const double> units_by_day);

}  // namespace entrepot::model::policy
