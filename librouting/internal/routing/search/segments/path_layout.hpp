// Applies a problem's rules to a path: what it carries, which rules it breaks, where its breaks go
// and when its loadings may start.
#pragma once

#include <vector>

#include "routing/course/breaks.hpp"
#include "routing/search/core/path.hpp"
#include "routing/search/segments/sequence.hpp"

namespace routesim::routing {

/// It keeps its memory from one path to the next.
class PathLayout {
 public:
  PathLayout(const Network& network, const MeanSequencePricer& means)
      : network_(network), rules_(network.rules()), means_(means) {}

  void lay_out(std::size_t type, const Path& path, Sequence& sequence);

  /// Only the steps, and without the breaks.
  void list_steps(std::size_t type, const Path& path, Course& course) const;

  /// Each trip's overload at its fullest, and the breaches of all rules but the breaks'.
  double audit(std::size_t type, const Path& path);
  /// On each leg of the path last audited, in each dimension.
  [[nodiscard]] const std::vector<double>& loads() const { return loads_; }

  /// Of the trip whose first leg this is.
  [[nodiscard]] double release(const Path& path, std::size_t leg) const;

 private:
  double weigh(std::size_t type, const Path& path, std::size_t dimension);
  [[nodiscard]] double count_breaches(std::size_t type, const Path& path) const;
  double count_broken_shipments(const Path& path);
  /// Returns the pins that are broken.
  double add_up_tolls(std::size_t type, const Path& path);

  void fit_breaks(Sequence& sequence);
  void add_moving_breaks(Sequence& sequence);

  const Network& network_;
  const Rulebook& rules_;
  const MeanSequencePricer& means_;
  std::vector<double> loads_;
  std::vector<Node> awaited_;
  std::vector<int> ranks_;
  double toll_ = 0;

  BreakPlacer placer_;
  std::vector<Gate> gates_;
  OneDay day_;
  std::vector<Rest> rests_;
};

}  // namespace routesim::routing
