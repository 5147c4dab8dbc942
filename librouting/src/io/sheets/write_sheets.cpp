#include <algorithm>
#include <cmath>
#include <deque>
#include <functional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "routing/io/sheets/sheets.hpp"
#include "support/csv.hpp"
#include "support/quantities.hpp"
#include "support/whole_file.hpp"

namespace routesim::routing {
namespace {

std::string number(double value) { return value == kUnlimited ? "" : fmt::format("{}", value); }

/// As h:mm where that reads back exactly.
std::string time_of_day(double time, std::optional<TimeUnit> unit) {
  const bool fits =
      unit == TimeUnit::kSeconds && time > 0 && time < 86400 && std::fmod(time, 60) == 0;
  return fits ? clock(time, unit) : number(time);
}

/// Builds a table column by column, leaving out those in which every cell is the default.
template <class Item>
class Columns {
 public:
  explicit Columns(const std::vector<Item>& items) : items_(items), rows_(items.size() + 1) {}

  void add(const std::string& heading, const std::function<std::string(const Item&)>& cell,
           const std::optional<std::string>& usual = std::nullopt) {
    const auto is_usual = [&](const Item& item) { return cell(item) == usual; };
    if (usual && std::ranges::all_of(items_, is_usual)) return;
    rows_[0].push_back(heading);
    for (std::size_t i = 0; i < items_.size(); ++i) rows_[i + 1].push_back(cell(items_[i]));
  }

  void add(const std::string& heading, double Item::*member,
           const std::optional<std::string>& usual = std::nullopt) {
    add(
        heading, [&](const Item& item) { return number(item.*member); }, usual);
  }

  [[nodiscard]] std::string text() const {
    std::string text;
    for (const auto& row : rows_) text += fmt::format("{}\n", fmt::join(row, ","));
    return text;
  }

 private:
  const std::vector<Item>& items_;
  std::vector<std::vector<std::string>> rows_;
};

std::string dimension_suffix(const Problem& problem, std::size_t dimension) {
  return problem.dimensions() == 1 ? "" : fmt::format("_{}", dimension + 1);
}

std::string stops_text(const Problem& problem, const std::string& unit) {
  Columns<Stop> table(problem.stops());
  const bool geographic = problem.data().geographic;
  table.add("id", [](const Stop& stop) { return csv_text(stop.id); });
  table.add(
      geographic ? "lon" : "x",
      [](const Stop& s) { return s.position ? number(s.position->x) : ""; }, "");
  table.add(
      geographic ? "lat" : "y",
      [](const Stop& s) { return s.position ? number(s.position->y) : ""; }, "");
  for (std::size_t i = 0; i < problem.dimensions(); ++i) {
    table.add("demand" + dimension_suffix(problem, i),
              [&](const Stop& s) { return number(s.demand[i]); });
  }
  table.add("service" + unit, &Stop::service);
  table.add(
      "service_family", [](const Stop& s) { return csv_text(s.service_family); }, "");
  table.add(
      "service_cv", [](const Stop& s) { return s.service_cv ? number(*s.service_cv) : ""; }, "");
  table.add(
      "group", [](const Stop& s) { return csv_text(s.group); }, "");
  table.add("setup" + unit, &Stop::setup, "0");
  table.add(
      "open" + unit,
      [&](const Stop& s) {
        return s.windows.empty() ? "" : time_of_day(s.windows[0].open, problem.data().time_unit);
      },
      "");
  table.add(
      "close" + unit,
      [&](const Stop& s) {
        return s.windows.empty() ? "" : time_of_day(s.windows[0].close, problem.data().time_unit);
      },
      "");
  return table.text();
}

std::string fleet_text(const Problem& problem, const std::string& unit) {
  Columns<VehicleType> table(problem.fleet());
  const auto place = [&](std::optional<StopIndex> stop) {
    return stop ? csv_text(problem.stops()[*stop].id) : "none";
  };
  table.add("type", [](const VehicleType& type) { return csv_text(type.name); });
  table.add("count", [](const VehicleType& type) { return std::to_string(type.count); });
  for (std::size_t i = 0; i < problem.dimensions(); ++i) {
    table.add("capacity" + dimension_suffix(problem, i),
              [&](const VehicleType& t) { return number(t.capacity[i]); });
  }
  table.add("max_duration" + unit, &VehicleType::max_duration);
  table.add("max_travel_time" + unit, &VehicleType::max_travel_time, "");
  table.add("max_distance", &VehicleType::max_distance, "");
  table.add(
      "shift_start" + unit,
      [&](const VehicleType& t) { return time_of_day(t.shift.open, problem.data().time_unit); },
      "0");
  table.add(
      "shift_end" + unit,
      [&](const VehicleType& t) { return time_of_day(t.shift.close, problem.data().time_unit); },
      "");
  table.add("fixed_cost", &VehicleType::fixed_cost, "0");
  table.add("cost_per_distance", &VehicleType::cost_per_distance, "0");
  table.add("cost_per_time" + unit, &VehicleType::cost_per_time, "1");
  table.add("cost_per_travel_time" + unit, &VehicleType::cost_per_travel_time, "0");
  table.add("overtime_cost" + unit, &VehicleType::overtime_cost, "0");
  table.add("service_factor", &VehicleType::service_factor, "1");
  table.add("speed_factor", &VehicleType::speed_factor, "1");
  table.add(
      "start", [&](const VehicleType& type) { return place(type.start); }, "depot");
  table.add(
      "end", [&](const VehicleType& type) { return place(type.end); }, "depot");
  return table.text();
}

void write_matrix(const std::vector<Stop>& stops, const std::string& corner, const Matrix& lengths,
                  PendingFile& file) {
  std::string line = corner;
  for (const Stop& stop : stops) line += "," + csv_text(stop.id);
  file.append(line + "\n");
  for (StopIndex from = 0; from < stops.size(); ++from) {
    line = csv_text(stops[from].id);
    for (StopIndex to = 0; to < stops.size(); ++to)
      line += "," + number(lengths(stops[from].place.value_or(from), stops[to].place.value_or(to)));
    file.append(line + "\n");
  }
}

/// To the microsecond, with the seconds only where there are any.
std::string on_the_clock(double seconds) {
  const auto micro = std::llround(seconds * 1e6);
  const auto minutes = micro / 60'000'000;
  const auto rest = static_cast<double>(micro % 60'000'000) / 1e6;
  return fmt::format("{}:{:02}{}", minutes / 60, minutes % 60,
                     rest == 0 ? "" : fmt::format(":{:09.6f}", rest));
}

void write_traffic(const Problem& problem, const std::string& unit,
                   const std::filesystem::path& folder, std::deque<PendingFile>& files) {
  const auto& [periods, day] = problem.data().traffic;
  const auto first_like = [&, &all = periods](const TrafficPeriod& period) {
    return &*std::ranges::find_if(all, [&](const TrafficPeriod& other) {
      return other.durations && other.factor == period.factor &&
             detail::are_copies(*other.durations, period.durations.value());
    });
  };
  const auto file_of = [&, &all = periods](const TrafficPeriod& period) {
    return period.durations ? fmt::format("period-{}.csv", first_like(period) - all.data() + 1)
                            : "";
  };
  const double seconds_a_unit = day ? 86400 / *day : 0;
  Columns<TrafficPeriod> table(periods);
  table.add(day ? "from" : "from" + unit, [&](const TrafficPeriod& period) {
    return seconds_a_unit > 0 ? on_the_clock(period.from * seconds_a_unit) : number(period.from);
  });
  table.add(
      "factor", [](const TrafficPeriod& p) { return p.durations ? "" : number(p.factor); }, "");
  table.add("durations", file_of, "");
  files.emplace_back(folder / "traffic.csv").append(table.text());
  for (const TrafficPeriod& period : periods) {
    if (period.durations && first_like(period) == &period)
      write_matrix(problem.stops(), "from" + unit, period.durations->scaled(period.factor),
                   files.emplace_back(folder / file_of(period)));
  }
}

}  // namespace

void write_spreadsheets(const Problem& problem, const std::filesystem::path& folder) {
  if (std::ranges::any_of(problem.stops(), [](const Stop& s) { return s.windows.size() > 1; }))
    throw InputError("spreadsheets cannot hold several windows a stop");
  if (std::ranges::any_of(problem.fleet(), &VehicleType::delays_departure))
    throw InputError("spreadsheets cannot say that a vehicle delays its departure");
  const auto time_unit = problem.data().time_unit;
  const Traffic& traffic = problem.data().traffic;
  if (traffic.repeats_after &&
      (!time_unit || *traffic.repeats_after != 86400 / seconds_in(*time_unit)))
    throw InputError("spreadsheets can only say that traffic repeats after 24 hours");
  const std::string unit = time_unit ? fmt::format(" ({})", symbol_of(*time_unit)) : "";
  std::filesystem::create_directories(folder);
  std::deque<PendingFile> files;
  files.emplace_back(folder / "stops.csv").append(stops_text(problem, unit));
  files.emplace_back(folder / "fleet.csv").append(fleet_text(problem, unit));
  write_matrix(problem.stops(), "from" + unit, problem.data().durations,
               files.emplace_back(folder / "durations.csv"));
  if (const auto& distances = problem.data().distances)
    write_matrix(problem.stops(), "from", *distances, files.emplace_back(folder / "distances.csv"));
  if (!traffic.periods.empty()) write_traffic(problem, unit, folder, files);
  for (PendingFile& file : files) file.commit();
}

void write_road_travel(const ProblemData& data, const std::filesystem::path& folder) {
  std::deque<PendingFile> files;
  write_matrix(data.stops, "from (s)", data.durations,
               files.emplace_back(folder / "durations.csv"));
  write_matrix(data.stops, "from (m)", data.distances.value(),
               files.emplace_back(folder / "distances.csv"));
  for (PendingFile& file : files) file.commit();
}

}  // namespace routesim::routing
