// Under traffic, how a day of mean times goes for every departure at once.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "routing/course/one_day.hpp"

namespace routesim::routing {

/// No departure after this one keeps the route's windows and shift. Without breaks or several
/// windows at a stop, this one does if any does. `by_step`, unless empty, receives the same bound
/// on each step's arrival.
double latest_departure(const Course& course, std::span<double> by_step = {});

/// The same, but finite, and no earlier than `earliest`: past it nothing is left to gain.
double last_departure_of_use(const Course& course, double earliest);

/// As the shift starts, or as the first trip's goods are released.
double earliest_departure(const Course& course);

/// The time at any point of a route is a rising, piecewise linear function of the departure. This
/// clock carries its corners. It keeps its memory from one course to the next.
class DepartureCurve {
 public:
  struct Point {
    double departure = 0;
    double time = 0;  ///< in the end, that of the return
    double driving = 0;
    double worth_left = 0;

    [[nodiscard]] double duration() const { return time - departure; }
  };

  /// `departures` are in ascending order, and span the range; each becomes a point. Past
  /// `most_points`, the corners that the middle legs make are passed over.
  void trace(const Course& course, std::span<const double> departures, std::size_t most_points);

  /// Those that keep the windows, in ascending order. If none does, there is only the first, which
  /// was taken back to each closing that it missed.
  [[nodiscard]] std::span<const Point> points() const { return points_; }
  /// The time so gained.
  [[nodiscard]] double warp() const { return warp_; }

  /// Traces all the departures within `allowed` that could be of use, and picks the cheapest within
  /// the limits on duration and driving or, failing that, the nearest to them. Of equals it takes
  /// the earliest that does not wait at the first stop.
  Point cheapest(const Course& course, Window allowed, std::size_t most_points);

  // It is a Clock.
  static void leave(const Course& /*course*/) {}
  void set_out(const Step& step);
  void stop_for(const Step& step);
  void drive(const Step& step);
  void arrive(const Step& step);
  void stay(const Step& step);
  void come_home(const Course& course);

 private:
  [[nodiscard]] std::span<Point> active() { return std::span(points_).subspan(first_); }
  [[nodiscard]] double arrival_of(const Point& point, const Leg& leg) const;
  void split_at(double time);
  void add_corners(const Point& from, const Point& to, const Leg& leg);
  void meet_windows(const Step& step);
  void retire_those_that_waited();
  [[nodiscard]] Point confirmed(const Course& course, const Point& point);

  std::optional<Roads> roads_;
  std::vector<Point> points_;
  // Those before it have waited for it, and share its future. Until the end, their driving counts
  // from that of the point after them.
  std::size_t first_ = 0;
  std::size_t most_points_ = 0;
  double warp_ = 0;
  double first_stop_opening_ = 0;  // the departure that arrives just then
  bool has_every_corner_ = true;
  std::vector<Point> spare_;
  std::vector<double> shares_;
  OneDay day_;
};

}  // namespace routesim::routing
