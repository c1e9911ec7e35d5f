// Groups and sizes that are valid, and do something other than they seem to.

#include "model/input/doubtful_site_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "model/input/like_problems.hpp"

namespace entrepot::model {
namespace {

// An extension mostly costs a fraction of the building. Just under the site's cost, it may well be a whole price.
constexpr double extension_share_of_opening_cost = 0.75;

std::string without_case_and_spaces(std::string_view text) {
    std::string plain;
    for (const unsigned char letter : text) {
        if (std::isspace(letter) == 0) plain += static_cast<char>(std::tolower(letter));
    }
    return plain;
}

void doubt_groups(const Input& input, std::vector<Problem>& warnings) {
    const Table& groups = input["site_groups"];
    LikeRows unlimited_groups;
    std::map<std::string, std::string_view> limited;
    for (std::size_t row = 0; row < groups.size(); ++row) {
        if (groups.cell(row, "min_open").empty() && groups.cell(row, "max_open").empty()) {
            unlimited_groups.add([&] { return groups.key(row); });
        } else {
            limited.emplace(without_case_and_spaces(groups.cell(row, "site_group")), groups.cell(row, "site_group"));
        }
    }
    unlimited_groups.report(doubt({.table = "site_groups",
                                   .message = "has no min_open and no max_open, so any number of its sites may open. "
                                              "Give a limit, or a min_open of 0"}),
                            warnings);

    const Table& sites = input["sites"];
    std::map<std::string_view, LikeRows> left_out;
    for (std::size_t row = 0; row < sites.size(); ++row) {
        const std::string_view group = sites.cell(row, "site_group");
        if (sites.cell(row, "kind") != "customer" && limited.contains(without_case_and_spaces(group)))
            left_out[group].add([&] { return sites.key(row); });
    }
    for (std::size_t row = 0; row < groups.size(); ++row) left_out.erase(groups.cell(row, "site_group"));
    for (const auto& [group, rows] : left_out) {
        rows.report(
            doubt({.table = "sites",
                   .column = "site_group",
                   .value = std::string(group),
                   .message = fmt::format("differs from \"{}\" only in case or spaces, so the site does not count "
                                          "towards that group's limits. Spell them alike",
                                          limited.at(without_case_and_spaces(group)))}),
            warnings);
    }
}

bool is_larger_size(const SiteSize& size, const SiteSize& other) {
    return size.capacity_per_year >= other.capacity_per_year && size.storage_m3 >= other.storage_m3 &&
           (size.capacity_per_year > other.capacity_per_year || size.storage_m3 > other.storage_m3);
}

bool has_same_costs(const SiteSize& size, const SiteSize& other) {
    return size.fixed_cost_per_year == other.fixed_cost_per_year &&
           size.handling_cost_per_unit == other.handling_cost_per_unit && size.opening_cost == other.opening_cost;
}

void doubt_sizes(const Input& input, const Network& network, std::vector<Problem>& warnings) {
    const Table& sizes = input["site_sizes"];
    LikeRows free_room;
    LikeRows far_below;
    LikeRows just_below;
    for (std::size_t row = 0; row < sizes.size(); ++row) {
        const Site& site = network.site(network.find_site(sizes.cell(row, "site")).value_or(SiteId()));
        if (site.status == SiteStatus::closed) continue;
        const SiteSize size = site.at_size(site.find_size(sizes.cell(row, "size")).value_or(0));
        const auto key = [&] { return sizes.key(row); };
        // A higher minimum can be the price of more room, where the row says outright that it costs the same.
        const bool states_cost = !sizes.cell(row, "fixed_cost_per_year").empty();
        const auto is_beaten = [&](const SiteSize& other) {
            return is_larger_size(size, other) && has_same_costs(size, other) &&
                   (!states_cost || size.min_per_year <= other.min_per_year);
        };
        if (std::ranges::any_of(site.sizes, is_beaten)) free_room.add(key);

        if (site.exists_today || size.opening_cost >= site.opening_cost) continue;
        // A smaller building than the one that the site's own cost is for is rightly cheaper.
        const auto is_the_full_site = [&](const SiteSize& other) {
            return is_larger_size(other, size) && other.opening_cost == site.opening_cost;
        };
        if (std::ranges::any_of(site.sizes, is_the_full_site)) continue;
        (size.opening_cost < extension_share_of_opening_cost * site.opening_cost ? far_below : just_below).add(key);
    }
    free_room.report(doubt({.table = "site_sizes",
                            .message = "is larger than another size of the site and has the same costs, so the extra "
                                       "room is free. Give its costs, or delete the smaller size"}),
                     warnings);
    const Problem below{.severity = Severity::warning,
                        .table = "site_sizes",
                        .column = "opening_cost",
                        .message =
                            "is less than the site's own, and is paid in place of it, not on top, so the site is "
                            "cheaper to open at this size. Give the whole cost, or give each size its own and "
                            "leave the site's blank"};
    far_below.report(doubt(below), warnings);
    just_below.report(below, warnings);
}

}  // namespace

std::vector<Problem> doubtful_site_rules(const Input& input, const Network& network) {
    std::vector<Problem> warnings;
    doubt_groups(input, warnings);
    doubt_sizes(input, network, warnings);
    return warnings;
}

}  // namespace entrepot::model
