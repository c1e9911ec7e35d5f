#include "etl/generate/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "etl/generate/draws.hpp"
#include "etl/generate/extras.hpp"
#include "etl/generate/periods.hpp"
#include "etl/generate/rows.hpp"

namespace entrepot::etl::generate {
namespace {

// Padded, so that codes sort in the order of their numbers.
std::string code_of(char letter, int index, std::size_t count) {
    return fmt::format("{}{:0{}}", letter, index + 1, std::to_string(count).size());
}

class Tabulator {
public:
    Tabulator(const World& world, const Shape& shape, std::uint64_t seed) : world_(world), shape_(shape), seed_(seed) {}

    model::Input run() {
        add_upstream_sites(Draws(seed_, 3));
        add_warehouses(Draws(seed_, 4));
        add_customers(Draws(seed_, 5));
        add_products(Draws(seed_, 6));
        add_materials(Draws(seed_, 7));
        add_rates();
        add_setting("lead_days", model::format_number(stocking_lead_days));
        if (shape_.rules) add_rules(Draws(seed_, 8));
        if (shape_.split) add_setting("customer_sourcing", "split");
        add_extras(world_, shape_, seed_, input_);
        add_periods(world_, shape_, seed_, input_);
        return std::move(input_);
    }

private:
    [[nodiscard]] std::string supplier(int s) const { return code_of('S', s, world_.suppliers.size()); }
    [[nodiscard]] std::string plant(int p) const { return code_of('P', p, world_.plants.size()); }
    [[nodiscard]] std::string maker(int m) const { return world_.plants.empty() ? supplier(m) : plant(m); }
    [[nodiscard]] std::string warehouse(int w) const { return code_of('W', w, world_.warehouses.size()); }
    [[nodiscard]] std::string product(int p) const { return code_of('G', p, world_.products.size()); }

    RowWriter add(std::string_view table) { return RowWriter(input_[table]); }
    void add_setting(std::string_view name, std::string_view value) {
        add("settings").text("setting", name).text("value", value);
    }

    RowWriter add_site(const std::string& code, std::string_view kind, Spot spot) {
        RowWriter row = add("sites");
        row.text("site", code).text("kind", kind);
        row.text("latitude", fmt::format("{:.3f}", 45.2 + spot.north / km_per_degree_north));
        return row.text("longitude", fmt::format("{:.3f}", 2 + spot.east / km_per_degree_east));
    }

    void add_upstream_sites(Draws draws) {
        for (int s = 0; s < std::ssize(world_.suppliers); ++s) {
            add_site(supplier(s), "supplier", world_.suppliers[s])
                .number("fixed_cost_per_year", draws.between(1, 4) * world_.tonnes_per_year / world_.suppliers.size());
        }
        if (world_.plants.empty()) return;
        std::vector<double> home_units(world_.plants.size());
        for (const Product& each : world_.products) home_units[each.home] += each.units_per_year;
        const double usual_units = (shape_.tight ? 1.8 : 3.6) * world_.units_per_year / world_.plants.size();
        for (int p = 0; p < std::ssize(world_.plants); ++p) {
            const double size = draws.between(0.8, 1.2);
            const double cost = size * draws.between(22, 38) * world_.tonnes_per_year / world_.plants.size();
            add_site(plant(p), "plant", world_.plants[p])
                .number("fixed_cost_per_year", cost)
                .number("capacity_per_year", std::max(size * usual_units, rounding_margin * home_units[p]));
        }
    }

    void add_warehouses(Draws draws) {
        double usual_m3 = 0;
        for (const Warehouse& each : world_.warehouses)
            usual_m3 += (each.safety_m3 + 0.7 * each.order_m3) / world_.in_use;
        for (int w = 0; w < std::ssize(world_.warehouses); ++w) {
            const Warehouse& each = world_.warehouses[w];
            RowWriter row = add_site(warehouse(w), "warehouse", each.spot);
            row.number("fixed_cost_per_year", world_.warehouse_cost * std::sqrt(each.size) * draws.between(0.75, 1.25));
            row.number("handling_cost_per_unit", rounded(draws.between(0.15, 0.5), 2));
            row.number("capacity_per_year", rounding_margin * each.capacity_per_year);
            const double least_m3 = map_margin * each.safety_m3 + 0.1 * each.order_m3;
            if (shape_.storage) row.number("storage_m3", std::max(each.size * usual_m3, least_m3));
        }
    }

    void add_customers(Draws draws) {
        for (int c = 0; c < std::ssize(world_.customers); ++c) {
            const Customer& customer = world_.customers[c];
            const std::string code = code_of('C', c, world_.customers.size());
            RowWriter row = add_site(code, "customer", customer.spot);
            if (shape_.rules && draws.below(4) == 0) {
                const double km = km_between(world_.warehouses[customer.warehouse].spot, customer.spot);
                row.number("max_delivery_days", std::max(2.0, std::ceil(last_leg.days(map_margin * km))));
            }
            for (const Want& want : customer.wants) {
                RowWriter demand = add("demand");
                demand.text("customer", code).text("product", product(want.product));
                demand.number("mean_per_day", want.mean_per_day).number("std_per_day", want.std_per_day);
            }
        }
    }

    // Up to `most` different indexes below `count`, with `first` the first.
    static std::vector<int> some_of(int count, int most, int first, Draws& draws) {
        std::vector<int> chosen{first};
        while (std::ssize(chosen) < std::min(count, most)) {
            const int next = draws.below(count);
            if (std::ranges::find(chosen, next) == chosen.end()) chosen.push_back(next);
        }
        return chosen;
    }

    // The sources of an item: some at random, and its share of all the sites, so that each site has something to offer.
    static std::vector<int> sites_for(int item, int items, int sites, int at_random, int first, Draws& draws) {
        std::vector<int> chosen = some_of(sites, at_random, first, draws);
        for (int site = item; site < sites; site += items) {
            if (std::ranges::find(chosen, site) == chosen.end()) chosen.push_back(site);
        }
        return chosen;
    }

    void add_products(Draws draws) {
        const int makers = static_cast<int>(world_.makers().size());
        for (int p = 0; p < std::ssize(world_.products); ++p) {
            const Product& each = world_.products[p];
            RowWriter item = add("items");
            item.text("item", product(p)).text("kind", "product").number("unit_value", each.unit_value);
            item.number("weight_kg", each.weight_kg).number("volume_m3", each.volume_m3);
            item.number("order_cost", each.order_cost);
            if (makers == 0) continue;
            const std::vector<int> sites =
                sites_for(p, shape_.products, makers, std::clamp(2 * makers / 3, 2, 8), each.home, draws);
            for (const int m : sites) {
                RowWriter source = add("sources");
                source.text("site", maker(m)).text("item", product(p));
                source.number("unit_cost", each.weight_kg * draws.between(0.04, 0.08));
                source.number("lead_days", m == each.home ? each.lead_days : 2 + draws.below(9));
                const double set_up = draws.between(1, 4) * world_.tonnes_per_year / world_.products.size();
                if (shape_.rules) source.number("fixed_cost_per_year", set_up);
            }
        }
    }

    // A material's unit is a kilogram, and a product's materials weigh a little more than it does.
    void add_materials(Draws draws) {
        if (shape_.materials == 0) return;
        const auto material = [&](int m) { return code_of('M', m, shape_.materials); };
        std::vector<double> kg_per_year(shape_.materials);
        for (int p = 0; p < std::ssize(world_.products); ++p) {
            const std::vector<int> parts = some_of(shape_.materials, 2 + draws.below(2), p % shape_.materials, draws);
            for (const int m : parts) {
                const double kg = rounded(world_.products[p].weight_kg / parts.size() * draws.between(0.8, 1.3));
                add("bom").text("product", product(p)).text("material", material(m)).number("quantity", kg);
                kg_per_year[m] += kg * world_.products[p].units_per_year;
            }
        }
        for (int m = 0; m < shape_.materials; ++m) {
            add("items")
                .text("item", material(m))
                .text("kind", "material")
                .number("weight_kg", 1)
                .number("unit_value", draws.between(1, 4));
            const std::vector<int> sellers =
                sites_for(m, shape_.materials, shape_.suppliers, std::clamp(shape_.suppliers / 3, 2, 6),
                          m % shape_.suppliers, draws);
            for (const int s : sellers) {
                RowWriter source = add("sources");
                source.text("site", supplier(s))
                    .text("item", material(m))
                    .number("unit_cost", draws.between(0.02, 0.05));
                const double share = draws.between(0.55, 1.1);
                if (sellers.size() > 1 && kg_per_year[m] > 0)
                    source.number("capacity_per_year", share * kg_per_year[m]);
            }
        }
    }

    void add_rates() {
        for (const std::string_view leg : {"supply", "inbound"}) {
            if (leg == "supply" ? shape_.materials == 0 : world_.makers().empty()) continue;
            add("rates").tariff(leg, "truck", long_haul);
            add("rates").tariff(leg, "rail", rail);
        }
        add("rates").tariff("outbound", "truck", last_leg);
    }

    void add_contract_lane(int m, int w, Draws& draws) {
        const double km = km_between(world_.makers()[m], world_.warehouses[w].spot);
        const double tonnes = draws.between(0.3, 0.7) * world_.tonnes_per_year / world_.in_use;
        RowWriter lane = add("lanes");
        lane.text("origin", maker(m)).text("destination", warehouse(w)).text("mode", "contract");
        lane.number("cost_per_tonne", 0.45 * long_haul.cost_per_tonne(km))
            .number("transit_days", long_haul.days(km) + 1);
        lane.number("fixed_cost_per_year", 0.25 * long_haul.cost_per_tonne(km) * tonnes);
        lane.number("capacity_tonnes_per_year", tonnes);
    }

    void add_rules(Draws draws) {
        if (!shape_.split) add_setting("customer_sourcing", "one_warehouse");
        add_setting("inbound_sourcing", "single");
        add_setting("max_warehouses", std::to_string(world_.in_use));
        const int makers = static_cast<int>(world_.makers().size());
        for (int w = 0; w < std::ssize(world_.warehouses); ++w) {
            if (w >= world_.in_use && draws.below(8) == 0) {
                const std::string banned = product(draws.below(world_.products.size()));
                add("stocking").text("warehouse", warehouse(w)).text("product", banned).text("allowed", "false");
            }
            if (makers == 0) continue;
            for (const int m : some_of(makers, 2, draws.below(makers), draws)) add_contract_lane(m, w, draws);
        }
    }

    const World& world_;
    const Shape& shape_;
    std::uint64_t seed_;
    model::Input input_;
};

}  // namespace

model::Input tabulate(const World& world, const Shape& shape, std::uint64_t seed) {
    return Tabulator(world, shape, seed).run();
}

}  // namespace entrepot::etl::generate
