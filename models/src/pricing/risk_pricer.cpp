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
      has_shared_variation_(tails_.spreads().has_more_than_stops()) {
  const routing::Problem& problem = stochastic.problem;
  const auto in_use = std::ranges::find_if(problem.fleet(), &routing::VehicleType::count);
  const routing::VehicleType& any =
      in_use == problem.fleet().end() ? problem.fleet().front() : *in_use;
  stem_legs_ = any.start && any.end ? 2 : 1;
  for (const routing::VehicleType& type : problem.fleet()) {
    vehicles_.push_back({type.limit(), type.service_factor, 1 / type.speed_factor,
                         routing::Tariff(type), type.max_travel_time});
  }
  for (routing::StopIndex stop = 0; stop < problem.stops().size(); ++stop) {
    const double stems = (any.start ? problem.travel_time(*any.start, stop) : 0) +
                         (any.end ? problem.travel_time(stop, *any.end) : 0);
    const auto [variance, third] = tails_.spreads().stops[stop];
    terms_.push_back({means_.terms(stop), variance, third, routing::scramble(stop), 1,
                      static_cast<float>(stems)});
  }
}

void RiskPricer::add_shared_variation(const Vehicle& vehicle, routing::Travel travel,
                                      const Terms& terms, double slack, Guess& guess) const {
  const Spreads& spreads = tails_.spreads();
  const double factor = vehicle.service_factor;
  Exposure sums{{factor * terms.mean.service, factor * factor * terms.variance,
                 factor * factor * factor * terms.third}};

  // Only the total of the legs is known here. Those from and to the depot, which may dwarf the
  // rest, are taken to reach the route's nearest stop, and the others to be spread exponentially.
  const double stems = std::min<double>(terms.stems, travel.time);
  const double stem = stems * vehicle.pace / stem_legs_;
  const double hops = std::max(2, terms.stops);
  const double hop = (travel.time - stems) * vehicle.pace / hops;
  spreads.add_legs(sums, stem, stem_legs_);
  // Two lengths with the same first three moments as an exponential (Gauss and Laguerre).
  spreads.add_legs(sums, 0.586 * hop, 0.854 * hops);
  spreads.add_legs(sums, 3.414 * hop, 0.146 * hops);

  const double legs = terms.stops + stem_legs_ - 1;
  if (spreads.has_rarer_kinds) {
    sums.add_delays(sums.travel, spreads.leg_incident, legs - stem_legs_ - (hop > 0 ? hops : 0));
    sums.add_delays(sums.service, spreads.stop_incident, terms.stops);
    sums.add_delays(sums.service, spreads.start_delay);
    slack -= sums.delay;
    guess.with_mean_times.cost += vehicle.tariff.of_time(sums.delay) +
                                  vehicle.tariff.of_driving(legs * spreads.leg_incident.mean);
  }

  const Spread sum = spreads.of(sums);
  if (sum.variance > 1e-20 && slack != routing::kUnlimited) {
    guess.overrun = tails_.overrun(slack, sum, terms.variance, factor);
  } else if (slack < 0 && sums.delay > 0) {
    guess.overrun = {ServiceTails::kAlwaysLate, -slack};
  }
  if (vehicle.max_travel_time != routing::kUnlimited)
    guess.overrun.hazard +=
        tails_.hazard_of_driving(vehicle.max_travel_time - travel.time * vehicle.pace, sums, legs);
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
