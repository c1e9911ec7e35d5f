#include <algorithm>
#include <cmath>

#include "etl/results/analysis.hpp"

namespace entrepot::etl {
namespace {

class AnalysisWriter {
public:
    AnalysisWriter(db::Connection& connection, RunId run_id, const model::Network& network)
        : connection_(connection), run_id_(run_id), network_(network) {}

    void write_cost_to_serve(const Analysis& analysis) {
        std::vector<std::string> columns{
            "run_id",    "customer", "product", "baseline_warehouse", "units_per_year", "cost_per_year",
            "warehouse", "mode",     "leg",     "transit_days",       "delivery_days"};
        const std::size_t first_component = columns.size();
        for (std::size_t part = 0; part < model::component_count; ++part) {
            columns.emplace_back(model::name(static_cast<model::Component>(part)));
        }
        std::vector<std::vector<const model::Flow*>> today(network_.demands().size());
        for (const model::Flow& flow : analysis.alternatives.baseline_deliveries)
            today[demand_index(flow)].push_back(&flow);

        db::CopyWriter copy(connection_, "entrepot.plan_cost_to_serve", columns);
        std::vector<db::Value> row;
        for (const model::ServedDemand& served : analysis.served) {
            const auto& [flow, leg, transit_days, delivery_days, costs] = served;
            row = {run_id_,
                   site(flow.destination),
                   item(flow.item),
                   site_today(served, today[demand_index(flow)]),
                   flow.units_per_year,
                   costs.total()};
            if (leg)
                row.insert(row.end(),
                           {site(flow.origin), mode(flow.mode), model::name(*leg), transit_days, delivery_days});
            row.resize(first_component, std::nullopt);
            row.insert(row.end(), costs.per_year.begin(), costs.per_year.end());
            copy.add_row(row);
        }
        copy.finish();
    }

    void write(const std::vector<model::CapacityUse>& limits) {
        db::CopyWriter copy(connection_, "entrepot.plan_capacity_use",
                            {"run_id", "limit_kind", "subject", "site", "destination", "mode", "item", "used",
                             "capacity", "unit", "is_binding", "is_minimum"});
        for (const model::CapacityUse& use : limits) {
            copy.add_row({run_id_, use.limit_kind, use.subject, db::null_if_empty(use.site),
                          db::null_if_empty(use.destination), db::null_if_empty(use.mode), db::null_if_empty(use.item),
                          use.used, use.capacity, use.unit, use.is_binding, use.is_minimum});
        }
        copy.finish();
    }

    void write(const std::vector<model::SourceVolume>& sources) {
        db::CopyWriter copy(connection_, "entrepot.plan_sourcing",
                            {"run_id", "site", "item", "activity", "units_per_year", "unit_cost", "cost_per_year"});
        for (const auto& [source, units, cost] : sources) {
            const bool makes = network_.site(source.site).kind == model::SiteKind::plant;
            copy.add_row({run_id_, site(source.site), item(source.item), makes ? "production" : "purchasing", units,
                          source.unit_cost, cost});
        }
        copy.finish();
    }

    void write(const std::vector<model::ModeVolume>& modes) {
        db::CopyWriter copy(connection_, "entrepot.plan_transport",
                            {"run_id", "leg", "mode", "lanes", "units_per_year", "tonnes_per_year", "cost_per_year"});
        for (const model::ModeVolume& volume : modes) {
            copy.add_row({run_id_, model::name(volume.leg), mode(volume.mode), volume.lanes, volume.load.units,
                          volume.load.tonnes, volume.cost_per_year});
        }
        copy.finish();
    }

    void write(const std::vector<model::StockProfile>& stocks) {
        db::CopyWriter copy(
            connection_, "entrepot.plan_stock",
            {"run_id", "warehouse", "product", "mean_per_day", "std_per_day", "orders_per_year", "days_of_cover",
             "average_stock", "average_stock_value", "expected_fill_rate", "cost_per_year"});
        for (const auto& [stock, orders_per_year, average, fill_rate] : stocks) {
            copy.add_row({run_id_, site(stock.warehouse), item(stock.product), stock.mean_per_day,
                          std::sqrt(stock.variance_per_day), orders_per_year, average / stock.mean_per_day, average,
                          average * network_.item(stock.product).unit_value, fill_rate, stock.costs.total()});
        }
        copy.finish();
    }

    void write(const std::vector<model::StockFeed>& feeds) {
        db::CopyWriter copy(connection_, "entrepot.plan_stock_feeds",
                            {"run_id", "warehouse", "product", "origin", "mode", "units_per_year", "share", "lead_days",
                             "sets_lead_time"});
        for (const auto& [flow, share, lead_days, sets_lead_time] : feeds) {
            copy.add_row({run_id_, site(flow.destination), item(flow.item), site(flow.origin), mode(flow.mode),
                          flow.units_per_year, share, lead_days, sets_lead_time});
        }
        copy.finish();
    }

    void write(const Alternative& alternative) {
        const std::string& name = alternative.name;
        connection_.query(
            "INSERT INTO entrepot.alternatives (run_id, alternative, total_cost, note, one_off_cost, co2_tonnes) "
            "VALUES ($1, $2, $3, $4, $5, $6)",
            {run_id_, name, alternative.cost, db::null_if_empty(alternative.note), alternative.evaluation.one_off_cost,
             alternative.cost ? db::Value(alternative.evaluation.co2_tonnes) : std::nullopt});
        if (!alternative.cost) return;

        db::CopyWriter costs(connection_, "entrepot.alternative_costs",
                             {"run_id", "alternative", "component", "cost_per_year"});
        for (std::size_t part = 0; part < model::component_count; ++part) {
            const auto component = static_cast<model::Component>(part);
            costs.add_row({run_id_, name, model::name(component), alternative.evaluation.costs[component]});
        }
        costs.finish();

        db::CopyWriter sites(connection_, "entrepot.alternative_sites",
                             {"run_id", "alternative", "site", "kind", "is_assumed", "size"});
        std::vector<std::string_view> sizes(network_.sites().size());
        for (const auto& [id, size] : alternative.plan.sizes) sizes[id] = network_.site(id).sizes.at(size).name;
        for (const model::SiteId id : alternative.plan.open_sites) {
            sites.add_row({run_id_, name, site(id), model::name(network_.site(id).kind),
                           !alternative.given_sites.contains(id), db::null_if_empty(sizes[id])});
        }
        sites.finish();

        db::CopyWriter broken(connection_, "entrepot.alternative_violations",
                              {"run_id", "alternative", "rule", "subject", "message"});
        for (const auto& [rule, subject, message] : alternative.evaluation.violations) {
            broken.add_row({run_id_, name, rule, subject, message});
        }
        broken.finish();
    }

    void write_service(const Analysis& analysis) {
        db::CopyWriter copy(connection_, "entrepot.plan_service",
                            {"run_id", "alternative", "within_days", "alternative_share", "plan_share"});
        for (const auto& [alternative, steps] : analysis.service) {
            for (const auto& [days, before, after] : steps) copy.add_row({run_id_, alternative, days, before, after});
        }
        copy.finish();
    }

private:
    [[nodiscard]] const std::string& site(model::SiteId id) const { return network_.site(id).code; }
    [[nodiscard]] const std::string& item(model::ItemId id) const { return network_.item(id).code; }
    [[nodiscard]] const std::string& mode(model::ModeId id) const { return network_.modes()[id]; }
    [[nodiscard]] std::size_t demand_index(const model::Flow& flow) const {
        return network_.find_demand(flow.destination, flow.item) - network_.demands().data();
    }
    /// Where today's demand is split, a delivery from any of its sites has not moved.
    [[nodiscard]] db::Value site_today(const model::ServedDemand& served,
                                       const std::vector<const model::Flow*>& today) const {
        if (today.empty()) return std::nullopt;
        const auto rank = [&](const model::Flow* flow) {
            return std::pair(served.leg && flow->origin == served.flow.origin, flow->units_per_year);
        };
        return site((*std::ranges::max_element(today, {}, rank))->origin);
    }

    db::Connection& connection_;
    RunId run_id_;
    const model::Network& network_;
};

}  // namespace

void publish_analysis(db::Connection& connection, RunId run_id, const model::Network& network,
                      const Analysis& analysis) {
    AnalysisWriter writer(connection, run_id, network);
    writer.write_cost_to_serve(analysis);
    writer.write(analysis.capacities);
    writer.write(analysis.sources);
    writer.write(analysis.modes);
    writer.write(analysis.stocks);
    writer.write(analysis.feeds);
    for (const Alternative& alternative : analysis.alternatives.costed) writer.write(alternative);
    writer.write_service(analysis);
}

}  // namespace entrepot::etl
