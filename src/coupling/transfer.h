#pragma once

#include <vector>

#include "overlay.h"
#include "point_tree.h"

namespace coldfield::coupling {

/// Takes densities from the magnetic sites to a body's Gauss points.
///
/// Each point is linked to the sites around it, and each site's load is shared out whole among its
/// links, so power and force are conserved site by site. In a region that the sites fill, the links
/// are first balanced (Sinkhorn's scaling) until a uniform density also arrives uniform.
class Transfer {
 public:
  Transfer(const input::Section& coupling, const Slices& slices, const fem::Body& body);

  const Overlay& overlay() const { return overlay_; }

  /// One slice's heat: the points that it reaches, with the density there.
  std::vector<std::pair<std::size_t, double>> heat_of(int slice,
                                                      const std::vector<double>& heat) const;

  /// At every point.
  std::vector<double> heat(const std::vector<double>& heat) const;
  std::vector<mesh::Point> force(const std::vector<mesh::Point>& force) const;

 private:
  struct Link {
    int site;
    double weight;
  };

  // A point, as it takes from one region of one slice.
  struct Receiver {
    std::size_t point;
    mesh::Point position;
    double weight;  // The point's.
    double volume;  // The slice's share of that; zero where the sites need not fill it.
    std::size_t first_link;
    std::size_t end_link;
  };

  PointTree::Place place_of(const Image& image) const;
  void link_region(int region);
  void link_point(const fem::CellValues& cell, int q, const Image& image, const PointTree& sites,
                  bool is_filled);
  void adopt_strays();
  void balance();
  std::vector<double> site_sums(const std::vector<double>& row_factors) const;

  const Slices& slices_;
  const fem::Body& body_;
  Overlay overlay_;
  std::vector<std::vector<Receiver>> receivers_;  // By slice.
  std::vector<Link> links_;
};

}  // namespace coldfield::coupling
