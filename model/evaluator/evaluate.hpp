#pragma once

#include <array>

#include "model/network/limits.hpp"
#include "model/network/network.hpp"
#include "model/network/plan.hpp"

namespace entrepot::model {

enum class Component {
    site_fixed,
    purchasing,
    production,
    handling,
    transport,
    lane_fixed,
    in_transit_stock,
    ordering,
    cycle_stock,
    safety_stock,
    stocking_fixed,
    unserved,
    one_off,
    carbon
};
inline constexpr std::size_t component_count = 14;

[[nodiscard]] std::string_view name(Component component);

/// Money a year, by component.
struct Costs {
    std::array<double, component_count> per_year{};

    [[nodiscard]] double& operator[](Component component) { return per_year[static_cast<std::size_t>(component)]; }
    [[nodiscard]] double operator[](Component component) const { return per_year[static_cast<std::size_t>(component)]; }
    [[nodiscard]] double total() const;
    Costs& operator+=(const Costs& other);
};

/// The (Q, r) policy of one product at one warehouse, and the demand that it pools.
struct Stock {
    SiteId warehouse;
    ItemId product;
    double mean_per_day = 0;
    double variance_per_day = 0;
    double service_level = 0;
    double lead_days = 0;
    double order_quantity = 0;
    double safety_stock = 0;
    double reorder_point = 0;
    std::optional<SiteId> hub;  ///< the warehouse that feeds it by a transfer
    Costs costs;                ///< ordering, cycle_stock, safety_stock and stocking_fixed
    double review_days = 0;
    double lead_days_variance = 0;
};

/// A rule that a plan breaks.
struct Violation {
    std::string rule;     ///< a stable name, such as site_capacity
    std::string subject;  ///< the codes of the site, lane, demand or stock
    std::string message;  ///< in a planner's words, with the amounts
};

struct Evaluation {
    Costs costs;
    std::vector<Stock> stocks;  ///< by warehouse, then product
    std::vector<Violation> violations;
    double co2_tonnes = 0;    ///< a year
    double one_off_cost = 0;  ///< paid once; the component one_off is this, spread over the horizon

    [[nodiscard]] bool keeps_rules() const { return violations.empty(); }
};

/// Checks every rule and costs the plan from the network's own records. A plan that breaks rules is still costed.
[[nodiscard]] Evaluation evaluate(const Network& network, const Plan& plan);

/// What one flow costs: purchasing or production by the unit, handling at its origin at that site's size, transport,
/// stock in transit and carbon.
[[nodiscard]] Costs flow_costs(const Network& network, const Flow& flow, const Lane& lane, int origin_size = 0);

/// The cheapest order quantities for a plan's flows that fit each warehouse; economic ones where none would fit.
/// They may pass the storage by the share `overrun`, which is lawful up to rule_tolerance.
[[nodiscard]] std::vector<OrderQuantity> best_order_quantities(const Network& network, const Plan& plan,
                                                               double overrun = 0);

}  // namespace entrepot::model
