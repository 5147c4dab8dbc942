#include "io/sheets/folder_travel.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "io/matrices/matrices.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

class TravelReader {
 public:
  TravelReader(const FolderFiles& files, const ReadOptions& options, TimeScale& times,
               ProblemData& data, Faults& faults)
      : files_(files), options_(options), times_(times), data_(data), faults_(faults) {}

  void read() {
    if (files_.distances) {
      const auto [matrix, unit] = read_csv_matrix(*files_.distances, data_.stops, faults_);
      data_.distances = matrix;
      metres_per_distance_ = metres_in(unit);
    }
    if (!files_.durations) {
      estimate_travel();
      return;
    }
    const TextFile& file = *files_.durations;
    if (options_.speed)
      faults_.warn(file.name, "`speed` is ignored, as there are travel times here");
    if (looks_like_json(file.text)) {
      read_osrm_table(file);
    } else {
      const auto [matrix, unit] = read_csv_matrix(file, data_.stops, faults_);
      data_.durations = matrix.scaled(times_.factor(time_unit_named(unit), file.name));
    }
  }

  [[nodiscard]] std::optional<double> metres_per_distance() const { return metres_per_distance_; }

 private:
  /// OSRM answers in seconds and metres, in the order in which the places were given.
  void read_osrm_table(const TextFile& file) {
    const nlohmann::json document = parse_json(file, faults_);
    const JsonNode reply(document, file.name, faults_);
    if (const auto code = reply.find("code"); code && code->text() != "Ok") {
      code->reject("OSRM reports an error in place of a table");
    }
    data_.durations = read_json_matrix(reply.at("durations"), faults_)
                          .scaled(times_.factor(TimeUnit::kSeconds, file.name));
    if (data_.durations.size() != data_.stops.size()) {
      faults_.stop(file.name,
                   fmt::format("the table has {} for {}", counted(data_.durations.size(), "row"),
                               counted(data_.stops.size(), "stop")));
    }
    if (const auto distances = reply.find("distances"); distances && !data_.distances) {
      data_.distances = read_json_matrix(*distances, faults_);
      metres_per_distance_ = 1;
    }
  }

  Matrix straight_lines() {
    std::vector<Point> points;
    for (const Stop& stop : data_.stops) {
      if (!stop.position) {
        faults_.stop(stop.origin, fmt::format("{} has no coordinates, and the folder has no "
                                              "durations.csv; one or the other is needed",
                                              quoted(stop.id)));
      }
      points.push_back(*stop.position);
    }
    if (data_.geographic) metres_per_distance_ = 1000;
    return Matrix::from_points(std::move(points),
                               data_.geographic ? Metric::kGreatCircle : Metric::kEuclidean);
  }

  void estimate_travel() {
    const std::string& name = files_.distances ? files_.distances->name : files_.stops.value().name;
    const Matrix lengths = data_.distances ? *data_.distances : straight_lines();
    if (!options_.speed && (data_.geographic || files_.distances)) {
      faults_.stop(
          name,
          fmt::format("the folder has no durations.csv; give `speed`{} to estimate travel times",
                      metres_per_distance_ ? " in km/h" : ""));
    }
    const double speed = options_.speed.value_or(1);
    const double time_per_length =
        metres_per_distance_
            ? *metres_per_distance_ * 3.6 / speed *
                  times_.factor(TimeUnit::kSeconds, "`speed`, in km/h,")
            : times_.factor(std::nullopt, "the travel between coordinates") / speed;
    data_.distances = lengths;
    data_.durations = lengths.scaled(time_per_length);
    faults_.warn(
        name,
        fmt::format("with no durations.csv, travel times are {}estimates at a speed of {:g}{}",
                    files_.distances ? "" : "straight-line ", speed,
                    metres_per_distance_ ? " km/h" : ""));
  }

  const FolderFiles& files_;
  const ReadOptions& options_;
  TimeScale& times_;
  ProblemData& data_;
  Faults& faults_;
  std::optional<double> metres_per_distance_;
};

}  // namespace

std::optional<double> read_folder_travel(const FolderFiles& files, const ReadOptions& options,
                                         TimeScale& times, ProblemData& data, Faults& faults) {
  TravelReader reader(files, options, times, data, faults);
  reader.read();
  return reader.metres_per_distance();
}

}  // namespace routesim::routing
