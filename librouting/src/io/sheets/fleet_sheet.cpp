#include "io/sheets/fleet_sheet.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>

#include "io/common/columns.hpp"
#include "routing/io/common/stop_finder.hpp"
#include "routing/problem/limits.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

class FleetReader {
 public:
  FleetReader(Table& table, WindowColumns& shifts, VehicleRuleColumns& rules,
              const std::vector<Dimension>& dimensions, SheetContext& context)
      : table_(table),
        shifts_(shifts),
        rules_(rules),
        dimensions_(dimensions),
        context_(context),
        faults_(context.faults),
        fleet_(context.data.fleet),
        find_stop_(context.data.stops),
        count_(table.find("count")) {}

  void read() {
    const Column& name = name_column();
    table_.name_rows_by(name);
    if (table_.rows().size() > kMaxVehicleTypes)
      faults_.stop(table_.where_header(), fmt::format("there are {}; the limit is {}",
                                                      counted(table_.rows().size(), "vehicle type"),
                                                      grouped(kMaxVehicleTypes)));
    if (table_.rows().empty()) faults_.add(table_.where_header(), "there is no vehicle type");
    for (const CsvRow& row : table_.rows()) {
      VehicleType type{.name = text(row, &name),
                       .kind = text(row, table_.find("type")),
                       .driver = text(row, table_.find("driver"))};
      if (type.name.empty()) faults_.add(table_.where(row), "the row has no type");
      if (&name == table_.find("type")) type.kind.clear();
      read_limits(row, type);
      read_costs(row, type);
      read_places(row, type);
      rules_.read(row, find_stop_, type);
      add(std::move(type), row, name);
    }
    note_assumptions(name);
  }

 private:
  static std::string text(const CsvRow& row, const Column* column) {
    return std::string(without_formula_guard(Table::text(row, column)));
  }

  /// With a count a row is a type. Without, it is one vehicle, which its own name suits better.
  const Column& name_column() {
    std::vector<const Column*> names = table_.candidates("vehicle");
    names.insert(names.end(), {table_.find("name"), table_.find("id"), table_.find("driver")});
    names.insert(count_ == nullptr ? names.end() : names.begin(), table_.find("type"));
    std::erase(names, nullptr);
    if (names.empty()) table_.require("type");
    const auto tells_rows_apart = [&](const Column* column) {
      std::set<std::string> seen = {""};
      return std::ranges::all_of(
          table_.rows(), [&](const CsvRow& row) { return seen.insert(text(row, column)).second; });
    };
    const auto found = std::ranges::find_if(names, tells_rows_apart);
    const Column& name = found == names.end() ? *names.front() : **found;
    if (const Column* spare = table_.find("vehicle")) table_.take(*spare, "");
    if (name.name != "driver") table_.take(name, name.name == "type" ? "type" : "vehicle");
    return name;
  }

  /// Rows of one name and no count are so many vehicles of a type, numbered if they differ.
  void add(VehicleType type, const CsvRow& row, const Column& name) {
    const std::size_t namesakes = ++rows_named_[type.name];
    if (namesakes > 1 && count_ != nullptr)
      table_.reject(row, name, "another row has the same name");
    const auto twin =
        namesakes == 1 ? fleet_.end() : std::ranges::find_if(fleet_, [&](VehicleType other) {
          other.count = type.count;
          return other == type;
        });
    if (twin != fleet_.end()) {
      ++twin->count;
      return;
    }
    if (namesakes > 1) type.name += fmt::format(" ({})", namesakes);
    fleet_.push_back(std::move(type));
  }

  /// The column, unless this row's cell says that there is no limit.
  static const Column* limiting(const CsvRow& row, const Column* column) {
    return means_unlimited(Table::text(row, column)) ? nullptr : column;
  }

  std::size_t count_in(const CsvRow& row) {
    if (count_ == nullptr) return 1;
    const auto count = table_.amount(row, limiting(row, count_));
    if (means_nothing(Table::text(row, count_)) ||
        (count && (*count != std::floor(*count) || *count > kMaxVehicles)))
      table_.reject(row, *count_,
                    fmt::format("it must be a whole number up to {}, or \"unlimited\"",
                                grouped(kMaxVehicles)));
    return count ? static_cast<std::size_t>(*count) : context_.data.stops.size();
  }

  void read_limits(const CsvRow& row, VehicleType& type) {
    type.count = count_in(row);
    for (const Dimension& dimension : dimensions_)
      type.capacity.push_back(dimension.capacity.amount(table_, row).value_or(kUnlimited));
    const auto time = [&](std::string_view name) {
      return context_.times.time(table_, row, limiting(row, table_.find(name)))
          .value_or(kUnlimited);
    };
    type.max_duration = time("max_duration");
    type.max_travel_time = time("max_travel_time");
    const std::vector<Window> shifts = shifts_.read(row).spans;
    if (shifts.size() > 1)
      faults_.add(table_.where(row), "the vehicle has several shifts; give each a row of its own");
    if (!shifts.empty()) type.shift = shifts.front();
    const Column* reach = limiting(row, table_.find("max_distance"));
    if (const auto distance = table_.amount(row, reach))
      type.max_distance = *distance * lengths_per_unit_of(*reach);
  }

  void read_costs(const CsvRow& row, VehicleType& type) {
    TimeScale& times = context_.times;
    type.fixed_cost = table_.amount(row, table_.find("fixed_cost")).value_or(0);
    const Column* per_distance = table_.find("cost_per_distance");
    if (const double rate = table_.amount(row, per_distance).value_or(0); rate > 0) {
      type.cost_per_distance = rate / lengths_per_unit_of(*per_distance);
      if (!context_.data.distances) table_.reject(row, *per_distance, "that needs a distances.csv");
    }
    const Column* wage = table_.find("cost_per_time");
    const auto stated_wage = times.rate(table_, row, wage);
    if (!stated_wage) without_wage_.push_back(type.name);
    type.cost_per_time = stated_wage.value_or(1);
    type.cost_per_travel_time =
        times.rate(table_, row, table_.find("cost_per_travel_time")).value_or(0);
    read_overtime(row, wage, type);
    for (const auto& [name, factor] : {std::pair("service_factor", &type.service_factor),
                                       std::pair("speed_factor", &type.speed_factor)}) {
      *factor = table_.ratio(row, table_.find(name)).value_or(1);
      if (*factor < 1 / kMaxFactor || *factor > kMaxFactor)
        table_.reject(row, *table_.find(name),
                      fmt::format("it must be from {:g} to {:g}", 1 / kMaxFactor, kMaxFactor));
    }
  }

  /// Beside a payroll's "Hourly rate", an overtime rate is per hour too, and replaces it.
  void read_overtime(const CsvRow& row, const Column* wage, VehicleType& type) {
    if (table_.find("overtime_cost") == nullptr) return;
    Column overtime = *table_.find("overtime_cost");
    const bool is_payroll = wage != nullptr && identify(wage->heading, kFleetColumns).doubt > 0 &&
                            !has_any(words_in(overtime.heading), "cost costs");
    if (is_payroll && std::ranges::all_of(words_in(overtime.suffix), is_currency))
      overtime.suffix = wage->suffix;
    type.overtime_cost = context_.times.rate(table_, row, &overtime).value_or(0);
    if (!is_payroll || type.overtime_cost < type.cost_per_time) return;
    type.overtime_cost -= type.cost_per_time;
    if (!std::exchange(has_full_overtime_rate_, true))
      context_.assume("overtime_rate",
                      fmt::format("{} is paid in place of {}, not on top of it.",
                                  quoted(overtime.heading), quoted(wage->heading)));
  }

  /// How many of the distance matrix's units make the one that a heading names.
  double lengths_per_unit_of(const Column& column) {
    const auto metres = metres_in(table_.unit_in_heading(column, metres_in, "m, km or mi"));
    if (!metres && context_.metres_per_distance)
      note_unit_of(column, *context_.metres_per_distance);
    if (!metres || !context_.data.distances) return 1;
    if (!context_.metres_per_distance) {
      faults_.stop(
          table_.where_header(),
          fmt::format("{} names a unit but the distances have none; write \"from (km)\" or "
                      "\"from (m)\" in the corner of distances.csv, or drop the unit here",
                      quoted(column.heading)));
    }
    return *metres / *context_.metres_per_distance;
  }

  /// A heading that names no unit is in that of the distances. Anything but km may be a surprise.
  void note_unit_of(const Column& column, double metres) {
    if (!without_unit_.insert(column.index).second) return;
    const std::string_view unit = metres == 1000 ? "km" : metres == 1 ? "metres" : "miles";
    context_.assume("distance_unit", fmt::format("{} counts in {}, as the distances do.",
                                                 quoted(column.heading), unit));
    if (metres != 1000)
      faults_.warn(table_.where_header(),
                   fmt::format("{} names no unit, so it counts in {}, as the distances do; if km "
                               "is meant, add (km) to its heading",
                               quoted(column.heading), unit));
  }

  std::optional<StopIndex> place_in(const CsvRow& row, const Column* column) {
    // A column of depots may only say which branch the whole export is from.
    const bool is_own = !Table::text(row, column).empty();
    const std::string_view id = Table::text(row, is_own ? column : table_.find("depot"));
    if (const auto found = find_stop_(id)) {
      context_.data.stops[*found].is_depot = true;
      return found;
    }
    if (lowercase(id) == "none") return std::nullopt;
    if (is_own && column->doubt == 0)
      table_.reject(row, *column, "it must be a stop's id, or \"none\"");
    if (!id.empty()) table_.take(*(is_own ? column : table_.find("depot")), "");
    return context_.depot;
  }

  void read_places(const CsvRow& row, VehicleType& type) {
    type.start = place_in(row, table_.find("start"));
    type.end = place_in(row, table_.find("end"));
    const std::vector<Stop>& stops = context_.data.stops;
    const double day = context_.day_times.day();
    if (type.start && !stops[*type.start].windows.empty())
      type.shift.open = std::max(type.shift.open, stops[*type.start].windows.front().open);
    if (type.end && !stops[*type.end].windows.empty()) {
      const auto [opens, closes] =
          std::pair(stops[*type.end].windows.front().open, stops[*type.end].windows.back().close);
      const bool never_closes = context_.is_by_the_clock[*type.end] && opens == 0 &&
                                closes >= day * 1439 / 1440 && closes <= day && type.shift.open > 0;
      if (!never_closes) type.shift.close = std::min(type.shift.close, closes);
    }
    if (type.shift.close < type.shift.open)
      faults_.add(table_.where(row),
                  fmt::format("the shift of {} ends at {:g}, before it starts at {:g}",
                              quoted(type.name), type.shift.close, type.shift.open));
  }

  /// Of some vehicles, or of all.
  [[nodiscard]] std::string who(const std::vector<std::string>& names) const {
    return names.size() >= table_.rows().size() ? "" : " for " + some_of(names);
  }

  void note_blank_costs(const Column* column, const Column& name) {
    if (column == nullptr || table_.is_blank(*column)) return;
    std::vector<std::string> blank;
    for (const CsvRow& row : table_.rows()) {
      if (means_nothing(Table::text(row, column))) blank.push_back(text(row, &name));
    }
    if (!blank.empty())
      faults_.warn(table_.where_header(), fmt::format("{} is blank for {}, and is taken as 0",
                                                      quoted(column->heading), some_of(blank)));
  }

  void note_assumptions(const Column& name) {
    std::vector<std::string> without_capacity;
    std::vector<std::string> without_limit;
    for (const VehicleType& type : fleet_) {
      const std::size_t rows = count_ == nullptr ? type.count : 1;
      if (std::ranges::all_of(type.capacity, [](double x) { return x == kUnlimited; }))
        without_capacity.insert(without_capacity.end(), rows, type.name);
      if (type.limit() == kUnlimited && !context_.options.max_duration)
        without_limit.insert(without_limit.end(), rows, type.name);
    }
    if (!without_capacity.empty())
      context_.assume("no_capacity", fmt::format("No capacity is given{}, so any load fits.",
                                                 who(without_capacity)));
    if (!without_limit.empty())
      context_.assume(
          "no_limit",
          fmt::format("No shift's end or length is given{}, so a route may take any time.",
                      who(without_limit)));
    const auto unit = context_.times.unit_so_far();
    if (!without_wage_.empty())
      context_.assume("wage", fmt::format("No wage is given{}, so time costs 1 per {}.",
                                          who(without_wage_), unit ? symbol_of(*unit) : "unit"));
    if (const Column* wage = table_.find("cost_per_time");
        wage != nullptr && !table_.is_blank(*wage) && !without_wage_.empty())
      faults_.warn(
          table_.where_header(),
          fmt::format("{} is blank for {}, and is taken as 1 per {}", quoted(wage->heading),
                      some_of(without_wage_), unit ? symbol_of(*unit) : "unit of time"));
    for (const char* cost : {"fixed_cost", "cost_per_distance", "cost_per_travel_time"})
      note_blank_costs(table_.find(cost), name);
    if (count_ == nullptr && name.name == "type")
      context_.assume("one_vehicle_each",
                      "The fleet has no count, so each of its rows is one vehicle.");
  }

  Table& table_;
  WindowColumns& shifts_;
  VehicleRuleColumns& rules_;
  const std::vector<Dimension>& dimensions_;
  SheetContext& context_;
  Faults& faults_;
  std::vector<VehicleType>& fleet_;
  StopFinder find_stop_;
  const Column* count_;

  std::map<std::string, std::size_t> rows_named_;
  std::vector<std::string> without_wage_;
  std::set<std::size_t> without_unit_;  // the columns of distance
  bool has_full_overtime_rate_ = false;
};

}  // namespace

void read_fleet_sheet(Table& fleet, WindowColumns& shifts, VehicleRuleColumns& rules,
                      const std::vector<Dimension>& dimensions, SheetContext& context) {
  FleetReader(fleet, shifts, rules, dimensions, context).read();
}

}  // namespace routesim::routing
