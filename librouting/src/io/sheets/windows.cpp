#include "io/sheets/windows.hpp"

#include <algorithm>

#include "support/numbers.hpp"

namespace routesim::routing {
namespace {

using End = DayTimes::End;

std::vector<Window> in_order_and_apart(std::vector<Window> windows) {
  std::ranges::sort(windows, {}, &Window::open);
  std::vector<Window> apart;
  for (const Window& window : windows) {
    if (apart.empty() || window.open > apart.back().close || window.close < window.open)
      apart.push_back(window);
    apart.back().close = std::max(apart.back().close, window.close);
  }
  return apart;
}

/// Whether a vehicle with these hours would meet the window tomorrow rather than today.
bool is_met_tomorrow(Window window, Window hours, double day) {
  if (window.close == kUnlimited) {
    return window.open < hours.open && window.open + day <= hours.close &&
           window.open + day - hours.open < hours.open - window.open;
  }
  if (window.close >= hours.open) return false;
  return hours.close == kUnlimited ? window.open + day - hours.open < hours.open - window.close
                                   : window.open + day <= hours.close;
}

}  // namespace

WindowColumns::WindowColumns(Table& table,
                             std::initializer_list<std::pair<const char*, const char*>> pairs,
                             std::string_view whole, DayTimes& times)
    : table_(table), times_(times), whole_(table.find(whole)) {
  for (const auto& [from, to] : pairs) {
    pairs_.emplace_back(table.find(from), table.find(to));
    times.survey(table, pairs_.back().first);
    times.survey(table, pairs_.back().second);
  }
  if (whole_ == nullptr) return;
  const auto has_spans = [&](const CsvRow& row) {
    return !spans_in(Table::text(row, whole_)).value_or(std::vector<TypedSpan>()).empty();
  };
  const bool has_both_ends = pairs_.front().first != nullptr && pairs_.front().second != nullptr;
  if (whole_->doubt > 0 && (has_both_ends || (whole_->name == "shift" &&
                                              std::ranges::none_of(table.rows(), has_spans)))) {
    table.take(*std::exchange(whole_, nullptr), "");
    return;
  }
  for (const CsvRow& row : table.rows()) {
    for (const auto& [from, to] :
         spans_in(Table::text(row, whole_)).value_or(std::vector<TypedSpan>())) {
      times.survey(table, *whole_, from);
      times.survey(table, *whole_, to);
    }
  }
}

void WindowColumns::add(std::optional<DayTimes::Time> from, std::optional<DayTimes::Time> to,
                        Windows& windows) const {
  if (!from && !to) return;
  Window window{from ? from->value : 0, to.value_or(DayTimes::Time{kUnlimited}).value};
  const bool is_by_the_clock =
      (!from || from->is_clock || from->value == 0) && (!to || to->is_clock);
  if (window.close < window.open && to && to->is_clock) window.close += times_.day();
  windows.spans.push_back(window);
  windows.is_by_the_clock &= is_by_the_clock;
}

WindowColumns::Windows WindowColumns::read(const CsvRow& row) {
  Windows windows;
  for (const auto& [from, to] : pairs_) {
    const auto opens = times_.read(table_, row, from, End::kFrom);
    add(opens, times_.read(table_, row, to, End::kTo), windows);
  }
  const auto spans = spans_in(Table::text(row, whole_));
  if (!spans)
    table_.reject(row, *whole_,
                  R"(it must be like "8:00-12:00", "before 10:00" or "8:00-12:00; 14:00-17:00")");
  for (const auto& [from, to] : spans.value_or(std::vector<TypedSpan>())) {
    const auto opens = times_.read(from, table_, row, *whole_, End::kFrom);
    const auto closes = times_.read(to, table_, row, *whole_, End::kTo);
    // "9-5" might be the day or the night.
    if (opens && closes && plain_number(to) && closes->value < opens->value &&
        opens->value <= times_.day() / 2)
      table_.reject(row, *whole_, "it ends before it starts; use the 24-hour clock, or am and pm");
    add(opens, closes, windows);
  }
  windows.spans = in_order_and_apart(std::move(windows.spans));
  return windows;
}

namespace {

/// Each different one once.
std::vector<Window> working_hours(const std::vector<VehicleType>& fleet) {
  std::vector<Window> shifts;
  for (const VehicleType& type : fleet) {
    const Window hours{type.shift.open, type.shift.close == kUnlimited
                                            ? type.shift.open + type.max_duration
                                            : type.shift.close};
    if (std::ranges::count(shifts, hours) == 0) shifts.push_back(hours);
  }
  return shifts;
}

}  // namespace

void place_windows_in_the_night(SheetContext& context) {
  const double day = context.day_times.day();
  const std::vector<Window> shifts = working_hours(context.data.fleet);
  if (day == 0 || shifts.empty()) return;
  const double first_start = std::ranges::min(shifts, {}, &Window::open).open;
  for (StopIndex stop = 0; stop < context.data.stops.size(); ++stop) {
    if (!context.is_by_the_clock[stop]) continue;
    std::vector<Window> windows;
    for (const Window& window : context.data.stops[stop].windows) {
      const auto meets_it_tomorrow = [&](Window hours) {
        return is_met_tomorrow(window, hours, day);
      };
      const bool is_tomorrows = std::ranges::any_of(shifts, meets_it_tomorrow);
      const bool is_todays = window.close == kUnlimited
                                 ? !std::ranges::all_of(shifts, meets_it_tomorrow)
                                 : !is_tomorrows || window.close >= first_start;
      if (is_todays) windows.push_back(window);
      if (is_tomorrows) windows.push_back({window.open + day, window.close + day});
      // One that passes midnight was also open this morning.
      if (window.open < day && window.close < window.open + day && window.close - day > first_start)
        windows.push_back({0, window.close - day});
    }
    context.data.stops[stop].windows = in_order_and_apart(std::move(windows));
  }
}

}  // namespace routesim::routing
