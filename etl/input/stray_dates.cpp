#include "etl/input/stray_dates.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace entrepot::etl {
namespace {

constexpr int long_silence_days = 90;
constexpr int year_days = 365;
constexpr std::size_t most_stray_days = 3;
constexpr double stray_share_of_lines = 0.01;

/// A silence is long if it is ten times the usual one and a tenth of the window, so that a holiday is not.
int longest_plain_silence(std::span<const OrderDate> dates, int window_days) {
    std::vector<int> silences;
    for (std::size_t at = 1; at < dates.size(); ++at) silences.push_back(dates[at].day - dates[at - 1].day);
    std::ranges::sort(silences);
    const int usual = silences[(silences.size() - 1) / 2];
    return std::min(long_silence_days, std::max(10 * usual, window_days / 10));
}

/// The few lines at one end of the history that a long silence parts from the rest.
struct Strays {
    std::size_t days = 0;
    double lines = 0;
    int silence_days = 0;
};

/// The dates go from that end inwards.
Strays find_strays(const std::vector<OrderDate>& dates, int plain_silence) {
    double all_lines = 0;
    for (const OrderDate& date : dates) all_lines += date.lines;
    Strays strays;
    double lines = 0;
    for (std::size_t days = 1; 2 * days <= dates.size(); ++days) {
        lines += dates[days - 1].lines;
        if (days > most_stray_days && lines > stray_share_of_lines * all_lines) break;
        const int silence = std::abs(dates[days].day - dates[days - 1].day);
        if (silence > plain_silence) strays = {days, lines, silence};
    }
    return strays;
}

model::Problem stray_warning(const std::vector<OrderDate>& dates, const Strays& strays, std::string_view side,
                             std::string_view what_follows, std::string_view setting) {
    return model::doubt(
        {.table = "orders",
         .column = "order_date",
         .value = dates.front().date,
         .message = fmt::format(
             "is far from the other dates: {:.0f} line{} {} days{} {} the rest, which {} on {}. {}. Correct the "
             "date, or set {}",
             strays.lines, strays.lines > 1 ? "s are" : " is", strays.silence_days, strays.days > 1 ? " or more" : "",
             side, side == "after" ? "end" : "start", dates[strays.days].date, what_follows, setting)});
}

}  // namespace

std::vector<model::Problem> stray_date_warnings(std::span<const OrderDate> dates, WindowEnds window) {
    std::vector<model::Problem> warnings;
    if (dates.size() < 2) return warnings;
    const int plain_silence = longest_plain_silence(dates, window.days);

    std::vector<OrderDate> inwards(dates.rbegin(), dates.rend());
    if (const Strays late = find_strays(inwards, plain_silence); late.days > 0 && window.end_follows_orders) {
        const int last_day = inwards[late.days].day;
        const std::string follows =
            last_day < 0 ? "The window ends on it, so all the other lines are outside and give no demand"
                         : fmt::format(
                               "The window ends on it, so its last {} of {} days are all but empty, and demand "
                               "is too low",
                               window.days - 1 - last_day, window.days);
        warnings.push_back(stray_warning(inwards, late, "after", follows, "orders_window_end"));
        dates = dates.first(dates.size() - late.days);
    }

    inwards.assign(dates.begin(), dates.end());
    if (const Strays early = find_strays(inwards, plain_silence); early.days > 0 && window.start_follows_orders) {
        const int first_day = inwards[early.days].day;
        const std::string follows =
            first_day <= 0 ? "It is outside the window, and gives no demand"
                           : fmt::format(
                                 "The window reaches back towards it, so its first {} of {} days are all but "
                                 "empty, and demand is too low",
                                 first_day, window.days);
        // Before the window, only a wrong year is worth a word.
        if (first_day > 0 || early.silence_days > year_days)
            warnings.push_back(stray_warning(inwards, early, "before", follows, "orders_window_days"));
    }
    return warnings;
}

}  // namespace entrepot::etl
