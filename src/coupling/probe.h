#pragma once

#include <vector>

#include "coldfield/input/expression.h"
#include "fem/body_field.h"

namespace coldfield::coupling {

/// Reads a body's fields at points that every rank knows. One outside takes the nearest place.
class Probe {
 public:
  /// `regions` is empty, or has for each point the group in which to look, or null for any.
  Probe(const fem::Body& body, const std::vector<mesh::Point>& points,
        const std::vector<const mesh::Group*>& regions = {});

  /// Whether the point is in the body, or misses it only as flat cells miss a curved surface.
  bool is_inside(std::size_t point) const { return is_inside_[point] > 0; }

  /// Of a scalar at the nodes. Both give all values to every rank.
  std::vector<double> interpolate(const std::vector<double>& nodal) const;
  std::vector<double> evaluate(const fem::BodyField& field,
                               const input::Expression& expression) const;

 private:
  struct Place {
    std::size_t point;
    int cell;
    mesh::Point reference;
    std::size_t first_term;
  };

  const fem::Body& body_;
  std::vector<double> is_inside_;
  std::vector<Place> places_;                  // Of the points that are this rank's.
  std::vector<std::pair<int, double>> terms_;  // Nodes and weights.
};

}  // namespace coldfield::coupling
