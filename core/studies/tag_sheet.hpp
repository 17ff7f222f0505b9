#pragma once

#include "core/import/table.hpp"
#include "core/studies/study.hpp"

namespace gibbsflow {

/// A user's table with tags as its header and one case or survey to a row.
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

  /// Throws InputError, with every heading that is wrong.
  TagSheet(const std::filesystem::path& path, const Flowsheet& flowsheet);

  const std::vector<Column>& columns() const { return columns_; }
  std::size_t rowCount() const { return table_.rows.size() - firstRow_; }
  /// The row's first label, or else its place in the file.
  std::string label(std::size_t row) const;
  /// Empty for a gap.
  std::string text(std::size_t row, const Column& column) const;
  /// With the column's unit, unless the cell has its own.
  std::string quantityText(std::size_t row, const Column& column) const;
  /// In the default unit. None for a gap, or after noting a fault.
  std::optional<double> number(std::size_t row, const Column& column, const Dimension& dimension);
  /// A parameter's cell: a number, the text of a choice or formula, or null.
  Value setting(std::size_t row, const Column& column);

  /// Without a row, the place is the column's heading.
  void note(Severity severity, std::optional<std::size_t> row, const Column& column, std::string text);
  [[noreturn]] void refuse(std::string text) const;
  /// The warnings. Throws InputError if there is an error.
  std::vector<Message> finish() const;

 private:
  void readColumn(std::size_t index, const Flowsheet& flowsheet);
  bool holdsNumbers(std::size_t index) const;
  void takeUnitRow();
  void dropTotals();

  Table table_;
  std::size_t header_ = 0;
  std::size_t firstRow_ = 0;
  std::vector<Column> columns_;
  std::vector<Message> messages_;
};

}  // namespace gibbsflow
