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
          lanes_(main_lanes(instance_, design)),
          reduced_(instance_, context.layout, sites) {
        reduced_.set(multipliers);
    }

    [[nodiscard]] const ReducedCosts& reduced() const { return reduced_; }

    void add_deliveries(Assignment& assignment, std::vector<Change>& changes) const {
        for (const int id : indexes(assignment.groups())) {
            const auto agreement = [&](int option) {
                int same = 0;
                for (const Assignment::Delivery& delivery : assignment.deliveries(option)) {
                    const int lane = lanes_[delivery.demand];
                    same += (delivery.lane == lane ? 1 : 0) +
                            (instance_.lanes[delivery.lane].pairing == instance_.lanes[lane].pairing ? 2 : 0);
                }
                return same;
            };
            int now = assignment.groups()[id].options.first;
            for (const int option : assignment.groups()[id].options)
                now = agreement(option) > agreement(now) ? option : now;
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
                    changes.push_back({(assignment.cost_of(option) - saved) / scale, option, none,
                                       assignment.option(now).warehouse, assignment.option(option).warehouse});
            }
            assignment.place(id, now);
        }
    }

    void add_levels(std::vector<Change>& changes) const {
        const std::vector<Load> loads = stock_loads(instance_, design_);
        for (const int id : indexes(instance_.stocks)) {
            const Stock& stock = instance_.stocks[id];
            const int now = level_of(instance_, design_, stock);
            if (now == none) continue;
            const Product& product = instance_.products[stock.product];
            const double scale = sum_over(&scales_[product.demands.first], product.demands.size()) * loads[id].units /
                                 product.load.units;
            const auto cost = [&](int level) { return reduced_.cost_by_route(stock, level, loads[id]); };
            for (const int level : stock.routes) {
                if (level == now || sites_.levels[level] == 0 || !reduced_.usable(level)) continue;
                changes.push_back({(cost(level) - cost(now)) / scale, none, level, stock.warehouse, stock.warehouse});
            }
        }
    }

private:
    const Instance& instance_;
    const std::vector<double>& scales_;
    const Scope& sites_;
    const Design& design_;
    std::vector<int> lanes_;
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
    for (const Echelon* echelon : {&instance.plant_echelon, &instance.warehouse_echelon}) {
        for (const int gate : echelon->gates) {
            whole.gates[gate] = design.open[gate] ? State::open : State::closed;
            for (const int size : instance.gates[gate].sizes)
                whole.gates[size] = design.open[size] ? State::open : State::closed;
        }
    }
    if (!tighten(instance, whole)) return std::nullopt;
    return whole;
}

Scope neighbourhood(SearchContext& context, const Scope& sites, const Multipliers& multipliers, const Design& design,
                    int changes, std::mt19937& random) {
    const Instance& instance = context.instance;
    const ChangeFinder finder(context, sites, multipliers, design);
    Assignment assignment(context, sites, finder.reduced());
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
        // An empty stock may be fed by a hub that is one already. All the others would make the model large.
        for (const int route : now == none ? stock.transfers() : Slice()) {
            const Stock& hub = instance.stocks[instance.routes[route].hub];
            if (!hub.source_routes().contains(level_of(instance, design, hub))) scope.levels[route] = 0;
        }
    }
    std::set<std::pair<int, int>> deliveries;  // a demand and a lane
    for (const Change& change : chosen) {
        if (change.level != none) scope.levels[change.level] = 1;
        if (change.option == none) continue;
        for (const Assignment::Delivery& delivery : assignment.deliveries(change.option))
            deliveries.emplace(delivery.demand, delivery.lane);
    }
    std::vector<int> lanes(instance.demands.size(), none);
    for (const Design::Delivery& delivery : design.deliveries) {
        lanes[delivery.demand] = delivery.lane;
        if (delivery.share < 1) deliveries.emplace(delivery.demand, delivery.lane);
    }
    for (const int stock : indexes(instance.stocks)) {
        scope.keep_arcs(stock, [&](const Arc& arc, int) {
            return lanes[arc.demand] == arc.lane || deliveries.contains({arc.demand, arc.lane});
        });
    }
    return scope;
}

}  // namespace entrepot::solver
