#include "solver/bound/brancher.hpp"

namespace entrepot::solver {
namespace {

constexpr std::size_t shortlist_length = 6;

constexpr double trial_share_of_work = 0.25;

}  // namespace

/// A branch is only as good as its weaker side, but a side that gains nothing must not hide the other.
double Brancher::score(double no_gain, double yes_gain, double room) {
    const double least = 0.003 * room;
    return (least + std::min(no_gain, room)) * (least + std::min(yes_gain, room));
}

bool Brancher::wants_trial(const Branch& branch) const {
    return untried_left_ == 0 && !pseudocosts_.knows(branch) && trial_work_ < trial_share_of_work * work_();
}

double Brancher::expected_score(const Branch& branch, double room) const {
    return score(pseudocosts_.expected_gain(branch, false), pseudocosts_.expected_gain(branch, true), room);
}

std::vector<Branch> Brancher::shortlist(std::vector<Branch> branches, double room) const {
    // Whatever is decided below an open question about a site has to be decided again on its other side.
    const auto is_open_site = [](const Branch& branch) {
        return branch.is_about_sites() && std::min(branch.share, 1 - branch.share) > 0.05;
    };
    if (std::any_of(branches.begin(), branches.end(), is_open_site))
        std::erase_if(branches, [](const Branch& branch) { return !branch.is_about_sites(); });

    std::vector<std::pair<double, int>> ranked;
    for (const int at : indexes(branches)) ranked.emplace_back(-expected_score(branches[at], room), at);
    std::sort(ranked.begin(), ranked.end());
    ranked.resize(std::min(ranked.size(), shortlist_length));
    std::vector<Branch> best;
    best.reserve(ranked.size());
    for (const auto& entry : ranked) best.push_back(branches[entry.second]);
    return best;
}

}  // namespace entrepot::solver
