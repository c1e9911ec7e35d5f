#include <gtest/gtest.h>

#include "solver/explain/explain.hpp"
#include "solver/explain/remedy.hpp"
#include "tests/explain/said.hpp"
#include "tests/oracle/oracle.hpp"

namespace entrepot::solver::explain {
namespace {

void loosen(model::NetworkRecords& records, const Change& change) {
    model::Settings& settings = records.settings;
    const int count = static_cast<int>(std::min(change.to, 1e6));
    switch (change.limit) {
        case Limit::site_capacity:
            records.sites[change.site].capacity_per_year = change.to;
            break;
        case Limit::storage:
            records.sites[change.site].storage_m3 = change.to;
            break;
        case Limit::delivery_days:
            records.sites[change.site].max_delivery_days = change.to;
            break;
        case Limit::closed_site:
            records.sites[change.site].status = model::SiteStatus::candidate;
            break;
        case Limit::most_plants:
            settings.plants.most = count;
            break;
        case Limit::most_warehouses:
            settings.warehouses.most = count;
            break;
        case Limit::fewest_plants:
            settings.plants.least = count;
            break;
        case Limit::fewest_warehouses:
            settings.warehouses.least = count;
            break;
        case Limit::one_warehouse:
            settings.one_warehouse = false;
            break;
        case Limit::single_inbound:
            settings.single_inbound = false;
            break;
        case Limit::stocking_ban:
            records.stocking.at({change.site, change.item}).allowed = true;
            break;
        case Limit::missing_lane:
            records.lanes.push_back({change.site, change.destination});
            break;
        case Limit::source_capacity:
            for (model::Source& source : records.sources) {
                if (source.site == change.site && source.item == change.item) source.capacity_per_year = change.to;
            }
            break;
        case Limit::lane_capacity:
            for (model::Lane& lane : records.lanes) {
                const bool named =
                    lane.origin == change.site && lane.destination == change.destination && lane.mode == change.mode;
                if (named) lane.capacity_tonnes_per_year = change.to;
            }
    }
}

bool feasible_with(const model::Network& network, const std::vector<Change>& changes) {
    model::NetworkRecords records = network.records();
    for (const Change& change : changes) loosen(records, change);
    return oracle::enumerate(model::Network(records)).has_value();
}

// Seeds take turns at the two kinds of random input.
model::Input random_input(std::uint64_t seed) {
    return seed % 2 == 0 ? oracle::random_tiny_input(seed / 2) : oracle::random_wide_input(seed / 2);
}

TEST(QuickConflicts, NeverFireOnANetworkThatHasAPlan) {
    int fired = 0;
    for (std::uint64_t seed = 0; seed < 4000; ++seed) {
        const model::Input input = random_input(seed);
        const model::Network network = oracle::network_of(input);
        const Problems problems = quick_conflicts(network);
        if (problems.empty()) continue;
        ++fired;
        ASSERT_FALSE(oracle::enumerate(network)) << "seed " << seed << "\n" << said(problems) << oracle::to_text(input);
    }
    EXPECT_GT(fired, 400);
}

// Each remedy is enough, and the first has no change that could be left out.
void expect_cured(const model::Network& network, const Diagnosis& diagnosis) {
    ASSERT_FALSE(diagnosis.remedies.empty());
    for (const Remedy& remedy : diagnosis.remedies) {
        EXPECT_TRUE(remedy.is_least && !remedy.is_estimate);
        EXPECT_TRUE(feasible_with(network, remedy.changes)) << said(explain_infeasibility(network, 60));
    }
    for (std::size_t left_out = 0; left_out < diagnosis.remedies[0].changes.size(); ++left_out) {
        std::vector<Change> others = diagnosis.remedies[0].changes;
        const Change change = others[left_out];
        others.erase(others.begin() + left_out);
        if (change.limit <= Limit::storage) continue;  // rounding up other amounts may cover a small one
        EXPECT_FALSE(feasible_with(network, others)) << model::describe(describe(network, change));
    }
}

TEST(Diagnose, LooseningTheNamedLimitsByTheNamedAmountsGivesAPlan) {
    Limits named;
    for (std::uint64_t seed = 0; seed < 800 && !HasFailure(); ++seed) {
        const model::Input input = oracle::random_tiny_input(seed);
        const model::Network network = oracle::network_of(input);
        if (oracle::enumerate(network)) continue;
        SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + oracle::to_text(input));
        const Diagnosis diagnosis = diagnose(network, 60);
        expect_cured(network, diagnosis);
        for (const Remedy& remedy : diagnosis.remedies) {
            for (const Change& change : remedy.changes) named.insert(change.limit);
        }
    }
    EXPECT_EQ(named.size(), static_cast<std::size_t>(Limit::single_inbound) + 1);
}

TEST(Diagnose, NamesNoLimitOfANetworkThatHasAPlan) {
    for (std::uint64_t seed = 0; seed < 80; ++seed) {
        const model::Network network = oracle::network_of(oracle::random_tiny_input(seed));
        if (!oracle::enumerate(network)) continue;
        const Diagnosis diagnosis = diagnose(network, 60);
        for (const Remedy& remedy : diagnosis.remedies) {
            EXPECT_TRUE(remedy.is_estimate) << "seed " << seed << "\n" << said(explain_infeasibility(network, 60));
        }
    }
}

}  // namespace
}  // namespace entrepot::solver::explain
