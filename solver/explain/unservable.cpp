#include <fmt/format.h>

#include <algorithm>

#include "model/input/table.hpp"
#include "solver/explain/supply.hpp"

namespace entrepot::solver::explain {
namespace {

// What stops a lane from serving a demand, in the order of the checks. The lane that gets furthest is the one reported.
enum class Obstacle {
    no_source,
    closed,
    too_slow,
    banned,
    unsupplied,
    lane_too_small,
    source_too_small,
    site_too_small,
    none
};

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
          lanes_(network.lanes_into(demands.front().customer)) {
        const auto is_direct = [&](const model::Lane& lane) { return !from_warehouse(lane); };
        if (std::ranges::any_of(lanes_, is_direct)) origin_ = "site";
    }

    // Products with no usable source are left to the check of the sources, which names the cause.
    void report(const std::vector<bool>& has_usable_source, Problems& problems) const {
        if (std::ranges::none_of(demands_, must_be_served)) return;
        if (lanes_.empty()) return problems.push_back(no_lane());
        bool each_servable = true;
        for (const model::Demand& demand : demands_) {
            if (!must_be_served(demand)) continue;
            const Attempt best = best_attempt(demand);
            if (best.obstacle == Obstacle::none) continue;
            if (network_.settings().split_demand && fits_when_split(demand)) continue;
            each_servable = false;
            if (best.obstacle == Obstacle::unsupplied && !has_usable_source[demand.product]) continue;
            problems.push_back(describe(demand, best));
            // What holds for the warehouses' lanes holds for every product.
            if (best.obstacle <= Obstacle::too_slow && origin_ == "warehouse") return;
        }
        if (each_servable && network_.settings().one_warehouse) check_one_warehouse(problems);
    }

    // Adds the units that could be delivered within the days of each row of coverage.
    void add_coverable(std::vector<double>& units) const {
        for (std::size_t d = 0; d < demands_.size() && !units.empty(); ++d) {
            double days = model::unlimited;
            for (const model::Lane& lane : lanes_) {
                const double own = network_.delivery_days(lane, demands_[d].product);
                if (own < days && attempt(demands_[d], lane).obstacle >= Obstacle::lane_too_small) days = own;
            }
            for (std::size_t row = 0; row < units.size(); ++row) {
                if (!model::within_days(days, network_.records().coverage[row].within_days)) continue;
                units[row] += network_.units_per_year(demands_[d]);
            }
        }
    }

private:
    [[nodiscard]] bool from_warehouse(const model::Lane& lane) const {
        return network_.site(lane.origin).kind == model::SiteKind::warehouse;
    }

    [[nodiscard]] double capacity(model::SiteId site) const {
        return network_.site(site).most(&model::SiteSize::capacity_per_year);
    }

    [[nodiscard]] double load(const model::Demand& demand) const {
        return network_.units_per_year(demand) * network_.item(demand.product).capacity_use;
    }

    [[nodiscard]] double tonnes(const model::Demand& demand) const {
        return network_.units_per_year(demand) * network_.item(demand.product).tonnes();
    }

    [[nodiscard]] Attempt attempt(const model::Demand& demand, const model::Lane& lane) const {
        const model::Source* source =
            from_warehouse(lane) ? nullptr : network_.find_source(lane.origin, demand.product);
        if (!from_warehouse(lane) && source == nullptr) return {Obstacle::no_source, 0, 0, &lane};
        if (!network_.site(lane.origin).can_ship()) return {Obstacle::closed, 0, 0, &lane};
        if (!network_.delivers_in_time(lane, demand.product)) {
            return {Obstacle::too_slow, network_.delivery_days(lane, demand.product), customer_.max_delivery_days,
                    &lane};
        }
        if (source == nullptr && !network_.stocking(lane.origin, demand.product).allowed) {
            return {Obstacle::banned, 0, 0, &lane};
        }
        if (source != nullptr ? supply_.lacks(*source).has_value()
                              : supply_.days_into(lane.origin, demand.product) == model::unlimited) {
            return {Obstacle::unsupplied, 0, 0, &lane};
        }
        if (surely_over(tonnes(demand), lane.capacity_tonnes_per_year)) {
            return {Obstacle::lane_too_small, tonnes(demand), lane.capacity_tonnes_per_year, &lane};
        }
        if (source != nullptr && surely_over(network_.units_per_year(demand), source->capacity_per_year)) {
            return {Obstacle::source_too_small, network_.units_per_year(demand), source->capacity_per_year, &lane};
        }
        if (surely_over(load(demand), capacity(lane.origin))) {
            return {Obstacle::site_too_small, load(demand), capacity(lane.origin), &lane};
        }
        return {Obstacle::none, 0, 0, &lane};
    }

    [[nodiscard]] std::vector<std::span<const model::Lane>> lanes_by_origin() const {
        std::vector<std::span<const model::Lane>> all;
        for (auto first = lanes_.begin(), last = first; first != lanes_.end(); first = last) {
            last = std::find_if(first, lanes_.end(), [&](const auto& lane) { return lane.origin != first->origin; });
            all.emplace_back(first, last);
        }
        return all;
    }

    // The most of a demand that all of its lanes could carry together, as a share.
    [[nodiscard]] double share_when_split(const model::Demand& demand) const {
        const auto share = [](double limit, double needed) { return needed > limit ? limit / needed : 1; };
        double total = 0;
        for (const std::span<const model::Lane> lanes : lanes_by_origin()) {
            double carried = 0;
            for (const model::Lane& lane : lanes) {
                if (attempt(demand, lane).obstacle < Obstacle::lane_too_small) continue;
                carried += share(lane.capacity_tonnes_per_year, tonnes(demand));
            }
            if (const model::Source* source = network_.find_source(lanes[0].origin, demand.product)) {
                carried = std::min(carried, share(source->capacity_per_year, network_.units_per_year(demand)));
            }
            total += std::min(carried, share(capacity(lanes[0].origin), load(demand)));
        }
        return total;
    }

    [[nodiscard]] bool fits_when_split(const model::Demand& demand) const {
        return !surely_over(1, share_when_split(demand));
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

    [[nodiscard]] std::string too_large(const model::Demand& demand, const Attempt& best) const {
        if (network_.settings().split_demand) {
            const double units = network_.units_per_year(demand);
            return fmt::format(
                "this demand of {} units a year is too large for all the {}s and lanes that can serve it, "
                "which are short by {} units a year{}",
                amount(units), origin_, amount(units * (1 - share_when_split(demand))), or_leave_unserved);
        }
        const std::string& origin = network_.site(best.lane->origin).code;
        const std::string needed = amount(best.needed);
        const std::string short_by = amount(best.needed - best.limit);
        const bool by_lane = best.obstacle == Obstacle::lane_too_small;
        const std::string cure =
            fits_when_split(demand)
                ? fmt::format("; no {} can take this demand whole; see `split` in customer_sourcing",
                              by_lane ? "lane" : origin_)
                : std::string(or_leave_unserved);
        if (by_lane) {
            return fmt::format(
                "this demand of {} tonnes a year is too large for any one lane: the largest, from {} by {}, is "
                "short by {} tonnes a year{}",
                needed, origin, network_.modes()[best.lane->mode], short_by, cure);
        }
        if (best.obstacle == Obstacle::source_too_small) {
            return fmt::format(
                "this demand of {} units a year is too large for any one source that delivers it direct: the "
                "largest, {}, is short by {} units a year{}",
                needed, origin, short_by, cure);
        }
        return fmt::format(
            "this demand takes {} units of capacity a year, too much for any one {}: the largest that "
            "can serve it, {}, is short by {} units a year{}",
            needed, origin_, origin, short_by, cure);
    }

    // Names a route that would serve the demand but for its third tier of warehouses. Empty if there is none.
    [[nodiscard]] std::string third_tier(const model::Demand& demand) const {
        for (const model::Lane& lane : lanes_) {
            if (!from_warehouse(lane) || attempt(demand, lane).obstacle != Obstacle::unsupplied) continue;
            for (const model::Lane& transfer : network_.lanes_into(lane.origin)) {
                const model::Site& hub = network_.site(transfer.origin);
                if (!from_warehouse(transfer) || !hub.can_ship()) continue;
                if (!network_.stocking(transfer.origin, demand.product).allowed) continue;
                if (supply_.days_into(transfer.origin, demand.product) == model::unlimited) continue;
                return fmt::format(
                    "; {0} gets it only from another warehouse, so cannot pass it on to {1}: only two tiers of "
                    "warehouses are allowed. Add a lane from a source to {0} or {1}",
                    hub.code, network_.site(lane.origin).code);
            }
        }
        return "";
    }

    [[nodiscard]] model::Problem describe(const model::Demand& demand, const Attempt& best) const {
        const std::string& customer = customer_.code;
        const std::string& product = network_.item(demand.product).code;
        const std::string& origin = network_.site(best.lane->origin).code;
        const std::string what = origin_ == "site" ? " for " + product : "";
        const auto about_demand = [&](const std::string& message) {
            return conflict("demand", fmt::format("customer={}, product={}", customer, product), "", "", message);
        };
        switch (best.obstacle) {
            case Obstacle::no_source:
                return about_demand(
                    fmt::format("no warehouse and no source of {} has a lane to {}", product, customer));
            case Obstacle::closed:
                return conflict("sites", "site=" + origin, "status", "closed",
                                fmt::format("every {} with a lane to {}{} is closed{}", origin_, customer, what,
                                            network_.site(best.lane->origin).lost ? " or lost" : ""));
            case Obstacle::too_slow:
                return conflict("sites", "site=" + customer, "max_delivery_days", model::format_number(best.limit),
                                fmt::format("{} is {} from the nearest {}{}, {}, and allows {}", customer,
                                            counted(raised_to_cover(best.limit, best.needed), "day"), origin_, what,
                                            origin, exact(best.limit)));
            case Obstacle::banned:
                return conflict(
                    "stocking", fmt::format("warehouse={}, product={}", origin, product), "allowed", "false",
                    fmt::format("no warehouse that can deliver to {} is allowed to stock {}", customer, product));
            case Obstacle::unsupplied:
                return about_demand(fmt::format(
                    "no lane brings {}{} from a usable source to a {} that can deliver it to {}, such as {}{}", product,
                    from_warehouse(*best.lane) ? "" : " or its materials", origin_, customer, origin,
                    third_tier(demand)));
            default:
                return about_demand(too_large(demand, best));
        }
    }

    void check_one_warehouse(Problems& problems) const {
        double total = 0;
        for (const model::Demand& demand : demands_) total += must_be_served(demand) ? load(demand) : 0;
        std::optional<model::SiteId> largest;
        for (const std::span<const model::Lane> lanes : lanes_by_origin()) {
            const auto is_servable = [&](const model::Demand& demand) {
                const auto serves = [&](const auto& lane) { return attempt(demand, lane).obstacle == Obstacle::none; };
                return !must_be_served(demand) || std::ranges::any_of(lanes, serves);
            };
            if (!std::ranges::all_of(demands_, is_servable)) continue;
            const model::SiteId origin = lanes[0].origin;
            if (!surely_over(total, capacity(origin))) return;
            if (!largest || capacity(origin) > capacity(*largest)) largest = origin;
        }
        const std::string reason =
            !largest ? fmt::format("no one {} can deliver all of {}'s products", origin_, customer_.code)
                     : fmt::format(
                           "{} takes {} units of capacity a year, too much for any one {}: the largest that "
                           "can serve it, {}, is short by {} units a year",
                           customer_.code, amount(total), origin_, network_.site(*largest).code,
                           amount(total - capacity(*largest)));
        problems.push_back(conflict("settings", "setting=customer_sourcing", "value", "one_warehouse",
                                    reason + "; see `per_product`"));
    }

    const model::Network& network_;
    const Supply& supply_;
    std::span<const model::Demand> demands_;
    const model::Site& customer_;
    std::vector<model::Lane> lanes_;  // by origin
    std::string_view origin_ = "warehouse";
};

void check_coverage(const model::Network& network, const std::vector<double>& coverable, Problems& problems) {
    double demanded = 0;
    for (const model::Demand& demand : network.demands()) demanded += network.units_per_year(demand);
    for (std::size_t r = 0; r < coverable.size(); ++r) {
        const model::Coverage& row = network.records().coverage[r];
        if (!surely_over(row.share * demanded, coverable[r])) continue;
        problems.push_back(
            conflict("coverage", "within_days=" + model::format_number(row.within_days), "share",
                     model::format_number(row.share),
                     fmt::format("even by the quickest lanes, the share of demand that arrives in time is only {}",
                                 exact(lowered_to_meet(row.share, coverable[r] / demanded)))));
    }
}

}  // namespace

Problems unservable_demands(const model::Network& network, const Supply& supply) {
    std::vector<bool> has_usable_source(network.items().size());
    for (const model::Source& source : network.sources()) {
        if (supply.most_units(source) > 0) has_usable_source[source.item] = true;
    }
    Problems problems;
    std::vector<double> coverable(network.records().coverage.size());
    const std::vector<model::Demand>& demands = network.demands();
    for (auto first = demands.begin(), last = first; first != demands.end(); first = last) {
        last = std::find_if(first, demands.end(), [&](const auto& other) { return other.customer != first->customer; });
        const CustomerCheck check(network, supply, {first, last});
        check.report(has_usable_source, problems);
        check.add_coverable(coverable);
    }
    // A demand that cannot be served at all is the likelier cause of too little coverage.
    if (problems.empty()) check_coverage(network, coverable, problems);
    return problems;
}

}  // namespace entrepot::solver::explain
