#include "bench/formulation.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

#include "model/evaluator/evaluate.hpp"
#include "model/network/legs.hpp"
#include "solver/milp/clp.hpp"

namespace entrepot::bench {
namespace {

using model::SiteKind;
using solver::infinity;
using solver::Term;
using Place = std::pair<model::SiteId, model::ItemId>;

// One product at one warehouse.
struct StockTerms {
    std::vector<std::vector<Term>> by_demand;  // the lanes that serve it
    std::vector<Term> units;                   // a year, if the lane is chosen
    std::vector<Term> variances;
    double all_units = 0;
    double all_variance = 0;
    std::vector<std::pair<double, int>> feeds;  // days and column
};

// What passes through a site, a source or a lane.
struct Passage {
    double capacity = model::unlimited;
    int opening = -1;  // a binary, if it has one
    std::vector<Term> load;
};

class Formulator {
public:
    explicit Formulator(const model::Network& network) : network_(network), units_(network.items().size()) {
        for (const model::Demand& demand : network.demands()) {
            units_[demand.product] += network.units_per_year(demand);
            for (const model::Ingredient& part : network.bom(demand.product)) {
                units_[part.material] += part.quantity * network.units_per_year(demand);
            }
        }
    }

    Formulation run() {
        add_sites();
        const auto& demands = network_.demands();
        for (auto first = demands.begin(), last = first; first != demands.end(); first = last) {
            last = std::find_if(first, demands.end(), [&](const auto& d) { return d.customer != first->customer; });
            add_customer({first, last});
        }
        if (!network_.distribution_only()) add_supply();
        for (auto& [place, stock] : stocks_) add_stock(place, stock);
        for (auto& [site, passage] : sites_) add_capacity(passage);
        for (auto& [place, passage] : sources_) add_capacity(passage);
        for (auto& [key, passage] : lanes_) add_capacity(passage);
        for (auto& [warehouse, passage] : storage_) add_capacity(passage);
        scale_costs();
        return std::move(made_);
    }

private:
    void at_most(std::vector<Term> terms, int binary) {
        terms.push_back({binary, -1});
        program_.add_row(std::move(terms), -infinity, 0);
    }

    void add_sites() {
        for (const SiteKind kind : {SiteKind::supplier, SiteKind::plant, SiteKind::warehouse}) {
            std::vector<Term> open;
            for (const model::SiteId id : network_.sites_of(kind)) {
                const model::Site& site = network_.site(id);
                if (site.status == model::SiteStatus::closed) continue;
                const double forced = site.status == model::SiteStatus::open ? 1 : 0;
                const int column = program_.add_column(forced, 1, site.fixed_cost_per_year, true);
                sites_[id] = {site.capacity_per_year, column};
                made_.openings.emplace_back(column, id);
                open.push_back({column, 1});
            }
            if (kind == SiteKind::supplier) continue;
            const auto count = kind == SiteKind::plant ? network_.settings().plants : network_.settings().warehouses;
            if (count.least > 0 || count.most < std::ssize(open)) program_.add_row(open, count.least, count.most);
        }
    }

    int add_flow(const model::Lane& lane, model::ItemId id, double units, bool whole) {
        const model::Flow flow{lane.origin, lane.destination, lane.mode, id, units};
        const int column = program_.add_column(0, 1, model::flow_costs(network_, flow, lane).total(), whole);
        made_.flows.emplace_back(column, flow);
        sites_.at(lane.origin).load.push_back({column, units * network_.item(id).capacity_use});
        if (lane.fixed_cost_per_year == 0 && lane.capacity_tonnes_per_year == model::unlimited) return column;
        const auto [entry, is_new] = lanes_.try_emplace({lane.origin, lane.destination, lane.mode});
        Passage& passage = entry->second;
        passage.capacity = lane.capacity_tonnes_per_year;
        if (is_new && lane.fixed_cost_per_year > 0) passage.opening = program_.add_binary(lane.fixed_cost_per_year);
        if (passage.opening >= 0) at_most({{column, 1}}, passage.opening);
        passage.load.push_back({column, units * network_.item(id).tonnes()});
        return column;
    }

    void add_customer(std::span<const model::Demand> demands) {
        std::map<model::SiteId, std::vector<model::Lane>> lanes;
        for (const model::Lane& lane : network_.lanes_into(demands.front().customer)) {
            if (sites_.contains(lane.origin) && network_.delivers_in_time(lane)) lanes[lane.origin].push_back(lane);
        }
        std::map<model::SiteId, std::vector<Term>> of_first;
        for (const model::Demand& demand : demands) {
            std::vector<Term> served;
            for (const auto& [warehouse, modes] : lanes) {
                std::vector<Term> here = add_deliveries(demand, modes);
                served.insert(served.end(), here.begin(), here.end());
                if (!network_.settings().one_warehouse) continue;
                const auto [first, is_first] = of_first.try_emplace(warehouse, here);
                if (is_first) continue;
                for (const Term& term : first->second) here.push_back({term.column, -1});
                if (!here.empty()) program_.add_row(here, 0, 0);
            }
            program_.add_row(served, 1, 1);
        }
    }

    std::vector<Term> add_deliveries(const model::Demand& demand, const std::vector<model::Lane>& modes) {
        const Place place{modes.front().origin, demand.product};
        if (!network_.stocking(place.first, place.second).allowed) return {};
        const double units = network_.units_per_year(demand);
        const double variance = demand.std_per_day * demand.std_per_day;
        StockTerms& stock = stocks_[place];
        stock.all_units += units;
        stock.all_variance += variance;
        std::vector<Term>& chosen = stock.by_demand.emplace_back();
        for (const model::Lane& lane : modes) {
            const int column = add_flow(lane, demand.product, units, true);
            chosen.push_back({column, 1});
            stock.units.push_back({column, units});
            if (variance > 0) stock.variances.push_back({column, variance});
            balances_[place].push_back({column, -units / units_[demand.product]});
        }
        return chosen;
    }

    // Flows upstream are shares of all that the network needs of their item.
    void add_supply() {
        std::map<model::SiteId, std::vector<const model::Source*>> sources_at;
        for (const model::Source& source : network_.sources()) {
            if (sites_.contains(source.site) && units_[source.item] > 0) sources_at[source.site].push_back(&source);
        }
        for (const SiteKind kind : {SiteKind::warehouse, SiteKind::plant}) {
            for (const model::SiteId site : network_.sites_of(kind)) {
                for (const model::Lane& lane : network_.lanes_into(site)) {
                    for (const model::Source* source : sources_at[lane.origin]) {
                        if (balances_.contains({site, source->item})) add_feed(lane, *source);
                    }
                }
            }
        }
        for (auto& [place, passage] : sources_) {
            const double set_up = network_.find_source(place.first, place.second)->fixed_cost_per_year;
            passage.opening = set_up > 0 ? program_.add_binary(set_up) : sites_.at(place.first).opening;
            if (set_up > 0) at_most({{passage.opening, 1}}, sites_.at(place.first).opening);
            passage.capacity = std::min(passage.capacity, units_[place.second]);
        }
        for (const auto& [place, terms] : balances_) program_.add_row(terms, 0, 0);
    }

    void add_feed(const model::Lane& lane, const model::Source& source) {
        const double units = units_[source.item];
        const int column = add_flow(lane, source.item, units, false);
        Passage& passage = sources_[{source.site, source.item}];
        passage.capacity = source.capacity_per_year;
        passage.load.push_back({column, units});
        balances_[{lane.destination, source.item}].push_back({column, 1});
        if (network_.site(lane.destination).kind == SiteKind::plant) return;
        stocks_[{lane.destination, source.item}].feeds.emplace_back(source.lead_days + lane.transit_days, column);
        if (network_.site(source.site).kind != SiteKind::plant) return;
        for (const model::Ingredient& part : network_.bom(source.item)) {
            balances_[{source.site, part.material}].push_back({column, -part.quantity * units / units_[part.material]});
        }
    }

    void add_stock(Place place, StockTerms& stock) {
        const model::Stocking terms = network_.stocking(place.first, place.second);
        const bool space_counts =
            network_.site(place.first).storage_m3 < model::unlimited && network_.item(place.second).volume_m3 > 0;
        std::sort(stock.feeds.begin(), stock.feeds.end());
        const double longest = terms.lead_days + (stock.feeds.empty() ? 0 : stock.feeds.back().first);
        const bool safety =
            terms.safety_factor * stock.all_variance * longest > 0 && (space_counts || terms.holding_cost_per_year > 0);
        const bool single = network_.settings().single_inbound && stock.feeds.size() > 1;
        int stocked = sites_.at(place.first).opening;
        if (safety || single || terms.order_cost > 0 || terms.fixed_cost_per_year > 0) {
            stocked = program_.add_binary(terms.fixed_cost_per_year);
            at_most({{stocked, 1}}, sites_.at(place.first).opening);
        }
        for (const std::vector<Term>& lanes : stock.by_demand) at_most(lanes, stocked);
        Passage* storage = space_counts ? &storage_[place.first] : nullptr;
        if (storage != nullptr) storage->capacity = network_.site(place.first).storage_m3;
        if (terms.order_cost > 0) add_ordering(place, stock, stocked, storage);
        if (!safety && !single) return;
        const std::vector<std::pair<double, int>> leads = add_lead_times(stock, stocked, single);
        if (safety) add_safety_stock(place, stock, stocked, leads, storage);
    }

    // A binary for each lead time, or with `single` for each lane. Returns them with their days.
    std::vector<std::pair<double, int>> add_lead_times(const StockTerms& stock, int stocked, bool single) {
        if (stock.feeds.empty()) return {{0, stocked}};
        if (!single && stock.feeds.front().first == stock.feeds.back().first) return {{stock.feeds[0].first, stocked}};
        std::vector<std::pair<double, int>> leads;
        std::vector<Term> one{{stocked, -1}};
        std::vector<Term> as_slow;
        for (auto feed = stock.feeds.rbegin(); feed != stock.feeds.rend(); ++feed) {
            if (single) as_slow.clear();
            as_slow.push_back({feed->second, 1});
            if (!single && feed + 1 != stock.feeds.rend() && (feed + 1)->first == feed->first) continue;
            leads.emplace_back(feed->first, program_.add_binary(0));
            one.push_back({leads.back().second, 1});
            as_slow.push_back({leads.back().second, -1});
            program_.add_row(as_slow, -infinity, 0);
        }
        program_.add_row(one, 0, 0);
        return leads;
    }

    // The smoothing is given back while nothing is stocked, so that an empty stock costs exactly nothing.
    void add_root(std::vector<Term> squares, double all, std::vector<Term> parts, int stocked) {
        for (Term& term : squares) term.coefficient /= all;
        for (Term& term : parts) term.coefficient = -term.coefficient;
        parts.push_back({stocked, smoothing});
        made_.cones.push_back({std::move(squares), std::move(parts)});
    }

    // In units of the economic order for all that the stock could serve, the cost is half * (root^2 / size + size).
    void add_ordering(Place place, const StockTerms& stock, int stocked, Passage* storage) {
        const model::Stocking terms = network_.stocking(place.first, place.second);
        const double half = std::sqrt(terms.order_cost * terms.holding_cost_per_year * stock.all_units / 2);
        const int root = program_.add_column(0, 1 + smoothing, storage == nullptr ? 2 * half : 0);
        add_root(stock.units, stock.all_units, {{root, 1}}, stocked);
        if (storage == nullptr) return;
        const int size = program_.add_column(0, 1, half);
        const int orders = program_.add_column(0, infinity, half);
        const int difference = program_.add_column(-1, infinity, 0);
        program_.add_row({{orders, 1}, {size, -1}, {difference, -1}}, 0, 0);
        add_root({{root, 4}, {difference, 1}}, 1, {{orders, 1}, {size, 1}}, stocked);
        storage->load.push_back({size, network_.item(place.second).volume_m3 * 2 * half / terms.holding_cost_per_year});
        // A cone comes as close to its edge as one likes, so no solver can tell from it that there is no room at all.
        if (storage->capacity == 0) program_.columns[stocked].upper = 0;
    }

    // The root is split into a part for each lead time, of which only the chosen one's may be above 0.
    void add_safety_stock(Place place, const StockTerms& stock, int stocked,
                          const std::vector<std::pair<double, int>>& leads, Passage* storage) {
        const model::Stocking terms = network_.stocking(place.first, place.second);
        std::vector<Term> parts;
        for (const auto& [days, chosen] : leads) {
            const double units = terms.safety_factor * std::sqrt((terms.lead_days + days) * stock.all_variance);
            const int part = program_.add_column(0, 1 + smoothing, terms.holding_cost_per_year * units);
            program_.add_row({{part, 1}, {chosen, -1 - smoothing}}, -infinity, 0);
            parts.push_back({part, 1});
            if (storage != nullptr) storage->load.push_back({part, network_.item(place.second).volume_m3 * units});
        }
        add_root(stock.variances, stock.all_variance, parts, stocked);
        // A pool with no variance needs no safety stock, though it is stocked.
        if (stock.variances.size() < stock.units.size()) made_.cones.back().linear.pop_back();
    }

    void add_capacity(Passage& passage) {
        std::erase_if(passage.load, [](const Term& term) { return term.coefficient == 0; });
        if (passage.capacity == model::unlimited || passage.load.empty()) return;
        const double largest = std::ranges::max(passage.load, {}, &Term::coefficient).coefficient;
        // Only rows in awkward units are scaled, as Cbc makes use of whole coefficients.
        const double unit = largest < 1 || largest > 1e4 ? largest : 1;
        for (Term& term : passage.load) term.coefficient /= unit;
        if (passage.opening >= 0) passage.load.push_back({passage.opening, -passage.capacity / unit});
        program_.add_row(passage.load, -infinity, passage.opening >= 0 ? 0 : passage.capacity / unit);
    }

    void scale_costs() {
        double largest = 0;
        for (const solver::Column& column : program_.columns) largest = std::max(largest, column.cost);
        if (largest == 0 || (largest >= 1e2 && largest <= 1e7)) return;
        made_.money = std::pow(10, std::round(std::log10(largest)) - 5);
        for (solver::Column& column : program_.columns) column.cost /= made_.money;
    }

    const model::Network& network_;
    std::vector<double> units_;  // a year, by item
    Formulation made_;
    solver::LinearProgram& program_ = made_.program;
    std::map<model::SiteId, Passage> sites_;  // those that are not closed
    std::map<model::SiteId, Passage> storage_;
    std::map<Place, Passage> sources_;
    std::map<std::tuple<model::SiteId, model::SiteId, model::ModeId>, Passage> lanes_;
    std::map<Place, StockTerms> stocks_;
    std::map<Place, std::vector<Term>> balances_;
};

std::string_view stock_not_formulated(const model::Network& network) {
    const model::NetworkRecords& records = network.records();
    const auto any = [](const auto& rows, auto column) {
        return std::ranges::any_of(
            rows, [](double value) { return value > 0; }, column);
    };
    std::vector<model::Stocking> stocks{
        {.review_days = records.settings.review_days, .lead_days_std = records.settings.lead_days_std}};
    for (const auto& [place, terms] : records.stocking) stocks.push_back(terms);
    if (any(stocks, &model::Stocking::review_days)) return "review periods";
    if (any(stocks, &model::Stocking::lead_days_std) || any(records.sources, &model::Source::lead_days_std) ||
        any(records.rates, &model::Rate::days_std) || any(records.lanes, &model::Lane::transit_days_std)) {
        return "lead times that vary";
    }
    if (any(records.items, &model::Item::common_variation)) return "common variation";
    if (any(records.items, &model::Item::min_order_quantity) || any(stocks, &model::Stocking::min_order_quantity)) {
        return "minimum orders";
    }
    return "";
}

}  // namespace

std::string_view not_formulated(const model::Network& network) {
    const model::Settings& settings = network.settings();
    if (model::offers_leg(network, model::Leg::transfer)) return "hubs";
    if (model::offers_leg(network, model::Leg::direct)) return "direct delivery";
    if (settings.split_demand) return "split demand";
    if (!network.records().groups.empty()) return "site groups";
    if (!network.records().coverage.empty()) return "coverage";
    if (settings.co2_cost_per_tonne > 0 || settings.max_co2_tonnes < model::unlimited) return "CO2";
    for (const model::Site& site : network.sites()) {
        if (!site.sizes.empty()) return "sizes";
        if (site.min_per_year > 0) return "minimum volumes";
        if (site.opening_cost > 0 || site.closing_cost > 0) return "one-off costs";
    }
    for (const model::Demand& demand : network.demands()) {
        if (demand.unserved_cost_per_unit < model::unlimited) return "unserved demand";
    }
    return stock_not_formulated(network);
}

Formulation formulate(const model::Network& network) {
    if (const std::string_view missing = not_formulated(network); !missing.empty())
        throw std::invalid_argument("the peers do not model " + std::string(missing));
    return Formulator(network).run();
}

std::optional<model::Plan> plan_at(const model::Network& network, const Formulation& formulation,
                                   std::span<const double> point) {
    solver::LinearProgram fixed = formulation.program;
    for (std::size_t c = 0; c < point.size(); ++c) {
        if (fixed.columns[c].integer) fixed.columns[c].lower = fixed.columns[c].upper = std::round(point[c]);
    }
    solver::Relaxation relaxation(fixed);
    if (relaxation.solve() != solver::LpStatus::optimal) return std::nullopt;
    model::Plan plan;
    for (const auto& [column, site] : formulation.openings) {
        if (point[column] > 0.5) plan.open_sites.push_back(site);
    }
    for (auto [column, flow] : formulation.flows) {
        flow.units_per_year *= relaxation.point()[column];
        if (relaxation.point()[column] > 1e-11) plan.flows.push_back(flow);
    }
    plan.order_quantities = model::best_order_quantities(network, plan);
    return plan;
}

}  // namespace entrepot::bench
