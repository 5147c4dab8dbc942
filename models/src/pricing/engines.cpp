#include "pricing/engines.hpp"

#include "models/pricing/risk_pricer.hpp"
#include "models/pricing/window_pricer.hpp"

namespace routesim::models {

template <class Pricer>
const Pricer& Engines::keep(Pricer pricer) {
  const auto kept = std::make_shared<const Pricer>(std::move(pricer));
  pricers_.push_back(kept);
  return *kept;
}

template <class Pricer>
void Engines::guess_with(Pricer pricer) {
  const Pricer& kept = keep(std::move(pricer));
  with_risk_ = make_engine(network_, kept);
  guess_ = [&](const routing::SearchRoute& route) { return kept.guess(network_, route); };
}

Engines::Engines(const StochasticProblem& stochastic, const routing::Network& network,
                 const Target& target, Departure departure)
    : network_(network),
      budget_(stochastic.problem, target, static_cast<std::size_t>(network.size() - 1)),
      guesses_risk_(has_risk_to_weigh(stochastic, target)) {
  calibration_.set_blend(budget_.blend());
  const bool may_leave_late = departure != Departure::kEarliest;
  with_mean_times_ =
      network.is_additive()
          ? make_engine(network, keep(routing::MeanPricer(stochastic.problem)))
          : make_engine(network,
                        keep(routing::MeanSequencePricer(stochastic.problem, may_leave_late)));
  if (!guesses_risk_) {
    with_risk_ = with_mean_times_;
    guess_ = [](const routing::SearchRoute& /*route*/) { return RouteGuess(); };
  } else if (network.is_additive()) {
    guess_with(RiskPricer(stochastic, target.route_reliability, calibration_));
  } else {
    guess_with(WindowPricer(stochastic, target, may_leave_late, calibration_));
  }
}

routing::Plan Engines::plan_of(const std::vector<routing::SearchRoute>& routes) const {
  return network_.plan_of(routes, [&](const routing::SearchRoute& searched, routing::Route& route) {
    if (const auto found = settled_.find(searched);
        found != settled_.end() && found->second.vehicle_type == route.vehicle_type) {
      route = found->second;
    } else if (with_risk_.timetable) {
      with_risk_.timetable(searched, route);
    }
  });
}

void Engines::settle(const routing::Route& route) {
  if (const auto searched = network_.route_for(route)) settled_[*searched] = route;
}

}  // namespace routesim::models
