#include <algorithm>

#include "model/input/assemble.hpp"
#include "tests/oracle/draws.hpp"
#include "tests/oracle/horizon.hpp"

namespace entrepot::oracle {
namespace {

// A horizon takes the enumeration of dozens of networks like its base.
constexpr long most_nodes_of_a_base = 120;

void put_setting(Builder& builder, const Cell& setting) {
    for (const Row& row : builder.rows("settings")) {
        if (row.text("setting") == setting.column) return row.set({{"value", setting.text}});
    }
    builder.setting(setting.column, setting.text);
}

std::vector<Row> shipping_sites(Builder& builder) {
    std::vector<Row> rows = builder.rows("sites");
    std::erase_if(rows, [](const Row& row) { return row.text("kind") == "customer"; });
    return rows;
}

class HorizonDraws : Draws {
public:
    explicit HorizonDraws(std::uint64_t seed) : Draws(seed ^ 0x5eed'0f'9e710d5) {
        draw_base(seed);
        add_site_terms();
    }

    HorizonInput draw() {
        enum class Kind : std::uint8_t { seasons, futures, years, years_of_futures };
        const Kind kind = pick({Kind::seasons, Kind::futures, Kind::years, Kind::years, Kind::years_of_futures});
        const bool has_years = kind == Kind::years || kind == Kind::years_of_futures;
        HorizonInput horizon{base_.input()};
        int year = 2027;
        for (int years_left = has_years ? pick({2, 2, 3}) : 1; years_left > 0; --years_left) {
            Builder of_year = base_;
            if (has_years) move_demand(of_year);
            const int count = kind == Kind::years ? 1 : has_years ? pick({1, 2}) : pick({1, 2, 2, 3, 3});
            for (int index = 0; index < count; ++index) {
                Builder period = of_year;
                if (kind != Kind::years && chance(0.7)) move_demand(period);
                if (kind != Kind::seasons) add_changes(period);
                horizon.periods.push_back({"p" + std::to_string(horizon.periods.size()),
                                           has_years ? std::optional(year) : std::nullopt,
                                           pick({1.0, 92.0, 0.01, uniform(0.1, 3), uniform(0.1, 3)}), period.input()});
            }
            year += pick({1, 1, 2, 5});
        }
        return horizon;
    }

private:
    /// Mostly one that is quick to enumerate and has a plan, which then gives the sizes of the figures to add.
    void draw_base(std::uint64_t seed) {
        for (std::uint64_t attempt = 0; attempt < 8; ++attempt) {
            // Each attempt keeps to the seed's kind of input.
            base_ = Builder(random_input(seed + attempt * 3'000'000));
            const model::Network network = base_.network();
            std::optional<Optimum> optimum;
            try {
                optimum = enumerate(network, most_nodes_of_a_base);
            } catch (const Undecided&) {
                continue;
            }
            if (!optimum) continue;
            double units = 0;
            for (const model::Demand& demand : network.demands()) {
                units += network.units_per_year(demand);
                load_ += network.units_per_year(demand) * network.item(demand.product).capacity_use;
            }
            if (optimum->cost > 0) money_ = optimum->cost;
            if (units > 0) unit_ = units;
            co2_tonnes_ = optimum->co2_tonnes;
            return;
        }
    }

    /// Makes a change, unless it would leave the input invalid.
    template <class Change>
    void sometimes_change(double how_often, Builder& builder, const Change& change) {
        if (!chance(how_often)) return;
        Builder before = builder;
        change();
        if (model::has_errors(model::validate(builder.input()))) builder = std::move(before);
    }

    void add_site_terms() {
        if (chance(0.7)) put_setting(base_, {"horizon_years", pick({1.0, 2.0, 5.0, 12.0})});
        if (chance(0.6)) put_setting(base_, {"discount_rate", pick({0.0, 0.08, 0.5, 1.0})});
        if (chance(0.45)) put_setting(base_, {"unserved_cost_per_unit", per_unit(0.8, 6)});
        const double how_often = pick({0.0, 0.5, 0.9});
        for (const Row& site : shipping_sites(base_)) {
            if (chance(how_often)) site.set({{"exists_today", pick({"true", "false"})}});
            if (chance(how_often)) site.set({{"opening_cost", per_year(0, 0.3)}, {"closing_cost", per_year(0, 0.3)}});
            if (chance(how_often / 2)) site.set({{"fixed_cost_per_year", per_year(0, 0.2)}});
        }
        sometimes_change(0.2, base_, [&] { any_site(base_).set({{"min_per_year", load_ * uniform(0.1, 0.6)}}); });
        sometimes_change(0.3, base_, [&] {
            const std::string site = any_site(base_).text("site");
            base_.size(site, "as it is");
            base_.size(site, "extended",
                       {{"capacity_per_year", load_ * uniform(0.8, 3)},
                        {"fixed_cost_per_year", per_year(0, 0.2)},
                        {"handling_cost_per_unit", per_unit(0, 0.1)},
                        {"opening_cost", per_year(0, 0.3)}});
        });
        sometimes_change(0.15, base_, [&] { put_setting(base_, {"max_warehouses", pick({1.0, 2.0})}); });
    }

    Row any_site(Builder& builder) {
        const std::vector<Row> sites = shipping_sites(builder);
        return sites[random_() % sites.size()];
    }

    void move_demand(Builder& builder) {
        const double level = pick({1.0, uniform(0.2, 1), uniform(0.7, 1.4)});
        const double how_often = pick({0.0, 0.5, 1.0});
        for (const Row& row : builder.rows("demand")) {
            const double factor = level * (chance(how_often) ? pick({0.0, uniform(0.1, 1), uniform(0.5, 1.6)}) : 1);
            row.set({{"mean_per_day", scaled(row, "mean_per_day", factor)}});
            if (chance(0.7)) row.set({{"std_per_day", scaled(row, "std_per_day", factor)}});
        }
    }

    static double scaled(const Row& row, std::string_view column, double factor) {
        return std::isinf(row.number(column)) ? blank : row.number(column) * factor;
    }

    void scale_some(Builder& builder, std::string_view table, std::string_view column, double low, double high) {
        sometimes_change(0.15, builder, [&] {
            for (const Row& row : builder.rows(table)) {
                if (chance(0.6)) row.set({{column, scaled(row, column, uniform(low, high))}});
            }
        });
    }

    void add_changes(Builder& period) {
        for (int losses = pick({0, 0, 0, 1, 1, 2}); losses > 0; --losses) any_site(period).set({{"status", "closed"}});
        for (const char* table : {"sites", "site_sizes"}) {
            scale_some(period, table, "fixed_cost_per_year", 0.2, 3);
            scale_some(period, table, "handling_cost_per_unit", 0.2, 3);
            scale_some(period, table, "capacity_per_year", 0.6, 1.6);
            scale_some(period, table, "storage_m3", 0.8, 2);
            scale_some(period, table, "min_per_year", 0, 1.3);
        }
        scale_some(period, "sites", "co2_kg_per_year", 0, 2);
        scale_some(period, "sources", "unit_cost", 0.3, 3);
        scale_some(period, "sources", "lead_days", 0.3, 3);
        scale_some(period, "sources", "capacity_per_year", 0.6, 1.6);
        scale_some(period, "lanes", "cost_per_unit", 0.3, 3);
        scale_some(period, "rates", "cost_per_tonne_km", 0.3, 3);
        scale_some(period, "items", "unit_value", 0.5, 2);
        scale_some(period, "coverage", "share", 0.5, 1.2);
        add_rules(period);
    }

    void add_rules(Builder& period) {
        const auto sometimes_set = [&](double how_often, const Cell& setting) {
            sometimes_change(how_often, period, [&] { put_setting(period, setting); });
        };
        // Enumeration is slow to split many demands.
        const bool may_split = period.input()["demand"].size() <= 4;
        sometimes_set(0.2, {"customer_sourcing", pick({"per_product", "one_warehouse", may_split ? "split" : ""})});
        sometimes_set(0.1, {"inbound_sourcing", pick({"single", "split"})});
        sometimes_set(0.15, {"unserved_cost_per_unit", per_unit(0.5, 4)});
        sometimes_set(0.05, {"days_per_year", 250});
        sometimes_set(0.1, {"holding_rate", uniform(0.1, 0.6)});
        if (co2_tonnes_ > 0) {
            sometimes_set(0.25, {"max_co2_tonnes", co2_tonnes_ * uniform(0.7, 1.4)});
            sometimes_set(0.25, {"co2_cost_per_tonne", money_ / co2_tonnes_ * uniform(0, 0.5)});
        }
        sometimes_change(0.08, period, [&] { period.coverage(pick({1.0, 2.0, 4.0}), uniform(0.1, 0.8)); });
        sometimes_change(0.1, period, [&] { any_site(period).set({{"capacity_per_year", load_ * uniform(0, 1)}}); });
        sometimes_change(0.05, period, [&] { any_site(period).set({{"min_per_year", load_ * uniform(0, 0.5)}}); });
    }

    Builder base_;
    double load_ = 0;  // of all demand, on a site's capacity
    double co2_tonnes_ = 0;
};

}  // namespace

model::Horizon horizon_of(const HorizonInput& input) {
    std::vector<model::Horizon::Row> rows;
    rows.reserve(input.periods.size());
    for (const HorizonInput::Period& period : input.periods)
        rows.push_back({period.name, period.year, period.weight, network_of(period.input)});
    return model::Horizon(network_of(input.base), std::move(rows));
}

std::string to_text(const HorizonInput& input) {
    const std::string base = to_text(input.base);
    std::string text = base;
    for (const HorizonInput::Period& period : input.periods) {
        text += "period " + period.name + ", year " + std::to_string(period.year.value_or(0)) + ", weight " +
                model::format_number(period.weight) + ", with these rows changed or added:\n";
        const std::string own = to_text(period.input);
        for (std::size_t start = 0; start < own.size();) {
            const std::string line = own.substr(start, own.find('\n', start) + 1 - start);
            if (base.find(line) == std::string::npos) text += "  " + line;
            start += line.size();
        }
    }
    return text;
}

HorizonInput random_horizon(std::uint64_t seed) {
    return HorizonDraws(seed).draw();
}

}  // namespace entrepot::oracle
