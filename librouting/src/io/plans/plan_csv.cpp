// A plan as a spreadsheet with a row for each visit.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>

#include "io/common/columns.hpp"
#include "io/plans/commitments.hpp"
#include "io/plans/plan_columns.hpp"
#include "io/plans/plan_names.hpp"
#include "routing/io/plans/plans.hpp"
#include "routing/problem/limits.hpp"
#include "support/day_times.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

/// By a name, or else by its number down the fleet.
std::size_t type_called(std::string_view vehicle, const Problem& problem, std::string_view where,
                        Faults& faults) {
  if (problem.fleet().size() == 1) return 0;
  if (const auto type = vehicle_called(vehicle, problem)) return *type;
  const auto number = plain_number(vehicle);
  if (!number) return vehicle_type_named(problem, vehicle, where, faults);
  if (const auto type =
          type_of_vehicle(problem, static_cast<std::size_t>(std::clamp(*number, 0.0, kMaxValue))))
    return *type;
  faults.stop(where,
              fmt::format("there is no vehicle {}; vehicles are counted from 1 down the fleet",
                          quoted(vehicle)));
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

/// The rows of the first plan, vehicle by vehicle, each vehicle's in driving order.
std::vector<Rows> rows_by_vehicle(Table& table, const PlanColumns& columns, const Problem& problem,
                                  Faults& faults) {
  std::vector<Rows> groups;
  Vehicles vehicles(problem);
  std::map<const CsvRow*, double> order;
  std::size_t group = 0;
  const auto rank_of = [&](const CsvRow& row) {
    return table.amount(row, table.find("rank")).value_or(1);
  };
  double first = kUnlimited;
  for (const CsvRow& row : table.rows()) first = std::min(first, rank_of(row));
  for (const CsvRow& row : table.rows()) {
    if (rank_of(row) != first) continue;
    // A vehicle's name may stand only on its first row, as merged cells leave it.
    if (const std::string_view name = Table::text(row, columns.vehicle); !name.empty()) {
      group = vehicles.number_of(name, Table::text(row, table.find("route")),
                                 Table::text(row, columns.type));
      groups.resize(std::max(groups.size(), group + 1));
    }
    if (groups.empty()) faults.stop(table.where(row), "the row names no vehicle");
    groups[group].push_back(&row);
    const auto place = table.amount(row, columns.sequence);
    if (!place && columns.sequence != nullptr)
      table.reject(row, *columns.sequence, "every row needs one");
    order[&row] = place.value_or(0);
  }
  for (auto& rows : groups)
    std::ranges::stable_sort(rows, {}, [&](const CsvRow* row) { return order[row]; });
  return groups;
}

/// Returns each row's trip: its number, or else the line on which it is first named. A row that
/// names none is of the trip above it.
std::map<const CsvRow*, double> sort_by_trip(std::vector<Rows>& vehicles, const Column* column) {
  std::map<const CsvRow*, double> trips;
  for (Rows& rows : vehicles) {
    Rows as_typed = rows;
    std::ranges::sort(as_typed, {}, &CsvRow::line);
    std::map<std::string_view, double> known;
    double trip = 0;
    for (const CsvRow* row : as_typed) {
      if (const std::string_view cell = Table::text(*row, column); !cell.empty())
        trip = known.try_emplace(cell, plain_number(cell).value_or(static_cast<double>(row->line)))
                   .first->second;
      trips[row] = trip;
    }
    std::ranges::stable_sort(rows, {}, [&](const CsvRow* row) { return trips[row]; });
  }
  return trips;
}

std::vector<std::string> different_cells(const Rows& rows, const Column* column) {
  std::set<std::string> cells;
  for (const CsvRow* row : rows) cells.emplace(Table::text(*row, column));
  cells.erase("");
  return {cells.begin(), cells.end()};
}

double day_of(const Problem& problem) {
  const auto unit = problem.data().time_unit;
  return unit ? 86400 / seconds_in(*unit) : kUnlimited;
}

/// A night's routes may have two.
void refuse_several_dates(const Table& table, const std::vector<Rows>& vehicles,
                          const Problem& problem, Faults& faults) {
  Rows all;
  for (const Rows& rows : vehicles) all.insert(all.end(), rows.begin(), rows.end());
  std::set<std::string> dates;
  for (const std::string& cell : different_cells(all, table.find("date")))
    dates.emplace(
        trimmed(timestamp_in(cell)
                    ? cell.substr(0, cell.find_last_not_of("0123456789", cell.find(':') - 1) + 1)
                    : cell));
  const auto works_nights = [&](const VehicleType& type) {
    return type.shift.open + type.limit() > day_of(problem) && type.limit() != kUnlimited;
  };
  if (dates.size() <= (std::ranges::any_of(problem.fleet(), works_nights) ? 2 : 1)) return;
  faults.stop(
      table.where_header(),
      fmt::format("the plan has {} dates, {}; a plan is for one day, so keep the rows of one",
                  dates.size(), some_of(std::vector(dates.begin(), dates.end()))));
}

/// When the vehicles leave their depots.
class Departures {
 public:
  Departures(Table& table, const std::vector<Rows>& vehicles, const Problem& problem,
             Faults& faults)
      : table_(table),
        problem_(problem),
        faults_(faults),
        column_(table.find("departure")),
        times_(problem.data().time_unit),
        day_times_(times_, faults) {
    are_from_each_stop_ = std::ranges::any_of(vehicles, [&](const Rows& rows) {
      return std::ranges::any_of(rows, [&](const CsvRow* row) {
        const std::string_view cell = Table::text(*row, column_);
        return !means_nothing(cell) && cell != Table::text(*rows.front(), column_);
      });
    });
    if (table.find("time_unit") == nullptr) day_times_.survey(table, column_);
  }

  std::optional<double> on_first_row(const CsvRow& row, const Route& route, bool is_at_a_customer) {
    if (column_ == nullptr) return std::nullopt;
    if (are_from_each_stop_ && is_at_a_customer) {
      was_ignored_ = true;
      return std::nullopt;
    }
    Column column = *column_;
    if (column.suffix.empty() && problem_.data().time_unit)
      column.suffix = Table::text(row, table_.find("time_unit"));
    const auto time = day_times_.read(table_, row, &column, DayTimes::End::kFrom);
    if (!time) return std::nullopt;
    const Window shift = problem_.fleet()[route.vehicle_type].shift;
    const double tomorrow = time->value + day_of(problem_);
    const bool is_after_midnight = time->is_clock && tomorrow <= shift.close &&
                                   tomorrow - shift.open < shift.open - time->value;
    return is_after_midnight ? tomorrow : time->value;
  }

  void report() const {
    if (was_ignored_) {
      faults_.warn(table_.where_header(),
                   fmt::format("{} differs from stop to stop, so it is ignored; to say when a "
                               "vehicle sets out, give it a first row for the depot",
                               quoted(column_->heading)));
    }
    if (!problem_.data().time_unit && times_.unit(faults_))
      faults_.add(table_.where_header(),
                  "departures have a unit of time but the problem has none; give `time_unit`");
  }

 private:
  Table& table_;
  const Problem& problem_;
  Faults& faults_;
  const Column* column_;
  TimeScale times_;
  DayTimes day_times_;
  bool are_from_each_stop_ = false;
  bool was_ignored_ = false;
};

/// A result's other columns are figures, or are for the driver and may have any heading.
Renaming without_the_drivers_columns(const TextFile& file, Renaming headings, Faults& faults) {
  CsvReader reader(file, faults);
  CsvRow header;
  if (!reader.next(header) || std::ranges::count(header.cells, "plan_cost") == 0) return headings;
  for (const std::string_view heading : header.cells) {
    if (!is_among(canonical_name(heading),
                  "rank vehicle vehicle_type order stop route_departure time_unit plan_cost driver "
                  "promise_from promise_to lock"))
      headings.entries.push_back({.heading = std::string(heading)});
  }
  return headings;
}

/// A result's other columns are figures, which are worked out afresh.
std::vector<ColumnUse> uses_in(const Table& table) {
  std::vector<ColumnUse> uses = table.uses();
  if (table.find("rank") != nullptr && table.find("plan_cost") != nullptr)
    std::erase_if(uses, [](const ColumnUse& use) {
      return use.taken_for.empty() || use.taken_for == kLeftOut;
    });
  return uses;
}

/// An export may call the depot something else, on each route's first row and its last.
bool is_the_yard(const Rows& rows, const CsvRow* row, const Column* stop) {
  return rows.size() > 2 && (row == rows.front() || row == rows.back()) &&
         !Table::text(*row, stop).empty() &&
         Table::text(*rows.front(), stop) == Table::text(*rows.back(), stop);
}

}  // namespace

void read_plan_csv(const TextFile& file, const Renaming& headings, PlanBuilder& plan) {
  const Problem& problem = plan.problem;
  Faults& faults = plan.faults;
  Table table(file, kPlanColumns, faults, without_the_drivers_columns(file, headings, faults));
  StopFinder find_stop(problem.stops());
  const PlanColumns columns = choose_plan_columns(table, problem, find_stop, faults);
  std::vector<Rows> vehicles = rows_by_vehicle(table, columns, problem, faults);
  std::map<const CsvRow*, double> trips = sort_by_trip(vehicles, table.find("trip"));
  refuse_several_dates(table, vehicles, problem, faults);
  Departures departures(table, vehicles, problem, faults);
  Commitments commitments(table, plan);
  warn_of_unread_plan_columns(table, columns, vehicles, problem, faults);
  plan.kept.plan.columns = uses_in(table);
  for (const Rows& rows : vehicles) {
    const auto first_text = [&](const Column* column) {
      const CsvRow* first = std::ranges::min(rows, {}, [&](const CsvRow* row) {
        return std::pair(Table::text(*row, column).empty(), row->line);
      });
      return without_formula_guard(Table::text(*first, column));
    };
    const std::string where = table.where(*rows.front());
    const std::string_view type = first_text(columns.type);
    RouteBuilder builder(plan);
    double trip = trips[rows.front()];
    builder.route.vehicle_type =
        type.empty() ? type_called(first_text(columns.vehicle), problem, where, faults)
                     : vehicle_type_named(problem, type, where, faults);
    builder.name_driver(first_text(table.find("driver")));
    for (const CsvRow* row : rows) {
      if (trips[row] != std::exchange(trip, trips[row])) builder.start_a_trip(table.where(*row));
      const std::string_view id = Table::text(*row, columns.stop);
      const auto stop = find_stop(id) || !is_the_yard(rows, row, columns.stop)
                            ? find_stop(id)
                            : problem.fleet()[builder.route.vehicle_type].start;
      builder.add(stop ? problem.stops()[*stop].id : id, table.where(*row));
      if (row == rows.front())
        builder.route.departure = departures.on_first_row(
            *row, builder.route, !builder.route.stops.empty() || !plan.cancelled.empty());
      if (stop) commitments.read(*row, *stop, builder.route);
    }
    plan.add(builder.finish(), first_text(columns.vehicle));
  }
  departures.report();
}

}  // namespace routesim::routing
