#include "models/pricing/risk_pricer.hpp"

#include "routing/search/compile_engine.hpp"
#include "sim/distributions/shape.hpp"

namespace routesim::models {

routing::SearchEngine make_engine(const routing::Network& network, const RiskPricer& pricer) {
  return routing::compile_engine(network, pricer);
}

RiskPricer::RiskPricer(const StochasticProblem& stochastic, double route_reliability,
                       const RiskCalibration& calibration)
    : means_(stochastic.problem),
      calibration_(&calibration),
      route_allowance_(allowance_for(route_reliability)) {
  const auto [route_cv, day_cv, travel_cv] = stochastic.model.variation();
  has_shared_variation_ = route_cv + day_cv + travel_cv > 0;
  factor_square_ = (1 + route_cv * route_cv) * (1 + day_cv * day_cv);
  travel_cv_ = travel_cv;
  const auto start = stochastic.problem.fleet().front().start;
  const auto end = stochastic.problem.fleet().front().end;
  stem_legs_ = start && end ? 2 : 1;

  double longest = 0;
  for (const routing::VehicleType& type : stochastic.problem.fleet()) {
    vehicles_.push_back(
        {type.limit(), type.service_factor, 1 / type.speed_factor, routing::Tariff(type)});
    if (type.limit() != routing::kUnlimited)
      longest = std::max(longest, type.limit() / type.service_factor);
  }
  // A stop that outlasts the longest shift makes its route late however long it takes. Cutting the
  // tail there keeps the moments finite, and about the part of the tail that matters.
  for (routing::StopIndex stop = 0; stop < stochastic.problem.stops().size(); ++stop) {
    const sim::CentralMoments moments =
        sim::limited_moments(stochastic.model.services()[stop], longest);
    const double stems = (start ? stochastic.problem.travel_time(*start, stop) : 0) +
                         (end ? stochastic.problem.travel_time(stop, *end) : 0);
    terms_.push_back({means_.terms(stop), moments.variance, moments.third, routing::scramble(stop),
                      1, static_cast<float>(stems)});
  }
  if (longest > 0 && TailCalibration::is_needed_for(stochastic.model.services()))
    odd_tails_.emplace(stochastic.model.services(), longest, factor_square_);
}

RiskPricer::Moments RiskPricer::with_shared_variation(const Vehicle& vehicle,
                                                      routing::Travel travel,
                                                      const Terms& terms) const {
  const auto [mean, variance, third] =
      times_shared_factor({terms.mean.service, terms.variance, terms.third}, factor_square_);

  // Only the total of the legs is known here. Those from and to the depot, which may dwarf the
  // rest, are taken to reach the route's nearest stop, and the others to be spread exponentially.
  const double stems = std::min<double>(terms.stems, travel.time);
  const double stem = stems * vehicle.pace / stem_legs_;
  const double hops = std::max(2, terms.stops);
  const double hop = (travel.time - stems) * vehicle.pace / hops;
  const double squares = stem_legs_ * stem * stem + 2 * hops * hop * hop;
  const double cubes = stem_legs_ * stem * stem * stem + 6 * hops * hop * hop * hop;
  const double noise = travel_cv_ * travel_cv_;
  const double factor = vehicle.service_factor;
  return {factor * factor * variance + noise * squares,
          factor * factor * factor * third + noise * noise * (3 + noise) * cubes};
}

RouteGuess RiskPricer::guess(const routing::Network& network,
                             const routing::SearchRoute& route) const {
  Terms sum;
  for (const routing::Node node : route.nodes) sum += terms(network.stop(node));
  const Guess raw = guess(route.type, network.travel(route.nodes), sum);
  return {sum.key + route.type, raw.hazard, raw.overtime};
}

}  // namespace routesim::models
