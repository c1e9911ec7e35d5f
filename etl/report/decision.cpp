#include "etl/report/decision.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>

#include "etl/report/stress_data.hpp"
#include "model/input/like_problems.hpp"

namespace entrepot::etl::report {
namespace {

using SiteList = std::vector<const ReportSite*>;

constexpr std::array<std::string_view, 3> site_kinds{"warehouse", "plant", "supplier"};
constexpr std::size_t most_names_listed = 12;

template <class Test>
SiteList sites_where(const Facts& facts, std::string_view kind, const Test& test) {
    SiteList found;
    for (const ReportSite& site : facts.sites) {
        if (site.kind == kind && test(site)) found.push_back(&site);
    }
    return found;
}

bool opens(const ReportSite& site) {
    return site.open && !site.was_open;
}

bool closes(const ReportSite& site) {
    return site.was_open && !site.open;
}

bool stays(const ReportSite& site) {
    return site.open && site.was_open;
}

bool resizes(const ReportSite& site) {
    return stays(site) && !site.was_size.empty() && site.size != site.was_size;
}

std::string how_many(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// "a, b and c", or with semicolons where the words have commas of their own.
std::string listed(const std::vector<std::string>& words) {
    if (words.size() < 2) return words.empty() ? "" : words.front();
    const bool commas =
        std::any_of(words.begin(), words.end(), [](auto& word) { return word.find(", ") != word.npos; });
    return fmt::format("{} and {}", fmt::join(words.begin(), words.end() - 1, commas ? "; " : ", "), words.back());
}

std::string names_of(const SiteList& sites) {
    std::vector<std::string> names;
    for (const ReportSite* site : sites) {
        // In a list of warehouses, "Venlo warehouse" is Venlo.
        const std::size_t suffix = site->name.ends_with(" " + site->kind) ? site->kind.size() + 1 : 0;
        names.push_back(site->name.substr(0, site->name.size() - suffix));
        std::vector<std::string> terms;
        if (!site->size.empty()) terms.push_back((resizes(*site) ? site->was_size + " to " : "") + site->size);
        if (site->changes_in) terms.push_back(fmt::format("{} {}", site->open ? "from" : "until", *site->changes_in));
        if (!terms.empty()) names.back() += fmt::format(" ({})", fmt::join(terms, " "));
    }
    // W2 before W10.
    std::sort(names.begin(), names.end(), [](auto& a, auto& b) { return strverscmp(a.c_str(), b.c_str()) < 0; });
    if (names.size() > most_names_listed + 1) {
        names.resize(most_names_listed);
        names.push_back(fmt::format("{} more", sites.size() - most_names_listed));
    }
    return listed(names);
}

std::string with_capital(std::string text) {
    if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') text[0] = static_cast<char>(text[0] - 'a' + 'A');
    return text;
}

/// "2 warehouses and 1 plant". Suppliers count only if nothing else does.
template <class Test>
std::string tally(const Facts& facts, const Test& test) {
    std::vector<std::string> counts;
    for (const std::string_view kind : site_kinds) {
        const std::size_t count = sites_where(facts, kind, test).size();
        if (count > 0 && (kind != "supplier" || counts.empty())) counts.push_back(how_many(count, kind));
    }
    return listed(counts);
}

/// What the plan costs less than its reference; 0 if they differ only by rounding.
double saving_against(const Reference& reference, double cost) {
    return Saving{.alternative_cost = reference.cost, .plan_cost = cost}.per_year().value_or(0);
}

/// Before the reference's label: a figure is that "in run 4", "with today's sites" or "today".
std::string_view preposition(const Facts& facts) {
    return facts.against ? "in " : facts.periods.size() > 1 ? "with " : "";
}

/// What must be read together with a saving.
std::string reference_mark(const Facts& facts, const Reference& reference) {
    if (facts.against) return ", against " + reference.label;
    if (!reference.closed_sites.empty()) return ", against today as if it still had " + listed(reference.closed_sites);
    return reference.rules_broken > 0
               ? fmt::format(", against a baseline that breaks {}", how_many(reference.rules_broken, "rule"))
               : "";
}

std::string headline(const Facts& facts, double cost) {
    if (!facts.reference) {
        const std::string sites = tally(facts, stays);
        return fmt::format("Use {}, at a cost of {} a year", sites.empty() ? "no sites" : sites, rounded_amount(cost));
    }
    if (facts.reference->difference == Difference::other_input)
        return fmt::format("No saving can be given against {}, which read other input", facts.reference->label);
    std::vector<std::string> steps;
    if (const std::string sites = tally(facts, opens); !sites.empty()) steps.push_back("open " + sites);
    if (const std::string sites = tally(facts, closes); !sites.empty()) steps.push_back("close " + sites);
    if (const std::string sites = tally(facts, resizes); !sites.empty()) steps.push_back("resize " + sites);
    if (steps.empty()) steps.emplace_back("keep the same sites");
    if (facts.reference->difference == Difference::within_gaps) {
        return with_capital(
            fmt::format("{}, at a cost that cannot be told from {}", fmt::join(steps, ", "), facts.reference->label));
    }
    const double saving = saving_against(*facts.reference, cost);
    const std::string outcome = saving > 0   ? fmt::format("save {} a year", rounded_amount(saving))
                                : saving < 0 ? fmt::format("spend {} a year more", rounded_amount(-saving))
                                             : "spend the same";
    return with_capital(
        fmt::format("{}, and {}{}", fmt::join(steps, ", "), outcome, reference_mark(facts, *facts.reference)));
}

std::string figure(std::string_view label, std::string_view value, std::string_view note) {
    return fmt::format("<div><span>{}</span><b>{}</b><small>{}</small></div>\n", escape_html(label), escape_html(value),
                       escape_html(note));
}

/// The saving against today, if the plan pays more than today does to open, extend or close sites.
const Saving* saving_to_pay_for(const Facts& facts) {
    const auto found = std::ranges::find(facts.savings, "baseline", &Saving::alternative);
    return facts.against || found == facts.savings.end() || found->one_off_cost <= 0 ? nullptr : &*found;
}

std::string one_off_figure(const Facts& facts) {
    const Saving* saving = saving_to_pay_for(facts);
    if (saving == nullptr)
        return facts.one_off_cost > 0
                   ? figure("One-off cost", rounded_amount(facts.one_off_cost), "spread into the yearly cost")
                   : "";
    const auto years = saving->payback.years;
    const auto from_year = saving->payback.from_year;
    return figure("One-off cost", rounded_amount(saving->one_off_cost),
                  years ? fmt::format("pays back in {:.1f} years{}", *years,
                                      from_year ? fmt::format(", from {}", *from_year) : "")
                        : "never pays back");
}

/// Three digits, or as many as make the last one worth less than the difference between the two costs.
int digits_to_tell_apart(const Reference& reference, double cost) {
    const double difference = std::abs(saving_against(reference, cost));
    if (difference == 0) return 3;
    const double first_place = std::floor(std::log10(std::max({cost, reference.cost, difference})));
    const double last_place = std::ceil(std::log10(difference)) - 1;
    return static_cast<int>(std::clamp(first_place - last_place + 1, 3.0, 12.0));
}

std::optional<int> last_of_several_years(const Facts& facts) {
    if (facts.periods.empty() || facts.periods.front().year == facts.periods.back().year) return std::nullopt;
    return facts.periods.back().year;
}

std::string figures(const Facts& facts, double cost) {
    const auto& reference = facts.reference;
    const int digits = reference ? digits_to_tell_apart(*reference, cost) : 3;
    std::string html = figure("Yearly cost", rounded_amount(cost, digits),
                              reference ? fmt::format("against {} {}{}", rounded_amount(reference->cost, digits),
                                                      preposition(facts), reference->label)
                                        : "sites, goods, freight and stock");
    if (reference && reference->difference <= Difference::proven) {
        const double saving = saving_against(*reference, cost);
        html += figure(saving < 0 ? "Extra cost a year" : "Saving a year", rounded_amount(std::abs(saving)),
                       reference->cost > 0 ? fmt::format("{:.1f}% {}", 100 * std::abs(saving) / reference->cost,
                                                         saving < 0 ? "more" : "less")
                                           : "");
    }
    html += one_off_figure(facts);
    const bool is_comparable = reference && reference->difference != Difference::other_input;
    const bool trips_take_time =
        is_comparable && !reference->service.empty() && reference->service.back().within_days > 0;
    if (const auto step = trips_take_time ? model::telling_step(reference->service) : std::nullopt) {
        html +=
            figure("Delivered within " + how_many(std::lround(step->within_days), "day"),
                   fmt::format("{:.1f}%", 100 * step->share_after),
                   fmt::format("against {:.1f}% {}{}", 100 * step->share_before, preposition(facts), reference->label));
    }
    const auto count = [&](const auto& test) { return sites_where(facts, "warehouse", test).size(); };
    const std::optional<int> year = last_of_several_years(facts);
    html += figure(year ? fmt::format("Warehouses in {}", *year) : "Warehouses",
                   std::to_string(count(std::mem_fn(&ReportSite::open))),
                   reference ? fmt::format("against {} {}{}", count(std::mem_fn(&ReportSite::was_open)),
                                           preposition(facts), reference->label)
                             : fmt::format("of {} considered", count([](auto&) { return true; })));
    html += figure("Proven within", proven_percent(facts.run.gap.value_or(1)),
                   facts.run.kept_sites_run_id ? "of the best on the kept sites" : "of the best possible cost");
    const std::size_t doubts = model::count_doubts(facts.problems);
    return doubts == 0 ? html : html + figure("Warnings", std::to_string(doubts), "that may affect the plan");
}

std::string statement(std::string_view term, std::string_view text) {
    return text.empty() ? "" : fmt::format("<dt>{}</dt><dd>{}</dd>\n", term, escape_html(text));
}

/// A column of site names, by kind. Nothing if no site passes the test.
template <class Test>
std::string site_column(const Facts& facts, std::string_view style, std::string_view title, const Test& test) {
    std::string lines;
    for (const std::string_view kind : site_kinds) {
        const SiteList sites = sites_where(facts, kind, test);
        if (sites.empty()) continue;
        lines += fmt::format("<p><span>{}:</span> {}</p>", how_many(sites.size(), kind), escape_html(names_of(sites)));
    }
    return lines.empty() ? "" : fmt::format("<div class=\"{}\"><h3>{}</h3>{}</div>\n", style, title, lines);
}

std::string site_columns(const Facts& facts) {
    if (!facts.reference) {
        return site_column(facts, "opens", "Open", stays) +
               site_column(facts, "closes", "Close", [](auto& site) { return !site.open && site.changes_in; }) +
               site_column(facts, "stays", "Not used", [](auto& site) { return !site.open && !site.changes_in; });
    }
    return site_column(facts, "opens", "Open", opens) + site_column(facts, "closes", "Close", closes) +
           site_column(facts, "opens", "Resize", resizes) +
           site_column(facts, "stays", "Keep", [](auto& site) { return stays(site) && !resizes(site); });
}

std::string saving_statement(const Saving& saving) {
    const bool baseline = saving.alternative == "baseline";
    const auto amount = saving.per_year();
    std::vector<std::string> sentences;
    const bool likeliest = saving.alternative == "likeliest";
    if (!amount && !likeliest) sentences.emplace_back("It could not be costed.");
    if (amount && !baseline) {
        sentences.push_back(fmt::format(
            "Choosing sites {} would cost {} more than this plan.",
            likeliest ? fmt::format("for the {} alone", saving.main_period()) : "first and stock afterwards",
            *amount > 0 ? rounded_amount(*amount) + " a year" : "no"));
    }
    if (saving.rules_broken > 0) {
        sentences.push_back(fmt::format("{} breaks {} that the plan keeps.", baseline ? "Today’s network" : "It",
                                        how_many(saving.rules_broken, "rule")));
    }
    if (!saving.note.empty()) sentences.push_back(with_capital(saving.note) + (saving.note.ends_with('.') ? "" : "."));
    const char* alone = saving.has_seasons ? "One season only" : "Likeliest only";
    const char* term = likeliest ? alone : "Usual way";
    return statement(baseline ? "Baseline" : term, fmt::format("{}", fmt::join(sentences, " ")));
}

std::string proof(const RunRecord& run, double cost) {
    const double room = cost - run.lower_bound.value_or(0);
    const std::string no_plan =
        run.kept_sites_run_id ? fmt::format("The sites are kept from run {}, and others may cost less. No plan on them",
                                            *run.kept_sites_run_id)
                              : "No plan that keeps the rules";
    if (room <= 0) return no_plan + " costs less.";
    // Three digits, rounded up.
    const double step = std::pow(10, std::floor(std::log10(std::max(room, 1.0))) - 2);
    const std::string of_choices =
        run.unavoidable_cost > 0 && run.gap_of_avoidable
            ? fmt::format(" That is {} of the {} that choices can change.", proven_percent(*run.gap_of_avoidable),
                          rounded_amount(cost - run.unavoidable_cost.value_or(0)))
            : "";
    return fmt::format("{} can save more than {} a year on this one.{}{}", no_plan,
                       rounded_amount(std::ceil(room / step) * step), of_choices,
                       run.status == RunStatus::optimal ? "" : " A longer search may narrow that.");
}

std::string warnings_in_brief(const std::vector<model::Problem>& problems) {
    if (problems.empty()) return "";
    std::string count =
        fmt::format("The input gave {}; see the end of this page.", how_many(problems.size(), "warning"));
    if (model::count_doubts(problems) == 0) return count;
    return fmt::format("{} The first that may affect the plan: {}.", count,
                       model::describe(model::grouped_for_reading(problems).front()));
}

std::string idle_sites(const Facts& facts) {
    const SiteList idle = sites_where(facts, "warehouse", std::mem_fn(&ReportSite::idle));
    return idle.empty() ? "" : fmt::format("Open, and shipping nothing: {}.", names_of(idle));
}

std::string periods_in_brief(const Facts& facts) {
    if (facts.periods.size() < 2) return facts.periods_note;
    const auto [cheapest, dearest] = std::ranges::minmax(facts.periods, {}, &ReportPeriod::cost);
    std::string words = fmt::format(
        "Yearly figures are over {} periods, by their weights. Before one-off costs, a year costs from {} in {} to {} "
        "in {}.",
        facts.periods.size(), rounded_amount(cheapest.cost), cheapest.name, rounded_amount(dearest.cost), dearest.name);
    const ReportPeriod worst = std::ranges::max(facts.periods, {}, &ReportPeriod::unserved_share);
    if (worst.unserved_share > 0)
        words += fmt::format(" In {}, {:.3g}% of demand goes unserved.", worst.name, 100 * worst.unserved_share);
    return facts.periods_note.empty() ? words : words + " " + facts.periods_note;
}

/// Payback, unserved demand, coverage and CO2, where there is any.
std::string other_effects(const Facts& facts) {
    std::string html;
    if (const Saving* saving = saving_to_pay_for(facts); saving != nullptr && saving->payback.years) {
        html += statement("Payback", fmt::format("The yearly figures include the one-off cost, spread over the "
                                                 "horizon. Before it, the plan saves {} a year.",
                                                 rounded_amount(saving->running_saving_per_year)));
    }
    if (facts.unserved_units > 0) {
        const double share = facts.unserved_units / facts.run.demand_per_year.value_or(facts.unserved_units);
        html += statement("Unserved", fmt::format("The plan leaves {} units a year unserved, or {:.3g}% of demand.",
                                                  rounded_amount(facts.unserved_units), 100 * share));
    }
    std::vector<std::string> met;
    met.reserve(facts.coverage.size());
    for (const auto& [within, achieved, target, period] : facts.coverage)
        met.push_back(fmt::format("{:.1f}% of demand is delivered {}{}, for a target of {:g}%.", achieved, within,
                                  period.empty() ? "" : " in the worst period, " + period, target));
    html += statement("Coverage", fmt::format("{}", fmt::join(met, " ")));
    const double tonnes = facts.run.co2_tonnes.value_or(0);
    if (tonnes + facts.co2_tonnes_before.value_or(0) == 0) return html;
    const std::string before = facts.co2_tonnes_before && facts.reference
                                   ? fmt::format(", against {} {}{}", rounded_amount(*facts.co2_tonnes_before),
                                                 preposition(facts), facts.reference->label)
                                   : "";
    return html + statement("CO₂", fmt::format("{} tonnes a year{}.", rounded_amount(tonnes), before));
}

std::string_view why_no_plan(const RunRecord& run) {
    switch (run.status) {
        case RunStatus::infeasible:
            return run.kept_sites_run_id ? "No plan on the kept sites can keep all the rules"
                                         : "No plan can keep all the rules";
        case RunStatus::invalid:
            return "There is no plan, as the input has errors";
        case RunStatus::running:
            return "This run has not finished";
        case RunStatus::no_plan:
            return "The search ended without a plan to publish";
        default:
            return "This run failed, and has no plan";
    }
}

}  // namespace

std::string escape_html(std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        if (std::string_view("&<>\"'").find(c) == std::string_view::npos) {
            escaped += c;
        } else {
            escaped += fmt::format("&#{};", static_cast<int>(c));
        }
    }
    return escaped;
}

std::string rounded_amount(double amount, int digits) {
    const double size = model::parse_number(fmt::format("{:.{}g}", amount, digits)).value_or(amount);
    if (size >= 1e12) return fmt::format("{:.12g} trillion", size / 1e12);
    if (size >= 1e9) return fmt::format("{:.12g} billion", size / 1e9);
    if (size >= 1e6) return fmt::format("{:.12g} million", size / 1e6);
    std::string text = fmt::format("{:.12g}", size);
    if (size >= 1e3) text.insert(std::min(text.find('.'), text.size()) - 3, ",");
    return text;
}

std::string proven_percent(double gap) {
    if (gap <= 0) return "0%";
    const double percent = std::max(100 * gap, 1e-4);
    const double step = std::pow(10, std::floor(std::log10(percent)) - 1);
    return fmt::format("{:g}%", std::ceil(percent / step - 1e-9) * step);
}

std::string decision_html(const Facts& facts) {
    if (!facts.run.has_plan()) {
        return fmt::format("<h1>{}</h1>\n<p class=\"summary\">{}</p>\n", why_no_plan(facts.run),
                           escape_html(with_capital(facts.run.message)));
    }
    const double cost = facts.run.total_cost.value_or(0);
    std::string statements = statement("Out of date", fmt::format("{}", fmt::join(facts.outdated, " ")));
    statements += statement("Periods", periods_in_brief(facts));
    if (facts.reference && facts.reference->difference != Difference::other_input)
        statements += statement("Service", describe_service(facts.reference->service));
    statements += other_effects(facts);
    statements += statement("Idle", idle_sites(facts));
    if (!facts.against) {
        for (const Saving& saving : facts.savings) statements += saving_statement(saving);
    }
    if (facts.stress) statements += statement("Stress", stress_in_brief(*facts.stress));
    statements += statement("Proof", proof(facts.run, cost));
    statements += statement("Check", warnings_in_brief(facts.problems));
    return fmt::format(
        "<h1>{}</h1>\n<div class=\"figures\">\n{}</div>\n<div class=\"sites\">\n{}</div>\n<dl>\n{}</dl>\n",
        escape_html((facts.outdated.empty() ? "" : "Out of date: ") + headline(facts, cost)), figures(facts, cost),
        site_columns(facts), statements);
}

}  // namespace entrepot::etl::report
