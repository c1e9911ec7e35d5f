#include "solver/packing/tabu.hpp"

namespace entrepot::solver::packing {
namespace {

using ArcsByDemand = std::vector<std::vector<int>>;

/// The few best arcs of each demand at the prices, the best first. Empty if some demand has none.
ArcsByDemand likely_arcs(const Problem& problem, const TabuStart& start) {
    constexpr std::size_t most_choices = 5;
    std::vector<std::vector<std::pair<double, int>>> ranked(problem.units.size());
    for (const int site : indexes(start.open)) {
        for (const int id : start.open[site] ? problem.sites[site].arcs : Slice()) {
            const Problem::Arc& arc = problem.arcs[id];
            ranked[arc.demand].emplace_back(arc.cost + start.capacity_prices[site] * problem.units[arc.demand], id);
        }
    }
    ArcsByDemand arcs(ranked.size());
    for (const int demand : indexes(ranked)) {
        if (ranked[demand].empty()) return {};
        std::ranges::sort(ranked[demand]);
        for (const auto& [priced, id] : ranked[demand]) {
            if (priced - ranked[demand].front().first <= start.most_regret && arcs[demand].size() < most_choices)
                arcs[demand].push_back(id);
        }
    }
    return arcs;
}

class TabuSearch {
public:
    TabuSearch(const Problem& problem, const TabuStart& start, const ArcsByDemand& arcs, std::mt19937& random)
        : random_(random), best_cost_(start.to_beat - problem.constant) {
        for (const int site : indexes(start.open)) best_cost_ -= start.open[site] ? problem.sites[site].cost : 0;
        std::vector<int> places(problem.sites.size(), none);
        double spread = 0;
        double units = 0;
        for (const int demand : indexes(arcs)) {
            chosen_.push_back(indexes(ways_).last);
            for (const int arc : arcs[demand]) {
                const int site = problem.arcs[arc].site;
                if (places[site] == none) {
                    places[site] = indexes(bins_).last;
                    bins_.push_back({problem.sites[site].capacity * (1 + 0.999 * model::rule_tolerance),
                                     start.capacity_prices[site]});
                }
                ways_.push_back({arc, demand, places[site], problem.arcs[arc].cost, problem.units[demand]});
                spread += std::abs(ways_.back().cost - ways_[chosen_.back()].cost);
                units += ways_.back().units;
            }
            ways_of_.push_back({chosen_.back(), indexes(ways_).last});
        }
        least_surcharge_ = std::max(0.02 * spread / units, 1e-300);
        const double least_price = std::ranges::min(bins_, {}, &Bin::price).price;
        for (Bin& bin : bins_) bin = {bin.room, bin.price - least_price, 10 * least_surcharge_};
        exits_.resize(bins_.size() * bins_.size());
        neighbours_.resize(bins_.size());
        for (const int way : std::vector(chosen_)) place(way);
    }

    Packing run(double& work) {
        const int patience = 10 * indexes(chosen_).last;
        Packing best;
        for (int last_gain = 0; move_count_ < last_gain + patience; ++move_count_) {
            double penalty = 0;
            for (Bin& bin : bins_) penalty += bin.penalty = bin.penalty_with(0);
            const bool fits = std::ranges::all_of(bins_, [](const Bin& bin) { return bin.room >= 0; });
            if (fits && cost_ < best_cost_ * (1 - 1e-12)) {
                best_cost_ = cost_;
                best.clear();
                for (const int way : chosen_) best.push_back(ways_[way].arc);
                last_gain = move_count_;
            }
            const Move move = best_move(fits);
            // Overfilling gets dearer while it still looks like a gain, and cheaper once it does not.
            const bool too_strict = fits || cost_ + penalty >= best_cost_;
            for (Bin& bin : bins_) {
                bin.surcharge *= bin.room < 0 ? 1.05 : too_strict ? 0.98 : 1;
                bin.surcharge = std::clamp(bin.surcharge, least_surcharge_, 1e6 * least_surcharge_);
            }
            for (const int way : {move.first, move.second}) {
                if (way != none) take(way);
            }
        }
        work += 3 * evaluations_ + move_count_ * (150 + 15.0 * static_cast<double>(bins_.size()));
        return best;
    }

private:
    struct Bin {
        double room = 0;
        double price = 0;
        double surcharge = 0;
        double penalty = 0;

        [[nodiscard]] double penalty_with(double units) const {
            return (price + surcharge) * std::max(0.0, units - room);
        }
    };
    struct Way {
        int arc = 0;
        int demand = 0;
        int bin = 0;
        double cost = 0;
        double units = 0;
        int tabu_until = 0;
    };
    /// A way that a demand could take in place of its own.
    struct Exit {
        double added_cost = 0;
        double units = 0;
        int way = 0;
    };
    struct Move {
        double added = model::unlimited;
        int first = none;
        int second = none;
    };

    std::vector<Exit>& exits(int from, int to) { return exits_[from * bins_.size() + to]; }

    void place(int id) {
        const Way& way = ways_[id];
        chosen_[way.demand] = id;
        bins_[way.bin].room -= way.units;
        cost_ += way.cost;
        for (const int other : ways_of_[way.demand]) {
            if (other == id) continue;
            std::vector<Exit>& list = exits(way.bin, ways_[other].bin);
            if (list.empty()) neighbours_[way.bin].push_back(ways_[other].bin);
            list.push_back({ways_[other].cost - way.cost, way.units, other});
        }
    }

    void take(int id) {
        const int demand = ways_[id].demand;
        Way& old = ways_[chosen_[demand]];
        old.tabu_until = move_count_ + 3 + static_cast<int>(random_() % 8);
        bins_[old.bin].room += old.units;
        cost_ -= old.cost;
        for (const int other : ways_of_[demand]) {
            std::vector<Exit>& list = exits(old.bin, ways_[other].bin);
            if (std::erase_if(list, [&](const Exit& exit) { return exit.way == other; }) > 0 && list.empty())
                std::erase(neighbours_[old.bin], ways_[other].bin);
        }
        place(id);
    }

    /// While a site is overfilled, most moves are sought only there.
    Move best_move(bool fits) {
        const bool everywhere = fits || move_count_ % 3 == 0;
        Move best;
        for (const int from : indexes(bins_)) {
            const Bin& origin = bins_[from];
            if (!everywhere && origin.room >= 0) continue;
            for (const int to : neighbours_[from]) {
                const Bin& target = bins_[to];
                const double before = origin.penalty + target.penalty;
                const std::span<const Exit> returns =
                    everywhere && to < from ? std::span<const Exit>() : exits(to, from);
                for (const Exit& exit : exits(from, to)) {
                    if (ways_[exit.way].tabu_until > move_count_) continue;
                    const double moved =
                        exit.added_cost - before + origin.penalty_with(-exit.units) + target.penalty_with(exit.units);
                    if (moved < best.added) best = {moved, exit.way};
                    for (const Exit& back : returns) {
                        const double units = exit.units - back.units;
                        const double swapped = exit.added_cost + back.added_cost - before +
                                               origin.penalty_with(-units) + target.penalty_with(units);
                        if (swapped < best.added && ways_[back.way].tabu_until <= move_count_)
                            best = {swapped, exit.way, back.way};
                    }
                    evaluations_ += 3 + static_cast<double>(returns.size());
                }
            }
        }
        return best;
    }

    std::mt19937& random_;
    std::vector<Bin> bins_;  // the sites that some way leads to
    std::vector<Way> ways_;
    std::vector<Slice> ways_of_;                // by demand
    std::vector<int> chosen_;                   // by demand
    std::vector<std::vector<Exit>> exits_;      // by the bin that they leave, and then the bin that they enter
    std::vector<std::vector<int>> neighbours_;  // by bin: those to which it has exits
    double cost_ = 0;
    double best_cost_;  // of the arcs alone, as cost_ is
    double least_surcharge_ = 0;
    int move_count_ = 0;
    double evaluations_ = 0;
};

}  // namespace

Packing tabu_search(const Problem& problem, const TabuStart& start, std::mt19937& random, double& work) {
    constexpr int most_sites = 1000;  // it keeps a list for each pair of them
    work += 12.0 * static_cast<double>(problem.arcs.size());
    const ArcsByDemand arcs =
        std::ranges::count(start.open, true) > most_sites ? ArcsByDemand() : likely_arcs(problem, start);
    return arcs.empty() ? Packing() : TabuSearch(problem, start, arcs, random).run(work);
}

}  // namespace entrepot::solver::packing
