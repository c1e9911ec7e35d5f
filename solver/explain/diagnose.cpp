#include <algorithm>
#include <cmath>

#include "solver/explain/elastic.hpp"
#include "solver/explain/supply.hpp"
#include "solver/milp/cbc.hpp"
#include "solver/milp/clp.hpp"
#include "support/child.hpp"

namespace entrepot::solver::explain {
namespace {

// Sizes, as demands times the sites that deliver: exact routes are tried first up to the one, and last up to the other.
constexpr std::size_t small_network = 1000;
constexpr std::size_t largest_whole_network = 60000;
constexpr std::size_t most_remedies = 3;
constexpr int most_estimate_rounds = 5;
constexpr int most_split_rounds = 30;

constexpr double close_enough = 0.02;
constexpr double price_of_ties = 30;  // about what the days on the way add to the objective

// Rounds up one integer at a time. On large models Cbc may find no point at all, while this nearly always ends in one,
// as the limits give way.
MilpResult dive(const LinearProgram& program) {
    Relaxation relaxation(program);
    LpStatus status = relaxation.solve();
    if (status == LpStatus::infeasible) return {.status = MilpStatus::infeasible};
    const double bound = relaxation.objective();
    while (status == LpStatus::optimal) {
        const std::span<const double> point = relaxation.point();
        int chosen = -1;
        double largest = 1e-7;
        for (int column = 0; column < std::ssize(point); ++column) {
            const double fraction = point[column] - std::floor(point[column] + 1e-7);
            if (!program.columns[column].integer || fraction <= largest) continue;
            largest = fraction;
            chosen = column;
        }
        if (chosen < 0) {
            const bool proven = relaxation.objective() <= bound * (1 + close_enough) + price_of_ties;
            return {proven ? MilpStatus::solved : MilpStatus::limit,
                    {point.begin(), point.end()},
                    relaxation.objective(),
                    bound};
        }
        const Column before = relaxation.column(chosen);
        const double below = std::floor(point[chosen]);
        relaxation.set_bounds(chosen, below + 1, before.upper);
        status = relaxation.solve();
        if (status == LpStatus::optimal) continue;
        relaxation.set_bounds(chosen, before.lower, below);
        status = relaxation.solve();
    }
    return {};
}

MilpResult solve_elastic(const LinearProgram& program, bool dive_first, double seconds) {
    if (!dive_first) return solve_milp(program, {.relative_gap = close_enough, .seconds = seconds});
    MilpResult dived = dive(program);
    if (dived.status == MilpStatus::solved || dived.status == MilpStatus::infeasible) return dived;
    MilpResult better = solve_milp(
        program,
        {.relative_gap = close_enough, .cutoff = dived.objective * (1 - close_enough), .seconds = seconds / 4});
    if (!better.point.empty()) return better;
    if (better.status == MilpStatus::infeasible) dived.status = MilpStatus::solved;
    return dived;
}

bool has_min_orders_in_limited_storage(const model::Network& network) {
    for (const model::SiteId warehouse : network.sites_of(model::SiteKind::warehouse)) {
        if (network.site(warehouse).least(&model::SiteSize::storage_m3) == model::unlimited) continue;
        for (model::ItemId item{0}; item < std::ssize(network.items()); ++item) {
            if (space_of(network, {warehouse, item}).min_order_m3 > 0) return true;
        }
    }
    return false;
}

class RemedySearch {
public:
    RemedySearch(const model::Network& network, const Deadline& deadline, const Child::Send& send)
        : network_(network), deadline_(deadline), send_(send) {}

    void run() {
        std::size_t origins = network_.sites_of(model::SiteKind::warehouse).size();
        if (has_leg(network_, model::Leg::direct)) {
            origins = network_.sites().size() - network_.sites_of(model::SiteKind::customer).size();
        }
        const std::size_t size = network_.demands().size() * origins;
        if (size <= small_network && explains(exact_routes(network_), true)) return;
        const Routes grouped = grouped_routes(network_);
        if (explains(grouped, false)) return;
        if (network_.settings().single_inbound && explains(grouped, true)) return;
        if (size > small_network && size <= largest_whole_network) explains(exact_routes(network_), true);
    }

private:
    void send(const Remedy& remedy) const {
        send_(Message().put_all(remedy.changes).put(remedy.is_estimate).put(remedy.is_least));
    }

    // Sends the first remedy, then others that each hold one more kind of limit firm.
    bool explains(const Routes& routes, bool models_single) {
        // These two change what is asked for, so they are offered only on their own.
        Limits firm{Limit::whole_demands, Limit::must_serve};
        const std::optional<Remedy> first = least_change(routes, firm, models_single);
        if (first) send(*first);
        if (!first || first->changes.empty()) return false;
        std::vector<Remedy> found{*first};
        Limits tried;
        // New lanes would cure nearly anything, so they are offered only where they came first.
        if (!loosens(*first, {Limit::missing_lane})) firm.insert(Limit::missing_lane);
        while (found.size() < most_remedies) {
            const std::vector<Change>& changes = found.back().changes;
            const auto next = std::ranges::find_if(changes, [&](const Change& c) { return !tried.contains(c.limit); });
            if (next == changes.end()) break;
            tried.insert(next->limit);
            Limits firmer = firm;
            firmer.insert(next->limit);
            const std::optional<Remedy> other = least_change(routes, firmer, models_single);
            if (!other || other->changes.empty() || loosens(*other, firmer)) continue;
            firm = firmer;
            found.push_back(*other);
            send(*other);
        }
        send_lifted_rules(routes, models_single, found);
        return true;
    }

    // Sends each target or rule of sourcing whose lifting is enough, with every other limit as it is.
    void send_lifted_rules(const Routes& routes, bool models_single, const std::vector<Remedy>& found) {
        const auto is_enough = [&](Limit rule) {
            const auto is_alone = [&](const Remedy& remedy) {
                const auto is_rule = [&](const Change& change) { return change.limit == rule; };
                return !remedy.changes.empty() && std::ranges::all_of(remedy.changes, is_rule);
            };
            if (std::ranges::any_of(found, is_alone)) return true;
            Limits firm;
            for (int limit = 0; limit <= static_cast<int>(Limit::must_serve); ++limit)
                firm.insert(static_cast<Limit>(limit));
            firm.erase(rule);
            const std::optional<Remedy> lifted = least_change(routes, firm, models_single);
            if (!lifted || !is_alone(*lifted)) return false;
            send(*lifted);
            return true;
        };
        const model::Settings& settings = network_.settings();
        if (settings.max_co2_tonnes < model::unlimited) is_enough(Limit::most_co2);
        if (!network_.records().coverage.empty()) is_enough(Limit::coverage);
        if (has_min_orders_in_limited_storage(network_)) is_enough(Limit::min_order);
        const bool per_product_will_do = settings.one_warehouse && is_enough(Limit::one_warehouse);
        if (!per_product_will_do && !settings.split_demand && !routes.is_grouped) is_enough(Limit::whole_demands);
        if (settings.single_inbound && models_single) is_enough(Limit::single_inbound);
        if (std::ranges::any_of(network_.demands(), must_be_served)) is_enough(Limit::must_serve);
    }

    static bool loosens(const Remedy& remedy, const Limits& limits) {
        return std::ranges::any_of(remedy.changes, [&](const Change& change) { return limits.contains(change.limit); });
    }

    std::optional<Remedy> least_change(const Routes& routes, const Limits& firm, bool models_single) {
        const double keep_back = std::min(deadline_.seconds_left() / 3, 1e6);
        if (keep_back <= 0) return std::nullopt;
        ElasticModel elastic(network_, routes, firm, models_single);
        std::optional<Remedy> best;
        double best_price = infinity;
        const int most_rounds = routes.is_grouped ? most_estimate_rounds : most_split_rounds;
        for (int round = 0; !elastic.splits_demands() || round < most_rounds; ++round) {
            const double seconds = deadline_.seconds_left() - keep_back;
            if (seconds <= 0) break;
            const MilpResult result = solve_elastic(elastic.program(), routes.is_grouped, seconds);
            if (result.point.empty()) break;
            const Usage usage = elastic.usage(result.point);
            const double missed = elastic.refine(result.point);
            if (result.objective + missed < best_price) {
                best_price = result.objective + missed;
                best = Remedy{shortfalls(network_, routes, usage), routes.is_grouped, false};
            }
            if (missed > 0) continue;
            if (best) best->is_least = result.status == MilpStatus::solved;
            break;
        }
        if (best && !models_single) {
            std::erase_if(best->changes, [](const Change& change) { return change.limit == Limit::single_inbound; });
        }
        return best;
    }

    const model::Network& network_;
    const Deadline& deadline_;
    const Child::Send& send_;
};

}  // namespace

Diagnosis diagnose(const model::Network& network, double seconds, const std::atomic<bool>* stop) {
    if (stop != nullptr && *stop) return {};
    const Deadline deadline(seconds);
    Child child([&](const Child::Send& send) { RemedySearch(network, deadline, send).run(); });
    Diagnosis diagnosis;
    while (std::optional<Message> message = child.receive(deadline, stop)) {
        Remedy remedy{message->take_all<std::vector<Change>>(), message->take<bool>(), message->take<bool>()};
        if (remedy.changes.empty()) {
            diagnosis.fits_when_split = remedy.is_estimate;
        } else {
            diagnosis.remedies.push_back(std::move(remedy));
        }
    }
    return diagnosis;
}

}  // namespace entrepot::solver::explain
