// The options of reading, with those that only routesim's own commands give.
#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "routesim/routing/files.hpp"
#include "routing/io/common/traffic_table.hpp"

namespace routesim::routing {

struct OsrmSettings {
  std::filesystem::path tile_folder;  ///< where an unfinished table is kept; empty for nowhere
  double timeout = 60;                ///< seconds for one request
  std::function<void(double done)> on_progress;
};

struct Reading : ReadOptions {
  // NOLINTNEXTLINE(google-explicit-constructor): any options are such a reading.
  Reading(ReadOptions options = {}) : ReadOptions(std::move(options)) {}

  OsrmSettings osrm_settings;
  /// VROOM's, whose steps give the travel times if nothing else does.
  std::vector<std::filesystem::path> solutions;
  std::optional<TrafficTable> traffic_table;  ///< in place of the file `traffic`
};

}  // namespace routesim::routing
