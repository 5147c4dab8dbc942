#include "fitting/log_order.hpp"

#include <algorithm>
#include <numeric>

#include "support/numbers.hpp"
#include "support/timestamps.hpp"

namespace routesim::models {

// Of the two ways to read 3/4/2026, the one holds that fits all dates and gives the shorter log.
std::vector<std::uint32_t> days_in_order(const StopLog& log) {
  const std::vector<std::string>& names = log[Label::kDay].names;
  std::vector<double> best(names.size());
  double shortest = routing::kUnlimited;
  for (const std::size_t reading : {0, 1}) {
    std::vector<double> days = {0};
    for (const std::string& name : std::span(names).subspan(1)) {
      const std::optional<Timestamp> date = date_in(name);
      if (const std::optional<double> day = date ? date->days.at(reading) : plain_number(name))
        days.push_back(*day);
    }
    if (days.size() < std::max<std::size_t>(names.size(), 2)) continue;
    const auto [first, last] = std::ranges::minmax(std::span(days).subspan(1));
    if (last - first >= shortest) continue;
    shortest = last - first;
    best = std::move(days);
  }
  std::vector<std::uint32_t> order(names.size() - 1);
  std::iota(order.begin(), order.end(), 1);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t day) { return best[day]; });
  return order;
}

VisitOrder::VisitOrder(const StopLog& log) {
  std::vector<Observation> rows = log.observations;
  rows.insert(rows.end(), log.blanks.begin(), log.blanks.end());
  const std::vector<std::uint32_t> rounds = rounds_of(log, rows);
  for (std::size_t i = 0; i < rows.size(); ++i)
    visits.push_back({rows[i], rounds[i], i >= log.observations.size()});
  std::ranges::sort(visits, {}, [](const Visit& visit) {
    return std::tuple(visit.round, visit.row.arrival, visit.row.line);
  });
}

void drop_unused_names(StopLog& log) {
  for (auto label = static_cast<std::size_t>(Label::kDriver); label < kLabels; ++label) {
    std::vector<std::string>& names = log.labels.at(label).names;
    std::vector<std::string> kept = {""};
    std::vector<std::uint32_t> numbers(names.size());
    for (Observation& row : log.observations) {
      std::uint32_t& number = row.labels.at(label);
      if (number != 0 && numbers[number] == 0) {
        numbers[number] = static_cast<std::uint32_t>(kept.size());
        kept.push_back(std::move(names[number]));
      }
      number = numbers[number];
    }
    names = std::move(kept);
  }
  log.blanks.clear();
}

}  // namespace routesim::models
