#pragma once

#include "tests/support/solving.hpp"

namespace gibbsflow::testing {

struct AuditInTime {
  std::string fault;    ///< empty if all is well
  bool steady = false;  ///< whether it has a steady state with solids, and so was stepped and judged
  bool unstable = false;
  bool compared = false;    ///< whether its eigenvalue was set against a run after a small step
  bool rateSeen = false;    ///< whether that showed it cleanly, within 5 %
  bool fasterSeen = false;  ///< whether it showed only a mode that dies faster
  double stepSeconds = 0;
  double startUpSeconds = 0;
  double checkCost = 0;  ///< of the quick check of stability, in cold solves
};

/// Runs a generated plant through a step and a start-up, which the seed chooses. Both must finish, balance, and have no
/// negative cell. The quick check of stability must have the right sign. If it is unstable, or `withSmallStep`, its
/// eigenvalue must be what a small disturbance shows.
AuditInTime auditInTime(const Project& plant, unsigned seed, bool withSmallStep = true);

}  // namespace gibbsflow::testing
