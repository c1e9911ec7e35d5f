#pragma once

#include <map>

#include "etl/input/store.hpp"
#include "model/network/network.hpp"
#include "tests/support/database.hpp"

namespace entrepot::planning_tests {

/// Tables by name, each as a header and rows that are separated by commas, with no quoting.
using Tables = std::map<std::string, std::string>;

/// Two customers, each with a warehouse nearby, and one product. Small enough to cost by hand:
/// W1 alone costs 9,760 a year before stock, W2 alone 10,125, and both 9,300; but pooled stock is cheaper.
[[nodiscard]] Tables two_towns();

/// The yearly cost of a stock in two_towns that serves so many of its customers.
[[nodiscard]] double town_stock_cost(int customers);

/// All four echelons, with every kind of cost and of limit.
[[nodiscard]] Tables four_echelons();

/// A year has 100 days. The best plan closes OLD, and has P feed hub H, which serves B and feeds W, at its size
/// "large", for A. C is served direct and D is left unserved. That costs hub_and_spoke_cost, of which 600 stands for
/// 3,000 paid once.
[[nodiscard]] Tables hub_and_spoke();
inline constexpr double z_95 = 1.6448536269514722;
inline constexpr double hub_and_spoke_cost = 9690 + 130 * z_95;

/// The same tables, with these in place of any of their names.
[[nodiscard]] Tables with(Tables tables, const Tables& replacements);

/// The same tables, with these rows as scenario_changes.
[[nodiscard]] Tables with_changes(const Tables& tables, const std::string& rows);

[[nodiscard]] model::Input input_of(const Tables& tables);

/// Throws if the input is not valid.
[[nodiscard]] model::Network network_of(const model::Input& input);

/// Tests of one network, called "net", through the binary.
class PlannedNetwork : public support::DatabaseTest {
protected:
    void store(const Tables& tables) { etl::store_input(connection, "net", input_of(tables)); }

    /// Plans it to the last digit, and returns what the run prints.
    std::string plan(std::vector<std::string> flags = {}) {
        flags.insert(flags.begin(), {"run", "--network", "net", "--gap", "1e-9"});
        return succeed(flags);
    }
};

}  // namespace entrepot::planning_tests
