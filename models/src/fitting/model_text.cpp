// A fit as a model file.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "models/fitting/log_fit.hpp"
#include "models/uncertainty/model_file.hpp"
#include "routing/problem/limits.hpp"
#include "support/versions.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

/// TOML's basic strings are JSON's, but for the delete character.
std::string toml_string(const std::string& text) {
  std::string escaped;
  for (const char c : nlohmann::json(text).dump())
    escaped += c == '\x7F' ? std::string("\\u007F") : std::string(1, c);
  return escaped;
}

/// Nothing for a CV too small to matter.
std::string cv_line(std::string_view key, double cv) {
  return cv < 0.001 ? "" : fmt::format("{} = {:.3g}\n", key, cv);
}

double as_factor(double value) {
  return std::clamp(value, 1 / routing::kMaxFactor, routing::kMaxFactor);
}

std::string family_lines(sim::Family family, double cv) {
  std::string name = fmt::format("family = \"{}\"\n", sim::name_of(family));
  if (family == sim::Family::kExponential) return name;
  return name +
         fmt::format("cv = {:.4g}\n",
                     std::clamp(cv, 0.001, family == sim::Family::kNormal ? 0.99 : kMaxServiceCv));
}

/// Drawn towards their mean, where the shared factors account for some of their spread.
std::string observed_values(const GroupFit& shape, double cv) {
  const double stretch = cv < 0.999 * shape.cv ? cv / shape.cv : 1;
  std::vector<double> values = shape.times;
  for (double& value : values) value += (stretch - 1) * (value - shape.mean);
  return fmt::format("family = \"empirical\"\nvalues = [{:.8g}]\n", fmt::join(values, ", "));
}

std::string table_for(const FitResult& fit, const FittedMean& mean, bool is_customer) {
  const GroupFit& shape = shape_of(fit, mean, is_customer);
  const std::string table =
      mean.name.empty()
          ? "default"
          : fmt::format("{}.{}", is_customer ? "stops" : "groups", toml_string(mean.name));
  std::string text =
      fmt::format("\n[{}]  # {}, with a mean of {}\n", table, counted(mean.count, "observation"),
                  TimeWording(fit)(mean.observed));
  if (!fit.spread_only)
    text += mean.rate > 0 ? fmt::format("base = {:.8g}\nrate = {:.8g}\n", mean.base, mean.rate)
                          : fmt::format("mean = {:.10g}\n", mean.base);
  const bool is_inherited = is_customer && shape.name != mean.name;
  if (is_inherited && (!shape.chosen || shape.zeros > 0)) return text;
  if (mean.cv == 0 || shape.times.front() == shape.times.back())
    return text + "family = \"fixed\"\n";
  if (!shape.chosen)
    return text + (fit.spread_only ? family_lines(sim::Family::kGamma, mean.cv)
                                   : observed_values(shape, mean.cv));
  const sim::Family family = shape.fits.at(*shape.chosen).family;
  if (shape.zeros == 0) return text + family_lines(family, mean.cv);
  const std::size_t others = shape.times.size() - shape.zeros;
  const double share = static_cast<double>(others) / static_cast<double>(shape.times.size());
  return text +
         fmt::format(
             "family = \"mixture\"\n\n[[{0}.components]]\nweight = {1}\nfamily = "
             "\"fixed\"\nvalue = 0\n\n[[{0}.components]]\nweight = {2}\n{3}",
             table, shape.zeros, others,
             family_lines(family, std::sqrt(std::max(0.0, (1 + mean.cv * mean.cv) * share - 1))));
}

/// Where the hours differ, their table has the level of the times, and the model no speed.
std::string driving_lines(const TravelFit& travel) {
  std::string text = cv_line("travel_cv", travel.travel_cv.mean);
  if (travel.periods.empty() && !travel.is_by_distance)
    text += fmt::format("speed_factor = {:.4g}\n", as_factor(travel.speed_factor.mean));
  if (travel.day_cv) text += cv_line("travel_day_cv", travel.day_cv->mean);

  if (travel.variance_per_mean.mean > 0)
    text += fmt::format("travel_variance_per_mean = {:.4g}\n", travel.variance_per_mean.mean);
  if (travel.incident_chance.probability > 0)
    text += fmt::format("leg_incident_chance = {:.3g}\nleg_incident_length = {:.6g}\n",
                        travel.incident_chance.probability, travel.incident_length.mean);
  return text;
}

std::string top_lines(const FitResult& fit) {
  std::string text = fmt::format("# Fitted by routesim.\nformat_version = {}\n", kFormatVersion);
  if (fit.spread_only && !fit.travel) {
    text += "# It states no times, so it needs no unit.\n";
  } else {
    text += fit.time_unit
                ? fmt::format("time_unit = \"{}\"\n", symbol_of(*fit.time_unit))
                : "# The log named no unit, so a problem takes these times to be in its own.\n";
  }
  if (fit.shared.route_cv) text += cv_line("route_cv", fit.shared.route_cv->mean);
  if (fit.shared.day_cv) text += cv_line("day_cv", fit.shared.day_cv->mean);
  if (fit.travel) text += driving_lines(*fit.travel);
  text += "\n[log]\n";
  if (!fit.groups.empty()) text += fmt::format("rows = {}\n", fit.groups.front().times.size());
  if (fit.travel && !fit.travel->periods.empty())
    text += fmt::format(
        "traffic_factor = {:.4g}  # the mean of the hours' factors; it stands in where there is no "
        "traffic\n",
        as_factor(1 / fit.travel->speed_factor.mean));
  const auto stops = std::ranges::find(fit.columns, "stop", &routing::ColumnUse::taken_for);
  if (!fit.customers.empty() && stops != fit.columns.end())
    text += fmt::format("stop_column = {}\n", toml_string(stops->heading));
  if (fit.mean_size > 0 && !fit.spread_only)
    text += fmt::format("mean_size = {:.6g}\nmax_size = {:.6g}\n", fit.mean_size, fit.max_size);
  const std::string doubts = cv_line("mean_cv", fit.uncertainty.mean_cv) +
                             cv_line("route_cv", fit.uncertainty.route_cv) +
                             cv_line("travel_cv", fit.uncertainty.travel_cv);
  return doubts.empty()
             ? text
             : text + "\n[uncertainty]  # further factors, for the error of the fit\n" + doubts;
}

}  // namespace

std::string to_toml(const FitResult& result) {
  std::string text = top_lines(result);
  for (const FittedMean& group : result.group_means) text += table_for(result, group, false);
  for (const GroupFit& group : result.groups) {
    // A result that a caller put together has only its groups.
    if (result.group_means.empty() && !group.pooled)
      text +=
          table_for(result, {group.name, group.times.size(), group.mean, group.mean, 0, group.cv},
                    result.by_kind == ByKind::kStops && !group.name.empty());
  }
  for (const auto& [kind, crews] : {std::pair("drivers", &result.shared.drivers),
                                    std::pair("vehicles", &result.shared.vehicles)}) {
    for (const FittedFactor& crew : *crews) {
      if (crew.factor.low == crew.factor.high) continue;
      text += fmt::format("\n[{}.{}]  # {}\nfactor = {:.4g}\nroute_cv = {:.3g}\n{}", kind,
                          toml_string(crew.name), counted(crew.count, "observation"),
                          as_factor(crew.factor.mean), crew.route_cv,
                          cv_line("uncertainty", crew.uncertainty));
    }
  }
  for (const FittedMean& customer : result.customers) {
    if (!result.spread_only || shape_of(result, customer, true).name == customer.name)
      text += table_for(result, customer, true);
  }
  return text;
}

}  // namespace routesim::models
