#include "solver/periods/horizon_context.hpp"

namespace entrepot::solver {
namespace {

std::deque<PeriodContext> contexts_of(const model::Horizon& horizon, Workers& workers) {
    std::deque<PeriodContext> contexts;
    for (const model::Period& period : horizon.periods()) contexts.emplace_back(period, workers);
    return contexts;
}

}  // namespace

PeriodContext::PeriodContext(const model::Period& given, Workers& workers)
    : period(given), instance(make_instance(given.network)), layout(instance), context{instance, layout, workers} {
    instance.shares_sites = true;
}

HorizonContext::HorizonContext(const model::Horizon& horizon, Workers& workers)
    : horizon_(horizon),
      periods_(contexts_of(horizon, workers)),
      schedules_(horizon, periods_.front().instance),
      gate_of_site_(horizon.base().sites().size(), none),
      site_costs_(schedules_.even_prices()) {
    for (double& cost : site_costs_) cost = std::abs(cost);
    for (const PeriodContext& each : periods_) {
        const double weight = each.period.weight;
        cost_scale_ += weight * each.layout.cost_scale;
        cost_ceiling_ += weight * each.layout.cost_ceiling;
        for (const int id : Slice{0, schedules_.gates()}) {
            const Gate& gate = each.instance.gates[id];
            double& cost = site_costs_[schedules_.at(each.period.year, id)];
            cost += weight * gate.cost;
            for (const int size : gate.sizes) cost += weight * each.instance.gates[size].cost / gate.sizes.size();
        }
    }
    cost_ceiling_ += 2 * schedules_.sure_one_off() + 1;
    for (const Schedules::Site& site : schedules_.sites()) {
        gate_of_site_[gate(site.gate).site] = site.gate;
        cost_ceiling_ += 2 * std::ranges::max(site.schedules, {}, &Schedules::Schedule::one_off).one_off;
    }
}

double HorizonContext::work() const {
    double work = other_work_;
    for (const PeriodContext& each : periods_) work += each.context.work;
    return work;
}

SiteStates HorizonContext::first_states(const model::HorizonPlan& kept_sites) const {
    const std::vector<std::uint8_t> kept = open_in(kept_sites);
    SiteStates states(schedules_.gate_years(), State::free);
    for (const int at : indexes(states)) {
        const int id = at % schedules_.gates();
        if (gate(id).forced_open || kept[at] != 0) {
            states[at] = State::open;
        } else if (!kept_sites.empty() && gate(id).site != none) {
            states[at] = State::closed;
        }
    }
    return states;
}

std::optional<std::vector<Scope>> HorizonContext::tighten(SiteStates& states) {
    std::vector<Scope> scopes;
    scopes.reserve(periods_.size());
    for (const PeriodContext& each : periods_) scopes.emplace_back(each.instance);
    for (bool first_pass = true, changed = true; changed; first_pass = false) {
        if (!schedules_.tighten(states)) return std::nullopt;
        changed = false;
        for (const int index : indexes(scopes)) {
            PeriodContext& each = periods_[index];
            Scope& scope = scopes[index];
            const std::span<const State> year = schedules_.of_year(states, each.period.year);
            if (!first_pass && std::equal(year.begin(), year.end(), scope.gates.begin())) continue;
            std::ranges::copy(year, scope.gates.begin());
            if (!solver::tighten(each.instance, scope)) return std::nullopt;
            each.context.work += 1e4 + 10.0 * static_cast<double>(scope.arc_count() + each.instance.routes.size());
            changed = changed || !std::equal(year.begin(), year.end(), scope.gates.begin());
            std::copy_n(scope.gates.begin(), year.size(), states.begin() + schedules_.at(each.period.year, 0));
        }
    }
    return scopes;
}

void HorizonContext::mark_open(const model::Plan& plan, int year, std::vector<std::uint8_t>& open) const {
    for (const model::SiteId site : plan.open_sites) {
        if (gate_of_site_[site] != none) open[schedules_.at(year, gate_of_site_[site])] = 1;
    }
    for (const auto& [site, size] : plan.sizes) {
        if (gate_of_site_[site] == none) continue;
        const Slice sizes = gate(gate_of_site_[site]).sizes;
        if (sizes.contains(sizes.first + size)) open[schedules_.at(year, sizes.first + size)] = 1;
    }
}

std::vector<std::uint8_t> HorizonContext::open_in(const model::HorizonPlan& plans) const {
    std::vector<std::uint8_t> open(schedules_.gate_years());
    for (const int index : indexes(plans)) mark_open(plans[index], periods_[index].period.year, open);
    return open;
}

void HorizonContext::set_sites(const SiteStates& states, model::HorizonPlan& plans) const {
    for (const int index : indexes(plans)) {
        const std::span<const State> year = schedules_.of_year(states, periods_[index].period.year);
        model::Plan& plan = plans[index];
        plan.open_sites.clear();
        plan.sizes.clear();
        for (const Schedules::Site& site : schedules_.sites()) {
            if (year[site.gate] != State::open) continue;
            const model::SiteId id = gate(site.gate).site;
            plan.open_sites.push_back(id);
            if (horizon_.base().site(id).sizes.size() == 1) plan.sizes.push_back({id, 0});
            for (const int size : site.size_gates) {
                if (year[size] == State::open) plan.sizes.push_back({id, size - site.size_gates.first});
            }
        }
    }
}

}  // namespace entrepot::solver
