#include "solver/bound/decomposition.hpp"

#include <numeric>
#include <utility>

namespace entrepot::solver {

Decomposition::Decomposition(SearchContext& context, const Scope& scope)
    : context_(context),
      instance_(context.instance),
      layout_(context.layout),
      scope_(scope),
      reduced_(instance_, layout_, scope),
      is_active_(instance_.stocks.size()),
      pricers_(context.workers.threads(), StockPricer(context, scope, reduced_, hubs_)),
      sizes_(instance_.warehouses.size()),
      gates_(context, scope),
      loads_(instance_.stocks.size()) {
    constexpr std::size_t arcs_per_batch = 3000;
    std::size_t arcs = arcs_per_batch;
    hubs_.feeds.resize(instance_.stocks.size());
    for (const int stock : indexes(instance_.stocks)) {
        first_choices_.push_back(static_cast<int>(choices_.size()));
        choices_.resize(choices_.size() + instance_.warehouses[instance_.stocks[stock].warehouse].sizes.size());
        if (!scope.has_level(instance_.stocks[stock].routes)) continue;
        if (arcs >= arcs_per_batch) {
            batches_.push_back({static_cast<int>(live_stocks_.size())});
            arcs = 0;
        }
        arcs += scope.arcs[stock]->size() + 30;
        live_stocks_.push_back(stock);
        batches_.back().last = static_cast<int>(live_stocks_.size());
        for (const int route : instance_.stocks[stock].transfers())
            hubs_.feeds[instance_.routes[route].hub] |= scope.levels[route];
    }
}

void Decomposition::for_each_stock(const std::function<void(int, StockPricer&)>& visit) {
    std::vector<double> work(batches_.size());
    context_.workers.run(static_cast<int>(batches_.size()), [&](int batch, int thread) {
        for (const int at : batches_[batch]) visit(live_stocks_[at], pricers_[thread]);
        work[batch] = pricers_[thread].take_work();
    });
    context_.work += std::accumulate(work.begin(), work.end(), 0.0);
}

void Decomposition::price_hubs(const Multipliers& multipliers) {
    const bool first_time = hubs_.least.empty();
    hubs_.least.resize(instance_.stocks.size());
    hubs_.most.resize(instance_.stocks.size());
    for (const int hub : first_time ? instance_.hubs : active_hubs_) {
        if (hubs_.feeds[hub] == 0) continue;
        const Slice demands = instance_.products[instance_.stocks[hub].product].demands;
        const double* asked = &multipliers[layout_.hub_links[hub]];
        double least = model::unlimited;
        double most = -model::unlimited;
        for (const int demand : demands) {
            const double per_unit = asked[demand - demands.first] / instance_.demands[demand].units;
            least = std::min(least, per_unit);
            most = std::max(most, per_unit);
        }
        hubs_.least[hub] = least - 1e-15 * std::abs(least);
        hubs_.most[hub] = most + 1e-15 * std::abs(most);
        context_.work += 4.0 * demands.size();
    }
}

void Decomposition::price_stocks(const Multipliers& multipliers) {
    reduced_.set(multipliers);
    price_hubs(multipliers);
    for_each_stock([&](int stock, StockPricer& pricer) {
        pricer.choose(stock, std::span(choices_).subspan(first_choices_[stock]));
    });
    const auto priced = static_cast<double>(std::ssize(multipliers) - layout_.signed_count + layout_.first_hub_link);
    context_.work += 3e3 + 2 * priced + 5.0 * static_cast<double>(instance_.routes.size());
    gates_.start(multipliers);
    for (const int stock : live_stocks_) {
        const std::vector<Warehouse::Size>& sizes = instance_.warehouses[instance_.stocks[stock].warehouse].sizes;
        for (const int size : indexes(sizes)) gates_.add(sizes[size].gate, choice(stock, size).value);
    }
    gates_.gather();
}

double Decomposition::value_with(double value_of_gates) {
    const double* multipliers = reduced_.multipliers();
    const double served = sum_over(multipliers, static_cast<int>(instance_.demands.size()));
    double value = served + value_of_gates;
    for (const int warehouse : indexes(sizes_)) {
        const std::vector<Warehouse::Size>& sizes = instance_.warehouses[warehouse].sizes;
        for (const int size : indexes(sizes)) sizes_[warehouse] = is_open(sizes[size].gate) ? size : sizes_[warehouse];
    }

    // A pairing's multipliers add up to nothing, but for rounding, which is charged here.
    for (const int pairing : indexes(layout_.together)) {
        const int count = static_cast<int>(instance_.customers[instance_.pairings[pairing].customer].demands.size());
        value -= std::max(0.0, sum_over(&multipliers[layout_.together[pairing]], count));
    }
    // So is rounding in all the sums, the largest of which are those of the demands' and the rules' multipliers.
    const double rules = sum_over(multipliers + layout_.rules, static_cast<int>(instance_.rules.size()));
    return value - 1e-14 * (std::abs(served) + std::abs(value - served) + rules);
}

void Decomposition::activate_hubs() {
    const auto activate = [&](int hub) {
        if (std::exchange(is_active_[hub], 1) == 0) active_hubs_.push_back(hub);
    };
    for (const int stock : live_stocks_) {
        if (!in_use(stock)) continue;
        const StockChoice& choice = this->choice(stock);
        if (const int hub = instance_.routes[choice.level].hub; hub != none) activate(hub);
        if (is_active_[stock] == 0 &&
            std::ranges::find(choice.picks, none, &StockChoice::Pick::position) != choice.picks.end())
            activate(stock);
    }
}

void Decomposition::excess(std::vector<double>& result) {
    result.resize(layout_.weights.size());
    std::fill_n(result.begin(), instance_.demands.size(), 1.0);
    std::fill(result.begin() + std::ssize(instance_.demands), result.begin() + layout_.first_hub_link, 0.0);
    if (!instance_.hubs.empty()) activate_hubs();
    for (const int hub : active_hubs_)
        std::fill_n(&result[layout_.hub_links[hub]], instance_.products[instance_.stocks[hub].product].demands.size(),
                    0.0);
    for (const MultiplierLayout::Link& link : layout_.links)
        std::fill_n(&result[link.multipliers.first], link.multipliers.size(), is_open(link.gate) ? -1.0 : 0.0);
    for (const int at : gates_.left_behind()) result[at] = 0;
    route_units_.assign(instance_.routes.size(), 0);

    // Stocks of one product share multipliers, so a product is one task.
    const auto count_product = [&](int product, int) {
        for (const int stock : instance_.products[product].stocks) count_stock(stock, result);
    };
    if (batches_.size() > 30) {
        context_.workers.run(static_cast<int>(instance_.products.size()), count_product);
    } else {
        for (const int product : indexes(instance_.products)) count_product(product, 0);
    }
    count_rules(result);
    if (layout_.prices_arcs) count_arc_rules(result);
}

void Decomposition::count_stock(int id, std::vector<double>& result) {
    const StockChoice& choice = this->choice(id);
    Load& load = loads_[id] = {};
    if (!in_use(id)) return;
    const int first_demand = instance_.products[instance_.stocks[id].product].demands.first;
    for (const StockChoice::Pick& pick : choice.picks) {
        const Load picked = instance_.demands[pick.demand].load() * pick.share;
        const Route& route = instance_.routes[pick.route];
        const int place = pick.demand - first_demand;
        load += picked;
        route_units_[pick.route] += picked.units;
        result[pick.position == none ? layout_.hub_links[id] + place : pick.demand] -= pick.share;
        if (route.hub != none) result[layout_.hub_links[route.hub] + place] += pick.share;
        if (route.source != none && layout_.source_links[route.source] != none)
            result[layout_.source_links[route.source] + place] += pick.share;
        if (!route.alone && layout_.route_links[pick.route] != none)
            result[layout_.route_links[pick.route] + place] += pick.share;
    }
    if (instance_.routes[choice.level].alone && layout_.route_links[choice.level] != none)
        result[layout_.route_links[choice.level]] += 1;
}

void Decomposition::count_rules(std::vector<double>& result) {
    const auto times = [&](double units) {
        return [&, units](int rule, double amount) {
            result[layout_.rules + rule] += units * amount / instance_.rules[rule].scale;
        };
    };
    for (const int id : indexes(instance_.rules)) {
        const SideRule& rule = instance_.rules[id];
        result[layout_.rules + id] = -gates_.room(rule, reduced_.rule_price(id)) / rule.scale;
    }
    std::vector<double> needed(instance_.needs.size());
    for (const int id : live_stocks_) {
        if (loads_[id].units == 0) continue;
        const Stock& stock = instance_.stocks[id];
        const Warehouse::Size& size = instance_.warehouses[stock.warehouse].sizes[sizes_[stock.warehouse]];
        size.rules.for_each_use(instance_.products[stock.product].capacity_use, times(loads_[id].units));
        if (size.space != none && stock.cost.volume_m3() > 0)
            times(1)(size.space, stock.cost.space_m3(instance_.routes[choice(id).level].lead, loads_[id],
                                                     reduced_.rule_price(size.space)));
        for (const int route : stock.routes) {
            if (route_units_[route] == 0) continue;
            instance_.for_each_use(instance_.routes[route], times(route_units_[route]));
            for (const Source::Input& input : instance_.inputs_of(instance_.routes[route]))
                needed[input.need] += input.quantity * route_units_[route];
        }
    }
    for (const int need : indexes(needed)) {
        if (needed[need] > 0)
            instance_.for_each_use(instance_.routes[reduced_.cheapest_route(need)], times(needed[need]));
    }
}

void Decomposition::count_arc_rules(std::vector<double>& result) {
    std::vector<double> picked_weight(layout_.together.size());
    for (const int stock : live_stocks_) {
        if (!in_use(stock)) continue;
        for (const StockChoice::Pick& pick : choice(stock).picks) {
            if (pick.position == none) continue;
            const int lane = (*scope_.arcs[stock])[pick.position].lane;
            const int place = instance_.demands[pick.demand].place;
            instance_.for_each_use(instance_.stocks[stock], pick.demand, lane, [&](int rule, double amount) {
                result[layout_.rules + rule] += pick.share * amount / instance_.rules[rule].scale;
            });
            if (layout_.lane_links[lane] != none) result[layout_.lane_links[lane] + place] += pick.share;
            if (!instance_.one_warehouse) continue;
            const int pairing = instance_.lanes[lane].pairing;
            result[layout_.together[pairing] + place] += pick.share;
            picked_weight[pairing] += pick.share * layout_.weights[layout_.together[pairing] + place];
        }
    }
    // Measured from the customer's weighted mean, so that a step leaves the sum of the pairing's multipliers at 0.
    for (const int pairing : indexes(picked_weight)) {
        if (picked_weight[pairing] == 0) continue;
        const int first = layout_.together[pairing];
        const int count = static_cast<int>(instance_.customers[instance_.pairings[pairing].customer].demands.size());
        const double mean = picked_weight[pairing] / sum_over(&layout_.weights[first], count);
        for (int at = first; at < first + count; ++at) result[at] -= mean;
    }
}

}  // namespace entrepot::solver
