// How long the canvas takes to answer on a flowsheet of 500 units, against one of 50 in the same run.
#include <fmt/core.h>

#include <QApplication>
#include <QElapsedTimer>
#include <QMouseEvent>
#include <QScrollBar>

#include "app/gui/canvas/canvas_view.hpp"
#include "app/gui/canvas/painting/picture.hpp"
#include "tests/app/gui/canvas/circuits.hpp"

using namespace gibbsflow;
using namespace gibbsflow::gui;

namespace {

using Times = std::vector<std::pair<std::string, double>>;

class Trial {
 public:
  explicit Trial(int rows) : project_(testing::refineryOf(rows)), document_(standardUnits()), canvas_(document_) {
    document_.setLiveSolving(false);
    canvas_.resize(1600, 900);
    canvas_.show();
  }

  Times run() {
    time(
        "Open, with automatic layout", 4, [this](int i) { document_.reset(i % 2 == 0 ? Project() : project_); }, 2);
    time("Zoom, with everything in view", 20, [this](int i) { canvas_.setZoom(canvas_.zoom() * (i % 2 ? 1.1 : 0.9)); });
    for (const int percent : {40, 100}) {
      canvas_.setZoom(percent / 100.0);
      canvas_.centerOn(tank());
      QScrollBar& bar = *canvas_.verticalScrollBar();
      time(fmt::format("Pan by 20 pixels at {} %", percent), 20,
           [&](int i) { bar.setValue(bar.value() + (i < 10 ? 20 : -20)); });
    }
    const QPoint held = tank();
    send(QEvent::MouseButtonPress, held);
    time("Drag a tank by one step", 20, [&](int i) { send(QEvent::MouseMove, held + QPoint(0, 20 + 10 * (i % 2))); });
    send(QEvent::MouseButtonRelease, held + QPoint(0, 30));
    QUndoStack& history = document_.undoStack();
    time("Undo or redo the move", 10, [&](int i) { i % 2 == 0 ? history.undo() : history.redo(); });
    time("Change a parameter", 10,
         [this](int i) { document_.edit("Set", [i](Project& project) { project.set("R2_T9.volume", 3000 + i); }); });
    time("Add a unit", 10, [this](int) { canvas_.place(*findType(standardUnits(), "cooler")); });
    return times_;
  }

 private:
  QPoint tank() const {
    return canvas_.picture().diagram().units[document_.flowsheet()->findUnit("R2_T9").value()].place->at;
  }

  void send(QEvent::Type type, QPoint point) {
    const QPoint at = canvas_.mapFromScene(point);
    QMouseEvent event(type, at, at, type == QEvent::MouseMove ? Qt::NoButton : Qt::LeftButton, Qt::LeftButton, {});
    QApplication::sendEvent(canvas_.viewport(), &event);
  }

  /// The median of every `stride`th step, with the painting that follows it.
  void time(const std::string& work, int steps, const std::function<void(int)>& step, int stride = 1) {
    std::vector<double> milliseconds;
    for (int i = 0; i < steps; ++i) {
      QApplication::processEvents();
      QElapsedTimer timer;
      timer.start();
      step(i);
      QApplication::processEvents();
      if ((i + 1) % stride == 0) milliseconds.push_back(static_cast<double>(timer.nsecsElapsed()) / 1e6);
    }
    std::ranges::sort(milliseconds);
    times_.emplace_back(work, milliseconds[(milliseconds.size() - 1) / 2]);
  }

  Project project_;
  Document document_;
  CanvasView canvas_;
  Times times_;
};

}  // namespace

int main(int argc, char** argv) {
  qputenv("QT_QPA_PLATFORM", "offscreen");
  const QApplication application(argc, argv);
  const Times small = Trial(2).run();
  const Times large = Trial(20).run();
  fmt::print("| On the canvas | 53 units, ms | 503 units, ms | Ratio |\n|---|--:|--:|--:|\n");
  for (std::size_t i = 0; i < small.size(); ++i) {
    fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} |\n", small[i].first, small[i].second, large[i].second,
               large[i].second / small[i].second);
  }
}
