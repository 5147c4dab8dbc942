// VRPLIB's solution files: stops are positions counted from 0, and route k is vehicle k's.
#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "io/plans/plan_names.hpp"
#include "routing/course/course.hpp"
#include "routing/io/plans/plans.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/limits.hpp"
#include "routing/problem/rounding.hpp"
#include "routing/problem/rules.hpp"
#include "support/lines.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

bool starts_with_word(std::string_view line, std::string_view word) {
  return lowercase(line.substr(0, word.size())) == word;
}

/// What follows "Route #k:", with k; nothing for another kind of line.
std::optional<std::pair<double, std::string_view>> route_line(std::string_view line) {
  const std::size_t colon = line.find(':');
  if (!starts_with_word(line, "route") || colon == std::string_view::npos) return std::nullopt;
  std::string_view label = trimmed(line.substr(5, colon - 5));
  if (label.starts_with('#')) label = trimmed(label.substr(1));
  const auto number = plain_number(label);
  return number ? std::optional(std::pair(*number, line.substr(colon + 1))) : std::nullopt;
}

double cost_at_mean_times(const Problem& problem, const Plan& plan) {
  double cost = standing_cost(problem, plan);
  for (const Route& route : plan.routes) cost += schedule(problem, route).cost;
  return cost;
}

/// Costs are published to two decimals or six digits.
bool are_one_cost(double stated, double computed, int scale) {
  return std::abs(stated - computed) <= (scale == 1 ? 0.0051 : 0.51 / scale) + 5e-6 * computed;
}

void check_cost(double stated, const Problem& problem, const Plan& plan, std::string_view where,
                Faults& faults) {
  // PyVRP works in whole numbers, and states a cost in the tenths or thousandths that it rounds to.
  const auto agree = [stated](double cost) {
    return std::ranges::any_of(std::array{1, 10, 100, 1000}, [&](int scale) {
      return are_one_cost(stated / scale, cost, scale);
    });
  };
  const double computed = cost_at_mean_times(problem, plan);
  if (agree(computed)) return;
  std::string explanation = "no rounding explains the difference";
  for (const std::string_view name : kRoundingNames) {
    ProblemData data = problem.data();
    data.durations = data.durations.rounded(rounding_named(name));
    if (data.distances) data.distances = data.distances->rounded(rounding_named(name));
    if (agree(cost_at_mean_times(Problem(std::move(data)), plan))) {
      explanation = fmt::format("`round` {} gives the stated cost", name);
      break;
    }
  }
  faults.warn(
      where,
      fmt::format("the stated cost is {:.10g}, but with mean times the plan costs {:.10g}; {}",
                  stated, computed, explanation));
}

Route read_route(double number, std::string_view stops, const Problem& problem,
                 const std::string& where, Faults& faults) {
  RouteBuilder builder(problem, faults);
  for (const std::string_view word : split_words(stops)) {
    const double position = plain_number(word).value_or(-1);
    if (position < 0 || position >= static_cast<double>(problem.stops().size()) ||
        position != std::floor(position)) {
      faults.add(where, fmt::format("the problem has no stop {}; positions run from 0 to {}",
                                    quoted(word), std::ssize(problem.stops()) - 1));
    } else {
      builder.add(static_cast<StopIndex>(position));
    }
  }
  const bool is_whole = number >= 0 && number <= kMaxValue && number == std::floor(number);
  const auto type =
      is_whole ? type_of_vehicle(problem, static_cast<std::size_t>(number)) : std::nullopt;
  if (!type && !builder.route.stops.empty()) {
    faults.add(where, fmt::format("there is no vehicle {:g}; route k is driven by vehicle k, "
                                  "counted from 1 down the fleet",
                                  number));
  }
  builder.route.vehicle_type = type.value_or(0);
  return builder.route;
}

}  // namespace

bool looks_like_sol(std::string_view text) {
  LineReader reader(text);
  Line line;
  for (int seen = 0; seen < 20 && reader.next(line); ++seen) {
    if (route_line(line.text) || (seen == 0 && starts_with_word(line.text, "cost ") &&
                                  plain_number(trimmed(line.text.substr(5)))))
      return true;
  }
  return false;
}

Plan read_sol(const TextFile& file, const Problem& problem, Faults& faults) {
  Plan plan;
  std::set<double> numbers;
  std::optional<double> stated_cost;
  std::string cost_place;
  LineReader reader(file.text);
  for (Line line; reader.next(line);) {
    const std::string where = at_line(file.name, line.number);
    if (const auto route = route_line(line.text)) {
      if (!numbers.insert(route->first).second)
        faults.add(where, fmt::format("route {:g} is given twice", route->first));
      plan.routes.push_back(read_route(route->first, route->second, problem, where, faults));
    } else if (starts_with_word(line.text, "cost")) {
      stated_cost = plain_number(trimmed(
          line.text.substr(std::min(line.text.find_first_not_of(": \t", 4), line.text.size()))));
      cost_place = where;
    } else if (starts_with_word(line.text, "route ") || plain_number(line.text.substr(0, 1))) {
      faults.add(where,
                 fmt::format("{} is not of the form \"Route #1: 4 2 7\"", quoted(line.text)));
    }
  }
  faults.raise_if_any();
  if (stated_cost) check_cost(*stated_cost, problem, plan, cost_place, faults);
  return plan;
}

std::string sol_text(const Problem& problem, const Plan& plan) {
  std::string text;
  std::size_t lines = 0;
  std::size_t first_vehicle = 0;
  for (std::size_t type = 0; type < problem.fleet().size(); ++type) {
    for (const Route& route : plan.routes) {
      if (parent_of(problem, route.vehicle_type) != type) continue;
      while (lines < first_vehicle) text += fmt::format("Route #{}:\n", ++lines);
      text += fmt::format("Route #{}:", ++lines);
      for (const Step& step : course_without_breaks(problem, route, 0).steps) {
        if (step.is_customer() || step.kind == Step::Kind::kReload)
          text += fmt::format(" {}", step.stop);
      }
      text += '\n';
    }
    first_vehicle += problem.fleet()[type].count;
    if (lines > first_vehicle && problem.fleet().size() > 1) {
      throw InputError(fmt::format(
          "a .sol file cannot hold a plan with more vehicles of type {} than the fleet has",
          quoted(problem.fleet()[type].name)));
    }
  }
  Plan as_written = plan;  // the format has no place for departures or breaks
  for (Route& route : as_written.routes)
    route = {route.vehicle_type, route.stops, std::nullopt, route.reloads};
  return text + fmt::format("Cost {:.10g}\n", cost_at_mean_times(problem, as_written));
}

}  // namespace routesim::routing
