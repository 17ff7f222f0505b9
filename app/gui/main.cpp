#include <QApplication>
#include <QCommandLineParser>
#include <QTimer>
#include <iostream>

#include "app/gui/paths.hpp"
#include "app/gui/window/main_window.hpp"
#include "core/base/numerics/heap.hpp"
#include "units/registry.hpp"

namespace {

using gibbsflow::gui::Document;
using gibbsflow::gui::MainWindow;

/// Gives the exit status of `gibbsflow solve`, and never shows a dialog, since a script cannot answer one.
int takeScreenshot(MainWindow& window, const QString& project, const QString& picture) {
  Document& document = window.document();
  try {
    if (!project.isEmpty()) document.reset(gibbsflow::Project::load(gibbsflow::gui::pathOf(project)));
  } catch (const gibbsflow::InputError& error) {
    std::cerr << describe(error.messages().front()) << '\n';
    return 2;
  }
  window.show();
  while (document.state() == Document::State::solving) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
  constexpr int millisecondsToSettle = 300;
  QEventLoop settling;
  QTimer::singleShot(millisecondsToSettle, &settling, &QEventLoop::quit);
  settling.exec();
  for (const gibbsflow::Message& message : document.messages()) std::cerr << describe(message) << '\n';
  if (!window.grab().save(picture, "PNG")) {
    std::cerr << picture.toStdString() << ": error: the picture could not be written\n";
    return 2;
  }
  return !document.flowsheet()->solvable() ? 2 : document.failed() ? 1 : 0;
}

}  // namespace

int main(int argc, char** argv) {
  gibbsflow::prepareHeap();
  const QApplication application(argc, argv);
  gibbsflow::gui::setUpApplication();

  QCommandLineParser parser;
  parser.setApplicationDescription("Draw a circuit, and watch it solve.");
  parser.addHelpOption();
  parser.addVersionOption();
  parser.addPositionalArgument("PROJECT", "The project file to open.", "[PROJECT]");
  parser.addOption({"screenshot", "Solve, save a picture of the window, and exit.", "FILE.png"});
  if (!parser.parse(QApplication::arguments()) || parser.positionalArguments().size() > 1) {
    std::cerr << "error: "
              << (parser.errorText().isEmpty() ? "name one project at most" : parser.errorText().toStdString()) << '\n';
    return 2;
  }
  parser.process(application);
  const QString project = parser.positionalArguments().value(0);

  MainWindow window(gibbsflow::standardUnits());
  if (parser.isSet("screenshot")) return takeScreenshot(window, project, parser.value("screenshot"));
  window.show();
  if (!project.isEmpty()) window.files().openFile(project);
  window.offerRecovery();
  return QApplication::exec();
}
