#include "tests/oracle/tiny_input.hpp"

#include <algorithm>

#include "tests/oracle/oracle.hpp"

namespace entrepot::oracle {
namespace {

using Codes = std::vector<std::string>;

Codes numbered(const std::string& prefix, int count) {
    Codes codes;
    for (int n = 1; n <= count; ++n) codes.push_back(prefix + std::to_string(n));
    return codes;
}

class TinyNetwork : Draws {
public:
    explicit TinyNetwork(std::uint64_t seed) : Draws(seed) {
        money_ = pick({1.0, 1.0, 1.0, 1e-6, 1e-3, 1e3, 1e6});
        unit_ = pick({1.0, 1.0, 1.0, 1e-3, 1e4});
        days_ = pick({365.0, 365.0, 250.0, 1.0});
        holding_rate_ = pick({0.25, 0.25, 0.25, 0.25, 0.1, 0.1, 0.6, 0.6, 2.0, 0.0});
        zeros_ = pick({0.0, 0.1, 0.1, 0.4});
        whole_numbers_ = chance(0.2);
        has_sources_ = chance(0.8);
        has_rates_ = chance(0.6);
        name_things();
        add_items();
        add_demand();
        add_sites();
        if (has_sources_) add_sources();
        add_transport();
        add_stocking();
        add_settings();
    }

    [[nodiscard]] const model::Input& input() const { return builder_.input(); }
    [[nodiscard]] TinyInput result() const { return {builder_, *this, load_, tonnes_, space_m3_}; }

private:
    // Each fixed cost upstream may double the oracle's work, so a network has only a few.
    double set_up(double how_often) { return chance(how_often) && --set_ups_left_ >= 0 ? per_year(20, 1200) : blank; }
    double service_level() { return pick({0.5, 0.8, 0.9, 0.97, 0.999}); }

    void name_things() {
        const int products = pick({1, 2, 2, 2, 3});
        const bool upstream = has_sources_ || chance(0.2);
        products_ = numbered("F", products);
        customers_ = numbered("C", products == 1 ? pick({1, 3, 4, 5, 6}) : products == 2 ? pick({2, 3, 3}) : 2);
        warehouses_ = numbered("W", pick({1, 2, 2, 2, 3, 3, 3, 3, 3}));
        plants_ = numbered("P", upstream ? pick({0, 1, 2, 2, 2, 2, 3}) : 0);
        materials_ = numbered("R", has_sources_ && !plants_.empty() ? pick({0, 1, 1, 2}) : 0);
        const bool needs_supplier = has_sources_ && (plants_.empty() || !materials_.empty());
        suppliers_ = numbered("S", needs_supplier ? pick({1, 2, 2, 2, 2}) : upstream ? pick({0, 1}) : 0);
    }

    void add_items() {
        for (const std::string& code : products_) {
            const double value = per_unit(20, 400);
            const bool costs_to_hold = value > 0 && value != blank && holding_rate_ > 0;
            const Product product{.kg = amount(4, 30) / unit_,
                                  .m3 = amount(0.02, 0.2) / unit_,
                                  .use = pick({blank, blank, blank, 1.0, 0.0, 0.4, 2.5}),
                                  .order_cost = costs_to_hold ? per_year(10, 400) : blank,
                                  .costs_to_hold = costs_to_hold};
            builder_.product(code, {{"name", chance(0.3) ? "Product " + code : ""},
                                    {"unit_value", value},
                                    {"weight_kg", product.kg},
                                    {"volume_m3", product.m3},
                                    {"capacity_use", product.use},
                                    {"order_cost", product.order_cost},
                                    {"abc_class", pick({"", "", "", "", "A", "B", "C"})},
                                    {"service_level", sometimes(0.25, service_level())}});
            facts_.push_back(product);
        }
        for (const std::string& code : materials_) {
            builder_.material(code, {{"unit_value", per_unit(2, 40)},
                                     {"weight_kg", amount(2, 15) / unit_},
                                     {"capacity_use", pick({blank, blank, 0.0, 0.5})}});
        }
    }

    void add_demand() {
        const auto or_else = [](double value, double fallback) { return value == blank ? fallback : value; };
        for (std::size_t p = 0; p < products_.size(); ++p) {
            Product& product = facts_[p];
            for (const std::string& customer : customers_) {
                const bool first = p == 0 && customer == customers_.front();
                if (!first && chance(0.08)) continue;
                const double size = first || chance(0.95) ? between(1, 9) * pick({1.0, 1.0, 1.0, 1.0, 0.02}) : 0;
                const double mean = size * unit_ * 365 / days_;
                builder_.demand(customer, products_[p], mean, amount(0.5, 4) * std::max(size, 1.0) * unit_);
                product.units += mean * days_;
            }
            load_ += product.units * or_else(product.use, 1);
            tonnes_ += product.units * or_else(product.kg, 0) / 1000;
            space_m3_ += or_else(product.m3, 0) * unit_ * 200;
        }
    }

    void add_site(const std::string& code, std::string_view kind, double how_often_limited) {
        const bool placed = has_rates_ ? chance(0.985) : chance(0.3);
        const double latitude = placed ? between(44, 52) : blank;
        const double longitude = placed ? between(-4, 8) : blank;
        if (kind == "customer") {
            builder_.customer(code, {{"name", chance(0.3) ? "Customer " + code : ""},
                                     {"latitude", latitude},
                                     {"longitude", longitude},
                                     {"max_delivery_days", sometimes(how_often_limited, between(1.5, 4))}});
            return;
        }
        const bool warehouse = kind == "warehouse";
        builder_.site(code, kind,
                      {{"latitude", latitude},
                       {"longitude", longitude},
                       {"status", chance(0.02) ? "closed" : pick({"", "", "", "", "", "candidate", "open"})},
                       {"fixed_cost_per_year", per_year(200, 4000)},
                       {"handling_cost_per_unit", per_unit(0.1, 0.7)},
                       {"capacity_per_year", limit(how_often_limited, load_)},
                       {"storage_m3", warehouse ? limit(storage_limits_, space_m3_) : blank}});
    }

    void add_sites() {
        const double limits = pick({0.0, 0.4, 0.8});
        const double deadlines = pick({0.0, 0.0, 0.5});
        storage_limits_ = pick({0.0, 0.0, 0.5, 1.0});
        for (const std::string& code : suppliers_)
            add_site(code, "supplier", suppliers_.size() > 1 ? limits : limits / 6);
        for (const std::string& code : plants_) add_site(code, "plant", plants_.size() > 1 ? limits : limits / 4);
        for (const std::string& code : warehouses_) {
            add_site(code, "warehouse", warehouses_.size() > 1 ? limits : limits / 4);
        }
        for (const std::string& code : customers_) add_site(code, "customer", deadlines);
    }

    void add_sources_of(const std::string& item, Codes sites, double units, double limits, double set_ups) {
        const std::string certain = sites[random_() % sites.size()];
        std::erase_if(sites, [&](const std::string& site) { return site != certain && chance(0.15); });
        for (const std::string& site : sites) {
            builder_.source(site, item,
                            {{"unit_cost", per_unit(0.5, 1.5)},
                             {"lead_days", amount(1, 11)},
                             {"capacity_per_year", limit(sites.size() > 1 ? limits : limits / 6, units)},
                             {"fixed_cost_per_year", set_up(set_ups)}});
        }
    }

    void add_sources() {
        set_ups_left_ = 4;
        const double limits = pick({0.0, 0.4, 0.8});
        const double set_ups = pick({0.0, 0.3, 0.8});
        for (std::size_t p = 0; p < products_.size(); ++p) {
            Codes sites = plants_;
            for (const std::string& supplier : suppliers_) {
                if (plants_.empty() || chance(0.25)) sites.push_back(supplier);
            }
            add_sources_of(products_[p], sites, facts_[p].units, limits, set_ups);
        }
        for (const std::string& material : materials_) {
            double units = 0;
            for (std::size_t p = 0; p < products_.size(); ++p) {
                if (chance(0.25)) continue;
                const double quantity = pick({0.0, 0.5, 0.5, 1.0, 1.0, 1.0, 1.7, 1.7});
                builder_.bom(products_[p], material, quantity);
                units += quantity * facts_[p].units;
            }
            add_sources_of(material, suppliers_, units, limits, set_ups);
        }
    }

    void add_rate(std::string_view leg, std::string_view mode) {
        const bool slow = mode == "rail";
        builder_.rate(leg, mode,
                      {{"cost_per_tonne", amount(5, 25) * money_},
                       {"cost_per_tonne_km", amount(0.05, 0.25) * (slow ? 0.4 : 1) * money_},
                       {"km_per_day", sometimes(0.85, between(400, 800) * (slow ? 0.4 : 1))},
                       {"fixed_days", amount(0, slow && leg != "outbound" ? 6 : 1)},
                       {"circuity", sometimes(0.5, between(1, 1.4))},
                       {"max_km", sometimes(0.2, between(600, 1100))}});
    }

    void add_lane(const std::string& origin, const std::string& destination, std::string_view mode,
                  std::string_view leg) {
        const bool outbound = leg == "outbound";
        builder_.lane(
            origin, destination,
            {{"mode", mode},
             {"cost_per_unit", sometimes(0.7, per_unit(0.1, 1.5))},
             {"cost_per_tonne", sometimes(0.7, amount(5, 65) * money_)},
             {"transit_days", amount(0, outbound ? 3 : 10)},
             {"fixed_cost_per_year", outbound ? sometimes(lane_set_ups_, per_year(20, 1000)) : set_up(lane_set_ups_)},
             {"capacity_tonnes_per_year", limit(lane_limits_, tonnes_ * (leg == "inbound" ? 0.9
                                                                         : outbound       ? 0.6
                                                                                          : 0.3))}});
    }

    void add_leg(std::string_view leg, const Codes& origins, const Codes& destinations) {
        const bool rated = has_rates_ && chance(0.85);
        const bool crowded = leg == "inbound" && origins.size() * destinations.size() * products_.size() > 18;
        const bool two_modes = chance(0.5) && !crowded;
        set_ups_left_ = leg == "inbound" ? 4 : 2;
        if (rated) add_rate(leg, "truck");
        if (rated && two_modes) add_rate(leg, "rail");
        const double listed = rated ? pick({0.0, 0.2, 0.5}) : origins.size() > 1 ? 0.93 : 0.99;
        for (const std::string& origin : origins) {
            for (const std::string& destination : destinations) {
                const bool none_yet = input()["rates"].empty() && input()["lanes"].empty();
                if (none_yet || chance(listed)) add_lane(origin, destination, "truck", leg);
                if (two_modes && chance(listed / 2)) add_lane(origin, destination, "rail", leg);
            }
        }
    }

    void add_transport() {
        lane_set_ups_ = pick({0.0, 0.3, 0.7});
        lane_limits_ = pick({0.0, 0.2, 0.5});
        Codes origins = plants_;
        origins.insert(origins.end(), suppliers_.begin(), suppliers_.end());
        add_leg("outbound", warehouses_, customers_);
        add_leg("inbound", origins, warehouses_);
        add_leg("supply", suppliers_, plants_);
    }

    void add_stocking() {
        const double exceptions = pick({0.0, 0.3, 0.8});
        for (const std::string& warehouse : warehouses_) {
            for (std::size_t p = 0; p < products_.size(); ++p) {
                if (!chance(exceptions)) continue;
                // An order cost needs a holding cost.
                const double holding = sometimes(0.5, per_unit(5, 95));
                const bool costs_to_hold = holding == blank ? facts_[p].costs_to_hold : holding > 0;
                builder_.stocking(
                    warehouse, products_[p],
                    {{"allowed", chance(warehouses_.size() > 1 ? 0.12 : 0.02) ? "false" : pick({"", "true"})},
                     {"order_cost", costs_to_hold ? sometimes(0.5, per_year(10, 400)) : 0},
                     {"holding_cost_per_year", holding},
                     {"service_level", sometimes(0.4, service_level())},
                     {"lead_days", sometimes(0.4, amount(1, 9))},
                     {"fixed_cost_per_year", sometimes(0.5, per_year(50, 1500))}});
            }
        }
    }

    void add_counts(const std::string& kind, int sites) {
        const auto draw = [&] { return chance(0.05) ? 0 : std::min(pick({1, 2, 2, 3}), std::max(sites, 1)); };
        const int least = chance(0.15) && (sites > 0 || chance(0.1)) ? draw() : -1;
        if (least >= 0) builder_.setting("min_" + kind, least);
        if (chance(0.2)) builder_.setting("max_" + kind, std::max(least, draw()));
    }

    void add_settings() {
        if (days_ != 365 || chance(0.1)) builder_.setting("days_per_year", days_);
        if (holding_rate_ != 0.25 || chance(0.1)) builder_.setting("holding_rate", holding_rate_);
        if (chance(has_sources_ ? 0.4 : 0.85)) builder_.setting("lead_days", between(0, 8));
        for (const char* name : {"service_level_a", "service_level_b", "service_level_c"}) {
            if (chance(0.2)) builder_.setting(name, service_level());
        }
        if (chance(0.2)) builder_.setting("abc_share_a", pick({0.0, 0.3, 0.6}));
        if (chance(0.2)) builder_.setting("abc_share_b", pick({0.8, 0.9, 1.0}));
        if (chance(0.45)) builder_.setting("customer_sourcing", chance(0.7) ? "one_warehouse" : "per_product");
        if (chance(0.45)) builder_.setting("inbound_sourcing", chance(0.7) ? "single" : "split");
        add_counts("plants", static_cast<int>(plants_.size()));
        add_counts("warehouses", static_cast<int>(warehouses_.size()));
    }

    struct Product {
        double kg = 0;
        double m3 = 0;
        double use = 0;
        double order_cost = 0;
        bool costs_to_hold = false;
        double units = 0;
    };

    Builder builder_;
    double days_ = 0;
    double holding_rate_ = 0;
    double storage_limits_ = 0;  // these three are how often a cell has such a value
    double lane_limits_ = 0;
    double lane_set_ups_ = 0;
    int set_ups_left_ = 0;
    bool has_sources_ = false;
    bool has_rates_ = false;
    Codes suppliers_, plants_, warehouses_, customers_, products_, materials_;
    std::vector<Product> facts_;
    double load_ = 0;  // what all of the demand needs
    double tonnes_ = 0;
    double space_m3_ = 0;
};

}  // namespace

TinyInput draw_tiny_input(std::uint64_t seed) {
    return TinyNetwork(seed).result();
}

model::Input random_tiny_input(std::uint64_t seed) {
    return TinyNetwork(seed).input();
}

}  // namespace entrepot::oracle
