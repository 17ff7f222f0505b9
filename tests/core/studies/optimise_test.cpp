#include <fmt/core.h>

#include "tests/support/studies.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

/// Over a and b from 0 to 3, with r = a² + b².
Findings maximise(std::string_view formula, std::string_view limits) {
  return findingsOf(
      Project::parse(formulaProject(fmt::format(R"("a": 1, "b": 1, "r": "=a^2 + b^2", "y": "={}")", formula))),
      fmt::format(R"({{"type": "optimise", "maximise": "y", "subject_to": [{}],
                      "adjust": [{{"tag": "a", "low": 0, "high": 3}}, {{"tag": "b", "low": 0, "high": 3}}]}})",
                  limits));
}

}  // namespace

TEST_CASE("the optimum on a circle is Lagrange's, and only that limit binds") {
  const Findings findings = maximise("3 * a + 4 * b", R"({"tag": "r", "at_most": 4}, {"tag": "a", "at_least": 0.5})");
  CHECK(findings.settings.at(0).value == within(1e-3, 1.2));
  CHECK(findings.settings.at(1).value == within(1e-3, 1.6));
  const ReportTable& limits = tableNamed(findings.tables, "Limits");
  CHECK(cellAt(limits, "y", "Value").number() == within(1e-6, 10));
  CHECK(cellAt(limits, "r", "Value").number() <= 4);
  CHECK(cellAt(limits, "r", "State").text() == "binds");
  CHECK(cellAt(limits, "a", "State").text() == "has room");
  CHECK(contains(findings.verdict, "What binds: r <= 4."));
}

TEST_CASE("optimising finds inner peaks, bounds, kinks and the higher of two hills") {
  const Findings inner = maximise("7 - (a - 1.3)^2 - (b - 2.1)^2", "");
  CHECK(inner.settings.at(0).value == within(1e-3, 1.3));
  CHECK(contains(inner.verdict, "No limit or bound binds"));

  CHECK(contains(maximise("a - b", "").verdict, "the high bound of a and the low bound of b"));
  CHECK(maximise("5 - abs(a - 1.7) - (b - 1)^2", "").settings.at(0).value == within(1e-3, 1.7));
  CHECK(maximise("exp(-4 * (a - 1)^2) + 2 * exp(-9 * (a - 2.6)^2) - (b - 1)^2 / 9", "").settings.at(0).value ==
        within(1e-3, 2.6));
  CHECK(maximise("a + b", R"({"tag": "r", "at_most": 2, "at_least": 2})").settings.at(0).value == within(1e-3, 1));
}

TEST_CASE("an optimum at the edge of what can be solved says so") {
  const Findings findings = maximise("a - (b - 1)^2 + 0 * sqrt(2.2 - a)", "");
  CHECK(findings.settings.at(0).value == within(1e-2, 2.2));
  CHECK(warns(findings, "gives no results"));
}

TEST_CASE("limits that cannot be met give no optimum, and say what can be reached") {
  const Findings findings = maximise("a", R"({"tag": "r", "at_least": 20})");
  CHECK(findings.status == StudyStatus::notReached);
  CHECK(findings.settings.empty());
  CHECK(contains(findings.verdict, "to 18 (at a = 3 and b = 3)"));
}

TEST_CASE("the sample's most production within a limit on fines lies on that limit") {
  const Findings findings = findingsOf(sampleProject(), R"({"type": "optimise", "maximise": "product.solids",
    "adjust": [{"tag": "agglomerator.agglomeration.factor", "low": 0, "high": 2}],
    "subject_to": [{"tag": "product.passing_45", "at_most": "4.7933 %"}]})");
  CHECK(findings.settings.at(0).value == within(0.04, 0.5));
  CHECK(cellAt(findings.tables[1], "product.solids", "Value").number() == within(0.005, 135.59));
  CHECK(cellAt(findings.tables[1], "product.passing_45", "State").text() == "binds");
}
