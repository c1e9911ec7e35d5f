#pragma once

#include "solver/instance/instance.hpp"

namespace entrepot::solver {

/// Each product's demands, grouped by the warehouse that is cheapest to serve them from. The demands of a catchment
/// tend to be supplied alike, so a rule for each catchment is nearly as tight as one for each demand.
struct Catchments {
    explicit Catchments(const Instance& instance);

    std::vector<int> of_demand;
    std::vector<Slice> of_product;
    std::vector<double> units;  ///< by catchment
};

}  // namespace entrepot::solver
