#include "bench/contest.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "bench/peers.hpp"
#include "model/evaluator/evaluate_horizon.hpp"
#include "solver/solve.hpp"
#include "support/child.hpp"
#include "support/errors.hpp"

namespace entrepot::bench {
namespace {

// Past this size a peer would only fill the machine's memory.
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

void cost_plan(const model::Horizon& horizon, const model::HorizonPlan& plan, Result& result) {
    const model::HorizonEvaluation evaluation = model::evaluate(horizon, plan);
    if (evaluation.keeps_rules()) {
        result.cost = evaluation.costs.total();
    } else {
        result.remark = "its plan breaks a rule";
    }
}

Result solve_with_entrepot(const model::Horizon& horizon, const Limits& limits) {
    const Deadline clock;
    const solver::HorizonOutcome outcome =
        solver::solve(horizon, {.time_limit_seconds = limits.seconds, .gap = limits.gap, .threads = limits.threads});
    Result result{.seconds = clock.elapsed_seconds(), .bound = outcome.lower_bound, .remark = outcome.detail};
    if (outcome.stop == solver::StopReason::infeasible) result.bound = model::unlimited;
    const auto first =
        std::ranges::find_if(outcome.history, [](const auto& step) { return step.best_cost.has_value(); });
    if (first != outcome.history.end()) result.first_plan_seconds = first->seconds;
    if (outcome.plan) cost_plan(horizon, *outcome.plan, result);
    return result;
}

double hessian_entries(const PeerModel& model) {
    double entries = 0;
    for (const Cone& cone : model.cones) entries += std::pow(cone.squares.size(), 2) / 2;
    return entries;
}

// Returns the peer's last point.
std::vector<double> watch_peer(const PeerModel& model, const Limits& limits, const Deadline& clock, Result& result) {
    const double seconds = std::max(limits.seconds - clock.elapsed_seconds(), 1e-3);
    Child peer([&](const Child::Send& send) {
        const auto half_of_memory = static_cast<rlim_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) / 2);
        const rlimit memory{half_of_memory, half_of_memory};
        setrlimit(RLIMIT_DATA, &memory);
        const PeerListener listener{[&](std::span<const double> point) { send(Message().put(0.0).put_all(point)); },
                                    [&](double bound) { send(Message().put(bound).put_all(std::vector<double>())); }};
        (result.contender == Contender::cbc ? run_cbc : run_bonmin)(model, limits.gap, seconds, listener);
    });
    const Deadline hard_limit(1.2 * seconds + 2);
    std::vector<double> best;
    while (std::optional<Message> news = peer.receive(hard_limit)) {
        result.bound = std::max(result.bound, news->take<double>() * model.money);
        auto point = news->take_all<std::vector<double>>();
        if (point.empty()) continue;
        if (best.empty() && result.contender == Contender::bonmin) result.first_plan_seconds = clock.elapsed_seconds();
        best = std::move(point);
    }
    result.seconds = clock.elapsed_seconds();
    result.remark = hard_limit.passed() ? "killed" : peer.failure();
    return best;
}

Result not_run(const std::string& why) {
    return {.contender = Contender::bonmin, .remark = "not run: " + why};
}

Result solve_with_peer(const model::Horizon& horizon, const Limits& limits) {
    const Deadline clock;
    etl::formulation::Formulation formulation;
    try {
        formulation = etl::formulation::formulate(horizon);
    } catch (const UsageError&) {
        return not_run("the model is too large");
    }
    if (!formulation.is_convex()) return not_run("split demand with stock is not convex");
    const PeerModel peer = peer_model(formulation);
    if (hessian_entries(peer) > most_hessian_entries) return not_run("the model is too large");
    Result result{.contender = peer.cones.empty() ? Contender::cbc : Contender::bonmin};
    const std::vector<double> found = watch_peer(peer, limits, clock, result);
    if (found.empty()) return result;
    const std::vector<double> point = polished(peer, found);
    cost_plan(horizon, plan_at(horizon, formulation, point.empty() ? found : point), result);
    return result;
}

}  // namespace

bool Result::reached(double gap) const {
    // Costing a plan again may move it by this much.
    constexpr double rounding = 1e-7;
    return cost < model::unlimited && solver::relative_gap(cost, bound) <= gap + rounding;
}

Result run_entrepot(const model::Horizon& horizon, const Limits& limits) {
    return measured([&] { return solve_with_entrepot(horizon, limits); });
}

Result run_peer(const model::Horizon& horizon, const Limits& limits) {
    return measured([&] { return solve_with_peer(horizon, limits); });
}

}  // namespace entrepot::bench
