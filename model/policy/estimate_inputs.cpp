#include "model/policy/estimate_inputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/input/assemble.hpp"
#include "model/input/like_problems.hpp"
#include "model/network/inventory.hpp"
#include "model/policy/policy.hpp"
#include "model/policy/typical_stock.hpp"

namespace entrepot::model::policy {
namespace {

constexpr double standard_errors = 2;  // by which a variance must pass another to be believed
constexpr double largest_safety_factor = 4.5;
constexpr double tolerated_miss = 0.1;  // of a policy's cost
// Under this safety factor, variation adds too little to the modelled cost to be fitted by it.
constexpr double least_telling_factor = 0.5;

/// The order lines that give one product's demand.
struct ProductLines {
    std::vector<double> units_by_day;
    double own_variance = 0;  // the sum of the customers' daily variances
    double mean_per_day = 0;  // as the network has it
};

std::map<ItemId, ProductLines> lines_by_product(const Network& network, const History& history) {
    std::map<ItemId, ProductLines> products;
    for (const DemandHistory& lines : history.demands) {
        const auto customer = network.find_site(lines.customer);
        const auto product = network.find_item(lines.product);
        const Demand* demand = customer && product ? network.find_demand(*customer, *product) : nullptr;
        if (demand == nullptr || !lines.gives_demand) continue;
        ProductLines& all = products[demand->product];
        all.units_by_day.resize(history.days);
        double squares = -std::pow(lines.units(), 2) / history.days;
        for (const DayOrdered& each : lines.days) {
            all.units_by_day.at(each.day) += each.units;
            squares += each.units * each.units;
        }
        all.own_variance += std::max(0.0, squares) / std::max(1, history.days - 1);
        all.mean_per_day += demand->mean_per_day;
    }
    return products;
}

/// The deviation, as a share of the mean, that the sum of the customers has over a stock's lead time beyond their own.
/// That counts both customers and days that move together.
double shared_variation(const ProductLines& lines, double window_days) {
    const auto days = static_cast<double>(lines.units_by_day.size());
    const double window = std::max(1.0, std::min(std::round(window_days), std::floor(days / 2)));
    const double daily = variance_per_day(lines.units_by_day, 1);
    const double over_window = variance_per_day(lines.units_by_day, static_cast<int>(window));
    const bool days_are_related = over_window - daily > standard_errors * std::sqrt(4 * window / (3 * days)) * daily;
    const double excess = (days_are_related ? over_window : daily) - lines.own_variance;
    const double mean = mean_of(lines.units_by_day);
    const double chance = standard_errors * std::sqrt(2 / days) * lines.own_variance + 1e-12 * mean * mean;
    return excess > chance ? std::sqrt(excess) / mean : 0;
}

/// The modelled stock that stands beside a policy.
struct Match {
    const Stock& stock;
    const StockTerms& terms;
    const Policy& policy;

    /// The safety stock, less that for the review period, at which the model costs what the policy does.
    [[nodiscard]] double safety_stock(double review_days) const {
        const double cycle = (stock.order_quantity + stock.mean_per_day * review_days) / 2;
        if (terms.holding_cost_per_year <= 0) return policy.average_stock - cycle;
        const double orders =
            stock.order_quantity > 0 ? stock.mean_per_day * terms.days_per_year / stock.order_quantity : 0;
        return policy.average_stock - cycle +
               terms.order_cost * (policy.orders_per_year - orders) / terms.holding_cost_per_year;
    }

    [[nodiscard]] double variance(double common_variation, double review_days) const {
        const double square = stock.mean_per_day * stock.mean_per_day;
        return (stock.lead_days + review_days) *
                   (stock.variance_per_day + common_variation * common_variation * square) +
               stock.lead_days_variance * square;
    }

    [[nodiscard]] double safety_factor(double common_variation) const {
        const double deviation = std::sqrt(variance(common_variation, stock.review_days));
        return deviation > 0 ? std::clamp(safety_stock(stock.review_days) / deviation, 0.0, largest_safety_factor) : 0;
    }

    /// A common variation, changed if the model's cost would be far from the policy's with it. The lines are then
    /// lumpier than a normal law, too few to be sure of, or even out over a lead time as weekdays do. What the policy's
    /// daily review costs is not put down to demand.
    [[nodiscard]] double fitted_variation(double common_variation, double factor) const {
        const double needed = std::max(0.0, safety_stock(terms.review_days));
        const double off_by = std::abs(needed - factor * std::sqrt(variance(common_variation, terms.review_days)));
        if (factor < least_telling_factor ||
            terms.holding_cost_per_year * off_by <= tolerated_miss * policy.cost_per_year)
            return common_variation;
        const double missing = std::pow(needed / factor, 2) - variance(0, terms.review_days);
        return std::sqrt(std::max(0.0, missing) / (stock.lead_days + terms.review_days)) / stock.mean_per_day;
    }
};

std::string service_level_text(double safety_factor) {
    // Three digits of the chance of a stock-out.
    const double risk = std::erfc(safety_factor / std::numbers::sqrt2) / 2;
    return fmt::format("{:.{}f}", 1 - risk, 2 - static_cast<int>(std::floor(std::log10(risk))));
}

auto policy_terms(const Stocking& stocking) {
    return std::tuple(stocking.order_cost, stocking.holding_cost_per_year, stocking.lead_days, stocking.review_days,
                      stocking.lead_days_std, stocking.min_order_quantity, stocking.fill_rate);
}

/// The cells of one column that were filled in, for one warning.
class Estimates {
public:
    Estimates(Table& table, std::string_view column) : table_(table), column_(column) {}

    void set(std::size_t row, const std::string& text) {
        table_.set(row, column_, text);
        if (first_.empty()) first_ = text;
        rows_.add([&] { return table_.key(row); });
    }

    void report(std::string_view how, std::vector<Problem>& problems) const {
        rows_.report({.severity = Severity::warning,
                      .table = std::string(table_.spec().name),
                      .column = std::string(column_),
                      .message = fmt::format("is blank, so it is estimated, here as {}, {}. entrepot export --input "
                                             "--run gives every value",
                                             first_, how)},
                     problems);
    }

private:
    Table& table_;
    std::string_view column_;
    std::string first_;
    LikeRows rows_;
};

class Estimation {
public:
    Estimation(Input& input, const History& history)
        : items_(input["items"]),
          stocking_(input["stocking"]),
          network_(assemble(input)),
          typical_(network_, history),
          lines_(lines_by_product(network_, history)) {}

    std::vector<Problem> run() && {
        for (std::size_t row = 0; row < items_.size(); ++row) estimate_item(row);
        for (std::size_t row = 0; row < stocking_.size(); ++row) estimate_stocking(row);
        std::vector<Problem> problems;
        variations_.report("from how the order lines move together", problems);
        constexpr std::string_view for_fill_rate = "to cost the stock that the fill_rate takes";
        item_levels_.report(for_fill_rate, problems);
        stocking_levels_.report(for_fill_rate, problems);
        return problems;
    }

private:
    struct Product {
        double common_variation = 0;
        bool has_estimated_level = false;
    };

    /// The terms of a warehouse that has no stocking row.
    [[nodiscard]] Stocking usual_stocking(ItemId product) const { return network_.stocking(SiteId{-1}, product); }

    void estimate_item(std::size_t row) {
        const ItemId product = network_.find_item(items_.cell(row, "item")).value_or(ItemId{0});
        if (!typical_.is_demanded(product)) return;
        const Stocking stocking = usual_stocking(product);
        const bool lacks_level = items_.cell(row, "service_level").empty();
        const bool needs_level = lacks_level && stocking.fill_rate > 0;
        const bool needs_variation = items_.cell(row, "common_variation").empty() && lines_.contains(product);
        double variation = network_.item(product).common_variation;
        if (needs_level || needs_variation) {
            auto [stock, terms] = typical_.of(product, stocking);
            if (needs_variation) {
                const ProductLines& lines = lines_.at(product);
                variation = terms.demand.common_variation =
                    shared_variation(lines, stock.lead_days + stock.review_days) * lines.mean_per_day /
                    stock.mean_per_day;
            }
            const Policy policy = find_policies({&terms, 1}).front();
            const Match match{stock, terms, policy};
            const double factor = needs_level ? match.safety_factor(variation) : stocking.safety_factor;
            if (needs_variation) variation = std::min(match.fitted_variation(variation, factor), largest_number);
            if (needs_variation && variation > 0) variations_.set(row, fmt::format("{:.4g}", variation));
            if (needs_level) item_levels_.set(row, service_level_text(match.safety_factor(variation)));
        }
        if (lacks_level) without_level_[product] = {variation, needs_level};
    }

    void estimate_stocking(std::size_t row) {
        const auto warehouse = network_.find_site(stocking_.cell(row, "warehouse"));
        const auto product = network_.find_item(stocking_.cell(row, "product"));
        if (!warehouse || !product || !stocking_.cell(row, "service_level").empty()) return;
        const auto found = without_level_.find(*product);
        const Stocking stocking = network_.stocking(*warehouse, *product);
        if (found == without_level_.end() || policy_terms(stocking) == policy_terms(usual_stocking(*product))) return;
        if (stocking.fill_rate == 0) {
            // It keeps its class's level, which the item's estimate would hide.
            if (found->second.has_estimated_level)
                stocking_.set(row, "service_level", format_number(stocking.service_level));
        } else if (stocking.allowed) {
            auto [stock, terms] = typical_.of(*product, stocking);
            terms.demand.common_variation = found->second.common_variation;
            const Policy policy = find_policies({&terms, 1}).front();
            stocking_levels_.set(
                row, service_level_text(Match{stock, terms, policy}.safety_factor(found->second.common_variation)));
        }
    }

    Table& items_;
    Table& stocking_;
    Network network_;
    TypicalStocks typical_;
    std::map<ItemId, ProductLines> lines_;
    std::map<ItemId, Product> without_level_;  // the demanded products that give no service_level
    Estimates variations_{items_, "common_variation"};
    Estimates item_levels_{items_, "service_level"};
    Estimates stocking_levels_{stocking_, "service_level"};
};

bool has_fill_rate(const Table& table) {
    for (std::size_t row = 0; row < table.size(); ++row) {
        if (!table.cell(row, "fill_rate").empty()) return true;
    }
    return false;
}

}  // namespace

bool may_estimate_inputs(const Input& input, const History& history) {
    return std::ranges::any_of(history.demands, &DemandHistory::gives_demand) ||
           parse_number(input.setting("fill_rate")) > 0 || has_fill_rate(input["items"]) ||
           has_fill_rate(input["stocking"]);
}

std::vector<Problem> estimate_inputs(Input& input, const History& history) {
    return Estimation(input, history).run();
}

}  // namespace entrepot::model::policy
