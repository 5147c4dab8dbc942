#include "routing/search/savings/savings_list.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::routing {

namespace {

/// False if no vehicle could leave `from` and still reach `to` in time.
bool may_follow(const Problem& problem, StopIndex from, StopIndex to, double trip) {
  const std::vector<Window>& first = problem.stops()[from].windows;
  const std::vector<Window>& second = problem.stops()[to].windows;
  return first.empty() || second.empty() ||
         !exceeds(first.front().open + trip, second.back().close);
}

}  // namespace

std::vector<Join> sorted_savings(const Network& network, Pairs pairs) {
  PerNode<double> out;
  PerNode<double> back;
  for (const Node node : network.nodes()) {
    out.push_back(network.length(network.leg(kDepot, node)));
    back.push_back(network.length(network.leg(node, kDepot)));
  }
  double top_speed = 0;
  for (const VehicleType& type : network.problem().fleet())
    top_speed = std::max(top_speed, type.speed_factor / network.quickest_hour());
  std::vector<std::tuple<double, Node, Node>> savings;
  const auto list = [&](Node from, Node to) {
    const Travel leg = network.leg(from, to);
    if (!network.is_blocked(leg) &&
        may_follow(network.problem(), network.stop(from), network.stop(to), leg.time / top_speed))
      savings.emplace_back(back[from] + out[to] - network.length(leg), from, to);
  };
  const auto list_pair = [&](Node a, Node b) {
    list(std::min(a, b), std::max(a, b));
    if (!network.is_reversible()) list(std::max(a, b), std::min(a, b));
  };
  for (const Node node : network.customers()) {
    if (pairs == Pairs::kAll) {
      for (const Node other : NodeRange<Node>(number_of(node) + 1, network.size()))
        list_pair(node, other);
    } else {
      for (const Node other : network.neighbours(node)) list_pair(node, other);
    }
  }
  std::ranges::sort(savings, std::greater());
  savings.erase(std::unique(savings.begin(), savings.end()), savings.end());

  std::vector<Join> joins;
  joins.reserve(savings.size());
  for (const auto& [saving, from, to] : savings) joins.push_back({from, to});
  return joins;
}

// The whole part of an exponential of this mean is geometric.
JoinPicker::JoinPicker(std::vector<Join> joins, double beta)
    : joins_(std::move(joins)), stride_(beta >= 1 ? 0 : -1 / std::log1p(-beta)) {}

}  // namespace routesim::routing
