// The pieces that all of routesim's JSON documents share.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

#include "routesim/models/result.hpp"
#include "routesim/sim/estimate.hpp"

namespace routesim::models {

/// Keys stay in the order in which they were added. An infinite number is written as null.
using Json = nlohmann::ordered_json;

/// Starts a document with its format's name and version, and the program's.
Json new_document(std::string_view format);

Json json_of(const std::vector<routing::Assumption>& assumptions);
Json json_of(const std::vector<routing::ColumnUse>& columns);
Json json_of(const std::vector<Sentence>& sentences);
Json json_of(const std::vector<routing::Point>& points);
Json json_of(const sim::Estimate& estimate);
Json json_of(const sim::Proportion& proportion);
Json json_of(std::optional<routing::TimeUnit> unit);

Json problem_json(const routing::Problem& problem, const ServiceModel& model);
Json model_json(const routing::Problem& problem, const ServiceModel& model);

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

/// Indented, except that lists of plain values stay on one line.
std::string json_text(const Json& document);

}  // namespace routesim::models
