// Tables and paragraphs as the terminal shows them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "models/wording/chance_wording.hpp"
#include "models/wording/changes_wording.hpp"
#include "support/quantities.hpp"

namespace routesim::tools {

using models::simulated_percent;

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

/// Each under its title, and cut short if it is long.
std::string word_tables(const std::vector<models::WordTable>& tables);

/// As a list; nothing when there are none.
std::string assumed(const std::vector<routing::Assumption>& assumptions);

/// "12 s", "3 min", "1.5 h".
std::string span_of_time(double seconds);

}  // namespace routesim::tools
