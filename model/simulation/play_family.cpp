#include <algorithm>
#include <cmath>

#include "model/simulation/play.hpp"

namespace entrepot::model::simulation {
namespace {

double draw_lead_days(const Policy& policy, RandomStream& random) {
    return random.gamma(policy.lead_days, policy.lead_days_std * policy.lead_days_std);
}

/// The place in a course of the day that a moment lies in, or ends.
std::size_t place_of(double moment, const Course& course) {
    return static_cast<std::size_t>(std::max(0.0, std::ceil(moment) - 1 + course.warm_up_days));
}

/// A hub's receipts, which go to its demand in the order in which that came.
class HubReceipts {
public:
    explicit HubReceipts(double opening_stock) : days_{-HUGE_VAL}, totals_{opening_stock} {}

    void add(double day, double units) {
        days_.push_back(std::max(day, days_.back()));
        totals_.push_back(totals_.back() + units);
    }

    /// For each day of the hub's course, when its demand up to that day's end was met. Infinite if it never was.
    [[nodiscard]] std::vector<double> days_met(const Course& course) const {
        std::vector<double> met;
        met.reserve(course.days.size());
        double demanded = 0;
        std::size_t receipt = 0;
        for (const Course::Day& day : course.days) {
            demanded += day.units;
            while (receipt < totals_.size() && totals_[receipt] < demanded * (1 - 1e-12)) ++receipt;
            met.push_back(receipt < days_.size() ? days_[receipt] : HUGE_VAL);
        }
        return met;
    }

private:
    std::vector<double> days_;
    std::vector<double> totals_;  // the opening stock and all that had come by each of those days
};

}  // namespace

std::vector<Observations> play_family(std::span<const Policy> policies, std::vector<Course> courses,
                                      std::span<RandomStream> random) {
    Course& hub = courses.front();
    // What a stock orders does not depend on when its orders arrive, so a first play finds the hub's demand.
    for (std::size_t fed = 1; fed < courses.size(); ++fed) {
        static_cast<void>(play_days(policies[fed], courses[fed], [&](double day, double units) {
            hub.days.at(place_of(day, hub)).units += units;
            return day;
        }));
    }

    HubReceipts receipts(hub.opening_stock);
    std::vector<Observations> observed;
    observed.push_back(play_days(policies.front(), hub, [&](double day, double units) {
        const double arrival = day + draw_lead_days(policies.front(), random.front());
        receipts.add(arrival, units);
        return arrival;
    }));
    if (courses.size() == 1) return observed;

    const std::vector<double> met = receipts.days_met(hub);
    for (std::size_t fed = 1; fed < courses.size(); ++fed) {
        observed.push_back(play_days(policies[fed], courses[fed], [&](double day, double) {
            return std::max(day, met.at(place_of(day, hub))) + draw_lead_days(policies[fed], random[fed]);
        }));
    }
    return observed;
}

}  // namespace entrepot::model::simulation
