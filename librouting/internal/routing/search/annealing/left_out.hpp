// The optional customers that a working plan does not serve.
#pragma once

#include <vector>

#include "routing/search/annealing/subproblem.hpp"

namespace routesim::routing {

/// A shipment is known by its pickup.
class LeftOutSet {
 public:
  LeftOutSet(const Network& network, const Subproblem& subproblem)
      : prizes_(subproblem.size()), holds_(subproblem.size()) {
    for (const LocalNode node : subproblem.customers())
      prizes_[node] = network.rules().of(subproblem.nodes[node]).prize;
  }

  [[nodiscard]] double prize(LocalNode node) const { return prizes_[node]; }
  [[nodiscard]] bool holds(LocalNode node) const { return holds_[node] != 0; }
  [[nodiscard]] int size() const { return size_; }
  /// The prizes lost, and how much of that has come since the last `keep`.
  [[nodiscard]] double lost() const { return kept_ + rise_; }
  [[nodiscard]] double rise() const { return rise_; }

  [[nodiscard]] const std::vector<LocalNode>& changes() const { return changes_; }

  /// Puts the customer in, or takes it out.
  void toggle(LocalNode node) {
    flip(node);
    rise_ += holds(node) ? prizes_[node] : -prizes_[node];
    changes_.push_back(node);
  }

  void keep() {
    kept_ = size_ == 0 ? 0 : lost();
    rise_ = 0;
    changes_.clear();
  }

  void undo() {
    for (const LocalNode node : changes_) flip(node);
    rise_ = 0;
    changes_.clear();
  }

  /// As it is, or as it was last kept.
  [[nodiscard]] std::vector<LocalNode> members(bool as_kept) const {
    std::vector<LocalNode> nodes;
    if (size_ == 0 && changes_.empty()) return nodes;
    PerLocalNode<char> holds = holds_;
    for (const LocalNode node : std::span(changes_).first(as_kept ? changes_.size() : 0))
      holds[node] ^= 1;
    for (const LocalNode node : NodeRange<LocalNode>(1, static_cast<int>(holds.size()))) {
      if (holds[node] != 0) nodes.push_back(node);
    }
    return nodes;
  }

 private:
  void flip(LocalNode node) {
    holds_[node] ^= 1;
    size_ += holds(node) ? 1 : -1;
  }

  PerLocalNode<double> prizes_;
  PerLocalNode<char> holds_;
  std::vector<LocalNode> changes_;
  int size_ = 0;
  double kept_ = 0;
  double rise_ = 0;
};

}  // namespace routesim::routing
