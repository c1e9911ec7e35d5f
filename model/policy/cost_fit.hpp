#pragma once

#include "model/policy/layouts.hpp"

namespace entrepot::model::policy {

/// The model's inputs that say how a product's demand varies. The common part does not pool, and the rest does.
struct Variation {
    double common = 0;
    double deviation_factor = 1;  ///< on the std_per_day of the demands that come from order lines
};

/// Finds the inputs at which the model costs a product's layouts as their policies do. Where no inputs suit them all,
/// the likely plan comes first.
class CostFit {
public:
    /// Works out the policies. Demand that has no order lines is played with this common variation.
    CostFit(const std::vector<Layout>& layouts, double common_variation);

    [[nodiscard]] double safety_factor(const Variation& variation) const;

    /// The measured common variation, unless the model is far from a layout with it. The lines are then lumpier than a
    /// normal law, too few to be sure of, or even out over a lead time as weekdays do. Common variation alone can mend
    /// one layout, but adds the same stock to all, so for several the deviations are scaled too, if they may be.
    [[nodiscard]] Variation variation(double measured, double safety_factor, bool may_scale) const;
    /// The same where the safety factor is still to be found. That does the work of scaling.
    [[nodiscard]] Variation variation_for_any_level(double measured) const;

private:
    /// A modelled stock beside its policy.
    struct Match {
        Stock stock;
        double variance_from_lines = 0;
        double policy_review_days = 0;
        double needed = 0;  // the safety stock at which the model costs what the policy does
    };

    struct Matches {
        std::vector<Match> stocks;
        double cost = 0;  // of the policies, in units held for a year
        double likelihood = 1;
    };

    /// By how much the model's cost passes the policies', as a share of theirs.
    struct Misses {
        double mean = 0;
        double squares = 0;
        double worst = 0;  // in either direction
        double likely = 0;

        /// What is to be brought to 0: the mean, as far as the likely plan's miss allows.
        [[nodiscard]] double balance() const;
    };

    /// A policy is reviewed once a day at most, while a model with no review_days watches all the time.
    enum class Reviews { modelled, policies };

    [[nodiscard]] Misses misses(const Variation& variation, double safety_factor, Reviews reviews) const;
    [[nodiscard]] Variation with_common(double deviation_factor, double safety_factor, Reviews reviews) const;
    [[nodiscard]] Variation with_both(double safety_factor, Reviews reviews) const;

    std::vector<Matches> layouts_;
    double largest_common_ = 0;  // worth trying
    bool has_lead_time_ = true;  // of a day or more, with the review period, at every stock
};

}  // namespace entrepot::model::policy
