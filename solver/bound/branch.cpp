#include "solver/bound/branch.hpp"

namespace entrepot::solver {
namespace {

/// Of the gain for each unit of distance, by kind. Before anything is known, sites are taken to matter most.
constexpr std::array<double, Branch::kinds> first_guess{0.5, 0.5, 0.2, 0.02, 0.02};

bool undecided(double share, double doubt) {
    return std::min(share, 1 - share) > doubt;
}

void add_level_branches(const Instance& instance, const Scope& scope, const FractionalPlan& fractional, int id,
                        double scale, double doubt, std::vector<Branch>& branches) {
    const Slice routes = instance.stocks[id].routes;
    double in_use = 0;
    for (const int route : routes) in_use += scope.levels[route] != 0 ? fractional.levels[route] : 0;
    double so_far = 0;
    for (const int route : routes) {
        if (scope.levels[route] == 0 || !undecided(fractional.levels[route], doubt)) continue;
        so_far = fractional.levels[route] + (instance.routes[route].alone ? 0 : so_far);
        if (undecided(in_use - so_far, doubt))
            branches.push_back({Branch::Kind::level, route, id, so_far / in_use, scale});
    }
}

}  // namespace

std::vector<double> gate_scales(const SearchContext& context, const std::vector<double>& shares) {
    constexpr double share_of_flows = 0.25;
    const Instance& instance = context.instance;
    std::vector<double> scales;
    scales.reserve(instance.gates.size());
    for (const Gate& gate : instance.gates) {
        double& scale = scales.emplace_back(std::abs(gate.cost) + 1e-3 * context.layout.cost_scale);
        for (const int size : gate.sizes) scale += instance.gates[size].cost / gate.sizes.size();
    }
    for (const Echelon* echelon : {&instance.plant_echelon, &instance.warehouse_echelon}) {
        double open = 0;
        for (const int gate : echelon->gates) open += shares[gate];
        const double flows = share_of_flows * context.layout.cost_scale / std::max(1.0, open);
        for (const int gate : echelon->gates) {
            scales[gate] += flows;
            for (const int size : instance.gates[gate].sizes) scales[size] += flows / 2;
        }
    }
    return scales;
}

std::vector<Branch> find_branches(const SearchContext& context, const Scope& averaged, const FractionalPlan& fractional,
                                  const Scope& scope, double doubt) {
    const Instance& instance = context.instance;
    const std::vector<double>& scales = context.layout.weights;
    const std::vector<double> by_gate = gate_scales(context, fractional.gates);
    std::vector<Branch> branches;
    for (const int id : indexes(instance.gates)) {
        const Gate& gate = instance.gates[id];
        if (!scope.is_free(id) || !undecided(fractional.gates[id], doubt)) continue;
        const bool is_site = gate.parent == none || instance.is_size(id);

        branches.push_back(
            {is_site ? Branch::Kind::site : Branch::Kind::contract, id, none, fractional.gates[id], by_gate[id]});
    }

    std::vector<int> stocks_able(instance.demands.size());
    std::vector<Branch> likeliest(instance.demands.size());
    std::vector<double> stock_scales(instance.stocks.size());
    for (const int stock : indexes(instance.stocks)) {
        const std::vector<Arc>& arcs = *averaged.arcs[stock];
        double scale = 0;
        int position = 0;
        for (const Arc& arc : *scope.arcs[stock]) {
            if (position > 0 && arcs[position - 1].demand == arc.demand) continue;
            while (arcs[position].demand != arc.demand) ++position;
            double share = 0;
            for (; position < std::ssize(arcs) && arcs[position].demand == arc.demand; ++position)
                share += fractional.arcs[stock][position];
            scale += share * scales[arc.demand];
            ++stocks_able[arc.demand];
            if (share > likeliest[arc.demand].share)
                likeliest[arc.demand] = {Branch::Kind::delivery, arc.demand, stock, share, scales[arc.demand]};
        }
        stock_scales[stock] += scale;
        for (const int route : instance.stocks[stock].transfers())
            stock_scales[instance.routes[route].hub] += scale * fractional.levels[route];
    }
    for (const int stock : indexes(instance.stocks)) {
        if (stock_scales[stock] > 0)
            add_level_branches(instance, scope, fractional, stock, stock_scales[stock], doubt, branches);
    }
    if (instance.split_demand) return branches;
    for (const Customer& customer : instance.customers) {
        for (const int demand : customer.demands) {
            if (stocks_able[demand] < 2 || !undecided(likeliest[demand].share, doubt)) continue;
            branches.push_back(likeliest[demand]);
            if (!instance.one_warehouse) continue;
            branches.back().scale = 0;
            for (const int sibling : customer.demands) branches.back().scale += scales[sibling];
            break;
        }
    }
    return branches;
}

std::optional<Scope> child_scope(const Instance& instance, Scope scope, const Branch& branch, bool yes) {
    switch (branch.kind) {
        case Branch::Kind::region:
            scope.counts.push_back(branch.limit);
            if (yes) scope.counts.back().count = {.least = branch.limit.count.most + 1};
            break;
        case Branch::Kind::site:
        case Branch::Kind::contract:
            scope.gates[branch.subject] = yes ? State::open : State::closed;
            break;
        case Branch::Kind::level:
            for (const int route : instance.stocks[branch.stock].routes) {
                if ((instance.routes[branch.subject].alone ? route == branch.subject : route <= branch.subject) != yes)
                    scope.levels[route] = 0;
            }
            break;
        case Branch::Kind::delivery:
            for (const int stock : instance.products[instance.demands[branch.subject].product].stocks) {
                if ((stock == branch.stock) != yes)
                    scope.keep_arcs(stock, [&](const Arc& arc, int) { return arc.demand != branch.subject; });
            }
            break;
    }
    if (!tighten(instance, scope)) return std::nullopt;
    return scope;
}

double Pseudocosts::distance(const Branch& branch, bool yes) const {
    return std::pow(yes ? 1 - branch.share : branch.share, power_) * branch.scale;
}

void Pseudocosts::learn(const Branch& branch, bool yes, double gain) {
    if (!std::isfinite(gain)) return;
    for (Sides* sides :
         {&by_subject_[{branch.kind, branch.subject}], &by_kind_[static_cast<std::size_t>(branch.kind)]}) {
        Mean& mean = (*sides)[yes ? 1 : 0];
        mean.gain += std::max(0.0, gain);
        mean.distance += distance(branch, yes);
    }
}

/// For each unit of distance.
double Pseudocosts::gain_of_all_sites() const {
    Mean all;
    for (const Branch::Kind kind : {Branch::Kind::region, Branch::Kind::site}) {
        for (const Mean& side : by_kind_.at(static_cast<std::size_t>(kind))) {
            all.gain += side.gain;
            all.distance += side.distance;
        }
    }
    return all.distance > 0 ? all.gain / all.distance : first_guess.front();
}

double Pseudocosts::expected_gain(const Branch& branch, bool yes) const {
    const std::size_t side = yes ? 1 : 0;
    const auto kind = static_cast<std::size_t>(branch.kind);
    const auto own = by_subject_.find({branch.kind, branch.subject});
    if (const double prior = prior_distance_ * branch.scale; branch.is_about_sites() && prior > 0) {
        const Mean seen = own == by_subject_.end() ? Mean() : own->second[side];
        return distance(branch, yes) * (seen.gain + prior * gain_of_all_sites()) / (seen.distance + prior);
    }
    const Mean& mean =
        own != by_subject_.end() && own->second[side].distance > 0 ? own->second[side] : by_kind_[kind][side];
    return distance(branch, yes) * (mean.distance > 0 ? mean.gain / mean.distance : first_guess[kind]);
}

bool Pseudocosts::knows(const Branch& branch) const {
    const auto own = by_subject_.find({branch.kind, branch.subject});
    return own != by_subject_.end() && own->second[0].distance > 0 && own->second[1].distance > 0;
}

}  // namespace entrepot::solver
