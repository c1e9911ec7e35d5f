#include "etl/input/deviation_steps.hpp"

#include <algorithm>
#include <utility>

#include "etl/scenario/plain_steps.hpp"

namespace entrepot::etl {

std::vector<Change> estimate_steps(const model::Input& given, model::Input estimated,
                                   const model::policy::EstimatedInputs& estimates) {
    const model::Table& before = given["demand"];
    const model::Table after = std::exchange(estimated["demand"], before);
    std::vector<Change> steps = steps_between(given, estimated);
    // A step reads every row, so there is one for each product, and then one to put back each row of the user's own.
    for (const auto& [product, factor] : estimates.deviation_factors)
        steps.push_back(
            {"demand", filter_text({{"product", product}}), "std_per_day", "multiply", model::format_number(factor)});
    for (std::size_t row = 0; row < before.size(); ++row) {
        const std::string deviation(before.cell(row, "std_per_day"));
        if (estimates.deviation_factors.contains(before.cell(row, "product")) && model::parse_number(deviation) > 0 &&
            deviation == after.cell(row, "std_per_day"))
            steps.push_back({"demand", filter_for(before, row), "std_per_day", "set", deviation});
    }
    return steps;
}

std::vector<Change> steps_before_deviations(const model::Input& input, const std::string& scenario,
                                            std::string_view period) {
    std::vector<Change> steps = scenario_changes(input, scenario);
    if (scenario.find(" in " + std::string(period)) == std::string::npos) return steps;
    const auto last_other = std::find_if(steps.rbegin(), steps.rend(), [](const Change& step) {
        return step.table != "demand" || step.column != "std_per_day";
    });
    // A product's deviations are never scaled without an estimate of its common_variation.
    if (last_other != steps.rend() && last_other->operation == "set" &&
        (last_other->table == "items" || last_other->table == "stocking"))
        steps.erase(last_other.base(), steps.end());
    return steps;
}

}  // namespace entrepot::etl
