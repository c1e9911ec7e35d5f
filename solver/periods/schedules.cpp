#include "solver/periods/schedules.hpp"

#include <numeric>

namespace entrepot::solver {
namespace {

std::vector<int> largest_first(const model::Site& site) {
    std::vector<int> sizes(site.size_count());
    std::iota(sizes.begin(), sizes.end(), 0);
    const auto holds = [&](int size) {
        return std::pair(site.at_size(size).capacity_per_year, site.at_size(size).storage_m3);
    };
    std::ranges::stable_sort(sizes, std::greater(), holds);
    return sizes;
}

/// A site that exists is open until some year, and any other from some year on.
std::vector<Schedules::Schedule> schedules_of(const model::Site& site, Slice size_gates,
                                              const std::vector<model::Year>& years) {
    const int count = static_cast<int>(years.size());
    const auto closing = [&](int year) {
        return year < count ? site.one_off_cost(false, 0) * years[year].one_off_weight : 0;
    };
    std::vector<Schedules::Schedule> schedules{{{}, none, closing(0)}};
    const std::vector<int> sizes = largest_first(site);
    for (int length = 1; length <= count; ++length) {
        const Slice open = site.exists_today ? Slice{0, length} : Slice{count - length, count};
        for (const int size : sizes) {
            schedules.push_back(
                {open, size_gates.empty() ? none : size_gates.first + size,
                 site.one_off_cost(true, size) * years[open.first].one_off_weight + closing(open.last)});
        }
    }
    return schedules;
}

}  // namespace

Schedules::Schedules(const model::Horizon& horizon, const Instance& instance)
    : gates_(instance.site_gates), years_(static_cast<int>(horizon.years().size())), site_of_gate_(gates_, none) {
    for (const model::Year& year : horizon.years()) year_weights_.push_back(year.weight);
    for (const model::Site& site : horizon.base().sites()) {
        if (site.kind != model::SiteKind::customer && site.status == model::SiteStatus::closed)
            sure_one_off_ += site.one_off_cost(false, 0) * horizon.years().front().one_off_weight;
    }
    for (const int id : Slice{0, gates_}) {
        const Gate& gate = instance.gates[id];
        if (gate.site == none) continue;
        sites_.push_back({id, gate.sizes, schedules_of(horizon.base().site(gate.site), gate.sizes, horizon.years())});
        for (const int own : sites_.back().all_gates()) site_of_gate_[own] = indexes(sites_).last - 1;
    }
}

bool Schedules::allows(const SiteStates& states, const Site& site, const Schedule& schedule) const {
    bool allowed = true;
    for_each_gate_year(site, schedule, [&](int gate_year, bool is_open) {
        allowed = allowed && states[gate_year] != (is_open ? State::closed : State::open);
    });
    return allowed;
}

bool Schedules::tighten(SiteStates& states, const Site& site) const {
    std::vector<State> agreed;
    bool any = false;
    for (const Schedule& schedule : site.schedules) {
        if (!allows(states, site, schedule)) continue;
        std::size_t next = 0;
        for_each_gate_year(site, schedule, [&](int, bool is_open) {
            const State state = is_open ? State::open : State::closed;
            if (!any) agreed.push_back(state);
            if (agreed[next] != state) agreed[next] = State::free;
            ++next;
        });
        any = true;
    }
    std::size_t next = 0;
    if (any) for_each_gate_year(site, {}, [&](int gate_year, bool) { states[gate_year] = agreed[next++]; });
    return any;
}

bool Schedules::tighten(SiteStates& states) const {
    return std::ranges::all_of(sites_, [&](const Site& site) { return tighten(states, site); });
}

bool Schedules::settle(SiteStates& states, int gate_year, State state) const {
    if (states[gate_year] != State::free) return states[gate_year] == state;
    states[gate_year] = state;
    if (tighten(states, sites_[site_of_gate_[gate_year % gates_]])) return true;
    states[gate_year] = State::free;
    return false;
}

double Schedules::value_of(const Site& site, const Schedule& schedule, std::span<const double> prices) const {
    double value = schedule.one_off;
    for (const int year : schedule.open_years)
        value -= prices[at(year, site.gate)] + (schedule.size_gate == none ? 0 : prices[at(year, schedule.size_gate)]);
    return value;
}

double Schedules::choose(const SiteStates& states, std::span<const double> prices,
                         std::vector<std::uint8_t>& open) const {
    double total = sure_one_off_;
    for (const Site& site : sites_) {
        double least = model::unlimited;
        double best_rank = model::unlimited;
        const Schedule* best = &site.schedules.front();
        const double hair = 1e-12 * (site.schedules.front().one_off + site.schedules.back().one_off) + 1e-300;
        for (const Schedule& schedule : site.schedules) {
            if (!allows(states, site, schedule)) continue;
            const double value = value_of(site, schedule, prices);
            double rank = value;
            for_each_gate_year(site, schedule, [&](int gate_year, bool is_open) {
                rank += is_open == (open[gate_year] != 0) ? 0 : hair;
            });
            least = std::min(least, value);
            if (rank >= best_rank) continue;
            best_rank = rank;
            best = &schedule;
        }
        for_each_gate_year(site, *best, [&](int gate_year, bool is_open) { open[gate_year] = is_open ? 1 : 0; });
        total += least;
    }
    return total;
}

double Schedules::least_one_off(const SiteStates& states) const {
    std::vector<std::uint8_t> open(gate_years());
    return choose(states, std::vector<double>(gate_years()), open);
}

std::vector<double> Schedules::penalties(const SiteStates& states, std::span<const double> prices, State forced) const {
    std::vector<double> penalties(gate_years(), model::unlimited);
    for (const Site& site : sites_) {
        double least = model::unlimited;
        for (const Schedule& schedule : site.schedules) {
            if (!allows(states, site, schedule)) continue;
            const double value = value_of(site, schedule, prices);
            least = std::min(least, value);
            for_each_gate_year(site, schedule, [&](int gate_year, bool is_open) {
                if (is_open == (forced == State::open)) penalties[gate_year] = std::min(penalties[gate_year], value);
            });
        }
        for_each_gate_year(site, {}, [&](int gate_year, bool) { penalties[gate_year] -= least; });
    }
    return penalties;
}

std::vector<double> Schedules::even_prices() const {
    std::vector<double> prices(gate_years());
    for (const Site& site : sites_) {
        const auto always = std::span(site.schedules).last(std::max(1, site.size_gates.size()));
        const double cheapest = std::ranges::min(always, {}, &Schedule::one_off).one_off;
        for (const int year : Slice{0, years_}) {
            prices[at(year, site.gate)] = year_weights_[year] * (cheapest - site.schedules.front().one_off);
            for (const Schedule& schedule : always) {
                if (schedule.size_gate != none)
                    prices[at(year, schedule.size_gate)] = year_weights_[year] * (schedule.one_off - cheapest);
            }
        }
    }
    return prices;
}

std::optional<SiteStates> Schedules::covering(const SiteStates& states, const std::vector<std::uint8_t>& wanted) const {
    SiteStates result = states;
    for (const Site& site : sites_) {
        const auto covers = [&](const Schedule& schedule) {
            bool any_size = false;
            bool own_size = schedule.size_gate == none;
            for (const int year : Slice{0, years_}) {
                if (wanted[at(year, site.gate)] != 0 && !schedule.open_years.contains(year)) return false;
                for (const int size : site.size_gates) {
                    any_size = any_size || wanted[at(year, size)] != 0;
                    own_size = own_size || (size == schedule.size_gate && wanted[at(year, size)] != 0);
                }
            }
            return (own_size || !any_size) && allows(states, site, schedule);
        };
        const auto found = std::ranges::find_if(site.schedules, covers);
        if (found == site.schedules.end()) return std::nullopt;
        for_each_gate_year(site, *found, [&](int gate_year, bool is_open) {
            result[gate_year] = is_open ? State::open : State::closed;
        });
    }
    return result;
}

}  // namespace entrepot::solver
