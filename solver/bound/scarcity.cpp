#include "solver/bound/scarcity.hpp"

#include <map>
#include <utility>

#include "solver/milp/clp.hpp"

namespace entrepot::solver {
namespace {

/// Serves the most valuable demand that the capacities allow. Lanes cost nothing and have no limits here.
class TotalsProgram {
public:
    TotalsProgram(const Instance& instance, const Scope& scope) : instance_(instance), scope_(scope) {
        for (const Product& product : instance.products) add_product(product);
        if (unserved_.empty()) return;
        add_sources();
        for (auto& [item, terms] : balances_) program_.add_row(std::move(terms), 0, infinity);
        for (auto& [rule, terms] : uses_)
            rows_[rule] = program_.add_row(std::move(terms), -infinity, scope.room(instance.rules[rule]));
        double room = 0;
        const Echelon& warehouses = instance.warehouse_echelon;
        for (const int site : indexes(warehouses.gates)) {
            if (scope.is_closed(warehouses.gates[site])) continue;
            room += warehouses.limits[site] == none ? infinity : scope.room(instance.rules[warehouses.limits[site]]);
        }
        const auto is_direct = [](const Warehouse& each) { return each.role == Warehouse::Role::direct; };
        warehouse_row_ = program_.add_row(std::move(shipped_), -infinity,
                                          std::ranges::any_of(instance.warehouses, is_direct) ? infinity : room);
    }

    struct Shortage {
        std::map<int, double> prices;      // by rule, for each unit of it
        std::vector<double> served_units;  // by product
    };

    /// Empty if no demand need go unserved.
    [[nodiscard]] Shortage solve() const {
        if (unserved_.empty()) return {};
        Relaxation relaxation(program_);
        if (relaxation.solve() != LpStatus::optimal || activity(unserved_, relaxation.point()) < 1e-6) return {};
        Shortage shortage;
        for (const int column : served_) shortage.served_units.push_back(relaxation.point()[column]);
        for (const auto& [rule, row] : rows_) shortage.prices[rule] = -relaxation.row_prices()[row];
        for (const Warehouse& warehouse : instance_.warehouses) {
            for (const Warehouse::Size& size : warehouse.sizes) {
                if (size.rules.limit != none)
                    shortage.prices[size.rules.limit] = -relaxation.row_prices()[warehouse_row_];
            }
        }
        return shortage;
    }

private:
    /// Demands that cost about the same to leave unserved are one column.
    void add_product(const Product& product) {
        const int served = served_.emplace_back(program_.add_column(0, product.load.units, 0));
        std::vector<Term> all{{served, 1}};
        if (!instance_.network->distribution_only()) balances_[product.item].push_back({served, -1});
        shipped_.push_back({served, product.capacity_use});
        std::map<long, int> columns;
        for (const int stock : product.stocks) {
            if (instance_.role_of(instance_.stocks[stock]) != Warehouse::Role::unserved) continue;
            int previous = none;
            for (const Arc& arc : *scope_.arcs[stock]) {
                if (std::exchange(previous, arc.demand) == arc.demand) continue;
                const double units = instance_.demands[arc.demand].units;
                const auto [entry, added] = columns.try_emplace(std::lround(20 * std::log1p(arc.cost / units)), 0);
                if (added) all.push_back({entry->second = program_.add_column(0, 0, arc.cost / units), 1});
                if (added) unserved_.push_back({entry->second, 1 / product.load.units});
                program_.columns[entry->second].upper += units;
            }
        }
        program_.add_row(std::move(all), product.load.units, infinity);
    }

    void add_sources() {
        const std::vector<std::uint8_t> usable = usable_routes(instance_, scope_);
        std::vector<double> least_costs(instance_.sources.size(), infinity);
        for (const int id : indexes(instance_.routes)) {
            const Route& route = instance_.routes[id];
            if (usable[id] != 0 && route.source != none)
                least_costs[route.source] = std::min(least_costs[route.source], route.unit_cost);
        }
        for (const int id : indexes(least_costs)) {
            if (least_costs[id] == infinity) continue;
            const Source& source = instance_.sources[id];
            const int column = program_.add_column(0, infinity, least_costs[id]);
            balances_[source.item].push_back({column, 1});
            for (const Source::Input& input : source.inputs)
                balances_[instance_.needs[input.need].material].push_back({column, -input.quantity});
            for (const Use& use : source.uses) {
                if (use.amount > 0 && use.rule != instance_.co2) uses_[use.rule].push_back({column, use.amount});
            }
        }
    }

    const Instance& instance_;
    const Scope& scope_;
    LinearProgram program_;
    std::map<model::ItemId, std::vector<Term>> balances_;
    std::map<int, std::vector<Term>> uses_;  // by rule
    std::map<int, int> rows_;                // by rule
    std::vector<int> served_;                // columns, by product
    std::vector<Term> shipped_;
    std::vector<Term> unserved_;  // in shares of a product
    int warehouse_row_ = none;
};

}  // namespace

std::vector<double> scarce_units(const Instance& instance, const Scope& scope) {
    return TotalsProgram(instance, scope).solve().served_units;
}

void price_scarce_capacity(const SearchContext& context, const Scope& scope, Multipliers& multipliers) {
    const Instance& instance = context.instance;
    const auto shortage = TotalsProgram(instance, scope).solve();
    for (const auto& [id, price] : shortage.prices) {
        const SideRule& rule = instance.rules[id];
        if (rule.priced && price > 0) multipliers[context.layout.rules + id] = price * rule.scale;
    }
}

}  // namespace entrepot::solver
