// deal.II's Lagrange elements and quadrature rules, with the functions in Gmsh's order.

#include "reference_cell.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>

#include <functional>
#include <memory>

namespace coldfield::fem {
namespace {

struct ReferenceCell {
  std::function<void(const mesh::Point&, double weight, ReferenceValues&)> append;
  ReferenceValues at_gauss_points;
  ReferenceValues at_nodes;
};

template <int dim>
dealii::Point<dim> to_dealii(const mesh::Point& point) {
  dealii::Point<dim> converted;
  for (int axis = 0; axis < dim; ++axis) converted[axis] = point[axis];
  return converted;
}

template <int dim>
mesh::Point from_dealii(const dealii::Tensor<1, dim>& vector) {
  mesh::Point converted{};
  for (int axis = 0; axis < dim; ++axis) converted[axis] = vector[axis];
  return converted;
}

void stack(ReferenceValues& table, std::size_t n_nodes) {
  table.stacked.resize(4 * table.values.size());
  for (std::size_t k = 0; k < table.values.size(); ++k) {
    double* column = &table.stacked[4 * (k - k % n_nodes) + k % n_nodes];
    column[0] = table.values[k];
    for (int axis = 0; axis < 3; ++axis) column[(axis + 1) * n_nodes] = table.gradients[k][axis];
  }
}

template <int dim>
ReferenceCell tabulate(mesh::Shape shape, int order) {
  std::shared_ptr<const dealii::FE_Poly<dim>> element;
  dealii::Quadrature<dim> rule;
  if (is_simplex(shape)) {
    element = std::make_shared<dealii::FE_SimplexP<dim>>(order);
    // Exact to degree 2 for linear elements, and to degree 5 for quadratic ones.
    rule = dealii::QWitherdenVincentSimplex<dim>(order == 1 ? 1 : 3, order != 1);
  } else {
    element = std::make_shared<dealii::FE_Q<dim>>(order);
    rule = dealii::QGauss<dim>(order + 1);
  }

  const std::vector<mesh::Point>& nodes = mesh::reference_nodes(shape, order);
  std::vector<unsigned> function_of_node;
  for (const mesh::Point& node : nodes) {
    unsigned function = 0;
    while (element->shape_value(function, to_dealii<dim>(node)) < 0.5) ++function;
    function_of_node.push_back(function);
  }

  ReferenceCell cell;
  cell.append = [=, values = std::vector<double>(nodes.size()),
                 slopes = std::vector<dealii::Tensor<1, dim>>(nodes.size())](
                    const mesh::Point& point, double weight, ReferenceValues& table) mutable {
    std::vector<dealii::Tensor<2, dim>> second;
    std::vector<dealii::Tensor<3, dim>> third;
    std::vector<dealii::Tensor<4, dim>> fourth;
    element->get_poly_space().evaluate(to_dealii<dim>(point), values, slopes, second, third,
                                       fourth);
    table.points.push_back(point);
    table.weights.push_back(weight);
    for (const unsigned function : function_of_node) {
      table.values.push_back(values[function]);
      table.gradients.push_back(from_dealii(slopes[function]));
    }
  };
  for (unsigned q = 0; q < rule.size(); ++q) {
    cell.append(from_dealii<dim>(rule.point(q)), rule.weight(q), cell.at_gauss_points);
  }
  for (const mesh::Point& node : nodes) cell.append(node, 1, cell.at_nodes);
  for (double& value : cell.at_nodes.values) value = value > 0.5 ? 1 : 0;
  stack(cell.at_gauss_points, nodes.size());
  return cell;
}

ReferenceCell tabulate_vertex() {
  const ReferenceValues one{{mesh::Point{}}, {1}, {1}, {mesh::Point{}}, {1, 0, 0, 0}};
  return {[one](const mesh::Point&, double, ReferenceValues& table) { table = one; }, one, one};
}

const ReferenceCell& reference_cell(mesh::Shape shape, int order) {
  static std::array<std::array<ReferenceCell, 2>, 6> known;
  ReferenceCell& cell = known[static_cast<std::size_t>(shape)][order - 1];
  if (!cell.append) {
    const int dimension = mesh::dimension_of(shape);
    cell = dimension == 0   ? tabulate_vertex()
           : dimension == 1 ? tabulate<1>(shape, order)
           : dimension == 2 ? tabulate<2>(shape, order)
                            : tabulate<3>(shape, order);
  }
  return cell;
}

}  // namespace

const ReferenceValues& reference_values(mesh::Shape shape, int order, CellValues::At points) {
  const ReferenceCell& cell = reference_cell(shape, order);
  return points == CellValues::At::nodes ? cell.at_nodes : cell.at_gauss_points;
}

void evaluate_reference(mesh::Shape shape, int order, const mesh::Point& point,
                        ReferenceValues& values) {
  values.points.clear();
  values.weights.clear();
  values.values.clear();
  values.gradients.clear();
  reference_cell(shape, order).append(point, 1, values);
}

}  // namespace coldfield::fem
