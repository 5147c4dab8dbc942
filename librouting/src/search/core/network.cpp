#include "routing/search/core/network.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "routing/course/roads.hpp"
#include "routing/problem/rules.hpp"
#include "routing/search/core/path.hpp"
#include "search/core/neighbours.hpp"

namespace routesim::routing {

namespace {

const Wishes& no_wishes() {
  static const Wishes kNone;
  return kNone;
}

PerNode<StopIndex> stops_of_nodes(const Problem& problem, const std::vector<StopIndex>& customers) {
  PerNode<StopIndex> stops = {problem.fleet().front().start.value_or(0)};
  for (const StopIndex customer : customers) stops.push_back(customer);
  return stops;
}

}  // namespace

std::vector<StopIndex> stops_that_may_share_a_setup(const Problem& problem) {
  std::vector<int> stops_at(problem.data().durations.size());
  for (StopIndex stop = 0; stop < problem.stops().size(); ++stop) ++stops_at[problem.place(stop)];
  std::vector<StopIndex> stops = problem.customers();
  std::erase_if(stops, [&](StopIndex stop) {
    const Stop& own = problem.stops()[stop];
    const auto sets_up = [](const auto& kind) { return kind.second.setup > 0; };
    return (own.setup == 0 && std::ranges::none_of(own.by_kind, sets_up)) ||
           stops_at[problem.place(stop)] == 1;
  });
  return stops;
}

Network::Network(const Problem& problem, const std::vector<StopIndex>& customers, bool is_strict,
                 const Wishes* wishes)
    : problem_(&problem),
      stops_(stops_of_nodes(problem, customers)),
      rules_(problem, stops_, wishes == nullptr ? no_wishes() : *wishes),
      is_strict_(is_strict),
      needs_(needs_of(problem)),
      dimensions_(problem.dimensions()) {
  demands_.resize(stops_.size());
  nodes_.resize(problem.stops().size(), kDepot);
  Load total{};
  for (const Node node : this->customers()) {
    nodes_[stop(node)] = node;
    std::ranges::copy(problem.stops()[stop(node)].demand, demands_[node].begin());
    add(total, demands_[node]);
    for (std::size_t i = 0; i < dimensions_; ++i)
      total[i] += rules_.of(node).pickup[i] + std::abs(rules_.of(node).shipped[i]);
  }
  for (std::size_t i = 0; i < dimensions_; ++i)
    per_demand_[i] = total[i] > 0 ? (size() - 1) / total[i] : 1;
  merge_alike_types();
  find_bases();
  needs_.add(Need::kRulebook, !rules_.is_empty());
  needs_.add(Need::kSharedSetup, !stops_that_may_share_a_setup(problem).empty());
  needs_.add(Need::kSeveralBases, bases_.size() > 1);
  measure_lengths();
  measure_longest_trip();
  find_nearest_bases();
  neighbours_ = nearest_neighbours(*this);
  if (needs_.has(Need::kTimeOfDay)) find_quickest_hour();
}

void Network::merge_alike_types() {
  const std::vector<VehicleType>& fleet = problem_->fleet();
  std::vector<VehicleType> nameless = fleet;
  const bool kinds_differ = needs_.has(Need::kTimesByKind);
  for (VehicleType& type : nameless) {
    type.name = type.driver = "";
    if (!kinds_differ) type.kind.clear();
    type.count = 0;
    type.one_of.reset();
    type.skills.clear();
    for (Break& rest : type.breaks) rest.id.clear();
  }
  vehicles_.resize(fleet.size());
  for (std::size_t type = 0; type < fleet.size(); ++type) {
    const auto twin = std::ranges::find_if(types_, [&](std::size_t t) {
      return nameless[t] == nameless[type] && !rules_.of_type(t).has_kept_route &&
             !rules_.of_type(type).has_kept_route &&
             rules_.of_type(t).tolls == rules_.of_type(type).tolls &&
             rules_.of_type(t).is_barred == rules_.of_type(type).is_barred;
    });
    stand_in_.push_back(twin == types_.end() ? type : *twin);
    if (twin == types_.end() && fleet[type].count > 0) types_.push_back(type);
    int& count = vehicles_[stand_in_.back()];
    count = std::min(count + static_cast<int>(fleet[type].count), size());
    Load& capacity = capacities_.emplace_back();
    // Less than the whole allowance, so that a load added up in another order passes too.
    std::ranges::transform(fleet[type].capacity, capacity.begin(),
                           [](double x) { return x * (1 + kRoundingAllowance / 10); });
  }
  if (rules_.has_optional_stops()) vehicles_.push_back(size());
  // Of two types as large, the cheaper counts as the larger, so that savings takes it first.
  std::ranges::stable_sort(types_, std::greater(), [&](std::size_t t) {
    const VehicleType& v = fleet[t];
    return std::tuple(v.capacity, v.limit(),
                      -(v.cost_per_distance + v.cost_per_time + v.cost_per_travel_time),
                      -v.fixed_cost);
  });
}

void Network::find_bases() {
  base_of_.resize(problem_->fleet().size());
  reload_bases_.resize(base_of_.size());
  const auto index_of = [&](const Base& base) {
    const auto index = static_cast<std::size_t>(std::ranges::find(bases_, base) - bases_.begin());
    if (index == bases_.size()) bases_.push_back(base);
    return index;
  };
  std::map<std::string, std::size_t> profiles = {{"", 0}};
  for (const std::size_t type : types_) {
    const VehicleType& vehicle = problem_->fleet()[type];
    const auto [profile, is_new] = profiles.emplace(vehicle.profile, profiles.size());
    if (is_new) types_by_profile_.push_back(type);
    base_of_[type] = index_of({vehicle.start, vehicle.end, profile->second});
    if (vehicle.max_trips.value_or(1) == 1) continue;
    for (const StopIndex depot : reload_depots_of(vehicle))
      reload_bases_[type].push_back(index_of({depot, depot, profile->second}));
  }
  if (bases_.empty()) bases_.emplace_back();
}

void Network::measure_lengths() {
  const ProblemData& data = problem_->data();
  // The median type's rates, since one very dear type says little about what travel costs.
  std::vector<std::pair<double, double>> rates;
  for (const std::size_t type : types_) {
    const Tariff tariff(data.fleet[type]);
    rates.emplace_back(tariff.of_detour(1, 0), tariff.of_detour(0, 1));
  }
  std::ranges::stable_sort(rates, {}, [](const auto& rate) { return rate.first + rate.second; });
  if (!rates.empty()) std::tie(time_rate_, distance_rate_) = rates[(rates.size() - 1) / 2];
  if (time_rate_ + distance_rate_ == 0) time_rate_ = 1;

  const bool distance_matters = std::ranges::any_of(data.fleet, [](const VehicleType& type) {
    return type.cost_per_distance > 0 || type.max_distance != kUnlimited;
  });
  const Matrix distances = data.distances.value_or(data.durations);
  distances_differ_ = profile_count() > 1 || !detail::are_copies(distances, data.durations);
  has_two_lengths_ = distances_differ_ && distance_matters;
  is_symmetric_ =
      profile_count() == 1 &&
      std::ranges::all_of(bases_, [](const Base& base) { return base.start == base.end; }) &&
      data.durations.is_symmetric() && (!distances_differ_ || distances.is_symmetric());
}

void Network::measure_longest_trip() {
  const ProblemData& data = problem_->data();
  if (profile_count() == 1 && !data.durations.points().empty() &&
      !data.distances.value_or(data.durations).points().empty())
    return;
  double longest = 1;
  const auto see = [&](Travel travel) {
    if (travel.time != kNoRoad) longest = std::max({longest, travel.time, travel.distance});
  };
  for (const Node from : customers()) {
    for (std::size_t profile = 0; profile < profile_count(); ++profile) {
      for (const Node to : customers()) see(leg(from, to, profile));
    }
    for (std::size_t base = 0; base < bases_.size(); ++base) {
      see(stems(base, from).out);
      see(stems(base, from).back);
    }
  }
  blocked_ = 4 * longest * size();
}

void Network::find_nearest_bases() {
  nearest_stems_.resize(stops_.size());
  for (const Node node : customers()) {
    double least = kUnlimited;
    for (std::size_t base = 0; base < bases_.size(); ++base) {
      const Stems own = stems(base, node);
      if (length(own.out + own.back) >= least) continue;
      least = length(own.out + own.back);
      nearest_stems_[node] = own;
    }
  }
}

// By the trips to a few neighbours, since periods may have matrices of their own.
void Network::find_quickest_hour() {
  constexpr std::size_t kNeighboursTried = 4;
  const std::size_t type = types_.empty() ? 0 : types_.front();
  const Roads roads(*problem_, type);
  for (const TrafficPeriod& period : problem_->data().traffic.periods)
    quickest_hour_ = std::min(quickest_hour_, period.factor);
  for (const Node node : customers()) {
    for (std::size_t i = 0; i < std::min(kNeighboursTried, neighbours_[node].size()); ++i) {
      const StopIndex other = stop(neighbours_[node][i]);
      if (const double usual = roads.trip(stop(node), other).leg.time; usual > 0)
        quickest_hour_ = std::min(quickest_hour_, roads.quickest(stop(node), other) / usual);
    }
  }
  quickest_hour_ = std::max(quickest_hour_, 1 / kMaxFactor);
}

Travel Network::trip(std::optional<StopIndex> from, std::optional<StopIndex> to,
                     std::size_t profile) const {
  if (!from || !to) return {};
  const std::size_t type = types_by_profile_[profile];
  const double time =
      profile == 0 ? problem_->travel_time(*from, *to) : problem_->travel_time(*from, *to, type);
  double distance = time;
  if (distances_differ_)
    distance = profile == 0 ? problem_->distance(*from, *to) : problem_->distance(*from, *to, type);
  if (time == kNoRoad || distance == kNoRoad) return {blocked_, blocked_};
  return {time, has_two_lengths_ ? distance : time};
}

Stems Network::stems(std::size_t base, Node node) const {
  const auto [start, end, profile] = bases_[base];
  return {trip(start, stops_[node], profile), trip(stops_[node], end, profile)};
}

Travel Network::leg(Node from, Node to, std::size_t profile) const {
  if (from == kDepot) return nearest_stems_[to].out;
  return to == kDepot ? nearest_stems_[from].back : trip(stops_[from], stops_[to], profile);
}

Travel Network::travel(const SearchRoute& route) const {
  Travel sum;
  if (route.type == left_out()) return sum;
  for (const Stage& stage : trace_path(*this, route)) sum += stage.leg;
  return sum;
}

Score Network::score_of_leaving_out(std::span<const Node> nodes) const {
  Score score;
  for (const Node node : nodes) {
    const NodeRules& rules = rules_.of(node);
    if (!rules.is_optional() ||
        (rules.partner != kDepot && std::ranges::find(nodes, rules.partner) == nodes.end())) {
      score.overload += kBreach;
    } else if (!rules.is_delivery) {
      score.cost += rules.prize;
    }
  }
  return score;
}

double Network::bulk(Node node) const {
  double sum = 0;
  for (std::size_t i = 0; i < dimensions_; ++i)
    sum += (demands_[node][i] + rules_.of(node).pickup[i] + std::abs(rules_.of(node).shipped[i])) *
           per_demand_[i];
  return sum;
}

double Network::overload(const SearchRoute& route) const {
  Load load{};
  for (const Node node : route.nodes) add(load, demand(node));
  return overload(priced_as(route.type), load) +
         (route.type == kFictitious ? static_cast<double>(route.nodes.size()) : 0);
}

std::vector<int> Network::free_vehicles(const std::vector<SearchRoute>& routes) const {
  std::vector<int> free = vehicles_;
  for (const SearchRoute& route : routes) {
    if (route.type != kFictitious) --free[route.type];
  }
  return free;
}

}  // namespace routesim::routing
