// What a savings construction must know of a route in order to price its joins.
#pragma once

#include <algorithm>
#include <utility>

#include "routing/search/core/engine.hpp"
#include "routing/search/segments/sequence.hpp"

namespace routesim::routing {

/// While a route's ends are open, a later join may replace a leg to the depot that does not exist.
enum class Ends { kOpen, kFinal };

struct ChainPrice {
  Price price;
  Travel travel;
};

template <class Pricer>
class ChainBody;

template <AdditivePricer Pricer>
class ChainBody<Pricer> {
 public:
  ChainBody() = default;
  ChainBody(const Network& network, const Pricer& pricer, Node node)
      : network_(&network),
        pricer_(&pricer),
        stems_{network.leg(kDepot, node), network.leg(node, kDepot)},
        terms_(pricer.terms(network.stop(node))) {}

  void turn_round() { std::swap(stems_.out, stems_.back); }

  void append(Join join, const ChainBody& tail) {
    between_ = between_ + network_->leg(join.from, join.to) + tail.between_;
    stems_.back = tail.stems_.back;
    terms_ += tail.terms_;
  }

  [[nodiscard]] ChainPrice estimate(std::size_t type, Ends ends) const {
    const auto counted = [&](Travel leg) {
      return ends == Ends::kOpen && network_->is_blocked(leg) ? Travel() : leg;
    };
    const Travel travel = counted(stems_.out) + between_ + counted(stems_.back);
    return {pricer_->estimate(type, travel, terms_), travel};
  }

 private:
  const Network* network_ = nullptr;
  const Pricer* pricer_ = nullptr;
  Stems stems_;
  Travel between_;
  typename Pricer::Terms terms_{};
};

template <SequencePricer Pricer>
class ChainBody<Pricer> {
 public:
  ChainBody() = default;
  ChainBody(const Network& network, const Pricer& pricer, Node node)
      : network_(&network), pricer_(&pricer), nodes_{node} {}

  void turn_round() { std::ranges::reverse(nodes_); }

  void append(Join /*join*/, const ChainBody& tail) {
    nodes_.insert(nodes_.end(), tail.nodes_.begin(), tail.nodes_.end());
  }

  [[nodiscard]] ChainPrice estimate(std::size_t type, Ends ends) const {
    Sequence sequence = sequence_of(*network_, pricer_->with_mean_times(), {type, nodes_});
    const auto pass_over = [&](Step& step, Travel stem) {
      if (ends == Ends::kFinal || network_->has_rules() || !network_->is_blocked(stem)) return;
      sequence.travel += {-stem.time, -stem.time};
      step.leg.time = 0;
    };
    const std::size_t base = network_->base_of(type);
    pass_over(sequence.course.steps.front(), network_->stems(base, nodes_.front()).out);
    pass_over(sequence.course.steps.back(), network_->stems(base, nodes_.back()).back);
    typename Pricer::Scratch scratch;
    Price price = pricer_->price(sequence, scratch);
    price.cost += sequence.toll;
    price.excess += sequence.overload;
    return {price, sequence.travel};
  }

 private:
  const Network* network_ = nullptr;
  const Pricer* pricer_ = nullptr;
  std::vector<Node> nodes_;
};

}  // namespace routesim::routing
