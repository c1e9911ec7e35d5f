#include "solver/context/multiplier_layout.hpp"

#include <algorithm>
#include <numeric>

#include "solver/context/cost_scales.hpp"
#include "solver/context/vectors.hpp"

namespace entrepot::solver {
namespace {

// The weight of each kind of multiplier, relative to the cost that its rule bears on. They were tuned together, on
// many shapes.
constexpr double together_weight = 1.2;
constexpr double rule_weight = 0.7;
constexpr double link_weight = 0.75;
constexpr double hub_weight = 0.4;
constexpr double single_route_weight = 0.1;

/// Past this many multipliers, split routes are tied to their lanes' gates by total flow alone: a weaker bound, but
/// quicker.
constexpr double most_route_links = 2e6;

class LayoutBuilder {
public:
    LayoutBuilder(const Instance& instance, MultiplierLayout& layout)
        : instance_(instance), layout_(layout), scales_(instance) {}

    void build() {
        layout_.weights = scales_.by_demand;
        layout_.cost_scale = std::accumulate(layout_.weights.begin(), layout_.weights.end(), 0.0);
        if (instance_.one_warehouse) {
            for (const Pairing& pairing : instance_.pairings)
                layout_.together.push_back(
                    add_per_demand(instance_.customers[pairing.customer].demands, together_weight).first);
        }
        layout_.first_hub_link = pad();
        layout_.hub_links.assign(instance_.stocks.size(), none);
        for (const int hub : instance_.hubs) {
            layout_.hub_links[hub] =
                add_per_demand(instance_.products[instance_.stocks[hub].product].demands, hub_weight).first;
            pad();
        }
        layout_.signed_count = layout_.rules = size();
        for (const int rule : indexes(instance_.rules))
            layout_.weights.push_back(instance_.rules[rule].priced ? rule_weight * scales_.by_rule[rule] : 0);
        add_source_links();
        add_route_links();
        add_lane_links();
        pad();
    }

private:
    [[nodiscard]] int size() const { return static_cast<int>(layout_.weights.size()); }

    int pad() {
        while (size() % quad_width != 0) layout_.weights.push_back(0);
        return size();
    }

    template <class Demands>
    Slice add_per_demand(const Demands& demands, double factor) {
        const int first = size();
        for (const int demand : demands) layout_.weights.push_back(factor * layout_.weights[demand]);
        return {first, size()};
    }

    int add_link(int gate, Slice multipliers) {
        layout_.links.push_back({gate, multipliers});
        return multipliers.first;
    }

    void add_source_links() {
        layout_.source_links.assign(instance_.sources.size(), none);
        for (const Stock& stock : instance_.stocks) {
            for (const int route : stock.source_routes()) {
                const int source = instance_.routes[route].source;
                if (source == none || layout_.source_links[source] != none) continue;
                const int gate = instance_.sources[source].gate;
                if (!instance_.gates[gate].forced_open)
                    layout_.source_links[source] =
                        add_link(gate, add_per_demand(instance_.products[stock.product].demands, link_weight));
            }
        }
    }

    void add_route_links() {
        layout_.route_links.assign(instance_.routes.size(), none);

        double split_links = 0;
        for (const Stock& stock : instance_.stocks) {
            for (const int route : stock.source_routes())
                split_links +=
                    instance_.routes[route].lane_gate == none ? 0 : instance_.products[stock.product].demands.size();
        }
        for (const Stock& stock : instance_.stocks) {
            const Product& product = instance_.products[stock.product];
            for (const int id : stock.routes) {
                const Route& route = instance_.routes[id];
                if (route.lane_gate == none) continue;
                if (route.alone) {
                    const double units =
                        std::min(route.most_units, product.load.units / std::sqrt(product.stocks.size()));
                    layout_.weights.push_back(single_route_weight * scales_.per_unit[product.item] * units);
                    layout_.route_links[id] = add_link(route.lane_gate, {size() - 1, size()});
                } else if (split_links <= most_route_links) {
                    layout_.route_links[id] = add_link(route.lane_gate, add_per_demand(product.demands, link_weight));
                }
            }
        }
    }

    void add_lane_links() {
        layout_.prices_arcs = instance_.one_warehouse || !instance_.coverage.empty();
        layout_.lane_links.assign(instance_.lanes.size(), none);
        for (const int id : indexes(instance_.lanes)) {
            const DeliveryLane& lane = instance_.lanes[id];
            layout_.prices_arcs =
                layout_.prices_arcs || lane.gate != none || lane.limit != none || lane.co2_kg_per_tonne > 0;
            const bool packed = lane.limit != none && !instance_.rules[lane.limit].priced;
            if (lane.gate == none && !packed) continue;
            const Slice multipliers =
                add_per_demand(instance_.customers[instance_.pairings[lane.pairing].customer].demands, link_weight);
            layout_.lane_links[id] = add_link(packed ? instance_.rules[lane.limit].gate : lane.gate, multipliers);
            if (packed) layout_.links.back().packed_lane = id;
        }
    }

    const Instance& instance_;
    MultiplierLayout& layout_;
    CostScales scales_;
};

}  // namespace

MultiplierLayout::MultiplierLayout(const Instance& instance) {
    LayoutBuilder(instance, *this).build();
    cost_ceiling = 2 * cost_of_everything(instance) + cost_scale;
}

}  // namespace entrepot::solver
