// Road travel from the user's own OSRM server.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "routing/io/common/reading.hpp"
#include "support/faults.hpp"

namespace routesim::routing {

/// In seconds and metres, among longitudes and latitudes. `names` are for messages. Throws
/// std::runtime_error if the server does not answer.
Profile ask_osrm(const std::string& url, const std::vector<std::string>& names,
                 const std::vector<Point>& positions, const OsrmSettings& settings, Faults& faults);

/// The way that the server would drive through the positions, in order. Throws std::runtime_error
/// if it does not answer, and InputError if it has no way.
std::vector<Point> ask_osrm_for_streets(const std::string& url, const std::vector<Point>& positions,
                                        double timeout);

/// Without the user name and password of any URL in it.
std::string without_credentials(std::string text);

}  // namespace routesim::routing
