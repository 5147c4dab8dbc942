// The tours of one part while they are being changed, with everything needed to price a change
// and to take it back.
#pragma once

#include <algorithm>
#include <cassert>
#include <span>
#include <utility>
#include <vector>

#include "routing/search/annealing/subproblem.hpp"
#include "routing/search/core/network.hpp"
#include "routing/search/core/penalties.hpp"

namespace routesim::routing {

template <RoutePricer Pricer>
class Workbench {
 public:
  using Terms = typename Pricer::Terms;

  /// A stop and the time it takes to get there. Keeping the time here means that trying a customer
  /// in a tour reads the tour and the customer's own row and column, and no other part of the
  /// matrix.
  struct Visit {
    Node node;
    double leg;
  };

  /// A place for a tour; it is unused while its only visit is the return to the depot.
  struct Slot {
    std::vector<Visit> visits = {{kDepot, 0}};
    std::size_t type = kFictitious;
    Travel travel;
    Terms terms{};
    Load load{};
    Score score;

    [[nodiscard]] int customers() const { return static_cast<int>(visits.size()) - 1; }
    [[nodiscard]] bool is_used() const { return visits.size() > 1; }
  };

  static constexpr int kNowhere = -1;

  Workbench(const Network& network, const Pricer& pricer, const std::vector<Tour>& tours,
            std::vector<int> free)
      : network_(network),
        pricer_(pricer),
        part_(network, tours),
        free_(std::move(free)),
        slot_of_(part_.size(), kNowhere),
        terms_(part_.size()),
        demands_(part_.size()) {
    Node node = kDepot;
    for (const Tour& tour : tours) {
      Slot& slot = slots_.emplace_back(Slot{.visits = {}, .type = tour.type});
      for (const Node original : tour.nodes) {
        slot.visits.push_back({++node, 0});
        slot_of_[node] = slot_count() - 1;
        terms_[node] = pricer.terms(network.stop(original));
        demands_[node] = network.demand(original);
      }
      slot.visits.push_back({kDepot, 0});
      for (int position = 0; position <= slot.customers(); ++position) measure_leg(slot, position);
      add_up(slot);
      reprice(slot);
    }
    is_touched_.resize(slots_.size());
    total_ = summed();
  }

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] Part& part() { return part_; }
  [[nodiscard]] int slot_count() const { return static_cast<int>(slots_.size()); }
  [[nodiscard]] int used_slots() const {
    return static_cast<int>(std::ranges::count_if(slots_, &Slot::is_used));
  }
  [[nodiscard]] const Slot& slot(int index) const { return slots_[index]; }
  [[nodiscard]] int slot_of(Node node) const { return slot_of_[node]; }
  [[nodiscard]] const Terms& terms(Node node) const { return terms_[node]; }
  [[nodiscard]] const Load& demand(Node node) const { return demands_[node]; }
  [[nodiscard]] bool is_free(std::size_t type) const { return free_[type] > 0; }

  /// The slots changed since the last `keep` or `undo`.
  [[nodiscard]] const std::vector<int>& touched() const { return touched_; }
  [[nodiscard]] bool is_touched(int index) const { return is_touched_[index] != 0; }

  /// The score of the tours as last kept.
  [[nodiscard]] const Score& total() const { return total_; }

  [[nodiscard]] int position_of(Node node) const {
    const std::vector<Visit>& visits = slots_[slot_of_[node]].visits;
    return static_cast<int>(std::ranges::find(visits, node, &Visit::node) - visits.begin());
  }

  [[nodiscard]] Score estimate(std::size_t type, Travel travel, const Terms& terms,
                               double overload) const {
    return as_score(pricer_.estimate(type, travel, terms), travel, overload);
  }

  /// What the slot's tour would score with another vehicle.
  [[nodiscard]] Score estimate(const Slot& slot, std::size_t type) const {
    return estimate(type, slot.travel, slot.terms, network_.overload(type, slot.load));
  }

  /// Takes out `count` customers from `first` on. Call `settle` when done with the slot.
  void remove(int index, int first, int count, std::vector<Node>& removed) {
    Slot& slot = touch(index);
    const auto start = slot.visits.begin() + first;
    for (const Visit& visit : std::span(start, count)) {
      removed.push_back(visit.node);
      slot_of_[visit.node] = kNowhere;
    }
    slot.visits.erase(start, start + count);
    measure_leg(slot, first);
  }

  /// Brings a slot's totals up to date after removals; an emptied one gives up its vehicle.
  void settle(int index) {
    Slot& slot = slots_[index];
    add_up(slot);
    set_type(index, slot.is_used() ? slot.type : kFictitious);
  }

  /// `detour` and `score` are what the caller found when it priced the move.
  void insert(Node node, int index, int position, std::size_t type, Travel detour,
              const Score& score) {
    Slot& slot = touch(index);
    hand_over(slot, type);
    slot.visits.insert(slot.visits.begin() + position, {node, 0});
    measure_leg(slot, position);
    measure_leg(slot, position + 1);
    slot.travel += detour;
    slot.terms += terms_[node];
    network_.add(slot.load, demands_[node]);
    slot.score = score;
    slot_of_[node] = index;
  }

  void set_type(int index, std::size_t type) {
    Slot& slot = touch(index);
    hand_over(slot, type);
    slot.score = slot.is_used() ? estimate(slot, type) : Score();
  }

  /// Gives each of two tours the other's visits from a position on. Call `settle` on both.
  void exchange_tails(int first, int first_position, int second, int second_position) {
    Slot& a = touch(first);
    Slot& b = touch(second);
    spare_visits_.assign(a.visits.begin() + first_position, a.visits.end());
    a.visits.resize(first_position);
    a.visits.insert(a.visits.end(), b.visits.begin() + second_position, b.visits.end());
    b.visits.resize(second_position);
    b.visits.insert(b.visits.end(), spare_visits_.begin(), spare_visits_.end());
    measure_leg(a, first_position);
    measure_leg(b, second_position);
    claim_customers(first);
    claim_customers(second);
  }

  /// Drives the customers from `first` up to but not including `last` the other way. Call `settle`.
  void reverse(int index, int first, int last) {
    Slot& slot = touch(index);
    std::reverse(slot.visits.begin() + first, slot.visits.begin() + last);
    for (int position = first; position <= last; ++position) measure_leg(slot, position);
  }

  int unused_slot() {
    const auto unused = std::ranges::find_if_not(slots_, &Slot::is_used);
    if (unused != slots_.end()) return static_cast<int>(unused - slots_.begin());
    slots_.emplace_back();
    is_touched_.push_back(0);
    return slot_count() - 1;
  }

  /// By how much the changes so far raise the weighted score, going by the estimates.
  [[nodiscard]] double rise(const Weights& weights) const {
    double sum = 0;
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      sum += weights.value(slots_[touched_[i]].score) - weights.value(saved_[i].score);
    }
    return sum;
  }

  /// Prices the changed tours afresh, and returns the score of all tours.
  Score appraise() {
    for (const int index : touched_) {
      Slot& slot = slots_[index];
      [[maybe_unused]] const Travel running = slot.travel;
      add_up(slot);
      assert(network_.is_blocked(running) ||
             std::abs(running.time - slot.travel.time) < 1e-3 * (1 + running.time));
      reprice(slot);
    }
    return summed();
  }

  void keep(const Score& total) {
    total_ = total;
    forget_changes();
  }

  void undo() {
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      Slot& slot = slots_[touched_[i]];
      hand_over(slot, saved_[i].type);
      std::swap(slot, saved_[i]);
      claim_customers(touched_[i]);
    }
    forget_changes();
  }

  /// Copies the tours, as they are or as they were last kept, into `draft`, reusing its memory.
  enum class Version { kCurrent, kKept };
  void copy_to(Draft& draft, const Score& score, Version version) const {
    std::size_t count = 0;
    for (int index = 0; index < slot_count(); ++index) {
      const bool use_saved = version == Version::kKept && is_touched(index);
      const Slot& slot =
          use_saved ? saved_[std::ranges::find(touched_, index) - touched_.begin()] : slots_[index];
      if (!slot.is_used()) continue;
      if (count == draft.tours.size()) draft.tours.emplace_back();
      Tour& tour = draft.tours[count++];
      tour.type = slot.type;
      tour.nodes.resize(slot.customers());
      for (int i = 0; i < slot.customers(); ++i) tour.nodes[i] = part_.nodes[slot.visits[i].node];
    }
    draft.tours.resize(count);
    draft.score = score;
  }

 private:
  [[nodiscard]] Score as_score(Price price, Travel travel, double overload) const {
    return {price.cost, price.risk, overload,
            price.excess + (network_.is_blocked(travel) ? travel.time : 0)};
  }

  Slot& touch(int index) {
    if (!is_touched(index)) {
      if (saved_.size() == touched_.size()) saved_.emplace_back();
      saved_[touched_.size()] = slots_[index];
      touched_.push_back(index);
      is_touched_[index] = 1;
    }
    return slots_[index];
  }

  void forget_changes() {
    for (const int index : touched_) is_touched_[index] = 0;
    touched_.clear();
  }

  void hand_over(Slot& slot, std::size_t type) {
    if (slot.type == type) return;
    if (slot.type != kFictitious) ++free_[slot.type];
    if (type != kFictitious) --free_[type];
    slot.type = type;
  }

  void claim_customers(int index) {
    for (const Visit& visit : slots_[index].visits) slot_of_[visit.node] = index;
  }

  void measure_leg(Slot& slot, int position) const {
    const Node previous = position == 0 ? kDepot : slot.visits[position - 1].node;
    slot.visits[position].leg = part_.times.between(previous, slot.visits[position].node);
  }

  void add_up(Slot& slot) const {
    double time = 0;
    Terms terms{};
    Load load{};
    for (const Visit& visit : slot.visits) {
      time += visit.leg;
      terms += terms_[visit.node];
      network_.add(load, demands_[visit.node]);
    }
    slot.travel = {time, part_.distances ? 0 : time};
    slot.terms = terms;
    slot.load = load;
    if (!part_.distances) return;
    Node previous = kDepot;
    for (const Visit& visit : slot.visits) {
      slot.travel.distance +=
          part_.distances->between(std::exchange(previous, visit.node), visit.node);
    }
  }

  void reprice(Slot& slot) const {
    if (!slot.is_used()) return;
    slot.score = as_score(pricer_.price(slot.type, slot.travel, slot.terms), slot.travel,
                          network_.overload(slot.type, slot.load));
  }

  [[nodiscard]] Score summed() const {
    Score sum;
    for (const Slot& slot : slots_) sum += slot.score;
    return sum;
  }

  const Network& network_;
  const Pricer& pricer_;
  Part part_;
  std::vector<int> free_;
  std::vector<Slot> slots_;
  std::vector<int> slot_of_;
  std::vector<Terms> terms_;
  std::vector<Load> demands_;
  Score total_;

  std::vector<int> touched_;
  std::vector<char> is_touched_;
  std::vector<Slot> saved_;  // what each touched slot held
  std::vector<Visit> spare_visits_;
};

}  // namespace routesim::routing
