// The syntax of a VRPLIB file: keys with a value, and sections of rows.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim::routing {

class VrplibEntries {
 public:
  struct Entry {
    std::string name;       ///< in upper case
    std::string_view text;  ///< a key's value, or all of a section's rows
    std::size_t line = 0;
  };

  /// One row of a section: the numbers after the one that says whose row it is.
  struct Row {
    std::vector<double> values;
    std::size_t line = 0;
  };

  VrplibEntries(const TextFile& file, Faults& faults);

  /// Null when absent. Asking marks an entry as understood.
  const Entry* find(std::string_view name);
  const Entry& require(std::string_view name);

  /// A key's value as a number of 0 or more.
  std::optional<double> amount(std::string_view name);
  /// A key's value in upper case, or an empty string.
  std::string word(std::string_view name);

  /// The rows of owners 1 to `count`, in that order; none when the section is absent.
  std::vector<Row> rows(std::string_view name, std::size_t count, std::size_t least_values,
                        std::size_t most_values);

  /// The same where rows differ in length.
  std::vector<Row> lists(std::string_view name, std::size_t count, std::size_t most_values);
  /// Every number in a section, however the lines are broken.
  std::vector<double> numbers(const Entry& section, std::size_t most);

  /// Reports each entry that nobody asked for.
  void refuse_the_rest();

  [[nodiscard]] std::string where(std::size_t line) const { return at_line(file_.name, line); }

 private:
  void add(Entry entry);
  std::vector<Row> any_rows(std::string_view name, std::size_t count, std::size_t least_values,
                            std::size_t most_values, bool are_alike);
  double number(std::string_view word, const Entry& entry, std::size_t line);

  const TextFile& file_;
  Faults& faults_;
  std::map<std::string, std::pair<Entry, bool>, std::less<>> entries_;  // and whether asked for
};

}  // namespace routesim::routing
