// When a driver takes the breaks that the plan does not tie to a leg. docs/rules.md has the rules
// in words.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "routing/course/course.hpp"

namespace routesim::routing {

/// A loose break as it fell on one day.
struct Rest {
  std::size_t index = 0;  ///< a position in `Course::loose`
  std::size_t step = 0;   ///< it came before the work of this one
  double waiting = 0;
  double start = 0;
  bool is_late = false;
};

/// One day's account of them. A clock tells it of each thing that the driver does, and adds the
/// time that it returns.
class LooseBreaks {
 public:
  /// Each break is noted in `log`, unless that is null.
  explicit LooseBreaks(const Course& course, std::vector<Rest>* log = nullptr);

  /// The leg took `spell` and ended at `now`.
  double after_driving(const Step& step, double now, double spell);
  /// A break that fits into the wait costs no time.
  void while_waiting(const Step& step, double arrival, double start);
  double after_working(const Step& step, double now, double spell);

  [[nodiscard]] bool was_late(std::size_t index) const { return ((late_ >> index) & 1U) != 0; }

 private:
  /// Since the departure, or the last rest that was long enough.
  struct Effort {
    double work = 0;
    double driving = 0;
  };

  [[nodiscard]] const Break& terms_of(std::size_t index) const;
  /// It falls due by the work done, as often as that comes about.
  [[nodiscard]] bool is_counted(std::size_t index) const { return ((counted_ >> index) & 1U) != 0; }
  /// It is taken once, and has not been yet.
  [[nodiscard]] bool is_pending(std::size_t index) const { return ((pending_ >> index) & 1U) != 0; }
  [[nodiscard]] bool had_better_go_on(const Step& rest, const Step& next, double now) const;

  void take(const Rest& rest);
  void restart_counts(double rested, Effort since);
  double take_those_earned(std::size_t step, double now, Effort spell);
  double take_on_the_way_home(std::size_t step, double ready, double arrival);

  const Course* course_;
  std::vector<Rest>* log_;
  bool moves_;
  std::uint32_t counted_ = 0;
  std::uint32_t pending_ = 0;
  std::uint32_t late_ = 0;
  double work_to_halfway_ = 0;
  std::array<Effort, kMaxMovingBreaks> efforts_;
};

}  // namespace routesim::routing
