// A plan as a spreadsheet with a row for each visit.
#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "io/plans/plan_names.hpp"
#include "routing/io/plans/plans.hpp"
#include "routing/problem/limits.hpp"
#include "support/numbers.hpp"
#include "support/times.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

constexpr auto kPlanColumns = std::to_array<ColumnSpec>({
    {"vehicle", "vehicle_id"},
    {"route", "route_id tour"},
    {"stop", "stop_id customer_id job job_id"},
    {"vehicle_type", "type"},
    {"order", "sequence seq position stop_order"},
    {"departure", "departure_time route_departure"},
    {"time_unit", ""},
    {"rank", ""},
});

/// A vehicle is called by its type ("van"), its type and a number ("van 2"), or its number down the
/// fleet.
std::size_t type_called(std::string_view vehicle, const Problem& problem, std::string_view where,
                        Faults& faults) {
  if (problem.fleet().size() == 1) return 0;
  if (const auto type = problem.find_vehicle_type(vehicle)) return *type;
  std::string_view name = vehicle.substr(0, vehicle.find_last_not_of("0123456789") + 1);
  if (name.empty()) {
    const double number = std::min(plain_number(vehicle).value_or(0), kMaxValue);
    if (const auto type = type_of_vehicle(problem, static_cast<std::size_t>(number))) return *type;
    faults.stop(where,
                fmt::format("there is no vehicle {}; vehicles are counted from 1 down the fleet",
                            quoted(vehicle)));
  }
  name = name.substr(0, name.find_last_not_of(" _-#.") + 1);
  const auto is_it = [&](const VehicleType& type) {
    return lowercase(type.name) == lowercase(name);
  };
  if (std::ranges::count_if(problem.fleet(), is_it) == 1) {
    return std::ranges::find_if(problem.fleet(), is_it) - problem.fleet().begin();
  }
  return vehicle_type_named(problem, name, where, faults);
}

/// Numbers the vehicles of a plan's rows as they come.
class Vehicles {
 public:
  explicit Vehicles(const Problem& problem) {
    for (const VehicleType& type : problem.fleet()) ++types_spelt_[canonical_name(type.name)];
  }

  /// A van and a truck may both be number 1. A row with no type is of that name's latest vehicle.
  std::size_t number_of(std::string_view name, std::string_view route, std::string_view type) {
    std::vector<Known>& namesakes = known_[{spelling_of(name), canonical_name(route)}];
    const std::string spelt = spelling_of(type);
    const auto is_it = [&](const Known& known) {
      return spelt.empty() || known.type.empty() || known.type == spelt;
    };
    const auto found = std::find_if(namesakes.rbegin(), namesakes.rend(), is_it);
    if (found == namesakes.rend()) return namesakes.emplace_back(Known{spelt, count_++}).number;
    if (found->type.empty()) found->type = spelt;
    return found->number;
  }

 private:
  struct Known {
    std::string type;
    std::size_t number;
  };

  /// "Van 1" and "van-1" are the same, unless the fleet itself has types that differ so little.
  [[nodiscard]] std::string spelling_of(std::string_view text) const {
    std::string name = canonical_name(text);
    const auto types = types_spelt_.find(name);
    if (name.empty() || (types != types_spelt_.end() && types->second > 1)) name = text;
    return name;
  }

  std::map<std::string, std::size_t> types_spelt_;
  std::map<std::pair<std::string, std::string>, std::vector<Known>> known_;
  std::size_t count_ = 0;
};

using Rows = std::vector<const CsvRow*>;

/// The rows of the first plan, vehicle by vehicle, each vehicle's in driving order.
std::vector<Rows> rows_by_vehicle(Table& table, const Column& vehicle, const Problem& problem,
                                  Faults& faults) {
  std::vector<Rows> groups;
  Vehicles vehicles(problem);
  std::map<const CsvRow*, double> order;
  std::size_t group = 0;
  for (const CsvRow& row : table.rows()) {
    if (table.amount(row, table.find("rank")).value_or(1) != 1) continue;
    // A vehicle's name may stand only on its first row, as merged cells leave it.
    if (const std::string_view name = Table::text(row, &vehicle); !name.empty()) {
      group = vehicles.number_of(name, Table::text(row, table.find("route")),
                                 Table::text(row, table.find("vehicle_type")));
      groups.resize(std::max(groups.size(), group + 1));
    }
    if (groups.empty()) faults.stop(table.where(row), "the row names no vehicle");
    groups[group].push_back(&row);
    const auto place = table.amount(row, table.find("order"));
    if (!place && table.find("order") != nullptr)
      table.reject(row, *table.find("order"), "every row needs one");
    order[&row] = place.value_or(0);
  }
  for (auto& rows : groups)
    std::ranges::stable_sort(rows, {}, [&](const CsvRow* row) { return order[row]; });
  return groups;
}

/// When the vehicles leave their depots.
class Departures {
 public:
  Departures(Table& table, const std::vector<Rows>& vehicles, const Problem& problem)
      : table_(table),
        problem_(problem),
        column_(table.find("departure")),
        times_(problem.data().time_unit) {
    are_from_each_stop_ = std::ranges::any_of(vehicles, [&](const Rows& rows) {
      return std::ranges::any_of(rows, [&](const CsvRow* row) {
        const std::string_view cell = Table::text(*row, column_);
        return !means_nothing(cell) && cell != Table::text(*rows.front(), column_);
      });
    });
  }

  std::optional<double> on_first_row(const CsvRow& row, bool is_at_depot) {
    if (column_ == nullptr) return std::nullopt;
    if (are_from_each_stop_ && !is_at_depot) {
      was_ignored_ = true;
      return std::nullopt;
    }
    Column column = *column_;
    if (column.suffix.empty() && problem_.data().time_unit)
      column.suffix = Table::text(row, table_.find("time_unit"));
    return times_.time(table_, row, &column);
  }

  void report(Faults& faults) const {
    if (was_ignored_) {
      faults.warn(table_.where_header(),
                  fmt::format("{} differs from stop to stop, so it is ignored; to say when a "
                              "vehicle sets out, give it a first row for the depot",
                              quoted(column_->heading)));
    }
    if (!problem_.data().time_unit && times_.unit(faults)) {
      faults.add(table_.where_header(),
                 "departures have a unit of time but the problem has none; give `time_unit`");
    }
  }

 private:
  Table& table_;
  const Problem& problem_;
  const Column* column_;
  TimeScale times_;
  bool are_from_each_stop_ = false;
  bool was_ignored_ = false;
};

}  // namespace

Plan read_plan_csv(const TextFile& file, const Problem& problem, Faults& faults) {
  Table table(file, kPlanColumns, faults);
  const auto first_of = [&](std::initializer_list<std::string_view> names) -> const Column& {
    const auto* const name =
        std::ranges::find_if(names, [&](auto n) { return table.find(n) != nullptr; });
    return table.require(name == names.end() ? *names.begin() : *name);
  };
  const Column& vehicle = first_of({"vehicle", "route"});
  const Column& stop = first_of({"stop", "customer", "id"});
  const std::vector<Rows> vehicles = rows_by_vehicle(table, vehicle, problem, faults);
  Departures departures(table, vehicles, problem);
  Plan plan;
  for (const Rows& rows : vehicles) {
    const auto first_text = [&](const Column* column) {
      const CsvRow* first = std::ranges::min(rows, {}, [&](const CsvRow* row) {
        return std::pair(Table::text(*row, column).empty(), row->line);
      });
      return without_formula_guard(Table::text(*first, column));
    };
    const std::string where = table.where(*rows.front());
    const std::string_view type = first_text(table.find("vehicle_type"));
    RouteBuilder builder(problem, faults);
    builder.route.vehicle_type = type.empty()
                                     ? type_called(first_text(&vehicle), problem, where, faults)
                                     : vehicle_type_named(problem, type, where, faults);
    for (const CsvRow* row : rows) {
      const std::string_view id = Table::text(*row, &stop);
      builder.add(problem.find_stop(id) ? id : without_formula_guard(id), table.where(*row));
      if (row == rows.front())
        builder.route.departure = departures.on_first_row(*row, builder.route.stops.empty());
    }
    plan.routes.push_back(std::move(builder.route));
  }
  departures.report(faults);
  return plan;
}

}  // namespace routesim::routing
