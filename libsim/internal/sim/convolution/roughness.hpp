// How far off a chance may be because a grid has smoothed over the steps of a sum of listed values.
//
// What a grid loses is the part of the sum's characteristic function φ above the frequency that it
// can follow. Near a value where the density is f, the chance is then off by a root mean square of
// √(f/π × ∫ |φ(t)|²/t² dt) over that part. A term multiplies |φ|² by its own, so values that are
// nearly on one lattice keep their peaks, and values that are not soon leave nothing.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "sim/distributions/shape.hpp"

namespace routesim::sim {

/// Of a term's point masses: |φ|² over their total mass, rounded up, at evenly spaced frequencies.
struct PowerSpectrum {
  explicit PowerSpectrum(std::span<const PointMass> points);

  double mass = 0;
  double lightest = 1;
  double spacing = 0;  ///< 0 for fewer than two values, whose power is `mass` everywhere
  std::vector<float> power;
};

/// Follows a sum from its first list of values on. Before that it does nothing.
class Roughness {
 public:
  [[nodiscard]] bool has_begun() const { return spacing_ > 0 || !deferred_.empty(); }

  /// `deviation` is that of the narrowest continuous part of the term, if there is one.
  void add(const PowerSpectrum& term, double scale, double deviation);

  /// For a term without a density. Its spectrum is only asked for once some days are on the grid,
  /// so that a sum which stays exact costs nothing here.
  void add_list(std::function<const PowerSpectrum&()> spectrum, double scale);

  /// These days now share one value.
  void gather(double mass);

  /// These days go from the list onto the grid, none of their values with more than `heaviest`.
  void blur(double mass, double heaviest);

  /// The days on the grid are now held at this step.
  void hold_at(double step);

  /// Where the density is this: six root mean squares, and a whole step of any lattice too fine
  /// for the spectrum to show.
  [[nodiscard]] double error(double density) const;

 private:
  struct Gathered {
    double mass = 0;
    double lightest = 1;
  };
  struct Deferred {
    std::function<const PowerSpectrum&()> spectrum;
    double scale;
    Gathered before;
  };

  void catch_up();
  void multiply(const PowerSpectrum& term, double scale, double deviation, Gathered before);

  std::vector<Deferred> deferred_;
  double spacing_ = 0;
  double highest_ = kInfinity;  // the frequency up to which every term's power is known
  double step_ = 0;             // the longest so far
  Gathered gathered_;           // since the last term, and not yet in `all_`

  // By frequency, summed over the days by their chance; missing entries are 0.
  std::vector<float> all_;
  std::vector<float> blurred_;
  double blurred_mass_ = 0;  // of the days on the grid with no continuous term in them

  // The part of `all_` that was gathered just before the last term. Its values are few and heavy,
  // so they usually stay on the list.
  std::vector<float> fresh_;
  double lightest_fresh_ = 0;
};

/// An error no greater than that of any other exact figure is not stated.
inline double stated_doubt(double error) { return error > 1e-6 ? error : 0; }

}  // namespace routesim::sim
