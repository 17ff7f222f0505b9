#include <algorithm>

#include "core/dynamics/course.hpp"
#include "tests/support/plants.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

TEST_CASE("every example has a title and a note, and solves from cold without a warning") {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(sourcePath("flowsheets"))) {
    if (file.path().extension() != ".json") continue;
    CAPTURE(file.path());
    const Solution s = solved(Project::load(file.path()));
    CHECK(!s.flowsheet->title().empty());
    CHECK(s.flowsheet->project().root().find("notes") != nullptr);
    CHECK_MESSAGE((s.messages.empty() && messagesInTime(*s.flowsheet).empty()), messagesOf(s));
    CHECK(s.massError() < 1e-9);
    ++count;
  }
  CHECK(count >= 9);
}

TEST_CASE("the examples teach what their notes say") {
  const Solution sample = solved(example("bayer_circuit"));
  CHECK(value(solved(example("attrition")), "product.d50") < 0.9 * value(sample, "product.d50"));
  CHECK(value(solved(example("attrition"), {"pump.selection.fraction=0"}), "product.d50") ==
        within(1e-8, value(sample, "product.d50")));
  CHECK(value(solved(example("impeller_speed"), {"rpm=120"}), "production") <
        value(solved(example("impeller_speed")), "production"));
  CHECK(value(solved(example("refinery")), "product.d50") == within(1e-9, 100));
  CHECK(value(solved(example("batch"), {"hours=3"}), "flask.residence_time") == within(0.01, 3));
  CHECK(value(solved(example("grinding"), {"screen.partition.d50=150"}), "circulating_load") >
        value(solved(example("grinding")), "circulating_load"));

  const Solution s = solved(example("growth_formula"));
  const double caustic = value(s, "S2.caustic");
  CHECK(value(s, "T2.growth_rate") ==
        within(1e-9, 0.1 * (caustic / value(s, "S2.saturation") - 0.608) / (caustic / value(s, "S2.alumina") - 0.608)));
}

TEST_CASE("the example of a user's plant recovers the cyclone that its survey was made from") {
  const Solution s = solved(example("own_plant"));
  CHECK(value(s, "cyclones.survey.d50") == within(0.01, 72));
  CHECK(value(s, "cyclones.survey.sharpness") == within(0.05, 2.4));
  CHECK(value(s, "B6.precipitated") == 0);
  CHECK(value(s, "A6.precipitated") > 0);
  CHECK(value(s, "A4_cooled.temperature") == within(1e-9, 60));
  CHECK(value(s, "A1.agitation.kinematic_viscosity") ==
        within(1e-9, 1e-3 * value(s, "A1.viscosity") / value(s, "A1.liquor_density")));
}

TEST_CASE("generated plants end solved, or with a diagnosis that solves at other settings bear out") {
  for (unsigned seed = 1; seed <= 60; ++seed) {
    const Project plant = generatedPlant(seed);
    const Audit result = audit(plant, attempt(plant));
    CHECK_MESSAGE(result.verdict != Verdict::wrong, seed, ": ", result.reason);
  }
}

TEST_CASE("so do generated plants with a real plant's liquor and equipment") {
  std::string texts;
  for (unsigned seed = firstEquippedPlant; seed < firstEquippedPlant + 30; ++seed) {
    const Project plant = with(generatedPlant(seed), {"size_grid.refine=3"});
    const Audit result = audit(plant, attempt(plant));
    CHECK_MESSAGE(result.verdict != Verdict::wrong, seed, ": ", result.reason);
    texts += plant.text();
  }
  for (const char* feature :
       {"heat_exchanger", "online", "solids_retention", "resize", "whiten", "survey", "pitzer", "formula", "laliberte"})
    CHECK(contains(texts, feature));
}

// Its fine seed all but vanishes over the thickener's weir, and a falling seed feed leads to a fold.
TEST_CASE("a steady state that lies round a fold is found, and is the same from a neighbour") {
  const Project plant = with(withoutController(generatedPlant(419)), {"size_grid.refine=2"});
  const Solution cold = solved(plant, {"agglomerator.agglomeration.factor=9"});
  CHECK(audit(plant, cold).verdict == Verdict::solved);
  const Solution neighbour = solved(plant, {"agglomerator.agglomeration.factor=10"});
  CHECK(value(attempt(plant, {"agglomerator.agglomeration.factor=9"}, &neighbour), "fine_seed.solids") ==
        within(1e-8, value(cold, "fine_seed.solids")));
}

TEST_CASE("a controller holds a state that lies between two stable ones") {
  // The first two targets are near the folds, and the others in the middle.
  for (const auto& [seed, target] : {std::pair{2613U, 75.0}, {2613U, 89.0}, {2613U, 82.0}, {6313U, 95.0}}) {
    const Project plant = with(generatedPlant(seed), {"size_grid.refine=2", "control.value=" + std::to_string(target)});
    const Solution held = solved(plant);
    CHECK(audit(plant, held).verdict == Verdict::solved);
    // Left to itself at that setting, the plant settles on one side or the other.
    const Solution free = solved(withoutController(plant),
                                 {"agglomerator.agglomeration.factor=" + std::to_string(value(held, "control"))});
    if (target == 82 || target == 95) CHECK(std::abs(value(free, "product.d50") - target) > 5);
  }
}

TEST_CASE("a controller returns to a branch that a long step has left") {
  const Project plant = with(generatedPlant(9253), {"size_grid.refine=2"});
  CHECK(audit(plant, attempt(plant)).verdict == Verdict::solved);
}

TEST_CASE("a steady state that plain passes swing away from is still found") {
  const Project plant = with(withoutController(generatedPlant(419)), {"size_grid.refine=2"});
  const Solution steady = solved(plant);
  CHECK(audit(plant, steady).verdict == Verdict::solved);
  const Solution nudged =
      attempt(plant, {"charge.solids.flow=1e-6", "solver.method=direct", "solver.max_passes=1500"}, &steady);
  REQUIRE(nudged.status == SolveStatus::notConverged);
  CHECK(nudged.history.front().residual < 1e-3);
  CHECK(std::ranges::max(std::span(nudged.history).last(300), {}, &PassRecord::residual).residual > 1);
}
