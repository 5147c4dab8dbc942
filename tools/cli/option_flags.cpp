#include "cli/option_flags.hpp"

#include <cmath>
#include <tuple>

#include <fmt/format.h>

#include "cli/common_flags.hpp"
#include "models/fitting/flaws.hpp"
#include "models/planning/planner.hpp"
#include "models/timetable/departures.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"

namespace routesim::tools {

void declare_target(Flags& flags, models::Target& target, bool& has_reliability) {
  flags.group("Target");
  flags.number("--reliability", "P",
               fmt::format("least chance that every route is on time on the same day; 0 asks for "
                           "none (default: {:g})",
                           target.reliability),
               [&](double chance) {
                 target.reliability = chance;
                 has_reliability = true;
               });
  flags.number("--route-reliability", "P", "least chance for each route (default: 0)",
               into(target.route_reliability));
  flags.number("--stop-reliability", "P",
               "least chance that each customer is reached within its window; given without "
               "--reliability, it replaces that one's default (default: 0)",
               into(target.stop_reliability));
  flags.number("--on-time-share", "P",
               "least share of the customers who are reached by when they are due, on average; "
               "given without --reliability, it replaces that one's default (default: 0)",
               into(target.on_time_share));
}

void drop_usual_reliability(models::Target& target, bool has_reliability, bool is_under_way) {
  if ((is_under_way || target.stop_reliability > 0 || target.on_time_share > 0) && !has_reliability)
    target.reliability = 0;
}

void declare_simulation(Flags& flags, models::RunOptions& run) {
  flags.group("Simulation");
  flags.count("--replications",
              "days to simulate (default: 100000); with --precision, the most (default: 1e8)",
              into(run.replications));
  flags.number("--precision", "X", "simulate until the plan's probability is known to ± X",
               into(run.precision));
  flags.count("--seed", "the same seed gives the same days (default: 1)", into(run.seed));
  declare_threads(flags, run.threads);
  flags.toggle("--levers",
               "say what is gained by changing each stop, group and kind of randomness; solve also "
               "tries a vehicle more and fewer, which takes as long again",
               run.levers);
}

void declare_no_explain(Flags& flags, bool& skips_explaining) {
  flags.toggle("--no-explain", "skip arrival times, the stops to blame and the room to grow",
               skips_explaining);
}

void declare_method(Flags& flags, models::EvaluateOptions& options) {
  flags.group("Method");
  flags.choice(
      "--method", {"simulate", "exact"},
      "simulate, or exact: by convolution alone, with no spreads or blame (default: simulate)",
      [&options](std::size_t i) { options.method = static_cast<models::Method>(i); });
  flags.choice(
      "--departure", {models::kDepartureNames.begin(), models::kDepartureNames.end()},
      "when vehicles leave: planned; best, the cheapest times that meet the target (95% if "
      "there is none, and no price on lateness); or earliest, as their shifts start (default: "
      "planned)",
      [&options](std::size_t i) { options.departure = static_cast<models::Departure>(i); });
}

void declare_search(Flags& flags, models::SolveOptions& options) {
  flags.group("Search");
  flags.choice(
      "--algorithm", {models::kAlgorithmNames.begin(), models::kAlgorithmNames.end()},
      "auto: savings, then annealing; sr-gcws: randomized savings; cws: one plain pass "
      "(default: auto)",
      [&options](std::size_t i) { options.algorithm = static_cast<models::Algorithm>(i); });
  flags.number("--time-limit", "S", "seconds for the whole run", into(options.time_limit));
  flags.count("--iterations",
              "steps of the search, or constructions for sr-gcws; the result is then "
              "reproducible (default: to suit the size)",
              into(options.iterations));
  flags.count("--top",
              "the most plans to rank; 1 spends the whole search on the cheapest (default: 3)",
              into(options.top));
  flags.toggle("--frontier",
               "the cheapest plan for each reliability from 0.5 to 0.999; with --on-time-share "
               "alone, for each share; with prices and no target, for multiples of the prices",
               options.frontier);
  flags.choice("--departure", {"best", "earliest"},
               "with windows, when vehicles leave: best, weighing waiting against risk, or "
               "earliest, as their shifts start (default: best)",
               [&options](std::size_t i) {
                 options.departure =
                     i == 0 ? models::Departure::kBest : models::Departure::kEarliest;
               });
  flags.number("--beta-min", "X", "least chance that savings takes the best join (default: 0.05)",
               into(options.beta_min));
  flags.number("--beta-max", "X", "greatest such chance (default: 0.25)", into(options.beta_max));
}

void Revising::declare(Flags& flags, models::SolveOptions& options) {
  flags.number("--move-cost", "X", "with --keep, a stop may also move where that saves more than X",
               into(options.move_cost));
  flags
      .text("--lock", "ROUTES",
            "with --keep, these routes hold their stops, order and departure: numbers, vehicles or "
            "drivers, with commas between",
            [&options](const std::string& names) { options.lock.push_back(names); })
      .repeats = true;
  flags.group("Even hours");
  flags.text("--balance", "TIME",
             "the most by which the working vehicles' driving and service may differ, such as 1h",
             [this](const std::string& text) { balance.emplace("--balance", text); });
  flags.text("--min-vehicles", "N|all", "so many vehicles are to work",
             [&options](const std::string& text) {
               const double count = plain_number(text).value_or(-1);
               if (text != "all" && (count < 0 || count > 1e9 || count != std::floor(count)))
                 throw routing::InputError(fmt::format(
                     "--min-vehicles is {}; it must be a whole number, or all", quoted(text)));
               options.min_vehicles =
                   text == "all" ? models::kAllVehicles : static_cast<std::size_t>(count);
             });
}

void Revising::settle(const routing::Problem& problem, bool unit_was_given,
                      const routing::WarningHandler& warn, models::SolveOptions& options) const {
  if (balance) options.balance = balance->in_unit_of(problem.data(), unit_was_given, warn);
}

void declare_log(Flags& flags, models::FitOptions& options) {
  flags.group("Reading");
  flags.text("--column", "NAME", "the column of durations (default: found by its heading)",
             into(options.column));
  flags.text("--by", "NAME",
             "fit each value of this stop or group column on its own, or none (default: a group "
             "column, found by its heading)",
             into(options.by));
  for (const auto& [name, what, column] :
       {std::tuple("--date-column", "dates", &options.date_column),
        std::tuple("--driver-column", "drivers", &options.driver_column),
        std::tuple("--vehicle-column", "vehicles", &options.vehicle_column),
        std::tuple("--route-column", "routes", &options.route_column),
        std::tuple("--stop-column", "customers or stops' ids", &options.stop_column),
        std::tuple("--size-column", "the orders' sizes", &options.size_column)}) {
    flags.text(name, "NAME",
               fmt::format("the column of {}, or none (default: found by its heading)", what),
               into(*column));
  }
  declare_time_unit(flags, options.time_unit);
}

void declare_fit(Flags& flags, models::FitOptions& options) {
  flags.group("Model");
  const std::vector<std::string> families = {"lognormal",   "gamma",  "log-logistic", "weibull",
                                             "exponential", "normal", "empirical"};
  flags.choice(
      "--family", families,
      "lognormal, gamma, log-logistic, weibull, exponential, normal or empirical (default: the "
      "one that suits the upper tail of sums)",
      [&options, families](std::size_t i) { options.family = sim::family_named(families[i]); });
  flags.count("--min-observations",
              "a smaller group uses the fit to all, and a smaller stop its shape (default: 30)",
              into(options.min_observations));
  flags.choice("--by-kind", {"groups", "stops"},
               "whether --by names groups or stops (default: stops if it is stop, id or customer)",
               [&options](std::size_t i) { options.by_kind = static_cast<models::ByKind>(i); });
  flags.toggle("--spread-only", "write family and CV alone, so that stops keep their own means",
               options.spread_only);
  flags.toggle("--plain", "do not widen the model for the error of the fit", options.plain);
  flags
      .choice("--trust", {models::kTrustNames.begin(), models::kTrustNames.end()},
              "take this flaw of the log as it is: cap, near-zero, clock-outs, blanks, drift, "
              "lunches or all",
              [&options](std::size_t i) { options.trust.emplace_back(models::kTrustNames.at(i)); })
      .repeats = true;
  flags.text("--test", "FILE", "test this model file against the log; exit 3 if it does not fit",
             into(options.test));
}

}  // namespace routesim::tools
