// Holds finished days against their plan and its model.
#pragma once

#include "running/pace.hpp"
#include "running/situation.hpp"

namespace routesim::models {

/// Whether one kind of time is as long, and varies as much, as the model says.
class ModelCheck {
 public:
  /// The times of one day come van by van.
  void add(const ModelledTime& model, double time, double factor, double resolution);
  void end_van(Factor own);
  void end_day(Factor shared);

  [[nodiscard]] std::optional<double> ratio() const;
  /// `things` is what the times are of, such as "stops".
  void add_doubts(std::string_view things, std::vector<std::string>& doubts) const;

 private:
  struct Sum {
    double mean = 0;
    double variance = 0;

    /// Adds `part` times the factor, and empties it.
    void take(Sum& part, Factor factor);
  };

  Sum van_;
  Sum day_;
  Sum all_;
  double logged_ = 0;
  std::size_t count_ = 0;
  std::size_t outliers_ = 0;  // outside the middle 90%
};

class Reviewer {
 public:
  /// They must outlive it.
  explicit Reviewer(const Expectations& expected) : expected_(expected) {}

  void add(const Day& day);
  /// Nothing if no day was added.
  [[nodiscard]] std::optional<Review> review() const;

 private:
  void add_drop(const Day& day, const Deed& deed, TimeLost& driver);

  const Expectations& expected_;
  Review review_;
  std::map<std::string, TimeLost> drivers_;
  std::map<std::string, TimeLost> customers_;
  ModelCheck services_;
  ModelCheck trips_;
};

}  // namespace routesim::models
