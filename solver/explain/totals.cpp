#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/explain/supply.hpp"

namespace entrepot::solver::explain {
namespace {

using model::SiteKind;
using model::SiteStatus;

// The most that the sites of one kind can offer together.
struct Offer {
    double total = 0;
    std::string from;  // "the warehouses", or "the 3 warehouses that max_warehouses allows"
    std::string table;
};

class TotalsCheck {
public:
    TotalsCheck(const model::Network& network, const Supply& supply)
        : network_(network), supply_(supply), demand_(network.items().size()), sources_(network.items().size()) {
        for (const model::Source& source : network.sources()) sources_[source.item].push_back(&source);
        for (const model::Demand& demand : network.demands()) {
            if (must_be_served(demand)) demand_[demand.product] += network.units_per_year(demand);
            if (supply.needs_warehouse(demand)) through_warehouses_.push_back(&demand);
        }
    }

    Problems run() {
        check_count(SiteKind::plant);
        check_count(SiteKind::warehouse);
        for (const model::SiteGroup& group : network_.records().groups) check_group(group);
        check_minimums(SiteKind::plant);
        check_minimums(SiteKind::warehouse);
        if (network_.demands().empty()) return problems_;
        check_warehouse_capacity();
        check_storage();
        if (network_.distribution_only()) return problems_;
        const std::size_t before = problems_.size();
        check_sources();
        if (problems_.size() == before) check_plant_capacity();
        return problems_;
    }

private:
    [[nodiscard]] model::SiteCount count_of(SiteKind kind) const {
        if (kind == SiteKind::supplier) return {};
        return kind == SiteKind::plant ? network_.settings().plants : network_.settings().warehouses;
    }

    [[nodiscard]] int sites_with(SiteKind kind, SiteStatus status) const {
        const auto& sites = network_.sites_of(kind);
        return static_cast<int>(
            std::count_if(sites.begin(), sites.end(), [&](auto id) { return network_.site(id).status == status; }));
    }

    void check_count(SiteKind kind) {
        const model::SiteCount count = count_of(kind);
        const int forced = sites_with(kind, SiteStatus::open);
        const int usable = forced + sites_with(kind, SiteStatus::candidate);
        const auto report = [&](std::string_view end, int value, const std::string& message) {
            problems_.push_back(conflict("settings", fmt::format("setting={}_{}s", end, name(kind)), "value",
                                         std::to_string(value), message));
        };
        if (forced > count.most) {
            report("max", count.most,
                   fmt::format("status open is given to {}, which is {} too many", counted(forced, name(kind)),
                               forced - count.most));
        } else if (kind == SiteKind::warehouse && count.most == 0 && !through_warehouses_.empty()) {
            report("max", 0, "demand needs at least 1 warehouse");
        }
        if (usable < count.least) {
            report("min", count.least,
                   fmt::format("only {} can open, which is {} too few", counted(usable, name(kind)),
                               count.least - usable));
        }
    }

    void check_group(const model::SiteGroup& group) {
        int forced = 0;
        int usable = 0;
        for (const model::Site& site : network_.sites()) {
            if (site.group != group.name || site.kind == SiteKind::customer) continue;
            forced += site.status == SiteStatus::open ? 1 : 0;
            usable += site.status != SiteStatus::closed ? 1 : 0;
        }
        const std::string key = "site_group=" + group.name;
        if (forced > group.open.most) {
            problems_.push_back(conflict("site_groups", key, "max_open", std::to_string(group.open.most),
                                         fmt::format("status open is given to {} of the group, which is {} too many",
                                                     counted(forced, "site"), forced - group.open.most)));
        }
        if (usable < group.open.least) {
            problems_.push_back(conflict("site_groups", key, "min_open", std::to_string(group.open.least),
                                         fmt::format("only {} of the group can open, which is {} too few",
                                                     counted(usable, "site"), group.open.least - usable)));
        }
    }

    // A unit leaves one plant at most, and one warehouse, or two if it is transferred.
    void check_minimums(SiteKind kind) {
        double least = 0;
        bool sized = true;
        for (const model::SiteId id : network_.sites_of(kind)) {
            const model::Site& site = network_.site(id);
            const double minimum =
                site.status == SiteStatus::open && !site.lost ? site.least(&model::SiteSize::min_per_year) : 0;
            least += minimum;
            sized = sized && (minimum == 0 || !site.sizes.empty());
        }
        if (least == 0) return;
        double most = 0;
        for (const model::Demand& demand : network_.demands()) most += load(demand);
        if (kind == SiteKind::warehouse && has_leg(network_, model::Leg::transfer)) most *= 2;
        if (!surely_over(least, most)) return;
        problems_.push_back(conflict(
            sized ? "site_sizes" : "sites", "", "min_per_year", "",
            fmt::format(
                "the {}s with status open must ship at least {} units a year, and all demand gives them at most {}",
                name(kind), amount(least), amount(most))));
    }

    [[nodiscard]] double load(const model::Demand& demand) const {
        return network_.units_per_year(demand) * network_.item(demand.product).capacity_use;
    }

    // Sites that are forced open take their places first, and the largest candidates the rest.
    [[nodiscard]] Offer best_offer(SiteKind kind, double model::SiteSize::*column) const {
        const auto size = [&](model::SiteId id) { return network_.site(id).most(column); };
        double total = 0;
        bool has_lost = false;
        std::vector<double> candidates;
        for (const model::SiteId id : network_.sites_of(kind)) {
            has_lost = has_lost || network_.site(id).lost;
            if (!network_.site(id).can_ship()) continue;
            if (network_.site(id).status == SiteStatus::open) total += size(id);
            if (network_.site(id).status == SiteStatus::candidate) candidates.push_back(size(id));
        }
        std::sort(candidates.rbegin(), candidates.rend());
        const int most = count_of(kind).most;
        const std::size_t places = std::max(most - sites_with(kind, SiteStatus::open), 0);
        std::string from = fmt::format("the {}s", name(kind));
        if (has_lost || sites_with(kind, SiteStatus::closed) > 0)
            from += has_lost ? " that are not lost or closed" : " that are not closed";
        if (places < candidates.size()) {
            candidates.resize(places);
            from = fmt::format("the {} that max_{}s allows", counted(most, name(kind)), name(kind));
        }
        const auto sized =
            std::ranges::count_if(network_.sites_of(kind), [&](auto id) { return !network_.site(id).sizes.empty(); });
        if (sized > 0) from += ", at their largest sizes,";
        const bool all_sized = sized > 0 && sized == std::ssize(network_.sites_of(kind));
        return {std::accumulate(candidates.begin(), candidates.end(), total), from, all_sized ? "site_sizes" : "sites"};
    }

    void check_capacity(std::string_view what, double needed, const Offer& offer) {
        if (!surely_over(needed, offer.total)) return;
        problems_.push_back(conflict(
            offer.table, "", "capacity_per_year", "",
            fmt::format("{} capacity is short by {} units a year: demand takes {}, and {} can ship at most {}{}", what,
                        amount(needed - offer.total), amount(needed), offer.from, amount(offer.total),
                        or_leave_unserved)));
    }

    void check_warehouse_capacity() {
        double needed = 0;
        for (const model::Demand* demand : through_warehouses_) needed += load(*demand);
        check_capacity("warehouse", needed, best_offer(SiteKind::warehouse, &model::SiteSize::capacity_per_year));
    }

    // Each term is taken from the warehouse where it is least, as a plan may share a product between them.
    [[nodiscard]] std::optional<Space> least_space(model::ItemId product) const {
        std::optional<Space> least;
        for (const model::SiteId warehouse : network_.sites_of(SiteKind::warehouse)) {
            const InboundTime inbound = supply_.time_into(warehouse, product);
            if (!network_.site(warehouse).can_ship() || inbound.days == model::unlimited) continue;
            if (!network_.stocking(warehouse, product).allowed) continue;
            const Space space = space_of(network_, {warehouse, product}, inbound);
            least = least.value_or(space).least(space);
        }
        return least;
    }

    // Stock takes least space when each product is pooled at one warehouse.
    void check_storage() {
        const Offer offer = best_offer(SiteKind::warehouse, &model::SiteSize::storage_m3);
        if (offer.total == model::unlimited) return;
        std::vector<double> units(demand_.size());
        std::vector<double> variance(demand_.size());
        for (const model::Demand* demand : through_warehouses_) {
            units[demand->product] += network_.units_per_year(*demand);
            variance[demand->product] += demand->std_per_day * demand->std_per_day;
        }
        double safety_m3 = 0;
        double orders_m3 = 0;
        for (model::ItemId product{0}; product < std::ssize(variance); ++product) {
            if (units[product] == 0) continue;
            const Space space = least_space(product).value_or(Space());
            safety_m3 += space.safety_m3(units[product], variance[product]);
            orders_m3 += space.min_order_m3;
        }
        const double m3 = safety_m3 + orders_m3;
        if (!surely_over(m3, offer.total)) return;
        const std::string orders = orders_m3 > 0 ? fmt::format(", minimum orders take {}", amount(orders_m3)) : "";
        const bool orders_to_blame = !surely_over(safety_m3, offer.total);
        problems_.push_back(
            conflict(offer.table, "", "storage_m3", "",
                     fmt::format("storage is short by at least {} m3: safety stock takes {} even when "
                                 "fully pooled{}, and {} can hold at most {}{}",
                                 amount(m3 - offer.total), amount(safety_m3), orders, offer.from, amount(offer.total),
                                 orders_to_blame ? "; raise it, or lower `min_order_quantity`" : "")));
    }

    [[nodiscard]] double most_from(SiteKind kind, model::ItemId item) const {
        double units = 0;
        for (const model::Source* source : sources_[item]) {
            if (network_.site(source->site).kind == kind) units += supply_.most_units(*source);
        }
        return units;
    }

    // The units of a product that suppliers cannot sell, with room for rounding, as it is a difference.
    [[nodiscard]] double must_make(model::ItemId product) const {
        const double bought = most_from(SiteKind::supplier, product);
        return surely_over(demand_[product], bought) ? demand_[product] - bought * (1 + 1e-6) : 0;
    }

    [[nodiscard]] std::string unusable_sources(model::ItemId item) const {
        std::string causes;
        int named = 0;
        for (const model::Source* source : sources_[item]) {
            if (supply_.most_units(*source) > 0) continue;
            if (++named > 3) return causes + "; and so on";
            const model::Site& site = network_.site(source->site);
            const std::optional<model::ItemId> lacking = supply_.lacks(*source);
            if (!site.can_ship()) {
                causes += fmt::format("; {} is {}", site.code, site.lost ? "lost" : "closed");
            } else if (lacking) {
                causes += fmt::format("; no lane brings {} to {} from a usable source", network_.item(*lacking).code,
                                      site.code);
            } else {
                causes += fmt::format("; {} has no capacity", site.code);
            }
        }
        return causes;
    }

    void check_sources_of(model::ItemId item, double needed) {
        const double most = most_from(SiteKind::supplier, item) + most_from(SiteKind::plant, item);
        if (!surely_over(needed, most)) return;
        const std::string& code = network_.item(item).code;
        problems_.push_back(conflict(
            "sources", "item=" + code, "capacity_per_year", "",
            fmt::format("the supply of {} is short by {} units a year: {} are needed, and its sources can ship at most "
                        "{}, given their own and their sites' capacities{}{}",
                        code, amount(needed - most), amount(needed), amount(most), unusable_sources(item),
                        or_leave_unserved)));
    }

    void check_sources() {
        std::vector<double> materials(demand_.size());
        for (model::ItemId product{0}; product < std::ssize(demand_); ++product) {
            check_sources_of(product, demand_[product]);
            if (most_from(SiteKind::plant, product) == 0) continue;
            for (const model::Ingredient& part : network_.bom(product)) {
                materials[part.material] += part.quantity * must_make(product);
            }
        }
        for (model::ItemId item{0}; item < std::ssize(materials); ++item) check_sources_of(item, materials[item]);
    }

    void check_plant_capacity() {
        double needed = 0;
        for (model::ItemId product{0}; product < std::ssize(demand_); ++product) {
            needed += must_make(product) * network_.item(product).capacity_use;
        }
        check_capacity("plant", needed, best_offer(SiteKind::plant, &model::SiteSize::capacity_per_year));
    }

    const model::Network& network_;
    const Supply& supply_;
    std::vector<double> demand_;                              // that must be served, by item
    std::vector<std::vector<const model::Source*>> sources_;  // by item
    std::vector<const model::Demand*> through_warehouses_;
    Problems problems_;
};

}  // namespace

Problems short_totals(const model::Network& network, const Supply& supply) {
    return TotalsCheck(network, supply).run();
}

}  // namespace entrepot::solver::explain
