#include "models/wording/changes_wording.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/advice/figures.hpp"
#include "models/wording/chance_wording.hpp"
#include "routing/io/plans/plans.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/labels.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

class ChangeTables {
 public:
  ChangeTables(const Result& result, const Changes& changes)
      : result_(result), changes_(changes), routes_(result.plans.front().plan.routes) {}

  [[nodiscard]] WordTable stops() const {
    WordTable table{"What changed", {"stop", "change", "from", "to", "after"}};
    for (const std::string& id : changes_.cancelled)
      table.rows.push_back({id, "cancelled", "", "", ""});
    for (const auto& [stop, before, after, keeps_vehicle] : changes_.stops) {
      const char* what = !before         ? "new"
                         : !after        ? "left out"
                         : keeps_vehicle ? "moved in its route"
                                         : "moved";
      table.rows.push_back({name(stop), what, before && !keeps_vehicle ? old_route(*before) : "",
                            after ? route(*after) : "", after ? predecessor(*after, stop) : ""});
    }
    return table;
  }

  [[nodiscard]] WordTable places() const {
    WordTable table{"The best places for the new order, with nothing else moved",
                    {"route", "after", "costs", "on time", "late drops", "target"}};
    for (const PlaceForOrder& place : changes_.places) {
      table.rows.push_back({place.route
                                ? old_route(*place.route)
                                : "a further " + result_.problem.fleet()[place.vehicle_type].name,
                            place.follows ? name(*place.follows) : "the start",
                            signed_amount(place.totals.cost - changes_.before.cost,
                                          std::min(changes_.before.cost, 999.0)),
                            percent(place.totals.on_time),
                            routing::has_deadlines(result_.problem)
                                ? late_drops_in_words(place.totals.late_customers)
                                : "",
                            !result_.target.is_set() ? ""
                            : place.meets_target     ? "met"
                                                     : "missed"});
    }
    return table;
  }

  [[nodiscard]] WordTable promises() const {
    WordTable table{"Promises that change", {"stop", "promised", "now"}};
    for (const auto& [stop, before, after] : changes_.promises)
      table.rows.push_back({name(stop), span(before), after ? span(*after) : "none would hold"});
    return table;
  }

  [[nodiscard]] WordTable sheets() const {
    WordTable table{"Sheets to print again", {"route", "why"}};
    for (const RouteChange& change : changes_.routes)
      table.rows.push_back({change.after ? route(*change.after) : change.name, change.reason});
    return table;
  }

  [[nodiscard]] WordTable pins() const {
    constexpr std::array kMeanings = {"this vehicle", "this vehicle, in this order",
                                      "next on this vehicle"};
    WordTable table{"Locks and pins", {"route", "stop", "held to"}};
    for (std::size_t index = 0; index < routes_.size(); ++index) {
      if (std::ranges::count(changes_.locked, index) > 0)
        table.rows.push_back({route(index), "all", "its stops, order and departure"});
      for (const routing::StopIndex stop : routes_[index].stops) {
        if (changes_.pins.contains(stop))
          table.rows.push_back({route(index), name(stop),
                                kMeanings.at(static_cast<std::size_t>(changes_.pins.at(stop)))});
      }
    }
    return table;
  }

 private:
  [[nodiscard]] std::string name(routing::StopIndex stop) const {
    const routing::Stop& own = result_.problem.stops()[stop];
    const std::string_view customer = routing::customer_name_of(own);
    return customer.empty() ? own.id : fmt::format("{} ({})", own.id, customer);
  }
  [[nodiscard]] std::string span(routing::Window window) const {
    return time_of_day(window.open, dial_) + " to " + time_of_day(window.close, dial_);
  }
  [[nodiscard]] std::string route(std::size_t index) const {
    return fmt::format("{} ({})", index + 1, routing::crew_of(result_.problem, routes_[index]));
  }
  [[nodiscard]] std::string old_route(std::size_t number) const {
    const auto change =
        std::ranges::find(changes_.routes, std::optional(number), &RouteChange::before);
    if (change == changes_.routes.end()) return route(number);
    return change->after ? route(change->after.value_or(0)) : change->name;
  }
  [[nodiscard]] std::string predecessor(std::size_t index, routing::StopIndex stop) const {
    const auto at = std::ranges::find(routes_[index].stops, stop);
    return at == routes_[index].stops.begin() ? "the start" : name(*(at - 1));
  }

  const Result& result_;
  const Changes& changes_;
  const std::vector<routing::Route>& routes_;
  Dial dial_ = routing::dial_of(result_.problem);
};

}  // namespace

std::string tell_what_moved(const Changes& changes) {
  std::array<std::size_t, 3> counts{};  // new, moved, left out
  for (const StopChange& change : changes.stops)
    ++counts.at(!change.before ? 0 : change.after ? 1 : 2);
  std::vector<std::string> parts;
  if (counts[0] > 0)
    parts.push_back(counted(counts[0], "new order is", "new orders are") + " placed");
  if (!changes.cancelled.empty())
    parts.push_back(counted(changes.cancelled.size(), "stop is", "stops are") + " cancelled");
  if (counts[2] > 0) parts.push_back(counted(counts[2], "stop is", "stops are") + " left out");
  const std::string moved = counts[1] > 0   ? counted(counts[1], "stop moves", "stops move")
                            : parts.empty() ? "no stop moves"
                                            : "no other stop moves";
  return parts.empty() ? moved : fmt::format("{}, and {}", fmt::join(parts, ", "), moved);
}

std::vector<WordTable> tables_of_changes(const Result& result) {
  if (!result.changes) return {};
  const ChangeTables tables(result, *result.changes);
  std::vector all = {tables.stops(), tables.places(), tables.promises(), tables.sheets(),
                     tables.pins()};
  std::erase_if(all, [](const WordTable& table) { return table.rows.empty(); });
  return all;
}

std::string tell_changes(const Result& result) {
  if (!result.changes) return "";
  const PlanFigures& plan = result.plans.front();
  const Totals& before = result.changes->before;
  std::string text = fmt::format("Against the kept plan, {}.", tell_what_moved(*result.changes));
  if (result.changes->stops.empty() && result.changes->routes.empty()) return text;
  const double change = cost_of(plan) - before.cost;
  text +=
      fmt::format(" It costs {} {}{}",
                  routing::money(result.problem, std::abs(change), std::min(before.cost, 999.0)),
                  change < 0 ? "less" : "more",
                  result.changes->cancelled.empty() ? "" : " than with the cancellations alone");
  if (result.model.is_fixed()) return text + ".";
  if (leads_with_drops(result))
    return text + fmt::format(", and late drops go from {} to {} a day.",
                              late_drops_in_words(before.late_customers),
                              late_drops_in_words(late_drops_of(plan)));
  return text + fmt::format(", and its chance goes from {} to {}.", percent(before.on_time),
                            percent(plan.planned_on_time.value_or(chance_of(plan))));
}

std::string tell_freedom(const Result& result) {
  if (!result.changes || !result.changes->freedom) return "";
  const auto [saving, moved] = *result.changes->freedom;
  if (saving == 0) return "A short search that was free to move every stop found nothing cheaper.";
  const PlanFigures& plan = result.plans.front();
  const double cost = plan.cost.mean;
  return fmt::format("Moving {} freely would save at least {}, for a cost of {}, {}.",
                     plan.left_out.empty() ? "stops" : "the stops that it serves",
                     routing::money(result.problem, saving, std::min(cost, 999.0)),
                     routing::money(result.problem, cost - saving, cost),
                     moved == 0 ? "with every stop on its present route"
                                : "and put " + counted(moved, "stop") + " on another route");
}

std::string tell_balance(const Result& result) {
  if (!result.balance) return "";
  const Balance& balance = *result.balance;
  const PlanFigures& plan = result.plans.front();
  const auto time = [&](double value) {
    return length_of_time(value, result.problem.data().time_unit);
  };
  const auto shift = [&](const routing::Route& route) {
    return result.problem.fleet()[route.vehicle_type].limit();
  };
  const bool is_scaled = std::ranges::any_of(plan.plan.routes, [&](const routing::Route& route) {
    return shift(route) != shift(plan.plan.routes.front());
  });
  std::string text =
      fmt::format("{}, whose driving and service differ by {}{}{}",
                  counted(plan.routes.size(), "vehicle works", "vehicles work"),
                  time(balance.spread), is_scaled ? " in proportion to their shifts" : "",
                  result.changes && !result.changes->locked.empty() ? ", locked routes aside" : "");
  if (balance.limit)
    text += routing::exceeds(balance.spread, *balance.limit)
                ? fmt::format(
                      ". The balance of {} is NOT kept: no evener plan was found without detours",
                      time(*balance.limit))
                : fmt::format(", within the {} asked for", time(*balance.limit));
  if (plan.routes.size() < balance.min_vehicles)
    text += fmt::format(". No plan was found in which {} work", balance.min_vehicles);
  if (balance.price <= 1e-6 * cost_of(plan))
    return text + ". No cheaper plan was found without asking for that.";
  return fmt::format("{}. That costs {}, or {}; the cheapest plan found has them {} apart.", text,
                     routing::money(result.problem, balance.price, std::min(cost_of(plan), 999.0)),
                     about_percent(balance.price / (cost_of(plan) - balance.price)),
                     time(balance.spread_without));
}

std::string tell_strangers(const routing::Problem& problem, const PlanFigures& plan) {
  std::vector<std::string> ids;
  for (const routing::Route& route : plan.plan.routes) {
    for (const routing::StopIndex stop : route.stops) {
      const std::string& usual = problem.stops()[stop].usual_driver;
      if (!usual.empty() && !routing::is_same_driver(usual, routing::driver_of(problem, route)))
        ids.push_back(problem.stops()[stop].id);
    }
  }
  if (ids.empty()) return "";
  return fmt::format("Its cost includes {} for {} the usual driver: {}.",
                     routing::money(problem, plan.usual_driver_cost, plan.cost.mean),
                     counted(ids.size(), "stop that does not get", "stops that do not get"),
                     some_of(ids, 5));
}

std::string_view pin_of(const Result& result, routing::StopIndex stop) {
  if (!result.changes || !result.changes->pins.contains(stop)) return "";
  return routing::kPinNames.at(static_cast<std::size_t>(result.changes->pins.at(stop)));
}

}  // namespace routesim::models
