#pragma once

#include <optional>
#include <string>
#include <vector>

#include "probe.h"
#include "projection.h"
#include "slices.h"

namespace coldfield::coupling {

/// How the magnetic sites lie in a body: which belong to it, and how much of it each stands for.
///
/// A magnetic region goes with the body's region of the same name. If the body's mesh has no such
/// name, it goes with whatever part of the body it lies in.
class Overlay {
 public:
  Overlay(const input::Section& coupling, const Slices& slices, const fem::Body& body);

  /// The body's region for a magnetic one, or null.
  const mesh::Group* namesake(int region) const { return namesakes_[region]; }

  /// Whether the region fills its namesake, or the whole body.
  bool fills(int region) const { return fills_[region]; }

  /// The volume of the body that gets the site's load; zero if the site is no part of it.
  double volume(std::size_t site) const { return volumes_[site]; }

  /// Of the space in which sites and points are compared.
  int dimension() const {
    return slices_.any().geometry() == fem::Geometry::three_dimensional ? 3 : 2;
  }

  /// Both in that space.
  Image of_site(std::size_t site) const;
  Image of_point(const mesh::Point& point) const;

  /// At each site; NaN at those that are no part of the body.
  std::vector<double> interpolate(const std::vector<double>& nodal) const;
  std::vector<double> evaluate(const fem::BodyField& field,
                               const input::Expression& expression) const;

  std::string description() const;

 private:
  std::vector<double> region_volumes() const;
  void compare_sectors(const std::vector<double>& body_volumes);
  void place_sites();
  void weigh_sites(const input::Section& coupling, const std::vector<double>& body_volumes);
  std::vector<double> mean_over_turn(const std::vector<double>& probed) const;

  const Slices& slices_;
  const fem::Body& body_;
  Projection projection_;
  bool mirrors_;
  std::vector<const mesh::Group*> namesakes_;
  std::vector<bool> is_left_out_;  // Of a region that the body's mesh has, but not the body.
  std::vector<bool> fills_;
  Wedge body_wedge_;
  std::optional<Wedge> common_wedge_;
  double share_ = 1;  // The body's angle over that of the sites.
  int n_angles_ = 1;  // At which each site is probed.
  std::vector<std::size_t> probed_sites_;
  std::optional<Probe> probe_;
  std::vector<double> volumes_;
};

}  // namespace coldfield::coupling
