#include "solver/master/cuts.hpp"

#include <numeric>

namespace entrepot::solver {
namespace {

using Members = std::vector<PooledRoots::Member>;

/// Each member's coefficient is the rise in cost as it joins those before it.
template <class Cost>
Row cut_in_order(const PooledRoots& roots, const Members& order, Cost cost) {
    Load load = roots.base;
    double value = cost(load);
    Row cut{{{roots.column, 1}, {roots.in_use, -value}}, 0, infinity};
    for (const PooledRoots::Member& member : order) {
        const double next = cost(load += member.load);
        cut.terms.push_back({member.column, value - next});
        value = next;
    }
    return cut;
}

/// The concave cost whose cut in this order is highest at the point: the one that is exact at the point's units, and
/// at the root of the variance that the same cut would give it.
PoolCost concave_for(const PooledRoots& roots, const Members& order, std::span<const double> point) {
    if (roots.value.common == 0) return roots.value;
    double variance = roots.base.variance;
    double root = std::sqrt(variance) * point[roots.in_use];
    for (const PooledRoots::Member& member : order) {
        root += (std::sqrt(variance + member.load.variance) - std::sqrt(variance)) * point[member.column];
        variance += member.load.variance;
    }
    return roots.value.concave_at({load_at(roots, point).units, root * root});
}

struct CapacityRow {
    std::vector<Term> items;
    double room = 0;
};

/// The row over its free yes-or-no columns, with every other column where it leaves most room.
CapacityRow binary_part(const LinearProgram& program, const Row& row) {
    Expression terms = row.terms;
    std::sort(terms.begin(), terms.end(), [](const Term& a, const Term& b) { return a.column < b.column; });
    CapacityRow knapsack{.room = row.upper + row.tolerance};
    for (const Term& term : terms) {
        const Column& column = program.columns[term.column];
        if (!column.integer || term.coefficient <= 0) {
            knapsack.room -= term.coefficient * (term.coefficient > 0 ? column.lower : column.upper);
        } else if (!knapsack.items.empty() && knapsack.items.back().column == term.column) {
            knapsack.items.back().coefficient += term.coefficient;
        } else {
            knapsack.items.push_back(term);
        }
    }
    knapsack.room += 1e-10;  // a plan that fills the limit exactly must survive rounding
    return knapsack;
}

}  // namespace

double violation(const Row& row, std::span<const double> point) {
    const double value = activity(row.terms, point);
    return std::max(row.lower - value, value - row.upper);
}

Row polymatroid_cut(const PooledRoots& roots, std::span<const double> point) {
    Members order = roots.members;
    std::stable_sort(order.begin(), order.end(),
                     [&](const auto& a, const auto& b) { return point[a.column] > point[b.column]; });
    const PoolCost cost = concave_for(roots, order, point);
    Row cut = cut_in_order(roots, order, cost);

    // Up to a capacity a root lies above its chord, which is the tighter cut for a pool that is too large.
    if (!std::isfinite(roots.most_units) || roots.most_units == 0 || cost.cycle == 0) return cut;
    const double chord = cost.chord({{}, {roots.most_units * (1 + model::proof_tolerance), 0}}).slopes.units;

    Row other = cut_in_order(roots, order, [&](Load load) { return chord * load.units + cost({0, load.variance}); });
    return violation(other, point) > violation(cut, point) ? other : cut;
}

Load load_at(const PooledRoots& roots, std::span<const double> point) {
    Load load = roots.base * std::max(0.0, point[roots.in_use]);
    for (const PooledRoots::Member& member : roots.members) load += member.load * std::max(0.0, point[member.column]);
    return load;
}

Row chord_cut(const PooledRoots& roots, std::span<const double> point) {
    const PoolCost cost = roots.value.concave_at(load_at(roots, point));
    Row cut{{{roots.column, 1}, {roots.in_use, -cost(roots.base)}}, 0, infinity};
    for (std::size_t sum = 0; sum < pool_sums.size(); ++sum) {
        for (const PooledRoots::Piece& piece : roots.pieces.at(sum)) {
            Load from;
            Load length;
            from.*pool_sums.at(sum) = piece.from;
            length.*pool_sums.at(sum) = piece.to - piece.from;
            cut.terms.push_back({piece.column, -cost.rise(from, length)});
        }
    }
    return cut;
}

std::vector<Row> polymatroid_cuts_around(const PooledRoots& roots, std::span<const double> point) {
    constexpr std::ptrdiff_t most_orders = 4;
    Members order = roots.members;
    const auto outside = std::stable_partition(order.begin(), order.end(),
                                               [&](const auto& member) { return point[member.anywhere] > 0.5; });
    std::vector<Row> cuts;
    if (outside == order.begin()) return cuts;
    Load pooled = roots.base;
    for (const PooledRoots::Member& member : std::span(order.begin(), outside)) pooled += member.load;
    const PoolCost cost = roots.value.concave_at(pooled);
    const std::ptrdiff_t count = std::min(most_orders, std::max(outside - order.begin(), order.end() - outside));
    for (std::ptrdiff_t turn = 0; turn < count; ++turn) {
        cuts.push_back(cut_in_order(roots, order, cost));
        std::rotate(order.begin(), order.begin() + (outside - order.begin() + count - 1) / count, outside);
        std::rotate(outside, outside + (order.end() - outside + count - 1) / count, order.end());
    }
    return cuts;
}

std::vector<model::OrderTerms> order_terms(const Instance& instance, const SharedSpace& space,
                                           std::span<const double> point) {
    std::vector<model::OrderTerms> terms;
    for (const SharedSpace::Stored& stored : space.stocks) {
        const Stock& stock = instance.stocks[stored.stock];
        const double root = std::max(0.0, activity(stored.root_units, point));
        terms.push_back(stock.cost.order_terms(root * root));
        terms.back().min_order_quantity *= std::max(0.0, activity(stored.in_use, point));
    }
    return terms;
}

Row rent_cut(const Instance& instance, const SharedSpace& space, double rent, double money,
             std::span<const double> point) {
    Row cut{{{space.column, 1}}, 0, infinity};
    for (const Term& term : space.storage_m3) cut.terms.push_back({term.column, rent * term.coefficient / money});
    for (const Term& term : space.safety_m3) cut.terms.push_back({term.column, -rent * term.coefficient / money});
    for (const SharedSpace::Stored& stored : space.stocks) {
        const StockCost& cost = instance.stocks[stored.stock].cost;
        const PoolCost ordering = cost.ordering(rent);
        // Under r = √least_units the cost is cycle·(D + r²) / 2r, and its tangent at x has cycle·x / r as its slope.
        const double least_root = std::sqrt(ordering.least_units);
        const double in_use = activity(stored.in_use, point);
        const double root = in_use > 1e-9 ? std::max(0.0, activity(stored.root_units, point) / in_use) : least_root;
        const double share = root < least_root ? root / least_root : 1;
        for (const Term& term : stored.root_units)
            cut.terms.push_back({term.column, -share * ordering.cycle * term.coefficient / money});
        for (const Term& level : share < 1 ? stored.in_use : Expression())
            cut.terms.push_back({level.column, -ordering.cycle * least_root * (1 - share * share) / 2 / money});
    }
    double largest = 0;
    for (const Term& term : cut.terms) largest = std::max(largest, std::abs(term.coefficient));
    // Halfway, so that neither the cost's own coefficient nor the others are extreme.
    for (Term& term : cut.terms) term.coefficient /= std::sqrt(largest);
    return cut;
}

std::optional<Row> cover_cut(const LinearProgram& program, const Row& capacity, std::span<const double> point) {
    CapacityRow knapsack = binary_part(program, capacity);
    std::vector<Term>& items = knapsack.items;
    if (knapsack.room < 0) return std::nullopt;
    // Items in order of the point's values: the cover is the shortest run of them that overflows.
    std::stable_sort(items.begin(), items.end(), [&](const Term& a, const Term& b) {
        return std::pair(point[a.column], a.coefficient) > std::pair(point[b.column], b.coefficient);
    });
    double weight = 0;
    std::size_t taken = 0;
    while (taken < items.size() && weight <= knapsack.room && point[items[taken].column] > 1e-6)
        weight += items[taken++].coefficient;
    if (weight <= knapsack.room || taken > 60) return std::nullopt;

    // least[v] is the least weight at which the cut's left side reaches v. Each item is lifted exactly against it.
    std::vector<Term> cover;
    std::vector<Term> rest;
    for (std::size_t index = taken; index-- > 0;) {
        const bool spare = weight - items[index].coefficient > knapsack.room;
        if (spare) weight -= items[index].coefficient;
        (spare ? rest : cover).push_back(items[index]);
    }
    std::reverse(rest.begin(), rest.end());
    rest.insert(rest.end(), items.begin() + static_cast<std::ptrdiff_t>(taken), items.end());
    const int limit = static_cast<int>(cover.size()) - 1;
    std::vector<double> least(limit + 1, infinity);
    least[0] = 0;
    Row cut{.upper = static_cast<double>(limit)};
    const auto include = [&](const Term& item, int coefficient) {
        cut.terms.push_back({item.column, static_cast<double>(coefficient)});
        for (int value = limit; value > 0; --value)
            least[value] = std::min(least[value], least[std::max(0, value - coefficient)] + item.coefficient);
    };
    for (const Term& item : cover) include(item, 1);
    for (const Term& item : rest) {
        int reached = limit;
        while (reached > 0 && least[reached] + item.coefficient > knapsack.room) --reached;
        if (reached < limit) include(item, limit - reached);
    }
    return cut;
}

}  // namespace entrepot::solver
