#include "tests/oracle/paths.hpp"

#include <algorithm>
#include <map>

namespace entrepot::oracle {
namespace {

class PathList {
public:
    explicit PathList(const model::Network& network) : network_(network) {
        for (int d = 0; d < std::ssize(network.demands()); ++d) add_deliveries(d);
        for (int pool = 0; pool < std::ssize(paths_.pools); ++pool) add_feeds(pool);
        add_materials();
    }

    [[nodiscard]] Paths take() { return std::move(paths_); }

private:
    [[nodiscard]] std::vector<Step> steps_into(model::SiteId site, model::ItemId item) const {
        std::vector<Step> steps;
        for (const model::Lane& lane : network_.lanes_into(site)) {
            const model::Site& origin = network_.site(lane.origin);
            if (origin.status == model::SiteStatus::closed || origin.lost) continue;
            const double variance = std::pow(lane.transit_days_std, 2);
            if (origin.kind == model::SiteKind::warehouse) {
                if (!network_.stocking(lane.origin, item).allowed) continue;
                steps.push_back({lane, nullptr, lane.transit_days, variance});
            } else if (const model::Source* source = network_.find_source(lane.origin, item)) {
                steps.push_back({lane, source, source->lead_days + lane.transit_days,
                                 variance + std::pow(source->lead_days_std, 2)});
            }
        }
        return steps;
    }

    int pool_at(model::SiteId warehouse, model::ItemId product) {
        const auto [found, is_new] = pools_.try_emplace({warehouse, product}, static_cast<int>(pools_.size()));
        if (is_new) {
            paths_.pools.push_back({warehouse, product, network_.stocking(warehouse, product),
                                    network_.item(product).volume_m3, network_.settings().days_per_year,
                                    network_.item(product).common_variation});
        }
        return found->second;
    }

    void add(Path path) {
        const model::Item& item = network_.item(path.item);
        const model::Settings& settings = network_.settings();
        for (const auto& [lane, source, days, days_variance] : path.steps) {
            const double holding = settings.holding_rate * item.unit_value * lane.transit_days / settings.days_per_year;
            path.cost += path.units * (lane.cost_per_unit + lane.cost_per_tonne * item.weight_kg / 1000 + holding);
            path.co2_kg += path.units * lane.co2_kg_per_tonne * item.weight_kg / 1000;
            if (source == nullptr) continue;
            path.cost += path.units * source->unit_cost;
            path.co2_kg += path.units * source->co2_kg_per_unit;
        }
        path.cost += path.co2_kg / 1000 * settings.co2_cost_per_tonne;
        paths_.all.push_back(std::move(path));
    }

    void add_deliveries(int d) {
        const model::Demand& demand = network_.demands()[d];
        const Path whole{.item = demand.product,
                         .units = demand.mean_per_day * network_.settings().days_per_year,
                         .demand = d,
                         .variance_per_day = demand.std_per_day * demand.std_per_day};
        demanded_[demand.product] += whole.units;
        if (!std::isinf(demand.unserved_cost_per_unit)) {
            paths_.all.emplace_back(whole).cost = whole.units * demand.unserved_cost_per_unit;
        }
        for (const Step& delivery : steps_into(demand.customer, demand.product)) {
            if (!fits(delivery.days, network_.site(demand.customer).max_delivery_days)) continue;
            Path path = whole;
            path.steps = {delivery};
            if (delivery.source == nullptr) path.pool = pool_at(delivery.lane.origin, demand.product);
            add(path);
            if (path.pool == none || network_.distribution_only()) continue;
            for (const Step& transfer : steps_into(delivery.lane.origin, demand.product)) {
                if (transfer.source != nullptr) continue;
                path.steps = {delivery, transfer};
                path.hub = pool_at(transfer.lane.origin, demand.product);
                add(path);
            }
        }
    }

    void add_feeds(int p) {
        Pool& pool = paths_.pools[p];
        const std::vector<Step> steps = steps_into(pool.warehouse, pool.product);
        if (network_.distribution_only() || steps.empty()) return;
        pool.inbound_days = std::ranges::min(steps, {}, &Step::days).days;
        pool.inbound_variance = std::ranges::min(steps, {}, &Step::days_variance).days_variance;
        for (const Step& step : steps) {
            if (step.source == nullptr) continue;
            add({.item = pool.product, .units = demanded_[pool.product], .steps = {step}, .feeds = p});
        }
    }

    void add_materials() {
        std::map<model::ItemId, double> needed;
        for (const auto& [product, units] : demanded_) {
            for (const model::Ingredient& part : network_.bom(product)) needed[part.material] += part.quantity * units;
        }
        for (const model::SiteId plant : network_.sites_of(model::SiteKind::plant)) {
            for (const auto& [material, units] : needed) {
                for (const Step& step : steps_into(plant, material)) {
                    add({.item = material, .units = units, .steps = {step}});
                }
            }
        }
    }

    const model::Network& network_;
    Paths paths_;
    std::map<std::pair<model::SiteId, model::ItemId>, int> pools_;
    std::map<model::ItemId, double> demanded_;
};

}  // namespace

Paths list_paths(const model::Network& network) {
    return PathList(network).take();
}

}  // namespace entrepot::oracle
