#pragma once

#include "model/input/problem.hpp"
#include "model/input/table.hpp"
#include "model/network/network.hpp"

namespace entrepot::model {

/// An error about one cell, naming its table, key, column and value.
[[nodiscard]] Problem cell_problem(const Table& table, std::size_t row, std::string_view column, std::string message);

/// What is wrong with a cell's text, or nothing. A blank is wrong only where a value is required.
[[nodiscard]] std::optional<std::string> check_value(const ColumnSpec& spec, std::string_view text);

/// Checks what the database's own constraints would: types, ranges, repeated keys, and codes that refer to nothing.
/// Input that passes can be stored, though it may not yet be a network.
[[nodiscard]] std::vector<Problem> check_rows(const Input& input);

/// Every error in the input at once: those of check_rows, the rules that join tables, and the size limits.
[[nodiscard]] std::vector<Problem> validate(const Input& input);

[[nodiscard]] bool is_lane_price(std::string_view column);

/// Whether a lanes row gives any price, if only 0. One that gives none takes its blanks from its rate.
[[nodiscard]] bool lane_has_price(const Table& lanes, std::size_t row);

/// A rate, and the kilometres travelled at it.
struct RatedTrip {
    Rate rate;
    double km = 0;
};

/// Where a lanes row takes its blanks from: nowhere if it has a price, no rate or no distance. Of the lane, only its
/// sites and mode are read.
[[nodiscard]] std::optional<RatedTrip> rated_trip(const Table& lanes, std::size_t row, const Lane& lane,
                                                  const NetworkRecords& records);

/// The network of an input that validate found no error in. The orders table must already have become demand rows.
[[nodiscard]] Network assemble(const Input& input);

/// Warnings about what is allowed but probably not meant, such as swapped coordinates.
[[nodiscard]] std::vector<Problem> likely_mistakes(const Network& network);

/// Warnings about blanks that count as 0 where the other rows show that they are not meant to.
[[nodiscard]] std::vector<Problem> doubtful_blanks(const Input& input, const Network& network);

/// Warnings about input that can have no effect, such as a limit that cannot bind.
[[nodiscard]] std::vector<Problem> idle_input(const Input& input, const Network& network);

/// All three kinds of warning.
[[nodiscard]] std::vector<Problem> doubts_about(const Input& input, const Network& network);

}  // namespace entrepot::model
