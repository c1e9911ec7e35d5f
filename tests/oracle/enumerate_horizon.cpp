// Goes through the schedules of one site after another. Each period is enumerated by itself with the sites so far
// fixed, and is free to choose the others: the weighted sum is a bound, and is the cost once all sites are fixed.
#include <algorithm>
#include <cmath>
#include <set>

#include "tests/oracle/costing.hpp"
#include "tests/oracle/horizon.hpp"

namespace entrepot::oracle {
namespace {

constexpr long most_nodes_of_a_period = 1500;
constexpr double schedule_precision = 2e-10;

int state_in(const model::Plan& plan, model::SiteId site) {
    if (std::ranges::find(plan.open_sites, site) == plan.open_sites.end()) return not_open;
    const auto chosen = std::ranges::find(plan.sizes, site, &model::ChosenSize::site);
    return chosen == plan.sizes.end() ? 0 : chosen->size;
}

/// One period, with no one-off costs.
class PeriodOptima {
public:
    PeriodOptima(const model::Input& input, const model::Network& base) : records_(network_of(input).records()) {
        for (model::SiteId id{0}; id < std::ssize(records_.sites); ++id) {
            model::Site& site = records_.sites[id];
            site.lost = site.status != base.site(id).status;
            site.status = base.site(id).status;
            site.opening_cost = site.closing_cost = 0;
            for (model::SiteSize& size : site.sizes) size.opening_cost = 0;
        }
    }

    /// Null if there is no plan.
    const Optimum* with(const SiteStates& sites) {
        const auto [known, is_new] = optima_.try_emplace(sites);
        std::optional<Optimum>& optimum = known->second;
        if (is_new) optimum = enumerate(network_with(sites), most_nodes_of_a_period);
        if (!optimum) return nullptr;
        for (model::ChosenSize& chosen : optimum->plan.sizes) {
            if (sites[chosen.site] != undecided) chosen.size = sites[chosen.site];
        }
        return &*optimum;
    }

private:
    [[nodiscard]] model::Network network_with(const SiteStates& sites) const {
        model::NetworkRecords records = records_;
        for (std::size_t id = 0; id < sites.size(); ++id) {
            model::Site& site = records.sites[id];
            if (sites[id] == undecided) continue;
            site.status = sites[id] == not_open ? model::SiteStatus::closed : model::SiteStatus::open;
            if (sites[id] != not_open && !site.sizes.empty()) site.sizes = {site.at_size(sites[id])};
        }
        return model::Network(std::move(records));
    }

    model::NetworkRecords records_;
    std::map<SiteStates, std::optional<Optimum>> optima_;
};

class ScheduleSearch {
public:
    ScheduleSearch(const HorizonInput& input, const std::map<model::SiteId, Schedule>& kept)
        : base_(network_of(input.base)), kept_(kept) {
        for (const HorizonInput::Period& period : input.periods) periods_.emplace_back(period.input, base_);
        weigh(input);
    }

    std::optional<HorizonOptimum> run() {
        Partial root{.sites = std::vector(once_.size(), SiteStates(base_.sites().size(), undecided))};
        for (PeriodOptima& period : periods_) {
            root.optima.push_back(period.with(root.sites[0]));
            if (root.optima.back() == nullptr) return std::nullopt;
        }
        branch(root, model::SiteId{0});
        if (best_) best_->lower_bound = least_bound_;
        return best_;
    }

private:
    struct Partial {
        std::map<model::SiteId, Schedule> schedules;
        std::vector<SiteStates> sites;       // by year
        std::vector<const Optimum*> optima;  // by period
        double one_off = 0;
    };

    /// Walks through the calendar, and gives each of its years to the last listed year that has begun.
    void weigh(const HorizonInput& input) {
        std::map<int, double> weights;
        for (const HorizonInput::Period& period : input.periods) weights[period.year.value_or(0)] += period.weight;
        const int first = weights.begin()->first;
        const int last = std::max(first + base_.settings().horizon_years - 1, weights.rbegin()->first);
        std::vector<double> spans;
        double all_spans = 0;
        double worth = 1;
        for (int year = first; year <= last; ++year) {
            if (weights.contains(year)) {
                spans.push_back(0);
                once_.push_back(worth);
            }
            spans.back() += worth;
            all_spans += worth;
            worth /= 1 + base_.settings().discount_rate;
        }
        for (double& weight : once_) weight /= all_spans;
        for (const HorizonInput::Period& period : input.periods) {
            const auto year = weights.find(period.year.value_or(0));
            years_.push_back(static_cast<int>(std::distance(weights.begin(), year)));
            weights_.push_back(period.weight / year->second * spans[years_.back()] / all_spans);
        }
    }

    [[nodiscard]] double one_off_of(const model::Site& site, const Schedule& schedule) const {
        double cost = 0;
        if (schedule.first_year < schedule.end_year) {
            const double own = site.exists_today ? 0 : site.opening_cost;
            cost += once_[schedule.first_year] * (site.sizes.empty() ? own : site.sizes[schedule.size].opening_cost);
        }
        if (site.exists_today && schedule.end_year < std::ssize(once_))
            cost += once_[schedule.end_year] * site.closing_cost;
        return cost;
    }

    [[nodiscard]] double total(const Partial& partial, double Optimum::*figure) const {
        double sum = partial.one_off;
        for (std::size_t period = 0; period < weights_.size(); ++period)
            sum += weights_[period] * partial.optima[period]->*figure;
        return sum;
    }

    std::optional<Partial> with_schedule(Partial partial, model::SiteId site, const Schedule& schedule) {
        partial.schedules[site] = schedule;
        partial.one_off += one_off_of(base_.site(site), schedule);
        for (int year = 0; year < std::ssize(once_); ++year)
            partial.sites[year][site] = schedule.is_open(year) ? schedule.size : not_open;
        for (std::size_t period = 0; period < periods_.size(); ++period) {
            const SiteStates& sites = partial.sites[years_[period]];
            const Optimum*& optimum = partial.optima[period];
            if (state_in(optimum->plan, site) != sites[site]) optimum = periods_[period].with(sites);
            if (optimum == nullptr) return std::nullopt;
        }
        return partial;
    }

    void take(const Partial& whole) {
        least_bound_ = std::min(least_bound_, total(whole, &Optimum::lower_bound));
        if (best_ && best_->cost <= total(whole, &Optimum::cost)) return;
        best_ = {.schedules = whole.schedules, .cost = total(whole, &Optimum::cost)};
        for (const Optimum* optimum : whole.optima) best_->plan.push_back(optimum->plan);
    }

    void branch(const Partial& partial, model::SiteId site) {
        while (site < std::ssize(base_.sites()) && base_.site(site).kind == model::SiteKind::customer) ++site;
        if (site == std::ssize(base_.sites())) return take(partial);
        std::multimap<double, Partial> children;
        for (const Schedule& schedule : kept_.contains(site)
                                            ? std::vector{kept_.at(site)}
                                            : schedules_of(base_.site(site), static_cast<int>(once_.size()))) {
            if (const auto child = with_schedule(partial, site, schedule))
                children.emplace(total(*child, &Optimum::lower_bound), *child);
        }
        ++site;
        for (const auto& [bound, child] : children) {
            if (!best_ || bound < best_->cost * (1 - schedule_precision)) branch(child, site);
        }
    }

    model::Network base_;
    const std::map<model::SiteId, Schedule>& kept_;
    std::vector<PeriodOptima> periods_;
    std::vector<int> years_;       // by period
    std::vector<double> weights_;  // by period
    std::vector<double> once_;     // by year: what a cost paid once counts for
    std::optional<HorizonOptimum> best_;
    double least_bound_ = model::unlimited;
};

}  // namespace

std::vector<Schedule> schedules_of(const model::Site& site, int years) {
    std::vector<Schedule> schedules;
    if (site.status != model::SiteStatus::open) schedules.emplace_back();
    if (site.status == model::SiteStatus::closed) return schedules;
    for (int size = 0; size < site.size_count(); ++size) {
        for (int length = site.status == model::SiteStatus::open ? years : 1; length <= years; ++length)
            schedules.push_back(site.exists_today ? Schedule{0, length, size} : Schedule{years - length, years, size});
    }
    return schedules;
}

std::optional<HorizonOptimum> enumerate(const HorizonInput& input, const std::map<model::SiteId, Schedule>& kept) {
    return ScheduleSearch(input, kept).run();
}

}  // namespace entrepot::oracle
