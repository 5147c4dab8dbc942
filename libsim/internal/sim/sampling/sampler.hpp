// Draws from a distribution for many days at once.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "routesim/sim/distribution.hpp"
#include "sim/sampling/stream.hpp"

namespace routesim::sim {

struct QuantileTable;

/// Lets distributions that differ only in scale, shift or cap share one table. Thread-safe.
class TableCache {
 public:
  std::shared_ptr<const QuantileTable> table_for(const detail::Form& form);

 private:
  struct Entry {
    std::shared_ptr<const detail::Shape> shape;  // kept alive, as its identity may be its address
    std::shared_ptr<const QuantileTable> table;
  };

  std::mutex mutex_;
  std::map<std::string, Entry> entries_;
};

enum class Write { kOverwrite, kAdd };

/// For importance sampling: makes high values likelier than they are.
struct Leaning {
  /// For each lane, the factor on the odds that a draw passes any given value.
  std::array<float, kLanes> odds{};
  /// Receives for each day the true chance of a draw as high as that day's, unless
  /// the distribution is fixed.
  std::span<float> ranks;
};

/// The random bits that pick one component of a mixture; both ends are included.
struct Choice {
  std::uint32_t least = 0;
  std::uint32_t most = 0;
};

/// Samples by quantile: on a given day a stream sits at the same rank under every distribution, so
/// results move smoothly when the spread or the family changes.
class Sampler {
 public:
  Sampler(const Distribution& distribution, TableCache& cache);

  /// A lognormal that needs no table of its own, for where each has another `sigma`. It is slower
  /// by a third, and cannot add to a row.
  static Sampler lognormal(double mu, double sigma, TableCache& cache);

  /// Puts `stream` at the first day of the key's block.
  void start(Stream& stream, const StreamKey& key) const;

  /// Writes the stream's next days to `row`, whose size is a multiple of kLanes.
  void draw(Stream& stream, std::span<float> row, Write write = Write::kOverwrite) const;

  /// The same with a lean. That of a mixture moves the choice towards its later components.
  void draw(Stream& stream, std::span<float> row, const Leaning& leaning) const;

 private:
  struct Component {
    detail::Form form;
    std::shared_ptr<const QuantileTable> table;  // none when fixed
    Choice choice;

    void draw(Stream& stream, std::span<float> row, Write write,
              const Leaning* leaning = nullptr) const;
    /// The values for given bits. `day_of` says which day of the block each place in the row is.
    template <class DayOf>
    void look_up(const StreamKey& key, std::span<const std::uint32_t> bits, std::span<float> row,
                 DayOf day_of) const;
    /// Replaces the values of the days that choose this component.
    void take_over(const Stream& stream, std::span<const std::uint32_t> choices,
                   std::span<const std::uint32_t> bits, std::span<float> row) const;
    [[nodiscard]] float beyond_the_table(std::uint32_t bits, const StreamKey& key,
                                         std::uint32_t day) const;
  };

  void draw_mixture(Stream& stream, std::span<float> row, Write write,
                    const Leaning* leaning = nullptr) const;

  std::vector<Component> components_;
  std::size_t commonest_ = 0;      // of the components
  bool draws_logarithms_ = false;  // to the base 2
};

/// The vector instruction set in use, such as "AVX2".
std::string vector_target();

/// For the whole process, before any simulation. False unless the name is "AVX2" or "SSE4".
bool use_no_wider_vectors_than(std::string_view name);

}  // namespace routesim::sim
