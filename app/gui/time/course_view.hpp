#pragma once

#include <QWidget>

#include "app/gui/time/recording.hpp"
#include "app/gui/time/time_scale.hpp"
#include "core/model/parameters/display_units.hpp"

class QComboBox;
class QTabWidget;

namespace gibbsflow::gui {

class InstantDrawing;
class SizesView;
class TrendsView;

/// A run's trends, sizes and drawing, which one cursor moves together.
class CourseView : public QWidget {
  Q_OBJECT

 public:
  struct Course {
    std::vector<Frame> frames;
    TimeScale scale;
    std::vector<std::string> tags;
    std::vector<Observation> measured;
    DisplayUnits units;
  };

  CourseView();

  /// A cursor at the last frame stays at the last, and any other keeps its time.
  void showCourse(Course course);
  /// None while there are no frames.
  std::optional<double> cursorTime() const;
  /// To the frame that is nearest.
  void moveCursor(double hours);
  /// False if it could not move at all.
  bool nudgeCursor(int frames);
  std::size_t frameCount() const { return course_.frames.size(); }

 signals:
  void cursorMoved();

 private:
  void showPlaces();
  void showSizes();
  void showCursor();

  Course course_;
  std::size_t cursor_ = 0;
  QTabWidget* tabs_;
  QComboBox* place_;
  TrendsView* trends_;
  SizesView* sizes_;
  InstantDrawing* drawing_;
};

}  // namespace gibbsflow::gui
