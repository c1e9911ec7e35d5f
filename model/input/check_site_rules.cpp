#include <fmt/core.h>

#include <unordered_map>
#include <unordered_set>

#include "model/input/assemble.hpp"
#include "model/input/checks.hpp"

namespace entrepot::model {
namespace {

bool is_above(std::optional<double> least, std::optional<double> most) {
    return least && most && *most >= 0 && *least > *most;
}

void check_columns_in_order(const Table& table, std::size_t row, std::string_view least, std::string_view most,
                            std::vector<Problem>& problems) {
    if (!is_above(table.number(row, least), table.number(row, most))) return;
    problems.push_back(cell_problem(table, row, least,
                                    fmt::format("must not be more than {}, which is {}", most, table.cell(row, most))));
}

void check_minimums(const Table& sites, const Table& sizes, std::vector<Problem>& problems) {
    constexpr std::string_view least = "min_per_year";
    constexpr std::string_view most = "capacity_per_year";
    std::unordered_multimap<std::string_view, std::size_t> sizes_of;
    for (std::size_t row = 0; row < sizes.size(); ++row) sizes_of.emplace(sizes.cell(row, "site"), row);
    for (std::size_t site = 0; site < sites.size(); ++site) {
        const auto [first, last] = sizes_of.equal_range(sites.cell(site, "site"));
        bool keeps_both = first == last;
        for (auto size = first; size != last; ++size) {
            const std::size_t row = size->second;
            const bool own_least = !sizes.cell(row, least).empty();
            const bool own_most = !sizes.cell(row, most).empty();
            keeps_both = keeps_both || (!own_least && !own_most);
            check_columns_in_order(sizes, row, least, most, problems);
            if (!own_most && is_above(sizes.number(row, least), sites.number(site, most))) {
                problems.push_back(cell_problem(
                    sizes, row, least,
                    fmt::format("must not be more than the site's {}, which is {}", most, sites.cell(site, most))));
            } else if (!own_least && is_above(sites.number(site, least), sizes.number(row, most))) {
                problems.push_back(cell_problem(
                    sizes, row, most,
                    fmt::format("must not be less than the site's {}, which is {}", least, sites.cell(site, least))));
            }
        }
        if (keeps_both) check_columns_in_order(sites, site, least, most, problems);
    }
}

void check_groups(const Table& sites, const Table& groups, std::vector<Problem>& problems) {
    std::unordered_set<std::string_view> in_use;
    for (std::size_t row = 0; row < sites.size(); ++row) {
        if (sites.cell(row, "kind") != "customer") in_use.insert(sites.cell(row, "site_group"));
    }
    for (std::size_t row = 0; row < groups.size(); ++row) {
        check_columns_in_order(groups, row, "min_open", "max_open", problems);
        const std::string_view group = groups.cell(row, "site_group");
        if (group.empty() || in_use.contains(group)) continue;
        problems.push_back(
            cell_problem(groups, row, "site_group", "no supplier, plant or warehouse in sites has this site_group"));
    }
}

}  // namespace

std::vector<Problem> check_site_rules(const Input& input) {
    std::vector<Problem> problems;
    check_minimums(input["sites"], input["site_sizes"], problems);
    check_groups(input["sites"], input["site_groups"], problems);
    return problems;
}

}  // namespace entrepot::model
