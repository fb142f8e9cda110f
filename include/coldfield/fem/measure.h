#pragma once

#include <mpi.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "coldfield/fem/cell_values.h"
#include "coldfield/input/entry.h"

namespace coldfield::fem {

/// `heat.outflow(cold)` as the user wrote it; `name` is "outflow".
struct MeasureCall {
  input::Entry whole;
  std::string name;
  std::vector<input::Entry> arguments;

  /// Refuses any other number of arguments; `usage` is such as "outflow(boundary)".
  void expect(std::size_t least, std::size_t most, const std::string& usage) const;

  /// Refuses the name, suggesting one of the physics' own or of the field measures.
  [[noreturn]] void refuse(std::vector<std::string> own_names) const;
};

/// Gives the present value, the same on all ranks, or nothing while it is not yet known.
using Measure = std::function<std::optional<double>()>;

class PointLocator;

/// A solution on a mesh, as the measures see it.
class Field {
 public:
  virtual ~Field() = default;

  /// This rank's cells, and any that `holds` leaves to other ranks.
  virtual const mesh::Mesh& mesh() const = 0;
  virtual bool holds(int /*dimension*/, int /*index*/) const { return true; }
  virtual Geometry geometry() const = 0;
  virtual MPI_Comm communicator() const = 0;

  /// What `sample` gives, beside x, y and z.
  virtual input::VarSet variables() const = 0;

  /// Whether these variables have values yet.
  virtual bool knows(const input::VarSet& wanted) const = 0;

  /// Sets at least the wanted variables at point q of the element.
  virtual void sample(const CellValues& element, int q, const input::VarSet& wanted,
                      input::FieldValues& values) const = 0;

  /// The group that a measure's region names. A physics with thin regions also takes curves.
  virtual const mesh::Group& region(const input::Entry& name) const;

  /// What an integral over the element is multiplied by: the thickness of a thin region.
  virtual double thickness(int /*dimension*/, int /*index*/) const { return 1; }

  /// The thin regions, which a measure that names no region takes beside the cells.
  virtual std::vector<const mesh::Group*> thin_regions() const { return {}; }

  /// Built when first asked for.
  const PointLocator& locator() const;

 protected:
  void mesh_changed() { locator_.reset(); }

 private:
  mutable std::shared_ptr<const PointLocator> locator_;
};

/// `integral`, `mean`, `max`, `min`, `at` or `line_mean`, if the call is one of them. The field
/// must outlive the measure.
std::optional<Measure> field_measure(const MeasureCall& call, const Field& field);

}  // namespace coldfield::fem
