#include "routesim/models/service_model.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/uncertainty/model_file.hpp"
#include "models/uncertainty/recording.hpp"
#include "models/uncertainty/typical.hpp"
#include "routing/problem/limits.hpp"
#include "sim/sampling/sampler.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

using routing::Stop;
using sim::Distribution;

class ModelBuilder {
 public:
  ModelBuilder(const routing::Problem& problem, const ModelFile& file, const ModelOptions& options)
      : problem_(problem),
        file_(file),
        faults_(options.warn),
        overrides_{.family = options.family, .mean = options.mean_service},
        is_typical_(options.typical) {
    for (const auto& [name, spec] : file.groups) caseless_groups_.emplace(caseless(name), &spec);
    if (options.cv) overrides_.spread = {SpreadSpec::Kind::kCv, *options.cv};
    if (options.family || options.cv || options.mean_service) overrides_.origin = "the options";
  }

  std::vector<Distribution> build(double mean_scale) {
    check_names();
    check_sizes();
    if (const std::string text = sizes_beyond(file_.findings.max_size, problem_); !text.empty())
      faults_.warn("", text);
    std::vector<Distribution> services;
    for (const Stop& stop : problem_.stops()) {
      services.push_back(stop.is_depot ? Distribution::fixed(0)
                                       : service_of(stop).scaled(mean_scale));
      if (services.back().mean() > kMaxValue) {
        faults_.add(stop.origin,
                    fmt::format("the mean service time of {} comes to {:g}; the limit is {:g}",
                                quoted(stop.id), services.back().mean(), kMaxValue));
      }
    }
    faults_.raise_if_any();
    warn_of_surprises(services);
    return services;
  }

 private:
  void check_names() {
    std::set<std::string> groups;
    for (const Stop& stop : problem_.stops()) groups.insert(caseless(stop.group));
    const auto warn_of_strangers = [&](const auto& specs, std::string_view kind,
                                       const auto& is_known) {
      const auto is_stranger = [&](const auto& entry) { return !is_known(entry.first); };
      const auto first = std::ranges::find_if(specs, is_stranger);
      if (first == specs.end()) return;
      const auto others = std::ranges::count_if(specs, is_stranger) - 1;
      faults_.warn(first->second.origin,
                   fmt::format("the problem has no {} {}{}, so that part of the model is not used",
                               kind, quoted(first->first),
                               others > 0 ? fmt::format(" (nor {} more named here)", others) : ""));
    };
    warn_of_strangers(file_.groups, "group",
                      [&](const std::string& name) { return groups.contains(caseless(name)); });
    // A log has more customers than any one day.
    const auto is_named = [&](const Stop& stop) { return spec_of_stop(stop) != nullptr; };
    if (file_.findings.rows > 0 && std::ranges::any_of(problem_.stops(), is_named)) return;
    warn_of_strangers(file_.stops, "stop",
                      [&](const std::string& id) { return problem_.find_stop(id).has_value(); });
  }

  /// A rate per kilogram must not be applied to a count of pallets.
  void check_sizes() const {
    constexpr double kMostRatio = 2.5;
    if (file_.mean_size == 0 || problem_.customers().empty()) return;
    double mean = 0;
    for (const routing::StopIndex stop : problem_.customers())
      mean +=
          problem_.stops()[stop].demand.front() / static_cast<double>(problem_.customers().size());
    if (mean < kMostRatio * file_.mean_size && file_.mean_size < kMostRatio * mean) return;
    faults_.warn(
        "", fmt::format(
                "the model's times grow with the order's size, which averaged {:.4g} in the log, "
                "but the stops' first demand averages {:.4g}; they must be the same measure, in "
                "the same unit",
                file_.mean_size, mean));
  }

  [[nodiscard]] const ServiceSpec* spec_of_stop(const Stop& stop) const {
    auto found = file_.stops.find(stop.id);
    if (found == file_.stops.end() && !file_.stops.empty())
      found = file_.stops.find(name_under(file_.stop_column, stop));
    return found == file_.stops.end() ? nullptr : &found->second;
  }

  /// As typed or, failing that, in another letter case.
  [[nodiscard]] const ServiceSpec* spec_of_group(const std::string& name) const {
    if (const auto found = file_.groups.find(name); found != file_.groups.end())
      return &found->second;
    const auto found = caseless_groups_.find(caseless(name));
    return found == caseless_groups_.end() ? nullptr : found->second;
  }

  Distribution service_of(const Stop& stop) {
    ServiceSpec columns{.mean = stop.service, .origin = stop.origin};
    if (stop.service_cv) {
      columns.spread = {SpreadSpec::Kind::kCv, *stop.service_cv};
    } else if (is_typical_ && !is_among(caseless(stop.service_family), "fixed exponential")) {
      columns.spread = {SpreadSpec::Kind::kCv, typical::kStopCv};
    }
    std::vector<const ServiceSpec*> layers = {&columns, &file_.common};
    if (const ServiceSpec* group = spec_of_group(stop.group)) layers.push_back(group);
    if (const ServiceSpec* own = spec_of_stop(stop)) layers.push_back(own);
    layers.push_back(&overrides_);

    // Most stops are like many others, and fitting a cap or a mixture takes a while.
    const Key key(stop.service, stop.service_cv, stop.service_family, stop.group,
                  stop.demand.front(), layers[layers.size() - 2]);
    const auto [entry, is_new] = resolved_.try_emplace(key, Distribution::fixed(0));
    try {
      if (!stop.service_family.empty() && is_new)
        columns.family = sim::family_named(stop.service_family);
      if (is_new) entry->second = resolve(layers, stop.demand.front());
    } catch (const std::invalid_argument& error) {
      report(stop, layers, error.what());
    }
    return entry->second;
  }

  void report(const Stop& stop, const std::vector<const ServiceSpec*>& layers,
              const std::string& what) {
    if (!reported_.insert(what).second) return;
    std::vector<std::string_view> sources;
    for (const ServiceSpec* layer : std::span(layers).subspan(1)) {
      if (!layer->origin.empty()) sources.emplace_back(layer->origin);
    }
    faults_.add(
        stop.origin,
        fmt::format("service time of {}{}: {}", quoted(stop.id),
                    sources.empty() ? "" : fmt::format(" (with {})", fmt::join(sources, ", ")),
                    printable(what)));
  }

  void warn_of_surprises(const std::vector<Distribution>& services) const {
    if (std::ranges::any_of(services,
                            [](const Distribution& d) { return std::isinf(d.variance()); })) {
      faults_.warn("",
                   "a service time has infinite variance, so intervals on means are too narrow; "
                   "give it a cap");
    }
    if (problem_.customers().empty() || !std::ranges::all_of(services, &Distribution::is_fixed))
      return;
    if (overrides_.spread && overrides_.spread->value > 0) {
      faults_.warn("", "`cv` has no effect, as every mean service time is 0; give `mean_service`");
    } else if (overrides_.family && overrides_.family != sim::Family::kFixed &&
               !overrides_.spread) {
      faults_.warn("", "`family` has no effect without a spread; give `cv`");
    }
  }

  using Key = std::tuple<double, std::optional<double>, std::string, std::string, double,
                         const ServiceSpec*>;

  const routing::Problem& problem_;
  const ModelFile& file_;
  Faults faults_;
  ServiceSpec overrides_;
  bool is_typical_;
  std::map<std::string, const ServiceSpec*> caseless_groups_;
  std::map<Key, Distribution> resolved_;
  std::set<std::string> reported_;
};

void require_option(std::string_view name, std::optional<double> value, double most) {
  if (!value || (*value >= 0 && *value <= most)) return;
  throw routing::InputError(
      fmt::format("{} is {:g}; it must be from 0 to {:g}", name, *value, most));
}

/// Of each kind of incident, the chance and the length.
constexpr std::array kIncidentKeys = {
    std::pair(variation_key("stop_incident_chance"), variation_key("stop_incident_length")),
    std::pair(variation_key("leg_incident_chance"), variation_key("leg_incident_length"))};

std::string half_an_incident(const Variation& variation, const VariationKey& given,
                             const VariationKey& missing) {
  return fmt::format("{} is {:g}, but an incident needs a chance and a length; give `{}`",
                     given.name, variation.*given.member, missing.name);
}

void check_variation(const Variation& variation) {
  constexpr double kLeastGammaCv = 0.001;
  for (const VariationKey& key : kVariationKeys)
    require_option(key.name, variation.*key.member, key.most());
  if (variation.start_delay_cv > 0 && variation.start_delay_cv < kLeastGammaCv) {
    throw routing::InputError(fmt::format("start_delay_cv is {:g}; it must be 0, or at least {:g}",
                                          variation.start_delay_cv, kLeastGammaCv));
  }
  for (const auto& [chance, length] : kIncidentKeys) {
    for (const auto& [one, other] : {std::pair(chance, length), std::pair(length, chance)}) {
      if (variation.*one.member > 0 && variation.*other.member == 0)
        throw routing::InputError(half_an_incident(variation, one, other));
    }
  }
}

/// The file and the options may each state half of an incident. A half that is stated as 0 switches
/// the whole off, so that a study can sweep it down to nothing.
Variation variation_of(const ModelFile& file, const ModelOptions& options) {
  Variation variation = file.findings.plain;
  for (const VariationKey& key : kVariationKeys) {
    require_option(key.name, options.*key.option, key.most());
    variation.*key.member = (options.*key.option).value_or(variation.*key.member);
  }
  const auto is_stated = [&](const VariationKey& key) {
    return (options.*key.option).has_value() || file.origins.contains(key.name);
  };
  const auto origin = [&](const VariationKey& key) {
    const auto found = file.origins.find(key.name);
    return options.*key.option || found == file.origins.end() ? "" : found->second;
  };

  Faults faults(options.warn);
  for (const auto& [chance, length] : kIncidentKeys) {
    for (const auto& [one, other] : {std::pair(chance, length), std::pair(length, chance)}) {
      if (variation.*one.member == 0 || variation.*other.member > 0) continue;
      if (!is_stated(other)) faults.add(origin(one), half_an_incident(variation, one, other));
      variation.*one.member = 0;
    }
  }
  const VariationKey& delay_cv = variation_key("start_delay_cv");
  if (is_stated(delay_cv) && !is_stated(variation_key("start_delay")))
    faults.warn(origin(delay_cv), "`start_delay_cv` has no effect; give `start_delay`");
  faults.raise_if_any();
  return variation;
}

void warn_of_idle_options(const routing::Problem& problem, const Recording& recording,
                          const ModelOptions& options) {
  const bool has_all = recording.missing_from(problem).empty();
  for (const auto& [name, is_idle] :
       {std::pair("cv", has_all && options.cv > 0),
        std::pair("mean_service", has_all && options.mean_service),
        std::pair("route_cv", has_all && options.route_cv > 0),
        std::pair("day_cv", has_all && options.day_cv > 0),
        std::pair("stop_incident_chance", has_all && options.stop_incident_chance > 0),
        std::pair("travel_day_cv", options.travel_day_cv > 0 &&
                                       recording.columns.contains({Quantity::kTravelFactor, 0}))}) {
    if (is_idle)
      Faults(options.warn)
          .warn("",
                fmt::format("`{}` has no effect, as the days that are given take its place", name));
  }
}

}  // namespace

ServiceModel::ServiceModel(std::vector<Distribution> services, Variation variation)
    : services_(std::move(services)),
      variation_(variation),
      tables_(std::make_shared<sim::TableCache>()),
      findings_(std::make_shared<FitFindings>(FitFindings{.plain = variation})) {
  check_variation(variation_);
}

ServiceModel ServiceModel::with_services(std::vector<Distribution> services) const {
  ServiceModel model(std::move(services), variation_);
  model.tables_ = tables_;
  model.findings_ = findings_;
  model.paces_ = paces_;
  model.recording_ = recording_;
  return model;
}

sim::TableCache& detail::tables_of(const ServiceModel& model) { return *model.tables_; }

const FitFindings& detail::findings_of(const ServiceModel& model) { return *model.findings_; }

ServiceModel detail::with_findings(ServiceModel model, FitFindings findings) {
  model.variation_ = findings.variation();
  model.findings_ = std::make_shared<FitFindings>(std::move(findings));
  return model;
}

const Recording* detail::recording_of(const ServiceModel& model) { return model.recording_.get(); }

ServiceModel detail::with_recording(ServiceModel model, Recording recording) {
  model.recording_ = std::make_shared<Recording>(std::move(recording));
  return model;
}

ServiceModel detail::with_paces(ServiceModel model, Paces paces) {
  model.paces_ = std::make_shared<Paces>(std::move(paces));
  return model;
}

// The model's own `route_cv` becomes that of the vehicle whose routes vary most.
ServiceModel detail::move_paces_into(std::vector<routing::VehicleType>& fleet, ServiceModel model) {
  const std::shared_ptr<const Paces> paces = std::exchange(model.paces_, nullptr);
  model.variation_.route_cv = 0;
  for (routing::VehicleType& type : fleet) {
    if (paces) paces->apply_to(type);
    model.variation_.route_cv = std::max(model.variation_.route_cv, route_cv_of(model, type));
  }
  return model;
}

bool ServiceModel::is_fixed() const {
  const bool is_scaled = variation_.route_cv > 0 || variation_.day_cv > 0;
  const auto is_off = [&](const VariationKey& key) {
    // These only shape or scale something else.
    return key.member == &Variation::route_cv || key.member == &Variation::day_cv ||
           key.member == &Variation::start_delay_cv || variation_.*key.member == 0;
  };
  return !recording_ && std::ranges::all_of(kVariationKeys, is_off) &&
         std::ranges::all_of(services_, [&](const Distribution& service) {
           return service.is_fixed() && (!is_scaled || service.mean() == 0);
         });
}

ServiceModel make_service_model(const routing::Problem& problem, const ModelFile& stated,
                                const ModelOptions& options) {
  const ModelFile filled =
      options.typical ? with_typical_values(stated, problem, options) : ModelFile();
  const ModelFile& file = options.typical ? filled : stated;
  require_option("cv", options.cv, kMaxServiceCv);
  require_option("mean_service", options.mean_service, kMaxValue);
  require_option("mean_scale", options.mean_scale, routing::kMaxFactor);
  FitFindings findings = overridden(file.findings, variation_of(file, options), options);
  if (problem.data().traffic.periods.empty())
    findings.speed_factor /= findings.traffic_factor.value_or(1);
  ServiceModel model(ModelBuilder(problem, file, options).build(options.mean_scale),
                     findings.plain);
  if (!file.stops.empty()) findings.stop_column = file.stop_column;
  findings.means_overridden =
      std::ranges::count_if(problem.customers(), [&](routing::StopIndex stop) {
        const double own = problem.stops()[stop].service * options.mean_scale;
        return own > 0 && !options.mean_service &&
               std::abs(model.services()[stop].mean() / own - 1) > 0.005;
      });
  model = detail::with_findings(std::move(model), findings);
  if (options.days) {
    model = with_recorded_days(problem, model, *options.days, options.mean_scale);
    findings.speed_factor /= recording_of(model)->usual_travel;
    warn_of_idle_options(problem, *recording_of(model), options);
  }
  return detail::with_paces(std::move(model), {findings});
}

ServiceModel make_service_model(const routing::Problem& problem, const ModelOptions& options) {
  Faults faults(options.warn);
  return make_service_model(problem,
                            options.file ? read_model_file(read_text(*options.file, faults),
                                                           problem.data().time_unit, faults)
                                         : ModelFile(),
                            options);
}

}  // namespace routesim::models
