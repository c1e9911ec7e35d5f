#pragma once

#include "etl/report/page.hpp"
#include "etl/results/comparison.hpp"
#include "etl/results/saving.hpp"
#include "etl/results/stress_totals.hpp"
#include "model/input/problem.hpp"

namespace entrepot::etl::report {

struct ReportSite {
    std::string code;
    std::string name;  ///< the code if it has none
    std::string kind;
    std::optional<model::Position> position;
    bool open = false;      ///< in the last year, by which all changes are made
    bool was_open = false;  ///< in the reference; the same as `open` if there is none
    bool idle = false;      ///< open, and ships nothing in any period
    std::string size;
    std::string was_size;           ///< in the reference, if that is known
    std::optional<int> changes_in;  ///< the year in which it opens or closes, if that is not the first
};

/// What the plan is measured against: the baseline, or the other run of a pair.
struct Reference {
    std::string label;  ///< "today", or "scenario rail (run 7)"
    double cost = 0;
    Difference difference = Difference::proven;
    std::vector<model::ServiceStep> service;  ///< from the reference to the plan
    std::vector<std::string> closed_sites;    ///< that the baseline uses, though the run's input has closed them
    std::size_t rules_broken = 0;
};

/// A coverage target, and what the plan achieves, in percent of demand.
struct CoverageMet {
    std::string within;  ///< "within 2 days"
    double achieved = 0;
    double target = 0;
    std::string period;  ///< in which it achieves least
};

struct ReportPeriod {
    std::string name;
    std::optional<int> year;
    bool is_main = false;
    double cost = 0;
    double unserved_share = 0;
};

/// What both the words of the decision and the page's data are made from.
struct Facts {
    RunRecord run;
    std::optional<RunRecord> against;
    std::optional<Reference> reference;
    std::vector<Saving> savings;
    std::vector<ReportSite> sites;
    std::vector<ReportPeriod> periods;  ///< by year and name; empty if the plan has none
    std::string periods_note;           ///< about a pair of plans
    double one_off_cost = 0;
    double unserved_units = 0;
    std::optional<double> co2_tonnes_before;  ///< in the reference
    std::vector<CoverageMet> coverage;
    model::Input input;  ///< as the run recorded it
    std::vector<model::Problem> problems;
    std::vector<std::string> outdated;  ///< sentences that say why a plan is out of date
    std::optional<StressTotals> stress;
};

[[nodiscard]] Facts load_facts(db::Connection& connection, const ReportRequest& request);

}  // namespace entrepot::etl::report
