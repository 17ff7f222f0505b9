#pragma once

#include <QAbstractTableModel>

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

/// The units of one type, a row to each, with chosen parameters and results as columns.
class EquipmentModel : public QAbstractTableModel {
 public:
  struct Column {
    std::string path;
    QString title;
    const Dimension* dimension = &dim::none;
    bool parameter = false;
  };
  struct Entry {
    int row;
    int column;
    QString text;  ///< empty returns to the preset's value or the default
  };

  EquipmentModel(Document& document, QObject* parent) : QAbstractTableModel(parent), document_(&document) {}

  /// Follows the document. The choice of columns is kept under drawing.tables.
  void follow(const UnitType* type);
  const std::vector<Column>& columns() const { return columns_; }
  /// Every parameter that applies to one of the rows, and then every result.
  std::vector<Column> offered() const;
  void toggleColumn(const std::string& path);

  const QStringList& names() const { return names_; }
  QString tag(const QModelIndex& cell) const;
  /// Null for a result, and for a parameter that does not apply to this unit.
  const Field* fieldAt(int row, int column) const;
  /// With its unit.
  QString heading(int column) const;
  /// A number in the column's unit, or text, for a spreadsheet.
  QVariant exported(int row, int column) const;

  /// Makes one undo step of them all, or if one is refused changes nothing and tells why. A cell that keeps its value
  /// is left as it is written.
  bool enter(const QString& description, const std::vector<Entry>& entries);

  int rowCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(names_.size()); }
  int columnCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(columns_.size()); }
  QVariant data(const QModelIndex& cell, int role) const override;
  QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
  Qt::ItemFlags flags(const QModelIndex& cell) const override;
  bool setData(const QModelIndex& cell, const QVariant& value, int role) override;

 private:
  std::vector<std::string> chosenPaths() const;
  std::optional<double> resultAt(int row, int column) const;
  QString textOf(const Field& field, int column) const;
  Value valueOf(const Field& field, const Entry& entry) const;
  void write(Project& project, const Entry& entry) const;

  Document* document_;
  const UnitType* type_ = nullptr;
  QStringList names_;
  std::vector<Column> columns_;
};

}  // namespace gibbsflow::gui
