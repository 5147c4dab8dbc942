// The mean that each row of a log is expected to have: by its group, its size and its customer.
#pragma once

#include <span>
#include <vector>

#include "fitting/cells.hpp"
#include "models/fitting/stop_log.hpp"

namespace routesim::models {

class StopMeans {
 public:
  /// `paces` has each row's shared factors, as far as they are known.
  StopMeans(const StopLog& log, const std::vector<Observation>& rows, std::span<const double> paces,
            std::size_t min_observations);

  /// Gives each regular customer a factor, if they differ by more than chance.
  void fit_customers(std::span<const double> paces);

  /// Each row's time over its mean.
  [[nodiscard]] std::vector<double> ratios() const;
  /// The share of the ratios' variance that fitting the customers has left in them.
  [[nodiscard]] double variance_left() const { return variance_left_; }
  /// `shared_square` is E[F²] of the shared factors, which is taken out of every CV.
  void describe(double shared_square, FitResult& result) const;

 private:
  struct Line {
    double base = 0;
    double rate = 0;
    double mean_size = 0;

    [[nodiscard]] double at(const Observation& row) const {
      return base + rate * row.size.value_or(mean_size);
    }
  };
  struct Customer {
    double factor = 1;
    double explained = 0;  ///< the variance among customers that its factor accounts for
    std::uint32_t group = 0;
  };

  [[nodiscard]] Line fit_line(std::span<const std::size_t> members,
                              std::span<const double> paces) const;
  [[nodiscard]] std::uint32_t group_of(const Observation& row) const {
    return own_group_[row[Label::kGroup]];
  }
  void describe_customers(const std::vector<FittedMean>& groups, double shared_square,
                          FitResult& result) const;

  const StopLog& log_;
  const std::vector<Observation>& rows_;
  std::size_t min_observations_;
  std::vector<std::uint32_t> own_group_;  // 0 for a group that uses the fit to all
  std::vector<Line> lines_;               // by group
  std::vector<Customer> customers_;       // by label; empty if they do not differ
  double variance_left_ = 1;
};

}  // namespace routesim::models
