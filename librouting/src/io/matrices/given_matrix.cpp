#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "io/matrices/matrices.hpp"
#include "routing/io/common/stop_finder.hpp"
#include "routing/problem/limits.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

/// Labels that only count from 0 are none, unless they are the stops' ids.
std::vector<std::string> real_labels(const std::vector<std::string>& labels,
                                     const std::vector<Stop>& stops) {
  const StopFinder find_stop(stops);
  std::size_t next = 0;
  const bool only_count = std::ranges::all_of(
      labels, [&](const std::string& label) { return label == std::to_string(next++); });
  const bool are_ids = std::ranges::all_of(
      labels, [&](const std::string& label) { return find_stop(label).has_value(); });
  return only_count && !are_ids ? std::vector<std::string>() : labels;
}

/// Where each stop is along one side of the matrix.
std::vector<std::size_t> places_along(const std::vector<std::string>& labels, std::string_view side,
                                      const std::vector<Stop>& stops, const std::string& name,
                                      Faults& faults) {
  std::vector<std::size_t> places(stops.size(), labels.size());
  if (labels.empty()) {
    std::iota(places.begin(), places.end(), 0);
    return places;
  }
  const StopFinder find_stop(stops);
  for (std::size_t place = 0; place < labels.size(); ++place) {
    const std::optional<StopIndex> stop = find_stop(labels[place]);
    if (stop && std::exchange(places[*stop], place) != labels.size())
      faults.add(name, fmt::format("two {}s are labelled {}", side, quoted(labels[place])));
  }
  for (StopIndex stop = 0; stop < stops.size(); ++stop) {
    if (places[stop] == labels.size())
      faults.add(name, fmt::format("there is no {} for {}", side, quoted(stops[stop].id)));
  }
  faults.raise_if_any();
  return places;
}

}  // namespace

Matrix read_given_matrix(const GivenMatrix& given, const std::string& name,
                         const std::vector<Stop>& stops, Faults& faults) {
  const std::size_t size = stops.size();
  require_matrix_within_limit(size, name, faults);
  std::vector<std::string> row_labels = real_labels(given.row_labels, stops);
  std::vector<std::string> labels = real_labels(given.column_labels, stops);
  if (row_labels.empty()) row_labels = labels;
  if (labels.empty()) labels = row_labels;
  if (given.rows != given.columns || (labels.empty() && given.rows != size)) {
    faults.stop(name, fmt::format("the matrix has {} and {}, for {}", counted(given.rows, "row"),
                                  counted(given.columns, "column"), counted(size, "stop")));
  }
  const std::vector<std::size_t> rows = places_along(row_labels, "row", stops, name, faults);
  const std::vector<std::size_t> columns = places_along(labels, "column", stops, name, faults);

  std::vector<double> cells;
  cells.reserve(size * size);
  for (StopIndex from = 0; from < size; ++from) {
    const std::span<const double> row = given.cells.subspan(rows[from] * given.columns);
    for (StopIndex to = 0; to < size; ++to) {
      double& cell = cells.emplace_back(row[columns[to]]);
      if ((cell >= 0 && cell <= kMaxValue) || cell == kNoRoad || from == to) continue;
      if (!std::isnan(cell)) {
        faults.add(name,
                   fmt::format("row {}, column {} is {}; it must be from 0 to {:g}, or NaN "
                               "for no road",
                               quoted(stops[from].id), quoted(stops[to].id), cell, kMaxValue));
      }
      cell = kNoRoad;
    }
  }
  faults.raise_if_any();
  return finish_matrix(size, std::move(cells), name, faults);
}

}  // namespace routesim::routing
