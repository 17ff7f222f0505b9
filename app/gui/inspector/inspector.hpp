#pragma once

#include <QHash>

#include "app/gui/widgets/document_view.hpp"

class QLabel;
class QPlainTextEdit;
class QScrollArea;
class QToolButton;

namespace gibbsflow::gui {

class Form;
class FormRow;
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
  QWidget* makeProjectPage();
  Form* makeForm(const QStringList& names);
  Form* reuseForm(const QStringList& names);
  void addProjectText(QWidget& page, const char* key, const QString& placeholder, int lines);
  void setProjectText(const std::string& key, const QString& text);
  void reveal(const QString& tag);
  void explain(const FormRow& row);

  std::optional<QStringList> shown_;
  QHash<QString, bool> opened_;
  ValueEdit* title_;
  QLabel* kind_;
  QToolButton* remove_;
  QScrollArea* scroll_;
  QLabel* tag_;
  QLabel* help_;
  std::vector<QPlainTextEdit*> texts_;  // each is named after its key in the project
  QWidget* projectPage_ = nullptr;
  std::vector<Form*> settingsForms_;
  std::vector<std::pair<QString, Form*>> kept_;  // by shape, the most recently shown last
  std::vector<Form*> forms_;                     // those that are shown
};

}  // namespace gibbsflow::gui
