#include "etl/alternatives/baseline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "model/evaluator/ledger.hpp"

namespace entrepot::etl {
namespace {

constexpr model::ItemId all_products{-1};

/// Shares that were rounded, such as three of 0.333, still stand for the whole.
constexpr double share_tolerance = 0.011;

struct Assignment {
    model::SiteId site;
    std::optional<model::ModeId> mode;
    std::optional<double> share;
    std::size_t row = 0;
};

class BaselineReader {
public:
    BaselineReader(const model::Table& table, const model::Network& network) : table_(table), network_(network) {}

    Baseline read() {
        for (row_ = 0; row_ < table_.size(); ++row_) read_row();
        for (auto& [demand, assignments] : assignments_) settle_shares(assignments);
        assume_sizes();
        doubt_opening_costs();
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
        baseline_.faults.push_back(
            model::doubt({model::Severity::warning, "baseline", table_.key(row_), std::string(column),
                          std::string(cell(column)), message + ", so the baseline is not costed"}));
    }

    void read_row() {
        const auto site = network_.find_site(cell("site"));
        if (!site || network_.site(*site).kind == model::SiteKind::customer) {
            return fault("site", "is not a supplier, plant or warehouse");
        }
        const model::SiteKind kind = network_.site(*site).kind;
        baseline_.today.open_sites.insert(*site);
        baseline_.today.settled_kinds.insert(kind);
        if (!cell("size").empty()) read_size(*site);
        if (cell("customer").empty()) {
            if (!cell("product").empty() || !cell("mode").empty() || !cell("share").empty())
                fault("customer", "is needed with a product, mode or share");
            return;
        }
        const auto mode = network_.find_mode(cell("mode"));
        if (!cell("mode").empty() && !mode) return fault("mode", "is not a mode of any rate or lane");
        const auto receiver = network_.find_site(cell("customer"));
        if (receiver && network_.site(*receiver).kind == model::SiteKind::warehouse)
            return read_feeder({*site, mode}, *receiver);
        if (!receiver || network_.site(*receiver).kind != model::SiteKind::customer)
            return fault("customer", "is not a customer or a warehouse");
        const auto product = network_.find_item(cell("product"));
        if (!cell("product").empty() && (!product || network_.item(*product).kind != model::ItemKind::product)) {
            return fault("product", "is not a product");
        }
        assignments_[{*receiver, product.value_or(all_products)}].push_back(
            {*site, mode, table_.number(row_, "share"), row_});
    }

    void read_size(model::SiteId site) {
        const auto size = network_.site(site).find_size(cell("size"));
        if (!size) return fault("size", "is not one of this site's sizes in site_sizes");
        if (!baseline_.today.sizes.try_emplace(site, std::set{*size}).first->second.contains(*size))
            fault("size", "another row gives this site another size");
    }

    /// A size with an opening cost is an extension, which today's network does not have.
    void assume_sizes() {
        for (const model::SiteId id : baseline_.today.open_sites) {
            const std::vector<model::SiteSize>& sizes = network_.site(id).sizes;
            const double least = network_.site(id).least(&model::SiteSize::opening_cost);
            if (baseline_.today.sizes.contains(id)) continue;
            for (int size = 0; size < std::ssize(sizes); ++size) {
                if (least > 0 || sizes[size].opening_cost == 0) baseline_.today.sizes[id].insert(size);
            }
        }
    }

    /// A size's opening cost is paid even by a site that exists, which is seldom meant for the size that it has today.
    void doubt_opening_costs() {
        for (const auto& [id, sizes] : baseline_.today.sizes) {
            const model::Site& site = network_.site(id);
            const model::SiteSize& size = site.sizes[*sizes.begin()];
            if (!site.exists_today || size.opening_cost <= 0) continue;
            const std::string cause =
                sizes.size() == 1
                    ? fmt::format("is paid although {} has this size today", site.code)
                    : fmt::format("every size of {} has one, although the site is there today", site.code);
            baseline_.doubts.push_back(model::doubt(
                {model::Severity::warning, "site_sizes", fmt::format("site={}, size={}", site.code, size.name),
                 "opening_cost", model::format_number(size.opening_cost),
                 cause + ", so the baseline, and a plan that keeps today's size, are charged for building what is "
                         "there, which flatters the saving and the payback. Leave it blank for today's size"}));
        }
    }

    /// Only the site column tells that a site exists today, so one that is merely fed pays to open.
    void doubt_fed_warehouse(const model::Site& warehouse) {
        if (warehouse.exists_today || warehouse.least(&model::SiteSize::opening_cost) <= 0) return;
        for (std::size_t row = 0; row < table_.size(); ++row) {
            if (table_.cell(row, "site") == warehouse.code) return;
        }
        baseline_.doubts.push_back(model::doubt(
            {model::Severity::warning, "baseline", table_.key(row_), "customer", warehouse.code,
             "is fed today but does not count as existing, so the baseline, and a plan that keeps it, pay its "
             "opening_cost. Add a row that has it as the site"}));
    }

    void read_feeder(Feeder feeder, model::SiteId warehouse) {
        if (feeder.origin == warehouse) return fault("customer", "a warehouse cannot feed itself");
        for (const char* column : {"product", "share"}) {
            if (!cell(column).empty()) return fault(column, "must be blank in a row that says who feeds a warehouse");
        }
        if (baseline_.today.open_sites.insert(warehouse).second) doubt_fed_warehouse(network_.site(warehouse));
        baseline_.today.settled_kinds.insert(model::SiteKind::warehouse);
        if (!network_.site(feeder.origin).lost) baseline_.today.feeders.emplace(warehouse, feeder);
    }

    /// Gives every row of one demand a share. They add up to 1, or to clearly less.
    void settle_shares(std::vector<Assignment>& assignments) {
        double total = 0;
        Assignment* rest = nullptr;
        for (Assignment& assignment : assignments) {
            row_ = assignment.row;
            total += assignment.share.value_or(0);
            if (assignment.share) continue;
            if (rest != nullptr)
                return fault("site", fmt::format("another row gives this demand to {}, and neither has a share",
                                                 network_.site(rest->site).code));
            rest = &assignment;
        }
        if (total > 1 + share_tolerance || (rest != nullptr && total >= 1))
            return fault("share", "the shares of this demand add up to more than 1");
        if (rest != nullptr) {
            rest->share = 1 - total;
        } else if (total >= 1 - share_tolerance) {
            for (Assignment& assignment : assignments) assignment.share = assignment.share.value_or(0) / total;
        }
    }

    [[nodiscard]] std::span<const Assignment> assignments_of(const model::Demand& demand) const {
        for (const model::ItemId product : {demand.product, all_products}) {
            const auto found = assignments_.find({demand.customer, product});
            if (found != assignments_.end()) return found->second;
        }
        if (!network_.settings().one_warehouse) return {};
        const auto other_product = assignments_.lower_bound({demand.customer, all_products});
        if (other_product == assignments_.end() || other_product->first.first != demand.customer) return {};
        return other_product->second;
    }

    void leave_out(const std::string& rule, const model::Flow& flow, const std::string& why) {
        const std::string& customer = network_.site(flow.destination).code;
        const std::string& product = network_.item(flow.item).code;
        baseline_.impossible.push_back(
            {rule, fmt::format("{} {}", customer, product),
             fmt::format("{} cannot deliver {} to {}: {}", network_.site(flow.origin).code, product, customer, why)});
    }

    /// Whether a source of the product has a lane to the warehouse, or to a hub that has one to it.
    bool can_be_supplied(model::SiteId warehouse, model::ItemId product) {
        if (network_.distribution_only() || has_source_lane(warehouse, product)) return true;
        return std::ranges::any_of(lanes_into(warehouse), [&](const model::Lane& lane) {
            return network_.site(lane.origin).kind == model::SiteKind::warehouse &&
                   has_source_lane(lane.origin, product);
        });
    }

    bool has_source_lane(model::SiteId warehouse, model::ItemId product) {
        const auto [known, is_new] = supplied_.try_emplace({warehouse, product});
        const auto is_source = [&](const model::Lane& lane) {
            return network_.find_source(lane.origin, product) != nullptr;
        };
        if (is_new) known->second = std::ranges::any_of(lanes_into(warehouse), is_source);
        return known->second;
    }

    /// From the sites that are in use today, or might be.
    const std::vector<model::Lane>& lanes_into(model::SiteId warehouse) {
        const auto [known, is_new] = lanes_.try_emplace(warehouse);
        if (!is_new) return known->second;
        known->second = network_.lanes_into(warehouse);
        std::erase_if(known->second, [&](const model::Lane& lane) {
            const model::Site& origin = network_.site(lane.origin);
            return origin.lost ||
                   (origin.status == model::SiteStatus::closed && !baseline_.today.open_sites.contains(lane.origin));
        });
        return known->second;
    }

    bool can_deliver(const model::Flow& flow, const Assignment& assignment) {
        bool has_lane = false;
        for (model::ModeId mode{0}; mode < std::ssize(network_.modes()) && !has_lane; ++mode)
            has_lane = assignment.mode.value_or(mode) == mode && network_.lane(flow.origin, flow.destination, mode);
        const bool is_direct = network_.site(flow.origin).kind != model::SiteKind::warehouse;
        if (is_direct && network_.find_source(flow.origin, flow.item) == nullptr) {
            leave_out("source", flow, "it is no source of the product");
        } else if (!is_direct && !can_be_supplied(flow.origin, flow.item)) {
            leave_out("source", flow, "no source of the product has a lane to the warehouse");
        } else if (!has_lane) {
            leave_out("flow", flow,
                      assignment.mode ? fmt::format("there is no lane by {}", network_.modes()[flow.mode])
                                      : "there is no lane");
        } else {
            return true;
        }
        return false;
    }

    /// Makes the flows for the demands of one customer. A demand with a share that cannot be delivered gets none.
    void deliver(std::span<const model::Demand> demands) {
        std::map<model::SiteId, std::vector<model::Flow>> without_mode;
        for (const model::Demand& demand : demands) {
            const std::span<const Assignment> assignments = assignments_of(demand);
            const double units = network_.units_per_year(demand);
            const auto flow_of = [&](const Assignment& assignment) {
                return model::Flow{assignment.site, demand.customer, assignment.mode.value_or(model::ModeId()),
                                   demand.product, assignment.share.value_or(1) * units};
            };
            const auto is_possible = [&](const Assignment& assignment) {
                return !network_.site(assignment.site).lost && can_deliver(flow_of(assignment), assignment);
            };
            if (assignments.empty() || !std::ranges::all_of(assignments, is_possible)) continue;
            double share_left = 1;
            for (const Assignment& assignment : assignments) {
                share_left -= assignment.share.value_or(1);
                (assignment.mode ? baseline_.today.deliveries : without_mode[assignment.site])
                    .push_back(flow_of(assignment));
            }
            if (share_left < share_tolerance / 2) continue;
            row_ = assignments.back().row;
            if (demand.unserved_cost_per_unit == model::unlimited)
                return fault("share",
                             "the shares of this demand add up to less than 1, and it has no unserved_cost_per_unit");
            baseline_.today.unserved.push_back({demand.customer, demand.product, share_left * units});
        }
        for (const auto& [site, flows] : without_mode) choose_modes(flows);
    }

    /// Gives each flow between one site and one customer the cheapest mode that is in time and has room.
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
                    !network_.delivers_in_time(way.lane, flow.item),
                    way.load.tonnes + model::load_of(network_, flow).tonnes > way.lane.capacity_tonnes_per_year,
                    model::flow_costs(network_, flow, way.lane).total() +
                        fixed * flow.units_per_year / std::max(units_left, flow.units_per_year));
            };
            const auto best = std::ranges::min_element(lanes, {}, rank);
            flow.mode = best->lane.mode;
            best->load += model::load_of(network_, flow);
            units_left -= flow.units_per_year;
            baseline_.today.deliveries.push_back(flow);
        }
    }

    const model::Table& table_;
    const model::Network& network_;
    std::size_t row_ = 0;
    std::map<model::SiteItem, std::vector<Assignment>> assignments_;  // by customer and product
    std::map<model::SiteItem, bool> supplied_;                        // by warehouse and product
    std::map<model::SiteId, std::vector<model::Lane>> lanes_;         // by warehouse
    Baseline baseline_;
};

}  // namespace

std::vector<Baseline> read_baseline(const model::Table& table, const model::Horizon& horizon) {
    // Only the base has the one-off costs, which tell today's size from an extension.
    Baseline base = BaselineReader(table, horizon.base()).read();
    if (!horizon.has_periods()) return {std::move(base)};
    std::vector<Baseline> baselines;
    for (const model::Period& period : horizon.periods()) {
        baselines.push_back(BaselineReader(table, period.network).read());
        if (base.faults.empty()) base.faults = baselines.back().faults;
        if (std::ranges::none_of(period.network.sites(), &model::Site::lost)) continue;
        // To lose its supply is no fault of today's network.
        std::erase_if(baselines.back().impossible, [&](const model::Violation& violation) {
            return violation.rule == "source" &&
                   std::ranges::count(base.impossible, violation.message, &model::Violation::message) == 0;
        });
    }
    for (Baseline& baseline : baselines) {
        baseline.today.sizes = base.today.sizes;
        baseline.faults = base.faults;
        baseline.doubts = base.doubts;
    }
    return baselines;
}

}  // namespace entrepot::etl
