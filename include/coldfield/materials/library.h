#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "coldfield/input/declaration.h"
#include "coldfield/input/section.h"
#include "coldfield/input/warnings.h"

namespace coldfield::materials {

/// Adds the `Materials` section to the file's declaration.
void declare(input::Declaration& file);

/// The declaration of one material, to which each physics adds the properties that it reads.
input::Declaration& properties(input::Declaration& file);

class Material {
 public:
  /// `built_in` holds the properties that stand unless the section sets them.
  Material(input::Section section, input::Entry used_at,
           std::map<std::string, input::Entry> built_in = {});

  std::string name() const { return used_at_.text(); }

  /// The property or its default, if there is either.
  std::optional<input::Entry> find(const std::string& property) const;

  /// Throws an InputError if the material lacks the property.
  input::Entry operator[](const std::string& property) const;

 private:
  input::Section section_;
  input::Entry used_at_;
  std::map<std::string, input::Entry> built_in_;
};

class Library {
 public:
  /// `warnings` hears when a built-in fit is used outside its range.
  explicit Library(const input::Section& file,
                   std::shared_ptr<input::Warnings> warnings = std::make_shared<input::Warnings>());

  /// The material that the entry names: the file's own, or else a built-in one.
  Material find(const input::Entry& name) const;

 private:
  std::vector<input::Section> sections_;
  input::Section defaults_;
  std::shared_ptr<input::Warnings> warnings_;
};

}  // namespace coldfield::materials
