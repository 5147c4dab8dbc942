#include "models/pricing/risk_pricer.hpp"

#include "routing/search/compile_engine.hpp"

namespace routesim::models {

namespace {

/// The most service that any shift has room for.
double longest_service(const routing::Problem& problem) {
  double longest = 0;
  for (const routing::VehicleType& type : problem.fleet()) {
    if (type.limit() != routing::kUnlimited)
      longest = std::max(longest, type.limit() / type.service_factor);
  }
  return longest;
}

}  // namespace

routing::SearchEngine make_engine(const routing::Network& network, const RiskPricer& pricer) {
  return routing::compile_engine(network, pricer);
}

RiskPricer::RiskPricer(const StochasticProblem& stochastic, double route_reliability,
                       const RiskCalibration& calibration)
    : means_(stochastic.problem),
      tails_(stochastic, longest_service(stochastic.problem)),
      calibration_(&calibration),
      route_allowance_(allowance_for(route_reliability)),
      has_shared_variation_(tails_.factor_square() > 1 || tails_.of_trip().variance > 0) {
  const routing::Problem& problem = stochastic.problem;
  const auto in_use = std::ranges::find_if(problem.fleet(), &routing::VehicleType::count);
  const routing::VehicleType& any =
      in_use == problem.fleet().end() ? problem.fleet().front() : *in_use;
  stem_legs_ = any.start && any.end ? 2 : 1;
  for (const routing::VehicleType& type : problem.fleet()) {
    vehicles_.push_back(
        {type.limit(), type.service_factor, 1 / type.speed_factor, routing::Tariff(type)});
  }
  for (routing::StopIndex stop = 0; stop < problem.stops().size(); ++stop) {
    const double stems = (any.start ? problem.travel_time(*any.start, stop) : 0) +
                         (any.end ? problem.travel_time(stop, *any.end) : 0);
    const auto [variance, third] = tails_.of_stop(stop);
    terms_.push_back({means_.terms(stop), variance, third, routing::scramble(stop), 1,
                      static_cast<float>(stems)});
  }
}

RiskPricer::Spread RiskPricer::with_shared_variation(const Vehicle& vehicle, routing::Travel travel,
                                                     const Terms& terms) const {
  const auto [mean, variance, third] = times_shared_factor(
      {terms.mean.service, terms.variance, terms.third}, tails_.factor_square());

  // Only the total of the legs is known here. Those from and to the depot, which may dwarf the
  // rest, are taken to reach the route's nearest stop, and the others to be spread exponentially.
  const double stems = std::min<double>(terms.stems, travel.time);
  const double stem = stems * vehicle.pace / stem_legs_;
  const double hops = std::max(2, terms.stops);
  const double hop = (travel.time - stems) * vehicle.pace / hops;
  const double squares = stem_legs_ * stem * stem + 2 * hops * hop * hop;
  const double cubes = stem_legs_ * stem * stem * stem + 6 * hops * hop * hop * hop;
  const Spread trip = tails_.of_trip();
  const double factor = vehicle.service_factor;
  return {factor * factor * variance + trip.variance * squares,
          factor * factor * factor * third + trip.third * cubes};
}

RouteGuess RiskPricer::guess(const routing::Network& network,
                             const routing::SearchRoute& route) const {
  Terms sum;
  for (const routing::Node node : route.nodes) sum += terms(network.stop(node));
  const Guess raw = guess(route.type, network.travel(route), sum);
  return {sum.key + route.type, raw.overrun.hazard, raw.with_mean_times.cost,
          vehicles_[route.type].tariff.of_overtime(raw.overrun.mean)};
}

}  // namespace routesim::models
