// Branches on how many sites a region has, against all subsets of the sites.

#include "solver/bound/regions.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <random>

#include "solver/bound/site_choice.hpp"
#include "tests/oracle/builder.hpp"

namespace entrepot::solver {
namespace {

constexpr int warehouse_count = 10;

/// Between them they must ship 36,500 units. Some are in one of two groups, and now and then one has no position.
model::Network scattered_warehouses(std::mt19937& random) {
    const auto between = [&](int least, int most) {
        return static_cast<double>(least + random() % (most - least + 1));
    };
    oracle::Builder input;
    input.product("F").setting("customer_sourcing", "split").customer("C").demand("C", "F", 100);
    for (int site = 0; site < warehouse_count; ++site) {
        const std::string code = "W" + std::to_string(site);
        const bool is_placed = random() % 20 != 0;
        input.warehouse(code, {{"latitude", is_placed ? between(40, 50) : model::unlimited},
                               {"longitude", is_placed ? between(0, 20) : model::unlimited},
                               {"fixed_cost_per_year", 100},
                               {"capacity_per_year", between(6000, 20000)},
                               {"site_group", site < 3   ? "a"
                                              : site < 5 ? "b"
                                                         : ""}});
        input.lane(code, "C");
    }
    input.row("site_groups", {{"site_group", "a"}, {"min_open", between(0, 1)}, {"max_open", 2}});
    input.row("site_groups", {{"site_group", "b"}, {"max_open", between(1, 2)}});
    return input.network();
}

/// The warehouses of such a network, and the limits on sets of them. A set has a bit for each.
class SiteSets {
public:
    explicit SiteSets(const Echelon& echelon) : echelon_(echelon) {
        for (const model::SiteCount count : echelon.group_counts) limits_.emplace_back(0, count);
        for (const int site : indexes(echelon.groups)) {
            if (echelon.groups[site] != none) limits_[echelon.groups[site]].first |= 1U << site;
        }
    }

    void limit(const std::vector<int>& gates, model::SiteCount count) {
        limits_.emplace_back(0, count);
        for (const int gate : gates) limits_.back().first |= 1U << (gate - echelon_.gates.front());
    }

    [[nodiscard]] double least_value(const std::vector<double>& values) const {
        double least = model::unlimited;
        for (unsigned set = 0; set < 1U << warehouse_count; ++set) {
            double value = 0;
            double capacity = 0;
            for (const int site : indexes(echelon_.gates)) {
                value += (set >> site & 1U) * values[echelon_.gates[site]];
                capacity += (set >> site & 1U) * echelon_.capacities[site];
            }
            const auto is_kept = [set](const auto& limit) {
                const int open = std::popcount(set & limit.first);
                return open >= limit.second.least && open <= limit.second.most;
            };
            if (capacity >= echelon_.volume && std::ranges::all_of(limits_, is_kept)) least = std::min(least, value);
        }
        return least;
    }

private:
    const Echelon& echelon_;
    std::vector<std::pair<unsigned, model::SiteCount>> limits_;
};

TEST(Regions, LeaveTheChoiceOfSitesExactAtAnyDepth) {
    int nested = 0;
    int empty = 0;
    for (unsigned seed = 0; seed < 400 && !HasFailure(); ++seed) {
        std::mt19937 random(seed);
        const model::Network network = scattered_warehouses(random);
        const Instance instance = make_instance(network);
        const auto by_gate = [&](double least, double step) {
            std::vector<double> numbers(instance.gates.size());
            for (double& number : numbers) number = least + step * static_cast<double>(random() % 100);
            return numbers;
        };
        std::optional<Scope> scope = Scope(instance);
        const Regions regions(instance, *scope, by_gate(0, 0.01));
        SiteSets sets(instance.warehouse_echelon);
        for (int depth = 0; depth < 7 && scope; ++depth) {
            std::vector<Branch> branches{
                {Branch::Kind::site, instance.warehouse_echelon.gates[random() % warehouse_count]}};
            if (!scope->is_free(branches.front().subject)) branches.clear();
            regions.add_branches(*scope, by_gate(0, 0.01), std::vector(instance.gates.size(), 1.0), branches);
            if (branches.empty()) break;
            const Branch& branch = branches[random() % branches.size()];
            const bool yes = random() % 2 == 0;
            const bool is_region = branch.kind == Branch::Kind::region;
            const int most = is_region ? branch.limit.count.most : 0;
            sets.limit(is_region ? *branch.limit.gates : std::vector{branch.subject},
                       yes ? model::SiteCount{.least = most + 1} : model::SiteCount{.most = most});
            scope = child_scope(instance, *scope, branch, yes);

            const std::vector<double> values = by_gate(-30, 1);
            const double least = sets.least_value(values);
            empty += least == model::unlimited ? 1 : 0;
            if (!scope) {
                EXPECT_EQ(least, model::unlimited) << "seed " << seed;
                break;
            }
            const Echelon echelon = narrowed(instance, *scope, instance.warehouse_echelon);
            nested += std::ranges::count(echelon.outer_groups, none) < std::ssize(echelon.outer_groups) ? 1 : 0;
            EXPECT_EQ(choose_sites(echelon, scope->gates, values, 100000).bound, least) << "seed " << seed;
            EXPECT_LE(choose_sites(echelon, scope->gates, values, 2).bound, least + 1e-9) << "seed " << seed;
        }
    }
    EXPECT_GT(nested, 500);
    EXPECT_GT(empty, 20);
}

TEST(Regions, PutNeighboursTogether) {
    oracle::Builder input;
    input.product("F").customer("C").demand("C", "F", 1);
    for (const auto& [code, longitude] : {std::pair("A", 0.0), {"B", 30}, {"D", 1}, {"E", 31}})
        input.warehouse(code, {{"latitude", 45}, {"longitude", longitude}, {"fixed_cost_per_year", 1}}).lane(code, "C");
    const model::Network network = input.network();
    const Instance instance = make_instance(network);
    const Scope scope(instance);
    const std::vector<int>& gates = instance.warehouse_echelon.gates;
    std::vector<double> shares(instance.gates.size(), 0.25);
    shares[gates[1]] = shares[gates[3]] = 0.75;
    std::vector<Branch> branches;
    Regions(instance, scope, shares).add_branches(scope, shares, std::vector(shares.size(), 1.0), branches);
    // Half a site in the west, and one and a half in the east. The two together are whole.
    std::map<std::vector<int>, int> limits;
    for (const Branch& branch : branches) limits[*branch.limit.gates] = branch.limit.count.most;
    EXPECT_EQ(limits, (std::map<std::vector<int>, int>{{{gates[0], gates[2]}, 0}, {{gates[1], gates[3]}, 1}}));
}

}  // namespace
}  // namespace entrepot::solver
