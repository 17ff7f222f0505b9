#include <fmt/core.h>

#include <cmath>
#include <fstream>
#include <sstream>

#include "core/model/parameters/reading.hpp"
#include "core/model/project/json.hpp"
#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"
#include "units/kinetics/agitation.hpp"
#include "units/kinetics/kernels.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

double kernelAt(std::string_view entry, double larger, double smaller) {
  const Value written = parseJson(entry);
  Reading reading{.own = &written};
  Kernel kernel;
  reading.run([&](Parameters& in) { kernel = readKernel(in); });
  REQUIRE(!reading.faulty);
  return kernel(larger, smaller);
}

Solution stirred(const Settings& settings) {
  return solved(with(example("single_tank"), {"tank.agitation.speed=30", "tank.agitation.diameter=5"}), settings);
}

}  // namespace

TEST_CASE("kernels give values worked by hand for 30 and 10 µm") {
  const std::pair<const char*, double> cases[]{
      {R"({})", 1},
      {R"({"model": "ilievski"})", 1.0 / 40},
      {R"({"model": "ilievski", "mean_exponent": -1})", 1.0 / 30},
      {R"({"model": "ilievski", "mean_exponent": 1e-13})", 1 / std::sqrt(1200.0)},
      {R"({"model": "ilievski", "mean_exponent": 1e12})", 1.0 / 60},
      {R"({"model": "brownian"})", 16.0 / 3},
      {R"({"model": "smoluchowski"})", 64000},
      {R"({"model": "golovin"})", 28000},
      {R"({"model": "differential_force"})", 1600 * 800},
      {R"({"model": "david_rijkeboer", "ratio": 0.01, "transition_size": 40, "max_size": 80, "sharpness": 2})",
       320 + 0.5 * 160 * 0.75},
      {R"({"model": "builder", "terms": [{"function": "sum", "n": 3, "b": 1e-6}]})", 64000},
      {R"({"model": "builder", "terms": [{"function": "difference", "m": 2, "a": 1e12}, {"function": "mean", "b": 1e-5, "c": 2, "divide": true}]})",
       200},
      {R"({"model": "builder", "terms": [{"function": "product"}, {"function": "max", "n": -1}, {"function": "min", "divide": true}]})",
       1},
  };
  for (const auto& [entry, expected] : cases) CHECK(kernelAt(entry, 30, 10) == within(1e-11, expected));
  CHECK(
      kernelAt(
          R"({"model": "david_rijkeboer", "ratio": 1, "transition_size": 40, "max_size": 80, "sharpness": 2, "min_size": 41})",
          30, 10) == 0);
}

TEST_CASE("a kernel that is negative or infinite anywhere is refused, with the sizes") {
  for (const char* term :
       {R"({"function": "max", "a": -1, "b": 500e-6, "c": 1})", R"({"function": "difference", "divide": true})"}) {
    const std::string said =
        faultsOf(example("single_tank"),
                 {fmt::format(R"(tank.agglomeration.kernel={{"model": "builder", "terms": [{}]}})", term)});
    CHECK((contains(said, "tank.agglomeration.kernel: the kernel is") && contains(said, "for sizes")));
  }
}

TEST_CASE("a beta4 table is interpolated over temperature and the tank's shear rate") {
  const double shear = std::sqrt(5 * 0.125 * 3125 / 3000 / 1e-6);
  const std::string table =
      R"(tank.agglomeration.rate.beta4={"temperature": [70, 80], "shear_rate": [400, 1000], "values": [[0.01, 0.04], [0.02, 0.05]]})";
  const Solution s = stirred({table});
  CHECK(value(s, "tank.agitation.shear_rate") == within(1e-12, shear));
  CHECK(value(s, "product.d50") ==
        within(1e-11,
               value(stirred({fmt::format("tank.agglomeration.rate.beta4={}", 0.016 + 0.03 * (shear - 400) / 600)}),
                     "product.d50")));
  CHECK(s.messages.empty());
  CHECK(contains(messagesOf(stirred({table, "tank.temperature=60"})), "60 °C lies outside the beta4 table"));
  CHECK(contains(messagesOf(stirred({table, "tank.agitation.speed=5"})), "1/s lies outside"));
  CHECK(contains(faultsOf(example("single_tank"), {table}), "needs an \"agitation\""));
}

TEST_CASE("Mumtaz's rate peaks where its source says, and zones weigh it by volume") {
  const Cementation law;
  CHECK(law.cemented(11.7e-15) > std::max(law.cemented(11.6e-15), law.cemented(11.8e-15)));
  CHECK(Cementation{.refined = true}.collisionConstant(10) == within(1e-12, 1.2944e-14));

  const Settings mumtaz{"tank.agglomeration.rate.model=mumtaz", "tank.agglomeration.collision=null",
                        "tank.agitation.speed=1",
                        R"(tank.agitation.zones=[{"volume": 0.2, "power": 0.8}, {"volume": 0.8, "power": 0.2}])"};
  const Solution s = stirred(mumtaz);
  const auto beta0 = [&](double shear) {
    const double x = 4.0 / 3 * shear;
    return 1.209e-15 * x * std::exp(-8.3e-3 * x * x + 0.109 * x - 0.514);
  };
  const double shear = value(s, "tank.agitation.shear_rate");
  CHECK(value(s, "tank.agglomeration_rate") == within(1e-12, 3600 * (0.2 * beta0(2 * shear) + 0.8 * beta0(shear / 2))));
  CHECK_THROWS_WITH(stirred({mumtaz[0]}),
                    doctest::Contains("\"collision\" applies only with a rate other than mumtaz"));
}

TEST_CASE("scale-up reproduces the published table within its rounding") {
  std::ifstream table(sourcePath("tests/data/scale_up.tsv"));
  std::string line;
  std::getline(table, line);
  std::string speed;
  int rows = 0;
  for (std::string impeller, held, volume; table >> impeller >> held >> volume; ++rows) {
    std::array<std::string, 5> published;
    for (std::string& figure : published) table >> figure;
    if (held == "base") speed = published[1] + " rev/s";
    const std::string out =
        runGibbsflow({"scale-up", "--impeller", impeller, "--volume", "100 L", "--speed", speed, "--to", volume}).out;
    std::istringstream row(out.substr(out.find("\n" + held + ",") + held.size() + 2));
    std::array<double, 7> ours{};
    for (double& figure : ours) (row >> figure).ignore();
    // Half a unit in the last printed digit, and the same of the base speed, which ε takes to the third power.
    const std::array<std::pair<double, double>, 5> compared{
        {{ours[1], 0}, {ours[3], 1}, {ours[4], 1}, {ours[5], 3}, {ours[6], 1}}};
    const auto halfUnit = [](const std::string& figure, int digits) {
      return 0.5 * std::pow(10, std::floor(std::log10(std::stod(figure))) + 1 - digits) / std::stod(figure);
    };
    // One Re was rounded twice: its own row's N D²/ν is 1.549e5, and is printed as 1.6e5.
    if (published[2] == "1.6e5") published[2] = "1.55e5";
    for (std::size_t k = 0; k < published.size(); ++k) {
      CHECK(compared[k].first ==
            within(halfUnit(published[k], k == 2 ? 2 : 3) + compared[k].second * halfUnit(speed, 3),
                   std::stod(published[k])));
    }
  }
  CHECK(rows == 12);
}
