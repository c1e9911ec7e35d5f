#pragma once

#include <array>

#include "solver/milp/clp.hpp"

namespace entrepot::solver::oa {

/// An integer column with a fractional value.
struct Fraction {
    int column = 0;
    double value = 0;
};

/// Chooses where to branch by what branching there has gained before, and tries columns that have no record yet.
class Branching {
public:
    void add_column() { history_.emplace_back(); }

    /// The relaxation must be at its optimum, and is left with the same bounds and basis.
    [[nodiscard]] Fraction choose(std::vector<Fraction> candidates, Relaxation& relaxation, double cutoff);

    void learn(Fraction branched, bool up, double gain);

private:
    struct Mean {
        double sum = 0;
        int count = 0;
    };

    [[nodiscard]] double expected_gain(Fraction candidate, bool up) const;
    [[nodiscard]] double score(Fraction candidate) const;

    std::vector<std::array<Mean, 2>> history_;
    std::array<Mean, 2> overall_;
};

/// Rounds the column's bounds to one side of its value.
void branch(Relaxation& relaxation, Fraction fraction, bool up);

}  // namespace entrepot::solver::oa
