#include "cli/day_flags.hpp"

namespace routesim::tools {

void DayFlags::declare_all(Flags& flags) {
  flags.group("A day under way");
  flags.text(
      "--progress", "FILE",
      "the log of the day so far, for a forecast from now on; or of whole days, for a review",
      into(progress));
  declare(flags);
}

void DayFlags::declare(Flags& flags) {
  flags.text("--now", "TIME",
             "the time that the day has reached, such as 11:00 (default: the latest in the log)",
             into(now));
  flags
      .text("--out-of-service", "VEHICLES",
            "these can go no further: vehicles, drivers or routes' numbers, with commas between",
            [this](const std::string& names) { out_of_service.push_back(names); })
      .repeats = true;
}

std::optional<models::DayLog> DayFlags::read(const routing::Problem& problem,
                                             const routing::WarningHandler& warn) const {
  if (!is_given()) return std::nullopt;
  models::DayLog log = models::read_day_log(progress.value_or(""), problem, now, warn);
  log.out_of_service = out_of_service;
  return log;
}

}  // namespace routesim::tools
