#pragma once

#include "solver/context/bounds.hpp"
#include "solver/context/search_context.hpp"

// The volume algorithm (Barahona and Anbil), which raises a Lagrangian bound by steps along a running mean of the
// excesses.
namespace entrepot::solver {

struct AscentOptions {
    int most_iterations = 0;
    int patience = 0;       ///< it stops when so many iterations have gained too little
    double least_gain = 0;  ///< as a share of the distance to the cutoff
    bool from_scratch = false;
};

/// One list of multipliers on its way up. An ascent over periods has one for each.
class MovingMultipliers {
public:
    struct Shape {
        const std::vector<double>& weights;  ///< padded to whole vectors
        int signed_count = 0;                ///< those before this may be negative
        Slice adapted;                       ///< those whose weights are learnt on the way
        double share_of_bound = 1;           ///< what a gain in their own bound adds to the whole
        /// A move of the first multipliers together, along which the bound may rise slowly for a long way. Steps go
        /// further along it for as long as they keep going the same way.
        std::span<const double> ridge;
    };

    /// `best` is kept at the multipliers of the best bound so far.
    MovingMultipliers(Workers& workers, Multipliers& best, const Shape& shape);

    /// No multiplier moves until it has been named here. The slice must be of whole vectors.
    void release(Slice multipliers);
    [[nodiscard]] const Multipliers& trial() const { return trial_; }
    /// For the excess at the trial multipliers.
    [[nodiscard]] std::vector<double>& excess() { return excess_; }

    void take_step(double length);
    /// Keeps the trial, and returns the weighted product of its excess and the direction.
    double accept();
    void adapt_weights(double share);
    /// Mixes the excess into the direction, and returns the direction's squared length.
    double mix(double share);

private:
    [[nodiscard]] double along_ridge(const std::vector<double>& values) const;
    template <class Visit>
    double for_each_run(Visit visit);

    Workers& workers_;
    Multipliers& best_;
    Shape shape_;
    Multipliers trial_;
    std::vector<double> weights_;
    std::vector<double> excess_;
    std::vector<double> direction_;
    std::vector<Slice> runs_;
    int released_ = 0;
    double ridge_weight_ = 1;
    double ridge_slope_ = 0;  // of the direction
    std::vector<double> parts_;
};

/// A Lagrangian bound, as the volume algorithm sees it.
struct LagrangianDual {
    std::vector<MovingMultipliers*> multipliers;
    double cost_scale = 0;
    double cost_ceiling = 0;
    /// Returns the bound at the trial multipliers, sets their excess, and gives the answer this share in its own mean.
    std::function<double(double share)> solve_trial;
    std::function<void(int iteration, double bound)> on_pause;  ///< is called after each stretch of patience
};

/// Returns the best bound found.
[[nodiscard]] double raise_by_volume(const LagrangianDual& dual, const Goal& goal, const AscentOptions& options);

}  // namespace entrepot::solver
