// The breaks that are on no leg, as docs/rules.md describes them.
#pragma once

#include <vector>

#include "reference/day.hpp"

namespace routesim::reference {

/// Each method takes the time of day, and writes the breaks that it decides on into the day.
class RestBook {
 public:
  RestBook(const Itinerary& itinerary, Day& day);

  /// Goes through a spell of work that has just ended. Returns the time rested during it.
  double during(double from, double length, bool is_driving);
  void during_a_wait(double from, double until);
  /// Before setting out on that leg. Returns the time rested.
  double before(const Leg& next, double now);
  /// Returns when the vehicle is home.
  double on_the_way_home(double from, double arrival);

 private:
  struct Entry {
    const routing::Break* terms;
    std::size_t number;
    bool recurs = false;
    bool is_owed = false;
    double work_left = 0;
    double driving_left = 0;
  };

  void refresh(double rested);
  void note(Entry& entry, Halt halt);

  const Itinerary& itinerary_;
  Day& day_;
  std::vector<Entry> entries_;
  double planned_work_ = 0;
  double worked_ = 0;
};

}  // namespace routesim::reference
