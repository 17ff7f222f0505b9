#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

/// The faults of the sample circuit with one piece of its text changed.
std::string faultsAfter(std::string_view from, std::string_view to) {
  std::string text = Project::load(sourcePath("tests/data/format1_bayer_circuit.json")).text();
  text.replace(text.find(from), from.size(), to);
  return faultsOf(Project::parse(text, "plant.json"));
}

}  // namespace

TEST_CASE("each fault is reported once, with file, line, tag, value and rule") {
  struct Fault {
    const char* from;
    const char* to;
    std::vector<const char*> says;
  };
  const Fault faults[]{
      {R"("volume": "2500)", R"("volme": "2500)", {"plant.json:7:7", "agglomerator.volme", "did you mean \"volume\""}},
      {"\"4500 m3\"",
       "\"4500 kW\"",
       {"plant.json:19:", "grower.volume", "\"4500 kW\" is a power", "a volume is needed"}},
      {"\"4500 m3\"", "-1", {"plant.json:19:", "-1 is out of range", "above 0 m³"}},
      {"\"bypass\": 0.2", "\"bypass\": 20", {"plant.json:49:", "classifier.bypass", "from 0 to 1", "\"20 %\""}},
      {"\"factor\": 0.2",
       "\"factor\": null",
       {"plant.json:9:", "agglomerator.nucleation.factor", "null is not a number"}},
      {"\"thickener\"", "\"thickner\"", {"plant.json:51:", "fines_thickener.type", "did you mean \"thickener\""}},
      {"classifier.overflow",
       "classifier.top",
       {"plant.json:69:", "fines.from", "no outlet \"top\"", "overflow and underflow"}},
      {"classifier.overflow", "classifier", {"fines.from", "name one of its outlets"}},
      {"classifier.overflow",
       "classifier.underflow",
       {"plant.json:74:", "coarse.from", "already feeds the stream \"fines\""}},
      {"\"a_c\": 0.70", "\"a_c\": 1.2", {"plant.json:29:", "liquor_feed.liquor.a_c", "1.2", "at most 0.962"}},
      {R"("to": "T2")", R"("to": "liquor_feed")", {"S1.to", "has no inlet"}},
      {R"("to": "T2")", R"("to": "T22")", {"S1.to", "no unit named \"T22\""}},
      {"\"S1\":", "\"T1\":", {"the name \"T1\" is also used"}},
      {"\"S1\":", "\"S.1\":", {"may not hold a dot"}},
      {"\"grower\", \"temp", "\"growr\", \"temp", {"T4.preset", "did you mean \"grower\""}},
      {"\"seed\": \"rest\"", "\"seed\": 0.7", {"product_split.split", "add up to 0.9"}},
      {"\"rosin_rammler\"", "\"rosin\"", {"classifier.partition.model", "did you mean \"rosin_rammler\""}},
      {"\"sharpness\": 2", "\"sharpness\": 2, \"apex\": 1", {"classifier.partition.apex", "only with model plitt"}},
      {", \"cake_solids\": 0.85", "", {"fines_filter.cake_solids", "is required"}},
      {"\"1024 um\"", "\"0.5 um\"", {"size_grid.max", "above min"}},
      {"\"title\"", "\"titel\"", {"plant.json:3:", "did you mean \"title\""}},
  };
  for (const Fault& fault : faults) {
    const std::string said = faultsAfter(fault.from, fault.to);
    CAPTURE(said);
    for (const char* part : fault.says) CHECK(contains(said, part));
    CHECK(said.find("error:") == said.rfind("error:"));
  }
}

TEST_CASE("checking finds every fault at once") {
  const std::string said =
      faultsOf(example("bayer_circuit"), {"T1.volume=0", "T1.growth.order=x", "T9.colour=1", "solver.method=fast"});
  for (const char* tag : {"T1.volume", "T1.growth.order", "T9.colour", "solver.method"}) CHECK(contains(said, tag));
}

TEST_CASE("an unconnected outlet leaves the flowsheet and counts in the balance") {
  Project project = example("bayer_circuit");
  project.erase("spent");
  const Solution solution = solved(project);
  CHECK(solution.massError() < 1e-9);
  CHECK(value(solution, "fines_thickener.overflow.liquor") > 100);
  CHECK(contains(messagesOf(solution), "leaves the flowsheet"));
}

TEST_CASE("a unit overrides its preset key by key, at any depth") {
  const Solution s = solved(
      example("bayer_circuit"),
      {"T2.agglomeration.rate.constant=100", "agglomerator.agglomeration.rate.order=3.9", "T3.agglomeration.on=false"});
  CHECK(value(s, "T1.agglomeration.rate.constant") == 140);
  CHECK(value(s, "T2.agglomeration.rate.constant") == 100);
  CHECK(value(s, "T2.agglomeration.rate.order") == 3.9);
  CHECK(value(s, "T3.agglomeration_rate") == 0);
}

TEST_CASE("parameters read by their tags whether or not they are written") {
  const Solution s = solved(example("bayer_circuit"), {"T1.volume=2.6 ML", "T5.temperature=null"});
  CHECK(value(s, "T1.volume") == 2600);
  CHECK(value(s, "T1.growth.activation") == 8500);
  CHECK(value(s, "grower.area_factor") == 1);
  CHECK(value(s, "T4.breakage.on") == 0);
  CHECK(value(s, "size_grid.refine") == SizeGrid::defaultRefine);
  CHECK(value(s, "T5.temperature") == within(1e-14, value(s, "S5.temperature")));
  CHECK(value(s, "product.passing_" + std::to_string(value(s, "product.d37.5"))) == within(1e-6, 37.5));
  CHECK(!s.number("T4.agglomeration.cutoff"));
  CHECK_THROWS_WITH(s.number("product.d5O"), doctest::Contains("did you mean \"d50\""));
  for (const Tag& tag : s.flowsheet->tags()) CHECK(!contains(formatValue(s.read(tag)), "nan"));
}

TEST_CASE("choosing another model drops the keys that only the old one had") {
  const Project project = with(example("single_tank"), {"tank.agglomeration.kernel.model=brownian",
                                                        "tank.agglomeration.rate.model=supersaturation"});
  CHECK(faultsOf(project).empty());
  CHECK(project.find("tank.agglomeration.rate.beta4") == nullptr);
  CHECK(project.find("tank.agglomeration.rate.order") != nullptr);
}
