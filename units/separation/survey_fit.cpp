#include "units/separation/survey_fit.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/studies/least_squares.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

constexpr double mostBypass = 0.95;

class PartitionFitter {
 public:
  PartitionFitter(const ClassifierSurvey& survey, SurveyCurve curve, const SizeGrid& ends)
      : survey_(survey),
        curve_(curve),
        grid_(ends.withRefine(SizeGrid::defaultRefine)),
        feed_(cutIntoCells(grid_, survey.feed).shares),
        recovery_(survey.solidsRecovery.value_or(survey.balancedRecovery())) {
    for (const double size : survey.sizes)
      goals_.insert(goals_.end(), {{survey.overflow(size)}, {survey.underflow(size)}});
    if (survey.solidsRecovery) goals_.push_back({*survey.solidsRecovery});
  }

  PartitionFit fit() const {
    PartitionFit fit = curve_ == SurveyCurve::table ? tableFit() : bestShape();
    const std::vector<double> modelled = products(on(grid_, fit, 1), fit.bypass);
    fit.solidsRecovery = modelled.back();
    fit.misfit = std::sqrt(sumOfSquares(modelled, goals_) / static_cast<double>(goals_.size()));
    return fit;
  }

  Partition on(const SizeGrid& grid, const PartitionFit& fit, double cutFactor) const {
    if (curve_ == SurveyCurve::rosinRammler) return Partition::rosinRammler(grid, cutFactor * *fit.d50, *fit.sharpness);
    if (curve_ != SurveyCurve::table)
      return Partition::whiten(grid, cutFactor * *fit.d50, *fit.sharpness, fit.beta.value_or(0));
    Partition partition;
    for (std::size_t i = 0; i < grid.cellCount(); ++i) {
      const double y = measuredShare(grid.edges()[i] / cutFactor, grid.edges()[i + 1] / cutFactor);
      partition.fine.push_back((1 - y) / (1 - fit.bypass));
      partition.coarse.push_back(1 - partition.fine.back());
    }
    return partition;
  }

 private:
  /// In the order of the goals, and then the solids' recovery.
  std::vector<double> products(const Partition& partition, double bypass) const {
    std::vector<double> fine(feed_.size());
    std::vector<double> coarse(feed_.size());
    for (std::size_t i = 0; i < feed_.size(); ++i) {
      fine[i] = feed_[i] * std::min((1 - bypass) * partition.fine[i], 1.0);
      coarse[i] = feed_[i] - fine[i];
    }
    const PassingCurve overflow(grid_, fine);
    const PassingCurve underflow(grid_, coarse);
    std::vector<double> values;
    for (const double size : survey_.sizes)
      values.insert(values.end(), {overflow.passing(size).value_or(1), underflow.passing(size).value_or(0)});
    values.push_back(sum(coarse));
    return values;
  }

  /// y of a class, from the two products alone. The pan and the oversize are each one class.
  double measuredShare(double lower, double upper) const {
    const auto between = [&](const PassingFunction& passing) {
      if (upper <= survey_.sizes.front()) return passing(survey_.sizes.front());
      return lower >= survey_.sizes.back() ? 1 - passing(survey_.sizes.back()) : passing(upper) - passing(lower);
    };
    constexpr double rounding = 1e-12;
    const double coarse = recovery_ * std::max(between(survey_.underflow), 0.0);
    const double both = coarse + (1 - recovery_) * std::max(between(survey_.overflow), 0.0);
    if (both > rounding) return coarse / both;
    return survey_.feed(lower) > 0.5 ? 1 : 0;
  }

  /// Unless it was measured, the bypass is the share of the finest twentieth of the feed that goes to the underflow.
  PartitionFit tableFit() const {
    constexpr double finest = 0.05;
    const double size = std::max(*PassingCurve(grid_, feed_).percentile(finest), survey_.sizes.front());
    const double coarse = recovery_ * survey_.underflow(size);
    const double both = coarse + (1 - recovery_) * survey_.overflow(size);
    return {.bypass = survey_.bypass.value_or(both > 0 ? std::min(coarse / both, mostBypass) : 0)};
  }

  PartitionFit shapeAt(std::span<const double> values) const {
    PartitionFit fit{.d50 = values[0], .sharpness = values[1], .bypass = survey_.bypass.value_or(values.back())};
    if (curve_ == SurveyCurve::whiten) fit.beta = values[2];
    return fit;
  }

  PartitionFit bestShape() const {
    std::vector<Adjustment> unknowns{{{}, grid_.min(), grid_.max()}, {{}, 0.1, 50}};
    // The cut starts where it would give the measured recovery if it were clean.
    Point start{unknowns[0].positionOf(*PassingCurve(grid_, feed_).percentile(1 - recovery_)),
                unknowns[1].positionOf(2)};
    if (curve_ == SurveyCurve::whiten) unknowns.push_back({{}, 0, 10});
    if (!survey_.bypass) unknowns.push_back({{}, 0, mostBypass});
    start.resize(unknowns.size(), recovery_ / 10);

    constexpr double noise = 1e-10;
    Search search(unknowns, start, noise, [this](const std::vector<Row>& rows) {
      std::vector<Response> responses;
      for (const Row& row : rows) {
        std::vector<double> values;
        for (const Value& cell : row) values.push_back(cell.number());
        const PartitionFit fit = shapeAt(values);
        responses.push_back({products(on(grid_, fit, 1), fit.bypass)});
        responses.back().values.resize(goals_.size());
      }
      return responses;
    });
    const Descent best = minimiseSquares(search, start, goals_);
    std::vector<double> values;
    for (std::size_t j = 0; j < unknowns.size(); ++j) values.push_back(unknowns[j].valueAt(best.point[j]));
    return shapeAt(values);
  }

  const ClassifierSurvey& survey_;
  SurveyCurve curve_;
  SizeGrid grid_;
  std::vector<double> feed_;
  double recovery_;
  std::vector<Goal> goals_;
};

}  // namespace

double ClassifierSurvey::balancedRecovery() const {
  double along = 0;
  double apart = 0;
  for (const double size : sizes) {
    along += (overflow(size) - feed(size)) * (overflow(size) - underflow(size));
    apart += std::pow(overflow(size) - underflow(size), 2);
  }
  return apart > 0 ? along / apart : 0;
}

Partition fitPartition(const ClassifierSurvey& survey, SurveyCurve curve, const SizeGrid& grid, double cutFactor) {
  const PartitionFitter fitter(survey, curve, grid);
  const PartitionFit fit = fitter.fit();
  Partition partition = fitter.on(grid, fit, cutFactor);
  partition.fit = fit;
  return partition;
}

}  // namespace gibbsflow
