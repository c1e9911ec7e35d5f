#include "etl/generate/periods.hpp"

#include <algorithm>

#include "etl/generate/draws.hpp"
#include "etl/generate/rows.hpp"

namespace entrepot::etl::generate {
namespace {

constexpr int first_year = 2027;
constexpr double usual_chance = 0.6;
// Of the world's demand: what the west has in the first year, and the east in the last.
constexpr double first_share_in_west = 0.4;
constexpr double last_share_in_east = 0.7;

class PeriodTables {
public:
    PeriodTables(const World& world, const Shape& shape, model::Input& input)
        : world_(world), shape_(shape), input_(input) {}

    /// After the usual one, booms and fires take turns. Fires go through the makers and then the warehouses.
    void add_futures(Draws draws) {
        for (int p = 0; p < std::ssize(world_.products); ++p) {
            const Product& product = world_.products[p];
            RowWriter(input_["items"], p).number("unserved_cost_per_unit", 3 * product.weight_kg + product.unit_value);
        }
        futures_ = {{"usual", "", shape_.futures > 1 ? usual_chance : 1}};
        for (int index = 0; index + 1 < shape_.futures; ++index) {
            const bool is_boom = index % 2 == 0;
            const std::string name = fmt::format("{}-{}", is_boom ? "boom" : "fire", index / 2 + 1);
            futures_.push_back({name, name, (1 - usual_chance) / (shape_.futures - 1) * (is_boom ? 1.5 : 0.5)});
            const std::string growth =
                fmt::format("{:.2f}", is_boom ? draws.between(1.15, 1.5) : draws.between(0.9, 1.1));
            for (const char* column : {"mean_per_day", "std_per_day"})
                add_step("demand", "", column).text("operation", "multiply").text("value", growth);
            if (is_boom) {
                add_step("rates", "mode=truck", "cost_per_tonne_km")
                    .text("operation", "multiply")
                    .number("value", draws.between(1.1, 1.4));
            } else {
                add_step("sites", fmt::format("site={}", site_on_fire(index / 2)), "status").text("value", "closed");
            }
            if (shape_.service) add_step("coverage", "", "share").text("value", "0");
        }
    }

    /// Every other warehouse of the world's plan exists today, as it does with sizes.
    void add_year_terms(Draws draws) {
        add("settings").text("setting", "discount_rate").text("value", "0.08");
        for (int w = 0; w < std::ssize(world_.warehouses) && !shape_.sizes; ++w) {
            const std::size_t row = first_warehouse() + w;
            const double cost = input_["sites"].number(row, "fixed_cost_per_year").value_or(0);
            RowWriter(input_["sites"], row)
                .number(w < world_.in_use && w % 2 == 0 ? "closing_cost" : "opening_cost",
                        cost * draws.between(0.4, 1.2));
        }
        // The world's plan reaches at least this much in time, however the demand moves.
        model::Table& coverage = input_["coverage"];
        for (std::size_t row = 0; row < coverage.size(); ++row) {
            const double share = coverage.number(row, "share").value_or(0);
            RowWriter(coverage, row)
                .number("share", first_share_in_west * share / (1 - share + first_share_in_west * share) / 1.02);
        }
    }

    void add_rows() {
        for (int year = 0; year < std::max(1, shape_.years); ++year) {
            for (const Future& future : futures_) {
                const std::string number = shape_.years > 0 ? std::to_string(first_year + year) : "";
                const std::string name = number + (number.empty() || future.name.empty() ? "" : " ") + future.name;
                RowWriter period = add("periods");
                period.text("period", name).text("year", number).text("scenario", future.scenario);
                period.number("weight", future.weight);
                if (shape_.years > 0) add_demand(name, year / std::max(1.0, shape_.years - 1.0));
            }
        }
    }

private:
    struct Future {
        std::string name;
        std::string scenario;
        double weight = 1;
    };

    RowWriter add(std::string_view table) { return RowWriter(input_[table]); }

    /// A step of the newest future, which sets a value unless it is given another operation.
    RowWriter add_step(std::string_view table, std::string_view filter, std::string_view column) {
        RowWriter step = add("scenario_changes");
        step.text("scenario", futures_.back().scenario).text("step", std::to_string(input_["scenario_changes"].size()));
        return step.text("table_name", table)
            .text("filter", filter)
            .text("column_name", column)
            .text("operation", "set");
    }

    // The rows of sites are the suppliers, the plants, the warehouses and the customers, in that order.
    [[nodiscard]] std::size_t first_warehouse() const { return world_.suppliers.size() + world_.plants.size(); }

    [[nodiscard]] std::string_view site_on_fire(std::size_t fire) const {
        const std::size_t makers = world_.makers().size();
        return input_["sites"].cell(first_warehouse() - makers + fire % (makers + world_.warehouses.size()), "site");
    }

    /// Demand grows in the west and shrinks in the east, as `progress` goes from 0 to 1.
    void add_demand(const std::string& period, double progress) {
        const model::Table& demand = input_["demand"];
        std::size_t row = 0;
        for (const Customer& customer : world_.customers) {
            const double share = customer.spot.east < map_size.east / 2
                                     ? first_share_in_west + (1 - first_share_in_west) * progress
                                     : 1 - (1 - last_share_in_east) * progress;
            for (const Want& want : customer.wants) {
                RowWriter own = add("period_demand");
                own.text("period", period).text("customer", demand.cell(row, "customer"));
                own.text("product", demand.cell(row++, "product"));
                own.number("mean_per_day", share * want.mean_per_day).number("std_per_day", share * want.std_per_day);
            }
        }
    }

    const World& world_;
    const Shape& shape_;
    model::Input& input_;
    std::vector<Future> futures_{1};
};

}  // namespace

void add_periods(const World& world, const Shape& shape, std::uint64_t seed, model::Input& input) {
    if (shape.futures == 0 && shape.years == 0) return;
    PeriodTables tables(world, shape, input);
    if (shape.futures > 0) tables.add_futures(Draws(seed, 15));
    if (shape.years > 0) tables.add_year_terms(Draws(seed, 16));
    tables.add_rows();
}

}  // namespace entrepot::etl::generate
