#pragma once

#include <cmath>
#include <cstdint>
#include <random>

#include "model/network/unlimited.hpp"

namespace entrepot::oracle {

inline constexpr double blank = model::unlimited;

/// Random values for the cells of one network. Draw in statements or in braces, never twice among one call's
/// arguments, whose order C++ leaves open.
class Draws {
public:
    explicit Draws(std::uint64_t seed) : random_(seed) {}

protected:
    double uniform(double low, double high) {
        return low + (high - low) * std::ldexp(static_cast<double>(random_() >> 11), -53);
    }
    bool chance(double share) { return uniform(0, 1) < share; }
    template <class Value>
    Value pick(std::initializer_list<Value> values) {
        return values.begin()[random_() % values.size()];
    }
    // Some networks draw from three values only, which makes ties.
    double between(double low, double high) {
        return whole_numbers_ ? pick({low, (low + high) / 2, high}) : uniform(low, high);
    }
    // Often 0, spelt out or left blank.
    double amount(double low, double high) { return chance(zeros_) ? pick({0.0, blank}) : between(low, high); }
    double sometimes(double share, double value) { return chance(share) ? value : blank; }
    double per_unit(double low, double high) { return amount(low, high) * money_ / unit_; }
    double per_year(double low, double high) { return amount(low, high) * money_; }

    // A limit around what all of the demand needs: none, zero, exactly enough, or a share that may well bind.
    double limit(double how_often, double needed) {
        if (!chance(how_often)) return blank;
        if (chance(0.04)) return 0;
        return chance(0.1) ? needed : needed * uniform(0.5, 1.3);
    }

    std::mt19937_64 random_;
    double money_ = 1;  // the size of the currency
    double unit_ = 1;   // and of the unit
    double zeros_ = 0;  // how often an amount is 0
    bool whole_numbers_ = false;
};

}  // namespace entrepot::oracle
