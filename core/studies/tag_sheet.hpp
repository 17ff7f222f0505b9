#pragma once

#include "core/import/table.hpp"
#include "core/import/times.hpp"
#include "core/studies/study.hpp"
#include "core/studies/table_source.hpp"

namespace gibbsflow {

/// A user's table with tags as its header and one case or survey to a row. Whatever it leaves out, it names.
class TagSheet {
 public:
  struct Column {
    enum class Role {
      parameter,
      result,
      deviation,     ///< "TAG sd"
      distribution,  ///< "STREAM.psd"; its tag is the stream's d50
      weight,
      label,
    };

    std::size_t index = 0;
    Role role = Role::label;
    Tag tag;
    std::string unit;  ///< from the heading "product.d50 (mm)", or from a row of units under it
  };

  /// What the rows are decides what becomes of a doubtful one.
  enum class Rows {
    cases,    ///< chosen by the user, who may name one "max" and set what they like
    surveys,  ///< measured: a value that cannot be is left out
    steps,    ///< of a schedule: cases in which a gap changes nothing
    course,   ///< measured like surveys, with the gaps of steps
  };

  /// Throws InputError, with every heading that is wrong.
  TagSheet(const std::filesystem::path& path, const Flowsheet& flowsheet);
  TagSheet(const TableSource& source, const Flowsheet& flowsheet, Rows rows);

  const std::vector<Column>& columns() const { return columns_; }
  std::size_t rowCount() const { return table_.rows.size() - firstRow_; }
  /// The row's first label or its time, or else its place in the file.
  std::string label(std::size_t row) const;
  /// Its row in the file, from 1.
  int line(std::size_t row) const { return table_.rows[firstRow_ + row].line; }
  Place place(std::size_t row, const Column& column) const { return table_.place(firstRow_ + row, column.index); }
  /// Empty for a gap.
  std::string text(std::size_t row, const Column& column) const;
  /// With the column's unit, unless the cell has its own.
  std::string quantityText(std::size_t row, const Column& column) const;
  /// In the default unit. None for a gap, or after noting a fault.
  std::optional<double> number(std::size_t row, const Column& column, const Dimension& dimension);
  /// A parameter's cell: a number, the text of a choice or formula, or null.
  Value setting(std::size_t row, const Column& column);
  /// Those of the first column of times, if there is one.
  std::optional<TimeColumn> times() const;

  /// Without a row, the place is the column's heading.
  void note(Severity severity, std::optional<std::size_t> row, const Column& column, std::string text);
  /// One message that names all these rows: "TEXT: rows 3 and 7".
  void noteRows(Severity severity, const std::vector<std::size_t>& rows, std::string_view text);
  [[noreturn]] void refuse(std::string text) const;
  /// The warnings. Throws InputError if there is an error.
  std::vector<Message> finish() const;

 private:
  struct Spot {
    std::size_t row;
    const Column* column;
  };
  /// A column of units or of quality flags, and the one that it speaks of; none for the whole row.
  struct Companion {
    std::size_t index;
    std::optional<std::size_t> of;
  };

  void replace(std::size_t row, std::size_t index, TableCell with);
  const TableCell& cell(std::size_t row, std::size_t index) const { return table_.cell(firstRow_ + row, index); }
  const std::string& heading(std::size_t index) const { return table_.cell(header_, index).text; }
  bool anyCell(std::size_t index, const std::function<bool(const TableCell&)>& test) const;
  /// The columns whose numbers are used.
  std::vector<const Column*> numericColumns() const;
  std::optional<std::size_t> namingColumn() const;
  void leaveOutRows(Severity severity, const std::vector<std::size_t>& rows, std::string_view text);
  /// A survey or a case goes with a parameter's value, since the project's own would stand in for it.
  void leaveOutCells(const std::vector<Spot>& spots, std::string_view what);

  // tables/columns.cpp
  void joinSingleColumn();
  void readColumns(const TableSource& source, const Flowsheet& flowsheet);
  bool takeCompanion(std::size_t index, const Flowsheet& flowsheet);
  std::optional<std::size_t> nearestTagColumn(std::size_t index) const;
  void refuseUnknownColumn(std::size_t index, const std::string& whyNoTag);
  void nameUnusedColumns();

  // tables/units.cpp
  bool takeUnits(std::size_t tableRow);
  void applyUnitColumns();
  void convertDurations();

  // tables/rows.cpp
  void takeRowsAboveHeader();
  void takeRowsUnderHeader();
  bool isDescription(std::size_t row) const;
  void leaveOutRemarks();
  void leaveOutNamedSummaries();
  void leaveOutUnnamedSummaries();
  void nameOddRows();

  // tables/values.cpp
  void leaveOutFlagged(const Companion& flags);
  void nameDoubtingRemarks();
  void leaveOutStatuses();
  void leaveOutImpossible(const Column& column);

  Rows rows_ = Rows::cases;  // surveys for a course
  bool valuesHold_ = false;  // over a gap
  Table table_;
  std::size_t header_ = 0;
  std::size_t firstRow_ = 0;
  std::vector<Column> columns_;
  std::optional<std::size_t> timeColumn_;
  std::vector<Companion> unitColumns_;
  std::vector<Companion> flagColumns_;
  std::vector<std::size_t> unusedColumns_;
  std::vector<Message> messages_;
};

/// The start of a table, as a TagSheet will see it.
struct TablePreview {
  std::string sheet;
  std::vector<std::string> sheets;  ///< all that could be chosen
  std::vector<std::string> headings;
  std::vector<std::vector<std::string>> rows;  ///< the first few, each as wide as the headings
};

/// Of `source`, only the sheet and the columns count. Throws InputError if there is no such sheet.
TablePreview previewTable(std::vector<Table> sheets, const Flowsheet& flowsheet, const TableSource& source = {});

}  // namespace gibbsflow
