// The clock of a single day, which schedules, replays and blame are read from.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "routing/course/loose_breaks.hpp"

namespace routesim::routing {

/// What happened on a day. A list that is empty stands for the means, or for no incidents.
struct GivenTimes {
  std::span<const double> services;        ///< by slot, before the vehicle's factor
  std::span<const double> worths;          ///< of the legs, by their numbers
  std::span<const double> stop_incidents;  ///< by slot
  std::span<const double> leg_incidents;   ///< by number
  double start_delay = 0;
  double slowness = 1;  ///< a factor on the means, where they stand in for services and worths
  std::optional<double> departure;  ///< in place of the course's
};

/// How one step went.
struct Passage {
  double travel = 0;   ///< on the whole leg, with any incident; 0 for a break
  double arrival = 0;  ///< for a break, when the driver was first free to take it
  double waiting = 0;
  double start = 0;
  double service = 0;  ///< with any incident
  bool is_late = false;
  double past_due = 0;
  bool is_turned_away = false;
};

class OneDay {
 public:
  /// It keeps its memory from one day to the next.
  const OneDay& follow(const Course& course, const GivenTimes& times = {});

  /// One for each step of the course.
  [[nodiscard]] const std::vector<Passage>& passages() const { return passages_; }
  /// The loose breaks that were taken, in order.
  [[nodiscard]] const std::vector<Rest>& rests() const { return rests_; }
  [[nodiscard]] double lateness_cost() const { return lateness_cost_; }
  [[nodiscard]] double duration() const { return elapsed_; }
  [[nodiscard]] double travel() const { return travel_; }
  /// The part of the travel that the time of day adds.
  [[nodiscard]] double traffic_delay() const { return traffic_delay_; }
  [[nodiscard]] double overtime() const { return overtime_; }
  [[nodiscard]] bool drives_too_long() const { return drives_too_long_; }
  [[nodiscard]] bool is_on_time() const { return is_on_time_; }

  // It is a Clock.
  void leave(const Course& course);
  void set_out(const Step& step);
  void stop_for(const Step& step);
  void drive(const Step& step);
  void arrive(const Step& step);
  void stay(const Step& step);
  void come_home(const Course& course);

 private:
  [[nodiscard]] double now() const { return departure_ + elapsed_; }
  Passage& meet_windows(const Step& step);

  const Course* course_ = nullptr;
  GivenTimes times_;
  std::optional<Roads> roads_;
  double departure_ = 0;
  std::vector<Passage> passages_;
  std::optional<LooseBreaks> loose_;
  std::vector<Rest> rests_;
  double lateness_cost_ = 0;
  double elapsed_ = 0;
  double worth_left_ = 0;  // of the leg in hand
  double driven_ = 0;      // on that leg
  double travel_ = 0;
  double traffic_delay_ = 0;
  double overtime_ = 0;
  bool drives_too_long_ = false;
  bool is_on_time_ = true;
};

/// The day as the public interface gives it.
Schedule schedule_of(const Course& course, const Route& route, const GivenTimes& times = {});

}  // namespace routesim::routing
