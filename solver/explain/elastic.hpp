#pragma once

#include <memory>

#include "solver/explain/shortfalls.hpp"
#include "solver/explain/side_rules.hpp"
#include "solver/explain/storage_rows.hpp"

namespace entrepot::solver::explain {

/// The rules of a network as a MILP with no costs but a price on loosening each limit, bar those that are `firm`.
/// If Limit::whole_demands is not firm, demands are split at no price.
class ElasticModel {
public:
    ElasticModel(const model::Network& network, const Routes& routes, Limits firm, bool models_single);

    [[nodiscard]] const LinearProgram& program() const { return program_; }
    [[nodiscard]] Usage usage(std::span<const double> point) const;
    [[nodiscard]] bool splits_demands() const { return splits_; }

    /// Adds rows where the point takes more storage than the model saw, and returns the price of what it missed.
    double refine(std::span<const double> point);

private:
    struct Capacity {
        Change limit;
        std::vector<Term> use;
    };

    [[nodiscard]] bool lowers_min_orders() const;
    int add_give(Limit limit, double most, double price, bool integer);
    int gate(const Change& obstacle, double price);
    void require(int column, int binary);
    void add_sites();
    int add_flow(const Route& route, double price, bool integer);
    void carry(int column, const Route& route, model::ItemId item, double units);
    void charge_lateness(int column, int group, double days);
    std::optional<int> add_delivery(int group, int bundle, int route);
    std::optional<int> add_unserved(int group, int bundle);
    void add_deliveries(int group);
    void add_feeds();
    void add_tiers();
    void add_single_inbound();
    void add_limit(Limit limit, bool is_minimum, std::vector<Term> sum, double value, double scale);
    void add_site_limits();
    void add_capacities();
    void add_side_rules();

    const model::Network& network_;
    const Routes& routes_;
    Limits firm_;
    bool splits_;
    double units_demanded_ = 0;
    std::vector<SideRule> rules_;
    LinearProgram program_;
    PlanColumns columns_;
    std::vector<int> open_;  // by site: its binary, or -1 if nothing speaks against opening it
    std::vector<std::pair<int, Usage::Delivery>> deliveries_;  // with their columns
    std::map<ChangeKey, int> gates_;
    std::map<std::pair<int, double>, int> late_gates_;  // by group and days
    std::map<ChangeKey, Capacity> capacities_;          // of sources and lanes
    std::map<model::SiteId, std::vector<Term>> loads_;
    std::vector<std::vector<Term>> sums_;  // by side rule
    std::map<Place, std::vector<Term>> balances_;
    std::unique_ptr<StorageRows> storage_;
};

}  // namespace entrepot::solver::explain
