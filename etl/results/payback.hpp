#pragma once

#include <optional>
#include <span>

#include "model/evaluator/evaluate_horizon.hpp"

namespace entrepot::etl {

/// A plan against an alternative, from one of the horizon's years until the next.
struct CashFlow {
    std::optional<int> year;
    double years = 1;            ///< how long it stands
    double paid_once = 0;        ///< at its start, less what the alternative pays then
    double saving_per_year = 0;  ///< in running costs
};

struct Payback {
    std::optional<double> years;   ///< nothing if there is nothing to pay back, or it never is
    std::optional<int> from_year;  ///< of the first payment, if the plan has several years
};

[[nodiscard]] std::vector<CashFlow> cash_flows(const model::Horizon& horizon, const model::HorizonEvaluation& plan,
                                               const model::HorizonEvaluation& alternative);

/// The time from the first payment until the savings since then have covered all payments, for good. It is not
/// discounted. If that takes longer than the horizon, the last year's saving goes on.
[[nodiscard]] Payback payback_of(std::span<const CashFlow> flows);

}  // namespace entrepot::etl
