#include "etl/planning/capacity_use.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "etl/planning/turned_away.hpp"

namespace entrepot::etl::planning {
namespace {

/// A plan that ends on its gap need not fill a limit to the last unit.
constexpr double full_share = 0.999;

void add_limit(std::vector<CapacityUse>& limits, CapacityUse use) {
    if (!std::isfinite(use.capacity)) return;
    // Rounding in a sum must not show as an overload.
    if (use.used <= use.capacity * (1 + model::rule_tolerance)) use.used = std::min(use.used, use.capacity);
    use.is_binding = use.is_binding || use.used >= full_share * use.capacity;
    limits.push_back(std::move(use));
}

void add_site_limits(const FlowTotals& totals, std::vector<CapacityUse>& limits) {
    const model::Network& network = totals.network;
    std::vector<double> space_m3(network.sites().size());
    for (const model::Stock& stock : totals.evaluation.stocks) {
        space_m3[stock.warehouse] +=
            network.item(stock.product).volume_m3 * (stock.order_quantity + stock.safety_stock);
    }
    const std::vector<bool> turns_away = turns_demand_away(totals);
    for (const model::SiteId id : totals.plan.open_sites) {
        const model::Site& site = network.site(id);
        add_limit(limits, {.limit_kind = "site",
                           .subject = site.code,
                           .unit = "capacity units a year",
                           .used = totals.shipped[id].capacity_units,
                           .capacity = site.capacity_per_year,
                           .site = site.code,
                           .is_binding = turns_away[id]});
        if (site.kind != model::SiteKind::warehouse) continue;
        add_limit(limits, {"storage", site.code, "cubic metres", space_m3[id], site.storage_m3, site.code});
    }
}

void add_source_limits(const FlowTotals& totals, const std::vector<bool>& in_use, std::vector<CapacityUse>& limits) {
    for (const model::Source& source : totals.network.sources()) {
        if (!in_use[source.site]) continue;
        const std::string& site = totals.network.site(source.site).code;
        const std::string& item = totals.network.item(source.item).code;
        const auto shipped = totals.units_shipped.find({source.site, source.item});
        add_limit(limits, {.limit_kind = "source",
                           .subject = fmt::format("{} {}", site, item),
                           .unit = "units a year",
                           .used = shipped == totals.units_shipped.end() ? 0 : shipped->second,
                           .capacity = source.capacity_per_year,
                           .site = site,
                           .item = item});
    }
}

void add_lane_limits(const FlowTotals& totals, const std::vector<bool>& in_use, std::vector<CapacityUse>& limits) {
    for (const model::Lane& lane : totals.network.records().lanes) {
        if (!std::isfinite(lane.capacity_tonnes_per_year) || !in_use[lane.origin] || !in_use[lane.destination])
            continue;
        const std::string& origin = totals.network.site(lane.origin).code;
        const std::string& destination = totals.network.site(lane.destination).code;
        const std::string& mode = totals.network.modes()[lane.mode];
        const auto loaded = totals.lanes.find({lane.origin, lane.destination, lane.mode});
        add_limit(limits, {"lane", fmt::format("{} > {} by {}", origin, destination, mode), "tonnes a year",
                           loaded == totals.lanes.end() ? 0 : loaded->second.load.tonnes, lane.capacity_tonnes_per_year,
                           origin, destination, mode});
    }
}

void add_count_limit(const FlowTotals& totals, model::SiteKind kind, model::SiteCount allowed,
                     std::vector<CapacityUse>& limits) {
    if (allowed.most == model::SiteCount().most) return;
    const auto open = std::ranges::count(totals.plan.open_sites, kind,
                                         [&](model::SiteId site) { return totals.network.site(site).kind; });
    add_limit(limits, {"site_count", fmt::format("max_{}s", model::name(kind)), "sites", static_cast<double>(open),
                       static_cast<double>(allowed.most)});
}

}  // namespace

std::vector<CapacityUse> capacity_use(const FlowTotals& totals) {
    std::vector<bool> in_use(totals.network.sites().size());
    for (const model::SiteId site : totals.plan.open_sites) in_use[site] = true;
    for (const model::SiteId site : totals.network.sites_of(model::SiteKind::customer)) in_use[site] = true;

    std::vector<CapacityUse> limits;
    add_site_limits(totals, limits);
    add_source_limits(totals, in_use, limits);
    add_lane_limits(totals, in_use, limits);
    add_count_limit(totals, model::SiteKind::plant, totals.network.settings().plants, limits);
    add_count_limit(totals, model::SiteKind::warehouse, totals.network.settings().warehouses, limits);
    return limits;
}

}  // namespace entrepot::etl::planning
