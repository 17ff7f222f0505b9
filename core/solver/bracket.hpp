#pragma once

#include <array>
#include <cmath>
#include <deque>
#include <vector>

#include "species/stream.hpp"

namespace gibbsflow {

/// The steady states that have come nearest to a controller's target, a few from each side.
/// Where the adjusted value folds back, it and the streams are still smooth functions of the miss.
class Bracket {
 public:
  struct State {
    double miss = 0;
    std::vector<double> values;  ///< of the formulas
    std::vector<Stream> streams;
  };

  void note(double miss, const std::vector<double>& values, const std::vector<Stream>& streams);
  bool closed() const { return !sides_[0].empty() && !sides_[1].empty(); }
  /// The smallest miss on that side, of a closed bracket.
  double nearest(bool over) const { return sides_[over ? 1 : 0].front().miss; }
  /// By Lagrange's polynomial through the states whose misses are nearest to this one.
  State interpolate(double miss) const;

 private:
  std::array<std::deque<State>, 2> sides_;  // under and over, the nearest first
};

}  // namespace gibbsflow
