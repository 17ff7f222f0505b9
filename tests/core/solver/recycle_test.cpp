#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

Project recycle(double share, std::string_view unit = R"({"type": "mixer"})") {
  Project project = with(oneUnit(unit), {"out.to=split"});
  project.root()["units"]["split"] =
      Value::object({{"type", "splitter"}, {"split", Value::object({{"back", share}, {"on", "rest"}})}});
  project.root()["streams"]["back"] = Value::object({{"from", "split.back"}, {"to", "unit"}});
  project.root()["streams"]["product"] = Value::object({{"from", "split.on"}});
  return project;
}

void shuffle(Project& project, std::mt19937& random) {
  for (const char* section : {"units", "streams"}) std::ranges::shuffle(project.root()[section].members(), random);
}

}  // namespace

TEST_CASE("a heavy recycle gives the exact flows, in any order and by any method") {
  std::mt19937 random(4);
  for (const double share : {0.99, 0.9999}) {
    for (const std::string method : {"newton", "newton", "newton", "wegstein", "direct"}) {
      if (method == "direct" && share > 0.99) continue;  // would take a quarter of a million passes
      Project project = recycle(share);
      shuffle(project, random);
      const Solution s = solved(project, {"solver.method=" + method});
      CAPTURE(method);
      CHECK(value(s, "back.solids") == within(1e-9, 50 * share / (1 - share)));
      CHECK(value(s, "product.mass") == within(1e-9, value(s, "in.mass")));
      CHECK(value(s, "product.temperature") == within(1e-12, 75));
      CHECK(s.massError() < 1e-9);
    }
  }
}

TEST_CASE("the tolerance bounds the error of the answer, and not the last step") {
  const Solution s = solved(recycle(0.99), {"solver.method=direct", "solver.tolerance=1e-4"});
  CHECK(value(s, "back.solids") == within(1e-4, 4950));
  const double exact = value(solved(example("bayer_circuit"), {"solver.tolerance=1e-13"}), "fine_seed.solids");
  for (const std::string method : {"newton", "wegstein", "direct"}) {
    CHECK(value(solved(example("bayer_circuit"), {"solver.method=" + method, "solver.tolerance=1e-5"}),
                "fine_seed.solids") == within(1e-5, exact));
    CHECK(value(solved(example("bayer_circuit"), {"solver.method=" + method}), "fine_seed.solids") ==
          within(1e-9, exact));
  }
}

TEST_CASE("shuffling, or adding an unconnected flowsheet, changes no digit") {
  std::mt19937 random(5);
  const Solution plain = solved(example("bayer_circuit"));
  for (int trial = 0; trial < 4; ++trial) {
    Project project = example("bayer_circuit");
    Project other = recycle(0.9);
    other.rename("product", "other product");
    for (const char* section : {"units", "streams"}) {
      for (const Member& entry : other.root()[section].members()) project.root()[section][entry.key] = entry.value;
    }
    shuffle(project, random);
    CHECK(streamOf(solved(project), "product").cells == streamOf(plain, "product").cells);
  }
}

TEST_CASE("a loop with no way out names the stream and what builds up") {
  for (const std::string method : {"newton", "wegstein", "direct"}) {
    const Solution closed = attempt(recycle(1), {"solver.method=" + method});
    CHECK(closed.status == SolveStatus::buildsUp);
    CHECK(contains(closed.statusText(), "back: no steady state: solids build up"));
    CHECK(closed.streams.empty());
  }
  CHECK(contains(attempt(recycle(1), {"feed.solids.flow=0"}).statusText(), "liquor builds up"));
  const Solution noProduct = attempt(example("bayer_circuit"), {"product_split.split.product=0"});
  CHECK(contains(noProduct.statusText(), "_seed: no steady state: solids build up"));
  const Solution noBreaking = attempt(example("grinding"), {"mill.selection.s1=0"});
  CHECK(contains(noBreaking.statusText(), "oversize: no steady state: solids build up"));
}

TEST_CASE("a trace of particles that can never leave is named, with their size") {
  Project project = oneUnit(R"({"type": "cyclone", "partition": {"d50": 60, "sharpness": 2}, "bypass": 0.1})");
  project.root()["streams"]["back"] = Value::object({{"from", "unit.underflow"}, {"to", "unit"}});
  // With the finer feed, a pass ends up changing nothing but the last digits.
  for (const auto& [d50, status] : {std::pair{30, SolveStatus::solved}, {44, SolveStatus::buildsUp}}) {
    const Solution s = attempt(project, {fmt::format("feed.solids.psd.d50={}", d50)});
    CHECK(s.status == status);
    const std::string text = messagesOf(s);
    REQUIRE_MESSAGE(contains(text, "particles near "), text);
    // The share exp(−ln 2 (L/60)²) escapes in a pass, which is under 1e-7 from 290 µm on.
    CHECK(std::stod(text.substr(text.find("particles near ") + 15)) > 290);
  }
  CHECK(solved(project, {"unit.partition.sharpness=0.7"}).messages.empty());
  CHECK(solved(example("grinding")).messages.empty());
}

TEST_CASE("liquor that can leave only with the solids builds up") {
  const Solution s = attempt(example("bayer_circuit"), {"spent.to=T1", "fines_filtrate.to=T1", "seed_filtrate.to=T1",
                                                        "classifier.bypass=null", "classifier.underflow_solids=0.6"});
  CHECK_MESSAGE(contains(s.statusText(), "liquor builds up"), s.statusText());
}

TEST_CASE("a seeded feed with a recycle of clear liquor converges") {
  Project project =
      with(recycle(0.5), {"unit.type=precipitator", "unit.volume=3000", "unit.growth={}", "out.to=settler"});
  project.root()["units"]["settler"] = Value::object({{"type", "thickener"}, {"underflow_solids", 0.5}});
  project.root()["streams"]["clear"] = Value::object({{"from", "settler.overflow"}, {"to", "split"}});
  const Solution s = solved(project);
  CHECK(value(s, "back.solids") == 0);
  CHECK(s.passes <= 25);
  CHECK(value(s, "back.liquor") == within(2e-9, value(solved(project, {"solver.method=direct"}), "back.liquor")));
}

TEST_CASE("too few passes give no results, and name what is still moving") {
  for (int passes = 1; passes <= 12; ++passes) {
    const char* method = passes < 10 ? "solver.method=newton" : "solver.method=direct";
    const Solution s = attempt(example("bayer_circuit"), {fmt::format("solver.max_passes={}", passes), method});
    CAPTURE(s.statusText());
    CHECK(s.status == SolveStatus::notConverged);
    CHECK(s.passes == passes);
    CHECK((contains(s.statusText(), "_seed: not converged") && contains(s.statusText(), "in the last pass")));
    CHECK_THROWS(s.number("product.d50"));
  }
}

TEST_CASE("a solve reports each pass and can be cancelled") {
  std::stop_source stop;
  int seen = 0;
  const auto progress = [&](const PassRecord& record) {
    CHECK(record.pass == ++seen);
    if (seen == 3) stop.request_stop();
  };
  const Solution s =
      solve(Flowsheet::compile(example("bayer_circuit"), standardUnits()), {nullptr, stop.get_token(), progress});
  CHECK(s.status == SolveStatus::cancelled);
  CHECK(seen == 3);
}

TEST_CASE("a warm start gives the cold answer, also after large edits") {
  const Project sample = example("bayer_circuit");
  const Solution start = solved(sample, {"liquor_feed.liquor.nacl=5"});
  const std::vector<Settings> edits{{"liquor_feed.liquor.nacl=5.1"},
                                    {},
                                    {"agglomerator.agglomeration.factor=6"},
                                    {"size_grid.refine=2", "size_grid.max=600"},
                                    {"liquor_feed.liquor.flow=100"},
                                    {"agglomerator.nucleation.on=false", "grower.nucleation.on=false"},
                                    {"liquor_feed.liquor.flow=0"}};
  for (const Settings& edit : edits) {
    const Solution cold = solved(sample, edit);
    const Solution warm = attempt(sample, edit, &start);
    REQUIRE(warm.solved());
    CHECK(std::abs(value(warm, "fine_seed.solids") - value(cold, "fine_seed.solids")) <=
          2e-9 * value(cold, "fine_seed.solids"));
    CHECK(attempt(sample, {}, &warm).number("product.d50").value() ==
          within(2e-9, value(solved(sample), "product.d50")));
  }
  CHECK(attempt(sample, edits[0], &start).passes < start.passes);
}

TEST_CASE("a warm start finishes a tank whose change the torn streams do not show") {
  const Project project = recycle(1e-25, R"({"type": "precipitator", "volume": 3000, "growth": {}})");
  const Solution start = attempt(project, {"split.split.back=0.1"});
  // Given a slope, a solve begins with a quick pass, and from this start that leaves no residual.
  Solution dry = solved(project);
  dry.memory = start.memory;
  for (const Solution* from : std::array<const Solution*, 2>{&start, &dry}) {
    const Solution warm = attempt(project, {"unit.growth.factor=2"}, from);
    CHECK(value(warm, "out.d50") == within(1e-9, value(solved(project, {"unit.growth.factor=2"}), "out.d50")));
  }
}

TEST_CASE("where only the empty state exists it is the answer, with the reason") {
  const Solution noNuclei =
      solved(example("bayer_circuit"), {"agglomerator.nucleation.on=false", "grower.nucleation.on=false"});
  CHECK(contains(messagesOf(noNuclei), "nothing in it makes new particles"));
  for (const std::string method : {"newton", "direct"}) {
    const Solution washedOut =
        solved(example("bayer_circuit"), {"liquor_feed.liquor.flow=40000", "solver.method=" + method});
    CHECK(contains(messagesOf(washedOut), "washes out"));
    CHECK(value(washedOut, "pump_off.solids") == 0);
  }
  const Solution noSeed = solved(example("single_tank"), {"feed.solids.flow=0"});
  CHECK(contains(messagesOf(noSeed), "no seed reaches it"));
  CHECK((value(noNuclei, "product.solids") == 0 && !noSeed.number("product.d50")));
}

TEST_CASE("a trace of seed in the feed changes nothing that shows") {
  const double unfed = value(solved(example("bayer_circuit")), "product.d50");
  CHECK(value(solved(example("bayer_circuit"), {"charge_feed.solids.flow=1e-9"}), "product.d50") ==
        within(1e-8, unfed));
}

TEST_CASE("a solution names the routes that found it") {
  const auto routeOf = [](const Solution& solution) {
    return solution.read(solution.flowsheet->resolve("solver.route")).text;
  };
  const Project sample = example("bayer_circuit");
  const Solution cold = solved(sample);
  CHECK(routeOf(cold) == "coarse_first");
  CHECK(routeOf(attempt(sample, {"agglomerator.agglomeration.factor=1.1"}, &cold)) == "warm");
  CHECK(routeOf(solved(sample, {"size_grid.refine=1"})) == "cold");
  CHECK(routeOf(solved(example("grinding"))) == "unseeded");
  CHECK(routeOf(solved(example("single_tank"))) == "one_pass");
}
