#include "model/evaluator/evaluate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/evaluator/ledger.hpp"
#include "model/network/inventory.hpp"

namespace entrepot::model {
namespace {

bool exceeds(double used, double limit) {
    return !keeps_to(used, limit);
}

bool differs(double a, double b) {
    return !(std::abs(a - b) <= rounding_tolerance * std::max(a, b));
}

Stock pooled_stock(const Network& network, SiteItem key, const Ledger::Pool& pool) {
    const Stocking policy = network.stocking(key.first, key.second);
    Stock stock{key.first, key.second, pool.mean_per_day, pool.variance_per_day, policy.service_level};
    stock.lead_days = policy.lead_days + pool.longest_inbound_days;
    stock.review_days = policy.review_days;
    stock.lead_days_variance = policy.lead_days_std * policy.lead_days_std + pool.largest_inbound_days_variance;
    const double mean = stock.mean_per_day;
    const double common = network.item(key.second).common_variation * mean;
    const double variance = (stock.lead_days + stock.review_days) * (stock.variance_per_day + common * common) +
                            stock.lead_days_variance * mean * mean;
    stock.safety_stock = mean * stock.review_days / 2 + policy.safety_factor * std::sqrt(variance);
    stock.reorder_point = mean * (stock.lead_days + stock.review_days / 2) + stock.safety_stock;
    stock.hub = pool.hub;
    return stock;
}

/// Goes through the contract's rules in turn, adding up the fixed and stock costs on the way.
class Audit {
public:
    Audit(const Network& network, const Plan& plan) : network_(network), plan_(plan), ledger_(network, plan) {
        open_.resize(network.sites().size());
        for (const SiteId site : plan.open_sites) open_[site] = true;
    }

    Evaluation run() && {
        result_.costs = ledger_.flow_costs;
        check_flows();
        check_deliveries();
        check_one_origin();
        check_unserved();
        check_coverage();
        check_lanes();
        check_sources();
        check_sites();
        check_sizes();
        check_groups();
        check_co2();
        check_count(SiteKind::plant, network_.settings().plants);
        check_count(SiteKind::warehouse, network_.settings().warehouses);
        check_balances();
        check_stocks();
        return std::move(result_);
    }

private:
    void broken(std::string rule, std::string subject, std::string message) {
        result_.violations.push_back({std::move(rule), std::move(subject), std::move(message)});
    }
    [[nodiscard]] const std::string& code(SiteId site) const { return network_.site(site).code; }
    [[nodiscard]] std::string subject(SiteItem key) const {
        return code(key.first) + " " + network_.item(key.second).code;
    }
    [[nodiscard]] std::string subject(SiteId origin, SiteId destination, ModeId mode) const {
        return fmt::format("{} to {} by {}", code(origin), code(destination), network_.modes()[mode]);
    }

    void check_flows() {
        for (const auto& [flow, why] : ledger_.impossible_flows) {
            const std::string lane = subject(flow.origin, flow.destination, flow.mode);
            broken("flow", lane, fmt::format("{} cannot go from {}: {}", network_.item(flow.item).code, lane, why));
        }
    }

    void check_deliveries() {
        const auto& demands = network_.demands();
        for (std::size_t index = 0; index < demands.size(); ++index) {
            const Demand& demand = demands[index];
            const Ledger::Delivery& delivery = ledger_.deliveries[index];
            const SiteItem key{demand.customer, demand.product};
            const bool may_split = network_.settings().split_demand;
            const double allowed_days = network_.site(demand.customer).max_delivery_days;
            if ((!may_split && delivery.lanes + (delivery.unserved_units > 0 ? 1 : 0) != 1) ||
                differs(delivery.units_per_year + delivery.unserved_units, network_.units_per_year(demand))) {
                broken("demand_served", subject(key),
                       fmt::format("the demand of {} is not served {}", subject(key),
                                   may_split ? "in full" : "whole by one lane"));
            } else if (delivery.lanes > 0 && !within_days(delivery.days, allowed_days)) {
                broken("delivery_days", subject(key),
                       fmt::format("{} is {:.3g} days from {} and allows {:.3g}", code(demand.customer), delivery.days,
                                   code(delivery.origin), allowed_days));
            }
        }
    }

    void check_one_origin() {
        if (!network_.settings().one_warehouse) return;
        std::map<SiteId, SiteId> origins;
        for (std::size_t index = 0; index < ledger_.deliveries.size(); ++index) {
            const Demand& demand = network_.demands()[index];
            const Ledger::Delivery& delivery = ledger_.deliveries[index];
            if (delivery.lanes == 0 ||
                origins.try_emplace(demand.customer, delivery.origin).first->second == delivery.origin)
                continue;
            broken("one_warehouse", subject({demand.customer, demand.product}),
                   fmt::format("{} is served by more than one site", code(demand.customer)));
        }
    }

    void check_unserved() {
        for (const Unserved& left : plan_.unserved) {
            const Demand* demand = network_.find_demand(left.customer, left.product);
            const std::string text = subject({left.customer, left.product});
            if (demand == nullptr || !(left.units_per_year > 0) || demand->unserved_cost_per_unit == unlimited) {
                broken("demand_served", text, fmt::format("the demand of {} may not be left unserved", text));
            } else {
                result_.costs[Component::unserved] += left.units_per_year * demand->unserved_cost_per_unit;
            }
        }
    }

    void check_coverage() {
        double demanded = 0;
        for (const Demand& demand : network_.demands()) demanded += network_.units_per_year(demand);
        for (std::size_t index = 0; index < ledger_.units_in_time.size(); ++index) {
            const Coverage& row = network_.records().coverage[index];
            if (!exceeds(row.share * demanded, ledger_.units_in_time[index])) continue;
            broken("coverage", fmt::format("{}", row.within_days),
                   fmt::format("{:.4g}% of demand is delivered within {:g} {}, and {:.4g}% must be",
                               100 * ledger_.units_in_time[index] / demanded, row.within_days,
                               row.within_days == 1 ? "day" : "days", 100 * row.share));
        }
    }

    void check_lanes() {
        for (const auto& [key, used] : ledger_.lanes) {
            const Lane& lane = used.lane;
            result_.costs[Component::lane_fixed] += lane.fixed_cost_per_year;
            if (exceeds(used.load.tonnes, lane.capacity_tonnes_per_year)) {
                const std::string text = subject(lane.origin, lane.destination, lane.mode);
                broken("lane_capacity", text,
                       fmt::format("{} carries {:.6g} tonnes a year and allows {:.6g}", text, used.load.tonnes,
                                   lane.capacity_tonnes_per_year));
            }
        }
    }

    void check_sources() {
        for (const auto& [key, balance] : ledger_.balances) {
            const SiteKind kind = network_.site(key.first).kind;
            if (kind == SiteKind::warehouse || balance.sent == 0) continue;
            const Source* source = network_.find_source(key.first, key.second);
            if (source == nullptr) {
                broken("source", subject(key),
                       fmt::format("{} is no source of {}", code(key.first), network_.item(key.second).code));
                continue;
            }
            result_.costs[kind == SiteKind::plant ? Component::production : Component::purchasing] +=
                source->fixed_cost_per_year;
            if (exceeds(balance.sent, source->capacity_per_year)) {
                broken("source_capacity", subject(key),
                       fmt::format("source {} ships {:.6g} units a year and allows {:.6g}", subject(key), balance.sent,
                                   source->capacity_per_year));
            }
        }
    }

    void check_sites() {
        for (SiteId id{0}; id < std::ssize(network_.sites()); ++id) {
            const Site& site = network_.site(id);
            if (site.kind == SiteKind::customer) continue;
            const SiteSize terms = site.at_size(ledger_.sizes[id]);
            const double shipped = ledger_.shipped[id].capacity_units;
            if (open_[id]) result_.costs[Component::site_fixed] += terms.fixed_cost_per_year;
            const double one_off = site.one_off_cost(open_[id], ledger_.sizes[id]);
            result_.one_off_cost += one_off;
            result_.costs[Component::one_off] += network_.settings().yearly(one_off);
            if (site.status == (open_[id] ? SiteStatus::closed : SiteStatus::open)) {
                broken("site_status", site.code,
                       fmt::format("{} must be {}", site.code, open_[id] ? "closed" : "open"));
            }
            if (ledger_.site_used[id] && !open_[id]) {
                broken("closed_site", site.code, fmt::format("{} ships or receives, but is not open", site.code));
            }
            if (ledger_.site_used[id] && site.lost) {
                broken("lost_site", site.code, fmt::format("{} ships or receives, but is lost", site.code));
            }
            if (exceeds(shipped, terms.capacity_per_year)) {
                broken("site_capacity", site.code,
                       fmt::format("{} ships {:.0f} units a year and allows {:.0f}", site.code, shipped,
                                   terms.capacity_per_year));
            }
            if (open_[id] && !site.lost && exceeds(terms.min_per_year, shipped)) {
                broken("site_minimum", site.code,
                       fmt::format("{} ships {:.0f} units a year and must ship {:.0f}", site.code, shipped,
                                   terms.min_per_year));
            }
        }
    }

    void check_sizes() {
        std::vector<int> chosen(network_.sites().size());
        for (const ChosenSize& each : plan_.sizes) chosen[each.site] += each.size == ledger_.sizes[each.site] ? 1 : 2;
        for (SiteId id{0}; id < std::ssize(chosen); ++id) {
            if (chosen[id] == (open_[id] && !network_.site(id).sizes.empty() ? 1 : 0)) continue;
            broken("site_size", code(id),
                   fmt::format("{} must take exactly one of its sizes if it is open, and else none", code(id)));
        }
    }

    void check_groups() {
        for (const SiteGroup& group : network_.records().groups) {
            const auto count = std::ranges::count_if(plan_.open_sites,
                                                     [&](SiteId id) { return network_.site(id).group == group.name; });
            if (count >= group.open.least && count <= group.open.most) continue;
            const bool too_few = count < group.open.least;
            broken("site_group", group.name,
                   fmt::format("{} sites of {} are open, and at {} {} {} be", count, group.name,
                               too_few ? "least" : "most", too_few ? group.open.least : group.open.most,
                               too_few ? "must" : "may"));
        }
    }

    void check_co2() {
        const Settings& settings = network_.settings();
        double sites_kg = 0;
        for (const SiteId id : plan_.open_sites) sites_kg += network_.site(id).co2_kg_per_year;
        result_.co2_tonnes = (ledger_.flow_co2_kg + sites_kg) / 1000;
        result_.costs[Component::carbon] += sites_kg / 1000 * settings.co2_cost_per_tonne;
        if (!exceeds(result_.co2_tonnes, settings.max_co2_tonnes)) return;
        broken("co2", "max_co2_tonnes",
               fmt::format("the plan gives off {:.6g} tonnes of CO2 a year, and {:.6g} are allowed", result_.co2_tonnes,
                           settings.max_co2_tonnes));
    }

    void check_count(SiteKind kind, SiteCount allowed) {
        const auto& sites = network_.sites_of(kind);
        const auto count = std::count_if(sites.begin(), sites.end(), [&](SiteId site) { return open_[site]; });
        if (count >= allowed.least && count <= allowed.most) return;
        const bool too_few = count < allowed.least;
        broken("site_count", fmt::format("{}_{}s", too_few ? "min" : "max", name(kind)),
               fmt::format("{} {}s are open, and at {} {} may be", count, name(kind), too_few ? "least" : "most",
                           too_few ? allowed.least : allowed.most));
    }

    void check_balances() {
        if (network_.distribution_only()) return;
        for (const auto& [key, balance] : ledger_.balances) {
            const SiteKind kind = network_.site(key.first).kind;
            const double needed = kind == SiteKind::warehouse ? balance.sent : balance.consumed;
            if (differs(balance.received, needed)) {
                broken("balance", subject(key),
                       fmt::format("{} receives {:.9g} units a year and needs {:.9g}", subject(key), balance.received,
                                   needed));
            }
        }
    }

    void check_stocks() {
        std::map<SiteItem, double> quantities;
        for (const OrderQuantity& order : plan_.order_quantities)
            quantities[{order.warehouse, order.product}] = order.units;
        std::map<SiteId, double> space_m3;
        for (const auto& [key, pool] : ledger_.pools) {
            if (network_.settings().single_inbound && pool.inbound_lanes > 1) {
                broken("single_inbound", subject(key),
                       fmt::format("{} arrives over {} lanes", subject(key), pool.inbound_lanes));
            }
            if (pool.hub && (pool.inbound_lanes > 1 || ledger_.pools.at({*pool.hub, key.second}).hub)) {
                broken("transfer", subject(key),
                       fmt::format(
                           "{} comes by a transfer, so it must have no other lane, and its hub must be fed by sources",
                           subject(key)));
            }
            if (pool.mean_per_day == 0) continue;
            Stock stock = pooled_stock(network_, key, pool);
            stock.order_quantity = quantities[key];
            cost_stock(stock);
            space_m3[key.first] += network_.item(key.second).volume_m3 * (stock.order_quantity + stock.safety_stock);
            result_.stocks.push_back(stock);
        }
        for (const auto& [site, used_m3] : space_m3) {
            const double storage_m3 = network_.site(site).at_size(ledger_.sizes[site]).storage_m3;
            if (!exceeds(used_m3, storage_m3)) continue;
            broken("storage", code(site),
                   fmt::format("{} needs {:.6g} m3 of storage and has {:.6g}", code(site), used_m3, storage_m3));
        }
    }

    void cost_stock(Stock& stock) {
        const SiteItem key{stock.warehouse, stock.product};
        const Stocking policy = network_.stocking(key.first, key.second);
        const double quantity = stock.order_quantity;
        if (!policy.allowed)
            broken("stocking_allowed", subject(key), fmt::format("{} may not be stocked", subject(key)));
        if (!std::isfinite(quantity) || quantity < 0 || (quantity == 0 && policy.order_cost > 0)) {
            broken("order_quantity", subject(key),
                   fmt::format("{} has an order quantity of {}", subject(key), quantity));
        } else if (exceeds(policy.min_order_quantity, quantity)) {
            broken("min_order_quantity", subject(key),
                   fmt::format("{} orders {:.6g} units at a time and must order {:.6g}", subject(key), quantity,
                               policy.min_order_quantity));
        }
        const double units_per_year = stock.mean_per_day * network_.settings().days_per_year;
        stock.costs[Component::ordering] = quantity > 0 ? policy.order_cost * units_per_year / quantity : 0;
        stock.costs[Component::cycle_stock] = policy.holding_cost_per_year * quantity / 2;
        stock.costs[Component::safety_stock] = policy.holding_cost_per_year * stock.safety_stock;
        stock.costs[Component::stocking_fixed] = policy.fixed_cost_per_year;
        result_.costs += stock.costs;
    }

    const Network& network_;
    const Plan& plan_;
    Ledger ledger_;
    std::vector<bool> open_;
    Evaluation result_;
};

}  // namespace

std::string_view name(Component component) {
    constexpr std::array<std::string_view, component_count> names{
        "site_fixed", "purchasing",  "production",   "handling",       "transport", "lane_fixed", "in_transit_stock",
        "ordering",   "cycle_stock", "safety_stock", "stocking_fixed", "unserved",  "one_off",    "carbon"};
    return names[static_cast<std::size_t>(component)];
}

double Costs::total() const {
    return std::accumulate(per_year.begin(), per_year.end(), 0.0);
}

Costs& Costs::operator+=(const Costs& other) {
    for (std::size_t index = 0; index < component_count; ++index) per_year[index] += other.per_year[index];
    return *this;
}

Costs flow_costs(const Network& network, const Flow& flow, const Lane& lane, int origin_size) {
    const Site& origin = network.site(flow.origin);
    const double units = flow.units_per_year;
    Costs costs;
    if (const Source* source =
            origin.kind == SiteKind::warehouse ? nullptr : network.find_source(flow.origin, flow.item)) {
        costs[origin.kind == SiteKind::plant ? Component::production : Component::purchasing] =
            units * source->unit_cost;
    }
    costs[Component::handling] = units * (origin.sizes.empty() ? origin.handling_cost_per_unit
                                                               : origin.sizes[origin_size].handling_cost_per_unit);
    costs[Component::transport] = units * network.freight_per_unit(lane, flow.item);
    costs[Component::in_transit_stock] = units * network.in_transit_cost_per_unit_day(flow.item) * lane.transit_days;
    costs[Component::carbon] =
        units * network.co2_kg_per_unit(lane, flow.item) / 1000 * network.settings().co2_cost_per_tonne;
    return costs;
}

Evaluation evaluate(const Network& network, const Plan& plan) {
    return Audit(network, plan).run();
}

std::vector<OrderQuantity> best_order_quantities(const Network& network, const Plan& plan, double overrun) {
    const Ledger ledger(network, plan);
    std::vector<OrderQuantity> quantities;
    for (auto next = ledger.pools.begin(); next != ledger.pools.end();) {
        const SiteId warehouse = next->first.first;
        double free_m3 = network.site(warehouse).at_size(ledger.sizes[warehouse]).storage_m3 * (1 + overrun);
        std::vector<OrderTerms> terms;
        for (; next != ledger.pools.end() && next->first.first == warehouse; ++next) {
            if (next->second.mean_per_day == 0) continue;
            const Stock stock = pooled_stock(network, next->first, next->second);
            const Stocking policy = network.stocking(warehouse, stock.product);
            const double volume_m3 = network.item(stock.product).volume_m3;
            free_m3 -= volume_m3 * stock.safety_stock;
            terms.push_back({policy.order_cost, stock.mean_per_day * network.settings().days_per_year,
                             policy.holding_cost_per_year, volume_m3, policy.min_order_quantity});
            quantities.push_back({warehouse, stock.product});
        }
        const double rent = space_rent(terms, free_m3);
        auto quantity = quantities.end() - std::ssize(terms);
        for (const OrderTerms& product : terms) {
            (quantity++)->units = order_quantity_at_rent(product, std::isfinite(rent) ? rent : 0);
        }
    }
    return quantities;
}

}  // namespace entrepot::model
