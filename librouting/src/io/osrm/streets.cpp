// The streets of a route, by OSRM's route service.
#include <fmt/format.h>

#include "io/osrm/requests.hpp"
#include "routing/io/osrm/osrm.hpp"
#include "support/json_file.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

/// False if the server finds them too many.
bool add_streets(HttpClient& client, const std::string& url, std::span<const Point> positions,
                 std::vector<Point>& way) {
  const std::string server = without_credentials(url);
  // The table lets a vehicle turn round at a stop, so this must too.
  const HttpReply answer = patiently(
      client,
      fmt::format(
          "{}{}?overview=full&geometries=geojson&continue_straight=false&generate_hints=false",
          service_url(url, "route"), coordinates_in_url(positions)));
  if (answer.status == 414) return false;
  if (may_pass(answer) || !answer.body.starts_with('{')) {
    throw std::runtime_error(fmt::format(
        "{}: the OSRM server gave no route ({})", server,
        answer.status == 0 ? answer.body : fmt::format("HTTP status {}", answer.status)));
  }
  Faults faults;
  const nlohmann::json document = parse_json({server, answer.body}, faults);
  const JsonNode reply(document, server, faults);
  const std::string code = reply.at("code").text();
  if (code == "TooBig") return false;
  if (code != "Ok" || reply.at("routes").items().empty())
    faults.stop(server, printable(fmt::format("the server answers {:.100}", code)));
  for (const JsonNode& pair :
       reply.at("routes").items().front().at("geometry").at("coordinates").items()) {
    const nlohmann::json& place = pair.value();
    if (!place.is_array() || place.size() < 2 || !place[0].is_number() || !place[1].is_number())
      pair.reject("it must be a longitude and a latitude");
    const Point point{place[0].get<double>(), place[1].get<double>()};
    if (way.empty() || way.back().x != point.x || way.back().y != point.y) way.push_back(point);
  }
  return true;
}

}  // namespace

std::vector<Point> ask_osrm_for_streets(const std::string& url, const std::vector<Point>& positions,
                                        double timeout) {
  HttpClient client(timeout);
  std::vector<Point> way;
  std::size_t most_legs = 99;
  for (std::size_t first = 0; first + 1 < positions.size();) {
    const std::size_t legs = std::min(most_legs, positions.size() - first - 1);
    if (add_streets(client, url, std::span(positions).subspan(first, legs + 1), way)) {
      first += legs;
    } else if (legs > 1) {
      most_legs = legs / 2;
    } else {
      Faults().stop(without_credentials(url), "the server finds even a route of one trip too big");
    }
  }
  return way;
}

}  // namespace routesim::routing
