#include "solver/periods/period_search.hpp"

#include "solver/periods/narrowed_network.hpp"
#include "solver/search/site_tree.hpp"

namespace entrepot::solver {

struct PeriodSearch::Running {
    Running(const PeriodContext& period, std::span<const State> sites, const Limits& limits, Bounds::Listener listener)
        : narrowed(period.instance, sites),
          instance(make_instance(narrowed.network())),
          incumbent(instance, limits.gap, std::move(listener), limits.gap_money),
          whole(instance) {}

    NarrowedNetwork narrowed;
    Instance instance;
    Incumbent incumbent;
    Scope whole;
    std::unique_ptr<MultiplierLayout> layout;
    std::unique_ptr<SearchContext> context;
    std::unique_ptr<SiteTree> tree;
};

PeriodSearch::PeriodSearch(const PeriodContext& period, std::span<const State> sites, const Limits& limits)
    : period_(period), sites_(sites.begin(), sites.end()), limits_(limits) {}

PeriodSearch::~PeriodSearch() = default;

std::optional<Ending> PeriodSearch::begin(const model::Plan* start) {
    const auto on_plan = [this](const model::HorizonPlan& plans, double cost) {
        plan_ = running_->narrowed.widened(plans.front());
        cost_ = cost;
    };
    const auto on_bound = [this](double bound) { bound_ = std::max(bound_, bound); };
    running_ = std::make_unique<Running>(period_, sites_, limits_,
                                         Bounds::Listener{on_plan, on_bound, [](std::string_view) {}});
    Running& run = *running_;
    if (!tighten(run.instance, run.whole)) return Ending{StopReason::infeasible};
    if (run.instance.demands.empty()) return plan_for_no_demand(run.instance, run.whole, run.incumbent);
    run.layout = std::make_unique<MultiplierLayout>(run.instance);
    run.context = std::make_unique<SearchContext>(SearchContext{run.instance, *run.layout, period_.context.workers});
    run.incumbent.raise_bound(bound_);
    find_first_plan(*run.context, run.whole, run.incumbent, start);
    if (run.incumbent.proven()) return Ending{StopReason::gap_reached};
    run.tree = std::make_unique<SiteTree>(*run.context, run.whole, run.incumbent, limits_.most_bytes);
    return std::nullopt;
}

double PeriodSearch::step(const model::Plan* start) {
    const bool is_first = steps_++ == 0;
    const double work_before =
        is_first ? -1e5 - 20.0 * static_cast<double>(period_.instance.lanes.size()) : running_->context->work;
    const std::optional<Ending> ending = is_first ? begin(start) : running_->tree->step();
    const double work = (running_->context ? running_->context->work : 0) - work_before;
    if (!ending) return work;
    if (ending->stop == StopReason::infeasible) bound_ = model::unlimited;
    has_ended_ = true;
    running_.reset();
    return work;
}

void PeriodSearch::raise_bound(double bound) {
    bound_ = std::max(bound_, bound);
    if (running_) running_->incumbent.raise_bound(bound_);
    if (bound_ < model::unlimited && !(running_ && running_->incumbent.proven())) return;
    has_ended_ = true;
    running_.reset();
}

double PeriodSearch::bytes() const {
    const auto kept = static_cast<double>(500 + sites_.size() + plan_.flows.size() * sizeof(model::Flow));
    if (!running_) return kept;
    const Instance& instance = running_->instance;
    return kept + running_->tree->bytes() +
           static_cast<double>(running_->whole.arc_count() * sizeof(Arc) +
                               instance.lanes.size() * sizeof(DeliveryLane) + instance.routes.size() * sizeof(Route) +
                               200 * instance.demands.size() +
                               instance.network->records().lanes.size() * sizeof(model::Lane) +
                               instance.network->sites().size() * sizeof(model::Site));
}

// A period that is easy then makes up for one that is hard. The weights add up to 1, so the gap in money can be shared
// too.
PeriodSearches::PeriodSearches(HorizonContext& context, const Options& options)
    : context_(context),
      limits_{std::max(options.gap / 2, least_gap), options.gap_money / 2,
              5e8 / static_cast<double>(context.periods().size())} {}

std::shared_ptr<PeriodSearch> PeriodSearches::of(int period, const SiteStates& sites) {
    constexpr double most_bytes = 2e8;
    if (added_bytes_ > most_bytes) {
        std::erase_if(searches_, [](const auto& entry) { return entry.second.use_count() == 1; });
        added_bytes_ = 0;
    }
    const PeriodContext& own = context_.periods()[period];
    const std::span<const State> year = context_.schedules().of_year(sites, own.period.year);
    std::shared_ptr<PeriodSearch>& search = searches_[{period, {year.begin(), year.end()}}];
    if (!search) {
        search = std::make_shared<PeriodSearch>(own, year, limits_);
        added_bytes_ += search->bytes();
    }
    return search;
}

void PeriodSearches::raise_bound(PeriodSearch& search, double bound) {
    search.raise_bound(bound);
    any_refuted_ = any_refuted_ || search.is_refuted();
}

void PeriodSearches::step(PeriodSearch& search, const model::Plan* start) {
    added_bytes_ -= search.bytes();
    context_.add_work(search.step(start));
    added_bytes_ += search.bytes();
    any_refuted_ = any_refuted_ || search.is_refuted();
}

}  // namespace entrepot::solver
