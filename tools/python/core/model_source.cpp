#include "python/core/model_source.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "sim/distributions/special_functions.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::python {
namespace {

using sim::Distribution;
using sim::Family;

/// The first number is a normal score z; the others are the quantiles at even steps from −z to z.
Distribution tabulated(const std::vector<double>& numbers) {
  const auto at_score = [table = std::make_shared<std::vector<double>>(numbers)](double score) {
    const std::span<const double> values = std::span(*table).subspan(1);
    const auto last = static_cast<double>(values.size() - 1);
    const double place = last * std::clamp((score / table->front() + 1) / 2, 0.0, 1.0);
    const auto below = static_cast<std::size_t>(std::min(place, last - 1));
    return std::lerp(values[below], values[below + 1], place - static_cast<double>(below));
  };
  return Distribution::from_quantile(
      [=](double p) { return at_score(-sim::normal_tail_quantile(p)); },
      [=](double q) { return at_score(sim::normal_tail_quantile(q)); });
}

/// Each value is followed by its probability.
Distribution point_masses(const std::vector<double>& numbers) {
  std::vector<std::pair<double, Distribution>> points;
  for (std::size_t i = 0; i + 1 < numbers.size(); i += 2)
    points.emplace_back(numbers[i + 1], Distribution::fixed(numbers[i]));
  return Distribution::mixture(points);
}

Distribution distribution_of(const std::string& family, const std::vector<double>& x) {
  if (family == "custom") return tabulated(x);
  if (family == "points") return point_masses(x);
  switch (sim::family_named(family)) {
    case Family::kLognormal:
      return Distribution::lognormal(x.at(0), x.at(1));
    case Family::kGamma:
      return Distribution::gamma(x.at(0), x.at(1));
    case Family::kLogLogistic:
      return Distribution::log_logistic(x.at(0), x.at(1));
    case Family::kWeibull:
      return Distribution::weibull(x.at(0), x.at(1));
    case Family::kExponential:
      return Distribution::exponential(x.at(0));
    case Family::kNormal:
      return Distribution::normal(x.at(0), x.at(1));
    case Family::kUniform:
      return Distribution::uniform(x.at(0), x.at(1));
    case Family::kTriangular:
      return Distribution::triangular(x.at(0), x.at(1), x.at(2));
    default:
      return Distribution::empirical(x);
  }
}

void add_service(const GivenService& service, const routing::Problem& problem,
                 models::ModelFile& file) {
  const auto& [owner, family, numbers, shift] = service;
  models::ServiceSpec spec{.shift = 0,
                           .cap = routing::kUnlimited,
                           .origin = owner ? "`service` of " + quoted(*owner) : "`service`"};
  try {
    spec.given = distribution_of(family, numbers).shifted(shift);
  } catch (const std::invalid_argument& error) {
    Faults().stop(spec.origin, error.what());
  }
  if (spec.given->family() < Family::kEmpirical) spec.family = spec.given->family();
  if (!owner) {
    file.common = spec;
    file.groups.clear();
    file.stops.clear();
  } else if (problem.find_stop(*owner)) {
    file.stops[*owner] = spec;
  } else {
    const auto member =
        std::ranges::find(problem.stops(), caseless(*owner),
                          [](const routing::Stop& stop) { return caseless(stop.group); });
    if (member == problem.stops().end())
      Faults().stop(spec.origin, "there is no such stop or group");
    file.groups[member->group] = spec;
  }
}

models::ModelFile model_file_of(Session& session, const routing::Problem& problem,
                                const std::optional<std::pair<std::string, std::string>>& text,
                                const std::vector<GivenService>& services) {
  Faults faults(session.warn());
  models::ModelFile file;
  if (text)
    file = models::read_model_file(decode(text->first, text->second, faults),
                                   problem.data().time_unit, faults);
  for (const GivenService& service : services) add_service(service, problem, file);
  return file;
}

models::ModelOptions model_options_of(Session& session, const ReadProblem& read,
                                      const Keywords& keywords,
                                      const std::optional<models::RecordedDays>& days) {
  tools::Inputs inputs;
  inputs.model.days = days;
  tools::Flags flags;
  inputs.declare_model(flags);
  take_keywords(flags, keywords);
  if (read.unit_was_given) inputs.reading.time_unit = read.problem.data().time_unit;
  return inputs.model_options(read.problem, session.warn());
}

}  // namespace

ModelSource::ModelSource(Session& session, const ReadProblem& read, const Keywords& keywords,
                         const std::optional<std::pair<std::string, std::string>>& text,
                         const std::vector<GivenService>& services,
                         std::optional<models::RecordedDays> recorded)
    : file(model_file_of(session, read.problem, text, services)),
      days(std::move(recorded)),
      model(models::make_service_model(read.problem, file,
                                       model_options_of(session, read, keywords, days))) {}

}  // namespace routesim::python
