#include "solver/heuristic/dive.hpp"

#include <utility>

namespace entrepot::solver {
namespace {

/// The open questions of the weightiest kind, the one to settle first in front.
std::vector<Branch> next_questions(const SearchContext& context, const Leaf& leaf, Branch::Kind last_kind) {
    // After a short ascent, a smaller share may be no more than its first answer.
    constexpr double doubt = 0.1;
    std::vector<Branch> branches = find_branches(context, leaf.scope, leaf.ascent.fractional, leaf.scope, doubt);
    Branch::Kind kind = last_kind;
    for (const Branch& branch : branches) kind = std::min(kind, branch.kind);
    std::erase_if(branches, [&](const Branch& branch) { return branch.kind != kind; });
    // Large stocks go first, since the small ones can fit around them.
    const auto urgency = [&](const Branch& branch) {
        return kind == Branch::Kind::level ? std::pow(branch.share, 2) * branch.scale : branch.share;
    };
    std::stable_sort(branches.begin(), branches.end(),
                     [&](const Branch& a, const Branch& b) { return urgency(a) > urgency(b); });
    return branches;
}

void fix_decided_sites(const Instance& instance, const FractionalPlan& fractional, Scope& scope) {
    for (const int gate : indexes(instance.gates)) {
        if ((instance.gates[gate].parent != none && !instance.is_size(gate)) || !scope.is_free(gate)) continue;
        if (fractional.gates[gate] > 0.85) scope.gates[gate] = State::open;
        if (fractional.gates[gate] < 0.01) scope.gates[gate] = State::closed;
    }
}

/// Returns whether that moves the fractional plan enough to matter.
bool fix_all_sites(const Instance& instance, const FractionalPlan& fractional, Scope& scope) {
    double moved = 0;
    for (const int gate : Slice{0, instance.site_gates}) {
        if (!scope.is_free(gate)) continue;
        const double share = fractional.gates[gate];
        scope.gates[gate] = share > 0.5 ? State::open : State::closed;
        moved += std::min(share, 1 - share);
    }
    return moved > 0.03;
}

}  // namespace

std::optional<Leaf> dive(SearchContext& context, double ceiling, Leaf leaf, Branch::Kind last_kind) {
    const auto descend = [&](std::optional<Scope> scope) -> std::optional<Leaf> {
        if (!scope) return std::nullopt;
        Ascent ascent = ascend(context, *scope, leaf.ascent.multipliers, {ceiling, ceiling},
                               {.most_iterations = 100, .patience = 20, .least_gain = 0.1});
        if (ascent.bound >= ceiling) return std::nullopt;
        return Leaf{std::move(*scope), std::move(ascent)};
    };
    bool sites_are_fixed = false;
    while (true) {
        const std::vector<Branch> branches = next_questions(context, leaf, last_kind);
        // Slivers of many sites add up, and the multipliers must know that their capacity is gone.
        if ((branches.empty() || branches.front().kind != Branch::Kind::site) &&
            !std::exchange(sites_are_fixed, true)) {
            Scope scope = leaf.scope;
            if (fix_all_sites(context.instance, leaf.ascent.fractional, scope) && tighten(context.instance, scope)) {
                std::optional<Leaf> next = descend(std::move(scope));
                if (!next) return std::nullopt;
                leaf = std::move(*next);
                continue;
            }
        }
        if (branches.empty()) return leaf;
        const Branch& first = branches.front();
        const bool yes = first.share > (first.kind == Branch::Kind::level ? 0 : 0.3);

        Scope bold = leaf.scope;
        fix_decided_sites(context.instance, leaf.ascent.fractional, bold);
        std::optional<Scope> scope = child_scope(context.instance, std::move(bold), first, yes);
        // With hundreds of questions open, one at a time would take too long.
        const std::size_t more = branches.size() / (first.kind == Branch::Kind::contract ? 2 : 8);
        for (const Branch& branch : std::span(branches).subspan(1, more)) {
            if (!scope || branch.share < 0.5) continue;
            if (auto narrower = child_scope(context.instance, *scope, branch, true)) scope = std::move(narrower);
        }
        std::optional<Leaf> next = descend(std::move(scope));
        // A large rise suggests a mistake, so the other answer is tried too.
        if (!next || next->ascent.bound - leaf.ascent.bound > 0.2 * (ceiling - leaf.ascent.bound)) {
            std::optional<Leaf> other = descend(child_scope(context.instance, leaf.scope, first, !yes));
            if (other && (!next || other->ascent.bound < next->ascent.bound)) next = std::move(other);
        }
        if (!next) return std::nullopt;
        leaf = std::move(*next);
    }
}

}  // namespace entrepot::solver
