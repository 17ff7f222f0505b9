#pragma once

#include <string>
#include <vector>

#include "core/import/sizes/axis.hpp"

namespace gibbsflow::sizes {

// As shares of the whole.
inline constexpr double roundingOfWhole = 0.005;  ///< of one value that should be 100 %
inline constexpr double roundingOfSum = 0.015;    ///< of values that should add up to it
inline constexpr double mostMissing = 0.1;        ///< per cents that miss 100 by more are not the shares of a whole

/// How surely a series is a size distribution: by nothing, by its heading, or by adding up to or reaching 100 %.
enum class Evidence { none, heading, numbers };

/// The numbers of a series, one to each level of the axis.
struct Amounts {
  const Series* series = nullptr;
  Words words;
  std::vector<std::optional<double>> values;
  std::vector<std::size_t> gaps;            ///< the levels whose value is missing, and not merely past the end
  std::optional<double> total;              ///< as the file states it
  std::optional<bool> othersAreCumulative;  ///< if the series beside it leave no doubt
};

/// One way to read a series.
struct Placement {
  SizeEdge edge = SizeEdge::lower;
  MeasuredCurve curve;
  std::vector<Message> messages;
};

struct Reading {
  const Series* series = nullptr;
  SizeValues values = SizeValues::shares;
  Evidence evidence = Evidence::none;
  double whole = 0;                   ///< 100 or 1 for parts of a whole; 0 for masses
  std::string scale;                  ///< "per cent", "masses"
  std::vector<Placement> placements;  ///< the likeliest first
  bool edgeKnown = true;
  std::vector<Message> messages;
  Reason formReason;
  Reason edgeReason;
  bool incomplete = false;  ///< a gap may hide some of the mass
};

/// Throws InputError at a cell that is no amount.
Amounts amountsOf(const Block& block, const Axis& axis, const Series& series);

/// Tells shares, passing and retained apart, by the rules of form_rules.cpp.
/// Throws InputError where they are none of these.
Reading readAmounts(const Block& block, const Axis& axis, const Amounts& amounts, const SizeOptions& options);

}  // namespace gibbsflow::sizes
