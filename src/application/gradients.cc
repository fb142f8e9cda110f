#include "gradients.h"

#include "input/derivatives.h"
#include "magnetics/coils/coils.h"

namespace coldfield::application {

std::map<std::string, std::vector<double>> exact_gradients(
    const input::ParameterFile& file, const std::vector<std::string>& constants) {
  input::Differentiator differentiate(file.root().subsection("Constants"), constants);
  try {
    for (const input::Section& section : file.root().subsections("Magnetics")) {
      if (magnetics::coils::are_in(section)) magnetics::coils::add_measures(section, differentiate);
    }
  } catch (const input::NotDifferentiable&) {
    return {};
  }
  std::map<std::string, std::vector<double>> gradients;
  for (const input::Entry& result : file.root().subsection("Results").entries()) {
    std::optional<input::Dual> value = differentiate.try_on(result);
    if (value) gradients[result.name()] = value->slopes;
    differentiate.define(result.name(), std::move(value));
  }
  return gradients;
}

}  // namespace coldfield::application
