// Boost.Math's special functions as this library wants them.
#pragma once

#include <cmath>
#include <numbers>

#include <boost/math/policies/policy.hpp>
#include <boost/math/special_functions/erf.hpp>

namespace routesim::sim {

/// Long doubles would cost several times as much, and the ends of a range may be infinite.
using InDoubles = boost::math::policies::policy<
    boost::math::policies::promote_double<false>,
    boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

/// P(Z > z) for a standard normal Z.
inline double normal_tail(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

/// The z that a standard normal exceeds with probability q.
inline double normal_tail_quantile(double q) {
  return std::numbers::sqrt2 * boost::math::erfc_inv(2 * q, InDoubles());
}

/// Where to cut a standard normal so that the distance above the cut has this CV.
double normal_cut_with(double cv);

}  // namespace routesim::sim
