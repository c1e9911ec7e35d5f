#include "solver/bound/split.hpp"

namespace entrepot::solver {
namespace {

bool undecided(double share, double doubt) {
    return std::min(share, 1 - share) > doubt;
}

/// How far the answer is from the blend, in money.
double exposure(const Split& split, bool yes) {
    return (yes ? 1 - split.share : split.share) * split.stake;
}

void add_level_splits(const Instance& instance, const Scope& scope, const Blend& blend, int id, double stake,
                      double doubt, std::vector<Split>& splits) {
    const Slice routes = instance.stocks[id].routes;
    double in_use = 0;
    for (const int route : routes) in_use += scope.levels[route] != 0 ? blend.levels[route] : 0;
    double so_far = 0;
    for (const int route : routes) {
        if (scope.levels[route] == 0 || !undecided(blend.levels[route], doubt)) continue;
        so_far = blend.levels[route] + (instance.single_inbound ? 0 : so_far);
        if (undecided(in_use - so_far, doubt))
            splits.push_back({Split::Kind::level, route, id, so_far / in_use, stake});
    }
}

}  // namespace

std::vector<Split> find_splits(const Workshop& shop, const Scope& blended, const Blend& blend, const Scope& scope,
                               double doubt) {
    const Instance& instance = shop.instance;
    const std::vector<double>& stakes = shop.layout.weights;
    std::vector<Split> splits;
    for (const int id : indexes(instance.gates)) {
        const Gate& gate = instance.gates[id];
        if (!scope.is_free(id) || !undecided(blend.gates[id], doubt)) continue;
        splits.push_back({gate.parent == none ? Split::Kind::site : Split::Kind::contract, id, none, blend.gates[id],
                          gate.cost + 1e-3 * shop.layout.total_stake});
    }

    std::vector<int> stocks_able(instance.demands.size());
    std::vector<Split> likeliest(instance.demands.size());
    for (const int stock : indexes(instance.stocks)) {
        const std::vector<Arc>& arcs = *blended.arcs[stock];
        double stake = 0;
        int position = 0;
        for (const Arc& arc : *scope.arcs[stock]) {
            if (position > 0 && arcs[position - 1].demand == arc.demand) continue;
            while (arcs[position].demand != arc.demand) ++position;
            double share = 0;
            for (; position < std::ssize(arcs) && arcs[position].demand == arc.demand; ++position)
                share += blend.arcs[stock][position];
            stake += share * stakes[arc.demand];
            ++stocks_able[arc.demand];
            if (share > likeliest[arc.demand].share)
                likeliest[arc.demand] = {Split::Kind::delivery, arc.demand, stock, share, stakes[arc.demand]};
        }
        if (stake > 0) add_level_splits(instance, scope, blend, stock, stake, doubt, splits);
    }
    for (const Customer& customer : instance.customers) {
        for (const int demand : customer.demands) {
            if (stocks_able[demand] < 2 || !undecided(likeliest[demand].share, doubt)) continue;
            splits.push_back(likeliest[demand]);
            if (!instance.one_warehouse) continue;
            splits.back().stake = 0;
            for (const int sibling : customer.demands) splits.back().stake += stakes[sibling];
            break;
        }
    }
    return splits;
}

std::optional<Scope> answer(const Instance& instance, Scope scope, const Split& split, bool yes) {
    switch (split.kind) {
        case Split::Kind::site:
        case Split::Kind::contract:
            scope.gates[split.subject] = yes ? State::open : State::closed;
            break;
        case Split::Kind::level:
            for (const int route : instance.stocks[split.stock].routes) {
                if ((instance.single_inbound ? route == split.subject : route <= split.subject) != yes)
                    scope.levels[route] = 0;
            }
            break;
        case Split::Kind::delivery:
            for (const int stock : instance.products[instance.demands[split.subject].product].stocks) {
                if ((stock == split.stock) != yes)
                    scope.keep_arcs(stock, [&](const Arc& arc, int) { return arc.demand != split.subject; });
            }
            break;
    }
    if (!tighten(instance, scope)) return std::nullopt;
    return scope;
}

void SplitHistory::learn(const Split& split, bool yes, double gain) {
    if (!std::isfinite(gain)) return;
    for (Sides* sides : {&by_subject_[{split.kind, split.subject}], &by_kind_[static_cast<std::size_t>(split.kind)]}) {
        Mean& mean = (*sides)[yes ? 1 : 0];
        mean.gain += std::max(0.0, gain);
        mean.exposure += exposure(split, yes);
    }
}

double SplitHistory::expected_gain(const Split& split, bool yes) const {
    // Before anything is known, sites are taken to matter most.
    constexpr std::array<double, Split::kinds> first_guess{0.5, 0.2, 0.02, 0.02};
    const std::size_t side = yes ? 1 : 0;
    const auto kind = static_cast<std::size_t>(split.kind);
    const auto own = by_subject_.find({split.kind, split.subject});
    const Mean& mean =
        own != by_subject_.end() && own->second[side].exposure > 0 ? own->second[side] : by_kind_[kind][side];
    return exposure(split, yes) * (mean.exposure > 0 ? mean.gain / mean.exposure : first_guess[kind]);
}

bool SplitHistory::knows(const Split& split) const {
    const auto own = by_subject_.find({split.kind, split.subject});
    return own != by_subject_.end() && own->second[0].exposure > 0 && own->second[1].exposure > 0;
}

}  // namespace entrepot::solver
