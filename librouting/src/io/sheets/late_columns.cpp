#include "io/sheets/late_columns.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "routing/problem/lateness.hpp"
#include "support/numbers.hpp"
#include "support/quantities.hpp"
#include "support/timestamps.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {

LateColumns::LateColumns(Table& stops, SheetContext& context)
    : table_(stops),
      context_(context),
      due_(stops.find("due")),
      rate_(stops.find("late_cost")),
      fee_(stops.find("late_fee")) {
  // A penalty that names no unit of time is as likely to be paid once.
  if (rate_ != nullptr && fee_ == nullptr &&
      canonical_name(rate_->label).find("penalty") != std::string::npos &&
      std::ranges::none_of(words_in(rate_->suffix), [](const std::string& word) {
        return time_unit_named(word).has_value();
      })) {
    context.assume("late_penalty",
                   fmt::format("{} names no unit of time, so it is paid once for each late drop.",
                               quoted(rate_->heading)));
    fee_ = std::exchange(rate_, nullptr);
    stops.take(*fee_, "late_fee");
  }
  if (due_ == nullptr) return;
  const bool is_priced =
      rate_ != nullptr || fee_ != nullptr || context.options.late_cost || context.options.late_fee;
  const bool has_closes = stops.find("close") != nullptr || stops.find("window") != nullptr;
  const auto is_a_date = [&](const CsvRow& row) {
    const std::string_view cell = Table::text(row, due_);
    return cell.find(':') == std::string_view::npos && date_in(cell);
  };
  closes_when_due_ = !is_priced && !has_closes && !canonical_name(due_->label).starts_with("soft");
  if (closes_when_due_) {
    stops.take(*std::exchange(due_, nullptr), "close");
  } else if (has_closes && std::ranges::any_of(stops.rows(), is_a_date)) {
    stops.take(*std::exchange(due_, nullptr), "");
  }
  context.day_times.survey(stops, due_);
}

void LateColumns::read_due(const CsvRow& row, Stop& stop) {
  const auto due = context_.day_times.read(table_, row, due_, DayTimes::End::kTo);
  if (!due) return;
  const double close = last_close(stop.windows);
  const double tomorrow = due->value + context_.day_times.day();
  const auto is_tonight = [&](const VehicleType& type) {
    return tomorrow <= type.shift.open + type.limit() &&
           tomorrow - type.shift.open < type.shift.open - due->value;
  };
  const bool is_tomorrow = close == kUnlimited
                               ? std::ranges::all_of(context_.data.fleet, is_tonight)
                               : tomorrow <= close;
  stop.due = due->is_clock && is_tomorrow ? tomorrow : due->value;
  if (stop.due <= close) return;
  table_.reject(row, *due_,
                fmt::format("it must be no later than the stop closes, at {}",
                            precise_time_of_day(close, context_.times.unit_so_far())));
}

void LateColumns::read_when_late(const CsvRow& row, Stop& stop) {
  const Column* column = table_.find("when_late");
  const std::string_view cell = Table::text(row, column);
  if (is_among(canonical_name(cell), "skip refuse reject turn_away")) {
    stop.when_late = WhenLate::kSkip;
  } else if (!means_nothing(cell) && !is_among(canonical_name(cell), "serve deliver accept")) {
    table_.reject(row, *column, "it must be serve or skip");
  }
}

void LateColumns::warn_of_idle_terms() const {
  std::vector<std::string> priced;
  std::vector<std::string> strict;
  for (const Stop& stop : context_.data.stops) {
    const LateTerms terms(stop);
    if (terms.rate() + terms.fee() > 0 && !terms.has_deadline()) priced.push_back(stop.id);
    if (stop.when_late == WhenLate::kSkip && !terms.turns_away()) strict.push_back(stop.id);
  }
  if (!priced.empty())
    context_.faults.warn(table_.where_header(),
                         fmt::format("lateness has a price but no deadline at {}, so it is never "
                                     "paid there; give a due or a close",
                                     some_of(priced)));
  if (!strict.empty())
    context_.faults.warn(
        table_.where_header(),
        fmt::format(
            "when_late is skip but there is no close at {}, so no vehicle is turned away there",
            some_of(strict)));
}

void LateColumns::read() {
  for (StopIndex index = 0; index < context_.data.stops.size(); ++index) {
    Stop& stop = context_.data.stops[index];
    const CsvRow* row = context_.rows[index];
    if (row == nullptr || stop.is_depot) continue;
    read_due(*row, stop);
    stop.late_cost = context_.times.rate(table_, *row, rate_);
    stop.late_fee = table_.amount(*row, fee_);
    read_when_late(*row, stop);
  }
  warn_of_idle_terms();
}

}  // namespace routesim::routing
