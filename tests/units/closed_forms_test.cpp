#include "tests/support/closed_forms.hpp"

#include "tests/support/testing.hpp"

using namespace gibbsflow::testing;

TEST_CASE("each closed form is met, at the scheme's order of convergence") {
  for (const ClosedForm& form : closedForms()) {
    CAPTURE(form.name);
    const double error = form.error(form.refine);
    CHECK(error < form.bound);
    if (form.order > 0) CHECK(observedOrder(form, error) > form.order - 0.15);
  }
}
