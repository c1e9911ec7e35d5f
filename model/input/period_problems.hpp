#pragma once

#include <map>

#include "model/input/problem.hpp"

namespace entrepot::model {

/// Gathers the problems of each period, so that one which several share is said once.
class PeriodProblems {
public:
    /// Call it for every period, those with no problem too.
    void add(const std::string& period, const std::vector<Problem>& problems);

    /// In the order first met. Each message starts by naming its periods, or with `for_all` if every period has it.
    [[nodiscard]] std::vector<Problem> merged(std::string_view for_all = "") const;

private:
    struct Shared {
        Problem problem;
        std::vector<std::string> periods;
    };

    std::vector<Shared> shared_;
    std::map<std::string, std::size_t> places_;  // in shared_, by description
    std::size_t period_count_ = 0;
};

/// "period a", "periods a and b", or "periods a, b, c and 4 more".
[[nodiscard]] std::string named_periods(const std::vector<std::string>& periods);

}  // namespace entrepot::model
