// A few neighbouring routes, renumbered so that all a search needs about them stays in cache.
#pragma once

#include <vector>

#include "routing/search/core/network.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::routing {

/// Splits routes into `count` groups of neighbours with about as many customers each. The borders
/// fall differently every time.
std::vector<std::vector<SearchRoute>> partition(const Network& network,
                                                std::vector<SearchRoute> routes, int count,
                                                Random& random);

/// Times or distances among a subproblem's nodes, by row and by column.
class Lengths {
 public:
  Lengths(const Network& network, const PerLocalNode<Node>& nodes, double Travel::*which,
          std::size_t profile);

  [[nodiscard]] double between(LocalNode from, LocalNode to) const {
    return is_stored_ ? rows_[number_of(from) * size_ + number_of(to)] : look_up(from, to);
  }

  /// The lengths from every node to one node, and from it to every node.
  struct Around {
    const double* column;
    const double* row;

    [[nodiscard]] double from(LocalNode other) const { return column[number_of(other)]; }
    [[nodiscard]] double to(LocalNode other) const { return row[number_of(other)]; }
  };

  /// Valid until the next call.
  Around around(LocalNode node) {
    if (!is_stored_) return work_out(node);
    const std::size_t first = number_of(node) * size_;
    return {&(columns_.empty() ? rows_ : columns_)[first], &rows_[first]};
  }

 private:
  [[nodiscard]] double look_up(LocalNode from, LocalNode to) const;
  Around work_out(LocalNode node);

  const Network* network_;
  const PerLocalNode<Node>* nodes_;
  double Travel::*which_;
  std::size_t profile_;
  std::size_t size_;
  bool is_stored_;  // false only for routes of thousands of customers
  std::vector<double> rows_;
  std::vector<double> columns_;  // empty when equal to the rows
};

/// The lengths of one profile.
struct LocalRoads {
  LocalRoads(const Network& network, const PerLocalNode<Node>& nodes, std::size_t profile);

  [[nodiscard]] Travel between(LocalNode from, LocalNode to) const {
    const double time = times.between(from, to);
    return {time, distances ? distances->between(from, to) : time};
  }
  /// What going by way of a customer adds to a trip.
  [[nodiscard]] Travel detour(LocalNode from, LocalNode by, LocalNode to) const {
    return between(from, by) + between(by, to) - between(from, to);
  }

  Lengths times;
  std::optional<Lengths> distances;  ///< only where the network has two lengths
};

/// Its nodes are numbered in route order, so that a route's lengths lie side by side.
struct Subproblem {
  Subproblem(const Network& network, const std::vector<SearchRoute>& routes);
  Subproblem(const Subproblem&) = delete;
  Subproblem& operator=(const Subproblem&) = delete;
  ~Subproblem() = default;

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] NodeRange<LocalNode> customers() const { return {1, size()}; }

  PerLocalNode<Node> nodes;  ///< the network's node for each of the subproblem's
  PerLocalNode<std::vector<LocalNode>> neighbours;
  PerLocalNode<LocalNode> partners;  ///< the other ends of shipments
  PerLocalNode<Load> demands;
  std::vector<LocalRoads> roads;  ///< for each profile
  Lengths& times;                 ///< of the first, as are the next
  std::optional<Lengths>& distances;
};

}  // namespace routesim::routing
