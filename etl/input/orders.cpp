#include "etl/input/orders.hpp"

#include <fmt/core.h>

#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <unordered_map>

#include "etl/input/order_days.hpp"
#include "etl/input/returns.hpp"
#include "etl/input/seasons.hpp"
#include "etl/input/stray_dates.hpp"
#include "model/input/assemble.hpp"
#include "model/input/input_error.hpp"
#include "model/input/like_problems.hpp"

namespace entrepot::etl {
namespace {

constexpr int short_history_days = 28;
constexpr double notable_share_of_lines = 0.05;
constexpr double notable_share_of_orders = 0.25;
// Lines that come to less or more than a demand row by this factor are not the history of that demand.
constexpr double widest_ratio_to_row = 2;

// $1 and $2 are the settings for the window's end and length, or NULL. A return comes long after its order, so it sets
// neither end, unless there are only returns. The fourth column lists the days with orders up to the end, and the fifth
// says whether any order is outside the window.
constexpr std::string_view window_sql = R"(
    WITH all_dates AS (SELECT {day} AS day, count(*) FILTER (WHERE NOT {is_return}) AS lines
                       {rows} AND isfinite({day}) GROUP BY 1),
         dates AS (SELECT * FROM all_dates WHERE lines > 0 OR NOT EXISTS (SELECT FROM all_dates WHERE lines > 0)),
         history AS (SELECT min(day) AS first, max(day) AS last FROM dates),
         ending AS (SELECT first, coalesce($1::date, last) AS last FROM history WHERE first IS NOT NULL),
         span AS (SELECT *, coalesce($2::integer, greatest(1, least(365, last - first + 1))) AS days FROM ending)
    SELECT to_char(last - days + 1, 'YYYY-MM-DD'), to_char(last, 'YYYY-MM-DD'), days,
           (SELECT coalesce(json_agg(json_build_array(day, day - last + days - 1, lines) ORDER BY day), '[]')
            FROM dates WHERE day <= last AND lines > 0),
           (SELECT first < span.last - days + 1 OR last > span.last FROM history)
    FROM span)";

constexpr std::string_view undated_sql = R"(
    SELECT {customer}, {product}, {day}::text {rows} AND ({day} IS NULL OR {day} IN ('infinity', '-infinity')) LIMIT 20)";

// The lines of each customer and product that has a return, as pairs of a day and a quantity. $1 is the window's first
// day. An order is looked for up to a year before it. IS TRUE makes the lookup a hash: as a join, it reads all lines
// again for each line when the statistics do not yet know the network.
constexpr std::string_view returns_sql = R"(
    WITH lines AS NOT MATERIALIZED (
        SELECT {customer} COLLATE "C" AS customer, {product} COLLATE "C" AS product, {day} - $1::date AS day,
               {quantity} AS quantity
        {rows} AND {day} >= $1::date - 365)
    SELECT customer, product, json_agg(ARRAY[day, quantity])
    FROM lines
    WHERE abs(quantity) <= 1e15
      AND ((customer, product) IN (SELECT DISTINCT customer, product FROM lines WHERE quantity < 0 AND day >= 0)) IS TRUE
    GROUP BY 1, 2
    ORDER BY 1, 2)";

// Returns count only through the orders that they cancel. A blank quantity becomes NaN, which every sum passes on.
constexpr std::string_view daily_orders_sql = R"(
    SELECT {customer} COLLATE "C" AS customer, {product} COLLATE "C" AS product, {day} AS order_date,
           sum(CASE WHEN {quantity} BETWEEN -1e15 AND 0 THEN 0 ELSE coalesce({quantity}, 'NaN') END) AS quantity
    {rows} AND {day} BETWEEN '{first}' AND '{last}'
    GROUP BY 1, 2, 3)";

constexpr std::string_view less_returns_sql = R"(
    SELECT customer, product, order_date,
           greatest(quantity - coalesce(cancelled, 0), 0) * coalesce(share_kept, 1) AS quantity
    FROM ({daily}) ordered
    LEFT JOIN (SELECT customer COLLATE "C", product COLLATE "C", date '{first}' + day AS order_date,
                      sum(units) AS cancelled
               FROM json_to_recordset({cancelled}) AS c (customer text, product text, day integer, units numeric)
               GROUP BY 1, 2, 3) cancellations USING (customer, product, order_date)
    LEFT JOIN (SELECT customer COLLATE "C", product COLLATE "C", share_kept
               FROM json_to_recordset({kept}) AS k (customer text, product text, share_kept numeric)) shares
        USING (customer, product))";

// A row for each customer, one for each product, and one for all lines. Returns are left out.
constexpr std::string_view outside_sql = R"(
    SELECT customer, product, count(*) FILTER (WHERE day NOT BETWEEN '{first}' AND '{last}') AS outside,
           count(*) AS lines, grouping(customer, product) = 3 AS is_total
    FROM (SELECT {customer} COLLATE "C" AS customer, {product} COLLATE "C" AS product, {day} AS day
          {rows} AND NOT {is_return}) lines
    GROUP BY GROUPING SETS ((customer), (product), ())
    ORDER BY 1, 2)";

// Days with no row count as zero through the window's length. Sums of numeric are exact, so the result does not
// depend on the order of the lines, and nor does the input's fingerprint.
constexpr std::string_view moments_sql = R"(
    SELECT customer, product, sum(quantity)::float8 / {days},
           sqrt(({days} * sum(quantity * quantity) - sum(quantity) * sum(quantity))::float8
                / greatest(1, {days}::float8 * ({days} - 1))),
           string_agg((order_date - date '{first}') || ':' || quantity, ' ')
    FROM ({daily}) daily
    GROUP BY 1, 2
    ORDER BY 1, 2)";

db::Value order_setting(const model::Table& settings, std::string_view name) {
    const model::ColumnSpec& spec = *model::find_setting(name);
    for (std::size_t row = 0; row < settings.size(); ++row) {
        const std::string_view value = settings.cell(row, "value");
        if (settings.cell(row, "setting") != name || value.empty()) continue;
        if (const auto fault = model::check_value(spec, value)) {
            throw model::InputError({model::cell_problem(settings, row, "value", *fault)});
        }
        if (spec.type != model::ValueType::integer) return value;
        return static_cast<int>(model::parse_number(value).value_or(0));
    }
    return std::nullopt;
}

std::vector<OrderDate> order_dates(std::string_view json) {
    std::vector<OrderDate> dates;
    for (const auto& date : nlohmann::json::parse(json)) dates.push_back({date[0], date[1], date[2]});
    return dates;
}

std::string order_key(const db::Row& row) {
    return fmt::format("customer={}, product={}", row[0].text(), row[1].text());
}

model::Problem order_warning(std::string message) {
    return model::doubt({.table = "orders", .message = std::move(message)});
}

/// Checks that the codes in one column of the history are of the right kind, and reports each wrong one once.
class OrderCodes {
public:
    OrderCodes(const model::Table& table, std::string column) : table_(table.spec().name), column_(std::move(column)) {
        for (std::size_t row = 0; row < table.size(); ++row) kinds_[table.cell(row, 0)] = table.cell(row, "kind");
    }

    bool check(const db::Row& row, std::vector<model::Problem>& problems) {
        const std::string_view code = row[column_].text();
        const auto found = kinds_.find(code);
        if (found != kinds_.end() && found->second == column_) return true;
        if (reported_.emplace(code).second) {
            problems.push_back({model::Severity::error, "orders", order_key(row), column_, std::string(code),
                                code.empty() ? "must not be blank"
                                : found == kinds_.end()
                                    ? fmt::format("is not in {}", table_)
                                    : fmt::format("is a {}, and must be a {}", found->second, column_)});
        }
        return false;
    }

private:
    std::string_view table_;
    std::string column_;
    std::unordered_map<std::string_view, std::string_view> kinds_;
    std::set<std::string> reported_;
};

std::vector<model::Problem> history_warnings(const OrderHistory& history, const model::Input& input) {
    std::vector<model::Problem> warnings = history.stray_dates;
    if (history.days < short_history_days) {
        warnings.push_back(order_warning(fmt::format("daily demand comes from only {} days of orders, {} to {}",
                                                     history.days, history.first_day, history.last_day)));
        warnings.back().may_change_plan = !history.is_chosen;
    }
    if (const double year = model::parse_number(input.setting("days_per_year")).value_or(365); year < 360) {
        warnings.push_back(order_warning(fmt::format(
            "demand from orders is per calendar day, so days_per_year = {:g} understates a year's demand", year)));
    }
    return warnings;
}

/// Takes the returns off the orders of a history that has left them out.
void take_off_returns(const db::Result& lines_by_demand, OrderHistory& history) {
    auto cancelled = nlohmann::json::array();
    auto kept = nlohmann::json::array();
    for (const db::Row& row : lines_by_demand) {
        std::vector<OrderLine> lines;
        for (const auto& line : nlohmann::json::parse(row[2].text())) lines.push_back({line[0], line[1]});
        const Cancellations found = match_returns(std::move(lines), history.days);
        const std::string customer = row[0].string();
        const std::string product = row[1].string();
        for (const auto& [day, units] : found.by_day)
            cancelled.push_back({{"customer", customer}, {"product", product}, {"day", day}, {"units", units}});
        if (found.unanswered == 0) continue;
        kept.push_back({{"customer", customer}, {"product", product}, {"share_kept", found.share_kept()}});
        if (found.standing > 0 && found.unanswered >= notable_share_of_orders * found.standing)
            history.erased.push_back({customer, product, found.standing, found.unanswered});
    }
    if (cancelled.empty() && kept.empty()) return;
    history.daily_sql = fmt::format(
        fmt::runtime(less_returns_sql), fmt::arg("daily", history.daily_sql), fmt::arg("first", history.first_day),
        fmt::arg("cancelled", db::quote_text(cancelled.dump())), fmt::arg("kept", db::quote_text(kept.dump())));
}

/// The mean_per_day of each demand row.
using GivenDemand = std::map<std::pair<std::string, std::string>, double>;

void warn_of_erased_demand(const OrderHistory& history, const GivenDemand& given,
                           std::vector<model::Problem>& problems) {
    model::LikeRows rows;
    const ErasedDemand* first = nullptr;
    for (const ErasedDemand& erased : history.erased) {
        if (given.contains({erased.customer, erased.product})) continue;
        if (first == nullptr) first = &erased;
        rows.add([&] { return fmt::format("customer={}, product={}", erased.customer, erased.product); });
    }
    if (first == nullptr) return;
    rows.report(order_warning(fmt::format(
                    "returns of {:g} answer no order, and are taken off the {:g} ordered, so the plan {}. Remove "
                    "lines such as write-offs, or set orders_returns to ignore",
                    first->returned, first->ordered,
                    first->returned >= first->ordered ? "leaves this demand out" : "serves only the rest")),
                problems);
}

/// Warns of the seasons and trends that the periods' months do not cover.
std::vector<model::Problem> seasons_left_over(const model::policy::History& days, const OrderHistory& history,
                                              const model::Table& periods) {
    SeasonTerms terms{history.first_day, history.is_chosen};
    for (std::size_t row = 0; row < periods.size(); ++row)
        terms.has_seasons = terms.has_seasons || !periods.cell(row, "months").empty();
    if (!terms.has_seasons) return season_warnings(days, terms);
    return season_warnings(without_seasons(days, history.last_day, periods), terms);
}

/// What the window leaves out. It is no doubt if the user chose the window.
void warn_of_lines_outside(const db::Result& counts, const OrderHistory& history, const model::Input& input,
                           std::vector<model::Problem>& problems) {
    const std::string window = fmt::format("the window, {} to {}", history.first_day, history.last_day);
    const std::string_view advice =
        history.is_chosen || !history.stray_dates.empty() ? "" : ". Set orders_window_days to widen or confirm it";
    for (const auto& [column, table] : {std::pair("customer", "sites"), std::pair("product", "items")}) {
        std::set<std::string_view> without_demand;
        for (std::size_t row = 0; row < input[table].size(); ++row) without_demand.insert(input[table].cell(row, 0));
        for (std::size_t row = 0; row < input["demand"].size(); ++row)
            without_demand.erase(input["demand"].cell(row, column));
        model::LikeRows left_out;
        for (const db::Row& row : counts) {
            const std::string_view code = row[column].text();
            if (row["outside"].integer() == row["lines"].integer() && without_demand.contains(code))
                left_out.add([&, name = column] { return fmt::format("{}={}", name, code); });
        }
        model::Problem warning =
            order_warning(fmt::format("has lines only outside {}, so the plan has no demand for it{}", window, advice));
        warning.may_change_plan = !history.is_chosen;
        left_out.report(std::move(warning), problems);
    }
    for (const db::Row& row : counts) {
        if (history.is_chosen || !row["is_total"].boolean()) continue;
        if (row["outside"].number() < notable_share_of_lines * row["lines"].number()) continue;
        problems.push_back(order_warning(fmt::format("{} of {} lines are outside {}, and give no demand{}",
                                                     row["outside"].text(), row["lines"].text(), window, advice)));
    }
}

}  // namespace

std::optional<OrderHistory> find_order_history(db::Connection& connection, const InputSource& source,
                                               const model::Table& settings) {
    const auto tables = find_source_tables(connection, source);
    if (!tables.contains("orders")) return std::nullopt;
    const SourceTable& orders = tables.at("orders");
    if (connection.query(fmt::format("SELECT {} LIMIT 1", orders.rows_sql())).empty()) return std::nullopt;
    if (auto doubtful = orders.check_text_dates(connection, "order_date"); !doubtful.empty()) {
        throw model::InputError(std::move(doubtful));
    }

    const auto fill = [&](std::string_view sql, const auto&... more) {
        return fmt::format(
            fmt::runtime(sql), fmt::arg("rows", orders.rows_sql()), fmt::arg("customer", orders.text_sql("customer")),
            fmt::arg("product", orders.text_sql("product")), fmt::arg("day", orders.date_sql("order_date")),
            fmt::arg("quantity", orders.numeric_sql("quantity")),
            fmt::arg("is_return", orders.is_negative_sql("quantity")), more...);
    };
    std::vector<model::Problem> undated;
    for (const db::Row& row : connection.query(fill(undated_sql))) {
        undated.push_back(
            {model::Severity::error, "orders", order_key(row), "order_date", row[2].string(), "must be a date"});
    }
    if (!undated.empty()) throw model::InputError(std::move(undated));

    const db::Value end = order_setting(settings, "orders_window_end");
    const db::Value days = order_setting(settings, "orders_window_days");
    const db::Row window = connection.query(fill(window_sql), {end, days})[0];
    OrderHistory history{window[0].string(), window[1].string(), static_cast<int>(window[2].integer())};
    const auto in_window = [&](std::string_view sql) {
        return fill(sql, fmt::arg("first", history.first_day), fmt::arg("last", history.last_day));
    };
    history.daily_sql = in_window(daily_orders_sql);
    history.stray_dates = stray_date_warnings(order_dates(window[3].text()), {history.days, !days.text(), !end.text()});
    history.is_chosen = days.text() || end.text();
    if (window[4].boolean()) history.outside_sql = in_window(outside_sql);
    if (order_setting(settings, "orders_returns").text() != "ignore")
        take_off_returns(connection.query(fill(returns_sql), {history.first_day}), history);
    return history;
}

bool same_order_settings(const model::Table& one, const model::Table& other) {
    const auto about_orders = [](const model::Table& settings) {
        std::set<std::pair<std::string_view, std::string_view>> rows;
        for (std::size_t row = 0; row < settings.size(); ++row) {
            if (settings.cell(row, 0).starts_with("orders_"))
                rows.emplace(settings.cell(row, 0), settings.cell(row, 1));
        }
        return rows;
    };
    return about_orders(one) == about_orders(other);
}

std::vector<model::Problem> add_demand_from_orders(db::Connection& connection, const OrderHistory& history,
                                                   model::Input& input, model::policy::History& days) {
    const db::Result moments =
        connection.query(fmt::format(fmt::runtime(moments_sql), fmt::arg("days", history.days),
                                     fmt::arg("daily", history.daily_sql), fmt::arg("first", history.first_day)));
    days = {history.days};
    std::vector<model::Problem> problems = history_warnings(history, input);
    if (moments.empty()) {
        problems.push_back(
            order_warning(fmt::format("no line falls in the window, {} to {}", history.first_day, history.last_day)));
    }

    model::Table& demand = input["demand"];
    GivenDemand given;
    for (std::size_t row = 0; row < demand.size(); ++row)
        given[{std::string(demand.cell(row, 0)), std::string(demand.cell(row, 1))}] =
            demand.number(row, "mean_per_day").value_or(0);
    OrderCodes customers(input["sites"], "customer");
    OrderCodes products(input["items"], "product");
    for (const db::Row& row : moments) {
        const bool customer_known = customers.check(row, problems);
        if (!products.check(row, problems) || !customer_known) continue;
        const auto mean = model::parse_number(row[2].text());
        if (const auto own = given.find({row[0].string(), row[1].string()}); own != given.end()) {
            if (mean > 0 && mean >= own->second / widest_ratio_to_row && mean <= own->second * widest_ratio_to_row)
                days.demands.push_back({row[0].string(), row[1].string(), parse_days(row[4].text())});
        } else if (!mean) {
            problems.push_back({model::Severity::error, "orders", order_key(row), "quantity", "",
                                "a line's quantity is blank or not a finite number"});
        } else if (*mean > 0) {
            const std::size_t index = demand.add_row();
            demand.set(index, "customer", row[0].text());
            demand.set(index, "product", row[1].text());
            demand.set(index, "mean_per_day", model::format_number(*mean));
            demand.set(index, "std_per_day", model::format_number(row[3].number()));
            days.demands.push_back({row[0].string(), row[1].string(), parse_days(row[4].text()), true});
        }
    }
    warn_of_erased_demand(history, given, problems);
    append(problems, seasons_left_over(days, history, input["periods"]));
    if (!history.outside_sql.empty() && !moments.empty())
        warn_of_lines_outside(connection.query(history.outside_sql), history, input, problems);
    return problems;
}

}  // namespace entrepot::etl
