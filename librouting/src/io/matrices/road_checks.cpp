// Whether an engine's table is for the places that it is about to be used for.
#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "io/common/globe.hpp"
#include "io/matrices/matrices.hpp"
#include "io/matrices/replies.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

// In metres.
constexpr double kAsGoodAsThere = 50;
constexpr double kFarFromARoad = 500;
constexpr double kAnotherPlace = 1000;
constexpr double kOffTheMap = 50'000;

class RoadCheck {
 public:
  RoadCheck(const RoadTable& table, const std::vector<std::string>& names,
            const std::vector<Point>& positions, std::string_view where, Faults& faults)
      : waypoints_(table.waypoints),
        names_(names),
        positions_(positions),
        where_(where),
        faults_(faults) {
    std::vector<Point> points = positions;
    for (const Waypoint& waypoint : waypoints_) points.push_back(waypoint.position);
    kilometres_ = Matrix::from_points(std::move(points), Metric::kGreatCircle);
  }

  void refuse_if_off_the_map() const {
    const auto is_off = [](const Waypoint& waypoint) { return waypoint.moved > kOffTheMap; };
    if (waypoints_.empty() ||
        2 * std::ranges::count_if(waypoints_, is_off) <= std::ssize(waypoints_))
      return;
    faults_.stop(
        where_,
        fmt::format("the nearest road was {} km from a place asked for; latitude and longitude "
                    "were probably exchanged, or else the engine's map is of another region",
                    grouped(std::ranges::find_if(waypoints_, is_off)->moved.value_or(0) / 1000)));
  }

  /// The table's row for each place.
  [[nodiscard]] std::vector<std::size_t> rows(std::size_t size) const {
    std::vector<std::size_t> own(names_.size());
    std::iota(own.begin(), own.end(), 0);
    const auto keeps_its_row = [&](std::size_t place) {
      const double off = misfit(place, place);
      return off <= kAsGoodAsThere ||
             (off <= kAnotherPlace && off <= misfit(place, nearest(place)) + kAsGoodAsThere);
    };
    const bool has_positions = !positions_.empty() && !waypoints_.empty();
    if (size == own.size() && (!has_positions || std::ranges::all_of(own, keeps_its_row))) {
      if (has_positions) warn_of_moved_stops();
      return own;
    }
    if (!has_positions)
      faults_.stop(where_, fmt::format("the table has {} for {}", counted(size, "row"),
                                       counted(own.size(), "stop")));
    for (std::size_t& row : own) {
      const std::size_t place = std::exchange(row, nearest(row));
      if (misfit(place, row) <= (waypoints_[row].moved ? kAsGoodAsThere : kFarFromARoad)) continue;
      faults_.stop(where_,
                   fmt::format("the table is for other places: none of them is within {} m of {}",
                               grouped(metres(place, row)), quoted(names_[place])));
    }
    faults_.warn(
        where_,
        "the table's places are not in the order of the stops, so they are matched by position");
    return own;
  }

  void warn_of_far_roads(const std::vector<std::size_t>& rows) const {
    std::vector<std::string> far;
    double furthest = 0;
    for (std::size_t place = 0; place < rows.size() && !waypoints_.empty(); ++place) {
      const double moved = waypoints_[rows[place]].moved.value_or(
          positions_.empty() ? 0 : metres(place, rows[place]));
      if (moved > kFarFromARoad) far.push_back(names_[place]);
      furthest = std::max(furthest, moved);
    }
    if (!far.empty())
      faults_.warn(where_, fmt::format("the nearest road is up to {} m from {}; that stretch is "
                                       "not in the travel times, so check the coordinates",
                                       grouped(furthest), some_of(far)));
  }

 private:
  /// A waypoint says how far it is from the place that was asked for.
  void warn_of_moved_stops() const {
    std::vector<std::string> moved;
    double furthest = 0;
    for (std::size_t place = 0; place < names_.size(); ++place) {
      if (!waypoints_[place].moved || misfit(place, place) <= kAsGoodAsThere) continue;
      moved.push_back(names_[place]);
      furthest = std::max(furthest, misfit(place, place));
    }
    if (!moved.empty())
      faults_.warn(
          where_,
          fmt::format(
              "the table was made for a place up to {} m from where {} is now; ask for it again",
              grouped(furthest), some_of(moved)));
  }

  [[nodiscard]] double metres(std::size_t place, std::size_t row) const {
    return 1000 * kilometres_(place, positions_.size() + row);
  }

  /// How far the distance to a waypoint is from what the engine says that it moved the place.
  [[nodiscard]] double misfit(std::size_t place, std::size_t row) const {
    const double moved = waypoints_[row].moved.value_or(0);
    return std::max(0.0, std::abs(metres(place, row) - moved) - moved / 50);
  }

  [[nodiscard]] std::size_t nearest(std::size_t place) const {
    std::size_t best = 0;
    for (std::size_t row = 1; row < waypoints_.size(); ++row) {
      if (misfit(place, row) + metres(place, row) / 2 <
          misfit(place, best) + metres(place, best) / 2)
        best = row;
    }
    return best;
  }

  const std::vector<Waypoint>& waypoints_;
  const std::vector<std::string>& names_;
  const std::vector<Point>& positions_;
  std::string_view where_;
  Faults& faults_;
  Matrix kilometres_;  // among the positions, and then the waypoints
};

Matrix matrix_of(std::vector<double> cells, std::size_t size, const std::vector<std::size_t>& rows,
                 std::string_view where, Faults& faults) {
  if (const auto below = std::ranges::count_if(cells, [](double x) { return x < 0; }); below > 0) {
    faults.warn(where,
                fmt::format("{} a little below 0, down to {:g}, and read as 0",
                            counted(below, "length is", "lengths are"), std::ranges::min(cells)));
    for (double& cell : cells) cell = std::max(cell, 0.0);
  }
  const bool is_in_order =
      rows.size() == size && std::ranges::adjacent_find(rows, std::greater_equal()) == rows.end();
  if (is_in_order) return finish_matrix(size, std::move(cells), where, faults);
  std::vector<double> ordered;
  ordered.reserve(rows.size() * rows.size());
  for (const std::size_t from : rows) {
    for (const std::size_t to : rows) ordered.push_back(cells[from * size + to]);
  }
  return finish_matrix(rows.size(), std::move(ordered), where, faults);
}

}  // namespace

Profile profile_for(RoadTable table, const std::vector<std::string>& names,
                    const std::vector<Point>& positions, std::string_view where, Faults& faults) {
  require_matrix_within_limit(names.size(), where, faults);
  const RoadCheck check(table, names, positions, where, faults);
  check.refuse_if_off_the_map();
  const auto is_far_from_the_first = [&](Point point) {
    return metres_apart(point, positions.front()) > kAnotherPlace;
  };
  if (std::ranges::count(table.durations, 0) == std::ssize(table.durations) &&
      std::ranges::any_of(positions, is_far_from_the_first))
    faults.stop(where,
                "every travel time is 0; latitude and longitude were probably exchanged, or else "
                "the engine's map is of another region");
  const std::vector<std::size_t> rows = check.rows(table.size);
  check.warn_of_far_roads(rows);
  Profile profile{matrix_of(std::move(table.durations), table.size, rows, where, faults)};
  if (!table.distances.empty())
    profile.distances = matrix_of(std::move(table.distances), table.size, rows, where, faults);
  return profile;
}

}  // namespace routesim::routing
