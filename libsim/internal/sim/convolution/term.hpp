// Distributions made ready for convolving.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "sim/convolution/grid.hpp"
#include "sim/convolution/roughness.hpp"
#include "sim/distributions/shape.hpp"

namespace routesim::sim {

/// No grid has more points than this; one that would gets a longer step.
inline constexpr double kMostPoints = 4096;

/// A distribution before its scale and shift, split into point masses and a continuous rest.
class StandardTerm {
 public:
  explicit StandardTerm(Distribution distribution);

  [[nodiscard]] const std::vector<PointMass>& point_masses() const { return point_masses_; }
  [[nodiscard]] bool has_density() const { return !parts_.empty(); }
  /// Where all but a negligible part lies.
  [[nodiscard]] Interval range() const { return range_; }
  /// The longest step that shows all the detail of its density.
  [[nodiscard]] double step() const { return step_; }
  /// Of its narrowest continuous part; infinite if it has none.
  [[nodiscard]] double narrowest_deviation() const { return narrowest_deviation_; }
  [[nodiscard]] const PowerSpectrum& spectrum() const;

  /// The term from `range().low` on, in steps of this length. Its grid counts in steps.
  struct Kernel {
    Grid grid;
    double beyond = 0;  ///< the mass past kMostPoints
  };
  enum class Holding { kDensity, kAll };
  [[nodiscard]] std::shared_ptr<const Kernel> kernel(double step, Holding holding) const;

 private:
  struct Part {
    double weight;
    Distribution distribution;
    double at_cap;
    std::vector<double> landmarks;  // quantiles, half a normal deviation apart
  };

  void add_parts(double weight, const Distribution& distribution);
  [[nodiscard]] double density_above(double value) const;
  [[nodiscard]] Kernel integrate(double step) const;
  [[nodiscard]] Kernel with_point_masses(Kernel kernel, double step) const;

  Distribution distribution_;  // kept alive, as its identity may be its address
  std::vector<PointMass> point_masses_;
  std::vector<Part> parts_;
  Interval range_ = {kInfinity, 0};
  double step_ = kInfinity;
  double narrowest_deviation_ = kInfinity;

  mutable std::mutex mutex_;
  mutable std::map<std::pair<double, Holding>, std::shared_ptr<const Kernel>> kernels_;
  mutable std::size_t points_kept_ = 0;
  mutable std::optional<PowerSpectrum> spectrum_;
};

/// Lets distributions that differ only in scale and shift share one term. Thread-safe.
class TermCache {
 public:
  std::shared_ptr<const StandardTerm> term_for(const detail::Form& form);

 private:
  std::mutex mutex_;
  std::map<std::pair<std::string, double>, std::shared_ptr<const StandardTerm>> terms_;
};

}  // namespace routesim::sim
