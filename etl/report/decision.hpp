#pragma once

#include "etl/report/facts.hpp"

namespace entrepot::etl::report {

/// The top of the page, in words. It is plain HTML, so that it also shows in previews that run no scripts.
[[nodiscard]] std::string decision_html(const Facts& facts);

[[nodiscard]] std::string escape_html(std::string_view text);

/// An amount to so many digits, such as 1.25 million or 48,200 to three.
[[nodiscard]] std::string rounded_amount(double amount, int digits = 3);

/// A gap as a percentage. It is rounded up, as a proof must not be overstated.
[[nodiscard]] std::string proven_percent(double gap);

}  // namespace entrepot::etl::report
