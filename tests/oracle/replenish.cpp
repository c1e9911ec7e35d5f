#include "tests/oracle/replenish.hpp"

#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <stdexcept>

namespace entrepot::oracle {
namespace {

using model::SiteKind;
using model::SiteStatus;

// One item on one lane. Its LP column is a share of `most`, so that the LP is the same in any unit.
struct Arc {
    model::Lane lane;
    model::Source source;
    double most = 0;
    double cost_per_unit = 0;
    int pool = -1;  // -1 on the supply leg

    [[nodiscard]] double days() const { return source.lead_days + lane.transit_days; }
};

using Arcs = std::vector<Arc>;

Arcs list_arcs(const model::Network& network, const std::vector<Pool>& pools) {
    Arcs arcs;
    const auto add_into = [&](model::SiteId site, model::ItemId item, double most, int pool) {
        for (const model::Lane& lane : network.lanes_into(site)) {
            const model::Source* source = network.find_source(lane.origin, item);
            if (source == nullptr || network.site(lane.origin).status == SiteStatus::closed) continue;
            arcs.push_back({lane, *source, most, source->unit_cost + shipping_cost(network, lane, item), pool});
        }
    };
    std::map<model::ItemId, double> materials;
    for (std::size_t p = 0; p < pools.size(); ++p) {
        add_into(pools[p].warehouse, pools[p].product, pools[p].units_per_year, static_cast<int>(p));
        for (const model::Ingredient& part : network.bom(pools[p].product)) {
            materials[part.material] += part.quantity * pools[p].units_per_year;
        }
    }
    for (const model::SiteId plant : network.sites_of(SiteKind::plant)) {
        for (const auto& [material, most] : materials) add_into(plant, material, most, -1);
    }
    return arcs;
}

struct Routing {
    double cost = 0;
    std::vector<double> shares;  // by arc
};

// The cheapest flows over the arcs that are not banned.
class FlowLp {
public:
    FlowLp(const model::Network& network, const Arcs& arcs, std::size_t pools) : arcs_(arcs) {
        lp_.setLogLevel(0);
        lp_.resize(0, static_cast<int>(arcs.size()));
        lp_.setPrimalTolerance(1e-10);
        lp_.setDualTolerance(1e-9);
        lp_.scaling(0);
        double dearest = 0;
        for (const Arc& arc : arcs) dearest = std::max(dearest, arc.cost_per_unit * arc.most);
        for (std::size_t a = 0; a < arcs.size() && dearest > 0; ++a) {
            lp_.setObjectiveCoefficient(static_cast<int>(a), 1e3 * arcs[a].cost_per_unit * arcs[a].most / dearest);
        }
        for (int p = 0; p < static_cast<int>(pools); ++p) {
            add_row([&](const Arc& arc) { return arc.pool == p ? 1 / arc.most : 0; }, 1, 1);
        }
        add_material_balances(network);
        add_capacities(network);
    }

    std::optional<Routing> solve(const std::vector<bool>& banned) {
        for (std::size_t a = 0; a < arcs_.size(); ++a) lp_.setColumnBounds(static_cast<int>(a), 0, banned[a] ? 0 : 2);
        lp_.dual(0, keep_work_areas);
        if (lp_.isProvenPrimalInfeasible()) return std::nullopt;
        if (!lp_.isProvenOptimal()) throw std::runtime_error("the oracle's LP was not solved");
        Routing routing;
        for (std::size_t a = 0; a < arcs_.size(); ++a) {
            const double share = lp_.primalColumnSolution()[a];
            routing.shares.push_back(share > 1e-10 && !banned[a] ? share : 0);
            routing.cost += routing.shares[a] * arcs_[a].most * arcs_[a].cost_per_unit;
        }
        return routing;
    }

private:
    template <class PerUnit>
    void add_row(const PerUnit& per_unit, double lower, double upper) {
        if (std::isinf(upper)) return;
        std::vector<int> columns;
        std::vector<double> values;
        double largest = 0;
        for (std::size_t a = 0; a < arcs_.size(); ++a) {
            const double value = per_unit(arcs_[a]) * arcs_[a].most;
            if (value == 0) continue;
            columns.push_back(static_cast<int>(a));
            values.push_back(value);
            largest = std::max(largest, std::abs(value));
        }
        if (columns.empty()) return;
        for (double& value : values) value /= largest;
        lp_.addRow(static_cast<int>(columns.size()), columns.data(), values.data(), lower / largest, upper / largest);
    }

    void add_material_balances(const model::Network& network) {
        for (const model::SiteId plant : network.sites_of(SiteKind::plant)) {
            for (model::ItemId material{0}; material < std::ssize(network.items()); ++material) {
                const auto net_use = [&](const Arc& arc) {
                    if (arc.lane.destination == plant && arc.source.item == material) return -1.0;
                    for (const model::Ingredient& part : network.bom(arc.source.item)) {
                        if (arc.lane.origin == plant && part.material == material) return part.quantity;
                    }
                    return 0.0;
                };
                add_row(net_use, 0, 0);
            }
        }
    }

    void add_capacities(const model::Network& network) {
        for (model::SiteId site{0}; site < std::ssize(network.sites()); ++site) {
            const auto use = [&](const Arc& arc) {
                return arc.lane.origin == site ? network.item(arc.source.item).capacity_use : 0;
            };
            add_row(use, 0, network.site(site).capacity_per_year);
        }
        for (const model::Source& source : network.sources()) {
            const auto units = [&](const Arc& arc) {
                return arc.source.site == source.site && arc.source.item == source.item ? 1.0 : 0.0;
            };
            add_row(units, 0, source.capacity_per_year);
        }
        for (const model::Lane& lane : network.records().lanes) {
            const auto tonnes = [&](const Arc& arc) {
                return same_lane(arc.lane, lane) ? network.item(arc.source.item).tonnes() : 0;
            };
            add_row(tonnes, 0, lane.capacity_tonnes_per_year);
        }
    }

    static constexpr int keep_work_areas = 1;

    const Arcs& arcs_;
    ClpSimplex lp_;
};

// One answer to a discrete choice: it costs something, or bans some arcs, or sets a pool's lead time.
struct Answer {
    double cost = 0;
    std::vector<int> bans;
    model::SiteId opens{-1};
    int pool = -1;
    double inbound_days = 0;
};

using Choice = std::vector<Answer>;

template <class Test>
std::vector<int> arcs_where(const Arcs& arcs, const Test& test) {
    std::vector<int> found;
    for (int a = 0; a < std::ssize(arcs); ++a) {
        if (test(arcs[a])) found.push_back(a);
    }
    return found;
}

Choice site_choice(const model::Network& network, const Arcs& arcs, model::SiteId id) {
    const model::Site& site = network.site(id);
    const auto touches = [&](const Arc& arc) { return arc.lane.origin == id || arc.lane.destination == id; };
    Choice choice;
    if (site.status != SiteStatus::open) choice.push_back({.bans = arcs_where(arcs, touches)});
    if (site.status != SiteStatus::closed) choice.push_back({.cost = site.fixed_cost_per_year, .opens = id});
    return choice;
}

// The one lane that feeds a pool, or else the slowest that may.
Choice feed_choice(const Arcs& arcs, int pool, bool single) {
    Choice choice;
    std::set<double> seen;
    for (const Arc& feed : arcs) {
        if (feed.pool != pool || (!single && !seen.insert(feed.days()).second)) continue;
        const auto left_out = [&](const Arc& arc) {
            return arc.pool == pool && (single ? &arc != &feed : arc.days() > feed.days());
        };
        choice.push_back({.bans = arcs_where(arcs, left_out), .pool = pool, .inbound_days = feed.days()});
    }
    return choice;
}

std::vector<Choice> list_choices(const model::Network& network, const Arcs& arcs, int pools) {
    std::vector<Choice> choices;
    for (const SiteKind kind : {SiteKind::plant, SiteKind::supplier}) {
        for (const model::SiteId site : network.sites_of(kind)) choices.push_back(site_choice(network, arcs, site));
    }
    for (int pool = 0; pool < pools; ++pool) {
        choices.push_back(feed_choice(arcs, pool, network.settings().single_inbound));
    }
    const auto pay_or_ban = [&](double cost, const auto& test) {
        const std::vector<int> bans = arcs_where(arcs, test);
        if (cost > 0 && !bans.empty()) choices.push_back({{.bans = bans}, {.cost = cost}});
    };
    for (const model::Source& source : network.sources()) {
        pay_or_ban(source.fixed_cost_per_year,
                   [&](const Arc& arc) { return arc.source.site == source.site && arc.source.item == source.item; });
    }
    for (const model::Lane& lane : network.records().lanes) {
        pay_or_ban(lane.fixed_cost_per_year, [&](const Arc& arc) { return same_lane(arc.lane, lane); });
    }
    return choices;
}

// Goes through every combination of answers. A later answer can only add cost, ban arcs or lengthen a lead time, so a
// combination is dropped as soon as its first answers alone cost too much or leave no flows.
class Replenisher {
public:
    Replenisher(const model::Network& network, const Arcs& arcs, int fed_pools, double budget)
        : network_(network),
          arcs_(arcs),
          choices_(list_choices(network, arcs, fed_pools)),
          lp_(network, arcs, fed_pools),
          budget_(budget) {}

    std::optional<Optimum> search(std::vector<Pool> pools) {
        State start{.pools = std::move(pools), .banned = std::vector<bool>(arcs_.size())};
        start.answered.resize(choices_.size());
        start.stock = stock_cost(network_, start.pools);

        if (!arcs_.empty() && !reroute(start)) return std::nullopt;
        descend(start, 0);
        return best_;
    }

private:
    struct State {
        std::vector<Pool> pools;
        std::vector<bool> banned;
        std::vector<bool> answered;
        std::vector<model::SiteId> open;
        double fixed_cost = 0;
        StockCost stock;
        Routing routing;

        [[nodiscard]] double cost() const { return fixed_cost + stock.per_year + routing.cost; }
    };

    bool reroute(State& state) {
        std::optional<Routing> routing = lp_.solve(state.banned);
        if (routing) state.routing = std::move(*routing);
        return routing.has_value();
    }

    bool apply(const Answer& answer, State& state) {
        state.fixed_cost += answer.cost;
        if (answer.opens >= 0) state.open.push_back(answer.opens);
        if (answer.pool >= 0) {
            state.pools[answer.pool].inbound_days = answer.inbound_days;
            state.stock = stock_cost(network_, state.pools);
        }
        bool bans_a_flow = false;
        for (const int arc : answer.bans) {
            state.banned[arc] = true;
            bans_a_flow = bans_a_flow || state.routing.shares[arc] > 0;
        }
        return state.cost() < budget_ && (!bans_a_flow || reroute(state));
    }

    [[nodiscard]] static bool changes_nothing(const Answer& answer, const State& state) {
        const bool lengthens = answer.pool >= 0 && answer.inbound_days > state.pools[answer.pool].inbound_days;
        const auto flows = [&](int arc) { return state.routing.shares[arc] > 0; };
        return answer.cost == 0 && answer.opens < 0 && !lengthens && std::ranges::none_of(answer.bans, flows);
    }

    // A choice that the present flows do not touch can wait, and if all can, these flows are the best that remain.
    // Plants cannot wait, as they are counted.
    [[nodiscard]] std::optional<std::size_t> next_choice(const State& state) const {
        const auto is_free = [&](const Answer& answer) { return changes_nothing(answer, state); };
        for (std::size_t c = 0; c < choices_.size(); ++c) {
            if (!state.answered[c] && (c < plants_ || std::ranges::none_of(choices_[c], is_free))) return c;
        }
        return std::nullopt;
    }

    void descend(const State& state, std::size_t depth) {
        const model::SiteCount count = network_.settings().plants;
        if (state.cost() >= budget_) return;
        if (depth == plants_ && (std::ssize(state.open) < count.least || std::ssize(state.open) > count.most)) return;
        const std::optional<std::size_t> choice = next_choice(state);
        if (!choice) return keep(state);
        for (const Answer& answer : choices_[*choice]) {
            State next = state;
            next.answered[*choice] = true;
            if (apply(answer, next)) descend(next, depth + 1);
        }
    }

    void keep(const State& state) {
        budget_ = state.cost();
        Optimum found{{state.open, {}, state.stock.order_quantities}, budget_};
        for (std::size_t a = 0; a < arcs_.size(); ++a) {
            const Arc& arc = arcs_[a];
            if (state.routing.shares[a] == 0) continue;
            found.plan.flows.push_back({arc.lane.origin, arc.lane.destination, arc.lane.mode, arc.source.item,
                                        state.routing.shares[a] * arc.most});
        }
        best_ = std::move(found);
    }

    const model::Network& network_;
    const Arcs& arcs_;
    std::vector<Choice> choices_;  // plants first
    std::size_t plants_ = network_.sites_of(SiteKind::plant).size();
    FlowLp lp_;
    double budget_;
    std::optional<Optimum> best_;
};

}  // namespace

bool same_lane(const model::Lane& a, const model::Lane& b) {
    return a.origin == b.origin && a.destination == b.destination && a.mode == b.mode;
}

double shipping_cost(const model::Network& network, const model::Lane& lane, model::ItemId item) {
    const model::Item& goods = network.item(item);
    const model::Settings& settings = network.settings();
    return lane.cost_per_unit + lane.cost_per_tonne * goods.weight_kg / 1000 +
           settings.holding_rate * goods.unit_value * lane.transit_days / settings.days_per_year +
           network.site(lane.origin).handling_cost_per_unit;
}

std::optional<Optimum> replenish(const model::Network& network, std::vector<Pool> pools, double budget) {
    const int fed_pools = network.distribution_only() ? 0 : static_cast<int>(pools.size());
    const Arcs arcs = list_arcs(network, pools);
    double least_cost = 0;
    for (int p = 0; p < fed_pools; ++p) {
        double cheapest = model::unlimited;
        pools[p].inbound_days = model::unlimited;
        for (const Arc& arc : arcs) {
            if (arc.pool != p) continue;
            cheapest = std::min(cheapest, arc.cost_per_unit * arc.most);
            pools[p].inbound_days = std::min(pools[p].inbound_days, arc.days());
        }
        least_cost += cheapest;
    }
    if (least_cost >= budget || least_cost + stock_cost(network, pools).per_year >= budget) return std::nullopt;
    return Replenisher(network, arcs, fed_pools, budget).search(std::move(pools));
}

}  // namespace entrepot::oracle
