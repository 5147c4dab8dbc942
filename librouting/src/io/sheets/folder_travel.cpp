#include "io/sheets/folder_travel.hpp"

#include <fmt/format.h>

#include "io/common/sense.hpp"
#include "io/matrices/matrices.hpp"
#include "io/matrices/replies.hpp"
#include "routing/io/osrm/osrm.hpp"
#include "routing/io/traffic/find_traffic.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

class TravelReader {
 public:
  explicit TravelReader(SheetContext& context)
      : context_(context), files_(context.files), data_(context.data), faults_(context.faults) {}

  void read() {
    if (!context_.options.osrm.empty()) return ask_the_server();
    if (files_.distances)
      take_distances(tables_in(*files_.distances, &LongMatrices::distances).distances.value(),
                     *files_.distances);
    if (!files_.durations) {
      if (!take_periods()) estimate_travel();
      return;
    }
    const TextFile& file = *files_.durations;
    if (context_.options.speed)
      faults_.warn(file.name, "`speed` is ignored, as there are travel times here");
    if (looks_like_json(file.text))
      return take_roads(roads_in_reply(file, data_.stops, data_.geographic, faults_), file.name);
    LongMatrices tables = tables_in(file, &LongMatrices::durations);
    const CsvMatrix& times = tables.durations.value();
    const std::string unit = unit_of_matrix(times, files_.layout.durations.unit, file);
    data_.durations = times.matrix.scaled(context_.times.factor(time_unit_named(unit), file.name));
    if (tables.distances && !data_.distances) take_distances(*tables.distances, file);
    if (tables.hours.empty()) return;
    if (files_.traffic && !context_.options.traffic_table)
      faults_.stop(files_.traffic->text.name,
                   fmt::format("{} already gives travel by the hour; keep one of the two",
                               printable(file.name)));
    for (HourMatrix& hour : tables.hours) hour.times.unit = unit;
    context_.only_periods.emplace(file.name, std::move(tables.hours), faults_);
  }

 private:
  /// It has the `wanted` one.
  LongMatrices tables_in(const TextFile& file, std::optional<CsvMatrix> LongMatrices::*wanted) {
    const auto given = files_.given.find(file.name);
    if (given == files_.given.end()) return read_matrices(file, wanted, data_.stops, faults_);
    LongMatrices tables;
    tables.*wanted = {read_given_matrix(given->second, file.name, data_.stops, faults_)};
    return tables;
  }

  /// Whether the periods of traffic have matrices that can stand in for the problem's own.
  bool take_periods() {
    for (const auto* table : {&context_.options.traffic_table, &files_.traffic}) {
      if (!*table || !gives_matrices(**table)) continue;
      const TrafficReader& reader = context_.only_periods.emplace(**table, data_, faults_);
      if (reader.matrices().empty()) break;
      if (context_.options.speed)
        faults_.warn(reader.name(), "`speed` is ignored, as there are travel times here");
      const auto& [matrix, unit] = reader.matrices().front();
      data_.durations = matrix.scaled(context_.times.factor(time_unit_named(unit), reader.name()));
      context_.periods_are_of = &**table;
      return true;
    }
    context_.only_periods.reset();
    return false;
  }

  void take_distances(const CsvMatrix& table, const TextFile& file) {
    data_.distances = table.matrix;
    context_.metres_per_distance =
        metres_in(unit_of_matrix(table, files_.layout.distances.unit, file));
  }

  void take_roads(const Profile& roads, const std::string& source) {
    data_.durations = roads.durations.scaled(context_.times.factor(TimeUnit::kSeconds, source));
    if (!roads.distances || data_.distances) return;
    data_.distances = roads.distances;
    context_.metres_per_distance = 1;
  }

  [[nodiscard]] std::vector<std::string> ids() const {
    std::vector<std::string> names;
    std::ranges::transform(data_.stops, std::back_inserter(names), &Stop::id);
    return names;
  }

  [[nodiscard]] std::vector<Point> positions(std::string_view why_needed) const {
    std::vector<Point> points;
    for (const Stop& stop : data_.stops) {
      if (!stop.position)
        faults_.stop(stop.origin,
                     fmt::format("{} has no coordinates{}", quoted(stop.id), why_needed));
      points.push_back(*stop.position);
    }
    return points;
  }

  void ask_the_server() {
    const auto& servers = context_.options.osrm;
    if (servers.size() > 1) faults_.stop("", "spreadsheets have one profile, so give `osrm` once");
    if (!data_.geographic)
      faults_.stop(files_.stops.value().name, "`osrm` needs the stops' lat and lon");
    if (files_.durations)
      faults_.warn(files_.durations->name, "this is not read, as `osrm` gives the travel times");
    take_roads(ask_osrm(servers.begin()->second, ids(), positions(", which `osrm` needs"),
                        context_.options.osrm_settings, faults_),
               "OSRM's table");
  }

  void estimate_travel() {
    const std::optional<double> given =
        context_.options.speed ? context_.options.speed : files_.layout.speed;
    const std::string& name = files_.distances ? files_.distances->name : files_.stops.value().name;
    std::optional<double>& metres = context_.metres_per_distance;
    if (!data_.distances) {
      data_.distances = Matrix::from_points(
          positions(", and there is no durations.csv; one or the other is needed"),
          data_.geographic ? Metric::kGreatCircle : Metric::kEuclidean);
      if (data_.geographic) metres = 1000;
      if (!data_.geographic) warn_if_degrees(data_.stops, name, faults_);
    }
    if (!given && (data_.geographic || files_.distances)) {
      faults_.stop(
          name, fmt::format("there is no durations.csv; give `speed`{} to estimate travel times{}",
                            metres ? " in km/h" : "",
                            data_.geographic ? ", or `osrm` to ask your server" : ""));
    }
    const double speed = given.value_or(1);
    TimeScale& times = context_.times;
    data_.durations = data_.distances->scaled(
        metres ? *metres * 3.6 / speed * times.factor(TimeUnit::kSeconds, "`speed`, in km/h,")
               : times.factor(std::nullopt, "the travel between coordinates") / speed);
    const std::string pace = fmt::format("{:g}{}", speed, metres ? " km/h" : "");
    faults_.warn(name,
                 fmt::format("with no durations.csv, travel times are {}estimates at a speed of {}",
                             files_.distances ? "" : "straight-line ", pace));
    if (files_.distances) {
      context_.assume("one_speed",
                      fmt::format("Travel times are the distances at one speed, {}.", pace));
    } else {
      context_.assume(
          "straight_lines",
          fmt::format("Travel is in straight lines, at a speed of {}; roads are longer.", pace));
    }
  }

  SheetContext& context_;
  const FolderFiles& files_;
  ProblemData& data_;
  Faults& faults_;
};

}  // namespace

void read_folder_travel(SheetContext& context) { TravelReader(context).read(); }

}  // namespace routesim::routing
