#include "analysis.h"

namespace coldfield::magnetics {

std::unique_ptr<Analysis> make_general_analysis(Discretization& problem) {
  switch (problem.model().settings.analysis) {
    case AnalysisKind::harmonic:
      return make_harmonic_analysis(problem);
    case AnalysisKind::transient:
      return make_transient_analysis(problem);
    case AnalysisKind::periodic:
      return make_periodic_analysis(problem);
    default:
      return make_static_analysis(problem);
  }
}

}  // namespace coldfield::magnetics
