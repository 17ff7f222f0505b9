#pragma once

#include <QSet>

#include "app/gui/widgets/document_view.hpp"

class QLabel;
class QPlainTextEdit;
class QScrollArea;
class QToolButton;

namespace gibbsflow::gui {

class Form;
class Row;
class ValueEdit;

/// The forms of what is selected, or with nothing selected those of the project.
class Inspector : public DocumentView {
  Q_OBJECT

 public:
  explicit Inspector(Document& document);
  QSize sizeHint() const override;

 protected:
  void refresh() override;
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  QStringList subjects() const;
  QString describeSubjects() const;
  void buildPage();
  void addForm(const QStringList& names);
  void enterTitle(const QString& text);
  void setProjectText(const char* key, const QString& text);
  void reveal(const QString& tag);
  void explain(const Row& row);

  std::optional<QStringList> shown_;
  QSet<QString> folded_;
  ValueEdit* title_;
  QLabel* kind_;
  QToolButton* remove_;
  QScrollArea* scroll_;
  QLabel* tag_;
  QLabel* help_;
  QPlainTextEdit* notes_ = nullptr;
  std::vector<Form*> forms_;
};

}  // namespace gibbsflow::gui
