// What it means to reach a customer late: from when it counts, what it costs, and whether the
// driver serves, waits or is turned away.
#pragma once

#include <algorithm>

#include "routing/problem/windows.hpp"

namespace routesim::routing {

/// How one arrival is received.
struct Reception {
  double start = 0;
  double past_due = 0;
  bool is_turned_away = false;
};

/// Valid while its stop is.
class LateTerms {
 public:
  explicit LateTerms(const Stop& stop) : stop_(&stop) {}

  [[nodiscard]] double close() const { return last_close(stop_->windows); }
  [[nodiscard]] double due() const { return stop_->due.value_or(close()); }
  [[nodiscard]] double rate() const { return stop_->late_cost.value_or(0); }
  [[nodiscard]] double fee() const { return stop_->late_fee.value_or(0); }

  [[nodiscard]] bool has_deadline() const { return due() != kUnlimited; }
  [[nodiscard]] bool is_priced() const { return has_deadline() && rate() + fee() > 0; }
  [[nodiscard]] bool is_soft() const { return due() < close(); }
  [[nodiscard]] bool turns_away() const {
    return stop_->when_late == WhenLate::kSkip && close() != kUnlimited;
  }
  /// Whether a driver who has just missed one window may pay, and not wait for the next.
  [[nodiscard]] bool serves_in_gaps() const {
    return stop_->windows.size() > 1 && is_priced() && !stop_->due &&
           stop_->when_late == WhenLate::kServe;
  }

  [[nodiscard]] double cost_of(double past_due) const {
    return past_due > 0 ? fee() + rate() * past_due : 0;
  }

  /// Each lasts for as long as serving at once is the cheaper choice.
  [[nodiscard]] std::vector<Window> windows_served(double wage) const {
    std::vector<Window> windows = stop_->windows;
    for (std::size_t i = 0; serves_in_gaps() && wage > 0 && i + 1 < windows.size(); ++i) {
      double& close = windows[i].close;
      close =
          std::max(close, (wage * windows[i + 1].open + rate() * close - fee()) / (rate() + wage));
    }
    return windows;
  }

  /// `wage` is what a unit of waiting costs.
  [[nodiscard]] Reception receive(double arrival, double wage) const {
    const std::vector<Window>& windows = stop_->windows;
    const double start = start_after(windows, arrival);
    if (start > arrival && serves_in_gaps() && arrival > windows.front().close) {
      const auto next = std::ranges::find(windows, start, &Window::open);
      const double past = arrival - (next - 1)->close;
      if (cost_of(past) < wage * (start - arrival)) return {arrival, past};
    }
    return {start, excess_over(arrival, due()), turns_away() && exceeds(arrival, close())};
  }

 private:
  const Stop* stop_;
};

/// Whether any customer can be a late drop.
inline bool has_deadlines(const Problem& problem) {
  return std::ranges::any_of(problem.customers(), [&](StopIndex stop) {
    return LateTerms(problem.stops()[stop]).has_deadline();
  });
}

inline bool has_late_prices(const Problem& problem) {
  return std::ranges::any_of(problem.customers(), [&](StopIndex stop) {
    return LateTerms(problem.stops()[stop]).is_priced();
  });
}

/// Gives these to each customer with a deadline who states none. Returns how many have a deadline.
inline std::size_t fill_in_late_prices(ProblemData& data, std::optional<double> late_cost,
                                       std::optional<double> late_fee) {
  std::size_t with_deadline = 0;
  for (Stop& stop : data.stops) {
    if (stop.is_depot || !LateTerms(stop).has_deadline()) continue;
    ++with_deadline;
    if (!stop.late_cost) stop.late_cost = late_cost;
    if (!stop.late_fee) stop.late_fee = late_fee;
  }
  return with_deadline;
}

}  // namespace routesim::routing
