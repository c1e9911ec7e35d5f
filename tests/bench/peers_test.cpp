#include <gmock/gmock.h>
#include <unistd.h>

#include <fstream>
#include <map>

#include "bench/networks.hpp"
#include "bench/table.hpp"
#include "etl/generate/generate.hpp"
#include "support/errors.hpp"
#include "tests/oracle/oracle.hpp"

namespace entrepot::bench {
namespace {

TEST(Peers, AgreeWithEnumerationOnTinyNetworks) {
    std::map<Contender, int> solved;
    for (std::uint64_t seed = 0; seed < 90; ++seed) {
        const model::Network network = oracle::network_of(oracle::random_input(seed));
        const std::optional<oracle::Optimum> optimum = oracle::enumerate(network);
        // Bonmin may go round in circles for ever. Otherwise it needs a fraction of a second.
        const Result peer = run_peer(model::Horizon(network), {.gap = 1e-5, .seconds = 10});
        SCOPED_TRACE("seed " + std::to_string(seed) + " " + peer.remark);
        if (!optimum) {
            EXPECT_EQ(peer.cost, model::unlimited);
            continue;
        }
        // A peer may fail, but the formulation must never lead it to a wrong answer.
        EXPECT_GE(peer.cost, optimum->lower_bound * (1 - 1e-7));
        EXPECT_LE(peer.bound, optimum->cost * (1 + 1e-6));
        if (peer.reached(1e-4)) ++solved[peer.contender];
    }
    EXPECT_GT(solved[Contender::bonmin], 40);
    EXPECT_GT(solved[Contender::cbc], 3);
}

TEST(Peers, AreNotGivenAModelThatIsNotConvex) {
    EXPECT_EQ(run_peer(load_horizon("xs:1:split"), {}).remark, "not run: split demand with stock is not convex");
}

TEST(Networks, HaveEveryVariantAndAnyNumberOfPeriods) {
    for (const etl::generate::Variant& variant : etl::generate::variants())
        EXPECT_FALSE(load_horizon("xs:1:" + std::string(variant.name)).has_periods());
    EXPECT_EQ(load_horizon("xs:1:futures").periods().size(), 3);
    const model::Horizon both = load_horizon("xs:1:years=2:futures=4:contracts");
    EXPECT_EQ(both.years().size(), 2);
    EXPECT_EQ(both.periods().size(), 8);
    for (const char* wrong : {"xs", "xs:1:years=0", "xs:1:years=x", "xs:1:hubs=2", "xs:1:none"})
        EXPECT_THROW(static_cast<void>(load_horizon(wrong)), UsageError) << wrong;
}

TEST(Networks, WithContractsHaveLanesThatHoldPartOfWhatACustomerBuys) {
    const model::Horizon horizon = load_horizon("m:1:contracts");
    const model::Network& network = horizon.base();
    std::map<model::SiteId, double> tonnes;
    for (const model::Demand& demand : network.demands())
        tonnes[demand.customer] += network.units_per_year(demand) * network.item(demand.product).tonnes();
    EXPECT_NEAR(network.records().lanes.size(), 10 * 60 / 2.0, 50);
    for (const model::Lane& lane : network.records().lanes) {
        EXPECT_GT(lane.fixed_cost_per_year, 0);
        EXPECT_LT(lane.capacity_tonnes_per_year, tonnes.at(lane.destination));
    }
}

TEST(Networks, OfAFamilyComeInTheOrderOfTheirNumbers) {
    const std::filesystem::path directory = testing::TempDir() + "entrepot-families-" + std::to_string(getpid());
    for (const char* name : {"a-p19", "a-p7", "ab-p1"}) {
        create_directories(directory / name);
        std::ofstream(directory / name / "sites.csv") << "site\n";
    }
    EXPECT_THAT(family_members(directory, "a"), testing::ElementsAre(directory / "a-p7", directory / "a-p19"));
    EXPECT_EQ(family_members(directory, "all").size(), 3);
    EXPECT_THROW(static_cast<void>(family_members(directory, "b")), UsageError);
    remove_all(directory);
}

TEST(Table, MarksAGapNotReachedAndABoundAboveAnotherSolversPlan) {
    const model::Horizon network(oracle::network_of(oracle::random_tiny_input(1)));
    const Result ours{Contender::entrepot, 0.5, 0.1, 100, 100, 20};
    EXPECT_THAT(table_rows("n", network, 1e-4, {ours, {Contender::bonmin, 60, 2, 110, 99, 50}}),
                testing::HasSubstr("| Bonmin B-OA | > 60.0 | 2.00 | 110.00 | 99.00 | 10.0000% | 50 | > 120 |"));
    EXPECT_THAT(table_rows("n", network, 1e-4, {ours, {Contender::cbc, 1, 1, 110, 110, 50}}),
                testing::HasSubstr("FALSE BOUND"));
}

}  // namespace
}  // namespace entrepot::bench
