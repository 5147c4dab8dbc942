#include "workbook/cell_formats.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include <fmt/format.h>

#include "support/words.hpp"

namespace routesim {
namespace {

using Kind = CellFormat::Kind;

/// ECMA-376, part 1, 18.8.30. Those from 27 to 36 and 50 to 58 are East Asian.
Kind built_in(int id) {
  if (id == 9 || id == 10) return Kind::kPercentage;
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id == 32 || id == 33) return Kind::kTime;
  if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58))
    return Kind::kDate;
  return Kind::kNumber;
}

/// The first section of a code, without its literal text, colours and locale.
std::string placeholders_of(std::string_view code) {
  std::string kept;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char c = code[at];
    if (c == '\\' || c == '_' || c == '*') {
      ++at;
    } else if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.find(c == '[' ? ']' : '"', at + 1), code.size());
      if (c == '[' && is_among(lowercase(code.substr(at + 1, end - at - 1)), "h hh m mm s ss"))
        kept += 'h';
      at = end;
    } else {
      kept += c;
    }
  }
  return lowercase(kept);
}

std::string clock_text(std::int64_t milliseconds) {
  const std::int64_t seconds = milliseconds / 1000;
  return fmt::format("{:02}:{:02}:{:02}{}", seconds / 3600, seconds / 60 % 60, seconds % 60,
                     milliseconds % 1000 == 0 ? "" : fmt::format(".{:03}", milliseconds % 1000));
}

/// Spreadsheets keep 15 digits. Three decimals get a fourth, or they might be read as thousands.
std::string number_text(double value) {
  const std::string text = fmt::format("{:.15g}", value);
  return text.size() > 4 && text[text.size() - 4] == '.' ? text + '0' : text;
}

}  // namespace

CellFormat CellFormat::of(int id, std::string_view code) {
  if (code.empty()) return {built_in(id), 0, id == 22 || built_in(id) == Kind::kTime};
  const std::string marks = placeholders_of(code);
  const auto has = [&](const char* letters) {
    return marks.find_first_of(letters) != std::string::npos;
  };
  if (marks.find("general") != std::string::npos) return {};
  if (has("yd") || (has("m") && !has("hs"))) return {Kind::kDate, 0, has("hs")};
  if (has("hs")) return {Kind::kTime, 0, true};
  if (has("%")) return {Kind::kPercentage};
  const bool pads = marks.size() <= 20 && marks.find_first_not_of('0') == std::string::npos;
  return {Kind::kNumber, pads ? static_cast<int>(marks.size()) : 0};
}

std::string CellFormat::text_of(double value, bool counts_from_1904) const {
  constexpr std::int64_t kDayInMilliseconds = 86'400'000;
  constexpr double kLastDay = 2'958'465;     // in the year 9999
  constexpr double kLongestDuration = 1000;  // in days; a longer time is a date shown without it
  if (kind == Kind::kPercentage) return number_text(100 * value) + '%';
  if (least_digits > 1 && value >= 0 && value < 1e15 && value == std::floor(value))
    return fmt::format("{:0{}.0f}", value, least_digits);
  if (kind == Kind::kNumber || value < 0 || value > kLastDay) return number_text(value);

  const std::int64_t moment = std::llround(value * kDayInMilliseconds);
  if (value < (kind == Kind::kTime ? kLongestDuration : 1)) return clock_text(moment);
  using namespace std::chrono;
  const sys_days origin = counts_from_1904 ? sys_days(1904y / 1 / 1) : sys_days(1899y / 12 / 30);
  const year_month_day date(origin + days(moment / kDayInMilliseconds));
  const std::string day =
      fmt::format("{}-{:02}-{:02}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()});
  return moment % kDayInMilliseconds == 0 && !shows_time
             ? day
             : day + ' ' + clock_text(moment % kDayInMilliseconds);
}

}  // namespace routesim
