#include "solver/heuristic/neighbourhood.hpp"

#include <set>

#include "solver/heuristic/assignment.hpp"

namespace entrepot::solver {
namespace {

/// Another option for a group, or another level for a stock.
struct Change {
    double regret = 0;  // what it would cost at the multipliers, as a share of the demands' weight
    int option = none;
    int level = none;
    int from = 0;  // warehouses
    int to = 0;
};

class ChangeFinder {
public:
    ChangeFinder(const SearchContext& context, const Scope& sites, const Multipliers& multipliers, const Design& design)
        : instance_(context.instance),
          scales_(context.layout.weights),
          sites_(sites),
          design_(design),
          reduced_(instance_, context.layout, sites) {
        reduced_.set(multipliers);
    }

    [[nodiscard]] const ReducedCosts& reduced() const { return reduced_; }

    void add_deliveries(Assignment& assignment, std::vector<Change>& changes) const {
        const auto warehouse_now = [&](const Assignment::Group& group) {
            return instance_.warehouse_of(design_.lanes[assignment.deliveries(group.options.first).front().demand]);
        };
        for (const int id : indexes(assignment.groups())) {
            const Assignment::Group& group = assignment.groups()[id];
            int now = group.options.first;
            for (const int option : group.options)
                now = assignment.option(option).warehouse == warehouse_now(group) ? option : now;
            assignment.place(id, now);
        }
        assignment.reprice();
        for (const int id : indexes(assignment.groups())) {
            const Assignment::Group& group = assignment.groups()[id];
            const int now = group.chosen;
            double scale = 0;
            for (const Assignment::Delivery& delivery : assignment.deliveries(now)) scale += scales_[delivery.demand];
            const double saved = assignment.lift(id);
            for (const int option : group.options) {
                if (option != now)
                    changes.push_back({(assignment.cost_of(id, option) - saved) / scale, option, none,
                                       warehouse_now(group), assignment.option(option).warehouse});
            }
            assignment.place(id, now);
        }
    }

    void add_levels(std::vector<Change>& changes) const {
        const std::vector<Load> loads = stock_loads(instance_, design_.lanes);
        std::vector<double> scales(instance_.stocks.size());
        for (const int demand : indexes(instance_.demands)) {
            scales[instance_.find_stock(instance_.warehouse_of(design_.lanes[demand]),
                                        instance_.demands[demand].product)] += scales_[demand];
        }
        for (const int id : indexes(instance_.stocks)) {
            const Stock& stock = instance_.stocks[id];
            const int now = level_of(instance_, design_, stock);
            if (now == none) continue;
            const auto cost = [&](int level) { return reduced_.cost_by_route(stock, level, loads[id]); };
            for (const int level : stock.routes) {
                if (level == now || sites_.levels[level] == 0 || !reduced_.usable(level)) continue;
                changes.push_back(
                    {(cost(level) - cost(now)) / scales[id], none, level, stock.warehouse, stock.warehouse});
            }
        }
    }

private:
    const Instance& instance_;
    const std::vector<double>& scales_;
    const Scope& sites_;
    const Design& design_;
    ReducedCosts reduced_;
};

/// Each call favours a random few of the warehouses, so that the changes have to do with each other.
void keep_cheapest(std::vector<Change>& changes, int count, std::size_t warehouses, std::mt19937& random) {
    const auto chance = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
    std::vector<double> handicaps(warehouses);
    for (double& handicap : handicaps) handicap = std::exp(2 * chance());
    const double level_handicap = std::exp(3 * chance() - 1.5);
    for (Change& change : changes) {
        change.regret = (std::max(change.regret, 0.0) + 0.01) * handicaps[change.from] * handicaps[change.to] *
                        std::exp(2 * chance());
        if (change.level != none) change.regret *= level_handicap;
    }
    const auto last = changes.begin() + std::min<std::ptrdiff_t>(count, std::ssize(changes));
    std::partial_sort(changes.begin(), last, changes.end(),
                      [](const Change& a, const Change& b) { return a.regret < b.regret; });
    changes.erase(last, changes.end());
}

}  // namespace

std::optional<Scope> with_sites_of(const Instance& instance, Scope whole, const Design& design) {
    const std::vector<bool> open = open_gates(instance, design);
    for (const Echelon* echelon : {&instance.plant_echelon, &instance.warehouse_echelon}) {
        for (const int gate : echelon->gates) whole.gates[gate] = open[gate] ? State::open : State::closed;
    }
    if (!tighten(instance, whole)) return std::nullopt;
    return whole;
}

Scope neighbourhood(SearchContext& context, const Scope& sites, const Multipliers& multipliers, const Design& design,
                    int changes, std::mt19937& random) {
    const Instance& instance = context.instance;
    const ChangeFinder finder(context, sites, multipliers, design);
    Assignment assignment(instance, sites, finder.reduced());
    std::vector<Change> chosen;
    finder.add_deliveries(assignment, chosen);
    finder.add_levels(chosen);
    keep_cheapest(chosen, changes, instance.warehouses.size(), random);
    context.work += 100.0 * static_cast<double>(sites.arc_count());

    Scope scope = sites;
    for (const Stock& stock : instance.stocks) {
        const int now = level_of(instance, design, stock);
        for (const int route : stock.routes)
            scope.levels[route] = now == none ? sites.levels[route] : route == now ? 1 : 0;
    }
    std::set<std::pair<int, int>> deliveries;  // a demand and a lane
    for (const Change& change : chosen) {
        if (change.level != none) scope.levels[change.level] = 1;
        if (change.option == none) continue;
        for (const Assignment::Delivery& delivery : assignment.deliveries(change.option))
            deliveries.emplace(delivery.demand, delivery.lane);
    }
    for (const int stock : indexes(instance.stocks)) {
        scope.keep_arcs(stock, [&](const Arc& arc, int) {
            return design.lanes[arc.demand] == arc.lane || deliveries.contains({arc.demand, arc.lane});
        });
    }
    return scope;
}

}  // namespace entrepot::solver
