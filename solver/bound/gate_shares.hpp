#pragma once

#include "solver/bound/decomposition.hpp"
#include "solver/bound/volume.hpp"

namespace entrepot::solver {

/// A mixture of choices of gates, to steer an ascent by. The bound itself always comes from the best choice.
///
/// Near the best multipliers many sites are on the edge of opening. Each one that flips throws the direction far off,
/// so that only tiny steps gain. The gates are therefore chosen a few times more, each time at the values that they
/// would have after a step along the mixture so far. This solves the proximal step in the gates by the method of Frank
/// and Wolfe, and takes no further pricing of stocks.
class GateShares {
public:
    GateShares(const SearchContext& context, const Scope& scope);

    /// The most choices to mix after a solve that took so much work.
    [[nodiscard]] int rounds_for(double work) const;

    /// Starts a mixture from the decomposition's own choice. The weights are those of the multipliers' steps.
    void begin(const Decomposition& answer, std::span<const double> weights, Trial trial);
    /// Gives the gates the values that the mixture so far would lead to.
    void lean(GateChoice& gates);
    /// Adds a choice made at those values. Returns whether that changed the mixture.
    bool add(const GateChoice& gates);
    void end();

    /// By gate: the share of the choices in which it is open.
    [[nodiscard]] const std::vector<double>& shares() const { return shares_; }

    /// By warehouse: whether it may open but has had no share for some trials, so that its stocks seldom matter.
    [[nodiscard]] const std::vector<std::uint8_t>& at_rest() const { return at_rest_; }

private:
    void measure_responses(const Decomposition& answer, std::span<const double> weights);

    const Instance& instance_;
    const MultiplierLayout& layout_;
    const Scope& scope_;
    std::vector<int> free_;
    std::vector<double> shares_;
    std::vector<double> means_;      // the shares that are in the direction
    std::vector<double> responses_;  // how far a gate's value moves with its share, in a step of length 1
    std::vector<double> shifts_;
    std::vector<int> last_open_;  // by warehouse: the trial
    std::vector<std::uint8_t> at_rest_;
    Trial trial_;
    int choices_ = 0;
    int trials_ = 0;
};

}  // namespace entrepot::solver
