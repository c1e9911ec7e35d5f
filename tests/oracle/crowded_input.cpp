#include "tests/oracle/builder.hpp"
#include "tests/oracle/draws.hpp"
#include "tests/oracle/oracle.hpp"

namespace entrepot::oracle {
namespace {

class CrowdedNetwork : Draws {
public:
    explicit CrowdedNetwork(std::uint64_t seed) : Draws(seed) {
        builder_.setting("days_per_year", 100).setting("customer_sourcing", "one_warehouse");
        builder_.setting("inbound_sourcing", "single");
        add_demand();
        add_supply();
        add_warehouses();
    }

    [[nodiscard]] const model::Input& input() const { return builder_.input(); }

private:
    void add_demand() {
        for (const char* product : {"A", "B"})
            builder_.product(product,
                             {{"unit_value", between(20, 100)}, {"order_cost", between(5, 100)}, {"weight_kg", 1000}});
        if (chance(0.25)) builder_.rows("items").back().set({{"unserved_cost_per_unit", between(8, 30)}});
        for (const char* customer : {"C1", "C2"}) {
            builder_.customer(customer);
            for (const char* product : {"A", "B"}) {
                const double mean = between(1, 10);
                builder_.demand(customer, product, mean, mean * between(0, 1));
                units_ += 100 * mean;
            }
        }
    }

    void add_supply() {
        builder_.material("M", {{"weight_kg", 1000}}).bom("A", "M", 1);
        builder_.plant("P", {{"fixed_cost_per_year", between(0, 500)}}).source("P", "A");
        for (const char* supplier : {"S1", "S2"}) {
            builder_.supplier(supplier, {{"fixed_cost_per_year", between(0, 600)}});
            builder_.source(supplier, "M", {{"capacity_per_year", sometimes(0.3, units_ * between(0.3, 0.6))}});
            builder_.lane(supplier, "P", {{"cost_per_unit", between(0, 2)}});
        }
        builder_.source("S1", "B");
    }

    // The hub is the cheap way in for one product, and the best place for the customers, but it cannot hold them all.
    void add_warehouses() {
        for (const std::string warehouse : {"H", "W"}) {
            const bool is_hub = warehouse == "H";
            builder_.warehouse(warehouse, {{"fixed_cost_per_year", between(0, 500)},
                                           {"capacity_per_year", units_ * between(0.55, is_hub ? 0.95 : 1.3)}});
            builder_.lane("P", warehouse,
                          {{"cost_per_unit", between(0, is_hub ? 1 : 12)},
                           {"transit_days", between(1, 5)},
                           {"fixed_cost_per_year", sometimes(0.4, between(0, 300))}});
            builder_.lane("S1", warehouse, {{"cost_per_unit", between(0, 2)}, {"transit_days", between(1, 5)}});
            for (const char* customer : {"C1", "C2"})
                builder_.lane(warehouse, customer, {{"cost_per_unit", between(0, is_hub ? 2 : 6)}});
        }
        if (chance(0.8)) builder_.lane("H", "W", {{"cost_per_unit", between(0, 1)}, {"transit_days", 1}});
    }

    Builder builder_;
    double units_ = 0;
};

}  // namespace

model::Input random_crowded_input(std::uint64_t seed) {
    return CrowdedNetwork(seed).input();
}

}  // namespace entrepot::oracle
