// Which van a name or a row of a log means.
#pragma once

#include <span>

#include "running/day.hpp"

namespace routesim::models {

/// For each van, its rows in the order of time. A vehicle of the fleet that the plan does not use
/// is added to the day's vans. Throws InputError for a name that means none.
std::vector<std::vector<LogRow>> rows_by_van(std::span<const LogRow> rows, Day& day);

/// The vans with these names, which may have commas between them. Throws InputError, naming
/// `option`, for one that means none.
std::vector<std::size_t> vans_named(const std::vector<std::string>& names, std::string_view option,
                                    Day& day);

/// Adds a van with nothing to do, and returns its position.
std::size_t add_van(std::size_t vehicle_type, Day& day);
/// So many vehicles of the type have no route.
std::size_t spare_vehicles(std::size_t vehicle_type, const Day& day);

}  // namespace routesim::models
