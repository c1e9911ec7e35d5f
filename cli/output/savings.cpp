#include "cli/output/savings.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/output/text.hpp"
#include "etl/results/comparison.hpp"

namespace entrepot::cli {
namespace {

/// What an alternative is called, and what the plan does instead.
std::pair<std::string, const char*> sides_of(const etl::Saving& saving) {
    if (saving.alternative == "baseline") return {"The baseline", "This plan"};
    if (saving.alternative == "likeliest")
        return {fmt::format("Choosing sites for the {} alone", saving.main_period()), "Planning for all"};
    return {"Choosing sites first and stock afterwards", "Planning jointly"};
}

std::string describe_saving(const etl::Saving& saving, double other_cost, bool keeps_sites) {
    const auto [other, plan] = sides_of(saving);
    const double amount = saving.per_year().value_or(0);
    const std::string opening =
        fmt::format("{} costs {} a year{}. {} saves", other, money(other_cost, other_cost),
                    saving.rules_broken == 0 ? "" : " and breaks " + counted(saving.rules_broken, "rule"), plan);
    if (amount == 0) return opening + " nothing.";
    if (amount > 0) return fmt::format("{} {} ({}).", opening, money(amount, other_cost), percent(amount / other_cost));
    const char* why = saving.rules_broken > 0 ? "and keeps every rule"
                      : keeps_sites           ? "on the sites that it must keep"
                                              : "which is within its gap";
    return fmt::format("{} nothing: it costs {} more, {}.", opening, money(-amount, other_cost), why);
}

std::string describe_payback(const etl::Saving& saving) {
    const std::string once = money(saving.one_off_cost, saving.plan_cost);
    const auto years = saving.payback.years;
    if (!years)
        return fmt::format(
            "The plan pays {} more in one-off costs than the baseline, which is counted in that, and it never pays "
            "back.",
            once);
    if (const auto year = saving.payback.from_year)
        return fmt::format(
            "That is after the {} that the plan pays once beyond what the baseline pays. Year by year, it pays back in "
            "{:.1f} years from its first payment, in {}.",
            once, *years, *year);
    return fmt::format(
        "That is after the {} that the plan pays once beyond what the baseline pays. Before it, the plan saves {} a "
        "year, and so pays back in {:.1f} years.",
        once, money(saving.running_saving_per_year, saving.plan_cost), *years);
}

}  // namespace

std::vector<std::string> describe_savings(const std::vector<etl::Saving>& savings, bool keeps_sites) {
    std::vector<std::string> lines;
    for (const etl::Saving& saving : savings) {
        // That such sites fail in another period is an answer too.
        if (!saving.alternative_cost && saving.alternative == "likeliest")
            lines.push_back(fmt::format("{}: {}", sides_of(saving).first, saving.note));
        if (!saving.alternative_cost) continue;
        lines.push_back(describe_saving(saving, *saving.alternative_cost, keeps_sites));
        if (saving.alternative == "baseline" && saving.one_off_cost > 0) lines.push_back(describe_payback(saving));
        if (!saving.note.empty()) lines.push_back(saving.note);
        const std::string service = etl::describe_service(saving.service);
        if (saving.alternative == "baseline" && !service.empty()) lines.push_back(service);
    }
    return lines;
}

nlohmann::ordered_json to_json(const std::vector<etl::Saving>& savings) {
    using Json = nlohmann::ordered_json;
    const auto or_null = [](std::optional<double> amount) { return amount ? Json(*amount) : Json(); };
    Json list = Json::array();
    for (const etl::Saving& saving : savings) {
        Json service = Json::array();
        for (const auto& [days, before, after] : saving.service)
            service.push_back({{"within_days", days}, {"alternative_share", before}, {"plan_share", after}});
        list.push_back(
            {{"alternative", saving.alternative},
             {"alternative_cost", or_null(saving.alternative_cost)},
             {"saving_per_year", or_null(saving.per_year())},
             {"rules_broken", saving.rules_broken},
             {"note", saving.note.empty() ? Json() : Json(saving.note)},
             {"service", service},
             {"one_off_cost", saving.alternative_cost ? Json(saving.one_off_cost) : Json()},
             {"running_saving_per_year", saving.alternative_cost ? Json(saving.running_saving_per_year) : Json()},
             {"payback_years", or_null(saving.payback.years)},
             {"payback_from_year", saving.payback.from_year ? Json(*saving.payback.from_year) : Json()}});
    }
    return list;
}

}  // namespace entrepot::cli
