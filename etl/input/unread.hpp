#pragma once

#include "etl/input/source.hpp"

namespace entrepot::etl {

/// Warnings about the views and columns of a user's schema that are not read, and doubts about those that were
/// probably meant to be. It needs an open transaction.
[[nodiscard]] std::vector<model::Problem> unread_warnings(db::Connection& connection, const std::string& schema,
                                                          const std::map<std::string_view, SourceTable>& tables);

}  // namespace entrepot::etl
