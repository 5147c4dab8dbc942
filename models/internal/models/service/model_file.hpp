// The TOML model file.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "models/service/service_spec.hpp"
#include "routesim/models/service_model.hpp"
#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim::models {

inline constexpr double kMaxSharedCv = 3;
inline constexpr double kMaxServiceCv = 10;

struct ModelFile {
  ServiceSpec common;
  std::map<std::string, ServiceSpec> groups;
  std::map<std::string, ServiceSpec> stops;
  Variation variation;
};

/// Times come out in `unit`, the problem's.
ModelFile read_model_file(const TextFile& file, std::optional<routing::TimeUnit> unit,
                          Faults& faults);

/// Like the public function, with the file already read; `options.file` is not looked at.
ServiceModel make_service_model(const routing::Problem& problem, const ModelFile& file,
                                const ModelOptions& options);

}  // namespace routesim::models
