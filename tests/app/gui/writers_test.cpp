#include <QAbstractButton>
#include <QAction>
#include <QClipboard>
#include <QMessageBox>
#include <QTableView>
#include <map>

#include "app/gui/plots/plot.hpp"
#include "app/gui/text.hpp"
#include "tests/app/gui/desk.hpp"
#include "tests/support/host.hpp"

namespace gibbsflow::testing {
namespace {

using gui::qt;
namespace fs = std::filesystem;

constexpr const char* coarseSieves = "Size (um),Passing (%)\n20,2\n45,20\n75,60\n106,90\n150,100\n";

/// Opens a project whose feed reads a size analysis of this name.
void openWithAnalysis(Desk& desk, const TemporaryFolder& folder, const std::string& name) {
  folder.write(name, coarseSieves);
  const std::string text = R"({"format": 1, "streams": {}, "units": {"seed": {"type": "feed",
      "solids": {"flow": 10, "psd": {"model": "file", "path": ")" +
                           name + R"("}}}}})";
  REQUIRE(desk.window.files().openFile(qt(folder.write("a.json", text).string())));
  desk.waitForSolve();
}

void exportAs(Desk& desk, const QString& command, const fs::path& file) {
  desk.willGivePath(qt(file.string()));
  if (fs::exists(file)) desk.willAnswer(QMessageBox::Yes);
  if (!command.startsWith("Export picture") && !command.startsWith("Export data")) return desk.menu(command);
  for (QAction* action : desk.find<gui::Plot>().findChildren<QAction*>()) {
    if (action->text() == command) action->trigger();
  }
}

/// For Qt as well as for the C library.
class GermanDesktop {
 public:
  GermanDesktop() { QLocale::setDefault(QLocale("de_DE")); }
  ~GermanDesktop() { QLocale::setDefault(before_); }

 private:
  QLocale before_;
  GermanLocale locale_;
};

/// What each writer gives for a project with a decimal typed into it, by the file's name.
std::map<std::string, std::string> everythingWritten() {
  const TemporaryFolder folder;
  Desk desk("single_tank.json");
  desk.select({"tank"});
  desk.enter("temperature", "71,5");
  desk.enter("volume", "=2500.5 / 1.25");
  desk.waitForSolve();
  desk.document.reset(Project(desk.document.written()));  // so that both solves start alike
  desk.waitForSolve();
  for (const auto& [command, name] : {std::pair{"Export report…", "report.xlsx"},
                                      {"Export report…", "report.csv"},
                                      {"Export data…", "plot.csv"},
                                      {"Export picture…", "plot.svg"},
                                      {"Export picture…", "plot.pdf"},
                                      {"Drawing as SVG…", "drawing.svg"},
                                      {"Drawing as PDF…", "drawing.pdf"}}) {
    exportAs(desk, command, folder.path() / name);
  }
  desk.saveAs(folder.path() / "project.json");
  CHECK(desk.asked.empty());
  std::map<std::string, std::string> written;
  for (const std::string& name : namesIn(folder.path()))
    written[name] = name.ends_with(".xlsx") ? unpackedText(folder.path() / name) : bytesOf(folder.path() / name);
  return written;
}

/// A PDF file's pages, unpacked, and their size.
std::string pagesOf(const std::string& pdf) {
  const std::size_t box = pdf.find("/MediaBox");
  REQUIRE(box != std::string::npos);
  std::string pages = pdf.substr(box, pdf.find(']', box) - box);
  constexpr std::string_view mark = ">>\nstream\n";
  for (std::size_t at = pdf.find(mark); at != std::string::npos; at = pdf.find(mark, at + 1)) {
    const std::string packed = pdf.substr(at + mark.size(), pdf.find("endstream", at) - at - mark.size());
    if (packed.starts_with('x'))
      pages += qUncompress(QByteArray("\0\1\0\0", 4) + QByteArray::fromStdString(packed)).toStdString();
  }
  return pages;
}

}  // namespace

TEST_CASE("nothing that the window writes goes over a file that a project reads") {
  for (const auto& [command, name] : {std::pair{"Export report…", "seed.csv"},
                                      {"Export data…", "seed.csv"},
                                      {"Drawing as SVG…", "seed.svg"},
                                      {"Save as…", "seed.json"}}) {
    const std::string tried = command;
    CAPTURE(tried);
    const TemporaryFolder folder;
    Desk desk;
    openWithAnalysis(desk, folder, name);
    exportAs(desk, command, folder.path() / name);
    CHECK(desk.asked.value(1).contains("may not write over it"));
    CHECK(bytesOf(folder.path() / name) == coarseSieves);
  }
}

TEST_CASE("a project saved into another folder still reads its own size analysis, also after an undo") {
  const TemporaryFolder folder;
  Desk desk;
  openWithAnalysis(desk, folder, "seed.csv");
  const double median = desk.result("seed.outlet.d50");
  desk.select({"seed"});
  desk.enter("solids.flow", "20");
  desk.choose("solids.psd.model", "lognormal");
  desk.press(Qt::Key_Z, Qt::ControlModifier);

  fs::create_directory(folder.path() / "copies");
  folder.write("copies/seed.csv", "Size (um),Passing (%)\n10,2\n20,20\n30,60\n45,90\n75,100\n");
  desk.saveAs(folder.path() / "copies" / "b");
  CHECK(Project::load(folder.path() / "copies" / "b.json").find("seed.solids.psd.path")->text() == "../seed.csv");
  CHECK_FALSE(desk.window.isWindowModified());
  CHECK(desk.result("seed.outlet.d50") == median);
  desk.press(Qt::Key_Z, Qt::ControlModifier);
  CHECK(desk.result("seed.outlet.solids") == within(1e-12, 10));
  CHECK(desk.result("seed.outlet.d50") == within(1e-12, median));

  for (int step = 0; step < 2; ++step) desk.press(Qt::Key_Y, Qt::ControlModifier);
  desk.choose("solids.psd.model", "file");  // the name that was set aside has followed too
  CHECK(desk.result("seed.outlet.d50") == within(1e-12, median));
}

TEST_CASE("every file that the window writes is the same under a decimal-comma locale") {
  const std::map<std::string, std::string> plain = everythingWritten();
  const GermanDesktop german;
  const std::map<std::string, std::string> local = everythingWritten();
  REQUIRE(local.size() == 8);
  CHECK(contains(local.at("report.xlsx"), "<v>71.5</v>"));
  std::string differing;
  for (const auto& [name, bytes] : local) {
    if (name.ends_with(".pdf") ? pagesOf(bytes) != pagesOf(plain.at(name)) : bytes != plain.at(name))
      differing += name + ' ';
  }
  CHECK(differing == "");
}

TEST_CASE("the clipboard has the decimal mark of the user's spreadsheet, both ways") {
  const GermanDesktop german;
  Desk desk("single_tank.json");
  desk.menu("Equipment table");
  auto& table = desk.find<QTableView>("equipment");
  table.setFocus();
  const auto clickColumn = [&table](int column) {
    QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, table.visualRect(table.model()->index(0, column)).center());
  };
  clickColumn(2);
  desk.paste("71,125");
  CHECK(desk.result("tank.temperature") == 71.125);
  desk.press(Qt::Key_C, Qt::ControlModifier);
  CHECK(QGuiApplication::clipboard()->text() == "71,125\n");

  clickColumn(1);
  desk.paste("4.500,5");
  desk.paste("4.500");  // which could be either, and is refused
  CHECK(desk.result("tank.volume") == 4500.5);
  desk.click(desk.find<QAbstractButton>("copyTable"));
  desk.paste(QGuiApplication::clipboard()->text());
  CHECK(desk.document.undoStack().count() == 2);
}

}  // namespace gibbsflow::testing
