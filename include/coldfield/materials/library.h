#pragma once

#include <optional>
#include <string>
#include <vector>

#include "coldfield/input/declaration.h"
#include "coldfield/input/section.h"

namespace coldfield::materials {

/// Adds the `Materials` section to the file's declaration.
void declare(input::Declaration& file);

/// The declaration of one material, to which each physics adds the properties that it reads.
input::Declaration& properties(input::Declaration& file);

class Material {
 public:
  Material(input::Section section, input::Entry used_at);

  std::string name() const { return section_.heading(); }

  /// The property or its default, if there is either.
  std::optional<input::Entry> find(const std::string& property) const;

  /// Throws an InputError if the material lacks the property.
  input::Entry operator[](const std::string& property) const;

 private:
  input::Section section_;
  input::Entry used_at_;
};

class Library {
 public:
  explicit Library(const input::Section& file);

  /// The material that the entry names.
  Material find(const input::Entry& name) const;

 private:
  std::vector<input::Section> sections_;
};

}  // namespace coldfield::materials
