#include <cmath>

#include "fixtures/fixtures.hpp"
#include "sim/distributions/shape.hpp"

namespace routesim::testing {
namespace {

using sim::Family;

routing::Problem grouped_stops() {
  return Sheets{.stops =
                    "id,demand,service,service_family,service_cv,group\ndepot,0,0,,,\na,2,5,gamma,"
                    "0.3,shop\nb,3,6,,,shop\nc,4,7,,0.2,\n",
                .options = {.time_unit = routing::TimeUnit::kMinutes}}
      .read();
}

sim::Distribution service_of_c(const std::string& table, const models::ModelOptions& options = {}) {
  return model_from("[default]\n" + table, grouped_stops(), options).services()[3];
}

auto is(Family family, double mean, double cv) {
  return AllOf(::testing::Property(&sim::Distribution::family, family),
               ::testing::Property(&sim::Distribution::mean, ::testing::DoubleNear(mean, 1e-6)),
               ::testing::Property(&sim::Distribution::cv, ::testing::DoubleNear(cv, 1e-6)));
}

TEST(ServiceModel, NoSpreadIsInvented) {
  EXPECT_TRUE(models::make_service_model(Sheets().read(), {.family = Family::kGamma}).is_fixed());
  EXPECT_THAT(models::make_service_model(grouped_stops()).services(),
              ElementsAre(is(Family::kFixed, 0, 0), is(Family::kGamma, 5, 0.3),
                          is(Family::kFixed, 6, 0), is(Family::kLognormal, 7, 0.2)));
}

TEST(ServiceModel, EachLayerOverridesOnlyWhatItStates) {
  const std::string file =
      "[default]\ncv = 0.4\n[groups.shop]\nbase = 1\nrate = 3\n[stops.b]\nfamily = "
      "\"weibull\"\nrate = 2\n";
  EXPECT_THAT(model_from(file, grouped_stops()).services(),
              ElementsAre(is(Family::kFixed, 0, 0), is(Family::kGamma, 7, 0.4),
                          is(Family::kWeibull, 7, 0.4), is(Family::kLognormal, 7, 0.4)));
  EXPECT_THAT(model_from(file, grouped_stops(), {.cv = 0.1, .mean_scale = 2}).services()[2],
              is(Family::kWeibull, 14, 0.1));
  EXPECT_THAT(service_of_c("", {.family = Family::kExponential}), is(Family::kExponential, 7, 1));
  EXPECT_THAT(service_of_c("family = \"fixed\"", {.cv = 0.5}), is(Family::kLognormal, 7, 0.5));
}

TEST(ServiceModel, UsualParametersGiveWayPieceByPiece) {
  const std::string gamma = "family = \"gamma\"\nshape = 4\nscale = 5\n";
  EXPECT_THAT(service_of_c(gamma), is(Family::kGamma, 20, 0.5));
  EXPECT_THAT(service_of_c(gamma, {.cv = 0.1}), is(Family::kGamma, 20, 0.1));
  EXPECT_THAT(service_of_c(gamma, {.mean_service = 3}), is(Family::kGamma, 3, 0.5));
  EXPECT_THAT(service_of_c(gamma, {.family = Family::kLognormal}), is(Family::kLognormal, 20, 0.5));
  EXPECT_THAT(model_from("time_unit = \"s\"\n[default]\n" + gamma, grouped_stops()).services()[3],
              is(Family::kGamma, 1.0 / 3, 0.5));
}

TEST(ServiceModel, EveryWayOfGivingASpread) {
  EXPECT_THAT(service_of_c("sd = 3.5"), is(Family::kLognormal, 7, 0.5));
  EXPECT_THAT(service_of_c("variance_per_mean = 1.75"), is(Family::kLognormal, 7, 0.5));
  EXPECT_THAT(service_of_c("family = \"empirical\"\nvalues = [2, 6]"),
              is(Family::kEmpirical, 4, 0.5));
}

TEST(ServiceModel, TheMeanGivenIsTheMeanAfterAnyCut) {
  const sim::Distribution shifted = service_of_c("cv = 0.5\nshift = 3");
  EXPECT_THAT(shifted, is(Family::kLognormal, 7, 0.5));
  EXPECT_EQ(shifted.cdf(3), 0);
  const sim::Distribution capped = service_of_c("cv = 1\ncap = 10\nshift = 1");
  double integral = 0;
  for (int i = 0; i < 10'000; ++i) integral += capped.survival((i + 0.5) / 1000) / 1000;
  EXPECT_NEAR(integral, 7, 1e-4);
  EXPECT_EQ(capped.upper_quantile(0.01), 10);

  const sim::Distribution mixed = service_of_c(
      "family = \"mixture\"\ncomponents = [{weight = 19, cv = 0.3}, {weight = 1, mean = 45}]");
  EXPECT_NEAR(mixed.mean(), 7, 1e-12);
  EXPECT_NEAR(components_of(mixed)[0].second.mean(), 5, 1e-12);
}

TEST(ServiceModel, FaultsNameTheLineAndTheRange) {
  const auto error_in = [](const std::string& table) {
    return error_from([&] { service_of_c(table); });
  };
  EXPECT_THAT(error_in("cv = -1"), HasSubstr("model.toml:2: cv is -1; it must be 0 or more"));
  EXPECT_THAT(error_in("cv = nan"), HasSubstr("it must be a number"));
  EXPECT_THAT(error_in("maen = 4"),
              HasSubstr(R"(model.toml:2: unknown key "maen"; did you mean "mean"?)"));
  EXPECT_THAT(error_in("family = \"uniform\"\ncv = 0.9"),
              AllOf(HasSubstr("model.toml:1"), HasSubstr("to 0.577")));
  EXPECT_THAT(error_in("family = \"pert\"\nmin = 1\nmode = 9\nmax = 3"),
              HasSubstr("model.toml:4: mode is 9; it must be from 1 to 3"));
  EXPECT_THAT(error_in("cap = 4"), HasSubstr("under a cap of 4"));
  EXPECT_THAT(error_in("cv = 0.5 0.6"), HasSubstr("model.toml:2: not valid TOML"));
  EXPECT_THAT(error_in("values = " + std::string(100'000, '[')), HasSubstr("limit of 64"));
  EXPECT_THAT(error_from([] { model_from("format_version = 2", grouped_stops()); }),
              HasSubstr("format version is 2"));
}

// An exponential with mean 10, capped at 10 ln 2, has mean 5; so has the same thing as a gamma.
TEST(ServiceModel, AnotherFamilyIsNotCappedTwice) {
  const sim::Distribution service = service_of_c(
      "family = \"exponential\"\nscale = 10\ncap = 6.931471806\n", {.family = Family::kGamma});
  EXPECT_NEAR(service.mean(), 5, 1e-6);
  EXPECT_NEAR(service.survival(5), std::exp(-0.5), 1e-6);
}

}  // namespace
}  // namespace routesim::testing
