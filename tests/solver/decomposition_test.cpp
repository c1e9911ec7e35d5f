// What makes the Lagrangian bound quick and tight. More on whether it holds is in enumeration_test.cpp.

#include <random>

#include "etl/generate/generate.hpp"
#include "solver/bound/ascent.hpp"
#include "tests/oracle/builder.hpp"
#include "tests/solver/tiny_networks.hpp"

namespace entrepot::solver {
namespace {

struct Root {
    explicit Root(model::Network given)
        : network(std::move(given)),
          instance(make_instance(network)),
          scope(instance),
          possible(tighten(instance, scope)),
          layout(instance) {}

    [[nodiscard]] Ascent ascend_towards(double cost, int iterations) {
        return ascend(context, scope, opening_multipliers(context, scope), {cost}, {iterations, iterations, 0, true});
    }

    model::Network network;
    Instance instance;
    Scope scope;
    bool possible;
    MultiplierLayout layout;
    Workers workers{1};
    SearchContext context{instance, layout, workers};
};

TEST(Shortlists, GiveTheValuesOfAFullScan) {
    for (const unsigned seed : {0U, 1U, 2U, 3U, 4U, 5U, 6U, 7U}) {
        etl::generate::Shape shape = etl::generate::preset("s");
        shape.rules = (seed & 1U) != 0;
        shape.hubs = shape.sizes = (seed & 2U) != 0;
        shape.service = shape.direct = shape.storage = (seed & 4U) != 0;
        Root root(oracle::network_of(etl::generate::make_network(shape, seed)));
        ASSERT_TRUE(root.possible);
        Multipliers multipliers = root.ascend_towards(model::unlimited, 30).multipliers;
        Decomposition listed(root.context, root.scope);
        Decomposition scanned(root.context, root.scope);
        listed.prepare_for_ascent();
        std::mt19937 random(seed);
        const auto nudge = [&](int at, double reach) {
            return reach * root.layout.weights[at] * (static_cast<int>(random() % 201) - 100) / 100;
        };
        for (int step = 0; step < 150; ++step) {
            const double value = scanned.solve(multipliers);
            ASSERT_NEAR(listed.solve(multipliers), value, 1e-11 * std::abs(value))
                << "seed " << seed << ", step " << step;
            for (const int at : indexes(root.instance.demands)) multipliers[at] += nudge(at, 0.01);
            for (const int at : Slice{root.layout.rules, indexes(multipliers).last})
                multipliers[at] = std::max(0.0, multipliers[at] + nudge(at, 0.005));
            if (root.layout.together.empty()) continue;
            const int pairing = static_cast<int>(random() % root.layout.together.size());
            const Slice together = root.layout.together[pairing];
            const double moved = nudge(together.first, 2);
            listed.activate_pairing(pairing);
            multipliers[together.first] += moved;
            multipliers[together.last - 1] -= moved;
        }
    }
}

TEST(Momentum, GainsAndReturnsTheTrueValueOfItsMultipliers) {
    for (const unsigned seed : {0U, 1U, 2U, 3U, 4U, 5U, 6U, 7U}) {
        etl::generate::Shape shape = etl::generate::preset("s");
        shape.rules = (seed & 1U) != 0;
        shape.hubs = (seed & 2U) != 0;
        shape.tight = shape.storage = shape.sizes = (seed & 4U) != 0;
        Root root(oracle::network_of(etl::generate::make_network(shape, seed)));
        const Ascent first = root.ascend_towards(model::unlimited, 30);
        // Most of its trials only steer, and their values are too high.
        const Ascent second = ascend(root.context, root.scope, first.multipliers, {},
                                     {.most_iterations = 100, .patience = 100, .with_momentum = true});
        EXPECT_GT(second.bound, first.bound) << "seed " << seed;
        EXPECT_NEAR(second.bound, Decomposition(root.context, root.scope).solve(second.multipliers),
                    1e-5 * second.bound)
            << "seed " << seed;
    }
}

/// Two regions, each with a plant, a warehouse and a customer of 1,000 units a year. Nothing goes between them.
oracle::Builder two_regions() {
    oracle::Builder input;
    input.product("F", {{"weight_kg", 1000}}).setting("days_per_year", 100);
    for (const std::string region : {"1", "2"}) {
        input.plant("P" + region).source("P" + region, "F").warehouse("W" + region).customer("C" + region);
        input.demand("C" + region, "F", 10).lane("P" + region, "W" + region).lane("W" + region, "C" + region);
    }
    return input;
}

double share_proven(const model::Network& network, double optimum) {
    EXPECT_NEAR(oracle::enumerate(network).value_or(oracle::Optimum()).cost, optimum, 1e-3);
    return Root(network).ascend_towards(optimum, 600).bound / optimum;
}

TEST(LagrangianBound, ChargesInFullForASupplierThatOnlyOneRegionUses) {
    oracle::Builder input = two_regions();
    input.material("M", {{"weight_kg", 1000}}).bom("F", "M", 1);
    for (const std::string supplier : {"S1", "S2"})
        input.supplier(supplier, {{"fixed_cost_per_year", 500}}).source(supplier, "M");
    input.lane("S1", "P1")
        .lane("S2", "P2")
        .lane("S1", "P2", {{"cost_per_tonne", 5}})
        .lane("S2", "P1", {{"cost_per_tonne", 5}});
    // Each supplier ships half of all the material, so a rule on totals would charge half of its cost.
    EXPECT_GT(share_proven(input.network(), 1000), 0.99);
}

TEST(LagrangianBound, DoesNotPoolMoreCustomersThanFitAWarehouse) {
    oracle::Builder input;
    input.setting("days_per_year", 100).setting("customer_sourcing", "one_warehouse").setting("holding_rate", 0.5);
    const std::array<std::string, 4> products{"A", "B", "C", "D"};
    for (const std::string& product : products) input.product(product, {{"unit_value", 100}, {"order_cost", 100}});
    for (const std::string warehouse : {"W1", "W2"}) input.warehouse(warehouse, {{"capacity_per_year", 400}});
    for (const std::string customer : {"C1", "C2"}) {
        input.customer(customer).lane("W1", customer).lane("W2", customer);
        for (const std::string& product : products) input.demand(customer, product, 1);
    }
    // Eight stocks at √(2·100·50·100) each. Pooling both customers half of the time would cost 71% of that.
    EXPECT_GT(Root(input.network()).ascend_towards(8000, 600).bound, 0.99 * 8000);
}

TEST(LagrangianBound, HoldsWhereAHubMayDeliverOrPassOnAndIsShortOfCapacity) {
    int tight = 0;
    const auto check = [&](const model::Network& network, const std::optional<oracle::Optimum>& truth) {
        if (!truth) return;
        const double bound = Root(network).ascend_towards(1.02 * truth->cost, 400).bound;
        EXPECT_LE(bound, truth->cost * (1 + 1e-7));
        tight += bound > 0.98 * truth->cost ? 1 : 0;
    };
    for_tiny_networks(1, 300, check, oracle::random_crowded_input);
    EXPECT_GE(tight, std::floor(50 * seed_factor() - 2)) << "a bound that is far too low would pass the other check";
}

}  // namespace
}  // namespace entrepot::solver
