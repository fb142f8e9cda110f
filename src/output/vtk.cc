#include "vtk.h"

#include <fmt/format.h>

#include <cstdint>
#include <deque>

#include "files.h"
#include "regions.h"

namespace coldfield::output {
namespace {

std::string opening(const char* type) {
  return fmt::format(
      "<?xml version=\"1.0\"?>\n"
      "<VTKFile type=\"{0}\" version=\"1.0\" byte_order=\"{1}\" header_type=\"UInt64\">\n<{0}>\n",
      type, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian");
}

std::string attributes(const char* type, const std::string& name, int n_components) {
  return fmt::format(R"(type="{}" Name="{}" NumberOfComponents="{}")", type, name, n_components);
}

std::uint8_t vtk_type(mesh::Shape shape, int order) {
  constexpr std::array<std::array<std::uint8_t, 6>, 2> types{
      {{1, 3, 5, 9, 10, 12}, {1, 21, 22, 28, 24, 29}}};
  return types[order - 1][static_cast<std::size_t>(shape)];
}

// Arrays that follow the XML as raw bytes, each behind its length. It copies none of them.
class AppendedData {
 public:
  template <typename T>
  std::string tag(const std::string& attributes, const std::vector<T>& values) {
    const std::uint64_t& length = lengths_.emplace_back(values.size() * sizeof(T));
    parts_.emplace_back(reinterpret_cast<const char*>(&length), sizeof(length));
    parts_.emplace_back(reinterpret_cast<const char*>(values.data()), length);
    return fmt::format("<DataArray {} format=\"appended\" offset=\"{}\"/>\n", attributes,
                       std::exchange(offset_, offset_ + sizeof(length) + length));
  }

  std::vector<std::string_view> between(std::string_view head, std::string_view tail) const {
    std::vector<std::string_view> all{head};
    all.insert(all.end(), parts_.begin(), parts_.end());
    all.push_back(tail);
    return all;
  }

 private:
  std::deque<std::uint64_t> lengths_;
  std::vector<std::string_view> parts_;
  std::uint64_t offset_ = 0;
};

// Integers, since many readers other than ParaView fail on an array of strings.
std::string numbers_by_name(const std::vector<RegionName>& regions) {
  std::string xml = "<FieldData>\n";
  for (const RegionName& region : regions) {
    xml += fmt::format(
        R"(<DataArray {} ComponentName0="region" ComponentName1="dimension" NumberOfTuples="1" )"
        "format=\"ascii\">{} {}</DataArray>\n",
        attributes("Int32", escaped_for_xml(region.name), 2), region.number, region.dimension);
  }
  return xml + "</FieldData>\n";
}

}  // namespace

std::vector<int> nodes_in_vtk_order(const mesh::Element& element) {
  constexpr std::array hexahedron{8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20};
  std::vector<int> nodes = element.nodes;
  if (nodes.size() == 10) std::swap(nodes[8], nodes[9]);
  if (nodes.size() == 27) {
    for (std::size_t i = 0; i < hexahedron.size(); ++i) nodes[8 + i] = element.nodes[hexahedron[i]];
  }
  return nodes;
}

void write_vtu(const std::filesystem::path& file, const Snapshot& piece,
               const std::vector<RegionName>& regions) {
  std::vector<int> connectivity;
  std::vector<std::int64_t> ends;
  std::vector<std::uint8_t> types;
  for (const mesh::Element& cell : piece.cells) {
    const std::vector<int> nodes = nodes_in_vtk_order(cell);
    connectivity.insert(connectivity.end(), nodes.begin(), nodes.end());
    ends.push_back(static_cast<std::int64_t>(connectivity.size()));
    types.push_back(vtk_type(cell.shape, piece.order));
  }

  AppendedData data;
  std::string xml = opening("UnstructuredGrid") + numbers_by_name(regions);
  xml += fmt::format("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n", piece.points.size(),
                     piece.cells.size());
  xml += "<Points>\n" + data.tag(attributes("Float64", "Points", 3), piece.points);
  xml += "</Points>\n<Cells>\n" + data.tag(attributes("Int32", "connectivity", 1), connectivity);
  xml += data.tag(attributes("Int64", "offsets", 1), ends);
  xml += data.tag(attributes("UInt8", "types", 1), types);
  xml += "</Cells>\n<CellData>\n" + data.tag(attributes("Int32", "region", 1), piece.regions);
  xml += "</CellData>\n<PointData>\n";
  for (const NodalField& field : piece.fields) {
    xml += data.tag(attributes("Float64", field.name, field.n_components), field.values);
  }
  xml += "</PointData>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_";
  replace_file(file, data.between(xml, "\n</AppendedData>\n</VTKFile>\n"));
}

void write_pvtu(const std::filesystem::path& file, const Snapshot& sample,
                const std::vector<std::string>& pieces) {
  const auto tag = [](const std::string& text) { return "<PDataArray " + text + "/>\n"; };
  std::string xml = opening("PUnstructuredGrid");
  xml += "<PPoints>\n" + tag(attributes("Float64", "Points", 3)) + "</PPoints>\n";
  xml += "<PCellData>\n" + tag(attributes("Int32", "region", 1)) + "</PCellData>\n<PPointData>\n";
  for (const NodalField& field : sample.fields) {
    xml += tag(attributes("Float64", field.name, field.n_components));
  }
  xml += "</PPointData>\n";
  for (const std::string& piece : pieces) xml += fmt::format("<Piece Source=\"{}\"/>\n", piece);
  replace_file(file, {xml, "</PUnstructuredGrid>\n</VTKFile>\n"});
}

void write_pvd(const std::filesystem::path& file,
               const std::vector<std::pair<double, std::string>>& frames) {
  std::string xml = opening("Collection");
  for (const auto& [time, name] : frames) {
    xml += fmt::format("<DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", time, name);
  }
  replace_file(file, {xml, "</Collection>\n</VTKFile>\n"});
}

}  // namespace coldfield::output
