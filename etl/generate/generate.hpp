#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "model/input/table.hpp"

namespace entrepot::etl::generate {

/// What an invented network is to be like.
struct Shape {
    int suppliers = 0;
    int plants = 0;
    int warehouses = 0;
    int customers = 0;
    int products = 0;
    int materials = 0;
    std::optional<int> products_per_customer;  ///< all of them if not given
    std::optional<double> inventory_share;     ///< of the total cost, roughly
    bool tight = false;                        ///< little spare capacity at plants and warehouses
    bool storage = false;                      ///< space that limits order quantities
    bool rules = false;              ///< sourcing rules, a site limit, delivery days, bans, contract lanes and set-ups
    bool distribution_only = false;  ///< no suppliers, plants or materials, whatever their counts
    // See variants.
    bool hubs = false;
    bool direct = false;
    bool split = false;
    bool sizes = false;
    bool service = false;
    bool freight = false;
    bool carbon = false;
    bool risk = false;
    int futures = 0;  ///< how many: the usual one, booms, and fires that each take a site
    int years = 0;    ///< how many, in which demand moves west
};

/// A switch of a shape, by the name that commands give it.
struct Variant {
    std::string_view name;
    bool Shape::*is_on;
    std::string_view meaning;
};

[[nodiscard]] const std::vector<Variant>& variants();

struct Preset {
    std::string_view name;
    Shape shape;
};

[[nodiscard]] const std::vector<Preset>& presets();

/// Throws UsageError for a name that is no preset's.
[[nodiscard]] Shape preset(std::string_view name);

/// An invented network that is valid and has a plan. A shape and a seed give the same cells on every machine, and the
/// variants of a seed share their sites and demand. Throws UsageError for a shape that cannot be made.
[[nodiscard]] model::Input make_network(const Shape& shape, std::uint64_t seed);

}  // namespace entrepot::etl::generate
