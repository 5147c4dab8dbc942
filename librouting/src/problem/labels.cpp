#include "routing/problem/labels.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <set>
#include <span>

#include <fmt/format.h>

#include "routing/problem/calendar.hpp"
#include "routing/problem/drivers.hpp"
#include "support/numbers.hpp"
#include "support/quantities.hpp"
#include "support/time_zones.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

constexpr std::string_view kCustomerNameWords =
    "name customer company client consignee recipient kunde nom cliente klant";
constexpr std::string_view kNotACustomerNameWords =
    "type group no nr number id code account ref address street email note notes";
constexpr std::string_view kPhoneWords =
    "phone telephone tel mobile cell telefon telefono telefoon handy";

template <class Fits>
std::string_view first_detail(const Stop& stop, Fits fits) {
  for (const auto& [heading, text] : stop.details) {
    if (fits(words_in(heading))) return text;
  }
  return "";
}

std::string currency_in(const std::string& heading) {
  struct Sign {
    std::string_view sign;
    std::string_view words;
  };
  constexpr auto kSigns = std::to_array<Sign>(
      {{"£", "gbp"}, {"€", "eur euro euros"}, {"$", "usd dollar dollars"}, {"¥", ""}});
  const std::vector<std::string> words = words_in(heading);
  for (const auto [sign, names] : kSigns) {
    if (heading.find(sign) != std::string::npos || has_any(words, names)) return std::string(sign);
  }
  const auto code =
      std::ranges::find_if(words, [](const std::string& word) { return is_currency(word); });
  if (code == words.end()) return "";
  std::string capitals = *code + ' ';
  for (char& letter : std::span(capitals).first(code->size()))
    letter = static_cast<char>(std::toupper(letter));
  return capitals;
}

std::string load_unit_in(const ColumnUse& capacity) {
  constexpr std::string_view kUnits = "kg g t lb lbs l m3 cbm ft3 ldm";
  for (const std::string& word : words_in(capacity.heading)) {
    if (is_among(word, kUnits)) return word;
  }
  for (const std::string_view count : {"pallets", "parcels"}) {
    if (capacity.taken_for.find(count) != std::string::npos) return std::string(count);
  }
  return "";
}

}  // namespace

std::string_view customer_name_of(const Stop& stop) {
  return first_detail(stop, [](const std::vector<std::string>& words) {
    return has_any(words, kCustomerNameWords) && !has_any(words, kNotACustomerNameWords) &&
           !has_any(words, kPhoneWords);
  });
}

std::string_view phone_of(const Stop& stop) {
  return first_detail(stop, [](const std::vector<std::string>& words) {
    return has_any(words, kPhoneWords) && !has_any(words, "fax");
  });
}

std::string label_of(const Stop& stop) {
  const std::string_view name = customer_name_of(stop);
  return printable(name.empty() ? stop.id : name);
}

std::string stop_in_words(const Problem& problem, StopIndex stop) {
  const Stop& own = problem.stops()[stop];
  return customer_name_of(own).empty() ? quoted(own.id) : label_of(own);
}

std::string route_in_words(const Problem& problem, const Plan& plan, std::size_t route) {
  const std::vector<VehicleType>& fleet = problem.fleet();
  const bool lists_vehicles =
      fleet.size() > 1 && std::ranges::count(fleet, 1U, &VehicleType::count) == std::ssize(fleet);
  if (!lists_vehicles && driver_of(problem, plan.routes[route]).empty())
    return fmt::format("route {}", route + 1);
  return fmt::format("route {} ({})", route + 1, crew_of(problem, plan.routes[route]));
}

std::string currency_of(const Problem& problem) {
  std::set<std::string> named;
  for (const auto& [file, heading, taken_for] : problem.data().columns) {
    if (has_any(words_in(taken_for), "cost fee prize")) named.insert(currency_in(heading));
  }
  named.erase("");
  return named.size() == 1 ? *named.begin() : "";
}

std::string money(const Problem& problem, double value, double typical) {
  const std::string text = amount(value, typical);
  return text.starts_with('-') ? "-" + currency_of(problem) + text.substr(1)
                               : currency_of(problem) + text;
}

std::vector<std::string> load_units_of(const Problem& problem) {
  std::vector<std::string> units(problem.dimensions());
  for (std::size_t i = 0; i < units.size(); ++i) {
    const std::string number = units.size() == 1 ? "" : fmt::format("_{}", i + 1);
    // Demands are converted to the capacity's unit, where that names one.
    for (const std::string& name : {"capacity" + number, "demand" + number}) {
      for (const ColumnUse& column : problem.data().columns) {
        if (units[i].empty() && column.taken_for.substr(0, column.taken_for.find(' ')) == name)
          units[i] = load_unit_in(column);
      }
    }
  }
  return units;
}

std::string date_of(const Problem& problem) {
  constexpr double kDay = 86400;
  const ProblemData& data = problem.data();
  if (!data.date.empty()) return printable(data.date);
  if (const auto first = first_timestamp(data))
    return date_text(std::floor((*first + data.utc_offset) / kDay));
  std::set<std::string_view> dates;
  for (const StopIndex stop : problem.customers()) {
    dates.insert(first_detail(problem.stops()[stop], [](const std::vector<std::string>& words) {
      return has_any(words, "date datum fecha") &&
             (words.size() == 1 || has_any(words, "delivery route planned"));
    }));
  }
  return dates.size() == 1 ? printable(*dates.begin()) : "";
}

}  // namespace routesim::routing
