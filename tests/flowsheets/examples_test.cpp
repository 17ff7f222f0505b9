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
    CHECK_MESSAGE(messagesOf(s).empty(), messagesOf(s));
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

TEST_CASE("generated plants end solved, or with a diagnosis that another route confirms") {
  for (unsigned seed = 1; seed <= 60; ++seed) {
    const Project plant = generatedPlant(seed);
    const Audit result = audit(plant, attempt(plant));
    CHECK_MESSAGE(result.verdict != Verdict::wrong, seed, ": ", result.reason);
  }
}
