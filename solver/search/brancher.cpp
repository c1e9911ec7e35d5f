#include "solver/search/brancher.hpp"

namespace entrepot::solver {
namespace {

constexpr std::size_t shortlist_length = 6;
constexpr int trial_iterations = 45;
constexpr double trial_share_of_work = 0.25;

/// A branch is only as good as its weaker side, but a side that gains nothing must not hide the other.
double score(double no_gain, double yes_gain, double room) {
    const double least = 0.003 * room;
    return (least + std::min(no_gain, room)) * (least + std::min(yes_gain, room));
}

}  // namespace

void Brancher::learn(Node& node, double new_bound) {
    if (node.origin)
        pseudocosts_.learn(node.origin->first, node.origin->second,
                           std::min(new_bound, incumbent_.cutoff()) - node.bound);
    node.origin.reset();
}

double Brancher::expected_score(const Branch& branch, double room) const {
    return score(pseudocosts_.expected_gain(branch, false), pseudocosts_.expected_gain(branch, true), room);
}

std::vector<Branch> Brancher::shortlist(std::vector<Branch> branches, double room) const {
    // Whatever is decided below an open question about a site has to be decided again on its other side.
    const auto is_open_site = [](const Branch& branch) {
        return branch.kind == Branch::Kind::site && std::min(branch.share, 1 - branch.share) > 0.05;
    };
    if (std::any_of(branches.begin(), branches.end(), is_open_site))
        std::erase_if(branches, [](const Branch& branch) { return branch.kind != Branch::Kind::site; });

    std::vector<std::pair<double, int>> ranked;
    for (const int at : indexes(branches)) ranked.emplace_back(-expected_score(branches[at], room), at);
    std::sort(ranked.begin(), ranked.end());
    ranked.resize(std::min(ranked.size(), shortlist_length));
    std::vector<Branch> best;
    best.reserve(ranked.size());
    for (const auto& entry : ranked) best.push_back(branches[entry.second]);
    return best;
}

Brancher::Division Brancher::divide(const Node& node, const Branch& branch, bool on_trial, double room) {
    Division division;
    std::array<double, 2> gains{room, room};
    for (const bool yes : {true, false}) {
        auto scope = child_scope(context_.instance, node.scope, branch, yes);
        if (!scope) continue;
        Node child{std::move(*scope), node.multipliers, node.bound, 0, {{branch, yes}}};
        gains[yes ? 1 : 0] = pseudocosts_.expected_gain(branch, yes);
        if (on_trial) {
            Ascent ascent = ascend(context_, child.scope, *node.multipliers, incumbent_.goal(),
                                   {trial_iterations, trial_iterations});
            learn(child, ascent.bound);
            child.bound = std::max(node.bound, ascent.bound);
            child.multipliers = std::make_shared<const Multipliers>(std::move(ascent.multipliers));
            gains[yes ? 1 : 0] = child.bound - node.bound;
        }
        division.children.push_back(std::move(child));
    }
    division.score = score(gains[0], gains[1], room);
    return division;
}

std::vector<Node> Brancher::children(const Node& node, std::vector<Branch> branches) {
    const double room = std::min(incumbent_.cutoff() - node.bound, 0.1 * context_.layout.cost_scale);
    branches = shortlist(std::move(branches), room);
    Division best;
    for (const Branch& branch : branches) {
        const bool on_trial =
            branches.size() > 1 && !pseudocosts_.knows(branch) && trial_work_ < trial_share_of_work * context_.work;
        if (!on_trial && expected_score(branch, room) <= best.score) continue;
        const double work_before = context_.work;
        Division division = divide(node, branch, on_trial, room);
        trial_work_ += context_.work - work_before;
        if (!(division.score <= best.score)) best = std::move(division);
    }
    return std::move(best.children);
}

}  // namespace entrepot::solver
