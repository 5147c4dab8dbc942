// Where an observed route's total service time falls among those that a model would give it.
#pragma once

#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "models/fitting/stop_log.hpp"
#include "models/uncertainty/model_file.hpp"
#include "routesim/sim/experiment.hpp"

namespace routesim::models {

struct Prediction {
  double observed = 0;
  double mean = 0;
  double rank = 0;  ///< the share of the model's totals that are shorter than the observed one
};

/// Simulates each route 999 times, with one distribution for all stops of about one shape.
class RoutePredictor {
 public:
  /// `fallback` gives the means that the model does not state.
  RoutePredictor(const StopLog& log, const ModelFile& model, const FitResult& fallback);

  Prediction operator()(std::span<const Observation* const> route);

 private:
  [[nodiscard]] sim::Distribution service_of(const Observation& row) const;
  /// With a mean of 1.
  const sim::Distribution& shape_of(const sim::Distribution& service);

  const StopLog& log_;
  const ModelFile& model_;
  std::vector<ServiceSpec> fallbacks_;      // by group, as is the next
  std::vector<const ServiceSpec*> groups_;  // null where the model has none
  std::vector<double> deviates_;
  std::map<std::tuple<sim::Family, long, long, long>, sim::Distribution> shapes_;
  sim::RandomStreams streams_;
};

}  // namespace routesim::models
