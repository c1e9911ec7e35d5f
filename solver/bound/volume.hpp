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
    /// For multipliers that were right for a wider scope, and may have far to go: see raise_with_momentum.
    bool with_momentum = false;
};

/// A step of an ascent.
struct Trial {
    double length = 0;
    double share = 1;          ///< that its answer gets in the running means
    bool only_steers = false;  ///< a rough answer will do, and its value is no bound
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

    /// Multipliers must be named here before they can move. Those next to them may then move too, if they have an
    /// excess.
    void release(Slice multipliers);
    [[nodiscard]] const Multipliers& trial() const { return trial_; }
    [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
    /// For the excess at the trial multipliers.
    [[nodiscard]] std::vector<double>& excess() { return excess_; }

    /// From the centre, which is the best multipliers unless it has been let go.
    void take_step(double length);
    /// From now on each step draws the centre this share of the way to its trial, whether that gains or not.
    void let_centre_drift(double share);
    /// Keeps the trial, and returns the weighted product of its excess and the direction.
    double accept();
    /// The same once the centre drifts, when it stays where it is.
    void keep_trial();

    void adapt_weights(double share);
    /// Mixes the excess into the direction, and returns the direction's squared length.
    double mix(double share);

private:
    [[nodiscard]] Multipliers& centre() { return drift_ > 0 ? drifting_centre_ : best_; }
    [[nodiscard]] double along_ridge(const std::vector<double>& values) const;
    void list_runs();
    template <class Visit>
    double for_each_run(Visit visit);

    Workers& workers_;
    Multipliers& best_;
    Shape shape_;
    Multipliers drifting_centre_;
    double drift_ = 0;
    Multipliers trial_;
    std::vector<double> weights_;
    std::vector<double> excess_;
    std::vector<double> direction_;
    std::vector<std::uint8_t> released_;  // by block
    bool has_new_blocks_ = false;
    std::vector<Slice> runs_;
    std::vector<Slice> tasks_;  // of runs
    double ridge_weight_ = 1;
    double ridge_slope_ = 0;  // of the direction
    std::vector<double> parts_;
};

/// How long the steps are, and how long the direction's memory is. The defaults were tuned together, on many shapes.
struct Pace {
    struct Start {
        double step_factor = 0;  ///< the share of the hoped-for gain that a step is long enough to make
        double share = 0;        ///< of each new excess in the direction
        double most_hoped = 0;   ///< as a share of the bound
    };

    Start cold{0.07, 0.1, 0.2};
    /// Multipliers from a parent are nearly right, so they get shorter steps and a longer memory.
    Start warm{0.028, 0.045, 0.005};
    double least_share = 0.024;
    double shrink = 0.93;             ///< of a step that gained nothing
    double short_step_factor = 0.01;  ///< under which a lack of gain ends the ascent
};

/// A Lagrangian bound, as the volume algorithm sees it.
struct LagrangianDual {
    std::vector<MovingMultipliers*> multipliers;
    double cost_scale = 0;
    double cost_ceiling = 0;
    /// Returns the bound at the trial multipliers, sets their excess, and adds the answer to its own mean.
    std::function<double(Trial)> solve_trial;
    std::function<void(int iteration, double bound)> on_pause;  ///< is called after each stretch of patience
    Pace pace;
};

/// How much a step hopes to gain: a little more than is left to the best plan, so that it can pass the cutoff. Of
/// that distance it takes at most a share of the bound.
[[nodiscard]] double hoped_gain(const LagrangianDual& dual, const Goal& goal, double bound, double most_share);

/// Returns the best bound found.
[[nodiscard]] double raise_by_volume(const LagrangianDual& dual, const Goal& goal, const AscentOptions& options);

}  // namespace entrepot::solver
