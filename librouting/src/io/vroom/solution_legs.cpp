#include "io/vroom/solution_legs.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/common/vroom_ids.hpp"
#include "io/matrices/matrices.hpp"
#include "routing/io/common/stop_finder.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

/// A step's `duration` and `distance` are running totals of driving.
class LegGatherer {
 public:
  LegGatherer(ProblemData& data, Faults& faults)
      : data_(data),
        faults_(faults),
        find_stop_(data.stops),
        size_(data.stops.size()),
        durations_(size_ * size_, kNoRoad),
        distances_(durations_) {}

  void add(const JsonNode& route, const VehicleType& type) {
    std::optional<StopIndex> from;
    std::pair before(0.0, 0.0);
    if (!route.find("distance")) without_distance_ = route.where();
    // Without -g only the route has a distance, which is then shared out by time.
    const double speed =
        route.amount_or("distance", 0) / std::max(1.0, route.amount_or("duration", 1));
    for (const JsonNode& step : route.at("steps").items()) {
      const std::optional<StopIndex> to = stop_of(step, type);
      if (!to) continue;
      const double duration = step.at("duration").amount();
      const double distance = step.amount_or("distance", speed * duration);
      if (from) {
        durations_[*from * size_ + *to] =
            std::max(0.0, duration - before.first) * type.speed_factor;
        distances_[*from * size_ + *to] = std::max(0.0, distance - before.second);
      }
      note_setup(*to, from && data_.stops[*from].place == data_.stops[*to].place, step);
      before = {duration, distance};
      from = to;
    }
  }

  void finish() {
    for (const auto& [stop, is_shared] : shares_setup_) {
      if (!is_shared) continue;
      data_.stops[stop].setup = 0;
      for (auto& [kind, times] : data_.stops[stop].by_kind) times.setup = 0;
    }
    for (Stop& stop : data_.stops) stop.place.reset();
    for (VehicleType& type : data_.fleet) type.profile.clear();
    data_.durations = Matrix::from_cells(size_, std::move(durations_));
    const auto needs_distances = [](const VehicleType& type) {
      return type.cost_per_distance > 0 || type.max_distance != kUnlimited;
    };
    if (without_distance_.empty()) {
      data_.distances = Matrix::from_cells(size_, std::move(distances_));
    } else if (std::ranges::any_of(data_.fleet, needs_distances)) {
      faults_.stop(without_distance_,
                   "the route has no \"distance\", which \"per_km\" and \"max_distance\" need; run "
                   "VROOM with -g, or give `osrm`");
    }
  }

 private:
  [[nodiscard]] std::optional<StopIndex> stop_of(const JsonNode& step,
                                                 const VehicleType& type) const {
    const std::string kind = step.at("type").text();
    if (kind == "start" || kind == "end") return kind == "start" ? type.start : type.end;
    if (kind == "break") return std::nullopt;
    return find_stop_(
        id_of_step(step, [&](const std::string& id) { return find_stop_(id).has_value(); }));
  }

  void note_setup(StopIndex stop, bool is_shared, const JsonNode& step) {
    const Stop& own = data_.stops[stop];
    if ((own.setup == 0 && own.by_kind.empty()) ||
        shares_setup_.emplace(stop, is_shared).first->second == is_shared)
      return;
    faults_.stop(step.where(), fmt::format("{} shares its set-up in only some of the solutions; "
                                           "evaluate them one at a time, or give `osrm`",
                                           quoted(own.id)));
  }

  ProblemData& data_;
  Faults& faults_;
  StopFinder find_stop_;
  std::size_t size_;
  std::vector<double> durations_;
  std::vector<double> distances_;
  std::string without_distance_;  // where such a route is
  std::map<StopIndex, bool> shares_setup_;
};

}  // namespace

void take_travel_from(const std::vector<std::filesystem::path>& solutions, ProblemData& data,
                      Faults& faults) {
  require_matrix_within_limit(data.stops.size(), "", faults);
  LegGatherer legs(data, faults);
  for (const std::filesystem::path& path : solutions) {
    const TextFile file = read_text(path, faults);
    const nlohmann::json document =
        looks_like_json(file.text) ? parse_json(file, faults) : nlohmann::json();
    if (!document.contains("routes"))
      faults.stop(file.name,
                  "the problem has no matrix, and this is not a VROOM solution to take travel "
                  "times from; give `osrm` or `speed`");
    std::vector<std::size_t> taken;
    for (const JsonNode& route : JsonNode(document, file.name, faults).at("routes").items()) {
      const auto type = vehicle_of_route(route, data.fleet, taken);
      if (type) legs.add(route, data.fleet[taken.emplace_back(*type)]);
    }
  }
  legs.finish();
  data.assumptions.push_back(
      {"solution_legs",
       "Travel times are those of the solution's own steps; no other trip is known."});
}

}  // namespace routesim::routing
