#include "models/uncertainty/model_file.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/uncertainty/parameters.hpp"
#include "routing/problem/limits.hpp"
#include "support/numbers.hpp"
#include "support/toml_file.hpp"
#include "support/versions.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

using routing::kUnlimited;
using sim::Distribution;
using sim::Family;

class SpecReader {
 public:
  SpecReader(double time_factor, Faults& faults) : time_factor_(time_factor), faults_(faults) {}

  ServiceSpec read(const TomlNode& table, bool is_component = false) {
    ServiceSpec spec{.origin = table.where()};
    const auto family = table.find("family");
    try {
      if (family) spec.family = sim::family_named(family->text());
    } catch (const std::invalid_argument& error) {
      faults_.stop(family->where(), printable(error.what()));
    }
    const std::vector<std::string_view> parameters =
        spec.family ? parameters_of(*spec.family) : std::vector<std::string_view>();
    check_keys(table, parameters, is_component);
    for (const auto& [key, member] :
         {std::pair("mean", &ServiceSpec::mean), std::pair("base", &ServiceSpec::base),
          std::pair("rate", &ServiceSpec::rate), std::pair("shift", &ServiceSpec::shift),
          std::pair("cap", &ServiceSpec::cap)}) {
      if (const auto value = table.find(key))
        spec.*member = time_factor_ * value->number_within(0, kUnlimited);
    }
    if (spec.mean && (spec.base || spec.rate))
      faults_.add(spec.origin, "give either mean, or base and rate");
    read_spread(table, spec);
    if (std::ranges::any_of(parameters,
                            [&](std::string_view key) { return table.find(key).has_value(); })) {
      read_parameters(table, parameters, spec);
    }
    if (is_component) spec.weight = table.at("weight").number_within(1e-9, kUnlimited);
    return spec;
  }

 private:
  void check_keys(const TomlNode& table, std::vector<std::string_view> known, bool is_component) {
    if (!table.find("family")) {
      for (const char* key : {"shape", "scale", "mu", "sigma", "min", "mode", "max", "value",
                              "values", "components"}) {
        if (const auto found = table.find(key))
          faults_.stop(found->where(), fmt::format("{} needs a family in the same table", key));
      }
    }
    known.insert(known.end(), {"family", "mean", "base", "rate", "cv", "sd", "variance_per_mean",
                               "shift", "cap"});
    if (is_component) known.emplace_back("weight");
    table.allow_only(known);
  }

  void read_spread(const TomlNode& table, ServiceSpec& spec) {
    using Kind = SpreadSpec::Kind;
    for (const auto& [key, kind] : {std::pair("cv", Kind::kCv), std::pair("sd", Kind::kStdDev),
                                    std::pair("variance_per_mean", Kind::kVariancePerMean)}) {
      const auto value = table.find(key);
      if (!value) continue;
      if (spec.spread) faults_.add(value->where(), "give only one of cv, sd and variance_per_mean");
      spec.spread = {kind,
                     value->number_within(0, kUnlimited) * (kind == Kind::kCv ? 1 : time_factor_)};
    }
  }

  void read_parameters(const TomlNode& table, const std::vector<std::string_view>& names,
                       ServiceSpec& spec) {
    const Family family = spec.family.value();
    const bool may_be_scaled = family == Family::kEmpirical || family == Family::kMixture;
    if (spec.spread || (spec.states_mean() && !may_be_scaled)) {
      faults_.add(spec.origin, fmt::format("give either {}, or a mean and a spread; not both",
                                           fmt::join(names, " and ")));
    }
    std::vector<double> values;
    for (const std::string_view name : names) {
      for (const TomlNode& item :
           may_be_scaled ? table.at(name).items() : std::vector{table.at(name)}) {
        if (family == Family::kMixture) {
          spec.components.push_back(read(item, true));
        } else {
          values.push_back(item.number());
        }
      }
    }
    try {
      if (family != Family::kMixture)
        spec.given = from_parameters(family, values).scaled(time_factor_);
    } catch (const std::invalid_argument& error) {
      const std::string_view message = error.what();
      const auto culprit = table.find(message.substr(0, message.find(' ')));
      faults_.add(culprit ? culprit->where() : spec.origin, message);
    }
  }

  double time_factor_;
  Faults& faults_;
};

double time_factor(const TomlNode& root, std::optional<routing::TimeUnit> unit, Faults& faults) {
  const auto stated = root.find("time_unit");
  if (!stated) return 1;
  const auto own = time_unit_named(stated->text());
  if (!own) stated->reject(R"(it must be "s", "min" or "h")");
  if (unit) return routing::seconds_in(*own) / routing::seconds_in(*unit);
  const std::string mismatch = fmt::format(
      "the model is in {}, but the problem names no unit of time", routing::symbol_of(*own));
  faults.warn(stated->where(),
              mismatch + ", so it is taken to be the same; give `time_unit` if it is not");
  return 1;
}

std::optional<double> shared_cv(const TomlNode& table, std::string_view key) {
  const auto value = table.find(key);
  return value ? std::optional(value->number_within(0, kMaxSharedCv)) : std::nullopt;
}

double factor_in(const TomlNode& table, std::string_view key) {
  const auto value = table.find(key);
  return value ? value->number_within(1 / routing::kMaxFactor, routing::kMaxFactor) : 1;
}

void read_variation(const TomlNode& root, double time_factor, ModelFile& model) {
  for (const VariationKey& key : kVariationKeys) {
    const auto value = root.find(key.name);
    if (!value) continue;
    const double factor = key.is_time() ? time_factor : 1;
    model.findings.plain.*key.member = factor * value->number_within(0, key.most() / factor);
    model.origins[key.name] = value->where();
  }
}

/// Whether the model would mean something else, unnoticed, if it was written in another unit.
bool leaves_unit_in_doubt(const ModelFile& model, routing::TimeUnit unit) {
  // Roads have a variance per mean of tens of seconds. Units differ by a factor of 60, so a value
  // in this range can hardly have been meant in another.
  constexpr double kLeastLikelySeconds = 3;
  constexpr double kMostLikelySeconds = 180;
  const Variation& variation = model.findings.plain;
  const double seconds = variation.travel_variance_per_mean * routing::seconds_in(unit);
  if (seconds > 0 && (seconds < kLeastLikelySeconds || seconds > kMostLikelySeconds)) return true;
  if (variation.stop_incident_length + variation.leg_incident_length + variation.start_delay > 0)
    return true;

  const auto states_a_time = [](const ServiceSpec& spec) {
    return spec.states_mean() || spec.given;
  };
  const auto entry_states_a_time = [&](const auto& entry) { return states_a_time(entry.second); };
  return states_a_time(model.common) || std::ranges::any_of(model.groups, entry_states_a_time) ||
         std::ranges::any_of(model.stops, entry_states_a_time);
}

void read_findings(const TomlNode& root, ModelFile& model) {
  FitFindings& findings = model.findings;
  findings.speed_factor = factor_in(root, "speed_factor");
  if (const auto speed = root.find("speed_factor")) model.origins["speed_factor"] = speed->where();
  for (const auto& [key, crews] :
       {std::pair("drivers", &findings.drivers), std::pair("vehicles", &findings.vehicles)}) {
    const auto tables = root.find(key);
    for (const TomlNode& table : tables ? tables->entries() : std::vector<TomlNode>()) {
      table.allow_only(std::to_array<std::string_view>({"factor", "route_cv", "uncertainty"}));
      (*crews)[caseless(table.key())] = {factor_in(table, "factor"), shared_cv(table, "route_cv"),
                                         shared_cv(table, "uncertainty")};
    }
  }
  if (const auto table = root.find("uncertainty")) {
    table->allow_only(std::to_array<std::string_view>({"mean_cv", "route_cv", "travel_cv"}));
    findings.travel_uncertainty = shared_cv(*table, "travel_cv").value_or(0);
    findings.mean_uncertainty = shared_cv(*table, "mean_cv").value_or(0);
    findings.route_uncertainty = shared_cv(*table, "route_cv").value_or(0);
  }
  const auto log = root.find("log");
  if (!log) return;
  log->allow_only(std::to_array<std::string_view>(
      {"rows", "stop_column", "mean_size", "max_size", "traffic_factor"}));
  if (log->find("traffic_factor")) findings.traffic_factor = factor_in(*log, "traffic_factor");
  if (const auto size = log->find("max_size"))
    findings.max_size = size->number_within(0, kUnlimited);
  if (const auto rows = log->find("rows")) findings.rows = rows->whole_number(0, 1'000'000'000);
  if (const auto column = log->find("stop_column")) model.stop_column = column->text();
  if (const auto size = log->find("mean_size"))
    model.mean_size = size->number_within(0, kUnlimited);
}

}  // namespace

const std::string& name_under(std::string_view heading, const routing::Stop& stop) {
  const auto detail =
      std::ranges::find(stop.details, canonical_name(heading),
                        [](const routing::StopDetail& one) { return canonical_name(one.heading); });
  return detail == stop.details.end() ? stop.id : detail->text;
}

ModelFile read_model_file(const TextFile& file, std::optional<routing::TimeUnit> unit,
                          Faults& faults) {
  const TomlNode root = TomlNode::parse(file, faults);
  if (const auto version = root.find("format_version")) {
    require_known_version(version->whole_number(0, 1'000'000), version->where());
  }
  for (const char* key : {"family", "mean", "cv"}) {
    if (const auto stray = root.find(key))
      faults.stop(stray->where(), fmt::format("{} belongs under a heading such as [default]", key));
  }
  std::vector<std::string_view> keys = {"format_version", "time_unit", "speed_factor", "default",
                                        "groups",         "stops",     "drivers",      "vehicles",
                                        "uncertainty",    "log"};
  for (const VariationKey& key : kVariationKeys) keys.emplace_back(key.name);
  root.allow_only(keys);
  if (root.entries().empty()) faults.warn(file.name, "the model file states nothing");
  ModelFile model;
  read_findings(root, model);
  const double factor = time_factor(root, unit, faults);
  read_variation(root, factor, model);
  SpecReader reader(factor, faults);
  if (const auto table = root.find("default")) model.common = reader.read(*table);
  for (const auto& [key, specs] :
       {std::pair("groups", &model.groups), std::pair("stops", &model.stops)}) {
    const auto tables = root.find(key);
    for (const TomlNode& table : tables ? tables->entries() : std::vector<TomlNode>())
      (*specs)[table.key()] = reader.read(table);
  }
  if (unit && !root.find("time_unit") && leaves_unit_in_doubt(model, *unit)) {
    faults.warn(file.name, fmt::format("the model names no unit of time, so its times are taken in "
                                       "the problem's, {}; add time_unit to it",
                                       routing::symbol_of(*unit)));
  }
  faults.raise_if_any();
  return model;
}

}  // namespace routesim::models
