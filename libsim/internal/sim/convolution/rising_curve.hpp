// Functions of a standard normal that never fall and are dear to evaluate, and their means.
#pragma once

#include <array>
#include <functional>
#include <vector>

namespace routesim::sim {

/// Known at some knots. Between them it is a polynomial on a scale on which such curves are nearly
/// straight: the normal quantile of a chance, or the logarithm of an amount.
class RisingCurve {
 public:
  enum class Kind {
    kChance,
    kSteppedChance,  ///< its many small steps could pass for a smooth rise
    kAmount,         ///< in units that make 1 a large one
  };

  /// No curve is evaluated below this.
  static constexpr double kLeastDeviate = -5.5;

  /// The values of several curves at one point.
  using Values = std::function<std::vector<double>(double z)>;

  /// Adds knots where they are needed, so that steps and kinks are followed too, until the means
  /// are within about 1e-6, and a small chance within 0.03% of itself, or the knots are used up.
  static std::vector<RisingCurve> trace(const std::vector<Kind>& kinds, const Values& values_at,
                                        std::size_t most_knots);

  /// Over a normal with this mean and deviation, which may be 0.
  [[nodiscard]] double mean(double centre = 0, double deviation = 1) const;

  [[nodiscard]] Kind kind() const { return kind_; }

  /// How far off the mean may be if the knots were too few; otherwise 0.
  [[nodiscard]] double doubt() const { return doubt_; }

 private:
  static constexpr int kMostTerms = 6;

  struct Knot {
    double z;
    double value;
    double straightened;  // NaN where the value is too near a bound to have any digits left
  };

  /// Newton's form, from the two knots around the piece outwards.
  struct Piece {
    std::array<double, kMostTerms> zs;
    std::array<double, kMostTerms> terms;
    int count = 0;
  };

  explicit RisingCurve(Kind kind) : kind_(kind) {}

  void add(double z, double value);
  void fit();
  [[nodiscard]] Piece piece_after(std::size_t knot) const;
  [[nodiscard]] double at(std::size_t piece, double z, int terms = kMostTerms) const;
  /// The middles of the pieces that most need halving. Also notes the doubt.
  std::vector<double> knots_wanted();

  Kind kind_;
  std::vector<Knot> knots_;
  std::vector<Piece> pieces_;
  double doubt_ = 0;
};

}  // namespace routesim::sim
