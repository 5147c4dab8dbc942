#include "fitting/stop_means.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::models {
namespace {

double ratio_of(double time, double mean) { return mean > 0 ? time / mean : 1; }

/// With a factor of this E[F²] taken out, but never nearly all.
double net_cv(double squared_cv, double factor_square) {
  return std::sqrt(std::max((1 + squared_cv) / factor_square - 1, squared_cv / 100));
}

}  // namespace

StopMeans::StopMeans(const StopLog& log, const std::vector<Observation>& rows,
                     std::span<const double> paces, std::size_t min_observations)
    : log_(log),
      rows_(rows),
      min_observations_(min_observations),
      own_group_(log[Label::kGroup].names.size()),
      lines_(own_group_.size()) {
  std::vector<std::vector<std::size_t>> members(lines_.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    members[0].push_back(i);
    if (rows[i][Label::kGroup] != 0) members[rows[i][Label::kGroup]].push_back(i);
  }
  // The means are scaled to give the log's total time, which makes the usual pace 1.
  double time = 0;
  std::array<double, 2> expected{};  // by the line for all, and by the groups' own
  for (std::uint32_t group = 0; group < lines_.size(); ++group) {
    if (group > 0 && members[group].size() < std::max<std::size_t>(1, min_observations)) continue;
    own_group_[group] = group;
    lines_[group] = fit_line(members[group], paces);
    for (const std::size_t i : members[group]) {
      expected.at(group > 0 ? 1 : 0) += lines_[group].at(rows[i]);
      if (group > 0) time += rows[i].time;
    }
  }
  double all_time = 0;
  for (const Observation& row : rows) all_time += row.time;
  for (std::size_t group = 0; group < lines_.size(); ++group) {
    const double scale = group == 0 ? ratio_of(all_time, expected[0]) : ratio_of(time, expected[1]);
    lines_[group].base *= scale;
    lines_[group].rate *= scale;
  }
}

// Least squares with weights for a constant CV. A slope is kept only if it is clearly above 0.
StopMeans::Line StopMeans::fit_line(std::span<const std::size_t> members,
                                    std::span<const double> paces) const {
  constexpr double kLeastSizes = 10;
  constexpr double kLeastBase = 0.01;  // of the mean
  TimeSums sizes;
  double time = 0;
  double pace = 0;
  for (const std::size_t i : members) {
    time += rows_[i].time;
    pace += paces[i];
    if (const auto size = rows_[i].size) sizes.add(*size);
  }
  const Line flat{ratio_of(time, pace), 0, sizes.mean()};
  if (sizes.count < kLeastSizes || sizes.scatter() == 0 || time == 0) return flat;
  Line line = flat;
  for (int round = 0; round < 3; ++round) {
    std::array<double, 6> sums{};  // weighted, of 1, size, size², time, size × time and time²
    for (const std::size_t i : members) {
      const double size = rows_[i].size.value_or(flat.mean_size) - flat.mean_size;
      const double own = rows_[i].time / paces[i];
      const std::array terms = {1.0, size, size * size, own, size * own, own * own};
      const double weight = 1 / std::pow(line.at(rows_[i]), 2);
      for (std::size_t k = 0; k < sums.size(); ++k) sums.at(k) += weight * terms.at(k);
    }
    const double across = sums[2] - sums[1] * sums[1] / sums[0];
    const double rate = (sums[4] - sums[1] * sums[3] / sums[0]) / across;
    const double left = sums[5] - sums[3] * sums[3] / sums[0] - rate * rate * across;
    const double error = std::sqrt(std::max(left, 0.0) / (sizes.count - 2) / across);
    if (round == 0 && rate <= sim::student_quantile(sizes.count - 2, 0.975) * error) return flat;
    const double middle = (sums[3] - rate * sums[1]) / sums[0];
    if (rate <= 0 || middle <= 0) return flat;
    line.rate = std::min(rate, (1 - kLeastBase) * middle / flat.mean_size);
    line.base = middle - line.rate * flat.mean_size;
  }
  return line;
}

void StopMeans::fit_customers(std::span<const double> paces) {
  if (!log_[Label::kStop].is_there()) return;
  std::vector<double> own = ratios();
  std::vector<std::uint32_t> keys;
  keys.reserve(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    own[i] /= paces[i];
    keys.push_back(rows_[i][Label::kStop]);
  }
  const Cells cells(own, keys);
  const auto fit = sim::fit_components(cells.cells, cells.scatter, {});
  const bool was_asked_for = log_.by_kind == ByKind::kStops;
  if (!was_asked_for && (!fit || !fit->cells.is_confirmed())) return;
  customers_.resize(log_[Label::kStop].names.size());
  double absorbed = 0;
  for (std::size_t cell = 0; cell < cells.cells.size(); ++cell) {
    const Observation& first = rows_[cells.first_rows[cell]];
    Customer& customer = customers_[first[Label::kStop]];
    customer.group = group_of(first);
    if (!fit || fit->cells.variance == 0 || cells.cells[cell].count < 2) continue;
    customer.factor = fit->cells.factors[cell];
    customer.explained = fit->cells.variance - fit->cells.doubts[cell];
    absorbed += customer.explained / fit->cells.variance;
  }
  variance_left_ = 1 - absorbed / static_cast<double>(rows_.size());
}

std::vector<double> StopMeans::ratios() const {
  std::vector<double> ratios;
  ratios.reserve(rows_.size());
  for (const Observation& row : rows_) {
    const double factor = customers_.empty() ? 1 : customers_[row[Label::kStop]].factor;
    ratios.push_back(ratio_of(row.time, factor * lines_[group_of(row)].at(row)));
  }
  return ratios;
}

void StopMeans::describe(double shared_square, FitResult& result) const {
  std::vector<TimeSums> times(lines_.size());
  std::vector<TimeSums> ratios(lines_.size());
  for (const Observation& row : rows_) {
    for (std::uint32_t group = group_of(row);; group = 0) {
      times[group].add(row.time);
      ratios[group].add(ratio_of(row.time, lines_[group].at(row)));
      if (group == 0) break;
    }
  }
  std::vector<FittedMean> groups;
  for (std::size_t group = 0; group < lines_.size(); ++group) {
    groups.push_back({log_[Label::kGroup].names[group],
                      static_cast<std::size_t>(times[group].count), times[group].mean(),
                      lines_[group].base, lines_[group].rate,
                      net_cv(ratios[group].squared_cv(), shared_square)});
    if (own_group_[group] == group) result.group_means.push_back(groups.back());
    if (lines_[group].rate > 0) result.mean_size = lines_[0].mean_size;
  }
  std::ranges::sort(result.group_means, {}, &FittedMean::name);
  describe_customers(groups, shared_square, result);
}

void StopMeans::describe_customers(const std::vector<FittedMean>& groups, double shared_square,
                                   FitResult& result) const {
  if (customers_.empty()) return;
  std::vector<TimeSums> times(customers_.size());
  for (const Observation& row : rows_) times[row[Label::kStop]].add(row.time);
  for (std::size_t label = 1; label < customers_.size(); ++label) {
    if (times[label].count < 2) continue;
    const Customer& customer = customers_[label];
    const FittedMean& group = groups[customer.group];
    const auto count = static_cast<std::size_t>(times[label].count);
    const bool has_own_spread = log_.by_kind == ByKind::kStops && count >= min_observations_;
    result.customers.push_back({log_[Label::kStop].names[label], count, times[label].mean(),
                                customer.factor * group.base, customer.factor * group.rate,
                                has_own_spread
                                    ? net_cv(times[label].squared_cv(), shared_square)
                                    : net_cv(group.cv * group.cv, 1 + customer.explained),
                                group.name});
  }
  std::ranges::sort(result.customers, {}, &FittedMean::name);
}

}  // namespace routesim::models
