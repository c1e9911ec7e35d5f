#include "tests/oracle/choices.hpp"

#include <algorithm>
#include <set>

namespace entrepot::oracle {
namespace {

using model::SiteKind;
using model::SiteStatus;

template <class Test>
std::vector<int> paths_where(const Paths& paths, const Test& test) {
    std::vector<int> found;
    for (int p = 0; p < std::ssize(paths.all); ++p) {
        if (test(paths.all[p])) found.push_back(p);
    }
    return found;
}

template <class Test>
std::vector<int> paths_with_step(const Paths& paths, const Test& test) {
    return paths_where(paths, [&](const Path& path) { return std::ranges::any_of(path.steps, test); });
}

Choice site_choice(const model::Network& network, const Paths& paths, model::SiteId id) {
    const model::Site& site = network.site(id);
    const auto touches = [&](const Step& step) { return step.lane.origin == id || step.lane.destination == id; };
    Choice choice{.site = id};
    if (site.status != SiteStatus::open) {
        choice.answers.push_back({site_cost(network, site, not_open), paths_with_step(paths, touches), not_open});
    }
    for (int size = 0; size < site.size_count() && site.status != SiteStatus::closed; ++size) {
        choice.answers.push_back({site_cost(network, site, size), {}, size});
    }
    return choice;
}

// The one lane that serves a demand, or none.
Choice delivery_choice(const Paths& paths, int demand) {
    const auto alike = [](const Path& a, const Path& b) {
        return a.steps.empty() || b.steps.empty() ? &a == &b : same_lane(a.steps[0].lane, b.steps[0].lane);
    };
    Choice choice{.demand = demand};
    for (const Path& chosen : paths.all) {
        if (chosen.demand != demand || chosen.hub != none) continue;
        const auto other = [&](const Path& path) { return path.demand == demand && !alike(path, chosen); };
        choice.answers.push_back({.bans = paths_where(paths, other)});
    }
    return choice;
}

// The one site that a customer gets anything from.
Choice origin_choice(const Paths& paths, model::SiteId customer) {
    std::set<model::SiteId> origins;
    for (const Path& path : paths.all) {
        if (!path.steps.empty() && path.steps[0].lane.destination == customer)
            origins.insert(path.steps[0].lane.origin);
    }
    Choice choice;
    for (const model::SiteId origin : origins) {
        const auto other = [&](const Step& step) {
            return step.lane.destination == customer && step.lane.origin != origin;
        };
        choice.answers.push_back({.bans = paths_with_step(paths, other)});
    }
    return choice;
}

// The transfer that feeds a pool, or the one lane from a source, or else the slowest and the least steady that may.
Choice feed_choice(const Paths& paths, int pool, bool single) {
    const auto transferred_in = [&](const Path& path) { return path.pool == pool && path.hub != none; };
    Choice choice{.pool = pool};
    std::set<std::pair<double, double>> levels;
    std::set<std::pair<model::SiteId, model::ModeId>> transfers;
    const auto add_level = [&](const Path& slowest, const Path& least_steady) {
        const double days = slowest.steps[0].days;
        const double variance = least_steady.steps[0].days_variance;
        const auto other = [&](const Path& path) {
            if (path.feeds != pool) return transferred_in(path);
            return single ? &path != &slowest : path.steps[0].days > days || path.steps[0].days_variance > variance;
        };
        if (other(slowest) || other(least_steady) || !(single || levels.emplace(days, variance).second)) return;
        choice.answers.push_back(
            {.bans = paths_where(paths, other), .inbound_days = days, .inbound_variance = variance});
    };
    for (const Path& feed : paths.all) {
        for (const Path& beside : paths.all) {
            if (feed.feeds == pool && beside.feeds == pool) add_level(feed, beside);
        }
        if (transferred_in(feed) && transfers.emplace(feed.steps[1].lane.origin, feed.steps[1].lane.mode).second) {
            const auto other = [&](const Path& path) {
                if (transferred_in(path)) return !same_lane(path.steps[1].lane, feed.steps[1].lane);
                return path.draws_on(pool) || path.feeds == pool;
            };
            choice.answers.push_back({.bans = paths_where(paths, other),
                                      .inbound_days = feed.steps[1].days,
                                      .inbound_variance = feed.steps[1].days_variance});
        }
    }
    return choice;
}

void add_fixed_costs(const model::Network& network, const Paths& paths, std::vector<Choice>& choices) {
    const auto pay_or_ban = [&](double cost, const std::vector<int>& bans) {
        if (cost > 0 && !bans.empty()) choices.push_back({{{.bans = bans}, {.cost = cost}}});
    };
    for (const model::Source& source : network.sources()) {
        pay_or_ban(source.fixed_cost_per_year,
                   paths_with_step(paths, [&](const Step& step) { return step.source == &source; }));
    }
    for (const model::Lane& lane : network.records().lanes) {
        pay_or_ban(lane.fixed_cost_per_year,
                   paths_with_step(paths, [&](const Step& step) { return same_lane(step.lane, lane); }));
    }
    for (int pool = 0; pool < std::ssize(paths.pools); ++pool) {
        pay_or_ban(paths.pools[pool].terms.fixed_cost_per_year,
                   paths_where(paths, [&](const Path& path) { return path.draws_on(pool); }));
    }
}

}  // namespace

std::vector<Choice> list_choices(const model::Network& network, const Paths& paths) {
    const model::Settings& settings = network.settings();
    std::vector<Choice> choices;
    for (const SiteKind kind : {SiteKind::warehouse, SiteKind::plant, SiteKind::supplier}) {
        for (const model::SiteId site : network.sites_of(kind)) choices.push_back(site_choice(network, paths, site));
    }
    for (const model::SiteId customer : network.sites_of(SiteKind::customer)) {
        if (settings.one_warehouse) choices.push_back(origin_choice(paths, customer));
    }
    for (int demand = 0; demand < std::ssize(network.demands()) && !settings.split_demand; ++demand) {
        choices.push_back(delivery_choice(paths, demand));
    }
    add_fixed_costs(network, paths, choices);
    for (int pool = 0; pool < std::ssize(paths.pools); ++pool) {
        if (paths.pools[pool].terms.min_order_quantity > 0) {
            const auto draws = [&](const Path& path) { return path.draws_on(pool); };
            choices.push_back({.answers = {{.bans = paths_where(paths, draws)}, {.stocked = true}}, .pool = pool});
        }
        choices.push_back(feed_choice(paths, pool, settings.single_inbound));
    }
    std::erase_if(choices, [](const Choice& choice) { return choice.answers.empty(); });
    return choices;
}

double co2_kg_of_sites(const model::Network& network, const SiteStates& sites) {
    double kg = 0;
    for (std::size_t s = 0; s < sites.size(); ++s) kg += sites[s] >= 0 ? network.sites()[s].co2_kg_per_year : 0;
    return kg;
}

bool sites_may_do(const model::Network& network, const SiteStates& sites) {
    const auto may_count = [&](model::SiteCount count, const auto& counted) {
        int open = 0;
        int may_open = 0;
        for (std::size_t s = 0; s < sites.size(); ++s) {
            if (!counted(network.sites()[s])) continue;
            open += sites[s] >= 0 ? 1 : 0;
            may_open += sites[s] != not_open ? 1 : 0;
        }
        return open <= count.most && may_open >= count.least;
    };
    const auto group_may_do = [&](const model::SiteGroup& group) {
        return may_count(group.open, [&](const model::Site& site) { return site.group == group.name; });
    };
    const model::Settings& settings = network.settings();
    return may_count(settings.plants, [](const model::Site& site) { return site.kind == SiteKind::plant; }) &&
           may_count(settings.warehouses, [](const model::Site& site) { return site.kind == SiteKind::warehouse; }) &&
           std::ranges::all_of(network.records().groups, group_may_do) &&
           fits(co2_kg_of_sites(network, sites), 1000 * settings.max_co2_tonnes);
}

}  // namespace entrepot::oracle
