// The tail of a sum of independent quantities, without sampling.
#pragma once

#include <span>

#include "routesim/sim/distribution.hpp"

namespace routesim::sim {

struct Overrun {
  double probability = 0;  ///< P(sum > limit)
  double mean = 0;         ///< E[max(0, sum − limit)]
  double doubt = 0;        ///< how far off `probability` may be, where that is over the usual 1e-6
};

/// Whether it has a density without jumps or kinks, which a coarse grid can follow.
bool is_smooth(const Distribution& term);

/// A sum that equals the limit, up to rounding, does not overrun it.
Overrun overrun(std::span<const Distribution> terms, double limit);

}  // namespace routesim::sim
