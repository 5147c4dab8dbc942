// The order of a log's days and visits.
#pragma once

#include <vector>

#include "models/fitting/stop_log.hpp"

namespace routesim::models {

/// The labels of its days, the earliest first. Those that are no dates or numbers stay as they
/// came.
std::vector<std::uint32_t> days_in_order(const StopLog& log);

/// Its rows, those with no time too, route by route in the order of their arrivals.
struct VisitOrder {
  explicit VisitOrder(const StopLog& log);

  struct Visit {
    Observation row;
    std::uint32_t round = 0;
    bool is_blank = false;
  };
  std::vector<Visit> visits;

  /// Whether the next visit is on the same route, and both have an arrival.
  [[nodiscard]] bool leads_on(std::size_t i) const {
    return i + 1 < visits.size() && visits[i].round == visits[i + 1].round &&
           visits[i].row.arrival && visits[i + 1].row.arrival;
  }
};

/// After rows were left out: forgets the names that no observation has any more, but those of days.
void drop_unused_names(StopLog& log);

}  // namespace routesim::models
