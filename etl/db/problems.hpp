#pragma once

#include "etl/db/connection.hpp"
#include "model/input/problem.hpp"

namespace entrepot::etl {

/// Writes problems to a table like run_problems, inside a transaction. The owner gives the columns that all rows share.
void copy_problems(db::Connection& connection, const std::string& table,
                   const std::vector<std::pair<std::string, db::Value>>& owner,
                   const std::vector<model::Problem>& problems, std::size_t numbered_so_far = 0);

/// From the rows of such a table.
[[nodiscard]] std::vector<model::Problem> problems_in(const db::Result& rows);

}  // namespace entrepot::etl
