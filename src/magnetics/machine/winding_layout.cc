#include "winding_layout.h"

#include <fmt/format.h>

#include <numeric>

#include "coldfield/input/builtins.h"

namespace coldfield::magnetics {
namespace {

long modulo(long value, long period) {
  return (value % period + period) % period;
}

// The phase belt in which a slot's phasor lies, of the 2m that share the circle.
WindingLayout::Side belt_of(const WindingLayout& layout, int slot) {
  const int m = layout.phases;
  const auto belt = static_cast<int>(modulo(long{slot} * (layout.poles / 2), layout.slots) * 2 * m /
                                     layout.slots);
  if (m % 2 == 0) return {belt % m, belt < m ? 1 : -1};
  if (belt % 2 == 0) return {belt / 2, 1};
  return {(belt + m) / 2 % m, -1};
}

}  // namespace

std::string WindingLayout::fault() const {
  if (poles % 2 != 0) return "the number of poles must be even";
  if (pitch >= slots) return "the pitch must be less than the number of slots";
  const int spokes = slots / std::gcd(slots, poles / 2);
  bool is_symmetric = spokes % (phases % 2 == 0 ? 2 * phases : phases) == 0;
  for (int phase = 0; phase < phases && is_symmetric; ++phase) {
    const std::complex<double> expected = phasor(1) * std::polar(1.0, lag(phase));
    is_symmetric =
        std::abs(phasor(1, phase) - expected) < 1e-9 && std::abs(phasor(0, phase)) < 1e-9;
  }
  if (!is_symmetric) {
    return fmt::format(
        "{} slots and {} poles make no symmetric winding of {} phases in {} layer(s)", slots, poles,
        phases, layers);
  }
  return factor() < 1e-9 ? "coils of this pitch link none of the fundamental" : "";
}

WindingLayout::Side WindingLayout::side(int slot, int layer) const {
  // In a single layer, coils of an odd pitch start in every other slot. Those of an even pitch fill
  // the belts as full-pitched ones do.
  const bool returns = layers == 2 ? layer == 1 : pitch % 2 != 0 && modulo(slot, 2) != 0;
  if (!returns) return belt_of(*this, slot);
  const Side start = belt_of(*this, slot - pitch);
  return {start.phase, -start.sign};
}

double WindingLayout::lag(int phase) const {
  return (phases % 2 == 0 ? pi : 2 * pi) * phase / phases;
}

std::complex<double> WindingLayout::phasor(double order, int phase) const {
  std::complex<double> sum;
  for (int slot = 0; slot < slots; ++slot) {
    for (int layer = 0; layer < layers; ++layer) {
      const Side here = side(slot, layer);
      if (here.phase == phase)
        sum += 1.0 * here.sign * std::polar(1.0, order * pi * poles * slot / slots);
    }
  }
  return sum * (1.0 * phases / (slots * layers));
}

}  // namespace coldfield::magnetics
