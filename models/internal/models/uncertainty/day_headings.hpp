// What the headings of a table of days mean.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/uncertainty/day_table.hpp"

namespace routesim::models {

inline constexpr std::string_view kWeightHeading = "weight";

/// The heading under which such a column is read.
std::string heading_of(Quantity quantity, const std::string& stop);

struct DayHeading {
  enum class Kind { kUnknown, kLabel, kWeight, kColumn };

  Kind kind = Kind::kUnknown;
  DayColumn column;
  std::optional<routing::TimeUnit> unit;  ///< as in "c7 (min)"

  [[nodiscard]] bool is_time() const;
};

class DayHeadings {
 public:
  explicit DayHeadings(const routing::Problem& problem);

  [[nodiscard]] DayHeading operator()(std::string_view heading) const;

  /// By its id as typed, or else in another letter case or as the same number, if only one fits.
  [[nodiscard]] std::optional<routing::StopIndex> stop_named(std::string_view name) const;

 private:
  const routing::Problem& problem_;
  std::map<std::string, std::optional<routing::StopIndex>> loosely_;
};

/// For a table that has none: the customers' ids, or those of all stops if there are as many
/// columns. Throws InputError otherwise.
std::vector<std::string> usual_headings(const routing::Problem& problem, std::size_t columns,
                                        std::string_view source);

}  // namespace routesim::models
