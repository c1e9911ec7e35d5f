#include "bench/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solver/solve.hpp"

namespace entrepot::bench {
namespace {

std::string seconds_cell(double seconds) {
    if (std::isinf(seconds)) return "";
    return fmt::format("{:.{}f}", seconds, seconds < 1 ? 3 : seconds < 10 ? 2 : 1);
}

std::string money_cell(double money) {
    return fmt::format("{:.{}f}", money, money < 1e6 ? 2 : 0);
}

std::string ratio_cell(const Result& peer, const Result& ours, double gap) {
    if (&peer == &ours || !ours.reached(gap) || peer.seconds == 0) return "";
    const double ratio = peer.seconds / ours.seconds;
    return fmt::format("{}{:.{}f}", peer.reached(gap) ? "" : "> ", ratio, ratio < 10 ? 1 : 0);
}

std::string figures(const Result& result, double gap) {
    if (result.seconds == 0) return " | | | | |";
    const bool has_plan = result.cost < model::unlimited;
    const bool infeasible = result.bound == model::unlimited;
    const bool finished = result.reached(gap) || infeasible;
    return fmt::format("{}{} | {} | {} | {} | {} | {:.0f}", finished ? "" : "> ", seconds_cell(result.seconds),
                       seconds_cell(result.first_plan_seconds), has_plan ? money_cell(result.cost) : "no plan",
                       infeasible         ? "infeasible"
                       : result.bound > 0 ? money_cell(result.bound)
                                          : "",
                       has_plan && result.bound > 0
                           ? fmt::format("{:.4f}%", 100 * solver::relative_gap(result.cost, result.bound))
                           : "",
                       result.peak_mb);
}

}  // namespace

std::string table_head() {
    return "| network | demands × warehouses | gap asked | solver | seconds to the gap | first plan | cost | bound | "
           "gap | "
           "peak MB | time ÷ entrepot's | remark |\n|---|--:|--:|---|--:|--:|--:|--:|--:|--:|--:|---|\n";
}

std::string table_rows(const std::string& name, const model::Horizon& horizon, double gap,
                       const std::vector<Result>& results) {
    std::string label;
    for (const char letter : name) label += letter == '|' ? std::string("\\|") : std::string(1, letter);
    const model::Network& network = horizon.periods().front().network;
    const std::string periods = horizon.has_periods() ? fmt::format(" × {} periods", horizon.periods().size()) : "";
    label += fmt::format(" | {} × {}{} | {:g}%", network.demands().size(),
                         network.sites_of(model::SiteKind::warehouse).size(), periods, 100 * gap);
    std::string rows;
    for (const Result& result : results) {
        const char* solver = result.contender == Contender::entrepot ? "entrepot"
                             : result.contender == Contender::cbc    ? "Cbc"
                                                                     : "Bonmin B-OA";
        rows += fmt::format("| {} | {} | {} | {} | {} |\n", rows.empty() ? label : "| |", solver, figures(result, gap),
                            ratio_cell(result, results.front(), gap),
                            has_false_bound(result, results) ? "FALSE BOUND" : result.remark);
    }
    return rows;
}

bool has_false_bound(const Result& result, const std::vector<Result>& results) {
    return std::ranges::any_of(results, [&](const Result& other) { return result.bound > other.cost * (1 + 1e-6); });
}

}  // namespace entrepot::bench
