#include "model.h"

namespace coldfield::coupling {

void Model::declare(input::Declaration& file) {
  file.subsection({"Coupling", "How the physics are joined, and when a run ends early."});
}

Model::Model(const input::Section& /*file*/, const fem::Context& /*context*/) {}
Model::~Model() = default;

std::string Model::description() const {
  return "";
}
bool Model::has_time() const {
  return false;
}
bool Model::finished() const {
  return true;
}
double Model::time() const {
  return 0;
}
double Model::end_time() const {
  return 0;
}
void Model::advance() {}

}  // namespace coldfield::coupling
