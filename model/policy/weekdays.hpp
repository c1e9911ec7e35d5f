#pragma once

#include "model/policy/family_play.hpp"

// A stock that is reviewed every so many weeks is always reviewed on the same weekday, and the input does not say
// which. Where its order lines have busy and quiet weekdays, that decides how many busy days an order must cover.
namespace entrepot::model::policy {

/// The weekday, counted from the history's first day, that follows the worst day for a member's review: the one after
/// which most demand comes before the delivery. Nothing if the weekday makes no difference.
[[nodiscard]] std::optional<int> worst_weekday(const Family& family, std::size_t member);

/// The family's terms with histories of whole weeks that begin on this weekday. A play reviews on the day before.
[[nodiscard]] std::vector<StockTerms> from_weekday(const Family& family, int weekday);

}  // namespace entrepot::model::policy
