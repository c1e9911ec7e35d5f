#include "etl/generate/extras.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "etl/generate/draws.hpp"
#include "etl/generate/risk.hpp"
#include "etl/generate/rows.hpp"

namespace entrepot::etl::generate {
namespace {

constexpr Tariff shuttle{4, 0.05, 650, 0.5};
constexpr Tariff from_the_works{120, 0.55, 550, 1};
constexpr double part_load_per_tonne = 150;
constexpr double full_load_kg = 24000;

class Extras {
public:
    Extras(const World& world, model::Input& input) : world_(world), input_(input) {}

    /// Every eighth warehouse is large and has a siding, where goods arrive cheaply. The others get dear part loads.
    void add_hubs(Draws draws) {
        model::Table& rates = input_["rates"];
        for (std::size_t row = 0; row < rates.size(); ++row) {
            if (rates.cell(row, "leg") != "inbound") continue;
            RowWriter(rates, row)
                .number("cost_per_tonne", rates.number(row, "cost_per_tonne").value_or(0) + part_load_per_tonne);
        }
        add("rates").tariff("transfer", "truck", shuttle);
        const std::size_t first_maker = first_warehouse() - world_.makers().size();
        for (std::size_t w = 0; w < world_.warehouses.size(); w += 8) {
            for (const char* column : {"capacity_per_year", "storage_m3"}) {
                if (const auto own = input_["sites"].number(first_warehouse() + w, column))
                    RowWriter(input_["sites"], first_warehouse() + w).number(column, 5 * *own);
            }
            for (std::size_t m = 0; m < world_.makers().size(); ++m) {
                const double km = km_between(world_.makers()[m], world_.warehouses[w].spot);
                RowWriter lane = add("lanes");
                lane.text("origin", code(first_maker + m))
                    .text("destination", code(first_warehouse() + w))
                    .text("mode", "block-train");
                lane.number("cost_per_tonne", draws.between(0.1, 0.2) * long_haul.cost_per_tonne(km));
                lane.number("transit_days", rail.days(km));
            }
        }
    }

    void add_direct() { add("rates").tariff("direct", "truck", from_the_works); }

    /// The medium size is the warehouse as it was. Every other warehouse of the world's plan exists today.
    void add_sizes(Draws draws) {
        model::Table& sites = input_["sites"];
        std::array<int, 2> members{};
        std::array<int, 2> in_use{};
        for (int w = 0; w < std::ssize(world_.warehouses); ++w) {
            const std::size_t row = first_warehouse() + w;
            const double cost = sites.number(row, "fixed_cost_per_year").value_or(0);
            const bool exists = w < world_.in_use && w % 2 == 0;
            const std::size_t half = world_.warehouses[w].spot.east < map_size.east / 2 ? 0 : 1;
            ++members.at(half);
            in_use.at(half) += w < world_.in_use ? 1 : 0;
            RowWriter(sites, row)
                .text("site_group", halves.at(half))
                .number(exists ? "closing_cost" : "opening_cost", cost * draws.between(0.4, 1.2));
            add_size(row, "small", 0.5, 0.68);
            add("site_sizes").text("site", code(row)).text("size", "medium");
            add_size(row, "large", 1.8, 1.3)
                .number("min_per_year", 0.7 * world_.warehouses[w].capacity_per_year)
                .number("handling_cost_per_unit", 0.7 * sites.number(row, "handling_cost_per_unit").value_or(0))
                .number("opening_cost", cost * (exists ? 0.5 : 1.5));
        }
        for (std::size_t half = 0; half < halves.size(); ++half) {
            if (members.at(half) == 0) continue;
            add("site_groups")
                .text("site_group", halves.at(half))
                .text("min_open", in_use.at(half) > 0 ? "1" : "0")
                .text("max_open", std::to_string(in_use.at(half) + 1));
        }
    }

    /// Nearly the coverage of the world's plan, and a margin on a third of the demands that may not pay for a long
    /// trip.
    void add_service(Draws draws) {
        for (const double days : {1.0, 2.0}) {
            double in_time = 0;
            for (const Customer& customer : world_.customers) {
                const double km = km_between(world_.warehouses[customer.warehouse].spot, customer.spot);
                if (last_leg.days(map_margin * km) <= days) in_time += customer.units_per_year;
            }
            add("coverage")
                .number("within_days", days)
                .number("share", std::floor(99.9 * in_time / world_.units_per_year) / 100);
        }
        std::size_t row = 0;
        for (const Customer& customer : world_.customers) {
            for (const Want& want : customer.wants) {
                RowWriter demand(input_["demand"], row++);
                if (draws.below(3) > 0) continue;
                demand.number("unserved_cost_per_unit",
                              world_.products[want.product].weight_kg * draws.between(0.25, 0.9));
            }
        }
    }

    /// Customers take a few days' demand at a time. Trucks have a minimum charge, and large shipments go as full loads.
    void add_freight(Draws draws) {
        std::size_t row = first_warehouse() + world_.warehouses.size();
        for (const Customer& customer : world_.customers) {
            double kg_per_day = 0;
            for (const Want& want : customer.wants)
                kg_per_day += want.mean_per_day * world_.products[want.product].weight_kg;
            RowWriter(input_["sites"], row++).number("shipment_kg", kg_per_day * draws.between(2, 10));
        }
        model::Table& rates = input_["rates"];
        for (row = 0; row < rates.size(); ++row) {
            const std::string_view leg = rates.cell(row, "leg");
            if (leg == "outbound" || leg == "direct")
                RowWriter(rates, row).number("cost_per_shipment", 12).number("min_charge", 70);
        }
        add("rates")
            .tariff("outbound", "full-load", {0, 0, long_haul.km_per_day, 0.5})
            .number("cost_per_shipment", 90)
            .number("cost_per_km", 1.3)
            .number("max_shipment_kg", full_load_kg);
    }

    void add_carbon(Draws draws) {
        model::Table& rates = input_["rates"];
        for (std::size_t row = 0; row < rates.size(); ++row) {
            const double kg = rates.cell(row, "mode") == "rail"      ? 0.022
                              : rates.cell(row, "leg") == "outbound" ? 0.16
                                                                     : 0.085;
            RowWriter(rates, row).number("co2_kg_per_tonne_km", kg);
        }
        model::Table& lanes = input_["lanes"];
        for (std::size_t row = 0; row < lanes.size(); ++row) {
            const double per_day = lanes.cell(row, "mode") == "contract" ? 22 : 3;
            RowWriter(lanes, row).number("co2_kg_per_tonne", per_day * lanes.number(row, "transit_days").value_or(0));
        }
        model::Table& sources = input_["sources"];
        for (std::size_t row = 0; row < sources.size(); ++row)
            RowWriter(sources, row)
                .number("co2_kg_per_unit", sources.number(row, "unit_cost").value_or(0) * draws.between(0.5, 3));
        for (std::size_t w = 0; w < world_.warehouses.size(); ++w)
            RowWriter(input_["sites"], first_warehouse() + w)
                .number("co2_kg_per_year", world_.warehouse_cost * draws.between(0.2, 0.8));
        add("settings").text("setting", "co2_cost_per_tonne").text("value", "120");
    }

private:
    static constexpr std::array<std::string_view, 2> halves{"west", "east"};

    RowWriter add(std::string_view table) { return RowWriter(input_[table]); }

    // The rows of sites are the suppliers, the plants, the warehouses and the customers, in that order.
    [[nodiscard]] std::size_t first_warehouse() const { return world_.suppliers.size() + world_.plants.size(); }
    [[nodiscard]] std::string_view code(std::size_t row) const { return input_["sites"].cell(row, "site"); }

    RowWriter add_size(std::size_t site, std::string_view name, double room, double cost) {
        RowWriter size = add("site_sizes");
        size.text("site", code(site)).text("size", name);
        for (const auto& [column, factor] :
             {std::pair("fixed_cost_per_year", cost), {"capacity_per_year", room}, {"storage_m3", room}}) {
            if (const auto own = input_["sites"].number(site, column)) size.number(column, factor * *own);
        }
        return size;
    }

    const World& world_;
    model::Input& input_;
};

}  // namespace

void add_extras(const World& world, const Shape& shape, std::uint64_t seed, model::Input& input) {
    Extras extras(world, input);
    if (shape.hubs) extras.add_hubs(Draws(seed, 9));
    if (shape.direct) extras.add_direct();
    if (shape.risk) add_risk(world, Draws(seed, 14), input);
    if (shape.sizes) extras.add_sizes(Draws(seed, 10));
    if (shape.service) extras.add_service(Draws(seed, 11));
    if (shape.freight) extras.add_freight(Draws(seed, 12));
    if (shape.carbon) extras.add_carbon(Draws(seed, 13));
}

}  // namespace entrepot::etl::generate
