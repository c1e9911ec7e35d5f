#pragma once

// Four doubles at a time. The width is the same on every processor, so sums round the same way on all of them.

#if defined(__x86_64__)
/// Compiles a function twice, and picks the version for the processor when the program starts.
#define ENTREPOT_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define ENTREPOT_VECTORISED
#endif

namespace entrepot::solver {

inline constexpr int quad_width = 4;

using Quad [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;

[[gnu::always_inline]] inline Quad& quad_at(double* values) {
    return *reinterpret_cast<Quad*>(values);
}

[[gnu::always_inline]] inline const Quad& quad_at(const double* values) {
    return *reinterpret_cast<const Quad*>(values);
}

[[gnu::always_inline]] inline double sum_of(const Quad& quad) {
    return (quad[0] + quad[1]) + (quad[2] + quad[3]);
}

/// The next whole number of vectors.
[[nodiscard]] constexpr int padded(int count) {
    return (count + quad_width - 1) / quad_width * quad_width;
}

[[nodiscard]] double sum_over(const double* values, int count);

}  // namespace entrepot::solver
