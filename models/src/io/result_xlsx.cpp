// A result's first plan as a workbook; docs/results.md describes the sheets.
#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "io/xlsx.hpp"
#include "models/advice/promise.hpp"
#include "models/io/result_files.hpp"
#include "models/io/route_sheet.hpp"
#include "models/io/sheet_columns.hpp"
#include "models/uncertainty/stochastic_problem.hpp"
#include "models/wording/chance_wording.hpp"
#include "models/wording/changes_wording.hpp"
#include "models/wording/conclusion.hpp"
#include "models/wording/progress_wording.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/labels.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

class PlanWorkbook {
 public:
  PlanWorkbook(const Result& result, XlsxWriter& book)
      : result_(result),
        problem_(result.problem),
        plan_(result.plans.at(0)),
        unit_(problem_.data().time_unit),
        details_(detail_headings(problem_)),
        book_(book) {}

  void write() {
    write_summary();
    write_progress();
    write_changes();
    for (std::size_t route = 0; route < plan_.routes.size(); ++route) write_route(route);
    write_list();
  }

 private:
  using Row = std::vector<Cell>;

  static Cell count(std::size_t value) { return {static_cast<double>(value)}; }
  static Cell load(const std::vector<double>& amounts) {
    return amounts.size() == 1 ? Cell{amounts.front()} : Cell{amounts_in_words(amounts)};
  }
  static double chance_on(const RouteFigures& route) {
    return route.exact_on_time.value_or(route.on_time.probability);
  }

  /// To the minute, which a spreadsheet would otherwise cut off and not round.
  [[nodiscard]] Cell time(double value, Cell::Look look = Cell::Look::kClock) const {
    if (std::isinf(value)) return {};
    if (!unit_) return {value, Cell::Look::kAmount};
    const bool is_a_clock = look == Cell::Look::kClock;
    const double minutes =
        std::round((value - (is_a_clock ? dial_.midnight : 0)) * seconds_in(*unit_) / 60);
    // A cell that holds a time of day cannot show that it is the next day's.
    if (is_a_clock && (minutes < 0 || minutes >= 1440)) return {time_of_day(value, dial_)};
    return {minutes / 1440, look};
  }
  [[nodiscard]] Cell span(double value) const {
    return value > 0 ? time(value, Cell::Look::kDuration) : Cell();
  }
  [[nodiscard]] const routing::VehicleType& type_of(std::size_t route) const {
    return problem_.fleet()[plan_.plan.routes[route].vehicle_type];
  }

  [[nodiscard]] const std::string& driver_of(std::size_t route) const {
    return routing::driver_of(problem_, plan_.plan.routes[route]);
  }

  void write_changes() {
    if (!result_.changes) return;
    book_.start_sheet("Changes");
    book_.title("Changes to the kept plan");
    if (!result_.progress) book_.paragraph(tell_changes(result_));
    write_tables(tables_of_changes(result_));
  }

  void write_progress() {
    if (!result_.progress) return;
    book_.start_sheet("Progress");
    book_.title(headline_of_progress(result_));
    write_tables(tables_of_progress(result_));
    write_tables(tables_of_review(result_));
    book_.skip_row();
    for (const std::string& reading : result_.progress->readings) book_.paragraph(reading);
  }

  void write_tables(const std::vector<WordTable>& tables) {
    for (const WordTable& table : tables) {
      std::vector<Row> rows;
      for (const std::vector<std::string>& words : table.rows)
        std::ranges::transform(words, std::back_inserter(rows.emplace_back()),
                               [](const std::string& text) { return Cell{text}; });
      book_.skip_row();
      book_.paragraph(table.title);
      book_.table(table.headings, rows);
    }
  }

  void write_summary() {
    book_.start_sheet("Summary");
    book_.title(fmt::format("{}{}: {}", problem_.data().name, date_.empty() ? "" : ", " + date_,
                            counted(plan_.routes.size(), "route")));
    for (const std::string& line : plan_.conclusion.answer) book_.paragraph(line);
    for (const Sentence& action : plan_.conclusion.actions)
      book_.paragraph("To do: " + action.text);
    for (const std::string& violation : plan_.violations) book_.paragraph("Broken: " + violation);
    for (const std::string& obstacle : result_.obstacles) book_.paragraph("Held back: " + obstacle);
    book_.skip_row();
    write_routes();
    write_those_left_out();
    book_.skip_row();
    for (const auto& [topic, text] : plan_.conclusion.sentences) {
      if (topic != kLimitNeededTopic && std::ranges::count(plan_.conclusion.answer, text) == 0)
        book_.paragraph(text);
    }
    book_.paragraph(fmt::format("Service times: {}.", describe(problem_, result_.model)));
    for (const routing::Assumption& assumption : result_.assumptions)
      book_.paragraph("Assumed: " + assumption.text);
  }

  void write_routes() {
    std::vector<Row> rows;
    for (std::size_t i = 0; i < plan_.routes.size(); ++i) {
      const RouteFigures& route = plan_.routes[i];
      const routing::Schedule& day = route.with_mean_times;
      const bool is_loaded = std::ranges::count(day.load, 0) < std::ssize(day.load);
      rows.push_back({count(i + 1),
                      {type_of(i).name},
                      {driver_of(i)},
                      count(day.visits.size()),
                      is_loaded ? load(day.load) : Cell(),
                      time(day.departure),
                      time(day.departure + route.duration.mean),
                      span(route.duration.mean),
                      span(day.limit),
                      {chance_on(route), Cell::Look::kPercent},
                      {route.cost.mean, Cell::Look::kAmount}});
    }
    const std::string currency(trimmed(routing::currency_of(problem_)));
    book_.table({"Route", "Vehicle", "Driver", "Stops", with_load_units("Load", problem_), "Leaves",
                 "Back, on average", "Takes", "Limit", "On time",
                 currency.empty() ? "Expected cost" : "Expected cost (" + currency + ")"},
                rows);
  }

  void write_those_left_out() {
    if (plan_.left_out.empty()) return;
    std::vector<Row> rows;
    rows.reserve(plan_.left_out.size());
    for (const routing::StopIndex stop : plan_.left_out)
      rows.push_back(with_details({{problem_.stops()[stop].id}}, &problem_.stops()[stop]));
    std::vector<std::string> headings = details_;
    headings.insert(headings.begin(), "Not served");
    book_.skip_row();
    book_.table(headings, rows);
  }

  [[nodiscard]] Row with_details(Row cells, const routing::Stop* stop) const {
    for (const std::string& heading : details_)
      cells.push_back({std::string(detail_of(stop, heading))});
    return cells;
  }

  /// `label` stands in place of the number of what is no customer.
  [[nodiscard]] Row cells_of(const SheetRow& row, const std::string& label) const {
    Row cells = with_details(
        {row.number > 0 ? count(row.number) : Cell{label}, {row.stop == nullptr ? "" : row.name}},
        row.stop);
    cells.insert(cells.end(),
                 {load(row.delivered),
                  load(row.collected),
                  {windows_in_words(row.windows, dial_) + due_in_words(row.stop, dial_)},
                  label == "Start" ? Cell() : time(row.arrival),
                  span(row.waiting),
                  label == "End" ? Cell() : time(row.arrival + row.waiting + row.work),
                  row.promise          ? time(row.promise->open)
                  : row.has_no_promise ? Cell{"none"}
                                       : Cell(),
                  row.promise ? time(row.promise->close) : Cell(),
                  row.late ? Cell{row.late->probability, Cell::Look::kPercent} : Cell()});
    return cells;
  }

  void write_route(std::size_t index) {
    const routing::VehicleType& type = type_of(index);
    const RouteFigures& route = plan_.routes[index];
    const routing::Schedule& day = route.with_mean_times;
    book_.start_sheet(
        fmt::format("{} {}", index + 1, driver_of(index).empty() ? type.name : driver_of(index)));
    const std::string title = fmt::format("Route {}: {}", index + 1,
                                          routing::crew_of(problem_, plan_.plan.routes[index]));
    book_.title(title);
    book_.running_head(date_.empty() ? title : title + ", " + date_);

    std::vector<Row> rows;
    const auto add_depot = [&](std::optional<routing::StopIndex> depot, const std::string& label,
                               double when) {
      if (depot)
        rows.push_back(cells_of({.name = problem_.stops()[*depot].id,
                                 .stop = &problem_.stops()[*depot],
                                 .arrival = when},
                                label));
    };
    add_depot(type.start, "Start", day.departure);

    const std::vector<SheetRow> sheet = route_sheet(problem_, plan_, index);
    for (const SheetRow& row : sheet)
      rows.push_back(cells_of(row, row.stop == nullptr ? "Break" : "Reload"));
    add_depot(type.end, "End", day.departure + day.duration);

    book_.paragraph(fmt::format("Date: {}. {}.{}{}", date_.empty() ? "______________" : date_,
                                counted(day.visits.size(), "stop"),
                                total("deliver", sheet, &SheetRow::delivered),
                                total("collect", sheet, &SheetRow::collected)));
    book_.paragraph(fmt::format(
        "On time on {} of days{}. Times are for a day when every stop takes its mean.{}",
        percent(chance_on(route), 1),
        plan_.on_time_with_windows ? ", but the windows are ignored" : "",
        makes_promises(plan_, index) ? fmt::format(" {}", kPromiseNote) : ""));
    book_.skip_row();
    write_stops(rows);
  }

  [[nodiscard]] std::string total(std::string_view verb, const std::vector<SheetRow>& sheet,
                                  std::vector<double> SheetRow::*amounts) const {
    std::vector<double> sums(problem_.dimensions());
    for (const SheetRow& row : sheet)
      std::ranges::transform(row.*amounts, sums, sums.begin(), std::plus());
    if (std::ranges::count(sums, 0) == std::ssize(sums)) return "";
    const std::vector<std::string> units = routing::load_units_of(problem_);
    std::string text;
    for (std::size_t i = 0; i < sums.size(); ++i)
      text += fmt::format("{}{:.10g}{}{}", i == 0 ? "" : " / ", sums[i],
                          units[i].empty() ? "" : " ", units[i]);
    return fmt::format(" To {} in all: {}.", verb, text);
  }

  /// The chosen columns come first, in the order chosen. The others stay, beyond the page.
  void write_stops(const std::vector<Row>& rows) {
    std::vector<std::string> names = all_sheet_columns(problem_);
    names.insert(names.end() - 1, "Promise");  // from, and to
    std::vector<std::string> headings = names;
    for (const std::size_t load : {details_.size() + 2, details_.size() + 3})
      headings[load] = with_load_units(headings[load], problem_);
    headings.end()[-3] = "Promise from";
    headings.end()[-2] = "Promise to";

    const auto place = [&](std::size_t i) { return std::ranges::find(printed_, names[i]); };
    std::vector<std::size_t> order(names.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, place);
    const auto in_order = [&]<class Item>(const std::vector<Item>& items) {
      std::vector<Item> sorted;
      sorted.reserve(order.size());
      for (const std::size_t i : order) sorted.push_back(items[i]);
      return sorted;
    };
    std::vector<Row> sorted_rows;
    std::ranges::transform(rows, std::back_inserter(sorted_rows), in_order);
    book_.table(in_order(headings), sorted_rows, std::ranges::count(order, printed_.end(), place));
  }

  void write_list() {
    std::vector<Row> rows;
    for (std::size_t route = 0; route < plan_.routes.size(); ++route) {
      for (const SheetRow& row : plan_rows(problem_, plan_, route)) {
        rows.push_back({count(route + 1),
                        {type_of(route).name},
                        {row.name},
                        {plan_.routes[route].with_mean_times.departure},
                        {std::string(unit_ ? symbol_of(*unit_) : "")},
                        {driver_of(route)},
                        row.promise ? Cell{row.promise->open} : Cell(),
                        row.promise ? Cell{row.promise->close} : Cell(),
                        {pin_in(result_, row)}});
      }
    }
    book_.start_sheet("Plan");
    book_.table({"vehicle", "vehicle_type", "stop", "route_departure", "time_unit", "driver",
                 "promise_from", "promise_to", "lock"},
                rows);
  }

  const Result& result_;
  const routing::Problem& problem_;
  const PlanFigures& plan_;
  std::optional<routing::TimeUnit> unit_;
  Dial dial_ = routing::dial_of(problem_);
  std::vector<std::string> details_;
  std::vector<std::string> printed_ = sheet_columns(result_);
  std::string date_ = routing::date_of(problem_);
  XlsxWriter& book_;
};

}  // namespace

void write_result_xlsx(const Result& result, const std::filesystem::path& path) {
  XlsxWriter::write(path, [&](XlsxWriter& book) { PlanWorkbook(result, book).write(); });
}

}  // namespace routesim::models
