// The seam for routes whose order matters, or whose vehicles start and end in different places.
#pragma once

#include <concepts>
#include <vector>

#include "routing/problem/timing.hpp"
#include "routing/search/core/network.hpp"

namespace routesim::routing {

/// A route spelt out. Times are the matrix's, before the vehicle's speed factor.
struct Sequence {
  struct Call {
    StopIndex stop;
    double leg;  ///< from the stop before
  };

  std::size_t type = 0;
  std::vector<Call> calls;
  double last_leg = 0;
  Travel travel;

  double overload = 0;  ///< with the breaches of other rules

  // Only under rules. Breaks and loadings are then calls too, at `MeanSequencePricer::no_stop`.
  std::vector<Gate> gates;
  std::vector<std::size_t> breaks;  ///< as of a Route
};

/// Prices a sequence as if every service took its mean.
class MeanSequencePricer {
 public:
  struct Scratch {
    std::vector<Gate> gates;
  };

  /// With `may_leave_late`, a vehicle need not leave as its shift starts.
  MeanSequencePricer(const Problem& problem, bool may_leave_late);

  [[nodiscard]] const MeanSequencePricer& with_mean_times() const { return *this; }

  [[nodiscard]] Price price(const Sequence& sequence, Scratch& scratch) const {
    return price(sequence.type, sequence.travel, time(sequence, scratch.gates));
  }

  [[nodiscard]] static double spread(StopIndex /*stop*/) { return 0; }
  [[nodiscard]] static Price price_of_slack(double /*slack*/, double /*spread*/) { return {}; }

  /// The earliest of those that cost least, but never so early as to wait at the first stop.
  [[nodiscard]] double departure(const Sequence& sequence, Scratch& scratch) const;

  /// Lays out the gates, with the windows that suit best.
  TimeSegment time(const Sequence& sequence, std::vector<Gate>& gates) const;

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
    std::size_t start_place;
    std::size_t kind;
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
  [[nodiscard]] const Outline& outline(StopIndex stop) const { return stops_[stop].outline; }

  /// On top of the vehicle's own service factor.
  [[nodiscard]] WorkTimes work_times(StopIndex stop, std::size_t type) const {
    const StopTimes& times = stops_[stop];
    return times.by_kind.empty() ? WorkTimes{1, times.setup} : times.by_kind[vehicles_[type].kind];
  }
  [[nodiscard]] double service(StopIndex stop) const { return stops_[stop].service; }
  [[nodiscard]] std::size_t place(StopIndex stop) const { return stops_[stop].place; }
  [[nodiscard]] const std::vector<Window>* choices(StopIndex stop) const {
    return stops_[stop].choices;
  }
  /// Stands for a call that takes a fixed time.
  [[nodiscard]] StopIndex no_stop() const { return stops_.size() - 1; }

  /// How far service times may run over, which breaks are placed to allow for.
  struct Caution {
    std::vector<double> variances;  ///< by stop; empty for none
    double shared_variance = 0;     ///< of the factor on them all
    double deviations = 0;
  };
  [[nodiscard]] const Caution& caution() const { return caution_; }
  void set_caution(Caution caution) { caution_ = std::move(caution); }

  /// The same with one kind of vehicle.
  [[nodiscard]] TimeSegment visit(StopIndex stop, std::size_t type) const {
    const StopTimes& times = stops_[stop];
    const auto [factor, setup] = work_times(stop, type);
    return {(times.may_share_setup ? 0 : setup) +
                vehicles_[type].rates.service_factor * factor * times.service,
            0, times.outline.window.open, times.outline.window.close};
  }
  /// Whether that bound is the price itself.
  [[nodiscard]] bool is_priced_by_segments() const { return is_priced_by_segments_; }

 private:
  struct StopTimes {
    Outline outline;
    double setup;
    std::size_t place;
    const std::vector<Window>* choices;
    double service;
    std::vector<WorkTimes> by_kind;  // empty where all are alike
    bool may_share_setup = false;
  };

  void note_times_by_kind(const Problem& problem);

  std::vector<StopTimes> stops_;
  std::vector<Vehicle> vehicles_;
  Caution caution_;
  bool may_leave_late_;
  bool is_priced_by_segments_ = true;
};

/// The search rules out most moves in constant time, and asks for the `price` of the rest, which
/// may take time in proportion to the route. It rules them out by their price with mean times, and
/// by `price_of_slack`: about the least that it adds to have only so much slack over stops whose
/// `spread` adds up to so much. Each thread brings its own Scratch.
template <class Pricer>
concept SequencePricer = requires(const Pricer& pricer, const Sequence& sequence, StopIndex stop,
                                  double amount, typename Pricer::Scratch scratch) {
  { pricer.with_mean_times() } -> std::same_as<const MeanSequencePricer&>;
  { pricer.is_priced_by_segments() } -> std::same_as<bool>;
  { pricer.spread(stop) } -> std::same_as<double>;
  { pricer.price_of_slack(amount, amount) } -> std::same_as<Price>;
  { pricer.price(sequence, scratch) } -> std::same_as<Price>;
  { pricer.departure(sequence, scratch) } -> std::same_as<double>;
};

Sequence sequence_of(const Network& network, const MeanSequencePricer& means,
                     const SearchRoute& route);

/// A route's score from scratch, with no segments.
template <SequencePricer Pricer>
Score score_of(const Network& network, const Pricer& pricer, const SearchRoute& route,
               Accuracy /*accuracy*/ = Accuracy::kPrice) {
  if (route.type == network.left_out()) return network.score_of_leaving_out(route.nodes);
  const Sequence sequence = sequence_of(network, pricer.with_mean_times(), route);
  typename Pricer::Scratch scratch;
  return network.score(
      pricer.price(sequence, scratch), sequence.travel,
      sequence.overload +
          (route.type == kFictitious ? static_cast<double>(route.nodes.size()) : 0));
}

}  // namespace routesim::routing
