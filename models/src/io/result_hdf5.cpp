#include <cmath>
#include <functional>

#include "io/hdf5.hpp"
#include "io/outcomes_hdf5.hpp"
#include "models/io/result_files.hpp"
#include "models/simulation/single_days.hpp"
#include "models/uncertainty/variation_keys.hpp"
#include "routing/problem/traffic.hpp"
#include "sim/statistics/histogram.hpp"

namespace routesim::models {
namespace {

using routing::Stop;
using routing::VehicleType;

/// Writes datasets that have a row for each of some items.
template <class Item>
class Columns {
 public:
  Columns(const Hdf5Group& group, const std::vector<Item>& items) : group_(group), items_(items) {}

  void numbers(const std::string& name, const std::function<double(const Item&)>& value) const {
    group_.write(name, collect(value));
  }
  void integers(const std::string& name,
                const std::function<std::int64_t(const Item&)>& value) const {
    group_.write(name, collect(value));
  }
  void texts(const std::string& name, const std::function<std::string(const Item&)>& value) const {
    group_.write(name, collect(value));
  }

  /// Short rows are filled up with NaN.
  void rows(const std::string& name,
            const std::function<std::vector<double>(const Item&)>& row) const {
    std::vector<std::vector<double>> table = collect(row);
    std::size_t width = 0;
    for (const auto& cells : table) width = std::max(width, cells.size());
    std::vector<double> values;
    for (auto& cells : table) {
      cells.resize(width, std::nan(""));
      values.insert(values.end(), cells.begin(), cells.end());
    }
    group_.write(name, values, {items_.size(), width});
  }

  void estimate(const std::string& name, sim::Estimate Item::*member) const {
    numbers(name, [&](const Item& item) { return (item.*member).mean; });
    numbers(name + "_std_error", [&](const Item& item) { return (item.*member).std_error; });
    rows(name + "_interval", [&](const Item& item) {
      return std::vector{(item.*member).low, (item.*member).high};
    });
  }

  void quantiles(const std::string& name, std::optional<sim::Spread> Item::*member) const {
    rows(name + "_quantiles", [&](const Item& item) {
      const std::optional<sim::Spread>& spread = item.*member;
      std::vector<double> values;
      for (const sim::QuantileLevel& level : sim::kQuantileLevels) {
        if (spread) values.push_back(spread->quantiles.*level.member);
      }
      return values;
    });
  }

  /// What plans and routes have alike.
  void figures() const {
    estimate("cost", &Item::cost);
    estimate("duration", &Item::duration);
    estimate("overtime", &Item::overtime);
    quantiles("duration", &Item::duration_spread);
    numbers("on_time", [](const Item& item) { return item.on_time.probability; });
    rows("on_time_interval", [](const Item& item) {
      return std::vector{item.on_time.low, item.on_time.high};
    });
  }

 private:
  template <class Value>
  [[nodiscard]] std::vector<Value> collect(const std::function<Value(const Item&)>& value) const {
    std::vector<Value> values;
    values.reserve(items_.size());
    for (const Item& item : items_) values.push_back(value(item));
    return values;
  }

  const Hdf5Group& group_;
  const std::vector<Item>& items_;
};

void write_stops(const Hdf5Group& group, const routing::Problem& problem) {
  const Columns<Stop> stops(group, problem.stops());
  stops.texts("id", &Stop::id);
  stops.texts("group", &Stop::group);
  stops.integers("is_depot", &Stop::is_depot);
  stops.integers("place",
                 [&](const Stop& stop) { return problem.place(&stop - problem.stops().data()); });
  stops.rows("demand", &Stop::demand);
  stops.numbers("setup", &Stop::setup);
  stops.rows("pickup", [&](const Stop& stop) {
    return stop.pickup.empty() ? std::vector<double>(problem.dimensions()) : stop.pickup;
  });
  stops.numbers("prize", [](const Stop& stop) { return stop.prize.value_or(std::nan("")); });
  stops.numbers("priority", &Stop::priority);
  stops.numbers("release", &Stop::release);
  stops.numbers("due", [](const Stop& stop) { return stop.due.value_or(std::nan("")); });
  stops.numbers("late_cost", [](const Stop& stop) { return stop.late_cost.value_or(0); });
  stops.numbers("late_fee", [](const Stop& stop) { return stop.late_fee.value_or(0); });
  stops.integers("skips_when_late",
                 [](const Stop& stop) { return stop.when_late == routing::WhenLate::kSkip; });
  stops.rows("position", [](const Stop& s) {
    return s.position ? std::vector{s.position->x, s.position->y} : std::vector<double>();
  });
  stops.rows("windows", [](const Stop& stop) {
    std::vector<double> ends;
    for (const auto [open, close] : stop.windows) ends.insert(ends.end(), {open, close});
    return ends;
  });
}

void write_fleet(const Hdf5Group& group, const routing::Problem& problem) {
  const Columns<VehicleType> fleet(group, problem.fleet());
  fleet.texts("type", &VehicleType::name);
  fleet.integers("count", &VehicleType::count);
  fleet.rows("capacity", &VehicleType::capacity);
  fleet.rows("shift", [](const VehicleType& type) {
    return std::vector{type.shift.open, type.shift.close};
  });
  fleet.integers("start", [](const VehicleType& type) { return type.start.value_or(-1); });
  fleet.integers("end", [](const VehicleType& type) { return type.end.value_or(-1); });
  fleet.integers("delays_departure", &VehicleType::delays_departure);
  fleet.numbers("max_duration", &VehicleType::max_duration);
  fleet.numbers("max_travel_time", &VehicleType::max_travel_time);
  fleet.numbers("max_distance", &VehicleType::max_distance);
  fleet.numbers("fixed_cost", &VehicleType::fixed_cost);
  fleet.numbers("cost_per_distance", &VehicleType::cost_per_distance);
  fleet.numbers("cost_per_time", &VehicleType::cost_per_time);
  fleet.numbers("cost_per_travel_time", &VehicleType::cost_per_travel_time);
  fleet.numbers("overtime_cost", &VehicleType::overtime_cost);
  fleet.numbers("service_factor", &VehicleType::service_factor);
  fleet.numbers("speed_factor", &VehicleType::speed_factor);
}

/// A large matrix that comes from coordinates is left out: the positions say the same.
void write_matrix(const Hdf5Group& group, const std::string& name, const routing::Matrix& matrix) {
  constexpr std::size_t kMostWorkedOut = 1500;
  if (!matrix.points().empty() && matrix.size() > kMostWorkedOut) return;
  group.write_rows<double>(name, matrix.size(), matrix.size(), [&](const auto& write_some) {
    std::vector<double> row(matrix.size());
    for (std::size_t from = 0; from < row.size(); ++from) {
      for (std::size_t to = 0; to < row.size(); ++to) row[to] = matrix(from, to);
      write_some(from, row);
    }
  });
}

/// The periods' matrices are left out: they would make the file many times as large.
void write_traffic(const Hdf5Group& group, const routing::ProblemData& data) {
  using routing::TrafficPeriod;
  if (data.traffic.repeats_after) group.set("repeats_after", *data.traffic.repeats_after);
  const Columns<TrafficPeriod> periods(group, data.traffic.periods);
  periods.numbers("from", &TrafficPeriod::from);
  periods.numbers("factor",
                  [&](const TrafficPeriod& period) { return mean_factor_of(period, data); });
  periods.integers("has_matrix",
                   [](const TrafficPeriod& period) { return period.durations.has_value(); });
}

void write_problem(const Hdf5Group& group, const routing::Problem& problem) {
  const routing::ProblemData& data = problem.data();
  group.set("name", data.name);
  group.set("time_unit", std::string(data.time_unit ? routing::symbol_of(*data.time_unit) : ""));
  write_stops(group.group("stops"), problem);
  write_fleet(group.group("fleet"), problem);
  write_matrix(group, "durations", data.durations);
  if (data.distances) write_matrix(group, "distances", *data.distances);
  if (!data.traffic.periods.empty()) write_traffic(group.group("traffic"), data);
}

void write_model(const Hdf5Group& group, const Result& result) {
  using sim::Distribution;
  group.set("description", describe(result.problem, result.model));
  for (const VariationKey& key : kVariationKeys)
    group.set(key.name, result.model.variation().*key.member);
  const Columns<Distribution> services(group, result.model.services());
  services.texts("family", [&](const Distribution& service) {
    return family_of(result.model, &service - result.model.services().data());
  });
  services.numbers("mean", &Distribution::mean);
  services.numbers("cv", &Distribution::cv);
  services.numbers("shift", &Distribution::shift);
  services.numbers("cap", &Distribution::cap);
}

void write_settings(const Hdf5Group& group, const Result& result) {
  group.set("reliability", result.target.reliability);
  group.set("route_reliability", result.target.route_reliability);
  group.set("stop_reliability", result.target.stop_reliability);
  group.set("on_time_share", result.target.on_time_share);
  for (const auto& setting : result.settings)
    std::visit([&](const auto& value) { group.set(setting.first, value); }, setting.second);
}

void write_routes(const Hdf5Group& group, const routing::Problem& problem,
                  const PlanFigures& plan) {
  const Columns<RouteFigures> routes(group, plan.routes);
  routes.figures();
  routes.numbers("risk_share", &RouteFigures::risk_share);
  routes.numbers("departure",
                 [](const RouteFigures& route) { return route.with_mean_times.departure; });
  routes.numbers("limit", [](const RouteFigures& route) { return route.with_mean_times.limit; });
  routes.numbers("travel", [](const RouteFigures& route) { return route.with_mean_times.travel; });
  if (!problem.data().traffic.periods.empty())
    routes.numbers("traffic_delay",
                   [](const RouteFigures& route) { return route.with_mean_times.traffic_delay; });
  routes.numbers("service",
                 [](const RouteFigures& route) { return route.with_mean_times.service; });
  routes.rows("load", [](const RouteFigures& route) { return route.with_mean_times.load; });
  routes.rows("pauses", [](const RouteFigures& route) {
    std::vector<double> values;
    for (const routing::Pause& pause : route.with_mean_times.pauses)
      values.insert(values.end(), {static_cast<double>(pause.before),
                                   pause.depot ? static_cast<double>(*pause.depot) : -1,
                                   pause.start, pause.duration});
    return values;
  });
  std::vector<std::string> types;
  std::vector<std::int64_t> stops;
  std::vector<std::int64_t> starts = {0};
  for (const routing::Route& route : plan.plan.routes) {
    types.push_back(problem.fleet()[route.vehicle_type].name);
    stops.insert(stops.end(), route.stops.begin(), route.stops.end());
    starts.push_back(std::ssize(stops));
  }
  group.write("vehicle_type", types);
  group.write("stops", stops);
  group.write("first_stop", starts);
}

void write_plans(const Hdf5Group& root, const Result& result, const WriteOptions& options) {
  const Hdf5Group group = root.group("plans");
  const Columns<PlanFigures> plans(group, result.plans);
  plans.figures();
  plans.quantiles("cost", &PlanFigures::cost_spread);
  plans.estimate("late_customers", &PlanFigures::late_customers);
  plans.estimate("on_time_share", &PlanFigures::on_time_share);
  plans.estimate("lateness_cost", &PlanFigures::lateness_cost);
  plans.integers("meets_target", &PlanFigures::meets_target);
  plans.numbers("lost_prizes", &PlanFigures::lost_prizes);
  plans.texts("source", [](const PlanFigures& plan) { return plan.plan.source; });
  plans.rows("late_routes", &PlanFigures::late_routes);

  const Hdf5Group all_routes = root.group("routes");
  const StochasticProblem stochastic(result.problem, result.model);
  for (std::size_t rank = 1; rank <= result.plans.size(); ++rank) {
    const PlanFigures& plan = result.plans[rank - 1];
    const Hdf5Group routes = all_routes.group(std::to_string(rank));
    write_routes(routes, result.problem, plan);
    if (!options.keep_samples) continue;
    routes.write_rows<float>(
        "samples", result.replications, plan.routes.size(), [&](const auto& write_some) {
          for_each_day_of_durations(stochastic, plan.plan,
                                    {result.seed, Purpose::kReport, result.replications},
                                    write_some);
        });
  }
}

}  // namespace

void write_result_hdf5(const Result& result, const std::filesystem::path& path,
                       const WriteOptions& options) {
  write_hdf5(path, [&](const Hdf5Group& root) {
    root.describe("routesim-result", to_json(result));
    root.set("seed", result.seed);
    root.set("replications", result.replications);
    std::vector<double> levels(sim::kQuantileLevels.size());
    std::ranges::transform(sim::kQuantileLevels, levels.begin(), &sim::QuantileLevel::probability);
    root.write("quantile_levels", levels);
    write_settings(root.group("settings"), result);
    write_problem(root.group("problem"), result.problem);
    write_model(root.group("model"), result);
    write_plans(root, result, options);
    if (options.keep_days) write_outcomes(root.group("days"), result);
  });
}

}  // namespace routesim::models
