#pragma once

#include <span>
#include <vector>

#include "solver/instance/slice.hpp"

namespace entrepot::solver {

/// One customer's demands, and the lanes that could bring them. A lane with a fixed cost pays only if several
/// demands take it at once, which no move of a single demand can show.
struct LaneChoice {
    struct Lane {
        double fixed_cost = 0;
        double room_tonnes = 0;
    };
    struct Way {
        double cost = 0;  ///< without its lane's
        int lane = none;  ///< none if its lane has neither a fixed cost nor a capacity
        int option = 0;   ///< for the caller
    };
    struct Demand {
        double tonnes = 0;
        std::vector<Way> ways;
        int group = 0;  ///< for the caller
    };

    std::vector<Lane> lanes;
    std::vector<Demand> demands;
};

/// The cheapest choice found that costs less than the ceiling, as a group and an option for each demand; empty if none
/// is.
[[nodiscard]] std::vector<std::pair<int, int>> choose_lanes(LaneChoice choice, double ceiling, double& work);

}  // namespace entrepot::solver
