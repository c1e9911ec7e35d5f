#include "solver/heuristic/annealing.hpp"

#include <random>

#include "solver/heuristic/routed_plan.hpp"

namespace entrepot::solver {
namespace {

using Move = RoutedPlan::Move;

// The schedule. These were tuned together, on many shapes.
constexpr int stage_count = 100;
constexpr double first_temperature = 0.004;  // as a share of the money that hangs on a stock
constexpr double cooling = 0.025;            // over all stages
constexpr double first_stiffness = 0.6;      // of a rule, as a share of the money that hangs on it
constexpr double soft_share_of_stages = 0.4;

struct Annealed {
    double cost = model::unlimited;
    std::vector<int> options;  // by group
    std::vector<int> routes;   // by stock
};

class Annealing {
public:
    Annealing(const SearchContext& context, const Scope& scope, const ReducedCosts& reduced,
              const Assignment& assignment, const std::vector<int>& routes, unsigned seed)
        : instance_(context.instance),
          layout_(context.layout),
          scope_(scope),
          assignment_(assignment),
          plan_(instance_, scope, reduced, assignment, routes),
          random_(seed) {
        double choices = 0;
        for (const int stock : indexes(instance_.stocks)) choices += plan_.in_use(stock) ? 1 : 0;
        first_temperature_ = first_temperature * layout_.cost_scale / choices;
        for (const int rule : plan_.counted_rules()) {
            const double scale = instance_.rules[rule].scale;
            const double money = std::max(layout_.weights[layout_.rules + rule], first_temperature_);
            plan_.penalty(rule) = {reduced.rule_price(rule), first_stiffness * money / (scale * scale)};
        }
    }

    Annealed run(double work) && {
        for (int stage = 0; stage < stage_count; ++stage) {
            const double progress = stage / (stage_count - 1.0);
            temperature_ = first_temperature_ * std::pow(cooling, progress);
            if (stage % 5 == 0) list_moves();
            if (moves_.empty()) break;
            for (int part = 0; part < 4; ++part) {
                for (const double until = work_ + work / stage_count / 4; work_ < until;) try_a_move();
                adapt_penalties(progress);
            }
        }
        note_if_best();
        return std::move(best_);
    }

private:
    [[nodiscard]] double chance() { return (static_cast<double>(random_()) + 0.5) / (std::mt19937::max() + 1.0); }
    template <class List>
    [[nodiscard]] const auto& any_of(const List& list) {
        return list[random_() * static_cast<std::uint64_t>(list.size()) >> 32];
    }

    /// What a move costs with each rule at its price alone.
    double regret_of(Move move) {
        plan_.make(move);
        const double regret = plan_.priced_rise();
        plan_.take_back();
        return regret;
    }

    /// Keeps the moves that might be made at this temperature, if another makes room for them.
    void list_moves() {
        moves_.clear();
        into_.assign(instance_.warehouses.size(), {});
        reroutings_.assign(instance_.warehouses.size(), {});
        std::vector<double> prices;
        std::vector<double> prices_with_walls;
        for (const int stock : indexes(instance_.stocks)) {
            prices.push_back(plan_.unit_price(stock, false));
            prices_with_walls.push_back(plan_.unit_price(stock, true));
        }
        std::vector<double> stock_scales(instance_.stocks.size());
        for (const int group : indexes(assignment_.groups())) {
            const int now = plan_.options()[group];
            double scale = 0;
            for (const Assignment::Delivery& delivery : assignment_.deliveries(now)) {
                scale += layout_.weights[delivery.demand];
                stock_scales[delivery.stock] += layout_.weights[delivery.demand];
            }
            const double reach = std::min(5 * temperature_, 0.1 * scale) + 0.01 * scale;
            // Most options are plainly too dear, which shows without making the move.
            const double ceiling =
                layout_.prices_lanes ? model::unlimited : rough_cost(now, prices_with_walls) + reach + 0.05 * scale;
            std::vector<Move> kept;
            for (const int option : assignment_.groups()[group].options) {
                if (rough_cost(option, prices) <= ceiling && regret_of({group, none, option}) < reach)
                    kept.push_back({group, none, option});
            }
            if (kept.size() < 2) continue;
            moves_.insert(moves_.end(), kept.begin(), kept.end());
            for (const Move move : kept) into_[assignment_.option(move.to).warehouse].push_back(move);
        }
        for (const int stock : indexes(instance_.stocks))
            list_reroutings(stock, 5 * temperature_ + 0.03 * stock_scales[stock]);
    }

    [[nodiscard]] double rough_cost(int option, const std::vector<double>& prices) const {
        double cost = plan_.cost_of_arcs(option);
        for (const Assignment::Delivery& delivery : assignment_.deliveries(option))
            cost += prices[delivery.stock] * instance_.demands[delivery.demand].units;
        return cost;
    }

    void list_reroutings(int stock, double reach) {
        std::vector<Move> kept;
        for (const int route : instance_.stocks[stock].source_routes()) {
            if (scope_.levels[route] != 0 && regret_of({none, stock, route}) <= reach)
                kept.push_back({none, stock, route});
        }
        if (kept.size() < 2) return;
        std::ranges::copy(kept, std::back_inserter(moves_));
        std::ranges::copy(kept, std::back_inserter(reroutings_[instance_.stocks[stock].warehouse]));
    }

    void make(Move move) {
        plan_.make(move);
        work_ += move.group == none ? 60 : 30 + 40 * assignment_.option(move.to).deliveries.size();
    }

    /// A full warehouse or lane takes a move only along with one that makes room, so some moves come in pairs.
    void try_a_move() {
        const Move move = any_of(moves_);
        work_ += 20;
        if (plan_.is_made(move)) return;
        const int warehouse =
            move.group == none ? instance_.stocks[move.stock].warehouse : plan_.warehouse_of(move.group);
        const double allowed = -temperature_ * std::log(chance());
        make(move);
        bool is_good = plan_.rise() < allowed;
        const std::vector<Move>& seconds = (move.group == none ? reroutings_ : into_)[warehouse];
        for (int tries = 0;
             !is_good && tries < 4 && !seconds.empty() && plan_.priced_rise() < allowed + 3 * temperature_; ++tries) {
            const Move second = any_of(seconds);
            if (plan_.is_made(second) || (second.group == move.group && second.stock == move.stock)) continue;
            if (move.group != none && plan_.warehouse_of(second.group) != plan_.warehouse_of(move.group)) continue;
            make(second);
            is_good = plan_.rise() < allowed;
            break;
        }
        if (!is_good) return plan_.take_back();
        plan_.keep();
        note_if_best();
    }

    void note_if_best() {
        if (!plan_.keeps_limits() || plan_.cost() >= best_.cost) return;
        best_ = {plan_.cost(), plan_.options(), plan_.routes()};
        work_ += 0.2 * static_cast<double>(best_.options.size() + 4 * best_.routes.size());
    }

    /// The rules are soft at first, so that moves can pass through them. Walls go up where they are still broken later.
    void adapt_penalties(double progress) {
        for (const int rule : plan_.counted_rules()) {
            RoutedPlan::Penalty& penalty = plan_.penalty(rule);
            const double over = plan_.over(rule);
            penalty.price = std::max(0.0, penalty.price + 0.06 * penalty.stiffness * over);
            if (progress < soft_share_of_stages) {
                penalty.stiffness *= 1.01;
            } else if (over > 0) {
                const double least = 0.01 * penalty.price + 1e-3 * penalty.stiffness * instance_.rules[rule].scale;
                penalty.wall = 1.08 * penalty.wall + least;
            } else {
                penalty.wall *= 0.995;
            }
        }
    }

    const Instance& instance_;
    const MultiplierLayout& layout_;
    const Scope& scope_;
    const Assignment& assignment_;
    RoutedPlan plan_;
    std::mt19937 random_;
    std::vector<Move> moves_;
    std::vector<std::vector<Move>> into_;        // by warehouse
    std::vector<std::vector<Move>> reroutings_;  // by warehouse
    double first_temperature_ = 0;
    double temperature_ = 0;
    double work_ = 0;
    Annealed best_;
};

/// By stock: its likeliest route, or the cheapest where the fractional plan has none.
std::vector<int> first_routes(const Instance& instance, const Scope& scope, const ReducedCosts& reduced,
                              const FractionalPlan& fractional) {
    std::vector<int> routes;
    for (const Stock& stock : instance.stocks) {
        const auto merit = [&](int id) {
            return std::pair(fractional.levels[id], -reduced.route_price(instance.routes[id]));
        };
        int best = none;
        for (const int route : stock.source_routes()) {
            if (scope.levels[route] != 0 && (best == none || merit(route) > merit(best))) best = route;
        }
        routes.push_back(best);
    }
    return routes;
}

}  // namespace

std::optional<Scope> anneal(SearchContext& context, Scope scope, const Ascent& ascent,
                            const std::vector<int>& preferred, double work) {
    const Instance& instance = context.instance;
    ReducedCosts reduced(instance, context.layout, scope);
    reduced.set(ascent.multipliers);
    Assignment assignment(context, scope, reduced);
    assignment.place_all(preferred);
    const std::vector<int> routes = first_routes(instance, scope, reduced, ascent.fractional);
    // The number of runs is fixed, so that the plan does not depend on the number of threads.
    std::array<Annealed, 2> runs;
    const auto seed = static_cast<unsigned>(std::fmod(context.work, 1e9));
    context.workers.run(indexes(runs).last, [&](int run, int) {
        runs.at(run) = Annealing(context, scope, reduced, assignment, routes, seed + run).run(work / runs.size());
    });
    context.work += work + 100.0 * static_cast<double>(scope.arc_count());
    const Annealed& best = *std::ranges::min_element(runs, {}, &Annealed::cost);
    if (best.options.empty()) return std::nullopt;

    std::vector<int> lanes(instance.demands.size());
    for (const int option : best.options) {
        for (const Assignment::Delivery& delivery : assignment.deliveries(option))
            lanes[delivery.demand] = delivery.lane;
    }
    for (const int stock : indexes(instance.stocks)) {
        scope.keep_arcs(stock, [&](const Arc& arc, int) { return lanes[arc.demand] == arc.lane; });
        for (const int route : instance.stocks[stock].routes) scope.levels[route] = route == best.routes[stock] ? 1 : 0;
    }
    return scope;
}

}  // namespace entrepot::solver
