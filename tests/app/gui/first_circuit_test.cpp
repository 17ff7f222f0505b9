#include <QAbstractButton>
#include <QLineEdit>
#include <QTableView>
#include <random>

#include "app/gui/canvas/canvas_view.hpp"
#include "app/gui/canvas/painting/picture.hpp"
#include "app/gui/text.hpp"
#include "core/base/text/files.hpp"
#include "tests/app/gui/desk.hpp"

namespace gibbsflow::testing {
namespace {

using gui::qt;

/// Works the window's canvas, by the names of units and streams.
class Drawing {
 public:
  explicit Drawing(Desk& desk) : desk_(&desk), canvas_(&desk.find<gui::CanvasView>()) {}

  /// Gives the new unit's name.
  std::string place(const QString& type, QPoint where) {
    desk_->openTab("Equipment");
    desk_->click(desk_->find<QAbstractButton>(type));
    desk_->drag(*canvas_->viewport(), {where});
    return desk_->document.flowsheet()->units().back().name;
  }

  QPoint at(const std::string& unit) const {
    const std::size_t index = desk_->document.flowsheet()->findUnit(unit).value();
    return canvas_->mapFromScene(canvas_->picture().draft().units.at(index).shape.place.at);
  }

  void connect(const std::string& outlet, const std::string& unit) {
    const std::size_t stream = desk_->document.flowsheet()->findStream(outlet).value();
    const QPoint from = canvas_->mapFromScene(canvas_->picture().draft().streams.at(stream).route.front());
    desk_->drag(*canvas_->viewport(), {from, (from + at(unit)) / 2, at(unit)});
  }

  void move(const std::string& unit, QPoint by) {
    desk_->drag(*canvas_->viewport(), {at(unit), at(unit) + by / 2, at(unit) + by});
  }

 private:
  Desk* desk_;
  gui::CanvasView* canvas_;
};

std::string bytesOf(const std::filesystem::path& path) {
  return readFile(path, 1 << 20);
}

void editAtRandom(Desk& desk, std::mt19937& random, int step) {
  Drawing drawing(desk);
  const std::vector<PlacedUnit> units = desk.document.flowsheet()->units();
  const std::string unit = units[random() % units.size()].name;
  const auto anyOf = [&random](const auto& list) { return list[static_cast<qsizetype>(random() % list.size())]; };
  desk.select({qt(unit)});
  QList<gui::FormRow*> rows = desk.findAll<gui::FormRow>();
  const auto anyRow = [&](const char* control) {
    rows.removeIf(
        [&](gui::FormRow* row) { return row->focusProxy() == nullptr || !row->focusProxy()->inherits(control); });
    return rows.empty() ? nullptr : anyOf(rows);
  };
  switch (random() % 9) {
    case 0:
      return desk.type(desk.find<QWidget>("name"), QString("réacteur %1").arg(step));
    case 1:
      return drawing.move(unit, {static_cast<int>(random() % 80) - 40, 30});
    case 2:
      drawing.place(anyOf(QStringList{"mixer", "cooler", "precipitator"}), {static_cast<int>(40 + random() % 700), 30});
      return;
    case 3:
      drawing.move(unit, {0, 0});
      return desk.press(Qt::Key_Delete);
    case 4:
      return desk.menu(anyOf(QStringList{"Variable", "Controller"}));
    case 5:
      if (gui::FormRow* row = anyRow("QCheckBox")) desk.click(*row->focusProxy());
      return;
    case 6:
      if (gui::FormRow* row = anyRow("QComboBox")) QTest::keyClick(row->focusProxy(), Qt::Key_Down);
      return;
    default:
      if (gui::FormRow* row = anyRow("QLineEdit"))
        desk.type(*row->focusProxy(), anyOf(QStringList{"0,5", "12", "=2 * 0.3", ""}));
  }
}

}  // namespace

TEST_CASE("three tanks with a cyclone and a seed recycle are drawn and solved and agree with the command line") {
  Desk desk;
  desk.click(desk.find<QAbstractButton>("new"));
  Drawing drawing(desk);
  const std::string feed = drawing.place("feed", {70, 90});
  std::vector<std::string> row{feed};
  for (const int x : {200, 340, 480}) row.push_back(drawing.place("precipitator", {x, 110}));
  const std::string cyclone = row.emplace_back(drawing.place("cyclone", {640, 170}));
  const std::string thickener = drawing.place("thickener", {400, 300});
  for (std::size_t i = 1; i < row.size(); ++i) drawing.connect(row[i - 1] + ".outlet", row[i]);
  drawing.connect(cyclone + ".overflow", thickener);
  drawing.connect(thickener + ".underflow", row[1]);
  REQUIRE(desk.document.project().entries(Section::streams).size() == 6);

  // With nothing but the defaults, it is a plant: tens of tonnes of a powder of tens of microns, and no warning.
  const std::string product = cyclone + ".underflow";
  CHECK(desk.result(product + ".solids") > 50);
  CHECK(desk.result(product + ".d50") > 45);
  CHECK(desk.result(product + ".d50") < 120);
  CHECK(desk.find<QAbstractButton>("status").text().startsWith("Solved in"));

  const double before = desk.result(product + ".solids");
  drawing.move(row[3], {0, 0});
  desk.enter("temperature", "149 °F");
  CHECK(desk.result(row[3] + ".temperature") == within(1e-12, 65));
  CHECK(desk.result(product + ".solids") != within(1e-3, before));

  const TemporaryFolder folder;
  desk.saveAs(folder.path() / "first.json");
  CHECK(desk.asked.empty());
  CHECK_FALSE(desk.window.isWindowModified());
  for (const std::string& tag : {product + ".d50", product + ".solids", row[3] + ".a_c"}) {
    const CommandResult run = runGibbsflow({"solve", (folder.path() / "first.json").string(), "--get", tag});
    REQUIRE(run.status == 0);
    CHECK(qt(run.out).section('\t', 1, 1).toDouble() == within(1e-8, desk.result(tag)));
  }
}

TEST_CASE("the tutorial's steps give the figures that it states") {
  const QString tutorial = qt(bytesOf(sourcePath("docs/tutorial.md"))).simplified();
  Desk desk;
  const auto checkStated = [&] {
    const QString figures = QString("%1 t/h of solids with a d50 of %2 µm")
                                .arg(qRound(desk.result("product.solids")))
                                .arg(qRound(desk.result("product.d50")));
    CHECK_MESSAGE(tutorial.contains(figures), figures.toStdString());
  };
  desk.click(desk.find<QAbstractButton>("new"));
  Drawing drawing(desk);
  drawing.place("feed", {70, 70});
  desk.press(Qt::Key_R, Qt::ControlModifier);
  desk.type(desk.find<QWidget>("count", &desk.dialog()), "3");
  const std::string cyclone = drawing.place("cyclone", {680, 180});
  const std::string thickener = drawing.place("thickener", {400, 280});
  drawing.connect("T3.outlet", cyclone);
  drawing.connect(cyclone + ".overflow", thickener);
  desk.snap("tutorial-place");
  drawing.connect(thickener + ".underflow", "T1");
  desk.clickOnDrawing(cyclone + ".underflow");
  desk.press(Qt::Key_F2);
  desk.type(*desk.window.focusWidget(), "product");
  desk.press(Qt::Key_L, Qt::ControlModifier);
  desk.openTab("Summary");
  checkStated();
  desk.snap("tutorial-solved");

  for (const char* result : {"results.d50", "results.solids"})
    desk.click(desk.find<QAbstractButton>("pin", &desk.row(result)));
  desk.clickOnDrawing("T1");
  desk.click(desk.find<QAbstractButton>("pin", &desk.row("agglomeration.factor")));
  desk.openTab("Sizes");
  desk.press(Qt::Key_B, Qt::ControlModifier);
  desk.type(desk.find<QWidget>("value", &desk.find<QWidget>("row_1.agglomeration.factor")), "0.3");
  checkStated();
  desk.snap("tutorial-slider");
  desk.press(Qt::Key_Z, Qt::ControlModifier);

  desk.menu("New scenario…");
  desk.type(desk.find<QLineEdit>({}, &desk.dialog()), "cooler");
  desk.menu("Equipment table");
  auto& table = desk.find<QTableView>("equipment");
  table.setFocus();
  QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, table.visualRect(table.model()->index(0, 2)).center());
  desk.paste("72\n64\n56\n");
  checkStated();

  const TemporaryFolder folder;
  desk.saveAs(folder.path() / "first");
  const CommandResult run = runGibbsflow({"compare", (folder.path() / "first.json").string(), "--get", "product.d50"});
  CHECK(qt(run.out).section("cooler,", 1).toDouble() == within(1e-7, desk.result("product.d50")));
}

TEST_CASE("random edits undone restore the saved file byte for byte and redone restore the other") {
  const TemporaryFolder folder;
  const std::string original = "// A comment, which stays.\n" + bytesOf(sourcePath("flowsheets/impeller_speed.json"));
  const std::filesystem::path path = folder.write("plant.json", original);
  Desk desk;
  desk.menu("Live solving");
  REQUIRE(desk.window.files().openFile(qt(path.string())));
  std::mt19937 random(1);
  for (int step = 0; step < 36; ++step) editAtRandom(desk, random, step);
  const int steps = desk.document.undoStack().count();
  CHECK(steps > 15);
  desk.press(Qt::Key_S, Qt::ControlModifier);
  const std::string edited = bytesOf(path);
  CHECK(edited != original);
  CHECK(Project::parse(edited).root() == desk.document.project().root());

  for (int step = 0; step < steps; ++step) desk.press(Qt::Key_Z, Qt::ControlModifier);
  desk.press(Qt::Key_S, Qt::ControlModifier);
  CHECK(bytesOf(path) == original);
  for (int step = 0; step < steps; ++step) desk.press(Qt::Key_Y, Qt::ControlModifier);
  desk.press(Qt::Key_S, Qt::ControlModifier);
  CHECK(bytesOf(path) == edited);
}

}  // namespace gibbsflow::testing
