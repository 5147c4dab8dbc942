#include "support/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <initializer_list>
#include <string>

#include "support/words.hpp"

namespace routesim {
namespace {

constexpr std::string_view kDigits = "0123456789";

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
  return text.size() <= 16 && std::ranges::find(words, lowercase(text)) != words.end();
}

std::string_view without_currency(std::string_view text) {
  for (const std::string_view sign : {"€", "$", "£", "¥"}) {
    if (text.starts_with(sign)) return trimmed(text.substr(sign.size()));
    if (text.ends_with(sign)) return trimmed(text.substr(0, text.size() - sign.size()));
  }
  return text;
}

std::size_t leading_digits(std::string_view text) {
  return std::min(text.find_first_not_of(kDigits), text.size());
}

/// Groups count only where they are written properly: one to three digits, then threes.
std::optional<double> reading(std::string_view text, char decimal_mark) {
  std::string plain;
  for (const std::string_view minus : {"-", "−"}) {
    if (!plain.empty() || !text.starts_with(minus)) continue;
    plain = "-";
    text.remove_prefix(minus.size());
  }
  const std::size_t lead = leading_digits(text);
  const bool may_group = lead >= 1 && lead <= 3 && text.front() != '0';
  plain += text.substr(0, lead);
  text.remove_prefix(lead);

  const std::array<std::string_view, 6> separators = {
      decimal_mark == '.' ? "," : ".", " ", "'", "’", "\u00A0", "\u202F"};
  const auto* const separator = std::ranges::find_if(
      separators, [&](std::string_view candidate) { return text.starts_with(candidate); });
  while (may_group && separator != separators.end() && text.starts_with(*separator)) {
    text.remove_prefix(separator->size());
    if (leading_digits(text) != 3) return std::nullopt;
    plain += text.substr(0, 3);
    text.remove_prefix(3);
  }
  for (const char c : text) {
    if (c == '.' && decimal_mark != '.') return std::nullopt;
    plain += c == decimal_mark ? '.' : c;
  }
  return plain_number(plain);
}

}  // namespace

std::optional<double> plain_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* const last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value);
  if (error != std::errc() || end != last || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<double> number_with_either_mark(std::string_view text) {
  std::string pointed(text);
  std::ranges::replace(pointed, ',', '.');
  return plain_number(pointed);
}

Readings readings_of(std::string_view text) {
  text = without_currency(text);
  return {reading(text, '.'), reading(text, ',')};
}

std::optional<TimeUnit> time_unit_named(std::string_view word) {
  if (is_one_of(word, {"s", "sec", "secs", "second", "seconds", "sekunden", "secondes", "seg",
                       "segundos", "seconden"}))
    return TimeUnit::kSeconds;
  if (is_one_of(word, {"min", "mins", "minute", "minutes", "minuten", "minuto", "minutos", "mn",
                       "minuut"}))
    return TimeUnit::kMinutes;
  if (is_one_of(word, {"h", "hr", "hrs", "hour", "hours", "stunde", "stunden", "heure", "heures",
                       "hora", "horas", "uur", "uren"}))
    return TimeUnit::kHours;
  return std::nullopt;
}

std::optional<TimeUnit> take_time_unit(std::string_view& text) {
  const std::size_t number_end = text.find_last_of(kDigits) + 1;
  const auto unit = time_unit_named(trimmed(text.substr(number_end)));
  if (unit) text = text.substr(0, number_end);
  return unit;
}

std::optional<double> metres_in(std::string_view word) {
  if (is_one_of(word, {"m", "metre", "metres", "meter", "meters"})) return 1;
  if (is_one_of(word, {"km", "kilometre", "kilometres", "kilometer", "kilometers"})) return 1000;
  if (is_one_of(word, {"mi", "mile", "miles"})) return 1609.344;
  return std::nullopt;
}

std::optional<ClockTime> clock_time(std::string_view text) {
  const std::size_t hour_digits = leading_digits(text);
  if (hour_digits == 0 || !text.substr(hour_digits).starts_with(':')) return std::nullopt;
  const std::string half_day = lowercase(text.substr(text.size() - 2));
  const bool twelve_hour = half_day == "am" || half_day == "pm";
  if (twelve_hour) text = trimmed(text.substr(0, text.size() - 2));

  double hours = plain_number(text.substr(0, hour_digits)).value_or(0);
  if (twelve_hour && (hours < 1 || hours > 12)) return std::nullopt;
  if (twelve_hour) hours = std::fmod(hours, 12) + (half_day == "pm" ? 12 : 0);
  text.remove_prefix(hour_digits + 1);
  if (leading_digits(text) != 2) return std::nullopt;
  const double minutes = plain_number(text.substr(0, 2)).value_or(0);
  text.remove_prefix(2);

  std::optional<double> seconds = 0;
  if (!text.empty()) {
    if (text.front() != ':' || leading_digits(text.substr(1)) != 2) return std::nullopt;
    std::string digits(text.substr(1));
    std::ranges::replace(digits, ',', '.');
    seconds = plain_number(digits);
  }
  if (minutes >= 60 || !seconds || *seconds >= 60) return std::nullopt;
  return ClockTime{3600 * hours + 60 * minutes + *seconds, !text.empty()};
}

std::optional<double> spelt_duration(std::string_view text) {
  if (text.size() > 60) return std::nullopt;
  const std::string lower = lowercase(text);
  std::string_view rest = lower;
  if (rest.starts_with('p')) rest.remove_prefix(1);
  double seconds = 0;
  double last_unit = 0;
  while (rest.find_first_not_of(" ,t") != std::string_view::npos) {
    rest.remove_prefix(rest.find_first_not_of(" ,t"));
    if (const auto clock = clock_time(rest))
      return last_unit == 86400 ? std::optional(seconds + clock->seconds) : std::nullopt;
    const std::size_t digits = std::min(rest.find_first_not_of("0123456789."), rest.size());
    const auto count = plain_number(rest.substr(0, digits));
    rest = trimmed(rest.substr(digits));
    const std::string_view word = rest.substr(0, rest.find_first_of(" ,0123456789"));
    rest.remove_prefix(word.size());
    double unit = is_one_of(word, {"d", "dt", "day", "days"}) ? 86400 : 0;
    if (const auto named = time_unit_named(word)) unit = seconds_in(*named);
    if (word == "m" || (word.empty() && last_unit == 3600)) unit = 60;
    if (!count || unit == 0 || (last_unit > 0 && unit >= last_unit)) return std::nullopt;
    seconds += *count * unit;
    last_unit = unit;
  }
  return last_unit > 0 ? std::optional(seconds) : std::nullopt;
}

std::optional<double> ClockTime::in_seconds(std::optional<TimeUnit> first_part) const {
  if (has_seconds || seconds == 0 || first_part == TimeUnit::kHours) return seconds;
  return first_part == TimeUnit::kMinutes ? std::optional(seconds / 60) : std::nullopt;
}

std::optional<TimeUnit> first_clock_part(std::string_view heading) {
  if (heading.ends_with("h_mm") || heading.ends_with("h_mm_ss")) return TimeUnit::kHours;
  if (heading.ends_with("m_ss")) return TimeUnit::kMinutes;
  const auto unit = time_unit_named(last_word(heading));
  return unit == TimeUnit::kSeconds ? std::nullopt : unit;
}

std::string ambiguous_clock_advice(std::string_view where_to_say) {
  return "that could be hours and minutes or minutes and seconds; write h:mm:ss, or put (h:mm) or "
         "(mm:ss) in " +
         std::string(where_to_say);
}

bool is_currency(std::string_view word) {
  return is_one_of(word, {"€",   "£",   "¥",   "eur", "euro", "euros", "usd", "dollar", "dollars",
                          "gbp", "chf", "jpy", "cny", "cad",  "aud",   "nzd", "sek",    "nok",
                          "dkk", "pln", "czk", "huf", "inr",  "brl",   "mxn", "zar"});
}

bool means_nothing(std::string_view text) {
  return is_one_of(text, {"", "null", "none", "na", "n/a", "nat", "<na>", "-", "–", "—"});
}

bool means_unlimited(std::string_view text) {
  return is_one_of(text, {"inf", "infinity", "unlimited", "∞"});
}

}  // namespace routesim
