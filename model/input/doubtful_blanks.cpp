// A blank is zero, and zero is free. Writing 0 says that it is meant, and settles each of these warnings.

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "model/input/assemble.hpp"
#include "model/input/like_problems.hpp"

namespace entrepot::model {
namespace {

using ColumnNames = std::initializer_list<std::string_view>;

bool all_blank(const Table& table, std::size_t row, ColumnNames columns) {
    return std::ranges::all_of(columns, [&](std::string_view column) { return table.cell(row, column).empty(); });
}

bool any_above_zero(const Table& table, ColumnNames columns) {
    for (const std::string_view column : columns) {
        for (std::size_t row = 0; row < table.size(); ++row) {
            if (table.number(row, column) > 0) return true;
        }
    }
    return false;
}

const ColumnNames lane_prices{"cost_per_unit", "cost_per_tonne", "cost_per_shipment", "min_charge",
                              "fixed_cost_per_year"};
const ColumnNames rate_prices{"cost_per_tonne", "cost_per_tonne_km", "cost_per_shipment", "cost_per_km", "min_charge"};

class BlankCheck {
public:
    BlankCheck(const Input& input, const Network& network)
        : input_(input),
          network_(network),
          freight_is_priced_(any_above_zero(input["lanes"], lane_prices) ||
                             any_above_zero(input["rates"], rate_prices)),
          trips_take_time_(any_above_zero(input["lanes"], {"transit_days"}) ||
                           any_above_zero(input["rates"], {"km_per_day", "fixed_days"})) {}

    std::vector<Problem> run() && {
        check_lanes();
        check_lanes_with_no_freight();
        check_rates();
        check_sources();
        check_sites();
        check_opening_costs();
        check_quantities();
        check_carbon();
        return std::move(warnings_);
    }

private:
    using RowTest = std::function<bool(std::size_t row)>;
    /// The name of the rows that a row is measured against; empty if it is of no concern.
    using PeersOf = std::function<std::string_view(std::size_t row)>;

    void warn(const Table& table, std::string_view column, const RowTest& is_doubtful, const std::string& message) {
        LikeRows rows;
        for (std::size_t row = 0; row < table.size(); ++row) {
            if (is_doubtful(row)) rows.add([&] { return table.key(row); });
        }
        rows.report(doubt({.table = std::string(table.spec().name), .column = std::string(column), .message = message}),
                    warnings_);
    }

    /// For a column that a network may well do without: a blank is doubtful only if at least half its peers give more.
    void warn_among_peers(const Table& table, std::string_view column, const PeersOf& peers_of,
                          std::string_view what_follows) {
        std::map<std::string_view, std::ptrdiff_t> lead_of_filled;
        for (std::size_t row = 0; row < table.size(); ++row)
            lead_of_filled[peers_of(row)] += table.number(row, column) > 0 ? 1 : -1;
        const auto is_doubtful = [&](std::size_t row) {
            return table.cell(row, column).empty() && !peers_of(row).empty() && lead_of_filled[peers_of(row)] >= 0;
        };
        warn(table, column, is_doubtful,
             fmt::format("is blank where others like it are not, so {}. Give the figure, or write 0", what_follows));
    }

    [[nodiscard]] SiteId site_in(const Table& table, std::size_t row, std::string_view column) const {
        return network_.find_site(table.cell(row, column)).value_or(SiteId());
    }

    [[nodiscard]] bool is_closed(SiteId site) const { return network_.site(site).status == SiteStatus::closed; }

    [[nodiscard]] bool has_promise(const Site& site) const {
        return site.kind == SiteKind::customer &&
               (site.max_delivery_days < unlimited || !network_.records().coverage.empty());
    }

    /// The lane as the plan sees it, with what it takes from its rate. Nothing if no plan can use it.
    [[nodiscard]] std::optional<Lane> usable_lane(const Table& lanes, std::size_t row) const {
        const SiteId origin = site_in(lanes, row, "origin");
        const SiteId destination = site_in(lanes, row, "destination");
        const bool is_ignored = network_.distribution_only() && network_.site(destination).kind != SiteKind::customer;
        if (is_ignored || is_closed(origin) || is_closed(destination)) return std::nullopt;
        return network_.lane(origin, destination, network_.find_mode(lanes.cell(row, "mode")).value_or(ModeId()));
    }

    /// Whether the row takes its blanks from a rate, which is then checked in its place.
    [[nodiscard]] bool follows_rate(const Table& lanes, std::size_t row, const Lane& lane) const {
        return !lane_has_price(lanes, row) && (lane.cost_per_tonne > 0 || lane.transit_days > 0);
    }

    void check_lanes() {
        const Table& lanes = input_["lanes"];
        const auto is_free = [&](std::size_t row) {
            const auto lane =
                freight_is_priced_ && !lane_has_price(lanes, row) ? usable_lane(lanes, row) : std::nullopt;
            return lane && lane->cost_per_tonne == 0;
        };
        warn(lanes, "", is_free,
             "has no price, so it is free and the plan will favour it. Give its price, or 0, or delete the row if "
             "there is no such lane");
        const auto is_instant = [&](std::size_t row) {
            const auto lane = lanes.cell(row, "transit_days").empty() ? usable_lane(lanes, row) : std::nullopt;
            return lane && !follows_rate(lanes, row, *lane) &&
                   (trips_take_time_ || has_promise(network_.site(lane->destination)));
        };
        warn(lanes, "transit_days", is_instant,
             "is blank, so the trip takes no time, keeps any delivery promise and needs no stock. Give the days, or "
             "write 0");
    }

    /// Any price cuts a row off from its rate, even one that is plainly meant to come on top of it.
    void check_lanes_with_no_freight() {
        const Table& lanes = input_["lanes"];
        const auto is_cut_off = [&](std::size_t row) {
            if (!lane_has_price(lanes, row) ||
                !all_blank(lanes, row, {"cost_per_unit", "cost_per_tonne", "cost_per_shipment"}))
                return false;
            const auto lane = usable_lane(lanes, row);
            if (!lane) return false;
            const auto leg = leg_between(network_.site(lane->origin).kind, network_.site(lane->destination).kind);
            const auto is_its_rate = [&](const Rate& rate) { return rate.leg == leg && rate.mode == lane->mode; };
            return !lanes.cell(row, "distance_km").empty() ||
                   std::ranges::any_of(network_.records().rates, is_its_rate);
        };
        warn(lanes, "cost_per_tonne", is_cut_off,
             "is blank, and a row with a fixed_cost_per_year or a min_charge takes nothing from a rate, so distance_km "
             "is not used and the distance costs nothing and gives no CO2. Give the lane's own price and CO2, or write "
             "0");
    }

    void check_rates() {
        const Table& rates = input_["rates"];
        warn(
            rates, "", [&](std::size_t row) { return freight_is_priced_ && all_blank(rates, row, rate_prices); },
            "has no price, so its lanes are free and the plan will favour them. Give its price, or 0, or delete the "
            "row");
        const bool distance_is_priced = any_above_zero(rates, {"cost_per_tonne_km", "cost_per_km"});
        const auto is_flat = [&](std::size_t row) {
            return distance_is_priced && !rates.cell(row, "min_charge").empty() &&
                   all_blank(rates, row, {"cost_per_tonne", "cost_per_tonne_km", "cost_per_shipment", "cost_per_km"});
        };
        warn(rates, "cost_per_tonne_km", is_flat,
             "is blank, as is cost_per_km, so a shipment costs only the min_charge however far it goes, and the plan "
             "will favour long trips. Give either, or write 0");
        const bool any_promise =
            std::ranges::any_of(network_.sites(), [&](const Site& site) { return has_promise(site); });
        const auto is_instant = [&](std::size_t row) {
            const bool delivers = rates.cell(row, "leg") == "outbound" || rates.cell(row, "leg") == "direct";
            return all_blank(rates, row, {"km_per_day", "fixed_days"}) &&
                   (trips_take_time_ || (delivers && any_promise));
        };
        warn(rates, "km_per_day", is_instant,
             "is blank, so a trip of any length takes no time, keeps any delivery promise and needs no stock. Give "
             "km_per_day or fixed_days");
    }

    void check_sources() {
        const Table& sources = input_["sources"];
        const bool is_priced = any_above_zero(sources, {"unit_cost"});
        const auto is_free = [&](std::size_t row) {
            return is_priced && sources.cell(row, "unit_cost").empty() && !is_closed(site_in(sources, row, "site"));
        };
        warn(sources, "unit_cost", is_free,
             "is blank, so these goods are free and the plan will favour them. Give the price, or 0, or delete the row "
             "if the site does not supply the item");
        warn_among_peers(
            sources, "lead_days", [&](std::size_t row) { return sources.cell(row, "item"); },
            "it ships at once and the plan will favour it");
    }

    void check_sites() {
        const Table& sites = input_["sites"];
        const auto kind_of = [&](std::size_t row) -> std::string_view {
            const Site& site = network_.site(site_in(sites, row, "site"));
            return site.kind == SiteKind::customer || site.status == SiteStatus::closed || !site.sizes.empty()
                       ? ""
                       : name(site.kind);
        };
        const auto kind_of_candidate = [&](std::size_t row) {
            return sites.cell(row, "status") == "open" ? std::string_view() : kind_of(row);
        };
        warn_among_peers(sites, "fixed_cost_per_year", kind_of_candidate,
                         "the site is free to keep open and the plan will favour it");
        warn_among_peers(sites, "handling_cost_per_unit", kind_of,
                         "the site handles goods for free and the plan will favour it");
    }

    /// A new site may have its opening cost on its sizes instead.
    void check_opening_costs() {
        const Table& sizes = input_["site_sizes"];
        std::set<std::string_view> has_blank_size;
        for (std::size_t row = 0; row < sizes.size(); ++row) {
            if (sizes.cell(row, "opening_cost").empty()) has_blank_size.insert(sizes.cell(row, "site"));
        }
        const auto is_new = [](const Site& site) {
            return site.kind != SiteKind::customer && site.status == SiteStatus::candidate && !site.exists_today;
        };
        std::map<SiteKind, std::ptrdiff_t> lead_of_filled;
        for (const Site& site : network_.sites()) {
            if (is_new(site)) lead_of_filled[site.kind] += site.least(&SiteSize::opening_cost) > 0 ? 1 : -1;
        }
        const Table& sites = input_["sites"];
        const auto is_free = [&](std::size_t row) {
            const Site& site = network_.site(site_in(sites, row, "site"));
            return is_new(site) && lead_of_filled[site.kind] >= 0 && sites.cell(row, "opening_cost").empty() &&
                   (site.sizes.empty() || has_blank_size.contains(site.code));
        };
        warn(sites, "opening_cost", is_free,
             "is blank where other new sites have one, so the site is free to open and the plan will favour it. Give "
             "the figure, or write 0, or set exists_today");
    }

    void check_quantities() {
        const Table& demand = input_["demand"];
        warn(
            demand, "mean_per_day",
            [&](std::size_t row) { return !network_.demands().empty() && demand.cell(row, "mean_per_day").empty(); },
            "is blank, so the demand is left out of the plan, whatever the order lines say. Give the figure, or write "
            "0");
        warn_among_peers(
            demand, "std_per_day", [&](std::size_t row) { return demand.number(row, "mean_per_day") > 0 ? "all" : ""; },
            "the demand never varies and gets no safety stock");
        const Table& bom = input_["bom"];
        warn(
            bom, "quantity", [&](std::size_t row) { return bom.cell(row, "quantity").empty(); },
            "is blank, so the product is made without the material. Give the figure, or write 0");

        const Table& coverage = input_["coverage"];
        warn(
            coverage, "share", [&](std::size_t row) { return coverage.cell(row, "share").empty(); },
            "is blank, so nothing need arrive in that time. Give the share, or delete the row");

        std::vector<bool> is_demanded(network_.items().size());
        for (const Demand& each : network_.demands()) is_demanded[each.product] = true;
        const Table& items = input_["items"];
        const auto demanded = [&](std::size_t row) {
            return is_demanded[network_.find_item(items.cell(row, "item")).value_or(ItemId())] ? "all" : "";
        };
        warn_among_peers(items, "unit_value", demanded, "the product's stock costs nothing to hold");
    }

    /// CO2 that is only reported changes no plan.
    void check_carbon() {
        if (network_.settings().co2_cost_per_tonne == 0 && network_.settings().max_co2_tonnes == unlimited) return;
        const Table& sources = input_["sources"];
        warn_among_peers(
            sources, "co2_kg_per_unit", [&](std::size_t row) { return sources.cell(row, "item"); },
            "its goods give no CO2 and the plan will favour them");
        const Table& rates = input_["rates"];
        warn_among_peers(
            rates, "co2_kg_per_tonne_km", [&](std::size_t row) { return rates.cell(row, "leg"); },
            "its lanes give no CO2 and the plan will favour them");
        // Many leave out the CO2 of their suppliers' freight on purpose, so that leg neither needs a figure nor asks
        // one.
        std::set<std::string_view> legs_with_co2;
        for (std::size_t row = 0; row < rates.size(); ++row) {
            if (rates.number(row, "co2_kg_per_tonne_km") > 0) legs_with_co2.insert(rates.cell(row, "leg"));
        }
        legs_with_co2.erase("supply");
        const auto is_leg_left_out = [&](std::size_t row) {
            const std::string_view leg = rates.cell(row, "leg");
            return rates.cell(row, "co2_kg_per_tonne_km").empty() && leg != "supply" && !legs_with_co2.empty() &&
                   !legs_with_co2.contains(leg);
        };
        warn(rates, "co2_kg_per_tonne_km", is_leg_left_out,
             "is blank where other legs have it, so this leg gives no CO2 and the plan will move freight onto it. Give "
             "the figure, or write 0");
        const Table& lanes = input_["lanes"];
        warn_among_peers(
            lanes, "co2_kg_per_tonne", [&](std::size_t row) { return lane_has_price(lanes, row) ? "all" : ""; },
            "the lane gives no CO2 and the plan will favour it");
    }

    const Input& input_;
    const Network& network_;
    bool freight_is_priced_;
    bool trips_take_time_;
    std::vector<Problem> warnings_;
};

}  // namespace

std::vector<Problem> doubtful_blanks(const Input& input, const Network& network) {
    return BlankCheck(input, network).run();
}

}  // namespace entrepot::model
