// Which files hold traffic.
#pragma once

#include <filesystem>
#include <vector>

#include "routing/io/common/traffic_table.hpp"

namespace routesim::routing {

/// Names of a file or a sheet that holds traffic.
inline constexpr std::string_view kTrafficNames =
    "traffic trafficfactors trafficperiods trafficprofile rushhours rushhour congestion verkehr "
    "stosszeiten trafic circulation trafico verkeer spits";

/// The path may name a sheet.
TrafficTable open_traffic(const std::filesystem::path& path, Faults& faults);

/// Whether it has the columns of traffic. One that `is_so_named` needs fewer.
bool looks_like_traffic(const TrafficTable& table, bool is_so_named);

bool gives_matrices(const TrafficTable& table);

/// The paths of the matrices that it names, each once; a sheet is "book.xlsx#sheet".
std::vector<std::filesystem::path> matrices_named_in(const TrafficTable& table);

/// The table's file and those of its matrices, as far as they can be told.
std::vector<std::filesystem::path> files_of_traffic(const std::filesystem::path& path);

}  // namespace routesim::routing
