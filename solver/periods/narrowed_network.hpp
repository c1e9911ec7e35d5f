#pragma once

#include "model/network/plan.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// A network in which some sites have been opened or closed for good, and some sizes taken away. Unlike a scope, it
/// holds the heuristics to those decisions too, and a site that has nothing to do stays open.
class NarrowedNetwork {
public:
    /// The states are those of the instance's site gates.
    NarrowedNetwork(const Instance& instance, std::span<const State> states);
    /// Keeps a plan's sites and sizes, except where a status says otherwise.
    NarrowedNetwork(const model::Network& network, const model::Plan& kept);

    [[nodiscard]] const model::Network& network() const { return network_; }
    /// Turns a plan of this network into one of the network that it was made from.
    [[nodiscard]] model::Plan widened(model::Plan plan) const;

private:
    std::vector<std::vector<int>> sizes_;  // by site: the old numbers of the sizes that are left; empty if all are
    model::Network network_;
};

}  // namespace entrepot::solver
