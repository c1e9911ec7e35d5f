#pragma once

#include <map>
#include <string>
#include <vector>

namespace entrepot::etl::candidates {

inline constexpr double km_per_mile = 1.609344;

/// Freight as a planner quotes it, in the units of the rates table.
struct FreightTerms {
    std::map<std::string, double> by_weight;    ///< by column of rates
    std::map<std::string, double> by_unit;      ///< the same, as if a unit weighed a tonne
    std::map<std::string, double> by_shipment;  ///< the same
    std::vector<std::string> as_read;           ///< such as "0.18 per short ton and mile"
};

/// Adds up prices such as "0.18/ton-mile", "4 per cwt" and "2.10/km". Throws UsageError.
[[nodiscard]] FreightTerms read_freight(const std::vector<std::string>& prices);

/// The kilograms of "25 lb" or "12kg". Throws UsageError, which names the flag.
[[nodiscard]] double read_weight_kg(std::string_view flag, std::string_view text);

}  // namespace entrepot::etl::candidates
