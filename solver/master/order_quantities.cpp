#include "solver/master/order_quantities.hpp"

#include <algorithm>
#include <cmath>

#include "model/evaluator/evaluate.hpp"
#include "solver/oa/ipopt.hpp"

namespace entrepot::solver {
namespace {

double economic_quantity(const model::OrderTerms& product) {
    return model::economic_order_quantity(product.order_cost, product.units_per_year, product.holding_cost_per_year);
}

}  // namespace

std::optional<std::vector<double>> fit_orders_with_ipopt(std::span<const model::OrderTerms> products, double free_m3) {
    // Each column is the log of a quantity's share of its economic one, so its cost is a hyperbolic cosine, whatever
    // the units.
    std::vector<double> costs;
    std::vector<double> spaces;
    double all_costs = 0;
    double all_spaces = 0;
    for (const model::OrderTerms& product : products) {
        all_costs += costs.emplace_back(product.holding_cost_per_year * economic_quantity(product));
        all_spaces += spaces.emplace_back(product.volume_m3 * economic_quantity(product) / free_m3);
    }
    oa::SmoothProgram program;
    std::vector<double> start;
    double minimums_m3 = 0;
    for (const model::OrderTerms& product : products) {
        const double least = std::max(-40.0, std::log(product.min_order_quantity / economic_quantity(product)));
        program.columns.push_back({least, std::max(least, 0.0) + 1});
        start.push_back(std::max(least, -std::log(all_spaces)));
        minimums_m3 += product.volume_m3 * product.min_order_quantity;
    }
    if (minimums_m3 >= free_m3) return std::nullopt;
    program.objective = [&](std::span<const double> point, std::span<double> gradient) {
        double cost = 0;
        for (std::size_t index = 0; index < point.size(); ++index) {
            const double weight = costs[index] / all_costs / all_spaces;
            cost += weight * std::cosh(point[index]);
            gradient[index] = weight * std::sinh(point[index]);
        }
        return cost;
    };
    program.constraints.emplace_back([&](std::span<const double> point, std::span<double> gradient) {
        double used = 0;
        for (std::size_t index = 0; index < point.size(); ++index)
            used += gradient[index] = spaces[index] * std::exp(point[index]);
        return used - 1;
    });
    const auto solution = oa::solve_smooth(program, start);
    if (!solution) return std::nullopt;

    // Ipopt meets the limit only to its tolerance, so what is over the minimums is scaled to fill the space exactly.
    std::vector<double> quantities(products.size());
    double over_m3 = 0;
    for (std::size_t index = 0; index < products.size(); ++index) {
        quantities[index] = std::max(0.0, economic_quantity(products[index]) * std::exp(solution->point[index]) -
                                              products[index].min_order_quantity);
        over_m3 += products[index].volume_m3 * quantities[index];
    }
    if (over_m3 == 0) return std::nullopt;
    for (std::size_t index = 0; index < products.size(); ++index)
        quantities[index] = products[index].min_order_quantity + quantities[index] * (free_m3 - minimums_m3) / over_m3;
    return quantities;
}

void set_order_quantities_with_ipopt(const model::Network& network, model::Plan& plan) {
    const std::vector<model::Stock> stocks = model::evaluate(network, plan).stocks;
    plan.order_quantities.clear();
    for (const model::Stock& stock : stocks)
        plan.order_quantities.push_back({stock.warehouse, stock.product, stock.order_quantity});

    for (std::size_t next = 0; next < stocks.size();) {
        const model::SiteId warehouse = stocks[next].warehouse;
        const auto chosen = std::ranges::find(plan.sizes, warehouse, &model::ChosenSize::site);
        double free_m3 = network.site(warehouse).at_size(chosen == plan.sizes.end() ? 0 : chosen->size).storage_m3;
        double wanted_m3 = 0;
        std::vector<model::OrderTerms> products;
        std::vector<std::size_t> places;
        for (; next < stocks.size() && stocks[next].warehouse == warehouse; ++next) {
            const model::Stocking policy = network.stocking(warehouse, stocks[next].product);
            const double volume_m3 = network.item(stocks[next].product).volume_m3;
            free_m3 -= volume_m3 * stocks[next].safety_stock;
            if (policy.order_cost == 0) free_m3 -= volume_m3 * policy.min_order_quantity;
            if (volume_m3 == 0 || policy.order_cost == 0) continue;
            products.push_back({policy.order_cost, stocks[next].mean_per_day * network.settings().days_per_year,
                                policy.holding_cost_per_year, volume_m3, policy.min_order_quantity});
            places.push_back(next);
            wanted_m3 += volume_m3 * model::order_quantity_at_rent(products.back(), 0);
        }
        if (free_m3 <= 0 || wanted_m3 <= free_m3) continue;
        if (const auto quantities = fit_orders_with_ipopt(products, free_m3)) {
            for (std::size_t index = 0; index < places.size(); ++index)
                plan.order_quantities[places[index]].units = (*quantities)[index];
        }
    }
}

}  // namespace entrepot::solver
