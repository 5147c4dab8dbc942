// The figures of one plan in one scenario of a study, which are columns in every kind of output.
#pragma once

#include <array>
#include <string_view>

namespace routesim::models {

/// A difference is this plan less the scenario's best, on the same days.
inline constexpr auto kStudyFigures = std::to_array<std::string_view>({"plan_id",
                                                                       "valid",
                                                                       "meets_target",
                                                                       "vehicles",
                                                                       "cost",
                                                                       "cost_low",
                                                                       "cost_high",
                                                                       "on_time",
                                                                       "on_time_low",
                                                                       "on_time_high",
                                                                       "cost_difference",
                                                                       "cost_difference_low",
                                                                       "cost_difference_high",
                                                                       "on_time_difference",
                                                                       "on_time_difference_low",
                                                                       "on_time_difference_high",
                                                                       "late_customers",
                                                                       "late_customers_low",
                                                                       "late_customers_high",
                                                                       "share_in_time",
                                                                       "lateness_cost"});

/// Every stored study has that many of them, from the first on.
inline constexpr std::size_t kSureFigures = 16;

/// That many of them, from the first on, are whole numbers.
inline constexpr std::size_t kWholeFigures = 4;

}  // namespace routesim::models
