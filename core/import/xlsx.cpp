#include "core/import/xlsx.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <pugixml.hpp>

#include "core/base/text/encoding.hpp"
#include "core/import/table_filler.hpp"
#include "core/import/times.hpp"
#include "core/import/workbooks/cell_format.hpp"
#include "core/import/workbooks/package.hpp"

namespace gibbsflow {
namespace {

using namespace workbooks;

/// A character that XML cannot hold is written as _x000D_.
std::string unescaped(std::string_view text) {
  constexpr std::size_t length = 7;
  std::string plain;
  while (!text.empty()) {
    unsigned code = 0;
    const bool escape = text.starts_with("_x") && text.size() >= length && text[length - 1] == '_' &&
                        std::from_chars(&text[2], &text[length - 1], code, 16).ptr == &text[length - 1];
    const bool surrogate = code >= 0xD800 && code < 0xE000;
    if (!escape) plain += text[0];
    if (escape && code != 0) appendUtf8(plain, surrogate ? U'\uFFFD' : code);
    text.remove_prefix(escape ? length : 1);
  }
  return plain;
}

TableCell richText(pugi::xml_node item) {
  std::string text = child(item, "t").text().get();
  for (const pugi::xml_node run : children(item, "r")) text += child(run, "t").text().get();
  return textCell(unescaped(text));
}

/// A link's target is relative to the folder of the part that links, unless it starts with a slash.
std::string resolved(const std::string& folder, std::string target) {
  std::ranges::replace(target, '\\', '/');
  const std::string whole = (target.starts_with('/') ? target : folder + target) + '/';
  std::string path;
  for (std::size_t start = 0, end = 0; start < whole.size(); start = end + 1) {
    end = whole.find('/', start);
    const std::string_view step = std::string_view(whole).substr(start, end - start);
    if (step == "..") {
      path.resize(path.empty() ? 0 : path.rfind('/'));
    } else if (!step.empty() && step != ".") {
      path.append("/").append(step);
    }
  }
  return path.substr(path.empty() ? 0 : 1);
}

struct Link {
  std::string type;
  std::string path;
};

class Workbook {
 public:
  Workbook(std::string_view bytes, const std::string& name) : name_(name), package_(bytes, name) {}

  std::vector<Table> sheets() {
    const std::string bookPath = pathOf(linksOf(""), "/officeDocument").value_or("xl/workbook.xml");
    if (bookPath.ends_with(".bin")) package_.refuse("this is a binary workbook (.xlsb); save it as .xlsx, or as CSV");
    const pugi::xml_document book = package_.part(bookPath);
    if (localName(book.document_element().name()) != "workbook") {
      package_.refuse("this archive is not an .xlsx or .ods workbook; save it as one, or as CSV");
    }
    from1904_ = child(book.document_element(), "workbookPr").attribute("date1904").as_bool();
    const std::map<std::string, Link> links = linksOf(bookPath);
    readStyles(package_.part(pathOf(links, "/styles").value_or("")).document_element());
    readStrings(package_.part(pathOf(links, "/sharedStrings").value_or("")).document_element());

    std::vector<Table> tables;
    for (const pugi::xml_node entry : children(child(book.document_element(), "sheets"), "sheet")) {
      const auto link = links.find(attribute(entry, "id").value());
      const pugi::xml_document sheet = package_.part(link == links.end() ? "" : link->second.path);
      if (!sheet.document_element()) package_.refuse("the workbook is damaged: a sheet is missing");
      Table& table = addSheet(tables, name_, textCell(unescaped(entry.attribute("name").value())).text);
      table.hidden = std::string_view(entry.attribute("state").as_string("visible")) != "visible";
      fill(table, child(sheet.document_element(), "sheetData"));
    }
    return visibleFirst(std::move(tables));
  }

 private:
  /// By id. The links of the package itself are those of the part with no name.
  std::map<std::string, Link> linksOf(const std::string& part) {
    const std::string folder = part.substr(0, part.rfind('/') + 1);
    const pugi::xml_document list = package_.part(folder + "_rels/" + part.substr(folder.size()) + ".rels");
    std::map<std::string, Link> links;
    for (const pugi::xml_node link : list.document_element()) {
      links[link.attribute("Id").value()] = {link.attribute("Type").value(),
                                             resolved(folder, link.attribute("Target").value())};
    }
    return links;
  }

  static std::optional<std::string> pathOf(const std::map<std::string, Link>& links, std::string_view type) {
    for (const auto& [id, link] : links) {
      if (link.type.ends_with(type)) return link.path;
    }
    return std::nullopt;
  }

  void readStyles(pugi::xml_node styleSheet) {
    CellFormats formats;
    for (const pugi::xml_node format : children(child(styleSheet, "numFmts"), "numFmt")) {
      formats.define(format.attribute("numFmtId").as_int(), format.attribute("formatCode").value());
    }
    for (const pugi::xml_node style : children(child(styleSheet, "cellXfs"), "xf")) {
      styles_.push_back(formats[style.attribute("numFmtId").as_int()]);
    }
  }

  void readStrings(pugi::xml_node list) {
    for (const pugi::xml_node item : children(list, "si")) strings_.push_back(richText(item).text);
  }

  void fill(Table& table, pugi::xml_node data) {
    int line = 0;
    for (const pugi::xml_node row : children(data, "row")) {
      line = std::clamp(row.attribute("r").as_int(line + 1), 1, TableFiller::lastLine);
      std::size_t column = 0;  // from 1
      for (const pugi::xml_node cell : children(row, "c")) {
        std::size_t stated = 0;
        for (const char c : std::string_view(cell.attribute("r").value()).substr(0, 4)) {
          if (c >= 'A' && c <= 'Z') stated = stated * 26 + (c - 'A' + 1);
        }
        column = stated > 0 ? stated : column + 1;
        filler_.put(table, line, column - 1, read(cell));
      }
      if (row.attribute("hidden").as_bool()) hideRow(table, line);
    }
  }

  TableCell read(pugi::xml_node cell) {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_text value = child(cell, "v").text();
    if (type == "inlineStr") return richText(child(cell, "is"));
    std::string_view rest = value.get();
    if (rest.empty()) return textCell(child(cell, "f") && type != "str" ? notCalculated : "");
    if (type == "b") return {value.as_bool() ? "true" : "false"};
    if (type == "s") {
      if (value.as_uint() >= strings_.size()) package_.refuse("the workbook is damaged: a cell's text is missing");
      package_.spend(strings_[value.as_uint()].size());
      return {strings_[value.as_uint()]};
    }
    if (const std::optional<double> days = type == "d" ? timestampIn(rest) : std::nullopt) {
      return {timestampText(*days)};
    }
    const std::optional<double> number = takeWrittenNumber(rest, DecimalMark::point);
    if (type != "n" || !number || !rest.empty()) return textCell(unescaped(value.get()));
    const unsigned style = cell.attribute("s").as_uint();
    return numberCell(*number, style < styles_.size() ? styles_[style] : CellFormat(), from1904_);
  }

  std::string name_;
  Package package_;
  TableFiller filler_;
  std::vector<std::string> strings_;
  std::vector<CellFormat> styles_;
  bool from1904_ = false;
};

}  // namespace

std::vector<Table> parseXlsx(std::string_view bytes, const std::string& name) {
  return Workbook(bytes, name).sheets();
}

}  // namespace gibbsflow
