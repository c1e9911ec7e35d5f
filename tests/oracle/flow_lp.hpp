#pragma once

#include <ClpSimplex.hpp>
#include <functional>

#include "tests/oracle/choices.hpp"

namespace entrepot::oracle {

struct Range {
    double low = 0;
    double high = model::unlimited;
};

/// A pool's cost depends on two amounts: its units a year, and its variance. Lists of amounts have both for each pool.
[[nodiscard]] inline int units_of(int pool) {
    return 2 * pool;
}
[[nodiscard]] inline int variance_of(int pool) {
    return 2 * pool + 1;
}

/// The linear rules on the shares of the paths.
class FlowLp {
public:
    FlowLp(const model::Network& network, const Paths& paths);

    /// The cheapest shares at these costs, if any keep the rules and hold the pools' amounts to their ranges.
    [[nodiscard]] std::optional<std::vector<double>> solve(const std::vector<double>& costs,
                                                           const std::vector<char>& banned, const SiteStates& sites,
                                                           const std::vector<Range>& amounts);

private:
    struct Row {
        int index = none;  // none if no path is in it
        double scale = 1;
    };

    Row add_row(const std::function<double(const Path&)>& of_whole_path, Range range = {});
    Row add_step_row(const std::function<double(const Path&, const Step&)>& per_unit, Range range = {});
    bool set_range(Row row, Range range);
    void add_balances();
    void add_limits();

    const model::Network& network_;
    const Paths& paths_;
    ClpSimplex lp_;
    bool hopeless_ = false;
    std::vector<std::pair<model::SiteId, Row>> loads_;
    std::vector<Row> amounts_;
    Row co2_;
};

}  // namespace entrepot::oracle
