#include "io/hdf5.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <fstream>
#include <numeric>
#include <system_error>
#include <utility>

#include <hdf5.h>
#include <hdf5_hl.h>

#include "io/hdf5_handles.hpp"
#include "models/io/version.hpp"
#include "routesim/routesim.hpp"
#include "routing/problem/limits.hpp"
#include "support/versions.hpp"
#include "support/whole_file.hpp"

namespace routesim::models {
namespace {

void set_attribute(hid_t owner, const std::string& name, hid_t type, const void* value) {
  const Handle attribute(H5Acreate2(owner, name.c_str(), type, *Handle(H5Screate(H5S_SCALAR)),
                                    H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(*attribute, type, value));
}

Handle create_dataset(hid_t group, const std::string& name, hid_t type, const Shape& shape,
                      bool may_compress = true) {
  constexpr hsize_t kChunkValues = 1 << 16;
  const std::vector<hsize_t> sizes(shape.begin(), shape.end());
  const hsize_t count = std::accumulate(sizes.begin(), sizes.end(), hsize_t{1}, std::multiplies());
  const Handle properties(H5Pcreate(H5P_DATASET_CREATE));
  if (may_compress && count >= 256) {
    std::vector<hsize_t> chunk = sizes;
    chunk[0] = std::clamp<hsize_t>(std::bit_floor(kChunkValues / (count / sizes[0])), 1, sizes[0]);
    checked(H5Pset_chunk(*properties, static_cast<int>(chunk.size()), chunk.data()));
    checked(H5Pset_shuffle(*properties));
    checked(H5Pset_deflate(*properties, 1));
    checked(H5Pset_fletcher32(*properties));
  }
  return Handle(H5Dcreate2(group, name.c_str(), type, *space_of(sizes), H5P_DEFAULT, *properties,
                           H5P_DEFAULT))
      .written();
}

void write_dataset(hid_t group, const std::string& name, hid_t type, const void* values,
                   std::size_t count, Shape shape, bool may_compress = true) {
  if (shape.empty()) shape = {count};
  Handle dataset = create_dataset(group, name, type, shape, may_compress);
  if (count > 0) checked(H5Dwrite(*dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
  dataset.close(H5Dflush);
}

std::string stored_json(hid_t file, const std::string& name) {
  if (H5Aexists(file, "format_version") <= 0 || H5Lexists(file, "json", H5P_DEFAULT) <= 0) {
    throw routing::InputError(name + ": this HDF5 file was not written by routesim");
  }
  const Handle attribute(H5Aopen(file, "format_version", H5P_DEFAULT));
  std::uint64_t version = 0;
  if (H5Sget_simple_extent_npoints(*Handle(H5Aget_space(*attribute))) != 1) throw Hdf5Failure();
  checked(H5Aread(*attribute, H5T_NATIVE_UINT64, &version));
  require_known_version(version, name);

  const Handle dataset(H5Dopen2(file, "json", H5P_DEFAULT));
  const auto size = static_cast<std::size_t>(
      checked(H5Sget_simple_extent_npoints(*Handle(H5Dget_space(*dataset)))));
  if (size > kMaxFileBytes) throw Hdf5Failure();
  std::string text(size, ' ');
  checked(H5Dread(*dataset, H5T_NATIVE_UINT8, H5S_ALL, H5S_ALL, H5P_DEFAULT, text.data()));
  return text;
}

}  // namespace

Hdf5Group::~Hdf5Group() { H5Gclose(id_); }

Hdf5Group Hdf5Group::group(const std::string& name) const {
  return Hdf5Group(checked(H5Gcreate2(id_, name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)));
}

void Hdf5Group::set(const std::string& attribute, const std::string& value) const {
  const char* const text = value.c_str();
  set_attribute(id_, attribute, *text_type(), static_cast<const void*>(&text));
}

void Hdf5Group::set(const std::string& attribute, double value) const {
  set_attribute(id_, attribute, H5T_NATIVE_DOUBLE, &value);
}

void Hdf5Group::set(const std::string& attribute, std::uint64_t value) const {
  set_attribute(id_, attribute, H5T_NATIVE_UINT64, &value);
}

void Hdf5Group::write(const std::string& name, std::span<const double> values, Shape shape) const {
  write_dataset(id_, name, H5T_NATIVE_DOUBLE, values.data(), values.size(), std::move(shape));
}

void Hdf5Group::write(const std::string& name, std::span<const std::int64_t> values,
                      Shape shape) const {
  write_dataset(id_, name, H5T_NATIVE_INT64, values.data(), values.size(), std::move(shape));
}

void Hdf5Group::write(const std::string& name, const std::vector<std::string>& values,
                      Shape shape) const {
  std::vector<const char*> texts(values.size());
  std::ranges::transform(values, texts.begin(),
                         [](const std::string& value) { return value.c_str(); });
  write_dataset(id_, name, *text_type(), static_cast<const void*>(texts.data()), texts.size(),
                std::move(shape), false);
}

template <class Number>
void Hdf5Group::write_rows(const std::string& name, std::uint64_t rows, std::size_t columns,
                           const std::function<void(const RowWriter<Number>&)>& produce) const {
  const hid_t type = std::is_same_v<Number, float>    ? H5T_NATIVE_FLOAT
                     : std::is_same_v<Number, double> ? H5T_NATIVE_DOUBLE
                                                      : H5T_NATIVE_UINT8;
  Handle dataset = create_dataset(id_, name, type, {rows, columns});
  const RowWriter<Number> write_some =
      [type, columns, id = *dataset](std::uint64_t first_row, std::span<const Number> values) {
        const std::array<hsize_t, 2> start = {first_row, 0};
        const std::vector<hsize_t> sizes = {values.size() / columns, columns};
        const Handle place(H5Dget_space(id));
        checked(H5Sselect_hyperslab(*place, H5S_SELECT_SET, start.data(), nullptr, sizes.data(),
                                    nullptr));
        checked(H5Dwrite(id, type, *space_of(sizes), *place, H5P_DEFAULT, values.data()));
      };
  if (rows > 0 && columns > 0) produce(write_some);
  dataset.close(H5Dflush);
}

template void Hdf5Group::write_rows(const std::string&, std::uint64_t, std::size_t,
                                    const std::function<void(const RowWriter<float>&)>&) const;
template void Hdf5Group::write_rows(const std::string&, std::uint64_t, std::size_t,
                                    const std::function<void(const RowWriter<double>&)>&) const;

template void Hdf5Group::write_rows(
    const std::string&, std::uint64_t, std::size_t,
    const std::function<void(const RowWriter<std::uint8_t>&)>&) const;

void Hdf5Group::label(const std::string& dataset, const Hdf5Group& axes,
                      const std::vector<std::string>& names) const {
  const Handle data(H5Dopen2(id_, dataset.c_str(), H5P_DEFAULT));
  for (unsigned dimension = 0; dimension < names.size(); ++dimension) {
    const char* const name = names[dimension].c_str();
    const Handle scale(H5Dopen2(axes.id_, name, H5P_DEFAULT));
    if (H5DSis_scale(*scale) <= 0) checked(H5DSset_scale(*scale, name));
    checked(H5DSattach_scale(*data, *scale, dimension));
    checked(H5DSset_label(*data, dimension, name));
  }
}

void Hdf5Group::describe(const std::string& format, const std::string& json) const {
  set("format", format);
  set("format_version", std::uint64_t{kFormatVersion});
  set("version", std::string(version()));
  set("build", build_description());
  write_dataset(id_, "json", H5T_NATIVE_UINT8, json.data(), json.size(), {});
}

void write_hdf5(const std::filesystem::path& path,
                const std::function<void(const Hdf5Group&)>& fill) {
  PendingFile pending(path);
  const Silence silence;
  try {
    errno = 0;
    Handle file = Handle(H5Fcreate(pending.temporary_path().c_str(), H5F_ACC_TRUNC, H5P_DEFAULT,
                                   *without_locks()))
                      .written();
    fill(Hdf5Group(checked(H5Gopen2(*file, "/", H5P_DEFAULT))));
    file.close([](hid_t id) { return H5Fflush(id, H5F_SCOPE_GLOBAL); });
  } catch (const Hdf5Failure& failure) {
    throw std::system_error(failure.cause == 0 ? EIO : failure.cause, std::generic_category(),
                            "cannot write " + path.string());
  }
  pending.commit();
}

bool is_hdf5(const std::filesystem::path& path) {
  std::error_code ignored;
  std::string start(4, ' ');
  if (std::filesystem::is_regular_file(path, ignored))
    std::ifstream(path, std::ios::binary).read(start.data(), 4);
  return start == "\x89HDF";
}

std::string read_hdf5_json(const std::filesystem::path& path) {
  const Silence silence;
  try {
    return stored_json(*Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *without_locks())),
                       path.string());
  } catch (const Hdf5Failure&) {
    throw routing::InputError(path.string() + ": the HDF5 file is cut off or damaged");
  }
}

}  // namespace routesim::models
