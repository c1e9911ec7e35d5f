#include "tests/oracle/flow_lp.hpp"

#include <algorithm>
#include <stdexcept>

namespace entrepot::oracle {

FlowLp::FlowLp(const model::Network& network, const Paths& paths) : network_(network), paths_(paths) {
    lp_.setLogLevel(0);
    lp_.resize(0, static_cast<int>(paths.all.size()));
    lp_.setPrimalTolerance(1e-10);
    lp_.setDualTolerance(1e-9);
    lp_.scaling(0);
    add_balances();
    add_limits();
    for (int pool = 0; pool < std::ssize(paths.pools) && network.settings().split_demand; ++pool) {
        amounts_.push_back(add_row([&](const Path& path) { return path.draws_on(pool) ? path.units : 0; }));
        amounts_.push_back(add_row([&](const Path& path) { return path.draws_on(pool) ? path.variance_per_day : 0; }));
    }
}

FlowLp::Row FlowLp::add_row(const std::function<double(const Path&)>& of_whole_path, Range range) {
    std::vector<int> columns;
    std::vector<double> values;
    double largest = 0;
    for (int p = 0; p < std::ssize(paths_.all); ++p) {
        const double value = of_whole_path(paths_.all[p]);
        if (value == 0) continue;
        columns.push_back(p);
        values.push_back(value);
        largest = std::max(largest, std::abs(value));
    }
    Row row;
    if (!columns.empty()) {
        for (double& value : values) value /= largest;
        row = {lp_.numberRows(), largest};
        lp_.addRow(static_cast<int>(columns.size()), columns.data(), values.data());
    }
    if (!set_range(row, range)) hopeless_ = true;
    return row;
}

FlowLp::Row FlowLp::add_step_row(const std::function<double(const Path&, const Step&)>& per_unit, Range range) {
    const auto of_whole_path = [&](const Path& path) {
        double sum = 0;
        for (const Step& step : path.steps) sum += path.units * per_unit(path, step);
        return sum;
    };
    return add_row(of_whole_path, range);
}

bool FlowLp::set_range(Row row, Range range) {
    if (row.index == none) return range.low <= 0;
    lp_.setRowBounds(row.index, range.low / row.scale, std::min(range.high / row.scale, COIN_DBL_MAX));
    return range.low <= range.high;
}

void FlowLp::add_balances() {
    for (int demand = 0; demand < std::ssize(network_.demands()); ++demand) {
        add_row([&](const Path& path) { return path.demand == demand ? 1 : 0; }, {1, 1});
    }
    for (int pool = 0; pool < std::ssize(paths_.pools) && !network_.distribution_only(); ++pool) {
        const auto surplus = [&](const Path& path) {
            const int first_pool = path.hub != none ? path.hub : path.pool;
            return path.feeds == pool ? path.units : first_pool == pool ? -path.units : 0;
        };
        add_row(surplus, {0, 0});
    }
    for (const model::SiteId plant : network_.sites_of(model::SiteKind::plant)) {
        for (model::ItemId material{0}; material < std::ssize(network_.items()); ++material) {
            const auto net_use = [&](const Path& path, const Step& step) {
                if (step.lane.destination == plant && path.item == material) return -1.0;
                for (const model::Ingredient& part : network_.bom(path.item)) {
                    if (step.lane.origin == plant && part.material == material) return part.quantity;
                }
                return 0.0;
            };
            add_step_row(net_use, {0, 0});
        }
    }
}

void FlowLp::add_limits() {
    for (model::SiteId id{0}; id < std::ssize(network_.sites()); ++id) {
        const model::Site& site = network_.site(id);
        const bool has_minimum = site.most(&model::SiteSize::min_per_year) > 0;
        if (!has_minimum && std::isinf(site.least(&model::SiteSize::capacity_per_year))) continue;
        loads_.emplace_back(id, add_step_row([&](const Path& path, const Step& step) {
                                return step.lane.origin == id ? network_.item(path.item).capacity_use : 0;
                            }));
    }
    for (const model::Source& source : network_.sources()) {
        if (std::isinf(source.capacity_per_year)) continue;
        add_step_row([&](const Path&, const Step& step) { return step.source == &source ? 1 : 0; },
                     {0, source.capacity_per_year});
    }
    for (const model::Lane& lane : network_.records().lanes) {
        const auto tonnes = [&](const Path& path, const Step& step) {
            return same_lane(step.lane, lane) ? network_.item(path.item).weight_kg / 1000 : 0;
        };
        if (!std::isinf(lane.capacity_tonnes_per_year)) add_step_row(tonnes, {0, lane.capacity_tonnes_per_year});
    }
    double demanded = 0;
    for (const model::Demand& demand : network_.demands()) demanded += network_.units_per_year(demand);
    for (const model::Coverage& row : network_.records().coverage) {
        const auto in_time = [&](const Path& path) {
            return path.demand != none && !path.steps.empty() && fits(path.steps[0].days, row.within_days) ? path.units
                                                                                                           : 0;
        };
        add_row(in_time, {.low = row.share * demanded});
    }
    if (!std::isinf(network_.settings().max_co2_tonnes)) co2_ = add_row([](const Path& path) { return path.co2_kg; });
}

std::optional<std::vector<double>> FlowLp::solve(const std::vector<double>& costs, const std::vector<char>& banned,
                                                 const SiteStates& sites, const std::vector<Range>& amounts) {
    if (hopeless_) return std::nullopt;
    for (const auto& [id, row] : loads_) {
        const model::Site& site = network_.site(id);
        const double least = sites[id] < 0 || site.lost ? 0 : site.at_size(sites[id]).min_per_year;
        if (!set_range(row, {least, capacity_of(site, sites[id])})) return std::nullopt;
    }
    for (std::size_t a = 0; a < amounts_.size(); ++a) set_range(amounts_[a], amounts[a]);
    set_range(co2_, {0, std::max(0.0, 1000 * network_.settings().max_co2_tonnes - co2_kg_of_sites(network_, sites))});
    if (costs.empty()) return std::vector<double>();

    double dearest = 0;
    for (std::size_t p = 0; p < costs.size(); ++p) dearest = std::max(dearest, banned[p] != 0 ? 0 : costs[p]);
    for (int p = 0; p < std::ssize(costs); ++p) {
        lp_.setColumnBounds(p, 0, banned[p] != 0 ? 0 : 2);
        lp_.setObjectiveCoefficient(p, banned[p] != 0 || dearest == 0 ? 0 : 1e3 * costs[p] / dearest);
    }
    constexpr int keep_work_areas = 1;
    lp_.dual(0, keep_work_areas);
    if (lp_.isProvenPrimalInfeasible()) return std::nullopt;
    if (!lp_.isProvenOptimal()) throw std::runtime_error("the oracle's LP was not solved");
    std::vector<double> shares(costs.size());
    for (std::size_t p = 0; p < shares.size(); ++p) {
        const double share = lp_.primalColumnSolution()[p];
        shares[p] = share > 1e-10 && banned[p] == 0 ? share : 0;
    }
    return shares;
}

}  // namespace entrepot::oracle
