#include "etl/candidates/medians.hpp"

#include <algorithm>
#include <random>

namespace entrepot::etl::candidates {
namespace {

// A small map can afford more starts than a large one.
constexpr std::size_t fewest_starts = 6;
constexpr std::size_t most_starts = 40;
constexpr std::size_t cells_of_all_starts = 5'000'000;
constexpr double least_saving = 1e-9;  // as a share, so that rounding cannot keep the swaps going

class Interchange {
public:
    Interchange(const CostMatrix& costs, const std::vector<std::size_t>& given)
        : costs_(costs), ceiling_(costs[0].size()) {
        for (std::size_t demand = 0; demand < ceiling_.size(); ++demand) {
            for (const std::vector<double>& site : costs) ceiling_[demand] = std::max(ceiling_[demand], site[demand]);
            for (const std::size_t site : given) ceiling_[demand] = std::min(ceiling_[demand], costs[site][demand]);
        }
    }

    /// Swaps one site for another until no swap saves anything.
    Medians improve(std::vector<std::size_t> sites) {
        double cost = assign(sites);
        std::size_t untried = sites.empty() ? 0 : costs_.size();
        for (std::size_t site = 0; untried > 0; site = (site + 1) % costs_.size(), --untried) {
            const auto [leaving, saving] = best_swap(costs_[site], sites.size());
            if (saving <= least_saving * cost) continue;
            sites[leaving] = site;
            cost = assign(sites);
            untried = costs_.size();
        }
        return {std::move(sites), cost};
    }

private:
    struct Service {
        std::size_t by = 0;  // the position among the chosen sites, or their count if it is none of them
        double cost = 0;
        double next_best = 0;
    };

    double assign(const std::vector<std::size_t>& sites) {
        served_.clear();
        double total = 0;
        for (std::size_t demand = 0; demand < ceiling_.size(); ++demand) {
            Service service{sites.size(), ceiling_[demand], ceiling_[demand]};
            for (std::size_t at = 0; at < sites.size(); ++at) {
                const double cost = costs_[sites[at]][demand];
                if (cost < service.cost) {
                    service = {at, cost, service.cost};
                } else {
                    service.next_best = std::min(service.next_best, cost);
                }
            }
            served_.push_back(service);
            total += service.cost;
        }
        return total;
    }

    /// The chosen site that this one best replaces, and what that saves, in one pass as Whitaker does it.
    std::pair<std::size_t, double> best_swap(const std::vector<double>& site, std::size_t count) {
        losses_.assign(count + 1, 0);
        double gain = 0;
        for (std::size_t demand = 0; demand < site.size(); ++demand) {
            const Service& service = served_[demand];
            if (site[demand] < service.cost) {
                gain += service.cost - site[demand];
            } else {
                losses_[service.by] += std::min(site[demand], service.next_best) - service.cost;
            }
        }
        const auto least = std::min_element(losses_.begin(), losses_.end() - 1);
        return {least - losses_.begin(), gain - *least};
    }

    const CostMatrix& costs_;
    std::vector<double> ceiling_;  // each demand's cost from the given sites, or else from the furthest of all
    std::vector<Service> served_;
    std::vector<double> losses_;
};

}  // namespace

std::vector<Medians> best_medians(const CostMatrix& costs, const std::vector<std::size_t>& given, std::size_t most) {
    if (costs.empty()) return {};
    Interchange interchange(costs, given);
    const std::size_t starts =
        std::clamp(cells_of_all_starts / (costs.size() * costs[0].size()), fewest_starts, most_starts);
    std::mt19937 draws;  // its numbers are the same on every machine
    std::vector<Medians> series;
    Medians last = interchange.improve({});
    while (series.size() < most) {
        std::vector<std::size_t> start = last.sites;
        start.push_back(start.empty() ? 0 : start.back());  // a site that is there twice is the first to be swapped
        Medians best = interchange.improve(start);
        for (std::size_t attempt = 0; attempt < starts && start.size() > 1; ++attempt) {
            for (std::size_t& site : start) site = draws() % costs.size();
            if (Medians found = interchange.improve(start); found.cost < best.cost * (1 - least_saving))
                best = std::move(found);
        }
        if (best.cost >= last.cost * (1 - least_saving) && (!series.empty() || !given.empty())) break;
        series.push_back(last = best);
    }
    return series;
}

}  // namespace entrepot::etl::candidates
