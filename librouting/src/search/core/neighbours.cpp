#include "search/core/neighbours.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include <tbb/parallel_for.h>

namespace routesim::routing {
namespace {

constexpr std::size_t kNeighbours = 80;

/// Two customers that no vehicle may both serve count as this many times as far apart.
constexpr double kFactorForNoCommonVehicle = 5;

using Candidate = std::pair<double, Node>;

/// A k-d tree over the customers' coordinates, held as one array: the middle of a range is its
/// root.
class PointTree {
 public:
  explicit PointTree(const Network& network) : points_(network.size()) {
    const Matrix& matrix = network.problem().data().durations;
    for (const Node node : network.customers()) {
      const StopIndex stop = network.stop(node);
      const auto [x, y, z] = matrix.points()[network.problem().place(stop)];
      const bool on_globe = matrix.metric() == Metric::kGreatCircle;
      points_[node] = on_globe ? on_sphere(x, y) : std::array{x, y, z};
      if (points_[node][2] != 0) axes_ = 3;
      order_.push_back(node);
    }
    split(order_, 0);
  }

  [[nodiscard]] std::vector<Candidate> nearest(Node node) const {
    std::vector<Candidate> heap;
    collect(order_, 0, node, heap);
    for (auto& [length, other] : heap) length = std::sqrt(length);
    return heap;
  }

 private:
  static std::array<double, 3> on_sphere(double longitude, double latitude) {
    const double east = longitude * std::numbers::pi / 180;
    const double north = latitude * std::numbers::pi / 180;
    return {std::cos(north) * std::cos(east), std::cos(north) * std::sin(east), std::sin(north)};
  }

  void split(std::span<Node> range, int axis) {
    if (range.size() < 2) return;
    const std::size_t middle = range.size() / 2;
    std::ranges::nth_element(range, range.begin() + std::ssize(range) / 2, {},
                             [&](Node node) { return Candidate(points_[node][axis], node); });
    split(range.first(middle), (axis + 1) % axes_);
    split(range.subspan(middle + 1), (axis + 1) % axes_);
  }

  void collect(std::span<const Node> range, int axis, Node node,
               std::vector<Candidate>& heap) const {
    if (range.empty()) return;
    const std::size_t middle = range.size() / 2;
    const auto& here = points_[node];
    const auto& root = points_[range[middle]];
    const double gap = here[axis] - root[axis];
    const bool is_before = gap < 0 || (gap == 0 && node < range[middle]);
    collect(is_before ? range.first(middle) : range.subspan(middle + 1), (axis + 1) % axes_, node,
            heap);
    if (heap.size() == kNeighbours && gap * gap >= heap.front().first) return;

    double squared = 0;
    for (int i = 0; i < axes_; ++i) squared += (here[i] - root[i]) * (here[i] - root[i]);
    if (range[middle] != node && (heap.size() < kNeighbours || squared < heap.front().first)) {
      if (heap.size() == kNeighbours) {
        std::ranges::pop_heap(heap);
        heap.pop_back();
      }
      heap.emplace_back(squared, range[middle]);
      std::ranges::push_heap(heap);
    }
    collect(is_before ? range.subspan(middle + 1) : range.first(middle), (axis + 1) % axes_, node,
            heap);
  }

  PerNode<std::array<double, 3>> points_;
  std::vector<Node> order_;
  int axes_ = 2;
};

std::vector<Candidate> all_others(const Network& network, Node node) {
  std::vector<Candidate> candidates;
  for (const Node other : network.customers()) {
    if (other == node) continue;
    candidates.emplace_back(std::min(network.length(network.leg(node, other)),
                                     network.length(network.leg(other, node))),
                            other);
  }
  return candidates;
}

/// By the share of the two customers' vehicle types that only one of them allows.
double factor_by_skills(const Network& network, Node a, Node b) {
  const Rulebook& rules = network.rules();
  double either = 0;
  double only_one = 0;
  for (const std::size_t type : network.types()) {
    either += rules.bars(type, a) && rules.bars(type, b) ? 0 : 1;
    only_one += rules.bars(type, a) == rules.bars(type, b) ? 0 : 1;
  }
  return std::lerp(1.0, kFactorForNoCommonVehicle, only_one / std::max(1.0, either));
}

}  // namespace

PerNode<std::vector<Node>> nearest_neighbours(const Network& network) {
  std::optional<PointTree> tree;
  if (!network.problem().data().durations.points().empty()) tree.emplace(network);
  PerNode<std::vector<Node>> neighbours(network.size());
  tbb::parallel_for(1, network.size(), [&](int number) {
    const Node node{number};
    std::vector<Candidate> candidates = tree ? tree->nearest(node) : all_others(network, node);
    const auto kept =
        candidates.begin() + std::min<std::ptrdiff_t>(kNeighbours, std::ssize(candidates));
    std::ranges::nth_element(candidates, kept);
    // A kept plan bars vehicles too, and has a type for each route.
    if (!network.rules().is_empty() && !network.rules().has_tolls()) {
      for (auto& [length, other] : std::span(candidates.begin(), kept))
        length *= factor_by_skills(network, node, other);
    }
    std::sort(candidates.begin(), kept);
    for (const auto& [length, other] : std::span(candidates.begin(), kept))
      neighbours[node].push_back(other);
  });
  return neighbours;
}

}  // namespace routesim::routing
