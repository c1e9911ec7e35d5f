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
};

class TotalsCheck {
public:
    TotalsCheck(const model::Network& network, const Supply& supply)
        : network_(network), supply_(supply), demand_(yearly_demand(network)), sources_(network.items().size()) {
        for (const model::Source& source : network.sources()) sources_[source.item].push_back(&source);
    }

    Problems run() {
        check_count(SiteKind::plant);
        check_count(SiteKind::warehouse);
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
        } else if (kind == SiteKind::warehouse && count.most == 0 && !network_.demands().empty()) {
            report("max", 0, "demand needs at least 1 warehouse");
        }
        if (usable < count.least) {
            report("min", count.least,
                   fmt::format("only {} can open, which is {} too few", counted(usable, name(kind)),
                               count.least - usable));
        }
    }

    // Sites that are forced open take their places first, and the largest candidates the rest.
    template <class Size>
    [[nodiscard]] Offer best_offer(SiteKind kind, const Size& size) const {
        double total = 0;
        std::vector<double> candidates;
        for (const model::SiteId id : network_.sites_of(kind)) {
            if (network_.site(id).status == SiteStatus::open) total += size(id);
            if (network_.site(id).status == SiteStatus::candidate) candidates.push_back(size(id));
        }
        std::sort(candidates.rbegin(), candidates.rend());
        const int most = count_of(kind).most;
        const std::size_t places = std::max(most - sites_with(kind, SiteStatus::open), 0);
        std::string from = fmt::format("the {}s", name(kind));
        if (sites_with(kind, SiteStatus::closed) > 0) from += " that are not closed";
        if (places < candidates.size()) {
            candidates.resize(places);
            from = fmt::format("the {} that max_{}s allows", counted(most, name(kind)), name(kind));
        }
        return {std::accumulate(candidates.begin(), candidates.end(), total), from};
    }

    void check_capacity(std::string_view what, double needed, const Offer& offer) {
        if (!surely_over(needed, offer.total)) return;
        problems_.push_back(
            conflict("sites", "", "capacity_per_year", "",
                     fmt::format("{} capacity is short by {} units a year: demand takes {}, and {} can ship at most {}",
                                 what, amount(needed - offer.total), amount(needed), offer.from, amount(offer.total))));
    }

    void check_warehouse_capacity() {
        double load = 0;
        for (model::ItemId item{0}; item < std::ssize(demand_); ++item) {
            load += demand_[item] * network_.item(item).capacity_use;
        }
        const auto capacity = [&](model::SiteId id) { return network_.site(id).capacity_per_year; };
        check_capacity("warehouse", load, best_offer(SiteKind::warehouse, capacity));
    }

    // Safety stock is least when a product is pooled at one warehouse, the one where it needs least.
    void check_storage() {
        const Offer offer = best_offer(SiteKind::warehouse, [&](auto id) { return network_.site(id).storage_m3; });
        if (offer.total == model::unlimited) return;
        std::vector<double> variance(demand_.size());
        for (const model::Demand& demand : network_.demands()) {
            variance[demand.product] += demand.std_per_day * demand.std_per_day;
        }
        double m3 = 0;
        for (model::ItemId product{0}; product < std::ssize(variance); ++product) {
            double least = model::unlimited;
            for (const model::SiteId warehouse : network_.sites_of(SiteKind::warehouse)) {
                if (variance[product] == 0 || network_.site(warehouse).status == SiteStatus::closed) continue;
                const model::Stocking stocking = network_.stocking(warehouse, product);
                const double days = stocking.lead_days + supply_.days_into(warehouse, product);
                if (!stocking.allowed || days == model::unlimited) continue;
                least = std::min(least, stocking.safety_factor * std::sqrt(days * variance[product]));
            }
            if (least < model::unlimited) m3 += least * network_.item(product).volume_m3;
        }
        if (!surely_over(m3, offer.total)) return;
        problems_.push_back(
            conflict("sites", "", "storage_m3", "",
                     fmt::format("storage is short by at least {} m3: safety stock takes {} even when "
                                 "fully pooled, and {} can hold at most {}",
                                 amount(m3 - offer.total), amount(m3), offer.from, amount(offer.total))));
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
            if (site.status == SiteStatus::closed) {
                causes += fmt::format("; {} is closed", site.code);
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
                        "{}, given their own and their sites' capacities{}",
                        code, amount(needed - most), amount(needed), amount(most), unusable_sources(item))));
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
        double load = 0;
        for (model::ItemId product{0}; product < std::ssize(demand_); ++product) {
            load += must_make(product) * network_.item(product).capacity_use;
        }
        const auto capacity = [&](model::SiteId id) { return network_.site(id).capacity_per_year; };
        check_capacity("plant", load, best_offer(SiteKind::plant, capacity));
    }

    const model::Network& network_;
    const Supply& supply_;
    std::vector<double> demand_;                              // by item
    std::vector<std::vector<const model::Source*>> sources_;  // by item
    Problems problems_;
};

}  // namespace

Problems short_totals(const model::Network& network, const Supply& supply) {
    return TotalsCheck(network, supply).run();
}

}  // namespace entrepot::solver::explain
