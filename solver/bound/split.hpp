#pragma once

#include <array>
#include <map>
#include <optional>

#include "solver/bound/ascent.hpp"

namespace entrepot::solver {

/// A question that divides a scope's plans in two, and on which a blend is undecided.
struct Split {
    enum class Kind {
        site,      ///< is this gate open?
        contract,  ///< the same, for a source or a lane
        level,     ///< is this stock's level this route (single inbound), or no slower than it (split inbound)?
        delivery   ///< does this stock serve this demand?
    };
    static constexpr int kinds = 4;

    Kind kind = Kind::site;
    int subject = 0;  ///< the gate, route or demand
    int stock = none;
    double share = 0;  ///< of yes
    double stake = 0;  ///< the money that hangs on the answer, roughly
};

/// The blend belongs to the scope `blended`; `scope` is that one or what reduction has left of it.
/// A share within `doubt` of 0 or 1 counts as decided.
[[nodiscard]] std::vector<Split> find_splits(const Workshop& shop, const Scope& blended, const Blend& blend,
                                             const Scope& scope, double doubt = 0.03);

/// The tightened scope for one answer; nothing if it holds no plan.
[[nodiscard]] std::optional<Scope> answer(const Instance& instance, Scope scope, const Split& split, bool yes);

/// Learns how much the bound rises on each side of each question.
class SplitHistory {
public:
    void learn(const Split& split, bool yes, double gain);
    [[nodiscard]] double expected_gain(const Split& split, bool yes) const;
    /// Whether both answers have been tried.
    [[nodiscard]] bool knows(const Split& split) const;

private:
    struct Mean {
        double gain = 0;
        double exposure = 0;
    };
    using Sides = std::array<Mean, 2>;

    std::map<std::pair<Split::Kind, int>, Sides> by_subject_;
    std::array<Sides, Split::kinds> by_kind_;
};

}  // namespace entrepot::solver
