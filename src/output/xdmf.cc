#include "xdmf.h"

#include <fmt/format.h>

#include <sstream>

#include "coldfield/input/collective.h"
#include "files.h"
#include "hdf5_file.h"
#include "regions.h"
#include "vtk.h"

namespace coldfield::output {
namespace {

// ParaView fails on a hexahedron of 27 nodes among mixed cells, so it is given the first 20.
constexpr std::size_t most_nodes = 20;

// The Xdmf3 readers of ParaView mislabel the six components of a symmetric tensor, but not all
// nine.
constexpr const char* full_tensor = "_full";

std::vector<double> rearranged(const std::vector<double>& tensors, const std::vector<int>& order) {
  std::vector<double> values;
  values.reserve(tensors.size() / 6 * order.size());
  for (std::size_t first = 0; first < tensors.size(); first += 6) {
    for (const int component : order) values.push_back(tensors[first + component]);
  }
  return values;
}

std::vector<std::int64_t> mixed_topology(const Snapshot& piece, std::int64_t first_point) {
  constexpr std::array<std::array<int, 6>, 2> types{{{1, 2, 4, 5, 6, 9}, {1, 34, 36, 35, 38, 48}}};
  std::vector<std::int64_t> numbers;
  for (const mesh::Element& cell : piece.cells) {
    const int type = types[piece.order - 1][static_cast<std::size_t>(cell.shape)];
    numbers.push_back(type);
    if (type <= 2) numbers.push_back(type);  // These two also give their number of nodes.
    std::vector<int> nodes = nodes_in_vtk_order(cell);
    nodes.resize(std::min(nodes.size(), most_nodes));
    for (const int node : nodes) numbers.push_back(first_point + node);
  }
  return numbers;
}

// A rank with no cells may not know the fields.
std::vector<NodalField> empty_fields_of_first_rank(MPI_Comm communicator, const Snapshot& piece) {
  std::string text;
  for (const NodalField& field : piece.fields)
    text += fmt::format("{} {}\n", field.name, field.n_components);
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, 0, communicator);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, 0, communicator);
  std::vector<NodalField> fields;
  std::istringstream stream(text);
  for (NodalField field{}; stream >> field.name >> field.n_components;) fields.push_back(field);
  return fields;
}

std::string data_item(const XdmfFrame& frame, const std::string& table, double rows, int width,
                      const char* type = "Float") {
  return fmt::format(
      R"(<DataItem Dimensions="{:.0f} {}" NumberType="{}" Precision="8" Format="HDF">{}:/{}</DataItem>)",
      rows, width, type, frame.file, table);
}

}  // namespace

std::array<double, 3> write_hdf5_frame(const std::filesystem::path& file, MPI_Comm communicator,
                                       const Snapshot& piece) {
  const auto n_points = static_cast<std::int64_t>(piece.points.size());
  std::int64_t end = 0;
  MPI_Scan(&n_points, &end, 1, MPI_INT64_T, MPI_SUM, communicator);
  const std::vector<std::int64_t> topology = mixed_topology(piece, end - n_points);
  const std::vector<std::int64_t> regions(piece.regions.begin(), piece.regions.end());
  std::vector<double> points;
  for (const mesh::Point& point : piece.points)
    points.insert(points.end(), point.begin(), point.end());

  std::vector<Rows> tables{{"points", points, 3}, {"cells", topology}, {"region", regions}};
  std::vector<NodalField> fields = empty_fields_of_first_rank(communicator, piece);
  if (!piece.fields.empty()) fields = piece.fields;
  for (std::size_t i = 0, count = fields.size(); i < count; ++i) {
    if (fields[i].n_components != 6) continue;
    fields.push_back({fields[i].name + full_tensor, 9,
                      rearranged(fields[i].values, {0, 3, 5, 3, 1, 4, 5, 4, 2})});
    fields[i].values = rearranged(fields[i].values, {0, 3, 5, 1, 4, 2});
  }
  for (const NodalField& field : fields) {
    tables.emplace_back(field.name, field.values, field.n_components);
  }
  write_hdf5(file, communicator, tables);
  std::array sizes{static_cast<double>(n_points), static_cast<double>(regions.size()),
                   static_cast<double>(topology.size())};
  over_ranks(communicator, MPI_SUM, sizes.data(), sizes.size());
  return sizes;
}

void write_xdmf(const std::filesystem::path& file, const Snapshot& sample,
                const std::vector<RegionName>& regions, const std::vector<XdmfFrame>& frames) {
  std::string xml =
      "<?xml version=\"1.0\"?>\n<Xdmf Version=\"3.0\"><Domain>\n"
      "<Grid Name=\"frames\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
  const auto add_attribute = [&](const std::string& name, int n_components, const char* centre,
                                 const std::string& item) {
    const char* kind = n_components == 1 ? "Scalar" : n_components == 3 ? "Vector" : "Tensor";
    xml += fmt::format("<Attribute Name=\"{}\" AttributeType=\"{}\" Center=\"{}\">{}</Attribute>\n",
                       name, kind, centre, item);
  };
  for (const XdmfFrame& frame : frames) {
    const auto [n_points, n_cells, n_numbers] = frame.sizes;
    xml += fmt::format("<Grid Name=\"fields\" GridType=\"Uniform\"><Time Value=\"{}\"/>\n",
                       frame.time);
    xml +=
        fmt::format("<Topology TopologyType=\"Mixed\" NumberOfElements=\"{:.0f}\">{}</Topology>\n",
                    n_cells, data_item(frame, "cells", n_numbers, 1, "Int"));
    xml += fmt::format("<Geometry GeometryType=\"XYZ\">{}</Geometry>\n",
                       data_item(frame, "points", n_points, 3));
    add_attribute("region", 1, "Cell", data_item(frame, "region", n_cells, 1, "Int"));
    for (const RegionName& region : regions) {
      add_attribute(
          escaped_for_xml(region.name), 1, "Grid",
          fmt::format(
              R"(<DataItem Dimensions="1 2" NumberType="Int" Format="XML">{} {}</DataItem>)",
              region.number, region.dimension));
    }
    for (const NodalField& field : sample.fields) {
      add_attribute(field.name, field.n_components, "Node",
                    field.n_components == 6
                        ? data_item(frame, field.name + full_tensor, n_points, 9)
                        : data_item(frame, field.name, n_points, field.n_components));
    }
    xml += "</Grid>\n";
  }
  replace_file(file, {xml, "</Grid>\n</Domain></Xdmf>\n"});
}

}  // namespace coldfield::output
