#include "fitting/route_predictor.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "sim/distributions/special_functions.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kTotals = 999;

}  // namespace

RoutePredictor::RoutePredictor(const StopLog& log, const ModelFile& model,
                               const FitResult& fallback)
    : log_(log), model_(model) {
  std::map<std::string, const ServiceSpec*> specs;
  for (const auto& [name, spec] : model.groups) specs.emplace(caseless(name), &spec);
  std::map<std::string_view, double> means;
  for (const FittedMean& group : fallback.group_means) means[group.name] = group.observed;
  for (const std::string& name : log[Label::kGroup].names) {
    const auto spec = specs.find(caseless(name));
    groups_.push_back(spec == specs.end() ? nullptr : spec->second);
    fallbacks_.push_back({.mean = means.at(means.contains(name) ? std::string_view(name) : "")});
  }
  for (std::size_t i = 0; i < kTotals; ++i)
    deviates_.push_back(sim::normal_tail_quantile((static_cast<double>(i) + 0.5) / kTotals));
}

sim::Distribution RoutePredictor::service_of(const Observation& row) const try {
  std::vector<const ServiceSpec*> layers = {&fallbacks_[row[Label::kGroup]], &model_.common};
  if (groups_[row[Label::kGroup]] != nullptr) layers.push_back(groups_[row[Label::kGroup]]);
  const auto own = model_.stops.find(log_[Label::kStop].names[row[Label::kStop]]);
  if (own != model_.stops.end()) layers.push_back(&own->second);
  return resolve(layers, row.size.value_or(model_.mean_size));
} catch (const std::invalid_argument& error) {
  Faults().stop(
      at_line(log_.file, row.line),
      fmt::format("the model has no service time for this row: {}", printable(error.what())));
}

const sim::Distribution& RoutePredictor::shape_of(const sim::Distribution& service) {
  const auto roughly = [](double share) { return std::lround(200 * std::min(share, 1e6)); };
  return shapes_
      .try_emplace(
          {service.family(), roughly(service.cv()), roughly(service.shift() / service.mean()),
           roughly(service.cap() / service.mean())},
          service.scaled(1 / service.mean()))
      .first->second;
}

Prediction RoutePredictor::operator()(std::span<const Observation* const> route) {
  const Observation& first = *route.front();

  std::vector<double> totals(kTotals);
  Prediction prediction;
  for (const Observation* row : route) {
    prediction.observed += row->time;
    const sim::Distribution service = service_of(*row);
    if (service.mean() == 0) continue;
    prediction.mean += service.mean();
    const std::vector<float> drawn =
        streams_.draw(std::to_string(row->line), shape_of(service), kTotals);
    for (std::size_t i = 0; i < kTotals; ++i) totals[i] += service.mean() * drawn[i];
  }
  const FitFindings& findings = model_.findings;
  const CrewFactor* crew = findings.crew(log_[Label::kDriver].names[first[Label::kDriver]],
                                         log_[Label::kVehicle].names[first[Label::kVehicle]]);
  const double factor = crew == nullptr ? 1 : crew->factor;
  const double variance =
      std::log1p(std::pow(joint_cv(findings.route_cv(crew), findings.variation().day_cv), 2));
  for (std::size_t i = 0; i < kTotals; ++i) {
    const double total =
        totals[i] * factor * std::exp(std::sqrt(variance) * deviates_[i] - variance / 2);
    if (total < prediction.observed * (1 - 1e-6)) ++prediction.rank;
  }
  return {prediction.observed, prediction.mean * factor, (prediction.rank + 0.5) / (kTotals + 1)};
}

}  // namespace routesim::models
