#pragma once

#include <map>

#include "core/base/numerics/matrix.hpp"
#include "core/studies/study.hpp"

namespace gibbsflow {

/// A parameter that a search may move. Its position runs from 0 at the low bound to 1 at the high one, by ratios if
/// the bounds span two decades or more.
struct Adjustment {
  Tag tag;
  double low = 0;
  double high = 0;

  bool logarithmic() const { return low > 0 && high >= 100 * low; }
  double valueAt(double position) const;
  double positionOf(double value) const;
  /// d value / d position
  double stretch(double position) const;
};

/// A position for each adjustment.
using Point = std::vector<double>;

/// The results at a point, or why there are none.
struct Response {
  std::vector<double> values;
  std::string failure;
  std::string warnings;  ///< one to a line

  bool exists() const { return failure.empty(); }
};

/// Results as a function of bounded parameters. It remembers every point, and never solves one twice.
class Search {
 public:
  /// Gives the response to each row of parameter values.
  using Evaluate = std::function<std::vector<Response>(const std::vector<Row>&)>;
  using Merit = std::function<double(const std::vector<double>& values)>;
  enum class Differences { forward, central };

  /// `noise` is the relative error of the results.
  Search(std::vector<Adjustment> adjustments, Point start, double noise, Evaluate evaluate);
  /// Starts from the project's values, with the solver's tolerance as the noise.
  Search(const std::vector<Adjustment>& adjustments, const Flowsheet& flowsheet, Evaluate evaluate);

  const std::vector<Adjustment>& adjustments() const { return adjustments_; }
  const Point& start() const { return start_; }
  double noise() const { return noise_; }
  /// For results that are less exact than those of a solve.
  void setNoise(double noise) { noise_ = noise; }

  const Response& at(const Point& point);
  /// d result / d position, a row to a result, at a point that has a response. Changes within the noise count as none.
  Matrix slopes(const Point& point, Differences differences = Differences::forward);
  /// The change of position that alters a parameter by about its own size.
  double naturalStep(const Point& point, std::size_t parameter) const;

  /// Solves this many points spread evenly between the bounds.
  void explore(std::size_t count);
  /// Solves the corners too, if there are few.
  void exploreThoroughly();
  const std::map<Point, Response>& known() const { return known_; }
  bool hasResponse() const;
  /// The known points of lowest merit, best first, that lie well apart. Empty if no point has a response.
  std::vector<Point> best(const Merit& merit, std::size_t count = 1) const;

  std::vector<Setting> settingsAt(const Point& point) const;
  /// "T1.volume = 2500 m³ and k = 2"
  std::string describe(const Point& point) const;

 private:
  void solveAll(const std::vector<Point>& points);

  std::vector<Adjustment> adjustments_;
  Point start_;
  double noise_;
  Evaluate evaluate_;
  std::map<Point, Response> known_;
};

}  // namespace gibbsflow
