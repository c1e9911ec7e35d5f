#include <gtest/gtest.h>

#include <map>
#include <set>

#include "model/evaluator/evaluate.hpp"
#include "tests/oracle/oracle.hpp"

namespace entrepot::oracle {
namespace {

constexpr std::uint64_t tiny_seeds = 600;

// What a cell was seen to hold: "blank", "zero", "value" or the keyword.
using Seen = std::map<std::string, std::set<std::string>>;

void note_cell(Seen& seen, const std::string& place, const model::ColumnSpec& spec, std::string_view cell) {
    const bool word = spec.type == model::ValueType::keyword || spec.type == model::ValueType::boolean;
    seen[place].emplace(cell.empty() ? "blank" : word ? cell : cell == "0" ? "zero" : "value");
}

Seen cells_seen() {
    Seen seen;
    for (std::uint64_t seed = 0; seed < tiny_seeds; ++seed) {
        const model::Input input = random_input(seed);
        for (const model::Table& table : input.tables()) {
            for (std::size_t row = 0; row < table.size(); ++row) {
                if (table.spec().name == "settings") {
                    const std::string name(table.cell(row, "setting"));
                    note_cell(seen, name, *model::find_setting(name), table.cell(row, "value"));
                }
                for (const model::ColumnSpec& column : table.spec().columns) {
                    const std::string place = std::string(table.spec().name) + "." + std::string(column.name);
                    note_cell(seen, place, column, table.cell(row, column.name));
                }
            }
        }
    }
    return seen;
}

void expect_used(const std::set<std::string>& seen, const model::ColumnSpec& spec) {
    for (const std::string_view keyword : spec.keywords) EXPECT_TRUE(seen.contains(std::string(keyword))) << keyword;
    if (spec.type == model::ValueType::boolean) {
        EXPECT_TRUE(seen.contains("true") && seen.contains("false"));
    } else if (spec.keywords.empty()) {
        EXPECT_TRUE(seen.contains("value"));
    }
}

TEST(RandomInput, UsesEveryColumnAndSettingWithBlanksAndZeros) {
    Seen seen = cells_seen();
    // An address has become coordinates before a network is assembled.
    const std::set<std::string> address{"sites.city", "sites.region", "sites.country", "sites.postcode"};
    for (const char* table : {"sites", "items", "demand", "sources", "bom", "rates", "lanes", "stocking", "site_sizes",
                              "site_groups", "coverage"}) {
        for (const model::ColumnSpec& column : model::find_table(table)->columns) {
            const std::string place = table + ("." + std::string(column.name));
            if (address.contains(place)) continue;
            SCOPED_TRACE(place);
            expect_used(seen[place], column);
            const bool may_be_zero = column.when_blank == "0" || column.name.starts_with("capacity");
            EXPECT_TRUE(!may_be_zero || seen[place].contains("zero"));
            EXPECT_TRUE(column.required() || column.when_blank == "0" || seen[place].contains("blank"));
        }
    }
    for (const model::ColumnSpec& setting : model::input_settings()) {
        SCOPED_TRACE(setting.name);
        if (!setting.name.starts_with("orders_")) expect_used(seen[std::string(setting.name)], setting);
    }
}

TEST(RandomInput, IsTheSameForASeed) {
    EXPECT_EQ(to_text(random_tiny_input(7)), to_text(random_tiny_input(7)));
    EXPECT_NE(to_text(random_tiny_input(7)), to_text(random_tiny_input(8)));
    EXPECT_EQ(to_text(random_risky_input(7)), to_text(random_risky_input(7)));
    EXPECT_EQ(to_text(random_wide_input(7)), to_text(random_wide_input(7)));
    EXPECT_NE(to_text(random_wide_input(7)), to_text(random_wide_input(8)));
}

using Records = model::NetworkRecords;
using Lift = void (*)(Records&);

template <model::SiteKind Kind>
void lift_site_capacity(Records& records) {
    for (model::Site& site : records.sites) {
        if (site.kind == Kind) site.capacity_per_year = model::unlimited;
    }
}

template <model::SiteKind Destination>
void lift_lane_capacity(Records& records) {
    for (model::Lane& lane : records.lanes) {
        if (records.sites[lane.destination].kind == Destination) lane.capacity_tonnes_per_year = model::unlimited;
    }
}

const std::map<std::string, Lift>& rule_lifts() {
    static const std::map<std::string, Lift> lifts{
        {"supplier capacity", lift_site_capacity<model::SiteKind::supplier>},
        {"plant capacity", lift_site_capacity<model::SiteKind::plant>},
        {"warehouse capacity", lift_site_capacity<model::SiteKind::warehouse>},
        {"supply lane capacity", lift_lane_capacity<model::SiteKind::plant>},
        {"inbound lane capacity", lift_lane_capacity<model::SiteKind::warehouse>},
        {"outbound lane capacity", lift_lane_capacity<model::SiteKind::customer>},
        {"source capacity",
         [](Records& r) {
             for (auto& s : r.sources) s.capacity_per_year = model::unlimited;
         }},
        {"storage",
         [](Records& r) {
             for (auto& s : r.sites) s.storage_m3 = model::unlimited;
         }},
        {"delivery days",
         [](Records& r) {
             for (auto& s : r.sites) s.max_delivery_days = model::unlimited;
         }},
        {"status",
         [](Records& r) {
             for (auto& s : r.sites) s.status = model::SiteStatus::candidate;
         }},
        {"max_km",
         [](Records& r) {
             for (auto& rate : r.rates) rate.max_km = model::unlimited;
         }},
        {"stocking bans",
         [](Records& r) {
             for (auto& [key, stocking] : r.stocking) stocking.allowed = true;
         }},
        {"one_warehouse", [](Records& r) { r.settings.one_warehouse = false; }},
        {"single", [](Records& r) { r.settings.single_inbound = false; }},
        {"plant count", [](Records& r) { r.settings.plants = {}; }},
        {"warehouse count", [](Records& r) { r.settings.warehouses = {}; }}};
    return lifts;
}

// A column that is filled in but never changes an answer would test nothing.
TEST(TinyInput, EveryRuleBindsAndEveryCostIsPaidInSomeNetworks) {
    std::map<std::string, int> counts;
    double infeasible = 0;
    for (std::uint64_t seed = 0; seed < tiny_seeds; ++seed) {
        const model::Network network = network_of(random_tiny_input(seed));
        const std::optional<Optimum> optimum = enumerate(network);
        if (!optimum) {
            ++infeasible;
            continue;
        }
        const model::Costs costs = model::evaluate(network, optimum->plan).costs;
        for (std::size_t c = 0; c <= static_cast<std::size_t>(model::Component::stocking_fixed); ++c) {
            counts[std::string(name(static_cast<model::Component>(c)))] += costs.per_year[c] > 0 ? 1 : 0;
        }
        for (const auto& [rule, lift] : rule_lifts()) {
            if (counts[rule] >= 3) continue;
            Records records = network.records();
            lift(records);
            const double freed = enumerate(model::Network(records)).value_or(Optimum{{}, model::unlimited}).cost;
            ASSERT_LE(freed, optimum->cost * (1 + 1e-9)) << rule << ", seed " << seed;
            counts[rule] += freed < optimum->cost * (1 - 1e-6) ? 1 : 0;
        }
    }
    for (const auto& [what, count] : counts) EXPECT_GE(count, 3) << what;
    EXPECT_NEAR(infeasible / tiny_seeds, 0.2, 0.06);
}

}  // namespace
}  // namespace entrepot::oracle
