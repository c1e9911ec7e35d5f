#pragma once

#include <array>
#include <map>
#include <optional>

#include "solver/bound/ascent.hpp"

namespace entrepot::solver {

/// A question that divides a scope's plans in two, and on which a fractional plan is undecided.
struct Branch {
    enum class Kind {
        region,    ///< are more sites of this region open than its limit says?
        site,      ///< is this site open, or at this size?
        contract,  ///< the same, for a source or a lane
        level,     ///< is this stock's level this route if that goes alone, or else no later in its list?
        delivery   ///< does this stock serve this demand? Not asked if demands may be split.
    };
    static constexpr int kinds = 5;

    Kind kind = Kind::site;
    int subject = 0;  ///< the region, gate, route or demand
    int stock = none;
    double share = 0;  ///< of yes
    double scale = 0;  ///< the money that hangs on the answer, roughly
    CountLimit limit;  ///< of a region, if the answer is no

    [[nodiscard]] bool is_about_sites() const { return kind <= Kind::site; }
};

/// By gate: the money that hangs on it. For a plant or a warehouse that includes a part of all that flows through it,
/// so the few plants of a network are decided before its many warehouses. The shares are a fractional plan's.
[[nodiscard]] std::vector<double> gate_scales(const SearchContext& context, const std::vector<double>& shares);

/// The fractional plan belongs to the scope `averaged`; `scope` is that one or what reduction has left of it.
/// A share within `doubt` of 0 or 1 counts as decided.
[[nodiscard]] std::vector<Branch> find_branches(const SearchContext& context, const Scope& averaged,
                                                const FractionalPlan& fractional, const Scope& scope,
                                                double doubt = 0.03);

/// The tightened scope for one answer; nothing if it holds no plan.
[[nodiscard]] std::optional<Scope> child_scope(const Instance& instance, Scope scope, const Branch& branch, bool yes);

/// Learns how much the bound rises on each side of each question.
class Pseudocosts {
public:
    /// A gain is taken to grow with this power of the share that an answer moves. What one site has gained is drawn
    /// towards what all have, as if that had been seen for it at this distance.
    Pseudocosts(double power, double prior_distance) : power_(power), prior_distance_(prior_distance) {}

    void learn(const Branch& branch, bool yes, double gain);
    [[nodiscard]] double expected_gain(const Branch& branch, bool yes) const;
    /// Whether both answers have been tried.
    [[nodiscard]] bool knows(const Branch& branch) const;

private:
    struct Mean {
        double gain = 0;
        double distance = 0;
    };
    using Sides = std::array<Mean, 2>;

    [[nodiscard]] double gain_of_all_sites() const;
    /// How far the answer is from the fractional plan, in money.
    [[nodiscard]] double distance(const Branch& branch, bool yes) const;

    double power_;
    double prior_distance_;
    std::map<std::pair<Branch::Kind, int>, Sides> by_subject_;
    std::array<Sides, Branch::kinds> by_kind_;
};

}  // namespace entrepot::solver
