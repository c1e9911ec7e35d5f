#pragma once

#include "model/network/horizon.hpp"
#include "tests/oracle/oracle.hpp"

namespace entrepot::oracle {

/// A network through its periods, each of them written out whole.
struct HorizonInput {
    struct Period {
        std::string name;
        std::optional<int> year;
        double weight = 1;   ///< among the periods of its year
        model::Input input;  ///< a site that is lost is closed
    };

    model::Input base;
    std::vector<Period> periods;  ///< by year, and then by name
};

/// Throws std::invalid_argument if any of the inputs has errors.
[[nodiscard]] model::Horizon horizon_of(const HorizonInput& input);

[[nodiscard]] std::string to_text(const HorizonInput& input);

/// Seasons, futures, years or years of futures, on top of random_input. Periods differ in demand, costs, limits and
/// rules of sourcing, and some lose a site. About a quarter have no plan.
[[nodiscard]] HorizonInput random_horizon(std::uint64_t seed);

/// The years in which a site is open, as indexes from `first_year` to before `end_year`, and its size.
struct Schedule {
    int first_year = 0;
    int end_year = 0;
    int size = 0;

    [[nodiscard]] bool is_open(int year) const { return first_year <= year && year < end_year; }
};

/// All that the rules allow a site in so many years.
[[nodiscard]] std::vector<Schedule> schedules_of(const model::Site& site, int years);

struct HorizonOptimum {
    model::HorizonPlan plan;
    std::map<model::SiteId, Schedule> schedules;
    double cost = 0;         ///< from the oracle's own weights and formulas
    double lower_bound = 0;  ///< the cost itself, unless some period's Optimum is upper_bound_only
};

/// The cheapest plan in which the sites listed keep their schedules, or nothing if none keeps the rules.
/// Throws Undecided if it cannot settle some period.
[[nodiscard]] std::optional<HorizonOptimum> enumerate(const HorizonInput& input,
                                                      const std::map<model::SiteId, Schedule>& kept = {});

}  // namespace entrepot::oracle
