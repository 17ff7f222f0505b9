#pragma once

#include <functional>
#include <string>
#include <vector>

namespace gibbsflow::testing {

/// A case whose answer is known in closed form. The tests and the verification page both run these.
struct ClosedForm {
  std::string name;
  std::string measure;  ///< what the error is taken of
  std::function<double(int refine)> error;
  int refine;    ///< at which the error is quoted; the order comes from half of it
  double bound;  ///< on that error
  double order;  ///< that the scheme should reach; 0 where it should be exact on any grid
};

std::vector<ClosedForm> closedForms();

/// The order of convergence between half the case's `refine` and all of it.
double observedOrder(const ClosedForm& form, double errorAtRefine);

}  // namespace gibbsflow::testing
