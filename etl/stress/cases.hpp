#pragma once

#include "etl/results/stored_run.hpp"

// A stress test plans several cases on one run's sites. Each case is a task of a batch.
namespace entrepot::etl {

struct StressRequest {
    RunRecord design;  ///< the run whose sites are tested
    std::string source_schema;
    bool lose_each_site = false;
    std::vector<std::string> flags;  ///< of the batch
};

/// Stores a test of the base, of every scenario and, if asked, of the loss of each site that the run ever opens.
/// Returns the number of its batch.
[[nodiscard]] std::int64_t create_stress_test(db::Connection& connection, const StressRequest& request);

/// The test that a batch works on, if it is one's. Throws UsageError if there is no such batch.
[[nodiscard]] std::optional<std::int64_t> stress_test_of_batch(db::Connection& connection, std::int64_t batch);

struct StressCase {
    std::int64_t stress_id = 0;
    int number = 0;  ///< also its task's
    RunId run_id = 0;
    std::string network;
    std::string name;
    std::string scenario;
    std::string lost_site;  ///< empty if none is
    bool is_done = false;
};

[[nodiscard]] StressCase load_stress_case(db::Connection& connection, std::int64_t stress_id, int number);

}  // namespace entrepot::etl
