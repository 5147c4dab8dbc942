#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/sheets/rule_columns.hpp"
#include "routing/problem/drivers.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

bool has_any_amount(const std::vector<double>& amounts) {
  return std::ranges::any_of(amounts, [](double amount) { return amount > 0; });
}

/// Rows of one name are numbered, as "van (2)", where they differ.
std::string kind_of(const VehicleType& type) {
  if (!type.kind.empty()) return type.kind;
  const std::size_t bracket = type.name.rfind(" (");
  const bool is_numbered =
      bracket != std::string::npos &&
      type.name.find_first_not_of("0123456789", bracket + 2) + 1 == type.name.size();
  return is_numbered ? type.name.substr(0, bracket) : type.name;
}

class StopRuleReader {
 public:
  StopRuleReader(Table& table, const std::vector<Dimension>& dimensions, SheetContext& context)
      : table_(table),
        dimensions_(dimensions),
        context_(context),
        data_(context.data),
        find_stop_(data_.stops),
        priority_(table.find("priority")) {}

  void read() {
    choose_priority_column();
    find_columns_by_kind();
    for_each_customer(&StopRuleReader::read_loads);
    for_each_customer(&StopRuleReader::read_shipment);
    for_each_customer(&StopRuleReader::read_terms);
    for_each_customer(&StopRuleReader::read_vehicles);
    for_each_customer(&StopRuleReader::read_drivers);
    for_each_customer(&StopRuleReader::read_times_by_kind);
  }

 private:
  struct KindColumn {
    Column column;
    std::string kind;
    bool is_setup;
  };

  void for_each_customer(void (StopRuleReader::*read_row)(const CsvRow&, StopIndex)) {
    for (StopIndex stop = 0; stop < data_.stops.size(); ++stop) {
      if (context_.rows[stop] != nullptr && !data_.stops[stop].is_depot)
        (this->*read_row)(*context_.rows[stop], stop);
    }
  }

  /// Words such as "High" or "A" have no order that could be relied on.
  void choose_priority_column() {
    if (priority_ == nullptr || table_.is_blank(*priority_)) return;
    const auto is_number = [&](const CsvRow& row) {
      return means_nothing(Table::text(row, priority_)) ||
             plain_number(Table::text(row, priority_)).value_or(-1) >= 0;
    };
    if (!std::ranges::all_of(table_.rows(), is_number))
      return table_.take(*std::exchange(priority_, nullptr), "");
    context_.assume("priority", fmt::format("A higher number under {} counts as more important.",
                                            quoted(priority_->heading)));
  }

  /// Such as "service_van (min)" and "Setup truck".
  void find_columns_by_kind() {
    for (const Column& column : table_.columns()) {
      if (column.known || table_.is_taken(column)) continue;
      const std::string name = canonical_name(column.label);
      for (const std::string_view start : {"service_time_", "service_", "setup_time_", "setup_"}) {
        if (name.starts_with(start) &&
            take_by_kind(column, name.substr(start.size()), start.starts_with("setup")))
          break;
      }
    }
  }

  bool take_by_kind(const Column& column, const std::string& rest, bool is_setup) {
    std::optional<KindColumn> found;
    for (VehicleType& type : data_.fleet) {
      const std::string kind = canonical_name(kind_of(type));
      const std::string unit = rest.substr(std::min(rest.size(), kind.size() + 1));
      if (rest != kind && (!rest.starts_with(kind + "_") || !time_unit_named(unit))) continue;
      type.kind = kind_of(type);
      found = {column, type.kind, is_setup};
      found->column.suffix = unit;
    }
    if (!found) return false;
    table_.take(column, fmt::format("{} of {}", is_setup ? "setup" : "service", found->kind));
    by_kind_.push_back(std::move(*found));
    return true;
  }

  void read_loads(const CsvRow& row, StopIndex index) {
    Stop& stop = data_.stops[index];
    for (const Dimension& dimension : dimensions_)
      stop.pickup.push_back(dimension.pickup.amount(table_, row).value_or(0));
    stop.is_backhaul = says_yes(table_, row, "backhaul", "; an amount goes under \"pickup\"");
    if (stop.is_backhaul && !has_any_amount(stop.pickup)) std::swap(stop.pickup, stop.demand);
  }

  /// The amount may stand in either row, or in both.
  void read_shipment(const CsvRow& row, StopIndex index) {
    const Column* column = table_.find("pickup_from");
    if (means_nothing(Table::text(row, column))) return;
    const auto source = find_stop_(Table::text(row, column));
    if (!source || source == index)
      return table_.reject(row, *column, "it must be another stop's id");
    if (data_.stops[*source].is_depot) return;
    std::vector<double> delivered = std::exchange(data_.stops[index].demand, {});
    std::vector<double> fetched = std::exchange(data_.stops[*source].pickup, {});
    if (!has_any_amount(delivered) && !has_any_amount(fetched))
      fetched = std::exchange(data_.stops[*source].demand, {});
    if (has_any_amount(delivered) && has_any_amount(fetched) && delivered != fetched) {
      table_.reject(
          row, *column,
          fmt::format(
              "its pickup is {:g} but this row's demand is {:g}, and a shipment has one amount",
              fmt::join(fetched, "/"), fmt::join(delivered, "/")));
    }
    data_.shipments.push_back(
        {*source, index, has_any_amount(delivered) ? std::move(delivered) : std::move(fetched)});
  }

  void read_terms(const CsvRow& row, StopIndex index) {
    Stop& stop = data_.stops[index];
    stop.skills = skills_in(Table::text(row, table_.find("skills")));
    stop.prize = table_.amount(row, table_.find("prize"));
    stop.priority = table_.amount(row, priority_).value_or(0);
    const auto release =
        context_.day_times.read(table_, row, table_.find("release"), DayTimes::End::kFrom);
    if (!release) return;
    // On a night shift, a time after midnight is the next day's.
    const double tomorrow = release->value + context_.day_times.day();
    const auto is_tonight = [&](const VehicleType& type) {
      return tomorrow <= type.shift.open + type.limit() &&
             tomorrow - type.shift.open < type.shift.open - release->value;
    };
    stop.release = release->is_clock && std::ranges::all_of(data_.fleet, is_tonight)
                       ? tomorrow
                       : release->value;
  }

  void read_vehicles(const CsvRow& row, StopIndex index) {
    const Column* column = table_.find("allowed_vehicles");
    std::vector<std::size_t>& allowed = data_.stops[index].vehicles;
    if (is_among(canonical_name(Table::text(row, column)), "any all")) return;
    for (const std::string& name : names_in(Table::text(row, column))) {
      const std::size_t before = allowed.size();
      for (std::size_t type = 0; type < data_.fleet.size(); ++type) {
        const VehicleType& vehicle = data_.fleet[type];
        const auto is_it = [&](const std::string& own) { return caseless(own) == caseless(name); };
        if (is_it(vehicle.name) || is_it(kind_of(vehicle)) || is_it(vehicle.driver))
          allowed.push_back(type);
      }
      if (allowed.size() == before)
        table_.reject(row, *column,
                      fmt::format("the fleet has no vehicle, type or driver {}", quoted(name)));
    }
  }

  /// A fleet that names no drivers leaves them to the plans.
  void read_drivers(const CsvRow& row, StopIndex index) {
    const auto driver_under = [&](std::string_view heading) {
      const std::string_view name = Table::text(row, table_.find(heading));
      return std::string(means_nothing(name) || is_among(canonical_name(name), "any all") ? ""
                                                                                          : name);
    };
    Stop& stop = data_.stops[index];
    stop.required_driver = driver_under("required_driver");
    stop.usual_driver = driver_under("usual_driver");
    if (const auto cost = table_.amount(row, table_.find("usual_driver_cost"))) {
      stop.usual_driver_cost = *cost;
    } else if (!stop.usual_driver.empty()) {
      context_.unpriced_drivers.push_back(index);
    }
    const auto names = [](const VehicleType& type) { return !type.driver.empty(); };
    const auto is_required = [&](const VehicleType& type) {
      return is_same_driver(type.driver, stop.required_driver);
    };
    if (!stop.required_driver.empty() && std::ranges::any_of(data_.fleet, names) &&
        std::ranges::none_of(data_.fleet, is_required))
      table_.reject(row, *table_.find("required_driver"), "the fleet has no such driver");
  }

  void read_times_by_kind(const CsvRow& row, StopIndex index) {
    Stop& stop = data_.stops[index];
    for (const auto& [column, kind, is_setup] : by_kind_) {
      const auto time = context_.times.time(table_, row, &column, TimeScale::Kind::kShortDuration);
      if (!time) continue;
      WorkTimes& times = stop.by_kind.try_emplace(kind, WorkTimes{1, stop.setup}).first->second;
      if (is_setup) {
        times.setup = *time;
      } else if (stop.service > 0) {
        times.service_factor = *time / stop.service;
      } else if (*time > 0) {
        table_.reject(row, column, "that needs a service time for the other vehicles too");
      }
    }
  }

  Table& table_;
  const std::vector<Dimension>& dimensions_;
  SheetContext& context_;
  ProblemData& data_;
  StopFinder find_stop_;
  const Column* priority_;
  std::vector<KindColumn> by_kind_;
};

}  // namespace

void read_stop_rules(Table& stops, const std::vector<Dimension>& dimensions,
                     SheetContext& context) {
  StopRuleReader(stops, dimensions, context).read();
}

void price_usual_drivers(SheetContext& context) {
  constexpr double kMinutes = 10;
  ProblemData& data = context.data;
  const double cost = context.options.usual_driver_cost.value_or(cost_of_minutes(data, kMinutes));
  for (const StopIndex stop : context.unpriced_drivers) data.stops[stop].usual_driver_cost = cost;
  if (!context.unpriced_drivers.empty() && !context.options.usual_driver_cost)
    context.assume("usual_driver_cost",
                   fmt::format("A stop that is not served by its usual driver costs {:.3g}, unless "
                               "it states a usual_driver_cost.",
                               cost));

  std::set<std::string> away;
  for (const Stop& stop : data.stops) {
    const auto is_usual = [&](const VehicleType& type) {
      return is_same_driver(type.driver, stop.usual_driver);
    };
    if (!stop.usual_driver.empty() && std::ranges::none_of(data.fleet, is_usual))
      away.insert(stop.usual_driver);
  }
  if (!away.empty())
    context.assume("absent_drivers", fmt::format("The fleet has no driver {}, so their usual "
                                                 "customers get another unless a plan names them.",
                                                 some_of(std::vector(away.begin(), away.end()))));
}

}  // namespace routesim::routing
