// The first half of a step: taking neighbouring customers out of their tours, as in Christiaens and
// Vanden Berghe's string removal (2020), after sometimes reshaping the tours or their vehicles.
#pragma once

#include <algorithm>
#include <vector>

#include "routing/search/annealing/working_plan.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::routing {

template <RoutePricer Pricer>
class Ruin {
 public:
  Ruin(Workbench<Pricer>& bench, Random& random)
      : bench_(bench),
        random_(random),
        longest_string_(
            std::min(kLongestString, (bench.part().size() - 1.0) / bench.slot_count())) {}

  /// Leaves the customers taken out in `removed`. A wild ruin often takes whole tours.
  void operator()(std::vector<Node>& removed, bool is_wild) {
    removed.clear();
    ruined_.clear();
    const Node seed = any_customer();
    if (random_.chance(kLinkChance)) link_to_a_neighbour(seed);

    const double most_strings = 4 * kMeanRemoved / (1 + longest_string_) - 1;
    const auto strings = static_cast<std::size_t>(1 + random_.unit() * most_strings);
    const bool whole_tour = random_.chance(is_wild ? kWildWholeTourChance : kWholeTourChance);
    remove_string(seed, whole_tour, removed);
    for (const Node node : bench_.part().neighbours[seed]) {
      if (ruined_.size() >= strings) break;
      const int index = bench_.slot_of(node);
      if (index != Workbench<Pricer>::kNowhere &&
          std::ranges::find(ruined_, index) == ruined_.end()) {
        // Passing some over lets strings that are not the very nearest be taken out together.
        if (is_wild && random_.chance(kWildSkipChance)) continue;
        remove_string(node,
                      whole_tour && random_.chance(is_wild ? kWildNextTourChance : kNextTourChance),
                      removed);
      }
    }
    for (const int index : bench_.touched()) bench_.settle(index);
    if (bench_.network().types().size() > 1 && random_.chance(kVehicleChangeChance))
      change_a_vehicle(removed);
  }

  /// Cuts a tour in two. The new half gets a free vehicle, and often the old half one like it.
  bool split_a_tour() {
    std::vector<std::size_t> types = bench_.network().types();
    std::erase_if(types, [&](std::size_t type) { return !bench_.is_free(type); });
    const int whole = bench_.slot_of(any_customer());
    if (types.empty() || bench_.slot(whole).customers() < 2) return false;
    const std::size_t type =
        types[std::max(random_.below(types.size()), random_.below(types.size()))];
    const int half = bench_.unused_slot();
    bench_.exchange_tails(whole, bench_.slot(whole).customers() / 2, half, 0);
    bench_.set_type(half, type);
    if (bench_.is_free(type) && random_.chance(0.5)) bench_.set_type(whole, type);
    bench_.settle(whole);
    bench_.settle(half);
    return true;
  }

  /// Empties the shortest of a few tours.
  void dissolve_a_tour(std::vector<Node>& removed) {
    int shortest = bench_.slot_of(any_customer());
    for (int tries = 0; tries < 4; ++tries) {
      const int other = random_.below(bench_.slot_count());
      if (bench_.slot(other).is_used() &&
          bench_.slot(other).customers() < bench_.slot(shortest).customers())
        shortest = other;
    }
    removed.clear();
    bench_.remove(shortest, 0, bench_.slot(shortest).customers(), removed);
    bench_.settle(shortest);
  }

 private:
  static constexpr double kNextTourChance = 0.3;  // that after a whole tour another goes whole
  static constexpr double kWildNextTourChance = 0.8;
  static constexpr double kWildWholeTourChance = 0.5;
  static constexpr double kWildSkipChance = 0.5;
  static constexpr int kMostShed = 30;
  static constexpr double kLongestString = 10;
  static constexpr double kMeanRemoved = 9;
  static constexpr double kMeanSpared = 10;  // in the middle of a split string
  static constexpr double kLinkChance = 0.2;
  static constexpr double kWholeTourChance = 0.02;
  static constexpr double kVehicleChangeChance = 0.15;
  static constexpr int kLongestWholeTour = 30;

  Node any_customer() { return 1 + random_.below(bench_.part().size() - 1); }

  /// Removes a run of customers around `node`. Half the time some in its middle are spared.
  void remove_string(Node node, bool whole_tour, std::vector<Node>& removed) {
    const int index = ruined_.emplace_back(bench_.slot_of(node));
    const int customers = bench_.slot(index).customers();
    if (whole_tour && customers <= kLongestWholeTour) {
      bench_.remove(index, 0, customers, removed);
      return;
    }
    const int length = std::min(
        customers,
        1 + static_cast<int>(random_.unit() * std::min<double>(customers, longest_string_)));
    int spared = 0;
    if (length > 1 && length < customers && random_.chance(0.5)) {
      spared =
          std::min(customers - length, 1 + static_cast<int>(random_.exponential() * kMeanSpared));
    }
    const int position = bench_.position_of(node);
    const int earliest = std::max(0, position - length - spared + 1);
    const int first =
        earliest + random_.below(std::min(position, customers - length - spared) - earliest + 1);
    const int before = spared == 0 ? length : 1 + random_.below(length - 1);
    if (spared > 0) bench_.remove(index, first + before + spared, length - before, removed);
    bench_.remove(index, first, before, removed);
  }

  /// Makes a near customer follow `node` directly, by exchanging the ends of their tours or, where
  /// direction is free, by turning a stretch round. Insertion alone seldom moves so many at once.
  void link_to_a_neighbour(Node node) {
    const std::vector<Node>& neighbours = bench_.part().neighbours[node];
    if (neighbours.empty()) return;
    const Node other = neighbours[random_.below(std::min<std::size_t>(neighbours.size(), 10))];
    const int first = bench_.slot_of(node);
    const int second = bench_.slot_of(other);
    const bool may_turn = bench_.network().is_symmetric();
    if (first != second) {
      if (may_turn && random_.chance(0.5))
        bench_.reverse(second, 0, bench_.slot(second).customers());
      bench_.exchange_tails(first, bench_.position_of(node) + 1, second, bench_.position_of(other));
    } else if (may_turn) {
      const int here = bench_.position_of(node);
      const int there = bench_.position_of(other);
      bench_.reverse(first, std::min(here, there) + 1, std::max(here, there) + 1);
    }
  }

  /// Gives a ruined tour a vehicle of another type: a free one, or that of another tour.
  void change_a_vehicle(std::vector<Node>& removed) {
    const int index = ruined_[random_.below(ruined_.size())];
    const std::vector<std::size_t>& types = bench_.network().types();
    const std::size_t own = bench_.slot(index).type;
    const std::size_t wanted = types[random_.below(types.size())];
    if (!bench_.slot(index).is_used() || wanted == own) return;
    if (!bench_.is_free(wanted) || random_.chance(0.3)) {
      const int partner = holder_of(wanted);
      if (partner == Workbench<Pricer>::kNowhere) return;
      bench_.set_type(partner, own);
      shed_overload(partner, removed);
    }
    bench_.set_type(index, wanted);
    shed_overload(index, removed);
  }

  /// A tour with a vehicle of this type, by preference a ruined one.
  int holder_of(std::size_t type) {
    const auto holds_it = [&](int index) { return bench_.slot(index).type == type; };
    if (const auto near = std::ranges::find_if(ruined_, holds_it); near != ruined_.end())
      return *near;
    const int start = random_.below(bench_.slot_count());
    for (int step = 0; step < bench_.slot_count(); ++step) {
      if (const int index = (start + step) % bench_.slot_count(); holds_it(index)) return index;
    }
    return Workbench<Pricer>::kNowhere;
  }

  void shed_overload(int index, std::vector<Node>& removed) {
    const auto& slot = bench_.slot(index);
    const int from = random_.below(slot.customers() + 1);
    for (int shed = 0; shed < kMostShed && !slot.score.is_feasible(); ++shed) {
      bench_.remove(index, std::min(from, slot.customers() - 1), 1, removed);
      bench_.settle(index);
    }
  }

  Workbench<Pricer>& bench_;
  Random& random_;
  double longest_string_;
  std::vector<int> ruined_;
};

}  // namespace routesim::routing
