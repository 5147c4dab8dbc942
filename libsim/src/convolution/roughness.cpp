#include "sim/convolution/roughness.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

#include <kissfft/kissfft.hh>

namespace routesim::sim {
namespace {

/// The spectrum shows lattices of up to 4,096 steps across a term, with four frequencies to a peak.
constexpr std::size_t kFrequencies = 1 << 14;
constexpr double kTurn = 2 * std::numbers::pi;
constexpr float kNoPower = 1e-20F;

void raise_power(std::vector<float>& power, double mass) {
  if (mass <= 0) return;
  power.resize(kFrequencies);
  for (float& value : power) value += static_cast<float>(mass);
}

/// The most within half of `width` of a place, both counted in the term's own frequencies.
double power_near(const PowerSpectrum& term, double place, double width) {
  if (term.power.empty()) return term.mass;
  const auto index = [](double at) {
    return static_cast<std::ptrdiff_t>(std::clamp(at + 0.5, 0.0, kFrequencies - 1.0));
  };
  return *std::max_element(term.power.begin() + index(place - 0.49 * width),
                           term.power.begin() + index(place + 0.49 * width) + 1);
}

}  // namespace

// Each value is shared between two cells, which damps high frequencies by a known factor.
PowerSpectrum::PowerSpectrum(std::span<const PointMass> points) {
  for (const PointMass& point : points) {
    mass += point.mass;
    lightest = std::min(lightest, point.mass);
  }
  if (points.empty() || points.front().value == points.back().value) return;
  const double width = points.back().value - points.front().value;
  std::vector<double> cells(4 * kFrequencies);
  double first = 0;
  double second = 0;
  for (const PointMass& point : points) {
    const double share = (point.value - points.front().value) / width;
    const double place = share * kFrequencies;
    const auto cell = static_cast<std::size_t>(place);
    cells[cell + 1] += point.mass * (place - std::floor(place));
    cells[cell] += point.mass * (1 - place + std::floor(place));
    first += point.mass / mass * share;
    second += point.mass / mass * share * share;
  }
  static const kissfft<double> kForward(2 * kFrequencies, false);
  std::vector<std::complex<double>> spectrum(2 * kFrequencies);
  kForward.transform_real(cells.data(), spectrum.data());
  spacing = kTurn / 4 / width;
  // The top of a peak may lie half way between two frequencies.
  const double to_top = std::exp((second - first * first) * kTurn * kTurn / 64);
  power.assign(kFrequencies, static_cast<float>(mass));
  for (std::size_t k = 1; k < kFrequencies; ++k) {
    const double angle = kTurn / 8 * static_cast<double>(k) / kFrequencies;
    const double undamping = std::pow(angle / std::sin(angle), 4);
    power[k] =
        static_cast<float>(std::min(mass, std::norm(spectrum[k]) / mass * undamping * to_top));
  }
}

void Roughness::add(const PowerSpectrum& term, double scale, double deviation) {
  catch_up();
  multiply(term, scale, deviation, std::exchange(gathered_, {}));
}

void Roughness::add_list(std::function<const PowerSpectrum&()> spectrum, double scale) {
  if (spacing_ > 0) return add(spectrum(), scale, kInfinity);
  deferred_.push_back({std::move(spectrum), scale, std::exchange(gathered_, {})});
}

void Roughness::catch_up() {
  for (const auto& [spectrum, scale, before] : std::exchange(deferred_, {}))
    multiply(spectrum(), scale, kInfinity, before);
}

void Roughness::multiply(const PowerSpectrum& term, double scale, double deviation,
                         Gathered before) {
  if (spacing_ == 0) {
    if (term.spacing == 0) return;
    spacing_ = term.spacing / scale;
  }
  if (term.spacing > 0) highest_ = std::min(highest_, kFrequencies * term.spacing / scale);
  raise_power(all_, before.mass);
  lightest_fresh_ = before.lightest * term.lightest;
  blurred_mass_ *= term.mass;
  const double continuous = std::isinf(deviation) ? 0 : std::max(0.0, 1 - term.mass);
  const double width = term.spacing > 0 ? spacing_ * scale / term.spacing : 0;
  all_.resize(std::min(all_.size(), static_cast<std::size_t>(highest_ / spacing_) + 1));
  blurred_.resize(all_.size());
  fresh_.resize(all_.size());
  for (std::size_t k = 0; k < all_.size(); ++k) {
    const auto place = static_cast<double>(k);
    const double listed = power_near(term, place * width, width);
    const double spread = continuous > 0 ? place * spacing_ * deviation : kInfinity;
    // A continuous part takes its days onto the grid, and a narrow one leaves them rough.
    const double smoothed = spread < 7 ? all_[k] * continuous * std::exp(-spread * spread) : 0;
    const auto kept = [](double power) { return power > kNoPower ? static_cast<float>(power) : 0; };
    blurred_[k] = kept(blurred_[k] * listed + smoothed);
    fresh_[k] = kept(before.mass * listed);
    all_[k] = kept(all_[k] * listed + smoothed);
  }
  while (!all_.empty() && all_.back() == 0) all_.pop_back();
  blurred_.resize(all_.size());
}

void Roughness::gather(double mass) {
  if (mass > 0)
    gathered_ = {std::min(1.0, gathered_.mass + mass), std::min(gathered_.lightest, mass)};
}

void Roughness::blur(double mass, double heaviest) {
  if (!has_begun()) return;
  catch_up();
  if (gathered_.lightest <= heaviest) raise_power(all_, std::exchange(gathered_, {}).mass);
  blurred_mass_ = std::min(1.0, blurred_mass_ + mass);
  blurred_.resize(all_.size());
  if (lightest_fresh_ <= heaviest) fresh_.clear();
  fresh_.resize(all_.size());
  for (std::size_t k = 0; k < all_.size(); ++k)
    blurred_[k] += std::clamp(all_[k] - fresh_[k] - blurred_[k], 0.0F, static_cast<float>(mass));
}

void Roughness::hold_at(double step) {
  if (has_begun()) step_ = std::max(step_, step);
}

// A grid that keeps five moments loses about (t × step / 2)⁶ of the wave of frequency t.
double Roughness::error(double density) const {
  constexpr double kRootMeanSquares = 6;
  if (spacing_ == 0 || density <= 0) return 0;
  double integral = 0;
  for (std::size_t k = 1; k < blurred_.size(); ++k) {
    const double frequency = static_cast<double>(k) * spacing_;
    const double half_turn = std::min(1.0, frequency * step_ / 2);
    const double cube = half_turn * half_turn * half_turn;
    const double lost = cube * cube / frequency;
    integral += blurred_[k] * lost * lost * spacing_;
  }
  return kRootMeanSquares * std::sqrt(density * integral / std::numbers::pi) +
         blurred_mass_ * density * kTurn / highest_;
}

}  // namespace routesim::sim
