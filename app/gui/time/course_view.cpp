#include "app/gui/time/course_view.hpp"

#include <QBoxLayout>
#include <QComboBox>
#include <QSplitter>
#include <QTabWidget>
#include <algorithm>
#include <cmath>
#include <utility>

#include "app/gui/text.hpp"
#include "app/gui/time/instant_drawing.hpp"
#include "app/gui/time/sizes_view.hpp"
#include "app/gui/time/trends_view.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui {

CourseView::CourseView()
    : tabs_(new QTabWidget),
      place_(new QComboBox),
      trends_(new TrendsView),
      sizes_(new SizesView),
      drawing_(new InstantDrawing) {
  place_->setObjectName("place");
  place_->setAccessibleName(tr("Stream or vessel"));
  place_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  auto* corner = new QWidget;
  QBoxLayout* row = makeRow(corner);
  row->setContentsMargins(0, 1, 10, 2);
  row->addWidget(makeLabel(tr("Sizes in"), "muted"));
  row->addWidget(place_);
  tabs_->addTab(sizes_, tr("Sizes"));
  tabs_->addTab(drawing_, tr("Drawing"));
  tabs_->setCornerWidget(corner);

  auto* splitter = new QSplitter(Qt::Vertical);
  splitter->addWidget(trends_);
  splitter->addWidget(tabs_);
  splitter->setSizes({900, 1100});
  makeColumn(this)->addWidget(splitter);

  connect(trends_, &TrendsView::cursorMoved, this, &CourseView::moveCursor);
  connect(sizes_, &SizesView::cursorMoved, this, &CourseView::moveCursor);
  connect(place_, &QComboBox::activated, this, [this] {
    tabs_->setCurrentWidget(sizes_);
    showSizes();
    showCursor();
  });
  // A drawing needs more room to be read, so each tab has its own division of the height.
  connect(tabs_, &QTabWidget::currentChanged, this, [this, splitter, other = QList<int>()]() mutable {
    const int least = TrendsView::smallestPlot.height();
    if (other.empty()) other = {least, splitter->height() - splitter->handleWidth() - least};
    splitter->setSizes(std::exchange(other, splitter->sizes()));
    showCursor();
  });
}

void CourseView::showCourse(Course course) {
  const double time = cursor_ + 1 < frameCount() ? course_.frames[cursor_].time : course.scale.end();
  course_ = std::move(course);
  cursor_ = 0;
  if (course_.frames.empty()) return emit cursorMoved();
  trends_->showTrends(course_.frames, course_.tags, course_.measured, course_.scale, course_.units);
  showPlaces();
  showSizes();
  moveCursor(time);
}

/// The user's choice stands for as long as it can. At first it is where the first trend is taken.
void CourseView::showPlaces() {
  const QStringList names = placesWithSolids(course_.frames);
  QStringList offered;
  for (int i = 0; i < place_->count(); ++i) offered << place_->itemText(i);
  if (offered == names) return;
  const QString before = place_->currentText();
  place_->clear();
  place_->addItems(names);
  if (!course_.tags.empty()) place_->setCurrentText(qt(splitTag(course_.tags.front()).name));
  place_->setCurrentText(before);
}

void CourseView::showSizes() {
  sizes_->showSizes(course_.frames, place_->currentText().toStdString(), course_.scale, course_.units);
}

std::optional<double> CourseView::cursorTime() const {
  return course_.frames.empty() ? std::nullopt : std::optional(course_.frames[cursor_].time);
}

void CourseView::moveCursor(double hours) {
  const auto distance = [hours](const Frame& frame) { return std::abs(frame.time - hours); };
  cursor_ = std::ranges::min_element(course_.frames, {}, distance) - course_.frames.begin();
  showCursor();
}

bool CourseView::nudgeCursor(int frames) {
  const std::size_t before = cursor_;
  cursor_ = std::max<std::ptrdiff_t>(
      std::min(static_cast<std::ptrdiff_t>(cursor_) + frames, std::ssize(course_.frames) - 1), 0);
  showCursor();
  return cursor_ != before;
}

void CourseView::showCursor() {
  if (course_.frames.empty()) return;
  const Frame& frame = course_.frames[cursor_];
  trends_->showCursor(cursor_, frame.time);
  if (tabs_->currentWidget() == sizes_) sizes_->showCursor(cursor_);
  if (tabs_->currentWidget() == drawing_) drawing_->showState(frame.state);
  emit cursorMoved();
}

}  // namespace gibbsflow::gui
