#include <gtest/gtest.h>

#include <map>
#include <set>

#include "model/evaluator/evaluate.hpp"
#include "tests/oracle/oracle.hpp"

namespace entrepot::oracle {
namespace {

constexpr std::uint64_t wide_seeds = 600;

using Features = std::set<std::string>;

void note_flows(const model::Network& network, const model::Plan& plan, Features& used) {
    std::set<std::pair<model::SiteId, model::ItemId>> served;
    std::set<model::SiteId> shipping;
    std::set<model::SiteId> delivering;
    for (const model::Flow& flow : plan.flows) {
        used.emplace(name(network.leg(flow.origin, flow.destination).value_or(model::Leg::outbound)));
        shipping.insert(flow.origin);
        if (network.site(flow.destination).kind != model::SiteKind::customer) continue;
        delivering.insert(flow.origin);
        if (!served.emplace(flow.destination, flow.item).second) used.insert("split demand");
    }
    for (const model::Unserved& left : plan.unserved) {
        used.insert(served.contains({left.customer, left.product}) ? "part unserved" : "all unserved");
    }
    for (const model::SiteId id : plan.open_sites) {
        const model::Site& site = network.site(id);
        if (!shipping.contains(id) && site.closing_cost > 0 && site.status == model::SiteStatus::candidate) {
            used.insert("idle site kept");
        }
        if (site.kind == model::SiteKind::warehouse && shipping.contains(id) && !delivering.contains(id)) {
            used.insert("hub with no customers");
        }
    }
}

Features features_of(const model::Network& network, const model::Plan& plan) {
    Features used;
    note_flows(network, plan, used);
    for (const model::ChosenSize& chosen : plan.sizes) {
        const model::Site& site = network.site(chosen.site);
        used.insert("size of a " + std::string(name(site.kind)));
        used.insert(site.sizes[chosen.size].name);
    }
    const model::Costs costs = model::evaluate(network, plan).costs;
    for (const model::Component component : {model::Component::one_off, model::Component::carbon}) {
        if (costs[component] > 0) used.emplace(name(component));
    }
    return used;
}

struct Cells {
    const char* table;
    const char* column;
    const char* setting = nullptr;
};

// Those that leave no mark on a plan but its cost.
const std::map<std::string, Cells> cells_that_bind{{"minimums", {"sites", "min_per_year"}},
                                                   {"fewest of a group", {"site_groups", "min_open"}},
                                                   {"most of a group", {"site_groups", "max_open"}},
                                                   {"coverage", {"coverage", "share"}},
                                                   {"CO2 cap", {"settings", "value", "max_co2_tonnes"}},
                                                   {"road distances", {"lanes", "distance_km"}},
                                                   {"shipments", {"rates", "cost_per_shipment"}},
                                                   {"minimum charges", {"lanes", "min_charge"}}};

bool blanking_changes_the_cost(model::Input input, const Cells& cells, double cost) {
    model::Table& table = input[cells.table];
    bool blanked = false;
    for (std::size_t row = 0; row < table.size(); ++row) {
        if (cells.setting != nullptr && table.cell(row, "setting") != cells.setting) continue;
        blanked = blanked || !table.cell(row, cells.column).empty();
        table.set(row, cells.column, "");
    }
    return blanked && std::abs(enumerate(network_of(input)).value_or(Optimum()).cost - cost) > 1e-6 * cost;
}

TEST(WideInput, TheBestPlansUseEveryFeatureOften) {
    constexpr int often = 8;
    std::map<std::string, int> counts;
    double infeasible = 0;
    double inexact = 0;
    for (std::uint64_t seed = 0; seed < wide_seeds; ++seed) {
        const model::Input input = random_wide_input(seed);
        const model::Network network = network_of(input);
        const std::optional<Optimum> optimum = enumerate(network);
        infeasible += optimum ? 0 : 1;
        if (!optimum) continue;
        inexact += optimum->upper_bound_only ? 1 : 0;
        for (const std::string& feature : features_of(network, optimum->plan)) ++counts[feature];
        for (const auto& [rule, cells] : cells_that_bind) {
            if (counts[rule] < often && blanking_changes_the_cost(input, cells, optimum->cost)) ++counts[rule];
        }
    }
    for (const char* feature : {"direct", "transfer", "hub with no customers", "split demand", "part unserved",
                                "all unserved", "idle site kept", "size of a warehouse", "size of a plant",
                                "size of a supplier", "small", "large", "one_off", "carbon"}) {
        EXPECT_GE(counts[feature], often) << feature;
    }
    for (const auto& [rule, cells] : cells_that_bind) EXPECT_GE(counts[rule], often) << rule;
    EXPECT_NEAR(infeasible / wide_seeds, 0.2, 0.06);
    EXPECT_LT(inexact / wide_seeds, 0.02);
}

}  // namespace
}  // namespace entrepot::oracle
