#include <algorithm>

#include "tests/oracle/draws.hpp"
#include "tests/oracle/oracle.hpp"

namespace entrepot::oracle {
namespace {

// A network that takes the oracle longer is passed over.
constexpr long most_nodes_of_a_risky_network = 1500;

// Adds the terms of stock to a network, in proportion to its demand and to the length of its year.
class RiskyNetwork : Draws {
public:
    RiskyNetwork(std::uint64_t seed, model::Input input)
        : Draws(seed),
          base_(network_of(input)),
          builder_(std::move(input)),
          day_(base_.settings().days_per_year / 365) {
        zeros_ = pick({0.0, 0.1, 0.3});
        whole_numbers_ = chance(0.2);
        const double often = pick({0.35, 0.6, 0.9});
        if (chance(0.7)) scale_storage(pick({2.0, 4.0}));
        if (chance(often)) add_reviews();
        if (chance(often)) add_unsteady_lead_times();
        if (!base_.distribution_only() && chance(0.35)) add_quick_unsteady_lanes();
        if (chance(often)) add_common_variation();
        if (chance(often)) add_minimum_orders();
        if (chance(0.15)) add_policy_terms();
        if (chance(0.25)) fit_storage_to_the_best_plan();
    }

    [[nodiscard]] const model::Input& input() const { return builder_.input(); }

private:
    std::vector<Row> products() {
        std::vector<Row> all = builder_.rows("items");
        std::erase_if(all, [](const Row& item) { return item.text("kind") == "material"; });
        return all;
    }

    [[nodiscard]] double units_per_year(const std::string& product) const {
        double units = 0;
        for (const model::Demand& demand : base_.demands()) {
            if (base_.item(demand.product).code == product) units += base_.units_per_year(demand);
        }
        return units;
    }

    void draw_days(std::string_view table, std::string_view column, double how_often, double most) {
        for (const Row& row : builder_.rows(table)) row.set({{column, sometimes(how_often, amount(0.5, most) * day_)}});
    }

    void scale_storage(double factor) {
        for (const char* table : {"sites", "site_sizes"}) {
            for (const Row& row : builder_.rows(table)) row.set({{"storage_m3", factor * row.number("storage_m3")}});
        }
    }

    void add_reviews() {
        if (chance(0.8)) builder_.setting("review_days", pick({0.0, 1.0, 1.0, 7.0, 7.0, 30.0}) * day_);
        draw_days("stocking", "review_days", 0.6, 20);
    }

    void add_unsteady_lead_times() {
        if (chance(0.4)) builder_.setting("lead_days_std", between(0, 4) * day_);
        draw_days("stocking", "lead_days_std", 0.4, 6);
        draw_days("sources", "lead_days_std", 0.6, 8);
        draw_days("rates", "days_std", 0.6, 6);
        draw_days("lanes", "transit_days_std", 0.6, 8);
    }

    // Often neither lane can carry all, so that one sets the lead time and the other its variance.
    void add_quick_unsteady_lanes() {
        double tonnes = 0;
        for (const model::Demand& demand : base_.demands()) {
            tonnes += base_.units_per_year(demand) * base_.item(demand.product).tonnes();
        }
        const bool both_needed = !base_.settings().single_inbound && chance(0.7);
        int left = 3;
        for (const Row& slow : builder_.rows("lanes")) {
            if (!slow.text("destination").starts_with('W') || slow.text("mode") != "truck" || --left < 0) continue;
            const double capacity = both_needed ? tonnes * uniform(0.3, 0.7) : blank;
            slow.set(
                {{"transit_days", between(6, 14)}, {"transit_days_std", 0}, {"capacity_tonnes_per_year", capacity}});
            builder_.lane(slow.text("origin"), slow.text("destination"),
                          {{"mode", "air"},
                           {"cost_per_unit", slow.number("cost_per_unit") * pick({1.0, 0.8, 1.5})},
                           {"cost_per_tonne", slow.number("cost_per_tonne")},
                           {"transit_days", between(0, 3)},
                           {"transit_days_std", between(1, 7) * day_},
                           {"capacity_tonnes_per_year", capacity}});
        }
    }

    void add_common_variation() {
        for (const Row& item : products()) item.set({{"common_variation", sometimes(0.85, amount(0.2, 2) * day_)}});
        const double steady = pick({0.0, 0.0, 0.5, 1.0});
        for (const Row& demand : builder_.rows("demand")) {
            if (chance(steady)) demand.set({{"std_per_day", 0}});
        }
    }

    double minimum_order(const std::string& product) {
        const double share = amount(0.01, 0.09) * pick({1.0, 1.0, 1.0, 0.1, 5.0});
        return share == model::unlimited ? share : share * units_per_year(product);
    }

    void add_minimum_orders() {
        for (const Row& item : products()) {
            item.set({{"min_order_quantity", sometimes(0.85, minimum_order(item.text("item")))}});
            if (chance(0.2)) item.set({{"order_cost", 0}});
        }
        for (const Row& stocking : builder_.rows("stocking")) {
            stocking.set({{"min_order_quantity", sometimes(0.5, minimum_order(stocking.text("product")))}});
        }
    }

    // These are for the policies, and must not change the best plan of an assembled network.
    void add_policy_terms() {
        if (chance(0.5)) builder_.setting("fill_rate", 0.95);
        for (const Row& item : products()) {
            item.set({{"pack_size", pick({blank, 1.0, 12.0})}, {"fill_rate", pick({blank, 0.0, 0.98})}});
        }
        for (const Row& stocking : builder_.rows("stocking")) stocking.set({{"fill_rate", pick({blank, 0.0, 0.9})}});
    }

    // The best plan's safety stock and minimum orders then barely fit one warehouse, or barely do not.
    void fit_storage_to_the_best_plan() {
        const std::optional<Optimum> best = enumerate(builder_.network(), most_nodes_of_a_risky_network);
        if (!best || best->least_storage_m3.empty()) return;
        const auto [warehouse, least_m3] = *std::ranges::max_element(
            best->least_storage_m3, {}, [](const auto& at_warehouse) { return at_warehouse.second; });
        if (least_m3 == 0) return;
        const double storage_m3 = least_m3 * pick({0.8, 0.999, 1.001, 1.001, 1.1, 1.3});
        for (const char* table : {"sites", "site_sizes"}) {
            for (const Row& row : builder_.rows(table)) {
                if (row.text("site") == base_.site(warehouse).code) row.set({{"storage_m3", storage_m3}});
            }
        }
    }

    model::Network base_;
    Builder builder_;
    double day_;  // the length of a day of a 365-day year, in the network's days
};

}  // namespace

model::Input random_risky_input(std::uint64_t seed) {
    std::mt19937_64 seeds(seed);
    const bool wide = seeds() % 5 < 3;
    while (true) {
        model::Input base = wide ? random_wide_input(seeds()) : random_tiny_input(seeds());
        try {
            model::Input risky = RiskyNetwork(seeds(), std::move(base)).input();
            if (risky.setting("customer_sourcing") == "split")
                static_cast<void>(enumerate(network_of(risky), most_nodes_of_a_risky_network));
            return risky;
        } catch (const Undecided&) {
            continue;
        }
    }
}

}  // namespace entrepot::oracle
