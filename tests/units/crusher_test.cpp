#include <fmt/core.h>

#include <cmath>

#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

Solution crushed(std::string_view selection, std::string_view breakage, const Settings& settings = {}) {
  return solved(oneUnit(fmt::format(R"({{"type": "crusher", "selection": {}, "breakage": {}}})", selection, breakage)),
                settings);
}

}  // namespace

TEST_CASE("with its defaults, each pair of functions visibly breaks a feed") {
  for (const char* selection : {"constant", "austin", "whiten", "vogel"}) {
    for (const char* breakage : {"fines", "attrition", "austin", "broadbent_callcott"}) {
      const Solution s = crushed(fmt::format(R"({{"model": "{}"}})", selection),
                                 fmt::format(R"({{"model": "{}"}})", breakage), {"feed.solids.psd.d50=100"});
      CHECK(value(s, "out.d50") < 0.93 * value(s, "in.d50"));
    }
  }
}

TEST_CASE("fines and attrition make the particles that their mass stands for") {
  const double nucleus = particleMass(SizeGrid::defaultNucleus);
  for (const char* refine : {"size_grid.refine=1", "size_grid.refine=4"}) {
    const Solution fines = crushed(R"({"fraction": 1e-4})", R"({"model": "fines"})", {refine});
    CHECK(value(fines, "out.number") == within(1e-9, value(fines, "in.number") * (1 - 1e-4) + 50e-4 / nucleus));
    const Solution attrition = crushed(R"({"fraction": 1e-4})", R"({"model": "attrition"})", {refine});
    CHECK(value(attrition, "out.number") == within(1e-9, value(attrition, "in.number") + 25e-4 / nucleus));
  }
}

TEST_CASE("selection functions follow their formulas") {
  const auto check = [](std::string_view selection, const std::function<double(double)>& share) {
    const Solution s = crushed(selection, R"({"model": "fines"})");
    for (std::size_t i = 40; i < 80; i += 3) {
      CHECK(std::abs(1 - streamOf(s, "out").cells[i] / streamOf(s, "in").cells[i] -
                     share(s.flowsheet->grid().sizes()[i])) < 1e-13);
    }
  };
  check(R"({"model": "austin", "s1": 0.5, "l1": 40, "alpha": 2})",
        [](double size) { return std::min(size * size / 3200, 1.0); });
  check(R"({"model": "whiten", "k1": 20, "k2": 60, "k3": 2})", [](double size) {
    return size < 20 ? 0 : size > 60 ? 1 : 1 - std::pow((60 - size) / 40, 2);
  });
  check(R"({"model": "vogel", "f": 2, "k": 3, "w": 5, "w_min": "1000 J/kg"})",
        [](double size) { return 1 - std::exp(-0.024 * size); });
}

TEST_CASE("tables apply by size interval, on any grid") {
  for (const char* refine : {"size_grid.refine=1", "size_grid.refine=5"}) {
    const Solution s =
        crushed(R"({"model": "table", "sizes": [32, 1024], "fractions": [0.5]})",
                R"({"model": "table", "sizes": [8, 16, 32, 1024], "shares": [[0], [0], [0.25, 0.75]]})", {refine});
    const double broken = 0.5 * (100 - value(s, "in.passing_32"));
    CHECK(value(s, "out.passing_32") - value(s, "in.passing_32") == within(1e-12, broken));
    CHECK(value(s, "out.passing_16") - value(s, "in.passing_16") == within(1e-12, 0.25 * broken));
  }
  CHECK_THROWS_WITH(crushed("{}", R"({"model": "table", "sizes": [8, 16, 32], "shares": [[0, 1], [1, 0]]})"),
                    doctest::Contains("row 1 sends mass to a coarser"));
}

TEST_CASE("a crusher that breaks nothing says so") {
  CHECK(contains(messagesOf(crushed(R"({"model": "whiten", "k1": 900, "k2": 1000})", "{}")),
                 "notice: unit: nothing breaks"));
}
