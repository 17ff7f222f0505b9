#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <QApplication>
#include <QTemporaryDir>

#include "app/gui/window/main_window.hpp"

int main(int argc, char** argv) {
  // The tests need no display, and never see the user's own settings or recovery files.
  const QTemporaryDir home;
  for (const char* folder : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME", "XDG_RUNTIME_DIR"}) {
    qputenv(folder, home.path().toUtf8());
  }
  qputenv("QT_QPA_PLATFORM", "offscreen");
  const QApplication application(argc, argv);
  gibbsflow::gui::setUpApplication();
  return doctest::Context(argc, argv).run();
}
