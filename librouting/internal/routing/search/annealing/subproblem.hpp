// A few neighbouring tours, renumbered so that all a search needs about them stays in cache.
#pragma once

#include <vector>

#include "routing/search/core/network.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::routing {

/// Splits tours into `count` groups of neighbours with about as many customers each. The borders
/// fall differently every time.
std::vector<std::vector<Tour>> partition(const Network& network, std::vector<Tour> tours, int count,
                                         Random& random);

/// Times or distances among a part's nodes, by row and by column.
class Lengths {
 public:
  Lengths(const Network& network, const std::vector<Node>& nodes, double Travel::*which);

  [[nodiscard]] double between(Node from, Node to) const {
    return is_stored_ ? rows_[from * size_ + to] : look_up(from, to);
  }

  /// The lengths from every node to one node, and from it to every node.
  struct Around {
    const double* to;
    const double* from;
  };

  /// Valid until the next call.
  Around around(Node node) {
    if (!is_stored_) return work_out(node);
    return {&(columns_.empty() ? rows_ : columns_)[node * size_], &rows_[node * size_]};
  }

 private:
  [[nodiscard]] double look_up(Node from, Node to) const;
  Around work_out(Node node);

  const Network* network_;
  const std::vector<Node>* nodes_;
  double Travel::*which_;
  std::size_t size_;
  bool is_stored_;  // false only for tours of thousands of customers
  std::vector<double> rows_;
  std::vector<double> columns_;  // empty when equal to the rows
};

/// Its nodes are numbered in tour order, so that a tour's lengths lie side by side.
struct Part {
  Part(const Network& network, const std::vector<Tour>& tours);
  Part(const Part&) = delete;
  Part& operator=(const Part&) = delete;
  ~Part() = default;

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }

  std::vector<Node> nodes;  ///< the network's node for each of the part's
  std::vector<std::vector<Node>> neighbours;
  Lengths times;
  std::optional<Lengths> distances;  ///< only where the network has two lengths
};

}  // namespace routesim::routing
