// How long the whole window's own thread is busy with each action, on 500 units against 50 in the same run.
#include <fmt/core.h>

#include <QApplication>
#include <QTabWidget>
#include <algorithm>
#include <ctime>

#include "app/gui/document/parameter_editor.hpp"
#include "app/gui/results/results_panel.hpp"
#include "app/gui/text.hpp"
#include "app/gui/window/main_window.hpp"
#include "tests/app/gui/canvas/circuits.hpp"

using namespace gibbsflow;
using namespace gibbsflow::gui;

namespace {

double busyMilliseconds() {
  timespec used{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return 1e3 * static_cast<double>(used.tv_sec) + 1e-6 * static_cast<double>(used.tv_nsec);
}

void finish(const Document& document) {
  while (document.state() == Document::State::solving) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
  for (int round = 0; round < 4; ++round) QApplication::processEvents();
}

std::vector<std::pair<std::string, double>> measure(int rows) {
  MainWindow window(standardUnits());
  window.resize(1920, 1080);
  window.show();
  Document& document = window.document();
  document.reset(testing::refineryOf(rows));
  finish(document);

  std::vector<std::pair<std::string, double>> medians;
  const auto time = [&](const std::string& action, const std::function<void(int)>& step) {
    std::vector<double> times;
    for (int i = 0; i < 5; ++i) {
      const double start = busyMilliseconds();
      step(i);
      finish(document);
      times.push_back(busyMilliseconds() - start);
    }
    std::ranges::sort(times);
    medians.emplace_back(action, times[times.size() / 2]);
  };
  time("Select a tank", [&](int i) { document.setSelection({QString("R2_T%1").arg(i + 1)}); });
  auto* results = window.findChild<ResultsPanel*>();
  for (int page = 0; page < 4; ++page) {
    results->setCurrentIndex(page);
    time("Edit it, and show the " + results->tabText(page).toLower().toStdString(),
         [&](int i) { ParameterEditor(document, document.selection()).set("volume", 4000 + 10 * page + i); });
  }
  QStringList all;
  for (const PlacedUnit& unit : document.flowsheet()->units()) all << qt(unit.name);
  time("Select everything", [&](int i) { document.setSelection(all.mid(i)); });
  fmt::print("{} units: {}\n", all.size(), document.attempt()->statusText());
  return medians;
}

}  // namespace

int main(int argc, char** argv) {
  qputenv("QT_QPA_PLATFORM", "offscreen");
  const QApplication application(argc, argv);
  setUpApplication();
  const auto small = measure(2);
  const auto large = measure(20);
  fmt::print("\n| Action | 50 units (ms) | 500 units (ms) | Ratio |\n|---|---|---|---|\n");
  for (std::size_t i = 0; i < small.size(); ++i) {
    fmt::print("| {} | {:.0f} | {:.0f} | {:.1f} |\n", small[i].first, small[i].second, large[i].second,
               large[i].second / small[i].second);
  }
}
