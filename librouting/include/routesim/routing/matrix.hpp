// Travel times or distances between places.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace routesim::routing {

/// The length of an impossible trip.
inline constexpr double kNoRoad = std::numeric_limits<double>::infinity();

/// On the globe, x is the longitude and y the latitude, in degrees.
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;
};

enum class Metric {
  kEuclidean,
  kManhattan,
  kMaximum,
  kGreatCircle,  ///< in kilometres
  kTsplibAtt,
  kTsplibGeo,  ///< TSPLIB's own: x is the latitude and y the longitude, as degrees.minutes
};

struct Rounding {
  enum class Mode { kNone, kNearest, kDown, kUp };

  Mode mode = Mode::kNone;
  double steps_per_unit = 1;  ///< 10 rounds to one decimal

  [[nodiscard]] double operator()(double value) const;
};

class Matrix;

/// For routesim's own use; not part of the stable interface.
namespace detail {
bool are_copies(const Matrix& a, const Matrix& b);
std::pair<double, Rounding> scale_and_rounding_of(const Matrix& matrix);
/// A hash of which trips are impossible, made once with the matrix; 0 if none is.
std::uint64_t mark_of_missing_roads(const Matrix& matrix);
}  // namespace detail

/// An immutable value, cheap to copy. A trip from a place to itself has length 0, unless the
/// matrix is given a diagonal.
class Matrix {
 public:
  Matrix() = default;

  /// `cells` holds size × size values, a row for each origin. Throws InputError for a negative one.
  static Matrix from_cells(std::size_t size, std::vector<double> cells);

  /// Lengths are worked out when asked for, so memory grows only with the number of points.
  static Matrix from_points(std::vector<Point> points, Metric metric = Metric::kEuclidean);

  /// Throws InputError unless the factor is above 0.
  [[nodiscard]] Matrix scaled(double factor) const;
  /// Rounds after any scaling, in place of any earlier rounding.
  [[nodiscard]] Matrix rounded(Rounding rounding) const;

  /// With the length from each place to itself, which two stops at one place are apart.
  [[nodiscard]] Matrix with_diagonal(std::vector<double> lengths) const;

  [[nodiscard]] double operator()(std::size_t from, std::size_t to) const;
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] bool is_symmetric() const;

  /// Both are empty for a matrix made from cells.
  [[nodiscard]] const std::vector<Point>& points() const;
  [[nodiscard]] std::optional<Metric> metric() const;

 private:
  struct Source;
  friend bool detail::are_copies(const Matrix& a, const Matrix& b);
  friend std::pair<double, Rounding> detail::scale_and_rounding_of(const Matrix& matrix);
  friend std::uint64_t detail::mark_of_missing_roads(const Matrix& matrix);

  std::shared_ptr<const Source> source_;
  std::shared_ptr<const std::vector<double>> diagonal_;
  double scale_ = 1;
  Rounding rounding_;
};

}  // namespace routesim::routing
