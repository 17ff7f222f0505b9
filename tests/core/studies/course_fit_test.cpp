#include <fmt/core.h>

#include <cmath>

#include "core/studies/run_in_time.hpp"
#include "tests/support/studies.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

/// Water through a stirred 100 m³, in which a step of the feed's temperature decays with τ = volume / flow.
constexpr const char* stirredWater = R"({"format": 1, "size_grid": {"refine": 1},
  "units": {"water": {"type": "feed", "temperature": 30, "liquor": {"flow": 50}}, "tank": {"type": "mixer", "volume": 100}},
  "streams": {"in": {"from": "water", "to": "tank"}, "out": {"from": "tank"}},
  "variables": {"a": 1, "b": 1, "x": 1, "y": "=a * x + b * time"}})";

struct CourseBench {
  TemporaryFolder folder;
  Project project = Project::parse(stirredWater, folder.path() / "plant.json");

  static std::string line(std::string_view rest) {
    return fmt::format(
        R"({{"type": "fit", "adjust": [{{"tag": "a", "low": -9, "high": 9}}, {{"tag": "b", "low": -9, "high": 9}}], {}}})",
        rest);
  }
  Findings fit(std::string_view rest) const { return findingsOf(project, line(rest)); }
  std::string faults(std::string_view rest) const { return faultsOf(project, line(rest)); }
};

double fittedValue(const Findings& findings, std::string_view tag, std::string_view column = "Value") {
  return cellAt(tableNamed(findings.tables, "Parameters"), tag, column).number();
}

}  // namespace

TEST_CASE("a course that is a straight line in time gets the textbook's estimates and intervals") {
  const CourseBench bench;
  bench.folder.write("line.csv", "time (min),y,y sd\n300,10.1,1\n240,7.8,1\n180,6.2,1\n120,3.9,1\n60,2.1,1\n");
  const Findings findings = bench.fit(R"("courses": ["line.csv"])");
  // By hand: Sxx = 10, Sxy = 19.9, the squared residuals add up to 0.107, and t(0.975, 3) = 3.182446.
  CHECK(fittedValue(findings, "a") == within(1e-4, 0.05));
  CHECK(fittedValue(findings, "b", "95 % interval to") == within(1e-5, 1.99 + 3.182446 * std::sqrt(0.107 / 3 / 10)));
  CHECK(contains(findings.verdict, "5 measurements of 1 course"));
  CHECK(cellAt(tableNamed(findings.tables, "Residuals"), "line", "time").number() == 1);
}

TEST_CASE("a plant's history, with timestamps, a step and gaps, gives the volume of a stirred tank") {
  const CourseBench bench;
  const auto outlet = [](double hours) { return 31 - std::exp(-(hours - 1) / 3.2); };
  bench.folder.write("history.csv", fmt::format("Timestamp,water.temperature,out.temperature\n2031-03-02 06:00,30,30\n"
                                                "2031-03-02 07:00,31,\n2031-03-02 08:30,Bad,{}\n2031-03-02 11:00,,{}\n"
                                                "2031-03-02 12:00,31,Shutdown\n2031-03-02 14:00,31,{}\n",
                                                outlet(2.5), outlet(5), outlet(8)));
  const Findings findings = findingsOf(bench.project, R"({"type": "fit", "courses": ["history.csv"],
    "adjust": [{"tag": "tank.volume", "low": 20, "high": 500}]})");
  CHECK(fittedValue(findings, "tank.volume") == within(2e-3, 160));
  CHECK(contains(findings.verdict, "4 measurements"));
}

TEST_CASE("a course's first row is a step from the project's steady state, unless the run is to start there") {
  const CourseBench bench;
  const auto study = [&](std::string_view from) {
    return fmt::format(R"({{"type": "fit", {} "adjust": [{{"tag": "a", "low": 0, "high": 5}}],
      "courses": [[["time", "water.temperature", "out.temperature", "y"], [0, 40, 40, 1]]]}})",
                       from);
  };
  const auto atTheStart = [&](std::string_view from) {
    return cellAt(tableNamed(findingsOf(bench.project, study(from)).tables, "Residuals"), "course 1", "Modelled")
        .number();
  };
  CHECK(atTheStart("") == within(1e-6, 30));
  CHECK(contains(studyOf(bench.project, study("")).messages.at(0).text, "first-row"));
  CHECK(atTheStart(R"("from": "first-row",)") == within(1e-6, 40));
}

TEST_CASE("batches set their own charge and temperature, and give the growth rate that made them") {
  // With a fixed radial rate G and nothing else, every size rises by 2 G t. The rate is k at 50 °C and 2 k at 60 °C.
  const TemporaryFolder folder;
  const Project flask = Project::parse(R"({"format": 1, "variables": {"k": 1}, "streams": {},
    "size_grid": {"min": 16, "max": 128},
    "units": {"flask": {"type": "precipitator", "volume": "1 L", "temperature": 70,
      "growth": {"model": "fixed", "rate": "=k * (flask.temperature - 40) / 10"},
      "initial": {"liquor": {"caustic": 230, "a_c": 0.7},
                  "solids": {"concentration": 1, "psd": {"model": "lognormal", "d50": 40, "sigma": 1.1}}}}}})",
                                       folder.path() / "flask.json");
  folder.write("cool.csv", "time,flask.temperature,flask.initial.solids.psd.d50,flask.d50\n2,50,50,52\n4,50,50,54\n");
  folder.write("warm.csv", "time,flask.temperature,flask.d50\n0,60,40\n2,,44\n");
  const Findings findings = findingsOf(
      flask,
      R"({"type": "fit", "courses": ["cool.csv", "warm.csv"], "adjust": [{"tag": "k", "low": 0.2, "high": 2}]})");
  // The mass median moves a little less than each particle, as small ones gain weight faster: by 3 ln² σ, or 2.7 %.
  CHECK(fittedValue(findings, "k") == within(0.015, 0.5 / (1 - 3 * std::pow(std::log(1.1), 2))));
}

TEST_CASE("a course, or the last share of each, can be held back and predicted") {
  const CourseBench bench;
  bench.folder.write("one.csv", "time,x,y\n0,1,2\n1,,5\n2,,8\n3,,11\n");
  bench.folder.write("two.csv", "time,x,y\n0,2,4\n1,,7\n2,,10\n3,,26\n");
  const auto holding = [&](std::string_view what) {
    return bench.fit(fmt::format(R"("courses": ["one.csv", "two.csv"], "hold_back": {})", what));
  };
  for (const char* what : {R"("two")", R"(["two.csv"])", "2", R"("25 %")"}) {
    CAPTURE(what);
    const Findings findings = holding(what);
    CHECK(fittedValue(findings, "a") == within(1e-5, 2));
    CHECK(fittedValue(findings, "b") == within(1e-5, 3));
    CHECK(contains(findings.verdict, "The prediction fails"));
  }
  CHECK(cellAt(tableNamed(holding("0.25").tables, "Prediction"), "y", "Bias").number() == within(1e-4, -6.5));
}

TEST_CASE("faulty courses are refused with their place") {
  const CourseBench bench;
  const auto faultOf = [&](std::string_view table) {
    bench.folder.write("run.csv", table);
    return bench.faults(R"("courses": ["run.csv"])");
  };
  CHECK(contains(faultOf("x,y\n1,2\n"), "no column of times"));
  CHECK(contains(faultOf("time,x\n1,2\n"), "nothing is measured"));
  CHECK(contains(faultOf("time,a,y\n1,2,3\n"), "cannot also be adjusted"));
  CHECK(contains(faultOf("time,y\n1,2\n-1,3\n"), "run.csv:3"));
  CHECK(contains(faultOf("time,solver.stability.rate\n1,2\n"), "steady state"));
  CHECK(contains(bench.faults(R"("courses": ["run.csv"], "data": "run.csv")"), "either surveys"));
  CHECK(contains(bench.faults(R"("courses": ["run.csv"], "from": "cold")"), "steady, initial or first-row"));
  CHECK(faultOf("time,tank.volume,y\n0,100,1\n1,-5,\n2,,3\n").empty());
  CHECK_THROWS_WITH_AS(bench.fit(R"("courses": ["run.csv"])"), doctest::Contains("run.csv:3"), InputError);
}

TEST_CASE("renaming a unit leaves a course's file alone, and follows into a table that the project holds") {
  Project project =
      Project::parse(R"({"format": 1, "units": {"tank": {"type": "mixer"}}, "streams": {}, "studies": {"s":
    {"courses": ["tank.csv", {"data": "tank.xlsx"}], "measured": "tank.csv", "schedule": [["time", "tank.volume"]]}}})");
  project.rename("tank", "vat");
  for (const char* part : {R"(["tank.csv", {"data": "tank.xlsx"}], "measured": "tank.csv")", "vat.volume"})
    CHECK(contains(project.text(), part));
}

TEST_CASE("the made-up batches are their stated constants plus their stated noise") {
  Project project = sampleProject("made_up_batches/flask.json");
  project.set("activation", 9500);
  project.set("flask.agglomeration.factor", 1.5);
  project.set("growth_at_70", 0.8);
  double squares = 0;
  double count = 0;
  for (const char* file : {"60C.csv", "70C.csv", "80C.csv"}) {
    const Study study = studyOf(project, fmt::format(R"({{"type": "simulate", "times": [0, 1, 2, 4, 6, 8, 12, 24],
      "measured": "{}", "get": ["flask.a_c", "flask.d50"]}})",
                                                     file));
    const std::vector<Case> rows = casesOf(study);
    for (std::size_t i = 0; i < 2 * rows.size(); ++i, ++count) {
      const double measured = study.inTime->measured.observations.at(i).goal.value;
      squares += std::pow((rows[i / 2].outputs[i % 2].number() - measured) / (i % 2 == 0 ? 0.003 : 0.02 * measured), 2);
    }
  }
  CHECK(count == 48);
  CHECK(std::sqrt(squares / count) == within(0.3, 1));
}
