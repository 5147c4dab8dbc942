// A service model fitted to a log.
#pragma once

#include <array>

#include "models/fitting/stop_log.hpp"
#include "routesim/models/fit.hpp"

namespace routesim::models {

/// The probabilities at which a fit's upper tail is compared with the observations.
inline constexpr std::array kTailLevels = {0.9, 0.95, 0.99, 0.999};

/// `fit`, with the file already read.
FitResult fit_text(const TextFile& file, const FitOptions& options, Faults& faults);

/// The same without the checks on the log, the back-test and the sentences.
FitResult fit_log(const StopLog& log, const FitOptions& options);

/// Shows a fit's times in the unit that a person would use.
class TimeWording {
 public:
  explicit TimeWording(const FitResult& fit);

  [[nodiscard]] std::optional<routing::TimeUnit> unit() const { return unit_; }
  /// Without the unit.
  [[nodiscard]] std::string number(double time) const;
  std::string operator()(double time) const;

 private:
  std::optional<routing::TimeUnit> unit_;
  double scale_ = 1;
};

/// The group whose family a mean of the model takes.
const GroupFit& shape_of(const FitResult& fit, const FittedMean& mean, bool is_customer);

}  // namespace routesim::models
