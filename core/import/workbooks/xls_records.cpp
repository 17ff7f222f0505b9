#include "core/import/workbooks/xls_records.hpp"

#include <bit>

#include "core/base/text/encoding.hpp"
#include "core/import/workbooks/cell_format.hpp"
#include "core/import/workbooks/compound_file.hpp"

// The records are those of Microsoft's open specification [MS-XLS].
namespace gibbsflow::workbooks {
namespace {

enum class Record : std::uint16_t {
  formula = 0x06,
  end = 0x0A,
  dateMode = 0x22,
  password = 0x2F,
  sheet = 0x85,
  packedNumbers = 0xBD,
  richText = 0xD6,
  style = 0xE0,
  dimensions = 0x200,
  number = 0x203,
  flagOrError = 0x205,
  formulaText = 0x207,
  row = 0x208,
  packedNumber = 0x27E,
  format = 0x41E,
  begin = 0x809,
};

constexpr std::uint64_t excel97 = 0x600;
constexpr std::size_t cellValue = 6;  // after a cell's row, column and style

/// Thirty bits of an integer or of a double, and whether it is in hundredths.
double unpacked(std::uint64_t bits) {
  const double value =
      (bits & 2) != 0 ? static_cast<std::int32_t>(bits) >> 2 : std::bit_cast<double>((bits & ~std::uint64_t{3}) << 32);
  return (bits & 1) != 0 ? value / 100 : value;
}

TableCell flagOrError(std::uint64_t code, bool error) {
  if (!error) return {code != 0 ? "true" : "false"};
  constexpr std::pair<std::uint64_t, const char*> errors[] = {{0x07, "#DIV/0!"}, {0x17, "#REF!"}, {0x1D, "#NAME?"},
                                                              {0x24, "#NUM!"},   {0x2A, "#N/A"},  {0x00, "#NULL!"}};
  for (const auto& [known, text] : errors) {
    if (code == known) return {text};
  }
  return {"#VALUE!"};
}

class RecordReader {
 public:
  XlsRecords read(std::string_view stream) {
    constexpr std::size_t head = 4;
    for (std::size_t at = 0; at + head <= stream.size() && !result_.encrypted;) {
      const auto type = static_cast<Record>(numberAt(stream, at, 2));
      const std::string_view data = bytesAt(stream, at + head, numberAt(stream, at + 2, 2));
      if (type == Record::begin && depth_++ == 0) {
        if (at == 0) unicode_ = numberAt(data, 0, 2) == excel97;
        const auto found = sheetsByStart_.find(at);
        sheet_ = found != sheetsByStart_.end() ? std::optional(found->second) : std::nullopt;
      }
      if (type == Record::end && depth_ > 0) --depth_;
      if (type == Record::dimensions) addExtent(data);
      // A chart within a sheet has records of its own, one level deeper.
      if (depth_ == 1 && sheet_) readOfSheet(type, data, result_.sheets[*sheet_]);
      if (depth_ == 1 && !sheet_) readOfWorkbook(type, data);
      at += head + data.size();
    }
    return std::move(result_);
  }

 private:
  void addExtent(std::string_view data) {
    result_.extent +=
        unicode_ ? numberAt(data, 4, 4) * numberAt(data, 10, 2) : numberAt(data, 2, 2) * numberAt(data, 6, 2);
  }

  /// What does not fit into its record is cut off.
  std::string textAt(std::string_view data, std::size_t at, std::size_t countBytes = 2) const {
    const std::size_t count = numberAt(data, at, countBytes);
    at += countBytes;
    if (!unicode_ || count == 0) return std::string(data.substr(at, count));
    const std::size_t width = 1 + (numberAt(data, at++, 1) & 1);
    std::string text;
    for (std::size_t i = 0; i < count && at + width <= data.size(); ++i, at += width) {
      const auto character = static_cast<char32_t>(numberAt(data, at, width));
      appendUtf8(text, character == 0 || (character >= 0xD800 && character < 0xE000) ? U'\uFFFD' : character);
    }
    return text;
  }

  void readOfWorkbook(Record type, std::string_view data) {
    if (type == Record::password) result_.encrypted = true;
    if (type == Record::dateMode) from1904_ = numberAt(data, 0, 2) != 0;
    if (type == Record::format)
      formats_.define(static_cast<int>(numberAt(data, 0, 2)), textAt(data, 2, unicode_ ? 2 : 1));
    if (type == Record::style) styles_.push_back(static_cast<int>(numberAt(data, 2, 2)));
    if (type == Record::sheet) {
      sheetsByStart_[numberAt(data, 0, 4)] = result_.sheets.size();
      result_.sheets.push_back({.hidden = (numberAt(data, 4, 1) & 3) != 0});
    }
  }

  TableCell shown(double number, std::size_t style) const {
    return numberCell(number, formats_[style < styles_.size() ? styles_[style] : 0], from1904_);
  }

  TableCell savedValue(std::string_view data) const {
    constexpr std::uint64_t noNumber = 0xFFFF;
    if (numberAt(data, cellValue + 6, 2) != noNumber) {
      return shown(std::bit_cast<double>(numberAt(data, cellValue, 8)), numberAt(data, 4, 2));
    }
    enum Saved { text, flag, error };
    const std::uint64_t kind = numberAt(data, cellValue, 1);
    return kind == flag || kind == error ? flagOrError(numberAt(data, cellValue + 2, 1), kind == error) : TableCell();
  }

  void readOfSheet(Record type, std::string_view data, XlsSheetRecords& sheet) {
    const auto put = [&](TableCell cell, std::size_t offset = 0) {
      last_ = {numberAt(data, 0, 2), numberAt(data, 2, 2) + offset};
      sheet.cells[last_] = std::move(cell);
    };
    constexpr std::size_t packedBytes = 6;  // a style and a number
    constexpr std::uint64_t hiddenRow = 0x20;
    switch (type) {
      case Record::number:
        return put(shown(std::bit_cast<double>(numberAt(data, cellValue, 8)), numberAt(data, 4, 2)));
      case Record::packedNumber:
      case Record::packedNumbers:
        for (std::size_t i = 0, at = 4; at + packedBytes <= data.size(); ++i, at += packedBytes) {
          put(shown(unpacked(numberAt(data, at + 2, 4)), numberAt(data, at, 2)), i);
        }
        return;
      case Record::formula:
        return put(savedValue(data));
      case Record::formulaText:
        sheet.cells[last_] = textCell(textAt(data, 0));
        return;
      case Record::richText:
        return put(textCell(textAt(data, cellValue)));
      case Record::flagOrError:
        return put(flagOrError(numberAt(data, cellValue, 1), numberAt(data, cellValue + 1, 1) != 0));
      case Record::row:
        if ((numberAt(data, 12, 1) & hiddenRow) != 0) sheet.hiddenRows.insert(numberAt(data, 0, 2));
        return;
      default:
        return;
    }
  }

  XlsRecords result_;
  std::map<std::size_t, std::size_t> sheetsByStart_;
  std::optional<std::size_t> sheet_;
  std::pair<std::size_t, std::size_t> last_;
  int depth_ = 0;
  bool unicode_ = true;
  bool from1904_ = false;
  CellFormats formats_;
  std::vector<int> styles_;  // the id of each one's format
};

}  // namespace

XlsRecords readXlsRecords(std::string_view stream) {
  return RecordReader().read(stream);
}

}  // namespace gibbsflow::workbooks
