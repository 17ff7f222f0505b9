// The fish-hook, and partitions fitted to a survey.
#include <algorithm>
#include <cmath>

#include "tests/support/plants.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

Project hooked() {
  return with(oneUnit(R"({"type": "cyclone", "bypass": 0.3,
      "partition": {"model": "whiten", "d50": 40, "sharpness": 2.5, "beta": 0.8}})"),
              {"feed.solids.psd.sigma=2"});
}

double toUnderflow(const Solution& s, std::size_t cell) {
  return streamOf(s, "unit.underflow").cells[cell] / streamOf(s, "in").cells[cell];
}

/// The same cyclone, known only by what a laboratory would report of its three streams.
Project surveyed(const Solution& truth, std::string_view curve, int decimals = 12) {
  Project project = truth.flowsheet->project();
  project.set("unit.partition", surveyOf(truth, curve, {3, 5, 8, 12, 16, 20, 25, 32, 45, 63, 90, 125, 180}, decimals));
  project.erase("unit.bypass");
  return project;
}

}  // namespace

TEST_CASE("Whiten's partition follows its formula, cuts at d50, and is Lynch's without a hook") {
  const Solution s = solved(hooked());
  const auto curve = [](double b, double x) {
    return 1 - (1 + 0.8 * b * x) * (std::exp(2.5) - 1) / (std::exp(2.5 * b * x) + std::exp(2.5) - 2);
  };
  double b = 1;
  for (int round = 0; round < 100; ++round) b = std::log((2 * (1 + 0.8 * b) - 1) * (std::exp(2.5) - 1) + 1) / 2.5;
  REQUIRE(curve(b, 1) == within(1e-12, 0.5));
  const Solution lynch = solved(hooked(), {"unit.partition.model=lynch"});
  const Solution plain = solved(hooked(), {"unit.partition.beta=0"});
  double least = 1;
  for (std::size_t cell = 0; cell < 140; ++cell) {
    const double x = s.flowsheet->grid().sizes()[cell] / 40;
    CHECK(toUnderflow(s, cell) == within(1e-10, 0.3 + 0.7 * curve(b, x)));
    CHECK(toUnderflow(plain, cell) == toUnderflow(lynch, cell));
    least = std::min(least, toUnderflow(s, cell));
  }
  CHECK(least < 0.25);
  CHECK(s.messages.empty());
}

TEST_CASE("a fish-hook never takes a flow below zero, and says where it would") {
  Project byDensity = with(hooked(), {"unit.underflow_solids=0.6"});
  byDensity.erase("unit.bypass");
  for (const Project& project :
       {with(hooked(), {"unit.bypass=0.05"}), byDensity, with(byDensity, {"unit.type=thickener"})}) {
    const Solution s = solved(project, {"unit.partition.beta=3"});
    CHECK(std::ranges::min(streamOf(s, "unit.underflow").cells) >= 0);
    CHECK(s.massError() < 1e-13);
    CHECK(contains(messagesOf(s), "fish-hook needs a bypass of at least"));
    if (project.find("unit.bypass") == nullptr) CHECK(value(s, "unit.underflow.solids_fraction") == within(1e-12, 0.6));
  }
}

TEST_CASE("a survey gives back the partition that made it") {
  for (const std::string curve : {"whiten", "lynch", "rosin_rammler"}) {
    CAPTURE(curve);
    const Solution truth = solved(hooked(), {"unit.partition.model=" + curve});
    for (const auto& [decimals, tolerance] : {std::pair{12, 2e-3}, {3, 0.05}}) {
      const Solution s = solved(surveyed(truth, curve, decimals));
      CHECK(value(s, "unit.survey.d50") == within(tolerance, 40));
      CHECK(value(s, "unit.survey.sharpness") == within(tolerance, 2.5));
      CHECK(value(s, "unit.bypass") == within(tolerance, 0.3));
      if (curve == "whiten") CHECK(value(s, "unit.survey.beta") == within(4 * tolerance, 0.8));
      CHECK(value(s, "unit.survey.solids_recovery") == within(tolerance, value(truth, "unit.solids_recovery")));
      CHECK(value(s, "unit.survey.misfit") < 0.05);
      CHECK(s.messages.empty());
    }
  }
}

TEST_CASE("the measured curve itself reproduces a survey, in a cyclone or a thickener") {
  const Solution truth = solved(hooked());
  const Project table = surveyed(truth, "table");
  for (const Solution& s : {solved(table), solved(table, {"unit.type=thickener", "unit.underflow_solids=0.5"})}) {
    for (const char* tag : {"unit.underflow.solids", "unit.underflow.d50", "unit.overflow.d50"})
      CHECK(value(s, tag) == within(3e-3, value(truth, tag)));
  }
  const Solution moved = solved(surveyed(truth, "whiten"), {"unit.partition.d50_factor=1.5"});
  CHECK(value(moved, "unit.solids_recovery") ==
        within(2e-3, value(solved(hooked(), {"unit.partition.d50=60"}), "unit.solids_recovery")));
}

TEST_CASE("a survey that cannot be is refused, and one that fits badly says so") {
  const Project good = surveyed(solved(hooked()), "lynch");
  Project swapped = good;
  swapped.set("unit.partition.overflow", *good.find("unit.partition.underflow"));
  swapped.set("unit.partition.underflow", *good.find("unit.partition.overflow"));
  CHECK(contains(faultsOf(swapped), "changed places"));
  CHECK(contains(faultsOf(good, {R"(unit.partition.feed={"d50": 90, "sigma": 1.5})"}), "does not lie between"));
  CHECK(contains(faultsOf(good, {R"(unit.partition.feed={"d50": 30, "sigma": 1.4})"}), "misses the survey"));
}
