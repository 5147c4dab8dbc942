#include "models/pricing/tail_table.hpp"

#include <cmath>

#include "sim/distributions/special_functions.hpp"

namespace routesim::models {
namespace {

using sim::normal_tail;

TailTable::Tail shifted_lognormal_tail(double slack, double skewness) {
  // A lognormal of mean 1 and this CV has skewness cv³ + 3 cv.
  const double cv = 2 * std::sinh(std::asinh(std::max(skewness, 1e-3) / 2) / 3);
  const double sigma = std::sqrt(std::log1p(cv * cv));
  const double limit = 1 + slack * cv;
  const double z = limit > 0 ? std::log(limit) / sigma + sigma / 2 : -40;
  const double overtime = (normal_tail(z - sigma) - limit * normal_tail(z)) / cv;
  // Never quite 0, so that an exact value can be expressed as a multiple of the guess.
  constexpr double kFloor = 1e-14;
  return {static_cast<float>(std::max(-std::log1p(-std::min(normal_tail(z), 0.99)), kFloor)),
          static_cast<float>(std::max(overtime, kFloor))};
}

}  // namespace

TailTable::TailTable() {
  for (int row = 0; row <= kSkews; ++row) {
    for (int column = 0; column <= kSlacks; ++column) {
      cells_.push_back(
          shifted_lognormal_tail(kLeastSlack + kSlackKnee * column / (kSlacks - column + 1e-3),
                                 kSkewKnee * row / (kSkews - row + 1e-3)));
    }
  }
}

const TailTable& TailTable::instance() {
  static const TailTable kTable;
  return kTable;
}

}  // namespace routesim::models
