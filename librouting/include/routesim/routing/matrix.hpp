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
  double x = 0;  ///< east
  double y = 0;  ///< north
  double z = 0;  ///< up; usually 0
};

/// How the length between two points is measured.
enum class Metric {
  kEuclidean,    ///< in a straight line
  kManhattan,    ///< the sum of the differences along each axis
  kMaximum,      ///< the greatest of those differences
  kGreatCircle,  ///< in kilometres
  kTsplibAtt,    ///< TSPLIB's pseudo-Euclidean distance
  kTsplibGeo,    ///< TSPLIB's own: x is the latitude and y the longitude, as degrees.minutes
};

/// How travel times and distances are rounded.
struct Rounding {
  /// Which way to round.
  enum class Mode {
    kNone,     ///< not at all
    kNearest,  ///< to the nearest step
    kDown,     ///< to the step below
    kUp,       ///< to the step above
  };

  Mode mode = Mode::kNone;    ///< which way
  double steps_per_unit = 1;  ///< 10 rounds to one decimal

  /// The value, rounded.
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
  /// A matrix of no places.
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

  /// The length of the trip between two places, or kNoRoad.
  [[nodiscard]] double operator()(std::size_t from, std::size_t to) const;
  /// The number of places.
  [[nodiscard]] std::size_t size() const;
  /// Whether every trip is as long as the way back.
  [[nodiscard]] bool is_symmetric() const;

  /// The places' coordinates; empty for a matrix made from cells.
  [[nodiscard]] const std::vector<Point>& points() const;
  /// How lengths follow from the points; nothing for a matrix made from cells.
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
