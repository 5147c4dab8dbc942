// The TOML model file.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "models/uncertainty/fit_findings.hpp"
#include "models/uncertainty/service_spec.hpp"
#include "models/uncertainty/variation_keys.hpp"
#include "routesim/models/service_model.hpp"
#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim::models {

inline constexpr double kMaxServiceCv = 10;

struct ModelFile {
  ServiceSpec common;
  std::map<std::string, ServiceSpec> groups;
  std::map<std::string, ServiceSpec> stops;
  FitFindings findings;
  std::string stop_column;  ///< a heading under which `stops` names them, besides by id
  double mean_size = 0;     ///< of the orders in the log that its rates come from
  /// The file and line of each of the kVariationKeys that it states, and of `speed_factor`.
  std::map<std::string, std::string> origins;
};

/// The stop's text in the column with this heading, or else its id.
const std::string& name_under(std::string_view heading, const routing::Stop& stop);

/// Times come out in `unit`, the problem's.
ModelFile read_model_file(const TextFile& file, std::optional<routing::TimeUnit> unit,
                          Faults& faults);

/// Like the public function, with the file already read; `options.file` is not looked at.
ServiceModel make_service_model(const routing::Problem& problem, const ModelFile& stated,
                                const ModelOptions& options);

}  // namespace routesim::models
