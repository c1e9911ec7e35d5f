#include "model/input/size_limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "model/input/lane_map.hpp"
#include "model/input/period_rows.hpp"

namespace entrepot::model {
namespace {

constexpr double most_demands = 1e6;
constexpr double most_warehouses = 5000;
constexpr double most_sources_of_a_kind = 2000;
constexpr double most_stocks = 1e6;
constexpr double most_lanes = 1e7;
constexpr double most_ways_to_serve = 1e8;
constexpr double most_ways_to_supply = 1e7;
constexpr double most_hub_demands = 2e7;

/// The lanes that exist, and what the solver keeps for each.
class LaneCount {
public:
    using Place = LaneMap::Place;

    LaneCount(const Input& input, const LaneMap& map, double products) : products_(products) {
        const Table& listed = input["lanes"];
        for (std::size_t row = 0; row < listed.size(); ++row) {
            const Place* from = map.find(listed.cell(row, 0));
            const Place* to = map.find(listed.cell(row, 1));
            if (from == nullptr || to == nullptr) continue;
            const LaneMap::RateRow* rate = map.find_rate(*from, *to, listed.cell(row, 2));
            if (rate == nullptr || !rate->joins(*from, *to)) add(*from, *to);
        }
        for (const LaneMap::RateRow& rate : map.rates) add_rate(map, rate);
    }

    double lanes = 0;
    double ways_to_serve = 0;
    double ways_to_supply = 0;
    std::unordered_set<const Place*> hubs;
    bool is_cut_short = false;  ///< so far past the limit on lanes that the rest were not counted

private:
    void add_rate(const LaneMap& map, const LaneMap::RateRow& rate) {
        const std::vector<const Place*> destinations = map.destinations(rate);
        for (const Place* from : map.origins(rate)) {
            is_cut_short = lanes > 10 * most_lanes;
            if (is_cut_short) return;
            for (const Place* to : destinations) {
                if (rate.joins(*from, *to)) add(*from, *to);
            }
        }
    }

    void add(const Place& from, const Place& to) {
        ++lanes;
        const bool from_warehouse = from.kind == SiteKind::warehouse;
        if (to.kind == SiteKind::customer) {
            ways_to_serve += from_warehouse ? to.demands : std::min(to.demands, from.sources);
        } else if (from_warehouse) {
            ways_to_supply += products_;
            hubs.insert(&from);
        } else {
            ways_to_supply += from.sources;
        }
    }

    double products_;
};

double count_demanded_products(const Table& demand) {
    std::unordered_set<std::string_view> products;
    for (std::size_t row = 0; row < demand.size(); ++row) products.insert(demand.cell(row, 1));
    return static_cast<double>(products.size());
}

}  // namespace

std::vector<Problem> check_size(const Input& input) {
    return check_size(input, input["periods"].size());
}

std::vector<Problem> check_size(const Input& input, std::size_t periods) {
    const LaneMap map(input);
    const auto sites = [&](SiteKind kind) {
        return static_cast<double>(std::ranges::count(map.places, kind, &LaneMap::Place::kind));
    };
    const auto demands = static_cast<double>(input["demand"].size());
    const double products = count_demanded_products(input["demand"]);

    std::vector<Problem> problems;
    std::string_view over;
    const auto limit = [&](std::string table, double count, double most, std::string_view what) {
        if (count <= most) return;
        problems.push_back({Severity::error, std::move(table), "", "", "",
                            fmt::format("the network has {}{:.0f} {}; the limit is {:.0f}", over, count, what, most)});
    };
    const auto limit_all_periods = [&](std::string table, double count, double most, std::string what) {
        if (periods > 1) what += fmt::format(", counted in each of its {} periods", periods);
        limit(std::move(table), count * static_cast<double>(std::max<std::size_t>(1, periods)), most, what);
    };
    limit("periods", static_cast<double>(periods), most_periods, "periods");
    if (!problems.empty()) return problems;
    limit("period_demand", static_cast<double>(input["period_demand"].size()), most_demands, "period_demand rows");
    limit_all_periods("demand", demands, most_demands, "demand rows");
    limit("sites", sites(SiteKind::warehouse), most_warehouses, "warehouses");
    limit("sites", sites(SiteKind::plant), most_sources_of_a_kind, "plants");
    limit("sites", sites(SiteKind::supplier), most_sources_of_a_kind, "suppliers");
    limit_all_periods("demand", sites(SiteKind::warehouse) * products, most_stocks,
                      "pairs of a warehouse and a demanded product");
    if (!problems.empty()) return problems;  // counting its lanes might take hours

    const LaneCount count(input, map, products);
    if (count.is_cut_short) over = "over ";
    limit_all_periods("lanes", count.lanes, most_lanes, "lanes, with those that rates give within their max_km");
    limit_all_periods("demand", count.ways_to_serve, most_ways_to_serve,
                      "pairs of a demand row and a lane to its customer");
    limit_all_periods("sources", count.ways_to_supply, most_ways_to_supply,
                      "pairs of a source and a lane from its site, or of a product and a transfer lane");
    limit_all_periods("demand", static_cast<double>(count.hubs.size()) * demands, most_hub_demands,
                      "pairs of a demand row and a warehouse that a transfer lane leaves");
    return problems;
}

}  // namespace entrepot::model
