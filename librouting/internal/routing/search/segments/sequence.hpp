// The seam for routes whose order matters, or whose vehicles start and end in different places.
#pragma once

#include <concepts>
#include <optional>
#include <vector>

#include "routing/course/breaks.hpp"
#include "routing/course/departure_curve.hpp"
#include "routing/course/paper_day.hpp"
#include "routing/course/timing.hpp"
#include "routing/search/core/network.hpp"

namespace routesim::routing {

/// A route spelt out, but for its departure.
struct Sequence {
  Course course;
  Travel travel;
  double overload = 0;              ///< with the breaches of other rules
  std::vector<std::size_t> breaks;  ///< as of a Route
  /// Under traffic, that of a route much like it. A pricer may then spare itself a search, and
  /// give a price that is a little high.
  std::optional<double> likely_departure;
  double toll = 0;  ///< for strangers, and for stops that are not where the kept plan has them

  [[nodiscard]] std::size_t type() const { return course.vehicle_type; }
};

/// Prices a sequence as if every service took its mean.
class MeanSequencePricer {
 public:
  struct Scratch {
    std::vector<Gate> gates;
    DepartureCurve curve;
    PaperDay paper;
    double departure = 0;  ///< under traffic, that of the last price
  };

  /// With `may_leave_late`, a vehicle need not leave as its shift starts.
  MeanSequencePricer(const Problem& problem, bool may_leave_late, MarginFinder margins = {});

  [[nodiscard]] const MeanSequencePricer& with_mean_times() const { return *this; }

  [[nodiscard]] Price price(const Sequence& sequence, Scratch& scratch) const {
    if (needs_paper_day(sequence)) return price_on_paper(sequence, scratch);
    if (has_traffic_) return price_by_the_hour(sequence, scratch);
    return price(sequence.type(), sequence.travel, time(sequence.course, scratch.gates));
  }

  [[nodiscard]] static double spread(StopIndex /*stop*/) { return 0; }
  [[nodiscard]] static Price price_of_slack(double /*slack*/, double /*spread*/) { return {}; }

  [[nodiscard]] static bool minds_limits() { return false; }

  /// The earliest of those that cost least, but never so early as to wait at the first stop.
  [[nodiscard]] double departure(const Sequence& sequence, Scratch& scratch) const;

  /// Lays out the gates, with the windows that suit best. Under traffic the course must be frozen.
  TimeSegment time(const Course& course, std::vector<Gate>& gates) const {
    GateLayer::lay(course, gates);
    return time_gates(gates, vehicles_[course.vehicle_type].departures);
  }

  [[nodiscard]] bool has_traffic() const { return has_traffic_; }

  /// Under traffic, of a sequence that leaves at this point of its curve.
  [[nodiscard]] Price price(const Sequence& sequence, const DepartureCurve::Point& point,
                            double warp) const {
    const Travel travel{point.driving / vehicles_[sequence.type()].rates.pace,
                        sequence.travel.distance};
    return price(sequence.type(), travel, {point.duration() + warp, warp, point.departure});
  }

  [[nodiscard]] bool can_be_late_on_paper() const { return can_be_late_on_paper_; }
  /// Whether only a PaperDay can tell the price.
  [[nodiscard]] bool needs_paper_day(const Sequence& sequence) const {
    return can_be_late_on_paper_ || !sequence.course.loose.empty();
  }
  /// Without what its lateness costs.
  [[nodiscard]] Price price(const Sequence& sequence, const PaperDay::Outcome& day) const {
    const Travel travel{day.driving / vehicles_[sequence.type()].rates.pace,
                        sequence.travel.distance};
    return price(sequence.type(), travel, {day.duration, day.missed, day.departure});
  }

  /// `whole` runs from the departure to the return.
  [[nodiscard]] Price price(std::size_t type, Travel travel, const TimeSegment& whole) const {
    Price result =
        vehicles_[type].rates.price(travel, whole.duration, vehicles_[type].max_duration);
    result.excess += whole.real_warp();
    return result;
  }

  struct Vehicle {
    VehicleRates rates;
    double max_duration;
    Window shift;
    /// Just the start of the shift, unless leaving later is allowed and can gain anything.
    Window departures;
    Place start;
    std::size_t kind;
    Step home;  ///< the return, but for its leg
  };
  [[nodiscard]] const Vehicle& vehicle(std::size_t type) const { return vehicles_[type]; }
  [[nodiscard]] bool may_leave_late() const { return may_leave_late_; }

  /// A stop at its best: open from its first window to its last, and without a set-up time that it
  /// might share. Joining such segments gives a bound on the price.
  struct Outline {
    Window window;
    double service;
    double sure_setup;

    [[nodiscard]] TimeSegment segment(double service_factor) const {
      return {sure_setup + service_factor * service, 0, window.open, window.close};
    }
  };
  [[nodiscard]] Place place(StopIndex stop) const { return stops_[stop].step.leg.to; }
  [[nodiscard]] const Outline& outline(StopIndex stop) const { return stops_[stop].outline; }

  /// Writes a customer's step, who is reached from `from` in the matrix's time. Returns its place.
  Place write_visit(Step& step, StopIndex stop, std::size_t type, Place from, double time) const {
    const StopTimes& times = stops_[stop];
    step = times.step;
    step.reach_by({time * vehicles_[type].rates.pace, from, times.step.leg.to},
                  work_times(stop, type));
    if (step.choices != nullptr && !times.windows_served.empty())
      step.choices = &times.windows_served[type];
    return times.step.leg.to;
  }

  /// The same of the return.
  void write_return(Step& step, std::size_t type, Place from, double time) const {
    step = vehicles_[type].home;
    step.leg = {time * vehicles_[type].rates.pace, from, step.leg.to};
  }

  /// Breaks are placed to allow for these; it is empty where every day is the same.
  [[nodiscard]] const MarginFinder& margins() const { return margins_; }

  /// A stop's outline with one kind of vehicle.
  [[nodiscard]] TimeSegment visit(StopIndex stop, std::size_t type) const {
    const StopTimes& times = stops_[stop];
    const auto [factor, setup] = work_times(stop, type);
    return {(times.may_share_setup ? 0 : setup) + factor * times.outline.service, 0,
            times.outline.window.open, times.outline.window.close};
  }
  /// Whether that bound is the price itself.
  [[nodiscard]] bool is_priced_by_segments() const { return is_priced_by_segments_; }

 private:
  struct StopTimes {
    Outline outline;
    Step step;  // with its place, but no vehicle or leg yet
    double setup;
    std::vector<WorkTimes> by_kind;  // empty where all are alike
    bool may_share_setup = false;
    std::vector<std::vector<Window>> windows_served;  // by type, where the driver may serve in gaps
  };

  [[nodiscard]] WorkTimes work_times(StopIndex stop, std::size_t type) const {
    const StopTimes& times = stops_[stop];
    const Vehicle& vehicle = vehicles_[type];
    if (times.by_kind.empty()) return {vehicle.rates.service_factor, times.setup};
    const auto [factor, setup] = times.by_kind[vehicle.kind];
    return {vehicle.rates.service_factor * factor, setup};
  }
  [[nodiscard]] Price price_by_the_hour(const Sequence& sequence, Scratch& scratch) const;
  [[nodiscard]] Price price_on_paper(const Sequence& sequence, Scratch& scratch) const;
  [[nodiscard]] double departure_by_windows(const Sequence& sequence, Scratch& scratch,
                                            std::size_t most_points) const;
  [[nodiscard]] Window allowed_departures(std::size_t type) const;
  void note_times_by_kind(const Problem& problem);

  std::vector<StopTimes> stops_;
  std::vector<Vehicle> vehicles_;
  MarginFinder margins_;
  bool may_leave_late_;
  bool has_traffic_;
  bool can_be_late_on_paper_;
  bool is_priced_by_segments_ = true;
};

/// The search rules out most moves in constant time, and asks for the `price` of the rest, which
/// may take time in proportion to the route. It rules them out by their price with mean times, and
/// by `price_of_slack`: about the least that it adds to have only so much slack over stops whose
/// `spread` adds up to so much. That holds for the slack in a route's limit too, if the pricer
/// `minds_limits`. Each thread brings its own Scratch.
template <class Pricer>
concept SequencePricer = requires(const Pricer& pricer, const Sequence& sequence, StopIndex stop,
                                  double amount, typename Pricer::Scratch scratch) {
  { pricer.with_mean_times() } -> std::same_as<const MeanSequencePricer&>;
  { pricer.is_priced_by_segments() } -> std::same_as<bool>;
  { pricer.spread(stop) } -> std::same_as<double>;
  { pricer.price_of_slack(amount, amount) } -> std::same_as<Price>;
  { pricer.minds_limits() } -> std::same_as<bool>;
  { pricer.price(sequence, scratch) } -> std::same_as<Price>;
  { pricer.departure(sequence, scratch) } -> std::same_as<double>;
  { scratch.departure } -> std::convertible_to<double>;
};

Sequence sequence_of(const Network& network, const MeanSequencePricer& means,
                     const SearchRoute& route);

/// What the sequence costs beyond its price. The departure matters only under traffic.
double surcharge_of(const Network& network, const Sequence& sequence, double departure);

/// Of a sequence that is laid out.
template <SequencePricer Pricer>
Score score_of(const Network& network, const Pricer& pricer, const Sequence& sequence,
               typename Pricer::Scratch& scratch) {
  Score score = network.score(pricer.price(sequence, scratch), sequence.travel, sequence.overload);
  if (network.rules().has_tolls()) score.cost += surcharge_of(network, sequence, scratch.departure);
  return score;
}

/// A route's score from scratch, with no segments.
template <SequencePricer Pricer>
Score score_of(const Network& network, const Pricer& pricer, const SearchRoute& route,
               Accuracy /*accuracy*/ = Accuracy::kPrice) {
  if (route.type == network.left_out()) return network.score_of_leaving_out(route.nodes);
  const Sequence sequence = sequence_of(network, pricer.with_mean_times(), route);
  typename Pricer::Scratch scratch;
  Score score = score_of(network, pricer, sequence, scratch);
  score.overload += route.type == kFictitious ? static_cast<double>(route.nodes.size()) : 0;
  return score;
}

}  // namespace routesim::routing
