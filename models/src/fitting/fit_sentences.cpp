#include "fitting/fit_sentences.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "fitting/family_choice.hpp"
#include "fitting/structure.hpp"
#include "fitting/travel_sentences.hpp"
#include "models/fitting/log_fit.hpp"
#include "models/uncertainty/fit_findings.hpp"
#include "sim/distributions/special_functions.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

std::string with_interval(const sim::Estimate& estimate) {
  return fmt::format("{:.2f} ({:.2f} to {:.2f})", estimate.mean, estimate.low, estimate.high);
}

std::string joined(const std::vector<std::string>& sentences) {
  return fmt::format("{}", fmt::join(sentences, " "));
}

double cv_or_0(const std::optional<sim::Estimate>& cv) { return cv ? cv->mean : 0; }

/// A typical route's total, over its mean, taken as lognormal.
class TypicalRoute {
 public:
  TypicalRoute(const FitResult& fit, double further_cv) {
    const double shared =
        joint_cv(joint_cv(cv_or_0(fit.shared.route_cv), cv_or_0(fit.shared.day_cv)), further_cv);
    deviation_ = std::sqrt(std::log1p(
        std::pow(joint_cv(fit.shared.own_cv.mean / std::sqrt(kTypicalStops), shared), 2)));
  }
  [[nodiscard]] double limit() const {
    return std::exp(deviation_ * (sim::normal_tail_quantile(1 - kTypicalLevel) - deviation_ / 2));
  }
  [[nodiscard]] double chance_within(double limit) const {
    return 1 - sim::normal_tail(std::log(limit) / deviation_ + deviation_ / 2);
  }

 private:
  double deviation_;
};

std::string tell_family(const FitResult& fit) {
  const TimeWording time(fit);
  const GroupFit& all = fit.groups.front();
  const FittedMean& model = fit.group_means.front();
  const std::string family = all.chosen    ? std::string(sim::name_of(all.fits[*all.chosen].family))
                             : all.cv == 0 ? "fixed"
                             : fit.spread_only ? "gamma"
                                               : "the observed times";
  const bool is_exponential = family == "exponential";
  std::vector<std::string> sentences = {fmt::format(
      "{} is {}, with {} and a CV of {:.2f}; the log has {} and {:.2f}{}.",
      fit.group_means.size() + fit.customers.size() > 1 ? "The model for any other stop"
                                                        : "The model",
      family,
      fit.spread_only ? "each stop's own mean"
                      : "a mean of " + time(model.base + model.rate * fit.mean_size),
      is_exponential ? 1 : model.cv, time(all.mean), all.cv,
      model.cv < 0.99 * all.cv && !is_exponential ? ", which includes what is explained below"
                                                  : "")};
  if (all.chosen > 0U && !keeps_mean_and_cv(all.fits.front(), all)) {
    const sim::Distribution& likeliest = all.fits.front().distribution;
    sentences.push_back(fmt::format(
        "The {} has the best AIC, but a mean of {} and {}, which would distort a route's total.",
        sim::name_of(all.fits.front().family), time(likeliest.mean()),
        std::isinf(likeliest.cv()) ? "no finite CV"
                                   : fmt::format("a CV of {:.2f}", likeliest.cv())));
  }
  if (all.chosen && !keeps_mean_and_cv(all.fits[*all.chosen], all))
    sentences.push_back(
        fmt::format("The {} fits poorly: its likeliest mean or CV is far from the log's.", family));
  return joined(sentences);
}

std::string tell_shared(const FitResult& fit, const StopLog& log) {
  const SharedFit& shared = fit.shared;
  std::vector<std::string> sentences;
  for (const auto& [what, cv] : {std::pair(log.has_routes() ? "route" : "driver", shared.route_cv),
                                 std::pair("day", shared.day_cv)}) {
    if (!cv) continue;
    sentences.push_back(cv->mean > 0
                            ? fmt::format("The stops of one {} share a factor with a CV of {}.",
                                          what, with_interval(*cv))
                            : fmt::format("The stops of one {} share no factor that the log can "
                                          "confirm; its CV may be up to {:.2f}.",
                                          what, cv->high));
  }
  if (cv_or_0(shared.route_cv) + cv_or_0(shared.day_cv) > 0)
    sentences.push_back(fmt::format("Net of that, and of its mean, a stop's own CV is {}.",
                                    with_interval(shared.own_cv)));
  return joined(sentences);
}

std::string tell_unknown(const FitResult& fit, const StopLog& log) {
  constexpr double kUsualRouteCv = 0.15;
  if (fit.shared.own_cv.mean == 0) return "";
  if (log.has_routes() && fit.shared.route_cv) {
    return fit.shared.day_cv ? ""
                             : "The log cannot tell a slow day from a slow route, so both count as "
                               "the route's. That takes dates, with several routes on each.";
  }
  const std::string lack =
      log.has_routes()
          ? "The log has too few routes, or too few stops on each, to show"
          : "Without a route column, or a date with a driver or a vehicle, the log cannot show";
  return fmt::format(
      "{} whether the stops of a route are slow together. On real rounds they are: with a further "
      "factor "
      "of CV {} on each route, a 95% limit for {} stops would hold only about {} of the time.",
      lack, kUsualRouteCv, kTypicalStops,
      percent(TypicalRoute(fit, kUsualRouteCv).chance_within(TypicalRoute(fit, 0).limit()), 0));
}

std::string tell_crews(const FitResult& fit) {
  const bool are_drivers = !fit.shared.drivers.empty();
  const std::vector<FittedFactor>& crews = are_drivers ? fit.shared.drivers : fit.shared.vehicles;
  const std::string_view kind = are_drivers ? "driver" : "vehicle";
  if (crews.size() < 2 || !fit.shared.driver_cv) return "";
  if (fit.shared.driver_cv->mean == 0)
    return fmt::format(
        "The {} differ by no more than chance would explain, so each has a factor of 1.",
        counted(crews.size(), kind));
  return fmt::format(
      "The slowest of {} is {}, whose stops take {} times the usual; the quickest is {}, at {}. "
      "Differences "
      "among them, with a CV of {}, are part of the routes' factor.",
      counted(crews.size(), kind), quoted(crews.front().name), with_interval(crews.front().factor),
      quoted(crews.back().name), with_interval(crews.back().factor),
      with_interval(*fit.shared.driver_cv));
}

std::string tell_means(const FitResult& fit) {
  if (fit.spread_only) return "";
  std::vector<std::string> sentences;
  const auto steepest = std::ranges::max_element(fit.group_means, {}, &FittedMean::rate);
  const auto size = std::ranges::find(fit.columns, "size", &routing::ColumnUse::taken_for);
  if (steepest->rate > 0 && size != fit.columns.end()) {
    const TimeWording time(fit);
    sentences.push_back(
        fmt::format("Larger orders take longer: {}{} plus {} for each unit of {}, which must be "
                    "the problem's first demand.",
                    steepest->name.empty() ? "" : "in " + quoted(steepest->name) + ", ",
                    time(steepest->base), time(steepest->rate), quoted(size->heading)));
  }
  if (!fit.customers.empty())
    sentences.push_back(
        fmt::format("The model has a mean for each of {}, shrunk towards that of {}.",
                    counted(fit.customers.size(), "regular customer"),
                    fit.group_means.size() > 1 ? "its group" : "all stops"));
  return joined(sentences);
}

std::string tell_fit_uncertainty(const FitResult& fit) {
  const double further = joint_cv(fit.uncertainty.mean_cv, fit.uncertainty.route_cv);
  if (fit.shared.own_cv.mean == 0) return "";
  if (further == 0)
    return "The model makes no allowance for its own error, so its chances are too high on "
           "average.";
  const double plain = TypicalRoute(fit, 0).limit();
  const TypicalRoute widened(fit, further);
  const TimeWording time(fit);
  const double mean = kTypicalStops * fit.shared.mean.mean;
  if (widened.limit() < 1.005 * plain)
    return fmt::format("The mean lies between {} and {}; the error of the fit hardly matters.",
                       time(fit.shared.mean.low), time(fit.shared.mean.high));
  return fmt::format(
      "The mean lies between {} and {}. To allow for the error of the fit, the 95% limit for {} "
      "stops{} is widened "
      "from about {} to {}; `plain` leaves that out.",
      time(fit.shared.mean.low), time(fit.shared.mean.high), kTypicalStops,
      cv_or_0(fit.shared.driver_cv) > 0 ? " with a new driver" : "", time(mean * plain),
      time(mean * widened.limit()));
}

std::string tell_back_test(const FitResult& fit) {
  if (!fit.back_test)
    return "The log is too short to test the model on a part that it has not seen.";
  const BackTest& test = *fit.back_test;
  const BackTest::Band& all = test.bands.front();
  const auto level =
      std::ranges::find(BackTest::kLevels, kTypicalLevel) - BackTest::kLevels.begin();
  const sim::Proportion& within = all.within.at(level);
  std::vector<std::string> sentences = {fmt::format(
      "{}, {} of {} stayed within their 95% limit ({} to {}).",
      test.model.empty() ? fmt::format("On {}{} that the fit had not seen",
                                       test.goes_forwards ? "later " : "", test.held_out)
                         : "Under " + printable(test.model),
      percent(within.probability, 0),
      test.has_routes ? counted(all.routes, "route")
                      : counted(all.routes, "run") + " of consecutive rows",
      percent(within.low, 0), percent(within.high, 0))};
  if (!test.model.empty())
    sentences.push_back(
        fmt::format("The stops took {} times as long as it says.", with_interval(test.mean_ratio)));
  const sim::Proportion& rarely = all.within.back();
  if (rarely.high < BackTest::kLevels.back())
    sentences.push_back(
        fmt::format("Only {} stayed within their 99.5% limit, which a plan of a dozen routes rests "
                    "on: the tail is longer than the model's.",
                    percent(rarely.probability, 1)));
  if (std::ranges::count(fit.flaws, "drift") > 0 && test.model.empty()) {
    sentences.emplace_back("That test is of the times as they were logged, with their drift.");
  } else if (test.fails) {
    sentences.emplace_back(test.model.empty()
                               ? "That is too seldom: the model promises more than it keeps."
                               : "That model does NOT fit this log; use a new one.");
  } else if (rarely.high >= BackTest::kLevels.back()) {
    sentences.emplace_back(within.low > kTypicalLevel ? "The model is on the cautious side."
                           : fit.flaws.empty()        ? "That agrees with the model."
                                               : "That agrees with the model, but cannot show "
                                                 "whether the log's flaws were rightly treated.");
  }
  if (test.drift_cv >= 0.01 && fit.uncertainty.mean_cv >= test.drift_cv)
    sentences.push_back(
        fmt::format("The level drifted by about {} from one part of the log to the next, and the "
                    "model allows for as much.",
                    percent(test.drift_cv, 0)));
  return joined(sentences);
}

std::string tell_columns(const FitResult& fit) {
  std::vector<std::string> read;
  std::vector<std::string> unread;
  for (const auto& [file, heading, taken_for] : fit.columns) {
    if (taken_for.empty()) unread.push_back(heading);
    if (!taken_for.empty() && !is_among(taken_for, "duration arrival departure"))
      read.push_back(fmt::format("{} as the {}", quoted(heading), taken_for));
  }
  std::vector<std::string> sentences;
  if (!read.empty()) sentences.push_back(fmt::format("Read {}.", fmt::join(read, ", ")));
  if (!unread.empty())
    sentences.push_back(fmt::format("These columns play no part: {}.", some_of(unread, 30)));
  return joined(sentences);
}

}  // namespace

TimeWording::TimeWording(const FitResult& fit) {
  using enum routing::TimeUnit;
  if (!fit.time_unit) return;
  const double seconds =
      fit.groups.empty() ? 600 : fit.groups.front().mean * seconds_in(*fit.time_unit);
  unit_ = seconds < 90 ? kSeconds : seconds < 3 * 3600 ? kMinutes : kHours;
  scale_ = seconds_in(*fit.time_unit) / seconds_in(*unit_);
}

std::string TimeWording::number(double time) const {
  return scale_ * time >= 100 ? grouped(scale_ * time) : fmt::format("{:#.3g}", scale_ * time);
}

std::string TimeWording::operator()(double time) const {
  return unit_ ? fmt::format("{} {}", number(time), symbol_of(*unit_)) : number(time);
}

std::vector<Sentence> sentences_on(const FitResult& fit, const StopLog& log) {
  std::vector<Sentence> sentences =
      fit.groups.empty() ? std::vector<Sentence>{{"columns", tell_columns(fit)},
                                                 {"travel", tell_travel(fit, log)},
                                                 {"hours", tell_hours(fit)},
                                                 {"unknown",
                                                  "The log has no stops, so the model leaves "
                                                  "service times as the problem has them."}}
                         : std::vector<Sentence>{{"columns", tell_columns(fit)},
                                                 {"family", tell_family(fit)},
                                                 {"means", tell_means(fit)},
                                                 {"shared", tell_shared(fit, log)},
                                                 {"drivers", tell_crews(fit)},
                                                 {"unknown", tell_unknown(fit, log)},
                                                 {"travel", tell_travel(fit, log)},
                                                 {"hours", tell_hours(fit)},
                                                 {"uncertainty", tell_fit_uncertainty(fit)},
                                                 {"back_test", tell_back_test(fit)}};
  std::erase_if(sentences, [](const Sentence& sentence) { return sentence.text.empty(); });
  return sentences;
}

}  // namespace routesim::models
