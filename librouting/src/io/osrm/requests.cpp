#include "io/osrm/requests.hpp"

#include <algorithm>
#include <thread>

#include <fmt/format.h>

#include "routing/io/osrm/osrm.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {

// The server ignores the name of the profile, but a proxy may not.
std::string service_url(std::string url, std::string_view service) {
  const std::string scheme = lowercase(url.substr(0, url.find("://")));
  if (!is_among(scheme, "http https") || url.size() <= scheme.size() + 3 ||
      url.find_first_of("?# ") != std::string::npos)
    throw InputError(fmt::format("`osrm` is {}; it must be a URL such as http://localhost:5000",
                                 quoted(without_credentials(url))));
  while (url.ends_with('/')) url.pop_back();
  constexpr std::string_view kTable = "/table/v1/";
  const std::size_t at = url.find(kTable);
  return fmt::format("{}/{}/v1/{}/", url.substr(0, at), service,
                     at == std::string::npos ? "driving" : url.substr(at + kTable.size()));
}

std::string coordinates_in_url(std::span<const Point> points) {
  std::string text;
  for (const Point& point : points)
    text += fmt::format("{}{:.6f},{:.6f}", text.empty() ? "" : ";", point.x, point.y);
  return text;
}

bool may_pass(const HttpReply& reply) {
  return (reply.status == 0 && !reply.is_hopeless) || reply.status == 408 || reply.status == 429 ||
         reply.status >= 500;
}

HttpReply patiently(HttpClient& client, const std::string& url) {
  for (int attempt = 1;; ++attempt) {
    HttpReply reply = client.get(url);
    if (!may_pass(reply) || attempt == kMostAttempts) return reply;
    std::this_thread::sleep_for(std::chrono::duration<double>(
        std::max(0.1 * (1 << attempt), std::min(reply.retry_after, kLongestPause))));
  }
}

std::string without_credentials(std::string text) {
  for (std::size_t at = text.find("://"); at != std::string::npos; at = text.find("://", at + 1)) {
    const std::size_t sign = text.rfind('@', text.find_first_of("/ ", at + 3));
    if (sign != std::string::npos && sign > at) text.erase(at + 3, sign - at - 2);
  }
  return text;
}

}  // namespace routesim::routing
