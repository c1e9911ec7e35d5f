#include "solver/heuristic/dive.hpp"

#include "solver/bound/branch.hpp"

namespace entrepot::solver {
namespace {

/// The open questions of the weightiest kind, the one to settle first in front.
std::vector<Branch> next_questions(const SearchContext& context, const Leaf& leaf, Branch::Kind last_kind) {
    std::vector<Branch> branches = find_branches(context, leaf.scope, leaf.ascent.fractional, leaf.scope);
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

}  // namespace

std::optional<Leaf> dive(SearchContext& context, const Incumbent& incumbent, Leaf leaf, bool deep) {
    const auto descend = [&](std::optional<Scope> scope) -> std::optional<Leaf> {
        if (!scope) return std::nullopt;
        Ascent ascent = ascend(context, *scope, leaf.ascent.multipliers, {incumbent.cost(), incumbent.cost()},
                               {.most_iterations = 100, .patience = 25, .least_gain = 0.1});
        if (ascent.bound >= incumbent.cost()) return std::nullopt;
        return Leaf{std::move(*scope), std::move(ascent)};
    };
    while (true) {
        const std::vector<Branch> branches =
            next_questions(context, leaf, deep ? Branch::Kind::level : Branch::Kind::site);
        if (branches.empty()) return leaf;
        const Branch& first = branches.front();
        const bool yes = first.share > (first.kind == Branch::Kind::level ? 0 : 0.3);

        Scope bold = leaf.scope;
        fix_decided_sites(context.instance, leaf.ascent.fractional, bold);
        std::optional<Scope> scope = child_scope(context.instance, std::move(bold), first, yes);
        // With hundreds of questions open, one at a time would take too long.
        for (const Branch& branch : std::span(branches).subspan(1, branches.size() / 8)) {
            if (!scope || branch.share < 0.5) continue;
            if (auto narrower = child_scope(context.instance, *scope, branch, true)) scope = std::move(narrower);
        }
        std::optional<Leaf> next = descend(std::move(scope));
        // A large rise suggests a mistake, so the other answer is tried too.
        if (!next || next->ascent.bound - leaf.ascent.bound > 0.2 * (incumbent.cost() - leaf.ascent.bound)) {
            std::optional<Leaf> other = descend(child_scope(context.instance, leaf.scope, first, !yes));
            if (other && (!next || other->ascent.bound < next->ascent.bound)) next = std::move(other);
        }
        if (!next) return std::nullopt;
        leaf = std::move(*next);
    }
}

}  // namespace entrepot::solver
