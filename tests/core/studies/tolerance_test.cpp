#include <fmt/core.h>

#include "tests/support/studies.hpp"

namespace gibbsflow::testing {
namespace {

/// Water, of which a share returns.
Project recycle(double tolerance) {
  return Project::parse(fmt::format(R"({{"format": 1, "solver": {{"tolerance": {}, "method": "direct"}},
    "units": {{"feed": {{"type": "feed", "liquor": {{"flow": "100 t/h"}}}}, "mix": {{"type": "mixer"}},
               "cut": {{"type": "splitter", "split": {{"back": 0.5, "out": "rest"}}}}}},
    "streams": {{"in": {{"from": "feed", "to": "mix"}}, "loop": {{"from": "mix", "to": "cut"}},
                 "back": {{"from": "cut.back", "to": "mix"}}}}}})",
                                    tolerance));
}

double loopFlow(double share) {
  return 100 / (1 - share);
}

TEST_CASE("a study at a loose tolerance still finds the closed form") {
  const Project loose = recycle(0.05);
  const Findings ranked = findingsOf(loose, R"({"type": "sensitivity", "of": "loop.mass"})");
  CHECK(cellAt(ranked.tables.at(0), "cut.split.back", "Change at high").number() ==
        within(1e-6, loopFlow(0.525) - loopFlow(0.5)));

  const Findings tuned = findingsOf(loose, R"({"type": "tune", "targets": [{"tag": "loop.mass", "value": 250}],
      "adjust": [{"tag": "cut.split.back", "low": 0.1, "high": 0.9}]})");
  CHECK(tuned.settings.at(0).value == within(1e-5, 0.6));

  for (const Case& each : casesOf(studyOf(loose, R"({"type": "sweep", "get": ["loop.mass"],
      "vary": [{"tag": "cut.split.back", "from": 0.5, "to": 0.501, "count": 4}]})"))) {
    CHECK(each.outputs[0].number() == within(2e-6, loopFlow(each.inputs[0].number())));
  }
}

TEST_CASE("a study keeps a tighter tolerance, and one that it varies itself") {
  const auto used = [](double own, std::string_view axis) {
    const std::string study = fmt::format(R"({{"type": "sweep", "get": ["solver.tolerance"], "vary": [{}]}})", axis);
    return casesOf(studyOf(recycle(own), study)).at(0).outputs[0].number();
  };
  CHECK(used(1e-11, R"({"tag": "cut.split.back", "from": 0.4, "to": 0.5, "count": 2})") == 1e-11);
  CHECK(used(0.05, R"({"tag": "solver.tolerance", "from": 0.01, "to": 0.02, "count": 2})") == 0.01);
}

}  // namespace
}  // namespace gibbsflow::testing
