#pragma once

#include <array>
#include <string>
#include <vector>

#include "biot_savart.h"
#include "coldfield/input/section.h"
#include "coldfield/mesh/mesh.h"

namespace coldfield::magnetics::coils {

/// A `Coil` as a source: a solenoid, or a racetrack of four bars and four quarter rings, placed
/// anywhere.
class PlacedCoil {
 public:
  explicit PlacedCoil(const input::Section& section);

  static std::vector<PlacedCoil> all_in(const input::Section& magnetics);

  /// Its `Current` or `Current density`.
  const input::Expression& drive() const { return drive_; }
  double density_per_drive() const { return density_per_drive_; }
  double current_density(double time) const;

  /// For 1 A/m², at any point, also on and in the winding.
  LocalField field(const mesh::Point& point) const;

  /// The direction of the current; zero outside the winding.
  mesh::Point direction(const mesh::Point& point) const;

  /// Of the rings, about the centre.
  const Bounds& bounds() const { return bounds_; }
  double section_area() const { return (bounds_[1] - bounds_[0]) * (bounds_[3] - bounds_[2]); }

  /// A ball that holds it.
  const mesh::Point& centre() const { return centre_; }
  double reach() const;

  const std::string& name() const { return name_; }
  std::string description() const;

 private:
  mesh::Point to_own(const mesh::Point& point) const;
  mesh::Point from_own(const mesh::Point& vector) const;
  void add_arcs(const mesh::Point& own, LocalField& sum) const;
  void add_bars(const mesh::Point& own, LocalField& sum) const;

  std::string name_;
  input::Expression drive_;
  double density_per_drive_ = 1;
  Bounds bounds_{};
  std::array<double, 2> half_straights_{};
  mesh::Point centre_{};
  std::array<mesh::Point, 3> axes_{};  // The last is the coil's.
};

}  // namespace coldfield::magnetics::coils
