#include <gtest/gtest.h>

#include <sstream>

#include "solver/explain/explain.hpp"
#include "solver/explain/remedy.hpp"
#include "tests/explain/said.hpp"
#include "tests/oracle/oracle.hpp"

namespace entrepot::solver::explain {
namespace {

// Edits the cell that the user is sent to, so that a wrong table, key or column fails the test too.
void loosen(model::Input& input, const model::Network& network, const Change& change) {
    const model::Problem cell = describe(network, change);
    model::Table& table = input[cell.table];
    std::vector<std::pair<std::string, std::string>> key;
    std::istringstream parts(cell.key);
    for (std::string column, value; std::getline(parts >> std::ws, column, '=') && std::getline(parts, value, ',');) {
        key.emplace_back(column, value);
    }
    const auto is_named = [&](std::size_t row) {
        return std::ranges::all_of(key, [&](const auto& part) { return table.cell(row, part.first) == part.second; });
    };
    std::size_t row = 0;
    while (row < table.size() && !is_named(row)) ++row;
    if (row == table.size()) {
        const Limits with_no_row{Limit::missing_lane, Limit::stocking_ban, Limit::min_order, Limit::whole_demands,
                                 Limit::must_serve};
        ASSERT_TRUE(with_no_row.contains(change.limit)) << model::describe(cell);
        table.add_row();
        for (const auto& [column, value] : key) table.set(row, column, value);
    }
    const std::map<Limit, std::string> words{{Limit::closed_site, "candidate"},     {Limit::stocking_ban, "true"},
                                             {Limit::one_warehouse, "per_product"}, {Limit::single_inbound, "split"},
                                             {Limit::whole_demands, "split"},       {Limit::must_serve, "0"}};
    if (change.limit == Limit::missing_lane) return table.set(row, "mode", "new");
    table.set(row, cell.column,
              words.contains(change.limit) ? words.at(change.limit) : model::format_number(change.to));
}

bool feasible_with(model::Input input, const model::Network& network, const std::vector<Change>& changes) {
    for (const Change& change : changes) loosen(input, network, change);
    return oracle::enumerate(oracle::network_of(input)).has_value();
}

TEST(QuickConflicts, NeverFireOnANetworkThatHasAPlan) {
    int fired = 0;
    for (std::uint64_t seed = 0; seed < oracle::seed_count(1500); ++seed) {
        const model::Input input = oracle::random_input(seed);
        const model::Network network = oracle::network_of(input);
        const Problems problems = quick_conflicts(network);
        if (problems.empty()) continue;
        ++fired;
        ASSERT_FALSE(oracle::enumerate(network)) << "seed " << seed << "\n" << said(problems) << oracle::to_text(input);
    }
    EXPECT_GT(fired, 150);
}

// Each remedy is enough, and the first has no change that could be left out.
void expect_cured(const model::Input& input, const model::Network& network, const Diagnosis& diagnosis) {
    ASSERT_FALSE(diagnosis.remedies.empty());
    for (const Remedy& remedy : diagnosis.remedies) {
        EXPECT_TRUE(remedy.is_least && !remedy.is_estimate);
        EXPECT_TRUE(feasible_with(input, network, remedy.changes)) << said(explain_infeasibility(network, 60));
    }
    for (std::size_t left_out = 0; left_out < diagnosis.remedies[0].changes.size(); ++left_out) {
        std::vector<Change> others = diagnosis.remedies[0].changes;
        const Change change = others[left_out];
        others.erase(others.begin() + left_out);
        if (change.limit <= Limit::coverage) continue;  // rounding up other amounts may cover a small one
        EXPECT_FALSE(feasible_with(input, network, others)) << model::describe(describe(network, change));
    }
}

TEST(Diagnose, LooseningTheNamedLimitsByTheNamedAmountsGivesAPlan) {
    Limits named;
    for (std::uint64_t seed = 0; seed < oracle::seed_count(600) && !HasFailure(); ++seed) {
        const model::Input input = oracle::random_input(seed);
        const model::Network network = oracle::network_of(input);
        if (oracle::enumerate(network)) continue;
        SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + oracle::to_text(input));
        const Diagnosis diagnosis = diagnose(network, 60);
        expect_cured(input, network, diagnosis);
        for (const Remedy& remedy : diagnosis.remedies) {
            for (const Change& change : remedy.changes) named.insert(change.limit);
        }
    }
    EXPECT_EQ(named.size(), static_cast<std::size_t>(Limit::must_serve) + 1);
}

// The input does not say that the site is lost, so a remedy that needs it back takes the loss away.
model::Network with_lost_site(const model::Input& input, model::SiteId lost) {
    model::NetworkRecords records = oracle::network_of(input).records();
    records.sites[lost].lost = true;
    return model::Network(std::move(records));
}

TEST(Diagnose, HoldsWhereASiteIsLost) {
    int cured = 0;
    for (std::uint64_t seed = 0; seed < oracle::seed_count(45) && !HasFailure(); ++seed) {
        const model::Input input = oracle::random_input(seed);
        const model::Network whole = oracle::network_of(input);
        const auto& sites = whole.sites_of(seed % 2 == 0 ? model::SiteKind::warehouse : model::SiteKind::plant);
        if (sites.empty() || !whole.site(sites[0]).can_ship()) continue;
        const model::Network network = with_lost_site(input, sites[0]);
        SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + oracle::to_text(input));
        if (oracle::enumerate(network)) {
            EXPECT_EQ(said(quick_conflicts(network)), "");
            continue;
        }
        const Diagnosis diagnosis = diagnose(network, 60);
        ASSERT_FALSE(diagnosis.remedies.empty());
        std::vector<Change> changes = diagnosis.remedies[0].changes;
        const bool is_needed = std::erase_if(changes, [&](const Change& change) {
                                   return change.limit == Limit::closed_site && change.site == sites[0];
                               }) > 0;
        model::Input loosened = input;
        for (const Change& change : changes) loosen(loosened, network, change);
        EXPECT_TRUE(oracle::enumerate(is_needed ? oracle::network_of(loosened) : with_lost_site(loosened, sites[0])));
        ++cured;
    }
    EXPECT_GE(cured, 6);
}

TEST(Diagnose, NamesNoLimitOfANetworkThatHasAPlan) {
    for (std::uint64_t seed = 0; seed < oracle::seed_count(120); ++seed) {
        const model::Network network = oracle::network_of(oracle::random_input(seed));
        if (!oracle::enumerate(network)) continue;
        const Diagnosis diagnosis = diagnose(network, 60);
        for (const Remedy& remedy : diagnosis.remedies) {
            EXPECT_TRUE(remedy.is_estimate) << "seed " << seed << "\n" << said(explain_infeasibility(network, 60));
        }
    }
}

}  // namespace
}  // namespace entrepot::solver::explain
