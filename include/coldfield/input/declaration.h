#pragma once

#include <string>
#include <vector>

namespace coldfield::input {

struct EntryDeclaration {
  std::string name;
  std::string default_text;  ///< Empty where the entry has no default.
  std::string unit;
  std::string meaning;
  std::vector<std::string> options;
  bool is_file = false;
};

/// What a section of the parameter file may hold. Checking, defaults and the reference all come
/// from it.
class Declaration {
 public:
  /// An empty `kind` declares sections that are headed by the user's name alone, as materials are.
  Declaration(std::string kind, std::string meaning);

  Declaration& entry(std::string name, std::string default_text, std::string unit,
                     std::string meaning);
  Declaration& choice(std::string name, std::string default_text, std::vector<std::string> options,
                      std::string meaning);
  Declaration& file(std::string name, std::string meaning);
  Declaration& subsection(Declaration subsection);

  /// The heading goes on with the user's names, as in `Region core, yoke`.
  Declaration& with_names();

  /// The user invents the entries' names, as in `Constants`.
  Declaration& with_user_entries();

  const std::string& kind() const { return kind_; }
  bool takes_names() const { return takes_names_; }
  bool takes_user_entries() const { return takes_user_entries_; }
  const std::vector<EntryDeclaration>& entries() const { return entries_; }
  const std::vector<Declaration>& subsections() const { return subsections_; }

  /// Ignores letter case and spacing.
  const EntryDeclaration* find_entry(const std::string& name) const;

  /// Lets another part add to a subsection that is already declared.
  Declaration& declared_subsection(const std::string& kind);

  /// The reference of all subsections, in Markdown.
  std::string reference() const;

 private:
  void append_reference(std::string& page, const std::string& parent) const;

  std::string kind_;
  std::string meaning_;
  bool takes_names_;
  bool takes_user_entries_ = false;
  std::vector<EntryDeclaration> entries_;
  std::vector<Declaration> subsections_;
};

}  // namespace coldfield::input
