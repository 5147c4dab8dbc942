// Days from an HDF5 file, some thousands at a time.
#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "io/days_sources.hpp"
#include "io/hdf5_handles.hpp"
#include "models/uncertainty/day_collector.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

constexpr std::string_view kHeadingNames = "columns stops stop_ids ids";
constexpr hsize_t kMostColumns = 1 << 20;

struct Dataset {
  std::string name;
  Handle handle;
  std::vector<hsize_t> shape;
  bool has_numbers = false;

  [[nodiscard]] hsize_t width() const { return shape.size() == 2 ? shape[1] : 1; }
};

std::vector<Dataset> datasets_in(hid_t group) {
  H5G_info_t info{};
  checked(H5Gget_info(group, &info));
  std::vector<Dataset> datasets;
  for (hsize_t i = 0; i < info.nlinks; ++i) {
    std::string name(checked(H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, i, nullptr,
                                                0, H5P_DEFAULT)),
                     ' ');
    checked(H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, i, name.data(),
                               name.size() + 1, H5P_DEFAULT));
    Handle object(H5Oopen(group, name.c_str(), H5P_DEFAULT));
    if (H5Iget_type(*object) != H5I_DATASET) continue;
    const Handle space(H5Dget_space(*object));
    std::vector<hsize_t> shape(checked(H5Sget_simple_extent_ndims(*space)));
    checked(H5Sget_simple_extent_dims(*space, shape.data(), nullptr));
    const H5T_class_t kind = H5Tget_class(*Handle(H5Dget_type(*object)));
    datasets.push_back({std::move(name), std::move(object), std::move(shape),
                        kind == H5T_FLOAT || kind == H5T_INTEGER});
  }
  return datasets;
}

/// Texts of either kind, or numbers as texts. `read(type, memory)` reads them all.
template <class Read>
std::vector<std::string> texts_of(const Handle& type, const Handle& space, Read read) {
  const auto count = static_cast<std::size_t>(checked(H5Sget_simple_extent_npoints(*space)));
  if (count > kMostColumns) throw Hdf5Failure();
  std::vector<std::string> texts;
  if (H5Tget_class(*type) != H5T_STRING) {
    std::vector<double> numbers(count);
    checked(read(H5T_NATIVE_DOUBLE, numbers.data()));
    for (const double number : numbers) texts.push_back(fmt::format("{}", number));
  } else if (H5Tis_variable_str(*type) > 0) {
    std::vector<char*> pointers(count);
    checked(read(*type, static_cast<void*>(pointers.data())));
    for (char* const text : pointers) {
      texts.emplace_back(text == nullptr ? "" : text);
      H5free_memory(text);
    }
  } else {
    const std::size_t size = H5Tget_size(*type);
    std::string bytes(count * size, ' ');
    checked(read(*type, bytes.data()));
    for (std::size_t i = 0; i < count; ++i) {
      const std::string text = bytes.substr(i * size, size);
      texts.push_back(text.substr(0, text.find('\0')));
    }
  }
  return texts;
}

/// From a dataset beside the table, or an attribute of it. Empty if there is neither.
std::vector<std::string> headings_of(const Dataset& table, const std::vector<Dataset>& datasets) {
  for (const std::string_view word : split_words(kHeadingNames)) {
    if (const auto found = std::ranges::find(datasets, word, &Dataset::name);
        found != datasets.end()) {
      const hid_t id = *found->handle;
      return texts_of(Handle(H5Dget_type(id)), Handle(H5Dget_space(id)),
                      [&](hid_t type, void* memory) {
                        return H5Dread(id, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, memory);
                      });
    }
    if (const std::string name(word); H5Aexists(*table.handle, name.c_str()) > 0) {
      const Handle attribute(H5Aopen(*table.handle, name.c_str(), H5P_DEFAULT));
      return texts_of(Handle(H5Aget_type(*attribute)), Handle(H5Aget_space(*attribute)),
                      [&](hid_t type, void* memory) { return H5Aread(*attribute, type, memory); });
    }
  }
  return {};
}

void read_rows(const std::vector<const Dataset*>& sources, DayCollector& collector) {
  constexpr hsize_t kCellsAtOnce = 1 << 20;
  const hsize_t width = collector.meanings().size();
  const hsize_t days = sources.front()->shape.front();
  collector.expect(days);
  std::vector<double> rows;
  for (hsize_t first = 0; first < days; first += rows.size() / width) {
    const hsize_t count = std::min(days - first, 1 + kCellsAtOnce / width);
    rows.resize(count * width);
    hsize_t column = 0;
    for (const Dataset* source : sources) {
      const std::array<hsize_t, 2> size = {count, source->width()};
      const std::array<hsize_t, 2> in_file = {first, 0};
      const std::array<hsize_t, 2> in_memory = {0, std::exchange(column, column + source->width())};
      const Handle from(H5Dget_space(*source->handle));
      const Handle to = space_of({count, width});
      checked(H5Sselect_hyperslab(*from, H5S_SELECT_SET, in_file.data(), nullptr, size.data(),
                                  nullptr));
      checked(H5Sselect_hyperslab(*to, H5S_SELECT_SET, in_memory.data(), nullptr, size.data(),
                                  nullptr));
      checked(H5Dread(*source->handle, H5T_NATIVE_DOUBLE, *to, *from, H5P_DEFAULT, rows.data()));
    }
    collector.add_rows<double>(rows);
  }
}

RecordedDays days_in_group(hid_t group, const std::string& file, const routing::Problem& problem,
                           Faults& faults) {
  const std::vector<Dataset> datasets = datasets_in(group);
  const auto is_table = [](const Dataset& one) { return one.has_numbers && one.shape.size() == 2; };
  auto table = std::ranges::find_if(
      datasets, [&](const Dataset& one) { return is_table(one) && one.name == "times"; });
  if (table == datasets.end() && std::ranges::count_if(datasets, is_table) == 1)
    table = std::ranges::find_if(datasets, is_table);

  std::vector<const Dataset*> sources;
  std::vector<std::string> headings;
  if (table != datasets.end()) {
    sources = {&*table};
    headings = headings_of(*table, datasets);
    if (headings.empty()) headings = usual_headings(problem, table->width(), file);
    if (headings.size() != table->width())
      faults.stop(file, fmt::format("{} has {}, but there are {}; it needs a row for each day",
                                    quoted(table->name), counted(table->width(), "column"),
                                    counted(headings.size(), "heading")));
  }
  const DayHeadings meaning_of(problem);
  for (const Dataset& one : datasets) {
    const bool is_wanted =
        table == datasets.end() || meaning_of(one.name).kind != DayHeading::Kind::kUnknown;
    if (!one.has_numbers || one.shape.size() != 1 || !is_wanted) continue;
    sources.push_back(&one);
    headings.push_back(one.name);
    if (one.shape.front() != sources.front()->shape.front())
      faults.stop(file, fmt::format("{} has {}, but {} has {}", quoted(one.name),
                                    counted(one.shape.front(), "day"),
                                    quoted(sources.front()->name), sources.front()->shape.front()));
  }
  if (sources.empty())
    faults.stop(file,
                "it has no dataset \"times\" with a row for each day, and none named after a stop");
  DayCollector collector(problem, file, 0, headings, faults);
  read_rows(sources, collector);
  return std::move(collector).finish();
}

}  // namespace

RecordedDays days_in_hdf5(const std::filesystem::path& path, const routing::Problem& problem,
                          Faults& faults) {
  const Silence silence;
  try {
    const Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *without_locks()));
    const bool has_group = H5Lexists(*file, "days", H5P_DEFAULT) > 0 &&
                           H5Iget_type(*Handle(H5Oopen(*file, "days", H5P_DEFAULT))) == H5I_GROUP;
    if (!has_group && H5Aexists(*file, "format_version") > 0)
      faults.stop(path.string(), "this result has no days; write it with `keep_days`");
    return days_in_group(*Handle(H5Gopen2(*file, has_group ? "days" : "/", H5P_DEFAULT)),
                         path.string(), problem, faults);
  } catch (const Hdf5Failure&) {
    throw routing::InputError(path.string() + ": the HDF5 file is cut off or damaged");
  }
}

}  // namespace routesim::models
