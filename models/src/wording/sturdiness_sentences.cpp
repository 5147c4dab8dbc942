#include "wording/sturdiness_sentences.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/uncertainty/day_model.hpp"
#include "models/wording/chance_wording.hpp"
#include "routing/problem/labels.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {

std::string_view supposition_of(const Stress& stress) {
  static const std::map<std::string_view, std::string_view> kWords = {
      {"driving", "driving varied"},
      {"drivers", "drivers differed"},
      {"longer", "stops took 5% longer"},
      {"incidents", "incidents happened"},
      {"late_start", "vehicles left late"}};
  return kWords.at(stress.name);
}

std::string tell_sturdiness(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (!plan.sturdiness) return "";
  const std::vector<Stress>& all = plan.sturdiness->stresses;
  const std::span singly = std::span(all).first(std::max<std::size_t>(1, all.size() - 1));
  std::vector<std::string_view> words(singly.size());
  std::ranges::transform(singly, words.begin(), supposition_of);
  const auto outcome = [&](const Stress& stress) {
    return of_days(on_time_in_words(stress.on_time, 1));
  };
  std::string text =
      fmt::format("If {}{}{}, it would be on time on {}{}.",
                  fmt::join(std::span(words).first(words.size() - 1), ", "),
                  words.size() > 1 ? " and " : "", words.back(), outcome(all.back()),
                  routing::has_deadlines(result.problem)
                      ? fmt::format(", with {} late drops a day",
                                    late_drops_in_words(all.back().late_customers.mean))
                      : "");
  const Stress& worst = *std::ranges::min_element(
      singly, {}, [](const Stress& stress) { return stress.on_time.probability; });
  if (singly.size() > 1 && worst.on_time.high < chance_of(plan))
    text += fmt::format(" The worst of these alone is if {}: {}.", supposition_of(worst),
                        outcome(worst));
  return text;
}

std::string tell_no_margin(const Subject& subject) {
  constexpr double kShareOfTheDrive = 0.1;
  constexpr double kLeastSeconds = 120;
  const auto& [result, plan, rank] = subject;
  const auto unit = result.problem.data().time_unit;
  const double least = unit ? kLeastSeconds / seconds_in(*unit) : 0;
  if (result.model.is_fixed() || driving_varies(result.model)) return "";
  for (const RouteFigures& route : plan.routes) {
    const routing::Visit& visit = route.with_mean_times.visits.at(0);
    const routing::Stop& stop = result.problem.stops()[visit.stop];
    const double margin =
        stop.windows.empty() ? routing::kUnlimited : stop.windows.back().close - visit.arrival;
    if (visit.late || margin >= std::max(kShareOfTheDrive * visit.travel, least)) continue;
    return fmt::format(
        "{} reaches {} under {} before its window closes, after a drive of {}. That is safe "
        "only because travel times are taken not to vary from day to day.",
        capitalised(
            routing::route_in_words(result.problem, plan.plan, &route - plan.routes.data())),
        routing::stop_in_words(result.problem, visit.stop),
        length_of_time_up(std::max(1.001 * margin, least), unit),
        length_of_time(visit.travel, unit));
  }
  return "";
}

}  // namespace routesim::models
