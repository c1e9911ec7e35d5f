#include "solver/packing/relaxation.hpp"

#include <utility>

namespace entrepot::solver::packing {

Part::Part(const Problem& problem) : arcs(problem.arcs.size(), true) {
    for (const Problem::Site& site : problem.sites) sites.push_back(site.is_open ? State::open : State::free);
}

bool Part::holds(const Problem& problem, const Packing& packing) const {
    const std::vector<double> loads = loads_of(problem, packing);
    for (const int site : indexes(sites)) {
        if (!problem.sites[site].is_open && sites[site] == (loads[site] > 0 ? State::closed : State::open))
            return false;
    }
    return std::ranges::all_of(packing, [&](int arc) { return arcs[arc]; });
}

Relaxation::Relaxation(const Problem& problem, const StepLimits& limits)
    : problem_(problem), scratch_(limits.knapsack), sites_(problem.sites.size()) {
    const Multipliers cheapest = opening_multipliers();
    const double all_units = sum_over(problem.units.data(), indexes(problem.units).last);
    cost_scale_ = sum_over(cheapest.data(), indexes(cheapest).last);
    if (cost_scale_ == 0) cost_scale_ = 1;
    weights_.resize(cheapest.size());
    for (const int demand : indexes(problem.units)) {
        weights_[demand] =
            cost_scale_ / 2 * (problem.units[demand] / all_units + 1 / static_cast<double>(problem.units.size()));
        // Where the open sites must be filled almost exactly, the bound needs a large rise in the price of all
        // capacity.
        ridge_.push_back(problem.units[demand] / all_units * std::sqrt(cost_scale_));
    }
    std::vector<double> dearest(problem.units.size());
    for (const Problem::Arc& arc : problem.arcs) dearest[arc.demand] = std::max(dearest[arc.demand], arc.cost);
    cost_ceiling_ = std::abs(problem.constant) + sum_over(dearest.data(), indexes(dearest).last);
    for (const Problem::Site& site : problem.sites) cost_ceiling_ += site.cost;
    cost_ceiling_ = 2 * cost_ceiling_ + cost_scale_;
}

/// Each demand pays for its cheapest arc, with its share of that site's cost were the site full.
Multipliers Relaxation::opening_multipliers() const {
    Multipliers multipliers(problem_.units.size(), model::unlimited);
    for (const Problem::Arc& arc : problem_.arcs) {
        const Problem::Site& site = problem_.sites[arc.site];
        multipliers[arc.demand] =
            std::min(multipliers[arc.demand], arc.cost + site.cost * problem_.units[arc.demand] / site.capacity);
    }
    while (multipliers.size() % quad_width != 0) multipliers.push_back(0);
    return multipliers;
}

/// Leaves in arcs_ those of the demands that still have a choice.
bool Relaxation::settle_demands(Part& part) {
    arcs_.clear();
    for (const int site : indexes(sites_)) {
        sites_[site].room = problem_.sites[site].capacity * (1 + model::proof_tolerance);
        for (const int arc : part.sites[site] == State::closed ? Slice() : problem_.sites[site].arcs) {
            if (part.arcs[arc]) arcs_.push_back(arc);
        }
        add_work(20 + (part.sites[site] == State::closed ? 0 : 2.0 * problem_.sites[site].arcs.size()));
    }
    settled_.assign(problem_.units.size(), none);
    std::vector<int> ways;
    for (bool changed = true; changed;) {
        changed = false;
        std::erase_if(arcs_, [&](int id) {
            const Problem::Arc& arc = problem_.arcs[id];
            return settled_[arc.demand] != none || problem_.units[arc.demand] > sites_[arc.site].room;
        });
        ways.assign(settled_.size(), 0);
        for (const int id : arcs_) ++ways[problem_.arcs[id].demand];
        for (const int demand : indexes(ways)) {
            if (ways[demand] == 0 && settled_[demand] == none) return false;
        }
        for (const int id : arcs_) {
            const Problem::Arc& arc = problem_.arcs[id];
            if (ways[arc.demand] > 1) continue;
            settled_[arc.demand] = id;
            part.sites[arc.site] = State::open;
            if ((sites_[arc.site].room -= problem_.units[arc.demand]) < 0) return false;
            changed = true;
        }
        add_work(8.0 * static_cast<double>(arcs_.size()));
    }
    return true;
}

bool Relaxation::take_up(Part& part) {
    if (!settle_demands(part)) return false;
    for (auto* list : {&open_sites_, &free_sites_, &demands_}) list->clear();
    for (auto* list : {&costs_, &units_, &closing_units_}) list->clear();
    settled_cost_ = problem_.constant;
    spare_room_ = 0;
    for (const int demand : indexes(settled_)) {
        settled_cost_ += settled_[demand] == none ? 0 : problem_.arcs[settled_[demand]].cost;
        spare_room_ -= settled_[demand] == none ? problem_.units[demand] * (1 - model::rounding_tolerance) : 0;
    }
    for (const int id : indexes(sites_)) {
        Site& site = sites_[id];
        site.is_chosen = false;
        site.arcs.first = indexes(demands_).last;
        double reachable = 0;
        for (std::size_t at = demands_.size(); at < arcs_.size() && problem_.arcs[arcs_[at]].site == id; ++at) {
            const Problem::Arc& arc = problem_.arcs[arcs_[at]];
            demands_.push_back(arc.demand);
            costs_.push_back(arc.cost);
            reachable += units_.emplace_back(problem_.units[arc.demand]);
        }
        site.arcs.last = indexes(demands_).last;
        site.room = std::min(site.room, reachable * (1 + model::rounding_tolerance));
        if (site.arcs.empty() && part.sites[id] == State::free) part.sites[id] = State::closed;
        site.cost = part.sites[id] == State::free ? problem_.sites[id].cost : 0;
        settled_cost_ += part.sites[id] == State::open ? problem_.sites[id].cost : 0;
        if (site.arcs.empty()) continue;
        spare_room_ += site.room;
        (part.sites[id] == State::free ? free_sites_ : open_sites_).push_back(id);
        if (part.sites[id] == State::free) closing_units_.push_back(site.room);
    }
    priced_.resize(costs_.size());
    closing_costs_.resize(free_sites_.size());
    return spare_room_ >= 0;
}

CoreKnapsack::Items Relaxation::items_of(const Site& site) const {
    return {std::span(priced_).subspan(site.arcs.first, site.arcs.size()),
            std::span(units_).subspan(site.arcs.first, site.arcs.size()), site.room};
}

void Relaxation::solve_exactly(Site& site) {
    site.value = site.cost + site.knapsack.solve(items_of(site), scratch_, site.picked);
    site.is_exact = true;
}

/// A quick bound does for a site that stays closed in spite of it.
double Relaxation::choose_sites() {
    while (true) {
        double all_open = 0;
        for (const int at : indexes(free_sites_)) {
            Site& site = sites_[free_sites_[at]];
            site.is_chosen = true;
            all_open += site.value;
            closing_costs_[at] = -site.value;
        }
        closing_value_ = closing_.solve({closing_costs_, closing_units_, spare_room_}, scratch_, closed_);
        for (const int at : closed_) sites_[free_sites_[at]].is_chosen = false;
        bool all_exact = true;
        for (const int id : free_sites_) {
            if (!sites_[id].is_chosen || sites_[id].is_exact) continue;
            solve_exactly(sites_[id]);
            all_exact = false;
        }
        if (all_exact) return all_open + closing_value_;
    }
}

double Relaxation::solve(const Multipliers& multipliers, bool all_exactly) {
    double value = settled_cost_;
    double size = std::abs(settled_cost_);
    for (const int demand : indexes(settled_)) {
        value += settled_[demand] == none ? multipliers[demand] : 0;
        size += std::abs(multipliers[demand]);
    }
    for (const int at : indexes(priced_)) priced_[at] = costs_[at] - multipliers[demands_[at]];
    add_work(200 + static_cast<double>(priced_.size() + 8 * settled_.size() + 30 * free_sites_.size()));
    for (const int id : open_sites_) {
        solve_exactly(sites_[id]);
        sites_[id].is_chosen = true;
        value += sites_[id].value;
    }
    for (const int id : free_sites_) {
        Site& site = sites_[id];
        site.is_exact = false;
        if (!site.is_chosen && !all_exactly) site.value = site.cost + site.knapsack.quick_bound(items_of(site));
        if (site.is_chosen || all_exactly || closing_.net(-site.value, site.room) > -0.3 * closing_.margin())
            solve_exactly(site);
        size += std::abs(site.value);
    }
    return value + choose_sites() - 1e-14 * size;
}

/// Newer answers get ever larger weights, so that the older ones need not be touched.
void Relaxation::average(double share) {
    const double weight = total_share_ == 0 ? 1 : total_share_ * share / (1 - share);
    total_share_ += weight;
    for (const int id : indexes(sites_)) {
        if (!sites_[id].is_chosen) continue;
        site_shares_[id] += weight;
        for (const int at : sites_[id].picked) arc_shares_[sites_[id].arcs.first + at] += weight;
    }
}

double Relaxation::ascend(Multipliers& multipliers, const Goal& goal, const AscentOptions& options,
                          const std::function<void(const Packing&)>& offer) {
    site_shares_.assign(sites_.size(), 0);
    arc_shares_.assign(arcs_.size(), 0);
    total_share_ = 0;
    MovingMultipliers moving(workers_, multipliers,
                             {.weights = weights_, .signed_count = indexes(weights_).last, .ridge = ridge_});
    moving.release(indexes(weights_));
    Packing answer;
    const auto solve_trial = [&](Trial trial) {
        const double value = solve(moving.trial(), false);
        average(trial.share);
        std::vector<double>& excess = moving.excess();
        answer = settled_;
        for (const int demand : indexes(settled_)) excess[demand] = settled_[demand] == none ? 1 : 0;
        for (const Site& site : sites_) {
            for (const int at : site.is_chosen ? std::span(site.picked) : std::span<const int>()) {
                excess[demands_[site.arcs.first + at]] -= 1;
                answer[demands_[site.arcs.first + at]] = arcs_[site.arcs.first + at];
            }
        }
        if (std::ranges::find(answer, none) == answer.end()) offer(answer);
        return value;
    };
    // Its sites flip whole from one answer to the next, which takes a pace of its own.
    constexpr Pace pace{{0.07, 0.14, 0.2}, {0.02, 0.06, 0.2}, 0.03, 0.94, 0.005};
    const double bound =
        raise_by_volume({{&moving}, cost_scale_, cost_ceiling_, solve_trial, [](int, double) {}, pace}, goal, options);
    for (double& share : site_shares_) share /= total_share_;
    for (double& share : arc_shares_) share /= total_share_;
    return bound < cost_ceiling_ ? bound : model::unlimited;
}

/// How much the bound rises if a free site is forced open or closed.
double Relaxation::forced_choice(int at, bool open) {
    const double room = spare_room_ - (open ? 0 : closing_units_[at]);
    if (sites_[free_sites_[at]].is_chosen == open) return 0;
    if (room < 0) return model::unlimited;
    const double cost = std::exchange(closing_costs_[at], 0);
    const double others = CoreKnapsack(closing_).solve({closing_costs_, closing_units_, room}, scratch_, closed_);
    closing_costs_[at] = cost;
    return std::max(0.0, others + (open ? 0 : cost) - closing_value_);
}

double Relaxation::reduce(Part& part, const Multipliers& multipliers, double cutoff) {
    const double bound = solve(multipliers, true);
    double least_removed = model::unlimited;
    const auto removes = [&](double penalty) {
        if (!(bound + penalty >= cutoff)) return false;
        least_removed = std::min(least_removed, bound + penalty);
        return true;
    };
    const auto reduce_arcs = [&](const Site& site, double opening) {
        const double slack = site.value - site.cost - site.knapsack.quick_bound(items_of(site));
        for (const int at : site.arcs) {
            if (removes(opening + std::max(0.0, site.knapsack.net(priced_[at], units_[at]) - slack)))
                part.arcs[arcs_[at]] = false;
        }
    };
    for (const int id : open_sites_) reduce_arcs(sites_[id], 0);
    for (const int at : indexes(free_sites_)) {
        const int id = free_sites_[at];
        const double opening = forced_choice(at, true);
        if (removes(opening)) {
            part.sites[id] = State::closed;
            continue;
        }
        if (removes(forced_choice(at, false))) part.sites[id] = State::open;
        reduce_arcs(sites_[id], opening);
    }
    add_work(4.0 * static_cast<double>(arcs_.size()));
    return least_removed;
}

}  // namespace entrepot::solver::packing
