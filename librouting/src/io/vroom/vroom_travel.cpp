#include "io/vroom/vroom_travel.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/matrices/matrices.hpp"
#include "io/vroom/solution_legs.hpp"
#include "routing/io/osrm/osrm.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

/// VROOM charges the diagonal between two tasks at one place.
Matrix matrix_in(const JsonNode& rows, Faults& faults) {
  const std::size_t size = rows.value().size();
  std::vector<double> cells = json_cells(rows, faults);
  std::vector<double> diagonal = diagonal_of(size, cells);
  const Matrix matrix = finish_matrix(size, std::move(cells), rows.where(), faults);
  return std::ranges::count(diagonal, 0) == std::ssize(diagonal)
             ? matrix
             : matrix.with_diagonal(std::move(diagonal));
}

void assume_once(ProblemData& data, const Assumption& assumption) {
  if (std::ranges::count(data.assumptions, assumption) == 0) data.assumptions.push_back(assumption);
}

}  // namespace

std::pair<double, double> pair_in(const JsonNode& list, std::string_view form) {
  const auto items = list.items();
  if (items.size() != 2) list.reject(fmt::format("it must be {}", form));
  return {items[0].number(), items[1].number()};
}

VroomTravel::VroomTravel(const JsonNode& root, const Reading& options, Faults& faults)
    : root_(root), options_(options), faults_(faults) {
  if (const auto matrices = root.find("matrices")) {
    for (const std::string& name : matrices->keys()) {
      if (const auto durations = matrices->at(name).find("durations"))
        rows_ = std::max(rows_, durations->value().size());
    }
  } else if (const auto matrix = root.find("matrix")) {
    rows_ = matrix->value().size();
  }
  places_ = rows_;
}

void VroomTravel::locate(const JsonNode& node, const std::string& key, Stop& stop) {
  if (const auto list = node.find(key)) {
    const std::vector<JsonNode> items = list->items();  // a third is a height
    if (items.size() < 2) list->reject("it must be [lon, lat]");
    const double longitude = items[0].number();
    const double latitude = items[1].number();
    if (rows_ == 0 && (std::abs(longitude) > 180 || std::abs(latitude) > 90))
      list->reject("it must be [lon, lat], in degrees");
    stop.position = {longitude, latitude};
  }
  if (rows_ > 0) {
    const JsonNode index = node.at(key + "_index");
    if (index.index() >= rows_)
      index.reject(fmt::format("the matrix has only {}", counted(rows_, "row")));
    stop.place = index.index();
    return;
  }
  // Without a matrix an index still tells which tasks share a place.
  const std::pair<double, double> name =
      stop.position
          ? std::pair(stop.position->x, stop.position->y)
          : std::pair(kNoRoad, node.at(node.find(key + "_index") ? key + "_index" : key).number());
  stop.place = by_position_.try_emplace(name, by_position_.size()).first->second;
  places_ = by_position_.size();
}

std::optional<JsonNode> VroomTravel::matrices_of(const std::string& profile) const {
  const auto matrices = root_.find("matrices");
  return matrices ? matrices->find(profile) : std::nullopt;
}

Profile VroomTravel::given_matrices(const JsonNode& matrices) {
  matrices.allow_only({"durations", "distances", "costs"});
  if (const auto costs = matrices.find("costs"); costs && !costs->value().empty())
    faults_.add(costs->where(), "\"costs\" would change the answer and is not supported");
  Profile profile{matrix_in(matrices.at("durations"), faults_)};
  if (const auto distances = matrices.find("distances"))
    profile.distances = matrix_in(*distances, faults_);
  return profile;
}

std::vector<Point> VroomTravel::positions(const ProblemData& data,
                                          std::vector<std::string>& names) const {
  const Stop& any = data.stops.at(0);
  std::vector<Point> points(places_, any.position.value_or(Point()));
  names.assign(places_, any.id);
  for (const Stop& stop : data.stops) {
    if (!stop.position)
      faults_.stop(stop.origin, "it has no location, and its profile has no matrix");
    points[stop.place.value()] = *stop.position;
    names[stop.place.value()] = stop.id;
  }
  return points;
}

Profile VroomTravel::travel_for(const std::string& name, ProblemData& data) {
  const auto matrices = matrices_of(name);
  const auto server = options_.osrm.find(options_.osrm.contains(name) ? name : "");
  const Rounding as_vroom_does{Rounding::Mode::kNearest};
  std::vector<std::string> names;
  if (matrices || (rows_ > 0 && root_.find("matrix"))) {
    Profile given =
        matrices ? given_matrices(*matrices) : Profile{matrix_in(root_.at("matrix"), faults_)};
    const auto minds_distance = [&](const VehicleType& type) {
      return type.profile == name &&
             (type.cost_per_distance > 0 || type.max_distance != kUnlimited);
    };
    if (!given.distances && server != options_.osrm.end() &&
        std::ranges::any_of(data.fleet, minds_distance)) {
      const std::vector<Point> points = positions(data, names);
      given.distances = ask_osrm(server->second, names, points, options_.osrm_settings, faults_)
                            .distances.value()
                            .rounded(as_vroom_does);
      return given;
    }
    if (options_.speed || options_.osrm.contains(name) ||
        (options_.osrm.contains("") && data.profiles.empty()))
      faults_.warn(root_.where(),
                   fmt::format("`{}` is not used for the profile {}, which has its own matrix",
                               options_.speed ? "speed" : "osrm", quoted(name)));
    return given;
  }
  if (server != options_.osrm.end()) {
    const std::vector<Point> points = positions(data, names);
    const Profile roads = ask_osrm(server->second, names, points, options_.osrm_settings, faults_);
    if (!data.profiles.empty() && server->first.empty())
      assume_once(
          data,
          {"one_server",
           "Several profiles get their travel times from one OSRM server, which has only one."});
    return {roads.durations.rounded(as_vroom_does), roads.distances.value().rounded(as_vroom_does)};
  }
  if (options_.speed) {
    assume_once(
        data,
        {"straight_lines",
         fmt::format("Travel is in straight lines, at a speed of {:g} km/h; roads are longer.",
                     *options_.speed)});
    const Matrix kilometres = Matrix::from_points(positions(data, names), Metric::kGreatCircle);
    return {kilometres.scaled(3600 / *options_.speed), kilometres.scaled(1000)};
  }
  faults_.stop(root_.where(),
               fmt::format("there are no \"matrices\" for the profile {}; give `osrm` to ask your "
                           "server, or `speed` in km/h for straight lines",
                           quoted(name)));
}

void VroomTravel::complete(ProblemData& data) {
  faults_.raise_if_any();
  if (rows_ == 0 && options_.osrm.empty() && !options_.speed && !options_.solutions.empty())
    return take_travel_from(options_.solutions, data, faults_);
  for (const VehicleType& type : data.fleet) {
    if (data.profiles.contains(type.profile)) continue;
    Profile profile = travel_for(type.profile, data);
    data.profiles.emplace(type.profile, std::move(profile));
  }
  const std::string own = data.fleet.front().profile;
  const Profile first = data.profiles.extract(own).mapped();
  data.durations = first.durations;
  data.distances = first.distances;
  for (VehicleType& type : data.fleet) {
    if (type.profile == own) type.profile.clear();
  }
}

}  // namespace routesim::routing
