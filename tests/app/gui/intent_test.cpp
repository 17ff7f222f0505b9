// No click changes what the user did not mean to change.
#include <QAbstractButton>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QTableWidget>
#include <QToolBar>

#include "app/gui/canvas/canvas_view.hpp"
#include "app/gui/canvas/painting/picture.hpp"
#include "core/model/project/json.hpp"
#include "tests/app/gui/desk.hpp"

namespace gibbsflow::testing {
namespace {

void set(Desk& desk, const char* tag, const char* json) {
  desk.document.edit("Prepare", [&](Project& project) { project.set(tag, parseJson(json)); });
}

void clickLink(Desk& desk, const QString& text, const QString& path = {}) {
  desk.click(desk.find<QAbstractButton>(text, path.isEmpty() ? nullptr : &desk.row(path)));
}

void toggle(Desk& desk, const QString& path) {
  desk.click(*desk.row(path).focusProxy());
}

}  // namespace

TEST_CASE("a size table keeps its curve in each of its forms") {
  for (const char* table :
       {R"({"model": "table", "sizes": [20, 45, 63, 90, 125], "passing": [0.03, 0.27, 0.58, 0.86, 0.97]})",
        R"({"model": "table", "sizes": ["0.15 mm", 75, 45, 0], "shares": [2, 30, 40, 28]})",
        R"({"model": "table", "sizes": [30, 60, 90], "retained": [0.9, 0.4, 0]})"}) {
    Desk desk("single_tank.json");
    set(desk, "feed.solids.psd", table);
    desk.select({"feed"});
    const double median = desk.result("feed.outlet.d50");
    const double surface = desk.result("feed.outlet.ssa");
    for (const char* form : {"Give passing", "Give retained", "Give shares", "Give retained", "Give passing"}) {
      if (desk.findAll<QAbstractButton>(form).empty()) continue;  // it is the present one
      CAPTURE(table);
      CAPTURE(form);
      clickLink(desk, form);
      CHECK(contains(desk.written("feed.solids.psd"), form + 5));
      CHECK(desk.result("feed.outlet.d50") == within(1e-8, median));
      CHECK(desk.result("feed.outlet.ssa") == within(1e-7, surface));
    }
  }
}

TEST_CASE("another law of distribution has the same median and spread, and the first comes back as it was") {
  Desk desk("single_tank.json");
  set(desk, "feed.solids.psd", R"({"model": "lognormal", "d50": "58 um", "sigma": 1.7})");
  const std::string written = desk.written("feed.solids.psd");
  desk.select({"feed"});
  for (const char* law : {"table", "rosin_rammler"}) {
    desk.choose("solids.psd.model", law);
    CHECK(desk.result("feed.outlet.d50") == within(3e-3, 58));
    CHECK(desk.result("feed.outlet.d84.13") / desk.result("feed.outlet.d15.87") == within(5e-3, 1.7 * 1.7));
  }
  desk.choose("solids.psd.model", "lognormal");
  CHECK(desk.written("feed.solids.psd") == written);
}

TEST_CASE("a number and its table give the same answer, and a table comes back as it was") {
  Desk desk("single_tank.json");
  set(desk, "tank.agglomeration.rate", R"({"model": "growth", "beta4": 0.07})");
  desk.select({"tank"});
  const double median = desk.result("tank.d50");
  clickLink(desk, "Give it as a table", "agglomeration.rate.beta4");
  CHECK(desk.result("tank.d50") == within(1e-9, median));

  const char* table = R"({"temperature": [60, 90], "values": [0.04, 0.01]})";
  set(desk, "tank.agglomeration.rate.beta4", table);
  const double tabulated = desk.result("tank.d50");
  clickLink(desk, "Give it as one value");
  CHECK(desk.result("tank.d50") == within(1e-6, tabulated));
  clickLink(desk, "Give it as a table", "agglomeration.rate.beta4");
  CHECK(desk.written("tank.agglomeration.rate.beta4") == table);
  clickLink(desk, "With shear rate");
  CHECK(desk.written("tank.agglomeration.rate.beta4.values") == "[[0.04, 0.04], [0.01, 0.01]]");
}

TEST_CASE("a liquor keeps its strength when the concentration that replaced a ratio is cleared") {
  Desk desk("bayer_circuit.json");
  desk.select({"liquor_feed"});
  desk.enter("liquor.alumina", "156");
  desk.enter("liquor.alumina", "");
  CHECK(desk.result("pregnant.alumina") == within(1e-9, 156));
}

TEST_CASE("a group that is switched off comes back as it was, even after saving") {
  Desk desk("single_tank.json");
  const double median = desk.result("tank.d50");
  const std::string liquor = desk.written("feed.liquor");
  desk.select({"feed"});
  toggle(desk, "liquor");
  CHECK(desk.written("feed.liquor") == "none");
  desk.document.reset(Project::parse(desk.document.written().text()));
  desk.select({"feed"});
  for (const char* group : {"liquor", "solids", "solids"}) toggle(desk, group);
  CHECK(desk.written("feed.liquor") == liquor);
  CHECK(desk.result("tank.d50") == within(1e-10, median));
  CHECK_FALSE(contains(desk.document.written().text(), "set_aside"));
}

TEST_CASE("a new law starts from its own defaults, and the old one comes back as it was") {
  for (const QString owner : {"agglomerator", "T1"}) {
    Desk desk("bayer_circuit.json");
    desk.menu("Live solving");
    const Value before = desk.document.project().root();
    desk.select({owner});
    desk.choose("agglomeration.rate.model", "growth");
    CHECK(desk.document.flowsheet()->resolve("T1.agglomeration.rate.order").constant.number() == 1);
    desk.enter("agglomeration.rate.order", "1.5");
    desk.choose("agglomeration.rate.model", "supersaturation");
    for (const char* part : {"presets", "units"})
      CHECK(inlineJson(*desk.document.project().root().find(part)) == inlineJson(*before.find(part)));
    desk.choose("agglomeration.rate.model", "growth");
    CHECK(desk.document.flowsheet()->resolve("T1.agglomeration.rate.order").constant.number() == 1.5);
  }
}

TEST_CASE("a cut size carries over to another partition, and a bypass survives a predicted cyclone") {
  Desk desk("bayer_circuit.json");
  desk.menu("Live solving");
  desk.select({"classifier"});
  desk.enter("partition.d50", "83");
  desk.choose("partition.model", "lynch");
  CHECK(desk.written("classifier.partition.d50") == R"("83 um")");
  desk.choose("partition.model", "plitt");
  desk.choose("partition.model", "lynch");
  CHECK(desk.written("classifier.partition.d50") == R"("83 um")");
  CHECK(desk.written("classifier.bypass") == "0.2");
}

TEST_CASE("typing over a preset offers the preset, and a slider or study that has gone dead says why") {
  Desk desk("bayer_circuit.json");
  desk.select({"T1", "T2", "T3"});
  desk.enter("agglomeration.factor", "2");
  const std::string why = "no effect: T1, T2 and T3 override it";
  CHECK(contains(desk.find<QLabel>("effect").text().toStdString(), why));
  desk.snap("overridden");
  desk.menu("Studies");
  CHECK(contains(desk.find<QLabel>("faults").text().toStdString(), why));
  desk.menu("Flowsheet");
  const double median = desk.result("product.d50");
  clickLink(desk, "Set it in the preset instead");
  CHECK(desk.written("agglomerator.agglomeration.factor") == "2");
  CHECK(desk.written("T2.agglomeration") == "none");
  CHECK(desk.findAll<QLabel>("effect").empty());
  CHECK(desk.result("product.d50") == within(1e-8, median));
}

TEST_CASE("the drawing's commands do nothing while another page hides it") {
  Desk desk("bayer_circuit.json");
  desk.clickOnDrawing("T4");
  desk.menu("Studies");
  for (const char* command : {"Delete", "Cut", "Duplicate", "Mirror", "Take off line"}) desk.menu(command);
  CHECK(desk.document.undoStack().count() == 0);
  desk.menu("Flowsheet");
  desk.menu("Delete");
  CHECK(desk.written("T4") == "none");
}

TEST_CASE("a bare number is read in the unit that its box shows") {
  Desk desk("single_tank.json");
  set(desk, "feed.solids.psd",
      R"({"model": "table", "sizes": ["0.02 mm", "0.06 mm", "0.2 mm"], "passing": [0, 0.5, 1]})");
  desk.select({"tank"});
  desk.enter("temperature", "176 F");
  desk.enter("temperature", "175");
  CHECK(desk.result("tank.temperature") == within(1e-12, (175 - 32) / 1.8));
  desk.select({"feed"});
  auto& table = desk.find<QTableWidget>();
  table.setFocus();
  table.setCurrentCell(1, 0);
  desk.press(Qt::Key_F2);
  desk.type(*desk.window.focusWidget(), "0.07");
  CHECK(desk.written("feed.solids.psd.sizes.2") == R"("0.07 mm")");
}

TEST_CASE("a mixed switch asks which way, and names the units that would change") {
  Desk desk("bayer_circuit.json");
  desk.menu("Live solving");
  desk.select({"T2", "T3", "T4", "T5"});
  toggle(desk, "agglomeration");
  CHECK(desk.document.undoStack().count() == 0);
  desk.pick("Switch it off in T2 and T3");
  CHECK(desk.written("T3.agglomeration.on") == "false");
  CHECK(desk.written("T4.agglomeration") == "none");
}

TEST_CASE("what is typed for one tank never reaches the next") {
  Desk desk("bayer_circuit.json");
  desk.select({"T4"});
  desk.enter("volume", "lots");
  desk.clickOnDrawing("T5");
  CHECK(dynamic_cast<QLineEdit&>(*desk.row("volume").focusProxy()).text() == "4500");
  CHECK(desk.problem("volume").empty());
  replaceText(*desk.row("volume").focusProxy(), "4000");
  desk.document.setSelection({"T6"});
  desk.settle();
  CHECK(desk.written("T5.volume") == R"("4000 m3")");
  CHECK(desk.written("T6.volume") == "none");
}

TEST_CASE("every flow on the drawing says what it is") {
  Desk desk("bayer_circuit.json");
  const gui::pfd::Picture& picture = desk.find<gui::CanvasView>().picture();
  CHECK(picture.streams()[*desk.document.flowsheet()->findStream("product")].caption.lines.front() == "solids 133 t/h");
  for (const auto* items : {&picture.units(), &picture.streams()}) {
    for (const gui::pfd::Picture::Item& item : *items) {
      for (const QString& line : item.caption.lines) CHECK((!line.endsWith("t/h") || line.front().isLetter()));
    }
  }
}

TEST_CASE("every page fits a screen of 1920 by 1080 at 200 per cent") {
  constexpr QSize room(960, 540 - 60);  // less a title bar and a panel
  Desk desk("bayer_circuit.json");
  desk.document.edit("Prepare", [](Project& project) { project.root()["scenarios"]["winter"] = Value::object(); });
  desk.select({"T1"});
  desk.window.resize(room);
  desk.menu("Reset the layout");
  CHECK(desk.find<gui::CanvasView>().height() >= 150);
  auto& toolbar = desk.find<QToolBar>();
  for (QAction* page : toolbar.actions()) {
    if (page->actionGroup() == nullptr) continue;
    CAPTURE(page->text().toStdString());
    REQUIRE(toolbar.widgetForAction(page)->isVisible());
    desk.click(*toolbar.widgetForAction(page));
    CHECK(desk.window.size() == room);
    desk.snap("small-" + page->data().toString());
  }
}

}  // namespace gibbsflow::testing
