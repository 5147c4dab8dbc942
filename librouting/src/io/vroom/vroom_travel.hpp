// The places of a VROOM problem, and the travel among them for each of its profiles.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "routing/io/common/reading.hpp"
#include "support/json_file.hpp"

namespace routesim::routing {

class VroomTravel {
 public:
  VroomTravel(const JsonNode& root, const Reading& options, Faults& faults);

  /// Gives the stop the place and the position under `key`, such as "start", and `key`_index.
  void locate(const JsonNode& node, const std::string& key, Stop& stop);

  /// For a problem whose stops are all located. Its first vehicle's profile becomes its own.
  void complete(ProblemData& data);

 private:
  Profile travel_for(const std::string& name, ProblemData& data);
  Profile given_matrices(const JsonNode& matrices);
  std::vector<Point> positions(const ProblemData& data, std::vector<std::string>& names) const;
  [[nodiscard]] std::optional<JsonNode> matrices_of(const std::string& profile) const;

  const JsonNode& root_;
  const Reading& options_;
  Faults& faults_;
  std::size_t rows_ = 0;  // of the matrices; 0 if there are none
  std::size_t places_ = 0;
  std::map<std::pair<double, double>, std::size_t> by_position_;
};

std::pair<double, double> pair_in(const JsonNode& list, std::string_view form);

}  // namespace routesim::routing
