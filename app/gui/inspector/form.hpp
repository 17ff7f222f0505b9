#pragma once

#include <QHash>

#include "app/gui/inspector/rows.hpp"

namespace gibbsflow::gui {

/// The parameters and results of what an editor edits, made from their declarations.
class Form : public QWidget {
  Q_OBJECT

 public:
  /// `opened` tells which sections the user has opened or closed, and outlives the form.
  Form(ParameterEditor editor, QHash<QString, bool>& opened);

  /// Shows the document as it now is. Rows are made anew only if other fields apply than before.
  void refresh();
  /// Turns to other things of the same `shapeOf`, which is far quicker than making a form for them.
  void retarget(const QStringList& names);
  /// Equal for things whose forms have the same rows.
  static QString shapeOf(const ParameterEditor& editor);
  /// Opens the section that holds the tag's row, and gives that row. Null if it is not in this form.
  FormRow* reveal(const QString& tag);

 signals:
  void visited(const gibbsflow::gui::FormRow& row);

 private:
  void rebuild(std::span<const SharedField> fields);
  std::size_t addField(std::span<const SharedField> fields, std::size_t index);
  void addResults();
  void addAnalysisLinks();
  void offerAlternatives();
  void addRow(FormRow* row);
  void startSection(FormRow* heading);
  void endSection();
  void showMessages();
  void showLooseMessages(const std::vector<Message>& messages);
  FormRow* rowFor(std::string_view path) const;
  const UnitType* unitType() const;

  ParameterEditor editor_;
  QHash<QString, bool>* opened_;
  std::optional<QStringList> outline_;
  std::vector<FormRow*> rows_;
  std::vector<std::function<void()>> sectionOpeners_;
  std::vector<Message> loose_;
  QWidget* notes_ = nullptr;
  QWidget* body_ = nullptr;
  QWidget* section_ = nullptr;  // while rows are being added
};

}  // namespace gibbsflow::gui
