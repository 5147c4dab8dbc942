#include "io/traffic/period_matrices.hpp"

#include <algorithm>
#include <exception>
#include <mutex>

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "io/matrices/replies.hpp"
#include "support/numbers.hpp"
#include "support/words.hpp"
#include "support/workbook.hpp"

namespace routesim::routing {
namespace {

/// Each holds a text in memory, so there are few, however many cores there are.
constexpr int kMostMatrixReaders = 4;

class PeriodMatrixReader {
 public:
  PeriodMatrixReader(const TrafficTable& table, const ProblemData& data)
      : table_(table), rows_(matrix_rows_of(data)), geographic_(data.geographic) {}

  CsvMatrix read(const std::string& name, Faults& faults) {
    const auto held = table_.held.find(name);
    if (held == table_.held.end()) return in_text(load(name, faults), table_.unit, faults);
    const auto& [cells, unit] = held->second;
    if (const auto* text = std::get_if<TextFile>(&cells)) return in_text(*text, unit, faults);
    return {read_given_matrix(std::get<GivenMatrix>(cells), name, rows_, faults), unit};
  }

 private:
  TextFile load(const std::string& name, Faults& faults) {
    const std::scoped_lock one_workbook_at_a_time(loading_);
    return open_matrix(path_of_matrix(table_, name), "durations", faults);
  }

  CsvMatrix in_text(const TextFile& file, const std::string& unit, Faults& faults) const {
    if (looks_like_json(file.text))
      return {roads_in_reply(file, rows_, geographic_, faults).durations, "s"};
    const LongMatrices tables = read_matrices(file, &LongMatrices::durations, rows_, faults);
    if (!tables.hours.empty())
      faults.stop(file.name,
                  "this has a column of hours, so it cannot be the matrix of one period; give it "
                  "as the traffic itself");
    const CsvMatrix& times = tables.durations.value();
    const std::string named = unit_of_matrix(times, unit, file);
    // The h that ends "durations_7_h.csv" or "7h.csv" is the period's hour.
    const bool is_its_hour =
        times.unit.empty() && unit.empty() && time_unit_named(named) == TimeUnit::kHours;
    return {times.matrix, is_its_hour ? "" : named};
  }

  const TrafficTable& table_;
  std::vector<Stop> rows_;
  bool geographic_;
  std::mutex loading_;
};

/// The last period of a table that does not repeat counts as long as the others do on average.
double weight_of_period(const Traffic& traffic, std::size_t index) {
  const std::vector<TrafficPeriod>& periods = traffic.periods;
  const double from = index == 0 && traffic.repeats_after ? 0 : periods[index].from;
  if (index + 1 < periods.size()) return periods[index + 1].from - from;
  if (traffic.repeats_after) return *traffic.repeats_after - from;
  return index == 0 ? 1 : (from - periods.front().from) / static_cast<double>(index);
}

}  // namespace

std::filesystem::path path_of_matrix(const TrafficTable& table, std::string_view name) {
  std::string typed(name);
  std::ranges::replace(typed, '\\', '/');
  const std::filesystem::path& file = table.file.value();
  std::filesystem::path beside = (file.parent_path() / typed).lexically_normal();
  std::error_code ignored;
  if (std::filesystem::exists(file_and_sheet(beside).first, ignored)) return beside;
  if (is_among(lowercase(file.extension().string()), ".xlsx .xlsm") &&
      !is_among(lowercase(beside.extension().string()), ".csv .tsv .txt .json .xlsx"))
    return fmt::format("{}#{}", file.lexically_normal().string(), name);
  const std::filesystem::path completed = beside.string() + ".csv";
  return std::filesystem::exists(completed, ignored) ? completed : beside;
}

std::vector<Stop> matrix_rows_of(const ProblemData& data) {
  if (std::ranges::none_of(data.stops, [](const Stop& stop) { return stop.place.has_value(); }))
    return data.stops;
  std::vector<Stop> places(data.durations.size());
  for (std::size_t place = 0; place < places.size(); ++place)
    places[place].id = std::to_string(place);
  for (const Stop& stop : data.stops) {
    if (stop.place && *stop.place < places.size()) places[*stop.place].position = stop.position;
  }
  return places;
}

std::vector<CsvMatrix> read_period_matrices(const TrafficTable& table,
                                            const std::vector<std::string>& names,
                                            const ProblemData& data, Faults& faults) {
  struct Messages {
    std::vector<std::string> warnings;
    std::exception_ptr failure;
  };
  std::vector<CsvMatrix> matrices(names.size());
  if (names.empty()) return matrices;
  std::vector<Messages> messages(names.size());
  PeriodMatrixReader reader(table, data);
  const auto read_one = [&](std::size_t i) {
    Faults own([&](const std::string& warning) { messages[i].warnings.push_back(warning); });
    try {
      matrices[i] = reader.read(names[i], own);
      own.raise_if_any();
    } catch (const InputError&) {
      messages[i].failure = std::current_exception();
    }
  };
  tbb::task_arena(std::min(kMostMatrixReaders, tbb::this_task_arena::max_concurrency()))
      .execute([&] { tbb::parallel_for(std::size_t{0}, names.size(), read_one); });
  // They are passed on in the table's order, whichever thread came first.
  for (const auto& [warnings, failure] : messages) {
    for (const std::string& warning : warnings) faults.warn("", warning);
    if (failure) std::rethrow_exception(failure);
  }
  return matrices;
}

Matrix mean_durations(const Traffic& traffic) {
  std::vector<std::pair<const Matrix*, double>> weighed;
  double total = 0;
  for (std::size_t index = 0; index < traffic.periods.size(); ++index) {
    if (const std::optional<Matrix>& durations = traffic.periods[index].durations)
      total += weighed.emplace_back(&*durations, weight_of_period(traffic, index)).second;
  }
  const std::size_t size = weighed.at(0).first->size();
  std::vector<double> cells(size * size);
  tbb::parallel_for(std::size_t{0}, size, [&](std::size_t from) {
    const std::span<double> row = std::span(cells).subspan(from * size, size);
    for (const auto& [matrix, weight] : weighed) {
      for (std::size_t to = 0; to < size; ++to) row[to] += weight * (*matrix)(from, to);
    }
    for (double& cell : row) cell /= total;
  });
  return Matrix::from_cells(size, std::move(cells));
}

}  // namespace routesim::routing
