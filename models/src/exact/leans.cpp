#include "exact/leans.hpp"

#include <algorithm>
#include <cmath>

#include "models/uncertainty/clock_moments.hpp"
#include "routing/course/steady_day.hpp"
#include "routing/course/timing.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kMostLeans = 6;
constexpr std::size_t kPlainLanes = 4;
constexpr double kFurthestLean = 5;  // in normal deviations, as are the next two
constexpr double kWorthALean = 1.7;  // past the likeliest overrun
constexpr double kSurveyedDeviate = 2.8;
/// A factor of exp(this × z) on the odds moves a draw about as far as z normal deviations.
constexpr double kLogOddsPerDeviation = 1.55;

/// Between two points of a ClockMoments.
struct Overrun {
  int from = 0;
  int to = 0;
  double deviate = routing::kUnlimited;
  bool is_of_driving = false;
};

/// The normal deviate that is as rare as overrunning the slack, after Wilson and Hilferty.
double deviate_for(double slack, Spread spread) {
  if (spread.variance <= 0 || slack == routing::kUnlimited) return routing::kUnlimited;
  const double deviation = std::sqrt(spread.variance);
  const double skew = std::clamp(spread.third / (spread.variance * deviation), 1e-3, 4.0);
  return slack <= 0 ? 0 : 6 / skew * (std::cbrt(1 + skew * slack / deviation / 2) - 1) + skew / 6;
}

/// For each deadline, the stretch to it that is likeliest to overrun.
std::vector<Overrun> overruns_of(const routing::Course& course, const ClockMoments& moments,
                                 std::optional<double> limit) {
  std::vector<routing::Gate> gates;
  routing::GateLayer::lay(course, gates);
  routing::time_gates(gates, {course.departure, course.departure});
  const int end = moments.last_point();
  const auto opening = [&](int point) {
    return point == 0 ? course.departure : gates[point - 1].opening();
  };
  const auto likeliest = [&](int to, double closing) {
    Overrun best{0, to};
    for (int from = 0; from < to; ++from) {
      if (from > 0 && !course.steps[from - 1].is_timed) continue;
      const double deviate = deviate_for(closing - opening(from) - moments.between(from, to).delay,
                                         moments.spread(from, to));
      if (deviate < best.deviate) best = {from, to, deviate};
    }
    return best;
  };

  std::vector<Overrun> overruns;
  for (int to = 1; to < end; ++to) {
    const routing::Gate& gate = gates[to - 1];
    overruns.push_back(likeliest(to, gate.closing()));
    if (gate.choices != nullptr)
      overruns.push_back(likeliest(to, gate.choices->back().close - gate.offset));
  }
  double last_opening = course.departure;
  for (int point = 1; point < end; ++point) last_opening = std::max(last_opening, opening(point));
  overruns.push_back(likeliest(
      end, limit ? course.departure + *limit - gates.back().offset
                 : last_opening + kSurveyedDeviate * std::sqrt(moments.variance(0, end))));
  if (!limit) overruns.back().deviate = std::min(overruns.back().deviate, kSurveyedDeviate);
  return overruns;
}

Exposure driving_in(Exposure sums) {
  sums.service = {};
  return sums;
}

/// The likeliest, of which no two are nearly the same event.
std::vector<Overrun> worth_leaning_to(std::vector<Overrun> overruns, const ClockMoments& moments) {
  constexpr double kTwinsCorrelation = 0.9;
  std::ranges::stable_sort(overruns, {}, &Overrun::deviate);
  std::vector<Overrun> chosen;
  for (const Overrun& one : overruns) {
    if (chosen.size() == kMostLeans || std::isinf(one.deviate) ||
        one.deviate > std::max(overruns.front().deviate, 1.5) + kWorthALean)
      break;
    const auto is_twin = [&](const Overrun& other) {
      return !one.is_of_driving && !other.is_of_driving &&
             moments.covariance(one.from, one.to, other.from, other.to) >
                 kTwinsCorrelation * std::sqrt(moments.variance(one.from, one.to) *
                                               moments.variance(other.from, other.to));
    };
    if (std::ranges::none_of(chosen, is_twin)) chosen.push_back(one);
  }
  return chosen;
}

/// A source that is taken as lognormal, and how many normal deviations it moves.
struct Pull {
  SourceIndex source;
  double deviation;  // of the time that it adds
  double skew;       // the deviation of its logarithm
  double move = 0;
};

/// To the likeliest way of overrunning (the design point of Hasofer and Lind), where each source
/// has moved in proportion to its slope there. A skewed one gets steeper, and may come to do it
/// all.
void pull_to_the_overrun(std::vector<Pull>& pulls, double deviate, double variance_of_others) {
  constexpr int kRounds = 4;
  for (int round = 0; round < kRounds; ++round) {
    double squares = variance_of_others;
    for (Pull& pull : pulls) {
      pull.move = pull.deviation * std::exp(pull.skew * (pull.move - pull.skew / 2));
      squares += pull.move * pull.move;
    }
    for (Pull& pull : pulls) pull.move *= deviate / std::sqrt(squares + 1e-300);
  }
}

std::vector<float> odds_for(const Overrun& overrun, const DayModel& model,
                            const RouteProgram& program, const routing::Course& course,
                            const ClockMoments& moments, std::size_t sources) {
  Exposure whole = moments.between(overrun.from, overrun.to);
  if (overrun.is_of_driving) whole = driving_in(whole);
  const double deviate = std::min(overrun.deviate, kFurthestLean);
  double unpulled = model.spreads().variance(whole);
  const double per_deviation = deviate / std::sqrt(unpulled);
  std::vector<float> odds(sources, 1);
  std::vector<Pull> pulls;
  const auto lean = [&](SourceIndex source, double mean, double cv) {
    if (source == kNoSource) return;
    pulls.push_back({source, mean * cv, Factor(cv).deviation()});
    unpulled -= mean * cv * mean * cv;
  };

  // An incident has the odds that exponential tilting would give it, but none is made likelier than
  // a quarter.
  const auto lean_delay = [&](SourceIndex source, const sim::Distribution& incident) {
    if (source == kNoSource || incident.is_fixed()) return;
    const double length = incident.upper_quantile(0);
    const double most = std::max(1.0, length / incident.mean() / 4);
    odds[source] = static_cast<float>(std::min(most, std::exp(per_deviation * length / 2)));
  };

  const RouteProgram::StepSources* leg = nullptr;
  for (const routing::Step& step : course.steps) {
    const auto point = static_cast<int>(course.index_of(step)) + 1;
    const RouteProgram::StepSources& own = program.sources_of(point - 1);
    if (step.sets_out) leg = &own;
    if (leg != nullptr && !step.is_break() && point > overrun.from && point <= overrun.to) {
      lean(leg->leg, step.leg.time, std::min(model.leg_noise(step.leg).cv(), 1.0));
      lean_delay(leg->leg_incident, model.leg_incident(step.leg));
    }
    if (!step.is_customer() || point < overrun.from || point >= overrun.to || overrun.is_of_driving)
      continue;
    lean(own.service, step.service, std::min(model.own_service(step.stop).cv(), 2.0));
    lean_delay(own.stop_incident, model.stop_incident(step));
  }
  if (overrun.from == 0 && !overrun.is_of_driving)
    lean(program.start_delay(), model.start_delay().mean(), model.start_delay().cv());
  lean(program.route_factor(), whole.service.mean, model.route_factor(course.vehicle_type).cv());
  pull_to_the_overrun(pulls, deviate, std::max(0.0, unpulled));
  for (const Pull& pull : pulls)
    odds[pull.source] = static_cast<float>(std::exp(kLogOddsPerDeviation * pull.move));
  return odds;
}

}  // namespace

Leans::Leans(const DayModel& model, const RouteProgram& program, std::size_t sources,
             std::optional<double> limit, std::size_t tile_days)
    : tile_days_(tile_days), rows_(kMostLeans + 1, tile_days) {
  constexpr double kSlownessOfALateDay = 1.15;
  routing::FrozenCourse frozen;
  const routing::Course& course =
      program.course().roads().has_traffic()
          ? frozen.at(program.course(), program.course().departure, kSlownessOfALateDay)
          : program.course();
  ClockMoments moments;
  moments.measure(course, model.spreads());
  std::vector<Overrun> overruns = overruns_of(course, moments, limit);
  const int end = moments.last_point();
  overruns.push_back(
      {0, end,
       deviate_for(course.vehicle().max_travel_time - program.with_mean_times().travel,
                   model.spreads().of(driving_in(moments.between(0, end)))),
       true});
  overruns = worth_leaning_to(std::move(overruns), moments);

  for (const Overrun& overrun : overruns)
    leans_.push_back({1, odds_for(overrun, model, program, course, moments, sources)});
  // Each further lane goes to the lean with the most risk for each that it has.
  for (std::size_t lanes = leans_.size(); lanes > 0 && lanes + kPlainLanes < sim::kLanes; ++lanes) {
    const auto claim = [&](const Lean& lean) {
      return sim::normal_tail(std::min(overruns[&lean - leans_.data()].deviate, kFurthestLean)) /
             static_cast<double>(lean.lanes);
    };
    ++std::ranges::max_element(leans_, {}, claim)->lanes;
  }
}

void Leans::start_tile(std::size_t round) {
  first_lane_ = 7 * round;
  for (std::size_t i = 0; i < leans_.size(); ++i) std::ranges::fill(rows_.row(i, tile_days_), 1);
}

// A draw that is passed with chance q has, under odds r, the density 1 / (1/√r + (√r − 1/√r) q)².
void Leans::draw(SourceIndex source, Draws& draws) {
  sim::Leaning leaning{.ranks = rows_.row(kMostLeans, tile_days_)};
  leaning.odds.fill(1);
  std::size_t lane = first_lane_;
  for (const Lean& lean : leans_) {
    for (std::size_t i = 0; i < lean.lanes; ++i)
      leaning.odds[lane++ % sim::kLanes] = lean.odds[source];
  }
  draws.draw_leaning(source, leaning);
  for (std::size_t i = 0; i < leans_.size(); ++i) {
    const float root = std::sqrt(leans_[i].odds[source]);
    if (root != 1)
      sim::multiply_by_line(leaning.ranks, root - 1 / root, 1 / root, rows_.row(i, tile_days_));
  }
}

void Leans::weigh(sim::Row weights) {
  std::size_t plain = sim::kLanes;
  for (const Lean& lean : leans_) plain -= lean.lanes;
  const auto share = [](std::size_t lanes) { return static_cast<float>(lanes) / sim::kLanes; };
  std::ranges::fill(weights, share(plain));
  for (std::size_t i = 0; i < leans_.size(); ++i)
    sim::add_inverse_squares(rows_.row(i, tile_days_), share(leans_[i].lanes), weights);
  sim::invert(weights);
}

}  // namespace routesim::models
