#pragma once

#include "solver/explain/shortfalls.hpp"
#include "solver/milp/linear_program.hpp"

namespace entrepot::solver::explain {

/// The columns of the elastic model that decide how much space its stocks take.
struct PlanColumns {
    struct Member {
        std::vector<int> columns;  ///< their sum is the share of one bundle that passes through the stock
        double units_per_year = 0;
        double variance_per_day = 0;
    };
    struct Stock {
        std::map<std::pair<int, int>, Member> members;  ///< by group and bundle
        std::vector<int> feeds;                         ///< among the routes' feeds
    };

    std::map<Place, Stock> stocks;
    std::vector<int> feeds;                           ///< by feed: a share of all that the network needs of its item
    std::map<int, int> transfers;                     ///< by feed: a binary, unless the routes are grouped
    std::map<model::SiteId, std::vector<int>> sizes;  ///< a binary for each, at the sites that have one for opening
};

/// The storage limits of the elastic model. Safety stock is a square root, so the rows start too low and are raised by
/// refine.
class StorageRows {
public:
    /// `give` is the column by which each limit gives way, as a share of the space that all of the demand would take.
    /// Minimum orders give way at the same price, if they may be lowered.
    StorageRows(const model::Network& network, const Routes& routes, bool splits, PlanColumns columns, Column give,
                bool lowers_min_orders, LinearProgram& program);

    /// Adds rows where the point takes more storage than the model saw, and returns the price of what it missed.
    double refine(const Usage& usage, std::span<const double> point, LinearProgram& program) const;

private:
    struct Warehouse {
        double unit_m3 = 0;
        int give = -1;
    };

    struct MinOrder {
        int stocked = -1;
        int give = -1;
    };

    [[nodiscard]] bool is_limited(model::SiteId warehouse) const;
    [[nodiscard]] std::pair<InboundTime, InboundTime> feed_times(const PlanColumns::Stock& stock) const;
    [[nodiscard]] double order_room(Place place) const;
    void add_hub_members(LinearProgram& program);
    int add_stocked(Place place, bool integer, LinearProgram& program) const;
    void add_min_order(Place place, double price, std::vector<Term>& used, LinearProgram& program);
    void add_limit(model::SiteId warehouse, const std::vector<Place>& places, Column give, LinearProgram& program);
    void add_space_row(Place place, const Holding& holding, std::span<const double> point,
                       LinearProgram& program) const;

    const model::Network& network_;
    const Routes& routes_;
    bool splits_;
    bool lowers_min_orders_;
    PlanColumns columns_;
    std::map<model::SiteId, Warehouse> warehouses_;  // those whose storage could bind
    std::map<Place, int> spaces_;                    // columns, as shares of the warehouse's unit
    std::map<Place, MinOrder> min_orders_;
};

}  // namespace entrepot::solver::explain
