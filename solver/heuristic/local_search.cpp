#include "solver/heuristic/local_search.hpp"

#include "solver/heuristic/assignment.hpp"
#include "solver/heuristic/lane_choice.hpp"

namespace entrepot::solver {
namespace {

class LocalSearch {
public:
    LocalSearch(SearchContext& context, const Scope& scope, const ReducedCosts& reduced)
        : context_(context), plan_(context, scope, reduced) {
        scale_ = context.layout.cost_scale;
        least_gain_ = 1e-10 * scale_;
        context.work += 40.0 * static_cast<double>(scope.arc_count());
    }

    Assigned run(const std::vector<int>& preferred) {
        constexpr int most_sweeps = 12;
        plan_.place_all(preferred);
        move_customers(true);
        // The penalty rises slowly, so that the demands that are cheapest to move are the ones that make room.
        const double mild = 0.002 * scale_ / static_cast<double>(context_.instance.warehouses.size());
        const double severe = 1e4 * scale_;
        for (double penalty = mild; penalty < severe && !plan_.keeps_limits(); penalty *= penalty < scale_ ? 2 : 10) {
            plan_.set_penalty(penalty);
            plan_.reprice();
            move_groups();
            if (penalty > 0.1 * scale_) make_room();
        }
        plan_.set_penalty(severe);
        Assigned assigned;
        double gain = model::unlimited;
        for (int sweep = 0; sweep < most_sweeps && gain > 1e-7 * scale_; ++sweep) {
            plan_.reprice();
            gain = move_groups();
            gain += move_customers(false);
            gain += make_room();
            gain += empty_stocks();
            if (const bool fits = plan_.keeps_limits(); fits || !assigned.keeps_limits)
                assigned = {plan_.lanes(), fits};
        }
        return assigned;
    }

private:
    struct Move {
        int option = none;
        double cost = model::unlimited;
    };

    /// The cheapest place, under a ceiling, for a group that is lifted.
    Move best_place(int group, double ceiling, int avoided_warehouse = none) {
        Move best{none, ceiling};
        const Slice options = plan_.groups()[group].options;
        context_.work += (40 + 6.0 * options.size()) * static_cast<double>(plan_.deliveries(options.first).size());
        for (const int option : options) {
            const int warehouse = plan_.option(option).warehouse;
            if (warehouse == avoided_warehouse ||
                (plan_.least_cost_of(option) >= best.cost && !plan_.lacks_load(warehouse)))
                continue;
            if (const double cost = plan_.cost_of(option); cost < best.cost) best = {option, cost};
        }
        return best;
    }

    double move_groups() {
        double gain = 0;
        for (const int group : indexes(plan_.groups())) {
            const int old = plan_.groups()[group].chosen;
            const double saved = plan_.lift(group);
            const Move move = best_place(group, saved - least_gain_);
            plan_.place(group, move.option == none ? old : move.option);
            if (move.option != none) gain += saved - move.cost;
        }
        return gain;
    }

    /// The groups must be lifted.
    [[nodiscard]] LaneChoice lane_choice(const std::vector<int>& groups) const {
        const Instance& instance = context_.instance;
        LaneChoice choice;
        std::vector<int> lanes;
        for (const int group : groups) {
            LaneChoice::Demand& demand =
                choice.demands.emplace_back(LaneChoice::Demand{instance.tonnes(instance.demands[group]), {}, group});
            for (const int option : plan_.groups()[group].options) {
                const int id = plan_.deliveries(option).front().lane;
                const DeliveryLane& lane = instance.lanes[id];
                const double fixed_cost = lane.gate == none ? 0 : instance.gates[lane.gate].cost;
                demand.ways.push_back({plan_.cost_of(option) - fixed_cost, none, option});
                if (lane.gate == none && lane.limit == none) continue;
                demand.ways.back().lane = static_cast<int>(std::ranges::find(lanes, id) - lanes.begin());
                if (demand.ways.back().lane < std::ssize(lanes)) continue;
                lanes.push_back(id);
                choice.lanes.push_back(
                    {fixed_cost, lane.limit == none ? model::unlimited : instance.rules[lane.limit].capacity});
            }
            context_.work += 40.0 * plan_.groups()[group].options.size();
        }
        return choice;
    }

    /// Moves all of a customer's demands at once, where they share lanes that have a fixed cost or a capacity.
    double move_customers(bool at_any_cost) {
        const Instance& instance = context_.instance;
        const auto is_shared = [](const DeliveryLane& lane) { return lane.gate != none || lane.limit != none; };
        if (instance.one_warehouse || !context_.layout.prices_lanes || std::ranges::none_of(instance.lanes, is_shared))
            return 0;
        double gain = 0;
        for (const Customer& customer : instance.customers) {
            // Without one_warehouse, a group is a demand.
            std::vector<int> old;
            double saved = 0;
            for (const int group : customer.demands) {
                old.push_back(plan_.groups()[group].chosen);
                saved += plan_.lift(group);
            }
            const auto moves = choose_lanes(lane_choice(customer.demands),
                                            at_any_cost ? model::unlimited : saved - least_gain_, context_.work);
            for (const auto& [group, option] : moves) {
                saved -= plan_.cost_of(option);
                plan_.place(group, option);
            }
            if (!moves.empty() && (saved > 0 || at_any_cost)) {
                gain += saved;
                continue;
            }
            for (const auto& [group, option] : moves) plan_.lift(group);
            for (const int at : indexes(old)) plan_.place(customer.demands[at], old[at]);
        }
        return gain;
    }

    /// By warehouse: the groups that could leave it for least per unit of load.
    std::vector<std::vector<int>> easiest_to_move() {
        const std::size_t most = std::clamp<std::size_t>(60000 / plan_.groups().size(), 8, 60);
        std::vector<std::vector<std::pair<double, int>>> ranked(context_.instance.warehouses.size());
        for (const int id : indexes(plan_.groups())) {
            const Assignment::Group& group = plan_.groups()[id];
            const int warehouse = plan_.option(group.chosen).warehouse;
            double elsewhere = model::unlimited;
            for (const int option : group.options) {
                if (plan_.option(option).warehouse != warehouse)
                    elsewhere = std::min(elsewhere, plan_.least_cost_of(option));
            }
            if (group.load > 0 && std::isfinite(elsewhere))
                ranked[warehouse].emplace_back((elsewhere - plan_.least_cost_of(group.chosen)) / group.load, id);
        }
        std::vector<std::vector<int>> easiest;
        for (auto& list : ranked) {
            const auto last = list.begin() + static_cast<std::ptrdiff_t>(std::min(most, list.size()));
            std::partial_sort(list.begin(), last, list.end());
            std::vector<int>& groups = easiest.emplace_back();
            std::transform(list.begin(), last, std::back_inserter(groups),
                           [](const auto& entry) { return entry.second; });
        }
        return easiest;
    }

    /// Tries to move one of a warehouse's groups out so as to save more than `owed`. Returns the surplus, or 0.
    double push_one_out(int warehouse, const std::vector<int>& candidates, double owed) {
        for (const int group : candidates) {
            const int old = plan_.groups()[group].chosen;
            if (plan_.option(old).warehouse != warehouse) continue;
            const double saved = plan_.lift(group);
            const Move move = best_place(group, saved - owed - least_gain_, warehouse);
            plan_.place(group, move.option == none ? old : move.option);
            if (move.option != none) return saved - owed - move.cost;
        }
        return 0;
    }

    double make_room() {
        constexpr int most_tries = 3;
        const std::vector<std::vector<int>> easiest = easiest_to_move();
        double gain = 0;
        for (const int group : indexes(plan_.groups())) {
            int tries = 0;
            for (const int option : plan_.groups()[group].options) {
                const int old = plan_.groups()[group].chosen;
                const int from = plan_.option(old).warehouse;
                const int to = plan_.option(option).warehouse;
                if (to == from || (plan_.least_cost_of(option) >= plan_.least_cost_of(old) && !plan_.overloaded(from)))
                    continue;
                if (++tries > most_tries) break;
                const double saved = plan_.lift(group);
                const double owed = plan_.cost_of(option) - saved;
                plan_.place(group, option);
                const double surplus =
                    plan_.overloaded(to) ? push_one_out(to, easiest[to], owed) : std::max(0.0, -owed);
                gain += surplus;
                if (surplus > 0) continue;
                plan_.lift(group);
                plan_.place(group, old);
            }
        }
        return gain;
    }

    /// No single move shows what the last of a stock's demands would save, so all are moved at once.
    double empty_stocks() {
        std::vector<std::vector<int>> members(context_.instance.stocks.size());
        for (const int group : indexes(plan_.groups()))
            members[plan_.deliveries(plan_.groups()[group].chosen).front().stock].push_back(group);
        double gain = 0;
        for (const int stock : indexes(members)) {
            if (members[stock].size() > 1)
                gain += empty_stock(context_.instance.stocks[stock].warehouse, members[stock]);
        }
        return gain;
    }

    double empty_stock(int warehouse, const std::vector<int>& groups) {
        std::vector<int> old;
        double gain = 0;
        for (const int group : groups) {
            old.push_back(plan_.groups()[group].chosen);
            gain += plan_.lift(group);
        }
        for (const int group : groups) {
            const Move move = best_place(group, gain - least_gain_, warehouse);
            if (move.option == none) {
                gain = 0;
                break;
            }
            plan_.place(group, move.option);
            gain -= move.cost;
        }
        if (gain > 0) return gain;
        for (const int at : indexes(groups)) {
            if (plan_.groups()[groups[at]].chosen != none) plan_.lift(groups[at]);
            plan_.place(groups[at], old[at]);
        }
        return 0;
    }

    SearchContext& context_;
    Assignment plan_;
    double scale_ = 0;  // the money that hangs on all demands
    double least_gain_ = 0;
};

}  // namespace

Assigned assign_demands(SearchContext& context, const Scope& scope, const Multipliers& multipliers,
                        const std::vector<int>& preferred) {
    ReducedCosts reduced(context.instance, context.layout, scope);
    reduced.set(multipliers);
    return LocalSearch(context, scope, reduced).run(preferred);
}

}  // namespace entrepot::solver
