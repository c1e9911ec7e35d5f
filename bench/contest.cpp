#include "bench/contest.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "bench/peers.hpp"
#include "model/evaluator/evaluate.hpp"
#include "solver/solve.hpp"
#include "support/child.hpp"

namespace entrepot::bench {
namespace {

// Past these sizes a peer would only fill the machine's memory.
constexpr double most_ways_to_serve = 3e6;
constexpr double most_hessian_entries = 3e7;

// The work runs in a process of its own, so that the peak of its children is that of this contender alone.
Result measured(const std::function<Result()>& work) {
    Child child([&](const Child::Send& send) {
        const Result result = work();
        rusage usage{};
        getrusage(RUSAGE_CHILDREN, &usage);
        send(Message()
                 .put(result.contender)
                 .put(result.seconds)
                 .put(result.first_plan_seconds)
                 .put(result.cost)
                 .put(result.bound)
                 .put(usage.ru_maxrss / 1024.0)
                 .put_all(result.remark));
    });
    std::optional<Message> sent = child.receive(Deadline());
    if (!sent) throw std::runtime_error("a measurement failed: " + child.failure());
    return {sent->take<Contender>(), sent->take<double>(), sent->take<double>(),         sent->take<double>(),
            sent->take<double>(),    sent->take<double>(), sent->take_all<std::string>()};
}

void cost_plan(const model::Network& network, const std::optional<model::Plan>& plan, Result& result) {
    const model::Evaluation evaluation = model::evaluate(network, plan.value_or(model::Plan()));
    if (plan && evaluation.keeps_rules()) {
        result.cost = evaluation.costs.total();
    } else {
        result.remark = "its plan breaks a rule";
    }
}

Result solve_with_entrepot(const model::Network& network, const Limits& limits) {
    const Deadline clock;
    const solver::Outcome outcome =
        solver::solve(network, {.time_limit_seconds = limits.seconds, .gap = limits.gap, .threads = limits.threads});
    Result result{.seconds = clock.elapsed_seconds(), .bound = outcome.lower_bound, .remark = outcome.detail};
    if (outcome.stop == solver::StopReason::infeasible) result.bound = model::unlimited;
    const auto first =
        std::ranges::find_if(outcome.history, [](const auto& step) { return step.best_cost.has_value(); });
    if (first != outcome.history.end()) result.first_plan_seconds = first->seconds;
    if (outcome.plan) cost_plan(network, outcome.plan, result);
    return result;
}

double hessian_entries(const Formulation& formulation) {
    double entries = 0;
    for (const Cone& cone : formulation.cones) entries += std::pow(cone.squares.size(), 2) / 2;
    return entries;
}

// Returns the peer's last point.
std::vector<double> watch_peer(const Formulation& formulation, const Limits& limits, const Deadline& clock,
                               Result& result) {
    const double seconds = std::max(limits.seconds - clock.elapsed_seconds(), 1e-3);
    Child peer([&](const Child::Send& send) {
        const auto half_of_memory = static_cast<rlim_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) / 2);
        const rlimit memory{half_of_memory, half_of_memory};
        setrlimit(RLIMIT_DATA, &memory);
        const PeerListener listener{[&](std::span<const double> point) { send(Message().put(0.0).put_all(point)); },
                                    [&](double bound) { send(Message().put(bound).put_all(std::vector<double>())); }};
        (result.contender == Contender::cbc ? run_cbc : run_bonmin)(formulation, limits.gap, seconds, listener);
    });
    const Deadline hard_limit(1.2 * seconds + 2);
    std::vector<double> best;
    while (std::optional<Message> news = peer.receive(hard_limit)) {
        result.bound = std::max(result.bound, news->take<double>() * formulation.money);
        auto point = news->take_all<std::vector<double>>();
        if (point.empty()) continue;
        if (best.empty() && result.contender == Contender::bonmin) result.first_plan_seconds = clock.elapsed_seconds();
        best = std::move(point);
    }
    result.seconds = clock.elapsed_seconds();
    result.remark = hard_limit.passed() ? "killed" : peer.failure();
    return best;
}

Result solve_with_peer(const model::Network& network, const Limits& limits) {
    if (const std::string_view missing = not_formulated(network); !missing.empty())
        return {.contender = Contender::bonmin, .remark = "not run: the peers do not model " + std::string(missing)};
    const Deadline clock;
    double ways_to_serve = 0;
    std::vector<int> demands(network.sites().size());
    for (const model::Demand& demand : network.demands()) ++demands[demand.customer];
    for (const model::SiteId customer : network.sites_of(model::SiteKind::customer)) {
        ways_to_serve += 1.0 * demands[customer] * network.lanes_into(customer).size();
    }
    const char* too_large = "not run: the model is too large";
    if (ways_to_serve > most_ways_to_serve) return {.contender = Contender::bonmin, .remark = too_large};
    const Formulation formulation = formulate(network);
    if (hessian_entries(formulation) > most_hessian_entries)
        return {.contender = Contender::bonmin, .remark = too_large};
    Result result{.contender = formulation.cones.empty() ? Contender::cbc : Contender::bonmin};
    const std::vector<double> point = watch_peer(formulation, limits, clock, result);
    if (!point.empty()) cost_plan(network, plan_at(network, formulation, point), result);
    return result;
}

}  // namespace

bool Result::reached(double gap) const {
    // Costing a plan again may move it by this much.
    constexpr double rounding = 1e-7;
    return cost < model::unlimited && solver::relative_gap(cost, bound) <= gap + rounding;
}

Result run_entrepot(const model::Network& network, const Limits& limits) {
    return measured([&] { return solve_with_entrepot(network, limits); });
}

Result run_peer(const model::Network& network, const Limits& limits) {
    return measured([&] { return solve_with_peer(network, limits); });
}

}  // namespace entrepot::bench
