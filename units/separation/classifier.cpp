#include "units/separation/classifier.hpp"

#include "units/separation/survey.hpp"

namespace gibbsflow {

const Result bypassResult{"bypass", &dim::fraction,
                          "Rf: share of the liquor and the finest particles that goes to the coarse side"};

Classifier::Classifier(Parameters& in, Partition curve, std::vector<std::string> outlets)
    : Separator(in.grid()), outlets_(std::move(outlets)), hooked_(curve.dipsBelowZero(0)) {
  partition = std::move(curve);
  in.when(!in.given("underflow_solids"), "without underflow_solids", [&] {
    bypass_ = in.number(Number("bypass", dim::fraction, bypassResult.help)
                            .between(0, 1)
                            .byDefault(partition.fit ? partition.fit->bypass : 0));
  });
  underflowSolids_ = in.optionalNumber(
      Number("underflow_solids", dim::fraction, "Mass fraction of solids on the coarse side, instead of bypass")
          .above(0)
          .atMost(1)
          .example(0.6));
}

Split Classifier::split(const SeparatorFeed& feed) const {
  if (!underflowSolids_) return {bypass_, bypass_};
  // w = solids/(solids + Rf · liquor), with solids = classified + Rf · (the rest).
  const double w = *underflowSolids_;
  const double needed = (1 - w) * feed.classified;
  const double available = w * feed.liquor.mass() - (1 - w) * (feed.solids - feed.classified);
  const double bypass = !(needed > 0) ? 0 : needed < available ? needed / available : 1;
  return {bypass, bypass};
}

double Classifier::bypassFor(const Stream& feed) const {
  const double unfloored = split(describeFeed(feed, partition)).bypass;
  if (!underflowSolids_ || !partition.dipsBelowZero(unfloored)) return unfloored;
  double low = 0;
  double high = 1;
  for (int halving = 0; halving < std::numeric_limits<double>::digits; ++halving) {
    const double middle = (low + high) / 2;
    (split(describeFeed(feed, partition.floored(middle))).bypass > middle ? low : high) = middle;
  }
  return low;
}

void Classifier::run(const Inlet& inlet, std::span<Stream> outlets) const {
  if (!hooked_) return Separator::run(inlet, outlets);
  const double bypass = bypassFor(inlet.stream);
  divide(inlet.stream, partition.floored(bypass), {bypass, bypass}, outlets[0], outlets[1]);
}

std::vector<Matrix> Classifier::linearise(const Inlet& inlet, std::span<const Stream> outlets,
                                          const Matrix& change) const {
  const bool floored = hooked_ && partition.dipsBelowZero(bypassFor(inlet.stream));
  // NOLINTNEXTLINE(bugprone-parent-virtual-call): the floor is beyond a plain separator's linearisation
  return floored ? Unit::linearise(inlet, outlets, change) : Separator::linearise(inlet, outlets, change);
}

void Classifier::report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const {
  const double bypass = bypassFor(inlet.stream);
  report.set(bypassResult, bypass);
  reportRecovery(inlet, outlets[1], report);
  reportSurvey(partition, report);
  if (inlet.stream.solids() > 0) warnOfDip(partition, bypass, report);
  if (underflowSolids_)
    warnIfTooThick(describeFeed(inlet.stream, partition), {bypass, bypass}, "underflow_solids", report);
}

}  // namespace gibbsflow
