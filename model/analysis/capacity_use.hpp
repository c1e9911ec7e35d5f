#pragma once

#include <string>

#include "model/analysis/evaluated_plan.hpp"

namespace entrepot::model {

/// How much of one limit a plan uses. Codes that do not apply to the limit are empty.
struct CapacityUse {
    std::string_view
        limit_kind;  ///< site, storage, source, lane, site_count, site_minimum, site_group, coverage or co2
    std::string subject;
    std::string_view unit;
    double used = 0;
    double capacity = 0;
    std::string site;
    std::string destination;
    std::string mode;
    std::string item;
    bool is_binding = false;
    bool is_minimum = false;  ///< the capacity is the least that must be used
};

/// Every limit of an open site, of a lane between sites in use, on the number of sites, on coverage and on CO2.
[[nodiscard]] std::vector<CapacityUse> capacity_use(const EvaluatedPlan& evaluated);

}  // namespace entrepot::model
