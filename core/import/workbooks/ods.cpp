#include "core/import/workbooks/ods.hpp"

#include <algorithm>
#include <pugixml.hpp>
#include <set>

#include "core/base/limits.hpp"
#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/import/table_filler.hpp"
#include "core/import/times.hpp"
#include "core/import/workbooks/cell_format.hpp"
#include "core/import/workbooks/package.hpp"

namespace gibbsflow::workbooks {
namespace {

constexpr std::string_view contentPart = "content.xml";

void appendText(std::string& text, pugi::xml_node node, int depth) {
  const std::string_view name = localName(node.name());
  if (name == "annotation" || depth > limits::nesting) return;
  if (name == "s" || name == "tab") text += ' ';
  if (name == "line-break") text += '\n';
  text += node.value();
  for (const pugi::xml_node inner : node) appendText(text, inner, depth + 1);
}

TableCell shownText(pugi::xml_node cell) {
  std::string text;
  for (const pugi::xml_node paragraph : children(cell, "p")) {
    appendText(text, paragraph, 0);
    text += '\n';
  }
  return textCell(text);
}

/// The unit of measure in "2.0 ML".
std::string unitShown(std::string_view text) {
  const bool number = takeWrittenNumber(text, DecimalMark::point).has_value();
  return std::string(number && isUnitOfMeasure(stripSpaces(text)) ? stripSpaces(text) : "");
}

TableCell read(pugi::xml_node cell) {
  const std::string_view type = attribute(cell, "value-type").value();
  TableCell shown = shownText(cell);
  const bool formula = !attribute(cell, "formula").empty();
  if (formula && (shown.text.starts_with("Err:") || (shown.text.starts_with('#') && isStatusWord(shown.text)))) {
    return shown;  // saved with the value 0
  }
  if (type == "boolean") return {attribute(cell, "boolean-value").as_bool() ? "true" : "false"};
  if (const auto days = timestampIn(attribute(cell, "date-value").value())) return {timestampText(*days)};
  if (const auto hours = durationIn(attribute(cell, "time-value").value())) {
    return numberCell(*hours / 24, {CellFormat::Kind::duration});
  }
  std::string_view value = attribute(cell, "value").value();
  if (const auto number = takeWrittenNumber(value, DecimalMark::point); number && value.empty() && type != "string") {
    return numberCell(*number, type == "percentage" ? CellFormat{CellFormat::Kind::percent}
                                                    : CellFormat{.unit = unitShown(shown.text)});
  }
  if (!shown.empty()) return shown;
  return textCell(formula && type.empty() && !child(cell, "p") ? notCalculated
                                                               : attribute(cell, "string-value").value());
}

int repeats(pugi::xml_node node, std::string_view key) {
  return std::clamp(attribute(node, key).as_int(1), 1, TableFiller::lastLine);
}

class Spreadsheet {
 public:
  Spreadsheet(std::string_view bytes, const std::string& name) : name_(name), package_(bytes, name) {}

  std::vector<Table> sheets() {
    const pugi::xml_document content = package_.part(contentPart, true);
    const pugi::xml_node book = child(child(content.document_element(), "body"), "spreadsheet");
    if (!book) package_.refuse("this OpenDocument file is not a spreadsheet; save its table as .ods, or as CSV");
    std::set<std::string> hiding;
    for (const pugi::xml_node style : children(child(content.document_element(), "automatic-styles"), "style")) {
      if (!attribute(child(style, "table-properties"), "display").as_bool(true)) {
        hiding.insert(attribute(style, "name").value());
      }
    }
    std::vector<Table> tables;
    for (const pugi::xml_node sheet : children(book, "table")) {
      Table& table = addSheet(tables, name_, textCell(attribute(sheet, "name").value()).text);
      table.hidden = hiding.contains(attribute(sheet, "style-name").value());
      line_ = 1;
      addRows(table, sheet, 0);
    }
    return visibleFirst(std::move(tables));
  }

 private:
  void addRows(Table& table, pugi::xml_node group, int depth) {
    if (depth > limits::nesting) package_.refuse("the workbook is damaged: its groups of rows nest too deeply");
    for (const pugi::xml_node node : group) {
      const std::string_view name = localName(node.name());
      if (name == "table-row") addRow(table, node);
      if (name == "table-row-group" || name == "table-header-rows" || name == "table-rows") {
        addRows(table, node, depth + 1);
      }
    }
  }

  /// Equal cells and rows are written once, with a count; the empty ones that end a sheet count in millions.
  void addRow(Table& table, pugi::xml_node row) {
    struct Stretch {
      std::size_t first;
      std::size_t end;
      TableCell cell;
    };
    std::vector<Stretch> stretches;
    std::size_t column = 0;
    for (const pugi::xml_node node : row) {
      if (!localName(node.name()).ends_with("table-cell")) continue;
      const std::size_t first = column;
      column += repeats(node, "number-columns-repeated");
      TableCell cell = read(node);
      if (!cell.empty() && localName(node.name()) == "table-cell")
        stretches.push_back({first, column, std::move(cell)});
    }
    const int end = line_ + std::min(repeats(row, "number-rows-repeated"), TableFiller::lastLine - line_);
    const bool hidden = std::string_view(attribute(row, "visibility").as_string("visible")) != "visible";
    for (; line_ < end && !stretches.empty(); ++line_) {
      for (const Stretch& stretch : stretches) {
        for (column = stretch.first; column < stretch.end; ++column) {
          if (column > stretch.first || line_ + 1 < end) package_.spend(stretch.cell.text.size());
          filler_.put(table, line_, column, stretch.cell);
        }
      }
      if (hidden) hideRow(table, line_);
    }
    line_ = end;
  }

  std::string name_;
  Package package_;
  TableFiller filler_;
  int line_ = 1;
};

}  // namespace

bool isOpenDocument(std::string_view bytes, const std::string& name) {
  return Package(bytes, name).has(contentPart);
}

std::vector<Table> parseOds(std::string_view bytes, const std::string& name) {
  return Spreadsheet(bytes, name).sheets();
}

}  // namespace gibbsflow::workbooks
