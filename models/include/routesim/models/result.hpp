// Ranked plans with their figures. docs/methods.md says what each figure means.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "routesim/models/changes.hpp"
#include "routesim/models/levers.hpp"
#include "routesim/models/options.hpp"
#include "routesim/models/service_model.hpp"
#include "routesim/routing/plan.hpp"
#include "routesim/sim/estimate.hpp"

namespace routesim::models {

/// The figures of one visit.
struct StopFigures {
  sim::Quantiles arrival_quantiles;  ///< over the simulated days
  std::optional<sim::Proportion>
      late;               ///< a late drop; only for a stop with a window or a due time
  double risk_share = 0;  ///< its part in the time lost on its route's late days
  std::optional<routing::Window> kept_promise;  ///< that of a kept plan, where it still holds
};

/// The customer of a route who is least often reached in time.
struct WeakestStop {
  routing::StopIndex stop = 0;  ///< that customer
  sim::Proportion on_time;      ///< exact where the route's chance is
};

/// The window that holds a route back more than its limit does.
struct BindingWindow {
  routing::StopIndex stop = 0;  ///< whose window it is
  double slack = 0;             ///< from the arrival with mean times to the close

  /// How much later it must close for the route to reach its goal. Only for the riskiest routes of
  /// a first plan that falls short.
  std::optional<double> extension_needed;
  bool extends_all =
      false;  ///< the route's other windows, its breaks' and its limit must move as far
};

/// The same of a break's window. Its slack runs from when the driver is free to rest.
struct BindingBreak {
  std::size_t index = 0;                   ///< a position in `VehicleType::breaks`
  double slack = 0;                        ///< until the window closes, with mean times
  std::optional<double> extension_needed;  ///< as in BindingWindow
  bool extends_all = false;                ///< as in BindingWindow
};

/// The parts in the time lost on a route's late days that are not any one stop's.
struct OtherCauses {
  double driving = 0;         ///< trips that took longer by chance
  double waiting = 0;         ///< for a later window, after an earlier one was missed
  double shared_factors = 0;  ///< a slow driver or a slow day
  double traffic = 0;  ///< meeting slower hours than on a day of mean times; `driving` is by chance
  double incidents = 0;   ///< at stops and on the road
  double late_start = 0;  ///< leaving the depot late
};

/// The figures of one route of a plan.
struct RouteFigures {
  routing::Schedule with_mean_times;    ///< its day when every stop takes its mean
  sim::Estimate cost;                   ///< of a day
  sim::Estimate duration;               ///< from departure to return
  sim::Estimate overtime;               ///< the time past its limit
  sim::Proportion on_time;              ///< the chance that it keeps its limit and windows
  std::optional<double> exact_on_time;  ///< the same, by the exact method
  double risk_share = 0;                ///< its part in −log(the product of the routes' chances)

  std::optional<sim::Spread> duration_spread;  ///< needs a simulation
  std::optional<double> limit_needed;          ///< for the route to reach `PlanFigures::route_goal`

  std::vector<StopFigures> stops;  ///< empty unless the plan is explained

  std::optional<WeakestStop> weakest_stop;      ///< only for a route with a window
  std::optional<BindingWindow> binding_window;  ///< where a window holds it back
  OtherCauses other_causes;                     ///< all 0 unless the plan is explained

  std::vector<sim::Proportion> late_breaks;  ///< for each break, that it begins after its window

  std::vector<routing::Point> streets;  ///< the way driven, for maps; empty for straight lines

  std::optional<BindingBreak> binding_break;  ///< in place of a `binding_window`
  /// That it passes `max_travel_time`; only where there is one, and days differ.
  std::optional<sim::Proportion> drives_too_long;
};

/// One plan less another, measured on the same days.
struct Difference {
  sim::Estimate cost;     ///< in the expected cost
  sim::Estimate on_time;  ///< in the chance that every route is on time

  /// Whether both intervals include 0.
  [[nodiscard]] bool is_tie() const {
    return cost.low <= 0 && cost.high >= 0 && on_time.low <= 0 && on_time.high >= 0;
  }
};

/// The factors on all means, or on all CVs, at which a plan just meets a target. One is absent
/// when no factor from 0.05 to 5 does that, or when the distributions cannot be varied so.
struct Headroom {
  Target target;                     ///< the one that they are for
  std::optional<double> mean_scale;  ///< the factor on every service time
  std::optional<double> cv_scale;    ///< the factor on every CV
};

/// A plan's figures if something that the model leaves out were so.
struct Stress {
  std::string name;  ///< "driving", "drivers", "longer", "incidents", "late_start", or "all"
  /// With these beside the result's own, `evaluate` gives the same figures. `mean_scale` multiplies
  /// any that was given.
  std::map<std::string, double> options;
  sim::Proportion on_time;       ///< the chance that every route is
  sim::Estimate late_customers;  ///< the late drops of a day
};

/// How a plan fares under what its model leaves out.
struct Sturdiness {
  std::uint64_t days = 0;        ///< simulated for each stress
  std::vector<Stress> stresses;  ///< each alone, and then all together
};

/// A plan's figures by the method that no seed changes.
struct ExactFigures {
  double cost = 0;                  ///< expected
  double on_time = 0;               ///< the chance that every route is
  double on_time_error = 0;         ///< 0 unless it is more than the method's usual
  double late_customers = 0;        ///< the late drops of an average day
  double late_customers_error = 0;  ///< likewise
};

/// Where a plan stands against the target. Later releases may append values.
enum class Verdict {
  kNoTarget,          ///< none was given
  kMet,               ///< the plan meets the target
  kMissed,            ///< it clearly does not
  kUndecided,         ///< the chance is too near the target for its error
  kBreaksConstraint,  ///< it has violations, with or without a target
};

/// A finding, in words.
struct Sentence {
  std::string topic;  ///< such as "verdict" or "headroom"; docs/results.md lists them
  std::string text;   ///< for people: its wording may change between releases
};

/// What a plan's figures come to, as the terminal and the page say it.
struct Conclusion {
  Verdict verdict = Verdict::kNoTarget;  ///< against the target
  std::string standing;                  ///< a few words for its row in a ranking; may be empty
  std::vector<Sentence> sentences;       ///< the detail, in reading order
  std::vector<std::string> answer;       ///< the verdict, the cost and the late drops, in brief
  std::vector<Sentence> actions;         ///< up to three things to do, the most pressing first
};

/// A plan, and all that is known of it.
struct PlanFigures {
  routing::Plan plan;                   ///< the routes themselves
  std::vector<std::string> violations;  ///< a sentence for each broken constraint
  bool meets_target = false;            ///< and breaks no constraint

  sim::Estimate cost;                 ///< of a day
  sim::Estimate duration;             ///< of all routes together
  sim::Estimate overtime;             ///< of all routes together
  sim::Estimate late_customers;       ///< the late drops of a day
  sim::Proportion on_time;            ///< the chance that every route is
  std::optional<ExactFigures> exact;  ///< the figures that the verdict rests on

  std::optional<sim::Spread> cost_spread;      ///< needs a simulation
  std::optional<sim::Spread> duration_spread;  ///< needs a simulation
  std::vector<double> late_routes;             ///< the share of days with 0, 1, 2… routes late

  Difference versus_first;             ///< this plan less the first
  std::vector<std::size_t> tied_with;  ///< ranks, from 1
  std::vector<std::size_t> beaten_by;  ///< those clearly cheaper and more reliable

  double route_goal = 0;  ///< the chance that each route needs, if all share the risk equally
  std::optional<Headroom> headroom;  ///< how far service times may grow
  std::vector<RouteFigures> routes;  ///< in the order of `plan.routes`

  Conclusion conclusion;  ///< what it comes to, in words

  std::vector<routing::StopIndex> left_out;  ///< the customers on no route
  double lost_prizes = 0;                    ///< theirs; part of the cost
  /// The exact chance if the model's fit had no error. Only for the first plan, under a model that
  /// carries its uncertainty.
  std::optional<double> plain_fit_on_time;
  /// The exact chance with the windows that were ignored, if any were.
  std::optional<double> on_time_with_windows;

  sim::Estimate on_time_share;  ///< of the customers served, who are no late drops
  sim::Estimate lateness_cost;  ///< what the late drops cost; part of the cost
  /// Where lateness has no price: the least that was found to save one late drop. Only for the
  /// first plan.
  std::optional<double> implied_late_fee;

  /// After `solve` on recorded days, its chance on those that chose it. Its other figures are then
  /// from the days held out.
  std::optional<double> planned_on_time;
  std::optional<Levers> levers;          ///< of the first plan, with `RunOptions::levers`
  std::optional<Sturdiness> sturdiness;  ///< of the first plan, if it is explained

  double usual_driver_cost = 0;  ///< for the stops that get another driver; part of the cost
};

/// What `evaluate`, `solve` and `forecast` give.
struct Result {
  routing::Problem problem;        ///< with the model's mean service times
  ServiceModel model;              ///< the model that was given
  Target target;                   ///< what the plans were judged against
  std::uint64_t seed = 0;          ///< of the simulated days
  std::uint64_t replications = 0;  ///< 0 when the figures are exact

  std::vector<PlanFigures> plans;  ///< by rank

  /// From `solve`: the best plan found when planning with mean times, as an ordinary solver does.
  std::optional<PlanFigures> mean_time_plan;

  std::vector<std::string> obstacles;  ///< checked reasons why the first plan falls short
  std::vector<std::string> notes;      ///< remarks on the run, for people

  /// How the result came about, stored with it: the options in force, the command line.
  std::map<std::string, std::variant<bool, std::uint64_t, double, std::string>> settings;
  std::uint64_t iterations = 0;  ///< the steps that the search took
  double seconds = 0;            ///< how long the call took
  bool was_cancelled = false;    ///< whether it was stopped early

  std::vector<routing::Assumption> assumptions;  ///< any of which could void the answer
  /// From `solve`: the best plan found with a vehicle fewer than the first, unless it is ranked.
  std::optional<PlanFigures> fewer_vehicles_plan;

  std::optional<Changes> changes;    ///< with `SolveOptions::keep`
  std::optional<Balance> balance;    ///< with `SolveOptions::balance` or `min_vehicles`
  std::optional<DayState> progress;  ///< from `forecast`, or with `SolveOptions::progress`
};

/// The document that `--json` prints.
std::string to_json(const Result& result);

/// What goes into a result file besides the usual.
struct WriteOptions {
  bool keep_samples = false;     ///< adds each day's route durations to an HDF5 file
  routing::WarningHandler warn;  ///< hears of what the kind of file cannot hold
  bool keep_days = false;        ///< adds the first plan's `outcomes` to an HDF5 file
  /// The headings that the drivers' sheets print, with commas between. By default, all that fit.
  std::string sheet_columns;
};

/// Writes .json, .h5, .sol, .csv, .xlsx, .geojson or .html, as the extension says, whole or not at
/// all.
void write_result(const Result& result, const std::filesystem::path& path,
                  const WriteOptions& options = {});

}  // namespace routesim::models
