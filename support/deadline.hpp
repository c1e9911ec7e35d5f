#pragma once

#include <chrono>
#include <limits>

namespace entrepot {

/// A moment some seconds after the deadline was made, on a clock that never jumps.
class Deadline {
public:
    Deadline() = default;
    explicit Deadline(double seconds) : seconds_(seconds) {}

    [[nodiscard]] double elapsed_seconds() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }
    [[nodiscard]] double seconds_left() const { return seconds_ - elapsed_seconds(); }
    [[nodiscard]] bool passed() const { return seconds_left() <= 0; }

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    double seconds_ = std::numeric_limits<double>::infinity();
};

}  // namespace entrepot
