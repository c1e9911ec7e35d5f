// Whoever wrote these rows and cells expected the plan to follow them, and it cannot.

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/input/assemble.hpp"
#include "model/input/like_problems.hpp"

namespace entrepot::model {
namespace {

class IdleCheck {
public:
    IdleCheck(const Input& input, const Network& network) : input_(input), network_(network) {}

    std::vector<Problem> run() && {
        check_demand();
        check_supply();
        check_site_columns();
        check_limits();
        check_carbon();
        check_rates();
        check_stocking();
        check_service_levels();
        return std::move(warnings_);
    }

private:
    void warn(std::string table, std::string key, std::string column, std::string message) {
        warnings_.push_back(doubt({.table = std::move(table),
                                   .key = std::move(key),
                                   .column = std::move(column),
                                   .message = std::move(message)}));
    }

    template <class RowTest>
    void warn_of_rows(const char* table_name, const char* column, const RowTest& is_idle, const std::string& message) {
        const Table& table = input_[table_name];
        LikeRows rows;
        for (std::size_t row = 0; row < table.size(); ++row) {
            if (!table.cell(row, column).empty() && is_idle(table, row)) rows.add([&] { return table.key(row); });
        }
        rows.report(doubt({.table = table_name, .column = column, .message = message}), warnings_);
    }

    [[nodiscard]] bool no_item_has(double Item::*figure) const {
        return std::ranges::none_of(network_.items(), [&](const Item& item) { return item.*figure > 0; });
    }

    void check_demand() {
        if (!network_.demands().empty() || !input_["orders"].empty() || !input_["period_demand"].empty()) return;
        warn("demand", "", "mean_per_day", "is 0 or blank in every row, so the plan ships nothing");
    }

    void check_supply() {
        const bool has_upstream = std::ranges::any_of(network_.sites(), [](const Site& site) {
            return (site.kind == SiteKind::supplier || site.kind == SiteKind::plant) &&
                   site.status != SiteStatus::closed;
        });
        const bool has_inbound_rate =
            std::ranges::any_of(network_.records().rates, [](const Rate& rate) { return rate.leg != Leg::outbound; });
        if (network_.distribution_only() && (has_upstream || has_inbound_rate)) {
            warn("sources", "", "",
                 "has no rows, so goods appear at the warehouses for free, and the plan ignores the plants, the "
                 "suppliers and the inbound lanes and rates. List what each one makes or sells");
        }
        std::set<std::string_view> made;
        for (const Source& source : network_.sources()) {
            if (network_.site(source.site).kind == SiteKind::plant) made.insert(network_.item(source.item).code);
        }
        if (made.empty() && !input_["bom"].empty() && !(network_.distribution_only() && has_upstream))
            warn("bom", "", "", "is ignored, as no plant has a row in sources, so the plan buys no materials");
    }

    void check_site_columns() {
        const auto only_for = [&](const char* column, std::string_view kind) {
            warn_of_rows(
                "sites", column,
                [&](const Table& sites, std::size_t row) {
                    return sites.cell(row, "kind") != kind && sites.number(row, column) > 0;
                },
                fmt::format("limits only a {}, so the plan does not keep to it here", kind));
        };
        only_for("max_delivery_days", "customer");
        only_for("storage_m3", "warehouse");
        for (const char* column : {"capacity_per_year", "min_per_year", "fixed_cost_per_year", "handling_cost_per_unit",
                                   "opening_cost", "closing_cost"}) {
            warn_of_rows(
                "sites", column,
                [&](const Table& sites, std::size_t row) {
                    return sites.cell(row, "kind") == "customer" && sites.number(row, column) > 0;
                },
                "means nothing for a customer, so the plan ignores it");
        }
    }

    void check_limits() {
        if (no_item_has(&Item::weight_kg)) {
            warn_of_rows(
                "lanes", "capacity_tonnes_per_year", [](const Table&, std::size_t) { return true; },
                "cannot bind, as no item has a weight_kg, so the lane carries any amount");
        }
        if (no_item_has(&Item::capacity_use)) {
            warn_of_rows(
                "sites", "capacity_per_year", [](const Table&, std::size_t) { return true; },
                "cannot bind, as every item's capacity_use is 0, so the site ships any amount");
        }
        warn_of_rows(
            "sites", "closing_cost",
            [](const Table& sites, std::size_t row) {
                return sites.cell(row, "exists_today") == "false" && sites.number(row, "closing_cost") > 0;
            },
            "is never paid, as the site does not exist today");
        if (network_.sites_of(SiteKind::plant).empty() && parse_number(input_.setting("max_plants")) > 0)
            warn("settings", "setting=max_plants", "value", "cannot bind, as no site is a plant");
    }

    void check_carbon() {
        const NetworkRecords& records = network_.records();
        const auto any_gives = [](const auto& rows, auto figure) {
            return std::ranges::any_of(rows, [&](const auto& row) { return row.*figure > 0; });
        };
        const bool by_weight =
            any_gives(records.rates, &Rate::co2_kg_per_tonne_km) || any_gives(records.lanes, &Lane::co2_kg_per_tonne);
        if (any_gives(records.sites, &Site::co2_kg_per_year) || any_gives(records.sources, &Source::co2_kg_per_unit) ||
            (by_weight && !no_item_has(&Item::weight_kg))) {
            return;
        }
        for (const std::string setting : {"max_co2_tonnes", "co2_cost_per_tonne"}) {
            if (!(parse_number(input_.setting(setting)) > 0)) continue;
            warn("settings", "setting=" + setting, "value",
                 "has no effect on the plan, as no site, source, rate or lane gives any CO2");
        }
    }

    void check_rates() {
        std::set<SiteKind> placed;
        for (const Site& site : network_.sites()) {
            if (site.position) placed.insert(site.kind);
        }
        std::set<Leg> rated;
        for (const SiteKind from : placed) {
            for (const SiteKind to : placed) {
                if (const auto leg = leg_between(from, to)) rated.insert(*leg);
            }
        }
        std::set<std::pair<std::optional<Leg>, ModeId>> listed;
        for (const Lane& lane : network_.records().lanes)
            listed.emplace(leg_between(network_.site(lane.origin).kind, network_.site(lane.destination).kind),
                           lane.mode);
        for (const Rate& rate : network_.records().rates) {
            const bool is_said = network_.distribution_only() && rate.leg != Leg::outbound;
            if (is_said || rated.contains(rate.leg) || listed.contains({rate.leg, rate.mode})) continue;
            warn("rates", fmt::format("leg={}, mode={}", name(rate.leg), network_.modes()[rate.mode]), "",
                 "gives no lane, as its leg has no two sites with a latitude and longitude, so the plan cannot use it");
        }
    }

    /// Elsewhere the more particular figure wins, but a fill rate beats a service level from wherever it comes.
    void check_service_levels() {
        const auto check = [&](const char* table_name, const char* item_column, std::string_view whose) {
            const auto is_beaten = [&](const Table& table, std::size_t row) {
                if (!table.cell(row, "fill_rate").empty()) return false;
                if (table.spec().find("allowed") && table.cell(row, "allowed") == "false") return false;
                const auto id = network_.find_item(table.cell(row, item_column));
                return id && network_.item(*id).kind == ItemKind::product && network_.item(*id).fill_rate > 0;
            };
            warn_of_rows(table_name, "service_level", is_beaten,
                         fmt::format("is not what the policy meets, as {} takes its place. In this row, set fill_rate "
                                     "to 0 to meet the service level, or else to the fill rate that is meant",
                                     whose));
        };
        check("items", "item", "the setting fill_rate");
        check("stocking", "product", "the fill_rate of the item or the settings");
    }

    /// A table that only ever says yes was meant as the list of all that is allowed.
    void check_stocking() {
        const Table& stocking = input_["stocking"];
        const Table& settings = input_["settings"];
        for (std::size_t row = 0; row < settings.size(); ++row) {
            if (settings.cell(row, "setting") == "unlisted_stocking" && !settings.cell(row, "value").empty()) return;
        }
        bool is_a_list = false;
        for (std::size_t row = 0; row < stocking.size(); ++row) {
            if (stocking.cell(row, "allowed") == "false") return;
            std::size_t column = stocking.spec().key_columns;
            while (column < stocking.spec().columns.size() && stocking.cell(row, column).empty()) ++column;
            is_a_list =
                is_a_list || column == stocking.spec().columns.size() || stocking.cell(row, "allowed") == "true";
        }
        if (!is_a_list) return;
        std::set<ItemId> products;
        for (const Demand& demand : network_.demands()) products.insert(demand.product);
        LikeRows unlisted;
        for (const SiteId warehouse : network_.sites_of(SiteKind::warehouse)) {
            if (network_.site(warehouse).status == SiteStatus::closed) continue;
            for (const ItemId product : products) {
                if (network_.records().stocking.contains({warehouse, product})) continue;
                unlisted.add([&] {
                    return fmt::format("warehouse={}, product={}", network_.site(warehouse).code,
                                       network_.item(product).code);
                });
            }
        }
        unlisted.report(doubt({.table = "stocking",
                               .message = "has no row, and is allowed all the same: listing only what is allowed "
                                          "forbids nothing. Set unlisted_stocking to forbidden, or else to allowed"}),
                        warnings_);
    }

    const Input& input_;
    const Network& network_;
    std::vector<Problem> warnings_;
};

}  // namespace

std::vector<Problem> idle_input(const Input& input, const Network& network) {
    return IdleCheck(input, network).run();
}

}  // namespace entrepot::model
