// A log of observed stop times.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "routesim/models/fit.hpp"
#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim::models {

/// In the name of a workbook's sheet, these mark it as a log.
inline constexpr std::string_view kLogSheetWords = "log logs telematics history actuals tracking";

/// What a log may say about a stop besides its time. kBy is the column that is fitted value by
/// value, which is one of the two before it.
enum class Label : std::uint8_t { kDay, kDriver, kVehicle, kRoute, kStop, kGroup, kBy };
inline constexpr std::size_t kLabels = 7;

struct Observation {
  double time = 0;
  std::size_t line = 0;
  std::array<std::uint32_t, kLabels> labels{};  ///< positions in `LabelColumn::names`
  std::optional<double> size;
  std::optional<double> arrival;  ///< read beside a departure, or where travel is to be fitted

  [[nodiscard]] std::uint32_t operator[](Label label) const {
    return labels[static_cast<std::size_t>(label)];
  }
};

struct LabelColumn {
  std::string heading;
  std::vector<std::string> names = {""};  ///< a blank cell's first; one for any letter case

  [[nodiscard]] bool is_there() const { return names.size() > 1; }
};

struct LoggedTrip {
  double planned = 0;  ///< 0 where it is not known
  double driven = 0;
  std::optional<double> clock;  ///< the seconds after midnight at which it started
  std::uint32_t day = 0;
  std::uint32_t round = 0;
  double distance = 0;
};

struct StopLog {
  std::string file;
  std::string what;  ///< the heading or headings that were read
  std::optional<routing::TimeUnit> time_unit;
  std::vector<Observation> observations;
  std::array<LabelColumn, kLabels> labels;
  ByKind by_kind = ByKind::kGroups;
  std::vector<routing::ColumnUse> columns;
  std::vector<Observation> blanks;  ///< the rows with no time
  std::vector<LoggedTrip> trips;    ///< of a log with a row for each trip

  [[nodiscard]] const LabelColumn& operator[](Label label) const {
    return labels.at(static_cast<std::size_t>(label));
  }
  /// The driver's, or else the vehicle's.
  [[nodiscard]] Label crew() const {
    return (*this)[Label::kDriver].is_there() ? Label::kDriver : Label::kVehicle;
  }
  [[nodiscard]] bool has_routes() const {
    return (*this)[Label::kRoute].is_there() ||
           ((*this)[Label::kDay].is_there() && (*this)[crew()].is_there());
  }
};

/// Reads durations, or the time from an arrival to a departure.
StopLog read_stop_log(const TextFile& file, const FitOptions& options, Faults& faults);

/// For each row, a number from 1 that it shares with the rows of the same day, crew and route, as
/// far as the log tells those; 0 if it tells none.
std::vector<std::uint32_t> rounds_of(const StopLog& log, const std::vector<Observation>& rows);

}  // namespace routesim::models
