#include "running/crews.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>

#include "routing/problem/drivers.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

template <class Fits>
std::optional<std::size_t> only_van(const Day& day, Fits fits) {
  if (std::ranges::count_if(day.vans, fits) != 1) return std::nullopt;
  return std::ranges::find_if(day.vans, fits) - day.vans.begin();
}

/// By its vehicle, its driver or what the plan calls it, unless that is only a number.
std::optional<std::size_t> van_called(std::string_view name, const Day& day) {
  const std::string wanted = caseless(name);
  return only_van(day, [&](const Van& van) {
    return wanted == caseless(day.type_of(van).name) ||
           wanted == caseless(routing::driver_of(day.problem(), van.planned)) ||
           (wanted == caseless(van.name) && !plain_number(name));
  });
}

std::optional<std::size_t> van_numbered(std::string_view name, const Day& day) {
  const std::vector<std::string> words = words_in(name);
  const auto number =
      plain_number(words.size() == 2 && words.front() == "route" ? words.back() : name);
  if (!number) return std::nullopt;
  const auto by_the_file =
      only_van(day, [&](const Van& van) { return plain_number(van.name) == number; });
  return by_the_file ? by_the_file : only_van(day, [&](const Van& van) {
    return static_cast<double>(&van - day.vans.data() + 1) == number && !plain_number(van.name);
  });
}

std::optional<std::size_t> spare_van_called(std::string_view name, Day& day) {
  const std::vector<routing::VehicleType>& fleet = day.problem().fleet();
  for (std::size_t type = 0; type < fleet.size(); ++type) {
    if (spare_vehicles(type, day) > 0 && (caseless(name) == caseless(fleet[type].name) ||
                                          routing::is_same_driver(name, fleet[type].driver)))
      return add_van(type, day);
  }
  return std::nullopt;
}

class RowSorter {
 public:
  RowSorter(std::span<const LogRow> rows, Day& day) : day_(day) {
    for (std::size_t index = 0; index < day.vans.size(); ++index) {
      for (const routing::StopIndex stop : day.vans[index].planned.stops) planned_[stop] = index;
    }
    for (const LogRow& row : rows) {
      if (const auto van = planned_for(row)) ++votes_[row.names][*van];
    }
    for (const LogRow& row : rows) {
      if (!row.names.empty() && !known_.contains(row.names)) known_[row.names] = by_name(row.names);
    }
  }

  std::optional<std::size_t> van_of(const LogRow& row) {
    if (row.names.empty()) return day_.vans.size() == 1 ? 0 : planned_for(row);
    std::optional<std::size_t>& van = known_[row.names];
    if (!van) van = by_what_it_did(row);
    return van;
  }

 private:
  [[nodiscard]] std::optional<std::size_t> planned_for(const LogRow& row) const {
    const auto found = row.stop ? planned_.find(*row.stop) : planned_.end();
    return found == planned_.end() ? std::nullopt : std::optional(found->second);
  }

  std::optional<std::size_t> favourite_of(const std::vector<std::string>& names) {
    const std::map<std::size_t, int>& votes = votes_[names];
    if (votes.empty()) return std::nullopt;
    return std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
  }

  // Numbers may have changed with a new plan, so a van's own stops count for more.
  std::optional<std::size_t> by_name(const std::vector<std::string>& names) {
    for (const std::string& name : names) {
      if (const auto van = van_called(name, day_)) return van;
    }
    const auto favourite = favourite_of(names);
    for (const std::string& name : names) {
      const auto van = van_numbered(name, day_);
      if (van && (!favourite || votes_[names].contains(*van) || votes_[names][*favourite] < 2))
        return van;
    }
    for (const std::string& name : names) {
      const auto type = day_.problem().find_vehicle_type(name);
      if (type && day_.problem().fleet()[*type].count > 1) continue;
      if (const auto van = spare_van_called(name, day_)) return van;
    }
    return std::nullopt;
  }

  std::size_t by_what_it_did(const LogRow& row) {
    const auto is_taken = [&](std::size_t van) {
      return std::ranges::count(known_ | std::views::values, std::optional(van)) > 0;
    };
    const std::string name = quoted(row.names.front());
    if (const auto van = favourite_of(row.names); van && !is_taken(*van)) {
      if (!plain_number(row.names.front()))
        day_.readings.push_back(
            fmt::format("{} is not in the plan. By its stops it is taken for {}.", name,
                        day_.name_of(day_.vans[*van])));
      return *van;
    }
    for (std::size_t type = 0; type < day_.problem().fleet().size(); ++type) {
      if (spare_vehicles(type, day_) == 0) continue;
      day_.readings.push_back(fmt::format("{} is not in the plan. It is taken for a spare {}.",
                                          name, quoted(day_.problem().fleet()[type].name)));
      return add_van(type, day_);
    }
    throw routing::InputError(fmt::format(
        "{}: {} is no vehicle, driver or route of the plan, and the fleet has none to spare",
        row.origin, name));
  }

  Day& day_;
  std::map<routing::StopIndex, std::size_t> planned_;
  std::map<std::vector<std::string>, std::map<std::size_t, int>> votes_;
  std::map<std::vector<std::string>, std::optional<std::size_t>> known_;
};

std::optional<std::size_t> van_named(std::string_view name, Day& day) {
  if (name.empty()) return std::nullopt;
  if (const auto van = van_called(name, day)) return van;
  const auto van = van_numbered(name, day);
  return van ? van : spare_van_called(name, day);
}

}  // namespace

std::size_t spare_vehicles(std::size_t vehicle_type, const Day& day) {
  const std::size_t count = day.problem().fleet()[vehicle_type].count;
  const auto used = static_cast<std::size_t>(std::ranges::count_if(
      day.vans, [&](const Van& van) { return van.planned.vehicle_type == vehicle_type; }));
  return count - std::min(count, used);
}

std::size_t add_van(std::size_t vehicle_type, Day& day) {
  const routing::VehicleType& type = day.problem().fleet()[vehicle_type];
  Van& van = day.vans.emplace_back(
      Van{.planned = {vehicle_type}, .start = type.shift.open, .place = type.start});
  for (std::size_t index = 0; index < type.breaks.size(); ++index)
    van.ahead.push_back({Errand::Kind::kBreak, index});
  return day.vans.size() - 1;
}

std::vector<std::vector<LogRow>> rows_by_van(std::span<const LogRow> rows, Day& day) {
  RowSorter sorter(rows, day);
  std::vector<std::vector<LogRow>> sorted;
  std::vector<std::string> unowned;
  for (const LogRow& row : rows) {
    const auto van = sorter.van_of(row);
    sorted.resize(day.vans.size());
    if (van) sorted[*van].push_back(row);
    if (!van) unowned.push_back(row.origin);
  }
  if (!unowned.empty())
    day.readings.push_back(
        fmt::format("{} no vehicle and no stop of the plan, and {} left out: {}.",
                    counted(unowned.size(), "row names", "rows name"),
                    unowned.size() == 1 ? "is" : "are", some_of(unowned)));
  sorted.resize(day.vans.size());
  for (std::vector<LogRow>& own : sorted) {
    std::ranges::stable_sort(own, {}, [](const LogRow& row) {
      return std::pair(row.arrival.value_or(row.departure.value_or(0)),
                       row.departure.value_or(routing::kUnlimited));
    });
  }
  return sorted;
}

std::vector<std::size_t> vans_named(const std::vector<std::string>& names, std::string_view option,
                                    Day& day) {
  std::vector<std::size_t> vans;
  for (const std::string& list : names) {
    if (const auto van = van_named(trimmed(list), day)) {
      vans.push_back(*van);
      continue;
    }
    for (std::size_t start = 0; start <= list.size();) {
      const std::size_t end = std::min(list.find(',', start), list.size());
      const std::string_view name = trimmed(std::string_view(list).substr(start, end - start));
      start = end + 1;
      const auto van = van_named(name, day);
      if (!van)
        throw routing::InputError(fmt::format(
            "`{}` names {}, which is no one vehicle, driver or route number of the plan", option,
            quoted(name)));
      vans.push_back(*van);
    }
  }
  return vans;
}

}  // namespace routesim::models
