#pragma once

#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {

/// A network with the scenarios base, dear and shut, and a way to hold its runs still just before they commit.
class ThreeScenarios : public PlannedNetwork {
protected:
    void SetUp() override {
        store(with_changes(two_towns(),
                           "dear,1,lanes,,cost_per_unit,multiply,2\nshut,1,sites,site=W1,status,set,closed"));
    }

    void hold_publishing() { gate_.execute("BEGIN; LOCK TABLE entrepot.plan_stock_feeds IN SHARE MODE"); }
    void release_publishing() { gate_.execute("ROLLBACK"); }

    /// Waits until so many sessions wait for a lock.
    bool wait_until_held(int sessions) {
        return support::eventually([&] {
            return number(
                       "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = "
                       "current_database()") == sessions;
        });
    }

    pid_t process_of(const std::string& scenario) {
        return static_cast<pid_t>(
            connection
                .query("SELECT process_id FROM entrepot.runs WHERE scenario = $1 AND status = 'running'", {scenario})
                .value()
                .integer());
    }

    /// How many plans each scenario has published.
    std::string published() {
        return sql(
            "SELECT scenario, count(*) FROM entrepot.runs WHERE status IN ('optimal', 'feasible') GROUP BY 1 ORDER BY "
            "1");
    }

    static constexpr const char* one_plan_each = "base|1\ndear|1\nshut|1";

private:
    etl::db::Connection gate_ = database.connect();
};

}  // namespace entrepot::planning_tests
