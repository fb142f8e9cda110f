// This file alone is compiled with -ffast-math, which lets the compiler call the C library's vector
// exp and log. Its arguments are kept finite, and it shares no inline function with other files.

#include "power_law.h"

#include <math.h>  // NOLINT(modernize-deprecated-headers): <cmath> would bring inline functions.

#include "magnetics/vectorize.h"

namespace coldfield::magnetics {
namespace {

// Sites iterate in batches, so that a few at the flux front do not hold up the many that are done.
constexpr int batch_size = 16;

// Newton's method in y = ln j, where the equation is convex, so that it falls steadily to the root.
COLDFIELD_VECTORIZED
void split_batch(int count, const double* total, const double* weight, const double* exponent,
                 double* j, double* u) {
  double y[batch_size];           // NOLINT(modernize-avoid-c-arrays)
  double log_weight[batch_size];  // NOLINT(modernize-avoid-c-arrays)
  double ceiling[batch_size];     // NOLINT(modernize-avoid-c-arrays)
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    const double log_total = log(total[i]);
    log_weight[i] = log(weight[i]);
    ceiling[i] = fmin(log_total, (log_total - log_weight[i]) / exponent[i]);
    const double guess_of_u = fmax(total[i] - 1, 1 / exponent[i]);
    y[i] = fmin(ceiling[i], (log(guess_of_u) - log_weight[i]) / exponent[i]);
  }
  for (int iteration = 0; iteration < 100; ++iteration) {
    double largest = 0;
#pragma omp simd reduction(max : largest)
    for (int i = 0; i < count; ++i) {
      const double linear = exp(y[i]);
      const double power = exp(fmax(log_weight[i] + exponent[i] * y[i], -300));
      const double step = (total[i] - linear - power) / (linear + exponent[i] * power);
      y[i] = fmin(y[i] + step, ceiling[i]);
      j[i] = linear * (1 + step);
      u[i] = power * (1 + exponent[i] * step);
      largest = fmax(largest, fabs(exponent[i] * step));
    }
    if (largest < 3e-3) return;  // The last step, taken linearly, misses by the square of this.
  }
}

}  // namespace

void split_by_power_law(int count, const double* total, const double* weight,
                        const double* exponent, double* j, double* u) {
  for (int first = 0; first < count; first += batch_size) {
    split_batch(count - first < batch_size ? count - first : batch_size, total + first,
                weight + first, exponent + first, j + first, u + first);
  }
}

}  // namespace coldfield::magnetics
