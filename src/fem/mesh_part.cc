#include "mesh_part.h"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "coldfield/input/collective.h"
#include "reference_cell.h"
#include "topology.h"

namespace coldfield::fem {
namespace {

// Values as bytes, which are taken out in the order in which they went in.
class Parcel {
 public:
  void pack_or_unpack(MeshPart& part) {
    mesh::Mesh& mesh = part.mesh;
    items(mesh.file);
    item(mesh.dimension);
    item(mesh.order);
    items(mesh.nodes);
    for (std::vector<mesh::Element>& elements : mesh.elements) {
      for (mesh::Element& element : sized(elements)) {
        item(element.shape);
        items(element.nodes);
      }
    }
    for (mesh::Group& group : sized(mesh.groups)) {
      item(group.dimension);
      item(group.number);
      items(group.name);
      items(group.elements);
    }
    items(part.whole_cells);
    items(part.owners);
    items(part.facts.shapes);
    item(part.facts.bounding_box);
    for (std::vector<bool>* flags : {&part.facts.is_empty, &part.facts.is_interior}) {
      std::vector<char> bytes(flags->begin(), flags->end());
      items(bytes);
      flags->assign(bytes.begin(), bytes.end());
    }
  }

  // In blocks, as MPI counts in 32 bits.
  void send(int rank, MPI_Comm communicator) const {
    const std::uint64_t size = bytes_.size();
    MPI_Send(&size, 1, MPI_UINT64_T, rank, 0, communicator);
    for (std::size_t at = 0; at < size; at += block)
      MPI_Send(&bytes_[at], length_from(at), MPI_BYTE, rank, 0, communicator);
  }

  void receive(MPI_Comm communicator) {
    std::uint64_t size = 0;
    MPI_Recv(&size, 1, MPI_UINT64_T, 0, 0, communicator, MPI_STATUS_IGNORE);
    bytes_.resize(size);
    for (std::size_t at = 0; at < size; at += block)
      MPI_Recv(&bytes_[at], length_from(at), MPI_BYTE, 0, 0, communicator, MPI_STATUS_IGNORE);
    is_received_ = true;
  }

 private:
  static constexpr std::size_t block = std::size_t{1} << 30U;
  int length_from(std::size_t at) const {
    return static_cast<int>(std::min(block, bytes_.size() - at));
  }

  void copy(void* data, std::size_t size) {
    if (size == 0) return;
    if (!is_received_) bytes_.resize(next_ + size);
    is_received_ ? std::memcpy(data, &bytes_[next_], size)
                 : std::memcpy(&bytes_[next_], data, size);
    next_ += size;
  }

  template <typename Item>
  void item(Item& value) {
    copy(&value, sizeof(Item));
  }

  template <typename Container>
  Container& sized(Container& container) {
    auto size = static_cast<int>(container.size());
    item(size);
    container.resize(size);
    return container;
  }

  template <typename Container>
  void items(Container& container) {
    sized(container);
    copy(container.data(), container.size() * sizeof(typename Container::value_type));
  }

  std::vector<char> bytes_;
  std::size_t next_ = 0;
  bool is_received_ = false;
};

MeshFacts facts_of(const mesh::Mesh& whole) {
  MeshFacts facts{{}, whole.bounding_box(), {}, {}};
  for (const mesh::Element& cell : whole.cells()) {
    if (std::count(facts.shapes.begin(), facts.shapes.end(), cell.shape) == 0)
      facts.shapes.push_back(cell.shape);
  }
  const auto holders = holding_cells(whole, whole.dimension - 1);
  for (const mesh::Group& group : whole.groups) {
    facts.is_empty.push_back(group.elements.empty());
    facts.is_interior.push_back(group.dimension == whole.dimension - 1 &&
                                std::any_of(group.elements.begin(), group.elements.end(),
                                            [&](int facet) { return holders[facet].size() > 1; }));
  }
  return facts;
}

// Cuts out each part in a time that goes with the size of that part.
class Cutter {
 public:
  Cutter(const mesh::Mesh& whole, int n_parts)
      : whole_(whole),
        owners_(partition_cells(whole, n_parts)),
        chosen_(n_parts),
        new_node_(whole.nodes.size(), -1) {
    std::vector<std::vector<int>> ranks_at(whole.nodes.size());
    for (std::size_t cell = 0; cell < owners_.size(); ++cell) {
      const mesh::Element& element = whole.cells()[cell];
      for (int i = 0; i < mesh::n_vertices(element.shape); ++i) {
        std::vector<int>& ranks = ranks_at[element.nodes[i]];
        if (std::count(ranks.begin(), ranks.end(), owners_[cell]) == 0)
          ranks.push_back(owners_[cell]);
      }
    }
    for (int cell = 0; cell < static_cast<int>(owners_.size()); ++cell) {
      for (const int node : whole.cells()[cell].nodes) {
        for (const int rank : ranks_at[node]) {
          std::vector<int>& cells = chosen_[rank][whole.dimension];
          if (cells.empty() || cells.back() != cell) cells.push_back(cell);
        }
      }
    }
    for (int dimension = 0; dimension < whole.dimension; ++dimension) {
      const auto holders = holding_cells(whole, dimension);
      for (int lower = 0; lower < static_cast<int>(holders.size()); ++lower) {
        if (!holders[lower].empty())
          chosen_[owners_[holders[lower][0]]][dimension].push_back(lower);
      }
    }
  }

  MeshPart cut(int rank) {
    MeshPart part{{whole_.file, whole_.dimension, whole_.order, {}, {}, {}},
                  chosen_[rank][whole_.dimension],
                  {},
                  {}};
    for (const int cell : part.whole_cells) part.owners.push_back(owners_[cell]);
    std::vector<int> used;
    for (int dimension = whole_.dimension; dimension >= 0; --dimension) {
      for (const int index : chosen_[rank][dimension]) {
        for (int& node :
             part.mesh.elements[dimension].emplace_back(whole_.elements[dimension][index]).nodes) {
          if (new_node_[node] < 0) {
            new_node_[node] = static_cast<int>(used.size());
            used.push_back(node);
          }
          node = new_node_[node];
        }
      }
    }
    for (const int node : used) {
      part.mesh.nodes.push_back(whole_.nodes[node]);
      new_node_[node] = -1;
    }
    for (const mesh::Group& group : whole_.groups) {
      mesh::Group& own =
          part.mesh.groups.emplace_back(mesh::Group{group.dimension, group.number, group.name, {}});
      const std::vector<int>& chosen = chosen_[rank][group.dimension];
      for (int i = 0; i < static_cast<int>(chosen.size()); ++i) {
        if (std::binary_search(group.elements.begin(), group.elements.end(), chosen[i]))
          own.elements.push_back(i);
      }
    }
    return part;
  }

 private:
  const mesh::Mesh& whole_;
  std::vector<int> owners_;
  std::vector<std::array<std::vector<int>, 4>> chosen_;  // By rank and dimension.
  std::vector<int> new_node_;
};

}  // namespace

bool MeshFacts::is_forest() const {
  return std::none_of(shapes.begin(), shapes.end(), is_simplex);
}

MeshPart hand_out(mesh::Mesh whole, MPI_Comm communicator) {
  const int size = size_of(communicator);
  if (rank_in(communicator) > 0) {
    Parcel parcel;
    parcel.receive(communicator);
    MeshPart part;
    parcel.pack_or_unpack(part);
    return part;
  }
  const MeshFacts facts = facts_of(whole);
  if (size == 1 || facts.is_forest()) {
    std::vector<int> all(whole.cells().size());
    std::iota(all.begin(), all.end(), 0);
    MeshPart part{std::move(whole), std::move(all), {}, facts};
    Parcel parcel;
    if (size > 1) parcel.pack_or_unpack(part);
    for (int rank = 1; rank < size; ++rank) parcel.send(rank, communicator);
    return part;
  }
  Cutter cutter(whole, size);
  for (int rank = size - 1;; --rank) {
    MeshPart part = cutter.cut(rank);
    part.facts = facts;
    if (rank == 0) return part;
    Parcel parcel;
    parcel.pack_or_unpack(part);
    parcel.send(rank, communicator);
  }
}

}  // namespace coldfield::fem
