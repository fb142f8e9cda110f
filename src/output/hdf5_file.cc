#include "hdf5_file.h"

#include <fcntl.h>
#include <hdf5.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "coldfield/input/collective.h"
#include "coldfield/input/error.h"
#include "files.h"

namespace coldfield::output {
namespace {

using Extent = std::array<hsize_t, 2>;

class Handle {
 public:
  Handle(hid_t id, herr_t (*closer)(hid_t)) : id_(id), closer_(closer) {}
  ~Handle() { close(); }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;

  operator hid_t() const { return id_; }
  bool close() { return id_ >= 0 && closer_(std::exchange(id_, -1)) >= 0; }

 private:
  hid_t id_;
  herr_t (*closer_)(hid_t);
};

// HDF5 would print its own trace of every failure, and its locks fail on some cluster file systems.
Handle quiet_access() {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  H5Pset_file_locking(access, false, true);
  return {access, H5Pclose};
}

bool write_rows(hid_t file, const Rows& rows, bool is_first, hsize_t start, hsize_t total) {
  const hid_t type = rows.are_integers ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE;
  const Extent own{rows.count, rows.width};
  const Handle whole(H5Screate_simple(2, Extent{total, rows.width}.data(), nullptr), H5Sclose);
  const Handle part(H5Screate_simple(2, own.data(), nullptr), H5Sclose);
  Handle table(is_first ? H5Dcreate2(file, rows.name.c_str(), type, whole, H5P_DEFAULT, H5P_DEFAULT,
                                     H5P_DEFAULT)
                        : H5Dopen2(file, rows.name.c_str(), H5P_DEFAULT),
               H5Dclose);
  H5Sselect_hyperslab(whole, H5S_SELECT_SET, Extent{start, 0}.data(), nullptr, own.data(), nullptr);
  return (rows.count == 0 || H5Dwrite(table, type, part, whole, H5P_DEFAULT, rows.data) >= 0) &&
         table.close();
}

bool reaches_disk(const std::string& file) {
  const int descriptor = open(file.c_str(), O_WRONLY);
  if (descriptor < 0) return false;
  const bool is_synced = fsync(descriptor) == 0;
  return close(descriptor) == 0 && is_synced;
}

}  // namespace

void write_hdf5(const std::filesystem::path& file, MPI_Comm communicator,
                const std::vector<Rows>& tables) {
  const int rank = rank_in(communicator);
  const int size = size_of(communicator);
  std::vector<std::uint64_t> ends;
  ends.reserve(tables.size());
  for (const Rows& rows : tables) ends.push_back(rows.count);
  std::vector<std::uint64_t> totals = ends;
  const int n = static_cast<int>(tables.size());
  MPI_Scan(MPI_IN_PLACE, ends.data(), n, MPI_UINT64_T, MPI_SUM, communicator);
  MPI_Allreduce(MPI_IN_PLACE, totals.data(), n, MPI_UINT64_T, MPI_SUM, communicator);

  const std::string draft = file.string() + ".part";
  const auto take_turn = [&] {
    std::error_code ignored;
    std::filesystem::create_directories(file.parent_path(), ignored);
    Handle opened(rank == 0 ? H5Fcreate(draft.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, quiet_access())
                            : H5Fopen(draft.c_str(), H5F_ACC_RDWR, quiet_access()),
                  H5Fclose);
    bool is_written = opened >= 0;
    for (int i = 0; i < n && is_written; ++i) {
      is_written = write_rows(opened, tables[i], rank == 0, ends[i] - tables[i].count, totals[i]);
    }
    if (is_written && opened.close() && reaches_disk(draft) &&
        (rank + 1 < size || std::rename(draft.c_str(), file.c_str()) == 0)) {
      return;
    }
    const int cause = errno;
    std::filesystem::remove(draft, ignored);
    errno = cause;
    fail_to_write(file);
  };
  for (int turn = 0; turn < size; ++turn) {
    collectively(communicator, [&] {
      if (turn == rank) take_turn();
    });
  }
}

std::vector<double> read_hdf5(const std::filesystem::path& file, const std::string& table,
                              std::size_t first, std::size_t count) {
  const Handle opened(H5Fopen(file.c_str(), H5F_ACC_RDONLY, quiet_access()), H5Fclose);
  const Handle data(H5Dopen2(opened, table.c_str(), H5P_DEFAULT), H5Dclose);
  const Handle whole(H5Dget_space(data), H5Sclose);
  Extent size{};
  if (H5Sget_simple_extent_ndims(whole) == 2 &&
      H5Sget_simple_extent_dims(whole, size.data(), nullptr) == 2) {
    if (first >= size[0]) return {};
    size[0] = std::min<hsize_t>(count, size[0] - first);
    std::vector<double> values(size[0] * size[1]);
    const Handle part(H5Screate_simple(2, size.data(), nullptr), H5Sclose);
    H5Sselect_hyperslab(whole, H5S_SELECT_SET, Extent{first, 0}.data(), nullptr, size.data(),
                        nullptr);
    if (H5Dread(data, H5T_NATIVE_DOUBLE, part, whole, H5P_DEFAULT, values.data()) >= 0)
      return values;
  }
  throw InputError({file.string()}, "this is damaged: its '" + table + "' cannot be read");
}

}  // namespace coldfield::output
