#pragma once

#include <complex>
#include <string>

namespace coldfield::magnetics {

/// Which phase lies in which slot of a symmetric polyphase winding, by the star of slots. The
/// phases follow each other anticlockwise: 2π/m apart if they are odd in number, and π/m if even.
struct WindingLayout {
  struct Side {
    int phase;
    int sign;
  };

  /// Why there is no such winding; empty if there is.
  std::string fault() const;

  /// A coil runs from the first layer of a slot to the last layer `pitch` slots further on.
  Side side(int slot, int layer) const;

  /// The electrical angle by which a phase's current lags the first's.
  double lag(int phase) const;

  /// The mean over a phase's coil sides of ±exp(i × order × the slot's electrical angle).
  std::complex<double> phasor(double order, int phase = 0) const;

  /// The winding factor of the harmonic with `order` times the fundamental's poles.
  double factor(double order = 1) const { return std::abs(phasor(order)); }

  int slots;
  int poles;
  int phases;
  int layers;
  int pitch;  ///< In slots.
};

}  // namespace coldfield::magnetics
