#pragma once

#include <nlohmann/json_fwd.hpp>

#include "etl/results/saving.hpp"

namespace entrepot::cli {

/// A sentence on what the plan saves against each alternative that has a cost, each followed by its note.
[[nodiscard]] std::vector<std::string> describe_savings(const std::vector<etl::Saving>& savings, bool keeps_sites);

[[nodiscard]] nlohmann::ordered_json to_json(const std::vector<etl::Saving>& savings);

}  // namespace entrepot::cli
