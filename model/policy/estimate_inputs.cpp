#include "model/policy/estimate_inputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/input/assemble.hpp"
#include "model/input/like_problems.hpp"
#include "model/network/inventory.hpp"
#include "model/policy/cost_fit.hpp"

namespace entrepot::model::policy {
namespace {

constexpr double standard_errors = 2;     // by which a variance must pass another to be believed
constexpr double least_variance = 1e-12;  // against the square of the mean; less is rounding
// A shorter history says too little about how its demand pools.
constexpr int fewest_days_to_scale = 56;

/// The order lines that give one product's demand.
struct ProductLines {
    std::vector<double> units_by_day;
    double own_variance = 0;  // the sum of the customers' daily variances
    double mean_per_day = 0;  // as the network has it
    std::vector<std::string_view> customers;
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
        all.customers.emplace_back(lines.customer);
    }
    for (auto& entry : products) std::ranges::sort(entry.second.customers);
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
    const double chance = standard_errors * std::sqrt(2 / days) * lines.own_variance + least_variance * mean * mean;
    return excess > chance ? std::sqrt(excess) / mean : 0;
}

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
        first_row_ = first_row_.value_or(row);
        rows_.add([&] { return table_.key(row); });
    }

    void report(std::string_view how, std::vector<Problem>& problems) const {
        if (!first_row_) return;
        rows_.report({.severity = Severity::warning,
                      .table = std::string(table_.spec().name),
                      .column = std::string(column_),
                      .message = fmt::format("is blank, so it is estimated, here as {}, {}. entrepot export --input "
                                             "--run gives every value",
                                             table_.cell(*first_row_, column_), how)},
                     problems);
    }

private:
    Table& table_;
    std::string_view column_;
    std::optional<std::size_t> first_row_;
    LikeRows rows_;
};

class Estimation {
public:
    Estimation(Input& input, const History& history)
        : input_(input),
          history_(history),
          items_(input["items"]),
          stocking_(input["stocking"]),
          demand_(input["demand"]),
          network_(assemble(input)),
          typical_(network_, history),
          layouts_(network_, history, typical_, items_.size() + stocking_.size()),
          lines_(lines_by_product(network_, history)),
          customers_(network_.items().size()) {
        for (const Demand& demand : network_.demands()) ++customers_[demand.product];
    }

    EstimatedInputs run(const RoughPlanner& plan_roughly) && {
        for (std::size_t row = 0; row < items_.size(); ++row) estimate_item(row);
        for (std::size_t row = 0; row < stocking_.size(); ++row) estimate_stocking(row);
        variations_.report("from how the order lines move together", result_.warnings);
        scale_deviations();
        fit_levels_to_a_plan(plan_roughly);
        constexpr std::string_view for_fill_rate = "to cost the stock that the fill_rate takes";
        item_levels_.report(for_fill_rate, result_.warnings);
        stocking_levels_.report(for_fill_rate, result_.warnings);
        return std::move(result_);
    }

private:
    struct Product {
        Variation variation;
        bool has_estimated_level = false;
    };

    /// The terms of a warehouse that has no stocking row.
    [[nodiscard]] Stocking usual_stocking(ItemId product) const { return network_.stocking(SiteId{-1}, product); }

    /// The terms of the warehouse with the median time from one review to the delivery after the next.
    [[nodiscard]] Stocking median_stocking(ItemId product) const {
        std::vector<Stocking> all;
        for (const SiteId warehouse : network_.sites_of(SiteKind::warehouse)) {
            if (const Stocking own = network_.stocking(warehouse, product); own.allowed) all.push_back(own);
        }
        if (all.empty()) return usual_stocking(product);
        std::ranges::stable_sort(all, {}, [](const Stocking& each) { return each.lead_days + each.review_days; });
        return all[(all.size() - 1) / 2];
    }

    /// What the lines show, for a start.
    [[nodiscard]] double measured_variation(ItemId product, const Stocking& stocking) const {
        const Stock stock = typical_.of(product, stocking).modelled;
        const ProductLines& lines = lines_.at(product);
        return shared_variation(lines, stock.lead_days + stock.review_days) * lines.mean_per_day / stock.mean_per_day;
    }

    [[nodiscard]] bool has_lines_that_vary(ItemId product) const {
        const auto lines = lines_.find(product);
        return lines != lines_.end() &&
               lines->second.own_variance > least_variance * std::pow(mean_of(lines->second.units_by_day), 2);
    }

    [[nodiscard]] bool may_scale_deviations(ItemId product) const {
        const ProductLines& lines = lines_.at(product);
        return std::ssize(lines.units_by_day) >= fewest_days_to_scale &&
               2 * lines.customers.size() > customers_[product];
    }

    void estimate_item(std::size_t row) {
        const ItemId product = network_.find_item(items_.cell(row, "item")).value_or(ItemId{0});
        if (!typical_.is_demanded(product)) return;
        const Stocking usual = usual_stocking(product);
        const bool lacks_level = items_.cell(row, "service_level").empty();
        const double given = network_.item(product).common_variation;
        Product estimated{{given}, lacks_level && usual.fill_rate > 0};
        std::optional<CostFit> fit;
        if (items_.cell(row, "common_variation").empty() && has_lines_that_vary(product)) {
            const Stocking median = median_stocking(product);
            const double measured = measured_variation(product, median);
            fit.emplace(layouts_.of(product, median), measured);
            estimated.variation = lacks_level && median.fill_rate > 0
                                      ? fit->variation_for_any_level(measured)
                                      : fit->variation(measured, median.safety_factor, may_scale_deviations(product));
            note_variation(row, estimated.variation);
            if (policy_terms(median) != policy_terms(usual)) fit.reset();
        }
        if (estimated.has_estimated_level) {
            if (!fit) fit.emplace(layouts_.of(product, usual), estimated.variation.common);
            item_levels_.set(row, service_level_text(fit->safety_factor(estimated.variation)));
            if (!typical_.has_lines(product)) guessed_levels_[product] = row;
        }
        if (lacks_level) without_level_[product] = estimated;
    }

    void note_variation(std::size_t row, const Variation& variation) {
        const double common = std::min(variation.common, largest_number);
        const bool is_scaled = variation.deviation_factor != 1;
        if (common > 0 || is_scaled) variations_.set(row, fmt::format("{:.4g}", common));
        if (is_scaled) result_.deviation_factors[std::string(items_.cell(row, "item"))] = variation.deviation_factor;
    }

    void scale_deviations() {
        if (result_.deviation_factors.empty()) return;
        for (std::size_t row = 0; row < demand_.size(); ++row) {
            const auto factor = result_.deviation_factors.find(demand_.cell(row, "product"));
            if (factor == result_.deviation_factors.end()) continue;
            const ProductLines& lines = lines_.at(network_.find_item(factor->first).value_or(ItemId{0}));
            if (!std::ranges::binary_search(lines.customers, demand_.cell(row, "customer"))) continue;
            const double deviation = factor->second * demand_.number(row, "std_per_day").value_or(0);
            demand_.set(row, "std_per_day", format_number(std::min(deviation, largest_number)));
        }
        LikeRows products;
        for (const auto& entry : result_.deviation_factors) products.add([&] { return "product=" + entry.first; });
        products.report({.severity = Severity::warning,
                         .table = "demand",
                         .column = "std_per_day",
                         .message = fmt::format("is estimated, here as {:g} times that of the order lines, to cost the "
                                                "stock that they take at few warehouses and at many. Give the product "
                                                "a common_variation to keep the lines' own",
                                                result_.deviation_factors.begin()->second)},
                        result_.warnings);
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
            // There may be very many rows, so each is held to one layout alone.
            const std::vector<Layout> all = layouts_.of(*product, stocking);
            const Layout& likeliest = *std::ranges::max_element(all, {}, &Layout::likelihood);
            const CostFit fit({Layout{likeliest.stocks}}, found->second.variation.common);
            stocking_levels_.set(row, service_level_text(fit.safety_factor(found->second.variation)));
        }
    }

    /// One typical stock says little where plans may have hubs, or stocks of very different sizes. So a level that
    /// rests on one is fitted again, to the stocks of a rough plan.
    void fit_levels_to_a_plan(const RoughPlanner& plan_roughly) {
        for (std::size_t row = 0; row < stocking_.size(); ++row) {
            const auto product = network_.find_item(stocking_.cell(row, "product"));
            if (product && !stocking_.cell(row, "service_level").empty()) guessed_levels_.erase(*product);
        }
        if (guessed_levels_.empty()) return;
        const Network estimated = assemble(input_);
        const std::optional<Plan> plan = plan_roughly(estimated);
        if (!plan) return;
        for (const auto& [product, layout] : layouts_in(estimated, *plan, history_)) {
            const auto row = guessed_levels_.find(product);
            if (row == guessed_levels_.end()) continue;
            const double common = estimated.item(product).common_variation;
            items_.set(row->second, "service_level",
                       service_level_text(CostFit({layout}, common).safety_factor({common})));
        }
    }

    const Input& input_;
    const History& history_;
    Table& items_;
    Table& stocking_;
    Table& demand_;
    Network network_;
    TypicalStocks typical_;
    Layouts layouts_;
    std::map<ItemId, ProductLines> lines_;
    std::vector<std::size_t> customers_;            // by item
    std::map<ItemId, Product> without_level_;       // the demanded products that give no service_level
    std::map<ItemId, std::size_t> guessed_levels_;  // the rows of items whose level rests on one typical stock
    Estimates variations_{items_, "common_variation"};
    Estimates item_levels_{items_, "service_level"};
    Estimates stocking_levels_{stocking_, "service_level"};
    EstimatedInputs result_;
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

EstimatedInputs estimate_inputs(Input& input, const History& history, const RoughPlanner& plan_roughly) {
    return Estimation(input, history).run(plan_roughly);
}

}  // namespace entrepot::model::policy
