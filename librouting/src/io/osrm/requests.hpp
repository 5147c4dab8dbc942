// What the requests to an OSRM server's services have in common.
#pragma once

#include <span>

#include "io/osrm/http.hpp"
#include "routesim/routing/matrix.hpp"

namespace routesim::routing {

inline constexpr int kMostAttempts = 5;
inline constexpr double kLongestPause = 60;  ///< in seconds, whatever the server asks for

/// Up to the coordinates, for the "table" or the "route" service. Throws InputError for a bad URL.
std::string service_url(std::string url, std::string_view service);
std::string coordinates_in_url(std::span<const Point> points);

/// Whether it is a failure that asking again may mend.
bool may_pass(const HttpReply& reply);
/// Asks again after such a failure, waiting longer each time. Returns the last reply.
HttpReply patiently(HttpClient& client, const std::string& url);

}  // namespace routesim::routing
