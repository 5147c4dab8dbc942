// The members of a Variation by name. The model file, the flags, studies and results all read this.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "routesim/models/service_model.hpp"
#include "support/limits.hpp"

namespace routesim::models {

inline constexpr double kMaxSharedCv = 3;

struct VariationKey {
  enum class Kind { kCv, kChance, kTime };

  const char* name;
  Kind kind;
  double Variation::*member;
  std::optional<double> ModelOptions::*option;
  const char* help;

  [[nodiscard]] constexpr bool is_time() const { return kind == Kind::kTime; }

  /// The least is 0.
  [[nodiscard]] constexpr double most() const {
    if (kind == Kind::kChance) return 1;
    return is_time() ? kMaxValue : kMaxSharedCv;
  }
};

inline constexpr auto kVariationKeys = [] {
  using enum VariationKey::Kind;
  return std::to_array<VariationKey>({
      {"route_cv", kCv, &Variation::route_cv, &ModelOptions::route_cv,
       "CV of a factor on all of a route's service times (default: 0)"},
      {"day_cv", kCv, &Variation::day_cv, &ModelOptions::day_cv,
       "CV of a factor on all of a day's service times (default: 0)"},
      {"travel_cv", kCv, &Variation::travel_cv, &ModelOptions::travel_cv,
       "CV of each trip's travel time (default: 0)"},
      {"travel_variance_per_mean", kTime, &Variation::travel_variance_per_mean,
       &ModelOptions::travel_variance_per_mean,
       "a trip's variance grows by this times its time, such as 25s (default: 0)"},
      {"travel_day_cv", kCv, &Variation::travel_day_cv, &ModelOptions::travel_day_cv,
       "CV of a factor on all of a day's travel times (default: 0)"},
      {"stop_incident_chance", kChance, &Variation::stop_incident_chance,
       &ModelOptions::stop_incident_chance, "the chance of an incident at each stop (default: 0)"},
      {"stop_incident_length", kTime, &Variation::stop_incident_length,
       &ModelOptions::stop_incident_length, "what an incident at a stop adds, such as 30min"},
      {"leg_incident_chance", kChance, &Variation::leg_incident_chance,
       &ModelOptions::leg_incident_chance, "the chance of an incident on each trip (default: 0)"},
      {"leg_incident_length", kTime, &Variation::leg_incident_length,
       &ModelOptions::leg_incident_length, "what an incident on a trip adds, such as 20min"},
      {"start_delay", kTime, &Variation::start_delay, &ModelOptions::start_delay,
       "how late each vehicle leaves on average, such as 10min (default: 0)"},
      {"start_delay_cv", kCv, &Variation::start_delay_cv, &ModelOptions::start_delay_cv,
       "CV of that delay, which is a gamma (default: 1)"},
  });
}();

/// The key must be one of them.
constexpr const VariationKey& variation_key(std::string_view name) {
  std::size_t index = 0;
  while (kVariationKeys.at(index).name != name) ++index;
  return kVariationKeys.at(index);
}

}  // namespace routesim::models
