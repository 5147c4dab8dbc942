// The flags that say how far a day has got.
#pragma once

#include "cli/command.hpp"
#include "routesim/models/progress.hpp"

namespace routesim::tools {

struct DayFlags {
  std::optional<std::filesystem::path> progress;
  std::string now;
  std::vector<std::string> out_of_service;

  /// With --progress, which Python takes in other forms.
  void declare_all(Flags& flags);
  void declare(Flags& flags);

  [[nodiscard]] bool is_given() const {
    return progress || !now.empty() || !out_of_service.empty();
  }
  /// Nothing unless `is_given`.
  [[nodiscard]] std::optional<models::DayLog> read(const routing::Problem& problem,
                                                   const routing::WarningHandler& warn) const;
};

}  // namespace routesim::tools
