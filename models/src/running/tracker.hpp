// Follows one van through its rows of a log, and reads sensibly what they leave out.
#pragma once

#include <span>

#include "running/day.hpp"

namespace routesim::models {

/// What a log has rows for. Where it has none of a kind, their absence says nothing.
struct LogHabits {
  bool shows_leaving = false;
  bool shows_returns = false;
  bool shows_breaks = false;
};

class Tracker {
 public:
  /// The day and the van must outlive it.
  Tracker(Day& day, Van& van, LogHabits habits);

  /// Fills in what the van has done. The stops that it has reached stay on its list.
  void follow(std::span<const LogRow> rows);

  // These two are for when every stop that any van has reached is off its list.
  [[nodiscard]] bool has_passed_its_last_stop() const;
  void bring_up_to_now(bool is_out_of_service);

 private:
  [[nodiscard]] const routing::VehicleType& type() const { return day_.type_of(van_); }
  [[nodiscard]] const std::string& id_of(routing::StopIndex stop) const {
    return day_.problem().stops()[stop].id;
  }
  [[nodiscard]] std::string at(double time) const;
  [[nodiscard]] double usual_trip(std::optional<routing::StopIndex> to) const;
  /// As planned, or when its goods are released.
  [[nodiscard]] double usual_leaving() const;
  [[nodiscard]] std::size_t furthest_reached() const;
  void tell(const std::string& what);

  void leave_before(const LogRow& first);
  void read(const LogRow& row, const LogRow* next);
  void call_at(const Errand& errand, const LogRow& row, const LogRow* next);
  void come_to_the_depot(const LogRow& row, const LogRow* next);
  void rest(const LogRow& row, const LogRow* next);
  bool collect_at(routing::StopIndex from, const LogRow& row, const LogRow* next);
  void do_what_must_have_come_before(routing::StopIndex stop, double arrival);
  /// Whether a log of deliveries has no row for it.
  [[nodiscard]] bool is_hidden(const Errand& errand) const;
  void do_unseen(const Errand& errand, double by);
  double drive_to(std::optional<routing::StopIndex> to, double arrival, bool is_exact);

  /// The first that is still owed, or null.
  [[nodiscard]] const routing::Break* break_owed() const;
  [[nodiscard]] bool is_break_due_here() const;
  /// Takes the break that is owed if it fits into that much spare time. Returns its length, or 0.
  double find_a_break_in(double from, double until, double spare);
  /// What the break that is owed adds to that last trip, with any wait for it.
  [[nodiscard]] double break_on_the_way_home(double trip) const;
  void find_a_break_on(LegInHand& leg, double usual);
  void take_break(double start, double end);

  void go_back_for_those_passed_over();
  void set_out();

  Day& day_;
  Van& van_;
  LogHabits habits_;
  routing::Roads roads_;
  std::vector<Errand> planned_;
  double paused_ = 0;  // by breaks since it left its last place
  bool is_since_exact_ = false;
};

}  // namespace routesim::models
