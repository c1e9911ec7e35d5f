#include "solver/bound/regions.hpp"

#include <numbers>

namespace entrepot::solver {
namespace {

/// Joining clusters in pairs takes time with the cube of their number.
constexpr std::size_t most_clusters = 400;
/// Of a site that has no share, which should join its neighbours and not draw them together.
constexpr double least_weight = 0.03;
constexpr double least_doubt = 0.1;

using Point = std::array<double, 3>;

Point point_of(model::Position position) {
    const double north = position.latitude * std::numbers::pi / 180;
    const double east = position.longitude * std::numbers::pi / 180;
    return {std::cos(north) * std::cos(east), std::cos(north) * std::sin(east), std::sin(north)};
}

}  // namespace

struct Regions::Cluster {
    std::vector<int> gates;
    int region = none;  ///< none for one site
    double weight = 0;
    std::optional<Point> centre;

    /// How much joining the two adds to the weighted squares of the distances from the centres, as in Ward's method.
    [[nodiscard]] double spread_with(const Cluster& other) const {
        if (!centre || !other.centre) return model::unlimited;
        double square = 0;
        for (const int axis : indexes(*centre)) square += std::pow(centre->at(axis) - other.centre->at(axis), 2);
        return square * weight * other.weight / (weight + other.weight);
    }
};

Regions::Regions(const Instance& instance, const Scope& scope, const std::vector<double>& shares)
    : instance_(instance) {
    divide(instance.plant_echelon, scope, shares);
    divide(instance.warehouse_echelon, scope, shares);
}

/// A site group is put together first, so that no region has a part of it and something else.
void Regions::divide(const Echelon& echelon, const Scope& scope, const std::vector<double>& shares) {
    std::vector<std::vector<Cluster>> groups(echelon.group_counts.size());
    std::vector<Cluster> all;
    for (const int site : indexes(echelon.gates)) {
        const int gate = echelon.gates[site];
        if (scope.is_closed(gate)) continue;
        Cluster cluster{{gate}, none, shares[gate] + least_weight};
        if (const auto& position = instance_.network->site(instance_.gates[gate].site).position)
            cluster.centre = point_of(*position);
        const int group = echelon.groups.empty() ? none : echelon.groups[site];
        (group == none ? all : groups[group]).push_back(std::move(cluster));
    }
    for (std::vector<Cluster>& members : groups) {
        if (!members.empty()) all.push_back(join_all(std::move(members)));
    }
    if (!all.empty()) join_all(std::move(all));
}

/// The nearest two first. Those with no position are joined all at once, at the end.
Regions::Cluster Regions::join_all(std::vector<Cluster> clusters) {
    while (clusters.size() > 2 && clusters.size() <= most_clusters) {
        std::tuple nearest(model::unlimited, 0, 0);
        for (const int second : indexes(clusters)) {
            for (const int first : Slice{0, second})
                nearest = std::min(nearest, {clusters[first].spread_with(clusters[second]), first, second});
        }
        const auto [spread, first, second] = nearest;
        if (spread == model::unlimited) break;
        clusters[first] = join(std::array{clusters[first], clusters[second]});
        clusters.erase(clusters.begin() + second);
    }
    return clusters.size() == 1 ? clusters.front() : join(clusters);
}

Regions::Cluster Regions::join(std::span<const Cluster> parts) {
    Cluster whole{{}, indexes(regions_).last, 0, Point()};
    for (const Cluster& part : parts) {
        if (part.region != none) regions_[part.region].outer = whole.region;
        whole.gates.insert(whole.gates.end(), part.gates.begin(), part.gates.end());
        whole.weight += part.weight;
        if (!part.centre) whole.centre.reset();
        if (!part.centre || !whole.centre) continue;
        for (const int axis : indexes(*part.centre))
            whole.centre->at(axis) += (part.centre->at(axis) - whole.centre->at(axis)) * part.weight / whole.weight;
    }
    std::ranges::sort(whole.gates);

    regions_.push_back({std::make_shared<const std::vector<int>>(whole.gates)});
    return whole;
}

void Regions::add_branches(const Scope& scope, const std::vector<double>& shares, const std::vector<double>& scales,
                           std::vector<Branch>& branches) const {
    std::vector<double> sums;
    std::vector<int> free_sites;
    for (const Region& region : regions_) {
        double& sum = sums.emplace_back();
        for (const int gate : *region.gates) sum += scope.is_free(gate) ? shares[gate] : scope.is_open(gate) ? 1 : 0;
        free_sites.push_back(
            static_cast<int>(std::ranges::count_if(*region.gates, [&](int gate) { return scope.is_free(gate); })));
    }
    for (const int id : indexes(regions_)) {
        const Region& region = regions_[id];
        const double share = sums[id] - std::floor(sums[id]);
        if (free_sites[id] < 2 || std::min(share, 1 - share) < least_doubt) continue;
        // Of regions that differ only in sites with no share, the largest leaves the fewest ways out.
        if (region.outer != none && sums[region.outer] - sums[id] < least_weight) continue;
        const int most = static_cast<int>(sums[id]);
        // What reduction has fixed since the shares were found may have taken the sum past a limit of the scope's own.
        const auto is_answered = [&](const CountLimit& limit) {
            return limit.gates == region.gates && (limit.count.most <= most || limit.count.least > most);
        };
        if (std::ranges::any_of(scope.counts, is_answered)) continue;
        double scale = 0;
        for (const int gate : *region.gates) scale += scales[gate] / indexes(*region.gates).last;
        branches.push_back({Branch::Kind::region, id, none, share, scale, {region.gates, {0, most}}});
    }
}

}  // namespace entrepot::solver
