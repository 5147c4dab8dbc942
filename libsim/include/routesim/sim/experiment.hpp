// Monte Carlo for a model of your own: draw from distributions, run an experiment, estimate.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "routesim/sim/distribution.hpp"
#include "routesim/sim/estimate.hpp"

namespace routesim::sim {

class TableCache;

/// Streams of random numbers, each known by its name. Any thread may draw.
class RandomStreams {
 public:
  /// The same seed gives the same streams.
  explicit RandomStreams(std::uint64_t seed = 1);

  /// The first `count` values of that stream. They have the same ranks under every distribution,
  /// and are those that an Experiment with this seed gives to an input of this name.
  [[nodiscard]] std::vector<float> draw(std::string_view name, const Distribution& distribution,
                                        std::size_t count) const;

 private:
  std::uint64_t seed_;
  std::shared_ptr<TableCache> tables_;
};

/// Stands for a quantity that is drawn, in the experiment that made it.
struct Input {
  std::size_t index = 0;  ///< its position among the inputs
};
/// Stands for a quantity that the model fills in.
struct Output {
  std::size_t index = 0;  ///< its position among the outputs
};

/// A run of consecutive replications. Each quantity has a value for each of them.
class Batch {
 public:
  /// The number of replications in this batch.
  [[nodiscard]] std::size_t size() const { return size_; }
  /// The number of its first replication, from 0.
  [[nodiscard]] std::uint64_t first() const { return first_; }

  /// The input's value in each replication.
  [[nodiscard]] std::span<const float> operator[](Input input) const {
    return {inputs_[input.index], size_};
  }
  /// The output's value in each replication, for the model to set. It starts as 0.
  [[nodiscard]] std::span<float> operator[](Output output) const {
    return {outputs_[output.index], size_};
  }

 private:
  friend class Experiment;

  std::size_t size_ = 0;
  std::uint64_t first_ = 0;
  std::vector<float*> inputs_;
  std::vector<float*> outputs_;
};

/// What an experiment's outputs came to. Intervals are 95%.
class Results {
 public:
  /// In the order of the replications.
  [[nodiscard]] std::span<const float> values(Output output) const {
    return values_.at(output.index);
  }

  /// The mean, with Student's interval.
  [[nodiscard]] Estimate mean(Output output) const;
  /// The share of replications in which the output is above the threshold.
  [[nodiscard]] Proportion chance_above(Output output, double threshold) const;
  /// Its interval lies between two of the values, and assumes nothing about their distribution.
  /// Throws std::invalid_argument unless `p` is between 0 and 1.
  [[nodiscard]] Estimate quantile(Output output, double p) const;
  /// The mean of one less the other, paired by replication.
  [[nodiscard]] Estimate difference(Output one, Output other) const;

 private:
  friend class Experiment;

  std::vector<std::vector<float>> values_;
};

/// How an experiment is run.
struct ExperimentOptions {
  std::uint64_t seed = 1;                ///< the same seed gives the same values
  std::uint64_t replications = 100'000;  ///< each output takes 4 bytes for each
  int threads = 0;                       ///< 0 uses every core; no figure depends on it
};

/// Its methods throw std::invalid_argument for an impossible option, or a name that is taken.
class Experiment {
 public:
  /// An experiment with no inputs or outputs yet.
  explicit Experiment(ExperimentOptions options = {});

  /// The name alone fixes the stream, so adding other inputs changes none of its values.
  Input input(const std::string& name, const Distribution& distribution);
  /// Replication i gets value i, and the list starts again when it ends. So lists of one length
  /// keep their rows together.
  Input input(const std::string& name, std::span<const double> recorded);
  /// Declares a quantity that the model will fill in.
  Output output(const std::string& name);

  /// `model` fills a batch's outputs from its inputs, and is called from several threads at once.
  /// Whatever it throws comes out of here. An output that is not finite throws std::domain_error.
  [[nodiscard]] Results run(const std::function<void(Batch&)>& model) const;

 private:
  struct Source {
    std::string name;
    Distribution distribution;
    std::vector<float> recorded;
  };
  class Worker;

  Input add(Source source);

  ExperimentOptions options_;
  std::vector<Source> inputs_;
  std::vector<std::string> outputs_;
};

}  // namespace routesim::sim
