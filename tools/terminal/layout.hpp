// Tables, paragraphs and numbers as the terminal shows them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "routesim/sim/estimate.hpp"

namespace routesim::tools {

/// A heading that starts with '<' marks a column of text; the others are aligned right. A column
/// whose cells are all empty is left out.
class TextTable {
 public:
  explicit TextTable(std::vector<std::string> headings) : rows_{std::move(headings)} {}

  void add(std::vector<std::string> cells) { rows_.push_back(std::move(cells)); }
  [[nodiscard]] std::string text() const;

 private:
  std::vector<std::vector<std::string>> rows_;
};

/// Broken into lines of at most 100 characters, each with this indent.
std::string wrapped(std::string_view text, std::size_t indent = 0);

/// Wrapped, and ended by a newline.
std::string paragraph(std::string_view text);

/// A list under a heading; nothing when there are no items.
std::string bullets(std::string_view heading, const std::vector<std::string>& items);

/// With as many decimals as suit an amount of the size `typical`.
std::string amount(double value, double typical);
inline std::string amount(double value) { return amount(value, value); }
std::string signed_amount(double value, double typical);

/// "95.03%"; never "100%" or "0%" unless it is exactly that.
std::string percent(double probability, int decimals = 2);

/// An exact chance is often within a hair of its target, so it gets one decimal more.
inline constexpr int kExactDecimals = 3;

/// A simulation in which something never or always happened does not make that certain.
std::string simulated_percent(const sim::Proportion& chance);

/// h:mm where the unit is known.
std::string clock(double time, std::optional<routing::TimeUnit> unit);

/// "12 s", "3 min", "1.5 h".
std::string span_of_time(double seconds);

}  // namespace routesim::tools
