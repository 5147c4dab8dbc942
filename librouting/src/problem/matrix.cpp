#include "routesim/routing/matrix.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "routesim/routing/error.hpp"
#include "routing/problem/limits.hpp"

namespace routesim::routing {
namespace {

double great_circle_km(const Point& a, const Point& b) {
  constexpr double kEarthRadius = 6371.0088;
  constexpr double kRadians = std::numbers::pi / 180;
  const double north = std::sin((b.y - a.y) * kRadians / 2);
  const double east = std::sin((b.x - a.x) * kRadians / 2);
  const double haversine =
      north * north + std::cos(a.y * kRadians) * std::cos(b.y * kRadians) * east * east;
  return 2 * kEarthRadius * std::asin(std::min(1.0, std::sqrt(haversine)));
}

/// TSPLIB's constants, short π included: its published lengths depend on them.
double tsplib_geo(const Point& a, const Point& b) {
  const auto radians = [](double value) {
    const double degrees = std::trunc(value);
    return 3.141592 * (degrees + 5 * (value - degrees) / 3) / 180;
  };
  const double q1 = std::cos(radians(a.y) - radians(b.y));
  const double q2 = std::cos(radians(a.x) - radians(b.x));
  const double q3 = std::cos(radians(a.x) + radians(b.x));
  const double cosine = std::clamp(((1 + q1) * q2 - (1 - q1) * q3) / 2, -1.0, 1.0);
  return std::floor(6378.388 * std::acos(cosine) + 1);
}

double length(Metric metric, const Point& a, const Point& b) {
  const double x = std::abs(a.x - b.x);
  const double y = std::abs(a.y - b.y);
  const double z = std::abs(a.z - b.z);
  switch (metric) {
    case Metric::kEuclidean:
      return std::sqrt(x * x + y * y + z * z);
    case Metric::kManhattan:
      return x + y + z;
    case Metric::kMaximum:
      return std::max({x, y, z});
    case Metric::kGreatCircle:
      return great_circle_km(a, b);
    case Metric::kTsplibAtt:
      return std::sqrt((x * x + y * y) / 10);
    case Metric::kTsplibGeo:
      return tsplib_geo(a, b);
  }
  return kNoRoad;
}

/// Folds a cell's position into a hash, with SplitMix64's finaliser.
std::uint64_t marked(std::uint64_t mark, std::size_t at) {
  mark += 0x9E3779B97F4A7C15 * (at + 1);
  mark = (mark ^ mark >> 30) * 0xBF58476D1CE4E5B9;
  mark = (mark ^ mark >> 27) * 0x94D049BB133111EB;
  return mark ^ mark >> 31;
}

void require_positive(std::string_view name, double value) {
  if (value > 0 && value <= kMaxValue) return;
  throw InputError(
      fmt::format("{} is {:g}; it must be above 0 and at most {:g}", name, value, kMaxValue));
}

}  // namespace

double Rounding::operator()(double value) const {
  switch (mode) {
    case Mode::kNone:
      return value;
    case Mode::kNearest:
      return std::floor(value * steps_per_unit + 0.5) / steps_per_unit;
    case Mode::kDown:
      return std::floor(value * steps_per_unit) / steps_per_unit;
    case Mode::kUp:
      return std::ceil(value * steps_per_unit) / steps_per_unit;
  }
  return value;
}

struct Matrix::Source {
  std::size_t size = 0;
  std::vector<double> cells;
  std::vector<Point> points;
  Metric metric = Metric::kEuclidean;
  std::uint64_t missing_roads = 0;
};

Matrix Matrix::from_cells(std::size_t size, std::vector<double> cells) {
  if (size > kMaxStops)
    throw InputError(fmt::format("a matrix has {} places; the limit is {}", size, kMaxStops));
  if (cells.size() != size * size) {
    throw InputError(fmt::format("a matrix of {} places needs {} values, not {}", size, size * size,
                                 cells.size()));
  }
  for (std::size_t i = 0; i < size; ++i) cells[i * size + i] = 0;
  std::uint64_t missing_roads = 0;
  for (std::size_t at = 0; at < cells.size(); ++at) {
    if (cells[at] >= 0 && cells[at] <= kMaxValue) continue;
    if (cells[at] != kNoRoad) {
      throw InputError(fmt::format("row {}, column {} of a matrix is {}; it must be from 0 to {:g}",
                                   at / size + 1, at % size + 1, cells[at], kMaxValue));
    }
    missing_roads = marked(missing_roads, at);
  }
  Matrix matrix;
  matrix.source_ = std::make_shared<Source>(
      Source{.size = size, .cells = std::move(cells), .missing_roads = missing_roads});
  return matrix;
}

Matrix Matrix::from_points(std::vector<Point> points, Metric metric) {
  for (const auto [x, y, z] : points) {
    if (std::abs(x) + std::abs(y) + std::abs(z) <= kMaxValue) continue;
    throw InputError(fmt::format("the point ({}, {}) is not within {:g} of 0", x, y, kMaxValue));
  }
  Matrix matrix;
  const std::size_t size = points.size();
  matrix.source_ =
      std::make_shared<Source>(Source{.size = size, .points = std::move(points), .metric = metric});
  return matrix;
}

Matrix Matrix::scaled(double factor) const {
  require_positive("the factor on a matrix", factor);
  Matrix result = *this;
  result.scale_ *= factor;
  return result;
}

Matrix Matrix::rounded(Rounding rounding) const {
  require_positive("steps_per_unit", rounding.steps_per_unit);
  Matrix result = *this;
  result.rounding_ = rounding;
  return result;
}

Matrix Matrix::with_diagonal(std::vector<double> lengths) const {
  if (lengths.size() != size() ||
      !std::ranges::all_of(lengths, [](double x) { return x >= 0 && x <= kMaxValue; }))
    throw InputError(fmt::format("a diagonal needs {} values from 0 to {:g}", size(), kMaxValue));
  Matrix result = *this;
  for (double& one : lengths) one /= scale_;
  result.diagonal_ = std::make_shared<const std::vector<double>>(std::move(lengths));
  return result;
}

double Matrix::operator()(std::size_t from, std::size_t to) const {
  if (from == to) return diagonal_ ? rounding_(scale_ * (*diagonal_)[from]) : 0;
  const Source& source = *source_;
  return rounding_(scale_ * (source.points.empty()
                                 ? source.cells[from * source.size + to]
                                 : length(source.metric, source.points[from], source.points[to])));
}

std::size_t Matrix::size() const { return source_ ? source_->size : 0; }

bool Matrix::is_symmetric() const {
  if (!points().empty()) return true;
  for (std::size_t from = 0; from < size(); ++from) {
    for (std::size_t to = 0; to < from; ++to) {
      if ((*this)(from, to) != (*this)(to, from)) return false;
    }
  }
  return true;
}

bool detail::are_copies(const Matrix& a, const Matrix& b) {
  return a.source_ == b.source_ && a.diagonal_ == b.diagonal_ && a.scale_ == b.scale_ &&
         a.rounding_.mode == b.rounding_.mode &&
         a.rounding_.steps_per_unit == b.rounding_.steps_per_unit;
}

std::pair<double, Rounding> detail::scale_and_rounding_of(const Matrix& matrix) {
  return {matrix.scale_, matrix.rounding_};
}

std::uint64_t detail::mark_of_missing_roads(const Matrix& matrix) {
  return matrix.source_ ? matrix.source_->missing_roads : 0;
}

const std::vector<Point>& Matrix::points() const {
  static const std::vector<Point> kNone;
  return source_ ? source_->points : kNone;
}

std::optional<Metric> Matrix::metric() const {
  return points().empty() ? std::nullopt : std::optional(source_->metric);
}

}  // namespace routesim::routing
