// Service times fitted to a log of observed stops. docs/service-times.md describes the log.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "routesim/routing/error.hpp"
#include "routesim/routing/time_unit.hpp"
#include "routesim/sim/distribution.hpp"

namespace routesim::models {

/// What the values of the `by` column are the names of.
enum class ByKind { kGroups, kStops };

struct FitOptions {
  std::string column;             ///< of the durations; by default it is found by its heading
  std::string by;                 ///< a column; each of its values is fitted on its own
  std::optional<ByKind> by_kind;  ///< by default, stops if `by` is "stop", "id" or "customer"
  std::optional<routing::TimeUnit> time_unit;  ///< of the numbers that name no unit

  std::optional<sim::Family> family;  ///< by default, the best for each group
  std::size_t min_observations = 30;  ///< a smaller group uses the fit to all
  bool spread_only = false;           ///< the model leaves the problem's means as they are
  routing::WarningHandler warn;
};

/// One family, fitted by maximum likelihood to a group's times above 0.
struct FamilyFit {
  sim::Family family = sim::Family::kFixed;
  std::vector<std::pair<std::string, double>> parameters;  ///< named as in a model file
  sim::Distribution distribution =
      sim::Distribution::fixed(0);  ///< with the group's zeros mixed in
  double log_likelihood = 0;
  double aic = 0;          ///< Akaike's criterion; smaller is better
  double ks_distance = 0;  ///< between the fitted and the observed CDF
};

struct GroupFit {
  std::string name;           ///< empty for all observations together
  std::vector<double> times;  ///< in ascending order, zeros included
  std::size_t zeros = 0;
  double mean = 0;
  double cv = 0;

  bool pooled = false;          ///< too small: it uses the fit to all, and has none of its own
  std::vector<FamilyFit> fits;  ///< the best first
  /// A position in `fits`; none where the model lists the observed times themselves.
  std::optional<std::size_t> chosen;

  /// For `p` from 0 to 1.
  [[nodiscard]] double observed_quantile(double p) const;
};

struct FitResult {
  std::string source;  ///< the log's file name
  std::string column;  ///< the heading or headings that were read
  std::optional<routing::TimeUnit> time_unit;
  ByKind by_kind = ByKind::kGroups;
  bool spread_only = false;

  std::vector<GroupFit> groups;       ///< all observations first, then each group by name
  std::vector<std::string> warnings;  ///< about the times; `FitOptions::warn` hears them too
  std::string command_line;           ///< for the caller to fill in; stored with the result
};

/// Fits a CSV log of durations, or of arrivals and departures. Every observation counts: zeros and
/// outliers draw a warning, and stay in. Throws routing::InputError.
FitResult fit(const std::filesystem::path& samples, const FitOptions& options = {});

std::string to_json(const FitResult& result);

/// The text of a model file. Like the JSON, which holds it, it throws routing::InputError if
/// `spread_only` asks for a CV that the chosen fit does not have.
std::string to_toml(const FitResult& result);

/// Writes .toml, .json or .html, as the extension says, whole or not at all.
void write_result(const FitResult& result, const std::filesystem::path& path);

}  // namespace routesim::models
