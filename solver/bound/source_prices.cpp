#include "solver/bound/source_prices.hpp"

#include <utility>

namespace entrepot::solver {

SourcePrices::SourcePrices(SearchContext& context, const ReducedCosts& reduced)
    : context_(context),
      instance_(context.instance),
      layout_(context.layout),
      reduced_(reduced),
      supplies_(instance_.needs.size()),
      by_demand_(instance_.sources.size()),
      totals_(instance_.sources.size()),
      makers_(instance_.products.size()),
      first_made_(instance_.sources.size(), none) {
    for (const double units : layout_.catchments.units) per_unit_.push_back(1 / units);
    std::vector<bool> usable(instance_.sources.size());
    for (const int id : indexes(instance_.routes)) {
        if (reduced.usable(id) && instance_.routes[id].source != none) usable[instance_.routes[id].source] = true;
    }
    for (const int product : indexes(instance_.products)) {
        const Slice catchments = layout_.catchments.of_product[product];
        // Each product starts no earlier than its first catchment, so that no source's start is negative.
        made_.resize(std::max<std::size_t>(made_.size(), catchments.first));
        for (const int source : layout_.makers[product]) {
            if (!usable[source]) continue;
            makers_[product].push_back(source);
            totals_[source].resize(instance_.products[product].demands.size());
            first_made_[source] = indexes(made_).last - catchments.first;
            made_.resize(made_.size() + catchments.size());
        }
    }
}

void SourcePrices::list_supplies() {
    for (const int need : indexes(instance_.needs)) {
        std::vector<Supply>& supplies = supplies_[need];
        supplies.clear();
        if (reduced_.cheapest_route(need) == none) continue;
        const double cheapest = reduced_.route_price(instance_.routes[reduced_.cheapest_route(need)]);
        for (const int id : instance_.needs[need].routes) {
            if (!reduced_.usable(id)) continue;
            const Route& route = instance_.routes[id];
            const Supply supply{id, layout_.material_links[route.source], reduced_.route_price(route) - cheapest};
            if (supplies.empty() || supplies.back().link != supply.link) supplies.push_back(supply);
            if (supply.dearer_by < supplies.back().dearer_by) supplies.back() = supply;
        }
    }
}

void SourcePrices::price_product(int product) {
    const Slice demands = instance_.products[product].demands;
    const Slice catchments = layout_.catchments.of_product[product];
    thread_local std::vector<double> extra;
    thread_local std::vector<double> least;
    for (const int source : makers_[product]) {
        extra.assign(catchments.size(), 0);
        for (const int at : indexes(instance_.sources[source].inputs)) {
            const Source::Input& input = instance_.sources[source].inputs[at];
            const int offset = layout_.material_offsets[product][at];
            least.assign(catchments.size(), model::unlimited);
            for (const Supply& supply : supplies_[input.need]) {
                for (const int place : indexes(least))
                    least[place] = std::min(
                        least[place], extra_cost(supply, input.quantity, offset + place, catchments.first + place));
            }
            for (const int place : indexes(least)) extra[place] += least[place];
        }
        const double* own = by_demand_[source];
        const int* catchment = &layout_.catchments.of_demand[demands.first];
        const Demand* demand = &instance_.demands[demands.first];
        double* totals = totals_[source].data();
        for (int place = 0; place < demands.size(); ++place)
            totals[place] =
                (own == nullptr ? 0 : own[place]) + demand[place].units * extra[catchment[place] - catchments.first];
        by_demand_[source] = totals;
    }
}

void SourcePrices::update() {
    for (const int source : indexes(by_demand_)) {
        const int link = layout_.source_links[source];
        by_demand_[source] = link == none ? nullptr : reduced_.multipliers() + link;
    }
    double work = 0;
    for (const int product : indexes(makers_))
        work += static_cast<double>(makers_[product].size()) *
                (instance_.products[product].demands.size() + 10.0 * layout_.catchments.of_product[product].size());
    if (work == 0) return;
    list_supplies();
    constexpr double worth_sharing = 3e4;
    if (work > worth_sharing) {
        context_.workers.run(indexes(makers_).last, [&](int product, int) { price_product(product); });
    } else {
        for (const int product : indexes(makers_)) price_product(product);
    }
    context_.work += work;
}

void SourcePrices::buy_materials(std::vector<double>& route_units, std::vector<double>& excess) {
    for (const int product : indexes(makers_)) {
        const Slice catchments = layout_.catchments.of_product[product];
        for (const int source : makers_[product]) {
            const std::vector<Source::Input>& inputs = instance_.sources[source].inputs;
            for (const int catchment : catchments) {
                const double units = std::exchange(made_[first_made_[source] + catchment], 0);
                for (const int at : units > 0 ? indexes(inputs) : Slice()) {
                    const int offset = layout_.material_offsets[product][at] + catchment - catchments.first;
                    const Supply& supply = *std::ranges::min_element(
                        supplies_[inputs[at].need], {},
                        [&](const Supply& each) { return extra_cost(each, inputs[at].quantity, offset, catchment); });
                    route_units[supply.route] += inputs[at].quantity * units;
                    if (supply.link != none) excess[supply.link + offset] += units * per_unit_[catchment];
                }
            }
        }
    }
}

}  // namespace entrepot::solver
