#pragma once

#include <vector>

#include "coldfield/fem/physics.h"
#include "placed_coil.h"

namespace coldfield::magnetics::coils {

/// The static field of coils in 3D, with nothing else in space.
class FreeSpace : public fem::Physics {
 public:
  explicit FreeSpace(const input::Section& magnetics) : coils_(PlacedCoil::all_in(magnetics)) {}

  mesh::Point flux_density(const mesh::Point& point) const;
  double radial_field(double radius, double angle, double z) const;

  fem::Measure measure(const fem::MeasureCall& call) const override;
  std::vector<std::pair<std::string, double>> history() const override { return {}; }
  output::Snapshot snapshot() const override;
  fem::Statistics statistics() const override { return {}; }
  std::string description() const override;

 private:
  mesh::Point current_density(const mesh::Point& point) const;
  input::FieldValues values_at(const mesh::Point& point) const;

  std::vector<PlacedCoil> coils_;
};

}  // namespace coldfield::magnetics::coils
