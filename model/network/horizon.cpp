#include "model/network/horizon.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::model {
namespace {

Network as_period(const Network& network, const Network& base) {
    NetworkRecords records = network.records();
    for (SiteId id{0}; id < std::ssize(records.sites); ++id) {
        Site& site = records.sites[id];
        const SiteStatus status = base.site(id).status;
        // Where the base has closed it too, only the row's own mark can tell.
        site.lost = site.status == SiteStatus::closed && (status != SiteStatus::closed || site.lost);
        site.status = status;
        site.opening_cost = site.closing_cost = 0;
        for (SiteSize& size : site.sizes) size.opening_cost = 0;
    }
    return Network(std::move(records));
}

/// The numbers of the years are in order.
void weigh(std::vector<Year>& years, const Settings& settings) {
    const auto start = [&](const Year& year) { return year.number.value_or(0) - years.front().number.value_or(0); };
    const auto worth = [&](int after_years) { return std::pow(1 + settings.discount_rate, -after_years); };
    const int end = std::max(settings.horizon_years, start(years.back()) + 1);
    double all_spans = 0;
    for (std::size_t index = 0; index < years.size(); ++index) {
        const int until = index + 1 < years.size() ? start(years[index + 1]) : end;
        years[index].weight = 0;
        for (int after = start(years[index]); after < until; ++after) years[index].weight += worth(after);
        all_spans += years[index].weight;
    }
    for (Year& year : years) {
        year.weight /= all_spans;
        year.one_off_weight = worth(start(year)) / all_spans;
    }
}

}  // namespace

Horizon::Horizon(Network base, std::vector<Row> rows) {
    if (rows.empty()) {
        years_.push_back({.one_off_weight = base.settings().yearly(1)});
        periods_.push_back({.network = std::move(base)});
        return;
    }
    std::ranges::sort(rows,
                      [](const Row& a, const Row& b) { return std::tie(a.year, a.name) < std::tie(b.year, b.name); });
    std::vector<double> sums;
    for (const Row& row : rows) {
        if (years_.empty() || years_.back().number != row.year) {
            years_.push_back({row.year});
            sums.push_back(0);
        }
        sums.back() += row.weight;
        periods_.push_back({row.name, static_cast<int>(years_.size()) - 1, row.weight, as_period(row.network, base)});
    }
    weigh(years_, base.settings());
    for (Period& period : periods_) period.weight *= years_[period.year].weight / sums[period.year];
    base_.emplace(std::move(base));
}

}  // namespace entrepot::model
