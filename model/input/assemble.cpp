#include "model/input/assemble.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <set>
#include <unordered_map>

#include "model/network/inventory.hpp"

namespace entrepot::model {
namespace {

constexpr std::array<std::string_view, 5> price_columns{"cost_per_unit", "cost_per_tonne", "cost_per_shipment",
                                                        "min_charge", "fixed_cost_per_year"};

/// One row of a valid table.
struct Cells {
    const Table& table;
    std::size_t row;

    [[nodiscard]] std::string_view text(std::string_view column) const { return table.cell(row, column); }
    [[nodiscard]] double number(std::string_view column, double blank = 0) const {
        return table.number(row, column).value_or(blank);
    }
    [[nodiscard]] std::string name() const {
        return std::string(text("name").empty() ? table.cell(row, 0) : text("name"));
    }
};

std::vector<Cells> rows_of(const Table& table) {
    std::vector<Cells> rows;
    for (std::size_t row = 0; row < table.size(); ++row) rows.push_back({table, row});
    return rows;
}

std::vector<Cells> rows_by_code(const Table& table) {
    std::vector<std::size_t> order(table.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return table.cell(a, 0) < table.cell(b, 0); });
    std::vector<Cells> rows;
    rows.reserve(order.size());
    for (const std::size_t row : order) rows.push_back({table, row});
    return rows;
}

class Assembly {
public:
    explicit Assembly(const Input& input) : input_(input) {}

    NetworkRecords run() && {
        read_settings();
        read_sites();
        read_sizes();
        read_site_rules();
        read_items();
        read_demand();
        classify_items();
        read_supply();
        read_transport();
        read_stocking();
        if (input_.setting("unlisted_stocking") == "forbidden") forbid_unlisted_stocking();
        return std::move(records_);
    }

private:
    [[nodiscard]] double setting(std::string_view name, double blank = 0) const {
        return parse_number(input_.setting(name)).value_or(blank);
    }
    [[nodiscard]] SiteCount site_count(std::string_view least, std::string_view most) const {
        return {static_cast<int>(setting(least)), static_cast<int>(setting(most, SiteCount().most))};
    }
    [[nodiscard]] SiteId site(const Cells& row, std::string_view column) const { return sites_.at(row.text(column)); }
    [[nodiscard]] ItemId item(const Cells& row, std::string_view column) const { return items_.at(row.text(column)); }

    void read_settings() {
        records_.settings = {.days_per_year = setting("days_per_year"),
                             .holding_rate = setting("holding_rate"),
                             .lead_days = setting("lead_days"),
                             .one_warehouse = input_.setting("customer_sourcing") == "one_warehouse",
                             .split_demand = input_.setting("customer_sourcing") == "split",
                             .single_inbound = input_.setting("inbound_sourcing") == "single",
                             .plants = site_count("min_plants", "max_plants"),
                             .warehouses = site_count("min_warehouses", "max_warehouses"),
                             .horizon_years = static_cast<int>(setting("horizon_years")),
                             .discount_rate = setting("discount_rate"),
                             .co2_cost_per_tonne = setting("co2_cost_per_tonne"),
                             .max_co2_tonnes = setting("max_co2_tonnes", unlimited),
                             .review_days = setting("review_days"),
                             .lead_days_std = setting("lead_days_std")};
    }

    void read_sites() {
        std::set<std::string_view> in_baseline;
        for (const Cells& row : rows_of(input_["baseline"])) in_baseline.insert(row.text("site"));
        for (const Cells& row : rows_by_code(input_["sites"])) {
            sites_.emplace(row.text("site"), records_.sites.size());
            Site& added = records_.sites.emplace_back(
                Site{std::string(row.text("site")), row.name(), site_kind_named(row.text("kind"))});
            if (!row.text("latitude").empty()) added.position = {row.number("latitude"), row.number("longitude")};
            if (row.text("status") == "open") added.status = SiteStatus::open;
            if (row.text("status") == "closed") added.status = SiteStatus::closed;
            added.fixed_cost_per_year = row.number("fixed_cost_per_year");
            added.handling_cost_per_unit = row.number("handling_cost_per_unit");
            added.capacity_per_year = row.number("capacity_per_year", unlimited);
            added.storage_m3 = row.number("storage_m3", unlimited);
            added.max_delivery_days = row.number("max_delivery_days", unlimited);
            added.min_per_year = row.number("min_per_year");
            added.group = row.text("site_group");
            added.opening_cost = row.number("opening_cost");
            added.closing_cost = row.number("closing_cost");
            added.exists_today = row.text("exists_today").empty()
                                     ? in_baseline.contains(added.code) || added.closing_cost > 0
                                     : row.text("exists_today") == "true";
            added.shipment_kg = row.table.number(row.row, "shipment_kg");
            added.co2_kg_per_year = row.number("co2_kg_per_year");
        }
    }

    void read_sizes() {
        std::map<SiteId, std::vector<SiteSize>> sizes;
        for (const Cells& row : rows_of(input_["site_sizes"])) {
            const SiteSize own = records_.sites[site(row, "site")].at_size(0);
            sizes[site(row, "site")].push_back(
                {std::string(row.text("size")), row.number("fixed_cost_per_year", own.fixed_cost_per_year),
                 row.number("handling_cost_per_unit", own.handling_cost_per_unit),
                 row.number("capacity_per_year", own.capacity_per_year), row.number("min_per_year", own.min_per_year),
                 row.number("storage_m3", own.storage_m3), row.number("opening_cost", own.opening_cost)});
        }
        for (auto& [id, list] : sizes) {
            std::ranges::sort(list, {}, &SiteSize::name);
            records_.sites[id].sizes = std::move(list);
        }
    }

    void read_site_rules() {
        for (const Cells& row : rows_of(input_["site_groups"])) {
            records_.groups.push_back({std::string(row.text("site_group")),
                                       {static_cast<int>(row.number("min_open")),
                                        static_cast<int>(row.number("max_open", SiteCount().most))}});
        }
        for (const Cells& row : rows_of(input_["coverage"]))
            records_.coverage.push_back({row.number("within_days"), row.number("share")});
    }

    void read_items() {
        for (const Cells& row : rows_by_code(input_["items"])) {
            items_.emplace(row.text("item"), records_.items.size());
            records_.items.push_back({.code = std::string(row.text("item")),
                                      .name = row.name(),
                                      .kind = row.text("kind") == "product" ? ItemKind::product : ItemKind::material,
                                      .unit_value = row.number("unit_value"),
                                      .weight_kg = row.number("weight_kg"),
                                      .volume_m3 = row.number("volume_m3"),
                                      .capacity_use = row.number("capacity_use", 1),
                                      .order_cost = row.number("order_cost"),
                                      .common_variation = row.number("common_variation"),
                                      .min_order_quantity = row.number("min_order_quantity"),
                                      .pack_size = row.number("pack_size", 1),
                                      .fill_rate = row.number("fill_rate", setting("fill_rate"))});
        }
    }

    void read_demand() {
        std::vector<double> unserved_costs(records_.items.size());
        for (const Cells& row : rows_of(input_["items"]))
            unserved_costs[item(row, "item")] =
                row.number("unserved_cost_per_unit", setting("unserved_cost_per_unit", unlimited));
        for (const Cells& row : rows_of(input_["demand"])) {
            const ItemId product = item(row, "product");
            const Demand demand{site(row, "customer"), product, row.number("mean_per_day"), row.number("std_per_day"),
                                row.number("unserved_cost_per_unit", unserved_costs[product])};
            if (demand.mean_per_day > 0) records_.demands.push_back(demand);
        }
        // The classes' shares must not depend on the order of the rows, even in rounding.
        std::sort(records_.demands.begin(), records_.demands.end(), [](const Demand& a, const Demand& b) {
            return std::pair(a.customer, a.product) < std::pair(b.customer, b.product);
        });
    }

    void rank_items() {
        std::map<ItemId, double> values;
        for (const Demand& demand : records_.demands)
            values[demand.product] += demand.mean_per_day * records_.items[demand.product].unit_value;
        std::vector<std::pair<double, ItemId>> ranking;
        double total = 0;
        for (const auto& [product, value] : values) {
            ranking.emplace_back(-value, product);
            total += value;
        }
        std::sort(ranking.begin(), ranking.end());
        const double share_a = setting("abc_share_a");
        const double share_b = setting("abc_share_b");
        double before = 0;
        for (const auto& [negated_value, product] : ranking) {
            records_.items[product].abc_class = total == 0 || before / total < share_a ? 'A'
                                                : before / total < share_b             ? 'B'
                                                                                       : 'C';
            before -= negated_value;
        }
    }

    void classify_items() {
        rank_items();
        const std::map<char, double> levels{
            {'A', setting("service_level_a")}, {'B', setting("service_level_b")}, {'C', setting("service_level_c")}};
        for (const Cells& row : rows_of(input_["items"])) {
            Item& classed = records_.items[item(row, "item")];
            if (!row.text("abc_class").empty()) classed.abc_class = row.text("abc_class").front();
            classed.service_level = row.number("service_level", levels.at(classed.abc_class));
        }
    }

    void read_supply() {
        for (const Cells& row : rows_of(input_["sources"])) {
            records_.sources.push_back({site(row, "site"), item(row, "item"), row.number("unit_cost"),
                                        row.number("lead_days"), row.number("capacity_per_year", unlimited),
                                        row.number("fixed_cost_per_year"), row.number("co2_kg_per_unit"),
                                        row.number("lead_days_std")});
        }
        records_.bom.resize(records_.items.size());
        for (const Cells& row : rows_of(input_["bom"])) {
            const Ingredient line{item(row, "material"), row.number("quantity")};
            if (line.quantity > 0) records_.bom[item(row, "product")].push_back(line);
        }
    }

    void read_transport() {
        std::set<std::string_view> names;
        for (const char* table : {"rates", "lanes"}) {
            for (const Cells& row : rows_of(input_[table])) names.insert(row.text("mode"));
        }
        auto& modes = records_.modes;
        modes.assign(names.begin(), names.end());
        const auto mode = [&](const Cells& row) {
            return static_cast<ModeId>(std::lower_bound(modes.begin(), modes.end(), row.text("mode")) - modes.begin());
        };
        for (const Cells& row : rows_of(input_["rates"])) {
            records_.rates.push_back(
                {leg_named(row.text("leg")), mode(row), row.number("cost_per_tonne"), row.number("cost_per_tonne_km"),
                 row.number("km_per_day", unlimited), row.number("fixed_days"), row.number("circuity", 1),
                 row.number("max_km", unlimited), shipment_terms(row, {}), row.number("cost_per_km"),
                 row.number("co2_kg_per_tonne_km"), row.number("days_std")});
        }
        for (const Cells& row : rows_of(input_["lanes"])) records_.lanes.push_back(read_lane(row, mode(row)));
    }

    static ShipmentTerms shipment_terms(const Cells& row, const ShipmentTerms& blank) {
        return {row.number("cost_per_shipment", blank.cost_per_shipment), row.number("min_charge", blank.min_charge),
                row.number("max_shipment_kg", blank.max_shipment_kg)};
    }

    [[nodiscard]] Lane read_lane(const Cells& row, ModeId mode) const {
        const SiteId origin = site(row, "origin");
        const SiteId destination = site(row, "destination");
        const Site& to = records_.sites[destination];
        const auto [rate, km] =
            rated_trip(row.table, row.row, {origin, destination, mode}, records_).value_or(RatedTrip());
        const double per_tonne = row.number("cost_per_tonne", rate.cost_per_tonne_at(km));
        return {origin,
                destination,
                mode,
                row.number("cost_per_unit"),
                shipment_terms(row, rate.shipments_at(km)).cost_per_tonne(per_tonne, to.shipment_kg),
                row.number("transit_days", rate.days_at(km)),
                row.number("fixed_cost_per_year"),
                row.number("capacity_tonnes_per_year", unlimited),
                row.number("co2_kg_per_tonne", km * rate.co2_kg_per_tonne_km),
                row.number("transit_days_std", rate.days_std)};
    }

    void read_stocking() {
        const Settings& settings = records_.settings;
        for (const Cells& row : rows_of(input_["stocking"])) {
            const Item& product = records_.items[item(row, "product")];
            const double level = row.number("service_level", product.service_level);
            records_.stocking[{site(row, "warehouse"), item(row, "product")}] = {
                .allowed = row.text("allowed") != "false",
                .order_cost = row.number("order_cost", product.order_cost),
                .holding_cost_per_year =
                    row.number("holding_cost_per_year", settings.holding_rate * product.unit_value),
                .service_level = level,
                .safety_factor = safety_factor(level),
                .lead_days = row.number("lead_days", settings.lead_days),
                .fixed_cost_per_year = row.number("fixed_cost_per_year"),
                .review_days = row.number("review_days", settings.review_days),
                .lead_days_std = row.number("lead_days_std", settings.lead_days_std),
                .min_order_quantity = row.number("min_order_quantity", product.min_order_quantity),
                .fill_rate = row.number("fill_rate", product.fill_rate)};
        }
    }

    /// The pairs keep their costs, by which a baseline that stocks them all the same is costed.
    void forbid_unlisted_stocking() {
        const Network listed(records_);
        for (const SiteId warehouse : listed.sites_of(SiteKind::warehouse)) {
            for (ItemId product{0}; product < std::ssize(listed.items()); ++product) {
                if (listed.item(product).kind != ItemKind::product) continue;
                Stocking forbidden = listed.stocking(warehouse, product);
                forbidden.allowed = false;
                records_.stocking.try_emplace({warehouse, product}, forbidden);
            }
        }
    }

    const Input& input_;
    NetworkRecords records_;
    std::unordered_map<std::string_view, SiteId> sites_;
    std::unordered_map<std::string_view, ItemId> items_;
};

}  // namespace

bool is_lane_price(std::string_view column) {
    return std::ranges::find(price_columns, column) != price_columns.end();
}

bool lane_has_price(const Table& lanes, std::size_t row) {
    return std::ranges::any_of(price_columns,
                               [&](std::string_view column) { return !lanes.cell(row, column).empty(); });
}

std::optional<RatedTrip> rated_trip(const Table& lanes, std::size_t row, const Lane& lane,
                                    const NetworkRecords& records) {
    if (lane_has_price(lanes, row)) return std::nullopt;
    const Site& from = records.sites[lane.origin];
    const Site& to = records.sites[lane.destination];
    for (const Rate& rate : records.rates) {
        if (rate.mode != lane.mode || rate.leg != leg_between(from.kind, to.kind)) continue;
        if (const auto km = lanes.number(row, "distance_km")) return RatedTrip{rate, *km};
        if (from.position && to.position)
            return RatedTrip{rate, rate.circuity * great_circle_km(*from.position, *to.position)};
    }
    return std::nullopt;
}

Network assemble(const Input& input) {
    return Network(Assembly(input).run());
}

}  // namespace entrepot::model
