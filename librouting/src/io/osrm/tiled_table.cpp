// The file holds doubles, tile after tile: its four bounds, durations, distances, three numbers for
// each source, and a checksum. A tile that was cut off or damaged is dropped, with all after it.
#include "io/osrm/tiled_table.hpp"

#include <algorithm>
#include <chrono>
#include <span>
#include <string_view>

namespace routesim::routing {
namespace {

constexpr std::size_t kTileBounds = 4;

double checksum_of(std::span<const double> numbers) {
  const std::string_view bytes(reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes());
  return static_cast<double>(std::hash<std::string_view>()(bytes) >> 12);
}

bool read_more(std::istream& stream, std::size_t count, std::vector<double>& numbers) {
  numbers.resize(numbers.size() + count);
  return stream
      .read(reinterpret_cast<char*>(&numbers[numbers.size() - count]),
            static_cast<std::streamsize>(count * sizeof(double)))
      .good();
}

}  // namespace

TiledTable::TiledTable(std::size_t size, std::filesystem::path file)
    : table_{size, std::vector<double>(size * size), std::vector<double>(size * size),
             std::vector<Waypoint>(size)},
      is_known_(size * size),
      file_(std::move(file)) {
  if (!file_.empty()) load();
}

void TiledTable::load() {
  // A server's times may change, so tiles are only mixed with those of the same hour.
  constexpr double kMostMinutes = 60;
  std::error_code ignored;
  const auto written = std::filesystem::last_write_time(file_, ignored);
  if (ignored) return;
  const auto age = std::filesystem::file_time_type::clock::now() - written;
  minutes_old_ = std::chrono::duration<double, std::ratio<60>>(age).count();
  if (minutes_old_ > kMostMinutes) std::filesystem::remove(file_, ignored);
  std::ifstream stream(file_, std::ios::binary);
  std::uintmax_t sound_bytes = 0;
  const auto size = static_cast<double>(table_.size);
  for (std::vector<double> n; read_more(stream, kTileBounds, n); n.clear()) {
    if (!std::ranges::all_of(n, [](double x) { return x >= 0; }) || n[0] + n[1] > size ||
        n[2] + n[3] > size)
      break;
    const auto whole = [&](std::size_t i) { return static_cast<std::size_t>(n[i]); };
    Tile tile{whole(0), whole(1), whole(2), whole(3)};
    const std::size_t cells = tile.rows * tile.columns;
    if (!read_more(stream, 2 * cells + 3 * tile.rows + 1, n) ||
        n.back() != checksum_of(std::span(n).first(n.size() - 1)))
      break;
    const double* next = n.data() + kTileBounds;
    tile.durations.assign(next, next + cells);
    tile.distances.assign(next + cells, next + 2 * cells);
    for (next += 2 * cells; tile.sources.size() < tile.rows; next += 3)
      tile.sources.push_back({{next[0], next[1]}, next[2]});
    enter(tile);
    sound_bytes += n.size() * sizeof(double);
  }
  std::filesystem::resize_file(file_, sound_bytes, ignored);
}

bool TiledTable::has(const Tile& tile) const {
  for (std::size_t row = tile.first_row; row < tile.first_row + tile.rows; ++row) {
    for (std::size_t column = 0; column < tile.columns; ++column) {
      if (!is_known_[row * table_.size + tile.first_column + column]) return false;
    }
  }
  return true;
}

void TiledTable::enter(const Tile& tile) {
  for (std::size_t cell = 0; cell < tile.durations.size(); ++cell) {
    const std::size_t at = (tile.first_row + cell / tile.columns) * table_.size +
                           tile.first_column + cell % tile.columns;
    table_.durations[at] = tile.durations[cell];
    table_.distances[at] = tile.distances[cell];
    known_ += is_known_[at] ? 0 : 1;
    is_known_[at] = true;
  }
  std::ranges::copy(tile.sources,
                    table_.waypoints.begin() + static_cast<std::ptrdiff_t>(tile.first_row));
}

void TiledTable::add(const Tile& tile) {
  enter(tile);
  if (file_.empty() || known_ == is_known_.size()) return;
  if (!journal_.is_open()) {
    std::error_code ignored;
    std::filesystem::create_directories(file_.parent_path(), ignored);
    journal_.open(file_, std::ios::binary | std::ios::app);
  }
  std::vector<double> numbers = {
      static_cast<double>(tile.first_row), static_cast<double>(tile.rows),
      static_cast<double>(tile.first_column), static_cast<double>(tile.columns)};
  numbers.insert(numbers.end(), tile.durations.begin(), tile.durations.end());
  numbers.insert(numbers.end(), tile.distances.begin(), tile.distances.end());
  for (const auto& [position, moved] : tile.sources)
    numbers.insert(numbers.end(), {position.x, position.y, moved.value_or(0)});
  numbers.push_back(checksum_of(numbers));
  journal_
      .write(reinterpret_cast<const char*>(numbers.data()),
             static_cast<std::streamsize>(numbers.size() * sizeof(double)))
      .flush();
}

double TiledTable::share_done() const {
  return static_cast<double>(known_) /
         static_cast<double>(std::max<std::size_t>(1, is_known_.size()));
}

std::filesystem::path TiledTable::kept_in() const {
  return known_ > 0 && journal_.good() ? file_ : "";
}

RoadTable TiledTable::finish() {
  journal_.close();
  std::error_code ignored;
  std::filesystem::remove(file_, ignored);
  return std::move(table_);
}

}  // namespace routesim::routing
