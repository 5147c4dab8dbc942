// Chances and targets as a reader is shown them.
#pragma once

#include <string>

#include "models/advice/figures.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// An exact chance is often within a hair of its target, so it gets one decimal more.
inline constexpr int kExactDecimals = 3;

/// A simulation in which something never or always happened does not make that certain.
std::string simulated_percent(const sim::Proportion& chance);

/// For a chance of being on time that would show as ">99.99%": "all but 1 day in 260,000". It says
/// "at most" where `error` leaves the risk unclear. Empty for any other chance.
std::string all_but_one_day(double chance, double error = 0);

/// A chance of being on time, by those words where they apply.
std::string on_time_in_words(double chance, double error = 0, int decimals = 2);
std::string on_time_in_words(const sim::Proportion& chance, int decimals = 2);

/// "95.03% of days" from "95.03%". Words that count days stay as they are.
std::string of_days(const std::string& chance, std::string_view days = "days");

/// "exact", or "±0.08 points" where the error would show.
std::string accuracy_of(const ExactFigures& figures);

/// "95%", or "95% and 99% for each route".
std::string words_for(const Target& target);

/// A mean count, with the digits that it needs: "0", "<0.001", "0.042", "1.77".
std::string late_drops_in_words(double late_drops);

}  // namespace routesim::models
