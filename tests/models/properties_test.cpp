// Things that hold for every problem. RapidCheck's seed is fixed in CMakeLists.txt.
#include <numeric>

#include <rapidcheck.h>

#include "fixtures/fixtures.hpp"
#include "models/io/result_files.hpp"
#include "routing/io/files.hpp"
#include "routing/io/plans/plans.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::testing {
namespace {

struct Case {
  routing::ProblemData data;
  routing::Plan plan;
};

Case any_case() {
  const auto seed = *rc::gen::arbitrary<std::uint64_t>();
  Case made{random_problem(*rc::gen::inRange(1, 7), seed).data(), {{{0}, {1}}}};
  routing::Random random(seed);
  for (routing::StopIndex stop = 1; stop < made.data.stops.size(); ++stop)
    made.plan.routes[random.below(2)].stops.push_back(stop);
  for (routing::Route& route : made.plan.routes) random.shuffle(route.stops);
  std::erase_if(made.plan.routes, [](const routing::Route& route) { return route.stops.empty(); });
  return made;
}

models::Result exactly(const Case& made) {
  const routing::Problem problem(made.data);
  return models::evaluate(problem, models::make_service_model(problem), {made.plan},
                          {.method = models::Method::kExact});
}

bool have_equal_figures(const Case& a, const Case& b) {
  const models::PlanFigures first = exactly(a).plans[0];
  const models::PlanFigures second = exactly(b).plans[0];
  return std::abs(first.on_time.probability - second.on_time.probability) < 1e-8 &&
         std::abs(first.cost.mean / second.cost.mean - 1) < 1e-8;
}

TEST(Properties, AWrittenProblemAndPlanReadBackTheSame) {
  EXPECT_TRUE(rc::check([] {
    Case made = any_case();
    for (routing::Stop& stop : std::span(made.data.stops).subspan(1)) {
      stop.id =
          *rc::gen::element<std::string>("", "=", "-", "00", "é ", "a,\"b\";", "<b>", "#", "1E") +
          stop.id.substr(1);
    }
    if (*rc::gen::arbitrary<bool>()) made.data.time_unit = routing::TimeUnit::kMinutes;
    const ScratchFolder folder;
    routing::write_spreadsheets(routing::Problem(made.data), folder.path());
    const routing::Problem read = routing::read_problem(folder.path());
    RC_ASSERT(read.fleet() == made.data.fleet);
    RC_ASSERT(read.data().time_unit == made.data.time_unit);
    RC_ASSERT(have_equal_figures(made, {read.data(), made.plan}));

    const models::Result result = exactly(made);
    for (const std::string& text : {to_json(result), to_csv(result), sol_text(read, made.plan)}) {
      routing::Plan plan = plan_from(text, read);
      for (routing::Route& route : plan.routes) route.departure.reset();
      RC_ASSERT(plan.routes == made.plan.routes);
    }
  }));
}

TEST(Properties, RenumberingTheStopsChangesNothing) {
  EXPECT_TRUE(rc::check([] {
    const Case made = any_case();
    std::vector<std::size_t> moved_to(made.data.stops.size());
    std::iota(moved_to.begin(), moved_to.end(), 0);
    routing::Random(*rc::gen::arbitrary<std::uint64_t>()).shuffle(moved_to);
    Case renumbered = made;
    for (std::size_t old = 0; old < moved_to.size(); ++old) {
      renumbered.data.stops[moved_to[old]] = made.data.stops[old];
      renumbered.data.stops[moved_to[old]].place = old;
    }
    for (routing::VehicleType& type : renumbered.data.fleet) type.start = type.end = moved_to[0];
    for (routing::Route& route : renumbered.plan.routes) {
      for (routing::StopIndex& stop : route.stops) stop = moved_to[stop];
    }
    RC_ASSERT(have_equal_figures(made, renumbered));
  }));
}

TEST(Properties, ChangingTheTimeUnitChangesNothing) {
  EXPECT_TRUE(rc::check([] {
    const Case made = any_case();
    const double factor = *rc::gen::element(60.0, 1.0 / 60, 3600.0);
    Case converted = made;
    converted.data.durations = made.data.durations.scaled(factor);
    for (routing::Stop& stop : converted.data.stops) stop.service *= factor;
    for (routing::VehicleType& type : converted.data.fleet) {
      type.max_duration *= factor;
      type.cost_per_time /= factor;
      type.overtime_cost /= factor;
    }
    RC_ASSERT(have_equal_figures(made, converted));
  }));
}

TEST(Properties, ALongerLimitNeverLowersTheProbability) {
  EXPECT_TRUE(rc::check([] {
    const Case made = any_case();
    Case longer = made;
    longer.data.fleet[*rc::gen::inRange(0, 2)].max_duration += *rc::gen::inRange(1, 400) / 10.0;
    RC_ASSERT(exactly(longer).plans[0].on_time.probability >=
              exactly(made).plans[0].on_time.probability - 1e-12);
  }));
}

}  // namespace
}  // namespace routesim::testing
