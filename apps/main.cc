#include "coldfield/application/command_line.h"

int main(int argc, char** argv) {
  return coldfield::application::run_command_line(argc, argv);
}
