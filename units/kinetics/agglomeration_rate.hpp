#pragma once

#include "units/kinetics/agitation.hpp"
#include "units/kinetics/conditions.hpp"

namespace gibbsflow {

/// The part of β that depends on the liquor and the stirring, per hour.
struct AgglomerationRate {
  std::function<double(const Conditions&, double growthRate, const Agitation*)> rate;
  /// Why the law is out of its range here, or nothing. May be empty.
  std::function<std::string(const Conditions&, const Agitation*)> doubt;
  bool needsAgitation = false;
  bool perPair = false;  ///< already in m³/h, so that no collision term applies
};

AgglomerationRate readAgglomerationRate(Parameters& in);

}  // namespace gibbsflow
