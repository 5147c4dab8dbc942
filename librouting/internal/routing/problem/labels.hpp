// The user's own names, units and currency, for whatever is shown to a reader.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "routesim/routing/plan.hpp"

namespace routesim::routing {

/// From the stop's own columns. Each is empty where there is no such column.
std::string_view customer_name_of(const Stop& stop);
std::string_view phone_of(const Stop& stop);

/// For a table: its name, or else its id.
std::string label_of(const Stop& stop);
/// For a sentence: its name, or else its id in quotes.
std::string stop_in_words(const Problem& problem, StopIndex stop);
/// "route 3", or "route 3 (YX21 FWD, Asha)" where vehicles or drivers have names of their own.
std::string route_in_words(const Problem& problem, const Plan& plan, std::size_t route);

/// What goes before an amount: "£", "CHF ", or nothing unless the headings of the costs agree.
std::string currency_of(const Problem& problem);
/// As `amount`, with the currency.
std::string money(const Problem& problem, double value, double typical);
inline std::string money(const Problem& problem, double value) {
  return money(problem, value, value);
}

/// For each capacity, the unit that its heading names, such as "kg"; empty where it names none.
std::vector<std::string> load_units_of(const Problem& problem);

/// The day that the problem is for: its `date`, or else that of its timestamps or of a column that
/// gives every stop one date. Empty where none is known.
std::string date_of(const Problem& problem);

}  // namespace routesim::routing
