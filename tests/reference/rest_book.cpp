#include "reference/rest_book.hpp"

#include <algorithm>

namespace routesim::reference {
namespace {

using routing::kUnlimited;

double last_chance(const std::vector<routing::Window>& windows) {
  if (windows.empty()) return kUnlimited;
  return windows.back().close;
}

}  // namespace

RestBook::RestBook(const Itinerary& itinerary, Day& day) : itinerary_(itinerary), day_(day) {
  double driving = 0;
  for (const Leg& leg : itinerary.legs) {
    driving += leg.travel;
    planned_work_ += leg.travel + leg.setup + leg.mean_service +
                     (leg.to == Leg::To::kReload ? itinerary.vehicle.reload_time : 0);
  }
  std::size_t number = itinerary.vehicle.breaks.size() - itinerary.loose_breaks.size();
  for (const routing::Break& terms : itinerary.loose_breaks) {
    Entry& entry = entries_.emplace_back(Entry{&terms, number++});
    if (terms.after_work == kUnlimited && terms.after_driving == kUnlimited) {
      entry.is_owed = true;
    } else if (terms.windows.empty()) {
      entry.recurs = true;
    } else {
      entry.is_owed = planned_work_ > terms.after_work || driving > terms.after_driving;
    }
  }
  refresh(kUnlimited);
}

void RestBook::refresh(double rested) {
  for (Entry& entry : entries_) {
    if (rested < entry.terms->duration) continue;
    entry.work_left = entry.terms->after_work;
    entry.driving_left = entry.terms->after_driving;
  }
}

void RestBook::note(Entry& entry, Halt halt) {
  halt.late = halt.ready > last_chance(entry.terms->windows);
  day_.rests.push_back(halt);
  day_.late_breaks[entry.number] = halt.late;
  day_.on_time = day_.on_time && !halt.late;
  entry.is_owed = false;
  refresh(entry.terms->duration);
}

double RestBook::during(double from, double length, bool is_driving) {
  worked_ += length;
  double rested = 0;
  while (true) {
    double stint = length;
    Entry* next = nullptr;
    for (Entry& entry : entries_) {
      const double left = std::min(entry.work_left, is_driving ? entry.driving_left : kUnlimited);
      if (!entry.recurs || left >= stint) continue;
      stint = left;
      next = &entry;
    }
    for (Entry& entry : entries_) {
      entry.work_left -= stint;
      entry.driving_left -= is_driving ? stint : 0;
    }
    if (next == nullptr) return rested;
    from += stint;
    length -= stint;
    note(*next, {.ready = from, .start = from});
    from += next->terms->duration;
    rested += next->terms->duration;
  }
}

void RestBook::during_a_wait(double from, double until) {
  if (!itinerary_.breaks_move || until <= from) return;
  refresh(until - from);
  for (Entry& entry : entries_) {
    const double start = next_open(entry.terms->windows, from).value_or(from);
    if (!entry.is_owed || start + entry.terms->duration > until) continue;
    note(entry, {.ready = from, .start = start});
    from = start + entry.terms->duration;
  }
}

double RestBook::before(const Leg& next, double now) {
  const double first = now;
  for (Entry& entry : entries_) {
    if (!itinerary_.breaks_move || !entry.is_owed) continue;
    const std::vector<routing::Window>& windows = entry.terms->windows;
    if (windows.empty() ? worked_ < planned_work_ / 2 : next_open(windows, now) > now) continue;
    if (next.to == Leg::To::kCustomer) {
      const double arrival = now + next.travel;
      const double slack = next.due.value_or(last_chance(next.windows)) - arrival;
      const double done =
          next_open(next.windows, arrival).value_or(arrival) + next.setup + next.mean_service;
      if (slack >= 0 && slack < entry.terms->duration && done <= last_chance(windows)) continue;
    }
    note(entry, {.ready = now, .start = now});
    now += entry.terms->duration;
  }
  return now - first;
}

double RestBook::on_the_way_home(double from, double arrival) {
  for (Entry& entry : entries_) {
    const std::vector<routing::Window>& windows = entry.terms->windows;
    if (!entry.is_owed || (entry.terms->lapses && !windows.empty() && arrival <= windows[0].open))
      continue;
    const double start = next_open(windows, from).value_or(from);
    note(entry, {.ready = from, .waiting = std::max(0.0, start - arrival), .start = start});
    from = start + entry.terms->duration;
    arrival = std::max(arrival + entry.terms->duration, from);
  }
  return arrival;
}

}  // namespace routesim::reference
