#include "cli/time_flag.hpp"

#include <fmt/format.h>

#include "cli/option_names.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"

namespace routesim::tools {

TimeFlag::TimeFlag(std::string_view flag, std::string text)
    : name_(option_of(flag)), text_(std::move(text)) {
  std::string_view number = text_;
  unit_ = take_time_unit(number);
  std::optional<double> value = plain_number(number);
  if (const auto on_the_clock = clock_time(text_)) {
    value = on_the_clock->in_seconds(std::nullopt);
    unit_ = routing::TimeUnit::kSeconds;
  }
  if (!value || *value < 0) {
    throw routing::InputError(
        fmt::format("{} is {}; it must be a time of 0 or more, such as 90, 90min, 1.5h or 1:30:00",
                    flag, quoted(text_)));
  }
  value_ = *value;
}

double TimeFlag::in_unit_of(const routing::ProblemData& problem, bool unit_was_given,
                            const routing::WarningHandler& warn) const {
  const std::optional<routing::TimeUnit> common = problem.time_unit;
  if (unit_ && !common) {
    throw routing::InputError(fmt::format(
        "`{}` has a unit of time but the problem has none; give `time_unit` s, min or h", name_));
  }
  if (unit_) return value_ * seconds_in(*unit_) / seconds_in(*common);
  if (common && !unit_was_given && value_ > 0) {
    warn(fmt::format("`{0}` {1} is taken in the problem's unit, as {1}{2}", name_, text_,
                     symbol_of(*common)));
  }
  return value_;
}

}  // namespace routesim::tools
