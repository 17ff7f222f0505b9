#pragma once

#include "units/separation/separator.hpp"

namespace gibbsflow {

/// A cyclone or screen with a given curve: y = Rf + (1 − Rf) y′, and the share Rf of the liquor goes with the coarse.
class Classifier final : public Separator {
 public:
  Classifier(Parameters& in, Partition curve, std::vector<std::string> outlets);

  std::vector<std::string> outletNames() const override { return outlets_; }
  void run(const Inlet& inlet, std::span<Stream> outlets) const override;
  std::vector<Matrix> linearise(const Inlet& inlet, std::span<const Stream> outlets,
                                const Matrix& change) const override;
  void report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const override;

 private:
  Split split(const SeparatorFeed& feed) const override;
  /// Rf for this feed, which also decides where a fish-hook is floored.
  double bypassFor(const Stream& feed) const;

  std::vector<std::string> outlets_;
  std::optional<double> underflowSolids_;
  double bypass_ = 0;
  bool hooked_;
};

extern const Result bypassResult;

}  // namespace gibbsflow
