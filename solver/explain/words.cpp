#include "solver/explain/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "model/input/table.hpp"

namespace entrepot::solver::explain {
namespace {

std::string with_separators(std::string digits) {
    if (digits.find('e') != std::string::npos) return digits;
    for (auto at = static_cast<int>(std::min(digits.find('.'), digits.size())) - 3; at > 0; at -= 3) {
        digits.insert(at, ",");
    }
    return digits;
}

}  // namespace

std::string amount(double value) {
    return with_separators(value >= 100 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value));
}

std::string exact(double value) {
    return with_separators(fmt::format("{:.15g}", value));
}

std::string counted(double count, std::string_view noun) {
    const std::string number = amount(count);
    return fmt::format("{} {}{}", number, noun, number == "1" ? "" : "s");
}

double raised_to_cover(double limit, double needed) {
    const double step = std::pow(10, std::floor(std::log10(std::max(needed - limit, 1e-9 * needed))) - 2);
    // The allowance keeps a round figure that a sum has missed by its last bit.
    const double raised = std::ceil(needed * (1 - 1e-12) / step) * step;
    return model::parse_number(fmt::format("{:.14g}", std::max(raised, step))).value_or(raised);
}

double lowered_to_meet(double minimum, double reached) {
    const double step = std::pow(10, std::floor(std::log10(std::max(minimum - reached, 1e-9 * minimum))) - 2);
    const double lowered = std::floor(reached * (1 + 1e-12) / step) * step;
    return model::parse_number(fmt::format("{:.14g}", lowered)).value_or(lowered);
}

model::Problem conflict(std::string table, std::string key, std::string column, std::string value,
                        std::string message) {
    return {model::Severity::error, std::move(table), std::move(key),
            std::move(column),      std::move(value), std::move(message)};
}

Problems abridged(const Problems& problems) {
    constexpr int most = 20;
    std::map<std::pair<std::string, std::string>, int> counts;
    Problems kept;
    for (const model::Problem& problem : problems) {
        if (++counts[{problem.table, problem.column}] <= most) kept.push_back(problem);
    }
    for (const auto& [place, count] : counts) {
        if (count <= most) continue;
        kept.push_back(conflict(place.first, "", place.second, "", "and " + amount(count - most) + " more like these"));
    }
    return kept;
}

}  // namespace entrepot::solver::explain
