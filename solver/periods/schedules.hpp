#pragma once

#include "model/network/horizon.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// What is settled about the sites and their sizes: by year, and then by gate. A place in it is called a gate-year.
using SiteStates = std::vector<State>;

/// The ways in which each site may open or close over the years, and their one-off costs as they count in the total.
class Schedules {
public:
    /// The instance is any period's.
    Schedules(const model::Horizon& horizon, const Instance& instance);

    [[nodiscard]] int gates() const { return gates_; }
    [[nodiscard]] int gate_years() const { return gates_ * years_; }
    [[nodiscard]] int at(int year, int gate) const { return year * gates_ + gate; }
    [[nodiscard]] std::span<const State> of_year(const SiteStates& states, int year) const {
        return std::span(states).subspan(at(year, 0), gates_);
    }

    /// Settles each gate-year on which all of its site's remaining schedules agree. False if a site has none left.
    [[nodiscard]] bool tighten(SiteStates& states) const;
    /// Settles one gate-year and what follows for its site. False, with nothing changed, if no schedule allows that.
    bool settle(SiteStates& states, int gate_year, State state) const;

    /// The least one-off cost, less the prices of the gate-years that are open, of any schedules that the states allow.
    /// `open` comes in with the choice that is preferred in a tie, and goes out with the one that was made.
    double choose(const SiteStates& states, std::span<const double> prices, std::vector<std::uint8_t>& open) const;
    [[nodiscard]] double least_one_off(const SiteStates& states) const;
    /// By gate-year: how much that least value rises if it is forced to this state.
    [[nodiscard]] std::vector<double> penalties(const SiteStates& states, std::span<const double> prices,
                                                State forced) const;
    /// Prices at which being open in all years ties with being open in none.
    [[nodiscard]] std::vector<double> even_prices() const;

    /// The schedules with the fewest open years that the states allow, and that have each wanted gate-year open.
    /// Of several wanted sizes, a site takes the one that holds most. Nothing if there are none such.
    [[nodiscard]] std::optional<SiteStates> covering(const SiteStates& states,
                                                     const std::vector<std::uint8_t>& wanted) const;

    /// One site's way through the years.
    struct Schedule {
        Slice open_years;
        int size_gate = none;
        double one_off = 0;
    };
    struct Site {
        int gate = 0;
        Slice size_gates;
        std::vector<Schedule> schedules;  ///< those with fewer open years first, and then those with larger sizes

        [[nodiscard]] Slice all_gates() const { return {gate, gate + 1 + size_gates.size()}; }
        [[nodiscard]] bool opens(const Schedule& schedule, int year, int any_gate) const {
            return schedule.open_years.contains(year) && (any_gate == gate || any_gate == schedule.size_gate);
        }
    };
    [[nodiscard]] const std::vector<Site>& sites() const { return sites_; }
    /// What every plan pays to close the sites whose status is closed.
    [[nodiscard]] double sure_one_off() const { return sure_one_off_; }
    [[nodiscard]] bool allows(const SiteStates& states, const Site& site, const Schedule& schedule) const;

    /// Calls visit(gate_year, is_open) for all of a site's gate-years under a schedule.
    template <class Visit>
    void for_each_gate_year(const Site& site, const Schedule& schedule, Visit visit) const {
        for (const int year : Slice{0, years_}) {
            for (const int gate : site.all_gates()) visit(at(year, gate), site.opens(schedule, year, gate));
        }
    }

private:
    bool tighten(SiteStates& states, const Site& site) const;
    [[nodiscard]] double value_of(const Site& site, const Schedule& schedule, std::span<const double> prices) const;

    int gates_;
    int years_;
    std::vector<double> year_weights_;
    std::vector<Site> sites_;
    std::vector<int> site_of_gate_;
    double sure_one_off_ = 0;
};

}  // namespace entrepot::solver
