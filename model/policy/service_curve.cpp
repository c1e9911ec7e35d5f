#include "model/policy/service_curve.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::model::policy {

double ServiceCurve::least_reorder_point(Target target, double guess, double step) const {
    constexpr double rounding = 1e-10;
    constexpr int most_doublings = 200;
    const auto meets = [&](double point) {
        return (target.measure == Measure::fill_rate ? fill_rate(point) : service_level(point)) >=
               target.level * (1 - rounding);
    };
    double enough = std::ceil(guess);
    double too_low = enough;
    step = std::max(1.0, std::ceil(step));
    const bool guess_meets = meets(enough);
    for (int doubling = 0; doubling < most_doublings; ++doubling, step *= 2) {
        if (guess_meets) {
            enough = too_low;
            too_low -= step;
            if (!meets(too_low)) break;
        } else {
            too_low = enough;
            enough += step;
            if (meets(enough)) break;
        }
    }
    while (true) {
        const double middle = std::floor((too_low + enough) / 2);
        if (!(too_low < middle && middle < enough)) return enough + 0.0;  // never minus zero
        (meets(middle) ? enough : too_low) = middle;
    }
}

}  // namespace entrepot::model::policy
