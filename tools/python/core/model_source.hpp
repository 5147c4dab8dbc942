// A service model from a model file, from distributions that Python describes, and from keywords.
#pragma once

#include <tuple>

#include "models/uncertainty/model_file.hpp"
#include "python/core/problems.hpp"

namespace routesim::python {

/// A stop's id or a group, or nothing for all stops; a family; its numbers; and a shift.
using GivenService =
    std::tuple<std::optional<std::string>, std::string, std::vector<double>, double>;

struct ModelSource {
  /// `text` is a model file's name and bytes. The services replace what it says of their stops.
  ModelSource(Session& session, const ReadProblem& read, const Keywords& keywords,
              const std::optional<std::pair<std::string, std::string>>& text,
              const std::vector<GivenService>& services,
              std::optional<models::RecordedDays> recorded);

  models::ModelFile file;
  std::optional<models::RecordedDays> days;
  models::ServiceModel model;
};

}  // namespace routesim::python
