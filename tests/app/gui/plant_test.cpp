#include <QAbstractButton>
#include <QComboBox>

#include "app/gui/plots/plot.hpp"
#include "tests/app/gui/desk.hpp"

namespace gibbsflow::testing {
namespace {

double valueAt(const gui::Series& curve, double x) {
  const std::size_t above = std::ranges::upper_bound(curve.x, x) - curve.x.begin();
  return std::lerp(curve.y.at(above - 1), curve.y.at(above),
                   (x - curve.x[above - 1]) / (curve.x[above] - curve.x[above - 1]));
}

}  // namespace

TEST_CASE("the liquor's law is plotted beside the others, with the tanks on it") {
  Desk desk("bayer_circuit.json");
  desk.openTab("Liquor");
  desk.clickOnDrawing("T4");
  const gui::Chart& chart = desk.find<gui::Plot>().chart();
  REQUIRE(chart.series.size() == 4);
  CHECK(chart.series[0].name == "Rosenberg–Healy, in use");
  CHECK(valueAt(chart.series[0], 70) == within(1e-4, desk.result("T4.saturation")));
  CHECK(chart.series[2].pointNames.at(9) == "T10");
  CHECK(chart.series[2].y.at(9) == within(1e-12, desk.result("T10.saturation")));
  CHECK(chart.series[3].y.at(9) == within(1e-12, desk.result("T10.alumina")));
  const double pitzer = valueAt(chart.series[1], 70) / desk.result("T4.caustic");
  desk.snap("liquor");

  desk.click(desk.find<QAbstractButton>("chooseLaw"));
  CHECK(desk.row("solubility.model").focusProxy()->hasFocus());
  desk.choose("solubility.model", "pitzer");
  desk.enter("solubility.factor", "0.9");
  CHECK(desk.result("T4.saturation") / desk.result("T4.caustic") == within(5e-3, 0.9 * pitzer));
  CHECK(chart.series[0].name == "Pitzer × 0.9, in use");
  CHECK(chart.series[0].y.at(7) == within(1e-12, 0.9 * chart.series.at(2).y.at(7)));

  desk.clickOnDrawing("T4");
  desk.choose(desk.find<QComboBox>("against"), "against caustic");
  desk.snap("liquor-caustic");
  for (const auto& [property, tag] : {std::pair{"Density", "T4.liquor_density"}, {"Viscosity", "T4.viscosity"}}) {
    desk.choose(desk.find<QComboBox>("property"), property);
    CHECK(valueAt(chart.series[0], desk.result("T4.caustic")) == within(1e-3, desk.result(tag)));
  }
}

TEST_CASE("a plant's own solubility is typed into the project's form") {
  Desk desk("single_tank.json");
  desk.openTab("Liquor");
  desk.click(desk.find<QAbstractButton>("chooseLaw"));
  desk.choose("solubility.model", "formula");
  desk.enter("solubility.formula", "=0.004 * temperature * caustic");
  CHECK(desk.result("tank.saturation") ==
        within(1e-12, 0.004 * desk.result("tank.temperature") * desk.result("tank.caustic")));
  CHECK(desk.find<gui::Plot>().chart().series.front().name == "Formula, in use");
  desk.snap("own-law");
}

TEST_CASE("a partition keeps its curve as a table or a survey, whose samples can be imported") {
  Desk desk("bayer_circuit.json");
  const double median = desk.result("product.d50");
  const std::string written = desk.written("classifier.partition");
  desk.clickOnDrawing("classifier");
  for (const char* law : {"table", "survey"}) {
    CAPTURE(law);
    desk.choose("partition.model", law);
    CHECK(desk.result("product.d50") == within(5e-3, median));
    desk.snap(QString("partition-") + law);
    if (law == std::string("survey")) CHECK(desk.findAll<QAbstractButton>("Import a size analysis…").size() == 3);
    desk.choose("partition.model", "rosin_rammler");
    CHECK(desk.written("classifier.partition") == written);
  }
  desk.choose("partition.model", "table");
  desk.choose("partition.model", "whiten");
  CHECK(desk.result("classifier.partition.d50") == within(5e-3, 70));
}

}  // namespace gibbsflow::testing
