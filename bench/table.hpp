#pragma once

#include "bench/contest.hpp"

namespace entrepot::bench {

[[nodiscard]] std::string table_head();

/// Markdown rows for one network's results, of which entrepot's is the first.
[[nodiscard]] std::string table_rows(const std::string& name, const model::Horizon& horizon, double gap,
                                     const std::vector<Result>& results);

/// Whether a solver's bound is above the cost of a plan that any of them found.
[[nodiscard]] bool has_false_bound(const Result& result, const std::vector<Result>& results);

}  // namespace entrepot::bench
