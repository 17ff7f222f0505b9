// Prints the table of the verification page.
#include "tests/support/closed_forms.hpp"

#include <fmt/core.h>

int main() {
  fmt::print("| Case | Error in | `refine` | Relative error | Observed order |\n|---|---|--:|--:|--:|\n");
  for (const auto& form : gibbsflow::testing::closedForms()) {
    const double error = form.error(form.refine);
    const bool exact = form.order == 0;
    fmt::print("| {} | {} | {} | {} | {} |\n", form.name, form.measure, form.refine,
               exact && error < 1e-11 ? "< 1e-11" : fmt::format("{:.1e}", error),
               exact ? "exact on any grid" : fmt::format("{:.1f}", observedOrder(form, error)));
  }
}
