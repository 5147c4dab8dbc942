// Service times fitted to a log of observed stops. docs/fitting.md describes the log.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "routesim/models/result.hpp"
#include "routesim/routing/error.hpp"
#include "routesim/routing/problem.hpp"
#include "routesim/routing/time_unit.hpp"
#include "routesim/sim/distribution.hpp"
#include "routesim/sim/estimate.hpp"

namespace routesim::models {

/// What the values of the `by` column are the names of.
enum class ByKind {
  kGroups,  ///< groups of customers
  kStops,   ///< single customers
};

/// How a log is read and fitted.
struct FitOptions {
  std::string column;             ///< of the durations; by default it is found by its heading
  std::string by;                 ///< a column; each of its values is fitted on its own
  std::optional<ByKind> by_kind;  ///< by default, stops if `by` is "stop", "id" or "customer"
  std::optional<routing::TimeUnit> time_unit;  ///< of the numbers that name no unit

  std::optional<sim::Family> family;  ///< by default, the best for each group
  std::size_t min_observations = 30;  ///< a smaller group uses the fit to all
  bool spread_only = false;           ///< the model leaves the problem's means as they are
  routing::WarningHandler warn;       ///< hears of the log's flaws
  /// Each is found by its heading unless it is given; "none" leaves it unread.
  std::string date_column;
  std::string driver_column;                  ///< likewise, for the driver
  std::string vehicle_column;                 ///< likewise, for the vehicle
  std::string route_column;                   ///< likewise, for the route
  std::string stop_column;                    ///< likewise, for the customer
  std::string size_column;                    ///< likewise, for the order's size
  bool plain = false;                         ///< the model is not widened for the error of the fit
  std::optional<routing::Problem> problem;    ///< whose travel times are held against the log's
  std::optional<std::filesystem::path> test;  ///< a model file to test, in place of the back-test
  /// The flaws to take as they are, and not to treat: "cap", "near-zero", "clock-outs", "blanks",
  /// "drift", "lunches", or "all". They still draw their warnings.
  std::vector<std::string> trust;
};

/// One family, fitted by maximum likelihood to a group's times above 0.
struct FamilyFit {
  sim::Family family = sim::Family::kFixed;                ///< the one that was fitted
  std::vector<std::pair<std::string, double>> parameters;  ///< named as in a model file
  sim::Distribution distribution =
      sim::Distribution::fixed(0);  ///< with the group's zeros mixed in
  double log_likelihood = 0;        ///< at the fitted parameters
  double aic = 0;                   ///< Akaike's criterion; smaller is better
  double ks_distance = 0;           ///< between the fitted and the observed CDF
};

/// The times of one group, and the families fitted to them.
struct GroupFit {
  std::string name;           ///< empty for all observations together
  std::vector<double> times;  ///< in ascending order, zeros included
  std::size_t zeros = 0;      ///< how many times are 0
  double mean = 0;            ///< of the times
  double cv = 0;              ///< their standard deviation over their mean

  bool pooled = false;          ///< too small: it uses the fit to all, and has none of its own
  std::vector<FamilyFit> fits;  ///< by `aic`
  /// A position in `fits`; none where the model lists the observed times themselves.
  std::optional<std::size_t> chosen;

  /// The observed time below which a share `p` of them fall.
  [[nodiscard]] double observed_quantile(double p) const;
};

/// What the model says of a group or a customer, with a usual driver on a usual day.
struct FittedMean {
  std::string name;       ///< the group's, or the customer's id
  std::size_t count = 0;  ///< of its stops in the log
  double observed = 0;    ///< the mean in the log
  double base = 0;        ///< the mean is base + rate × the order's size
  double rate = 0;        ///< the time for each unit of size
  double cv = 0;          ///< net of the shared factors
  std::string group;      ///< a customer's
};

/// How long a driver's or a vehicle's stops take, over the usual; shrunk towards 1.
struct FittedFactor {
  std::string name;        ///< the driver's or the vehicle's
  std::size_t count = 0;   ///< of its stops in the log
  sim::Estimate factor;    ///< above 1 is slower
  double route_cv = 0;     ///< what is left of it on that one's routes
  double uncertainty = 0;  ///< in place of `FitUncertainty::route_cv`
};

/// A CV is absent where the log cannot show it, and 0 where its interval includes 0.
struct SharedFit {
  sim::Estimate mean;                      ///< of a stop; its interval allows for the factors
  sim::Estimate own_cv;                    ///< of a stop, net of the factors
  std::optional<sim::Estimate> route_cv;   ///< the drivers' part included
  std::optional<sim::Estimate> driver_cv;  ///< that part; the vehicles' where no driver is named
  std::optional<sim::Estimate> day_cv;     ///< of the factor on a whole day
  std::vector<FittedFactor> drivers;       ///< the slowest first
  std::vector<FittedFactor> vehicles;      ///< the slowest first
};

/// The CVs of further factors that stand for the error of the fit.
struct FitUncertainty {
  double mean_cv = 0;    ///< on all routes together
  double route_cv = 0;   ///< on each route
  double travel_cv = 0;  ///< on all of a day's driving
};

/// The trips that start from this hour until the next period's.
struct FittedPeriod {
  int hour = 0;           ///< from 0 to 23
  std::size_t trips = 0;  ///< how many the log has
  sim::Estimate factor;   ///< their time over the planned
};

/// How much the trips of some planned length vary, net of the hour and the day.
struct NoiseByLength {
  double shortest = 0;          ///< the least planned time among them
  double longest = 0;           ///< the greatest
  std::size_t trips = 0;        ///< how many there are
  sim::Estimate log_deviation;  ///< of their times over the planned
};

/// Times are in the log's unit. A part that the log cannot confirm has a mean of 0.
struct TravelFit {
  std::size_t trips = 0;       ///< how many were fitted
  std::size_t left_out = 0;    ///< as far too long to be driving alone
  sim::Estimate speed_factor;  ///< planned time over actual
  sim::Estimate travel_cv;     ///< as in Variation

  sim::Estimate variance_per_mean;      ///< as `Variation::travel_variance_per_mean`
  std::optional<sim::Estimate> day_cv;  ///< absent without several days
  sim::Proportion incident_chance;      ///< on each trip
  sim::Estimate incident_length;        ///< what an incident adds
  std::vector<FittedPeriod> periods;    ///< empty unless the hours differ
  std::vector<NoiseByLength> lengths;   ///< from the shortest trips up
  /// With no planned times, trips are held against their distances. That shows no speed, and the
  /// periods' factors average 1.
  bool is_by_distance = false;
};

/// How often the routes' total service times stayed within the limits that a model predicted.
struct BackTest {
  /// The chances for which limits were predicted.
  static constexpr std::array<double, 5> kLevels = {0.5, 0.9, 0.95, 0.99, 0.995};
  /// The routes of some lengths.
  struct Band {
    std::size_t least_stops = 0;  ///< the shortest route in the band
    std::size_t most_stops = 0;   ///< the longest
    std::size_t routes = 0;       ///< how many were tested
    /// The share within the limit, for each of `kLevels`.
    std::array<sim::Proportion, kLevels.size()> within;
  };
  std::string model;         ///< the name of the file tested; empty if the log tested its own fit
  std::string held_out;      ///< "days", "routes" or "rows"; empty for a file
  bool has_routes = false;   ///< else runs of consecutive rows stood for them
  std::vector<Band> bands;   ///< all routes first, then by their length
  sim::Estimate mean_ratio;  ///< the observed time over the predicted
  bool fails = false;  ///< the 95% limit held clearly too seldom, or a file's mean is clearly off
  bool goes_forwards = false;  ///< days were predicted from earlier ones alone
  double drift_cv = 0;         ///< by which later days then differed, beyond chance
};

/// All that was learnt from a log.
struct FitResult {
  std::string source;                          ///< the log's file name
  std::string column;                          ///< the heading or headings that were read
  std::optional<routing::TimeUnit> time_unit;  ///< the log's, where it is known
  ByKind by_kind = ByKind::kGroups;            ///< what the groups are
  bool spread_only = false;                    ///< as in the options

  std::vector<GroupFit>
      groups;  ///< all observations, then each group by name; none for a log of legs
  std::vector<std::string> warnings;        ///< about the times; `FitOptions::warn` hears them too
  std::string command_line;                 ///< for the caller to fill in; stored with the result
  std::vector<routing::ColumnUse> columns;  ///< what each column was taken for
  std::vector<FittedMean> group_means;      ///< that of any other stop first, with no name
  std::vector<FittedMean> customers;        ///< each shrunk towards its group's
  double mean_size = 0;                     ///< of the orders, where a mean has a rate
  SharedFit shared;                         ///< the factors of routes, drivers and days
  FitUncertainty uncertainty;               ///< the error of the fit
  std::optional<TravelFit> travel;          ///< where the log shows driving
  std::optional<BackTest> back_test;        ///< absent for a log that is too short
  std::vector<Sentence> sentences;          ///< what it all comes to, in reading order
  std::vector<std::string> flaws;  ///< those that were found, named as in `FitOptions::trust`
  double max_size = 0;             ///< as `mean_size`
};

/// Fits a log of stops, of legs or of a tracker's trips; see docs/fitting.md. Each flaw that it
/// finds draws a warning that says how it was treated. Throws routing::InputError.
FitResult fit(const std::filesystem::path& samples, const FitOptions& options = {});

/// The document that `--json` prints.
std::string to_json(const FitResult& result);

/// The text of a model file. It has the chosen families, with the means and CVs of `group_means`.
std::string to_toml(const FitResult& result);

/// Writes .toml, .json, .html or a .csv of traffic, as the extension says, whole or not at all.
void write_result(const FitResult& result, const std::filesystem::path& path);

}  // namespace routesim::models
