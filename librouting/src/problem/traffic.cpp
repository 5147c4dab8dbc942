#include "routing/problem/traffic.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "support/quantities.hpp"
#include "value_check.hpp"

namespace routesim::routing {
namespace {

std::string period_in_words(const TrafficPeriod& period, const ProblemData& data) {
  return "the period from " + start_in_words(period, data);
}

void check_period_times(const Traffic& traffic, Faults& faults) {
  const double day = traffic.repeats_after.value_or(1);
  if (std::isnan(day) || day <= 0 || day > kMaxValue)
    faults.stop("", fmt::format("repeats_after of the traffic is {:g}; it must be above 0 and at "
                                "most {:g}",
                                day, kMaxValue));
  for (std::size_t i = 0; i < traffic.periods.size(); ++i) {
    const double from = traffic.periods[i].from;
    const std::string owner = fmt::format("traffic period {}", i + 1);
    const ValueCheck check{faults, "", owner};
    check.factor("factor", traffic.periods[i].factor);
    if (std::isnan(from) || std::abs(from) > kMaxValue) {
      check.fail("from", from, fmt::format("within {:g} of 0", kMaxValue));
    } else if (traffic.repeats_after && (from < 0 || from >= day)) {
      check.fail("from", from, fmt::format("0 or more, and below repeats_after, {:g}", day));
    } else if (i > 0 && from <= traffic.periods[i - 1].from) {
      check.fail("from", from,
                 fmt::format("after that of the one before, {:g}", traffic.periods[i - 1].from));
    }
  }
}

struct NamedMatrix {
  const Matrix* matrix;
  std::string name;
};

/// Stops at a trip between two stops that only one of the matrices allows. The cells are looked at
/// only if the matrices' own marks show that there may be one.
void require_same_roads(const NamedMatrix& a, const NamedMatrix& b, const ProblemData& data,
                        Faults& faults) {
  if (detail::mark_of_missing_roads(*a.matrix) == detail::mark_of_missing_roads(*b.matrix)) return;
  for (StopIndex from = 0; from < data.stops.size(); ++from) {
    for (StopIndex to = 0; to < data.stops.size(); ++to) {
      const std::size_t row = data.stops[from].place.value_or(from);
      const std::size_t column = data.stops[to].place.value_or(to);
      const bool a_lacks_it = (*a.matrix)(row, column) == kNoRoad;
      if (a_lacks_it == ((*b.matrix)(row, column) == kNoRoad)) continue;
      faults.stop("", fmt::format("the trip from {} to {} is impossible in {} but not in {}; it "
                                  "must be possible at all hours or at none",
                                  quoted(data.stops[from].id), quoted(data.stops[to].id),
                                  (a_lacks_it ? a : b).name, (a_lacks_it ? b : a).name));
    }
  }
}

}  // namespace

void check_traffic(const ProblemData& data, Faults& faults) {
  if (data.traffic.periods.size() > kMaxTrafficPeriods)
    faults.stop("", fmt::format("there are {} periods of traffic; the limit is {}",
                                data.traffic.periods.size(), kMaxTrafficPeriods));
  check_period_times(data.traffic, faults);
  faults.raise_if_any();

  std::vector<NamedMatrix> matrices;
  for (const TrafficPeriod& period : data.traffic.periods) {
    if (!period.durations) continue;
    matrices.push_back({&*period.durations, period_in_words(period, data)});
    if (period.durations->size() != data.durations.size())
      faults.stop("", fmt::format("the matrix of {} has {} but the duration matrix has {}",
                                  matrices.back().name, counted(period.durations->size(), "row"),
                                  data.durations.size()));
  }
  if (matrices.empty()) return;
  for (const VehicleType& type : data.fleet) {
    if (type.profile.empty()) continue;
    faults.stop("", fmt::format("{} has the profile {}, but {} has one matrix for all vehicles; "
                                "with profiles, give traffic as factors",
                                quoted(type.name), quoted(type.profile), matrices.front().name));
  }
  // The problem's own come last, as they may only be the mean of the others.
  matrices.push_back({&data.durations, "the problem's own durations"});
  for (const NamedMatrix& other : std::span(matrices).subspan(1))
    require_same_roads(matrices.front(), other, data, faults);
}

bool has_period_matrices(const Traffic& traffic) {
  return std::ranges::any_of(traffic.periods,
                             [](const TrafficPeriod& one) { return one.durations.has_value(); });
}

double mean_factor_of(const TrafficPeriod& period, const ProblemData& data) {
  if (!period.durations) return period.factor;
  constexpr std::size_t kMostRows = 200;
  const std::size_t size = data.durations.size();
  double own = 0;
  double usual = 0;
  for (std::size_t from = 0; from < size; from += (size + kMostRows - 1) / kMostRows) {
    for (std::size_t to = 0; to < size; ++to) {
      const double in_period = (*period.durations)(from, to);
      const double in_problem = data.durations(from, to);
      if (from == to || in_period == kNoRoad || in_problem == kNoRoad) continue;
      own += in_period;
      usual += in_problem;
    }
  }
  return usual > 0 ? period.factor * own / usual : period.factor;
}

std::string start_in_words(const TrafficPeriod& period, const ProblemData& data) {
  return data.time_unit ? clock(period.from, data.time_unit) : fmt::format("{:.10g}", period.from);
}

}  // namespace routesim::routing
