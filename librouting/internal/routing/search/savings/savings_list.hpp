// The sorted savings of Clarke and Wright (1964), and the biased choice among them of Juan et al.
#pragma once

#include <vector>

#include "routing/search/core/engine.hpp"
#include "routing/search/core/network.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::routing {

enum class Pairs { kAll, kNeighbours };

/// The greatest saving first; of equal ones, that with the larger `from`, then the larger `to`.
/// A reversible network lists each pair once.
std::vector<Join> sorted_savings(const Network& network, Pairs pairs);

/// Hands out every join once, each from a geometrically distributed position among those left.
class JoinPicker {
 public:
  /// `beta` is the chance of taking the best that is left; 1 always does.
  JoinPicker(std::vector<Join> joins, double beta);

  bool next(Random& random, Join& join) {
    if (taken_ == joins_.size()) return false;
    std::size_t position =
        stride_ == 0 ? 0 : static_cast<std::size_t>(random.exponential() * stride_);
    if (position >= joins_.size() - taken_) position %= joins_.size() - taken_;
    Join* const head = &joins_[taken_++];
    join = head[position];
    std::copy_backward(head, head + position, head + position + 1);
    return true;
  }

 private:
  std::vector<Join> joins_;
  std::size_t taken_ = 0;
  double stride_;
};

}  // namespace routesim::routing
