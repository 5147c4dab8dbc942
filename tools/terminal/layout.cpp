#include "terminal/layout.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::tools {
namespace {

std::size_t width_of(std::string_view text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
}

}  // namespace

std::string TextTable::text() const {
  std::vector<std::string> lines(rows_.size());
  for (std::size_t column = 0; column < rows_.front().size(); ++column) {
    std::vector<std::string> cells;
    cells.reserve(rows_.size());
    for (const auto& row : rows_) cells.push_back(printable(row.at(column)));
    if (std::all_of(cells.begin() + 1, cells.end(),
                    [](const std::string& cell) { return cell.empty(); }))
      continue;
    const bool is_text = cells.front().starts_with('<');
    if (is_text) cells.front().erase(0, 1);
    const std::size_t width = width_of(std::ranges::max(cells, {}, width_of));
    for (std::size_t row = 0; row < cells.size(); ++row) {
      const std::string padding(width - width_of(cells[row]), ' ');
      lines[row] +=
          fmt::format("  {}{}", is_text ? cells[row] : padding, is_text ? padding : cells[row]);
    }
  }
  std::string text;
  for (const std::string& line : lines)
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  return text;
}

std::string wrapped(std::string_view text, std::size_t indent) {
  constexpr std::size_t kWidth = 100;
  std::string result(indent, ' ');
  std::size_t used = indent;
  for (const std::string_view word : split_words(text)) {
    if (used > indent && used + 1 + width_of(word) > kWidth) {
      result.append("\n").append(indent, ' ');
      used = indent;
    }
    if (used > indent) result += ' ';
    used += (used > indent ? 1 : 0) + width_of(word);
    result += printable(word);
  }
  return result;
}

std::string paragraph(std::string_view text) { return wrapped(text) + '\n'; }

std::string bullets(std::string_view heading, const std::vector<std::string>& items) {
  constexpr std::size_t kMostListed = 20;
  std::string text = items.empty() ? "" : fmt::format("\n{}\n", heading);
  for (std::size_t i = 0; i < std::min(items.size(), kMostListed); ++i)
    text += "  - " + wrapped(items[i], 4).substr(4) + '\n';
  if (items.size() > kMostListed)
    text += fmt::format("  - and {} more, listed in the JSON\n", items.size() - kMostListed);
  return text;
}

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

std::string simulated_percent(const sim::Proportion& chance) {
  if (chance.probability == 1 && chance.low < 1)
    return fmt::format(">{:.2f}%", std::floor(1e4 * chance.low) / 100);
  if (chance.probability == 0 && chance.high > 0)
    return fmt::format("<{:.2f}%", std::ceil(1e4 * chance.high) / 100);
  return percent(chance.probability);
}

std::string clock(double time, std::optional<routing::TimeUnit> unit) {
  if (std::isinf(time)) return "none";
  if (!unit)
    return grouped(time, std::abs(time) >= 100 || time == std::round(time) ? 0
                         : std::abs(time) >= 10                            ? 1
                                                                           : 2);
  constexpr double kYear = 365 * 24 * 60;
  double minutes = std::round(time * routing::seconds_in(*unit) / 60);
  if (minutes > kYear) minutes = std::fmod(minutes, 24 * 60);  // a timestamp: show its time of day
  return fmt::format("{}{:.0f}:{:02.0f}", minutes < 0 ? "-" : "",
                     std::floor(std::abs(minutes) / 60), std::fmod(std::abs(minutes), 60));
}

std::string span_of_time(double seconds) {
  if (seconds < 90) return fmt::format("{:.{}f} s", seconds, seconds < 10 ? 1 : 0);
  return seconds < 5400 ? fmt::format("{:.0f} min", seconds / 60)
                        : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace routesim::tools
