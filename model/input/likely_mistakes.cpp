#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "model/input/assemble.hpp"
#include "model/input/doubtful_site_rules.hpp"

namespace entrepot::model {
namespace {
namespace doubts {

using Warnings = std::vector<Problem>;

Problem about_site(const Site& site, std::string column, std::string value, std::string message) {
    return doubt(
        {Severity::warning, "sites", "site=" + site.code, std::move(column), std::move(value), std::move(message)});
}

Problem about_item(const Item& item, std::string column, std::string message) {
    return doubt({Severity::warning, "items", "item=" + item.code, std::move(column), "0", std::move(message)});
}

// Where the network lies, as an even sample of its sites.
class Territory {
public:
    explicit Territory(const std::vector<const Site*>& placed) {
        const std::size_t stride = placed.size() / sample_size + 1;
        for (std::size_t s = 0; s < placed.size(); s += stride) sample_.push_back(point(*placed[s]->position));
        std::vector<double> remoteness;
        for (std::size_t s = 0; s < placed.size(); s += stride) remoteness.push_back(km_from(*placed[s]->position));
        std::sort(remoteness.begin(), remoteness.end());
        usual_km_ = std::max(remoteness[(remoteness.size() - 1) / 2], 150.0);
    }

    [[nodiscard]] bool is_remote(Position position) const { return km_from(position) > 4 * usual_km_; }
    [[nodiscard]] bool is_inside(Position position) const { return km_from(position) < 2.5 * usual_km_; }

private:
    using Point = std::array<double, 3>;
    static constexpr std::size_t sample_size = 200;

    static Point point(Position position) {
        constexpr double radius_km = 6371;
        const double north = position.latitude * std::numbers::pi / 180;
        const double east = position.longitude * std::numbers::pi / 180;
        return {radius_km * std::cos(north) * std::cos(east), radius_km * std::cos(north) * std::sin(east),
                radius_km * std::sin(north)};
    }

    // The radius that takes in over a quarter of the sites, so that several wrong sites do not vouch for each other.
    [[nodiscard]] double km_from(Position position) const {
        const Point from = point(position);
        std::vector<double> km;
        km.reserve(sample_.size());
        for (const Point& to : sample_) km.push_back(std::hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]));
        const auto quarter = km.begin() + std::max<std::ptrdiff_t>(1, std::ssize(km) / 4);
        std::nth_element(km.begin(), quarter, km.end());
        return *quarter;
    }

    std::vector<Point> sample_;
    double usual_km_ = 0;
};

std::optional<std::string> doubt_position(const Site& site, const Territory& territory) {
    const double north = site.position->latitude;
    const double east = site.position->longitude;
    if (!territory.is_remote({north, east})) return std::nullopt;
    if (north == 0 && east == 0) return "0, 0 is in the Atlantic; leave both blank if the position is not known";
    const auto but_not = [&](Position other, std::string_view cause) {
        return fmt::format("{}, {} is far from the other sites, and {}, {} is among them: {}", north, east,
                           other.latitude, other.longitude, cause);
    };
    if (std::abs(east) <= 90 && territory.is_inside({east, north})) {
        return but_not({east, north}, "are latitude and longitude swapped?");
    }
    // Goods do come from the other side of the world, where a change of sign would often land by chance.
    if (site.kind == SiteKind::supplier || site.kind == SiteKind::plant) return std::nullopt;
    for (const Position mirrored : {Position{north, -east}, Position{-north, east}, Position{-north, -east}}) {
        if (territory.is_inside(mirrored)) return but_not(mirrored, "is a sign wrong?");
    }
    return std::nullopt;
}

Warnings misplaced_sites(const Network& network) {
    std::vector<const Site*> placed;
    for (const Site& site : network.sites()) {
        if (site.position) placed.push_back(&site);
    }
    if (placed.size() < 3) return {};
    const Territory territory(placed);
    Warnings warnings;
    for (const Site* site : placed) {
        if (auto doubt = doubt_position(*site, territory)) {
            warnings.push_back(about_site(*site, "latitude", format_number(site->position->latitude), *doubt));
        }
    }
    return warnings;
}

// What one pass over the lanes, the demand and the sources shows.
struct Survey {
    std::vector<bool> ships, receives, has_source, has_demand;  // by site
    std::vector<bool> is_used, varies;                          // by item
    bool products_pay_by_weight = false;
    bool materials_pay_by_weight = false;

    explicit Survey(const Network& network)
        : ships(network.sites().size()),
          receives(ships),
          has_source(ships),
          has_demand(ships),
          is_used(network.items().size()),
          varies(is_used) {
        for (SiteId site{0}; site < std::ssize(network.sites()); ++site) {
            bool& by_weight =
                network.site(site).kind == SiteKind::plant ? materials_pay_by_weight : products_pay_by_weight;
            for (const Lane& lane : network.lanes_into(site)) {
                ships[lane.origin] = receives[site] = true;
                by_weight = by_weight || lane.cost_per_tonne > 0;
            }
        }
        for (const Demand& demand : network.demands()) {
            has_demand[demand.customer] = is_used[demand.product] = true;
            if (demand.std_per_day > 0) varies[demand.product] = true;
        }
        for (const Source& source : network.sources()) {
            has_source[source.site] = true;
            if (!is_used[source.item] || network.site(source.site).kind != SiteKind::plant) continue;
            has_demand[source.site] = has_demand[source.site] || !network.bom(source.item).empty();
            for (const Ingredient& part : network.bom(source.item)) is_used[part.material] = true;
        }
    }
};

Warnings cut_off_sites(const Network& network, const Survey& survey) {
    Warnings warnings;
    for (SiteId id{0}; id < std::ssize(network.sites()); ++id) {
        const Site& site = network.site(id);
        if (site.status == SiteStatus::closed) continue;
        const bool upstream = site.kind == SiteKind::supplier || site.kind == SiteKind::plant;
        if (upstream && network.distribution_only()) continue;  // idle_input says so once for all of them
        const bool must_receive =
            survey.has_demand[id] || (site.kind == SiteKind::warehouse && !network.distribution_only());
        const std::string_view hint =
            !site.position && !network.records().rates.empty() ? "; rates need its latitude and longitude" : "";
        std::string message;
        if (upstream && !survey.has_source[id]) {
            message = fmt::format("this {} has no row in sources, so it can ship nothing", name(site.kind));
        } else if (site.kind != SiteKind::customer && !survey.ships[id]) {
            message = fmt::format("no lane leaves this {}, so it can ship nothing{}", name(site.kind), hint);
        } else if (must_receive && !survey.receives[id]) {
            message = fmt::format("no lane reaches this {}{}", name(site.kind), hint);
        }
        if (message.empty()) continue;
        warnings.push_back(about_site(site, "", "", message));
        // Nothing is missing from a site that is only beyond the rates' max_km.
        if (site.position && !network.records().rates.empty() && (!upstream || survey.has_source[id]))
            warnings.back().may_change_plan = false;
    }
    return warnings;
}

Warnings weightless_items(const Network& network, const Survey& survey) {
    Warnings warnings;
    for (ItemId id{0}; id < std::ssize(network.items()); ++id) {
        const Item& item = network.item(id);
        const bool by_weight =
            item.kind == ItemKind::product ? survey.products_pay_by_weight : survey.materials_pay_by_weight;
        if (survey.is_used[id] && by_weight && item.weight_kg == 0) {
            warnings.push_back(about_item(item, "weight_kg", "freight is priced by the tonne, so this travels free"));
        }
    }
    return warnings;
}

Warnings spaceless_products(const Network& network, const Survey& survey) {
    const auto limits_space = [](const Site& site) { return site.least(&SiteSize::storage_m3) < unlimited; };
    if (std::none_of(network.sites().begin(), network.sites().end(), limits_space)) return {};
    Warnings warnings;
    for (ItemId id{0}; id < std::ssize(network.items()); ++id) {
        const Item& item = network.item(id);
        if (survey.is_used[id] && item.kind == ItemKind::product && item.volume_m3 == 0) {
            warnings.push_back(
                about_item(item, "volume_m3", "warehouses have storage limits, and this takes no space"));
        }
    }
    return warnings;
}

Warnings instant_replenishment(const Network& network, const Survey& survey) {
    Warnings warnings;
    std::vector<bool> to_check = survey.varies;
    for (const SiteId warehouse : network.sites_of(SiteKind::warehouse)) {
        if (network.site(warehouse).status == SiteStatus::closed) continue;
        const std::vector<Lane> lanes = network.lanes_into(warehouse);
        for (ItemId product{0}; product < std::ssize(network.items()); ++product) {
            if (!to_check[product]) continue;
            const Stocking stocking = network.stocking(warehouse, product);
            if (!stocking.allowed || stocking.lead_days > 0 || stocking.review_days > 0) continue;
            const auto is_instant = [&](const Lane& lane) {
                const Source* source = lane.transit_days == 0 ? network.find_source(lane.origin, product) : nullptr;
                return source != nullptr && source->lead_days == 0;
            };
            if (!network.distribution_only() && std::none_of(lanes.begin(), lanes.end(), is_instant)) continue;
            to_check[product] = false;
            const std::string& code = network.item(product).code;
            warnings.push_back(
                doubt({Severity::warning, "items", "item=" + code, "", "",
                       fmt::format("demand for {} varies, but its lead time at {} can be 0 days, which needs no "
                                   "safety stock; give lead_days in settings, stocking or sources",
                                   code, network.site(warehouse).code)}));
        }
    }
    return warnings;
}

Warnings odd_figures(const Network& network) {
    Warnings warnings;
    const auto about_setting = [&](const std::string& setting, double value, const char* message) {
        warnings.push_back(
            doubt({Severity::warning, "settings", "setting=" + setting, "value", format_number(value), message}));
    };
    const Settings& settings = network.settings();
    if (settings.holding_rate >= 5) {
        about_setting("holding_rate", settings.holding_rate,
                      "stock is costed at many times its value, as this is a share: 25% is 0.25");
    }
    if (settings.days_per_year > 366) {
        about_setting("days_per_year", settings.days_per_year,
                      "a year has at most 366 days, so this overstates demand");
    }
    for (const Rate& rate : network.records().rates) {
        if (rate.circuity >= 1) continue;
        warnings.push_back(doubt(
            {Severity::warning, "rates", fmt::format("leg={}, mode={}", name(rate.leg), network.modes()[rate.mode]),
             "circuity", format_number(rate.circuity), "below 1, trips are shorter than a straight line"}));
    }
    return warnings;
}

}  // namespace doubts
}  // namespace

std::vector<Problem> likely_mistakes(const Network& network) {
    const doubts::Survey survey(network);
    doubts::Warnings all = doubts::misplaced_sites(network);
    append(all, doubts::cut_off_sites(network, survey));
    append(all, doubts::weightless_items(network, survey));
    append(all, doubts::spaceless_products(network, survey));
    append(all, doubts::instant_replenishment(network, survey));
    append(all, doubts::odd_figures(network));
    return all;
}

std::vector<Problem> doubts_about(const Input& input, const Network& network) {
    std::vector<Problem> all = idle_input(input, network);
    append(all, doubtful_blanks(input, network));
    append(all, doubtful_site_rules(input, network));
    append(all, likely_mistakes(network));
    return all;
}

}  // namespace entrepot::model
