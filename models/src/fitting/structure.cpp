#include "fitting/structure.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/shared_factors.hpp"
#include "fitting/stop_means.hpp"
#include "models/uncertainty/model_file.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::models {
namespace {

using MaybeComponent = std::optional<sim::Component>;

double confirmed(const MaybeComponent& component) {
  return component && component->is_confirmed() ? component->variance : 0;
}

double estimated(const MaybeComponent& component) { return component ? component->variance : 0; }

double cv_with(double variance) {
  return std::min(std::sqrt(std::max(variance, 0.0)), kMaxSharedCv);
}

sim::Estimate cv_estimate(double variance, double low, double high) {
  return {cv_with(variance), (cv_with(high) - cv_with(low)) / (2 * 1.96), cv_with(low),
          cv_with(high)};
}

std::optional<sim::Estimate> cv_estimate(const MaybeComponent& component) {
  if (!component) return std::nullopt;
  return cv_estimate(confirmed(component), component->low, component->high);
}

/// A route's own factor times its crew's. The interval is Graybill and Wang's for a sum.
std::optional<sim::Estimate> route_cv_of(const SharedFactors& shared) {
  if (!shared.route || confirmed(shared.crew) == 0)
    return cv_estimate(shared.route || confirmed(shared.crew) == 0 ? shared.route : shared.crew);
  const sim::Component& route = *shared.route;
  const sim::Component crew = shared.crew.value_or(sim::Component());
  const double variance = (1 + route.variance) * (1 + crew.variance) - 1;
  return cv_estimate(variance,
                     variance - std::hypot(route.variance - route.low, crew.variance - crew.low),
                     variance + std::hypot(route.high - route.variance, crew.high - crew.variance));
}

/// By the delta method, with moments no lighter than a lognormal's: a sample seldom shows its own.
sim::Estimate own_cv_of(double variance, std::span<const double> ratios, double freedom) {
  const auto count = static_cast<double>(ratios.size());
  std::array<double, 3> moments{};  // the second to the fourth
  for (const double ratio : ratios) {
    const double square = (ratio - 1) * (ratio - 1);
    moments = {moments[0] + square / count, moments[1] + square * (ratio - 1) / count,
               moments[2] + square * square / count};
  }
  if (variance == 0 || moments[0] == 0) return sim::Estimate::exactly(0);
  const double observed =
      (moments[2] / (moments[0] * moments[0]) - 1) / 4 - moments[1] / moments[0] + moments[0];
  const double w = 1 + std::min(variance, 1.0);
  const double lognormal = (w * w * (w * w + 2 * w + 3) - 4) / 4 - (w + 1) * (w - 1);
  const double error = std::sqrt(std::max(observed, lognormal) / freedom);
  const double cv = std::sqrt(variance);
  const double reach = std::exp(std::min(sim::student_quantile(freedom, 0.975) * error, 5.0));
  return {cv, cv * error, cv / reach, cv * reach};
}

/// A variance that is a sum of estimates, with Satterthwaite's degrees of freedom.
class Estimated {
 public:
  explicit Estimated(double least_freedom) : least_freedom_(least_freedom) {}

  void add(double variance, double mean_square, double freedom) {
    variance_ += variance;
    if (variance > 0) doubt_ += mean_square * mean_square / freedom;
  }
  void add(const MaybeComponent& component, double weight) {
    if (component)
      add(weight * component->variance, weight * (component->variance + component->noise),
          component->freedom);
  }
  [[nodiscard]] double variance() const { return variance_; }
  [[nodiscard]] double freedom() const {
    return doubt_ > 0 ? std::max(least_freedom_, variance_ * variance_ / doubt_) : 1e9;
  }

 private:
  double least_freedom_;
  double variance_ = 0;
  double doubt_ = 0;
};

/// Sizes further factors so that a typical route's limit is the one that Student's t would give.
class Widening {
 public:
  Widening(const SharedFactors& shared, double own_variance, double rows, bool fits_means)
      : shared_(shared), own_(own_variance), rows_(rows), fits_means_(fits_means) {}

  /// For a crew with a factor of its own.
  [[nodiscard]] FitUncertainty for_known_crew() const {
    const Estimated sum = predictive(false);
    const double on_routes = estimated(shared_.route) * inflation(sum) - confirmed(shared_.route);
    return {cv_with(extra(sum, 0) - on_routes), cv_with(on_routes)};
  }

  [[nodiscard]] FitUncertainty for_any_crew() const {
    const FitUncertainty known = for_known_crew();
    const double on_routes =
        extra(predictive(true), confirmed(shared_.crew)) - known.mean_cv * known.mean_cv;
    return {known.mean_cv, std::max(known.route_cv, cv_with(on_routes))};
  }

  [[nodiscard]] sim::Estimate mean(double value) const {
    Estimated sum(1);
    sum.add(own_ / rows_, own_ / rows_, own_freedom());
    for (const MaybeComponent* component : {&shared_.route, &shared_.day, &shared_.crew})
      sum.add(*component, *component ? (*component)->concentration : 0);
    const double error = std::sqrt(sum.variance());
    const double reach = std::exp(sim::student_quantile(sum.freedom(), 0.975) * error);
    return {value, value * error, value / reach, value * reach};
  }

 private:
  /// Skewed times say less than normal ones would, and a sample with a low mean also has a low
  /// spread.
  [[nodiscard]] double own_freedom() const {
    constexpr double kLossPerVariance = 14;
    return std::max(rows_ - 1, 1.0) / (1 + kLossPerVariance * std::min(own_, 1.0));
  }

  /// Of a new route's mean time about the fitted one.
  [[nodiscard]] Estimated predictive(bool with_crew) const {
    const double refitted = fits_means_ ? 1 : 0;
    const double own = own_ * (1 / kTypicalStops + refitted / rows_);
    // Two or three drivers say little about the next, but firms do not keep one who takes twice as
    // long.
    Estimated sum(with_crew && confirmed(shared_.crew) > 0 ? 4 : 2);
    sum.add(own, own, own_freedom());
    for (const MaybeComponent* component : {&shared_.route, &shared_.day, &shared_.crew}) {
      if (*component && (with_crew || component != &shared_.crew))
        sum.add(*component, 1 + refitted * (*component)->concentration);
    }
    return sum;
  }

  static double inflation(const Estimated& sum) {
    return std::pow(sim::student_quantile(sum.freedom(), kTypicalLevel) /
                        sim::normal_tail_quantile(1 - kTypicalLevel),
                    2);
  }

  [[nodiscard]] double extra(const Estimated& sum, double of_crews) const {
    return sum.variance() * inflation(sum) - own_ / kTypicalStops - confirmed(shared_.route) -
           confirmed(shared_.day) - of_crews;
  }

  const SharedFactors& shared_;
  double own_;
  double rows_;
  bool fits_means_;
};

std::vector<FittedFactor> factors_of(const StopLog& log, const std::vector<Observation>& rows,
                                     Label crew, const SharedFactors& shared,
                                     std::optional<double> uncertainty) {
  std::vector<FittedFactor> crews(log[crew].names.size());
  for (const Observation& row : rows) ++crews[row[crew]].count;
  for (std::size_t label = 0; label < crews.size(); ++label) {
    crews[label].name = log[crew].names[label];
    crews[label].factor = sim::Estimate::exactly(1);
    if (confirmed(shared.crew) == 0 || label >= shared.crew->factors.size()) continue;
    const double factor = shared.crew->factors[label];
    const double error = std::sqrt(shared.crew->doubts[label]);
    crews[label].factor = {factor, factor * error, factor * std::exp(-1.96 * error),
                           factor * std::exp(1.96 * error)};
    crews[label].route_cv = cv_with(confirmed(shared.route));
    if (uncertainty) crews[label].uncertainty = joint_cv(*uncertainty, error);
  }
  std::erase_if(crews, [](const FittedFactor& one) { return one.name.empty() || one.count == 0; });
  std::ranges::sort(crews, {}, [](const FittedFactor& one) {
    return std::pair(-one.factor.mean, std::string_view(one.name));
  });
  return crews;
}

}  // namespace

void fit_structure(const StopLog& log, const std::vector<Observation>& rows,
                   const FitOptions& options, FitResult& result) {
  // Means and factors each need the other, so a first pass finds the paces roughly.
  std::vector<double> paces(rows.size(), 1);
  paces =
      fit_shared_factors(log, rows, StopMeans(log, rows, paces, options.min_observations).ratios(),
                         1, log.crew())
          .paces;
  StopMeans means(log, rows, paces, options.min_observations);
  means.fit_customers(paces);
  const std::vector<double> ratios = means.ratios();
  const SharedFactors shared =
      fit_shared_factors(log, rows, ratios, means.variance_left(), log.crew());

  TimeSums all;
  TimeSums times;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    all.add(ratios[row]);
    times.add(rows[row].time);
  }
  const double gross = all.squared_cv() / means.variance_left();
  const bool is_shared =
      confirmed(shared.route) + confirmed(shared.day) + confirmed(shared.crew) > 0;
  const double own = is_shared ? std::min(gross, shared.own.variance) : gross;
  means.describe((1 + gross) / (1 + own), result);

  const Widening widening(shared, own, all.count, !options.spread_only);
  if (!options.plain) {
    const FitUncertainty own_error = widening.for_any_crew();
    result.uncertainty = {own_error.mean_cv, own_error.route_cv, result.uncertainty.travel_cv};
  }
  result.shared = {
      widening.mean(times.mean()),
      own_cv_of(own, ratios, is_shared ? shared.own.freedom : std::max(1.0, all.count - 1)),
      route_cv_of(shared), cv_estimate(shared.crew), cv_estimate(shared.day)};
  for (const auto& [crew, factors] : {std::pair(Label::kDriver, &result.shared.drivers),
                                      std::pair(Label::kVehicle, &result.shared.vehicles)}) {
    if (!log[crew].is_there()) continue;
    const SharedFactors by_crew =
        crew == log.crew() ? shared
                           : fit_shared_factors(log, rows, ratios, means.variance_left(), crew);
    const double uncertainty =
        Widening(by_crew, own, all.count, !options.spread_only).for_known_crew().route_cv;
    *factors = factors_of(log, rows, crew, by_crew,
                          options.plain ? std::nullopt : std::optional(uncertainty));
  }
}

}  // namespace routesim::models
