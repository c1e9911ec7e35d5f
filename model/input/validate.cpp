// The checks that join tables. They pass over any cell that check_rows has already faulted.

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "model/input/assemble.hpp"
#include "model/input/checks.hpp"
#include "model/input/period_rows.hpp"
#include "model/input/size_limits.hpp"

namespace entrepot::model {
namespace {

using KindByCode = std::unordered_map<std::string_view, std::string_view>;

KindByCode kinds_by_code(const Table& table) {
    const ColumnSpec& spec = table.spec().columns[1];
    KindByCode kinds;
    for (std::size_t row = 0; row < table.size(); ++row) {
        if (!check_value(spec, table.cell(row, 1))) kinds.emplace(table.cell(row, 0), table.cell(row, 1));
    }
    return kinds;
}

std::string_view kind_of(const KindByCode& kinds, std::string_view code) {
    const auto found = kinds.find(code);
    return found == kinds.end() ? "" : found->second;
}

class Validation {
public:
    explicit Validation(const Input& input)
        : input_(input),
          sites_(kinds_by_code(input["sites"])),
          items_(kinds_by_code(input["items"])),
          problems_(check_rows(input)) {
        const Table& demand = input["demand"];
        for (std::size_t row = 0; row < demand.size(); ++row) {
            if (demand.number(row, "mean_per_day") > 0) demanded_.insert(demand.cell(row, "product"));
        }
    }

    std::vector<Problem> run() && {
        check_needed_tables();
        check_positions();
        check_kinds();
        append(problems_, check_site_rules(input_));
        append(problems_, check_freight(input_));
        append(problems_, check_period_rows(input_));
        check_sources();
        check_holding_costs();
        check_order("min_plants", "max_plants");
        check_order("min_warehouses", "max_warehouses");
        for (Problem& problem : check_size(input_)) problems_.push_back(std::move(problem));
        return std::move(problems_);
    }

private:
    void fault(const Table& table, std::size_t row, std::string_view column, std::string message) {
        problems_.push_back(cell_problem(table, row, column, std::move(message)));
    }

    void check_needed_tables() {
        const auto missing = [&](std::string table, std::string message) {
            problems_.push_back({Severity::error, std::move(table), "", "", "", std::move(message)});
        };
        for (const char* table : {"sites", "items"}) {
            if (input_[table].empty()) missing(table, "has no rows");
        }
        if (input_["demand"].empty() && input_["orders"].empty() && input_["period_demand"].empty())
            missing("demand", "has no rows");
        if (input_["rates"].empty() && input_["lanes"].empty()) missing("rates", "neither rates nor lanes has a row");
    }

    void check_positions() {
        const Table& sites = input_["sites"];
        for (std::size_t row = 0; row < sites.size(); ++row) {
            const bool no_latitude = sites.cell(row, "latitude").empty();
            if (no_latitude == sites.cell(row, "longitude").empty()) continue;
            fault(sites, row, no_latitude ? "longitude" : "latitude",
                  fmt::format("needs a {} too", no_latitude ? "latitude" : "longitude"));
        }
    }

    void expect_kind(std::string_view table_name, std::string_view column,
                     std::initializer_list<std::string_view> allowed) {
        const Table& table = input_[table_name];
        const std::size_t index = table.spec().find(column).value_or(0);
        const KindByCode& kinds = table.spec().columns[index].refers_to == "sites" ? sites_ : items_;
        for (std::size_t row = 0; row < table.size(); ++row) {
            const std::string_view kind = kind_of(kinds, table.cell(row, index));
            if (kind.empty() || std::find(allowed.begin(), allowed.end(), kind) != allowed.end()) continue;
            fault(table, row, column, fmt::format("is a {}, and must be a {}", kind, fmt::join(allowed, " or a ")));
        }
    }

    void check_kinds() {
        for (const char* table : {"demand", "orders", "period_demand"}) expect_kind(table, "customer", {"customer"});
        expect_kind("baseline", "customer", {"customer", "warehouse"});
        for (const char* table : {"demand", "orders", "baseline", "bom", "stocking", "period_demand"})
            expect_kind(table, "product", {"product"});
        expect_kind("sources", "site", {"supplier", "plant"});
        expect_kind("bom", "material", {"material"});
        expect_kind("stocking", "warehouse", {"warehouse"});
        for (const char* table : {"baseline", "site_sizes"})
            expect_kind(table, "site", {"supplier", "plant", "warehouse"});
    }

    void check_sources() {
        const Table& sources = input_["sources"];
        if (sources.empty()) return;
        std::set<std::string_view> sourced;
        std::set<std::string_view> made;
        for (std::size_t row = 0; row < sources.size(); ++row) {
            const std::string_view item = sources.cell(row, "item");
            sourced.insert(item);
            if (kind_of(sites_, sources.cell(row, "site")) != "plant") continue;
            made.insert(item);
            if (kind_of(items_, item) == "material")
                fault(sources, row, "item", "is a material, and a plant makes only products");
        }
        const Table& items = input_["items"];
        for (std::size_t row = 0; row < items.size(); ++row) {
            const std::string_view item = items.cell(row, "item");
            if (demanded_.contains(item) && !sourced.contains(item))
                fault(items, row, "item", "has demand, but no row in sources");
        }
        const Table& bom = input_["bom"];
        for (std::size_t row = 0; row < bom.size(); ++row) {
            const std::string_view product = bom.cell(row, "product");
            const bool needed =
                demanded_.contains(product) && made.contains(product) && bom.number(row, "quantity") > 0;
            if (needed && !sourced.contains(bom.cell(row, "material")))
                fault(bom, row, "material", "is needed, but has no row in sources");
        }
    }

    void check_holding_costs() {
        constexpr std::string_view advice =
            "an order cost with no holding cost makes the order quantity infinite; "
            "give the item a unit_value and a holding_rate above 0, or set holding_cost_per_year in stocking";
        const Table& items = input_["items"];
        const Table& stocking = input_["stocking"];
        const double holding_rate = parse_number(input_.setting("holding_rate")).value_or(1);
        const auto warehouses =
            std::count_if(sites_.begin(), sites_.end(), [](const auto& site) { return site.second == "warehouse"; });
        std::unordered_map<std::string_view, std::vector<std::size_t>> exceptions;
        for (std::size_t row = 0; row < stocking.size(); ++row)
            exceptions[stocking.cell(row, "product")].push_back(row);

        for (std::size_t item = 0; item < items.size(); ++item) {
            if (!demanded_.contains(items.cell(item, "item"))) continue;
            const double order_cost = items.number(item, "order_cost").value_or(0);
            const double holding =
                holding_rate *
                items.number(item, "unit_value").value_or(items.cell(item, "unit_value").empty() ? 0 : 1);
            const auto& rows = exceptions[items.cell(item, "item")];
            if (order_cost > 0 && holding == 0 && std::ssize(rows) < warehouses &&
                input_.setting("unlisted_stocking") != "forbidden") {
                fault(items, item, "order_cost", std::string(advice));
                continue;
            }
            for (const std::size_t row : rows) {
                if (stocking.cell(row, "allowed") == "false" ||
                    stocking.number(row, "order_cost").value_or(order_cost) <= 0)
                    continue;
                if (stocking.number(row, "holding_cost_per_year").value_or(holding) == 0)
                    fault(stocking, row, "holding_cost_per_year", std::string(advice));
            }
        }
    }

    void check_order(std::string_view smaller, std::string_view larger) {
        const auto low = parse_number(input_.setting(smaller));
        const auto high = parse_number(input_.setting(larger));
        if (!low || !high || *low <= *high) return;
        problems_.push_back({Severity::error, "settings", fmt::format("setting={}", smaller), "value",
                             std::string(input_.setting(smaller)),
                             fmt::format("must not be more than {}, which is {}", larger, input_.setting(larger))});
    }

    const Input& input_;
    KindByCode sites_;
    KindByCode items_;
    std::set<std::string_view> demanded_;
    std::vector<Problem> problems_;
};

}  // namespace

std::vector<Problem> validate(const Input& input) {
    return Validation(input).run();
}

}  // namespace entrepot::model
