#include "models/study/study_file.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "models/planning/planner.hpp"
#include "models/simulation/simulation.hpp"
#include "models/uncertainty/model_file.hpp"
#include "routing/problem/limits.hpp"
#include "routing/problem/rounding.hpp"
#include "support/numbers.hpp"
#include "support/toml_file.hpp"
#include "support/versions.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kMaxAxes = 20;
constexpr std::uint64_t kMaxSeed = std::uint64_t{1} << 53;  // an axis holds doubles

/// A number that a study can fix or sweep, besides the kVariationKeys.
struct Knob {
  std::string_view name;
  double most;
  void (*set)(Scenario&, double);
};

constexpr auto kKnobs = std::to_array<Knob>({
    {"cv", kMaxServiceCv, [](Scenario& s, double x) { s.model.cv = x; }},
    {"mean_scale", routing::kMaxFactor, [](Scenario& s, double x) { s.model.mean_scale = x; }},
    {"mean_service", kMaxValue, [](Scenario& s, double x) { s.model.mean_service = x; }},
    {"reliability", 1, [](Scenario& s, double x) { s.target.reliability = x; }},
    {"route_reliability", 1, [](Scenario& s, double x) { s.target.route_reliability = x; }},
    {"stop_reliability", 1, [](Scenario& s, double x) { s.target.stop_reliability = x; }},
    {"on_time_share", 1, [](Scenario& s, double x) { s.target.on_time_share = x; }},
    {"late_cost", kMaxValue, [](Scenario& s, double x) { s.late_cost = x; }},
    {"late_fee", kMaxValue, [](Scenario& s, double x) { s.late_fee = x; }},
    {"window_widening", kMaxValue, [](Scenario& s, double x) { s.window_widening = x; }},
    {"max_duration", kMaxValue, [](Scenario& s, double x) { s.max_duration = x; }},
    {"seed", kMaxSeed, [](Scenario& s, double x) { s.seed = static_cast<std::uint64_t>(x); }},
});

const Knob* knob_named(std::string_view name) {
  const auto* const found = std::ranges::find(kKnobs, name, &Knob::name);
  return found == kKnobs.end() ? nullptr : found;
}

std::vector<std::string_view> sweepable_keys() {
  std::vector<std::string_view> keys = {"family", "vehicles", "group_mean", "group_cv"};
  for (const Knob& knob : kKnobs) keys.push_back(knob.name);
  for (const VariationKey& key : kVariationKeys) keys.emplace_back(key.name);
  return keys;
}

void set(Scenario& scenario, const std::string& name, const AxisValue& value) {
  if (name == "family") {
    scenario.model.family = sim::family_named(std::get<std::string>(value));
  } else if (name.starts_with(kVehiclesPrefix)) {
    scenario.vehicles[name.substr(kVehiclesPrefix.size())] =
        static_cast<std::size_t>(std::get<double>(value));
  } else if (name.starts_with(kGroupMeanPrefix)) {
    scenario.group_means[caseless(name.substr(kGroupMeanPrefix.size()))] = std::get<double>(value);
  } else if (name.starts_with(kGroupCvPrefix)) {
    scenario.group_cvs[caseless(name.substr(kGroupCvPrefix.size()))] = std::get<double>(value);
  } else if (const Knob* knob = knob_named(name)) {
    knob->set(scenario, std::get<double>(value));
  } else {
    scenario.model.*variation_key(name).option = std::get<double>(value);
  }
}

AxisValue value_of(const std::string& name, const TomlNode& node, Faults& faults) {
  if (name == "seed") return static_cast<double>(node.whole_number(0, kMaxSeed));
  if (name.starts_with(kVehiclesPrefix))
    return static_cast<double>(node.whole_number(0, routing::kMaxVehicles));
  if (name.starts_with(kGroupMeanPrefix)) return node.number_within(0, kMaxValue);
  if (name.starts_with(kGroupCvPrefix)) return node.number_within(0, kMaxServiceCv);
  if (const Knob* knob = knob_named(name)) return node.number_within(0, knob->most);
  if (name != "family") return node.number_within(0, variation_key(name).most());
  try {
    return std::string(sim::name_of(sim::family_named(node.text())));
  } catch (const std::invalid_argument& error) {
    faults.stop(node.where(), printable(error.what()));
  }
}

/// The table's sweepable keys by their full names, in the order of the file.
std::vector<std::pair<std::string, TomlNode>> knobs_in(const TomlNode& table) {
  const std::vector<std::string_view> keys = sweepable_keys();
  std::vector<std::pair<std::string, TomlNode>> found;
  for (const TomlNode& entry : table.entries()) {
    if (is_among(entry.key(), "vehicles group_mean group_cv")) {
      if (!entry.is_table())
        entry.reject(entry.key() == "vehicles"
                         ? "name the type, as in vehicles.van"
                         : fmt::format("name the group, as in {}.shop", entry.key()));
      for (const TomlNode& named : entry.entries())
        found.emplace_back(fmt::format("{}.{}", entry.key(), named.key()), named);
    } else if (std::ranges::find(keys, entry.key()) != keys.end()) {
      found.emplace_back(entry.key(), entry);
    }
  }
  return found;
}

void add_axis(Axis axis, Study& study, Faults& faults) {
  std::vector<AxisValue> sorted = axis.values;
  std::ranges::sort(sorted);
  if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end()) {
    faults.add(axis.origin,
               fmt::format("{} lists {} twice", printable(axis.name), printable(text_of(*twice))));
  }
  if (study.scenarios() * axis.values.size() > kMaxScenarios || study.axes.size() == kMaxAxes) {
    faults.stop(axis.origin,
                fmt::format("with {} the study is over the limit of {} scenarios or {} swept keys",
                            printable(axis.name), grouped(kMaxScenarios), kMaxAxes));
  }
  study.axes.push_back(std::move(axis));
}

void read_knobs(const TomlNode& root, Study& study, Faults& faults) {
  const auto fixed = knobs_in(root);
  for (const auto& [name, node] : fixed) {
    if (node.items().size() > 1) node.reject("a list of values belongs under [sweep]");
    set(study.base, name, value_of(name, node.items().front(), faults));
  }
  const auto sweep = root.find("sweep");
  if (!sweep) return;
  sweep->allow_only(sweepable_keys());
  for (const auto& [name, node] : knobs_in(*sweep)) {
    if (const auto twin = std::ranges::find(fixed, name, &std::pair<std::string, TomlNode>::first);
        twin != fixed.end()) {
      faults.add(node.where(), fmt::format("{} is swept here but fixed at {}", printable(name),
                                           twin->second.where()));
    }
    Axis axis{.name = name, .origin = node.where()};
    for (const TomlNode& item : node.items()) axis.values.push_back(value_of(name, item, faults));
    add_axis(std::move(axis), study, faults);
  }
}

void read_files(const TomlNode& root, Study& study, Faults& faults) {
  const auto path_in = [&](const TomlNode& node) {
    std::string text = node.text();
    if (text.empty() || text.find('\0') != std::string::npos) node.reject("it must be a path");
    std::ranges::replace(text, '\\', '/');
    return std::filesystem::path(study.file.name).parent_path() / text;
  };
  const TomlNode problems = root.at("problem");
  Axis axis{.name = "problem", .origin = problems.where()};
  for (const TomlNode& item : problems.items()) {
    study.problems.push_back(path_in(item));
    axis.values.emplace_back(item.text());
  }
  if (axis.values.size() > 1) add_axis(std::move(axis), study, faults);
  if (const auto plans = root.find("plans"); plans && !plans->is_empty_list()) {
    for (const TomlNode& item : plans->items()) study.plans.push_back(path_in(item));
    if (study.plans.size() > kMaxComparedPlans - 2)
      plans->reject(fmt::format("the limit is {} plans", kMaxComparedPlans - 2));
  }
  if (const auto model = root.find("model")) study.model = path_in(*model);
  if (const auto days = root.find("days")) study.days = path_in(*days);
  if (const auto traffic = root.find("traffic")) study.reading.traffic = path_in(*traffic);
}

/// The position of a key's text among the words.
template <std::size_t kCount>
std::optional<std::size_t> choice_in(const std::optional<TomlNode>& node,
                                     const std::array<std::string_view, kCount>& words,
                                     Faults& faults) {
  if (!node) return std::nullopt;
  const auto* const found = std::ranges::find(words, lowercase(node->text()));
  if (found == words.end())
    faults.stop(node->where(), unknown_name(node->key(), node->text(), words));
  return found - words.begin();
}

void read_options(const TomlNode& root, Study& study, Faults& faults) {
  if (const auto i = choice_in(root.find("round"), routing::kRoundingNames, faults))
    study.reading.rounding = routing::rounding_named(routing::kRoundingNames.at(*i));
  if (const auto i = choice_in(root.find("time_unit"), kTimeUnitSymbols, faults))
    study.reading.time_unit = static_cast<routing::TimeUnit>(*i);
  if (const auto i = choice_in(root.find("algorithm"), kAlgorithmNames, faults))
    study.search.algorithm = static_cast<Algorithm>(*i);
  if (const auto i = choice_in<2>(root.find("departure"), {"best", "earliest"}, faults))
    study.search.departure = i == 0U ? Departure::kBest : Departure::kEarliest;
  if (const auto ignored = root.find("ignore"); ignored && !ignored->is_empty_list()) {
    for (const TomlNode& item : ignored->items())
      study.reading.ignore_time_windows = choice_in<1>(item, {"time-windows"}, faults).has_value();
  }
  if (const auto typical = root.find("typical")) study.base.model.typical = typical->flag();
  if (const auto flexible = root.find("flexible_breaks"))
    study.reading.flexible_breaks = flexible->flag();
  if (const auto speed = root.find("speed")) study.reading.speed = speed->number_within(1e-6, 1e6);
  if (const auto count = root.find("iterations"))
    study.search.iterations = count->whole_number(1, kMaxSeed);
  if (const auto seconds = root.find("time_limit"))
    study.search.time_limit = seconds->number_within(1e-3, kMaxTimeLimit);
  if (const auto days = root.find("replications"))
    study.replications = days->whole_number(2, kMaxReplications);
  if (const auto days = root.find("replications"); days && study.days)
    faults.warn(days->where(), "replications does nothing, as each recorded day is replayed once");
  const auto replan = root.find("replan");
  study.replan = replan ? replan->flag() : study.plans.empty();
  if (replan && !study.replan && study.plans.empty())
    replan->reject("with no plans either, there is nothing to score");
  for (const char* key : {"algorithm", "departure", "iterations", "time_limit"}) {
    if (const auto node = root.find(key); node && !study.replan)
      faults.warn(node->where(), fmt::format("{} does nothing without replan = true", key));
  }
}

}  // namespace

std::string text_of(const AxisValue& value) {
  return std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
}

bool Study::sweeps(std::string_view key) const {
  return std::ranges::find(axes, key, &Axis::name) != axes.end();
}

std::size_t Study::scenarios() const {
  std::size_t count = 1;
  for (const Axis& axis : axes) count *= axis.values.size();
  return count;
}

std::vector<std::size_t> Study::coordinates(std::size_t scenario) const {
  std::vector<std::size_t> positions(axes.size());
  for (std::size_t axis = axes.size(); axis-- > 0; scenario /= axes[axis].values.size())
    positions[axis] = scenario % axes[axis].values.size();
  return positions;
}

Scenario Study::scenario(std::size_t index) const {
  Scenario result = base;
  const std::vector<std::size_t> positions = coordinates(index);
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    if (axes[axis].name == "problem") {
      result.problem = positions[axis];
    } else {
      set(result, axes[axis].name, axes[axis].values[positions[axis]]);
    }
  }
  return result;
}

Study read_study(TextFile file, Faults& faults) {
  Study study{.file = std::move(file)};
  const TomlNode root = TomlNode::parse(study.file, faults);
  if (const auto version = root.find("format_version"))
    require_known_version(version->whole_number(0, 1'000'000), version->where());
  std::vector<std::string_view> keys = sweepable_keys();
  keys.insert(keys.end(),
              {"format_version", "problem", "plans", "model", "replan", "algorithm", "iterations",
               "time_limit", "replications", "round", "time_unit", "speed", "ignore", "departure",
               "traffic", "days", "typical", "flexible_breaks", "sweep"});
  root.allow_only(keys);
  read_files(root, study, faults);
  read_options(root, study, faults);
  read_knobs(root, study, faults);
  // As on the command line, a target on drops replaces the usual one for the plan.
  const auto is_given = [&](const char* key) { return root.find(key) || study.sweeps(key); };
  if ((is_given("stop_reliability") || is_given("on_time_share")) && !root.find("reliability"))
    study.base.target.reliability = 0;
  faults.raise_if_any();
  return study;
}

}  // namespace routesim::models
