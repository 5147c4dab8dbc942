// Solomon's format: a name, one vehicle type, and a row for the depot and for each customer.
#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "io/vrplib/vrplib.hpp"
#include "routing/problem/limits.hpp"
#include "support/lines.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

std::vector<double> numbers_in(const Line& line, std::size_t expected, std::string_view meaning,
                               const TextFile& file, Faults& faults) {
  std::vector<double> numbers;
  for (const std::string_view word : split_words(line.text.substr(0, 1000))) {
    const auto value = plain_number(word);
    if (!value || std::abs(*value) > kMaxValue) {
      faults.stop(at_line(file.name, line.number),
                  fmt::format("{} is not a number no larger than {:g}", quoted(word), kMaxValue));
    }
    numbers.push_back(*value);
  }
  if (numbers.size() != expected) {
    faults.stop(at_line(file.name, line.number),
                fmt::format("the row has {}; it must have {}: {}", counted(numbers.size(), "value"),
                            expected, meaning));
  }
  return numbers;
}

bool is_heading(const Line& line) {
  const std::string word = canonical_name(line.text.substr(0, 20));
  return word.starts_with("vehicle") || word.starts_with("number") || word.starts_with("cust") ||
         line.text.starts_with('#');
}

}  // namespace

bool looks_like_solomon(std::string_view text) {
  LineReader reader(text);
  Line line;
  for (int seen = 0; seen < 5 && reader.next(line); ++seen) {
    if (line.text.size() == 7 && lowercase(line.text) == "vehicle") return true;
  }
  return false;
}

ProblemData read_solomon(const TextFile& file, Faults& faults) {
  ProblemData data;
  std::vector<Point> points;
  LineReader reader(file.text);
  Line line;
  while (reader.next(line) && lowercase(line.text) != "vehicle") data.name = line.text;
  while (reader.next(line) && data.stops.size() <= kMaxStops) {
    if (is_heading(line)) continue;
    const std::string where = at_line(file.name, line.number);
    if (data.fleet.empty()) {
      const auto row =
          numbers_in(line, 2, "the number of vehicles and their capacity", file, faults);
      if (row[0] < 1 || row[0] > kMaxVehicles || row[0] != std::floor(row[0]) || row[1] < 0) {
        faults.stop(where,
                    fmt::format("there cannot be {:g} vehicles of capacity {:g}", row[0], row[1]));
      }
      data.fleet.push_back({.name = "vehicle",
                            .count = static_cast<std::size_t>(row[0]),
                            .capacity = {row[1]},
                            .cost_per_distance = 1,
                            .cost_per_time = 0});
      continue;
    }
    const auto row = numbers_in(
        line, 7, "number, x, y, demand, ready time, due date and service time", file, faults);
    points.push_back({row[1], row[2]});
    data.stops.push_back({.id = fmt::format("{}", row[0]),
                          .demand = {row[3]},
                          .service = row[6],
                          .windows = {{row[4], row[5]}},
                          .position = points.back(),
                          .origin = where});
  }
  if (data.stops.empty()) faults.stop(file.name, "there is no row for the depot");
  Stop& depot = data.stops.front();
  depot.is_depot = true;
  data.fleet.front().shift = std::exchange(depot.windows, {}).front();
  data.distances = data.durations = Matrix::from_points(std::move(points));
  return data;
}

}  // namespace routesim::routing
