#include <fmt/core.h>

#include <cmath>
#include <random>

#include "core/studies/least_squares.hpp"
#include "tests/support/studies.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

constexpr const char* fitAB = R"({"type": "fit", "data": "surveys.csv",
  "adjust": [{"tag": "a", "low": -10, "high": 10}, {"tag": "b", "low": -10, "high": 10}]})";

/// A folder in which surveys of y(x; a, b) are fitted.
struct Bench {
  explicit Bench(std::string_view formula)
      : project(Project::parse(formulaProject(fmt::format(R"("a": 1, "b": 1, "x": 1, "y": "={}")", formula)),
                               folder.path() / "plant.json")) {}

  Findings fit(std::string_view surveys) const {
    folder.write("surveys.csv", surveys);
    return findingsOf(project, fitAB);
  }
  std::string faults(std::string_view surveys) const {
    folder.write("surveys.csv", surveys);
    return faultsOf(project, fitAB);
  }

  TemporaryFolder folder;
  Project project;
};

double parameter(const Findings& findings, std::string_view tag, std::string_view column) {
  return cellAt(findings.tables.at(0), tag, column).number();
}

/// The tank's results at three temperatures, with kinetic factors that the fit is not told.
std::vector<Case> hiddenTank(std::string_view results) {
  Project hidden = sampleProject("single_tank.json");
  hidden.set("tank.growth.factor", 0.7);
  hidden.set("tank.agglomeration.factor", 1.8);
  return casesOf(studyOf(hidden, fmt::format(R"({{"type": "sweep", "get": [{}],
    "vary": [{{"tag": "tank.temperature", "from": 70, "to": 80, "count": 3}}]}})",
                                             results)));
}

Findings fitTank(const TemporaryFolder& folder, std::string_view second = "tank.growth.factor") {
  return findingsOf(Project::parse(sampleProject("single_tank.json").text(), folder.path() / "tank.json"),
                    fmt::format(R"({{"type": "fit", "data": "surveys.csv", "adjust": [
                      {{"tag": "tank.agglomeration.factor", "low": 0, "high": 5}}, {{"tag": "{}", "low": 0.1, "high": 3}}]}})",
                                second));
}

}  // namespace

TEST_CASE("a constant that is known only within a factor gets the interval of its logarithm") {
  const Bench bench("ln(a) + 0 * b");
  bench.folder.write("surveys.csv", "y,y sd\n1,1\n2,1\n3,1\n");
  const Findings findings = findingsOf(
      bench.project, R"({"type": "fit", "data": "surveys.csv", "adjust": [{"tag": "a", "low": 0.01, "high": 1000}]})");
  // The mean is 2, its standard error 1/√3, and t(0.975, 2) = 4.302653.
  CHECK(parameter(findings, "a", "95 % interval from") == within(1e-4, std::exp(2 - 4.302653 / std::sqrt(3))));
  CHECK(parameter(findings, "a", "95 % interval to") == within(1e-4, std::exp(2 + 4.302653 / std::sqrt(3))));
}

TEST_CASE("a straight line gets the textbook's estimates and intervals") {
  const Findings findings = Bench("a + b * x").fit("x,y,y sd\n1,2.1,1\n2,3.9,1\n3,6.2,1\n4,7.8,1\n5,10.1,1\n");
  // By hand: Sxx = 10, Sxy = 19.9, the squared residuals add up to 0.107, and t(0.975, 3) = 3.182446.
  const double variance = 0.107 / 3;
  CHECK(parameter(findings, "a", "Value") == within(1e-4, 0.05));
  CHECK(parameter(findings, "b", "Value") == within(1e-6, 1.99));
  CHECK(parameter(findings, "a", "Standard error") == within(1e-5, std::sqrt(variance * (0.2 + 9.0 / 10))));
  CHECK(parameter(findings, "b", "95 % interval to") == within(1e-6, 1.99 + 3.182446 * std::sqrt(variance / 10)));
  CHECK(cellAt(findings.tables.at(1), "row 4", "Residual").number() == within(1e-4, -0.18));
  CHECK(findings.warnings.empty());
}

TEST_CASE("a survey's weight counts like repeating it, and a weight of 0 like leaving it out") {
  const Bench line("a + b * x");
  const Findings repeated = line.fit("x,y\n1,2\n1,2\n1,2\n2,5\n3,6\n");
  const Findings weighted = line.fit("x,y,weight\n1,2,3\n2,5,\n3,6,1\n4,-90,0\n");
  CHECK(parameter(weighted, "b", "Value") == within(1e-6, parameter(repeated, "b", "Value")));
}

TEST_CASE("with seeded noise, the 95 % intervals cover the truth about 95 % of the time") {
  // a exp(−b x) at five values of x, without a flowsheet, so that thousands of fits take no time.
  const auto decay = [](double a, double b) {
    Response response;
    for (const double x : {0.0, 0.5, 1.0, 1.5, 2.0}) response.values.push_back(a * std::exp(-b * x));
    return response;
  };
  const auto evaluate = [&decay](const std::vector<Row>& rows) {
    std::vector<Response> responses;
    for (const Row& row : rows) responses.push_back(decay(row[0].number(), row[1].number()));
    return responses;
  };
  const std::vector<double> truth{4, 0.7};
  std::mt19937 random(2);
  std::normal_distribution<double> noise(1, 0.03);
  std::vector<int> covered(2);
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<Goal> goals;
    for (const double exact : decay(truth[0], truth[1]).values) {
      const double measured = exact * noise(random);
      goals.push_back({measured, 0.02 * measured});
    }
    Search search({{.low = 0.01, .high = 100}, {.low = -2, .high = 2}}, {0.5, 0.5}, 1e-9, evaluate);
    const Point best = minimiseSquares(search, search.start(), goals).point;
    const Uncertainty found = estimateUncertainty(search, best, goals);
    for (std::size_t j = 0; j < 2; ++j) {
      const double miss = std::abs(search.settingsAt(best)[j].value - truth[j]);
      covered[j] += miss < found.coverageFactor * found.standardErrors[j].value() ? 1 : 0;
    }
  }
  for (const int count : covered) CHECK(std::abs(count - 1900) < 30);  // three standard deviations
}

TEST_CASE("a tank's hidden factors are recovered exactly from surveys with gaps") {
  const std::vector<Case> plant = hiddenTank(R"("product.d50", "product.a_c")");
  const TemporaryFolder folder;
  folder.write("surveys.csv", fmt::format("date,tank.temperature,product.d50 (mm),product.a_c\n"
                                          "2031-03-01,70,{},{}\n2031-03-08,75,n/a,{}\n2031-03-15,80,{},\n",
                                          plant[0].outputs[0].number() / 1000, plant[0].outputs[1].number(),
                                          plant[1].outputs[1].number(), plant[2].outputs[0].number() / 1000));
  const Findings findings = fitTank(folder);
  CHECK(findings.settings.at(0).value == within(1e-6, 1.8));
  CHECK(findings.settings.at(1).value == within(1e-6, 0.7));
  CHECK(findings.tables.at(1).rows.size() == 4);
  CHECK_FALSE(warns(findings, "apart"));

  const Findings confounded = fitTank(folder, "tank.agglomeration.magnitude");
  CHECK(warns(confounded, "cannot tell tank.agglomeration.factor and tank.agglomeration.magnitude apart"));
  CHECK(cellAt(confounded.tables[0], "tank.agglomeration.factor", "Standard error").isNull());
}

TEST_CASE("they are also recovered from sieve analyses") {
  const TemporaryFolder folder;
  std::string surveys = "tank.temperature,product.psd\n";
  for (
      const Case& survey : hiddenTank(
          R"("product.passing_20", "product.passing_32", "product.passing_45", "product.passing_53", "product.passing_75")")) {
    std::string sheet = "Size (um),Passing (%)\n";
    constexpr int sieves[]{20, 32, 45, 53, 75};
    for (std::size_t i = 0; i < 5; ++i) sheet += fmt::format("{},{}\n", sieves[i], survey.outputs[i].number());
    folder.write(fmt::format("sieves {}.csv", survey.number), sheet);
    surveys += fmt::format("{},sieves {}.csv\n", survey.inputs[0].number(), survey.number);
  }
  folder.write("surveys.csv", surveys);
  const Findings findings = fitTank(folder);
  CHECK(findings.settings.at(0).value == within(1e-5, 1.8));
  CHECK(findings.settings.at(1).value == within(1e-5, 0.7));
}

TEST_CASE("a fit warns of what the data cannot show") {
  CHECK(warns(Bench("a + b * x").fit("x,y\n100,5\n101,5.1\n102,5.15\n"), "their correlation is -1.0"));
  CHECK(warns(Bench("a * x").fit("x,y\n1,2\n2,4.1\n3,6\n"), "cannot determine b"));
  CHECK(warns(Bench("a + b * x").fit("x,y\n2,5\n"), "cannot tell a and b apart"));
  CHECK(warns(Bench("a + b * x").fit("x,y\n1,5\n2,7\n"), "no intervals"));
  CHECK(warns(Bench("a + b * x").fit("x,y\n1,5\n2,9\n3,5\n4,9\n"), "misses the data"));
  const Findings bounded = Bench("a + b * x").fit("x,y\n1,12\n2,24\n3,36\n");
  CHECK(bounded.settings.at(1).value == 10);
  CHECK(warns(bounded, "b ended at its high bound"));
}

TEST_CASE("surveys read the same in any dialect") {
  const Bench line("a + b * x");
  for (const char* surveys : {"x,y\n1,2.5\n2,4.5\n3,6.5\n",
                              "\xEF\xBB\xBFSurveys of March\r\n\r\nX;Y;Remark\r\n1;2,5;ok\r\n\r\n2;4,5\r\n3;6,5\r\n",
                              "# lot\tx\ty\tin.mass\n\t\t\t[t/d]\n7\t1\t2.5\t2400\n8\t2\t4.5\t-\n9\t3\t6.5\n"}) {
    const Findings findings = line.fit(surveys);
    CHECK(findings.settings.at(0).value == within(1e-6, 0.5));
    CHECK(findings.settings.at(1).value == within(1e-6, 2));
    CHECK_FALSE(warns(findings, "misses"));
  }
}

TEST_CASE("faulty surveys are refused with their row and column") {
  const Bench line("a + b * x");
  const std::pair<const char*, const char*> faults[]{
      {"x,y\n1,2\n2,high\n", "surveys.csv:3:2: error: y: \"high\""},
      {"x,side.mas\n1,2\n", "did you mean \"mass\""},
      {"x,y,z\n1,2,3\n", "surveys.csv:1:3"},
      {"x,y,y\n1,2,3\n", "stands twice"},
      {"x,y\n1,2,5\n", "no heading"},
      {"x,y\n", "no rows"},
      {"x,y\n1,\n", "nothing is measured"},
      {"a,y\n1,2\n", "cannot also be adjusted"},
      {"x,y,y sd\n1,2,0\n", "must be above 0"},
      {"tee.split.side,y\n20,2\n", "surveys.csv:2:1"},
      {"x,side.psd\n1,lost.csv\n", "no such file"},
  };
  for (const auto& [surveys, expected] : faults) {
    const std::string text = line.faults(surveys);
    INFO(text);
    CHECK(contains(text, expected));
  }
}
