#include "etl/generate/risk.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "etl/generate/rows.hpp"

namespace entrepot::etl::generate {
namespace {

constexpr double days_per_year = 365;
constexpr std::array pack_sizes{1, 6, 12, 24};

// No stock of the world's plan waits longer than this, or less steadily.
constexpr double most_lead_days = 20;
constexpr double most_lead_days_std = 3;

struct ProductRisk {
    double common_variation = 0;
    double min_order = 0;
};

int review_days(int warehouse) {
    return warehouse % 3 == 2 ? 7 : 1;
}

std::size_t row_of_warehouse(const World& world, int warehouse) {
    return world.suppliers.size() + world.plants.size() + warehouse;
}

// The products are the first rows of items. A minimum is one to three weeks of what a usual warehouse sells.
std::vector<ProductRisk> add_product_terms(const World& world, Draws& draws, model::Table& items) {
    std::vector<ProductRisk> risks;
    for (std::size_t p = 0; p < world.products.size(); ++p) {
        const int pack = pack_sizes.at(draws.below(pack_sizes.size()));
        const double per_day = world.products[p].units_per_year / days_per_year / world.in_use;
        const long packs = draws.below(3) == 0 ? 0 : std::lround(per_day * draws.between(7, 21) / pack);
        risks.push_back({rounded(draws.between(0.05, 0.3), 2), static_cast<double>(packs * pack)});
        RowWriter item(items, p);
        item.number("common_variation", risks.back().common_variation).number("pack_size", pack);
        if (packs > 0) item.text("min_order_quantity", std::to_string(packs * pack));
    }
    return risks;
}

void add_reviews(const World& world, model::Input& input) {
    RowWriter(input["settings"]).text("setting", "review_days").number("value", review_days(0));
    model::Table& stocking = input["stocking"];
    std::map<std::pair<std::string, std::string>, std::size_t> rows;
    for (std::size_t row = 0; row < stocking.size(); ++row) {
        rows[{std::string(stocking.cell(row, "warehouse")), std::string(stocking.cell(row, "product"))}] = row;
    }
    for (int w = 0; w < std::ssize(world.warehouses); ++w) {
        if (review_days(w) == review_days(0)) continue;
        const std::string warehouse(input["sites"].cell(row_of_warehouse(world, w), "site"));
        for (std::size_t p = 0; p < world.products.size(); ++p) {
            const std::string product(input["items"].cell(p, "item"));
            const auto listed = rows.find({warehouse, product});
            RowWriter row = listed == rows.end() ? RowWriter(stocking) : RowWriter(stocking, listed->second);
            row.text("warehouse", warehouse).text("product", product).number("review_days", review_days(w));
        }
    }
}

void add_lead_time_deviations(Draws& draws, model::Input& input) {
    RowWriter(input["settings"]).text("setting", "lead_days_std").number("value", 0.3);
    model::Table& sources = input["sources"];
    for (std::size_t row = 0; row < sources.size(); ++row) {
        const double days = sources.number(row, "lead_days").value_or(0);
        RowWriter(sources, row).number("lead_days_std", days * draws.between(0.05, 0.25));
    }
    model::Table& rates = input["rates"];
    for (std::size_t row = 0; row < rates.size(); ++row) {
        if (rates.cell(row, "leg") != "inbound" && rates.cell(row, "leg") != "transfer") continue;
        RowWriter(rates, row).number("days_std", rates.cell(row, "mode") == "rail" ? 1.5 : 0.3);
    }
}

// The root of a sum is at most the sum of the roots, so the room for each new term can be added to what there is.
void add_storage(const World& world, const std::vector<ProductRisk>& risks, model::Table& sites) {
    std::map<std::pair<int, int>, std::pair<double, double>> pools;  // the mean and the variance
    for (const Customer& customer : world.customers) {
        for (const Want& want : customer.wants) {
            auto& [mean, variance] = pools[{customer.warehouse, want.product}];
            mean += want.mean_per_day;
            variance += want.std_per_day * want.std_per_day;
        }
    }
    std::vector<double> needed_m3(world.warehouses.size());
    double usual_m3 = 0;
    for (const auto& [key, pool] : pools) {
        const auto [mean, variance] = pool;
        const double review = review_days(key.first);
        const ProductRisk& risk = risks[key.second];
        const double shared = (most_lead_days + review) * risk.common_variation * risk.common_variation +
                              most_lead_days_std * most_lead_days_std;
        const double deviation = std::sqrt(review * variance + shared * mean * mean);
        const double m3 = world.products[key.second].volume_m3 *
                          (mean * review / 2 + highest_safety_factor * deviation + risk.min_order);
        needed_m3[key.first] += m3;
        usual_m3 += m3 / world.in_use;
    }
    for (int w = 0; w < std::ssize(world.warehouses); ++w) {
        const std::size_t row = row_of_warehouse(world, w);
        const double added_m3 = w < world.in_use ? needed_m3[w] : world.warehouses[w].size * usual_m3;
        if (const auto own = sites.number(row, "storage_m3"))
            RowWriter(sites, row).number("storage_m3", rounding_margin * (*own + added_m3));
    }
}

}  // namespace

void add_risk(const World& world, Draws draws, model::Input& input) {
    const std::vector<ProductRisk> risks = add_product_terms(world, draws, input["items"]);
    add_reviews(world, input);
    add_lead_time_deviations(draws, input);
    add_storage(world, risks, input["sites"]);
}

}  // namespace entrepot::etl::generate
