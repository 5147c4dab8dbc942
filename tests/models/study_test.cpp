#include <cmath>

#include "fixtures/fixtures.hpp"
#include "models/study/journal.hpp"
#include "models/study/scoring.hpp"
#include "models/study/study_file.hpp"

namespace routesim::testing {
namespace {

models::Study study_from(const std::string& text) {
  Faults faults;
  return models::read_study({"studies/study.toml", "problem = \"town\"\n" + text}, faults);
}

TEST(Study, EveryCombinationInTheOrderOfTheFile) {
  const models::Study study = study_from(
      "reliability = 0.9\n[sweep]\nfamily = [\"Gamma\", \"lognormal\"]\nvehicles.van = [3, 4, "
      "5]\ncv = 0.5\n");
  ASSERT_EQ(study.scenarios(), 6);
  const models::Scenario fifth = study.scenario(4);
  EXPECT_EQ(std::tuple(fifth.model.family, fifth.vehicles.at("van"), fifth.model.cv,
                       fifth.target.reliability),
            std::tuple(sim::Family::kLognormal, 4, 0.5, 0.9));
  EXPECT_THAT(study.problems, ElementsAre("studies/town"));
}

TEST(Study, FaultsNameTheLineAndSuggestTheKey) {
  const auto error_in = [](const std::string& text) {
    return error_from([&] { study_from(text); });
  };
  EXPECT_THAT(
      error_in("iteratons = 5\n[sweep]\nreliabilty = [0.9]\n"),
      AllOf(HasSubstr(R"(study.toml:2: unknown key "iteratons"; did you mean "iterations"?)"),
            HasSubstr(R"(did you mean "reliability"?)")));
  EXPECT_THAT(error_in("[sweep]\nreliability = [0.9, 95]\n"),
              HasSubstr("study.toml:3: reliability is 95; it must be from 0 to 1"));
  EXPECT_THAT(error_in("cv = 1\n[sweep]\ncv = [1, 2]\n"),
              HasSubstr("swept here but fixed at studies/study.toml:2"));
  std::string sweep = "[sweep]\n";
  for (const char* key : {"cv", "seed", "mean_scale", "mean_service", "max_duration"})
    sweep.append(key).append(" = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]\n");
  EXPECT_THAT(error_in(sweep), HasSubstr("limit of 100,000 scenarios"));
}

TEST(Journal, CutAtAnyByteItGivesBackOnlyWholeRecordsAndGoesOn) {
  const ScratchFolder folder;
  const auto path = folder.path() / "results.journal";
  const std::vector<std::string> records = {"first record", "second"};
  const auto resume = [&](const std::string& fingerprint) {
    std::vector<std::string> found;
    models::Journal journal(
        path, fingerprint, [&](std::size_t, const std::string& record) { found.push_back(record); },
        {});
    for (std::size_t task = found.size(); task < records.size(); ++task)
      journal.append(task, records[task]);
    return found;
  };
  resume("same");
  const std::string whole = read_bytes(path);
  for (std::size_t length = 0; length <= whole.size(); ++length) {
    std::filesystem::resize_file(path, length);
    const auto whole_records =
        std::max<std::ptrdiff_t>(0, std::ranges::count(whole.substr(0, length), '\n') - 1);
    ASSERT_EQ(resume("same"), std::vector(records.begin(), records.begin() + whole_records));
    ASSERT_EQ(read_bytes(path), whole);
  }
  EXPECT_THAT(error_from([&] { resume("other"); }), HasSubstr("has changed"));
  EXPECT_EQ(read_bytes(path), whole);
}

TEST(Journal, StartingAfreshKeepsEveryUnfinishedRun) {
  const ScratchFolder folder;
  const std::string path = folder.path() / "results.journal";
  for (const char* record : {"first run", "second run", "third run"})
    models::Journal(path, "same", nullptr, {}).append(0, record);
  EXPECT_THAT(read_bytes(path + ".old"), HasSubstr("first run"));
  EXPECT_THAT(read_bytes(path + ".old2"), HasSubstr("second run"));
  EXPECT_THAT(read_bytes(path), HasSubstr("third run"));
}

TEST(Scoring, CancellingEndsTheReportedDays) {
  const routing::Problem problem = problem_without_travel({1, 1}, 100);
  const models::StochasticProblem stochastic(
      problem, models::make_service_model(problem, {.cv = 0.5, .day_cv = 0.1}));
  const std::vector plans = {plan_of({{1, 2}}), plan_of({{2, 1}})};
  const auto rows = models::score_scenario(
      {stochastic, stochastic, models::kUsualTarget, 1, 2'000'000'000, plans, {0, 1}, {}, [] {
         return true;
       }});
  EXPECT_TRUE(std::isnan(rows.at(0)[models::figure_named("cost")]));
}

}  // namespace
}  // namespace routesim::testing
