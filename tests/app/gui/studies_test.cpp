#include <QClipboard>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMessageBox>
#include <QPushButton>
#include <QTableView>
#include <QToolButton>
#include <QTreeWidget>

#include "app/gui/plots/plot.hpp"
#include "app/gui/studies/studies_page.hpp"
#include "app/gui/text.hpp"
#include "core/import/table.hpp"
#include "core/model/project/json.hpp"
#include "tests/app/gui/desk.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

constexpr const char* factor = "agglomerator.agglomeration.factor";

/// The sample, open at the page of studies.
struct StudyDesk : Desk {
  explicit StudyDesk(const std::string& example = "bayer_circuit.json") : Desk(example) { menu("Studies"); }

  void fill(const QString& place, const QString& text) { type(find<QLineEdit>(place), text); }
  void push(const QString& button) { click(find<QAbstractButton>(button)); }
  std::string label(const QString& name) { return find<QLabel>(name).text().toStdString(); }
  const gui::Chart& chart() { return find<gui::Plot>().chart(); }

  void waitForStudy() {
    const gui::StudiesPage& page = find<gui::StudiesPage>();
    REQUIRE(QTest::qWaitFor([&page] { return !page.running(); }, 120'000));
    settle();
  }
  void run() {
    push("run");
    waitForStudy();
  }
  void clickPoint(double x, double y) {
    auto& plot = find<gui::Plot>();
    const QPoint point = plot.positionOf(x, y);
    QWidget* canvas = plot.childAt(point);
    QTest::mouseClick(canvas, Qt::LeftButton, {}, canvas->mapFrom(&plot, point));
    settle();
  }
  void clickRun(int row, Qt::KeyboardModifiers modifiers = {}) {
    auto& runs = find<QTreeWidget>("runs");
    QTest::mouseClick(runs.viewport(), Qt::LeftButton, modifiers, runs.visualItemRect(runs.topLevelItem(row)).center());
    settle();
  }
};

}  // namespace

TEST_CASE("the sample's study runs with one click, on two axes, and a click on a point opens that case") {
  StudyDesk desk;
  desk.run();
  CHECK(desk.label("verdict") == "17 of 17 cases solved.");
  const gui::Chart chart = desk.chart();
  REQUIRE(chart.series.size() == 2);
  CHECK(chart.right.title == "product solids (t/h)");
  CHECK(chart.series[0].y.at(8) == within(0.005, 121.97));
  CHECK(chart.series[1].y.at(8) == within(0.005, 126.11));

  desk.snap("studies");
  desk.clickPoint(2, chart.series[0].y[8]);
  CHECK(desk.findAll<gui::StudiesPage>().empty());
  CHECK(desk.written(factor) == "2");
  CHECK(desk.result("product.d50") == within(1e-7, chart.series[0].y[8]));
  desk.menu("Studies");
  CHECK(desk.findAll<QLabel>("stale").empty());
  desk.document.undoStack().undo();
  CHECK_FALSE(desk.document.modified());

  desk.choose(desk.find<QComboBox>("Left axis"), "product passing 45");
  CHECK(desk.chart().series[0].y.at(0) == within(0.02, 7.6713));
  auto& cases = desk.find<QTableView>("Cases");
  QTest::keyClick(&cases, Qt::Key_C, Qt::ControlModifier);
  CHECK(QApplication::clipboard()->text().count('\n') == 18);
}

TEST_CASE("a second parameter gives contour maps, whose points open their cases") {
  StudyDesk desk;
  desk.fill("vary.1.count", "3");
  desk.push("vary.add");
  desk.fill("vary.2.tag", "T1.temperature");
  CHECK(desk.find<QLineEdit>("vary.2.from").text() == "73");
  desk.fill("vary.2.from", "353,15 K");
  desk.fill("vary.2.to", "76");
  desk.fill("vary.2.count", "5");
  desk.run();
  CHECK(desk.findAll<gui::Plot>().size() == 2);
  const gui::HeatMap map = desk.chart().map.value();
  CHECK(map.x == std::vector<double>{76, 77, 78, 79, 80});
  CHECK(map.values.at(5 + 2) == within(0.005, 121.97));

  desk.clickPoint(77, 2);
  CHECK(desk.result("T1.temperature") == within(1e-12, 77));
  CHECK(desk.result("product.d50") == within(1e-7, map.values[5 + 1]));
}

TEST_CASE("curves fill in as a sweep runs; cancelled, it keeps its cases and goes on from them") {
  StudyDesk desk;
  desk.fill("vary.1.count", "90000");
  const auto points = [&desk] {
    const QList<gui::Plot*> plots = desk.findAll<gui::Plot>();
    return plots.empty() || plots[0]->chart().series.empty() ? 0 : plots[0]->chart().series[0].x.size();
  };
  std::size_t kept = 0;
  for (int turn = 0; turn < 2; ++turn) {
    desk.push("run");
    REQUIRE(QTest::qWaitFor([&] { return desk.label("verdict") == "Running…" && points() > kept; }, 60'000));
    CHECK(desk.find<QPushButton>("run").text() == "Cancel");
    desk.run();
    CHECK(contains(desk.label("verdict"), "not yet run"));
    CHECK(points() > kept);
    kept = points();
  }
  desk.openTab("Runs");
  CHECK(desk.find<QTreeWidget>("runs").topLevelItem(0)->text(2) == "cancelled");
}

TEST_CASE("a new tune study finds its value, which one click applies, or says what can be reached") {
  StudyDesk desk;
  desk.menu("Tune");
  desk.fill("targets.1.value", "50");
  desk.run();
  CHECK(contains(desk.label("verdict"), "out of reach"));
  CHECK(desk.findAll<QPushButton>("open").empty());

  desk.fill("targets.1.value", "4.7933 %");
  desk.run();
  desk.push("open");
  CHECK(desk.result(factor) == within(0.04, 0.5));
  CHECK(desk.result("product.passing_45") == within(1e-6, 4.7933));
}

TEST_CASE("a fit shows measured against modelled, and the command line runs the saved study alike") {
  const TemporaryFolder folder;
  StudyDesk desk;
  desk.saveAs(folder.path() / "plant.json");
  desk.menu("Fit");
  folder.write("surveys.csv", "T1.temperature,product.d50,product.solids\n78,high,135\n");
  desk.fill("data", "surveys.csv");
  CHECK(contains(desk.label("faults"), "surveys.csv, row 2, column 2"));

  folder.write("surveys.csv", "T1.temperature,product.d50,product.solids\n78,83.4,135.6\n76,85,\n");
  desk.run();
  CHECK(desk.findAll<QLabel>("faults").empty());
  CHECK(desk.findAll<gui::Plot>().size() == 2);
  CHECK(desk.chart().series.at(0).x == std::vector<double>{83.4, 85});
  desk.press(Qt::Key_S, Qt::ControlModifier);
  const std::string line = runGibbsflow({"study", (folder.path() / "plant.json").string(), "Fit"}).out;
  desk.push("open");
  CHECK(desk.result(factor) == within(1e-5, std::stod(line.substr(line.find('\t')))));
}

TEST_CASE("optimise, sensitivity and table studies run as they are made") {
  StudyDesk desk;
  desk.menu("Optimise");
  desk.run();
  CHECK(contains(desk.label("verdict"), "What binds: product.passing_45 <= 5 %"));
  desk.choose(desk.find<QComboBox>("direction"), "Minimise");
  desk.run();
  CHECK(contains(desk.label("verdict"), "the high bound"));

  desk.menu("Sensitivity");
  desk.run();
  CHECK(desk.chart().y.categories.contains(factor));

  desk.menu("Table");
  desk.fill("rows", "product; T3");
  desk.run();
  const QAbstractItemModel& table = *desk.find<QTableView>("Table").model();
  CHECK(table.index(1, 2).data().toDouble() == within(0.005, 74.788));
}

TEST_CASE("every edit of a study is undone byte for byte, and a fault is told without losing what was typed") {
  StudyDesk desk;
  const std::string before = desk.document.project().text();
  desk.fill("vary.1.to", "3,000");
  CHECK(contains(desk.label("faults"), "3,000"));
  CHECK(desk.find<QLineEdit>("vary.1.to").text() == "3,000");
  desk.push("vary.1.log");
  desk.push("get.2.remove");
  desk.menu("Sweep");
  desk.push("deleteStudy");
  desk.push("renameStudy");
  desk.type(desk.find<QLineEdit>({}, &desk.find<QListWidget>("studies")), "<b>Mine");
  CHECK(inlineJson(*savedStudy(desk.document.project(), "<b>Mine").find("get")) ==
        R"(["product.d50", "product.passing_45"])");

  while (desk.document.undoStack().canUndo()) desk.document.undoStack().undo();
  CHECK(desk.document.project().text() == before);
  CHECK(desk.find<QLineEdit>("vary.1.to").text() == "4");
}

TEST_CASE("runs are listed, compared, exported and reopened") {
  const TemporaryFolder folder;
  StudyDesk desk;
  desk.openTab("Runs");
  desk.willGivePath(gui::qt((folder.path() / "mine").string()));
  desk.push("chooseStore");
  desk.openTab("Studies");
  desk.fill("vary.1.count", "3");
  desk.run();
  desk.document.edit("Cool", [](Project& project) { project.set("T10.temperature", "55 degC"); });
  CHECK(desk.findAll<QLabel>("stale").size() == 1);
  desk.run();
  CHECK(contains(runGibbsflow({"runs", "list", (folder.path() / "mine.sqlite").string()}).out, "2  Agglomeration"));

  desk.openTab("Runs");
  desk.clickRun(0);
  desk.clickRun(1, Qt::ControlModifier);
  CHECK(desk.find<QTableView>("Differences").model()->index(0, 0).data() == "T10.temperature");
  CHECK(desk.chart().series.size() == 2);

  desk.clickRun(1);
  desk.willGivePath(gui::qt((folder.path() / "first").string()));
  desk.push("export");
  CHECK(readTables(folder.path() / "first.xlsx").at(1).cell(2, 1).number.value() == within(0.005, 121.97));

  desk.willAnswer(QMessageBox::Discard);
  desk.push("open");
  CHECK(desk.asked.size() == 1);
  CHECK(desk.written("T10.temperature") == "\"60 degC\"");
  CHECK(desk.document.project().path().empty());
}

TEST_CASE("the File menu exports the solution's workbook") {
  const TemporaryFolder folder;
  Desk desk("single_tank.json");
  desk.willGivePath(gui::qt((folder.path() / "tank").string()));
  desk.menu("Export Report…");
  CHECK(readTables(folder.path() / "tank.xlsx").at(1).cell(2, 0).text == "product");
}
