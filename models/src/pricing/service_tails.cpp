#include "models/pricing/service_tails.hpp"

namespace routesim::models {

ServiceTails::ServiceTails(const StochasticProblem& stochastic, double longest) {
  Spreads spreads = stochastic.day.spreads();
  spreads.stops.clear();
  for (const sim::Distribution& service : stochastic.model.services()) {
    const sim::CentralMoments moments = sim::limited_moments(service, longest);
    spreads.stops.push_back({moments.variance, moments.third});
  }
  spreads_ = std::make_shared<const Spreads>(std::move(spreads));
  if (longest > 0 && TailCalibration::is_needed_for(stochastic.model.services()))
    odd_tails_.emplace(stochastic.model.services(), longest, spreads_->service_square);
}

}  // namespace routesim::models
