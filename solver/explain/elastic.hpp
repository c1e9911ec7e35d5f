#pragma once

#include "solver/explain/shortfalls.hpp"
#include "solver/milp/linear_program.hpp"

namespace entrepot::solver::explain {

/// The rules of a network as a MILP with no costs but a price on loosening each limit, bar those that are `firm`.
/// Safety stock is a square root, so the storage rows start too low and are raised by refine.
class ElasticModel {
public:
    ElasticModel(const model::Network& network, const Routes& routes, Limits firm, bool models_single);

    [[nodiscard]] const LinearProgram& program() const { return program_; }
    [[nodiscard]] Usage usage(std::span<const double> point) const;

    /// Adds rows where the point takes more storage than the model saw, and returns the price of what it missed.
    double refine(std::span<const double> point);

private:
    struct Capacity {
        double limit = 0;
        std::vector<Term> use;
    };
    struct Member {
        std::vector<int> columns;  // one bundle's routes from one warehouse
        double variance_per_day = 0;
    };
    struct StockColumns {
        std::vector<Member> members;
        std::vector<int> feeds;
        int space = -1;  // as a share of the warehouse's space_unit
    };

    int add_give(Limit limit, double most, double price, bool integer);
    void gate(int column, const Change& obstacle, double price);
    int opening(model::SiteId site);
    int add_flow(const Route& route, double price, bool integer);
    void carry(int column, const Route& route, model::ItemId item, double units);
    void charge_lateness(int column, int group, int route);
    void add_deliveries(int group);
    void add_one_warehouse(const Group& group, int first_delivery);
    void add_feeds();
    void add_single_inbound();
    void add_capacities();
    void add_count(model::SiteKind kind, int most, Limit limit);
    void add_storage();
    [[nodiscard]] double quickest_feed(const StockColumns& stock) const;
    [[nodiscard]] double order_room(Place place) const;
    void add_space_row(Place place, const Holding& holding, std::span<const double> point);

    using Key = std::tuple<Limit, int, int, int, int>;

    const model::Network& network_;
    const Routes& routes_;
    Limits firm_;
    LinearProgram program_;
    std::vector<std::pair<int, Usage::Delivery>> deliveries_;  // with their columns
    std::vector<int> feed_columns_;
    std::map<Key, int> gates_;
    std::map<model::SiteId, int> openings_;
    std::map<Key, Capacity> capacities_;
    std::map<Place, std::vector<Term>> balances_;
    std::map<Place, StockColumns> stocks_;
    std::map<model::SiteId, double> space_unit_;  // cubic metres, at the warehouses whose storage could bind
    std::map<model::SiteId, int> space_give_;
};

}  // namespace entrepot::solver::explain
