#include "solver/packing/regions.hpp"

namespace entrepot::solver::packing {
namespace {

constexpr double work_per_region = 5e7;

/// A region as a problem of its own.
struct Region {
    Problem problem;
    std::vector<int> demands;  // these two are in the whole problem's numbers
    std::vector<int> arcs;
    Packing packing;
};

Region cut_out(const Problem& whole, const Packing& packing, const std::vector<bool>& is_freed) {
    Region region;
    std::vector<int> places(packing.size(), none);
    std::vector<double> loads(whole.sites.size());
    for (const int demand : indexes(packing)) {
        const int site = whole.arcs[packing[demand]].site;
        if (!is_freed[site]) {
            loads[site] += whole.units[demand];
            continue;
        }
        places[demand] = indexes(region.demands).last;
        region.demands.push_back(demand);
        region.problem.units.push_back(whole.units[demand]);
    }
    region.packing.resize(region.demands.size());
    for (const int id : indexes(whole.sites)) {
        Problem::Site site = whole.sites[id];
        if (loads[id] > 0) site = {0, site.capacity - loads[id], true, site.arcs};
        const int first = indexes(region.arcs).last;
        for (const int at : site.arcs) {
            const Problem::Arc& arc = whole.arcs[at];
            if (places[arc.demand] == none || !model::keeps_to(whole.units[arc.demand], site.capacity)) continue;
            if (packing[arc.demand] == at) region.packing[places[arc.demand]] = indexes(region.arcs).last;
            region.arcs.push_back(at);
            region.problem.arcs.push_back({indexes(region.problem.sites).last, places[arc.demand], arc.cost});
        }
        site.arcs = {first, indexes(region.arcs).last};
        if (!site.arcs.empty()) region.problem.sites.push_back(site);
    }
    return region;
}

}  // namespace

/// Grows from a random site, each time by the one that could take over one of the region's demands most cheaply.
std::vector<bool> RegionSearch::choose_region() {
    const Packing& packing = best_.packing();
    const std::vector<double> loads = loads_of(problem_, packing);
    const auto site_of = [&](int demand) { return problem_.arcs[packing[demand]].site; };
    std::vector<double> handicaps(loads.size());
    for (double& handicap : handicaps) handicap = std::exp(static_cast<double>(random_()) / std::mt19937::max());
    std::vector<bool> is_freed(loads.size());
    std::vector<double> distances(loads.size(), model::unlimited);
    int next = site_of(static_cast<int>(random_() % packing.size()));
    for (int count = 0, sites = 0; next != none && (count < demands_ || sites < 3); ++sites) {
        is_freed[next] = true;
        for (const int demand : indexes(packing)) count += site_of(demand) == next ? 1 : 0;
        for (const int id : problem_.sites[next].arcs) {
            const Problem::Arc& arc = problem_.arcs[id];
            double& distance = distances[site_of(arc.demand)];
            distance = std::min(distance, handicaps[site_of(arc.demand)] * arc.cost / problem_.units[arc.demand]);
        }
        next = none;
        for (const int site : indexes(loads)) {
            if (loads[site] > 0 && !is_freed[site] && (next == none || distances[site] < distances[next])) next = site;
        }
    }
    return is_freed;
}

double RegionSearch::improve(const Multipliers& multipliers) {
    const Region region = cut_out(problem_, best_.packing(), choose_region());
    BestPacking best(region.problem, 1e-5);
    best.offer(region.packing);
    Multipliers start;
    for (const int demand : region.demands) start.push_back(multipliers[demand]);
    while (start.size() % quad_width != 0) start.push_back(0);

    Tree tree(region.problem, best, limits_, 1, random_());
    Frontier<Node> open(1e8);
    tree.visit_root(open, start);
    tree.search(open, work_per_region);
    // Regions settle at the size that can just be searched to the end.
    demands_ =
        std::min(std::max(demands_ * (open.empty() ? 1.08 : 0.93), 10.0), static_cast<double>(problem_.units.size()));
    Packing packing = best_.packing();
    for (const int at : indexes(best.packing())) packing[region.demands[at]] = region.arcs[best.packing()[at]];
    best_.offer(packing);
    return tree.work() + 3.0 * static_cast<double>(problem_.arcs.size());
}

}  // namespace entrepot::solver::packing
