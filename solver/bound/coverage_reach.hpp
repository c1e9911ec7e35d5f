#pragma once

#include <optional>
#include <utility>

#include "solver/bound/site_choice.hpp"

namespace entrepot::solver {

/// Which demands each warehouse can serve in time, for each coverage row. Priced alone, coverage lets a sliver of one
/// more site make up what the others lack, where a plan must pay for all of it.
class CoverageReach {
public:
    CoverageReach(const Instance& instance, const Scope& scope);

    /// The same as choose_sites for the warehouses, among the choices that reach enough demand in time.
    [[nodiscard]] SiteChoice choose(const Echelon& warehouses, std::span<const State> states,
                                    std::span<const double> values, int most_steps);
    /// The effort since the last call, in about nanoseconds.
    [[nodiscard]] double take_work() { return std::exchange(work_, 0); }

private:
    using Demands = std::vector<std::uint64_t>;  // a bit for each
    struct Row {
        int rule = 0;
        Demands needing_warehouse;     // that no direct lane serves in time
        std::vector<Demands> in_time;  // by warehouse
    };

    /// Nothing if the open gates reach enough. Otherwise the gates of which at least one more must open.
    [[nodiscard]] std::optional<std::vector<int>> one_more_of(const std::vector<int>& open,
                                                              std::span<const State> states);

    const Instance& instance_;
    std::vector<Row> rows_;
    double work_ = 0;
};

}  // namespace entrepot::solver
