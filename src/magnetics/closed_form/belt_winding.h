#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "coldfield/input/section.h"

namespace coldfield::magnetics::closed_form {

/// What surrounds the windings: ideal iron (sign 1), an ideal conductor (-1), or nothing (0).
struct Screen {
  double sign = 0;
  double radius = HUGE_VAL;
};

struct PolarField {
  double potential = 0;
  double radial = 0;
  double tangential = 0;
};

/// One phase, as 2p belts of axial current in an annulus: J = Σ J_n sin(n p (θ - axis)), n odd.
class BeltWinding {
 public:
  BeltWinding(const input::Section& section, std::string name, const Screen& screen,
              int highest_order);

  const std::string& name() const { return name_; }
  double current() const { return current_; }
  double inner_radius() const { return inner_; }
  double outer_radius() const { return outer_; }
  int pole_pairs() const { return pole_pairs_; }

  /// The angles of the sides of all its slots or belts.
  std::vector<double> edges() const;

  /// Whether the point lies in a slot or belt, and the current density there. A sheet has none.
  bool holds(double radius, double angle) const;
  double current_density(double radius, double angle) const;

  PolarField field(double radius, double angle) const;

  /// The part of the radial field that has so many pole pairs: its amplitude, and its axis.
  std::pair<double, double> harmonic(int order, double radius) const;

  /// Per metre; and how fast it grows as this winding turns anticlockwise.
  std::pair<double, double> mutual_inductance(const BeltWinding& other) const;

  std::string description() const;

 private:
  struct Moments {
    double inner;  // Of the current within the radius,
    double outer;  // of that beyond it,
    double image;  // and of the screen's.
  };

  Moments moments(int k, double radius) const;
  double overlap(int k, const BeltWinding& other) const;
  double term(int k) const;

  std::string name_;
  Screen screen_;
  int pole_pairs_;
  double inner_;
  double outer_;
  double axis_;
  double turns_;
  double current_;
  bool is_sheet_;
  double slot_width_ = 0;        // An electrical angle,
  std::vector<double> offsets_;  // as are these, from the middle of a belt.
  double density_ = 0;           // Per ampere, as are the terms.
  std::vector<double> terms_;    // J_1, J_3, ...
};

}  // namespace coldfield::magnetics::closed_form
