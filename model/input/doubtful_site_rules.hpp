#pragma once

#include "model/input/problem.hpp"
#include "model/input/table.hpp"
#include "model/network/network.hpp"

namespace entrepot::model {

/// The part of doubts_about that concerns the groups and sizes of sites.
[[nodiscard]] std::vector<Problem> doubtful_site_rules(const Input& input, const Network& network);

}  // namespace entrepot::model
