#include "tests/support/networks.hpp"

#include <fmt/core.h>

#include "etl/db/value.hpp"

namespace entrepot::support {

std::string two_warehouses_sql(const std::string& network) {
    return fmt::format(R"(
        INSERT INTO entrepot.sites (network, site, kind, fixed_cost_per_year) VALUES
            ({0}, 'W1', 'warehouse', 1000), ({0}, 'W2', 'warehouse', 1010),
            ({0}, 'C1', 'customer', NULL), ({0}, 'C2', 'customer', NULL);
        INSERT INTO entrepot.items (network, item, kind) VALUES ({0}, 'P', 'product');
        INSERT INTO entrepot.demand (network, customer, product, mean_per_day) VALUES
            ({0}, 'C1', 'P', 1), ({0}, 'C2', 'P', 1);
        INSERT INTO entrepot.lanes (network, origin, destination, mode, cost_per_unit) VALUES
            ({0}, 'W1', 'C1', 'road', 1), ({0}, 'W1', 'C2', 'road', 2),
            ({0}, 'W2', 'C1', 'road', 2), ({0}, 'W2', 'C2', 'road', 1);)",
                       etl::db::quote_text(network));
}

std::string endless_network_sql(const std::string& network) {
    return fmt::format(R"(
        INSERT INTO entrepot.sites (network, site, kind, latitude, longitude, fixed_cost_per_year, capacity_per_year)
        SELECT {0}, 'W' || i, 'warehouse', 45 + 5 * sin(i * i), 10 + 8 * cos(i * i * i),
               90000 + 9000 * sin(i), 500000 + 50000 * cos(i)
        FROM generate_series(1, 60) i;
        INSERT INTO entrepot.sites (network, site, kind, latitude, longitude)
        SELECT {0}, 'C' || i, 'customer', 45 + 5 * sin(7 * i * i), 10 + 8 * cos(3 * i * i * i) FROM generate_series(1, 250) i;
        INSERT INTO entrepot.items (network, item, kind, unit_value, weight_kg, order_cost)
        SELECT {0}, 'P' || i, 'product', 40 * i, 10 + i, 300 FROM generate_series(1, 6) i;
        INSERT INTO entrepot.demand (network, customer, product, mean_per_day, std_per_day)
        SELECT {0}, 'C' || c, 'P' || p, 20 + 15 * sin(c * c * p), 8 + 6 * cos(c * p * p)
        FROM generate_series(1, 250) c, generate_series(1, 6) p;
        INSERT INTO entrepot.rates (network, leg, mode, cost_per_tonne_km) VALUES ({0}, 'outbound', 'road', 0.1);
        INSERT INTO entrepot.settings (network, setting, value) VALUES ({0}, 'lead_days', 9);)",
                       etl::db::quote_text(network));
}

}  // namespace entrepot::support
