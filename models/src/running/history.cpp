#include "running/history.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "routing/problem/lateness.hpp"
#include "running/crews.hpp"
#include "running/tracker.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

double latest_time_in(const std::vector<LogRow>& rows) {
  double latest = 0;
  for (const LogRow& row : rows)
    latest = std::max({latest, row.arrival.value_or(0), row.departure.value_or(0)});
  return latest;
}

std::vector<LogRow> cut_off(std::vector<LogRow> rows, double now) {
  std::erase_if(rows, [&](const LogRow& row) {
    return row.arrival.value_or(row.departure.value_or(0)) > now;
  });
  for (LogRow& row : rows) {
    if (row.departure > now) row.departure.reset();
  }
  return rows;
}

double resolution_of(const std::vector<LogRow>& rows, const Day& day) {
  const double minute = day.minutes(1);
  const auto is_whole = [&](std::optional<double> time) {
    return std::abs(std::remainder(time.value_or(0), minute)) < 1e-6 * minute;
  };
  return std::ranges::all_of(
             rows,
             [&](const LogRow& row) { return is_whole(row.arrival) && is_whole(row.departure); })
             ? minute
             : minute / 60;
}

void check_rows(const std::vector<LogRow>& rows, const routing::Problem& problem) {
  for (const LogRow& row : rows) {
    const bool needs_a_customer =
        row.kind != LogRow::Kind::kDepot && row.kind != LogRow::Kind::kBreak;
    const bool is_known = row.stop < problem.stops().size();
    if (!is_known ||
        (row.stop ? problem.stops()[*row.stop].is_depot == needs_a_customer : needs_a_customer))
      throw routing::InputError(fmt::format(
          "{}: a row's stop is not one of this problem's that suits its kind", row.origin));
    const double first = row.arrival.value_or(row.departure.value_or(0));
    if (!std::isfinite(first + row.departure.value_or(0)) || first < 0 ||
        row.departure.value_or(first) < first)
      throw routing::InputError(
          fmt::format("{}: a row's times must be 0 or more, and in order", row.origin));
  }
}

LogHabits habits_of(const std::vector<std::vector<LogRow>>& by_van) {
  LogHabits habits;
  for (const std::vector<LogRow>& rows : by_van) {
    for (const LogRow& row : rows) {
      const bool is_depot = row.kind == LogRow::Kind::kDepot;
      habits.shows_breaks = habits.shows_breaks || row.kind == LogRow::Kind::kBreak;
      habits.shows_leaving = habits.shows_leaving || (is_depot && &row == rows.data());
      habits.shows_returns =
          habits.shows_returns || (is_depot && row.arrival && &row != rows.data());
    }
  }
  return habits;
}

/// Marks the visits after the first to each stop, and takes whatever is done off every van's list.
void settle_who_did_what(Day& day) {
  std::map<routing::StopIndex, std::vector<std::pair<Van*, Deed*>>> visits;
  for (Van& van : day.vans) {
    for (Deed& deed : van.done) {
      if (deed.errand.is_stop()) visits[deed.errand.what].emplace_back(&van, &deed);
    }
  }
  std::vector<std::string> twice;
  std::vector<std::string> by_another;
  for (auto& [stop, own] : visits) {
    std::ranges::stable_sort(own, {}, [](const auto& visit) {
      return std::pair(visit.second->has_failed, visit.second->arrival);
    });
    for (const auto& [van, deed] : std::span(own).subspan(1)) deed->is_repeat = true;
    const std::string& id = day.problem().stops()[stop].id;
    if (own.size() > 1) twice.push_back(id);
    for (Van& van : day.vans) {
      if (std::erase(van.ahead, Errand{Errand::Kind::kStop, stop}) > 0 && &van != own.front().first)
        by_another.push_back(id);
    }
  }
  if (!twice.empty())
    day.readings.push_back(fmt::format(
        "Visited more than once: {}. The first visit that did not fail counts as the drop.",
        some_of(twice)));
  if (!by_another.empty())
    day.readings.push_back(
        fmt::format("Served by another vehicle than planned, and taken off that route: {}.",
                    some_of(by_another)));
}

/// Those who would turn a van away by now, and deliveries whose pickup has failed.
void give_up_the_hopeless(Day& day) {
  const std::vector<bool> is_reached = day.reached();
  std::vector<routing::StopIndex>& hopeless = day.given_up;
  std::ranges::copy_if(day.problem().customers(), std::back_inserter(hopeless), [&](auto stop) {
    const routing::LateTerms terms(day.problem().stops()[stop]);
    return terms.turns_away() && routing::exceeds(day.now, terms.close());
  });
  for (const Van& van : day.vans) {
    for (const Deed& deed : van.done) {
      const routing::Shipment* shipment = day.problem().shipment_of(deed.errand.what);
      if (deed.has_failed && !deed.is_repeat && shipment != nullptr)
        hopeless.push_back(shipment->delivery);
    }
  }
  for (const auto& [stop, collection] : day.collections) {
    if (is_reached[collection.stop] || std::ranges::count(hopeless, collection.stop) > 0)
      hopeless.push_back(stop);
  }
  std::erase_if(hopeless, [&](routing::StopIndex stop) { return is_reached[stop]; });
  for (Van& van : day.vans) {
    for (const routing::StopIndex stop : hopeless)
      std::erase(van.ahead, Errand{Errand::Kind::kStop, stop});
  }
}

void send_out_those_on_the_road(Day& day) {
  for (std::size_t type = 0; type < day.problem().fleet().size(); ++type) {
    const routing::VehicleType& own = day.problem().fleet()[type];
    if (!own.start || !own.end || own.start == own.end || own.shift.open > day.now) continue;
    for (std::size_t spare = spare_vehicles(type, day); spare > 0; --spare) add_van(type, day);
    for (Van& van : day.vans) {
      if (van.planned.vehicle_type != type) continue;
      van.state = Van::State::kDriving;
      van.start = van.left = std::min(van.start, day.now);
      van.since = day.now;
    }
  }
}

}  // namespace

Day day_so_far(Day morning, const DayLog& log, std::size_t number, std::optional<double> now) {
  Day day = std::move(morning);
  std::vector<LogRow> rows;
  std::ranges::copy_if(log.rows, std::back_inserter(rows),
                       [&](const LogRow& row) { return row.day == number; });
  check_rows(rows, day.problem());
  day.now = now.value_or(latest_time_in(rows));
  rows = cut_off(std::move(rows), day.now);
  day.resolution = resolution_of(rows, day);
  std::vector<std::vector<LogRow>> by_van = rows_by_van(rows, day);
  if (log.is_in_the_fleet) send_out_those_on_the_road(day);
  const std::vector<std::size_t> broken = vans_named(log.out_of_service, "out_of_service", day);
  by_van.resize(day.vans.size());

  LogHabits habits = habits_of(by_van);
  habits.shows_leaving = habits.shows_leaving || log.is_in_the_fleet;
  std::vector<Tracker> trackers;
  trackers.reserve(day.vans.size());
  for (std::size_t index = 0; index < day.vans.size(); ++index)
    trackers.emplace_back(day, day.vans[index], habits).follow(by_van[index]);
  settle_who_did_what(day);
  day.is_over = !rows.empty();
  for (std::size_t index = 0; index < day.vans.size(); ++index) {
    const bool is_broken = std::ranges::count(broken, index) > 0;
    // At a stated time, somebody may yet take over a broken van's stops.
    day.is_over =
        day.is_over && ((is_broken && !now) || trackers[index].has_passed_its_last_stop());
    trackers[index].bring_up_to_now(is_broken);
  }
  give_up_the_hopeless(day);
  return day;
}

}  // namespace routesim::models
