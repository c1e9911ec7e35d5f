#include "solver/heuristic/dive.hpp"

#include "solver/bound/split.hpp"

namespace entrepot::solver {
namespace {

/// The open questions of the weightiest kind, the one to settle first in front.
std::vector<Split> next_questions(const Workshop& shop, const Leaf& leaf, Split::Kind last_kind) {
    std::vector<Split> splits = find_splits(shop, leaf.scope, leaf.ascent.blend, leaf.scope);
    Split::Kind kind = last_kind;
    for (const Split& split : splits) kind = std::min(kind, split.kind);
    std::erase_if(splits, [&](const Split& split) { return split.kind != kind; });
    // Large stocks go first, since the small ones can fit around them.
    const auto urgency = [&](const Split& split) {
        return kind == Split::Kind::level ? std::pow(split.share, 2) * split.stake : split.share;
    };
    std::stable_sort(splits.begin(), splits.end(),
                     [&](const Split& a, const Split& b) { return urgency(a) > urgency(b); });
    return splits;
}

void fix_decided_sites(const Instance& instance, const Blend& blend, Scope& scope) {
    for (const int gate : indexes(instance.gates)) {
        if (instance.gates[gate].parent != none || !scope.is_free(gate)) continue;
        if (blend.gates[gate] > 0.85) scope.gates[gate] = State::open;
        if (blend.gates[gate] < 0.01) scope.gates[gate] = State::closed;
    }
}

}  // namespace

std::optional<Leaf> dive(Workshop& shop, const Record& record, Leaf leaf, bool deep) {
    const auto descend = [&](std::optional<Scope> scope) -> std::optional<Leaf> {
        if (!scope) return std::nullopt;
        Ascent ascent = ascend(shop, *scope, leaf.ascent.prices, {record.cost(), record.cost()},
                               {.most_iterations = 100, .patience = 25, .least_gain = 0.1});
        if (ascent.bound >= record.cost()) return std::nullopt;
        return Leaf{std::move(*scope), std::move(ascent)};
    };
    while (true) {
        const std::vector<Split> splits = next_questions(shop, leaf, deep ? Split::Kind::level : Split::Kind::site);
        if (splits.empty()) return leaf;
        const Split& first = splits.front();
        const bool yes = first.share > (first.kind == Split::Kind::level ? 0 : 0.3);

        Scope bold = leaf.scope;
        fix_decided_sites(shop.instance, leaf.ascent.blend, bold);
        std::optional<Scope> scope = answer(shop.instance, std::move(bold), first, yes);
        // With hundreds of questions open, one at a time would take too long.
        for (const Split& split : std::span(splits).subspan(1, splits.size() / 8)) {
            if (!scope || split.share < 0.5) continue;
            if (auto narrower = answer(shop.instance, *scope, split, true)) scope = std::move(narrower);
        }
        std::optional<Leaf> next = descend(std::move(scope));
        // A large rise suggests a mistake, so the other answer is tried too.
        if (!next || next->ascent.bound - leaf.ascent.bound > 0.2 * (record.cost() - leaf.ascent.bound)) {
            std::optional<Leaf> other = descend(answer(shop.instance, leaf.scope, first, !yes));
            if (other && (!next || other->ascent.bound < next->ascent.bound)) next = std::move(other);
        }
        if (!next) return std::nullopt;
        leaf = std::move(*next);
    }
}

}  // namespace entrepot::solver
