#pragma once

#include <algorithm>

#include "solver/instance/instance.hpp"

namespace entrepot::solver {

/// Counts the sites that are taken from each group of an echelon. A site is named by the smallest group that it is in.
class GroupTally {
public:
    /// The echelon must outlive it.
    explicit GroupTally(const Echelon& echelon)
        : echelon_(&echelon), taken_(echelon.group_counts.size()), heights_(taken_.size()) {
        for (const int group : indexes(taken_)) {
            if (outer(group) != none) heights_[outer(group)] = std::max(heights_[outer(group)], heights_[group] + 1);
        }
    }

    [[nodiscard]] bool has_groups() const { return !taken_.empty(); }

    void take(int group, int count = 1) {
        for (; group != none; group = outer(group)) taken_[group] += count;
    }
    [[nodiscard]] bool has_room(int group) const {
        while (group != none && taken_[group] < echelon_->group_counts[group].most) group = outer(group);
        return group == none;
    }
    [[nodiscard]] bool is_overfull() const {
        return !std::ranges::equal(taken_, echelon_->group_counts, std::less_equal(), {}, &model::SiteCount::most);
    }

    /// A group's height is the longest chain of groups within it. This is the least of any that lacks sites, or none.
    [[nodiscard]] int lowest_lacking() const {
        int lowest = none;
        for (const int group : indexes(taken_)) {
            if (lacks(group) && (lowest == none || heights_[group] < lowest)) lowest = heights_[group];
        }
        return lowest;
    }
    /// Whether a site would help a group of this height that lacks sites.
    [[nodiscard]] bool helps(int group, int height) const {
        while (group != none && heights_[group] < height) group = outer(group);
        return group != none && heights_[group] == height && lacks(group);
    }

private:
    [[nodiscard]] int outer(int group) const {
        return echelon_->outer_groups.empty() ? none : echelon_->outer_groups[group];
    }
    [[nodiscard]] bool lacks(int group) const { return taken_[group] < echelon_->group_counts[group].least; }

    const Echelon* echelon_;
    std::vector<int> taken_;
    std::vector<int> heights_;
};

}  // namespace entrepot::solver
