#pragma once

#include <list>

#include "tests/support/program.hpp"

namespace entrepot::planning_tests {

/// A Slurm of two nodes, n1 and n2, with two cores each, on loopback. It has its own key, ports and folders.
class SlurmCluster {
public:
    /// Throws, with the daemons' logs, if the nodes do not come up.
    SlurmCluster();
    SlurmCluster(const SlurmCluster&) = delete;
    SlurmCluster& operator=(const SlurmCluster&) = delete;
    ~SlurmCluster();

    /// The same launch, with this cluster as its Slurm.
    [[nodiscard]] Launch using_it(Launch launch) const;
    /// Runs one of Slurm's commands, and returns what it prints.
    std::string ask(std::vector<std::string> arguments) const;

private:
    void start(std::vector<std::string> arguments);
    void write_configuration() const;

    support::TempFolder home_;
    std::list<support::Running> daemons_;
};

}  // namespace entrepot::planning_tests
