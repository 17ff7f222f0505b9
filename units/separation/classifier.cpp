#include "units/separation/classifier.hpp"

namespace gibbsflow {

const Result bypassResult{"bypass", &dim::fraction,
                          "Rf: share of the liquor and the finest particles that goes to the coarse side"};

Classifier::Classifier(Parameters& in, Partition curve, std::vector<std::string> outlets)
    : Separator(in.grid()), outlets_(std::move(outlets)) {
  partition = std::move(curve);
  in.when(!in.given("underflow_solids"), "without underflow_solids",
          [&] { bypass_ = in.number(Number("bypass", dim::fraction, bypassResult.help).between(0, 1).byDefault(0)); });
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

void Classifier::report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const {
  const SeparatorFeed feed = describeFeed(inlet.stream, partition);
  report.set(bypassResult, split(feed).bypass);
  reportRecovery(inlet, outlets[1], report);
  if (underflowSolids_) warnIfTooThick(feed, split(feed), "underflow_solids", report);
}

}  // namespace gibbsflow
