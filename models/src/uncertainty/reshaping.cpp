#include "models/uncertainty/reshaping.hpp"

#include <cmath>
#include <utility>

#include "sim/distributions/shape.hpp"

namespace routesim::models {

using sim::Distribution;

Distribution with_cv_times(const Distribution& service, double factor) {
  if (service.is_fixed()) return service;
  sim::detail::Form form = sim::detail::form_of(service);
  if (const double cap = std::exchange(form.cap, sim::kInfinity); !std::isinf(cap))
    return with_cv_times(sim::detail::with_form(form), factor).capped(cap);
  using enum sim::Family;
  const sim::Family family = service.family() == kExponential ? kGamma : service.family();
  for (const sim::Family shaped : {kUniform, kTriangular, kPert, kEmpirical, kMixture, kCustom}) {
    if (family == shaped) return sim::stretched_about_its_mean(service, factor);
  }
  const double mean = service.mean() - form.shift;
  return Distribution::with_mean(family, mean, factor * std::sqrt(service.variance()) / mean)
      .shifted(form.shift);
}

Distribution with_cv(const Distribution& service, double cv) {
  if (cv == 0 || service.mean() == 0) return Distribution::fixed(service.mean());
  return service.is_fixed() ? Distribution::with_mean(sim::Family::kLognormal, service.mean(), cv)
                            : with_cv_times(service, cv / service.cv());
}

}  // namespace routesim::models
