#include "solver/periods/periods_apart.hpp"

namespace entrepot::solver {

PeriodsApart::PeriodsApart(HorizonContext& context, PeriodSearches& searches, HorizonIncumbent& incumbent,
                           SiteStates sites)
    : context_(context),
      searches_(searches),
      incumbent_(incumbent),
      sites_(std::move(sites)),
      one_off_(context.schedules().least_one_off(sites_)) {
    for (const int period : indexes(context.periods())) parts_.push_back(searches.of(period, sites_));
}

template <class Figure>
double PeriodsApart::weighted(Figure figure) const {
    double sum = one_off_;
    for (const int index : indexes(parts_))
        sum += context_.periods()[index].period.weight * std::invoke(figure, *parts_[index]);
    return sum;
}

double PeriodsApart::bound() const {
    return weighted(&PeriodSearch::bound) * (1 - 1e-14);
}

double PeriodsApart::cost() const {
    return weighted(&PeriodSearch::cost);
}

bool PeriodsApart::has_ended() const {
    return bound() == model::unlimited ||
           std::ranges::all_of(parts_, [](const auto& part) { return part->has_ended(); });
}

double PeriodsApart::bytes() const {
    double bytes = 0;
    for (const auto& part : parts_) bytes += part->bytes();
    return bytes;
}

void PeriodsApart::raise_bounds(const std::vector<double>& bounds) {
    for (const int index : indexes(parts_)) searches_.raise_bound(*parts_[index], bounds[index]);
}

void PeriodsApart::step_all(int steps, const model::HorizonPlan& start) {
    for (int step = 0; step < steps; ++step) {
        for (const int index : indexes(parts_)) {
            if (bound() >= incumbent_.cost() || incumbent_.proven()) return;
            if (!parts_[index]->has_ended() && parts_[index]->steps() == step)
                searches_.step(*parts_[index], start.empty() ? nullptr : &start[index]);
        }
        offer();
    }
}

void PeriodsApart::step() {
    int chosen = none;
    std::pair most(0.0, 0);
    for (const int index : indexes(parts_)) {
        const PeriodSearch& part = *parts_[index];
        if (part.has_ended()) continue;
        // Periods with no plan yet take turns, as any of them may be the one that has none.
        const std::pair unknown(context_.periods()[index].period.weight * (part.cost() - part.bound()), -part.steps());
        if (chosen == none || unknown > most) std::tie(chosen, most) = std::pair(index, unknown);
    }
    if (chosen != none) searches_.step(*parts_[chosen]);
    // An offer checks every period, so one after each step would take time with the square of their number.
    const bool could_end = bound() >= cost() * (1 - incumbent_.gap()) || has_ended();
    if (could_end || context_.work() > work_at_offer_ + 4 * incumbent_.offer_work()) offer();
}

void PeriodsApart::offer() {
    const double apart = cost();
    if (apart >= offered_cost_ || !incumbent_.is_better(apart)) return;
    model::HorizonPlan plans;
    for (const auto& part : parts_) plans.push_back(part->plan());
    incumbent_.offer(std::move(plans));
    offered_cost_ = apart;
    work_at_offer_ = context_.work();
}

int PeriodsApart::question() const {
    const int gates = context_.schedules().gates();
    std::vector<int> plans_with(gates);
    for (const auto& part : parts_) {
        std::vector<std::uint8_t> open(gates);
        context_.mark_open(part->plan(), 0, open);
        for (const int gate : indexes(open)) plans_with[gate] += open[gate];
    }
    const auto urgency = [&](int at) {
        const int count = plans_with[at % gates];
        return std::tuple(count > 0, count < std::ssize(parts_), context_.site_costs()[at]);
    };
    int chosen = none;
    for (const int at : indexes(sites_)) {
        if (sites_[at] == State::free && (chosen == none || urgency(at) > urgency(chosen))) chosen = at;
    }
    return chosen;
}

}  // namespace entrepot::solver
