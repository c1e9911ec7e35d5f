#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "model/evaluator/evaluate.hpp"
#include "tests/oracle/oracle.hpp"

namespace entrepot::oracle {
namespace {

using Term = std::vector<std::string_view>;  // its columns and settings

model::Input without(const model::Input& input, const Term& term) {
    Builder builder(input);
    for (const model::Table& table : input.tables()) {
        for (const Row& row : builder.rows(table.spec().name)) {
            for (const model::ColumnSpec& column : table.spec().columns) {
                const std::string name = column.name == "value" ? row.text("setting") : std::string(column.name);
                if (std::ranges::count(term, name) > 0) row.set({{column.name, ""}});
            }
        }
    }
    return builder.input();
}

bool has_two_worst_feeds(const model::Network& network, const model::Plan& plan) {
    for (const model::Stock& stock : model::evaluate(network, plan).stocks) {
        std::vector<std::pair<double, double>> feeds;
        for (const model::Flow& flow : plan.flows) {
            const auto lane = network.lane(flow.origin, flow.destination, flow.mode);
            if (!lane || flow.destination != stock.warehouse || flow.item != stock.product) continue;
            feeds.emplace_back(network.delivery_days(*lane, flow.item),
                               network.delivery_days_variance(*lane, flow.item));
        }
        const auto less_steady = [&](const auto& feed) { return feed.second > std::ranges::max(feeds).second; };
        if (std::ranges::any_of(feeds, less_steady)) return true;
    }
    return false;
}

// The plan that is best without a term is a rival, costed by the evaluator. It must never beat the oracle's bound.
TEST(RiskyInput, IgnoringATermOftenGivesAWorsePlanAndNeverABetterOne) {
    const std::vector<Term> terms{{"review_days"},
                                  {"lead_days_std", "days_std", "transit_days_std"},
                                  {"common_variation"},
                                  {"min_order_quantity"}};
    const std::uint64_t seeds = seed_count(200);
    std::map<std::string_view, int> misled;
    int two_worst_feeds = 0;
    double infeasible = 0;
    double inexact = 0;
    for (std::uint64_t seed = 0; seed < seeds; ++seed) {
        const model::Input input = random_risky_input(seed);
        const model::Network network = network_of(input);
        const std::optional<Optimum> optimum = enumerate(network);
        infeasible += optimum ? 0 : 1;
        inexact += optimum && optimum->upper_bound_only ? 1 : 0;
        two_worst_feeds += optimum && has_two_worst_feeds(network, optimum->plan) ? 1 : 0;
        const double bound = optimum ? optimum->lower_bound : model::unlimited;
        for (const Term& term : terms) {
            const model::Input plainer = without(input, term);
            if (to_text(plainer) == to_text(input)) continue;
            std::optional<Optimum> rival;
            try {
                rival = enumerate(network_of(plainer), 500);
            } catch (const Undecided&) {
                continue;
            }
            if (!rival) continue;
            rival->plan.order_quantities = model::best_order_quantities(network, rival->plan);
            const model::Evaluation evaluation = model::evaluate(network, rival->plan);
            const double cost = evaluation.keeps_rules() ? evaluation.costs.total() : model::unlimited;
            ASSERT_GE(cost, bound * (1 - 1e-8)) << term[0] << ", seed " << seed << "\n" << to_text(input);
            misled[term[0]] += optimum && cost > optimum->cost * (1 + 1e-6) ? 1 : 0;
        }
    }
    for (const Term& term : terms) EXPECT_GE(misled[term[0]], 5) << term[0];
    EXPECT_GE(two_worst_feeds, 5);
    EXPECT_NEAR(infeasible / seeds, 0.25, 0.08);
    EXPECT_LT(inexact / seeds, 0.03);
}

}  // namespace
}  // namespace entrepot::oracle
