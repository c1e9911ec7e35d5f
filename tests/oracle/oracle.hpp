#pragma once

#include <cstdint>

#include "model/network/network.hpp"
#include "model/network/plan.hpp"
#include "tests/oracle/builder.hpp"

namespace entrepot::oracle {

/// A valid network small enough to enumerate. Between them, the seeds use every column and setting of the model, the
/// awkward values too, in currencies and units of very different sizes. About a fifth have no plan.
[[nodiscard]] model::Input random_tiny_input(std::uint64_t seed);

struct Optimum {
    model::Plan plan;
    double cost = 0;  ///< from the oracle's own formulas, not from model::evaluate
};

/// The cheapest plan, or nothing if no plan keeps the rules. It goes through every way to serve the demands, so its
/// time grows exponentially with them: ten demands at three warehouses are about the most that it can take.
[[nodiscard]] std::optional<Optimum> enumerate(const model::Network& network);

}  // namespace entrepot::oracle
