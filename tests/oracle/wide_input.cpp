#include <algorithm>

#include "tests/oracle/oracle.hpp"
#include "tests/oracle/tiny_input.hpp"

namespace entrepot::oracle {
namespace {

using model::SiteKind;

// A few networks would take the oracle longer than all of the others together, and are passed over.
constexpr long most_nodes = 1000;

// Adds to a tiny network. Each feature is drawn on its own, so that they meet in every combination.
class WideNetwork : Draws {
public:
    WideNetwork(const TinyInput& tiny, const model::Network& base)
        : Draws(tiny.draws), tiny_(tiny), base_(base), builder_(tiny.builder) {
        const double often = pick({0.12, 0.3, 0.3, 0.55});
        const bool has_sources = !base_.distribution_only();
        if (chance(often)) set("customer_sourcing", "split");
        if (has_sources && chance(1.3 * often)) add_direct_lanes();
        if (has_sources && chance(1.5 * often)) add_transfers();
        if (chance(often)) add_unserved_costs();
        if (chance(often)) add_minimums();
        if (chance(often)) add_sizes();
        if (chance(often)) add_groups();
        if (chance(often)) add_one_off_costs();
        if (chance(often)) drop_prices();
        if (chance(often)) add_shipments();
        const bool has_co2 = chance(1.4 * often);
        if (has_co2) add_co2();
        const bool capped = has_co2 && chance(0.6);
        const bool covered = chance(often);
        if (capped || covered) add_targets(capped, covered);
        if (chance(0.06)) list_stocking();
    }

    [[nodiscard]] const model::Input& input() const { return builder_.input(); }

private:
    std::vector<Row> rows(std::string_view name) { return builder_.rows(name); }

    std::vector<Row> facilities() {
        std::vector<Row> all = rows("sites");
        std::erase_if(all, [](const Row& site) { return site.text("kind") == "customer"; });
        return all;
    }

    [[nodiscard]] std::vector<std::string> codes(std::initializer_list<SiteKind> kinds) const {
        std::vector<std::string> all;
        for (const SiteKind kind : kinds) {
            for (const model::SiteId id : base_.sites_of(kind)) all.push_back(base_.site(id).code);
        }
        return all;
    }

    void set(std::string_view name, std::string_view value) {
        for (const Row& row : rows("settings")) {
            if (row.text("setting") == name) return row.set({{"value", value}});
        }
        builder_.setting(name, value);
    }

    void add_rate(std::string_view leg, double dearness) {
        builder_.rate(leg, "truck",
                      {{"cost_per_tonne", amount(5, 25) * dearness * money_},
                       {"cost_per_tonne_km", amount(0.05, 0.25) * dearness * money_},
                       {"km_per_day", sometimes(0.85, between(400, 800))},
                       {"fixed_days", amount(0, 1)},
                       {"max_km", sometimes(0.3, between(400, 900))}});
    }

    void add_lane(const std::string& origin, const std::string& destination, double dearness, const char* mode) {
        builder_.lane(origin, destination,
                      {{"mode", mode},
                       {"cost_per_unit", per_unit(0.3, 1.5) * dearness},
                       {"cost_per_tonne", sometimes(0.5, amount(5, 65) * dearness * money_)},
                       {"transit_days", amount(0, 3)},
                       {"fixed_cost_per_year", sometimes(0.15, per_year(20, 600))},
                       {"capacity_tonnes_per_year", limit(0.2, 0.6 * tiny_.tonnes)}});
    }

    void add_lanes(const std::vector<std::string>& origins, const std::vector<std::string>& destinations, double share,
                   double dearness) {
        for (const std::string& origin : origins) {
            for (const std::string& destination : destinations) {
                if (origin == destination) continue;
                if (chance(share)) add_lane(origin, destination, dearness, "truck");
                if (chance(share / 6)) add_lane(origin, destination, dearness, "rail");
            }
        }
    }

    void add_direct_lanes() {
        const bool rated = !base_.records().rates.empty() && chance(0.4);
        if (rated) add_rate("direct", 3);
        add_lanes(codes({SiteKind::plant, SiteKind::supplier}), codes({SiteKind::customer}), rated ? 0.15 : 0.5, 3);
        for (const Row& source : rows("sources")) {
            if (chance(0.4)) source.set({{"lead_days", amount(0, 2)}});
        }
    }

    // A hub pays where it is cheap to feed and the others are not.
    void add_transfers() {
        const std::vector<std::string> warehouses = codes({SiteKind::warehouse});
        const bool hub_only = warehouses.size() == 1 || chance(0.4);
        const std::string hub = hub_only ? "H" : warehouses.front();
        const double dearer = pick({1.0, 3.0, 6.0});
        for (const Row& lane : rows("lanes")) {
            if (!lane.text("destination").starts_with('W') || lane.text("destination") == hub) continue;
            lane.set({{"cost_per_unit", per_unit(0.3, 1) * dearer}});
        }
        for (const Row& rate : rows("rates")) {
            if (rate.text("leg") == "inbound") rate.set({{"cost_per_tonne", amount(10, 30) * dearer * money_}});
        }
        if (hub_only) {
            builder_.warehouse(hub, {{"fixed_cost_per_year", per_year(100, 1000)},
                                     {"handling_cost_per_unit", per_unit(0.05, 0.3)},
                                     {"capacity_per_year", limit(0.3, 0.8 * tiny_.load)},
                                     {"storage_m3", limit(0.25, tiny_.space_m3)}});
            add_lanes(codes({SiteKind::plant, SiteKind::supplier}), {hub}, 0.8, 0.3);
            add_lanes({hub}, warehouses, 0.8, 0.3);
            if (chance(0.2)) add_lanes({warehouses.front()}, {hub}, 1, 0.2);
        }
        if (!base_.records().rates.empty() && chance(0.3)) add_rate("transfer", 0.3);
        add_lanes(warehouses, warehouses, hub_only ? 0.2 : 0.6, 0.2);
    }

    void add_unserved_costs() {
        const auto cost = [&] { return chance(0.05) ? 1e4 * money_ / unit_ : per_unit(2, 11); };
        if (chance(0.4)) builder_.setting("unserved_cost_per_unit", between(3, 11) * money_ / unit_);
        for (const Row& item : rows("items")) {
            if (item.text("kind") == "product" && chance(0.3)) item.set({{"unserved_cost_per_unit", cost()}});
        }
        for (const Row& demand : rows("demand")) {
            if (chance(0.4)) demand.set({{"unserved_cost_per_unit", cost()}});
        }
    }

    double minimum(double capacity) {
        return std::min(capacity, chance(0.08) ? pick({0.0, tiny_.load}) : tiny_.load * uniform(0.15, 0.8));
    }

    void add_minimums() {
        for (const Row& site : facilities()) {
            if (!chance(site.text("site").starts_with('S') ? 0.25 : 0.55)) continue;
            site.set({{"min_per_year", minimum(site.number("capacity_per_year"))}});
            // Left to itself, a plan would seldom have two sites to share the volume.
            if (site.text("status").empty() && chance(0.25)) site.set({{"status", "open"}});
        }
    }

    void add_size(const Row& site, const char* name, double scale) {
        const double own_minimum = site.table->number(site.row, "min_per_year").value_or(0);
        const double capacity = limit(0.75, scale * tiny_.load);
        const double in_force = capacity == blank ? site.number("capacity_per_year") : capacity;
        const bool warehouse = site.text("kind") == "warehouse";
        builder_.size(site.text("site"), name,
                      {{"fixed_cost_per_year", sometimes(0.85, per_year(500, 2500) * scale)},
                       {"handling_cost_per_unit", sometimes(0.6, per_unit(0.1, 0.6) / scale)},
                       {"capacity_per_year", capacity},
                       {"min_per_year", own_minimum > in_force || chance(0.2) ? minimum(in_force) : blank},
                       {"storage_m3", warehouse ? limit(0.3, scale * tiny_.space_m3) : blank},
                       {"opening_cost", sometimes(0.3, per_year(500, 5000) * scale)}});
    }

    void add_sizes() {
        std::vector<Row> sites = facilities();
        for (int left = pick({1, 2, 3}); left > 0 && !sites.empty(); --left) {
            const auto site = sites.begin() + random_() % sites.size();
            if (chance(0.9)) add_size(*site, "small", 0.6);
            if (chance(0.25)) add_size(*site, "medium", 1);
            add_size(*site, "large", 1.6);
            sites.erase(site);
        }
    }

    void add_groups() {
        for (const char* group : {"north", "south"}) {
            int members = 0;
            for (const Row& site : facilities()) {
                if (!site.text("site_group").empty() || !chance(0.5)) continue;
                site.set({{"site_group", group}});
                ++members;
            }
            if (members == 0 || chance(0.15)) continue;
            const double count = std::min(members, chance(0.08) ? 0 : pick({1, 1, 2, 2, 3}));
            const int limits = pick({0, 0, 1, 1, 2});
            builder_.row("site_groups", {{"site_group", group},
                                         {"min_open", limits != 0 ? count : blank},
                                         {"max_open", limits != 1 ? count : blank}});
        }
    }

    void add_one_off_costs() {
        for (const Row& site : facilities()) {
            site.set({{"exists_today", pick({"", "", "true", "false"})},
                      {"opening_cost", sometimes(0.6, per_year(1000, 15000))},
                      {"closing_cost", sometimes(0.5, per_year(1000, 20000))}});
        }
        if (chance(0.5)) builder_.setting("horizon_years", pick({1, 3, 10}));
        if (chance(0.5)) builder_.setting("discount_rate", pick({0.0, 0.08, 0.3, 1.0}));
    }

    void drop_prices() {
        for (const Row& lane : rows("lanes")) {
            if (chance(0.5)) lane.set({{"distance_km", amount(50, 1300)}});
            if (!chance(base_.records().rates.empty() ? 0.1 : 0.6)) continue;
            lane.set({{"cost_per_unit", blank}, {"cost_per_tonne", blank}, {"fixed_cost_per_year", blank}});
            if (chance(0.6)) lane.set({{"transit_days", blank}});
        }
    }

    void add_shipments() {
        const bool all_weighed = chance(0.5);
        for (const Row& site : rows("sites")) {
            if (site.text("kind") == "supplier" || !(all_weighed || chance(0.4))) continue;
            site.set({{"shipment_kg", pick({500.0, 2000.0, 4000.0, between(300, 9000)})}});
        }
        const auto charge = [&](const Row& row) {
            row.set({{"cost_per_shipment", sometimes(0.6, per_year(5, 60))},
                     {"min_charge", sometimes(0.6, per_year(20, 150))},
                     {"max_shipment_kg", all_weighed && chance(0.5) ? blank : pick({1000.0, 2000.0, 24000.0})}});
        };
        for (const Row& rate : rows("rates")) {
            if (!chance(0.7)) continue;
            charge(rate);
            rate.set({{"cost_per_km", sometimes(0.5, per_year(0.02, 0.15))}});
        }
        for (const Row& lane : rows("lanes")) {
            if (chance(0.4)) charge(lane);
        }
    }

    void add_co2() {
        for (const Row& site : facilities()) site.set({{"co2_kg_per_year", sometimes(0.5, amount(200, 3000))}});
        for (const Row& source : rows("sources")) source.set({{"co2_kg_per_unit", amount(0.1, 2) / unit_}});
        for (const Row& rate : rows("rates")) rate.set({{"co2_kg_per_tonne_km", amount(0.02, 0.3)}});
        for (const Row& lane : rows("lanes")) lane.set({{"co2_kg_per_tonne", sometimes(0.8, amount(5, 200))}});
        if (chance(0.55)) builder_.setting("co2_cost_per_tonne", chance(0.05) ? 0 : between(100, 900) * money_);
    }

    void list_stocking() {
        builder_.setting("unlisted_stocking", pick({"allowed", "forbidden", "forbidden"}));
        for (const model::SiteId warehouse : base_.sites_of(SiteKind::warehouse)) {
            for (model::ItemId item{0}; item < std::ssize(base_.items()); ++item) {
                if (base_.item(item).kind != model::ItemKind::product) continue;
                if (base_.records().stocking.contains({warehouse, item}) || chance(0.15)) continue;
                builder_.stocking(base_.site(warehouse).code, base_.item(item).code, {});
            }
        }
    }

    [[nodiscard]] static double share_within(const model::Network& network, const model::Plan& plan, double days) {
        double demanded = 0;
        double in_time = 0;
        for (const model::Demand& demand : network.demands()) demanded += network.units_per_year(demand);
        for (const model::Flow& flow : plan.flows) {
            const auto lane = network.lane(flow.origin, flow.destination, flow.mode);
            if (!lane || network.site(flow.destination).kind != SiteKind::customer) continue;
            in_time += network.delivery_days(*lane, flow.item) <= days ? flow.units_per_year : 0;
        }
        return in_time / demanded;
    }

    // Targets ask for a little more than the best plan without them gives, so that they bind and can often be met.
    void add_targets(bool capped, bool covered) {
        const model::Network network = builder_.network();
        const Optimum untargeted = enumerate(network, most_nodes).value_or(Optimum());
        const auto rounded = [](double value) { return std::round(value * 1000) / 1000; };
        if (capped) {
            const double share = chance(0.03) ? 0 : uniform(0.9, 1.01);
            builder_.setting("max_co2_tonnes", rounded(share * untargeted.co2_tonnes));
        }
        if (!covered) return;
        double days = pick({0.0, 1.0, 1.5, 1.5, 2.0});
        for (int left = pick({1, 1, 2}); left > 0; --left, days += 1.5) {
            const double more = share_within(network, untargeted.plan, days) + uniform(-0.08, 0.12);
            builder_.coverage(days, chance(0.08) ? pick({0.0, 0.5, 1.0}) : std::clamp(rounded(more), 0.0, 1.0));
        }
    }

    const TinyInput& tiny_;
    const model::Network& base_;
    Builder builder_;
};

}  // namespace

model::Input random_wide_input(std::uint64_t seed) {
    std::mt19937_64 seeds(seed);
    while (true) {
        const TinyInput tiny = draw_tiny_input(seeds());
        const model::Input& input = tiny.builder.input();
        if (input["demand"].size() > 4) continue;
        const model::Network base = tiny.builder.network();
        if (base.sites().size() - base.sites_of(SiteKind::customer).size() > 6) continue;
        try {
            // The added rules leave enough networks with no plan, so few should start with none.
            if (seeds() % 16 != 0 && !enumerate(base, most_nodes)) continue;
            model::Input wide = WideNetwork(tiny, base).input();
            if (wide.setting("customer_sourcing") != "split") return wide;
            static_cast<void>(enumerate(network_of(wide), 2 * most_nodes));
            return wide;
        } catch (const Undecided&) {
            continue;
        }
    }
}

}  // namespace entrepot::oracle
