#pragma once

#include "model/evaluator/evaluate.hpp"
#include "model/network/horizon.hpp"

namespace entrepot::model {

/// A site that opens, closes, or is there today and takes a size that has an opening cost of its own.
struct SiteChange {
    enum class Kind { opens, extends, closes };

    SiteId site;
    int year = 0;  ///< an index into the horizon's years
    Kind kind = Kind::opens;
    double cost = 0;  ///< paid once
};

struct HorizonEvaluation {
    /// At yearly rates, and not weighted. Their one-off costs are 0 unless the horizon has no periods.
    std::vector<Evaluation> periods;
    Costs costs;                        ///< weighted, with one_off
    std::vector<Violation> violations;  ///< of every period, which they name, and of the rules that join the periods
    std::vector<SiteChange> changes;    ///< by site
    double co2_tonnes = 0;              ///< a year, weighted
    double one_off_cost = 0;            ///< all that is paid once, not discounted

    [[nodiscard]] bool keeps_rules() const { return violations.empty(); }
};

/// Checks and costs each period's plan, and then the sites from period to period. There must be a plan for each period.
[[nodiscard]] HorizonEvaluation evaluate(const Horizon& horizon, const HorizonPlan& plans);

}  // namespace entrepot::model
