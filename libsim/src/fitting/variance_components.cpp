#include "sim/fitting/variance_components.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/students_t.hpp>

#include "sim/distributions/shape.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::sim {
namespace {

using Values = std::vector<double>;
using Classes = std::array<bool, 2>;
constexpr double kMostVariance = 9;

/// Deviations whose variance is a component's plus their own `noises`.
struct Evidence {
  Values deviations;
  Values noises;
  double freedom = 0;
  double noise_freedom = 0;
  double scale = 1;  ///< on the sum below, so that its mean is `freedom`
  Values emphases;   ///< they average 1; empty for all alike

  /// Weighs each squared deviation by its precision at this variance, so that a few tiny levels
  /// with wild values do not outvote the large ones. `kurtoses` are those of the noises, if known.
  void emphasise(double variance, const Values& kurtoses = {}) {
    const auto count = static_cast<double>(noises.size());
    for (std::size_t i = 0; i < noises.size(); ++i) {
      const double total = noises[i] + variance;
      const double excess = kurtoses.empty() ? 0 : kurtoses[i] * std::pow(noises[i] / total, 2);
      emphases.push_back(1 / (total * (2 + excess)));
    }
    const double mean = std::accumulate(emphases.begin(), emphases.end(), 0.0) / count;
    for (double& emphasis : emphases) emphasis /= mean;
    const double kept =
        count / std::inner_product(emphases.begin(), emphases.end(), emphases.begin(), 0.0);
    scale *= kept;
    freedom *= kept;
  }

  [[nodiscard]] double squares(double variance) const {
    double sum = 0;
    for (std::size_t i = 0; i < noises.size(); ++i)
      sum += (emphases.empty() ? 1 : emphases[i]) * deviations[i] * deviations[i] /
             (noises[i] + variance);
    return scale * sum;
  }
  /// The variance that makes the mean square this large.
  [[nodiscard]] double variance_at(double mean_square) const {
    const double goal = freedom * mean_square;
    if (squares(0) <= goal) return 0;
    if (squares(kMostVariance) >= goal) return kMostVariance;
    return solve_rising([&](double variance) { return 1 / squares(variance); }, 1 / goal, 0,
                        kMostVariance);
  }
  void describe(Component& component) const {
    const boost::math::fisher_f_distribution<double, InDoubles> ratio(freedom, noise_freedom);
    component.low = variance_at(quantile(ratio, 0.975));
    component.high = variance_at(quantile(ratio, 0.025));
    component.freedom = freedom;
    double precision = 0;
    for (const double noise : noises) precision += 1 / (noise + component.variance);
    component.noise = static_cast<double>(noises.size()) / precision - component.variance;
  }
};

/// Works on the logarithms, linearised about the shrunk factors so that small cells and zeros
/// cause no bias.
class Layout {
 public:
  Layout(std::span<const Cell> cells, Scatter scatter)
      : cells_(cells),
        scatter_(scatter),
        expected_(cells.size(), 1),
        working_(cells.size()),
        noises_(cells.size()),
        weights_(cells.size()) {
    for (const Cell& cell : cells) kurtoses_.push_back(scatter.kurtosis / cell.count);
    for (std::size_t kind = 0; kind < 2; ++kind) {
      for (const Cell& cell : cells) {
        counts_.at(kind).resize(std::max<std::size_t>(counts_[kind].size(), cell.levels[kind] + 1));
        counts_[kind][cell.levels[kind]] += cell.count;
      }
    }
  }

  /// How many numbers these classes' fixed effects take, the overall mean included.
  [[nodiscard]] double rank(Classes classes) const {
    const auto levels = [&](std::size_t kind) {
      return static_cast<double>(std::ssize(counts_[kind]) -
                                 std::ranges::count(counts_[kind], 0.0));
    };
    if (!classes[0] || !classes[1]) return classes[0] ? levels(0) : classes[1] ? levels(1) : 1;
    std::vector<std::size_t> parents(counts_[0].size() + counts_[1].size());
    std::iota(parents.begin(), parents.end(), 0);
    const auto root = [&](std::size_t level) {
      while (parents[level] != level) level = parents[level] = parents[parents[level]];
      return level;
    };
    double joins = 0;
    for (const Cell& cell : cells_) {
      const std::size_t first = root(cell.levels[0]);
      const std::size_t second = root(counts_[0].size() + cell.levels[1]);
      if (first != second) ++joins;
      parents[first] = second;
    }
    return joins;
  }

  Components fit(Classes classes) {
    constexpr int kRounds = 4;
    Components result;
    for (int round = 1; round <= kRounds; ++round) {
      weigh(result.cells.variance);
      const double freedom = static_cast<double>(cells_.size()) - rank(classes);
      Evidence own{fit_effects(classes, {}).residuals, noises_, freedom, scatter_.freedom};
      own.emphasise(result.cells.variance, kurtoses_);
      result.cells.variance = own.variance_at(1);
      if (round == kRounds) own.describe(result.cells);
      weigh(result.cells.variance);
      for (std::size_t kind = 0; kind < 2; ++kind) {
        if (!classes.at(kind)) continue;
        Evidence evidence = evidence_for(kind, classes, own.freedom);
        std::optional<Component>& found = result.classes.at(kind);
        evidence.emphasise(found ? found->variance : 0);
        Component& component = found.emplace();
        component.variance = evidence.variance_at(1);
        if (round == kRounds) evidence.describe(component);
      }
      shrink(classes, result);
    }
    return result;
  }

 private:
  struct Effects {
    double overall = 0;
    std::array<Values, 2> of_levels;
    std::array<Values, 2> precisions;
    Values residuals;
  };

  void weigh(double cell_variance) {
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      working_[i] = std::log(expected_[i]) + cells_[i].mean / expected_[i] - 1;
      noises_[i] = std::max(scatter_.variance, 1e-9) * (1 + cell_variance) / cells_[i].count;
      weights_[i] = 1 / (noises_[i] + cell_variance);
    }
  }

  /// Weighted least squares by backfitting. A ridge is 1 over a class's variance, or 0 for fixed
  /// effects.
  [[nodiscard]] Effects fit_effects(Classes classes, std::array<double, 2> ridges) const {
    constexpr int kMostSweeps = 100;
    Effects effects{.residuals = working_};
    effects.overall = std::inner_product(weights_.begin(), weights_.end(), working_.begin(), 0.0) /
                      std::accumulate(weights_.begin(), weights_.end(), 0.0);
    for (double& residual : effects.residuals) residual -= effects.overall;
    for (std::size_t kind = 0; kind < 2; ++kind) {
      effects.of_levels.at(kind).resize(counts_[kind].size());
      effects.precisions.at(kind) = sums_by_level(kind, [](std::size_t) { return 1; });
    }
    double change = 1;
    for (int sweep = 0; sweep < kMostSweeps && change > 1e-4; ++sweep) {
      change = 0;
      for (std::size_t kind = 0; kind < 2; ++kind) {
        if (classes.at(kind)) change = std::max(change, refit(kind, ridges.at(kind), effects));
      }
    }
    return effects;
  }

  /// Returns the greatest change.
  double refit(std::size_t kind, double ridge, Effects& effects) const {
    Values steps = sums_by_level(kind, [&](std::size_t i) { return effects.residuals[i]; });
    double change = 0;
    for (std::size_t level = 0; level < steps.size(); ++level) {
      double& effect = effects.of_levels.at(kind)[level];
      steps[level] = (steps[level] - ridge * effect) /
                     std::max(effects.precisions.at(kind)[level] + ridge, 1e-300);
      effect += steps[level];
      change = std::max(change, std::abs(steps[level]));
    }
    for (std::size_t i = 0; i < cells_.size(); ++i)
      effects.residuals[i] -= steps[cells_[i].levels.at(kind)];
    return change;
  }

  template <class Term>
  [[nodiscard]] Values sums_by_level(std::size_t kind, Term term) const {
    Values sums(counts_.at(kind).size());
    for (std::size_t i = 0; i < cells_.size(); ++i)
      sums[cells_[i].levels.at(kind)] += weights_[i] * term(i);
    return sums;
  }

  [[nodiscard]] double weighted_squares(const Values& residuals) const {
    double sum = 0;
    for (std::size_t i = 0; i < cells_.size(); ++i)
      sum += weights_[i] * residuals[i] * residuals[i];
    return sum;
  }

  /// What the class explains beyond the other, level by level.
  [[nodiscard]] Evidence evidence_for(std::size_t kind, Classes classes, double freedom) const {
    const std::size_t other = 1 - kind;
    Classes fewer = classes;
    fewer.at(kind) = false;
    const Effects reduced = fit_effects(fewer, {});
    const Values scores = sums_by_level(kind, [&](std::size_t i) { return reduced.residuals[i]; });

    std::map<std::pair<std::uint32_t, std::uint32_t>, double> crossings;
    for (std::size_t i = 0; i < cells_.size(); ++i)
      crossings[{cells_[i].levels.at(kind), fewer.at(other) ? cells_[i].levels.at(other) : 0}] +=
          weights_[i];
    const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
    Values information = reduced.precisions.at(kind);
    for (const auto& [levels, weight] : crossings)
      information[levels.first] -=
          weight * weight / (fewer.at(other) ? reduced.precisions.at(other)[levels.second] : total);

    Evidence evidence{.freedom = rank(classes) - rank(fewer), .noise_freedom = freedom};
    const auto is_informed = [&](double amount) { return amount > 1e-12 * total; };
    const double spread =
        static_cast<double>(std::ranges::count_if(information, is_informed)) / evidence.freedom;
    for (std::size_t level = 0; level < scores.size(); ++level) {
      if (!is_informed(information[level])) continue;
      evidence.deviations.push_back(scores[level] / information[level] / std::sqrt(spread));
      evidence.noises.push_back(1 / (information[level] * spread));
    }
    const double explained =
        weighted_squares(reduced.residuals) - weighted_squares(fit_effects(classes, {}).residuals);
    evidence.scale = std::max(explained, 0.0) / std::max(evidence.squares(0), 1e-300);
    return evidence;
  }

  void shrink(Classes classes, Components& result) {
    std::array<double, 2> ridges{};
    for (std::size_t kind = 0; kind < 2; ++kind) {
      if (const auto& component = result.classes.at(kind))
        ridges.at(kind) = 1 / std::max(component->variance, 1e-12);
    }
    const Effects effects = fit_effects(classes, ridges);
    const double observations = std::accumulate(counts_[0].begin(), counts_[0].end(), 0.0);
    for (std::size_t kind = 0; kind < 2; ++kind) {
      auto& component = result.classes.at(kind);
      for (std::size_t level = 0; component && level < counts_.at(kind).size(); ++level) {
        component->factors.push_back(std::exp(effects.of_levels.at(kind)[level]));
        component->doubts.push_back(1 / (effects.precisions.at(kind)[level] + ridges.at(kind)));
        component->concentration += std::pow(counts_.at(kind)[level] / observations, 2);
      }
    }
    Component& own = result.cells;
    own.factors.clear();
    own.doubts.clear();
    own.concentration = 0;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      expected_[i] = std::exp(std::clamp(working_[i] - effects.residuals[i], -5.0, 5.0));
      const double trust = own.variance * weights_[i];
      own.factors.push_back(1 + trust * (cells_[i].mean / expected_[i] - 1));
      own.doubts.push_back(own.variance * (1 - trust));
      own.concentration += std::pow(cells_[i].count / observations, 2);
    }
  }

  std::span<const Cell> cells_;
  Scatter scatter_;
  std::array<Values, 2> counts_;  // of observations, for each level
  Values expected_;               // for each cell, as are the rest
  Values working_;
  Values noises_;
  Values weights_;
  Values kurtoses_;
};

}  // namespace

std::optional<Components> fit_components(std::span<const Cell> cells, Scatter scatter,
                                         std::array<bool, 2> wanted) {
  constexpr double kLeastShareLeft = 0.2;
  if (cells.size() < 2 || scatter.freedom < 1) return std::nullopt;
  Layout layout(cells, scatter);
  const double rank = layout.rank(wanted);
  const auto count = static_cast<double>(cells.size());
  if (count - rank < std::max(1.0, kLeastShareLeft * count)) return std::nullopt;
  if ((wanted[0] && rank == layout.rank({false, wanted[1]})) ||
      (wanted[1] && rank == layout.rank({wanted[0], false})))
    return std::nullopt;
  return layout.fit(wanted);
}

double student_quantile(double freedom, double probability) {
  return quantile(boost::math::students_t_distribution<double, InDoubles>(freedom), probability);
}

}  // namespace routesim::sim
