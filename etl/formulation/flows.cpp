#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "etl/formulation/parts.hpp"
#include "model/evaluator/evaluate.hpp"

namespace entrepot::etl::formulation {
namespace {

using model::SiteKind;

bool can_send(const model::Network& network, model::SiteId site, model::ItemId item) {
    if (!network.site(site).can_ship()) return false;
    if (network.site(site).kind == SiteKind::warehouse) return network.stocking(site, item).allowed;
    return network.find_source(site, item) != nullptr;
}

class FlowDraft {
public:
    explicit FlowDraft(PeriodDraft& period)
        : period_(period),
          draft_(period.draft),
          network_(period.network),
          shipped_(network_.sites().size()),
          in_time_(network_.records().coverage.size()) {}

    void run() {
        add_up_demand();
        const auto& demands = network_.demands();
        for (auto first = demands.begin(), last = first; first != demands.end(); first = last) {
            last = std::find_if(first, demands.end(), [&](const auto& d) { return d.customer != first->customer; });
            add_customer({first, last});
        }
        if (!network_.distribution_only()) add_supply();
        for (const auto& [place, units] : sourced_) add_source_rules(place, units);
        for (const auto& [key, use] : lanes_) {
            draft_.limit("lane_capacity", draft_.of(use.lane), use.tonnes,
                         {{use.binary, use.lane.capacity_tonnes_per_year}});
        }
        for (model::SiteId site{0}; site < std::ssize(shipped_); ++site) {
            if (network_.site(site).kind != SiteKind::customer) add_shipping_rules(site);
        }
        add_coverage();
        const double most_co2 = network_.settings().max_co2_tonnes;
        if (most_co2 < model::unlimited) draft_.at_most("max_co2_tonnes", "", std::move(co2_tonnes_), most_co2);
    }

private:
    struct LaneUse {
        model::Lane lane;
        int binary = Draft::always;
        Terms tonnes;
    };
    struct Shipped {
        Terms units;
        Terms capacity_units;
    };

    [[nodiscard]] double all_units(model::ItemId item) const { return period_.totals[item].units_per_year; }
    [[nodiscard]] bool is_warehouse(model::SiteId site) const {
        return network_.site(site).kind == SiteKind::warehouse;
    }

    void add_up_demand() {
        period_.totals.resize(network_.items().size());
        for (const model::Demand& demand : network_.demands()) {
            ItemTotals& totals = period_.totals[demand.product];
            totals.units_per_year += network_.units_per_year(demand);
            totals.variance_per_day += demand.std_per_day * demand.std_per_day;
            totals.always_varies = totals.always_varies && demand.std_per_day > 0;
            for (const model::Ingredient& part : network_.bom(demand.product))
                period_.totals[part.material].units_per_year += part.quantity * network_.units_per_year(demand);
        }
    }

    /// A column that is the share of these units which takes the lane. Handling is added by add_shipping_rules.
    int add_flow(std::string_view kind, const model::Lane& lane, model::ItemId item, double units) {
        const model::Flow flow{lane.origin, lane.destination, lane.mode, item, units};
        model::Costs costs = model::flow_costs(network_, flow, lane);
        costs[model::Component::handling] = 0;
        const int column = draft_.add_column(kind, draft_.of(lane, item), 1, costs.total());
        draft_.made.flows.push_back({column, period_.index, flow});
        shipped_[lane.origin].units.push_back({column, units});
        shipped_[lane.origin].capacity_units.push_back({column, units * network_.item(item).capacity_use});
        co2_tonnes_.push_back({column, units * network_.co2_kg_per_unit(lane, item) / 1000});
        add_lane_use(lane, item, {column, units});
        if (is_warehouse(lane.origin)) {
            balances_[{lane.origin, item}].push_back({column, -units / all_units(item)});
            return column;
        }
        sourced_[{lane.origin, item}].push_back({column, units});
        if (network_.site(lane.origin).kind != SiteKind::plant) return column;
        for (const model::Ingredient& part : network_.bom(item))
            balances_[{lane.origin, part.material}].push_back(
                {column, -part.quantity * units / all_units(part.material)});
        return column;
    }

    void add_lane_use(const model::Lane& lane, model::ItemId item, Term units) {
        if (lane.fixed_cost_per_year == 0 && lane.capacity_tonnes_per_year == model::unlimited) return;
        const auto [entry, is_new] = lanes_.try_emplace({lane.origin, lane.destination, lane.mode}, LaneUse{lane});
        LaneUse& use = entry->second;
        use.tonnes.push_back({units.column, units.coefficient * network_.item(item).tonnes()});
        if (lane.fixed_cost_per_year == 0) return;
        if (is_new) use.binary = draft_.add_binary("use_lane", draft_.of(lane), lane.fixed_cost_per_year);
        draft_.at_most("needs_lane", draft_.of(lane, item), {{units.column, 1}, {use.binary, -1}});
    }

    void add_customer(std::span<const model::Demand> demands) {
        const model::SiteId customer = demands.front().customer;
        const std::vector<model::Lane> lanes = network_.lanes_into(customer);
        std::map<model::SiteId, int> origins;
        for (const model::Demand& demand : demands) {
            for (auto& [origin, modes] : add_demand(demand, lanes)) {
                if (is_warehouse(origin))
                    period_.pools[{origin, demand.product}].deliveries.emplace_back(customer, modes);
                if (!network_.settings().one_warehouse || demands.size() == 1) continue;
                const auto [entry, is_new] = origins.try_emplace(origin);
                if (is_new) entry->second = draft_.add_binary("serves", draft_.of(origin) + "," + draft_.of(customer));
                draft_.at_most("needs_serves", draft_.of(origin) + "," + draft_.of(customer, demand.product),
                               joined(modes, {{entry->second, -1}}));
            }
        }
        Terms one;
        for (const auto& [origin, binary] : origins) one.push_back({binary, 1});
        draft_.at_most("one_warehouse", draft_.of(customer), one, 1);
    }

    /// Returns its deliveries by origin.
    std::map<model::SiteId, Terms> add_demand(const model::Demand& demand, const std::vector<model::Lane>& lanes) {
        const std::string subject = draft_.of(demand.customer, demand.product);
        const double units = network_.units_per_year(demand);
        std::map<model::SiteId, Terms> by_origin;
        Terms shares;
        for (const model::Lane& lane : lanes) {
            if (!can_deliver(network_, lane, demand.product)) continue;
            shares.push_back({add_delivery(demand, lane), 1});
            by_origin[lane.origin].push_back(shares.back());
        }
        if (demand.unserved_cost_per_unit < model::unlimited) {
            shares.push_back({draft_.add_column("unserved", subject, 1, units * demand.unserved_cost_per_unit), 1});
            draft_.made.unserved.push_back(
                {shares.back().column, period_.index, {demand.customer, demand.product, units}});
        }
        for (const Term& share : shares) draft_.column(share.column).integer = !network_.settings().split_demand;
        draft_.equal("demand", subject, shares, 1);
        return by_origin;
    }

    int add_delivery(const model::Demand& demand, const model::Lane& lane) {
        const double units = network_.units_per_year(demand);
        const int column = add_flow("deliver", lane, demand.product, units);
        for (std::size_t row = 0; row < in_time_.size(); ++row) {
            if (model::within_days(network_.delivery_days(lane, demand.product),
                                   network_.records().coverage[row].within_days))
                in_time_[row].push_back({column, units});
        }
        if (!is_warehouse(lane.origin)) return column;
        const ItemTotals& totals = period_.totals[demand.product];
        Pool& pool = period_.pools[{lane.origin, demand.product}];
        pool.means.push_back({column, units / totals.units_per_year});
        if (demand.std_per_day > 0)
            pool.variances.push_back({column, demand.std_per_day * demand.std_per_day / totals.variance_per_day});
        return column;
    }

    /// Each tier in turn gets lanes for whatever the tier after it may need.
    void add_supply() {
        for (const model::SiteId site : network_.sites_of(SiteKind::warehouse)) add_lanes_into(site, true);
        for (const model::SiteId site : network_.sites_of(SiteKind::warehouse)) add_lanes_into(site, false);
        for (const model::SiteId site : network_.sites_of(SiteKind::plant)) add_lanes_into(site, false);
        for (const auto& [place, terms] : balances_)
            draft_.equal("balance", draft_.of(place.first, place.second), terms);
    }

    void add_lanes_into(model::SiteId site, bool from_hubs) {
        for (const model::Lane& lane : network_.lanes_into(site)) {
            if (is_warehouse(lane.origin) != from_hubs) continue;
            for (auto need = balances_.lower_bound({site, model::ItemId(0)});
                 need != balances_.end() && need->first.first == site; ++need) {
                const model::ItemId item = need->first.second;
                // What comes by a transfer is not transferred on, so it is for the stock's own customers.
                if (!can_send(network_, lane.origin, item) ||
                    (from_hubs && period_.pools[need->first].deliveries.empty()))
                    continue;
                Feed feed{lane, add_flow("ship", lane, item, all_units(item))};
                need->second.push_back({feed.flow, 1});
                if (from_hubs) {
                    feed.transfer = draft_.add_binary("transfer", draft_.of(lane, item));
                    period_.pools[{lane.origin, item}].transfers_out.push_back({feed.flow, 1});
                }
                if (is_warehouse(site)) period_.pools[need->first].feeds.push_back(feed);
            }
        }
    }

    void add_source_rules(Place place, const Terms& units) {
        const model::Source& source = *network_.find_source(place.first, place.second);
        const std::string subject = draft_.of(place.first, place.second);
        int binary = period_.openings[place.first].open;
        if (source.fixed_cost_per_year > 0) {
            const int open =
                std::exchange(binary, draft_.add_binary("use_source", subject, source.fixed_cost_per_year));
            draft_.at_most("source_needs_site", subject, {{binary, 1}, {open, -1}});
        }
        const double most = std::min(source.capacity_per_year, all_units(place.second));
        draft_.at_most("source_capacity", subject, joined(units, {{binary, -most}}));
    }

    void add_shipping_rules(model::SiteId id) {
        const model::Site& site = network_.site(id);
        const Shipped& shipped = shipped_[id];
        co2_tonnes_.push_back({period_.openings[id].open, site.co2_kg_per_year / 1000});
        add_handling(id);
        draft_.limit("capacity", draft_.of(id), shipped.capacity_units,
                     period_.allowances(id, &model::SiteSize::capacity_per_year));
        if (site.lost || site.most(&model::SiteSize::min_per_year) == 0) return;
        Terms surplus = shipped.capacity_units;
        for (const auto& [size, least] : period_.allowances(id, &model::SiteSize::min_per_year))
            surplus.push_back({size, -least});
        draft_.at_least("minimum", draft_.of(id), surplus);
    }

    /// Where sizes handle at different costs, what the site ships is passed through the one that is chosen.
    void add_handling(model::SiteId id) {
        const model::Site& site = network_.site(id);
        const Terms& units = shipped_[id].units;
        const double least = site.least(&model::SiteSize::handling_cost_per_unit);
        draft_.add_costs(units, least);
        if (units.empty() || site.most(&model::SiteSize::handling_cost_per_unit) == least) return;
        double all = 0;
        for (const ItemTotals& totals : period_.totals) all += totals.units_per_year;
        all = std::min(all, draft_.most(units));
        Terms unhandled = scaled(units, 1 / all);
        for (int size = 0; size < site.size_count(); ++size) {
            const std::string subject = draft_.of(id) + "," + draft_.spelling(site.sizes[size].name);
            const int share =
                draft_.add_column("handle", subject, 1, all * (site.sizes[size].handling_cost_per_unit - least));
            draft_.at_most("needs_size", subject, {{share, 1}, {period_.openings[id].sizes[size], -1}});
            unhandled.push_back({share, -1});
        }
        draft_.equal("handling", draft_.of(id), unhandled);
    }

    void add_coverage() {
        double demanded = 0;
        for (const model::Demand& demand : network_.demands()) demanded += network_.units_per_year(demand);
        for (std::size_t index = 0; index < in_time_.size(); ++index) {
            const model::Coverage& row = network_.records().coverage[index];
            draft_.at_least("coverage", draft_.spelling(fmt::format("{}", row.within_days)), in_time_[index],
                            row.share * demanded);
        }
    }

    PeriodDraft& period_;
    Draft& draft_;
    const model::Network& network_;
    std::vector<Shipped> shipped_;  // by site
    std::vector<Terms> in_time_;    // units, by coverage row
    Terms co2_tonnes_;
    std::map<Place, Terms> balances_;  // what comes less what goes, as shares of the item's total
    std::map<Place, Terms> sourced_;   // units
    std::map<std::tuple<model::SiteId, model::SiteId, model::ModeId>, LaneUse> lanes_;
};

}  // namespace

bool can_deliver(const model::Network& network, const model::Lane& lane, model::ItemId product) {
    return can_send(network, lane.origin, product) && network.delivers_in_time(lane, product);
}

void add_flows(PeriodDraft& period) {
    FlowDraft(period).run();
}

}  // namespace entrepot::etl::formulation
