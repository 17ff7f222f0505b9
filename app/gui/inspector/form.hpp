#pragma once

#include <QSet>

#include "app/gui/inspector/rows.hpp"

namespace gibbsflow::gui {

/// The parameters and results of what an editor edits, made from their declarations.
class Form : public QWidget {
  Q_OBJECT

 public:
  /// `folded` holds the paths of the sections that the user has closed, and outlives the form.
  Form(ParameterEditor editor, QSet<QString>& folded);

  /// Shows the document as it now is. Rows are made anew only if other fields apply than before.
  void refresh();
  /// Opens the section that holds the tag's row, and gives that row. Null if it is not in this form.
  Row* reveal(const QString& tag);

 signals:
  void visited(const gibbsflow::gui::Row& row);

 private:
  void rebuild(std::span<const SharedField> fields);
  std::size_t addField(std::span<const SharedField> fields, std::size_t index);
  void addResults();
  void addRow(Row* row);
  void startSection(Row* heading);
  void showMessages();
  void showLooseMessages(const std::vector<Message>& messages);
  Row* rowFor(std::string_view path) const;
  const UnitType* unitType() const;

  ParameterEditor editor_;
  QSet<QString>* folded_;
  std::optional<QStringList> outline_;
  std::vector<Row*> rows_;
  std::vector<Message> loose_;
  QWidget* notes_ = nullptr;
  QWidget* body_ = nullptr;
  QWidget* section_ = nullptr;  // while rows are being added
};

}  // namespace gibbsflow::gui
