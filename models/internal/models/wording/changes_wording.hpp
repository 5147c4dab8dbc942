// The changes to a kept plan as tables of words, for the terminal, the page and the workbook alike.
#pragma once

#include <string>
#include <vector>

#include "routesim/models/result.hpp"

namespace routesim::models {

struct WordTable {
  std::string title;
  std::vector<std::string> headings;
  std::vector<std::vector<std::string>> rows;
};

/// Those that have any rows; none unless a plan was kept.
std::vector<WordTable> tables_of_changes(const Result& result);

/// "1 new order is placed, and no other stop moves".
std::string tell_what_moved(const Changes& changes);

// Sentences about the first plan. Each is empty where it has nothing to say.
std::string tell_changes(const Result& result);
std::string tell_freedom(const Result& result);
std::string tell_balance(const Result& result);
std::string tell_strangers(const routing::Problem& problem, const PlanFigures& plan);

/// "vehicle", "order" or "next"; empty for a stop that has no pin.
std::string_view pin_of(const Result& result, routing::StopIndex stop);

}  // namespace routesim::models
