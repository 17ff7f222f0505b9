#include <fmt/core.h>

#include <cmath>
#include <random>

#include "tests/support/studies.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

Findings tuneX(std::string_view formula, double low, double high, double target) {
  return findingsOf(Project::parse(formulaProject(fmt::format(R"("x": 1, "y": "={}")", formula))),
                    fmt::format(R"({{"type": "tune", "adjust": [{{"tag": "x", "low": {}, "high": {}}}],
                                    "targets": [{{"tag": "y", "value": {}}}]}})",
                                low, high, target));
}

}  // namespace

TEST_CASE("tuning the sample to a reference d50 returns its factor") {
  for (const auto& [d50, factor] : {std::pair(83.358, 0.5), std::pair(121.97, 2.0)}) {
    const Findings findings = findingsOf(sampleProject(), fmt::format(R"({{"type": "tune",
      "adjust": [{{"tag": "agglomerator.agglomeration.factor", "low": 0, "high": 4}}],
      "targets": [{{"tag": "product.d50", "value": {}}}]}})",
                                                                      d50));
    REQUIRE(findings.status == StudyStatus::done);
    CHECK(findings.settings[0].value == within(0.02, factor));
    CHECK(cellAt(findings.tables[1], "product.d50", "Reached").number() == within(1e-6, d50));
  }
}

TEST_CASE("tuning finds roots that a descent from the project's value cannot") {
  CHECK(tuneX("x^3 - 3 * x", -3, 3, -8.125).settings.at(0).value == within(1e-6, -2.5));      // beyond a valley
  CHECK(tuneX("max(x - 7, 0)", 0, 10, 1.5).settings.at(0).value == within(1e-6, 8.5));        // beyond a plain
  CHECK(tuneX("sqrt((x - 7) * (x - 1))", 2, 10, 4).settings.at(0).value == within(1e-6, 9));  // the start has no value
  CHECK(tuneX("x^2 - 2", 0, 10, 0).settings.at(0).value == within(1e-6, std::sqrt(2)));       // a target of zero
  CHECK(tuneX("1 / x", 1e-9, 1e9, 4e6).settings.at(0).value == within(1e-6, 2.5e-7));         // wide bounds
  CHECK(tuneX("sqrt(x)", 0, 1e6, 0.1).settings.at(0).value == within(1e-5, 0.01));            // wide, and from zero
  CHECK(tuneX("2 * x", 0, 4, 8).settings.at(0).value == within(1e-6, 4));                     // on a bound
}

TEST_CASE("a target out of reach gives the range that can be reached, with an inner peak") {
  const Findings findings = tuneX("5 - (x - 2.3)^2", 0, 4, 6);
  CHECK(findings.status == StudyStatus::notReached);
  CHECK(findings.settings.empty());
  CHECK(cellAt(findings.tables[0], "y", "Lowest").number() == within(1e-6, 5 - 2.3 * 2.3));
  CHECK(cellAt(findings.tables[0], "y", "Highest").number() == within(1e-6, 5));
  CHECK(contains(findings.verdict, "can reach from -0.29 (at x = 0) to 5"));

  CHECK(contains(tuneX("x > 2 ? 5 : 0", 0, 4, 3).verdict, "jumps past it"));
  CHECK(contains(tuneX("7", 0, 4, 3).verdict, "stays at 7"));
  CHECK(contains(tuneX("sqrt(1 - x)", 2, 4, 3).verdict, "None of the"));
}

TEST_CASE("two parameters meet two targets, over seeded cases") {
  const Project project = Project::parse(formulaProject(R"j("a": 1, "b": 1, "p": "=a * b^2", "q": "=exp(a) / b")j"));
  const auto tune = [&](double p, double q) {
    return findingsOf(project, fmt::format(R"({{"type": "tune",
      "adjust": [{{"tag": "a", "low": 0.1, "high": 5}}, {{"tag": "b", "low": 0.1, "high": 50}}],
      "targets": [{{"tag": "p", "value": {}}}, {{"tag": "q", "value": {}}}]}})",
                                           p, q));
  };
  std::mt19937 random(5);
  std::uniform_real_distribution<double> between(0.1, 5);
  for (int i = 0; i < 20; ++i) {
    const double a = between(random);
    const double b = between(random);
    const Findings findings = tune(a * b * b, std::exp(a) / b);
    CHECK(findings.settings.at(0).value == within(1e-6, a));
    CHECK(findings.settings.at(1).value == within(1e-6, b));
  }
  CHECK(contains(tune(10000, 1000).verdict, "Together they are out of reach"));
}
