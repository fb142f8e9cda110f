#include "coldfield/mesh/load.h"

#include <fmt/format.h>
#include <gmsh.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>

#include "coldfield/input/expression.h"
#include "coldfield/input/text.h"
#include "geometry_constants.h"
#include "gmsh_model.h"

namespace coldfield::mesh {
namespace {

namespace fs = std::filesystem;

// Gmsh lengthens two search paths each time it starts, and the C library keeps every value that a
// variable has had. Over a campaign, that would come to gigabytes.
void initialize_gmsh() {
  std::vector<std::pair<const char*, std::string>> paths{{"PATH", "/bin:/usr/bin"},
                                                         {"PYTHONPATH", ""}};
  for (auto& [name, value] : paths) {
    if (const char* present = std::getenv(name)) value = present;
  }
  gmsh::initialize(0, nullptr, false);
  for (const auto& [name, value] : paths) setenv(name, value.c_str(), 1);
}

// Gmsh with its default options and no model. A file may set any option, and the next file must not
// inherit it.
class GmshSession {
 public:
  GmshSession() {
    initialize_gmsh();
    gmsh::option::setNumber("General.Terminal", 0);
    gmsh::option::setNumber("General.Verbosity", 1);
    gmsh::option::setNumber("General.NumThreads", 1);
    // An exception thrown within Gmsh's OpenMP regions would abort the process.
    gmsh::option::setNumber("General.AbortOnError", 1);
    gmsh::logger::start();
  }
  ~GmshSession() {
    gmsh::logger::stop();
    gmsh::onelab::clear();
    gmsh::clear();
    gmsh::finalize();
  }
  GmshSession(const GmshSession&) = delete;
  GmshSession& operator=(const GmshSession&) = delete;

  static std::optional<std::string> first_error() {
    std::vector<std::string> log;
    gmsh::logger::get(log);
    const std::string_view mark = "Error: ";
    for (const std::string& line : log) {
      if (line.rfind(mark, 0) == 0) return line.substr(mark.size());
    }
    return std::nullopt;
  }
};

// Gmsh 4.8 has no call that sets a variable, so it is given a file that does.
void assign_variables(const std::string& assignments) {
  std::string name = (fs::temp_directory_path() / "coldfield-XXXXXX.geo").string();
  const int descriptor = mkstemps(name.data(), 4);
  const bool written =
      descriptor >= 0 && write(descriptor, assignments.data(), assignments.size()) ==
                             static_cast<ssize_t>(assignments.size());
  const std::string cause = written ? "" : std::strerror(errno);
  if (descriptor >= 0) close(descriptor);
  if (written) gmsh::merge(name);
  unlink(name.c_str());
  if (!written) throw WriteError(fmt::format("cannot write '{}': {}", name, cause));
}

// Only numbers reach Gmsh, never the user's text: a .geo file can run commands.
std::string assignments_for(const input::Entry& file, const Request& request) {
  using input::Var;
  input::FieldValues slice;
  slice[Var::z] = request.z.value_or(0);
  const input::VarSet known = request.z ? input::VarSet{Var::z} : input::VarSet{};
  std::string assignments;
  for (const std::string& name : geometry_constants(file.file(), file.location())) {
    if (file.scope().find(name) == nullptr && !(name == "z" && request.z)) continue;
    const input::Expression value = file.with_text(name).expression(input::VarSet::all());
    if (const auto unknown = value.variables() - known; !unknown.empty()) {
      file.fail(fmt::format("{} needs one number for '{}', but that depends on {}{}", file.text(),
                            name, unknown.names().front(),
                            unknown.has(Var::z) ? "; set Coupling/Slices" : ""));
    }
    assignments += fmt::format("{} = {:.17e};\n", name, value(slice));
  }
  return assignments;
}

void set_order(int order) {
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types);
  const std::vector<int> wanted =
      order == 1 ? std::vector{15, 1, 2, 3, 4, 5} : std::vector{15, 8, 9, 10, 11, 12};
  const bool has_order = std::all_of(types.begin(), types.end(), [&](int type) {
    return std::count(wanted.begin(), wanted.end(), type) > 0;
  });
  if (has_order) return;
  gmsh::option::setNumber("Mesh.SecondOrderIncomplete", 0);
  gmsh::model::mesh::setOrder(order);
}

void check_flat(const Mesh& mesh, const input::Entry& file) {
  const auto [low, high] = mesh.bounding_box();
  if (high[2] - low[2] > 1e-9 * std::hypot(high[0] - low[0], high[1] - low[1])) {
    file.fail(fmt::format("a 2D mesh must lie in the x-y plane, but {} spans z from {:g} to {:g}",
                          mesh.file, low[2], high[2]));
  }
}

}  // namespace

Mesh load(const input::Entry& file, const Request& request) {
  const fs::path path = file.file();
  const std::string extension = input::canonical(path.extension().string());
  if (extension != ".geo" && extension != ".msh") {
    file.fail(fmt::format("'{}' is neither a .geo nor a .msh file", file.text()));
  }
  const bool is_geometry = extension == ".geo";
  const std::string assignments = is_geometry ? assignments_for(file, request) : "";

  const GmshSession session;
  const auto attempt = [&](const auto& step) {
    std::optional<std::string> error;
    try {
      step();
    } catch (const std::string& thrown) {
      error = thrown;
    } catch (const std::exception& thrown) {
      error = thrown.what();
    }
    if (const auto logged = GmshSession::first_error()) error = logged;
    if (error) file.fail(fmt::format("Gmsh cannot use {}: {}", file.text(), *error));
  };
  if (!assignments.empty()) assign_variables(assignments);
  attempt([&] { gmsh::merge(path.string()); });
  if (is_geometry) attempt([&] { gmsh::model::mesh::generate(request.dimension); });
  attempt([&] { set_order(request.order); });

  Mesh mesh = copy_gmsh_model(file, request);
  if (mesh.dimension == 2) check_flat(mesh, file);
  return mesh;
}

input::Declaration& declare(input::Declaration& physics) {
  return physics.file("Mesh", "A `.geo` or `.msh` file.")
      .entry("Mesh unit", "", "m",
             "The length that 1 stands for in that file, such as `mm`; a metre if not set.");
}

Mesh load(const input::Section& physics, const Request& request) {
  const std::optional<input::Entry> unit = physics.find("Mesh unit");
  const double metres = unit && unit->text() != "m" ? unit->number(input::Range::positive) : 1;
  Mesh mesh = load(physics["Mesh"], request);
  for (Point& node : mesh.nodes) {
    for (double& coordinate : node) coordinate *= metres;
  }
  return mesh;
}

}  // namespace coldfield::mesh
