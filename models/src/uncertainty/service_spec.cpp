#include "models/uncertainty/service_spec.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

#include "sim/distributions/shape.hpp"

namespace routesim::models {
namespace {

using sim::Distribution;
using sim::Family;

/// Stretches `shape` until shift + shape, once capped, has this mean.
Distribution fitted_to_mean(const Distribution& shape, double mean, double shift, double cap) {
  if (mean == shift) return Distribution::fixed(mean);
  if (shape.mean() == 0)
    throw std::invalid_argument("a time that is always 0 cannot be scaled to a mean");
  const auto stretched = [&](double factor) {
    return shape.scaled(factor).shifted(shift).capped(cap);
  };
  const double least = (mean - shift) / shape.mean();
  if (std::isinf(cap) || shape.is_fixed()) return stretched(least);
  constexpr double kMostStretch = 1e6;
  const double reachable = stretched(least * kMostStretch).mean();
  if (reachable < mean) {
    throw std::invalid_argument(fmt::format(
        "the mean is {:g}; under a cap of {:g} it must be below {:g}", mean, cap, reachable));
  }
  const auto mean_at = [&](double log_factor) {
    return stretched(least * std::exp(log_factor - 1)).mean();
  };
  return stretched(least *
                   std::exp(sim::solve_rising(mean_at, mean, 1, 1 + std::log(kMostStretch)) - 1));
}

/// The layers so far, merged. `spec_` states a mean only while that mean is to be imposed.
class Resolver {
 public:
  explicit Resolver(double demand) : demand_(demand) {}

  void apply(const ServiceSpec& layer) {
    if (!layer.components.empty() && spec_.components.empty() && !spec_.given)
      ordinary_ = {.family = spec_.family, .spread = spec_.spread};
    const bool changes_family = layer.family && layer.family != spec_.family;
    if ((changes_family || layer.spread) && !layer.given && layer.components.empty())
      reduce_to_mean_and_cv();
    if (changes_family) {
      spec_.family = layer.family;
      if (layer.family == Family::kFixed || layer.family == Family::kExponential)
        spec_.spread.reset();
    }
    if (layer.spread) {
      spec_.spread = layer.spread;
      if (!layer.family && spec_.family == Family::kFixed) spec_.family.reset();
    }
    if (layer.given || !layer.components.empty()) take_whole(layer);
    if (layer.mean) spec_.base = spec_.rate = std::nullopt;
    if (layer.states_mean()) spec_.mean = layer.mean;
    for (const auto member :
         {&ServiceSpec::base, &ServiceSpec::rate, &ServiceSpec::shift, &ServiceSpec::cap}) {
      if (layer.*member) spec_.*member = layer.*member;
    }
  }

  [[nodiscard]] Distribution finish() const {
    const double shift = spec_.shift.value_or(0);
    const double cap = spec_.cap.value_or(sim::kInfinity);
    if (!spec_.states_mean()) return unshifted(0).shifted(shift).capped(cap);
    const double mean =
        spec_.mean.value_or(spec_.base.value_or(0) + spec_.rate.value_or(0) * demand_);
    if (mean == 0) return Distribution::fixed(0);
    if (mean < shift || mean > cap) {
      throw std::invalid_argument(
          mean < shift
              ? fmt::format("the mean is {:g}; with a shift of {:g} it must be at least that", mean,
                            shift)
              : fmt::format("the mean is {:g}; under a cap of {:g} it must be below that", mean,
                            cap));
    }
    return mean == shift ? Distribution::fixed(mean)
                         : fitted_to_mean(unshifted(mean - shift), mean, shift, cap);
  }

 private:
  static bool is_whole(const ServiceSpec& spec) {
    return spec.given ||
           (!spec.components.empty() && std::ranges::all_of(spec.components, has_own_mean));
  }
  static bool has_own_mean(const ServiceSpec& spec) { return spec.states_mean() || is_whole(spec); }

  void take_whole(const ServiceSpec& layer) {
    spec_.given = layer.given;
    spec_.components = layer.components;
    spec_.spread.reset();
    if (is_whole(layer)) spec_.mean = spec_.base = spec_.rate = std::nullopt;
  }

  /// A later layer replaces part of a whole distribution; the rest lives on as its mean and CV.
  void reduce_to_mean_and_cv() {
    if (!spec_.given && spec_.components.empty()) {
      if (spec_.family == Family::kExponential) spec_.spread = {SpreadSpec::Kind::kCv, 1};
      return;
    }
    const Distribution whole = finish();
    // A spread comes before the cap, which goes on applying.
    Resolver uncapped = *this;
    uncapped.spec_.cap.reset();
    const double cv = uncapped.finish().cv();
    if (!spec_.states_mean()) spec_.mean = whole.mean();
    spec_.spread = {SpreadSpec::Kind::kCv, std::isinf(cv) ? whole.cv() : cv};
    spec_.given.reset();
    spec_.components.clear();
  }

  /// The distribution above the shift, whose mean, where one is imposed, is `mean`.
  [[nodiscard]] Distribution unshifted(double mean) const {
    if (spec_.given) return *spec_.given;
    if (!spec_.components.empty()) return mixture(mean);
    const Family family = spec_.family.value_or(Family::kLognormal);
    if (!spec_.spread) {
      if (family == Family::kEmpirical || family == Family::kMixture) {
        throw std::invalid_argument(
            fmt::format("the {} family needs its {} from a model file", sim::name_of(family),
                        family == Family::kMixture ? "components" : "values"));
      }
      return family == Family::kExponential ? Distribution::exponential(mean)
                                            : Distribution::fixed(mean);
    }
    const double whole_mean = mean + spec_.shift.value_or(0);
    const auto [kind, value] = *spec_.spread;
    double cv = value * (whole_mean / mean);
    if (kind == SpreadSpec::Kind::kStdDev) cv = value / mean;
    if (kind == SpreadSpec::Kind::kVariancePerMean) cv = std::sqrt(value * whole_mean) / mean;
    return Distribution::with_mean(family, mean, cv);
  }

  /// The components that state no mean all get the one that gives the mixture its own. They keep
  /// the stop's spread too, unless they state one.
  [[nodiscard]] Distribution mixture(double mean) const {
    double total_weight = 0;
    double open_weight = 0;
    double stated = 0;
    for (const ServiceSpec& part : spec_.components) {
      total_weight += part.weight;
      if (has_own_mean(part)) {
        stated += part.weight * resolve(std::array{&part}, demand_).mean();
      } else {
        open_weight += part.weight;
      }
    }
    if (open_weight > 0 && mean * total_weight < stated) {
      throw std::invalid_argument(
          fmt::format("the mean is {:g}; the components that state their own already add {:g}, so "
                      "it must be at least that",
                      mean, stated / total_weight));
    }
    ServiceSpec rest = ordinary_;
    rest.mean = open_weight > 0 ? (mean * total_weight - stated) / open_weight : 0;
    std::vector<std::pair<double, Distribution>> parts;
    parts.reserve(spec_.components.size());
    for (const ServiceSpec& part : spec_.components)
      parts.emplace_back(part.weight,
                         has_own_mean(part)
                             ? resolve(std::array{&part}, demand_)
                             : resolve(std::array<const ServiceSpec*, 2>{&rest, &part}, demand_));
    return Distribution::mixture(parts);
  }

  double demand_;
  ServiceSpec spec_;
  ServiceSpec ordinary_;  // the family and the spread before a mixture replaced them
};

}  // namespace

Distribution resolve(std::span<const ServiceSpec* const> layers, double demand) {
  Resolver resolver(demand);
  for (const ServiceSpec* layer : layers) resolver.apply(*layer);
  return resolver.finish();
}

}  // namespace routesim::models
