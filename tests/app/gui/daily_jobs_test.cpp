#include <QAbstractButton>
#include <QClipboard>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>
#include <QSpinBox>
#include <QTabBar>
#include <QTableWidget>

#include "app/gui/canvas/canvas_view.hpp"
#include "app/gui/canvas/painting/picture.hpp"
#include "app/gui/plots/plot.hpp"
#include "app/gui/text.hpp"
#include "core/model/project/json.hpp"
#include "core/results/reports/shown_report.hpp"
#include "tests/app/gui/desk.hpp"
#include "tests/support/solving.hpp"

namespace gibbsflow::testing {
namespace {

QModelIndex cellOf(QTableView& table, int row, const QString& heading) {
  const QAbstractItemModel& model = *table.model();
  for (int column = 0; column < model.columnCount(); ++column) {
    if (model.headerData(column, Qt::Horizontal).toString().startsWith(heading)) return model.index(row, column);
  }
  FAIL("there is no column ", heading.toStdString());
  return {};
}

void clickCell(QTableView& table, int row, const QString& heading, Qt::KeyboardModifiers modifiers = {}) {
  table.setFocus();
  QTest::mouseClick(table.viewport(), Qt::LeftButton, modifiers,
                    table.visualRect(cellOf(table, row, heading)).center());
}

/// The text in a column of the row that starts with this label; empty if there is no such row.
QString textBeside(const QTableWidget& table, const QString& label, int column) {
  const QList<QTableWidgetItem*> found = table.findItems(label, Qt::MatchExactly);
  const QTableWidgetItem* item = found.empty() ? nullptr : table.item(found.front()->row(), column);
  return item != nullptr ? item->text() : QString();
}

void addScenario(Desk& desk, const QString& name) {
  desk.menu("New scenario…");
  desk.type(desk.find<QLineEdit>({}, &desk.dialog()), name);
}

void runToItsEnd(Desk& desk) {
  REQUIRE(QTest::qWaitFor([&] { return desk.find<QAbstractButton>("run").text() == "Run"; }, 120'000));
}

}  // namespace

TEST_CASE("a column of temperatures is one paste and one undo step, and a bad one changes nothing") {
  Desk desk("bayer_circuit.json");
  desk.menu("Equipment table");
  auto& table = desk.find<QTableView>("equipment");
  clickCell(table, 0, "Temperature");
  desk.paste("79\r\n78\r\n77,5\r\n71\r\n69\r\n67\r\n65\r\n63\r\n62\r\n140 F\r\n");
  CHECK(desk.result("T3.temperature") == 77.5);
  CHECK(desk.written("T10.temperature") == R"("60 degC")");
  CHECK(desk.document.undoStack().count() == 1);
  CHECK(cellOf(table, 9, "d50").data().toDouble() == within(1e-3, desk.result("T10.d50")));
  desk.snap("equipment");

  for (const auto& [pasted, why] : {std::pair{"70\nhot\n", "T2, Temperature"},
                                    {"70\t1\n", "is a result"},
                                    {"1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n", "11 rows"}}) {
    desk.paste(pasted);
    CHECK(contains(desk.find<QLabel>("problem").text().toStdString(), why));
  }
  CHECK(desk.document.undoStack().count() == 1);
}

TEST_CASE("the equipment table fills down, takes columns, and survives a trip through a spreadsheet") {
  Desk desk("bayer_circuit.json");
  desk.menu("Equipment table");
  auto& table = desk.find<QTableView>("equipment");
  desk.click(desk.find<QAbstractButton>("copyTable"));
  clickCell(table, 4, "Volume");
  const QString copied = QGuiApplication::clipboard()->text();
  desk.paste(copied);
  CHECK(desk.document.undoStack().count() == 0);
  desk.paste("Tank\tVolume (m³)\nT9\t4100\nT2\t2400\n");
  CHECK(desk.result("T9.volume") == 4100);
  CHECK(desk.result("T2.volume") == 2400);

  clickCell(table, 2, "Volume");
  clickCell(table, 4, "Volume", Qt::ShiftModifier);
  desk.press(Qt::Key_D, Qt::ControlModifier);
  CHECK(desk.result("T5.volume") == 2500);
  desk.press(Qt::Key_Delete);
  CHECK(desk.written("T5.volume") == "none");

  auto& columns = desk.find<QAbstractButton>("columns");
  QTimer::singleShot(0, [&] { desk.pick("Heat of precipitation"); });
  desk.click(columns);
  clickCell(table, 0, "Heat of precipitation");
  desk.press(Qt::Key_F2);
  desk.type(*desk.window.focusWidget(), "350");
  CHECK(desk.written("T1.heat_of_precipitation") == "350");
}

TEST_CASE("a scenario takes the parameters that change in it, and is compared with the base") {
  Desk desk("bayer_circuit.json");
  const double base = desk.result("product.d50");
  addScenario(desk, "winter");
  desk.clickOnDrawing("T1");
  desk.enter("temperature", "75");
  const double winter = desk.result("product.d50");
  CHECK(winter == within(1e-7, value(solved(example("bayer_circuit"), {"T1.temperature=75"}), "product.d50")));
  CHECK(inlineJson(*desk.document.written().root().find("scenarios")) ==
        R"({"winter": {"T1.temperature": "75 degC"}})");
  desk.snap("scenario");
  desk.openTab("Base");
  CHECK(desk.result("product.d50") == within(1e-7, base));

  desk.menu("Compare scenarios");
  auto& table = desk.find<QTableWidget>("comparison");
  REQUIRE(QTest::qWaitFor([&] { return textBeside(table, "Product d50", 3).toDouble() > 0; }, 60'000));
  CHECK(textBeside(table, "T1 temperature", 4) == "−3.0");
  CHECK(textBeside(table, "Product d50", 3).toDouble() == within(1e-3, winter));
  CHECK(textBeside(table, "Product d50", 4) == gui::changeText(base, winter, {}));
  for (const gui::Plot* plot : desk.findAll<gui::Plot>()) CHECK(plot->chart().series.size() == 2);
  desk.snap("compare");

  desk.press(Qt::Key_Z, Qt::ControlModifier);  // goes to where that edit was made
  CHECK(desk.document.scenario() == "winter");
  CHECK(desk.result("T1.temperature") == 78);
}

TEST_CASE("units are the same in every scenario, and a file is saved with its base") {
  const TemporaryFolder folder;
  Desk desk("bayer_circuit.json");
  addScenario(desk, "trial");
  desk.select({"T5", "T6"});
  desk.enter("volume", "4000");
  desk.select({"T5"});
  desk.type(desk.find<QLineEdit>("name"), "fifth");
  desk.clickOnDrawing("T6");
  desk.press(Qt::Key_Delete);
  CHECK(desk.result("fifth.volume") == 4000);
  desk.saveAs(folder.path() / "plant.json");
  const Project saved = Project::load(folder.path() / "plant.json");
  CHECK(inlineJson(*saved.root().find("scenarios")) == R"({"trial": {"fifth.volume": "4000 m3"}})");
  CHECK(saved.find("fifth.volume") == nullptr);
  CHECK(saved.find("T6") == nullptr);
  CHECK(desk.document.scenario() == "trial");
}

TEST_CASE("US units are shown and typed everywhere, and change no answer") {
  Desk desk("bayer_circuit.json");
  const double solids = desk.result("product.solids");
  desk.menu("US customary");
  CHECK(desk.result("product.solids") == within(1e-9, solids));
  const QString shortTons = gui::shortNumber(solids / 0.90718474);
  CHECK(desk.find<QLabel>("value", &desk.find<QWidget>("product.solids")).text() == shortTons + " st/h");
  desk.openTab("Summary");
  CHECK(textBeside(desk.find<QTableWidget>("summary"), "Product solids", 1) == shortTons);
  desk.clickOnDrawing("T1");
  CHECK(dynamic_cast<QLineEdit&>(*desk.row("temperature").focusProxy()).text() == "172.4");
  desk.snap("us-units");
  desk.enter("temperature", "167");
  CHECK(desk.result("T1.temperature") == within(1e-12, 75));
  CHECK(desk.find<gui::CanvasView>()
            .picture()
            .units()[*desk.document.flowsheet()->findUnit("T1")]
            .caption.lines.front() == "167 °F");
  desk.openTab("Profiles");
  CHECK(desk.findAll<gui::Plot>().at(3)->chart().series.front().y.front() == within(1e-12, 167));
  desk.menu("Equipment table");
  clickCell(desk.find<QTableView>("equipment"), 1, "Temperature");
  desk.paste("158");
  CHECK(desk.result("T2.temperature") == within(1e-12, 70));
}

TEST_CASE("what a study finds is shown in the display units, with differences as differences") {
  const DisplayUnits us(Project::parse(R"({"format": 1, "display_units": {"set": "us"}})"));
  ReportTable table{"Residuals",
                    {{"Unit"}, {"Measured"}, {"Residual"}, {"Deviations"}, {"Change at low", "°C"}, {"Other"}}};
  table.rows = {{"°C", 100, 5, 2, 10, {}}, {"°C", 100, 5, 2, 10, 1}};
  convertToDisplayUnits(table, us);
  CHECK(table.rows[0][0].text() == "°F");
  for (const auto& [column, shown] : {std::pair{1, 212}, {2, 9}, {3, 2}, {4, 18}})
    CHECK(table.rows[0][column].number() == within(1e-12, shown));
  CHECK(table.rows[1][0].text() == "°C");  // nothing says what its last number is
  CHECK(table.rows[1][1].number() == 100);
}

TEST_CASE("a variable takes a unit in the window") {
  Desk desk("bayer_circuit.json");
  desk.menu("Variable");
  desk.type(*desk.findAll<gui::FormRow>().front()->focusProxy(), "=2 * product.solids");
  desk.enter("unit", "t/h");
  desk.openTab("Summary");
  CHECK(desk.result("variable_1") == within(1e-12, 2 * desk.result("product.solids")));
  CHECK(textBeside(desk.find<QTableWidget>("summary"), "variable_1", 2) == "t/h");
}

TEST_CASE("a pasted analysis is held against its stream, and one click fits to it") {
  const Solution plant = solved(example("bayer_circuit"), {"agglomerator.agglomeration.factor=2"});
  QString sheet = "Size (µm)\tPassing (%)\n";
  for (const int size : {45, 63, 75, 90, 106, 125, 150, 180})
    sheet += QString("%1\t%2\n").arg(size).arg(value(plant, "product.passing_" + std::to_string(size)), 0, 'f', 3);
  Desk desk("bayer_circuit.json");
  const double median = desk.result("product.d50");
  desk.clickOnDrawing("product");
  desk.paste(sheet);
  desk.click(desk.find<QAbstractButton>("use", &desk.dialog()));
  CHECK(desk.result("product.d50") == within(1e-9, median));
  const std::vector<gui::Series>& curves = desk.find<gui::Plot>().chart().series;
  CHECK(std::ranges::count_if(curves, [](const gui::Series& series) { return series.name.contains("misfit"); }) == 1);
  desk.snap("analysis");
  desk.openTab("Sieves");
  auto& sieves = desk.find<QTableWidget>("sieves");
  CHECK(textBeside(sieves, "75", 3).toDouble() == doctest::Approx(desk.result("product.passing_75")).epsilon(1e-3));
  CHECK(textBeside(sieves, "75", 4).toDouble() == doctest::Approx(value(plant, "product.passing_75")).epsilon(1e-3));
  CHECK(textBeside(sieves, "75", 5).toDouble() ==
        doctest::Approx(desk.result("product.passing_75") - value(plant, "product.passing_75")).epsilon(1e-3));
  desk.snap("sieves");
  desk.choose(desk.find<QComboBox>("series"), "Tyler");
  CHECK(textBeside(sieves, "106", 1) == "150");

  desk.click(desk.find<QAbstractButton>("Fit to it"));
  runToItsEnd(desk);
  desk.click(desk.find<QAbstractButton>("open"));
  CHECK(desk.result("agglomerator.agglomeration.factor") == within(1e-3, 2));
}

TEST_CASE("a historian's columns are mapped to tags once, and the fit finds the plant's factor") {
  QString table = "Timestamp\tTI-101.PV (°F)\tPump amps\tLAB D50\n";
  for (const int fahrenheit : {167, 176}) {
    const Solution plant = solved(example("single_tank"), {"tank.agglomeration.factor=1.7",
                                                           "tank.temperature=" + std::to_string(fahrenheit) + " F"});
    table += QString("2024-03-01 %1:00\t%2\t31\t%3\n")
                 .arg(fahrenheit - 157)
                 .arg(fahrenheit)
                 .arg(value(plant, "tank.d50"), 0, 'f', 6);
  }
  Desk desk("single_tank.json");
  desk.menu("Studies");
  desk.menu("Fit");
  QGuiApplication::clipboard()->setText(table);
  desk.click(desk.find<QAbstractButton>("pasteTable"));
  QDialog& dialog = desk.dialog();
  desk.type(desk.find<QLineEdit>("TI-101.PV (°F)", &dialog), "tank.temperature");
  desk.type(desk.find<QLineEdit>("LAB D50", &dialog), "tank.d50");
  desk.snap("columns", &dialog);
  desk.click(desk.find<QAbstractButton>("use", &dialog));
  CHECK(contains(desk.document.written().text(), "\"TI-101.PV (°F)\": \"tank.temperature (°F)\""));
  desk.click(desk.find<QAbstractButton>("run"));
  runToItsEnd(desk);
  desk.click(desk.find<QAbstractButton>("open"));
  CHECK(desk.result("tank.agglomeration.factor") == within(1e-3, 1.7));
}

TEST_CASE("a tank that is taken off line is drawn so, and gives what deleting it gives") {
  Desk desk("bayer_circuit.json");
  desk.clickOnDrawing("T6");
  desk.press(Qt::Key_E, Qt::ControlModifier);
  const double without = desk.result("product.solids");
  CHECK(desk.find<gui::CanvasView>().picture().units()[*desk.document.flowsheet()->findUnit("T6")].caption.lines ==
        QStringList{"off line"});
  desk.snap("off-line");
  desk.press(Qt::Key_E, Qt::ControlModifier);
  CHECK(desk.result("product.solids") > without);
  desk.press(Qt::Key_Delete);
  CHECK(desk.written("S5.to") == R"("T7")");
  CHECK(desk.result("product.solids") == within(1e-7, without));

  desk.select({"T3", "T4", "S3"});
  desk.menu("Delete");
  CHECK(desk.written("S2.to") == R"("T5")");
  CHECK(desk.written("coarse_seed.to") == R"("T5")");
}

TEST_CASE("a controller has a switch, and a new sweep keeps clear of what it holds") {
  Desk desk("bayer_circuit.json");
  desk.menu("Controller");
  desk.enter("value", "90");
  CHECK(desk.result("product.d50") == within(1e-6, 90));
  desk.menu("Studies");
  desk.menu("Sweep");
  CHECK(desk.find<QLineEdit>("vary.1.tag").text() == "controller_1.value");
  CHECK(desk.findAll<QLabel>("faults").empty());
  desk.menu("Flowsheet");
  desk.click(*desk.row("on").focusProxy());
  CHECK(desk.result("agglomerator.agglomeration.factor") == 1);
}

TEST_CASE("every template solves to a product, without a warning") {
  for (const gui::Example& start : gui::templates()) {
    Desk desk;
    desk.snap("welcome");
    desk.click(desk.find<QAbstractButton>(start.file.section('/', -1).section('.', 0, 0)));
    CHECK(desk.result("product.solids") > 50);
    CHECK(std::ranges::count(desk.document.messages(), Severity::warning, &Message::severity) == 0);
  }
  CHECK(gui::templates().size() == 2);
}

TEST_CASE("a row of tanks goes into a stream, and nothing else moves") {
  Desk desk("bayer_circuit.json");
  const gui::pfd::Picture& picture = desk.find<gui::CanvasView>().picture();
  const gui::pfd::Diagram before = picture.diagram();
  desk.clickOnDrawing("pump_off");
  desk.press(Qt::Key_R, Qt::ControlModifier);
  QDialog& dialog = desk.dialog();
  replaceText(desk.find<QSpinBox>("count", &dialog), "3");
  replaceText(desk.find<QLineEdit>("first", &dialog), "59");
  desk.type(desk.find<QLineEdit>("last", &dialog), "55");
  CHECK(desk.written("pump_off.to") == R"("T11")");
  CHECK(desk.result("T12.temperature") == 57);
  CHECK(desk.result("T13.solids") == within(1e-9, desk.result("fines.solids") + desk.result("coarse.solids")));
  CHECK(desk.document.undoStack().count() == 1);
  for (std::size_t i = 0; i < before.units.size(); ++i)
    CHECK(picture.diagram().units[i].place == before.units[i].place);
  auto& canvas = desk.find<gui::CanvasView>();
  CHECK(canvas.visibleBox().contains(picture.draft().units.back().shape.body));
  desk.snap("row");
}

TEST_CASE("a circuit without seed names the cure, which the keyboard can apply") {
  Desk desk;
  desk.click(desk.find<QAbstractButton>("seed_recycle"));
  desk.document.edit("Lose the seed", [](Project& project) { project.erase("seed.to"); });
  desk.waitForSolve();
  CHECK(contains(desk.find<QAbstractButton>("status").toolTip().toStdString(), "To cure it"));
  desk.clickOnDrawing("seed");
  desk.press(Qt::Key_K, Qt::ControlModifier);
  QDialog& dialog = desk.dialog();
  QTest::keyClicks(dialog.focusWidget(), "t");
  QTest::keyClick(dialog.focusWidget(), Qt::Key_Return);
  CHECK(desk.written("seed.to") == "none");  // it could be any tank
  QTest::keyClicks(dialog.focusWidget(), "1");
  QTest::keyClick(dialog.focusWidget(), Qt::Key_Return);
  CHECK(desk.written("seed.to") == R"("T1")");
  CHECK(desk.result("product.solids") > 50);
}

TEST_CASE("a growth law is written once, for a preset, with the values that it would have") {
  Desk desk("bayer_circuit.json");
  desk.select({"grower"});
  desk.choose("growth.model", "fixed");
  desk.clickOnDrawing("T4");
  desk.waitForSolve();
  desk.enter("growth.rate", "=");
  QDialog& dialog = desk.dialog();
  auto& box = desk.find<QLineEdit>("formula", &dialog);
  replaceText(box, "=this.tempreature");
  CHECK(contains(desk.find<QLabel>("problem", &dialog).text().toStdString(), "did you mean"));
  CHECK_FALSE(desk.find<QAbstractButton>("useInPreset", &dialog).isEnabled());
  replaceText(box, "=0.002 * this.temperat");
  desk.press(Qt::Key_Tab);
  CHECK(box.text() == "=0.002 * this.temperature");
  CHECK(textBeside(desk.find<QTableWidget>("values", &dialog), "T10", 1).toDouble() == within(1e-9, 0.12));
  desk.snap("formula", &dialog);
  QTest::keyClick(&box, Qt::Key_Return);
  CHECK(desk.written("grower.growth.rate") == R"("=0.002 * this.temperature")");
  CHECK(desk.result("T4.growth_rate") == within(1e-6, 0.14));
}

}  // namespace gibbsflow::testing
