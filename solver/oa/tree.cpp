#include "solver/oa/tree.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "solver/oa/branching.hpp"

namespace entrepot::solver::oa {
namespace {

struct Bounds {
    int column = 0;
    double lower = 0;
    double upper = 0;
};

struct TreeNode {
    std::vector<Bounds> bounds;  // those that differ from the root's
    Fraction branched;
    bool up = false;
};

class Tree {
public:
    Tree(Problem& problem, const TreeOptions& options)
        : problem_(problem), options_(options), relaxation_(problem.master()) {
        note_columns(problem.master().columns);
    }

    TreeResult run() {
        constexpr int root_rounds = 50;
        if (settle(root_rounds, true)) plunge();
        while (!open_.empty() && !out_of_work()) {
            auto next = open_.extract(open_.begin());
            bound_ = next.key();
            if (discard_if_beaten(bound_)) continue;
            apply(next.mapped().bounds);
            if (solve_child(next.mapped().branched, next.mapped().up)) plunge();
        }
        if (!open_.empty()) discarded_ = std::min(discarded_, open_.begin()->first);
        return {discarded_, open_.empty() && !abandoned_, relaxation_.work()};
    }

private:
    void note_columns(std::span<const Column> columns) {
        for (const Column& column : columns) {
            if (column.integer) root_.push_back({column_count_, column.lower, column.upper});
            branching_.add_column();
            ++column_count_;
        }
    }

    [[nodiscard]] int priority(Fraction fraction) const {
        return fraction.column < std::ssize(options_.priorities) ? options_.priorities[fraction.column] : 0;
    }

    [[nodiscard]] bool out_of_work() const { return relaxation_.work() > options_.work_limit; }

    /// Past its work the search still finishes its first dive, within reason.
    [[nodiscard]] bool far_over_work() const {
        return relaxation_.work() >
               (std::isfinite(options_.cutoff()) ? 4 * options_.work_limit : options_.work_limit_with_no_solution);
    }

    bool discard_if_beaten(double bound) {
        if (bound < options_.cutoff()) return false;
        discarded_ = std::min(discarded_, bound);
        return true;
    }

    /// Solves the node in hand, with some rounds of cuts. False if there is nothing left in it to branch on.
    /// A dive passes false for `proving`, since what it gives up is still in the node that it came from.
    bool settle(int rounds, bool proving) {
        constexpr int most_solves = 200;
        relaxation_.narrow();
        for (int solves = 0; solves < most_solves; ++solves) {
            if (far_over_work()) {
                abandoned_ = abandoned_ || proving;
                break;
            }
            const LpStatus status = relaxation_.solve(options_.cutoff());
            if (status == LpStatus::infeasible) return false;

            const double before = bound_;
            relaxed_bound_ = relaxation_.proven_bound();
            bound_ = std::max(bound_, relaxed_bound_);
            if (bound_ >= options_.cutoff()) break;
            if (status != LpStatus::optimal) {
                fractions_ = any_unfixed_column();  // Clp gave up, but may manage the two halves
                if (proving && std::isfinite(relaxed_bound_) && !fractions_.empty()) return true;
                break;
            }

            fractions_ = find_fractions(1e-7);
            const double room = std::min(options_.cutoff() - bound_, std::abs(bound_));
            const bool tailing_off = solves > 1 && bound_ - before < 1e-3 * room;
            if (!fractions_.empty() && (rounds-- <= 0 || tailing_off || out_of_work())) return true;
            std::vector<Row> cuts = problem_.separate(relaxation_.point());
            if (cuts.empty() && fractions_.empty()) {
                Subproblem fixed = problem_.solve_fixed(relaxation_.point());
                cuts = std::move(fixed.cuts);
                if (!fixed.new_columns.empty()) {
                    relaxation_.extend(fixed.new_columns, fixed.new_rows);
                    note_columns(fixed.new_columns);
                    continue;
                }
                if (bound_ >= options_.cutoff()) break;
                fractions_ = find_fractions(0);  // a trace of a fraction may be what let the point through
            }
            if (cuts.empty() && !fractions_.empty()) return true;
            // The bound allows for the rows' tolerances, so only a solution that uses them can meet it.
            if (cuts.empty() && options_.meet_bound && relaxation_.widen()) continue;
            if (cuts.empty()) break;
            relaxation_.drop_idle_cuts();
            relaxation_.add_rows(cuts);
        }
        if (proving) discarded_ = std::min(discarded_, bound_);
        return false;
    }

    [[nodiscard]] std::vector<Fraction> find_fractions(double tolerance) const {
        std::vector<Fraction> fractions;
        for (const Bounds& integer : root_) {
            const double value = relaxation_.point()[integer.column];
            const Column& column = relaxation_.column(integer.column);
            if (value > column.lower && value < column.upper && std::abs(value - std::round(value)) > tolerance)
                fractions.push_back({integer.column, value});
        }
        return fractions;
    }

    [[nodiscard]] std::vector<Fraction> any_unfixed_column() const {
        for (const Bounds& integer : root_) {
            const Column& column = relaxation_.column(integer.column);
            if (column.lower < column.upper) return {{integer.column, column.lower + 0.5}};
        }
        return {};
    }

    [[nodiscard]] std::vector<Fraction> most_urgent_fractions() const {
        int highest = 0;
        for (const Fraction fraction : fractions_) highest = std::max(highest, priority(fraction));
        std::vector<Fraction> urgent;
        std::copy_if(fractions_.begin(), fractions_.end(), std::back_inserter(urgent),
                     [&](Fraction fraction) { return priority(fraction) == highest; });
        return urgent;
    }

    /// Fixes a column at the bound where it rests if moving it by one would pass the cutoff.
    void fix_by_reduced_cost(Bounds& bounds, double bound, double reduced_cost) {
        if (bounds.lower == bounds.upper || reduced_cost == 0 || !discard_if_beaten(bound + std::abs(reduced_cost)))
            return;
        bounds.lower = bounds.upper = reduced_cost > 0 ? bounds.lower : bounds.upper;
    }

    std::vector<Bounds> fix_and_list_bounds() {
        std::vector<Bounds> changed;
        for (const Bounds& root : root_) {
            const Column& column = relaxation_.column(root.column);
            Bounds bounds{root.column, column.lower, column.upper};
            fix_by_reduced_cost(bounds, relaxed_bound_, relaxation_.reduced_costs()[root.column]);
            relaxation_.set_bounds(bounds.column, bounds.lower, bounds.upper);
            if (bounds.lower != root.lower || bounds.upper != root.upper) changed.push_back(bounds);
        }
        return changed;
    }

    void apply(const std::vector<Bounds>& changed) {
        auto next = changed.begin();
        for (const Bounds& root : root_) {
            const Bounds& bounds = next != changed.end() && next->column == root.column ? *next++ : root;
            relaxation_.set_bounds(bounds.column, bounds.lower, bounds.upper);
        }
    }

    bool solve_child(Fraction branched, bool up) {
        constexpr int node_rounds = 1;
        const double parent_bound = bound_;
        branch(relaxation_, branched, up);
        const bool alive = settle(node_rounds, true);
        branching_.learn(branched, up, (alive ? bound_ : options_.cutoff()) - parent_bound);
        return alive;
    }

    /// Branches on the settled node in hand, and follows one child down while it stays among the best.
    void plunge() {
        while (true) {
            std::vector<Bounds> bounds = fix_and_list_bounds();
            if (dive_work_ <= 0.15 * relaxation_.work()) dive(bounds);
            if (discard_if_beaten(bound_)) return;
            const std::vector<Fraction> candidates = most_urgent_fractions();
            const Fraction chosen =
                out_of_work() ? candidates.front() : branching_.choose(candidates, relaxation_, options_.cutoff());
            const bool up = chosen.value - std::floor(chosen.value) >= 0.5;
            open_.emplace(bound_, TreeNode{bounds, chosen, !up});
            const double best_open = open_.begin()->first;
            if (out_of_work() || bound_ - best_open > 0.5 * (options_.cutoff() - best_open)) {
                open_.emplace(bound_, TreeNode{std::move(bounds), chosen, up});
                return;
            }
            if (!solve_child(chosen, up)) return;
        }
    }

    /// Looks for a solution by rounding up whatever is nearest to it, and then puts the node back as it was.
    void dive(const std::vector<Bounds>& bounds) {
        const double work_before = relaxation_.work();
        const double node_bound = bound_;
        const std::vector<Fraction> node_fractions = fractions_;
        bool alive = true;
        while (alive && (dive_work_ == 0 || relaxation_.work() < options_.work_limit)) {
            const std::vector<Fraction> candidates = most_urgent_fractions();
            const auto part = [](Fraction fraction) { return fraction.value - std::floor(fraction.value); };
            const Fraction nearest = *std::max_element(candidates.begin(), candidates.end(),
                                                       [&](Fraction a, Fraction b) { return part(a) < part(b); });
            const Column column = relaxation_.column(nearest.column);
            const double parent_bound = bound_;
            branch(relaxation_, nearest, true);
            alive = settle(0, false);
            if (alive) continue;
            bound_ = parent_bound;
            relaxation_.set_bounds(nearest.column, column.lower, std::floor(nearest.value));
            alive = settle(0, false);
        }
        apply(bounds);
        if (!out_of_work()) static_cast<void>(relaxation_.solve());
        bound_ = node_bound;
        fractions_ = node_fractions;
        dive_work_ += relaxation_.work() - work_before;
    }

    Problem& problem_;
    const TreeOptions& options_;
    Relaxation relaxation_;
    Branching branching_;
    std::vector<Bounds> root_;              // of the integer columns
    std::multimap<double, TreeNode> open_;  // by bound
    double discarded_ = infinity;           // the least bound of all that has been set aside
    int column_count_ = 0;
    double dive_work_ = 0;
    bool abandoned_ = false;

    // The node in hand.
    double bound_ = -infinity;
    double relaxed_bound_ = -infinity;  // goes with the reduced costs
    std::vector<Fraction> fractions_;
};

}  // namespace

TreeResult run_tree(Problem& problem, const TreeOptions& options) {
    return Tree(problem, options).run();
}

}  // namespace entrepot::solver::oa
