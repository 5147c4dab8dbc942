// A service model fitted to a log.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "models/fitting/stop_log.hpp"
#include "sim/fitting/maximum_likelihood.hpp"

namespace routesim::models {

/// The probabilities at which a fit's upper tail is compared with the observations.
inline constexpr std::array kTailLevels = {0.9, 0.95, 0.99, 0.999};

struct FitOptions {
  std::optional<sim::Family> family;    ///< by default, the best for each group
  std::size_t least_observations = 30;  ///< a smaller group uses the fit to all
  bool groups_are_stops = false;
  bool spread_only = false;  ///< the model leaves the problem's means as they are
};

struct GroupFit {
  std::string name;           ///< empty for all observations together
  std::vector<double> times;  ///< in ascending order, zeros included
  std::size_t zeros = 0;

  std::vector<sim::Fit> fits;  ///< to the times above 0, the best first; none for a pooled group
  std::optional<std::size_t> chosen;  ///< none where the model lists the observed times themselves
  bool is_pooled = false;

  [[nodiscard]] double mean() const;
  [[nodiscard]] double cv() const;
  [[nodiscard]] double observed_quantile(double p) const;

  /// A fit together with the zeros: the distribution of all the group's times.
  [[nodiscard]] sim::Distribution with_zeros(const sim::Fit& fit) const;
};

struct LogFit {
  StopLog log;
  FitOptions options;
  std::vector<GroupFit> groups;  ///< all observations first, then each group by name
  std::vector<std::string> warnings;
};

/// Every observation counts: zeros and outliers draw a warning, and stay in.
LogFit fit_log(StopLog log, const FitOptions& options);

/// The text of a model file.
std::string to_toml(const LogFit& fit);
std::string to_json(const LogFit& fit, const std::string& command_line);

}  // namespace routesim::models
