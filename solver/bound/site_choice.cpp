#include "solver/bound/site_choice.hpp"

namespace entrepot::solver {
namespace {

/// A knapsack with counts. Paying a bonus for capacity turns it into a sort, which bounds it; a short search in the
/// order of that sort then finds the best choice.
class CoverSearch {
public:
    struct Site {
        int gate = 0;
        double value = 0;
        double capacity = 0;
        int group = none;
        double net = 0;  // value less the bonus
    };

    CoverSearch(std::vector<Site> sites, model::SiteCount count, std::vector<model::SiteCount> groups, double volume,
                int most_steps)
        : sites_(std::move(sites)),
          least_(count.least),
          most_(std::min<int>(count.most, static_cast<int>(sites_.size()))),
          groups_(std::move(groups)),
          in_group_(groups_.size()),
          volume_(volume),
          most_steps_(most_steps) {}

    SiteChoice run() {
        if (least_ > most_) return {model::unlimited};
        Choice lacking = sort_with_bonus(0);
        if (lacking.capacity >= volume_ || lacking.value == model::unlimited)
            return {lacking.value, std::move(lacking.gates)};

        std::stable_sort(sites_.begin(), sites_.end(),
                         [](const Site& a, const Site& b) { return a.capacity > b.capacity; });
        best_ = first_sites(static_cast<int>(sites_.size()));
        if (best_.capacity < volume_) return {model::unlimited};
        int fewest = 0;
        for (double capacity = 0; capacity < volume_ && fewest < most_; ++fewest) capacity += sites_[fewest].capacity;
        least_ = std::max(least_, fewest);
        lacking = sort_with_bonus(0);
        if (lacking.capacity >= volume_) return {lacking.value, std::move(lacking.gates)};

        const double bound = find_bonus(std::move(lacking));
        prepare_sums();
        std::ranges::fill(in_group_, 0);
        search(0, 0, 0);
        return {steps_ < most_steps_ ? best_.value : std::min(bound, best_.value), std::move(best_.gates)};
    }

private:
    struct Choice {
        double value = 0;
        double capacity = 0;
        std::vector<int> gates;
    };

    /// The best choice if the sites are in order of merit and the first so many are wanted: those that the groups need,
    /// and then others in turn as the counts allow. The groups do not overlap, so this greedy choice is exact.
    [[nodiscard]] Choice first_sites(int wanted) {
        int owed = 0;
        for (const model::SiteCount& group : groups_) owed += std::max(0, group.least);
        std::ranges::fill(in_group_, 0);
        Choice choice;
        for (const int at : indexes(sites_)) {
            const Site& site = sites_[at];
            const bool needed = site.group != none && in_group_[site.group] < groups_[site.group].least;
            const int count = static_cast<int>(choice.gates.size()) + owed;
            if (!needed && (count >= most_ || (at >= wanted && count >= least_))) {
                if (owed == 0) break;
                continue;
            }
            if (site.group != none && in_group_[site.group] >= groups_[site.group].most) continue;
            owed -= needed ? 1 : 0;
            if (site.group != none) ++in_group_[site.group];
            choice.value += site.value;
            choice.capacity += site.capacity;
            choice.gates.push_back(site.gate);
        }
        if (owed > 0 || std::ssize(choice.gates) < least_ || std::ssize(choice.gates) > most_)
            choice.value = model::unlimited;
        return choice;
    }

    Choice sort_with_bonus(double bonus) {
        bonus_ = bonus;
        paying_ = 0;
        for (Site& site : sites_) {
            site.net = site.value - bonus * site.capacity;
            paying_ += site.net < 0 ? 1 : 0;
        }
        std::sort(sites_.begin(), sites_.end(),
                  [](const Site& a, const Site& b) { return std::pair(a.net, a.gate) < std::pair(b.net, b.gate); });
        return first_sites(paying_);
    }

    /// Closes in on the bonus at which a choice that lacks capacity and one that covers it tie. For any bonus b ≥ 0,
    /// a choice that covers has value ≥ value + b·(volume − capacity), and the sort finds the least of that.
    double find_bonus(Choice lacking) {
        Choice covering = best_;
        double bound = lacking.value;
        for (int round = 0; round < 12; ++round) {
            const double bonus =
                std::max(0.0, (covering.value - lacking.value) / (covering.capacity - lacking.capacity));
            Choice choice = sort_with_bonus(bonus);
            bound = std::max(bound, choice.value + bonus * (volume_ - choice.capacity));
            if (choice.capacity >= volume_ && choice.value < best_.value) best_ = choice;
            if (choice.capacity <= lacking.capacity || choice.capacity >= covering.capacity) break;
            (choice.capacity >= volume_ ? covering : lacking) = std::move(choice);
        }
        return bound;
    }

    void prepare_sums() {
        net_before_.assign(1, 0);
        for (const Site& site : sites_) net_before_.push_back(net_before_.back() + site.net);
        largest_from_.assign(sites_.size() + 1, 0);
        for (std::size_t at = sites_.size(); at-- > 0;)
            largest_from_[at] = std::max(largest_from_[at + 1], sites_[at].capacity);
    }

    [[nodiscard]] bool groups_have_enough() const {
        return std::ranges::equal(in_group_, groups_,
                                  [](int count, const model::SiteCount& group) { return count >= group.least; });
    }

    void search(int next, double value, double capacity) {
        const int count = static_cast<int>(path_.size());
        if (capacity >= volume_ && count >= least_ && value < best_.value && groups_have_enough())
            best_ = {value, capacity, path_};
        const int room = std::min<int>(most_ - count, static_cast<int>(sites_.size()) - next);
        if (room == 0 || room < least_ - count || capacity + room * largest_from_[next] < volume_ ||
            ++steps_ >= most_steps_)
            return;
        const int more = std::clamp(paying_ - next, std::max(1, least_ - count), room);
        if (value + bonus_ * (volume_ - capacity) + net_before_[next + more] - net_before_[next] >= best_.value) return;
        const Site& site = sites_[next];
        if (site.group == none || in_group_[site.group] < groups_[site.group].most) {
            path_.push_back(site.gate);
            if (site.group != none) ++in_group_[site.group];
            search(next + 1, value + site.value, capacity + site.capacity);
            if (site.group != none) --in_group_[site.group];
            path_.pop_back();
        }
        search(next + 1, value, capacity);
    }

    std::vector<Site> sites_;
    int least_;
    int most_;
    std::vector<model::SiteCount> groups_;
    std::vector<int> in_group_;  // how many of each the choice in hand has
    double volume_;
    int most_steps_;
    double bonus_ = 0;
    int paying_ = 0;  // how many sites have a negative net value
    Choice best_;
    std::vector<int> path_;
    std::vector<double> net_before_;
    std::vector<double> largest_from_;
    int steps_ = 0;
};

}  // namespace

SiteChoice choose_sites(const Echelon& echelon, std::span<const State> states, std::span<const double> values,
                        int most_steps) {
    SiteChoice fixed;
    std::vector<CoverSearch::Site> free;
    free.reserve(echelon.gates.size());
    double volume = echelon.volume * (1 - model::proof_tolerance);
    std::vector<model::SiteCount> groups = echelon.group_counts;
    for (const int site : indexes(echelon.gates)) {
        const int gate = echelon.gates[site];
        const int group = echelon.groups.empty() ? none : echelon.groups[site];
        if (states[gate] == State::free) free.push_back({gate, values[gate], echelon.capacities[site], group});
        if (states[gate] != State::open) continue;
        fixed.bound += values[gate];
        fixed.open.push_back(gate);
        volume -= echelon.capacities[site];
        if (group == none) continue;
        --groups[group].least;
        if (--groups[group].most < 0) return {model::unlimited};
    }
    const int open = static_cast<int>(fixed.open.size());
    const model::SiteCount count{std::max(0, echelon.count.least - open), echelon.count.most - open};
    SiteChoice choice = CoverSearch(std::move(free), count, std::move(groups), volume, most_steps).run();
    choice.bound += fixed.bound;
    choice.open.insert(choice.open.end(), fixed.open.begin(), fixed.open.end());
    return choice;
}

}  // namespace entrepot::solver
