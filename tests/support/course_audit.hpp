#pragma once

#include "tests/support/solving.hpp"

namespace gibbsflow::testing {

struct AuditInTime {
  std::string fault;    ///< empty if all is well
  bool steady = false;  ///< whether it has a steady state with solids, and so was stepped and judged
  bool unstable = false;
  bool rateSeen = false;  ///< whether a run showed a clean decay or growth to set against the eigenvalue
  double stepSeconds = 0;
  double startUpSeconds = 0;
  double checkCost = 0;  ///< of the quick check of stability, in cold solves
};

/// Runs a generated plant through a step and a start-up, which the seed chooses. Both must finish, balance, and have no
/// negative cell. Its stability must be what a small disturbance shows, and the quick check must have the same sign.
AuditInTime auditInTime(const Project& plant, unsigned seed);

}  // namespace gibbsflow::testing
