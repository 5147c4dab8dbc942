#include "evaluation/blame.hpp"

#include <algorithm>
#include <numeric>

namespace routesim::models {
namespace {

constexpr std::size_t kLeastDays = 20;
constexpr std::size_t kMostDays = 10'000;

/// When work starts after an arrival at this time.
double start_after(double arrival, const std::vector<routing::Window>& windows) {
  const auto open = std::ranges::lower_bound(windows, arrival, {}, &routing::Window::close);
  return open == windows.end() ? arrival : std::max(arrival, open->open);
}

}  // namespace

Blame::Blame(const StochasticProblem& stochastic, const routing::Route& route,
             const RouteProgram& program)
    : program_(program),
      calls_(routing::calls_of(stochastic.problem, route)),
      by_stop_(route.stops.size()),
      today_(route.stops.size()) {}

bool Blame::has_seen_enough() const { return days_ >= kMostDays; }

void Blame::add_late_day(const Draws& draws, std::size_t day) {
  const routing::Schedule& usual = program_.with_mean_times();
  const double factor = program_.shared_factor_on(draws, day);
  OtherCauses lost;
  double now = usual.departure;
  std::size_t first = 0;
  std::size_t position = 0;
  double planned = now;
  for (const routing::Call& call : calls_) {
    const double trip = call.travel * program_.travel_factor_on(draws, day, call.leg);
    now += trip;
    planned += call.travel;
    lost.driving += trip - call.travel;
    // Where even mean times are late, only the days worse than that tell anything.
    if (&call == &calls_.back() && now - usual.departure <= std::max(usual.limit, usual.duration))
      return;
    if (!call.windows.empty() && now > std::max(call.windows.back().close, planned)) break;
    planned = start_after(planned, call.windows);
    if (const double start = start_after(now, call.windows); start > now) {
      lost = {.waiting = std::max(0.0, start - planned)};
      first = position;
      now = start;
    }
    now += call.fixed;
    planned += call.fixed;
    if (!call.is_customer()) continue;
    const double service = call.service_factor * program_.service_on(draws, day, position);
    today_[position] = service / factor - usual.visits[position].service;
    lost.shared_factors += service - service / factor;
    now += service;
    planned += usual.visits[position++].service;
  }
  ++days_;
  for (std::size_t i = first; i < position; ++i) by_stop_[i] += today_[i];
  by_others_ = {by_others_.driving + lost.driving, by_others_.waiting + lost.waiting,
                by_others_.shared_factors + lost.shared_factors};
}

void Blame::share_out(RouteFigures& figures) const {
  const auto [driving, waiting, shared_factors] = by_others_;
  const auto add_loss = [](double sum, double lost) { return sum + std::max(0.0, lost); };
  const double total =
      std::accumulate(by_stop_.begin(), by_stop_.end(),
                      add_loss(add_loss(waiting, driving), shared_factors), add_loss);
  if (days_ < kLeastDays || total == 0) return;
  const auto share = [&](double lost) { return std::max(0.0, lost) / total; };
  for (std::size_t i = 0; i < by_stop_.size(); ++i)
    figures.stops[i].risk_share = share(by_stop_[i]);
  figures.other_causes = {share(driving), share(waiting), share(shared_factors)};
}

}  // namespace routesim::models
