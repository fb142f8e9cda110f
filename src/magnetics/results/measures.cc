#include "measures.h"

#include "call.h"
#include "force.h"
#include "integrals.h"

namespace coldfield::magnetics {
namespace {

void require_planar(const Call& call) {
  call.require(call.model().settings.geometry == fem::Geometry::planar,
               "is zero by symmetry about the axis; the outward load is integral(fx, region)");
}

template <double Vector2::*component>
fem::Measure moment(const Call& call, const SolutionField& field) {
  call.expect(0, 1, "region");
  if (component == &Vector2::x) require_planar(call);
  return [&field, regions = call.regions()] {
    double sum = 0;
    for (const int region : regions) sum += magnetic_moment(field, region).*component;
    return sum;
  };
}

template <double Vector2::*component>
fem::Measure force(const Call& call, const SolutionField& field) {
  if (call.arguments().empty() && field.problem().machine.rotor) {
    call.require(field.problem().machine.rotor->is_whole_ring(),
                 "of the rotor needs the whole ring; in a sector, take pole_pull(pole)");
    return [&field] { return field.meters().forces().force.*component; };
  }
  call.expect(1, 1, "region");
  if (component == &Vector2::x) require_planar(call);
  return [&field, meter = ForceMeter(call.model(), call.region(), call.arguments()[0])] {
    return meter(field).force.*component;
  };
}

fem::Measure torque(const Call& call, const SolutionField& field) {
  if (call.arguments().empty() && field.problem().machine.rotor)
    return [&field] { return field.meters().forces().torque; };
  const std::size_t n_arguments = call.arguments().size() > 1 ? 3 : 1;
  call.expect(n_arguments, n_arguments, "region[, x, y]");
  require_planar(call);
  std::vector<input::Expression> pivot;
  for (std::size_t i = 1; i < n_arguments; ++i) pivot.push_back(call.arguments()[i].expression({}));
  return [&field, pivot, meter = ForceMeter(call.model(), call.region(), call.arguments()[0])] {
    const Wrench wrench = meter(field);
    return wrench.torque - (pivot.empty() ? 0 : cross({pivot[0](), pivot[1]()}, wrench.force));
  };
}

fem::Measure linear_iterations(const Call& call, const SolutionField& field) {
  call.expect(0, 0, "");
  return [&field] { return field.problem().equations->most_iterations(); };
}

}  // namespace

MeasureMakers plane_measures(const SolutionField& field) {
  const auto on_field = [&field](fem::Measure (*maker)(const Call&, const SolutionField&)) {
    return [&field, maker](const Call& call) { return maker(call, field); };
  };
  return {{"moment_x", on_field(moment<&Vector2::x>)},
          {"moment_y", on_field(moment<&Vector2::y>)},
          {"force_x", on_field(force<&Vector2::x>)},
          {"force_y", on_field(force<&Vector2::y>)},
          {"torque", on_field(torque)},
          {"linear_iterations", on_field(linear_iterations)}};
}

}  // namespace coldfield::magnetics
