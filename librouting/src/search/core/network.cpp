#include "routing/search/core/network.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "routing/problem/timing.hpp"
#include "search/core/neighbours.hpp"

namespace routesim::routing {

std::vector<StopIndex> stops_that_may_share_a_setup(const Problem& problem) {
  std::vector<int> stops_at(problem.data().durations.size());
  for (StopIndex stop = 0; stop < problem.stops().size(); ++stop) ++stops_at[problem.place(stop)];
  std::vector<StopIndex> stops = problem.customers();
  std::erase_if(stops, [&](StopIndex stop) {
    return problem.stops()[stop].setup == 0 || stops_at[problem.place(stop)] == 1;
  });
  return stops;
}

Network::Network(const Problem& problem, const std::vector<StopIndex>& customers)
    : problem_(&problem),
      has_rules_(!problem.data().profiles.empty() || has_times_by_kind(problem)),
      order_matters_(has_rules_ || problem.has_windows() ||
                     !stops_that_may_share_a_setup(problem).empty()),
      dimensions_(problem.dimensions()) {
  stops_.push_back(problem.fleet().front().start.value_or(0));
  for (const StopIndex customer : customers) stops_.push_back(customer);
  demands_.resize(stops_.size());
  Load total{};
  for (const Node node : this->customers()) {
    std::ranges::copy(problem.stops()[stop(node)].demand, demands_[node].begin());
    add(total, demands_[node]);
  }
  for (std::size_t i = 0; i < dimensions_; ++i)
    per_demand_[i] = total[i] > 0 ? (size() - 1) / total[i] : 1;
  merge_alike_types();
  find_bases();
  measure_lengths();
  measure_longest_trip();
  find_nearest_bases();
  neighbours_ = nearest_neighbours(*this);
}

void Network::merge_alike_types() {
  const std::vector<VehicleType>& fleet = problem_->fleet();
  std::vector<VehicleType> nameless = fleet;
  const bool kinds_differ = has_times_by_kind(*problem_);
  for (VehicleType& type : nameless) {
    type.name = type.driver = "";
    if (!kinds_differ) type.kind.clear();
    type.count = 0;
  }
  vehicles_.resize(fleet.size());
  for (std::size_t type = 0; type < fleet.size(); ++type) {
    const auto twin =
        std::ranges::find_if(types_, [&](std::size_t t) { return nameless[t] == nameless[type]; });
    stand_in_.push_back(twin == types_.end() ? type : *twin);
    if (twin == types_.end() && fleet[type].count > 0) types_.push_back(type);
    int& count = vehicles_[stand_in_.back()];
    count = std::min(count + static_cast<int>(fleet[type].count), size());
    Load& capacity = capacities_.emplace_back();
    // Less than the whole allowance, so that a load added up in another order passes too.
    std::ranges::transform(fleet[type].capacity, capacity.begin(),
                           [](double x) { return x * (1 + kRoundingAllowance / 10); });
  }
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
  std::map<std::string, std::size_t> profiles = {{"", 0}};
  for (const std::size_t type : types_) {
    const VehicleType& vehicle = problem_->fleet()[type];
    const auto [profile, is_new] = profiles.emplace(vehicle.profile, profiles.size());
    if (is_new) types_by_profile_.push_back(type);
    const Base base{vehicle.start, vehicle.end, profile->second};
    base_of_[type] = std::ranges::find(bases_, base) - bases_.begin();
    if (base_of_[type] == bases_.size()) bases_.push_back(base);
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
  if (route.nodes.empty()) return {};
  const std::size_t base = base_of(route.type);
  Travel sum = stems(base, route.nodes.front()).out;
  for (std::size_t i = 1; i < route.nodes.size(); ++i)
    sum += leg(route.nodes[i - 1], route.nodes[i], bases_[base].profile);
  return sum + stems(base, route.nodes.back()).back;
}

double Network::bulk(Node node) const {
  double sum = 0;
  for (std::size_t i = 0; i < dimensions_; ++i) sum += demands_[node][i] * per_demand_[i];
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

Plan Network::plan_of(const std::vector<SearchRoute>& routes,
                      const std::function<double(const SearchRoute&)>& departure) const {
  std::vector<SearchRoute> sorted = routes;
  std::ranges::sort(sorted);
  Plan plan;
  std::vector<std::size_t> used(stand_in_.size());
  for (const SearchRoute& route : sorted) {
    if (route.type == kFictitious) continue;
    std::size_t type = route.type;
    while (stand_in_.at(type) != route.type || used[type] == problem_->fleet()[type].count) ++type;
    ++used[type];
    std::vector<StopIndex>& stops = plan.routes.emplace_back(Route{.vehicle_type = type}).stops;
    for (const Node node : route.nodes) stops.push_back(stop(node));
    if (departure) plan.routes.back().departure = departure(route);
    // Where direction is free, one is chosen, so that equal plans compare equal.
    if (is_reversible() && stops.back() < stops.front()) std::ranges::reverse(stops);
  }
  std::ranges::sort(plan.routes);
  return plan;
}

std::vector<SearchRoute> Network::routes_of(const Plan& plan) const {
  std::vector<Node> unplaced(problem_->stops().size(), kDepot);
  for (const Node node : customers()) unplaced[stop(node)] = node;
  std::vector<SearchRoute> routes;
  std::vector<int> free = vehicles_;
  for (const Route& given : plan.routes) {
    SearchRoute route{.type = stand_in_.at(given.vehicle_type)};
    for (const StopIndex index : given.stops) {
      if (const Node node = std::exchange(unplaced.at(index), kDepot); node != kDepot)
        route.nodes.push_back(node);
    }
    if (route.nodes.empty()) continue;
    if (free[route.type]-- <= 0) route.type = kFictitious;
    routes.push_back(std::move(route));
  }
  for (const Node node : unplaced) {
    if (node != kDepot) routes.push_back({kFictitious, {node}});
  }
  return routes;
}

}  // namespace routesim::routing
