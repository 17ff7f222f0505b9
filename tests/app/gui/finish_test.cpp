#include <QComboBox>
#include <QDockWidget>
#include <QLabel>
#include <QSettings>
#include <QTextBlock>
#include <QTextBrowser>

#include "app/gui/plots/plot.hpp"
#include "app/gui/window/workbench.hpp"
#include "app/gui/wording.hpp"
#include "tests/app/gui/desk.hpp"

namespace gibbsflow::testing {

TEST_CASE("people read names, and find the key in the tool tip") {
  Desk desk("bayer_circuit.json");
  desk.clickOnDrawing("T1");
  const auto& law = dynamic_cast<QComboBox&>(*desk.row("growth.model").focusProxy());
  CHECK(law.currentText() == "White–Bateman");
  CHECK(law.currentData(Qt::ToolTipRole).toString().contains("white_bateman"));
  const QLabel& pin = desk.find<QLabel>({}, &desk.find<QWidget>("product.passing_45"));
  CHECK(pin.text() == "product passing 45 µm");
  CHECK(pin.toolTip().contains("product.passing_45"));
  desk.snap("window");
}

TEST_CASE("messages have names for keys, but keep what they quote and the user's own names") {
  CHECK(gui::humanText("white_bateman needs T1.a_c above 0.3, so raise size_grid.max.") ==
        "White–Bateman needs T1 A/C above 0.3, so raise size grid max.");
  for (const char* kept : {R"(fine_seed has no key "a_c")", "seed.csv, row 2.1", "pass --set T1.volume=3"})
    CHECK(gui::humanText(kept) == kept);
  const DisplayUnits us(Project::parse(R"({"format": 1, "display_units": {"set": "us"}})"));
  CHECK(gui::rangeText({.dimension = &dim::temperature, .range = {0, 300}}, us) == "from 32 to 572 °F");
}

TEST_CASE("F1 opens the manual at the selected unit, and at the parameter that has the focus") {
  Desk desk("bayer_circuit.json");
  desk.clickOnDrawing("classifier");
  desk.press(Qt::Key_F1);
  auto& manual = *desk.window.findChild<QTextBrowser*>("manual");
  CHECK(manual.textCursor().block().text() == "cyclone");
  manual.close();
  desk.clickOnDrawing("T1");
  desk.row("agglomeration.cutoff").setFocus();
  desk.press(Qt::Key_F1);
  CHECK(manual.textCursor().block().text() == "agglomeration.cutoff");
  CHECK(manual.viewport()->rect().intersects(manual.cursorRect()));
  CHECK(manual.toPlainText().contains("white_bateman: "));  // in a cell of several lines
  desk.snap("manual", &manual);
}

TEST_CASE("the keyboard walks along the flow") {
  Desk desk("bayer_circuit.json");
  desk.clickOnDrawing("T4");
  desk.press(Qt::Key_PageDown);
  CHECK(desk.document.selection() == QStringList{"T5"});
  desk.press(Qt::Key_PageUp);
  CHECK(desk.document.selection() == QStringList{"T4"});
}

TEST_CASE("a panel that has been moved is there the next time") {
  {
    Desk desk("single_tank.json");
    auto& inspector = desk.find<QDockWidget>("inspector");
    CHECK(inspector.features().testFlag(QDockWidget::DockWidgetMovable));
    desk.find<gui::Workbench>().addDockWidget(Qt::LeftDockWidgetArea, &inspector);
    desk.window.close();
  }
  Desk desk("single_tank.json");
  CHECK(desk.find<gui::Workbench>().dockWidgetArea(&desk.find<QDockWidget>("inspector")) == Qt::LeftDockWidgetArea);
  QSettings().clear();
}

TEST_CASE("the partition plot shows the actual curve, with its bypass") {
  Desk desk("bayer_circuit.json");
  desk.openTab("Kernel and partition");
  const gui::Chart& chart = desk.findAll<gui::Plot>().back()->chart();
  REQUIRE(chart.series.size() == 2);
  int compared = 0;
  for (std::size_t i = 0; i < chart.series[0].y.size(); ++i) {
    if (std::isnan(chart.series[0].y[i])) continue;
    CHECK(chart.series[0].y[i] == within(1e-9, 0.2 + 0.8 * chart.series[1].y[i]));
    ++compared;
  }
  CHECK(compared > 20);
  desk.snap("partition");
}

TEST_CASE("a failed solve's convergence plot shows that it failed") {
  Desk desk("bayer_circuit.json");
  desk.enter("max_passes", "3");
  desk.enter("refine", "3");
  desk.choose("method", "direct");
  desk.waitForSolve();
  desk.openTab("Convergence");
  const gui::Chart& chart = desk.find<gui::Plot>().chart();
  CHECK(chart.title.startsWith("Failed"));
  CHECK(std::ranges::count(chart.series, "Tolerance", &gui::Series::name) == 1);
  desk.snap("failed");
}

}  // namespace gibbsflow::testing
