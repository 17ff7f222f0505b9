#include "core/import/workbooks/xls.hpp"

#include <fmt/core.h>
#include <freexl.h>

#include "core/base/limits.hpp"
#include "core/base/system.hpp"
#include "core/base/text/files.hpp"
#include "core/import/table_filler.hpp"
#include "core/import/workbooks/cell_format.hpp"
#include "core/import/workbooks/compound_file.hpp"
#include "core/import/workbooks/xls_records.hpp"

namespace gibbsflow::workbooks {
namespace {

/// A sheet claims its formatted cells too, though they are empty.
constexpr std::size_t mostClaimedCells = std::size_t{20} * limits::tableCells;

/// An open workbook. FreeXL reads only from the disk, so it is given a copy.
class FreeXl {
 public:
  explicit FreeXl(std::string_view bytes) {
    writeFileAtomically(copy_.path(), bytes);
    const void* handle = nullptr;
    const int status = freexl_open(utf8(copy_.path()).c_str(), &handle);
    book_.reset(handle);
    check(status);
  }

  unsigned sheetCount() const {
    unsigned count = 0;
    check(freexl_get_info(book_.get(), FREEXL_BIFF_SHEET_COUNT, &count));
    return count;
  }

  std::string sheetName(unsigned short sheet) const {
    const char* name = nullptr;
    check(freexl_get_worksheet_name(book_.get(), sheet, &name));
    return textCell(name != nullptr ? name : "").text;
  }

  /// Adds the cells of a sheet that the records do not have yet.
  void complete(XlsSheetRecords& records, unsigned short sheet) const {
    unsigned rows = 0;
    unsigned short columns = 0;
    check(freexl_select_active_worksheet(book_.get(), sheet));
    check(freexl_worksheet_dimensions(book_.get(), &rows, &columns));
    for (unsigned row = 0; row < rows; ++row) {
      for (unsigned short column = 0; column < columns; ++column) {
        FreeXL_CellValue cell{};
        check(freexl_get_cell_value(book_.get(), row, column, &cell));
        if (cell.type != FREEXL_CELL_NULL) records.cells.try_emplace({row, column}, cellOf(cell));
      }
    }
  }

 private:
  static void check(int status) {
    if (status != FREEXL_OK) throw Damaged();
  }

  static TableCell cellOf(const FreeXL_CellValue& cell) {
    if (cell.type == FREEXL_CELL_INT) return numberCell(cell.value.int_value, {});
    if (cell.type == FREEXL_CELL_DOUBLE) return numberCell(cell.value.double_value, {});
    return textCell(cell.value.text_value != nullptr ? cell.value.text_value : "");
  }

  os::ScratchFile copy_;
  std::unique_ptr<const void, decltype(&freexl_close)> book_{nullptr, freexl_close};
};

XlsRecords recordsOf(std::string_view bytes, const std::string& name) {
  const auto refuse = [&](const std::string& text) { return InputError("", text, {name}); };
  if (!isCompoundFile(bytes)) {
    throw refuse("this file is of Excel 4 or older; save it as .xlsx, or as CSV");
  }
  std::optional<std::string> stream = compoundStream(bytes, "workbook");
  if (!stream) stream = compoundStream(bytes, "book");
  XlsRecords records = stream ? readXlsRecords(*stream) : XlsRecords();
  if (records.encrypted || compoundStream(bytes, "encryptioninfo")) {
    throw refuse("the workbook has a password; save it without one");
  }
  if (!stream) throw refuse("this Office file is not a workbook; export its table as one, or as CSV");
  if (records.extent > mostClaimedCells) {
    throw refuse(fmt::format("the workbook has more than the limit of {} cells", limits::tableCells));
  }
  return records;
}

}  // namespace

bool isXls(std::string_view bytes) {
  // Before Excel 5 there was no container, and the file starts with a record 0x0009, 0x0209 or 0x0409.
  constexpr std::size_t start = 8;
  const bool bare = bytes.size() > start && (numberAt(bytes, 0, 2) & ~0x600U) == 9 && numberAt(bytes, 2, 2) < 9;
  return isCompoundFile(bytes) || bare;
}

std::vector<Table> parseXls(std::string_view bytes, const std::string& name) {
  try {
    XlsRecords records = recordsOf(bytes, name);
    const FreeXl book(bytes);
    if (book.sheetCount() != records.sheets.size()) throw Damaged();
    std::vector<Table> tables;
    TableFiller filler;
    for (XlsSheetRecords& sheet : records.sheets) {
      const auto index = static_cast<unsigned short>(tables.size());
      Table& table = addSheet(tables, name, book.sheetName(index));
      table.hidden = sheet.hidden;
      book.complete(sheet, index);
      for (auto& [at, cell] : sheet.cells) {
        const int line = static_cast<int>(at.first) + 1;
        filler.put(table, line, at.second, std::move(cell));
        if (sheet.hiddenRows.contains(at.first)) hideRow(table, line);
      }
    }
    return visibleFirst(std::move(tables));
  } catch (const Damaged& error) {
    throw InputError("", error.what(), {name});
  } catch (const std::system_error& error) {
    throw InputError("", "reading .xls takes a temporary file, which cannot be made: " + error.code().message(),
                     {name});
  }
}

}  // namespace gibbsflow::workbooks
