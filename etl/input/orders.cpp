#include "etl/input/orders.hpp"

#include <fmt/core.h>

#include <set>
#include <unordered_map>

#include "model/input/assemble.hpp"
#include "model/input/input_error.hpp"

namespace entrepot::etl {
namespace {

constexpr int short_history_days = 28;
constexpr int long_silence_days = 90;

// $1 and $2 are the settings for the window's end and length, or NULL. The last column is the day before a silence of
// over $3 days that at most three days of orders follow.
constexpr std::string_view window_sql = R"(
    WITH dates AS (SELECT DISTINCT {day} AS day {rows} AND isfinite({day})),
         history AS (SELECT min(day) AS first, max(day) AS last FROM dates),
         latest AS (SELECT day, lag(day) OVER (ORDER BY day) AS before FROM dates ORDER BY day DESC LIMIT 3),
         ending AS (SELECT first, coalesce($1::date, last) AS last FROM history WHERE first IS NOT NULL),
         span AS (SELECT *, coalesce($2::integer, greatest(1, least(365, last - first + 1))) AS days FROM ending)
    SELECT last - days + 1, last, days, (SELECT min(before) FROM latest WHERE day - before > $3 AND $1::date IS NULL)
    FROM span)";

constexpr std::string_view undated_sql = R"(
    SELECT {customer}, {product}, {day}::text {rows} AND ({day} IS NULL OR {day} IN ('infinity', '-infinity')) LIMIT 20)";

// A blank quantity becomes NaN, which every sum passes on.
constexpr std::string_view daily_orders_sql = R"(
    SELECT {customer} COLLATE "C" AS customer, {product} COLLATE "C" AS product, {day} AS order_date,
           sum({quantity}) AS quantity
    {rows} AND {day} BETWEEN '{first}' AND '{last}'
    GROUP BY 1, 2, 3)";

// Days with no row count as zero through the window's length. Sums of numeric are exact, so the result does not
// depend on the order of the lines, and nor does the input's fingerprint.
constexpr std::string_view moments_sql = R"(
    SELECT customer, product, sum(quantity)::float8 / {days},
           sqrt(({days} * sum(quantity * quantity) - sum(quantity) * sum(quantity))::float8
                / greatest(1, {days}::float8 * ({days} - 1)))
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

std::string order_key(const db::Row& row) {
    return fmt::format("customer={}, product={}", row[0].text(), row[1].text());
}

model::Problem order_warning(std::string message) {
    return {.severity = model::Severity::warning, .table = "orders", .message = std::move(message)};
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
    std::vector<model::Problem> warnings;
    if (history.days < short_history_days) {
        warnings.push_back(order_warning(fmt::format("daily demand comes from only {} days of orders, {} to {}",
                                                     history.days, history.first_day, history.last_day)));
    }
    if (!history.silent_after.empty()) {
        warnings.push_back(order_warning(fmt::format(
            "the window ends at the latest order, on {}, but hardly any line is dated after {}. If that date is a "
            "slip, demand is far too low: correct it, or set orders_window_end",
            history.last_day, history.silent_after)));
    }
    if (const double year = model::parse_number(input.setting("days_per_year")).value_or(365); year < 360) {
        warnings.push_back(order_warning(fmt::format(
            "demand from orders is per calendar day, so days_per_year = {:g} understates a year's demand", year)));
    }
    return warnings;
}

}  // namespace

std::optional<OrderHistory> find_order_history(db::Connection& connection, const InputSource& source,
                                               const model::Table& settings) {
    const auto tables = find_source_tables(connection, source);
    if (!tables.contains("orders")) return std::nullopt;
    const SourceTable& orders = tables.at("orders");
    if (connection.query(fmt::format("SELECT {} LIMIT 1", orders.rows_sql())).empty()) return std::nullopt;

    const auto fill = [&](std::string_view sql, const auto&... more) {
        return fmt::format(
            fmt::runtime(sql), fmt::arg("rows", orders.rows_sql()), fmt::arg("customer", orders.text_sql("customer")),
            fmt::arg("product", orders.text_sql("product")), fmt::arg("day", orders.date_sql("order_date")), more...);
    };
    std::vector<model::Problem> undated;
    for (const db::Row& row : connection.query(fill(undated_sql))) {
        undated.push_back(
            {model::Severity::error, "orders", order_key(row), "order_date", row[2].string(), "must be a date"});
    }
    if (!undated.empty()) throw model::InputError(std::move(undated));

    const db::Row window =
        connection.query(fill(window_sql), {order_setting(settings, "orders_window_end"),
                                            order_setting(settings, "orders_window_days"), long_silence_days})[0];
    std::string quantity = fmt::format("coalesce({}, 'NaN')", orders.numeric_sql("quantity"));
    if (order_setting(settings, "orders_returns").text() == "ignore") quantity = "greatest(" + quantity + ", 0)";
    return OrderHistory{window[0].string(), window[1].string(), static_cast<int>(window[2].integer()),
                        fill(daily_orders_sql, fmt::arg("quantity", quantity), fmt::arg("first", window[0].text()),
                             fmt::arg("last", window[1].text())),
                        window[3].string()};
}

std::vector<model::Problem> add_demand_from_orders(db::Connection& connection, const OrderHistory& history,
                                                   model::Input& input) {
    const db::Result moments = connection.query(
        fmt::format(fmt::runtime(moments_sql), fmt::arg("days", history.days), fmt::arg("daily", history.daily_sql)));
    std::vector<model::Problem> problems = history_warnings(history, input);
    if (moments.empty()) {
        problems.push_back(
            order_warning(fmt::format("no line falls in the window, {} to {}", history.first_day, history.last_day)));
    }

    model::Table& demand = input["demand"];
    std::set<std::pair<std::string, std::string>> given;
    for (std::size_t row = 0; row < demand.size(); ++row) given.emplace(demand.cell(row, 0), demand.cell(row, 1));
    OrderCodes customers(input["sites"], "customer");
    OrderCodes products(input["items"], "product");
    for (const db::Row& row : moments) {
        const bool customer_known = customers.check(row, problems);
        if (!products.check(row, problems) || !customer_known) continue;
        if (given.contains({row[0].string(), row[1].string()})) continue;
        const auto mean = model::parse_number(row[2].text());
        if (!mean) {
            problems.push_back({model::Severity::error, "orders", order_key(row), "quantity", "",
                                "a line's quantity is blank or not a finite number"});
        } else if (*mean > 0) {
            const std::size_t index = demand.add_row();
            demand.set(index, "customer", row[0].text());
            demand.set(index, "product", row[1].text());
            demand.set(index, "mean_per_day", model::format_number(*mean));
            demand.set(index, "std_per_day", model::format_number(row[3].number()));
        }
    }
    return problems;
}

}  // namespace entrepot::etl
