#pragma once

#include <functional>

#include "model/network/horizon.hpp"

// Horizons that are made from another.
namespace entrepot::etl {

/// The row that gives one of a horizon's periods again, with this network. Its lost sites stay lost.
[[nodiscard]] model::Horizon::Row as_row(const model::Horizon& horizon, std::size_t period,
                                         model::NetworkRecords records);

using NetworkChange = std::function<void(const model::Network&, model::NetworkRecords&)>;

/// The same horizon, with one change made to its base and to every period. The change is given each network, and a
/// copy of its records to edit.
[[nodiscard]] model::Horizon changed_horizon(const model::Horizon& horizon, const NetworkChange& change);

/// The same with a change of its own to each period, which is given by its index.
[[nodiscard]] model::Horizon changed_periods(const model::Horizon& horizon,
                                             const std::function<void(std::size_t, model::NetworkRecords&)>& change);

}  // namespace entrepot::etl
