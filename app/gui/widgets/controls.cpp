#include "app/gui/widgets/controls.hpp"

#include <QBoxLayout>
#include <QHeaderView>
#include <QMessageBox>
#include <QPainter>
#include <QScreen>
#include <QStyle>
#include <QTableView>

#include "app/gui/paths.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/widgets/outputs.hpp"

namespace gibbsflow::gui {
namespace {

QBoxLayout* makeBox(QBoxLayout::Direction direction, QWidget* owner, int margin, int spacing) {
  auto* box = new QBoxLayout(direction, owner);
  box->setContentsMargins(margin, margin, margin, margin);
  box->setSpacing(spacing);
  return box;
}

}  // namespace

QLabel* makeLabel(const QString& text, const char* role) {
  auto* label = new QLabel(text);
  label->setTextFormat(Qt::PlainText);
  label->setProperty("role", role);
  return label;
}

QLabel* makeParagraph(const QString& text, const char* role) {
  QLabel* label = makeLabel(text, role);
  label->setWordWrap(true);
  label->setMinimumWidth(1);
  return label;
}

QToolButton* makeButton(const QString& iconName, const QString& text, bool showText) {
  auto* button = new QToolButton;
  button->setIcon(icon(iconName));
  button->setText(QString(text).replace('&', "&&"));
  button->setToolButtonStyle(showText ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonIconOnly);
  if (!showText) button->setToolTip(plainTip(text));
  return button;
}

QFrame* makeRule() {
  auto* rule = new QFrame;
  rule->setProperty("role", "rule");
  return rule;
}

QBoxLayout* makeColumn(QWidget* owner, int margin, int spacing) {
  return makeBox(QBoxLayout::TopToBottom, owner, margin, spacing);
}

QBoxLayout* makeRow(QWidget* owner, int margin, int spacing) {
  return makeBox(QBoxLayout::LeftToRight, owner, margin, spacing);
}

void makeReadOnly(QTableView& table) {
  table.setEditTriggers(QAbstractItemView::NoEditTriggers);
  table.setShowGrid(false);
  table.setWordWrap(false);
  table.setTabKeyNavigation(false);
  table.setContextMenuPolicy(Qt::ActionsContextMenu);
  table.setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  table.horizontalHeader()->setHighlightSections(false);
  table.verticalHeader()->hide();
  table.verticalHeader()->setMinimumSectionSize(0);
  table.verticalHeader()->setDefaultSectionSize(table.fontMetrics().height() + 6);
}

void resizeWithinScreen(QWidget& window, QSize wanted) {
  constexpr QSize frame(20, 50);
  window.resize(wanted.boundedTo(window.screen()->availableSize() - frame));
}

void setStyleProperty(QWidget& widget, const char* name, const QVariant& value) {
  if (widget.property(name) == value) return;
  widget.setProperty(name, value);
  if (!widget.testAttribute(Qt::WA_WState_Polished)) return;
  widget.style()->unpolish(&widget);
  widget.style()->polish(&widget);
}

void discard(QWidget* widget) {
  if (widget == nullptr) return;
  widget->hide();
  widget->deleteLater();
}

ElidedLabel::ElidedLabel(const QString& text, const char* role) : QLabel(text) {
  setTextFormat(Qt::PlainText);
  setProperty("role", role);
}

QSize ElidedLabel::minimumSizeHint() const {
  return {0, QLabel::minimumSizeHint().height()};
}

void ElidedLabel::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  const QRect area = contentsRect();
  const bool fits = fontMetrics().horizontalAdvance(text()) <= area.width();
  painter.drawText(area, static_cast<int>(alignment()),
                   fits ? text() : fontMetrics().elidedText(text(), Qt::ElideRight, area.width()));
}

QString askSavePath(QWidget* parent, const QString& title, const QString& filter, const QString& suggestion) {
  const QString path = chooseSavePath(parent, title, filter, suggestion);
  const auto claim = [&] { guardOfOpenProjects().writes(pathOf(path), "the export"); };
  return !path.isEmpty() && reportingFailure(parent, title, claim) ? path : QString();
}

bool reportingFailure(QWidget* parent, const QString& title, const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const InputError& error) {
    QMessageBox box(QMessageBox::Warning, title, qt(describe(error.messages().front())), QMessageBox::Ok, parent);
    box.setTextFormat(Qt::PlainText);
    box.exec();
    return false;
  }
}

}  // namespace gibbsflow::gui
