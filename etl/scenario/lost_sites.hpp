#pragma once

#include "model/input/table.hpp"
#include "model/network/network.hpp"

namespace entrepot::etl {

/// A period's network, with the sites that its scenario closes marked as lost. Their status cannot show that where they
/// were closed already, as one that only the baseline uses may be. `input` is the valid input from before the scenario.
[[nodiscard]] model::Network with_closed_sites_lost(model::Network network, const model::Input& input,
                                                    std::string_view scenario);

}  // namespace entrepot::etl
