#include "solver/heuristic/lane_choice.hpp"

#include <algorithm>

#include "model/network/unlimited.hpp"

namespace entrepot::solver {
namespace {

/// Depth first, the heaviest demand first.
class LaneSearch {
public:
    LaneSearch(LaneChoice choice, double ceiling)
        : choice_(std::move(choice)), best_cost_(ceiling), users_(choice_.lanes.size()) {
        std::ranges::stable_sort(choice_.demands, std::greater(), &LaneChoice::Demand::tonnes);
        double tonnes = 0;
        for (const LaneChoice::Demand& demand : choice_.demands) tonnes += demand.tonnes;
        // No lane carries more than its room, so charging its fixed cost by the tonne never overstates it.
        for (const LaneChoice::Lane& lane : choice_.lanes)
            cost_per_tonne_.push_back(tonnes > 0 ? lane.fixed_cost / std::min(lane.room_tonnes, tonnes) : 0);
        least_from_.resize(choice_.demands.size() + 1);
        for (std::size_t at = choice_.demands.size(); at-- > 0;) {
            LaneChoice::Demand& demand = choice_.demands[at];
            double plain = model::unlimited;
            for (const LaneChoice::Way& way : demand.ways) plain = way.lane == none ? std::min(plain, way.cost) : plain;
            std::erase_if(demand.ways, [&](const LaneChoice::Way& way) { return way.cost > plain; });
            std::ranges::stable_sort(demand.ways, {}, [&](const LaneChoice::Way& way) { return charged(demand, way); });
            least_from_[at] = least_from_[at + 1] + charged(demand, demand.ways.front());
        }
    }

    std::vector<std::pair<int, int>> run(double& work) && {
        search(0, 0, 0);
        work += 20.0 * steps_ + 300.0 * static_cast<double>(choice_.demands.size());
        return std::move(best_);
    }

private:
    [[nodiscard]] double charged(const LaneChoice::Demand& demand, const LaneChoice::Way& way) const {
        return way.cost + (way.lane == none ? 0 : cost_per_tonne_[way.lane] * demand.tonnes);
    }

    void search(std::size_t next, double cost, double charged_cost) {
        constexpr int most_steps = 5000;
        if (cost >= best_cost_) return;
        if (next == choice_.demands.size()) {
            best_cost_ = cost;
            best_ = path_;
            return;
        }
        const LaneChoice::Demand& demand = choice_.demands[next];
        for (const LaneChoice::Way& way : demand.ways) {
            const double with_way = charged_cost + charged(demand, way);
            if (with_way + least_from_[next + 1] >= best_cost_ || ++steps_ > most_steps) return;
            path_.emplace_back(demand.group, way.option);
            if (way.lane == none) {
                search(next + 1, cost + way.cost, with_way);
            } else if (LaneChoice::Lane& lane = choice_.lanes[way.lane]; demand.tonnes <= lane.room_tonnes) {
                lane.room_tonnes -= demand.tonnes;
                search(next + 1, cost + way.cost + (users_[way.lane]++ == 0 ? lane.fixed_cost : 0), with_way);
                --users_[way.lane];
                lane.room_tonnes += demand.tonnes;
            }
            path_.pop_back();
        }
    }

    LaneChoice choice_;
    double best_cost_;
    std::vector<int> users_;  // by lane
    std::vector<double> cost_per_tonne_;
    std::vector<double> least_from_;
    std::vector<std::pair<int, int>> path_;
    std::vector<std::pair<int, int>> best_;
    int steps_ = 0;
};

}  // namespace

std::vector<std::pair<int, int>> choose_lanes(LaneChoice choice, double ceiling, double& work) {
    return LaneSearch(std::move(choice), ceiling).run(work);
}

}  // namespace entrepot::solver
