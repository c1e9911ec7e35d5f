#include "solver/bound/coverage_reach.hpp"

#include <bit>
#include <map>

namespace entrepot::solver {
namespace {

constexpr int word_bits = 64;

// Each set of sites that falls short is followed by a choice for each other site, so the search is kept small.
constexpr int most_free_sites = 120;
constexpr int most_short_sets = 12;

}  // namespace

CoverageReach::CoverageReach(const Instance& instance, const Scope& scope) : instance_(instance) {
    const std::vector<int>& gates = instance.warehouse_echelon.gates;
    if (std::ranges::count_if(gates, [&](int gate) { return scope.is_free(gate); }) > most_free_sites) return;
    const Demands empty(instance.demands.size() / word_bits + 1);
    for (const CoverageRule& coverage : instance.coverage) {
        Row& row = rows_.emplace_back(Row{coverage.rule, empty, std::vector<Demands>(gates.size(), empty)});
        const auto bit = [](int demand) { return std::uint64_t{1} << (demand % word_bits); };
        for (const int demand : indexes(instance.demands)) row.needing_warehouse[demand / word_bits] |= bit(demand);
        for (const int id : indexes(instance.stocks)) {
            const Stock& stock = instance.stocks[id];
            for (const Arc& arc : *scope.arcs[id]) {
                if (!model::within_days(stock.dispatch_days + instance.lanes[arc.lane].days, coverage.within_days))
                    continue;
                if (instance.role_of(stock) == Warehouse::Role::stocks) {
                    row.in_time[stock.warehouse][arc.demand / word_bits] |= bit(arc.demand);
                } else {
                    row.needing_warehouse[arc.demand / word_bits] &= ~bit(arc.demand);
                }
            }
        }
        work_ += 5.0 * static_cast<double>(scope.arc_count());
    }
}

std::optional<std::vector<int>> CoverageReach::one_more_of(const std::vector<int>& open,
                                                           std::span<const State> states) {
    const std::vector<int>& gates = instance_.warehouse_echelon.gates;
    for (const Row& row : rows_) {
        Demands late = row.needing_warehouse;
        for (const int gate : open) {
            const Demands& in_time = row.in_time[std::ranges::lower_bound(gates, gate) - gates.begin()];
            for (const int word : indexes(late)) late[word] &= ~in_time[word];
        }
        double late_units = 0;
        for (const int word : indexes(late)) {
            for (std::uint64_t bits = late[word]; bits != 0; bits &= bits - 1)
                late_units += instance_.demands[word * word_bits + std::countr_zero(bits)].units;
        }
        work_ += static_cast<double>(instance_.demands.size());
        const SideRule& rule = instance_.rules[row.rule];
        if (rule.may_admit(late_units, rule.capacity)) continue;

        std::vector<int> helpful;
        const auto apart = [](std::uint64_t a, std::uint64_t b) { return (a & b) == 0; };
        for (const int site : indexes(gates)) {
            if (states[gates[site]] == State::free && !std::ranges::equal(late, row.in_time[site], apart))
                helpful.push_back(gates[site]);
        }
        return helpful;
    }
    return std::nullopt;
}

// Best first. Every choice that reaches enough has some helpful site, so it is in the part where that one is the first.
SiteChoice CoverageReach::choose(const Echelon& warehouses, std::span<const State> states,
                                 std::span<const double> values, int most_steps) {
    SiteChoice choice = choose_sites(warehouses, states, values, most_steps);
    if (rows_.empty()) return choice;
    std::multimap<double, std::pair<std::vector<int>, std::vector<State>>> parts;  // by bound
    std::vector<State> part(states.begin(),
                            states.begin() + (warehouses.gates.empty() ? 0 : warehouses.gates.back() + 1));
    for (int short_sets = 0; short_sets < std::min(most_short_sets, most_steps) && choice.bound < model::unlimited;
         ++short_sets) {
        const std::optional<std::vector<int>> helpful = one_more_of(choice.open, part);
        if (!helpful) break;
        for (const int gate : *helpful) {
            part[gate] = State::open;
            SiteChoice with = choose_sites(warehouses, part, values, most_steps);
            parts.emplace(std::max(with.bound, choice.bound), std::pair(std::move(with.open), part));
            part[gate] = State::closed;
            work_ += 100.0 * static_cast<double>(warehouses.gates.size());
        }
        if (parts.empty()) return {model::unlimited};
        auto best = parts.extract(parts.begin());
        choice = {best.key(), std::move(best.mapped().first)};
        part = std::move(best.mapped().second);
    }
    return choice;
}

}  // namespace entrepot::solver
