#pragma once

#include <span>
#include <string_view>

#include "model/policy/terms.hpp"

namespace entrepot::model::policy {

/// How a policy was worked out.
enum class Basis {
    formula,      ///< for gamma demand
    played_days,  ///< on drawn days of gamma demand
    order_lines   ///< on the order lines, at the levels that demand may take
};

[[nodiscard]] std::string_view name(Basis basis);

/// The least reorder point that meets a stock's target, and what follows from it.
struct Policy {
    double reorder_point = 0;  ///< whole units. Below 0, the stock orders only once customers wait.
    double service_level = 0;
    double fill_rate = 0;
    double average_stock = 0;  ///< on hand
    double orders_per_year = 0;
    double cost_per_year = 0;  ///< orders, stock on hand and the stock's fixed cost
    double space_m3 = 0;       ///< of the stock on hand just after a usual delivery
    Basis basis = Basis::formula;
};

/// A policy for each stock, in their order. The same stocks always get the same policies, on any number of threads.
[[nodiscard]] std::vector<Policy> find_policies(std::span<const StockTerms> stocks, int threads = 1);

/// For each level, the policies if that were every stock's target, in the stock's own measure. A level of 0 leaves
/// each its own. All levels share one play, so further ones cost little.
[[nodiscard]] std::vector<std::vector<Policy>> find_policies_at(std::span<const StockTerms> stocks,
                                                                std::span<const double> levels, int threads = 1);

}  // namespace entrepot::model::policy
