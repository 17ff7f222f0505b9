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
  /// Where a study has a table: its own "data", the value of another key, or an item of a list.
  struct TablePlace {
    std::string key;
    std::optional<std::size_t> index;

    /// As a group with "data", and any "sheet" and "columns".
    Value read(const Value& study) const;
    void write(Value& study, Value table) const;
  };

  const Value& study() const;
  const Value& item(const std::string& key, std::size_t index) const;
  std::string shape() const;
  void change(const std::function<void(Value& study)>& edit);

  void addHeading(const QString& title, QWidget* button = nullptr);
  ValueEdit* makeBox(const std::string& place, const std::function<QString()>& read,
                     const std::function<void(Value& study, const std::string& typed)>& write);
  QWidget* makeAddButton(const std::string& key, const std::function<Value()>& newItem);
  QWidget* makeRemoveButton(const std::string& key, std::size_t index);
  void addList(const List& list);
  void addItem(const List& list, std::size_t index);
  QBoxLayout* makeValueRow(const List& list, std::size_t index);
  void addResult(const std::function<std::string()>& key, QWidget* before = nullptr);
  void addGoal();
  void addLength();
  void addStart();
  void addStep();
  void addTableRows();

  // In study_form_tables.cpp.
  /// `last` ends the row, in place of the button that removes a pasted table.
  void addTable(const TablePlace& place, const QString& placeholder, QWidget* last = nullptr);
  void takeTable(const TablePlace& place, const Value& source);
  void mapColumns(const TablePlace& place, const Value& table);
  void addFitData();

  Document* document_;
  std::string name_;
  std::string shape_;
  QBoxLayout* column_;
  std::vector<std::function<void()>> followers_;
};

}  // namespace gibbsflow::gui
