#pragma once

#include "solver/bound/branch.hpp"

namespace entrepot::solver {

/// Sets of neighbouring plants or warehouses, each of which lies within a larger one, up to the whole echelon.
///
/// A fractional plan that is denied a site moves its share next door, at little cost. To ask instead whether a region
/// has at most 3 sites or at least 4 leaves it no such way out.
class Regions {
public:
    /// For a scope and all within it. The shares, by gate, are those of a fractional plan there.
    Regions(const Instance& instance, const Scope& scope, const std::vector<double>& shares);

    /// Adds a question for each region in which the shares do not come to a whole number. The scales are gate_scales.
    void add_branches(const Scope& scope, const std::vector<double>& shares, const std::vector<double>& scales,
                      std::vector<Branch>& branches) const;

private:
    struct Region {
        std::shared_ptr<const std::vector<int>> gates;
        int outer = none;
    };
    struct Cluster;

    void divide(const Echelon& echelon, const Scope& scope, const std::vector<double>& shares);
    Cluster join_all(std::vector<Cluster> clusters);
    Cluster join(std::span<const Cluster> parts);

    const Instance& instance_;
    std::vector<Region> regions_;
};

}  // namespace entrepot::solver
