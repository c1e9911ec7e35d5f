#include "model/input/catalog.hpp"

#include <algorithm>

namespace entrepot::model {
namespace {

using Words = std::string_view;

constexpr Range above_zero{.least_allowed = false};
constexpr Range service_levels{.least = 0.5, .most = 1, .most_allowed = false};
constexpr Range shares{.most = 1};
constexpr Range fill_rates{.most = 1, .most_allowed = false};

ColumnSpec text_column(Words name, Words meaning, Words blank = "") {
    return {name, ValueType::text, meaning, blank};
}

ColumnSpec code_column(Words name, Words table, Words meaning, Words blank = "") {
    return {name, ValueType::text, meaning, blank, {}, {}, table};
}

ColumnSpec keyword_column(Words name, std::vector<Words> keywords, Words meaning, Words blank = "") {
    return {name, ValueType::keyword, meaning, blank, {}, std::move(keywords)};
}

ColumnSpec number_column(Words name, Words meaning, Words blank = "0", Range range = {}) {
    return {name, ValueType::number, meaning, blank, range};
}

ColumnSpec limit_column(Words name, Words meaning) {
    return number_column(name, meaning, "no limit");
}

ColumnSpec integer_column(Words name, Words meaning, Words blank, double least = 0, double most = 1e9) {
    return {name, ValueType::integer, meaning, blank, {least, most}};
}

TableSpec sites_spec() {
    return {"sites",
            "Suppliers, plants, warehouses and customers",
            1,
            {text_column("site", "Code of the site"),
             keyword_column("kind", {"supplier", "plant", "warehouse", "customer"}, "What the site is"),
             text_column("name", "Name to show in reports", "the code"),
             number_column("latitude", "Degrees north; south is negative", "no position", {-90, 90}),
             number_column("longitude", "Degrees east; west is negative", "no position", {-180, 180}),
             keyword_column("status", {"candidate", "open", "closed"},
                            "Whether the plan may, must or must not use the site", "candidate"),
             number_column("fixed_cost_per_year", "Money a year while the site is open"),
             number_column("handling_cost_per_unit", "Money per unit shipped from the site"),
             limit_column("capacity_per_year", "Most that the site ships a year, in units times capacity_use"),
             limit_column("storage_m3", "Space for stock at a warehouse, in cubic metres"),
             limit_column("max_delivery_days", "Longest delivery time that a customer accepts, in days"),
             number_column("min_per_year", "Least that the site ships a year if open, counted as its capacity is"),
             text_column("site_group", "Group whose count of open sites is limited in site_groups", "no group"),
             {"exists_today", ValueType::boolean, "Whether the site is there already",
              "true if the baseline names it or it has a closing_cost"},
             number_column("opening_cost", "Money paid once if the site opens and does not exist today"),
             number_column("closing_cost", "Money paid once if the site exists today and is not open"),
             number_column("shipment_kg", "Kilograms in a usual shipment to the site",
                           "from orders, or else a full shipment", above_zero),
             number_column("co2_kg_per_year", "Kilograms of CO2 a year while the site is open"),
             text_column("city", "Town that places a site with no coordinates", "none"),
             text_column("region", "State or province of the town, by name or code", "any"),
             text_column("country", "Country of the town or postcode, by name or ISO code", "any"),
             text_column("postcode", "ZIP or postal code that places a site with no coordinates", "none")}};
}

TableSpec site_sizes_spec() {
    return {
        "site_sizes",
        "Sizes of a site, of which an open site takes exactly one",
        2,
        {code_column("site", "sites", "Code of the supplier, plant or warehouse"),
         text_column("size", "Name of the size"),
         number_column("fixed_cost_per_year", "Money a year while the site is open at this size", "the site's"),
         number_column("handling_cost_per_unit", "Money per unit shipped from the site", "the site's"),
         number_column("capacity_per_year", "Most that the site ships a year, in units times capacity_use",
                       "the site's"),
         number_column("min_per_year", "Least that the site ships a year, counted as its capacity is", "the site's"),
         number_column("storage_m3", "Space for stock at a warehouse, in cubic metres", "the site's"),
         number_column("opening_cost", "Money paid once for this size, by a site that exists today too",
                       "the site's")}};
}

TableSpec site_groups_spec() {
    return {"site_groups",
            "Limits on how many sites of a group are open",
            1,
            {text_column("site_group", "Name of the group, as in sites"),
             integer_column("min_open", "Fewest sites of the group to open", "0"),
             integer_column("max_open", "Most sites of the group to open", "no limit")}};
}

TableSpec coverage_spec() {
    return {"coverage",
            "Shares of all demand that must be delivered within a time",
            1,
            {number_column("within_days", "Delivery time, in days", ""),
             number_column("share", "Least share of all demanded units delivered within that time", "0", shares)}};
}

TableSpec items_spec() {
    return {
        "items",
        "Products that customers buy, and materials that plants use",
        1,
        {text_column("item", "Code of the item"), keyword_column("kind", {"product", "material"}, "What the item is"),
         text_column("name", "Name to show in reports", "the code"),
         number_column("unit_value", "Money that one unit is worth"), number_column("weight_kg", "Kilograms per unit"),
         number_column("volume_m3", "Cubic metres per unit"),
         number_column("capacity_use", "Site capacity that one unit takes", "1"),
         number_column("order_cost", "Money per order that a warehouse places"),
         keyword_column("abc_class", {"A", "B", "C"}, "Class that sets the service level", "ranked by value"),
         number_column("service_level", "Chance of no stock-out in an order cycle", "by class", service_levels),
         number_column("unserved_cost_per_unit", "Money per unit of demand left unserved", "the setting"),
         number_column("common_variation",
                       "Deviation that all customers' demand has in common on a day, as a share of the mean",
                       "from orders, or else 0"),
         number_column("min_order_quantity", "Fewest units in an order that a warehouse places"),
         integer_column("pack_size", "Units in a pack; warehouses order whole packs", "1", 1),
         number_column("fill_rate", "Share of units to ship at once; 0 for no such target", "the setting",
                       fill_rates)}};
}

TableSpec demand_spec() {
    return {"demand",
            "Daily demand of each customer for each product",
            2,
            {code_column("customer", "sites", "Code of the customer"),
             code_column("product", "items", "Code of the product"),
             number_column("mean_per_day", "Mean demand, in units a day"),
             number_column("std_per_day", "Standard deviation of daily demand, in units"),
             number_column("unserved_cost_per_unit", "Money per unit of this demand left unserved", "the item's")}};
}

TableSpec sources_spec() {
    return {
        "sources",
        "What each supplier sells and each plant makes",
        2,
        {code_column("site", "sites", "Code of the supplier or plant"),
         code_column("item", "items", "Code of the item"), number_column("unit_cost", "Money per unit bought or made"),
         number_column("lead_days", "Days from an order until it ships"),
         limit_column("capacity_per_year", "Most units a year"),
         number_column("fixed_cost_per_year", "Money a year if the source is used"),
         number_column("co2_kg_per_unit", "Kilograms of CO2 per unit bought or made"),
         number_column("lead_days_std", "Standard deviation of lead_days, in days")}};
}

TableSpec bom_spec() {
    return {"bom",
            "Materials that a plant uses to make a product",
            2,
            {code_column("product", "items", "Code of the product"),
             code_column("material", "items", "Code of the material"),
             number_column("quantity", "Units of the material per unit of the product")}};
}

TableSpec rates_spec() {
    return {"rates",
            "Freight rates, which give a lane between every two sites of a leg that have coordinates",
            2,
            {keyword_column("leg", {"supply", "inbound", "outbound", "transfer", "direct"},
                            "Supplier to plant, source to warehouse, warehouse to customer, between warehouses, or "
                            "source to customer"),
             text_column("mode", "Name of the transport mode"),
             number_column("cost_per_tonne", "Money per tonne, whatever the distance"),
             number_column("cost_per_tonne_km", "Money per tonne and kilometre"),
             number_column("km_per_day", "Speed, in kilometres a day", "instant", above_zero),
             number_column("fixed_days", "Days that a trip takes on top of its travel time"),
             number_column("circuity", "Kilometres travelled per great-circle kilometre", "1"),
             limit_column("max_km", "Longest trip, in kilometres travelled"),
             number_column("cost_per_shipment", "Money per shipment, whatever its weight and distance"),
             number_column("cost_per_km", "Money per shipment and kilometre"),
             number_column("min_charge", "Least money per shipment"),
             number_column("max_shipment_kg", "Most kilograms in one shipment", "no limit", above_zero),
             number_column("co2_kg_per_tonne_km", "Kilograms of CO2 per tonne and kilometre"),
             number_column("days_std", "Standard deviation of the days that a trip takes")}};
}

TableSpec lanes_spec() {
    return {
        "lanes",
        "Single lanes, each replacing the rate's lane; one with no price takes what it leaves blank from that rate",
        3,
        {code_column("origin", "sites", "Code of the site that ships"),
         code_column("destination", "sites", "Code of the site that receives"),
         text_column("mode", "Name of the transport mode"), number_column("cost_per_unit", "Money per unit carried"),
         number_column("cost_per_tonne", "Money per tonne carried"), number_column("transit_days", "Days on the way"),
         number_column("fixed_cost_per_year", "Money a year if the lane is used"),
         limit_column("capacity_tonnes_per_year", "Most tonnes a year, over all items"),
         number_column("distance_km", "Kilometres travelled, at which a lane with no price takes its rate",
                       "the rate's own distance"),
         number_column("cost_per_shipment", "Money per shipment, whatever its weight"),
         number_column("min_charge", "Least money per shipment"),
         number_column("max_shipment_kg", "Most kilograms in one shipment", "no limit", above_zero),
         number_column("co2_kg_per_tonne", "Kilograms of CO2 per tonne carried"),
         number_column("transit_days_std", "Standard deviation of transit_days, in days")}};
}

TableSpec stocking_spec() {
    return {
        "stocking",
        "Exceptions for one product at one warehouse",
        2,
        {code_column("warehouse", "sites", "Code of the warehouse"),
         code_column("product", "items", "Code of the product"),
         {"allowed", ValueType::boolean, "Whether the warehouse may stock the product", "true"},
         number_column("order_cost", "Money per order", "the item's"),
         number_column("holding_cost_per_year", "Money to hold one unit for a year", "holding_rate times unit_value"),
         number_column("service_level", "Chance of no stock-out in an order cycle", "the item's", service_levels),
         number_column("lead_days", "Days added to the lead time of the inbound lanes", "the setting"),
         number_column("fixed_cost_per_year", "Money a year if the product is stocked here"),
         number_column("review_days", "Days from one chance to order to the next", "the setting"),
         number_column("lead_days_std", "Standard deviation of lead_days, in days", "the setting"),
         number_column("min_order_quantity", "Fewest units in an order", "the item's"),
         number_column("fill_rate", "Share of units to ship at once; 0 for no such target", "the item's", fill_rates)}};
}

TableSpec settings_spec() {
    return {"settings",
            "Settings for the whole network",
            1,
            {text_column("setting", "Name of the setting"), text_column("value", "Its value", "the default")}};
}

TableSpec orders_spec() {
    return {"orders",
            "Order lines, which give daily demand where there is no demand row",
            0,
            {code_column("customer", "sites", "Code of the customer"),
             code_column("product", "items", "Code of the product"),
             {"order_date", ValueType::date, "Day of the order"},
             number_column("quantity", "Units ordered; negative for a return", "", {-largest_number, largest_number})}};
}

TableSpec baseline_spec() {
    return {
        "baseline",
        "The sites in use today, and whom each serves",
        3,
        {code_column("site", "sites", "Code of a supplier, plant or warehouse in use today"),
         code_column("customer", "sites", "Code of a customer that this site serves, or of a warehouse that it feeds",
                     "the row only says that the site is open"),
         code_column("product", "items", "Code of the product", "all of the customer's products"),
         text_column("mode", "Transport mode to the customer", "the cheapest"),
         text_column("size", "The site's size today", "the best that has no opening_cost"),
         number_column("share", "Share of the demand that this site serves", "what other rows leave",
                       {.most = 1, .least_allowed = false})}};
}

TableSpec scenario_changes_spec() {
    return {"scenario_changes",
            "Changes that make a scenario out of the base input",
            2,
            {text_column("scenario", "Name of the scenario"),
             integer_column("step", "Changes apply in the order of this number", "", -1e9),
             keyword_column("table_name",
                            {"sites", "items", "demand", "sources", "bom", "rates", "lanes", "stocking", "settings",
                             "site_sizes", "site_groups", "coverage", "periods", "period_demand"},
                            "Table to change"),
             text_column("filter", "Rows to change, such as site=W2 or kind=warehouse;status=candidate", "all rows"),
             text_column("column_name", "Column to change"),
             keyword_column("operation", {"set", "multiply", "add"}, "What to do with the value"),
             text_column("value", "New value, factor or amount", "set makes the cell blank")}};
}

TableSpec periods_spec() {
    return {"periods",
            "Seasons, futures and years that one set of sites must serve",
            1,
            {text_column("period", "Name of the period"),
             integer_column("year", "Year from which the period stands; the periods of a year share their sites",
                            "all the same", 0, 9999),
             number_column("weight", "Length or chance, against the other periods of its year",
                           "the days of its months, or else 1", above_zero),
             text_column("scenario", "Scenario whose changes hold in this period alone", "no changes"),
             text_column("months", "Months whose order lines give its demand, such as 10-12 or Oct-Dec",
                         "all order lines")}};
}

TableSpec period_demand_spec() {
    return {"period_demand",
            "Daily demand in one period, in place of or beside the rows of demand",
            3,
            {code_column("period", "periods", "Name of the period"),
             code_column("customer", "sites", "Code of the customer"),
             code_column("product", "items", "Code of the product"),
             number_column("mean_per_day", "Mean demand, in units a day"),
             number_column("std_per_day", "Standard deviation of daily demand, in units")}};
}

template <class Spec>
const Spec* find_named(const std::vector<Spec>& specs, std::string_view name) {
    const auto found = std::find_if(specs.begin(), specs.end(), [&](const Spec& spec) { return spec.name == name; });
    return found == specs.end() ? nullptr : &*found;
}

}  // namespace

std::optional<std::size_t> TableSpec::find(std::string_view column) const {
    const ColumnSpec* found = find_named(columns, column);
    if (found == nullptr) return std::nullopt;
    return found - columns.data();
}

const std::vector<TableSpec>& input_tables() {
    static const std::vector<TableSpec> tables{sites_spec(),      items_spec(),        demand_spec(),
                                               sources_spec(),    bom_spec(),          rates_spec(),
                                               lanes_spec(),      stocking_spec(),     settings_spec(),
                                               orders_spec(),     baseline_spec(),     scenario_changes_spec(),
                                               site_sizes_spec(), site_groups_spec(),  coverage_spec(),
                                               periods_spec(),    period_demand_spec()};
    return tables;
}

const TableSpec* find_table(std::string_view name) {
    return find_named(input_tables(), name);
}

const std::vector<ColumnSpec>& input_settings() {
    static const std::vector<ColumnSpec> settings{
        number_column("days_per_year", "Days of demand in a year", "365", above_zero),
        number_column("holding_rate", "Yearly cost of holding stock, as a share of its value", "0.25"),
        number_column("lead_days", "Days added to the lead time of every stock", "0"),
        number_column("service_level_a", "Service level of class A products", "0.98", service_levels),
        number_column("service_level_b", "Service level of class B products", "0.95", service_levels),
        number_column("service_level_c", "Service level of class C products", "0.90", service_levels),
        number_column("abc_share_a", "Share of demand value at which class A ends", "0.80", shares),
        number_column("abc_share_b", "Share of demand value at which class B ends", "0.95", shares),
        keyword_column("customer_sourcing", {"per_product", "one_warehouse", "split"},
                       "Whether one site serves each demand, one serves each customer, or a demand may be shared",
                       "per_product"),
        keyword_column("inbound_sourcing", {"split", "single"},
                       "Whether a warehouse may get a product over several lanes", "split"),
        keyword_column("unlisted_stocking", {"allowed", "forbidden"},
                       "Whether a warehouse may stock a product for which stocking has no row", "allowed"),
        integer_column("min_plants", "Fewest plants to open", "0"),
        integer_column("max_plants", "Most plants to open", "no limit"),
        integer_column("min_warehouses", "Fewest warehouses to open", "0"),
        integer_column("max_warehouses", "Most warehouses to open", "no limit"),
        integer_column("orders_window_days", "Calendar days of order lines that give daily demand",
                       "365, or the whole history if that is shorter", 2, 36500),
        {"orders_window_end", ValueType::date, "Last day of those order lines", "the latest order date"},
        keyword_column("orders_returns", {"net", "ignore"},
                       "Whether returns cancel the orders that they answer or are left out", "net"),
        number_column("unserved_cost_per_unit", "Money per unit of demand left unserved", "all demand must be served"),
        integer_column("horizon_years", "Years over which opening and closing costs are spread", "5", 1, 1000),
        number_column("discount_rate", "Yearly rate at which later money counts for less", "0", shares),
        number_column("co2_cost_per_tonne", "Money per tonne of CO2", "0"),
        limit_column("max_co2_tonnes", "Most tonnes of CO2 a year"),
        number_column("review_days", "Days from one chance to order to the next, for every stock"),
        number_column("lead_days_std", "Standard deviation of lead_days, in days"),
        number_column("fill_rate", "Share of units to ship at once, for every stock", "no such target", fill_rates)};
    return settings;
}

const ColumnSpec* find_setting(std::string_view name) {
    return find_named(input_settings(), name);
}

}  // namespace entrepot::model
