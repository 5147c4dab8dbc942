// Looks at a log of stops before it is fitted, and treats the flaws that would make its limits too
// short.
#pragma once

#include <string>
#include <vector>

#include "models/fitting/stop_log.hpp"

namespace routesim::models {

class LogChecks {
 public:
  /// It changes `log`.
  LogChecks(StopLog& log, const FitOptions& options);

  /// Lunches, blanks, forgotten clock-outs, near-zero times and a pile at a cap.
  void treat_rows();
  /// Brings all days up to the level of the last. False if that is no higher, or the drift is
  /// trusted.
  bool treat_drift();

  /// Adds the warnings, and what the treatments leave in doubt.
  void add_to(FitResult& result) const;

 private:
  /// Warns, and returns whether to treat it.
  bool found(std::string_view flaw, std::size_t line, const std::string& what,
             const std::string& treatment);
  [[nodiscard]] std::string in_words(double time) const;
  [[nodiscard]] std::vector<double> sorted_times() const;

  [[nodiscard]] std::vector<std::size_t> long_stops_at_midday() const;
  void leave_out_lunches();
  void fill_blanks();
  void leave_out_clock_outs();
  void leave_out_near_zeros();
  void lift_the_cap();

  StopLog& log_;
  const FitOptions& options_;
  std::vector<std::string> warnings_;
  std::vector<std::string> flaws_;
  double doubt_ = 0;  // a CV on the mean
};

}  // namespace routesim::models
