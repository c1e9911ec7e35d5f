#pragma once

// What commands, exports and the report read of a stress test. $1 is its number.
namespace entrepot::etl::queries {

inline constexpr const char* stress_cases = R"(
    SELECT * FROM entrepot.stress_summary WHERE stress_id = $1 ORDER BY case_number)";

inline constexpr const char* stress_unserved = R"(
    SELECT s.case_name, u.*
    FROM entrepot.stress_summary s JOIN entrepot.stress_unserved u USING (stress_id, case_number)
    WHERE stress_id = $1
    ORDER BY case_number, period, units_per_year DESC, customer, product)";

inline constexpr const char* stress_customers = R"(
    SELECT s.case_name, nullif(period, '') AS period, sum(units) AS units_per_year, count(*) AS customers,
           array_to_string((array_agg(customer ORDER BY units DESC, customer))[:3], ', ') AS most_affected
    FROM (SELECT case_number, period, customer, sum(units_per_year) AS units
          FROM entrepot.stress_unserved WHERE stress_id = $1 GROUP BY 1, 2, 3) u
    JOIN entrepot.stress_summary s USING (case_number)
    WHERE s.stress_id = $1
    GROUP BY case_number, s.case_name, u.period
    ORDER BY case_number, u.period)";

}  // namespace entrepot::etl::queries
