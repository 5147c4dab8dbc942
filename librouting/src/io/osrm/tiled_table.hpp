// A table that is filled a tile at a time, and that outlives a run which could not finish it.
#pragma once

#include <filesystem>
#include <fstream>
#include <vector>

#include "io/matrices/replies.hpp"

namespace routesim::routing {

/// The trips from some consecutive places to some others.
struct Tile {
  std::size_t first_row = 0;
  std::size_t rows = 0;
  std::size_t first_column = 0;
  std::size_t columns = 0;

  std::vector<double> durations;
  std::vector<double> distances;
  std::vector<Waypoint> sources;
};

class TiledTable {
 public:
  /// Takes up the tiles that `file` holds. With an empty path none is kept.
  TiledTable(std::size_t size, std::filesystem::path file);

  [[nodiscard]] bool has(const Tile& tile) const;
  void add(const Tile& tile);

  [[nodiscard]] double share_done() const;
  /// Of the tiles that an earlier run left.
  [[nodiscard]] double minutes_old() const { return minutes_old_; }
  /// Empty unless tiles are being kept there.
  [[nodiscard]] std::filesystem::path kept_in() const;

  /// Removes the file.
  RoadTable finish();

 private:
  void enter(const Tile& tile);
  void load();

  RoadTable table_;
  std::vector<bool> is_known_;
  std::size_t known_ = 0;
  std::filesystem::path file_;
  double minutes_old_ = 0;
  std::ofstream journal_;
};

}  // namespace routesim::routing
