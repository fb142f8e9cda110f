#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "coldfield/input/declaration.h"
#include "coldfield/input/section.h"
#include "coldfield/input/warnings.h"

namespace coldfield::input {

/// The root of every parameter file, with the sections that this part reads itself.
Declaration declare_file();

/// A parameter file, checked against its declaration, with its constants worked out.
class ParameterFile {
 public:
  /// Each override is `NAME=VALUE`, where NAME is a constant or a path such as `Heat/End time`.
  /// The file's expressions may call the `functions`, which a program of your own can add.
  ParameterFile(const std::filesystem::path& file, const Declaration& declaration,
                const std::vector<std::string>& overrides = {}, const Scope& functions = {});

  Section root() const { return {root_, scope_}; }

  /// The same file with other values for some of its constants: one design of a campaign.
  ParameterFile with_constants(const std::map<std::string, double>& values) const;

  /// One self-contained file, with the overrides, the defaults and absolute paths.
  std::string as_run() const;

  /// Shared by all designs of the file.
  const std::shared_ptr<Warnings>& warnings() const { return warnings_; }

 private:
  std::shared_ptr<Warnings> warnings_ = std::make_shared<Warnings>();
  std::shared_ptr<const SectionNode> root_;
  std::shared_ptr<const Scope> functions_;
  std::shared_ptr<const Scope> scope_;
};

}  // namespace coldfield::input
