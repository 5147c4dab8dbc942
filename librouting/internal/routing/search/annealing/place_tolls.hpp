// What each place in a route would add for a customer, by the wishes alone.
#pragma once

#include "routing/search/annealing/route_state.hpp"
#include "routing/search/annealing/subproblem.hpp"

namespace routesim::routing {

/// It is exact for a route whose stops are in their kept order, and else a guess.
class PlaceTolls {
 public:
  PlaceTolls() = default;
  PlaceTolls(const Rulebook& rules, const Subproblem& subproblem, std::span<const Link> legs,
             std::size_t type, Node node)
      : toll_(rules.toll(type, node)) {
    if (!rules.of_type(type).has_kept_route) return;
    const std::optional<Home>& own = rules.of(node).home;
    const bool is_at_home = own && own->type == type;
    if (is_at_home) move_cost_ = rules.wishes().move_cost;
    if (is_at_home && own->pin == Pin::kNext) allowed_.last = 0;
    for (int position = 0; position < std::ssize(legs); ++position) {
      const std::optional<Home>& other = rules.of(subproblem.nodes[legs[position].node]).home;
      if (!other || other->type != type) continue;
      if (other->pin == Pin::kNext) allowed_.keep_beside(position, true);
      if (!is_at_home) continue;
      in_order_.keep_beside(position, other->rank < own->rank);
      if (own->holds_its_order() && other->holds_its_order())
        allowed_.keep_beside(position, other->rank < own->rank);
    }
  }

  [[nodiscard]] double least() const { return toll_; }
  [[nodiscard]] double cost_at(int position) const {
    return toll_ + (in_order_.holds(position) ? 0 : move_cost_);
  }
  [[nodiscard]] double breach_at(int position) const {
    return allowed_.holds(position) ? 0 : kBreach;
  }

 private:
  struct Range {
    int first = 0;
    int last = std::numeric_limits<int>::max();

    void keep_beside(int position, bool comes_after) {
      if (comes_after) {
        first = position + 1;
      } else {
        last = std::min(last, position);
      }
    }
    [[nodiscard]] bool holds(int position) const {
      return std::min(first, last) <= position && position <= std::max(first, last);
    }
  };

  double toll_ = 0;
  double move_cost_ = 0;
  Range in_order_;
  Range allowed_;
};

}  // namespace routesim::routing
