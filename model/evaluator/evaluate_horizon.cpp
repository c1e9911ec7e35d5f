#include "model/evaluator/evaluate_horizon.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace entrepot::model {
namespace {

constexpr int not_open = -1;

/// By site: its size, or not_open.
std::vector<int> sizes_by_site(const Network& network, const Plan& plan) {
    std::vector<int> sizes(network.sites().size(), not_open);
    for (const SiteId site : plan.open_sites) sizes[site] = 0;
    for (const auto& [site, size] : plan.sizes) {
        if (sizes[site] != not_open && size >= 0 && size < network.site(site).size_count()) sizes[site] = size;
    }
    return sizes;
}

/// By year, as its first period has them.
std::vector<std::vector<int>> sites_by_year(const Horizon& horizon, const HorizonPlan& plans,
                                            HorizonEvaluation& result) {
    std::vector<std::vector<int>> years;
    for (std::size_t index = 0; index < plans.size(); ++index) {
        const Period& period = horizon.periods()[index];
        std::vector<int> sizes = sizes_by_site(period.network, plans[index]);
        if (period.year == std::ssize(years)) {
            years.push_back(std::move(sizes));
        } else if (sizes != years.back()) {
            result.violations.push_back(
                {"shared_sites", period.name,
                 fmt::format("{} has other sites or sizes than the rest of its year", period.name)});
        }
    }
    return years;
}

void follow_site(const Horizon& horizon, SiteId id, const std::vector<std::vector<int>>& years,
                 HorizonEvaluation& result) {
    const Site& site = horizon.base().site(id);
    int kept_size = not_open;
    bool was_open = site.exists_today;
    for (int year = 0; year < std::ssize(years); ++year) {
        const int size = years[year][id];
        const bool is_open = size != not_open;
        if (is_open != was_open && is_open == site.exists_today) {
            result.violations.push_back(
                {"site_change", site.code,
                 fmt::format("{} may {} only once, and must then stay so", site.code, is_open ? "close" : "open")});
        }
        if (is_open && kept_size != not_open && size != kept_size)
            result.violations.push_back({"site_size", site.code, fmt::format("{} must keep one size", site.code)});
        if (is_open && kept_size == not_open) {
            kept_size = size;
            const double cost = site.one_off_cost(true, size);
            if (!site.exists_today || cost > 0)
                result.changes.push_back(
                    {id, year, site.exists_today ? SiteChange::Kind::extends : SiteChange::Kind::opens, cost});
        }
        if (was_open && !is_open)
            result.changes.push_back({id, year, SiteChange::Kind::closes, site.one_off_cost(false, 0)});
        was_open = is_open;
    }
}

}  // namespace

HorizonEvaluation evaluate(const Horizon& horizon, const HorizonPlan& plans) {
    HorizonEvaluation result;
    for (std::size_t index = 0; index < horizon.periods().size(); ++index) {
        const Period& period = horizon.periods()[index];
        const Evaluation& own = result.periods.emplace_back(evaluate(period.network, plans.at(index)));
        for (std::size_t component = 0; component < component_count; ++component)
            result.costs.per_year[component] += period.weight * own.costs.per_year[component];
        result.co2_tonnes += period.weight * own.co2_tonnes;
        for (Violation violation : own.violations) {
            if (horizon.has_periods()) violation.message = fmt::format("in {}, {}", period.name, violation.message);
            result.violations.push_back(std::move(violation));
        }
    }
    const std::vector<std::vector<int>> years = sites_by_year(horizon, plans, result);
    for (SiteId id{0}; id < std::ssize(horizon.base().sites()); ++id) {
        if (horizon.base().site(id).kind != SiteKind::customer) follow_site(horizon, id, years, result);
    }
    for (const SiteChange& change : result.changes) {
        result.one_off_cost += change.cost;
        if (horizon.has_periods())
            result.costs[Component::one_off] += change.cost * horizon.years()[change.year].one_off_weight;
    }
    return result;
}

}  // namespace entrepot::model
