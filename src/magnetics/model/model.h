#pragma once

#include <array>
#include <optional>
#include <vector>

#include "circuit.h"
#include "coldfield/fem/physics.h"
#include "region.h"
#include "settings.h"

namespace coldfield::magnetics {

/// The problem as the user stated it. Regions point into its mesh, so it stays where it is made.
class Model {
 public:
  Model(const input::Section& section, const fem::Context& context, std::optional<double> height);
  Model(const input::Section& section, const Settings& settings, const fem::Context& context,
        std::optional<double> height);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  /// The index of the region that a cell or a thin region's element belongs to, or -1.
  int region_index(int dimension, int element) const { return region_of_[dimension][element]; }

  /// Null for air.
  const Region* region_of_cell(int cell) const;
  const MagneticLaw& magnetic_law(int cell) const;
  bool is_diamagnet(int cell) const;

  Vector2 position(int node) const { return in_plane(mesh.nodes[node]); }
  double length(int node) const { return fem::swept_length(settings.geometry, mesh.nodes[node]); }

  /// t, and the z of the slice.
  input::FieldValues moment(double time) const;

  input::Section section;
  Settings settings;
  double z;
  mesh::Mesh mesh;
  std::vector<Region> regions;
  std::vector<Circuit> circuits;
  std::vector<input::Expression> applied_field;
  std::optional<input::Expression> temperature;

 private:
  void add_region(const input::Section& region_section, const input::Entry& name,
                  const materials::Library& library);
  void connect(Region& region, std::size_t n_shared_circuits);

  std::array<std::vector<int>, 4> region_of_;
  MagneticLaw vacuum_;
};

}  // namespace coldfield::magnetics
