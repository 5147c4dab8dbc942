// As much of HDF5's C interface as routesim needs, with handles that close themselves.
#pragma once

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace routesim::models {

using Shape = std::vector<std::size_t>;

/// A group in a file that is being written. Failures throw std::runtime_error.
class Hdf5Group {
 public:
  explicit Hdf5Group(std::int64_t id) : id_(id) {}
  Hdf5Group(const Hdf5Group&) = delete;
  Hdf5Group& operator=(const Hdf5Group&) = delete;
  ~Hdf5Group();

  [[nodiscard]] Hdf5Group group(const std::string& name) const;

  void set(const std::string& attribute, const std::string& value) const;
  void set(const std::string& attribute, double value) const;
  void set(const std::string& attribute, std::uint64_t value) const;
  void set(const std::string& attribute, std::same_as<bool> auto value) const {
    set(attribute, std::uint64_t{value});
  }

  /// An empty shape means one dimension. Large datasets are chunked and compressed.
  void write(const std::string& name, std::span<const double> values, Shape shape = {}) const;
  void write(const std::string& name, std::span<const std::int64_t> values, Shape shape = {}) const;
  void write(const std::string& name, const std::vector<std::string>& values,
             Shape shape = {}) const;

  /// Writes a table too large for memory. `produce` passes each run of whole rows to its argument.
  template <class Number>
  using RowWriter = std::function<void(std::uint64_t first_row, std::span<const Number>)>;
  template <class Number>
  void write_rows(const std::string& name, std::uint64_t rows, std::size_t columns,
                  const std::function<void(const RowWriter<Number>&)>& produce) const;

  /// Labels a dataset's dimensions with these datasets of `axes`, as HDF5 dimension scales.
  void label(const std::string& dataset, const Hdf5Group& axes,
             const std::vector<std::string>& names) const;

  /// Stores the JSON document that the file mirrors, and says what kind of file this is.
  void describe(const std::string& format, const std::string& json) const;

 private:
  std::int64_t id_;
};

/// The file appears whole or not at all.
void write_hdf5(const std::filesystem::path& path,
                const std::function<void(const Hdf5Group& root)>& fill);

bool is_hdf5(const std::filesystem::path& path);

/// The document stored by `describe`. Throws InputError for a damaged, foreign or newer file.
std::string read_hdf5_json(const std::filesystem::path& path);

}  // namespace routesim::models
