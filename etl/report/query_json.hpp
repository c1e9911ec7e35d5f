#pragma once

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "etl/db/connection.hpp"

namespace entrepot::etl::report {

/// The rows of a query, as an array of objects.
inline nlohmann::json query_json(db::Connection& connection, const std::string& sql,
                                 const std::vector<db::Value>& parameters) {
    const std::string wrapped = fmt::format("SELECT coalesce(json_agg(found), '[]') FROM ({}) found", sql);
    return nlohmann::json::parse(connection.query(wrapped, parameters).value().string());
}

}  // namespace entrepot::etl::report
