#include "solver/context/multiplier_layout.hpp"

#include <algorithm>
#include <numeric>

#include "solver/context/cost_scales.hpp"
#include "solver/context/vectors.hpp"

namespace entrepot::solver {
namespace {

// The weight of each kind of multiplier, relative to the cost that its rule bears on. They were tuned together, on
// many shapes.
constexpr double together_weight = 0.8;
constexpr double rule_weight = 0.45;
constexpr double link_weight = 0.9;
constexpr double hub_weight = 0.4;
constexpr double single_route_weight = 0.25;
constexpr double material_link_weight = 0.1;
constexpr double origin_link_weight = 6;

/// Past this many multipliers, split routes are tied to their lanes' gates by total flow alone: a weaker bound, but
/// quicker.
constexpr double most_route_links = 2e6;
/// The same for the sources of materials.
constexpr double most_material_links = 2e6;

class LayoutBuilder {
public:
    LayoutBuilder(const Instance& instance, MultiplierLayout& layout)
        : instance_(instance), layout_(layout), scales_(instance) {}

    void build() {
        layout_.weights = scales_.by_demand;
        layout_.cost_scale = std::accumulate(layout_.weights.begin(), layout_.weights.end(), 0.0);
        if (instance_.one_warehouse) add_pairings();
        pad();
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
        add_material_links();
        add_origin_links();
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

    /// Those of a warehouse lie together, as its stocks are priced together.
    void add_pairings() {
        std::vector<int> order(instance_.pairings.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, [&](int pairing) { return instance_.pairings[pairing].warehouse; });
        layout_.together.resize(order.size());
        for (const int id : order)
            layout_.together[id] =
                add_per_demand(instance_.customers[instance_.pairings[id].customer].demands, together_weight);
        for (const DeliveryLane& lane : instance_.lanes) layout_.lane_pairings.push_back(lane.pairing);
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
        layout_.prices_lanes = !instance_.coverage.empty();
        layout_.lane_links.assign(instance_.lanes.size(), none);
        for (const int id : indexes(instance_.lanes)) {
            const DeliveryLane& lane = instance_.lanes[id];
            layout_.prices_lanes =
                layout_.prices_lanes || lane.gate != none || lane.limit != none || lane.co2_kg_per_tonne > 0;
            const bool packed = lane.limit != none && !instance_.rules[lane.limit].priced;
            if (lane.gate == none && !packed) continue;
            const Slice multipliers =
                add_per_demand(instance_.customers[instance_.pairings[lane.pairing].customer].demands, link_weight);
            layout_.lane_links[id] = add_link(packed ? instance_.rules[lane.limit].gate : lane.gate, multipliers);
            if (packed) layout_.links.back().packed_lane = id;
        }
    }

    /// By material: the weight of each catchment of each product that is made of it.
    std::vector<std::vector<double>> catchment_weights() {
        std::vector<double> weights(layout_.catchments.units.size());
        for (const int demand : indexes(instance_.demands))
            weights[layout_.catchments.of_demand[demand]] += material_link_weight * layout_.weights[demand];
        std::vector<std::vector<double>> by_material(instance_.provisions.size());
        for (const int product : indexes(instance_.products)) {
            std::vector<int>& offsets = layout_.material_offsets.emplace_back();
            for (const model::Ingredient& line : instance_.network->bom(instance_.products[product].item)) {
                offsets.push_back(indexes(by_material[line.material]).last);
                for (const int catchment : layout_.catchments.of_product[product])
                    by_material[line.material].push_back(weights[catchment]);
            }
        }
        return by_material;
    }

    void add_material_links() {
        layout_.material_links.assign(instance_.sources.size(), none);
        layout_.makers.resize(instance_.products.size());
        const std::vector<std::vector<double>> weights = catchment_weights();
        std::vector<int> linked;
        double count = 0;
        for (const int id : indexes(instance_.sources)) {
            const Source& source = instance_.sources[id];
            if (weights[source.item].empty() || instance_.gates[source.gate].forced_open) continue;
            linked.push_back(id);
            count += static_cast<double>(weights[source.item].size());
        }
        if (linked.empty() || count > most_material_links) return;
        for (const int id : linked) {
            const std::vector<double>& own = weights[instance_.sources[id].item];
            layout_.material_links[id] = add_link(instance_.sources[id].gate, {size(), size() + indexes(own).last});
            layout_.weights.insert(layout_.weights.end(), own.begin(), own.end());
        }
        std::vector<int> product_of(instance_.provisions.size(), none);  // by item
        for (const int product : indexes(instance_.products)) product_of[instance_.products[product].item] = product;
        for (const int id : indexes(instance_.sources)) {
            const Source& source = instance_.sources[id];
            if (!source.inputs.empty() && product_of[source.item] != none)
                layout_.makers[product_of[source.item]].push_back(id);
        }
    }

    void add_origin_links() {
        layout_.origin_links.assign(instance_.gates.size(), none);
        for (const int id : indexes(instance_.gates)) {
            const Gate& gate = instance_.gates[id];
            if (gate.origin == none || instance_.gates[gate.origin].forced_open) continue;
            layout_.weights.push_back(origin_link_weight * gate.cost);
            layout_.origin_links[id] = add_link(gate.origin, {size() - 1, size()});
        }
    }

    const Instance& instance_;
    MultiplierLayout& layout_;
    CostScales scales_;
};

}  // namespace

MultiplierLayout::MultiplierLayout(const Instance& instance) : catchments(instance) {
    LayoutBuilder(instance, *this).build();
    cost_ceiling = 2 * cost_of_everything(instance) + cost_scale;
}

}  // namespace entrepot::solver
