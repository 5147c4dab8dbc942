#include "models/exact/sampled_route.hpp"

#include <algorithm>
#include <cmath>

#include "exact/leans.hpp"
#include "exact/weighted_days.hpp"
#include "models/simulation/clock_kernels.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kRoundDays = DayCells::kDays;
/// All the rows of so many days stay near the processor.
constexpr std::size_t kSampledTileDays = 512;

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
        draws_(sources_, Draws::Keep::kAll, kSampledTileDays),

        leans_(stochastic.day, program_, sources_.all().size(),
               effort == Effort::kSurvey ? std::nullopt : std::optional(limit), kSampledTileDays),
        sums_(program_, limit, kSampledTileDays, WeightedDays::Controls::kSurprises) {}

  [[nodiscard]] double origin() const { return program_.origin(); }

  void simulate(std::size_t round, std::span<float> ends, std::span<float> weights) {
    for (std::size_t first = 0; first < kRoundDays; first += kSampledTileDays) {
      const auto block = static_cast<std::uint32_t>((round * kRoundDays + first) / sim::kBlockDays);
      if (first % sim::kBlockDays == 0) draws_.start_block({0, Purpose::kJudge}, block);
      const sim::Row tile_weights = weights.subspan(first, kSampledTileDays);
      draw_tile(first, round, tile_weights);
      sums_.add_tile(draws_, ends.subspan(first, kSampledTileDays), tile_weights);
    }
  }

  [[nodiscard]] const WeightedDays& sums() const { return sums_; }

 private:
  void draw_tile(std::size_t first, std::size_t round, sim::Row weights) {
    const auto of_tile = [&](const std::vector<float>& row) {
      return std::span(row).subspan(first, kSampledTileDays);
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

  const DayCells& cells_;
  Sources sources_;
  RouteProgram program_;
  Draws draws_;

  Leans leans_;
  WeightedDays sums_;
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
  rounds.sums().add_amounts(sums.weight, score_);
}

// The variance comes from the differences between a day and the one in the same lane of the next
// cell. The two have the same lean and almost the same factors, so neither of those counts as
// noise.
void SampledRoute::tally(std::size_t round, double limit, Lateness& sums) const {
  const float latest = WeightedDays::latest_end(limit, origin_);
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
