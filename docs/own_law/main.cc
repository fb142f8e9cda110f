#include <coldfield/application/command_line.h>

int main(int argc, char** argv) {
  const auto kim = [](const double* B) { return 1e7 / (1 + B[0] / 0.025); };
  coldfield::input::Scope laws;
  laws.define("kim",
              std::make_shared<coldfield::input::Function>(coldfield::input::Function{1, kim}));
  return coldfield::application::run_command_line(argc, argv, laws);
}
