#include "solver/search/brancher.hpp"

namespace entrepot::solver {
namespace {

constexpr std::size_t shortlist_length = 6;
constexpr int trial_iterations = 45;
constexpr double trial_share_of_work = 0.25;

/// A split is only as good as its weaker side, but a side that gains nothing must not hide the other.
double merit(double no_gain, double yes_gain, double room) {
    const double least = 0.003 * room;
    return (least + std::min(no_gain, room)) * (least + std::min(yes_gain, room));
}

}  // namespace

void Brancher::learn(Node& node, double new_bound) {
    if (node.origin)
        history_.learn(node.origin->first, node.origin->second, std::min(new_bound, record_.cutoff()) - node.bound);
    node.origin.reset();
}

double Brancher::expected_merit(const Split& split, double room) const {
    return merit(history_.expected_gain(split, false), history_.expected_gain(split, true), room);
}

std::vector<Split> Brancher::shortlist(std::vector<Split> splits, double room) const {
    // Whatever is decided below an open question about a site has to be decided again on its other side.
    const auto is_open_site = [](const Split& split) {
        return split.kind == Split::Kind::site && std::min(split.share, 1 - split.share) > 0.05;
    };
    if (std::any_of(splits.begin(), splits.end(), is_open_site))
        std::erase_if(splits, [](const Split& split) { return split.kind != Split::Kind::site; });

    std::vector<std::pair<double, int>> ranked;
    for (const int at : indexes(splits)) ranked.emplace_back(-expected_merit(splits[at], room), at);
    std::sort(ranked.begin(), ranked.end());
    ranked.resize(std::min(ranked.size(), shortlist_length));
    std::vector<Split> best;
    best.reserve(ranked.size());
    for (const auto& entry : ranked) best.push_back(splits[entry.second]);
    return best;
}

Brancher::Division Brancher::divide(const Node& node, const Split& split, bool on_trial, double room) {
    Division division;
    std::array<double, 2> gains{room, room};
    for (const bool yes : {true, false}) {
        auto scope = answer(shop_.instance, node.scope, split, yes);
        if (!scope) continue;
        Node child{std::move(*scope), node.prices, node.bound, 0, {{split, yes}}};
        gains[yes ? 1 : 0] = history_.expected_gain(split, yes);
        if (on_trial) {
            Ascent ascent =
                ascend(shop_, child.scope, *node.prices, record_.goal(), {trial_iterations, trial_iterations});
            learn(child, ascent.bound);
            child.bound = std::max(node.bound, ascent.bound);
            child.prices = std::make_shared<const Prices>(std::move(ascent.prices));
            gains[yes ? 1 : 0] = child.bound - node.bound;
        }
        division.children.push_back(std::move(child));
    }
    division.merit = merit(gains[0], gains[1], room);
    return division;
}

std::vector<Node> Brancher::branch(const Node& node, std::vector<Split> splits) {
    const double room = std::min(record_.cutoff() - node.bound, 0.1 * shop_.layout.total_stake);
    splits = shortlist(std::move(splits), room);
    Division best;
    for (const Split& split : splits) {
        const bool on_trial =
            splits.size() > 1 && !history_.knows(split) && trial_work_ < trial_share_of_work * shop_.work;
        if (!on_trial && expected_merit(split, room) <= best.merit) continue;
        const double work_before = shop_.work;
        Division division = divide(node, split, on_trial, room);
        trial_work_ += shop_.work - work_before;
        if (!(division.merit <= best.merit)) best = std::move(division);
    }
    return std::move(best.children);
}

}  // namespace entrepot::solver
