#include "routing/search/edits/straighten.hpp"

#include <algorithm>

#include "routing/search/edits/places.hpp"

namespace routesim::routing {
namespace {

class Straightener {
 public:
  Straightener(const Network& network, const SearchEngine& engine, Hazard hair)
      : network_(network), engine_(engine), hair_(hair) {}

  bool reorder(SearchRoute& route) const {
    constexpr std::ptrdiff_t kLongestRun = 3;
    const Standing own = standing_of(route);
    const std::ptrdiff_t size = std::ssize(route.nodes);
    const auto take = [&](auto edit) {
      SearchRoute other = route;
      edit(other.nodes.begin());
      tidy_reloads(other.nodes);
      if (!is_better(other, own, kLeastGain)) return false;
      route = std::move(other);
      return true;
    };
    const auto leg = [&](std::ptrdiff_t from, std::ptrdiff_t to) { return time(route, from, to); };
    for (std::ptrdiff_t first = 0; first < size; ++first) {
      double turned = 0;  // what driving from `first` to `last` backwards adds
      for (std::ptrdiff_t last = first + 1; last < size; ++last) {
        turned += leg(last, last - 1) - leg(last - 1, last);
        const double ends = leg(first - 1, first) + leg(last, last + 1);
        if (turned + leg(first - 1, last) + leg(first, last + 1) < ends &&
            take([&](auto at) { std::reverse(at + first, at + last + 1); }))
          return true;
        for (std::ptrdiff_t middle = first + 1; middle <= last; ++middle) {
          if (middle - first > kLongestRun) middle = std::max(middle, last + 1 - kLongestRun);
          if (leg(first - 1, middle) + leg(last, first) + leg(middle - 1, last + 1) <
                  ends + leg(middle - 1, middle) &&
              take([&](auto at) { std::rotate(at + first, at + middle, at + last + 1); }))
            return true;
        }
      }
    }
    return false;
  }

  bool swap(SearchRoute& one, SearchRoute& other) const {
    const std::vector<Offer> ones = offers(one, other);
    const std::vector<Offer> others = offers(other, one);
    for (const Offer& a : ones) {
      for (const Offer& b : others) {
        if (b.detour >= a.saving || a.detour >= b.saving) continue;
        const auto first = exchanged(one, a.node, b.node);
        const auto second = first ? exchanged(other, b.node, a.node) : std::nullopt;
        if (!first || !second) continue;
        std::tie(one, other) = std::pair(*first, *second);
        return true;
      }
    }
    return false;
  }

 private:
  static constexpr double kLeastGain = 1e-4;  // of a route's driving

  struct Standing {
    double driving;
    Score score;
  };
  /// What leaving its route saves a customer, and the least that joining another takes.
  struct Offer {
    Node node;
    double saving;
    double detour;
  };

  [[nodiscard]] Standing standing_of(const SearchRoute& route) const {
    return {network_.travel(route).time, engine_.score(route)};
  }

  [[nodiscard]] bool is_better(const SearchRoute& route, const Standing& than, double gain) const {
    if (network_.travel(route).time >= than.driving * (1 - gain)) return false;
    const Score score = engine_.score(route);
    return score.is_feasible() && score.cost <= than.score.cost * (1 + 1e-9) &&
           score.hazard <= than.score.hazard + hair_;
  }

  [[nodiscard]] static Node node_at(const SearchRoute& route, std::ptrdiff_t position) {
    return position < 0 || position >= std::ssize(route.nodes) ? kDepot : route.nodes[position];
  }
  [[nodiscard]] double time(std::size_t type, Node from, Node to) const {
    if (from == kDepot && to == kDepot) return 0;
    if (from == kDepot) return network_.stems(network_.base_of(type), to).out.time;
    return to == kDepot ? network_.stems(network_.base_of(type), from).back.time
                        : network_.leg(from, to, network_.profile_of(type)).time;
  }
  [[nodiscard]] double time(const SearchRoute& route, std::ptrdiff_t from,
                            std::ptrdiff_t to) const {
    return time(route.type, node_at(route, from), node_at(route, to));
  }
  [[nodiscard]] double by_way_of(const SearchRoute& route, std::ptrdiff_t from, Node node,
                                 std::ptrdiff_t to) const {
    return time(route.type, node_at(route, from), node) +
           time(route.type, node, node_at(route, to)) - time(route, from, to);
  }

  [[nodiscard]] std::vector<Offer> offers(const SearchRoute& giver,
                                          const SearchRoute& taker) const {
    std::vector<Offer> found;
    for (std::ptrdiff_t i = 0; i < std::ssize(giver.nodes); ++i) {
      const Node node = giver.nodes[i];
      if (!leads(network_, node)) continue;
      Offer& offer =
          found.emplace_back(Offer{node, by_way_of(giver, i - 1, node, i + 1), kUnlimited});
      for (std::ptrdiff_t j = 0; j <= std::ssize(taker.nodes); ++j)
        offer.detour = std::min(offer.detour, by_way_of(taker, j - 1, node, j));
    }
    return found;
  }

  [[nodiscard]] std::optional<SearchRoute> exchanged(const SearchRoute& route, Node out,
                                                     Node in) const {
    const Standing own = standing_of(route);
    const auto service = [&](Node node) {
      return network_.problem().stops()[network_.stop(node)].service;
    };
    // A longer service must be made up for too.
    const double gain = std::max(kLeastGain, (service(in) - service(out)) / (own.driving + 1e-300));
    for (SearchRoute& other : with_customer(network_, without_customer(network_, route, out), in)) {
      if (is_better(other, own, gain)) return std::move(other);
    }
    return std::nullopt;
  }

  const Network& network_;
  const SearchEngine& engine_;
  Hazard hair_;
};

}  // namespace

bool straighten(const Network& network, const SearchEngine& engine, Hazard hair,
                std::vector<SearchRoute>& routes) {
  const Straightener straightener(network, engine, hair);
  std::vector<SearchRoute*> unsettled;
  for (SearchRoute& route : routes) {
    if (route.type != network.left_out()) unsettled.push_back(&route);
  }
  std::vector<SearchRoute*> settled;
  bool has_changed = false;
  while (!unsettled.empty()) {
    SearchRoute& route = *unsettled.back();
    while (straightener.reorder(route)) has_changed = true;
    const auto partner = std::ranges::find_if(
        settled, [&](SearchRoute* other) { return straightener.swap(route, *other); });
    if (partner == settled.end()) {
      settled.push_back(&route);
      unsettled.pop_back();
    } else {
      has_changed = true;
      unsettled.push_back(*partner);
      settled.erase(partner);
    }
  }
  return has_changed;
}

}  // namespace routesim::routing
