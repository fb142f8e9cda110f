#include "transfer.h"

#include <numeric>

#include "coldfield/fem/vectors.h"
#include "coldfield/input/collective.h"

namespace coldfield::coupling {
namespace {

// How far a Gauss point gathers, in coordinates of its cell. It covers the cell.
constexpr double footprint = 0.5;

double bump(double squared_distance) {
  return (1 - squared_distance) * (1 - squared_distance);
}

using Form = std::array<mesh::Point, 3>;  // Symmetric: a measure of squared distance.

}  // namespace

PointTree::Place Transfer::place_of(const Image& image) const {
  return {image.point[0], image.point[1], overlay_.dimension() == 3 ? image.point[2] : 0};
}

Transfer::Transfer(const input::Section& coupling, const Slices& slices, const fem::Body& body)
    : slices_(slices), body_(body), overlay_(coupling, slices, body), receivers_(slices.count()) {
  for (std::size_t region = 0; region < slices.any().region_names().size(); ++region) {
    link_region(static_cast<int>(region));
  }
  adopt_strays();
  balance();
}

void Transfer::link_region(int region) {
  std::vector<PointTree> trees;
  for (int slice = 0; slice < slices_.count(); ++slice) {
    std::vector<PointTree::Item> items;
    for (std::size_t site = slices_.first_site(slice); site < slices_.first_site(slice + 1);
         ++site) {
      if (slices_.sites()[site].region != region || overlay_.volume(site) == 0) continue;
      items.push_back({place_of(overlay_.of_site(site)), static_cast<int>(site)});
    }
    trees.emplace_back(std::move(items), overlay_.dimension());
  }
  if (std::all_of(trees.begin(), trees.end(), std::mem_fn(&PointTree::empty))) return;

  const mesh::Group* namesake = overlay_.namesake(region);
  const bool is_filled = overlay_.fills(region);
  std::vector<int> cells(body_.n_cells());
  std::iota(cells.begin(), cells.end(), 0);
  for (const int index : namesake != nullptr ? namesake->elements : cells) {
    const fem::CellValues& cell = body_.cell(index);
    for (int q = 0; q < cell.n_points(); ++q) {
      const Image image = overlay_.of_point(cell.point(q));
      for (const auto& [slice, share] :
           slices_.stations().value_or(Stations{-1e9, 1e9}).shares(cell.point(q)[2])) {
        const std::size_t first = links_.size();
        if (!trees[slice].empty()) link_point(cell, q, image, trees[slice], is_filled);
        if (links_.size() == first) continue;
        const double volume = share * cell.weight(q);
        for (std::size_t k = first; k < links_.size(); ++k) links_[k].weight *= volume;
        receivers_[slice].push_back({body_.first_point(index) + q, cell.point(q), cell.weight(q),
                                     is_filled ? volume : 0, first, links_.size()});
      }
    }
  }
}

void Transfer::link_point(const fem::CellValues& cell, int q, const Image& image,
                          const PointTree& sites, bool is_filled) {
  // The cell's own measure of distance. A plane's has a third axis that counts for nothing.
  const bool is_plane = overlay_.dimension() == 2;
  Form metric{};
  metric[2][2] = is_plane ? 1 : 0;
  for (int axis = 0; axis < cell.dimension(); ++axis) {
    mesh::Point slope{};
    for (int i = 0; i < 3; ++i)
      slope[i] = fem::dot(cell.reference_gradient(axis, q), image.axes[i]) / footprint;
    for (int i = 0; i < 3; ++i) fem::add_scaled(metric[i], slope[i], slope);
  }
  const PointTree::Place centre = place_of(image);
  const std::size_t first = links_.size();
  const auto gather = [&](const Form& form) {
    const double determinant = fem::dot(form[0], fem::cross(form[1], form[2]));
    const double per_volume = std::sqrt(determinant);
    PointTree::Place reach{};
    for (int i = 0; i < 3; ++i)
      reach[i] = std::sqrt(fem::cross(form[(i + 1) % 3], form[(i + 2) % 3])[i] / determinant);
    sites.visit(centre, reach, [&](const PointTree::Item& site, const mesh::Point& offset) {
      const double squared = fem::dot(offset, {fem::dot(form[0], offset), fem::dot(form[1], offset),
                                               fem::dot(form[2], offset)});
      if (squared < 1) links_.push_back({site.index, per_volume * bump(squared)});
    });
  };
  gather(metric);
  if (links_.size() - first >= (is_plane ? 6U : 12U)) return;

  // The sites are coarser than the points, so the point takes from the nearest few.
  const double radius =
      1.1 * (is_plane ? sites.distance_to<4>(centre) : sites.distance_to<12>(centre)) + 1e-12;
  if (!is_filled) {
    bool is_among_them = false;
    sites.visit(centre, {radius, radius, radius},
                [&](const PointTree::Item& item, const mesh::Point& offset) {
                  const magnetics::Site& site = slices_.sites()[item.index];
                  const double squared = fem::dot(offset, offset);
                  const double swept = fem::swept_length(slices_.any().geometry(), site.position);
                  // A site in the corner of a hexahedron stands for a box on one side of it.
                  is_among_them |= is_plane ? swept > 0 && squared * swept < 0.7 * site.volume
                                            : squared * std::sqrt(squared) < 5.2 * site.volume;
                });
    if (!is_among_them) return;
  }
  if (!is_filled) links_.resize(first);
  const double ball = 1 / (radius * radius);
  gather({{{ball, 0, 0}, {0, ball, 0}, {0, 0, is_plane ? 1 : ball}}});
}

// Over all ranks, with a factor for each receiver in turn.
std::vector<double> Transfer::site_sums(const std::vector<double>& row_factors) const {
  std::vector<double> sums(slices_.sites().size());
  std::size_t row = 0;
  for (const std::vector<Receiver>& of_slice : receivers_) {
    for (const Receiver& receiver : of_slice) {
      const double factor = row_factors.empty() ? 1 : row_factors[row++];
      for (std::size_t k = receiver.first_link; k < receiver.end_link; ++k) {
        sums[links_[k].site] += factor * links_[k].weight;
      }
    }
  }
  over_ranks(body_.communicator(), MPI_SUM, sums.data(), sums.size());
  return sums;
}

// A site that no point has gathered goes to the nearest points, in each layer of its slice.
void Transfer::adopt_strays() {
  const std::vector<double> sums = site_sums({});
  for (int slice = 0; slice < slices_.count(); ++slice) {
    std::vector<std::size_t> strays;
    for (std::size_t site = slices_.first_site(slice); site < slices_.first_site(slice + 1);
         ++site) {
      if (sums[site] == 0 && overlay_.volume(site) > 0) strays.push_back(site);
    }
    if (strays.empty()) continue;
    std::vector<Receiver>& receivers = receivers_[slice];
    std::vector<PointTree::Item> items;
    for (const Receiver& receiver : receivers) {
      items.push_back(
          {place_of(overlay_.of_point(receiver.position)), static_cast<int>(items.size())});
    }
    const PointTree points(std::move(items), overlay_.dimension());
    std::vector<PointTree::Place> places;
    std::vector<double> distances;
    for (const std::size_t site : strays) {
      places.push_back(place_of(overlay_.of_site(site)));
      distances.push_back(points.empty() ? HUGE_VAL : points.distance_to<1>(places.back()));
    }
    over_ranks(body_.communicator(), MPI_MIN, distances.data(), distances.size());
    for (std::size_t i = 0; i < strays.size(); ++i) {
      const double radius = 1.2 * distances[i] + 1e-12;
      points.visit(
          places[i], {radius, radius, radius},
          [&](const PointTree::Item& item, const mesh::Point& offset) {
            const double squared = fem::dot(offset, offset) / (radius * radius);
            if (squared >= 1) return;
            Receiver adopter = receivers[item.index];
            links_.push_back({static_cast<int>(strays[i]), bump(squared) * adopter.weight});
            adopter.volume = 0;
            adopter.first_link = links_.size() - 1;
            adopter.end_link = links_.size();
            receivers.push_back(adopter);
          });
    }
  }
}

// A link's final weight is the share of its site's density that the point gets.
void Transfer::balance() {
  constexpr int rounds = 8;
  std::vector<double> site_factors(slices_.sites().size());
  for (std::size_t site = 0; site < site_factors.size(); ++site)
    site_factors[site] = overlay_.volume(site);
  std::vector<double> row_factors;
  for (int round = 0; round < rounds; ++round) {
    row_factors.clear();
    for (const std::vector<Receiver>& of_slice : receivers_) {
      for (const Receiver& receiver : of_slice) {
        double sum = 0;
        for (std::size_t k = receiver.first_link; k < receiver.end_link; ++k) {
          sum += links_[k].weight * site_factors[links_[k].site];
        }
        row_factors.push_back(receiver.volume > 0 && sum > 0 ? receiver.volume / sum : 1);
      }
    }
    const std::vector<double> sums = site_sums(row_factors);
    for (std::size_t site = 0; site < sums.size(); ++site) {
      site_factors[site] = sums[site] > 0 ? overlay_.volume(site) / sums[site] : 0;
    }
  }
  auto row_factor = row_factors.begin();
  for (const std::vector<Receiver>& of_slice : receivers_) {
    for (const Receiver& receiver : of_slice) {
      const double factor = *row_factor++ / receiver.weight;
      for (std::size_t k = receiver.first_link; k < receiver.end_link; ++k) {
        links_[k].weight *= factor * site_factors[links_[k].site];
      }
    }
  }
}

std::vector<std::pair<std::size_t, double>> Transfer::heat_of(
    int slice, const std::vector<double>& heat) const {
  std::vector<std::pair<std::size_t, double>> densities;
  densities.reserve(receivers_[slice].size());
  for (const Receiver& receiver : receivers_[slice]) {
    double sum = 0;
    for (std::size_t k = receiver.first_link; k < receiver.end_link; ++k) {
      sum += links_[k].weight * heat[links_[k].site];
    }
    densities.emplace_back(receiver.point, sum);
  }
  return densities;
}

std::vector<double> Transfer::heat(const std::vector<double>& heat) const {
  std::vector<double> densities(body_.n_points());
  for (int slice = 0; slice < slices_.count(); ++slice) {
    for (const auto& [point, density] : heat_of(slice, heat)) densities[point] += density;
  }
  return densities;
}

std::vector<mesh::Point> Transfer::force(const std::vector<mesh::Point>& force) const {
  std::vector<PointTree::Place> components(force.size());
  for (std::size_t site = 0; site < force.size(); ++site) {
    const Image image = overlay_.of_site(site);
    for (int axis = 0; axis < 3; ++axis)
      components[site][axis] = fem::dot(force[site], image.axes[axis]);
  }
  std::vector<mesh::Point> densities(body_.n_points());
  for (const std::vector<Receiver>& of_slice : receivers_) {
    for (const Receiver& receiver : of_slice) {
      PointTree::Place sum{};
      for (std::size_t k = receiver.first_link; k < receiver.end_link; ++k) {
        fem::add_scaled(sum, links_[k].weight, components[links_[k].site]);
      }
      const Image image = overlay_.of_point(receiver.position);
      for (int axis = 0; axis < 3; ++axis)
        fem::add_scaled(densities[receiver.point], sum[axis], image.axes[axis]);
    }
  }
  return densities;
}

}  // namespace coldfield::coupling
