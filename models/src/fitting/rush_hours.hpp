// Factors on driving by the hour of the day.
#pragma once

#include <vector>

#include "models/fitting/stop_log.hpp"

namespace routesim::models {

/// An hour with too few trips is pooled with its neighbours. Empty unless the hours differ by more
/// than chance would explain.
std::vector<FittedPeriod> fit_periods(std::vector<LoggedTrip> trips);

/// That in which the trip starts; the first also covers earlier hours. There must be some.
const FittedPeriod& period_of(const std::vector<FittedPeriod>& periods, const LoggedTrip& trip);

}  // namespace routesim::models
