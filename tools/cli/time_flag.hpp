// A length of time on the command line, whose unit is settled once the problem is read.
#pragma once

#include <optional>
#include <string>

#include "routesim/routing/problem.hpp"

namespace routesim::tools {

class TimeFlag {
 public:
  /// Takes "90", "90 min", "1.5h" or "1:30:00". Throws InputError for anything else.
  TimeFlag(std::string_view flag, std::string text);

  /// A plain number is in the problem's unit. That draws a warning where the files chose the unit,
  /// since the user may have another in mind.
  [[nodiscard]] double in_unit_of(const routing::ProblemData& problem, bool unit_was_given,
                                  const routing::WarningHandler& warn) const;

 private:
  std::string name_;
  std::string text_;
  double value_ = 0;
  std::optional<routing::TimeUnit> unit_;
};

}  // namespace routesim::tools
