// A problem from its sheets.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "io/common/columns.hpp"
#include "io/sheets/fleet_sheet.hpp"
#include "io/sheets/folder_travel.hpp"
#include "io/sheets/late_columns.hpp"
#include "io/sheets/places.hpp"
#include "io/sheets/unread.hpp"
#include "io/traffic/period_matrices.hpp"
#include "routing/io/traffic/find_traffic.hpp"
#include "routing/problem/traffic.hpp"
#include "support/numbers.hpp"
#include "support/time_zones.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

/// The options, with what the layout adds to them.
Reading with_layout(Reading options, const Layout& layout) {
  if (!options.depot) options.depot = layout.depot;
  if (!options.time_unit) options.time_unit = layout.time_unit;
  return options;
}

class SpreadsheetReader {
 public:
  SpreadsheetReader(const FolderFiles& files, const Reading& options, Faults& faults)
      : options_(with_layout(options, files.layout)),
        context_(files, options_, faults),
        stops_(files.stops.value(), kStopColumns, faults, files.layout.stops.columns),
        fleet_(files.fleet.value(), kFleetColumns, faults, files.layout.fleet.columns),
        lateness_(stops_, context_),
        windows_(stops_, {{"open", lateness_.closing_column()}, {"open_2", "close_2"}}, "window",
                 context_.day_times),
        shifts_(fleet_, {{"shift_start", "shift_end"}}, "shift", context_.day_times),
        vehicle_rules_(fleet_, context_) {
    context_.day_times.survey(stops_, stops_.find("release"));
    if (!options_.time_zone.empty()) context_.day_times.convert_to(options_.time_zone);
  }

  ProblemData read() {
    ProblemData& data = context_.data;
    Faults& faults = context_.faults;
    data.name = context_.files.name;
    refuse_unsupported(stops_, faults);
    refuse_unsupported(fleet_, faults);
    read_places(stops_, context_);
    dimensions_ = match_loads(stops_, fleet_, faults);
    // The matrix comes before any other time, so that its unit becomes the problem's.
    const auto& traffic = options_.traffic_table ? options_.traffic_table : context_.files.traffic;
    if (!context_.files.durations && options_.osrm.empty() &&
        !(traffic && gives_matrices(*traffic))) {
      const Column* service = stops_.find("service");
      context_.times.prefer(
          time_unit_named(service == nullptr ? "" : service->suffix).value_or(TimeUnit::kMinutes));
    }
    read_folder_travel(context_);
    add_further_orders(context_);
    context_.is_by_the_clock.resize(data.stops.size());
    for (StopIndex stop = 0; stop < data.stops.size(); ++stop) {
      if (context_.rows[stop] != nullptr) read_stop(*context_.rows[stop], stop);
    }
    read_fleet_sheet(fleet_, shifts_, vehicle_rules_, dimensions_, context_);
    try {
      read_stop_rules(stops_, dimensions_, context_);
      faults.raise_if_any();
    } catch (const InputError&) {
      // A name that the fleet lacks may be in a column that was not read.
      warn_of_unread_columns(fleet_, Sheet::kFleet, data, faults);
      throw;
    }
    for (Stop& stop : data.stops) {
      if (stop.is_depot) stop.windows.clear();  // now part of the shifts
    }
    place_windows_in_the_night(context_);
    lateness_.read();
    data.time_unit = context_.times.unit(faults);
    report();
    read_traffic(traffic);
    return std::move(data);
  }

 private:
  void read_traffic(const std::optional<TrafficTable>& table) {
    ProblemData& data = context_.data;
    const auto day_zero = context_.day_times.day_zero();
    if (auto& periods = context_.only_periods) {
      data.traffic = periods->read(data, day_zero);
      if (has_period_matrices(data.traffic)) data.durations = mean_durations(data.traffic);
      if (table && context_.periods_are_of == &*table) return;
    }
    if (table) take_traffic(*table, data, day_zero, context_.faults);
  }

  void read_stop(const CsvRow& row, StopIndex index) {
    Stop& stop = context_.data.stops[index];
    const auto or_zero = [&](std::optional<double> value, const Column* column) {
      if (column != nullptr && means_nothing(Table::text(row, column)))
        blanks_[column].push_back(index);
      return value.value_or(0);
    };
    for (const Dimension& dimension : dimensions_)
      stop.demand.push_back(or_zero(dimension.demand.amount(stops_, row),
                                    dimensions_.size() == 1 ? dimension.demand.column : nullptr));
    const auto time = [&](std::string_view name) {
      return context_.times.time(stops_, row, stops_.find(name), TimeScale::Kind::kShortDuration);
    };
    stop.service = or_zero(time("service"), stops_.find("service"));
    stop.setup = time("setup").value_or(0);
    stop.service_cv = stops_.ratio(row, stops_.find("service_cv"));
    const std::string_view family = Table::text(row, stops_.find("service_family"));
    if (!means_nothing(family)) stop.service_family = family;
    stop.group = without_formula_guard(Table::text(row, stops_.find("group")));
    WindowColumns::Windows windows = windows_.read(row);
    stop.windows = std::move(windows.spans);
    context_.is_by_the_clock[index] = windows.is_by_the_clock;
  }

  void warn_of_blanks() const {
    const std::vector<Stop>& stops = context_.data.stops;
    for (const auto& [column, blank] : blanks_) {
      std::vector<std::string> customers;
      for (const StopIndex stop : blank) {
        const auto ends_here = [&](const Shipment& shipment) {
          return shipment.pickup == stop || shipment.delivery == stop;
        };
        const bool has_other_load =
            column != stops_.find("service") &&
            (std::ranges::any_of(stops[stop].pickup, [](double amount) { return amount > 0; }) ||
             std::ranges::any_of(context_.data.shipments, ends_here));
        if (!stops[stop].is_depot && !has_other_load) customers.push_back(stops[stop].id);
      }
      if (!customers.empty())
        context_.faults.warn(stops_.where_header(),
                             fmt::format("{} is blank for {}, and is taken as 0",
                                         quoted(column->heading), some_of(customers)));
    }
  }

  void note_the_calendar() {
    const auto zero = context_.day_times.day_zero();
    if (zero) context_.data.date = date_text(zero->day);
    if (!zero || (!zero->zone && context_.day_times.days_spanned() == 0)) return;
    context_.assume(
        "time_zone",
        fmt::format("{} count from {}.",
                    zero->zone ? "Times are shown in " + name_of_offset(*zero->zone) + ", and days"
                               : "Days",
                    date_text(zero->day)));
  }

  void report() {
    price_usual_drivers(context_);
    warn_of_blanks();
    warn_of_a_doubtful_depot(context_);
    if (const double days = context_.day_times.days_spanned(); days > 1)
      context_.faults.warn(
          stops_.where_header(),
          fmt::format("the windows and shifts have dates {:g} days apart; times count from the "
                      "first midnight, and a route may last for days",
                      days));
    note_the_calendar();
    read_details(stops_, context_);
    for (const Table* table : {&stops_, &fleet_}) {
      warn_of_unread_columns(*table, table == &stops_ ? Sheet::kStops : Sheet::kFleet,
                             context_.data, context_.faults);
      std::ranges::move(table->uses(), std::back_inserter(context_.data.columns));
    }
  }

  Reading options_;
  SheetContext context_;
  Table stops_;
  Table fleet_;
  LateColumns lateness_;
  WindowColumns windows_;
  WindowColumns shifts_;
  VehicleRuleColumns vehicle_rules_;
  std::vector<Dimension> dimensions_;
  std::map<const Column*, std::vector<StopIndex>> blanks_;
};

}  // namespace

ProblemData read_spreadsheets(const FolderFiles& files, const Reading& options, Faults& faults) {
  return SpreadsheetReader(files, options, faults).read();
}

ProblemData read_road_travel(const FolderFiles& files, const Reading& options, Faults& faults) {
  Reading in_seconds = with_layout(options, files.layout);
  in_seconds.time_unit = TimeUnit::kSeconds;
  SheetContext context(files, in_seconds, faults);
  Table stops(files.stops.value(), kStopColumns, faults, files.layout.stops.columns);
  read_places(stops, context);
  read_folder_travel(context);
  return std::move(context.data);
}

}  // namespace routesim::routing
