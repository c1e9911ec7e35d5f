#include <gmock/gmock.h>

#include <map>

#include "bench/formulation.hpp"
#include "bench/table.hpp"
#include "etl/generate/generate.hpp"
#include "tests/oracle/oracle.hpp"

namespace entrepot::bench {
namespace {

TEST(Peers, AgreeWithEnumerationOnTinyNetworks) {
    std::map<Contender, int> solved;
    for (std::uint64_t seed = 0; seed < 90; ++seed) {
        const model::Network network = oracle::network_of(oracle::random_tiny_input(seed));
        const std::optional<oracle::Optimum> optimum = oracle::enumerate(network);
        const Result peer = run_peer(network, {.gap = 1e-5, .seconds = model::unlimited});
        SCOPED_TRACE("seed " + std::to_string(seed) + " " + peer.remark);
        if (!optimum) {
            EXPECT_EQ(peer.cost, model::unlimited);
            continue;
        }
        // A peer may fail, but the formulation must never lead it to a wrong answer.
        EXPECT_GE(peer.cost, optimum->cost * (1 - 1e-7));
        EXPECT_LE(peer.bound, optimum->cost * (1 + 1e-6));
        if (peer.reached(1e-4)) ++solved[peer.contender];
    }
    EXPECT_GT(solved[Contender::bonmin], 45);
    EXPECT_GT(solved[Contender::cbc], 3);
}

TEST(Peers, RefuseWhatTheyDoNotModel) {
    for (const etl::generate::Variant& variant : etl::generate::variants()) {
        etl::generate::Shape shape = etl::generate::preset("xs");
        shape.*variant.is_on = true;
        const model::Network network = oracle::network_of(etl::generate::make_network(shape, 1));
        const bool is_modelled =
            shape.tight || shape.storage || shape.rules || shape.distribution_only || shape.freight;
        EXPECT_EQ(not_formulated(network).empty(), is_modelled) << variant.name;
        if (!is_modelled) {
            EXPECT_THAT(run_peer(network, {}).remark, testing::StartsWith("not run: the peers do not model"));
        }
    }
}

TEST(Peers, RefuseEachTermOfStockThatTheyDoNotModel) {
    const auto refusal = [](const char* table, const char* column) {
        model::Input input = etl::generate::make_network(etl::generate::preset("xs"), 1);
        input[table].set(0, column, "0.5");
        return not_formulated(oracle::network_of(input));
    };
    EXPECT_EQ(refusal("items", "common_variation"), "common variation");
    EXPECT_EQ(refusal("items", "min_order_quantity"), "minimum orders");
    EXPECT_EQ(refusal("sources", "lead_days_std"), "lead times that vary");
    EXPECT_EQ(refusal("rates", "days_std"), "lead times that vary");
}

TEST(Table, MarksAGapNotReachedAndABoundAboveAnotherSolversPlan) {
    const model::Network network = oracle::network_of(oracle::random_tiny_input(1));
    const Result ours{Contender::entrepot, 0.5, 0.1, 100, 100, 20};
    EXPECT_THAT(table_rows("n", network, 1e-4, {ours, {Contender::bonmin, 60, 2, 110, 99, 50}}),
                testing::HasSubstr("| Bonmin B-OA | > 60.0 | 2.00 | 110.00 | 99.00 | 10.0000% | 50 | > 120 |"));
    EXPECT_THAT(table_rows("n", network, 1e-4, {ours, {Contender::cbc, 1, 1, 110, 110, 50}}),
                testing::HasSubstr("FALSE BOUND"));
}

}  // namespace
}  // namespace entrepot::bench
