#include "model/analysis/capacity_use.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/analysis/binding_capacity.hpp"

namespace entrepot::model {
namespace {

/// A plan that ends on its gap need not fill a limit to the last unit.
constexpr double full_share = 0.999;

void add_limit(std::vector<CapacityUse>& limits, CapacityUse use) {
    if (!std::isfinite(use.capacity)) return;
    // Rounding in a sum must not show as an overload.
    if (use.used <= use.capacity * (1 + rule_tolerance)) use.used = std::min(use.used, use.capacity);
    use.is_binding = use.is_binding || use.used >= full_share * use.capacity;
    limits.push_back(std::move(use));
}

void add_minimum(std::vector<CapacityUse>& limits, CapacityUse use) {
    if (use.capacity == 0) return;
    if (keeps_to(use.capacity, use.used)) use.used = std::max(use.used, use.capacity);
    use.is_minimum = true;
    use.is_binding = full_share * use.used <= use.capacity;
    limits.push_back(std::move(use));
}

void add_site_limits(const EvaluatedPlan& evaluated, std::vector<CapacityUse>& limits) {
    const Network& network = evaluated.network;
    std::vector<double> space_m3(network.sites().size());
    for (const Stock& stock : evaluated.evaluation.stocks) {
        space_m3[stock.warehouse] +=
            network.item(stock.product).volume_m3 * (stock.order_quantity + stock.safety_stock);
    }
    const std::vector<bool> too_full = too_full_for_cheaper_demand(evaluated);
    for (const SiteId id : evaluated.plan.open_sites) {
        const Site& site = network.site(id);
        if (site.lost) continue;
        const SiteSize terms = evaluated.terms(id);
        const double shipped = evaluated.ledger.shipped[id].capacity_units;
        add_minimum(limits,
                    {"site_minimum", site.code, "capacity units a year", shipped, terms.min_per_year, site.code});
        add_limit(limits, {.limit_kind = "site",
                           .subject = site.code,
                           .unit = "capacity units a year",
                           .used = shipped,
                           .capacity = terms.capacity_per_year,
                           .site = site.code,
                           .is_binding = too_full[id]});
        if (site.kind != SiteKind::warehouse) continue;
        add_limit(limits, {"storage", site.code, "cubic metres", space_m3[id], terms.storage_m3, site.code});
    }
}

void add_source_limits(const EvaluatedPlan& evaluated, const std::vector<bool>& in_use,
                       std::vector<CapacityUse>& limits) {
    for (const Source& source : evaluated.network.sources()) {
        if (!in_use[source.site]) continue;
        const std::string& site = evaluated.network.site(source.site).code;
        const std::string& item = evaluated.network.item(source.item).code;
        add_limit(limits, {.limit_kind = "source",
                           .subject = fmt::format("{} {}", site, item),
                           .unit = "units a year",
                           .used = evaluated.ledger.units_sent(source.site, source.item),
                           .capacity = source.capacity_per_year,
                           .site = site,
                           .item = item});
    }
}

void add_lane_limits(const EvaluatedPlan& evaluated, const std::vector<bool>& in_use,
                     std::vector<CapacityUse>& limits) {
    for (const Lane& lane : evaluated.network.records().lanes) {
        if (!std::isfinite(lane.capacity_tonnes_per_year) || !in_use[lane.origin] || !in_use[lane.destination])
            continue;
        const std::string& origin = evaluated.network.site(lane.origin).code;
        const std::string& destination = evaluated.network.site(lane.destination).code;
        const std::string& mode = evaluated.network.modes()[lane.mode];
        const auto loaded = evaluated.ledger.lanes.find({lane.origin, lane.destination, lane.mode});
        add_limit(limits, {"lane", fmt::format("{} > {} by {}", origin, destination, mode), "tonnes a year",
                           loaded == evaluated.ledger.lanes.end() ? 0 : loaded->second.load.tonnes,
                           lane.capacity_tonnes_per_year, origin, destination, mode});
    }
}

void add_count_limit(const EvaluatedPlan& evaluated, SiteKind kind, SiteCount allowed,
                     std::vector<CapacityUse>& limits) {
    if (allowed.most == SiteCount().most) return;
    const auto open = std::ranges::count(evaluated.plan.open_sites, kind,
                                         [&](SiteId site) { return evaluated.network.site(site).kind; });
    add_limit(limits, {"site_count", fmt::format("max_{}s", name(kind)), "sites", static_cast<double>(open),
                       static_cast<double>(allowed.most)});
}

void add_group_limits(const EvaluatedPlan& evaluated, std::vector<CapacityUse>& limits) {
    for (const SiteGroup& group : evaluated.network.records().groups) {
        const auto open = static_cast<double>(std::ranges::count_if(
            evaluated.plan.open_sites, [&](SiteId site) { return evaluated.network.site(site).group == group.name; }));
        add_minimum(limits,
                    {"site_group", group.name + " min_open", "sites", open, static_cast<double>(group.open.least)});
        if (group.open.most == SiteCount().most) continue;
        add_limit(limits,
                  {"site_group", group.name + " max_open", "sites", open, static_cast<double>(group.open.most)});
    }
}

void add_coverage_limits(const EvaluatedPlan& evaluated, std::vector<CapacityUse>& limits) {
    const Network& network = evaluated.network;
    double demanded = 0;
    for (const Demand& demand : network.demands()) demanded += network.units_per_year(demand);
    for (std::size_t index = 0; index < evaluated.ledger.units_in_time.size() && demanded > 0; ++index) {
        const Coverage& row = network.records().coverage[index];
        add_minimum(limits,
                    {"coverage", fmt::format("within {:g} {}", row.within_days, row.within_days == 1 ? "day" : "days"),
                     "percent of demand", 100 * evaluated.ledger.units_in_time[index] / demanded, 100 * row.share});
    }
}

}  // namespace

std::vector<CapacityUse> capacity_use(const EvaluatedPlan& evaluated) {
    std::vector<bool> in_use(evaluated.network.sites().size());
    for (const SiteId site : evaluated.plan.open_sites) in_use[site] = !evaluated.network.site(site).lost;
    for (const SiteId site : evaluated.network.sites_of(SiteKind::customer)) in_use[site] = true;

    std::vector<CapacityUse> limits;
    add_site_limits(evaluated, limits);
    add_source_limits(evaluated, in_use, limits);
    add_lane_limits(evaluated, in_use, limits);
    add_count_limit(evaluated, SiteKind::plant, evaluated.network.settings().plants, limits);
    add_count_limit(evaluated, SiteKind::warehouse, evaluated.network.settings().warehouses, limits);
    add_group_limits(evaluated, limits);
    add_coverage_limits(evaluated, limits);
    add_limit(limits, {"co2", "max_co2_tonnes", "tonnes a year", evaluated.evaluation.co2_tonnes,
                       evaluated.network.settings().max_co2_tonnes});
    return limits;
}

}  // namespace entrepot::model
