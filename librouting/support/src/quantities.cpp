#include "support/quantities.hpp"

#include <cmath>

#include <fmt/format.h>

#include "support/wording.hpp"

namespace routesim {

std::string amount(double value, double typical) {
  if (std::isinf(value)) return "none";
  const double size = std::abs(typical);
  return grouped(value, size >= 10'000 ? 0 : size >= 1 || size == 0 ? 2 : 4);
}

std::string signed_amount(double value, double typical) {
  const std::string text = amount(value, typical);
  return text.starts_with('-') ? text : "+" + text;
}

std::string percent(double probability, int decimals) {
  if (probability == 0 || probability == 1) return probability == 0 ? "0%" : "100%";
  const double least = std::pow(10, -decimals);
  if (100 * probability < least) return fmt::format("<{:.{}f}%", least, decimals);
  if (100 * (1 - probability) < least) return fmt::format(">{:.{}f}%", 100 - least, decimals);
  return fmt::format("{:.{}f}%", 100 * probability, decimals);
}

std::string clock(double time, std::optional<TimeUnit> unit) {
  if (std::isinf(time)) return "none";
  if (!unit)
    return grouped(time, std::abs(time) >= 100 || time == std::round(time) ? 0
                         : std::abs(time) >= 10                            ? 1
                                                                           : 2);
  const double minutes = std::round(time * routing::seconds_in(*unit) / 60);
  return fmt::format("{}{:.0f}:{:02.0f}", minutes < 0 ? "-" : "",
                     std::floor(std::abs(minutes) / 60), std::fmod(std::abs(minutes), 60));
}

namespace {

double rounded_up(double time, std::optional<TimeUnit> unit) {
  const double per_digit = unit ? seconds_in(*unit) / 60 : time >= 100 ? 1 : time >= 10 ? 10 : 100;
  return std::ceil(time * per_digit * (1 - 1e-12)) / per_digit;
}

}  // namespace

std::string brief_length(double time, std::optional<TimeUnit> unit) {
  constexpr double kMostDaysInHours = 100;
  if (!unit || std::isinf(time)) return clock(time, unit);
  if (const double days = time * seconds_in(*unit) / 86400; days > kMostDaysInHours)
    return grouped(days) + " days";
  std::string text = clock(time, unit);
  text[text.find(':')] = 'h';
  return text;
}

std::string brief_length_up(double time, std::optional<TimeUnit> unit) {
  return brief_length(rounded_up(time, unit), unit);
}

namespace {

/// To a multiple of `step` seconds.
std::string on_the_dial(double time, const Dial& dial, TimeUnit unit, double step) {
  constexpr double kDay = 86400;
  const double seconds =
      step * std::round((time == 0 ? 0 : time - dial.midnight) * seconds_in(unit) / step);
  const double days = seconds == kDay ? 0 : std::floor(seconds / kDay);
  const double odd = std::fmod(seconds - days * kDay, 60);
  return clock(seconds - days * kDay - odd, TimeUnit::kSeconds) +
         (odd == 0 ? "" : fmt::format(":{:02.0f}", odd)) +
         (days == 0 ? "" : fmt::format(" {:+.0f}d", days));
}

}  // namespace

std::string time_of_day(double time, const Dial& dial) {
  return dial.unit && std::isfinite(time) ? on_the_dial(time, dial, *dial.unit, 60)
                                          : clock(time, dial.unit);
}

std::string precise_time_of_day(double time, const Dial& dial) {
  return dial.unit && std::isfinite(time) ? on_the_dial(time, dial, *dial.unit, 1)
                                          : fmt::format("{:.10g}", time);
}

std::string length_of_time(double time, std::optional<TimeUnit> unit) {
  if (!unit || std::isinf(time)) return clock(time, unit);
  const double minutes = std::round(std::abs(time) * seconds_in(*unit) / 60);
  const char* const sign = time < 0 && minutes > 0 ? "-" : "";
  const double odd = std::fmod(minutes, 60);
  if (minutes < 60) return fmt::format("{}{:.0f} min", sign, minutes);
  return fmt::format("{}{:.0f} h{}", sign, (minutes - odd) / 60,
                     odd == 0 ? "" : fmt::format(" {:02.0f} min", odd));
}

std::string length_of_time_up(double time, std::optional<TimeUnit> unit) {
  return length_of_time(rounded_up(time, unit), unit);
}

}  // namespace routesim
