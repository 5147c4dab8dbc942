// What is to be delivered, where, and with which vehicles.
#pragma once

#include <cstddef>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "routesim/routing/column_use.hpp"
#include "routesim/routing/error.hpp"
#include "routesim/routing/matrix.hpp"
#include "routesim/routing/time_unit.hpp"

/// Problems, plans and their files. Link `routesim::routing`.
namespace routesim::routing {

/// A position in `Problem::stops()`.
using StopIndex = std::size_t;

/// Stands for no limit, no capacity or no closing time.
inline constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/// A span of time; both ends belong to it.
struct Window {
  double open = 0;            ///< the earliest time
  double close = kUnlimited;  ///< the latest time

  /// Compares member by member.
  bool operator==(const Window&) const = default;
};

/// What a stop takes with one kind of vehicle.
struct WorkTimes {
  double service_factor = 1;  ///< on the stop's service time, on top of the vehicle's own
  double setup = 0;           ///< in place of the stop's own
};

/// A column that describes a stop, such as its address.
struct StopDetail {
  std::string heading;  ///< as it was typed
  std::string text;     ///< this stop's cell
};

/// What a customer does with a vehicle that arrives after its last window has closed.
enum class WhenLate {
  kServe,  ///< is served all the same
  kSkip,   ///< turns it away: no time is spent there, and the goods stay on board
};

/// A customer, or a depot: a place where vehicles start or end.
struct Stop {
  std::string id;              ///< its name in plans and results
  bool is_depot = false;       ///< else it is a customer
  std::vector<double> demand;  ///< one amount for each capacity dimension; empty means none
  double service = 0;          ///< the mean service time
  double setup = 0;            ///< a fixed time, not spent when coming from the same place

  /// When work may begin, in ascending order. Empty means at any time. A depot has none: see
  /// `VehicleType::shift`.
  std::vector<Window> windows;

  std::optional<std::size_t> place;  ///< its row in the matrices; by default its own index
  std::optional<Point> position;     ///< for maps

  /// What the stop's own columns say about its service time; a service model interprets them.
  std::string group;
  std::string service_family;        ///< the name of its distribution
  std::optional<double> service_cv;  ///< its standard deviation over its mean

  std::string origin;  ///< where it was read, such as "stops.csv:14", for messages

  std::map<std::string, WorkTimes> by_kind;  ///< by `VehicleType::kind`, where they differ
  std::vector<StopDetail> details;           ///< its other columns, which are only shown

  std::vector<double> pickup;  ///< taken on here and carried to a depot; empty means none
  bool is_backhaul = false;    ///< comes after every stop of its trip that is not one
  double release = 0;          ///< its goods cannot be loaded earlier

  std::vector<std::string> skills;    ///< its vehicle must have them all
  std::vector<std::size_t> vehicles;  ///< the types that may serve it; empty means any

  std::optional<double> prize;  ///< makes it optional: this is what leaving it out costs
  double priority = 0;          ///< where not all can be served, the greatest sum of these is

  /// Those that `ignore_time_windows` dropped. A result says how its plans would fare with them.
  std::vector<Window> ignored_windows;

  /// Lateness counts from here, and by default from the last window's close. It may be passed even
  /// on paper, and a route that passes it is still on time.
  std::optional<double> due;
  std::optional<double> late_cost;        ///< for each unit of time past that
  std::optional<double> late_fee;         ///< once, for being past it at all
  WhenLate when_late = WhenLate::kServe;  ///< what happens after its last window

  std::string required_driver;   ///< nobody else may serve it
  std::string usual_driver;      ///< anybody else costs `usual_driver_cost`
  double usual_driver_cost = 0;  ///< the price of another driver
};

/// Goods that one vehicle takes from one customer to another. Both are served, or neither.
struct Shipment {
  StopIndex pickup = 0;        ///< where the goods are taken on
  StopIndex delivery = 0;      ///< where they go
  std::vector<double> amount;  ///< for each capacity dimension; empty means none
};

/// A rest for the driver. Unless it says otherwise, it is taken once on every route.
struct Break {
  std::string id;                ///< its name, in messages and results
  double duration = 0;           ///< how long it lasts
  std::vector<Window> windows;   ///< when it may begin, in ascending order; empty means any time
  std::vector<double> max_load;  ///< the most that may be on board; empty means any load

  /// With either of these it is owed only after so much driving and service, or driving alone.
  double after_work = kUnlimited;
  double after_driving = kUnlimited;  ///< counts the driving alone
  bool lapses = false;  ///< a vehicle that is home before its window opens need not take it
  /// The input did not say whether it lapses. It then does not, for a given plan that places no
  /// break.
  bool is_lapse_assumed = false;
  /// What already counts towards `after_work` when the route starts, for a break with no window.
  double work_before = 0;
  double driving_before = 0;  ///< the same for `after_driving`

  /// Compares member by member.
  bool operator==(const Break&) const = default;
};

/// Vehicles that are alike, with their limits and costs.
struct VehicleType {
  std::string name;              ///< in plans and results
  std::size_t count = 1;         ///< how many there are
  std::vector<double> capacity;  ///< empty means unlimited

  double max_duration = kUnlimited;     ///< travel, waiting and service
  double max_travel_time = kUnlimited;  ///< driving alone
  double max_distance = kUnlimited;     ///< on one route
  Window shift;                         ///< the earliest departure and the latest return

  double fixed_cost = 0;            ///< for each vehicle that is used
  double cost_per_distance = 0;     ///< on all that it drives
  double cost_per_time = 1;         ///< on the whole duration
  double cost_per_travel_time = 0;  ///< on driving alone
  double overtime_cost = 0;         ///< on top of `cost_per_time`

  double service_factor = 1;  ///< multiplies service times
  double speed_factor = 1;    ///< divides travel times

  /// Without a start the route begins at its first customer; without an end, it ends at its last.
  std::optional<StopIndex> start = 0;
  std::optional<StopIndex> end = 0;  ///< the stop at which it ends

  /// Where a route has no departure, the vehicle leaves not as its shift starts but as much later
  /// as saves waiting with mean times. That is how VRPLIB files count their limit on duration.
  bool delays_departure = false;

  std::string profile;  ///< a key of `ProblemData::profiles`; empty for the problem's own matrices
  std::string kind;     ///< a key of `Stop::by_kind`
  std::string driver;   ///< a name, where one is known

  std::vector<std::string> skills;       ///< what it offers to stops that need it
  std::optional<std::size_t> max_stops;  ///< on one route
  std::vector<Break> breaks;             ///< in the order in which they are taken

  /// Where it is not given, `solve` plans one trip, and a given plan may have any number.
  std::optional<std::size_t> max_trips;
  double reload_time = 0;                ///< at the depot between two trips
  std::vector<StopIndex> reload_depots;  ///< by default its start, or else its end

  /// The driver takes breaks at whichever stop suits the day, and not where the plan has them.
  bool has_flexible_breaks = false;

  /// Set for a vehicle that is told apart from the others of its type, as by its driver. It shares
  /// that type's name and count, and may serve whom that type may.
  std::optional<std::size_t> one_of;

  /// Compares member by member.
  bool operator==(const VehicleType&) const = default;

  /// The longest that a route leaving at `departure` may take.
  [[nodiscard]] double limit(double departure) const;
  /// The same for a route that leaves as the shift starts.
  [[nodiscard]] double limit() const { return limit(shift.open); }
};

/// The travel of vehicles that use other roads, such as bicycles.
struct Profile {
  Matrix durations;                 ///< the travel times between places
  std::optional<Matrix> distances;  ///< where they are known
};

/// A part of the day with travel times of its own. It lasts until the next begins.
struct TrafficPeriod {
  double from = 0;                  ///< when it begins
  double factor = 1;                ///< on travel times
  std::optional<Matrix> durations;  ///< in place of the problem's
};

/// Travel by the time of day. A vehicle changes pace in mid-leg, so leaving later never arrives
/// earlier.
struct Traffic {
  /// In ascending order. The first also covers earlier times, and the last later ones.
  std::vector<TrafficPeriod> periods;
  /// The length of a day, for periods that go by the clock: they start again at each multiple of
  /// it.
  std::optional<double> repeats_after;
};

/// Something that the files did not say, and that the answer depends on.
struct Assumption {
  std::string topic;  ///< such as "straight_lines"; docs/json.md lists them
  std::string text;   ///< for people: its wording may change between releases

  /// Compares member by member.
  bool operator==(const Assumption&) const = default;
};

/// A problem before it is checked.
struct ProblemData {
  std::string name;                   ///< for headings
  std::vector<Stop> stops;            ///< the depots and the customers
  std::vector<VehicleType> fleet;     ///< the vehicle types
  Matrix durations;                   ///< the travel times between places
  std::optional<Matrix> distances;    ///< where they are known
  std::optional<TimeUnit> time_unit;  ///< of every time and rate, where it is known
  bool geographic = false;            ///< positions are longitudes and latitudes

  std::map<std::string, Profile> profiles;  ///< other roads, by `VehicleType::profile`
  std::vector<ColumnUse> columns;           ///< of the spreadsheets that it was read from
  std::vector<Assumption> assumptions;      ///< what the files did not say

  std::vector<Shipment> shipments;           ///< goods that go from one customer to another
  bool trips_start_with_a_delivery = false;  ///< no trip is made for backhauls alone
  /// A customer that is left out breaks no rule, but a plan that serves more ranks higher.
  bool allows_leaving_out = false;

  Traffic traffic;  ///< empty where all hours are alike

  /// A plan for `solve` to start from: for each vehicle type, the stops that one vehicle visits.
  std::vector<std::vector<StopIndex>> steps;

  /// Where times are seconds since 1970: what is added to show one on the clock.
  double utc_offset = 0;

  std::string date;  ///< the day that it is for, as the drivers' sheets show it
};

/// Checked on construction, then read-only. To vary a problem, copy its `data()` and make another.
class Problem {
 public:
  /// Throws InputError naming every value that is impossible.
  explicit Problem(ProblemData data);

  /// All that the problem was made from.
  [[nodiscard]] const ProblemData& data() const { return data_; }
  /// The depots and the customers.
  [[nodiscard]] const std::vector<Stop>& stops() const { return data_.stops; }
  /// The vehicle types.
  [[nodiscard]] const std::vector<VehicleType>& fleet() const { return data_.fleet; }
  /// The stops that are not depots.
  [[nodiscard]] const std::vector<StopIndex>& customers() const { return customers_; }

  /// The size of every demand and capacity.
  [[nodiscard]] std::size_t dimensions() const { return data_.fleet.front().capacity.size(); }
  /// Whether any customer has a time window.
  [[nodiscard]] bool has_windows() const;

  /// The stop's row in the matrices.
  [[nodiscard]] std::size_t place(StopIndex stop) const { return places_[stop]; }
  /// At a speed factor of 1. kNoRoad where the trip is impossible.
  [[nodiscard]] double travel_time(StopIndex from, StopIndex to) const;
  /// 0 where the problem has no distances.
  [[nodiscard]] double distance(StopIndex from, StopIndex to) const;

  /// The same by the profile of a vehicle type.
  [[nodiscard]] double travel_time(StopIndex from, StopIndex to, std::size_t vehicle_type) const;
  /// The distance by the profile of a vehicle type.
  [[nodiscard]] double distance(StopIndex from, StopIndex to, std::size_t vehicle_type) const;

  /// With the vehicle's own service factor.
  [[nodiscard]] WorkTimes work_times(StopIndex stop, std::size_t vehicle_type) const;

  /// Whether the vehicle has the stop's skills and driver, and is among those that it allows.
  [[nodiscard]] bool may_serve(StopIndex stop, std::size_t vehicle_type) const;
  /// The shipment that starts or ends at the stop, or null.
  [[nodiscard]] const Shipment* shipment_of(StopIndex stop) const;

  /// The stop with this id, if there is one.
  [[nodiscard]] std::optional<StopIndex> find_stop(std::string_view id) const;
  /// The position in the fleet of the type with this name, if there is one.
  [[nodiscard]] std::optional<std::size_t> find_vehicle_type(std::string_view name) const;

 private:
  ProblemData data_;
  std::vector<StopIndex> customers_;
  std::vector<std::size_t> places_;
  std::vector<Profile> profiles_;  // for each vehicle type
  std::unordered_map<std::string, StopIndex> by_id_;
  std::unordered_map<StopIndex, std::size_t> shipment_at_;
};

}  // namespace routesim::routing
