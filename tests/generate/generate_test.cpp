#include "etl/generate/generate.hpp"

#include <gmock/gmock.h>

#include <set>

#include "etl/files/read.hpp"
#include "etl/input/periods.hpp"
#include "etl/run/validation.hpp"
#include "model/evaluator/evaluate.hpp"
#include "model/input/assemble.hpp"
#include "solver/explain/explain.hpp"
#include "solver/solve.hpp"
#include "support/digest.hpp"
#include "tests/oracle/oracle.hpp"
#include "tests/support/program.hpp"

namespace entrepot::etl::generate {
namespace {

using oracle::network_of;
using oracle::to_text;
using testing::HasSubstr;

Shape with_every_variant(Shape shape) {
    shape.tight = shape.storage = shape.rules = true;
    return shape;
}

model::Evaluation planned(const model::Network& network, double gap) {
    const solver::Outcome outcome = solver::solve(network, {.time_limit_seconds = model::unlimited, .gap = gap});
    return model::evaluate(network, outcome.plan.value_or(model::Plan()));
}

// If this changes, so do the networks that people have measured with.
TEST(Generate, GivesTheSameCellsOnEveryMachine) {
    Digest digest;
    digest.add(to_text(make_network(with_every_variant(preset("costly-stock")), 1)));
    EXPECT_EQ(digest.finish(), "f41508e5bda09b895a01f0fc713154e8f417b899ea7dcf02511bdea8bb932749");
}

TEST(Generate, VariantsShareTheirDemandAndSeedsDoNot) {
    const auto demand_of = [](const Shape& shape, int seed) {
        model::Input only;
        only["demand"] = make_network(shape, seed)["demand"];
        return to_text(only);
    };
    EXPECT_EQ(demand_of(preset("s"), 1), demand_of(with_every_variant(preset("s")), 1));
    EXPECT_NE(demand_of(preset("s"), 1), demand_of(preset("s"), 2));
}

TEST(Generate, EveryPresetIsValidWithTheCountsPromised) {
    for (const auto& [name, shape] : presets()) {
        SCOPED_TRACE(name);
        const model::Network network = network_of(make_network(with_every_variant(shape), 3));
        EXPECT_EQ(std::ssize(network.sites_of(model::SiteKind::warehouse)), shape.warehouses);
        EXPECT_EQ(std::ssize(network.demands()),
                  shape.customers * shape.products_per_customer.value_or(shape.products));
        for (const model::Problem& problem : model::likely_mistakes(network)) ADD_FAILURE() << describe(problem);
        EXPECT_TRUE(solver::quick_conflicts(network).empty());
    }
}

TEST(Generate, AnyCountsAndVariantsHaveAPlan) {
    for (int seed = 0; seed < 120; ++seed) {
        Shape shape{1 + seed % 2, seed % 3, 1 + seed / 3 % 3, 1 + seed % 4, 1 + seed / 4 % 2};
        shape.materials = shape.plants > 0 ? seed / 2 % 3 : 0;
        shape.tight = seed % 5 > 0;
        shape.storage = seed % 7 > 1;
        shape.rules = seed % 11 > 3;
        shape.risk = seed % 23 < 3;
        shape.distribution_only = seed % 13 == 0;
        if (seed % 17 < 4) shape.inventory_share = 0.5;
        if (seed % 19 < 4) shape.products_per_customer = 1;
        const model::Input input = make_network(shape, seed);
        ASSERT_TRUE(oracle::enumerate(network_of(input))) << "seed " << seed << "\n" << to_text(input);
    }
}

TEST(Generate, HubsSizesAndTheRestAloneAndTogetherHaveAPlanAndNoDoubts) {
    const std::vector<Variant>& all = variants();
    for (std::size_t seed = 0; seed < 2 * all.size(); ++seed) {
        Shape shape = preset("xs");
        for (std::size_t index = 0; index < all.size(); ++index)
            shape.*all[index].is_on = (index == seed % all.size()) == (seed < all.size());
        shape.distribution_only = shape.distribution_only && !shape.hubs && !shape.direct;
        const model::Input input = make_network(shape, seed);
        const model::Network network = network_of(input);
        for (const model::Problem& problem : model::doubts_about(input, network)) ADD_FAILURE() << describe(problem);
        EXPECT_TRUE(planned(network, 0.5).keeps_rules()) << "seed " << seed;
    }
}

TEST(Generate, FuturesAndYearsAreValidWithEveryVariantAndEachPeriodHasAPlan) {
    for (std::size_t seed = 0; seed < variants().size(); ++seed) {
        Shape shape = preset("xs");
        shape.*variants()[seed].is_on = true;
        shape.futures = seed % 3 == 0 ? 0 : 3;
        shape.years = seed % 3 == 1 ? 0 : 2;
        const model::Input input = make_network(shape, seed);
        std::vector<model::Problem> problems;
        add_input_errors(input, problems);
        ASSERT_EQ(model::summarise_errors(problems), "");
        const model::Horizon horizon = assemble_horizon(input);
        EXPECT_EQ(check_network(input, horizon, true, problems), ExitCode::success)
            << model::summarise_errors(problems);
        EXPECT_EQ(std::ssize(horizon.periods()), std::max(1, shape.futures) * std::max(1, shape.years));
        for (const model::Period& period : horizon.periods())
            EXPECT_TRUE(planned(network_of(period_input(input, period.name)), 0.9).keeps_rules()) << period.name;
    }
}

TEST(Generate, EachVariantMakesThePlanDifferent) {
    const double plain = planned(network_of(make_network(preset("xs"), 1)), 1e-5).costs.total();
    for (bool Shape::*variant : {&Shape::tight, &Shape::storage, &Shape::rules, &Shape::hubs, &Shape::direct,
                                 &Shape::sizes, &Shape::service, &Shape::freight, &Shape::carbon, &Shape::risk}) {
        Shape shape = preset("xs");
        shape.*variant = true;
        const model::Evaluation evaluation = planned(network_of(make_network(shape, 1)), 1e-5);
        EXPECT_TRUE(evaluation.keeps_rules());
        EXPECT_GT(std::abs(evaluation.costs.total() / plain - 1), 2e-4);
    }
}

TEST(Generate, HubsAndDirectDeliveryPayForSomeOfTheDemand) {
    for (const auto& [variant, leg] :
         {std::pair(&Shape::hubs, model::Leg::transfer), {&Shape::direct, model::Leg::direct}}) {
        Shape shape = preset("l");
        shape.*variant = true;
        const model::Network network = network_of(make_network(shape, 1));
        const model::Plan plan =
            solver::solve(network, {.time_limit_seconds = model::unlimited, .gap = 0.02}).plan.value_or(model::Plan());
        std::set<std::optional<model::Leg>> legs;
        for (const model::Flow& flow : plan.flows) legs.insert(network.leg(flow.origin, flow.destination));
        EXPECT_TRUE(legs.contains(leg) && legs.contains(model::Leg::outbound)) << name(leg);
    }
}

TEST(Generate, InventoryIsAboutHalfOfTheCostOfCostlyStock) {
    const auto inventory_share = [](std::string_view size) {
        const model::Costs costs = planned(network_of(make_network(preset(size), 2)), 0.05).costs;
        using enum model::Component;
        return (costs[ordering] + costs[cycle_stock] + costs[safety_stock]) / costs.total();
    };
    EXPECT_NEAR(inventory_share("costly-stock"), 0.5, 0.1);
    EXPECT_LT(inventory_share("l"), 0.25);
}

support::Finished generate(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "generate");
    return support::run_program(support::entrepot_command(arguments));
}

TEST(GenerateCommand, WritesAFolderThatReadsBackAsTheSameNetwork) {
    const support::TempFolder folder;
    const auto result = generate({"--to", folder / "new", "--size", "s", "--seed", "7", "--customers", "9", "--rules"});
    ASSERT_EQ(result.exit_code, 0) << result;
    EXPECT_THAT(result.output, HasSubstr("27 demand rows"));
    Shape shape = preset("s");
    shape.customers = 9;
    shape.rules = true;
    EXPECT_EQ(to_text(files::read_input(folder / "new").input), to_text(make_network(shape, 7)));
}

TEST(GenerateCommand, ReplacesANetworkOnlyWhenToldToAndThenWholly) {
    const support::TempFolder folder;
    ASSERT_EQ(generate({"--to", folder / "n", "--rules"}).exit_code, 0);
    const std::string sites = support::read_file(folder / "n/sites.csv");
    const auto refused = generate({"--to", folder / "n", "--seed", "2"});
    EXPECT_EQ(refused.exit_code, 2);
    EXPECT_THAT(refused.errors, HasSubstr("--overwrite"));
    EXPECT_EQ(support::read_file(folder / "n/sites.csv"), sites);

    ASSERT_EQ(generate({"--to", folder / "n", "--distribution-only", "--overwrite"}).exit_code, 0);
    const model::Network network = network_of(files::read_input(folder / "n").input);
    EXPECT_TRUE(network.distribution_only() && network.records().lanes.empty());
}

TEST(GenerateCommand, RefusesWhatCannotBeMadeAndWritesNothing) {
    const support::TempFolder folder;
    const auto refusal = [&](const std::string& flag, const std::string& value) {
        const auto result = generate({"--to", folder / "n", flag, value});
        EXPECT_EQ(result.exit_code, 2) << result;
        return result.errors;
    };
    EXPECT_THAT(refusal("--size", "huge"), HasSubstr("xxl"));
    EXPECT_THAT(refusal("--warehouses", "0"), HasSubstr("--warehouses"));
    EXPECT_THAT(refusal("--periods", "61"), HasSubstr("--periods"));
    EXPECT_THAT(refusal("--plants", "0"), HasSubstr("materials need a supplier and a plant"));
    EXPECT_THAT(refusal("--customers", "900000"), HasSubstr("the limit is"));
    EXPECT_EQ(generate({"--to", ""}).exit_code, 2);
    EXPECT_FALSE(std::filesystem::exists(folder / "n"));
}

}  // namespace
}  // namespace entrepot::etl::generate
