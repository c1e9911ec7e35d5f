#include "etl/alternatives/baseline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "model/evaluator/ledger.hpp"

namespace entrepot::etl {
namespace {

constexpr model::ItemId all_products{-1};

struct Assignment {
    model::SiteId warehouse;
    std::optional<model::ModeId> mode;
};

class BaselineReader {
public:
    BaselineReader(const model::Table& table, const model::Network& network) : table_(table), network_(network) {}

    Baseline read() {
        for (row_ = 0; row_ < table_.size(); ++row_) read_row();
        const std::span<const model::Demand> demands = network_.demands();
        for (std::size_t first = 0, end = 0; first < demands.size() && baseline_.faults.empty(); first = end) {
            while (end < demands.size() && demands[end].customer == demands[first].customer) ++end;
            deliver(demands.subspan(first, end - first));
        }
        return std::move(baseline_);
    }

private:
    [[nodiscard]] std::string_view cell(std::string_view column) const { return table_.cell(row_, column); }

    void fault(std::string_view column, const std::string& message) {
        baseline_.faults.push_back({model::Severity::warning, "baseline", table_.key(row_), std::string(column),
                                    std::string(cell(column)), message + ", so the baseline is not costed"});
    }

    void read_row() {
        const auto site = network_.find_site(cell("site"));
        if (!site || network_.site(*site).kind == model::SiteKind::customer) {
            return fault("site", "is not a supplier, plant or warehouse");
        }
        const model::SiteKind kind = network_.site(*site).kind;
        baseline_.today.open_sites.insert(*site);
        baseline_.today.settled_kinds.insert(kind);
        if (cell("customer").empty()) {
            if (!cell("product").empty() || !cell("mode").empty())
                fault("customer", "is needed with a product or mode");
        } else if (kind != model::SiteKind::warehouse) {
            fault("site", fmt::format("is a {}, and only a warehouse serves customers", model::name(kind)));
        } else {
            read_assignment(*site);
        }
    }

    void read_assignment(model::SiteId warehouse) {
        const auto customer = network_.find_site(cell("customer"));
        if (!customer || network_.site(*customer).kind != model::SiteKind::customer) {
            return fault("customer", "is not a customer");
        }
        const auto product = network_.find_item(cell("product"));
        if (!cell("product").empty() && (!product || network_.item(*product).kind != model::ItemKind::product)) {
            return fault("product", "is not a product");
        }
        const auto mode = network_.find_mode(cell("mode"));
        if (!cell("mode").empty() && !mode) return fault("mode", "is not a mode of any rate or lane");

        const auto [earlier, is_new] =
            assignments_.try_emplace({*customer, product.value_or(all_products)}, Assignment{warehouse, mode});
        if (is_new) return;
        fault("site", fmt::format("another row gives this demand to {}, and a demand has one warehouse",
                                  network_.site(earlier->second.warehouse).code));
    }

    [[nodiscard]] const Assignment* assignment_of(const model::Demand& demand) const {
        for (const model::ItemId product : {demand.product, all_products}) {
            const auto found = assignments_.find({demand.customer, product});
            if (found != assignments_.end()) return &found->second;
        }
        if (!network_.settings().one_warehouse) return nullptr;
        const auto other_product = assignments_.lower_bound({demand.customer, all_products});
        const bool has_warehouse = other_product != assignments_.end() && other_product->first.first == demand.customer;
        return has_warehouse ? &other_product->second : nullptr;
    }

    void leave_out(const std::string& rule, const model::Flow& flow, const std::string& why) {
        const std::string& customer = network_.site(flow.destination).code;
        const std::string& product = network_.item(flow.item).code;
        baseline_.impossible.push_back(
            {rule, fmt::format("{} {}", customer, product),
             fmt::format("{} cannot deliver {} to {}: {}", network_.site(flow.origin).code, product, customer, why)});
    }

    bool can_be_supplied(const model::Flow& flow) {
        if (network_.distribution_only()) return true;
        const auto [known, is_new] = supplied_.try_emplace({flow.origin, flow.item});
        const auto feeds = [&](const model::Lane& lane) {
            return network_.find_source(lane.origin, flow.item) != nullptr &&
                   (network_.site(lane.origin).status != model::SiteStatus::closed ||
                    baseline_.today.open_sites.contains(lane.origin));
        };
        if (is_new) known->second = std::ranges::any_of(network_.lanes_into(flow.origin), feeds);
        return known->second;
    }

    /// Makes the flows for the demands of one customer.
    void deliver(std::span<const model::Demand> demands) {
        std::map<model::SiteId, std::vector<model::Flow>> without_mode;
        for (const model::Demand& demand : demands) {
            const Assignment* assignment = assignment_of(demand);
            if (assignment == nullptr) continue;
            const model::Flow flow{assignment->warehouse, demand.customer, assignment->mode.value_or(model::ModeId()),
                                   demand.product, network_.units_per_year(demand)};
            if (!can_be_supplied(flow)) {
                leave_out("source", flow, "no source of the product has a lane to the warehouse");
            } else if (!assignment->mode) {
                without_mode[flow.origin].push_back(flow);
            } else if (network_.lane(flow.origin, flow.destination, flow.mode)) {
                baseline_.today.deliveries.push_back(flow);
            } else {
                leave_out("flow", flow, fmt::format("there is no lane by {}", network_.modes()[flow.mode]));
            }
        }
        for (const auto& [warehouse, flows] : without_mode) choose_modes(flows);
    }

    /// Gives each flow between one warehouse and one customer the cheapest mode that is in time and has room.
    void choose_modes(const std::vector<model::Flow>& flows) {
        std::vector<model::LaneLoad> lanes;
        for (model::ModeId mode{0}; mode < static_cast<model::ModeId>(network_.modes().size()); ++mode) {
            if (const auto lane = network_.lane(flows[0].origin, flows[0].destination, mode)) lanes.push_back({*lane});
        }
        double units_left = 0;
        for (const model::Flow& flow : flows) units_left += flow.units_per_year;
        for (model::Flow flow : flows) {
            const auto rank = [&](const model::LaneLoad& way) {
                const double fixed = way.load.units > 0 ? 0 : way.lane.fixed_cost_per_year;
                return std::tuple(
                    !network_.delivers_in_time(way.lane),
                    way.load.tonnes + model::load_of(network_, flow).tonnes > way.lane.capacity_tonnes_per_year,
                    model::flow_costs(network_, flow, way.lane).total() +
                        fixed * flow.units_per_year / std::max(units_left, flow.units_per_year));
            };
            const auto best = std::ranges::min_element(lanes, {}, rank);
            if (best == lanes.end()) {
                leave_out("flow", flow, "there is no lane");
                continue;
            }
            flow.mode = best->lane.mode;
            best->load += model::load_of(network_, flow);
            units_left -= flow.units_per_year;
            baseline_.today.deliveries.push_back(flow);
        }
    }

    const model::Table& table_;
    const model::Network& network_;
    std::size_t row_ = 0;
    std::map<model::SiteItem, Assignment> assignments_;  // by customer and product
    std::map<model::SiteItem, bool> supplied_;           // by warehouse and product
    Baseline baseline_;
};

}  // namespace

Baseline read_baseline(const model::Table& table, const model::Network& network) {
    return BaselineReader(table, network).read();
}

}  // namespace entrepot::etl
