#include "pricing/engines.hpp"

#include "models/pricing/risk_pricer.hpp"

namespace routesim::models {

template <class Pricer>
const Pricer& Engines::keep(Pricer pricer) {
  const auto kept = std::make_shared<const Pricer>(std::move(pricer));
  pricers_.push_back(kept);
  return *kept;
}

Engines::Engines(const StochasticProblem& stochastic, const routing::Network& network,
                 const Target& target, const RiskCalibration& calibration)
    : guesses_risk_(!stochastic.model.is_fixed()),
      with_mean_times_(make_engine(network, keep(routing::MeanPricer(stochastic.problem)))),
      with_risk_(with_mean_times_),
      guess_([](const routing::SearchRoute& /*route*/) { return RouteGuess(); }) {
  if (!guesses_risk_) return;
  const RiskPricer& pricer = keep(RiskPricer(stochastic, target.route_reliability, calibration));
  with_risk_ = make_engine(network, pricer);
  guess_ = [&](const routing::SearchRoute& route) { return pricer.guess(network, route); };
}

}  // namespace routesim::models
