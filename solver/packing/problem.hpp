#pragma once

#include <optional>

#include "solver/instance/design.hpp"

namespace entrepot::solver::packing {

/// Capacitated location with single sourcing: whole demands are packed into sites, and all costs are linear.
struct Problem {
    struct Site {
        double cost = 0;  ///< of opening it; 0 if it is open in any case
        double capacity = 0;
        bool is_open = false;  ///< in any case
        Slice arcs;
    };
    struct Arc {
        int site = 0;
        int demand = 0;
        double cost = 0;
    };

    std::vector<Site> sites;
    std::vector<double> units;  ///< of capacity, by demand; above 0
    std::vector<Arc> arcs;      ///< by site; at most one for a site and a demand
    double constant = 0;        ///< which every packing pays
};

/// By demand: its arc.
using Packing = std::vector<int>;

/// By site.
[[nodiscard]] std::vector<double> loads_of(const Problem& problem, const Packing& packing);
/// Infinite if it overfills a site.
[[nodiscard]] double cost_of(const Problem& problem, const Packing& packing);

/// A network that is nothing but such a problem. With one_warehouse, a customer is one demand.
class PackedNetwork {
public:
    /// Nothing if the network has any other cost or rule, or if no capacity calls for packing.
    [[nodiscard]] static std::optional<PackedNetwork> of(const Instance& instance, const Scope& whole);

    [[nodiscard]] const Problem& problem() const { return problem_; }
    [[nodiscard]] Design design_of(const Packing& packing) const;
    /// Empty if the design uses an arc that the problem lacks.
    [[nodiscard]] Packing packing_of(const Design& design) const;

private:
    PackedNetwork(const Instance& instance, const Scope& whole);
    [[nodiscard]] int group_of(int demand) const {
        return instance_->one_warehouse ? instance_->demands[demand].customer : demand;
    }

    const Instance* instance_;
    Problem problem_;
    std::vector<Design::Delivery> deliveries_;
    std::vector<Slice> deliveries_of_arc_;
};

}  // namespace entrepot::solver::packing
