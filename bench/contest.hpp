#pragma once

#include "model/network/horizon.hpp"

namespace entrepot::bench {

struct Limits {
    double gap = 1e-4;
    double seconds = 60;
    int threads = 0;  ///< entrepot's; the peers have one
};

enum class Contender { entrepot, bonmin, cbc };

/// How one solver did on one network. Times are wall-clock seconds from the assembled network.
struct Result {
    Contender contender = Contender::entrepot;
    double seconds = 0;
    double first_plan_seconds = model::unlimited;  ///< if there was none, or the solver does not tell
    double cost = model::unlimited;                ///< from model::evaluate, of a plan that keeps the rules
    double bound = 0;                              ///< infinite if the solver says that there is no plan
    double peak_mb = 0;                            ///< resident, in the largest process
    std::string remark;

    [[nodiscard]] bool reached(double gap) const;
};

[[nodiscard]] Result run_entrepot(const model::Horizon& horizon, const Limits& limits);

/// Cbc if the network is linear, else Bonmin. It is killed if it overruns by a fifth and two seconds.
[[nodiscard]] Result run_peer(const model::Horizon& horizon, const Limits& limits);

}  // namespace entrepot::bench
