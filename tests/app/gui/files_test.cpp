#include <QAbstractButton>
#include <QDir>
#include <QDockWidget>
#include <QMessageBox>
#include <QProcess>
#include <QSettings>

#include "app/gui/document/pins.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "tests/app/gui/desk.hpp"

namespace gibbsflow::testing {

using gui::qt;

TEST_CASE("the first start offers every example and each opens as an untitled copy") {
  Desk desk;
  const QStringList files = QDir(qt(sourcePath("flowsheets").string())).entryList({"*.json"});
  for (const QString& file : files) CHECK(desk.findAll<QAbstractButton>(QFileInfo(file).baseName()).size() == 1);
  desk.click(desk.find<QAbstractButton>("single_tank"));
  CHECK(desk.result("tank.d50") > 0);
  CHECK(desk.document.project().path().empty());
  CHECK(desk.findAll<QAbstractButton>("single_tank").empty());
}

TEST_CASE("the pins of every example name its tags") {
  for (const gui::Example& example : gui::examples()) {
    const Project project = Project::load(sourcePath(example.file.mid(2).toStdString()));
    const auto flowsheet = Flowsheet::compile(project, standardUnits());
    for (const gui::Pin& pin : gui::pinsOf(project)) {
      const double value = flowsheet->resolve(pin.tag).constant.number();
      CHECK_MESSAGE((!pin.slider || (pin.low < value && value < pin.high)), pin.tag);
    }
  }
}

TEST_CASE("saving under any name gives a file that is listed and reopens") {
  const TemporaryFolder folder;
  Desk desk("single_tank.json");
  for (const std::string name : {"plant", "plant.v2", "usine é"}) {
    desk.saveAs(folder.path() / name);
    const std::filesystem::path saved = folder.path() / (name + ".json");
    CHECK(Project::load(saved).root() == desk.document.project().root());
    CHECK(gui::ProjectFiles::recentFiles().value(0).toStdString() == saved.string());
  }
  desk.press(Qt::Key_N, Qt::ControlModifier);
  REQUIRE(desk.document.flowsheet()->units().empty());
  desk.willGivePath(qt((folder.path() / "plant.v2.json").string()));
  desk.press(Qt::Key_O, Qt::ControlModifier);
  CHECK(desk.window.windowTitle().startsWith("plant.v2.json"));
  CHECK(desk.result("tank.d50") > 0);
  CHECK(desk.asked.empty());
}

TEST_CASE("saving never replaces another file unasked") {
  const TemporaryFolder folder;
  Desk desk("single_tank.json");
  for (const std::string name : {"plant", "plant.v2"}) {
    const std::filesystem::path other = folder.write(name + ".json", "{}");
    desk.asked.clear();
    desk.willAnswer(QMessageBox::No);
    desk.saveAs(folder.path() / name);
    CHECK(desk.asked.value(0).contains("already exists"));
    CHECK(std::filesystem::file_size(other) == 2);
  }
}

TEST_CASE("a save into a missing folder says so and the work stays unsaved") {
  const TemporaryFolder folder;
  Desk desk("single_tank.json");
  std::filesystem::create_directory(folder.path() / "gone");
  desk.saveAs(folder.path() / "gone" / "plant");
  std::filesystem::remove_all(folder.path() / "gone");
  desk.select({"tank"});
  desk.enter("volume", "1234");
  desk.press(Qt::Key_S, Qt::ControlModifier);
  CHECK(desk.asked.value(0).contains("plant.json"));
  CHECK(desk.window.isWindowModified());

  desk.saveAs(folder.path() / "missing" / "plant");
  CHECK(desk.window.isWindowModified());
  CHECK(std::filesystem::is_empty(folder.path()));
}

TEST_CASE("a file that is no project is refused and the open one stays") {
  const TemporaryFolder folder;
  Desk desk("single_tank.json");
  desk.willGivePath(qt(folder.write("broken.json", "{\n\"units\": <b>").string()));
  desk.press(Qt::Key_O, Qt::ControlModifier);
  CHECK(desk.asked.value(0).contains("broken.json:2"));
  CHECK(desk.document.flowsheet()->findUnit("tank"));
}

TEST_CASE("unsaved work is asked about even if it is still being typed") {
  const TemporaryFolder folder;
  Desk desk("single_tank.json");
  desk.select({"tank"});
  replaceText(*desk.row("volume").focusProxy(), "777");
  desk.willAnswer(QMessageBox::Cancel);
  CHECK_FALSE(desk.window.close());
  CHECK(desk.asked.size() == 1);

  desk.willAnswer(QMessageBox::Save);  // and then the choice of a file is cancelled
  desk.press(Qt::Key_N, Qt::ControlModifier);
  CHECK(desk.result("tank.volume") == 777);

  desk.willAnswer(QMessageBox::Save);
  desk.willGivePath(qt((folder.path() / "kept").string()));
  desk.press(Qt::Key_N, Qt::ControlModifier);
  CHECK(desk.document.flowsheet()->units().empty());
  CHECK(Project::load(folder.path() / "kept.json").find("tank.volume")->text() == "777 m3");
}

TEST_CASE("a program killed with unsaved work offers it back") {
  // The test starts itself a second time, to be the program that is killed.
  if (qEnvironmentVariableIsSet("GIBBSFLOW_DOOMED")) {
    qputenv("XDG_DATA_HOME", qgetenv("GIBBSFLOW_DOOMED"));
    Desk doomed;
    doomed.window.files().openFile(qt(sourcePath("flowsheets/single_tank.json").string()));
    doomed.select({"tank"});
    doomed.enter("volume", "3.21 ML");
    return QTest::qWait(60'000);
  }
  const TemporaryFolder scratch;
  QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
  environment.insert("GIBBSFLOW_DOOMED", qEnvironmentVariable("XDG_DATA_HOME"));
  environment.insert("TMPDIR", qt(scratch.path().string()));
  QProcess program;
  program.setProcessEnvironment(environment);
  program.start(QCoreApplication::applicationFilePath(), {"--test-case=a program killed*"});
  const QString folder = qEnvironmentVariable("XDG_DATA_HOME") + "/gibbsflow/recovery";
  const auto copies = [&folder] { return QDir(folder).entryList({"*.json"}).size(); };
  REQUIRE(QTest::qWaitFor([&] { return copies() == 1; }, 50'000));
  CHECK_FALSE(gui::Recovery::findLostWork());  // not while it runs
  program.kill();
  REQUIRE(program.waitForFinished());

  {
    Desk undecided;
    undecided.window.offerRecovery();
    undecided.find<QAbstractButton>("recover");
  }
  Desk desk;
  desk.window.offerRecovery();
  desk.click(desk.find<QAbstractButton>("recover"));
  CHECK(desk.result("tank.volume") == 3210);
  CHECK(desk.document.project().path() == sourcePath("flowsheets/single_tank.json"));
  CHECK(desk.window.isWindowModified());
  CHECK(copies() == 1);
  desk.saveAs(scratch.path() / "rescued");
  CHECK(copies() == 0);
}

TEST_CASE("no panel runs under another however narrow the window is made") {
  Desk desk("bayer_circuit.json");
  desk.window.resize(500, 600);
  CHECK_FALSE(desk.find<QDockWidget>("results").geometry().intersects(desk.find<QDockWidget>("inspector").geometry()));
}

TEST_CASE("the layout and the theme are remembered") {
  {
    Desk first("bayer_circuit.json");
    first.menu("Dark theme");
    first.clickOnDrawing("T4");
    first.openTab("Profiles");
    first.snap("window-dark");
    first.menu("Pinned");
    CHECK(first.window.grab().toImage().pixelColor(700, 10).lightness() < 80);
    REQUIRE(first.window.close());
  }
  gui::applyTheme(gui::Theme::light);
  gui::setUpApplication();
  CHECK(gui::currentTheme() == gui::Theme::dark);
  Desk second("single_tank.json");
  CHECK(second.findAll<QDockWidget>("pins").empty());
  second.menu("Reset the layout");
  CHECK(second.findAll<QDockWidget>("pins").size() == 1);
  second.menu("Dark theme");
  QSettings().clear();
}

}  // namespace gibbsflow::testing
