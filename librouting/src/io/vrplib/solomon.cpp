// Solomon's format: a name, one vehicle type, and a row for the depot and for each customer. Li and
// Lim's has no name or headings, and its rows are the ends of shipments.
#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "io/vrplib/vrplib.hpp"
#include "io/vrplib/vrplib_rules.hpp"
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

VehicleType vehicles_of(const std::vector<double>& row, const std::string& where, Faults& faults) {
  if (row[0] < 1 || row[0] > kMaxVehicles || row[0] != std::floor(row[0]) || row[1] < 0)
    faults.stop(where,
                fmt::format("there cannot be {:g} vehicles of capacity {:g}", row[0], row[1]));
  return {.name = "vehicle",
          .count = static_cast<std::size_t>(row[0]),
          .capacity = {row[1]},
          .cost_per_distance = 1,
          .cost_per_time = 0};
}

Stop stop_in(const std::vector<double>& row, const std::string& where) {
  return {.id = fmt::format("{}", row[0]),
          .demand = {row[3]},
          .service = row[6],
          .windows = {{row[4], row[5]}},
          .position = Point{row[1], row[2]},
          .origin = where};
}

/// The first stop is the depot.
ProblemData completed(ProblemData data, const TextFile& file, Faults& faults) {
  if (data.stops.empty()) faults.stop(file.name, "there is no row for the depot");
  Stop& depot = data.stops.front();
  depot.is_depot = true;
  data.fleet.front().shift = std::exchange(depot.windows, {}).front();
  std::vector<Point> points(data.stops.size());
  std::ranges::transform(data.stops, points.begin(),
                         [](const Stop& stop) { return stop.position.value_or(Point()); });
  data.distances = data.durations = Matrix::from_points(std::move(points));
  return data;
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
  LineReader reader(file.text);
  Line line;
  while (reader.next(line) && lowercase(line.text) != "vehicle") data.name = line.text;
  while (reader.next(line) && data.stops.size() <= kMaxStops) {
    if (is_heading(line)) continue;
    const std::string where = at_line(file.name, line.number);
    if (data.fleet.empty()) {
      data.fleet.push_back(vehicles_of(
          numbers_in(line, 2, "the number of vehicles and their capacity", file, faults), where,
          faults));
      continue;
    }
    const auto row = numbers_in(
        line, 7, "number, x, y, demand, ready time, due date and service time", file, faults);
    data.stops.push_back(stop_in(row, where));
  }
  return completed(std::move(data), file, faults);
}

bool looks_like_li_and_lim(std::string_view text) {
  LineReader reader(text);
  const auto has_numbers = [&](std::size_t count) {
    Line line;
    if (!reader.next(line)) return false;
    const auto words = split_words(line.text.substr(0, 1000));
    return words.size() == count && std::ranges::all_of(words, [](std::string_view word) {
             return plain_number(word).has_value();
           });
  };
  return has_numbers(3) && has_numbers(9);
}

// The speed in the first row is 1 or, in many published files, 0; nobody applies it.
ProblemData read_li_and_lim(const TextFile& file, Faults& faults) {
  ProblemData data;
  std::vector<ShipmentEnd> ends;
  LineReader reader(file.text);
  for (Line line; reader.next(line) && data.stops.size() <= kMaxStops;) {
    if (line.text.starts_with('#')) continue;
    const std::string where = at_line(file.name, line.number);
    if (data.fleet.empty()) {
      const auto row = numbers_in(line, 3, "the number of vehicles, their capacity and their speed",
                                  file, faults);
      if (row[2] != 0 && row[2] != 1)
        faults.stop(where, fmt::format("the speed is {:g}; only 1 is supported", row[2]));
      data.fleet.push_back(vehicles_of(row, where, faults));
      continue;
    }
    const auto row = numbers_in(
        line, 9, "number, x, y, amount, ready time, due date, service time, pickup and delivery",
        file, faults);
    if (row[0] != static_cast<double>(ends.size()))
      faults.stop(where,
                  fmt::format("the row's number is {:g}; it must be {}", row[0], ends.size()));
    data.stops.push_back(stop_in(row, where));
    data.stops.back().demand.clear();
    ends.push_back({row[3], row[7], row[8]});
  }
  pair_up(ends, 0, data, faults);
  return completed(std::move(data), file, faults);
}

}  // namespace routesim::routing
