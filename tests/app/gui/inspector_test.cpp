#include <QAbstractButton>
#include <QClipboard>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QTableWidget>

#include "app/gui/inspector/size_import_dialog.hpp"
#include "app/gui/plots/plot.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "tests/app/gui/desk.hpp"

namespace gibbsflow::testing {
namespace {

QLineEdit& boxOf(Desk& desk, const QString& path) {
  return dynamic_cast<QLineEdit&>(*desk.row(path).focusProxy());
}

void pickFromMenuOf(Desk& desk, QWidget& widget, const QString& start) {
  QContextMenuEvent event(QContextMenuEvent::Mouse, {4, 4}, widget.mapToGlobal(QPoint(4, 4)));
  QApplication::sendEvent(&widget, &event);
  desk.pick(start);
}

std::string errorsOf(const gui::Document& document) {
  std::string text;
  for (const Message& message : document.flowsheet()->messages())
    text += message.severity == Severity::error ? describe(message) : "";
  return text;
}

}  // namespace

TEST_CASE("a number is read in any unit or refused and never stored as something else") {
  Desk desk("bayer_circuit.json");
  desk.menu("Live solving");
  desk.select({"T1"});
  desk.enter("agglomeration.factor", "0,005");
  CHECK(desk.written("T1.agglomeration.factor") == "0.005");
  desk.enter("volume", "2,6 ML");
  CHECK(desk.document.flowsheet()->resolve("T1.volume").constant.number() == within(1e-12, 2600));
  CHECK(boxOf(desk, "volume").text() == "2,6 ML");
  desk.enter("temperature", "76");
  CHECK(desk.written("T1.temperature") == R"("76 degC")");

  const int steps = desk.document.undoStack().count();
  for (const auto& [typed, rule] :
       {std::pair{"3,000", "ambiguous"}, {"-5", "above 0"}, {"12 t/h", "a volume is needed"}, {"big", "number"}}) {
    desk.enter("volume", typed);
    const std::string problem = desk.problem("volume");
    CHECK_MESSAGE(contains(problem, rule), problem);
    CHECK(boxOf(desk, "volume").text() == typed);
  }
  CHECK(desk.document.undoStack().count() == steps);
  desk.press(Qt::Key_Escape);
  CHECK(boxOf(desk, "volume").text() == "2,6 ML");
  CHECK(desk.problem("volume").empty());
}

TEST_CASE("a flow that may be a volume or a mass keeps the unit that its box shows") {
  Desk desk("bayer_circuit.json");
  desk.select({"liquor_feed"});
  desk.enter("liquor.flow", "1200 t/h");
  desk.enter("liquor.flow", "1300");
  CHECK(desk.result("pregnant.mass") == within(1e-12, 1300));
}

TEST_CASE("a formula completes its tags and shows its solved value") {
  Desk desk("bayer_circuit.json");
  desk.select({"T2"});
  replaceText(boxOf(desk, "temperature"), "=-3 + t1.temp");
  desk.press(Qt::Key_Down);
  desk.press(Qt::Key_Return);
  CHECK(boxOf(desk, "temperature").text().toStdString() == "=-3 + T1.temperature");
  desk.press(Qt::Key_Return);
  CHECK(desk.result("T2.temperature") == 75);
  CHECK(desk.findAll<QLabel>({}, &desk.row("temperature")).back()->text().toStdString() == "= 75.00 °C");

  desk.enter("temperature", "=T1.temperatur + 1");
  CHECK(contains(desk.problem("temperature"), "temperature"));
  CHECK(desk.document.outdated());
}

TEST_CASE("a preset's values are marked and can be overridden and returned to") {
  Desk desk("bayer_circuit.json");
  desk.select({"T1"});
  CHECK(boxOf(desk, "volume").property("origin") == "preset");
  CHECK(boxOf(desk, "temperature").property("origin") == "");
  const Value before = desk.document.project().root();
  desk.enter("agglomeration.cutoff", "40");
  CHECK(desk.row("agglomeration.cutoff").help().contains("Overrides"));
  CHECK(desk.written("agglomerator.agglomeration.cutoff") == R"("32 um")");
  pickFromMenuOf(desk, boxOf(desk, "agglomeration.cutoff"), "Return to the preset");
  CHECK(desk.document.project().root() == before);

  pickFromMenuOf(desk, boxOf(desk, "volume"), "Copy tag T1");
  CHECK(QGuiApplication::clipboard()->text() == "T1.volume");
}

TEST_CASE("making and leaving and removing presets never changes the answer") {
  Desk desk("bayer_circuit.json");
  const double median = desk.result("product.d50");
  desk.select({"T1", "T2"});
  desk.choose("preset", "None");
  CHECK(desk.written("T2.volume") == R"("2500 m3")");
  CHECK(desk.result("product.d50") == within(1e-8, median));
  desk.choose("preset", "New");
  CHECK(desk.written("T2") == R"({"type": "precipitator", "temperature": "77 degC", "preset": "preset_1"})");
  desk.select({"grower"});
  desk.click(desk.find<QAbstractButton>("removeEntry"));
  CHECK(desk.written("grower") == "none");
  CHECK(desk.result("product.d50") == within(1e-8, median));
}

TEST_CASE("several tanks are edited in one step") {
  Desk desk("bayer_circuit.json");
  desk.select({"T3", "T4", "classifier"});
  CHECK(boxOf(desk, "volume").placeholderText() == "Various");
  CHECK_FALSE(desk.row("volume").help().contains("agglomerator"));
  CHECK_FALSE(desk.hasRow("agglomeration.factor"));  // T4 does not agglomerate
  desk.enter("volume", "3000");
  CHECK(desk.result("T3.volume") == 3000);
  CHECK(desk.result("T4.volume") == 3000);
  desk.press(Qt::Key_Z, Qt::ControlModifier);
  CHECK(desk.result("T3.volume") == 2500);
  CHECK(desk.result("T4.volume") == 4500);
}

TEST_CASE("every law and switch of every unit leaves it complete") {
  gui::Document document(standardUnits());
  document.setLiveSolving(false);
  int tried = 0;
  const gui::ParameterEditor editor(document, {"unit"});
  const std::function<void(const std::string&)> tryUnder = [&](const std::string& group) {
    for (const gui::SharedField& field : editor.fields()) {
      if (!field.active || field.parent() != group) continue;
      const auto attempt = [&](const std::function<void()>& change, const std::string& under) {
        const int step = document.undoStack().index();
        change();
        ++tried;
        // A rule between values may still be broken, but nothing may be missing or left over.
        const std::string errors = errorsOf(document);
        CHECK_MESSAGE(
            (!contains(errors, "applies only") && (!contains(errors, "is required") || contains(errors, "\"path\""))),
            errors);
        if (under != group) tryUnder(under);
        document.undoStack().setIndex(step);
      };
      if (field.optionalGroup) attempt([&] { editor.switchGroup(field, true); }, field.path);
      if (field.kind == Field::Kind::group && !field.optionalGroup) tryUnder(field.path);
      if (field.kind == Field::Kind::groups) attempt([&] { editor.addItem(field); }, field.path);
      if (field.kind == Field::Kind::number && field.value.isNull())
        attempt([&] { editor.set(field.path, field.example); }, group);
      for (const Choice& choice : field.choices) attempt([&] { editor.set(field.path, choice.name); }, group);
    }
  };
  for (const UnitType& type : standardUnits()) {
    Project project;
    project.root()["units"]["unit"] = newUnit(type);
    document.reset(project);
    tryUnder("");
  }
  CHECK(tried > 80);
}

TEST_CASE("a kernel is built term by term") {
  Desk desk("single_tank.json");
  desk.select({"tank"});
  desk.choose("agglomeration.kernel.model", "size_independent");
  const double constant = desk.result("tank.d50");
  desk.choose("agglomeration.kernel.model", "builder");
  desk.click(desk.find<QAbstractButton>("add", &desk.row("agglomeration.kernel.terms")));
  desk.choose("agglomeration.kernel.terms.2.function", "max");
  desk.enter("agglomeration.kernel.terms.2.n", "0");
  CHECK(desk.row("agglomeration.kernel.terms.1.n").y() < desk.row("agglomeration.kernel.terms.2").y());
  desk.click(desk.find<QAbstractButton>("remove", &desk.row("agglomeration.kernel.terms.1")));
  CHECK(desk.written("tank.agglomeration.kernel.terms") == R"([{"function": "max", "n": 0}])");
  CHECK(desk.result("tank.d50") == within(1e-7, constant));
}

TEST_CASE("a number becomes a table that takes pasted cells") {
  Desk desk("single_tank.json");
  desk.select({"tank"});
  desk.choose("agglomeration.rate.model", "growth");
  desk.click(desk.find<QAbstractButton>("Give it as a table", &desk.row("agglomeration.rate.beta4")));
  auto& table = desk.find<QTableWidget>();
  table.setFocus();
  const auto clickCell = [&table](int row, int column) {
    QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, table.visualItemRect(table.item(row, column)).center());
  };
  clickCell(0, 0);
  QGuiApplication::clipboard()->setText("60\t0,04\r\n70\t0,03\r\n90\t0,01\r\n");
  desk.press(Qt::Key_V, Qt::ControlModifier);
  CHECK(desk.written("tank.agglomeration.rate.beta4") ==
        R"({"temperature": [60, 70, 90], "values": [0.04, 0.03, 0.01]})");

  clickCell(1, 1);
  desk.press(Qt::Key_F2);
  desk.type(*desk.window.focusWidget(), "lots");
  CHECK(contains(desk.problem("agglomeration.rate.beta4.temperature"), "lots"));
  desk.press(Qt::Key_Delete);
  CHECK(desk.written("tank.agglomeration.rate.beta4") == R"({"temperature": [60, 90], "values": [0.04, 0.01]})");

  desk.click(desk.find<QAbstractButton>("With shear rate"));
  CHECK(desk.document.project().find("tank.agglomeration.rate.beta4.values.2.2") != nullptr);
  desk.click(desk.find<QAbstractButton>("Give it as one value"));
  CHECK(errorsOf(desk.document) == "");
}

TEST_CASE("a splitter's outlets are added and renamed with their streams") {
  Desk desk("bayer_circuit.json");
  const double made = desk.result("product.solids");
  desk.select({"product_split"});
  desk.type(desk.find<QLineEdit>("outlet", &desk.row("split.product")), "sold");
  CHECK(desk.written("product.from") == R"("product_split.sold")");
  CHECK(desk.result("product.solids") == within(1e-8, made));
  desk.click(desk.find<QAbstractButton>("add", &desk.row("split")));
  desk.enter("split.outlet_3", "2 %");
  CHECK(desk.result("product_split.outlet_3.solids") == within(1e-9, desk.result("product.solids") / 10));
}

TEST_CASE("a variable and a controller are made in the window and a rename carries through them") {
  Desk desk("bayer_circuit.json");
  desk.menu("Variable");
  desk.type(desk.find<QLineEdit>("name"), "production");
  desk.type(*desk.findAll<gui::FormRow>().front()->focusProxy(), "=24 * product.solids");
  desk.menu("Controller");
  desk.enter("value", "0,1 mm");
  CHECK(desk.result("product.d50") == within(1e-7, 100));

  desk.select({"product"});
  desk.type(desk.find<QLineEdit>("name"), "T1");
  CHECK(desk.find<QLineEdit>("name").text() == "product");
  desk.type(desk.find<QLineEdit>("name"), "<b>hydrate");
  CHECK(desk.written("controller_1.target") == R"("<b>hydrate.d50")");
  CHECK(desk.result("production") == within(1e-12, 24 * desk.result("<b>hydrate.solids")));
  CHECK(desk.findAll<QWidget>("<b>hydrate.d50").size() == 1);  // its pin
}

TEST_CASE("the project's page edits the title and the size grid and the solver") {
  Desk desk("single_tank.json");
  replaceText(desk.find<QPlainTextEdit>("title"), "Trial");
  desk.enter("refine", "2");
  desk.choose("method", "wegstein");
  CHECK(desk.window.windowTitle().startsWith("Trial"));
  CHECK(desk.document.flowsheet()->grid().refine() == 2);
  CHECK(desk.document.flowsheet()->settings().method == SolverMethod::wegstein);
}

TEST_CASE("a message leads to its field and a key that has none can be removed") {
  Desk desk("bayer_circuit.json");
  desk.document.edit("Spoil", [](Project& project) {
    project.set("T5.heat_loss.ua", -1);
    project.set("T7.volum", 1);
  });
  desk.click(desk.find<QAbstractButton>("status"));
  auto& list = desk.find<QListWidget>();
  const auto activate = [&](const QString& tag) {
    QTest::mouseClick(list.viewport(), Qt::LeftButton, {},
                      list.visualItemRect(list.findItems(tag, Qt::MatchStartsWith).at(0)).center());
  };
  activate("T5 heat loss UA");
  CHECK(desk.document.selection() == QStringList{"T5"});
  CHECK(boxOf(desk, "heat_loss.ua").hasFocus());
  desk.enter("heat_loss.ua", "");
  activate("T7 volum");
  desk.click(desk.find<QAbstractButton>("removeKey"));
  CHECK(desk.result("product.d50") > 0);
}

TEST_CASE("a pasted size analysis is previewed and corrected and becomes the feed's") {
  Desk desk("single_tank.json");
  desk.select({"feed"});
  desk.click(desk.find<QAbstractButton>("Import a size analysis…"));
  auto& dialog = desk.find<gui::SizeImportDialog>();
  const auto paste = [&](const QString& text) {
    QGuiApplication::clipboard()->setText(text);
    desk.click(desk.find<QAbstractButton>("paste", &dialog));
  };
  paste("Dear colleague, the sieves are late.");
  CHECK_FALSE(desk.find<QAbstractButton>("use").isEnabled());
  CHECK_FALSE(desk.find<QLabel>("doubts").text().isEmpty());

  paste("Size\tPassing %\n20\t2\n45\t15\n75\t50\n106\t85\n150\t100\n");
  const auto median = [&] { return desk.find<gui::Plot>({}, &dialog).chart().series.at(0).x.at(2); };
  CHECK(median() == 75);
  CHECK_FALSE(desk.find<QLabel>("understood").text().isEmpty());
  desk.snap("import", &dialog);
  desk.choose(desk.find<QComboBox>("unit", &dialog), "mm");
  CHECK(median() == 75'000);
  desk.choose(desk.find<QComboBox>("unit", &dialog), "µm");
  desk.click(desk.find<QAbstractButton>("use"));
  CHECK(desk.result("feed.outlet.d50") == within(2e-3, 75));
  CHECK(desk.find<QTableWidget>().rowCount() == 6);
}

TEST_CASE("the import dialog offers a workbook's sheets, and the basis") {
  Desk desk("single_tank.json");
  desk.select({"feed"});
  desk.click(desk.find<QAbstractButton>("Import a size analysis…"));
  auto& dialog = desk.find<gui::SizeImportDialog>();
  dialog.load(QString::fromStdString(sourcePath("tests/data/workbooks/lab.xls").string()));
  CHECK(dialog.curve().passing(53).value_or(0) == within(1e-12, 0.2));
  CHECK(desk.find<QLabel>("doubts").text().contains("“Sheet” chooses another"));
  desk.choose(desk.find<QComboBox>("sheet", &dialog), "Produit é");
  CHECK(dialog.curve().passing(53).value_or(0) == within(1e-12, 0.25));
  desk.choose(desk.find<QComboBox>("basis", &dialog), "by number");
  CHECK(desk.find<QLabel>("doubts").text().contains("converted to mass"));
  CHECK(dialog.curve().percentile(0.5) > 100);
}

}  // namespace gibbsflow::testing
