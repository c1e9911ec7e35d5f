#pragma once

#include "solver/bound/decomposition.hpp"

namespace entrepot::solver {

/// By how much a decomposition's answer breaks each priced rule: the direction in which its value rises.
class Excess {
public:
    /// The result is by multiplier, must start at 0, and is kept from one answer to the next.
    Excess(SearchContext& context, Decomposition& answer, std::vector<double>& result);

    /// For the last solve, with each gate open in this share. It makes the hubs and the pairings that it counts active.
    void count(std::span<const double> shares);

private:
    void start_from_gates();
    void activate_hubs();
    void count_stock(int stock);
    void count_rules();
    void count_lane_rules();
    void count_pairings();
    void add_picks_to_pairings(int warehouse);
    void use(int rule, double amount) { result_[layout_.rules + rule] += amount / instance_.rules[rule].scale; }

    SearchContext& context_;
    const Instance& instance_;
    const MultiplierLayout& layout_;
    Decomposition& answer_;
    std::vector<double>& result_;
    std::span<const double> shares_;
    std::vector<double> route_units_;
    std::vector<std::vector<Load>> loads_;  // by stock, then size
    std::vector<double> picked_weights_;    // by pairing
    std::vector<std::vector<int>> picked_;  // by warehouse: the pairings that its stocks were the first to pick
};

}  // namespace entrepot::solver
