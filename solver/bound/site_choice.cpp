#include "solver/bound/site_choice.hpp"

#include <utility>

#include "solver/bound/group_tally.hpp"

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

    CoverSearch(std::vector<Site> sites, model::SiteCount count, const GroupTally& tally, double volume, int most_steps)
        : sites_(std::move(sites)),
          least_(count.least),
          most_(std::min<int>(count.most, static_cast<int>(sites_.size()))),
          tally_(tally),
          trial_tally_(tally),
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
        search(0, 0, 0);
        return {steps_ < most_steps_ ? best_.value : std::min(bound, best_.value), std::move(best_.gates)};
    }

private:
    struct Choice {
        double value = 0;
        double capacity = 0;
        std::vector<int> gates;
    };

    /// Calls take(site) for the best way to go on from the path with the sites from `next`, if they are in order of
    /// merit and those before `wanted` pay. These are the sites that the groups need, from the smallest groups
    /// outwards, and then others in turn as the counts allow. No two groups overlap in part, so this greedy choice is
    /// exact. False if the counts cannot be kept.
    template <class Take>
    bool complete(int next, int wanted, Take take) {
        GroupTally& tally = trial_tally_ = tally_;
        int count = indexes(path_).last;
        is_taken_.assign(sites_.size(), 0);
        const auto take_if_room = [&](int at) {
            if (is_taken_[at] != 0 || !tally.has_room(sites_[at].group)) return;
            is_taken_[at] = 1;
            tally.take(sites_[at].group);
            ++count;
            take(sites_[at]);
        };
        const Slice left{next, indexes(sites_).last};
        for (int done = none, height = tally.lowest_lacking(); height != none; height = tally.lowest_lacking()) {
            if (std::exchange(done, height) == height) return false;
            for (const int at : left) {
                if (tally.helps(sites_[at].group, height)) take_if_room(at);
            }
        }
        for (int at = next; at < left.last && count < most_ && (at < wanted || count < least_); ++at) take_if_room(at);
        return count >= least_ && count <= most_;
    }

    [[nodiscard]] Choice first_sites(int wanted) {
        Choice choice;
        const auto take = [&](const Site& site) {
            choice.value += site.value;
            choice.capacity += site.capacity;
            choice.gates.push_back(site.gate);
        };
        if (!complete(0, wanted, take)) choice.value = model::unlimited;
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

    /// The least that more sites can add to the path, less their bonus.
    [[nodiscard]] double least_net(int next) {
        double net = 0;
        return complete(next, paying_, [&](const Site& site) { net += site.net; }) ? net : model::unlimited;
    }

    void search(int next, double value, double capacity) {
        const int count = static_cast<int>(path_.size());
        if (capacity >= volume_ && count >= least_ && value < best_.value && tally_.lowest_lacking() == none)
            best_ = {value, capacity, path_};
        const int room = std::min<int>(most_ - count, static_cast<int>(sites_.size()) - next);
        if (room == 0 || room < least_ - count || capacity + room * largest_from_[next] < volume_ ||
            ++steps_ >= most_steps_)
            return;
        const int more = std::clamp(paying_ - next, std::max(1, least_ - count), room);
        const double so_far = value + bonus_ * (volume_ - capacity);
        if (so_far + net_before_[next + more] - net_before_[next] >= best_.value) return;
        if (tally_.has_groups() && so_far + least_net(next) >= best_.value) return;
        const Site& site = sites_[next];
        if (tally_.has_room(site.group)) {
            path_.push_back(site.gate);
            tally_.take(site.group);
            search(next + 1, value + site.value, capacity + site.capacity);
            tally_.take(site.group, -1);
            path_.pop_back();
        }
        search(next + 1, value, capacity);
    }

    std::vector<Site> sites_;
    int least_;
    int most_;
    GroupTally tally_;  // of the open sites and the path
    GroupTally trial_tally_;
    std::vector<std::uint8_t> is_taken_;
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
    GroupTally tally(echelon);
    for (const int site : indexes(echelon.gates)) {
        const int gate = echelon.gates[site];
        const int group = echelon.groups.empty() ? none : echelon.groups[site];
        if (states[gate] == State::free) free.push_back({gate, values[gate], echelon.capacities[site], group});
        if (states[gate] != State::open) continue;
        fixed.bound += values[gate];
        fixed.open.push_back(gate);
        volume -= echelon.capacities[site];
        tally.take(group);
    }
    if (tally.is_overfull()) return {model::unlimited};
    const int open = static_cast<int>(fixed.open.size());
    const model::SiteCount count{std::max(0, echelon.count.least - open), echelon.count.most - open};
    SiteChoice choice = CoverSearch(std::move(free), count, tally, volume, most_steps).run();
    choice.bound += fixed.bound;
    choice.open.insert(choice.open.end(), fixed.open.begin(), fixed.open.end());
    return choice;
}

}  // namespace entrepot::solver
