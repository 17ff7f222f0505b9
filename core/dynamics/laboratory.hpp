#pragma once

#include <cmath>
#include <deque>

#include "core/model/flowsheet/flowsheet.hpp"

namespace gibbsflow {

/// What a controller with a `sample` or a `delay` is told of its result. It keeps only what has yet to arrive.
class Laboratory {
 public:
  /// It starts to measure at `start`, and tells nothing until its first result is due.
  Laboratory(const Controller& controller, double start);

  /// Whether these are its settings.
  bool serves(const Controller& controller) const { return controller.sample == sample_ && controller.delay == delay_; }
  /// Whether it wants a result after every step, as a delay without sampling does.
  bool continuous() const { return sample_ == 0; }
  double longestStep() const { return continuous() ? delay_ / 2 : HUGE_VAL; }
  /// Infinite if it is continuous.
  double nextSample() const;
  /// When what it tells next jumps.
  double nextArrival() const;

  void record(double time, std::optional<double> result);
  /// Takes in what has arrived by this time, and forgets what is older.
  void advance(double time);
  std::optional<double> told(double time) const;

 private:
  struct Reading {
    double due;
    std::optional<double> result;
  };

  double slopeAt(std::size_t k) const;

  double sample_;
  double delay_;
  double start_;
  std::size_t taken_ = 0;
  std::size_t arrived_ = 0;
  std::optional<double> latest_;
  std::deque<Reading> readings_;
};

}  // namespace gibbsflow
