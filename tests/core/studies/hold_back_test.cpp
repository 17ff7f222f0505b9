#include <fmt/core.h>

#include "tests/support/studies.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

/// Surveys of y = a + b x.
struct SurveyedLine {
  explicit SurveyedLine(std::string_view surveys) { folder.write("surveys.csv", surveys); }

  static std::string study(std::string_view held) {
    return fmt::format(R"({{"type": "fit", "data": "surveys.csv", "hold_back": {}, "sd": [{{"tag": "y", "value": 0.1}}],
      "adjust": [{{"tag": "a", "low": -10, "high": 10}}, {{"tag": "b", "low": -10, "high": 10}}]}})",
                       held);
  }
  Findings fit(std::string_view held) const { return findingsOf(project, study(held)); }
  std::string faults(std::string_view held) const { return faultsOf(project, study(held)); }

  TemporaryFolder folder;
  Project project = Project::parse(formulaProject(R"("a": 1, "b": 1, "x": 1, "y": "=a + b * sqrt(x)^2")"),
                                   folder.path() / "plant.json");
};

constexpr const char* months = "survey,x,y\nJan,1,3.1\nFeb,2,4.8\nMar,3,7.1\n\"Apr, late\",4,9.1\nMay,5,10.8\n";

}  // namespace

TEST_CASE("surveys that are held back have no part in the fit, however they are named") {
  // The first three give y = 1 + 2 x, with misses of −0.1, 0.2 and −0.1. The line misses the others by −0.1 and 0.2.
  const SurveyedLine line(months);
  for (const char* held : {R"(["Apr, late", "May"])", "[5, 6]", R"("5-6")", R"("row 5, May")", R"("40 %")", "0.4"}) {
    CAPTURE(held);
    const Findings findings = line.fit(held);
    CHECK(findings.settings.at(0).value == within(1e-5, 1));
    CHECK(findings.settings.at(1).value == within(1e-5, 2));
    CHECK(contains(findings.verdict, "3 measurements of 3 surveys"));
    CHECK(contains(findings.verdict, R"(Held back: the surveys "Apr, late" and "May")"));
    CHECK(contains(findings.verdict, "misses by 1.58 standard deviations, against the fit's 1.41"));
    CHECK(contains(findings.verdict, "The prediction holds"));
    CHECK(findings.warnings.empty());
    CHECK(cellAt(tableNamed(findings.tables, "Prediction"), "y", "Bias").number() == within(1e-4, 0.05));
    CHECK(cellAt(tableNamed(findings.tables, "Residuals"), "May", "Use").text() == "predicted");
    CHECK(cellAt(tableNamed(findings.tables, "Residuals"), "May", "Modelled").number() == within(1e-5, 11));
  }
}

TEST_CASE("a prediction is judged against the noise, and then against the fit") {
  const Findings curved = SurveyedLine("x,y\n1,3.1\n2,4.8\n3,7.1\n6,16\n").fit("5");
  CHECK(curved.status == StudyStatus::done);
  CHECK(contains(curved.verdict, "The prediction fails: it is clearly worse"));
  CHECK(warns(curved, "do not trust"));
  const Findings noisy = SurveyedLine("x,y\n1,4\n2,3\n3,8\n4,10\n").fit("5");
  CHECK(contains(noisy.verdict, "about as good as the fit"));
  const Findings unsolved = SurveyedLine("x,y\n1,3.1\n2,4.8\n3,7.1\n-1,0\n").fit("5");
  CHECK(unsolved.settings.at(1).value == within(1e-5, 2));
  CHECK(warns(unsolved, "cannot be predicted: row 5"));
}

TEST_CASE("surveys that are named by numbers are held back by those") {
  const SurveyedLine line("survey,x,y\n1,1,3\n2,2,5\n3,3,7\n4,4,9\n");
  CHECK(contains(line.fit(R"("3-4")").verdict, R"(surveys "3" and "4")"));
  CHECK(contains(line.fit(R"("row 3")").verdict, R"(survey "2")"));
}

TEST_CASE("what cannot be held back is refused") {
  const SurveyedLine line(months);
  CHECK(contains(line.faults(R"("Mayy")"), R"(did you mean "May")"));
  CHECK(contains(line.faults("1"), "no survey in row 1: they go from 2 to 6"));
  CHECK(contains(line.faults(R"("2-6")"), "no survey is left"));
  CHECK(contains(line.faults(R"(["2-4", "40 %"])"), "no survey is left"));
  CHECK(contains(line.faults(R"("100 %")"), "under 100 %"));
  CHECK(contains(line.faults(R"("10 %, 20 %")"), "second share"));
}
