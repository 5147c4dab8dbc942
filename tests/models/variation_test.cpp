// The keys for noisy driving, incidents and late starts, in a model file and in the options.

#include <cmath>

#include "fixtures/fixtures.hpp"
#include "models/uncertainty/variation_keys.hpp"

namespace routesim::testing {
namespace variation {
namespace {

using routing::TimeUnit;

routing::Problem in_unit(TimeUnit unit = TimeUnit::kMinutes) {
  return Sheets{.options = {.time_unit = unit}}.read();
}

constexpr const char* kEveryKey =
    "time_unit = \"s\"\ntravel_variance_per_mean = 27\ntravel_day_cv = 0.04\n"
    "stop_incident_chance = 0.013\nstop_incident_length = 1830\nleg_incident_chance = 0.002\n"
    "leg_incident_length = 450\nstart_delay = 390\nstart_delay_cv = 0.6\n";

std::string refusal_of(const std::string& file, const models::ModelOptions& options = {}) {
  return error_from([&] { model_from(file, in_unit(), options); });
}

std::vector<std::string> warnings_of(const std::string& file, TimeUnit unit) {
  std::vector<std::string> warnings;
  model_from(file, in_unit(unit), {.warn = collect_in(warnings)});
  return warnings;
}

TEST(Variation, EveryMemberHasAKey) {
  EXPECT_EQ(sizeof(models::Variation), models::kVariationKeys.size() * sizeof(double));
}

TEST(Variation, TheFilesTimesAreConvertedAndOptionsOverrideOnlyWhatTheyState) {
  const models::Variation got =
      model_from(kEveryKey, in_unit(), {.leg_incident_length = 11}).variation();
  EXPECT_DOUBLE_EQ(got.travel_variance_per_mean, 0.45);
  EXPECT_EQ(got.travel_day_cv, 0.04);
  EXPECT_EQ(got.stop_incident_chance, 0.013);
  EXPECT_DOUBLE_EQ(got.stop_incident_length, 30.5);
  EXPECT_EQ(got.leg_incident_chance, 0.002);
  EXPECT_EQ(got.leg_incident_length, 11);
  EXPECT_DOUBLE_EQ(got.start_delay, 6.5);
  EXPECT_EQ(got.start_delay_cv, 0.6);
  EXPECT_EQ(model_from("start_delay = 7", in_unit()).variation().start_delay_cv, 1);
}

TEST(Variation, AValueOutOfRangeIsRefusedByName) {
  EXPECT_THAT(refusal_of("\nleg_incident_chance = 1.5"),
              AllOf(HasSubstr(":2"), HasSubstr("leg_incident_chance"), HasSubstr("1.5")));
  EXPECT_THAT(refusal_of("start_delay = -3"), AllOf(HasSubstr(":1"), HasSubstr("-3")));
  EXPECT_EQ(refusal_of("", {.travel_day_cv = 3.5}), "travel_day_cv is 3.5; it must be from 0 to 3");
  EXPECT_THAT(refusal_of("", {.start_delay = 1, .start_delay_cv = 1e-5}),
              HasSubstr("0, or at least 0.001"));
  for (const models::VariationKey& key : models::kVariationKeys) {
    for (const double value : {-0.1, 2e12, std::nan("")}) {
      models::Variation given;
      given.*key.member = value;
      EXPECT_THAT(error_from([&] { return models::ServiceModel({}, given); }),
                  AllOf(::testing::StartsWith(key.name), HasSubstr("it must be from 0 to")));
    }
  }
}

TEST(Variation, AnIncidentNeedsAChanceAndALength) {
  EXPECT_THAT(refusal_of("\nstop_incident_chance = 0.02"),
              AllOf(HasSubstr(":2"), HasSubstr("0.02"), HasSubstr("give `stop_incident_length`")));
  EXPECT_THAT(refusal_of("", {.leg_incident_length = 17}), HasSubstr("give `leg_incident_chance`"));
  EXPECT_THAT(error_from([] { return models::ServiceModel({}, {.leg_incident_chance = 0.1}); }),
              HasSubstr("give `leg_incident_length`"));
  const auto with_chance = [](double chance) {
    return model_from("stop_incident_length = 17", in_unit(), {.stop_incident_chance = chance});
  };
  EXPECT_EQ(with_chance(0.02).variation().stop_incident_length, 17);
  EXPECT_TRUE(with_chance(0).is_fixed());
}

TEST(Variation, EachKindOfDelayMakesDaysDifferFromThatWithMeanTimes) {
  for (const char* file : {"travel_variance_per_mean = 0.3", "travel_day_cv = 0.1",
                           "stop_incident_chance = 0.1\nstop_incident_length = 3",
                           "leg_incident_chance = 0.1\nleg_incident_length = 3",
                           "start_delay = 3\nstart_delay_cv = 0"})
    EXPECT_FALSE(model_from(file, in_unit()).is_fixed()) << file;
  EXPECT_TRUE(model_from("start_delay_cv = 0.4", in_unit()).is_fixed());
}

TEST(Variation, AMissingUnitDrawsAWarningOnlyWhereItIsInDoubt) {
  const auto warns = ElementsAre(HasSubstr("names no unit of time"));
  EXPECT_THAT(warnings_of("travel_variance_per_mean = 25", TimeUnit::kSeconds), IsEmpty());
  EXPECT_THAT(warnings_of("travel_variance_per_mean = 25", TimeUnit::kMinutes), warns);
  EXPECT_THAT(warnings_of("travel_variance_per_mean = 0.4", TimeUnit::kSeconds), warns);
  EXPECT_THAT(warnings_of("start_delay = 10", TimeUnit::kSeconds), warns);
  EXPECT_THAT(warnings_of("start_delay = 0\ntravel_day_cv = 0.1", TimeUnit::kSeconds), IsEmpty());
  EXPECT_THAT(warnings_of(kEveryKey, TimeUnit::kMinutes), IsEmpty());
  EXPECT_THAT(warnings_of("start_delay_cv = 0.4", TimeUnit::kMinutes),
              ElementsAre(HasSubstr("has no effect")));
}

}  // namespace
}  // namespace variation
}  // namespace routesim::testing
