#pragma once

#include "model/input/problem.hpp"

namespace entrepot {

/// The problems as the terminal shows them, a line each.
inline std::string said(const std::vector<model::Problem>& problems) {
    std::string text;
    for (const model::Problem& problem : problems) text += model::describe(problem) + "\n";
    return text;
}

}  // namespace entrepot
