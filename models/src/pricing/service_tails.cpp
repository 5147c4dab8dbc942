#include "models/pricing/service_tails.hpp"

namespace routesim::models {

ServiceTails::ServiceTails(const StochasticProblem& stochastic, double longest) {
  const auto [route_cv, day_cv, travel_cv] = stochastic.model.variation();
  const double noise = travel_cv * travel_cv;
  trip_ = {noise, noise * noise * (3 + noise)};
  factor_square_ = (1 + route_cv * route_cv) * (1 + day_cv * day_cv);
  for (const sim::Distribution& service : stochastic.model.services()) {
    const sim::CentralMoments moments = sim::limited_moments(service, longest);
    stops_.push_back({moments.variance, moments.third});
  }
  stops_.emplace_back();  // for calls that are not at a stop
  if (longest > 0 && TailCalibration::is_needed_for(stochastic.model.services()))
    odd_tails_.emplace(stochastic.model.services(), longest, factor_square_);
}

}  // namespace routesim::models
