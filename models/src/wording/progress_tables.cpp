#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/wording/chance_wording.hpp"
#include "models/wording/conclusion.hpp"
#include "models/wording/progress_wording.hpp"
#include "routing/course/itinerary.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/collections.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/labels.hpp"
#include "routing/problem/lateness.hpp"
#include "support/quantities.hpp"

namespace routesim::models {
namespace {

using routing::StopIndex;

class ProgressTables {
 public:
  ProgressTables(const Result& result, const DayState& state)
      : problem_(result.problem),
        plan_(result.plans.front()),
        state_(state),
        unit_(result.problem.data().time_unit) {
    for (std::size_t route = 0; route < plan_.routes.size(); ++route) {
      for (const StopIndex stop : plan_.plan.routes[route].stops) routes_[stop] = route;
    }
  }

  [[nodiscard]] WordTable calls() const {
    WordTable table{"To phone",
                    {"stop", "name", "phone", "window", "promised", "now expected", "late",
                     "outside promise", "vehicle"}};
    for (const auto& [stop, promise, expected, late, outside] : state_.calls) {
      const bool can_be_late = routing::LateTerms(problem_.stops()[stop]).has_deadline();
      table.rows.push_back({id(stop), name(stop), phone(stop), window(stop),
                            promise ? span(*promise) : "",
                            expected ? span(*expected) : "no vehicle",
                            can_be_late && expected ? percent(late, 0) : "",
                            promise && expected ? percent(outside, 0) : "", crew_at(stop)});
    }
    return table;
  }

  [[nodiscard]] WordTable lost() const {
    WordTable table{"Already lost", {"stop", "name", "phone", "window", "what", "vehicle"}};
    for (const LostStop& one : state_.lost)
      table.rows.push_back({id(one.stop), name(one.stop), phone(one.stop), window(one.stop),
                            fate_of(one), crew_at(one.stop)});
    return table;
  }

  [[nodiscard]] WordTable collections() const {
    WordTable table{"Goods to collect", {"vehicle", "at", "when", "for"}};
    for (const routing::Collection& one : state_.collections) {
      const std::vector<routing::Visit>& visits = plan_.routes[one.route].with_mean_times.visits;
      const auto visit = std::ranges::find(visits, routing::name_of(one, problem_.stops()),
                                           [&](const routing::Visit& own) { return id(own.stop); });
      std::vector<std::string> row = {crew(one.route), place(one.from), at(visit->arrival),
                                      id(one.stop)};
      if (!table.rows.empty() &&
          std::equal(row.begin(), row.begin() + 2, table.rows.back().begin())) {
        table.rows.back().back() += ", " + row.back();
      } else {
        table.rows.push_back(std::move(row));
      }
    }
    return table;
  }

  [[nodiscard]] WordTable vehicles() const {
    WordTable table{"Vehicles",
                    {"route", "now", "done", "against the plan", "home", "overtime", "on time",
                     "most at risk"}};
    for (std::size_t route = 0; route < plan_.routes.size(); ++route) {
      const VehicleNow& now = state_.vehicles[route];
      const RouteFigures& figures = plan_.routes[route];
      const bool has_ended = now.state == State::kHome || now.state == State::kOutOfService;
      const bool is_lost = std::ranges::count(state_.lost_limits, route) > 0;
      table.rows.push_back(
          {crew(route), whereabouts(now, figures),
           fmt::format("{} of {}", now.done, plan_.plan.routes[route].stops.size()),
           now.state == State::kOutOfService || now.state == State::kNotLeft ? "" : lag(now.behind),
           now.state == State::kOutOfService
               ? ""
               : at(figures.with_mean_times.departure + figures.duration.mean),
           is_worth_telling(figures.overtime.mean) ? length_of_time(figures.overtime.mean, unit_)
                                                   : "",
           has_ended ? "" : percent(chance_of(figures), 0) + (is_lost ? ", but for its limit" : ""),
           has_ended ? "" : main_risk(route)});
    }
    return table;
  }

  /// Those that `solve` has changed or, if no plan was kept, all.
  [[nodiscard]] WordTable new_routes(const std::optional<Changes>& changes) const {
    WordTable table{"From now on", {"route", "goes to"}};
    for (std::size_t route = 0; route < plan_.routes.size(); ++route) {
      if (changes &&
          std::ranges::count(changes->routes, std::optional(route), &RouteChange::after) == 0)
        continue;
      std::vector<std::string> calls;
      std::size_t reached = 0;
      for (const auto& [name, arrival, visit, pause] :
           itinerary_of(problem_, plan_.plan.routes[route], plan_.routes[route].with_mean_times)) {
        const bool is_past =
            visit != nullptr ? reached++ < state_.vehicles[route].done : arrival < state_.now;
        const auto collection = routing::collection_named(problem_, name);
        const std::string call = collection ? "collect at " + id(collection->from) : name;
        if (!is_past && (calls.empty() || calls.back() != call)) calls.push_back(call);
      }
      if (!calls.empty())
        table.rows.push_back({crew(route), fmt::format("{}", fmt::join(calls, ", "))});
    }
    return table;
  }

  [[nodiscard]] WordTable drivers(const Review& review) const {
    WordTable table{"Time lost against the model, by driver",
                    {"driver", "drops", "late", "at stops", "driving", "leaving late"}};
    for (const TimeLost& one : review.drivers)
      table.rows.push_back({one.name, std::to_string(one.drops), std::to_string(one.late_drops),
                            more(one.service), more(one.driving),
                            is_worth_telling(one.late_start) ? more(one.late_start) : ""});
    return table;
  }

  [[nodiscard]] WordTable customers(const Review& review) const {
    constexpr std::size_t kMostShown = 10;
    WordTable table{"The customers where most time was lost",
                    {"stop", "name", "visits", "late", "at the stop"}};
    for (const TimeLost& one : review.customers) {
      if (table.rows.size() == kMostShown || !is_worth_telling(one.service)) break;
      table.rows.push_back({one.name, name(problem_.find_stop(one.name).value_or(0)),
                            std::to_string(one.drops), std::to_string(one.late_drops),
                            more(one.service)});
    }
    return table;
  }

 private:
  using State = VehicleNow::State;

  [[nodiscard]] const std::string& id(StopIndex stop) const { return problem_.stops()[stop].id; }
  [[nodiscard]] std::string at(double time) const { return time_of_day(time, dial_); }
  [[nodiscard]] std::string span(routing::Window window) const {
    if (std::isinf(window.close)) return "from " + at(window.open);
    return at(window.open) == at(window.close) ? at(window.open)
                                               : at(window.open) + " to " + at(window.close);
  }
  [[nodiscard]] bool is_worth_telling(double time) const {
    return time * (unit_ ? seconds_in(*unit_) : 60) >= 30;
  }
  [[nodiscard]] std::string more(double time) const {
    if (!is_worth_telling(std::abs(time))) return "0";
    return (time < 0 ? "-" : "+") + length_of_time(std::abs(time), unit_);
  }
  [[nodiscard]] std::string lag(double behind) const {
    if (!is_worth_telling(std::abs(behind))) return "as planned";
    return length_of_time(std::abs(behind), unit_) + (behind > 0 ? " behind" : " ahead");
  }

  [[nodiscard]] std::string phone(StopIndex stop) const {
    return std::string(routing::phone_of(problem_.stops()[stop]));
  }
  [[nodiscard]] std::string name(StopIndex stop) const {
    return std::string(routing::customer_name_of(problem_.stops()[stop]));
  }
  [[nodiscard]] std::string place(StopIndex stop) const {
    return name(stop).empty() ? id(stop) : fmt::format("{} ({})", id(stop), name(stop));
  }

  [[nodiscard]] std::string window(StopIndex stop) const {
    const routing::Stop& own = problem_.stops()[stop];
    std::string text;
    for (const routing::Window& one : own.windows) text += (text.empty() ? "" : ", ") + span(one);
    return own.due ? fmt::format("{}{}due {}", text, text.empty() ? "" : "; ", at(*own.due)) : text;
  }
  [[nodiscard]] std::string crew(std::size_t route) const {
    return fmt::format("{} ({})", route + 1, routing::crew_of(problem_, plan_.plan.routes[route]));
  }
  [[nodiscard]] std::string crew_at(StopIndex stop) const {
    return routes_.contains(stop) ? crew(routes_.at(stop)) : "";
  }

  [[nodiscard]] std::string fate_of(const LostStop& one) const {
    using Reason = LostStop::Reason;
    if (one.reason == Reason::kClosed) return "has closed, so nobody goes";
    if (!one.arrival) return "its pickup failed";
    if (one.reason == Reason::kFailed) return "failed at " + at(*one.arrival);
    return fmt::format(
        "{} at {}, {} late", one.reason == Reason::kWasLate ? "reached" : "expected",
        at(*one.arrival),
        length_of_time_up(*one.arrival - routing::LateTerms(problem_.stops()[one.stop]).due(),
                          unit_));
  }

  [[nodiscard]] std::string main_risk(std::size_t route) const {
    constexpr double kWorthNaming = 0.05;
    const RouteFigures& figures = plan_.routes[route];
    const double risk = 1 - chance_of(figures);
    std::pair<double, std::string> most = {risk / 3, "its limit"};
    for (const sim::Proportion& late : figures.late_breaks)
      most = std::max(most, {late.probability, "its break"});
    for (std::size_t i = state_.vehicles[route].done; i < figures.stops.size(); ++i) {
      const StopIndex stop = plan_.plan.routes[route].stops[i];
      if (std::ranges::count(state_.lost, stop, &LostStop::stop) == 0 &&
          !routing::LateTerms(problem_.stops()[stop]).is_soft())
        most = std::max(most, {figures.stops[i].late.value_or(sim::Proportion()).probability,
                               routing::label_of(problem_.stops()[stop])});
    }
    const bool is_unclear = most.second == "its limit" && figures.overtime.mean == 0;
    return risk < kWorthNaming || is_unclear ? "" : most.second;
  }

  [[nodiscard]] std::string whereabouts(const VehicleNow& now, const RouteFigures& figures) const {
    const std::string where =
        now.place ? routing::label_of(problem_.stops()[*now.place]) : "its last stop";
    switch (now.state) {
      case State::kNotLeft:
        return "leaves at " + at(std::max(state_.now, figures.with_mean_times.departure));
      case State::kDriving:
        return "driving to " + where;
      case State::kAtStop:
        return "at " + where;
      case State::kOnBreak:
        return "on a break";
      case State::kHome:
        return "finished";
      case State::kOutOfService:
        break;
    }
    return "out of service at " + where;
  }

  const routing::Problem& problem_;
  const PlanFigures& plan_;
  const DayState& state_;
  std::optional<routing::TimeUnit> unit_;
  Dial dial_ = routing::dial_of(problem_);
  std::map<StopIndex, std::size_t> routes_;
};

std::vector<WordTable> those_with_rows(std::vector<WordTable> tables) {
  std::erase_if(tables, [](const WordTable& table) { return table.rows.empty(); });
  return tables;
}

}  // namespace

std::vector<WordTable> tables_of_progress(const Result& result) {
  if (!result.progress) return {};
  const ProgressTables tables(result, *result.progress);
  return those_with_rows({tables.calls(), tables.lost(), tables.collections(),
                          is_solved(result) ? tables.new_routes(result.changes) : WordTable(),
                          tables.vehicles()});
}

std::vector<WordTable> tables_of_review(const Result& result) {
  if (!result.progress || !result.progress->review) return {};
  const ProgressTables tables(result, *result.progress);
  return those_with_rows(
      {tables.drivers(*result.progress->review), tables.customers(*result.progress->review)});
}

}  // namespace routesim::models
