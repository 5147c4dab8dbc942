// Statements about service times, and how several of them make one distribution.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "routesim/sim/distribution.hpp"

namespace routesim::models {

struct SpreadSpec {
  enum class Kind { kCv, kStdDev, kVariancePerMean };

  Kind kind = Kind::kCv;
  double value = 0;
};

/// What one source says: a stop's columns, a table of the model file, or the options.
struct ServiceSpec {
  std::optional<sim::Family> family;
  std::optional<double> mean;
  std::optional<double> base;  ///< the mean is base + rate × demand
  std::optional<double> rate;
  std::optional<SpreadSpec> spread;
  std::optional<double> shift;
  std::optional<double> cap;

  std::optional<sim::Distribution> given;  ///< by the family's usual parameters
  std::vector<ServiceSpec> components;
  double weight = 1;  ///< as a component

  std::string origin;  ///< for messages

  [[nodiscard]] bool states_mean() const { return mean || base || rate; }
};

/// Each layer overrides those before it, only in what it states. Throws std::invalid_argument.
sim::Distribution resolve(std::span<const ServiceSpec* const> layers, double demand);

}  // namespace routesim::models
