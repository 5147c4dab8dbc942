// A day under way, and its review, in tables and sentences. Each needs a result with `progress`.
#pragma once

#include "models/wording/changes_wording.hpp"

namespace routesim::models {

/// Whom to phone, what is lost, what is to be collected and where the vehicles are: those that have
/// any rows.
std::vector<WordTable> tables_of_progress(const Result& result);
/// Time lost by driver and by customer.
std::vector<WordTable> tables_of_review(const Result& result);

/// The answer in a line.
std::string headline_of_progress(const Result& result);
Conclusion conclusion_of_progress(const Result& result);

/// Whether any vehicle has a stop still to reach, or any order waits for one.
bool has_stops_to_come(const Result& result);

}  // namespace routesim::models
