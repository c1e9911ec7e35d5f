#include <algorithm>
#include <cmath>

#include "etl/results/analysis.hpp"
#include "etl/results/period_rows.hpp"

namespace entrepot::etl {
namespace {

/// Writes the answers about one period.
class AnalysisWriter {
public:
    AnalysisWriter(db::Connection& connection, RunId run_id, const model::Period& period)
        : connection_(connection), run_id_(run_id), period_(period), network_(period.network) {}

    void write_cost_to_serve(const PeriodAnalysis& analysis, const std::vector<model::Flow>& baseline_deliveries) {
        std::vector<std::string> columns{
            "customer", "product", "baseline_warehouse", "units_per_year", "cost_per_year", "warehouse",
            "mode",     "leg",     "transit_days",       "delivery_days"};
        const std::size_t first_component = columns.size();
        for (std::size_t part = 0; part < model::component_count; ++part) {
            columns.emplace_back(model::name(static_cast<model::Component>(part)));
        }
        std::vector<std::vector<const model::Flow*>> today(network_.demands().size());
        for (const model::Flow& flow : baseline_deliveries) today[demand_index(flow)].push_back(&flow);

        PeriodWriter copy = writer("entrepot.plan_cost_to_serve", columns);
        std::vector<db::Value> row;
        for (const model::ServedDemand& served : analysis.served) {
            const auto& [flow, leg, transit_days, delivery_days, costs] = served;
            row = {site(flow.destination), item(flow.item), site_today(served, today[demand_index(flow)]),
                   flow.units_per_year, costs.total()};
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
        PeriodWriter copy =
            writer("entrepot.plan_capacity_use", {"limit_kind", "subject", "site", "destination", "mode", "item",
                                                  "used", "capacity", "unit", "is_binding", "is_minimum"});
        for (const model::CapacityUse& use : limits) {
            copy.add_row({use.limit_kind, use.subject, db::null_if_empty(use.site), db::null_if_empty(use.destination),
                          db::null_if_empty(use.mode), db::null_if_empty(use.item), use.used, use.capacity, use.unit,
                          use.is_binding, use.is_minimum});
        }
        copy.finish();
    }

    void write(const std::vector<model::SourceVolume>& sources) {
        PeriodWriter copy = writer("entrepot.plan_sourcing",
                                   {"site", "item", "activity", "units_per_year", "unit_cost", "cost_per_year"});
        for (const auto& [source, units, cost] : sources) {
            const bool makes = network_.site(source.site).kind == model::SiteKind::plant;
            copy.add_row({site(source.site), item(source.item), makes ? "production" : "purchasing", units,
                          source.unit_cost, cost});
        }
        copy.finish();
    }

    void write(const std::vector<model::ModeVolume>& modes) {
        PeriodWriter copy = writer("entrepot.plan_transport",
                                   {"leg", "mode", "lanes", "units_per_year", "tonnes_per_year", "cost_per_year"});
        for (const model::ModeVolume& volume : modes) {
            copy.add_row({model::name(volume.leg), mode(volume.mode), volume.lanes, volume.load.units,
                          volume.load.tonnes, volume.cost_per_year});
        }
        copy.finish();
    }

    void write(const std::vector<model::StockProfile>& stocks) {
        PeriodWriter copy =
            writer("entrepot.plan_stock",
                   {"warehouse", "product", "mean_per_day", "std_per_day", "orders_per_year", "days_of_cover",
                    "average_stock", "average_stock_value", "expected_fill_rate", "cost_per_year"});
        for (const auto& [stock, orders_per_year, average, fill_rate] : stocks) {
            copy.add_row({site(stock.warehouse), item(stock.product), stock.mean_per_day,
                          std::sqrt(stock.variance_per_day), orders_per_year, average / stock.mean_per_day, average,
                          average * network_.item(stock.product).unit_value, fill_rate, stock.costs.total()});
        }
        copy.finish();
    }

    void write(const std::vector<model::StockFeed>& feeds) {
        PeriodWriter copy = writer(
            "entrepot.plan_stock_feeds",
            {"warehouse", "product", "origin", "mode", "units_per_year", "share", "lead_days", "sets_lead_time"});
        for (const auto& [flow, share, lead_days, sets_lead_time] : feeds) {
            copy.add_row({site(flow.destination), item(flow.item), site(flow.origin), mode(flow.mode),
                          flow.units_per_year, share, lead_days, sets_lead_time});
        }
        copy.finish();
    }

    void write_sites(const HorizonAlternative& alternative, const model::Plan& plan) {
        PeriodWriter copy = writer("entrepot.alternative_sites", {"alternative", "site", "kind", "is_assumed", "size"});
        std::vector<std::string_view> sizes(network_.sites().size());
        for (const auto& [id, size] : plan.sizes) sizes[id] = network_.site(id).sizes.at(size).name;
        for (const model::SiteId id : plan.open_sites) {
            copy.add_row({alternative.name, site(id), model::name(network_.site(id).kind),
                          !alternative.given_sites.contains(id), db::null_if_empty(sizes[id])});
        }
        copy.finish();
    }

private:
    [[nodiscard]] PeriodWriter writer(const std::string& table, std::vector<std::string> columns) const {
        return {connection_, table, run_id_, period_, std::move(columns)};
    }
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
    const model::Period& period_;
    const model::Network& network_;
};

/// The evaluator starts the message of a period's violation with the period's name.
std::string_view period_of(const model::Violation& violation, const model::Horizon& horizon) {
    std::string_view longest;
    for (const model::Period& period : horizon.periods()) {
        if (period.name.size() > longest.size() && violation.message.starts_with("in " + period.name + ", "))
            longest = period.name;
    }
    return longest;
}

void write_alternative(db::Connection& connection, RunId run_id, const model::Horizon& horizon,
                       const HorizonAlternative& alternative, const Payback& payback) {
    const model::HorizonEvaluation& evaluation = alternative.evaluation;
    connection.query(
        "INSERT INTO entrepot.alternatives (run_id, alternative, total_cost, note, one_off_cost, co2_tonnes, "
        "payback_years, payback_from_year) VALUES ($1, $2, $3, $4, $5, $6, $7, $8)",
        {run_id, alternative.name, alternative.cost, db::null_if_empty(alternative.note), evaluation.one_off_cost,
         alternative.cost ? db::Value(evaluation.co2_tonnes) : std::nullopt, payback.years, payback.from_year});
    if (!alternative.cost) return;

    copy_costs(connection, run_id, horizon, evaluation, alternative.name);
    for (std::size_t index = 0; index < alternative.plan.size(); ++index)
        AnalysisWriter(connection, run_id, horizon.periods()[index]).write_sites(alternative, alternative.plan[index]);
    db::CopyWriter broken(connection, "entrepot.alternative_violations",
                          {"run_id", "alternative", "rule", "subject", "message", "period"});
    for (const model::Violation& violation : evaluation.violations) {
        broken.add_row({run_id, alternative.name, violation.rule, violation.subject, violation.message,
                        period_of(violation, horizon)});
    }
    broken.finish();
}

void write_service(db::Connection& connection, RunId run_id, const Analysis& analysis) {
    db::CopyWriter copy(connection, "entrepot.plan_service",
                        {"run_id", "alternative", "within_days", "alternative_share", "plan_share"});
    for (const auto& [alternative, steps] : analysis.service) {
        for (const auto& [days, before, after] : steps) copy.add_row({run_id, alternative, days, before, after});
    }
    copy.finish();
}

}  // namespace

void publish_analysis(db::Connection& connection, RunId run_id, const model::Horizon& horizon,
                      const Analysis& analysis) {
    for (std::size_t index = 0; index < analysis.periods.size(); ++index) {
        const PeriodAnalysis& period = analysis.periods[index];
        AnalysisWriter writer(connection, run_id, horizon.periods()[index]);
        writer.write_cost_to_serve(period, analysis.alternatives.baseline_deliveries.at(index));
        writer.write(period.capacities);
        writer.write(period.sources);
        writer.write(period.modes);
        writer.write(period.stocks);
        writer.write(period.feeds);
    }
    for (const HorizonAlternative& alternative : analysis.alternatives.costed)
        write_alternative(connection, run_id, horizon, alternative, analysis.paybacks.at(alternative.name));
    write_service(connection, run_id, analysis);
}

}  // namespace entrepot::etl
