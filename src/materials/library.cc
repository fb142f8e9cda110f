#include "coldfield/materials/library.h"

#include <fmt/format.h>

#include "coldfield/input/text.h"

namespace coldfield::materials {

void declare(input::Declaration& file) {
  input::Declaration materials("Materials",
                               "One subsection for each material, under your name for it.");
  materials.subsection({"", "A material needs only the properties that its physics ask for."});
  file.subsection(materials);
}

input::Declaration& properties(input::Declaration& file) {
  return file.declared_subsection("Materials").declared_subsection("");
}

Material::Material(input::Section section, input::Entry used_at)
    : section_(std::move(section)), used_at_(std::move(used_at)) {}

std::optional<input::Entry> Material::find(const std::string& property) const {
  return section_.find(property);
}

input::Entry Material::operator[](const std::string& property) const {
  std::optional<input::Entry> value = find(property);
  if (!value) {
    used_at_.fail(fmt::format("'{}' ({}) needs 'set {} = ...' to be used here", name(),
                              section_.location().text(), property));
  }
  return *std::move(value);
}

Library::Library(const input::Section& file)
    : sections_(file.subsection("Materials").subsections("")) {}

Material Library::find(const input::Entry& name) const {
  std::vector<std::string> valid;
  for (const input::Section& section : sections_) {
    if (section.heading() == name.text()) return {section, name};
    valid.push_back(section.heading());
  }
  name.fail(
      fmt::format("unknown material '{}'{}", name.text(), input::suggest(name.text(), valid)));
}

}  // namespace coldfield::materials
