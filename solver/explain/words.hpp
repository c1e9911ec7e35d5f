#pragma once

#include <string>
#include <vector>

#include "model/input/problem.hpp"

namespace entrepot::solver::explain {

using Problems = std::vector<model::Problem>;

/// An amount as a planner writes it: 12,400 or 1.43. Whole digits are all kept, and at least three in all.
[[nodiscard]] std::string amount(double value);

/// A limit as the input has it, in full.
[[nodiscard]] std::string exact(double value);

/// "1 day", "2 days".
[[nodiscard]] std::string counted(double count, std::string_view noun);

/// A value for a limit that covers `needed`: it adds the shortfall, rounded up to three digits.
[[nodiscard]] double raised_to_cover(double limit, double needed);

/// A value for a minimum that `reached` meets: it takes off the shortfall, rounded up to three digits.
[[nodiscard]] double lowered_to_meet(double minimum, double reached);

[[nodiscard]] model::Problem conflict(std::string table, std::string key, std::string column, std::string value,
                                      std::string message);

/// Keeps the first twenty rows of each table and column, and counts the rest in one more.
[[nodiscard]] Problems abridged(const Problems& problems);

}  // namespace entrepot::solver::explain
