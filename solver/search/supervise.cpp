#include "solver/search/supervise.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "solver/search/diminishing_returns.hpp"
#include "support/child.hpp"

namespace entrepot::solver {
namespace {

enum class News { plan, bound, phase, ending };

Incumbent::Listener relay_to(const Child::Send& send) {
    return {[&send](const model::HorizonPlan& plans, double cost) {
                Message message;
                message.put(News::plan).put(cost).put(plans.size());
                for (const model::Plan& plan : plans) {
                    message.put_all(plan.open_sites)
                        .put_all(plan.flows)
                        .put_all(plan.order_quantities)
                        .put_all(plan.sizes)
                        .put_all(plan.unserved);
                }
                send(message);
            },
            [&send](double bound) { send(Message().put(News::bound).put(bound)); },
            [&send](std::string_view phase) { send(Message().put(News::phase).put_all(phase)); }};
}

model::HorizonPlan take_plans(Message& message) {
    model::HorizonPlan plans(message.take<std::size_t>());
    for (model::Plan& plan : plans) {
        plan = {message.take_all<std::vector<model::SiteId>>(), message.take_all<std::vector<model::Flow>>(),
                message.take_all<std::vector<model::OrderQuantity>>(),
                message.take_all<std::vector<model::ChosenSize>>(), message.take_all<std::vector<model::Unserved>>()};
    }
    return plans;
}

/// Allows this much data on top of what the process has from its parent.
void limit_memory(double megabytes) {
    if (!std::isfinite(megabytes)) return;
    double data_pages = 0;
    std::ifstream sizes("/proc/self/statm");
    for (int field = 0; field < 6; ++field) sizes >> data_pages;
    const auto bytes = static_cast<rlim_t>(data_pages * static_cast<double>(sysconf(_SC_PAGESIZE)) + megabytes * 1e6);
    const rlimit limit{bytes, bytes};
    setrlimit(RLIMIT_DATA, &limit);
}

/// The search frees and takes large lists all the time, and getting fresh pages for them is slow.
void keep_freed_memory() {
#ifdef __GLIBC__
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
    mallopt(M_TOP_PAD, 1 << 20);
#endif
}

/// Follows a search in a child process, and keeps the best that it has reported.
class Supervisor {
public:
    Supervisor(const Options& options, const Deadline& deadline) : options_(options), deadline_(deadline) {
        outcome_.lower_bound = options.earlier_bound;
    }

    HorizonOutcome follow(Child& child) && {
        outcome_.stop = listen(child);
        settle_bound();
        if (unreported_) report();
        return std::move(outcome_);
    }

private:
    StopReason listen(Child& child) {
        // A search that has stopped gaining says nothing, so its silence is judged too.
        constexpr double seconds_between_looks = 0.5;
        while (true) {
            const Deadline look(std::min(seconds_between_looks, deadline_.seconds_left()));
            if (auto message = child.receive(look, options_.stop)) {
                if (take(*message)) return outcome_.stop;
                if (options_.earlier_bound > 0 && outcome_.plan && is_within_gap(options_.earlier_bound))
                    return StopReason::gap_reached;
            } else if (!child.failure().empty()) {
                outcome_.detail = "the search stopped early: " + child.failure();
                return StopReason::crashed;
            } else if (options_.stop != nullptr && *options_.stop) {
                return StopReason::interrupted;
            } else if (deadline_.passed() || !look.passed()) {
                return StopReason::time_limit;
            } else if (unreported_) {
                report();
            }
            if (more_time_is_unlikely_to_pay(outcome_.history, deadline_.elapsed_seconds(), options_))
                return StopReason::unlikely_to_pay;
        }
    }

    [[nodiscard]] bool is_within_gap(double bound) const {
        return relative_gap(outcome_.cost, bound) <= std::max(options_.gap, least_gap) ||
               outcome_.cost - bound <= options_.gap_money;
    }

    /// Returns whether the search has ended.
    bool take(Message& message) {
        constexpr double least_seconds_between_bounds = 0.25;
        constexpr std::size_t always_reported = 200;
        switch (message.take<News>()) {
            case News::plan:
                outcome_.cost = message.take<double>();
                outcome_.plan = take_plans(message);
                report();
                return false;
            case News::bound:
                outcome_.lower_bound = std::max(message.take<double>(), options_.earlier_bound);
                unreported_ = true;
                if (outcome_.history.size() < always_reported ||
                    deadline_.elapsed_seconds() > outcome_.history.back().seconds + least_seconds_between_bounds)
                    report();
                return false;
            case News::phase:
                phase_ = message.take_all<std::string>();
                return false;
            case News::ending:
                break;
        }
        outcome_.stop = message.take<StopReason>();
        outcome_.detail = message.take_all<std::string>();
        return true;
    }

    void report() {
        Progress progress{
            static_cast<int>(outcome_.history.size()) + 1, deadline_.elapsed_seconds(), phase_,
            refutes(outcome_.cost, outcome_.lower_bound) ? 0 : std::min(outcome_.lower_bound, outcome_.cost)};
        if (outcome_.plan) progress.best_cost = outcome_.cost;
        outcome_.history.push_back(progress);
        unreported_ = false;
        if (options_.on_progress) options_.on_progress(progress);
    }

    void settle_bound() {
        if (outcome_.stop == StopReason::refuted) drop_bound(outcome_);
        if (!outcome_.plan) return;
        check_bound(outcome_, outcome_.cost);
        if (outcome_.stop == StopReason::refuted) return;
        outcome_.lower_bound = std::min(outcome_.lower_bound, outcome_.cost);
        if (is_within_gap(outcome_.lower_bound)) {
            outcome_.stop = StopReason::gap_reached;
            outcome_.detail.clear();
        } else if (outcome_.stop == StopReason::gap_reached) {
            outcome_.stop = StopReason::stalled;
        }
    }

    const Options& options_;
    const Deadline& deadline_;
    HorizonOutcome outcome_;
    std::string phase_;
    bool unreported_ = false;
};

}  // namespace

HorizonOutcome supervise(const Search& search, const Options& options) {
    const Deadline deadline(options.time_limit_seconds);
    Child child([&](const Child::Send& send) {
        keep_freed_memory();
        limit_memory(options.memory_limit_mb);
        const Ending ending = search(deadline, relay_to(send));
        send(Message().put(News::ending).put(ending.stop).put_all(ending.detail));
    });
    return Supervisor(options, deadline).follow(child);
}

}  // namespace entrepot::solver
