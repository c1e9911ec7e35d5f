// The names that planners and their systems use. A name is matched whole, never by likeness: a word that is not listed
// here, such as "pallet" or "000s", may change what the figures mean.
//
// A pattern is a list of words that may come in any order. "a/b" is either word, "a?" may be missing, "@id" is a list
// from word_lists, and "|" starts another pattern. Units are taken out of a header before it is matched.

#include "etl/files/usual_names.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include "etl/files/names.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

const std::map<std::string_view, std::string_view>& word_lists() {
    static const std::map<std::string_view, std::string_view> lists{
        {"@id", "id/code/no/number/nbr/num/key/ref"},
        {"@name", "name/description/desc/descr/title"},
        {"@customer", "customer/cust/client/account/store/shop/consignee/dealer/retailer/shipto/destination/dest"},
        {"@warehouse", "warehouse/whse/wh/dc/depot/distributioncenter/distributioncentre"},
        {"@source", "supplier/vendor/plant/factory/source"},
        {"@site", "site/location/loc/facility/node"},
        {"@product", "product/prod/item/sku/part/article"},
        {"@shipto", "shipto/shipping/ship/delivery/deliverto/destination/dest/consignee/recipient"},
        {"@postcode", "zip/zipcode/zip5/postcode/postalcode/postal"},
        {"@quantity", "quantity/qty/units/pieces/pcs"},
        {"@weight", "weight/wt/wgt/mass"},
        {"@volume", "volume/vol/cube"},
        {"@line", "line/total/extended/ext"},
        {"@cost", "cost/costs/rate/price/charge"},
        {"@freight", "freight/transport/transportation/shipping"},
        {"@mean", "mean/average/avg"},
        {"@std", "std/sd/stdev/stddev/sigma/standarddeviation/stddeviation/deviation"},
        {"@min", "min/minimum"},
        {"@max", "max/maximum"},
        {"@list", "list/master/data/table/export/file/extract/report"}};
    return lists;
}

std::vector<std::string_view> pieces_of(std::string_view text, char separator) {
    std::vector<std::string_view> pieces;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find(separator), text.size());
        if (end > 0) pieces.push_back(text.substr(0, end));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return pieces;
}

class Patterns {
public:
    Patterns(const char* text = "") {  // NOLINT(google-explicit-constructor): the tables below are lists of texts
        for (const std::string_view pattern : pieces_of(text, '|')) {
            std::vector<Word>& words = patterns_.emplace_back();
            for (const std::string_view word : pieces_of(pattern, ' ')) words.push_back(parse(word));
        }
    }

    /// The key is in lower case, with its words run together.
    [[nodiscard]] bool match(std::string_view key) const {
        return std::ranges::any_of(patterns_, [&](const auto& words) { return match_rest(key, words, 0); });
    }

private:
    struct Word {
        std::vector<std::string_view> choices;
        bool is_optional = false;
    };

    static Word parse(std::string_view text) {
        Word word{{}, text.ends_with('?')};
        if (word.is_optional) text.remove_suffix(1);
        for (const std::string_view choice : pieces_of(text, '/')) {
            const auto listed = pieces_of(choice.starts_with('@') ? word_lists().at(choice) : choice, '/');
            word.choices.insert(word.choices.end(), listed.begin(), listed.end());
        }
        return word;
    }

    static bool match_rest(std::string_view rest, const std::vector<Word>& words, unsigned used) {
        bool complete = true;
        for (std::size_t at = 0; at < words.size(); ++at) {
            if ((used >> at & 1U) != 0) continue;
            complete = complete && words[at].is_optional;
            for (const std::string_view choice : words[at].choices) {
                if (rest.starts_with(choice) && match_rest(rest.substr(choice.size()), words, used | 1U << at))
                    return true;
            }
        }
        return rest.empty() && complete;
    }

    std::vector<std::vector<Word>> patterns_;
};

struct ColumnNames {
    std::string_view tables;  ///< between spaces; empty for every table that has the column
    std::string_view column;
    Patterns usual;
    Patterns second_choice;
    Patterns last_resort;
};

std::vector<ColumnNames> names_of_codes() {
    return {
        {" sites ", "site", "@site/@customer/@warehouse/@source @id | @id", "@site/@customer/@warehouse/@source",
         "@site/@customer/@warehouse/@source? name"},
        {" sites ", "name", "@site/@customer/@warehouse/@source/company name", "@site? description/desc | company"},
        {" sites ", "kind", "@site? type/kind/role"},
        {" items ", "item", "@product/material/stock @id | sku | @id", "@product/material", "@product? @name"},
        {" items ", "name", "@product/material name", "@product/material? description/desc/descr/title"},
        {" items ", "kind", "@product/material? type/kind"},
        {" sources site_sizes baseline ", "site", "@site/@source/@warehouse @id?", "@site/@source/@warehouse name"},
        {"", "customer", "@customer @id? | shipto party/location/customer @id?", "soldto party? @id?",
         "@customer/@shipto/buyer name | @site @id?"},
        {"", "warehouse", "@warehouse/@site @id?", "@warehouse/@site name"},
        {" bom ", "product", "parent/finished/fg @product/good? @id? | product @id"},
        {" bom ", "material", "component/child/material/rawmaterial/ingredient item/part/sku? @id?"},
        {" demand orders stocking baseline period_demand ", "product",
         "@product/material lineitem? @id? | stock code | product/item sku", "", "@product @name"},
        {" sources ", "item", "@product/material @id?", "", "@product @name"},
        {"", "origin", "origin/orig/from/source/shipfrom @site/@warehouse? @id/name?", "@warehouse/@source @id?"},
        {"", "destination", "destination/dest/to/shipto @site/customer? @id/name?", "customer/store @id?"},
        {"", "mode", "@freight/ship mode/method | mode of? transport", "carrier/service"},
        {"", "leg", "leg/lane/flow type | direction"},
        {"", "order_date", "order/ordered/sale/sales/purchase/so date/dt/datetime time? | date | ordered on/at",
         "invoice/transaction/document/doc/posting/billing/ship/shipped/shipping/shipment date/dt | created at/on/date",
         "delivery/requested/due date"}};
}

std::vector<ColumnNames> names_of_places() {
    return {{"", "customer_name", "@shipto name/company", "@customer/buyer/company name"},
            {"", "product_name", "@product/material/lineitem name", "@product/material? description/desc/descr/title"},
            {"", "city", "@shipto city/town", "@customer/@site/@warehouse? city/town name?"},
            {"", "region", "@shipto state/province/stateprovince/st code?",
             "@customer/@site/@warehouse? state/province/stateprovince/st code/name?", "@shipto? region"},
            {"", "country", "@shipto country/countryregion code?",
             "@customer/@site/@warehouse? country/countryregion code/name?"},
            {"", "postcode", "@shipto @postcode", "@customer/@site/@warehouse? @postcode | zip postal code?"},
            {"", "latitude", "@shipto/@customer/@site? lat/latitude deg/degrees?"},
            {"", "longitude", "@shipto/@customer/@site? lon/lng/long/longitude deg/degrees?"}};
}

std::vector<ColumnNames> names_of_amounts() {
    return {{" orders ", "quantity",
             "@quantity order/ordered/shipped/ship/sold/sales/invoiced/line/lineitem/item? each/ea?"},
            {" bom ", "quantity", "@quantity/usage per? required/unit?"},
            {"", "mean_per_day", "@mean? demand/forecast/@quantity units? | @mean units?", "@mean? sales/volume units"},
            {"", "std_per_day", "@std demand/forecast/sales? units?"},
            {"", "weight_kg", "@weight @product/gross/shipping/ship?", "net @weight"},
            {"", "volume_m3", "@volume @product?"},
            {"", "unit_weight_kg", "@weight @product/gross/shipping/ship?", "net @weight"},
            {"", "unit_volume_m3", "@volume @product?"},
            {"", "line_weight_kg", "@line @weight gross/line?"},
            {"", "line_volume_m3", "@line @volume line?"},
            {" items ", "unit_value", "@product/standard/std/landed? value/cost | cogs",
             "@product/list/selling/sales? price"},
            {" orders ", "unit_value", "@product/standard/std/landed? value/cost | cogs"},
            {"", "line_value", "extended/ext/line cost | cogs"},
            {"", "unit_price", "@product/selling/sales/net? price", "list price"},
            {"", "price", "@product/lineitem/selling/sales? price"},
            {"", "line_price", "@line price/amount/value/sales | line total | net? sales/revenue amount/value?",
             "net? amount/value"},
            {"", "unit_cost", "purchase/production/variable? cost/price"},
            {"", "order_cost", "order/ordering/setup cost"},
            {"", "holding_cost_per_year", "holding/carrying cost"},
            {"", "min_order_quantity", "moq | @min order @quantity?"},
            {"", "pack_size", "case/pack pack/size/@quantity per?"},
            {"", "abc_class", "abc code/category?"},
            {"", "service_level", "target/cycle service level"},
            {"", "fill_rate", "target fill rate"},
            {"", "fixed_cost_per_year", "fixed operating? cost/costs | rent/lease cost?"},
            {"", "handling_cost_per_unit", "handling/variable @cost?"},
            {"", "capacity_per_year", "@max? capacity/throughput units? | throughput capacity units?"},
            {"", "min_per_year", "@min throughput/volume units?"},
            {"", "storage_m3", "storage capacity/space/volume? | capacity/space"},
            {"", "opening_cost", "opening/startup cost/costs"},
            {"", "closing_cost", "closing/closure/exit cost/costs"}};
}

std::vector<ColumnNames> names_of_freight() {
    constexpr const char* price = "@freight? @cost | freight";
    return {{"", "cost_per_unit", price},
            {"", "cost_per_tonne", price},
            {"", "cost_per_tonne_km", price},
            {"", "cost_per_km", price},
            {"", "cost_per_shipment", price},
            {"", "min_charge", "@min charge/cost/freight"},
            {"", "km_per_day", "@mean? speed"},
            {"", "max_km", "@max distance/range"},
            {"", "distance_km", "road/driving? distance/distances/dist"},
            {"", "max_shipment_kg", "@max @weight/load/payload/shipment weight? | payload | truck/vehicle capacity"},
            {"", "shipment_kg", "@mean/usual? shipment/drop @weight/size"},
            {"", "capacity_tonnes_per_year", "@max? lane? capacity"},
            {"", "transit_days", "transit/travel/lead/delivery? time/times | transit/duration"},
            {"", "transit_days_std", "@std transit/travel/lead time?"},
            {"", "lead_days", "supplier/production? lead time?"},
            {"", "lead_days_std", "@std lead time?"},
            {"", "review_days", "review period/interval/cycle"},
            {" periods ", "weight", "probability/prob/chance/likelihood"},
            {"", "max_delivery_days", "@max delivery/transit/lead time? | delivery promise"}};
}

const std::vector<ColumnNames>& column_names() {
    static const std::vector<ColumnNames> all = [] {
        std::vector<ColumnNames> names;
        for (const auto& some : {names_of_codes(), names_of_places(), names_of_amounts(), names_of_freight()})
            names.insert(names.end(), some.begin(), some.end());
        return names;
    }();
    return all;
}

std::optional<Rank> rank_of(std::string_view key, const model::TableSpec& table, std::string_view column) {
    for (const ColumnNames& names : column_names()) {
        if (names.column != column || !(names.tables.empty() || is_among(table.name, names.tables))) continue;
        if (names.usual.match(key)) return Rank::usual;
        if (names.second_choice.match(key)) return Rank::second_choice;
        if (names.last_resort.match(key)) return Rank::last_resort;
    }
    return std::nullopt;
}

/// "Miles" and "Days" say what they measure. "Year" and "Per week" do not.
bool speaks_for_itself(const Measure& measure) {
    const Unit* time = measure.of[static_cast<std::size_t>(Dimension::time)];
    return measure.of != Measure{}.of && (time == nullptr || time->size <= 1);
}

std::optional<Claim> claim_to_figures(Wording wording, const model::TableSpec& table, std::size_t column) {
    const model::ColumnSpec& spec = table.columns[column];
    const Wording own = read_wording(spec.name);
    if (wording.subject.empty() && !wording.currency.empty()) wording.subject = "cost";
    auto rank = wording.subject == own.subject ? Rank::usual : rank_of(wording.subject, table, spec.name);
    // A unit can stand for the word: "Total lbs" is "Total weight".
    constexpr std::array<std::string_view, 4> dimension_words{"weight", "distance", "volume", "time"};
    for (std::size_t slot = 0; slot < dimension_words.size() && !rank; ++slot) {
        if (wording.measure.of[slot] != nullptr)
            rank = rank_of(wording.subject + std::string(dimension_words[slot]), table, spec.name);
    }
    if (!rank) return std::nullopt;
    // A row of these tables is about one item, so its price is that of a unit. An order line's may be the line's.
    if (own.measure.per_unit && is_among(table.name, " items sources ")) wording.measure.per_unit = true;
    const bool of_line = table.name == "orders";
    if (of_line && wording.measure.per_unit != own.measure.per_unit) return std::nullopt;
    const Fit fitting = fit(wording.measure, spec);
    if (fitting == Fit::no) return std::nullopt;
    if (wording.subject.empty() && (fitting == Fit::partly || !speaks_for_itself(wording.measure))) return std::nullopt;
    return Claim{column, *rank, wording.measure, fitting == Fit::partly};
}

}  // namespace

std::vector<Claim> claims_of(std::string_view header, const model::TableSpec& table) {
    const std::string key = name_key(header);
    if (key.empty() || key.size() > 100) return {};
    const Wording wording = read_wording(header);
    std::vector<Claim> claims;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        const model::ColumnSpec& spec = table.columns[column];
        const bool is_money =
            is_among(spec.name, " order_cost opening_cost closing_cost min_charge price line_price line_value ");
        if (name_key(spec.name) == key) {
            // Beside a state, a column called Region is a sales region.
            claims.push_back({column, spec.name == "region" ? Rank::last_resort : Rank::own_name, measure_of(spec)});
        } else if (is_money || !measure_of(spec).empty()) {
            if (const auto claim = claim_to_figures(wording, table, column)) claims.push_back(*claim);
        } else if (const auto rank = rank_of(key, table, spec.name)) {
            claims.push_back({column, *rank});
        }
    }
    if (!std::ranges::all_of(claims, &Claim::lacks_unit)) std::erase_if(claims, std::mem_fn(&Claim::lacks_unit));
    return claims;
}

bool is_bookkeeping(std::string_view header) {
    static const Patterns patterns(
        "order/salesorder/so/po/invoice/shipment/tracking/transaction/document/row/line/record line? @id? | id | "
        "@shipto/billto/billing/customer? address/street/phone/telephone/fax/email line? 1/2? number? | "
        "billto/billing city/state/province/country/@postcode/name");
    return patterns.match(name_key(header));
}

bool is_sales_figure(std::string_view header) {
    static const Patterns patterns(
        "discount/profit/margin/tax/taxes/vat/subtotal/msrp gross/sales? amount/rate/pct/percent? | "
        "year/quarter/qtr/month/week fiscal/order? @id?");
    return patterns.match(name_key(header));
}

bool is_price(std::string_view header) {
    return name_key(header).find("price") != std::string::npos;
}

bool says_total(std::string_view text) {
    return is_among(name_key(text), " total totals grandtotal sum ");
}

TableChoice table_called(std::string_view name) {
    const std::string key = name_key(name);
    for (const model::TableSpec& table : model::input_tables()) {
        if (name_key(table.name) == key) return {&table};
        const auto kind = table.find("kind");
        if (!kind) continue;
        for (const std::string_view word : table.columns[*kind].keywords) {
            if (key == std::string(word) + "s") return {&table, word};
        }
    }
    return {};
}

TableChoice table_usually_called(std::string_view name) {
    static const std::vector<std::pair<std::string_view, Patterns>> names{
        {"customers", "customers/customer/clients/stores/store/shops/shiptos/shipto/retailers @list/locations?"},
        {"warehouses", "warehouses/dcs/depots/@warehouse/distributioncenters/distributioncentres candidate? @list?"},
        {"plants", "plants/plant/factories/factory @list?"},
        {"suppliers", "suppliers/supplier/vendors/vendor @list?"},
        {"sites", "locations/facilities/nodes @list? | site/location/facility @list"},
        {"products", "products/product/skus/sku/articles @list/catalog/catalogue?"},
        {"materials", "raw? materials/components"},
        {"items", "item/items @list"},
        {"orders",
         "shipments/sales/orders/invoices/transactions @list/history? | sales orders | "
         "sales? order/shipment/invoice lines/history/details/@list"},
        {"demand", "customer? forecast/forecasts | demand customer/forecast/monthly/annual/@list"},
        {"rates", "@freight rates/tariffs | tariffs | rate card"},
        {"lanes",
         "distance/distances/miles/km/mileage/days/hours/costs matrix/miles/km? | cost/time/od/lane? matrix | "
         "transit/travel times/time/days/hours matrix? | @freight/lane cost/costs matrix? | routes"},
        {"bom", "bill/bills of materials"}};
    std::string key = name_key(name);
    std::erase_if(key, is_digit);
    for (const auto& [table, patterns] : names) {
        if (patterns.match(key)) return table_called(table);
    }
    return {};
}

std::optional<std::string_view> usual_keyword(std::string_view text, const model::ColumnSpec& column) {
    static const std::vector<std::pair<std::string_view, Patterns>> words{
        {"warehouse",
         "regional/national/central? @warehouse/warehouses/hub | rdc/ndc/cdc/fc | "
         "fulfillment/fulfilment center/centre"},
        {"plant", "factory/plants/mill/manufacturing/production plant/site?"},
        {"supplier", "vendor/vendors/suppliers"},
        {"customer", "retail? store/shop/outlet | customers/client/retailer/dealer/shipto"},
        {"product", "finished good/goods/product? | fg/fert/sku/products"},
        {"material", "raw material/materials? | rm/roh/component/ingredient/materials"},
        {"candidate", "potential/proposed/optional"}};
    const std::string key = name_key(text);
    for (const auto& [keyword, patterns] : words) {
        if (std::ranges::count(column.keywords, keyword) > 0 && patterns.match(key)) return keyword;
    }
    return std::nullopt;
}

}  // namespace entrepot::etl::files
