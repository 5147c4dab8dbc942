#include "routesim/sim/experiment.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>

#include <fmt/format.h>
#include <tbb/enumerable_thread_specific.h>

#include "sim/experiment/blocks.hpp"
#include "sim/sampling/sampler.hpp"
#include "sim/simd/rows.hpp"

namespace routesim::sim {
namespace {

/// A batch's rows stay in the level-1 cache.
constexpr std::size_t kBatchSize = 256;

/// All 64 bits of the name's hash (FNV-1a) go into the key.
StreamKey key_for(std::string_view name, std::uint64_t seed, std::uint32_t block) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char letter : name) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
  return {seed, static_cast<std::uint16_t>(hash >> 48), static_cast<std::uint16_t>(hash >> 32),
          static_cast<std::uint32_t>(hash), block};
}

}  // namespace

RandomStreams::RandomStreams(std::uint64_t seed)
    : seed_(seed), tables_(std::make_shared<TableCache>()) {}

std::vector<float> RandomStreams::draw(std::string_view name, const Distribution& distribution,
                                       std::size_t count) const {
  const Sampler sampler(distribution, *tables_);
  RowStore store(1, std::min(count, kBlockDays));
  Stream stream{};
  std::vector<float> values;
  values.reserve(count);
  for (std::uint32_t block = 0; values.size() < count; ++block) {
    const std::size_t size = std::min(count - values.size(), kBlockDays);
    sampler.start(stream, key_for(name, seed_, block));
    sampler.draw(stream, store.row(0, size));
    std::ranges::copy(store.row(0, size).first(size), std::back_inserter(values));
  }
  return values;
}

class Experiment::Worker {
 public:
  Worker(const Experiment& experiment, const std::vector<Sampler>& samplers)
      : experiment_(experiment),
        samplers_(samplers),
        streams_(samplers.size()),
        rows_(samplers.size(), kBatchSize) {
    for (std::size_t i = 0; i < samplers.size(); ++i)
      batch_.inputs_.push_back(rows_.row(i, kBatchSize).data());
    batch_.outputs_.resize(experiment.outputs_.size());
  }

  void run(std::uint32_t block, const std::function<void(Batch&)>& model,
           std::vector<std::vector<float>>& outputs) {
    const ExperimentOptions& options = experiment_.options_;
    for (std::size_t i = 0; i < samplers_.size(); ++i)
      samplers_[i].start(streams_[i], key_for(experiment_.inputs_[i].name, options.seed, block));
    const std::uint64_t start = std::uint64_t{block} * kBlockDays;
    const std::uint64_t end = std::min<std::uint64_t>(options.replications, start + kBlockDays);
    for (std::uint64_t first = start; first < end; first += kBatchSize) {
      batch_.first_ = first;
      batch_.size_ = std::min<std::uint64_t>(kBatchSize, end - first);
      for (std::size_t i = 0; i < samplers_.size(); ++i) fill(i);
      for (std::size_t i = 0; i < outputs.size(); ++i) batch_.outputs_[i] = &outputs[i][first];
      model(batch_);
    }
  }

 private:
  void fill(std::size_t input) {
    const Row row = rows_.row(input, kBatchSize);
    const std::vector<float>& recorded = experiment_.inputs_[input].recorded;
    if (recorded.empty()) return samplers_[input].draw(streams_[input], row);
    std::size_t next = batch_.first_ % recorded.size();
    for (float& value : row) {
      value = recorded[next];
      if (++next == recorded.size()) next = 0;
    }
  }

  const Experiment& experiment_;
  const std::vector<Sampler>& samplers_;
  std::vector<Stream> streams_;
  RowStore rows_;
  Batch batch_;
};

Experiment::Experiment(ExperimentOptions options) : options_(options) {
  constexpr std::uint64_t kMostReplications = 2'000'000'000;
  if (options.replications < 2 || options.replications > kMostReplications)
    throw std::invalid_argument(fmt::format("replications is {}; it must be from 2 to {}",
                                            options.replications, kMostReplications));
  if (options.threads < 0)
    throw std::invalid_argument(
        fmt::format("threads is {}; it must be 0 or more", options.threads));
}

Input Experiment::add(Source source) {
  if (std::ranges::count(inputs_, source.name, &Source::name) > 0)
    throw std::invalid_argument(fmt::format("there is an input \"{}\" already", source.name));
  inputs_.push_back(std::move(source));
  return {inputs_.size() - 1};
}

Input Experiment::input(const std::string& name, const Distribution& distribution) {
  return add({name, distribution, {}});
}

Input Experiment::input(const std::string& name, std::span<const double> recorded) {
  if (recorded.empty())
    throw std::invalid_argument(fmt::format("the input \"{}\" has no values", name));
  return add({name, Distribution::fixed(0), {recorded.begin(), recorded.end()}});
}

Output Experiment::output(const std::string& name) {
  if (std::ranges::count(outputs_, name) > 0)
    throw std::invalid_argument(fmt::format("there is an output \"{}\" already", name));
  outputs_.push_back(name);
  return {outputs_.size() - 1};
}

Results Experiment::run(const std::function<void(Batch&)>& model) const {
  TableCache tables;
  std::vector<Sampler> samplers;
  samplers.reserve(inputs_.size());
  for (const Source& source : inputs_) samplers.emplace_back(source.distribution, tables);
  Results results;
  results.values_.resize(outputs_.size());
  for (std::vector<float>& values : results.values_) values.resize(options_.replications);

  tbb::enumerable_thread_specific<std::optional<Worker>> workers;
  const auto simulate = [&](std::uint32_t block) {
    std::optional<Worker>& worker = workers.local();
    // A model may itself use threads, and one that waits there must not start another block.
    tbb::this_task_arena::isolate([&] {
      (worker ? *worker : worker.emplace(*this, samplers)).run(block, model, results.values_);
    });
    return block;
  };
  const int cores = tbb::this_task_arena::max_concurrency();
  tbb::task_arena(options_.threads == 0 ? cores : std::min(options_.threads, cores)).execute([&] {
    run_blocks(
        options_.replications, simulate, [](std::uint32_t) {}, [](std::uint64_t) { return true; });
  });

  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    const std::vector<float>& values = results.values_[i];
    const auto bad =
        std::ranges::find_if_not(values, [](float value) { return std::isfinite(value); });
    if (bad != values.end())
      throw std::domain_error(fmt::format("the output \"{}\" is {} in replication {}", outputs_[i],
                                          *bad, bad - values.begin()));
  }
  return results;
}

}  // namespace routesim::sim
