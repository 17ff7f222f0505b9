#pragma once

#include <QWidget>

#include "app/gui/document/document.hpp"

class QBoxLayout;

namespace gibbsflow::gui {

class ValueEdit;

/// Edits one of the project's saved studies. Each change is an undo step, and is kept even if the study then has a
/// fault. A box's object name is its place in the study: "vary.1.from".
class StudyForm : public QWidget {
  Q_OBJECT

 public:
  StudyForm(Document& document, std::string name);

  /// Shows the project's values. False if the study has changed in shape, so that it needs a new form.
  bool follow(const std::string& name);

 private:
  struct List;

  const Value& study() const;
  const Value& item(const std::string& key, std::size_t index) const;
  std::string shape() const;
  void change(const std::function<void(Value& study)>& edit);

  void addHeading(const QString& title, QWidget* button = nullptr);
  ValueEdit* makeBox(const std::string& place, const std::function<QString()>& read,
                     const std::function<void(Value& study, const std::string& typed)>& write);
  void addList(const List& list);
  void addItem(const List& list, std::size_t index);
  QBoxLayout* makeValueRow(const List& list, std::size_t index);
  void addResult(const std::function<std::string()>& key, QWidget* before = nullptr);
  void addGoal();
  void addFile(const QString& title, const QString& placeholder);
  void mapColumns(const Value& table);
  void addStep();
  void addTableRows();

  Document* document_;
  std::string name_;
  std::string shape_;
  QBoxLayout* column_;
  std::vector<std::function<void()>> followers_;
};

}  // namespace gibbsflow::gui
