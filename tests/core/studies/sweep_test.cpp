#include "tests/support/studies.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

Project product() {
  return Project::parse(formulaProject(R"("a": 1, "b": 1, "y": "=a * b")"));
}

constexpr const char* grid = R"({"type": "sweep", "get": ["y"], "vary": [
  {"tag": "a", "from": 0, "to": 0.6, "count": 7}, {"tag": "b", "from": 1000, "to": 0.01, "count": 6, "log": true}]})";

}  // namespace

TEST_CASE("the sample's saved study gives the reference values: d50 rises and production falls") {
  const Project project = sampleProject();
  const std::vector<Case> cases = casesOf(
      readStudy("Agglomeration", savedStudy(project, "Agglomeration"), Flowsheet::compile(project, standardUnits())));
  REQUIRE(cases.size() == 17);
  // The factor, d50, production and the share under 45 µm, from a separate solver at zero bin width.
  constexpr double reference[][4]{{0, 75.723, 137.29, 7.6713},
                                  {0.5, 83.358, 135.59, 4.7933},
                                  {1, 93.174, 133.31, 2.7065},
                                  {2, 121.97, 126.11, 0.65232},
                                  {4, 158.06, 117.05, 0.17244}};
  for (const auto& [factor, d50, production, fines] : reference) {
    const Case& each = cases.at(static_cast<std::size_t>(4 * factor));
    CHECK(each.inputs[0].number() == factor);
    CHECK(each.outputs[0].number() == within(0.005, d50));
    CHECK(each.outputs[1].number() == within(0.005, production));
    CHECK(each.outputs[2].number() == within(0.02, fines));
  }
  for (std::size_t i = 1; i < cases.size(); ++i) {
    CHECK(cases[i].outputs[0].number() > cases[i - 1].outputs[0].number());
    CHECK(cases[i].outputs[1].number() < cases[i - 1].outputs[1].number());
  }
}

TEST_CASE("a grid comes in order, with round values and the last axis fastest") {
  const std::vector<Case> cases = casesOf(studyOf(product(), grid), {.jobs = 5});
  REQUIRE(cases.size() == 42);
  constexpr double a[]{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6};
  constexpr double b[]{1000, 100, 10, 1, 0.1, 0.01};
  for (std::size_t i = 0; i < cases.size(); ++i) {
    CHECK(cases[i].number == i + 1);
    CHECK(cases[i].inputs == Row{a[i / 6], b[i % 6]});
    CHECK(cases[i].outputs[0].number() == doctest::Approx(a[i / 6] * b[i % 6]));
  }
}

TEST_CASE("shards cover a sweep once, in order, however many there are") {
  const Study study = studyOf(product(), grid);
  const std::vector<Case> whole = casesOf(study);
  for (const std::size_t parts : {1, 4, 5, 50}) {
    std::size_t next = 0;
    for (std::size_t part = 1; part <= parts; ++part) {
      for (const Case& each : casesOf(study, {.shard = {part, parts}})) {
        CHECK(each.inputs == whole.at(next).inputs);
        CHECK(each.number == ++next);
      }
    }
    CHECK(next == whole.size());
  }
}

TEST_CASE("results do not depend on the number of threads, and warm starts save passes") {
  const Study study = studyOf(sampleProject(), R"({"type": "sweep", "get": ["product.d50", "solver.passes"],
    "vary": [{"tag": "agglomerator.agglomeration.factor", "from": 1, "to": 1.1, "count": 6}]})");
  const std::vector<Case> one = casesOf(study, {.jobs = 1});
  const std::vector<Case> three = casesOf(study, {.jobs = 3});
  for (std::size_t i = 0; i < one.size(); ++i) {
    CHECK(three.at(i).outputs[0].number() == within(1e-8, one[i].outputs[0].number()));
    if (i > 0) CHECK(one[i].outputs[1].number() < one[0].outputs[1].number());
  }
}

TEST_CASE("a sweep that passes through washout finds the seeded state again") {
  const std::vector<Case> cases = casesOf(studyOf(sampleProject(), R"({"type": "sweep", "get": ["product.solids"],
    "vary": [{"tag": "product_split.split.product", "from": 1, "to": 0.2, "count": 2},
             {"tag": "classifier.bypass", "from": 0.999, "to": 0.2, "count": 2}]})"),
                                          {.jobs = 1});
  CHECK(cases.at(0).outputs[0].number() < 1e-9);
  CHECK(cases.at(3).outputs[0].number() == within(0.005, 133.31));
}

TEST_CASE("a case that fails is a row with its reason") {
  const std::vector<Case> cases = casesOf(studyOf(product(), R"({"type": "sweep", "get": ["side.mass", "side.d50"],
    "vary": [{"tag": "tee.split.side", "from": -0.5, "to": 1.5, "count": 3}]})"));
  REQUIRE(cases.size() == 3);
  CHECK(contains(cases[0].status, "tee.split.side"));
  CHECK(cases[0].outputs == Row(2));
  CHECK(cases[1].solved());
  CHECK(cases[1].outputs[0].number() == within(1e-12, 50));
  CHECK(cases[1].outputs[1].isNull());
  CHECK_FALSE(cases[2].solved());
}

TEST_CASE("a flow that is written as a mass stays a mass when it is varied") {
  const std::vector<Case> cases = casesOf(studyOf(product(), R"({"type": "sweep", "get": ["in.mass"],
    "vary": [{"tag": "water.liquor.flow", "from": 50, "to": "4800 t/d", "count": 2}]})"));
  CHECK(cases.at(0).outputs[0].number() == within(1e-12, 50));
  CHECK(cases.at(1).outputs[0].number() == within(1e-12, 200));
}

TEST_CASE("a table of cases takes units, gaps and choices, and multiplies with a grid") {
  const TemporaryFolder folder;
  folder.write(
      "cases.csv",
      "Trials\n\ncase;TANK.Volume (ML);tank.agglomeration.on\nsmall;1,5;TRUE\nas it is;;\nplain;3000 m3;false\n");
  const Project project = Project::parse(sampleProject("single_tank.json").text(), folder.path() / "plant.json");
  const std::vector<Case> cases = casesOf(studyOf(project, R"({"type": "sweep", "data": "cases.csv",
    "vary": [{"tag": "tank.temperature", "from": 76, "to": 74, "count": 2}], "get": ["tank.volume", "product.d50"]})"));
  REQUIRE(cases.size() == 6);
  CHECK(cases[1].inputs == Row{1500, "true", 74});
  CHECK(cases[1].outputs[0].number() == 1500);
  CHECK(cases[2].outputs[1].number() == within(0.005, 43.761));
  CHECK(cases[4].outputs[1].number() < 0.9 * cases[2].outputs[1].number());
}

TEST_CASE("a table's choices may be in any case, and rows that are no cases get a warning") {
  const TemporaryFolder folder;
  folder.write("cases.csv", "case,tank.volume,tank.agglomeration.collision\na,900,FREE\nfootnote\nTotal,900,\n");
  const Study study = studyOf(Project::parse(sampleProject("single_tank.json").text(), folder.path() / "plant.json"),
                              R"({"type": "sweep", "data": "cases.csv", "get": ["tank.agglomeration.collision"]})");
  CHECK(study.caseCount == 2);
  CHECK(study.messages.size() == 2);
  CHECK(casesOf(study).at(0).outputs[0].text() == "free");
}

TEST_CASE("a sweep can be cancelled, and ends if its cases cannot be kept") {
  const Study study = studyOf(product(), R"({"type": "sweep", "get": ["y"],
    "vary": [{"tag": "a", "from": 0, "to": 1, "count": 10000000}]})");
  std::stop_source stop;
  std::size_t delivered = 0;
  const auto stopSoon = [&](const Case& each) {
    CHECK(each.solved());
    if (++delivered == 20) stop.request_stop();
  };
  CHECK(runStudy(study, standardUnits(), {.jobs = 3, .stop = stop.get_token(), .deliver = stopSoon}).status ==
        StudyStatus::cancelled);
  CHECK(delivered < 1000);

  const auto diskFull = [](const Case&) { throw InputError("", "the disk is full"); };
  CHECK_THROWS_AS(runStudy(study, standardUnits(), {.jobs = 3, .keep = diskFull}), InputError);
}
