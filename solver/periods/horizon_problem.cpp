#include "solver/periods/horizon_problem.hpp"

namespace entrepot::solver {

HorizonProblem::Part::Part(const PeriodContext& period, const Scope& scope, double typical_cost,
                           HorizonIncumbent& whole)
    : weight(period.period.weight),
      // A period's incumbent gives a bound only as an alarm, when its instance overstates a plan's cost.
      incumbent(period.instance, whole.gap(),
                {[this](const model::HorizonPlan& plans, double) { plan = plans.front(); },
                 [&whole](double) { whole.raise_bound(model::unlimited); }, [](std::string_view) {}}),
      problem(period.instance, scope, typical_cost, Engine::loop, incumbent) {}

std::vector<double> HorizonProblem::Part::own_part(std::span<const double> point) const {
    std::vector<double> own;
    own.reserve(columns.size());
    for (const int column : columns) own.push_back(point[column]);
    return own;
}

void HorizonProblem::Part::add_rows(std::vector<Row> own, std::vector<Row>& rows) const {
    for (Row& row : own) {
        for (Term& term : row.terms) term.column = columns[term.column];
        rows.push_back(std::move(row));
    }
}

HorizonProblem::HorizonProblem(HorizonContext& context, const HorizonScope& scope, HorizonIncumbent& incumbent)
    : incumbent_(incumbent) {
    const double typical_cost = incumbent.has_plan() ? incumbent.cost() : incumbent.bound() + context.cost_scale();
    for (const int index : indexes(scope.periods))
        parts_.emplace_back(context.periods()[index], scope.periods[index], typical_cost, incumbent);
    money_ = parts_.front().problem.money();
    for (Part& part : parts_) {
        add_columns(part, part.problem.master().columns);
        part.add_rows(part.problem.master().rows, master_.rows);
    }
    add_schedules(context, scope.sites);
}

void HorizonProblem::add_columns(Part& part, const std::vector<Column>& columns) {
    for (const Column& column : columns)
        part.columns.push_back(
            master_.add_column(column.lower, column.upper, part.weight * column.cost, column.integer));
}

void HorizonProblem::add_schedules(const HorizonContext& context, const SiteStates& sites) {
    const Schedules& schedules = context.schedules();
    master_.add_column(1, 1, schedules.sure_one_off() / money_);
    std::vector<Expression> opened_by(sites.size());
    for (const Schedules::Site& site : schedules.sites()) {
        Expression one_of;
        for (const Schedules::Schedule& schedule : site.schedules) {
            if (!schedules.allows(sites, site, schedule)) continue;
            const int column = master_.add_binary(schedule.one_off / money_);
            one_of.push_back({column, 1});
            schedules.for_each_gate_year(site, schedule, [&](int gate_year, bool is_open) {
                if (is_open) opened_by[gate_year].push_back({column, 1});
            });
        }
        master_.add_row(std::move(one_of), 1, 1);
    }
    for (const int index : indexes(parts_)) {
        for (const int gate : Slice{0, schedules.gates()}) {
            const int at = schedules.at(context.periods()[index].period.year, gate);
            if (sites[at] != State::free) continue;
            Expression same = opened_by[at];
            same.push_back({parts_[index].columns[parts_[index].problem.column_of(gate)], -1});
            master_.add_row(std::move(same), 0, 0);
        }
    }
}

std::vector<Row> HorizonProblem::separate(std::span<const double> point) {
    std::vector<Row> cuts;
    for (Part& part : parts_) part.add_rows(part.problem.separate(part.own_part(point)), cuts);
    return cuts;
}

oa::Subproblem HorizonProblem::solve_fixed(std::span<const double> point) {
    oa::Subproblem whole{.point = {point.begin(), point.end()}};
    model::HorizonPlan plans;
    for (Part& part : parts_) {
        part.incumbent.clear();
        oa::Subproblem own = part.problem.solve_fixed(part.own_part(point));
        if (part.incumbent.has_plan()) plans.push_back(part.plan);
        add_columns(part, own.new_columns);
        whole.new_columns.insert(whole.new_columns.end(), master_.columns.end() - std::ssize(own.new_columns),
                                 master_.columns.end());
        part.add_rows(std::move(own.new_rows), whole.new_rows);
        part.add_rows(std::move(own.cuts), whole.cuts);
    }
    if (plans.size() == parts_.size() && incumbent_.offer(std::move(plans))) whole.cost = incumbent_.cost() / money_;
    return whole;
}

}  // namespace entrepot::solver
