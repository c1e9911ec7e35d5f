#include "solver/context/vectors.hpp"

#include <numeric>

namespace entrepot::solver {

ENTREPOT_VECTORISED double sum_over(const double* values, int count) {
    Quad sums{};
    int at = 0;
    for (; at + quad_width <= count; at += quad_width) sums += quad_at(values + at);
    return std::accumulate(values + at, values + count, sum_of(sums));
}

}  // namespace entrepot::solver
