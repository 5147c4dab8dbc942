#include "routesim/sim/distribution.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <stdexcept>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "sim/distributions/shape.hpp"

namespace routesim::sim {
namespace {

constexpr std::array<std::string_view, 13> kFamilyNames = {
    "fixed",   "lognormal",  "gamma", "log-logistic", "weibull", "exponential", "normal",
    "uniform", "triangular", "pert",  "empirical",    "mixture", "custom"};

std::string letters_of(std::string_view name) {
  std::string letters;
  for (const unsigned char c : name) {
    if (c != '-' && c != '_' && c != ' ') letters += static_cast<char>(std::tolower(c));
  }
  return letters;
}

/// E[min(Y, top)ᵏ] for the shape Y.
double limited_power(const detail::Shape& shape, int k, double top) {
  const double beyond = std::isinf(top) ? 0 : std::pow(top, k) * shape.survival(top);
  return shape.partial_moment(k, top) + beyond;
}

CentralMoments moments_up_to(int order, const detail::Form& form, double top) {
  top = std::min(top, form.cap);
  if (form.scale == 0 || top <= form.shift) return {.mean = std::min(top, form.shift)};
  const double standard_top = (top - form.shift) / form.scale;
  const double m1 = limited_power(*form.shape, 1, standard_top);
  const double m2 = limited_power(*form.shape, 2, standard_top);
  const double third =
      order < 3 ? 0 : limited_power(*form.shape, 3, standard_top) - 3 * m1 * m2 + 2 * m1 * m1 * m1;
  return {.mean = form.shift + form.scale * m1,
          .variance = form.scale * form.scale * std::max(0.0, m2 - m1 * m1),
          .third = std::pow(form.scale, 3) * third};
}

}  // namespace

std::string_view name_of(Family family) {
  return kFamilyNames.at(static_cast<std::size_t>(family));
}

Family family_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (std::size_t i = 0; i < kFamilyNames.size(); ++i) {
    const auto family = static_cast<Family>(i);
    if (family == Family::kCustom) continue;  // it needs a function, so no file or flag can name it
    if (letters_of(name_of(family)) == letters_of(name)) return family;
    names.push_back(name_of(family));
  }
  throw std::invalid_argument(
      fmt::format("family is \"{}\"; it must be one of {}", name, fmt::join(names, ", ")));
}

Distribution::Distribution(detail::Form form) : form_(std::move(form)) {
  const CentralMoments moments = moments_up_to(2, form_, kInfinity);
  if (!std::isfinite(moments.mean)) {
    throw std::invalid_argument("these parameters give a mean too large to work with");
  }
  mean_ = moments.mean;
  variance_ = moments.variance;
}

const detail::Form& detail::form_of(const Distribution& distribution) { return distribution.form_; }

Distribution detail::with_form(Form form) { return Distribution(std::move(form)); }

Distribution Distribution::fixed(double value) {
  require_within("the value", value, 0);
  return Distribution({.scale = 0, .shift = value});
}

Distribution Distribution::scaled(double factor) const {
  require_within("the factor", factor, 0);
  if (factor == 0) return fixed(0);
  Distribution result = *this;
  result.form_ = {form_.shape, form_.scale * factor, form_.shift * factor, form_.cap * factor};
  result.mean_ *= factor;
  result.variance_ *= factor * factor;
  return result;
}

Distribution Distribution::shifted(double offset) const {
  require_within("shift", offset, 0);
  Distribution result = *this;
  result.form_.shift += offset;
  result.form_.cap += offset;
  result.mean_ += offset;
  return result;
}

Distribution Distribution::capped(double cap) const {
  if (cap >= form_.cap) return *this;
  require_within("cap", cap, 0);
  if (is_fixed()) return fixed(std::min(cap, mean_));
  if (cap <= form_.shift || cdf(cap) == 0) return fixed(cap);
  return Distribution({form_.shape, form_.scale, form_.shift, cap});
}

Family Distribution::family() const {
  return form_.scale == 0 ? Family::kFixed : form_.shape->family();
}

double Distribution::cv() const { return mean_ > 0 ? std::sqrt(variance_) / mean_ : 0; }

double Distribution::cdf(double x) const {
  if (x < form_.shift) return 0;
  if (is_fixed() || x >= form_.cap) return 1;
  return form_.shape->cdf((x - form_.shift) / form_.scale);
}

double Distribution::survival(double x) const {
  if (x < form_.shift) return 1;
  if (is_fixed() || x >= form_.cap) return 0;
  return form_.shape->survival((x - form_.shift) / form_.scale);
}

double Distribution::quantile(double p) const {
  require_within("the probability", p, 0, 1);
  if (is_fixed()) return mean_;
  const double standard = p <= 0.5 ? form_.shape->quantile(p) : form_.shape->upper_quantile(1 - p);
  return std::min(form_.cap, form_.shift + form_.scale * standard);
}

double Distribution::upper_quantile(double q) const {
  require_within("the probability", q, 0, 1);
  if (is_fixed() || q > 0.5) return quantile(1 - q);
  return std::min(form_.cap, form_.shift + form_.scale * form_.shape->upper_quantile(q));
}

CentralMoments limited_moments(const Distribution& distribution, double top) {
  return moments_up_to(3, detail::form_of(distribution), top);
}

Distribution stretched_about_its_mean(const Distribution& distribution, double factor) {
  const detail::Form& form = detail::form_of(distribution);
  const auto moved = [&](double x) {
    return distribution.mean() + factor * (x - distribution.mean());
  };
  const double least = factor == 1 ? form.shift : moved(form.shift);
  require_within("the least value", least, 0);
  return detail::with_form({form.shape, factor * form.scale, least, moved(form.cap)});
}

std::vector<PointMass> point_masses(const Distribution& distribution) {
  if (distribution.is_fixed()) return {{distribution.mean(), 1}};
  const detail::Form& form = detail::form_of(distribution);
  const double standard_cap = (form.cap - form.shift) / form.scale;
  double at_cap = std::isinf(form.cap) ? 0 : form.shape->survival(standard_cap);
  std::vector<PointMass> masses = form.shape->point_masses();
  for (; !masses.empty() && masses.back().value >= standard_cap; masses.pop_back())
    at_cap += masses.back().value == standard_cap ? masses.back().mass : 0;
  for (PointMass& point : masses) point.value = form.shift + form.scale * point.value;
  if (at_cap > 0) masses.push_back({form.cap, at_cap});
  return masses;
}

std::vector<std::pair<double, Distribution>> components_of(const Distribution& distribution) {
  if (distribution.family() != Family::kMixture) return {{1, distribution}};
  const detail::Form& form = detail::form_of(distribution);
  auto components = form.shape->components();
  for (auto& [weight, component] : components) {
    component = component.scaled(form.scale).shifted(form.shift).capped(form.cap);
  }
  return components;
}

}  // namespace routesim::sim
