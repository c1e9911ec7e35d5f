#include "etl/generate/generate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/generate/tables.hpp"
#include "model/input/period_rows.hpp"
#include "model/input/size_limits.hpp"
#include "support/errors.hpp"

namespace entrepot::etl::generate {
namespace {

// Refused before any memory is spent. The model's own limits, which are finer, are checked on the result.
constexpr double most_generated_rows = 1e6;

void check_shape(const Shape& shape) {
    if (std::min({shape.warehouses, shape.customers, shape.products, shape.products_per_customer.value_or(1)}) < 1) {
        throw UsageError("a network needs at least one warehouse, one customer and one product");
    }
    if (std::min({shape.suppliers, shape.plants, shape.materials, shape.futures, shape.years}) < 0)
        throw UsageError("a count cannot be negative");
    if (shape.materials > 0 && (shape.suppliers == 0 || shape.plants == 0)) {
        throw UsageError("materials need a supplier and a plant: add them, or ask for 0 materials");
    }
    if ((shape.hubs || shape.direct) && shape.suppliers + shape.plants == 0) {
        throw UsageError("hubs and direct delivery need a supplier or a plant");
    }
    if (shape.inventory_share && !(*shape.inventory_share > 0 && *shape.inventory_share < 1)) {
        throw UsageError("inventory's share of the cost must be above 0 and below 1");
    }
    const double periods = 1.0 * std::max(1, shape.futures) * std::max(1, shape.years);
    if (periods > model::most_periods) {
        throw UsageError(
            fmt::format("the network would have {:.0f} periods; the limit is {}", periods, model::most_periods));
    }
    const double rows =
        periods * shape.customers * std::min(shape.products, shape.products_per_customer.value_or(shape.products));
    if (rows > most_generated_rows) {
        throw UsageError(
            fmt::format("the network would have {:.0f} demand rows; the limit is {:.0f}", rows, most_generated_rows));
    }
}

}  // namespace

const std::vector<Preset>& presets() {
    // Suppliers, plants, warehouses, customers, products and materials.
    static const std::vector<Preset> all{{"xs", {2, 2, 4, 10, 2, 2}},
                                         {"s", {3, 3, 6, 25, 3, 3}},
                                         {"m", {4, 3, 10, 60, 5, 4}},
                                         {"l", {6, 5, 20, 150, 10, 8}},
                                         {"xl", {10, 8, 50, 1000, 20, 12}},
                                         {"xxl", {20, 12, 100, 5000, 40, 20}},
                                         {"many-warehouses", {4, 6, 300, 1500, 1, 2}},
                                         {"many-products", {10, 6, 15, 400, 1000, 30, 50}},
                                         {"costly-stock", {6, 5, 20, 150, 10, 8, std::nullopt, 0.5}}};
    return all;
}

const std::vector<Variant>& variants() {
    static const std::vector<Variant> all{
        {"tight", &Shape::tight, "Leave little spare capacity at plants and warehouses"},
        {"storage", &Shape::storage, "Give warehouses so little space that it limits order quantities"},
        {"rules", &Shape::rules,
         "Add sourcing rules, a site limit, delivery days, bans, contract lanes and set-up costs"},
        {"distribution-only", &Shape::distribution_only, "Leave out suppliers, plants and materials"},
        {"hubs", &Shape::hubs, "Add transfers between warehouses, and cheap trains to some of them"},
        {"direct", &Shape::direct, "Let plants deliver direct to customers"},
        {"split", &Shape::split, "Let lanes share a demand"},
        {"sizes", &Shape::sizes, "Give warehouses three sizes, groups, and opening and closing costs"},
        {"service", &Shape::service, "Add coverage targets, and let some demand go unserved at a cost"},
        {"freight", &Shape::freight, "Price deliveries by the shipment, with minimum charges and full loads"},
        {"carbon", &Shape::carbon, "Add CO2 figures, and a price on CO2"},
        {"risk", &Shape::risk, "Add review periods, lead times that vary, common variation, minimum orders and packs"}};
    return all;
}

Shape preset(std::string_view name) {
    const auto found = std::ranges::find(presets(), name, &Preset::name);
    if (found == presets().end()) throw UsageError(fmt::format("there is no size called \"{}\"", name));
    return found->shape;
}

model::Input make_network(const Shape& shape, std::uint64_t seed) {
    Shape made = shape;
    if (made.distribution_only) made.suppliers = made.plants = made.materials = 0;
    check_shape(made);
    model::Input input = tabulate(make_world(made, seed), made, seed);
    const std::vector<model::Problem> too_large = model::check_size(input);
    if (!too_large.empty()) throw UsageError(too_large.front().message);
    return input;
}

}  // namespace entrepot::etl::generate
