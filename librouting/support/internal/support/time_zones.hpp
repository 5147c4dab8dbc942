// Time zones by name, and dates.
#pragma once

#include <string>
#include <string_view>

namespace routesim {

/// The seconds by which "Europe/London", "UTC" or "+02:00" is ahead of UTC at that many seconds
/// since 1970. Throws InputError for a zone that is not known.
double offset_of_zone(std::string_view zone, double when);

/// "UTC", "UTC+02:00".
std::string name_of_offset(double seconds);

/// "2026-03-02", from the days since 1970.
std::string date_text(double days);

}  // namespace routesim
