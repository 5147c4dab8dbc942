#include "models/exact/sampled_route.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "exact/leans.hpp"
#include "models/simulation/clock_kernels.hpp"
#include "routing/course/tariff.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kRoundDays = DayCells::kDays;
/// All the rows of so many days stay near the processor.
constexpr std::size_t kTileDays = 512;

struct Rigour {
  /// A route's variance is kept under this times its risk. The variances of a plan's routes add up,
  /// so three standard errors of a plan at 95% are about 0.7 times the root of this.
  double variance_per_risk;
  std::size_t least_rounds;
  std::size_t most_rounds;
};

Rigour rigour_of(Effort effort, std::size_t steps) {
  constexpr std::size_t kMostRoundsOfAStep = 1200;
  if (effort == Effort::kRough) return {4e-6, 1, 4};
  if (effort == Effort::kSurvey) return {0, 2, 2};
  return {2.5e-7, 4, std::clamp<std::size_t>(kMostRoundsOfAStep / steps, 16, 128)};
}

bool closes(const routing::Step& step) { return step.deadline() != routing::kUnlimited; }

}  // namespace

/// The weighted mean of a quantity, counted from a value near it.
struct WeightedMean {
  double sum = 0;
  double squares = 0;

  void add(sim::ConstRow values, float centre, float floor, sim::ConstRow weights) {
    sim::LaneSum first;
    sim::LaneSum second;
    sim::add_weighted_moments(values, centre, floor, weights, first, second);
    sum += first.total();
    squares += second.total();
  }
};

/// Sums over the days, for the chance of being late.
struct SampledRoute::Lateness {
  double weight = 0;
  double late = 0;
  double squares = 0;
  std::vector<double> by_cell = std::vector<double>(DayCells::kCells);
  std::size_t rounds = 0;

  [[nodiscard]] double chance() const { return std::clamp(late / weight, 0.0, 1.0); }
  [[nodiscard]] double variance() const { return squares / (weight * weight); }
};

/// Simulates the days, and adds up all that does not depend on the limit asked about.
class SampledRoute::Rounds {
 public:
  Rounds(const StochasticProblem& stochastic, const routing::Course& course,
         const routing::Route& route, double limit, Effort effort)
      : cells_(stochastic.day.cells()),
        sources_(detail::tables_of(stochastic.model)),
        program_(stochastic.day, course, route, sources_, RouteProgram::Walk::kAlways),
        draws_(sources_, Draws::Keep::kAll, kTileDays),
        scratch_(kTileDays),
        leans_(stochastic.day, program_, sources_.all().size(),
               effort == Effort::kSurvey ? std::nullopt : std::optional(limit), kTileDays),
        limit_(limit),
        late_by_slot_(course.slots()),
        past_due_(has_late_terms(course.needs) ? course.customers : 0) {}

  [[nodiscard]] double origin() const { return program_.origin(); }

  void simulate(std::size_t round, std::span<float> ends, std::span<float> weights) {
    for (std::size_t first = 0; first < kRoundDays; first += kTileDays) {
      const auto block = static_cast<std::uint32_t>((round * kRoundDays + first) / sim::kBlockDays);
      if (first % sim::kBlockDays == 0) draws_.start_block({0, Purpose::kJudge}, block);
      const sim::Row tile_weights = weights.subspan(first, kTileDays);
      draw_tile(first, round, tile_weights);
      run_tile(ends.subspan(first, kTileDays), tile_weights);
    }
  }

  /// `weight` is that of all the days.
  void add_amounts(double weight, RouteScore& score) const {
    const routing::Schedule& day = program_.with_mean_times();
    const routing::Tariff tariff(program_.course().vehicle());
    const auto error = [&](const WeightedMean& mean) { return std::sqrt(mean.squares) / weight; };
    for (std::size_t slot = 0; slot < late_by_slot_.size(); ++slot)
      score.note_slot(
          slot, day.visits.size(), std::min(late_by_slot_[slot] / weight, score.late.value),
          slot < past_due_.size() ? std::optional(std::min(past_due_[slot] / weight, 1.0))
                                  : std::nullopt);
    score.lateness_cost = std::max(0.0, day.lateness_cost + lateness_.sum / weight);
    score.over_limit = Probability(std::min(over_limit_ / weight, score.late.value));
    score.drives_too_long = Probability(std::min(over_driving_ / weight, score.late.value));
    score.duration = day.duration - duration_.sum / weight;
    score.overtime = overtime_.sum / weight;
    score.cost = tariff.of_route(day.distance, day.travel - driving_.sum / weight, score.duration) +
                 tariff.of_overtime(score.overtime) + score.lateness_cost;
    score.errors = {error(overtime_),
                    tariff.of_driving(error(driving_)) + tariff.of_time(error(duration_)) +
                        tariff.of_overtime(error(overtime_)) + error(lateness_),
                    error(duration_), error(late_drops_), error(lateness_)};
  }

 private:
  void draw_tile(std::size_t first, std::size_t round, sim::Row weights) {
    const auto of_tile = [&](const std::vector<float>& row) {
      return std::span(row).subspan(first, kTileDays);
    };
    leans_.start_tile(round);
    for (SourceIndex source = 0; source < std::ssize(sources_.all()); ++source) {
      if (source == program_.day_factor()) {
        draws_.give(source, of_tile(cells_.on_service));
      } else if (source == program_.travel_factor()) {
        draws_.give(source, of_tile(cells_.on_travel));
      } else {
        leans_.draw(source, draws_);
      }
    }
    leans_.weigh(weights);
    sim::multiply(of_tile(cells_.weights), weights);
  }

  // Drops that are late even with mean times add nothing to the error, so both count from that
  // day's.
  void count_late_drops(const RouteRows& rows, sim::ConstRow weights) {
    constexpr float kAny = -std::numeric_limits<float>::infinity();
    const routing::Schedule& day = program_.with_mean_times();
    if (rows.late_drops.empty()) return late_drops_.add(rows.missed, 0, 0, weights);
    const auto usual = std::ranges::count_if(
        day.visits, [](const routing::Visit& visit) { return visit.past_due > 0; });
    late_drops_.add(rows.late_drops, static_cast<float>(usual), kAny, weights);
    lateness_.add(rows.lateness, static_cast<float>(day.lateness_cost), kAny, weights);
  }

  void run_tile(sim::Row ends, sim::ConstRow weights) {
    constexpr float kNoFloor = -std::numeric_limits<float>::infinity();
    const auto count_late = [&](const routing::Step& step, sim::ConstRow times, double origin) {
      if (step.deadline() != routing::kUnlimited)
        late_by_slot_[step.slot] +=
            sim::weight_above(times, latest_in_floats(step.deadline(), origin), weights);
    };
    const auto count_by_row = [&](std::size_t slot, sim::ConstRow late) {
      (slot < past_due_.size() ? past_due_ : late_by_slot_)[slot] +=
          sim::weight_above(late, 0, weights);
    };
    const RouteRows rows = program_.run(draws_, scratch_, kTileDays,
                                        {.observer = count_late, .on_late = count_by_row});
    const RouteRule& rule = program_.rule();
    // Only what the surprises do not explain is left to chance (control variates).
    const sim::Row duration = controls_.row(0, kTileDays);
    const sim::Row driving = controls_.row(1, kTileDays);
    program_.measure_surprises(draws_, scratch_, duration, driving);
    sim::add_scaled(driving, 1, duration);
    sim::add_scaled(rows.time, -1, duration);
    duration_.add(duration, -rule.centre, kNoFloor, weights);
    count_late_drops(rows, weights);
    if (limit_ != routing::kUnlimited) {
      overtime_.add(rows.time, static_cast<float>(limit_ - origin()), 0, weights);
      over_limit_ += sim::weight_above(rows.time, latest_in_floats(limit_, origin()), weights);
    }
    if (!rows.driving.empty()) {
      sim::add_scaled(rows.driving, -1, driving);
      driving_.add(driving, -rule.driving_centre, kNoFloor, weights);
      over_driving_ += sim::weight_above(
          rows.driving,
          latest_in_floats(program_.course().vehicle().max_travel_time, program_.certain_driving()),
          weights);
    }
    constexpr float kNever = 1e35F;
    std::ranges::copy(rows.time, ends.begin());
    sim::add_scaled(rows.missed, kNever, ends);
  }

  const DayCells& cells_;
  Sources sources_;
  RouteProgram program_;
  Draws draws_;
  RouteScratch scratch_;
  Leans leans_;
  double limit_;

  sim::RowStore controls_{2, kTileDays};

  WeightedMean duration_, driving_;  // how much less than with mean times
  WeightedMean overtime_, late_drops_, lateness_;
  double over_limit_ = 0;
  double over_driving_ = 0;
  std::vector<double> late_by_slot_;
  std::vector<double> past_due_;  // for each customer, where that differs
};

SampledRoute::SampledRoute(const StochasticProblem& stochastic, const routing::Course& course,
                           const routing::Route& route, double limit, Effort effort)
    : model_(&stochastic.day),
      has_a_deadline_(
          limit != routing::kUnlimited || course.vehicle().max_travel_time != routing::kUnlimited ||
          std::ranges::any_of(course.steps, closes) || std::ranges::any_of(course.loose, closes)) {
  const Rigour rigour = rigour_of(effort, course.steps.size());
  Rounds rounds(stochastic, course, route, limit, effort);
  origin_ = rounds.origin();
  Lateness sums;
  const auto is_precise = [&] {
    return sums.variance() <= rigour.variance_per_risk * sums.chance() ||
           // Nobody needs a third digit of a chance that is far from any target.
           (sums.chance() > 0.6 && effort == Effort::kRough);
  };
  while (sums.rounds < rigour.least_rounds || (sums.rounds < rigour.most_rounds && !is_precise())) {
    ends_.resize(ends_.size() + kRoundDays);
    weights_.resize(ends_.size());
    rounds.simulate(sums.rounds, std::span(ends_).last(kRoundDays),
                    std::span(weights_).last(kRoundDays));
    tally(sums.rounds, limit, sums);
  }
  score_ = score_of(sums);
  rounds.add_amounts(sums.weight, score_);
}

// The variance comes from the differences between a day and the one in the same lane of the next
// cell. The two have the same lean and almost the same factors, so neither of those counts as
// noise.
void SampledRoute::tally(std::size_t round, double limit, Lateness& sums) const {
  const float latest = std::min(latest_in_floats(limit, origin_), 1e34F);
  const sim::ConstRow ends = std::span(ends_).subspan(round * kRoundDays, kRoundDays);
  const sim::ConstRow weights = std::span(weights_).subspan(round * kRoundDays, kRoundDays);
  sums.late += sim::weight_above(ends, latest, weights);
  sums.weight += sim::weight_above(weights, 0, weights);
  ++sums.rounds;

  std::array<float, DayCells::kCells> by_cell;
  sums.squares +=
      tally_late_days(ends, latest, weights, static_cast<float>(sums.chance()), by_cell) / 2;
  for (std::size_t cell = 0; cell < by_cell.size(); ++cell) sums.by_cell[cell] += by_cell[cell];
}

RouteScore SampledRoute::score_of(const Lateness& sums) const {
  // The cells end about here, so a smaller risk that comes from the day's factors is not seen.
  constexpr double kBeyondTheCells = 2e-5;
  // That no day was late does not make it certain.
  constexpr double kNeverSeen = 1e-9;
  RouteScore score{.late = Probability(std::max(sums.chance(), has_a_deadline_ ? kNeverSeen : 0)),
                   .doubt = 3 * std::sqrt(sums.variance())};
  if (!model_->ties_routes()) return score;

  score.doubt = std::max(score.doubt, kBeyondTheCells);
  std::vector<float> chances(DayCells::kCells);
  for (std::size_t cell = 0; cell < chances.size(); ++cell)
    chances[cell] =
        static_cast<float>(sums.by_cell[cell] / (sums.weight * model_->cells().masses[cell]));
  score.late_by_cell = std::make_shared<const std::vector<float>>(std::move(chances));
  return score;
}

RouteScore SampledRoute::lateness(double limit) const {
  Lateness sums;
  while (sums.rounds < ends_.size() / kRoundDays) tally(sums.rounds, limit, sums);
  return score_of(sums);
}

}  // namespace routesim::models
