#include "models/io/stored.hpp"

#include <set>

#include <nlohmann/json.hpp>

#include "io/hdf5.hpp"
#include "models/io/file_kinds.hpp"
#include "models/io/study_figures.hpp"
#include "routesim/models/report.hpp"
#include "support/json_file.hpp"
#include "support/versions.hpp"
#include "support/whole_file.hpp"

namespace routesim::models {
namespace {

void require_numbers(const JsonNode& node, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    if (!node.at(key).value().is_number()) node.at(key).reject("it must be a number");
  }
}

void require_lists(const JsonNode& node, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    if (!node.at(key).value().is_array()) node.at(key).reject("it must be a list");
  }
}

std::vector<JsonNode> some(const JsonNode& list) {
  if (list.items().empty()) list.reject("it must not be empty");
  return list.items();
}

void check_figures(const JsonNode& node) {
  for (const char* quantity : {"cost", "duration", "overtime"})
    require_numbers(node.at(quantity), {"mean", "low", "high"});
  require_numbers(node.at("on_time"), {"probability", "low", "high"});
}

void check_result(const JsonNode& root) {
  require_numbers(root, {"seed", "replications"});
  require_numbers(root.at("target"), {"reliability", "route_reliability"});
  require_lists(root, {"notes", "obstacles"});
  require_lists(root.at("problem"), {"fleet"});
  static_cast<void>(root.at("model").at("description").text());
  std::set<std::string> ids;
  for (const JsonNode& stop : root.at("problem").at("stops").items())
    ids.insert(stop.at("id").text());
  for (const JsonNode& plan : some(root.at("plans"))) {
    check_figures(plan);
    require_lists(plan, {"violations", "late_routes", "tied_with", "beaten_by"});
    for (const JsonNode& route : plan.at("routes").items()) {
      check_figures(route);
      require_numbers(route, {"risk_share", "travel", "service"});
      for (const JsonNode& stop : route.at("stops").items()) {
        if (!ids.contains(stop.text())) stop.reject("the problem has no such stop");
      }
    }
  }
}

void check_study(const JsonNode& root) {
  require_lists(root, {"errors"});
  static_cast<void>(root.at("target"));
  auto cells = static_cast<double>(some(root.at("plans")).size());
  for (const JsonNode& axis : root.at("axes").items())
    cells *= static_cast<double>(some(axis.at("values")).size());
  for (const std::string_view name : kStudyFigures) {
    const bool is_sure = std::ranges::find(kStudyFigures, name) - kStudyFigures.begin() <
                         std::ptrdiff_t{kSureFigures};
    if (!is_sure && !root.at("figures").value().contains(name)) continue;
    const JsonNode column = root.at("figures").at(name);
    if (!column.value().is_array() || static_cast<double>(column.value().size()) != cells) {
      column.reject("it must have a value for each scenario and plan");
    }
  }
}

void check_fit(const JsonNode& root) {
  require_lists(root, {"warnings", "tail_levels"});
  if (root.value().contains("shown_unit")) {
    require_lists(root, {"sentences", "customers"});
    require_lists(root.at("shared"), {"drivers", "vehicles"});
  }
  if (root.value().contains("back_test") && !root.value().at("back_test").is_null()) {
    require_lists(root.at("back_test"), {"levels"});
    for (const JsonNode& band : some(root.at("back_test").at("bands")))
      require_lists(band, {"within"});
  }
  const bool has_travel = root.value().contains("flaws") && !root.at("travel").value().is_null();
  if (has_travel) require_lists(root.at("travel"), {"periods", "lengths"});
  for (const JsonNode& group : has_travel ? root.at("groups").items() : some(root.at("groups"))) {
    require_numbers(group, {"count", "mean", "cv", "max"});
    for (const JsonNode& fit : group.at("fits").items()) {
      require_lists(group, {"tail", "tail_quantiles"});
      require_lists(group.at("histogram"), {"shares"});
      require_lists(fit, {"shares", "survival", "tail_quantiles"});
    }
  }
}

}  // namespace

void check_stored_document(const TextFile& file, Faults& faults) {
  if (!looks_like_json(file.text))
    faults.stop(file.name, "this is not a result of routesim, which is JSON or HDF5");
  const nlohmann::json document = parse_json(file, faults);
  const JsonNode root(document, file.name, faults);
  if (!root.find("format"))
    faults.stop(file.name, "this JSON is not a result of routesim: it has no \"format\"");
  require_known_version(root.at("format_version").index(), file.name);
  const std::string format = root.at("format").text();
  if (format == "routesim-result") {
    check_result(root);
  } else if (format == "routesim-study") {
    check_study(root);
  } else if (format == "routesim-fit") {
    check_fit(root);
  } else {
    root.at("format").reject("a report needs the result of solve, evaluate, study or fit");
  }
}

StoredResult read_result(const std::filesystem::path& path, const routing::WarningHandler& warn) {
  Faults faults(warn);
  TextFile file =
      decode(path.string(), is_hdf5(path) ? read_hdf5_json(path) : read_bytes(path), faults);
  check_stored_document(file, faults);
  return {std::move(file.text)};
}

void write_result(const StoredResult& result, const std::filesystem::path& path) {
  write_whole_file(path, kind_of(path, kStoredKinds) == ".html" ? to_html(result) : result.json);
}

}  // namespace routesim::models
