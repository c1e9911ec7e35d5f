#pragma once

#include <unordered_map>

#include "model/input/table.hpp"
#include "model/network/records.hpp"

namespace entrepot::model {

/// The sites and rates of an input that may not be valid: enough to tell which lanes exist before any is built.
/// A row whose kind or leg is wrong is left out. It refers to the input.
struct LaneMap {
    struct Place {
        std::size_t row = 0;  ///< in sites
        std::string_view code;
        SiteKind kind = SiteKind::customer;
        std::optional<Position> position;
        double demands = 0;  ///< rows with a mean above 0
        double sources = 0;
    };
    struct RateRow {
        std::size_t row = 0;  ///< in rates
        Leg leg = Leg::outbound;
        std::string_view mode;
        double reach_km = unlimited;  ///< along the great circle

        /// Whether the rate gives a lane between two sites of its leg.
        [[nodiscard]] bool joins(const Place& from, const Place& to) const;
    };

    explicit LaneMap(const Input& input);

    [[nodiscard]] const Place* find(std::string_view code) const;
    [[nodiscard]] const RateRow* find_rate(const Place& from, const Place& to, std::string_view mode) const;
    /// The sites with coordinates at which the rate's leg starts, and those at which it ends.
    [[nodiscard]] std::vector<const Place*> origins(const RateRow& rate) const;
    [[nodiscard]] std::vector<const Place*> destinations(const RateRow& rate) const;

    std::vector<Place> places;
    std::vector<RateRow> rates;

private:
    std::unordered_map<std::string_view, std::size_t> by_code_;
};

}  // namespace entrepot::model
