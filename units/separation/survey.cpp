#include "units/separation/survey.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "units/distributions/measured.hpp"
#include "units/separation/survey_fit.hpp"

namespace gibbsflow {
namespace {

const Result cutResult{"survey.d50", &dim::size, "The d50 of the curve that was fitted to the survey"};
const Result sharpnessResult{"survey.sharpness", &dim::none, "Its sharpness"};
const Result betaResult{"survey.beta", &dim::none, "Its fish-hook"};
const Result bypassResult{"survey.bypass", &dim::fraction, "Rf during the survey"};
const Result recoveryResult{"survey.solids_recovery", &dim::fraction,
                            "Share of the survey's solids that the fit sends to the coarse side"};
const Result misfitResult{"survey.misfit", &dim::percent,
                          "By how much the fit misses the two products' passing (root mean square)"};

/// Every measured size within the span that all the measured samples share, since beyond it their curves are guesses.
/// If none is measured, the grid's bins.
std::vector<double> comparedSizes(const ClassifierSurvey& survey, const SizeGrid& grid) {
  std::vector<double> sizes;
  double low = grid.min();
  double high = grid.max();
  for (const PassingFunction* sample : {&survey.feed, &survey.overflow, &survey.underflow}) {
    const std::span<const MeasuredCurve::Point> points = measuredPoints(*sample);
    if (points.empty()) continue;
    if (points.front().passing > 0) low = std::max(low, points.front().size);
    if (points.back().passing < 1) high = std::min(high, points.back().size);
    for (const MeasuredCurve::Point& point : points) sizes.push_back(point.size);
  }
  if (sizes.empty()) sizes = grid.binEdges();
  // Where all three are at 0 or 100 %, any curve fits.
  constexpr double telling = 1e-4;
  std::erase_if(sizes, [&](double size) {
    const auto [least, most] = std::minmax({survey.feed(size), survey.overflow(size), survey.underflow(size)});
    return size < low || size > high || most < telling || least > 1 - telling;
  });
  std::ranges::sort(sizes);
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  return sizes;
}

void checkSamples(Parameters& in, const ClassifierSurvey& survey) {
  constexpr std::size_t fewestSizes = 3;
  if (survey.sizes.size() < fewestSizes) {
    return in.refuse("", fmt::format("the three analyses must share at least {} sizes on the grid that tell them apart",
                                     fewestSizes));
  }
  double finer = 0;
  for (const double size : survey.sizes) finer += survey.overflow(size) - survey.underflow(size);
  const double recovery = survey.balancedRecovery();
  if (!(finer > 0)) {
    in.refuse("overflow", "it is no finer than the underflow: have the two samples changed places?");
  } else if (!(recovery > 0 && recovery < 1)) {
    in.refuse("feed", fmt::format("it does not lie between the overflow and the underflow: to balance, {:.3g} % of the "
                                  "solids would have to go to the underflow",
                                  100 * recovery));
  }
}

void warnOfMisfit(Parameters& in, const PartitionFit& fit) {
  constexpr double poorMisfit = 0.02;
  if (fit.misfit <= poorMisfit) return;
  in.warn("",
          fmt::format("the fitted curve misses the survey's passing by {:.2g} points (root mean square): the samples "
                      "do not balance, or another \"curve\" suits them",
                      100 * fit.misfit));
}

}  // namespace

Partition readSurveyedPartition(Parameters& in) {
  const auto curve =
      static_cast<SurveyCurve>(in.choice("curve", "The form that is fitted",
                                         {{rosinRammlerCurve.name, rosinRammlerCurve.help, rosinRammlerCurve.label},
                                          {lynchCurve.name, lynchCurve.help},
                                          {whitenCurve.name, whitenCurve.help},
                                          {tableCurve.name, "The measured curve itself, with all its scatter"}}));
  const auto sample = [&in](std::string_view key, std::string_view help) {
    Parameters psd = in.group(key, help);
    return readDistribution(psd);
  };
  ClassifierSurvey survey{sample("feed", "Size distribution of the feed"),
                          sample("overflow", "Size distribution of the fine product"),
                          sample("underflow", "Size distribution of the coarse product")};
  survey.bypass = in.optionalNumber(Number("liquor_recovery", dim::fraction,
                                           "Rf: share of the liquor that went to the coarse side; fitted if not given")
                                        .atLeast(0)
                                        .below(1)
                                        .example(0.2));
  survey.solidsRecovery = in.optionalNumber(
      Number("solids_recovery", dim::fraction, "Share of the solids that went there, if it was measured")
          .above(0)
          .below(1)
          .example(0.5));
  const double cutFactor = in.number(
      Number("d50_factor", dim::none, "Moves the fitted curve to other sizes, for tuning").above(0).byDefault(1));
  if (in.sound()) {
    survey.sizes = comparedSizes(survey, in.grid());
    checkSamples(in, survey);
  }
  if (!in.sound()) return Partition::allCoarse(in.grid());
  Partition partition = fitPartition(survey, curve, in.grid(), cutFactor);
  warnOfMisfit(in, *partition.fit);
  return partition;
}

std::vector<Result> withSurveyResults(std::vector<Result> results) {
  results.insert(results.end(), {cutResult, sharpnessResult, betaResult, bypassResult, recoveryResult, misfitResult});
  return results;
}

void reportSurvey(const Partition& partition, UnitReport& report) {
  if (!partition.fit) return;
  const PartitionFit& fit = *partition.fit;
  report.set(cutResult, fit.d50);
  report.set(sharpnessResult, fit.sharpness);
  report.set(betaResult, fit.beta);
  report.set(bypassResult, fit.bypass);
  report.set(recoveryResult, fit.solidsRecovery);
  report.set(misfitResult, 100 * fit.misfit);
}

}  // namespace gibbsflow
