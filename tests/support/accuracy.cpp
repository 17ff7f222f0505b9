#include "tests/support/accuracy.hpp"

namespace gibbsflow::testing {

double promisedFor(std::string_view tag) {
  if (tag.ends_with("passing_45") || tag == "fine_seed.solids") return 0.02;
  return tag.ends_with("d90") || tag.ends_with("number") ? 0.01 : 0.005;
}

const std::vector<Promise>& promises() {
  static const std::vector<Promise> all = [] {
    std::vector<Promise> list;
    for (const char* tag : {"product.solids", "product.a_c", "product.d10", "product.d50", "product.d90", "product.ssa",
                            "product.number", "product.passing_45", "fine_seed.solids"}) {
      list.push_back({tag, promisedFor(tag)});
    }
    return list;
  }();
  return all;
}

bool isOrdinary(const Solution& solution) {
  return value(solution, "product.solids") > 0 && messagesOf(solution).find("size_grid.max") == std::string::npos;
}

bool applies(const Promise& promise, const Solution& solution) {
  if (promise.tag == "product.passing_45") return value(solution, promise.tag) > 0.1;
  return promise.tag != "fine_seed.solids" || value(solution, promise.tag) > 0.01 * value(solution, "product.solids");
}

FineLimit::FineLimit(const Solution& solution, int refine)
    : fine_(attempt(solution.flowsheet->project(), {"size_grid.refine=" + std::to_string(refine)}, &solution)),
      finer_(attempt(solution.flowsheet->project(), {"size_grid.refine=" + std::to_string(2 * refine)}, &fine_)) {}

}  // namespace gibbsflow::testing
