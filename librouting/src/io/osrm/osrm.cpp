#include "routing/io/osrm/osrm.hpp"

#include <algorithm>
#include <chrono>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "io/matrices/matrices.hpp"
#include "io/osrm/http.hpp"
#include "io/osrm/requests.hpp"
#include "io/osrm/tiled_table.hpp"
#include "support/limits.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

/// What osrm-routed allows unless it is told otherwise.
constexpr std::size_t kFirstTileSide = 100;

std::vector<std::size_t> indices_from(std::size_t first, std::size_t count) {
  std::vector<std::size_t> indices(count);
  std::iota(indices.begin(), indices.end(), first);
  return indices;
}

class TableRequest {
 public:
  TableRequest(const std::string& url, const std::vector<Point>& positions,
               const OsrmSettings& settings, Faults& faults)
      : service_(service_url(url, "table")),
        server_(without_credentials(url)),
        positions_(positions),
        settings_(settings),
        faults_(faults),
        client_(settings.timeout),
        table_(positions.size(), tile_file()) {}

  RoadTable run() {
    if (table_.share_done() > 0)
      faults_.warn(
          server_,
          fmt::format(
              "going on from the {:.0f}% of the table that an earlier run fetched, {:.0f} min ago",
              100 * table_.share_done(), table_.minutes_old()));
    std::size_t side = std::min(kFirstTileSide, positions_.size());
    while (!fetch_in_tiles_of(side)) {
      if (side == 1) faults_.stop(server_, "the server finds even a table of one trip too big");
      side = (side + 1) / 2;
    }
    return table_.finish();
  }

 private:
  [[nodiscard]] std::string coordinates(std::size_t first, std::size_t count) const {
    return coordinates_in_url(std::span(positions_).subspan(first, count));
  }

  [[nodiscard]] std::filesystem::path tile_file() const {
    if (settings_.tile_folder.empty()) return {};
    const std::size_t key = std::hash<std::string>()(server_ + coordinates(0, positions_.size()));
    return settings_.tile_folder / fmt::format("osrm-{:016x}.tiles", key);
  }

  /// False if the server finds them too big.
  bool fetch_in_tiles_of(std::size_t side) {
    const std::size_t size = positions_.size();
    for (std::size_t row = 0; row < size; row += side) {
      for (std::size_t column = 0; column < size; column += side) {
        Tile tile{row, std::min(side, size - row), column, std::min(side, size - column)};
        if (table_.has(tile)) continue;
        if (!fetch(tile)) return false;
        table_.add(tile);
        if (settings_.on_progress) settings_.on_progress(table_.share_done());
      }
    }
    return true;
  }

  HttpReply answer_to(const std::string& url) {
    HttpReply reply = patiently(client_, url);
    if (reply.is_hopeless)
      throw std::runtime_error(fmt::format(
          "{}: {}; name your own authority's certificate in CURL_CA_BUNDLE", server_, reply.body));
    if (!reply.location.empty())
      faults_.stop(server_, printable(fmt::format("the server redirects to {:.200}, which is not "
                                                  "followed; give that server if you trust it",
                                                  without_credentials(reply.location.substr(
                                                      0, reply.location.find("/table/"))))));
    if (may_pass(reply))
      give_up(reply.status == 0 ? reply.body : fmt::format("HTTP status {}", reply.status));
    return reply;
  }

  [[noreturn]] void give_up(const std::string& why) const {
    const std::filesystem::path file = table_.kept_in();
    throw std::runtime_error(fmt::format(
        "{}: the OSRM server failed to answer {} times in a row ({}){}", server_, kMostAttempts,
        why,
        file.empty()
            ? ""
            : fmt::format(
                  "; {:.0f}% of the table is kept in {}, and the same command goes on from there",
                  100 * table_.share_done(), file.string())));
  }

  bool fetch(Tile& tile) {
    const HttpReply answer = answer_to(fmt::format(
        "{}{};{}?sources={}&destinations={}&annotations=duration,distance&generate_hints=false",
        service_, coordinates(tile.first_row, tile.rows),
        coordinates(tile.first_column, tile.columns), fmt::join(indices_from(0, tile.rows), ";"),
        fmt::join(indices_from(tile.rows, tile.columns), ";")));
    if (answer.status == 413 || answer.status == 414 || answer.status == 431) return false;
    if (!answer.body.starts_with('{'))
      faults_.stop(server_, fmt::format("the answer, with HTTP status {}, is not an OSRM server's",
                                        answer.status));
    const nlohmann::json document = parse_json({server_, answer.body}, faults_);
    const JsonNode reply(document, server_, faults_);
    if (answer.status >= 400 && !reply.find("code"))
      faults_.stop(server_, printable(fmt::format("the server answers with HTTP status {}: {:.300}",
                                                  answer.status, answer.body)));
    const std::string code = reply.at("code").text();
    if (code == "TooBig") return false;
    if (code != "Ok") {
      const auto message = reply.find("message");
      faults_.stop(server_, printable(fmt::format("the server answers {:.100}: {:.300}", code,
                                                  message ? message->text() : "")));
    }
    tile.durations = cells_of(reply.at("durations"), tile);
    tile.distances = cells_of(reply.at("distances"), tile);
    tile.sources = waypoints_in(reply.at("sources"));
    if (tile.sources.size() != tile.rows)
      reply.at("sources").reject("it must have a location for each source");
    return true;
  }

  static std::vector<double> cells_of(const JsonNode& rows, const Tile& tile) {
    std::vector<double> cells;
    for (const JsonNode& row : rows.items()) {
      if (!row.value().is_array() || row.value().size() != tile.columns)
        row.reject(fmt::format("it must have {} values", tile.columns));
      for (const nlohmann::json& cell : row.value()) {
        const double length = cell.is_number() ? cell.get<double>() : kLeastRoadLength - 1;
        if (!cell.is_null() && (length < kLeastRoadLength || length > kMaxValue))
          row.reject("it must hold lengths, or null for no road");
        cells.push_back(cell.is_null() ? kNoRoad : length);
      }
    }
    if (cells.size() != tile.rows * tile.columns)
      rows.reject(fmt::format("it must have {} rows", tile.rows));
    return cells;
  }

  std::string service_;
  std::string server_;  // as messages name it
  const std::vector<Point>& positions_;
  const OsrmSettings& settings_;
  Faults& faults_;
  HttpClient client_;
  TiledTable table_;
};

}  // namespace

Profile ask_osrm(const std::string& url, const std::vector<std::string>& names,
                 const std::vector<Point>& positions, const OsrmSettings& settings,
                 Faults& faults) {
  const std::string server = without_credentials(url);
  require_matrix_within_limit(positions.size(), server, faults);
  faults.raise_if_any();
  return profile_for(TableRequest(url, positions, settings, faults).run(), names, {}, server,
                     faults);
}

}  // namespace routesim::routing
