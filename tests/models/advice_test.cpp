// Every piece of advice is followed: wholly, which must meet the target, and nine tenths of the
// way.
#include <cmath>
#include <regex>

#include "fixtures/fixtures.hpp"
#include "models/exact/plan_evaluator.hpp"
#include "sim/distributions/shape.hpp"

namespace routesim::testing {
namespace {

using models::PlanFigures;
using models::RouteFigures;
using models::ServiceModel;
using models::Target;
using sim::Distribution;

bool meets(const routing::ProblemData& data, const ServiceModel& model, const routing::Plan& plan,
           const Target& target) {
  const models::StochasticProblem stochastic(routing::Problem(data), model);
  return models::PlanEvaluator(stochastic)(plan).meets(target);
}

std::string sentence_on(const std::string& topic, const PlanFigures& figures) {
  const auto& sentences = figures.conclusion.sentences;
  const auto found = std::ranges::find(sentences, topic, &models::Sentence::topic);
  return found == sentences.end() ? "" : found->text;
}

/// As a user would have it: the family with another CV or, failing that, the same shape narrower.
Distribution with_other_cv(const Distribution& service, double factor) {
  using enum sim::Family;
  if (service.is_fixed()) return service;
  if (service.family() == kWeibull) {
    sim::detail::Form form = sim::detail::form_of(service);
    form.cap = sim::kInfinity;
    const Distribution free = sim::detail::with_form(form);
    return Distribution::with_mean(kWeibull, free.mean(), factor * free.cv()).capped(service.cap());
  }
  if (service.family() == kLognormal || service.family() == kGamma ||
      service.family() == kLogLogistic)
    return Distribution::with_mean(service.family(), service.mean(), factor * service.cv());
  return sim::stretched_about_its_mean(service, factor);
}

class Follower {
 public:
  explicit Follower(int seed)
      : made_(random_case(seed)),
        target_{std::array{0.5, 0.8, 0.95, 0.99, 0.9999}.at(seed % 5)},
        figures_(models::evaluate(made_.problem, made_.model, {made_.plan},
                                  {.target = target_, .run = {.replications = 64}})
                     .plans[0]) {}

  /// Each returns whether there was such advice.
  [[nodiscard]] bool follow_scale(bool of_cv) const {
    const models::Headroom room = figures_.headroom.value_or(models::Headroom());
    const std::optional<double> scale = of_cv ? room.cv_scale : room.mean_scale;
    if (!scale) return false;
    const auto meets_at = [&](double factor) {
      std::vector<Distribution> services;
      for (const Distribution& service : made_.model.services())
        services.push_back(of_cv ? with_other_cv(service, factor) : service.scaled(factor));
      return meets(made_.problem.data(), made_.model.with_services(services), made_.plan, target_);
    };
    EXPECT_EQ(*scale >= 1, figures_.meets_target);
    EXPECT_TRUE(meets_at(*scale)) << of_cv;
    if (*scale < 0.99) {
      EXPECT_FALSE(meets_at(std::lerp(1, *scale, 0.9))) << of_cv;
    }
    if (*scale > 1.01 && !of_cv) {
      EXPECT_FALSE(meets_at(std::lerp(1, *scale, 1.1)));
    }
    std::smatch words;
    const std::string sentence = sentence_on("headroom", figures_);
    if (std::regex_search(
            sentence, words,
            std::regex(std::string(of_cv ? "CV.*?" : "time") + " (grew|fell) by ([0-9.]+)%"))) {
      EXPECT_TRUE(meets_at(1 + (words[1] == "grew" ? 0.01 : -0.01) * std::stod(words[2])))
          << sentence;
    }
    return true;
  }

  [[nodiscard]] bool follow_limits() const {
    if (!sentence_on("limit_needed", figures_).ends_with("%.")) return false;
    routing::ProblemData data = made_.problem.data();
    for (std::size_t i = 0; i < data.fleet.size(); ++i)
      data.fleet[i].max_duration = figures_.routes[i].limit_needed.value_or(0);
    EXPECT_TRUE(meets(data, made_.model, made_.plan, target_));

    for (std::size_t i = 0; i < data.fleet.size(); ++i) {
      const double now = made_.problem.fleet()[i].max_duration;
      const double needed = data.fleet[i].max_duration;
      if (needed < 1.01 * now) continue;
      routing::ProblemData nearly = data;
      nearly.fleet[i].max_duration = std::lerp(now, needed, 0.9);
      EXPECT_FALSE(meets(nearly, made_.model, {{made_.plan.routes[i]}}, {figures_.route_goal}));
    }
    return true;
  }

  [[nodiscard]] bool follow_window(std::size_t index) const {
    const auto& window = figures_.routes[index].binding_window;
    if (!window || !window->extension_needed) return false;
    const routing::Route& route = made_.plan.routes[index];
    const auto meets_after = [&](double extension) {
      routing::ProblemData data = made_.problem.data();
      for (const routing::StopIndex stop : route.stops) {
        if (!data.stops[stop].windows.empty() && (window->extends_all || stop == window->stop))
          data.stops[stop].windows.back().close += extension;
      }
      if (window->extends_all) data.fleet[route.vehicle_type].max_duration += extension;
      return meets(data, made_.model, {{route}}, {figures_.route_goal});
    };
    EXPECT_TRUE(meets_after(*window->extension_needed));
    EXPECT_FALSE(meets_after(0.9 * *window->extension_needed));
    return true;
  }

 private:
  RandomCase made_;
  Target target_;
  PlanFigures figures_;
};

TEST(Advice, IsJustEnoughOnRandomPlans) {
  const int cases = dear_cases_of(200);
  std::array<int, 4> followed{};
  for (int seed = 0; seed < cases; ++seed) {
    SCOPED_TRACE(seed);
    const Follower follower(seed);
    followed[0] += follower.follow_scale(false) ? 1 : 0;
    followed[1] += follower.follow_scale(true) ? 1 : 0;
    followed[2] += follower.follow_limits() ? 1 : 0;
    for (const std::size_t route : {0, 1}) followed[3] += follower.follow_window(route) ? 1 : 0;
  }
  EXPECT_THAT(followed, ::testing::Each(::testing::Ge(cases / 10)));
}

PlanFigures figures_of(const routing::Problem& problem, const Distribution& service,
                       const models::Variation& variation, const routing::Plan& plan) {
  const ServiceModel model(std::vector(problem.stops().size(), service), variation);
  return models::evaluate(problem, model, {plan}, {.target = {0.95}}).plans[0];
}

// Three of these exceed 29 on 4 days in 64, and 31 on one.
TEST(Advice, TheLimitNeededIsAtAStepOfObservedValues) {
  const PlanFigures figures =
      figures_of(problem_without_travel({1, 1, 1}, 20), Distribution::empirical({3, 3, 5, 13}), {},
                 plan_of({{1, 2, 3}}));
  EXPECT_EQ(figures.routes[0].limit_needed, 31);
}

TEST(Advice, RoutesThatShareBadDaysMayEachTakeMoreRisk) {
  const PlanFigures figures =
      figures_of(problem_without_travel({1, 1, 1}, 2), Distribution::exponential(1), {0, 0.45},
                 plan_of({{1}, {2}, {3}}));
  const double limit = figures.routes[0].limit_needed.value_or(0);
  EXPECT_NEAR(over_factor(0.45, [&](double f) { return std::pow(-std::expm1(-limit / f), 3); }),
              0.9501, 1e-4);
}

TEST(Advice, APlanThatIsNeverOnTimeIsNotSaidToKeepItsTarget) {
  const PlanFigures figures = figures_of(problem_without_travel({1, 1}, 1.995),
                                         Distribution::fixed(1), {}, plan_of({{1, 2}}));
  EXPECT_EQ(sentence_on("headroom", figures),
            "It would reach 95% if every service time fell by 0.3%.");
}

TEST(Advice, RareOvertimeIsAllThatTheDearestDaysCost) {
  routing::ProblemData data = problem_without_travel({10}, 71, 1).data();
  data.fleet[0].cost_per_time = 0;
  const PlanFigures figures =
      figures_of(routing::Problem(data), Distribution::exponential(10), {}, plan_of({{1}}));
  ASSERT_GT(figures.cost.mean, 0);
  EXPECT_NEAR(figures.cost_spread.value_or(sim::Spread()).worst_5_percent_mean,
              20 * figures.cost.mean, 1e-3);
}

TEST(Blame, GoesToDrivingAndSharedFactorsWhereTheyCauseIt) {
  const routing::Problem problem =
      Sheets{.fleet = "type,count,capacity,max_duration\nvan,1,10,40\n"}.read();
  const routing::Plan plan = plan_of({{1, 2, 3}});
  const Distribution brief = Distribution::with_mean(sim::Family::kGamma, 2, 0.02);
  EXPECT_GT(figures_of(problem, brief, {.travel_cv = 0.3}, plan).routes[0].other_causes.driving,
            0.99);
  EXPECT_GT(
      figures_of(problem, brief, {.route_cv = 0.4}, plan).routes[0].other_causes.shared_factors,
      0.99);
}

// Whoever misses b's first window, at 20, waits until 70 and is then late.
TEST(Blame, GoesToWaitingForASecondWindow) {
  routing::ProblemData data = Sheets{}.read().data();
  data.stops[2].windows = {{0, 20}, {70, 99}};
  const RouteFigures route =
      figures_of(routing::Problem(data), Distribution::uniform(3, 7), {}, plan_of({{1, 2, 3}}))
          .routes[0];
  EXPECT_GT(route.other_causes.waiting, 0.99);
}

// The wait at b makes up for any delay at a. Then c is reached at 45 plus b's service.
TEST(Advice, NamesTheWindowThatBinds) {
  routing::ProblemData data = Sheets{.fleet = "type,count,capacity\nvan,1,10\n"}.read().data();
  data.stops[2].windows = {{40, 99}};
  data.stops[3].windows = {{0, 51.3}};
  const PlanFigures figures =
      figures_of(routing::Problem(data), Distribution::uniform(3, 8), {}, plan_of({{1, 2, 3}}));
  EXPECT_EQ(sentence_on("binding_window", figures),
            "Route 1 is held back by the window of \"c\", where its slack is 0.80. It would reach "
            "95% if that window closed 1.46 later.");
  EXPECT_EQ(figures.routes[0].stops[1].risk_share, 1);
}

}  // namespace
}  // namespace routesim::testing
