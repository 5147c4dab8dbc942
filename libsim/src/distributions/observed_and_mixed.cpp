// Distributions made from other things: observed values, and mixtures.
#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "sim/distributions/shape.hpp"

namespace routesim::sim {
namespace {

class Empirical final : public detail::Shape {
 public:
  explicit Empirical(std::vector<double> sorted)
      : Shape(Family::kEmpirical), values_(std::move(sorted)), power_sums_(1) {
    for (const double value : values_) {
      const auto [first, second, third] = power_sums_.back();
      power_sums_.push_back({first + value, second + value * value, third + value * value * value});
      if (masses_.empty() || masses_.back().value != value) masses_.push_back({value, 0});
      masses_.back().mass += 1 / size();
    }
  }

  double quantile(double p) const override {
    return values_[static_cast<std::size_t>(
        std::clamp(std::ceil(p * size()) - 1, 0.0, size() - 1))];
  }
  double survival(double x) const override {
    return static_cast<double>(values_.size() - count_up_to(x)) / size();
  }
  double partial_moment(int k, double x) const override {
    return power_sums_[count_up_to(x)].at(k - 1) / size();
  }
  std::vector<PointMass> point_masses() const override { return masses_; }

  std::vector<double> equally_likely_values() const override { return values_; }

 private:
  double size() const { return static_cast<double>(values_.size()); }
  std::size_t count_up_to(double x) const {
    return std::ranges::upper_bound(values_, x) - values_.begin();
  }

  std::vector<double> values_;
  std::vector<std::array<double, 3>> power_sums_;  // over the first i values
  std::vector<PointMass> masses_;
};

/// No component is itself a mixture.
class Mixture final : public detail::Shape {
 public:
  explicit Mixture(std::vector<std::pair<double, Distribution>> components)
      : Shape(Family::kMixture), components_(std::move(components)) {}

  double quantile(double p) const override {
    const double high = greatest([&](const Distribution& part) { return part.quantile(p); });
    return solve_rising([&](double x) { return cdf(x); }, p, 0, high);
  }
  double upper_quantile(double q) const override {
    const double high = greatest([&](const Distribution& part) { return part.upper_quantile(q); });
    return solve_rising([&](double x) { return -survival(x); }, -q, 0, high);
  }
  double cdf(double x) const override {
    return weighted([&](const Distribution& part) { return part.cdf(x); });
  }
  double survival(double x) const override {
    return weighted([&](const Distribution& part) { return part.survival(x); });
  }
  double partial_moment(int k, double x) const override {
    return weighted([&](const Distribution& part) {
      const auto [mean, variance, third] = limited_moments(part, x);
      const std::array raw = {mean, variance + mean * mean,
                              third + 3 * mean * variance + mean * mean * mean};
      return raw.at(k - 1) - (std::isinf(x) ? 0 : std::pow(x, k) * part.survival(x));
    });
  }
  std::vector<PointMass> point_masses() const override {
    std::vector<PointMass> masses;
    for (const auto& [weight, part] : components_) {
      for (const auto [value, mass] : sim::point_masses(part)) {
        masses.push_back({value, weight * mass});
      }
    }
    std::ranges::stable_sort(masses, {}, &PointMass::value);
    return masses;
  }
  std::vector<std::pair<double, Distribution>> components() const override { return components_; }

 private:
  using Measure = std::function<double(const Distribution&)>;

  double weighted(const Measure& measure) const {
    double sum = 0;
    for (const auto& [weight, part] : components_) sum += weight * measure(part);
    return sum;
  }
  double greatest(const Measure& measure) const {
    double most = 0;
    for (const auto& [weight, part] : components_) most = std::max(most, measure(part));
    return most;
  }

  std::vector<std::pair<double, Distribution>> components_;
};

}  // namespace

Distribution Distribution::empirical(std::vector<double> values) {
  if (values.empty()) throw std::invalid_argument("values is empty; give at least one");
  for (const double value : values) require_within("an observed value", value, 0);
  std::ranges::sort(values);
  if (values.front() == values.back()) return fixed(values.front());
  return Distribution({.shape = std::make_shared<Empirical>(std::move(values))});
}

Distribution Distribution::mixture(const std::vector<std::pair<double, Distribution>>& components) {
  if (components.empty()) throw std::invalid_argument("a mixture needs at least one component");
  double total = 0;
  for (const auto& [weight, component] : components) {
    require_above("weight", weight, 0);
    total += weight;
  }
  std::vector<std::pair<double, Distribution>> flat;
  for (const auto& [weight, component] : components) {
    for (const auto& [share, part] : components_of(component)) {
      flat.emplace_back(share * weight / total, part);
    }
  }
  if (flat.size() == 1) return flat.front().second;
  return Distribution({.shape = std::make_shared<Mixture>(std::move(flat))});
}

}  // namespace routesim::sim
