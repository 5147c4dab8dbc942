// The usual parameters of each family, by the names that model files use.
#pragma once

#include <string_view>
#include <vector>

#include "routesim/sim/distribution.hpp"

namespace routesim::models {

inline std::vector<std::string_view> parameters_of(sim::Family family) {
  using enum sim::Family;
  switch (family) {
    case kFixed:
      return {"value"};
    case kLognormal:
    case kNormal:
      return {"mu", "sigma"};
    case kGamma:
    case kLogLogistic:
    case kWeibull:
      return {"shape", "scale"};
    case kExponential:
      return {"scale"};
    case kUniform:
      return {"min", "max"};
    case kTriangular:
    case kPert:
      return {"min", "mode", "max"};
    case kEmpirical:
      return {"values"};
    case kMixture:
      return {"components"};
    default:
      return {};
  }
}

/// `values` are in the order of `parameters_of`; for the empirical family they are the
/// observations.
inline sim::Distribution from_parameters(sim::Family family, const std::vector<double>& values) {
  using enum sim::Family;
  using sim::Distribution;
  switch (family) {
    case kFixed:
      return Distribution::fixed(values.at(0));
    case kLognormal:
      return Distribution::lognormal(values.at(0), values.at(1));
    case kNormal:
      return Distribution::normal(values.at(0), values.at(1));
    case kGamma:
      return Distribution::gamma(values.at(0), values.at(1));
    case kLogLogistic:
      return Distribution::log_logistic(values.at(0), values.at(1));
    case kWeibull:
      return Distribution::weibull(values.at(0), values.at(1));
    case kExponential:
      return Distribution::exponential(values.at(0));
    case kUniform:
      return Distribution::uniform(values.at(0), values.at(1));
    case kTriangular:
      return Distribution::triangular(values.at(0), values.at(1), values.at(2));
    case kPert:
      return Distribution::pert(values.at(0), values.at(1), values.at(2));
    default:
      return Distribution::empirical(values);
  }
}

}  // namespace routesim::models
