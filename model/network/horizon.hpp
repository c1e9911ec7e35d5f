#pragma once

#include "model/network/network.hpp"
#include "model/network/plan.hpp"

namespace entrepot::model {

/// The periods of a year share their sites. A year stands until the next one.
struct Year {
    std::optional<int> number;  ///< nothing where the periods name no year
    double weight = 1;          ///< its span over all spans
    double one_off_weight = 1;  ///< what a cost paid once, at its start, counts for in the yearly total
};

/// A season, a future or a year, as a whole network.
struct Period {
    std::string name;   ///< empty where the input has no periods
    int year = 0;       ///< an index into the horizon's years
    double weight = 1;  ///< W: its share of the total cost
    Network network;
};

/// A network through all its periods. Every period has the same sites, sizes, items and modes, so they share their ids.
class Horizon {
public:
    /// A row of the periods table, with the network that its demand and its scenario make.
    struct Row {
        std::string name;
        std::optional<int> year;
        double weight = 1;  ///< among the periods of its year
        Network network;
    };

    /// With no rows, the base is the one period. Otherwise a site that is closed in a row's network but not in the base
    /// becomes lost there, and the periods' networks lose their one-off costs, which belong to the horizon.
    explicit Horizon(Network base, std::vector<Row> rows = {});

    [[nodiscard]] bool has_periods() const { return base_.has_value(); }
    /// The input before any period's changes. Statuses, site counts and one-off costs are read here.
    [[nodiscard]] const Network& base() const { return base_ ? *base_ : periods_.front().network; }
    [[nodiscard]] const std::vector<Year>& years() const { return years_; }
    /// By year, and then by name.
    [[nodiscard]] const std::vector<Period>& periods() const { return periods_; }

private:
    std::optional<Network> base_;
    std::vector<Year> years_;
    std::vector<Period> periods_;
};

/// A plan for each of a horizon's periods, in their order.
using HorizonPlan = std::vector<Plan>;

}  // namespace entrepot::model
