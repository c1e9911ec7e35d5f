#include "etl/run/plan_summary.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "model/analysis/demand_totals.hpp"

namespace entrepot::etl {
namespace {

/// A site keeps one size, so any period in which it is open tells it.
std::string size_of(const model::Horizon& horizon, const model::HorizonPlan& plans, model::SiteId site) {
    for (const model::Plan& plan : plans) {
        const auto chosen = std::ranges::find(plan.sizes, site, &model::ChosenSize::site);
        if (chosen != plan.sizes.end()) return horizon.base().site(site).at_size(chosen->size).name;
    }
    return "";
}

/// What a site does over all periods.
struct SiteUse {
    std::set<int> years;  ///< in which it is open, as indexes
    double units_per_year = 0;
    std::set<model::SiteId> customers;
    std::set<model::SiteId> fed;
};

std::map<model::SiteId, SiteUse> site_uses(const model::Horizon& horizon, const model::HorizonPlan& plans) {
    std::map<model::SiteId, SiteUse> uses;
    for (std::size_t index = 0; index < plans.size(); ++index) {
        const model::Period& period = horizon.periods()[index];
        for (const model::SiteId site : plans[index].open_sites) uses[site].years.insert(period.year);
        for (const model::Flow& flow : plans[index].flows) {
            SiteUse& use = uses.at(flow.origin);
            use.units_per_year += period.weight * flow.units_per_year;
            if (period.network.site(flow.destination).kind == model::SiteKind::customer)
                use.customers.insert(flow.destination);
            if (period.network.leg(flow.origin, flow.destination) == model::Leg::transfer)
                use.fed.insert(flow.destination);
        }
    }
    return uses;
}

}  // namespace

std::vector<OpenSite> open_sites(const model::Horizon& horizon, const model::HorizonPlan& plans) {
    const std::vector<model::Year>& years = horizon.years();
    std::vector<OpenSite> sites;
    for (const auto& [id, use] : site_uses(horizon, plans)) {
        const int first = *use.years.begin();
        const int after = *use.years.rbegin() + 1;
        sites.push_back({horizon.base().site(id), use.units_per_year, use.customers.size(), size_of(horizon, plans, id),
                         use.fed.size(), first > 0 ? years[first].number : std::nullopt,
                         after < std::ssize(years) ? years[after].number : std::nullopt});
    }
    std::sort(sites.begin(), sites.end(), [](const OpenSite& a, const OpenSite& b) {
        return std::tie(a.site.kind, a.site.code) < std::tie(b.site.kind, b.site.code);
    });
    return sites;
}

std::vector<PeriodTotals> period_totals(const model::Horizon& horizon, const model::HorizonPlan& plans,
                                        const model::HorizonEvaluation& evaluation) {
    std::vector<PeriodTotals> periods;
    for (std::size_t index = 0; index < plans.size(); ++index) {
        const model::Period& period = horizon.periods()[index];
        model::Costs costs = evaluation.periods[index].costs;
        costs[model::Component::one_off] = 0;
        PeriodTotals totals{.name = period.name,
                            .year = horizon.years()[period.year].number,
                            .weight = period.weight,
                            .cost = costs.total(),
                            .demand = model::demand_per_year(period.network),
                            .co2_tonnes = evaluation.periods[index].co2_tonnes};
        for (const model::Unserved& left : plans[index].unserved) totals.unserved_units += left.units_per_year;
        for (const model::SiteId site : plans[index].open_sites) {
            if (period.network.site(site).kind == model::SiteKind::warehouse) ++totals.open_warehouses;
            if (period.network.site(site).kind == model::SiteKind::plant) ++totals.open_plants;
        }
        periods.push_back(std::move(totals));
    }
    return periods;
}

std::vector<ScheduledChange> schedule(const model::Horizon& horizon, const model::HorizonPlan& plans,
                                      const model::HorizonEvaluation& evaluation) {
    constexpr std::array<std::string_view, 3> words{"opens", "extends", "closes"};
    std::vector<ScheduledChange> changes;
    changes.reserve(evaluation.changes.size());
    for (const auto& [site, year, kind, cost] : evaluation.changes) {
        changes.push_back({horizon.years()[year].number, words.at(static_cast<std::size_t>(kind)),
                           horizon.base().site(site),
                           kind == model::SiteChange::Kind::closes ? "" : size_of(horizon, plans, site), cost});
    }
    std::sort(changes.begin(), changes.end(), [](const ScheduledChange& a, const ScheduledChange& b) {
        return std::tie(a.year, a.site.kind, a.site.code) < std::tie(b.year, b.site.kind, b.site.code);
    });
    return changes;
}

}  // namespace entrepot::etl
