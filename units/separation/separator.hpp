#pragma once

#include "units/separation/partition.hpp"

namespace gibbsflow {

/// What a separator's settings may depend on.
struct SeparatorFeed {
  double temperature = 0;
  Liquor liquor;
  double solids = 0;
  double classified = 0;  ///< the solids that the partition alone sends to the coarse side
};

/// A size goes to the coarse side with y = (1 − loss) (bypass + (1 − bypass) y′).
struct Split {
  double liquor = 0;  ///< the share of the liquor that goes to the coarse side
  double bypass = 0;
  double loss = 0;
};

/// A unit that divides solids by a fixed partition, and liquor as a whole. Outlet 0 is the fine side.
class Separator : public Unit {
 public:
  void run(const Inlet& inlet, std::span<Stream> outlets) const override;
  std::vector<Matrix> linearise(const Inlet& inlet, std::span<const Stream> outlets,
                                const Matrix& change) const override;
  std::vector<SizeFunction> sizeFunctions() const override;

 protected:
  explicit Separator(const SizeGrid& grid) : Unit(grid), partition(Partition::allCoarse(grid)) {}

  virtual Split split(const SeparatorFeed& feed) const = 0;

  Partition partition;
};

SeparatorFeed describeFeed(const Stream& stream, const Partition& partition);
void divide(const Stream& stream, const Partition& partition, const Split& split, Stream& fine, Stream& coarse);

/// The share of the feed's liquor that gives these solids the mass fraction `solidsFraction`; 1 if there is too little.
double liquorShareFor(const SeparatorFeed& feed, double solids, double solidsFraction);

/// Warns if a feed had too little liquor for `key`, and so sent all of it to the coarse side.
void warnIfTooThick(const SeparatorFeed& feed, const Split& split, std::string_view key, UnitReport& report);

extern const Result solidsRecovery;
void reportRecovery(const Inlet& inlet, const Stream& coarse, UnitReport& report);

}  // namespace gibbsflow
