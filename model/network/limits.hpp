#pragma once

// The one rule for limits, which the evaluator and the solver share.
namespace entrepot::model {

/// The share by which an amount may pass its limit. Rounding a daily demand is enough to pass one that was met exactly.
inline constexpr double rule_tolerance = 1e-7;

/// The share by which two sums of the same flows may differ.
inline constexpr double rounding_tolerance = 1e-11;

[[nodiscard]] inline bool keeps_to(double amount, double limit) {
    return amount <= limit * (1 + rule_tolerance);
}

/// So that 0.1 + 0.2 days is within 0.3.
[[nodiscard]] inline bool within_days(double days, double limit) {
    return days <= limit * (1 + 1e-12);
}

/// The share of a limit that every proof leaves free, so that none rules out a plan that keeps_to accepts.
inline constexpr double proof_tolerance = rule_tolerance + 4 * rounding_tolerance;

/// False only if no way of adding the amount up keeps to the limit.
[[nodiscard]] inline bool may_keep_to(double amount, double limit) {
    return amount <= limit * (1 + proof_tolerance);
}

}  // namespace entrepot::model
