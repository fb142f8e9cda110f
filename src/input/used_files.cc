#include "used_files.h"

#include "coldfield/input/entry.h"
#include "section_node.h"

namespace coldfield::input {
namespace {

void add_named_files(const SectionNode& node, std::vector<std::filesystem::path>& files) {
  for (const Assignment& set : node.assignments) {
    const EntryDeclaration* declared = node.declaration->find_entry(set.name);
    if (declared == nullptr || !declared->is_file) continue;
    files.push_back(Entry(set.name, set.text, set.location, nullptr).file());
  }
  for (const SectionNode& child : node.children) add_named_files(child, files);
}

}  // namespace

std::vector<std::filesystem::path> files_used_by(const std::filesystem::path& file,
                                                 const Declaration& declaration) {
  SectionNode root{std::make_shared<Declaration>(declaration), {}, {file.string()}, {}, {}};
  std::vector<std::filesystem::path> files = parse_file(file, root);
  add_named_files(root, files);
  return files;
}

}  // namespace coldfield::input
