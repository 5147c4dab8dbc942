#include "terminal/layout.hpp"

#include <algorithm>

#include <fmt/format.h>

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

std::string word_tables(const std::vector<models::WordTable>& tables) {
  constexpr std::size_t kMostRows = 20;
  std::string text;
  for (const auto& [title, headings, rows] : tables) {
    std::vector<std::string> left_aligned = headings;
    for (std::string& heading : left_aligned) heading.insert(0, "<");
    TextTable table(std::move(left_aligned));
    for (const std::vector<std::string>& row :
         std::span(rows).first(std::min(rows.size(), kMostRows)))
      table.add(row);
    text += fmt::format("\n{}:\n{}", title, table.text());
    if (rows.size() > kMostRows)
      text += fmt::format("  and {} more; -o writes them all\n", rows.size() - kMostRows);
  }
  return text;
}

std::string assumed(const std::vector<routing::Assumption>& assumptions) {
  std::vector<std::string> texts;
  std::ranges::transform(assumptions, std::back_inserter(texts), &routing::Assumption::text);
  return bullets("Assumed:", texts);
}

std::string span_of_time(double seconds) {
  if (seconds < 90) return fmt::format("{:.{}f} s", seconds, seconds < 10 ? 1 : 0);
  return seconds < 5400 ? fmt::format("{:.0f} min", seconds / 60)
                        : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace routesim::tools
