#include "io/plans/commitments.hpp"

#include <cmath>
#include <utility>

#include "support/numbers.hpp"
#include "support/words.hpp"

namespace routesim::routing {

Commitments::Commitments(Table& table, PlanBuilder& plan)
    : table_(table),
      plan_(plan),
      lock_(table.find("lock")),
      from_(table.find("promise_from")),
      to_(table.find("promise_to")),
      times_(plan.problem.data().time_unit),
      day_times_(times_, plan.faults),
      dial_(dial_of(plan.problem)) {
  for (const Column** column : {&lock_, &from_, &to_}) {
    if (*column != nullptr && plan.use != PlanUse::kKeep)
      table.take(*std::exchange(*column, nullptr), "");
  }
  if (table.find("time_unit") != nullptr) return;
  day_times_.survey(table, from_);
  day_times_.survey(table, to_);
}

// A clock shows no day, so it means the first such time of the route's day.
std::optional<double> Commitments::time_in(const CsvRow& row, const Column* column,
                                           double earliest) {
  if (column == nullptr || canonical_name(Table::text(row, column)) == "none") return std::nullopt;
  // As routesim writes a later day's: "8:25 +1d".
  const std::string_view cell = Table::text(row, column);
  const std::size_t sign = cell.ends_with('d') ? cell.find_last_of("+-") : std::string_view::npos;
  const auto clock = time_of_day_in(trimmed(cell.substr(0, sign)));
  const auto days = sign == std::string_view::npos
                        ? std::nullopt
                        : plain_number(cell.substr(sign + 1, cell.size() - sign - 2));
  if (clock && dial_.unit && (days || dial_.midnight != 0))
    return dial_.midnight +
           (*clock + (days && cell[sign] == '-' ? -86400 : 86400) * days.value_or(0)) /
               seconds_in(*dial_.unit);
  Column own = *column;
  if (own.suffix.empty() && plan_.problem.data().time_unit)
    own.suffix = Table::text(row, table_.find("time_unit"));
  const auto time = day_times_.read(table_, row, &own, DayTimes::End::kFrom);
  if (!time) return std::nullopt;
  const double day = time->is_clock ? day_times_.day() : 0;
  return time->value +
         (day > 0 ? day * std::max(0.0, std::ceil((earliest - time->value) / day)) : 0);
}

void Commitments::read(const CsvRow& row, StopIndex stop, const Route& route) {
  if (plan_.problem.stops()[stop].is_depot) return;
  if (lock_ != nullptr && !plan_.pin(stop, Table::text(row, lock_)))
    table_.reject(row, *lock_, "it must be vehicle, order, next or blank");
  const double leaves =
      route.departure.value_or(plan_.problem.fleet()[route.vehicle_type].shift.open);
  const auto from = time_in(row, from_, leaves - day_times_.day() / 8);
  const auto to = time_in(row, to_, from.value_or(leaves));
  if (!to) return;
  if (*to < from.value_or(0)) return table_.reject(row, *to_, "it must not be before promise_from");
  plan_.kept.promises[stop] = {from.value_or(0), *to};
}

}  // namespace routesim::routing
