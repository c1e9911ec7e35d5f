#include "etl/generate/world.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "etl/generate/draws.hpp"

namespace entrepot::etl::generate {
namespace {

// The safety factor of a usual service level.
constexpr double usual_safety_factor = 1.9;

void place_sites(const Shape& shape, Draws draws, World& world) {
    std::vector<Spot> towns(8 + static_cast<int>(2 * std::sqrt(shape.customers)));
    for (Spot& town : towns) town = {draws.between(0, map_size.east), draws.between(0, map_size.north)};
    // The first towns are the large ones.
    const auto near_a_town = [&](double km) {
        const double rank = draws.between(0, 1);
        const Spot town = towns[static_cast<std::size_t>(rank * std::sqrt(rank) * towns.size())];
        return Spot{town.east + km * draws.bell(), town.north + km * draws.bell()};
    };
    for (int c = 0; c < shape.customers; ++c) world.customers.push_back({near_a_town(70)});
    for (int w = 0; w < shape.warehouses; ++w) world.warehouses.push_back({near_a_town(50), draws.between(0.65, 1.35)});
    for (int p = 0; p < shape.plants; ++p) world.plants.push_back(near_a_town(90));
    for (int s = 0; s < shape.suppliers; ++s) world.suppliers.push_back(near_a_town(90));
}

void draw_demand(const Shape& shape, Draws draws, World& world) {
    std::vector<double> appeal;
    for (int p = 0; p < shape.products; ++p) {
        const double kg = rounded(12 * draws.skewed(0.6));
        world.products.push_back({.unit_value = rounded(kg * 9 * draws.skewed(0.7)),
                                  .weight_kg = kg,
                                  .volume_m3 = rounded(kg / draws.between(120, 320)),
                                  .order_cost = rounded(draws.between(150, 900), 2),
                                  .lead_days = 2.0 + draws.below(9)});
        appeal.push_back(draws.skewed(1));
    }
    std::vector<int> range(shape.products);
    std::iota(range.begin(), range.end(), 0);
    const int bought = std::min(shape.products_per_customer.value_or(shape.products), shape.products);
    for (Customer& customer : world.customers) {
        const double size = 4 * draws.skewed(0.9);
        for (int n = 0; n < bought; ++n) {
            std::swap(range[n], range[n + draws.below(range.size() - n)]);
            const double mean = rounded(size * appeal[range[n]] * draws.skewed(0.4));
            const double deviation = (0.6 * mean + 1.5 * std::sqrt(mean)) * draws.between(0.6, 1.6);
            customer.wants.push_back({range[n], mean, rounded(deviation)});
            customer.units_per_year += 365 * mean;
            world.products[range[n]].units_per_year += 365 * mean;
        }
        std::ranges::sort(customer.wants, {}, &Want::product);
    }
    for (const Product& product : world.products) {
        world.units_per_year += product.units_per_year;
        world.tonnes_per_year += product.tonnes_per_year();
    }
}

template <class Things>
std::vector<int> largest_first(const Things& things) {
    std::vector<int> order(things.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](int at) { return things[at].units_per_year; });
    return order;
}

// Each product goes to the least busy of the first three fifths of the plants, so the others are not needed.
void choose_homes(World& world) {
    const int homes = (3 * static_cast<int>(world.makers().size()) + 4) / 5;
    if (homes <= 0) return;
    std::vector<double> units(homes);
    for (const int p : largest_first(world.products)) {
        world.products[p].home = static_cast<int>(std::ranges::min_element(units) - units.begin());
        units[world.products[p].home] += world.products[p].units_per_year;
    }
}

// Each customer goes to the nearest warehouse with room, or else to the one with most room, which then grows.
void assign_customers(double spare, World& world) {
    std::vector<double> room;
    for (Warehouse& warehouse : world.warehouses) {
        warehouse.capacity_per_year = spare * warehouse.size * world.units_per_year / world.in_use;
        if (std::ssize(room) < world.in_use) room.push_back(warehouse.capacity_per_year);
    }
    for (const int c : largest_first(world.customers)) {
        Customer& customer = world.customers[c];
        customer.warehouse = static_cast<int>(std::ranges::max_element(room) - room.begin());
        double nearest = model::unlimited;
        for (int w = 0; w < world.in_use; ++w) {
            const double km = km_between(world.warehouses[w].spot, customer.spot);
            if (room[w] < customer.units_per_year || km >= nearest) continue;
            nearest = km;
            customer.warehouse = w;
        }
        room[customer.warehouse] -= customer.units_per_year;
    }
    for (int w = 0; w < world.in_use; ++w) world.warehouses[w].capacity_per_year -= std::min(room[w], 0.0);
}

struct Pooled {
    double units_per_year = 0;
    double variance_per_day = 0;
    double inbound_km = 0;
    double lead_days = stocking_lead_days;
};

// By warehouse and product.
std::map<std::pair<int, int>, Pooled> pooled_demand(const World& world) {
    std::map<std::pair<int, int>, Pooled> pools;
    for (const Customer& customer : world.customers) {
        for (const Want& want : customer.wants) {
            Pooled& pool = pools[{customer.warehouse, want.product}];
            pool.units_per_year += 365 * want.mean_per_day;
            pool.variance_per_day += want.std_per_day * want.std_per_day;
        }
    }
    if (world.makers().empty()) return pools;
    for (auto& [key, pool] : pools) {
        const Product& product = world.products[key.second];
        pool.inbound_km = km_between(world.makers()[product.home], world.warehouses[key.first].spot);
        pool.lead_days += product.lead_days + long_haul.days(pool.inbound_km);
    }
    return pools;
}

double economic_order(const Product& product, const Pooled& pool) {
    return std::sqrt(2 * product.order_cost * pool.units_per_year / (holding_rate * product.unit_value));
}

// Multiplies values and deviations by t and order costs by t cubed, and so the cost of inventory by t squared.
void weigh_inventory(double share, World& world) {
    // Production and materials cost about this much a tonne.
    constexpr double upstream_per_tonne = 170;
    double inventory = 0;
    double in_transit = 0;
    double other = world.in_use * world.warehouse_cost + 0.3 * world.units_per_year;
    if (!world.makers().empty()) other += upstream_per_tonne * world.tonnes_per_year;
    const auto carry = [&](const Product& product, double units, const Tariff& tariff, double km) {
        other += units * product.weight_kg / 1000 * tariff.cost_per_tonne(km);
        in_transit += units * holding_rate * product.unit_value * tariff.days(km) / 365;
    };
    for (const auto& [key, pool] : pooled_demand(world)) {
        const Product& product = world.products[key.second];
        const double safety = usual_safety_factor * std::sqrt(pool.lead_days * pool.variance_per_day);
        inventory += holding_rate * product.unit_value * (economic_order(product, pool) + safety);
        if (!world.makers().empty()) carry(product, pool.units_per_year, long_haul, pool.inbound_km);
    }
    for (const Customer& customer : world.customers) {
        const double km = km_between(world.warehouses[customer.warehouse].spot, customer.spot);
        for (const Want& want : customer.wants)
            carry(world.products[want.product], 365 * want.mean_per_day, last_leg, km);
    }
    // A good plan pools more than the world's own, and the more so the dearer stock is.
    inventory /= 1 + 6 * share * share;
    const double half = share * in_transit / (2 * (1 - share) * inventory);
    const double t = half + std::sqrt(half * half + share * other / ((1 - share) * inventory));
    for (Product& product : world.products) {
        product.unit_value = rounded(product.unit_value * t);
        product.order_cost = rounded(product.order_cost * t * t * t);
    }
    for (Customer& customer : world.customers) {
        for (Want& want : customer.wants) want.std_per_day = rounded(want.std_per_day * t);
    }
}

void measure_space(World& world) {
    for (const auto& [key, pool] : pooled_demand(world)) {
        const Product& product = world.products[key.second];
        Warehouse& warehouse = world.warehouses[key.first];
        warehouse.safety_m3 +=
            product.volume_m3 * highest_safety_factor * std::sqrt(pool.lead_days * pool.variance_per_day);
        warehouse.order_m3 += product.volume_m3 * economic_order(product, pool);
    }
}

}  // namespace

double km_between(Spot from, Spot to) {
    return std::sqrt((to.east - from.east) * (to.east - from.east) + (to.north - from.north) * (to.north - from.north));
}

double rounded(double value, int digits) {
    return model::parse_number(fmt::format("{:.{}g}", value, digits)).value_or(value);
}

World make_world(const Shape& shape, std::uint64_t seed) {
    World world;
    place_sites(shape, Draws(seed, 1), world);
    draw_demand(shape, Draws(seed, 2), world);
    choose_homes(world);
    world.in_use = std::min(shape.warehouses, std::max(2, static_cast<int>(1.5 * std::sqrt(shape.warehouses))));
    // With k warehouses the last leg costs in proportion to 1 / sqrt(k), and at this price about in_use pay off.
    const double usual_km = 0.3 * std::sqrt(map_size.east * map_size.north / world.in_use);
    world.warehouse_cost = world.tonnes_per_year * last_leg.per_tonne_km * circuity * usual_km / (2 * world.in_use);
    assign_customers(shape.tight ? 1.08 : 2.2, world);
    if (shape.inventory_share) weigh_inventory(*shape.inventory_share, world);
    measure_space(world);
    return world;
}

}  // namespace entrepot::etl::generate
