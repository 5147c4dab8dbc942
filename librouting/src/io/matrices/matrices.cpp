#include "io/matrices/matrices.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "routing/problem/limits.hpp"
#include "support/wording.hpp"

namespace routesim::routing {

std::vector<double> json_cells(const JsonNode& rows, Faults& faults, double least) {
  const std::size_t size = rows.value().size();
  require_matrix_within_limit(size, rows.where(), faults);
  std::vector<double> cells;
  for (const JsonNode& row : rows.items()) {
    if (!row.value().is_array() || row.value().size() != size) {
      faults.stop(row.where(),
                  fmt::format("each of the {0} rows must be a list of {0} values", size));
    }
    for (const nlohmann::json& cell : row.value()) {
      const double value = cell.is_number() ? cell.get<double>() : least - 1;
      if (!cell.is_null() && (value < least || value > kMaxValue)) {
        row.items()[cells.size() % size].reject(
            fmt::format("it must be from 0 to {:g}, or null for no road", kMaxValue));
      }
      cells.push_back(cell.is_null() ? kNoRoad : value);
    }
  }
  return cells;
}

void require_matrix_within_limit(std::size_t size, std::string_view where, Faults& faults) {
  if (size <= kMaxMatrixSize) return;
  faults.stop(where, fmt::format("a matrix of {} is over the limit of {}; larger problems need "
                                 "coordinates",
                                 counted(size, "stop"), grouped(kMaxMatrixSize)));
}

std::vector<double> diagonal_of(std::size_t size, const std::vector<double>& cells) {
  std::vector<double> diagonal(size);
  for (std::size_t i = 0; i < size; ++i)
    diagonal[i] = cells[i * size + i] == kNoRoad ? 0 : cells[i * size + i];
  return diagonal;
}

namespace {

/// The greatest value of an integer type, or a long row of nines, is no length at all.
void close_roads_that_are_none(std::size_t size, std::vector<double>& cells, std::string_view where,
                               Faults& faults) {
  constexpr std::array<double, 5> kMarks = {999'999'999, 2'147'483'647, 4'294'967'295,
                                            9'999'999'999, 99'999'999'999};
  const auto is_a_mark = [&](double cell) {
    return cell >= kMarks.front() && std::ranges::count(kMarks, cell) > 0;
  };
  const auto first = std::ranges::find_if(cells, is_a_mark);
  if (first == cells.end()) return;
  const auto at = static_cast<std::size_t>(first - cells.begin());
  faults.warn(where,
              fmt::format("row {}, column {} is {:.12g}; that and its like are read as \"no road\"",
                          at / size + 1, at % size + 1, *first));
  std::ranges::replace_if(cells, is_a_mark, kNoRoad);
}

}  // namespace

Matrix finish_matrix(std::size_t size, std::vector<double> cells, std::string_view where,
                     Faults& faults) {
  std::vector<double> sample;
  std::size_t largest = 0;
  for (std::size_t i = 0; i < size; ++i) cells[i * size + i] = 0;
  close_roads_that_are_none(size, cells, where, faults);
  for (std::size_t at = 0; at < cells.size(); ++at) {
    if (cells[at] == kNoRoad || cells[at] == 0) continue;
    if (cells[at] > cells[largest]) largest = at;
    if (sample.size() < 10'000) sample.push_back(cells[at]);
  }
  if (!sample.empty()) {
    // Such a mark may fill half of the cells.
    const auto typical = sample.begin() + (std::ssize(sample) - 1) / 4;
    std::ranges::nth_element(sample, typical);
    if (cells[largest] >= 9999 && cells[largest] > 300 * *typical) {
      faults.warn(where,
                  fmt::format("row {}, column {} is {:.12g}, which looks like \"no road\" but "
                              "is read as a very long trip; leave it empty (null in JSON) if "
                              "the trip is impossible",
                              largest / size + 1, largest % size + 1, cells[largest]));
    }
  }
  return Matrix::from_cells(size, std::move(cells));
}

}  // namespace routesim::routing
