#include "etl/formulation/parts.hpp"

namespace entrepot::etl::formulation {
namespace {

Opening add_opening(Draft& draft, const model::Site& site, model::SiteId id) {
    Opening opening{draft.add_binary("open", draft.of(id))};
    if (site.status == model::SiteStatus::open) draft.column(opening.open).lower = 1;
    if (site.status == model::SiteStatus::closed) draft.column(opening.open).upper = 0;
    if (site.sizes.empty()) return {opening.open, {opening.open}};
    Terms one{{opening.open, -1}};
    for (const model::SiteSize& size : site.sizes) {
        opening.sizes.push_back(draft.add_binary("size", draft.of(id) + "," + draft.spelling(size.name)));
        one.push_back({opening.sizes.back(), 1});
    }
    draft.equal("one_size", draft.of(id), one);
    return opening;
}

/// A site of today may only close, and any other only open. Holding each size to that also keeps a site at one size.
void add_changes(Draft& draft, const model::Site& site, model::SiteId id, const Opening& now, const Opening* before) {
    for (int size = 0; size < site.size_count(); ++size) {
        Terms rise{{now.sizes[size], 1}};
        if (before != nullptr) rise.push_back({before->sizes[size], -1});
        if (before == nullptr || !site.exists_today) draft.add_costs(rise, site.one_off_cost(true, size));
        if (before == nullptr) continue;
        const std::string subject =
            draft.of(id) + (site.sizes.empty() ? "" : "," + draft.spelling(site.sizes[size].name));
        draft.at_most(site.exists_today ? "stays_closed" : "stays_open", subject,
                      scaled(rise, site.exists_today ? 1 : -1));
    }
    draft.add_costs({{before != nullptr ? before->open : Draft::always, 1}, {now.open, -1}},
                    site.one_off_cost(false, 0));
}

void add_count(Draft& draft, const std::string& what, const std::string& subject, const Terms& open,
               model::SiteCount count) {
    if (count.least > 0) draft.at_least("min_" + what, subject, open, count.least);
    if (count.most < std::ssize(open)) draft.at_most("max_" + what, subject, open, count.most);
}

}  // namespace

std::vector<Allowance> PeriodDraft::allowances(model::SiteId site, double model::SiteSize::*column) const {
    std::vector<Allowance> all(openings[site].sizes.size());
    for (int size = 0; size < std::ssize(all); ++size)
        all[size] = {openings[site].sizes[size], network.site(site).at_size(size).*column};
    return all;
}

std::vector<Openings> add_schedule(Draft& draft, const model::Horizon& horizon) {
    const std::vector<model::Site>& sites = horizon.base().sites();
    std::vector<Openings> years(horizon.years().size(), Openings(sites.size()));
    for (int year = 0; year < std::ssize(years); ++year) {
        const model::Year& terms = horizon.years()[year];
        draft.enter(years.size() > 1 ? draft.spelling(std::to_string(terms.number.value_or(0))) : "",
                    terms.one_off_weight);
        for (model::SiteId id{0}; id < std::ssize(sites); ++id) {
            if (sites[id].kind == model::SiteKind::customer) continue;
            const Opening& opening = years[year][id] = add_opening(draft, sites[id], id);
            add_changes(draft, sites[id], id, opening, year > 0 ? &years[year - 1][id] : nullptr);
            for (int size = 0; size < std::ssize(opening.sizes); ++size)
                draft.made.sites.push_back({opening.sizes[size], year, id, size});
        }
    }
    return years;
}

void add_site_rules(PeriodDraft& period) {
    Draft& draft = period.draft;
    const model::Settings& settings = period.network.settings();
    std::map<model::SiteKind, Terms> by_kind;
    std::map<std::string, Terms> by_group;
    for (model::SiteId id{0}; id < std::ssize(period.network.sites()); ++id) {
        const model::Site& site = period.network.site(id);
        if (site.kind == model::SiteKind::customer) continue;
        const Term open{period.openings[id].open, 1};
        for (const auto& [size, cost] : period.allowances(id, &model::SiteSize::fixed_cost_per_year))
            draft.add_costs({{size, 1}}, cost);
        draft.add_costs({open}, site.co2_kg_per_year / 1000 * settings.co2_cost_per_tonne);
        by_kind[site.kind].push_back(open);
        by_group[site.group].push_back(open);
    }
    add_count(draft, "plants", "", by_kind[model::SiteKind::plant], settings.plants);
    add_count(draft, "warehouses", "", by_kind[model::SiteKind::warehouse], settings.warehouses);
    for (const model::SiteGroup& group : period.network.records().groups)
        add_count(draft, "open", draft.spelling(group.name), by_group[group.name], group.open);
}

}  // namespace entrepot::etl::formulation
