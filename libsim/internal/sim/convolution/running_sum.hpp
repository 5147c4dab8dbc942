// The distribution of a sum that grows term by term, and between terms may be raised to a floor or
// cut off: a clock that waits and has deadlines.
#pragma once

#include <vector>

#include "sim/convolution/term.hpp"

namespace routesim::sim {

/// Point masses are kept as a list, so that a sum which lands on a deadline is known to. The
/// continuous rest is a Grid, which is only cut when the next term is added: until then it stays
/// smooth, and can be read anywhere.
class RunningSum {
 public:
  /// What becomes of a term with many point masses. Blurring it onto the grid is far quicker, and
  /// does no harm if the result will be averaged over a wider spread anyway.
  enum class ManyValues { kKeepApart, kBlur };

  /// It starts as 0.
  explicit RunningSum(TermCache& terms, ManyValues many_values = ManyValues::kKeepApart)
      : terms_(&terms), many_values_(many_values) {}

  /// No later question may be about a value above `horizon`, which spares following the tail there.
  void add(const Distribution& term, double horizon);

  /// Values above `from` and below `to` become `to`. Returns the mean of that rise.
  double raise(double from, double to);

  /// Takes away the outcomes above `value`, and returns their chance.
  double discard_above(double value);

  [[nodiscard]] double chance_above(double value) const;

  /// E[max(0, value − sum)].
  [[nodiscard]] double mean_shortfall(double value) const;

  [[nodiscard]] double heaviest_point_mass() const;

  /// How far off any chance read now may be, together with those discarded so far, because listed
  /// values had to go onto the grid. It is 0 up to the usual 1e-6, and always under kBlur.
  [[nodiscard]] double doubt() const;

  /// The same for the chance above this one value, which in a tail is far less.
  [[nodiscard]] double doubt(double value) const;

 private:
  void shift(double amount);
  [[nodiscard]] Interval range() const;
  [[nodiscard]] double step_for(double wanted, Interval next_range) const;
  void prepare_grid(double step);
  void thin_point_masses(std::size_t most);
  void convolve(const StandardTerm& term, double scale, double horizon);
  void add_point_masses(const std::vector<PointMass>& term, double scale, double horizon);
  void keep_point_masses(const std::vector<PointMass>& sums, double horizon);
  void note_roughness(const std::shared_ptr<const StandardTerm>& term, double scale);
  [[nodiscard]] double density_near(double value) const;

  /// Of the grid's part that has not been cut away.
  [[nodiscard]] Grid::Sums sums_over(Interval interval, double from) const;
  void cut_away(Interval interval);

  TermCache* terms_;
  ManyValues many_values_;
  std::vector<PointMass> points_ = {{0, 1}};  // in ascending order
  Grid grid_;
  Interval bounds_ = {kInfinity, -kInfinity};  // the grid's masses are of values within these
  std::vector<Interval> kept_ = {{-kInfinity, kInfinity}};
  double beyond_ = 0;  // the mass past the horizon
  Roughness roughness_;
  double discarded_error_ = 0;
};

}  // namespace routesim::sim
