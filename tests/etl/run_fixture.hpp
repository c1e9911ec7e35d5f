#pragma once

#include <gmock/gmock.h>

#include "etl/run/run.hpp"
#include "tests/support/database.hpp"
#include "tests/support/networks.hpp"

namespace entrepot::etl {

/// Starts with the network of support::two_warehouses_sql.
class RunFixture : public support::DatabaseTest {
protected:
    void SetUp() override { sql(support::two_warehouses_sql()); }

    RunResult plan(const RunOptions& options = {}, const RunControl& control = {}) {
        return run(database, {.network = "n", .options = options}, control);
    }

    /// A run in which something happens as it enters a stage.
    RunResult plan_with(Stage stage, const std::function<void()>& event, const RunOptions& options = {}) {
        return plan(options, {.on_stage = [&](Stage entered) {
                        if (entered == stage) event();
                    }});
    }

    /// The run, open warehouses and cost that a reader of the views sees, such as "1|W1|2095".
    std::string published() {
        return sql(R"(SELECT run_id, string_agg(site, ',' ORDER BY site),
                             (SELECT round(sum(cost_per_year)) FROM entrepot.current_costs WHERE scenario = 'base')
                      FROM entrepot.current_sites WHERE is_open AND scenario = 'base' GROUP BY 1)");
    }

    void set_w2_cost(int cost) {
        sql("UPDATE entrepot.sites SET fixed_cost_per_year = " + std::to_string(cost) + " WHERE site = 'W2'");
    }
};

}  // namespace entrepot::etl
