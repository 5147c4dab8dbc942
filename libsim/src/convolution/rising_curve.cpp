#include "sim/convolution/rising_curve.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include <boost/math/quadrature/gauss.hpp>

#include "sim/distributions/special_functions.hpp"

namespace routesim::sim {
namespace {

/// Closest where a rare event is most likely to come from. The curves are flat beyond the ends.
constexpr std::array kFirstKnots = {
    RisingCurve::kLeastDeviate, -3.2, -1.6, -0.3, 0.9, 2.0, 3.1, 4.3, 5.7, 7.5};

constexpr double kNarrowestPiece = 1e-11;

double normal_mass(double from, double to) { return normal_tail(from) - normal_tail(to); }

}  // namespace

std::vector<RisingCurve> RisingCurve::trace(const std::vector<Kind>& kinds, const Values& values_at,
                                            std::size_t most_knots) {
  std::vector<RisingCurve> curves;
  curves.reserve(kinds.size());
  for (const Kind kind : kinds) curves.push_back(RisingCurve(kind));
  std::set<double> wanted(kFirstKnots.begin(), kFirstKnots.end());
  for (std::size_t knots = 0; !wanted.empty() && knots < most_knots;) {
    knots += wanted.size();
    for (const double z : std::exchange(wanted, {})) {
      const std::vector<double> values = values_at(z);
      for (std::size_t i = 0; i < curves.size(); ++i) curves[i].add(z, values[i]);
    }
    for (RisingCurve& curve : curves) {
      curve.fit();
      for (const double z : curve.knots_wanted()) wanted.insert(z);
    }
  }
  return curves;
}

void RisingCurve::add(double z, double value) {
  double straightened = std::nan("");
  if (kind_ == Kind::kAmount && value > 1e-8) straightened = std::log(value);
  if (kind_ != Kind::kAmount && value > 1e-11 && value < 1 - 1e-8)
    straightened = -normal_tail_quantile(value);
  knots_.insert(std::ranges::upper_bound(knots_, z, {}, &Knot::z), {z, value, straightened});
}

void RisingCurve::fit() {
  pieces_.resize(knots_.size() - 1);
  for (std::size_t i = 0; i < pieces_.size(); ++i) pieces_[i] = piece_after(i);
}

RisingCurve::Piece RisingCurve::piece_after(std::size_t knot) const {
  const auto is_usable = [&](std::size_t i) {
    return i < knots_.size() && !std::isnan(knots_[i].straightened);
  };
  Piece piece{};
  if (!is_usable(knot) || !is_usable(knot + 1) || knots_[knot].value >= knots_[knot + 1].value)
    return piece;
  const auto take = [&](const Knot& next) {
    double term = next.straightened;
    for (int i = 0; i < piece.count; ++i) term = (term - piece.terms[i]) / (next.z - piece.zs[i]);
    piece.zs[piece.count] = next.z;
    piece.terms[piece.count++] = term;
  };
  take(knots_[knot]);
  take(knots_[knot + 1]);
  const double middle = (piece.zs[0] + piece.zs[1]) / 2;
  for (std::size_t left = knot - 1, right = knot + 2;
       piece.count < kMostTerms && (is_usable(left) || is_usable(right));) {
    const bool goes_left = is_usable(left) && (!is_usable(right) ||
                                               middle - knots_[left].z < knots_[right].z - middle);
    take(knots_[goes_left ? left-- : right++]);
  }
  return piece;
}

double RisingCurve::at(std::size_t piece, double z, int terms) const {
  const Knot& from = knots_[piece];
  const Knot& to = knots_[piece + 1];
  const Piece& polynomial = pieces_[piece];
  if (polynomial.count == 0) return std::lerp(from.value, to.value, (z - from.z) / (to.z - from.z));
  double sum = 0;
  for (int i = std::min(terms, polynomial.count) - 1; i >= 0; --i)
    sum = sum * (z - polynomial.zs[i]) + polynomial.terms[i];
  sum = std::clamp(sum, from.straightened, std::max(from.straightened, to.straightened));
  return kind_ != Kind::kAmount ? normal_tail(-sum) : std::exp(sum);
}

// A piece's error is taken from its last terms or, where those say nothing, from its whole rise.
std::vector<double> RisingCurve::knots_wanted() {
  std::vector<double> errors(pieces_.size());
  double rough_mean = 0;
  double squares = 0;
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const Knot& from = knots_[i];
    const Knot& to = knots_[i + 1];
    const double middle = (from.z + to.z) / 2;
    const double value = at(i, middle);
    const int count = pieces_[i].count;
    double error = std::abs(to.value - from.value) / 2;
    if (kind_ != Kind::kSteppedChance && count >= 4 &&
        std::min(value - from.value, to.value - value) > 1e-9 * value) {
      error = std::max(std::abs(value - at(i, middle, count - 1)),
                       std::abs(value - at(i, middle, count - 2)) / 8);
    }
    const double mass = normal_mass(from.z, to.z);
    errors[i] = to.z - from.z > kNarrowestPiece ? error * mass : 0;
    rough_mean += from.value * mass;
    squares += errors[i] * errors[i];
  }
  const double tolerance =
      kind_ != Kind::kAmount ? std::min(1e-6, 3e-4 * rough_mean) + 1e-11 : 3e-6 * rough_mean + 2e-7;
  std::vector<double> wanted;
  doubt_ = std::sqrt(squares) > tolerance ? std::sqrt(squares) : 0;
  const double worst = std::ranges::max(errors);
  for (std::size_t i = 0; i < errors.size() && doubt_ > 0; ++i) {
    if (errors[i] >= worst / 2) wanted.push_back((knots_[i].z + knots_[i + 1].z) / 2);
  }
  return wanted;
}

double RisingCurve::mean(double centre, double deviation) const {
  constexpr double kReach = 7.5;      // in deviations
  constexpr double kLongestPart = 3;  // likewise, and on the straightened scale
  if (deviation == 0) {
    const double z = std::clamp(centre, knots_.front().z, knots_.back().z);
    const auto after = std::ranges::upper_bound(knots_, z, {}, &Knot::z) - knots_.begin();
    return at(std::min<std::size_t>(after, pieces_.size()) - 1, z);
  }
  const auto standard = [&](const Knot& knot) { return (knot.z - centre) / deviation; };
  double sum = knots_.front().value * normal_tail(-standard(knots_.front())) +
               knots_.back().value * normal_tail(standard(knots_.back()));
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const double from = std::max(standard(knots_[i]), -kReach);
    const double to = std::min(standard(knots_[i + 1]), kReach);
    if (from >= to) continue;
    if (std::abs(knots_[i + 1].value - knots_[i].value) < 1e-14) {
      sum += knots_[i].value * normal_mass(from, to);
      continue;
    }
    const double steepness = pieces_[i].count > 0 ? pieces_[i].terms[1] * deviation : 0;
    const double parts = std::ceil((to - from) * std::hypot(1, steepness) / kLongestPart);
    const auto weighted = [&](double x) {
      return at(i, centre + deviation * x) * std::exp(-x * x / 2);
    };
    for (int part = 0; part < static_cast<int>(parts); ++part) {
      sum += boost::math::quadrature::gauss<double, 7>::integrate(
                 weighted, std::lerp(from, to, part / parts),
                 std::lerp(from, to, (part + 1) / parts)) /
             std::sqrt(2 * std::numbers::pi);
    }
  }
  const auto [least, most] = std::ranges::minmax(knots_, {}, &Knot::value);
  return std::clamp(sum, least.value, most.value);
}

}  // namespace routesim::sim
