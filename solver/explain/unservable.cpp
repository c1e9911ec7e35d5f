#include <fmt/format.h>

#include <algorithm>

#include "model/input/table.hpp"
#include "solver/explain/supply.hpp"

namespace entrepot::solver::explain {
namespace {

// What stops a lane from serving a demand, in the order of the checks. The lane that gets furthest is the one reported.
enum class Obstacle { closed, too_slow, banned, unsupplied, lane_too_small, warehouse_too_small, none };

struct Attempt {
    Obstacle obstacle = Obstacle::none;
    double needed = 0;
    double limit = 0;
    const model::Lane* lane = nullptr;

    [[nodiscard]] bool beats(const Attempt& other) const {
        return obstacle != other.obstacle ? obstacle > other.obstacle : needed - limit < other.needed - other.limit;
    }
};

class CustomerCheck {
public:
    CustomerCheck(const model::Network& network, const Supply& supply, std::span<const model::Demand> demands)
        : network_(network),
          supply_(supply),
          demands_(demands),
          customer_(network.site(demands.front().customer)),
          lanes_(network.lanes_into(demands.front().customer)) {}

    // Products with no usable source are left to the check of the sources, which names the cause.
    void report(const std::vector<bool>& has_usable_source, Problems& problems) const {
        if (lanes_.empty()) return problems.push_back(no_lane());
        bool each_servable = true;
        for (const model::Demand& demand : demands_) {
            const Attempt best = best_attempt(demand);
            if (best.obstacle == Obstacle::none) continue;
            each_servable = false;
            if (best.obstacle == Obstacle::unsupplied && !has_usable_source[demand.product]) continue;
            problems.push_back(describe(demand, best));
            if (best.obstacle <= Obstacle::too_slow) return;
        }
        if (each_servable && network_.settings().one_warehouse) check_one_warehouse(problems);
    }

private:
    [[nodiscard]] double load(const model::Demand& demand) const {
        return network_.units_per_year(demand) * network_.item(demand.product).capacity_use;
    }

    [[nodiscard]] Attempt attempt(const model::Demand& demand, const model::Lane& lane) const {
        const model::Site& warehouse = network_.site(lane.origin);
        const double tonnes = network_.units_per_year(demand) * network_.item(demand.product).tonnes();
        if (warehouse.status == model::SiteStatus::closed) return {Obstacle::closed, 0, 0, &lane};
        if (!network_.delivers_in_time(lane)) {
            return {Obstacle::too_slow, lane.transit_days, customer_.max_delivery_days, &lane};
        }
        if (!network_.stocking(lane.origin, demand.product).allowed) return {Obstacle::banned, 0, 0, &lane};
        if (supply_.days_into(lane.origin, demand.product) == model::unlimited) {
            return {Obstacle::unsupplied, 0, 0, &lane};
        }
        if (surely_over(tonnes, lane.capacity_tonnes_per_year)) {
            return {Obstacle::lane_too_small, tonnes, lane.capacity_tonnes_per_year, &lane};
        }
        if (surely_over(load(demand), warehouse.capacity_per_year)) {
            return {Obstacle::warehouse_too_small, load(demand), warehouse.capacity_per_year, &lane};
        }
        return {Obstacle::none, 0, 0, &lane};
    }

    [[nodiscard]] Attempt best_attempt(const model::Demand& demand) const {
        Attempt best = attempt(demand, lanes_.front());
        for (std::size_t l = 1; l < lanes_.size() && best.obstacle != Obstacle::none; ++l) {
            const Attempt next = attempt(demand, lanes_[l]);
            if (next.beats(best)) best = next;
        }
        return best;
    }

    [[nodiscard]] model::Problem no_lane() const {
        const auto& rates = network_.records().rates;
        const bool rated = std::any_of(rates.begin(), rates.end(),
                                       [](const model::Rate& rate) { return rate.leg == model::Leg::outbound; });
        const char* cure = !rated               ? "add a row to lanes, or an outbound rate"
                           : customer_.position ? "no warehouse with coordinates is within the outbound rates' max_km"
                                                : "rates need its latitude and longitude";
        return conflict("sites", "site=" + customer_.code, "", "",
                        fmt::format("{} has demand, but no lane from any warehouse: {}", customer_.code, cure));
    }

    [[nodiscard]] model::Problem describe(const model::Demand& demand, const Attempt& best) const {
        const std::string& customer = customer_.code;
        const std::string& product = network_.item(demand.product).code;
        const std::string& warehouse = network_.site(best.lane->origin).code;
        const auto about_demand = [&](const std::string& message) {
            return conflict("demand", fmt::format("customer={}, product={}", customer, product), "", "", message);
        };
        const std::string short_by = amount(best.needed - best.limit);
        switch (best.obstacle) {
            case Obstacle::closed:
                return conflict("sites", "site=" + warehouse, "status", "closed",
                                fmt::format("every warehouse with a lane to {} is closed", customer));
            case Obstacle::too_slow:
                return conflict("sites", "site=" + customer, "max_delivery_days", model::format_number(best.limit),
                                fmt::format("{} is {} from the nearest warehouse, {}, and allows {}", customer,
                                            counted(raised_to_cover(best.limit, best.needed), "day"), warehouse,
                                            exact(best.limit)));
            case Obstacle::banned:
                return conflict(
                    "stocking", fmt::format("warehouse={}, product={}", warehouse, product), "allowed", "false",
                    fmt::format("no warehouse that can deliver to {} is allowed to stock {}", customer, product));
            case Obstacle::unsupplied:
                return about_demand(fmt::format(
                    "no lane brings {} from a usable source to a warehouse that can deliver it to {}, such as {}",
                    product, customer, warehouse));
            case Obstacle::lane_too_small:
                return about_demand(fmt::format(
                    "this demand of {} tonnes a year is too large for any one lane: the largest, from {} by {}, is "
                    "short by {} tonnes a year",
                    amount(best.needed), warehouse, network_.modes()[best.lane->mode], short_by));
            default:
                return about_demand(fmt::format(
                    "this demand takes {} units of capacity a year, too much for any one warehouse: the largest that "
                    "can serve it, {}, is short by {} units a year",
                    amount(best.needed), warehouse, short_by));
        }
    }

    void check_one_warehouse(Problems& problems) const {
        double total = 0;
        for (const model::Demand& demand : demands_) total += load(demand);
        const model::Site* largest = nullptr;
        for (auto first = lanes_.begin(), last = first; first != lanes_.end(); first = last) {
            last = std::find_if(first, lanes_.end(), [&](const auto& lane) { return lane.origin != first->origin; });
            const auto is_servable = [&](const model::Demand& demand) {
                return std::any_of(first, last,
                                   [&](const auto& lane) { return attempt(demand, lane).obstacle == Obstacle::none; });
            };
            if (!std::all_of(demands_.begin(), demands_.end(), is_servable)) continue;
            const model::Site& warehouse = network_.site(first->origin);
            if (!surely_over(total, warehouse.capacity_per_year)) return;
            if (largest == nullptr || warehouse.capacity_per_year > largest->capacity_per_year) largest = &warehouse;
        }
        problems.push_back(conflict(
            "settings", "setting=customer_sourcing", "value", "one_warehouse",
            largest == nullptr
                ? fmt::format("no one warehouse can deliver all of {}'s products", customer_.code)
                : fmt::format("{} takes {} units of capacity a year, too much for any one warehouse: the largest that "
                              "can serve it, {}, is short by {} units a year",
                              customer_.code, amount(total), largest->code,
                              amount(total - largest->capacity_per_year))));
    }

    const model::Network& network_;
    const Supply& supply_;
    std::span<const model::Demand> demands_;
    const model::Site& customer_;
    std::vector<model::Lane> lanes_;
};

}  // namespace

Problems unservable_demands(const model::Network& network, const Supply& supply) {
    std::vector<bool> has_usable_source(network.items().size());
    for (const model::Source& source : network.sources()) {
        if (supply.most_units(source) > 0) has_usable_source[source.item] = true;
    }
    Problems problems;
    const std::vector<model::Demand>& demands = network.demands();
    for (auto first = demands.begin(), last = first; first != demands.end(); first = last) {
        last = std::find_if(first, demands.end(), [&](const auto& other) { return other.customer != first->customer; });
        CustomerCheck(network, supply, {first, last}).report(has_usable_source, problems);
    }
    return problems;
}

}  // namespace entrepot::solver::explain
