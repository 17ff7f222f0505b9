#include "core/import/xlsx.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <map>
#include <memory>
#include <pugixml.hpp>

#include "core/base/limits.hpp"
#include "core/base/text/encoding.hpp"
#include "core/base/text/files.hpp"
#include "core/base/text/folding.hpp"
#include "core/import/table_filler.hpp"

namespace gibbsflow {
namespace {

/// Programs differ in the namespace prefixes that they write.
std::string_view localName(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent) {
    if (localName(node.name()) == name) found.push_back(node);
  }
  return found;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return localName(node.name()) == name; });
}

/// The zip archive, which counts what it unpacks and never trusts a stated size.
class Package {
 public:
  Package(std::string_view bytes, std::string name) : name_(std::move(name)) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (archive_) return;
    zip_source_free(source);
    refuse("the workbook is damaged or cut short");
  }

  [[noreturn]] void refuse(const std::string& text) const { throw InputError("", text, {name_}); }

  void spend(std::size_t bytes) {
    unpacked_ += bytes;
    if (unpacked_ > limits::unpackedXlsxBytes) {
      refuse("unpacked, the workbook is larger than the limit of " + describeBytes(limits::unpackedXlsxBytes));
    }
  }

  /// Empty if there is no such part.
  pugi::xml_document part(const std::string& path) {
    pugi::xml_document document;
    const zip_int64_t index = zip_name_locate(archive_.get(), path.c_str(), 0);
    if (index < 0) return document;
    const std::string damaged = fmt::format("the workbook is damaged: its part {} cannot be read", abridged(path));
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(archive_.get(), index, 0),
                                                                  zip_fclose);
    if (!file) refuse(damaged);
    std::string xml;
    std::array<char, 65536> block;
    while (const zip_int64_t count = zip_fread(file.get(), block.data(), block.size())) {
      if (count < 0) refuse(damaged);
      spend(count);
      xml.append(block.data(), count);
    }
    // Each tag costs far more memory than its bytes.
    if (std::count(xml.begin(), xml.end(), '<') > 5L * limits::tableCells) {
      refuse(fmt::format("the workbook has more than the limit of {} cells", limits::tableCells));
    }
    constexpr unsigned options = pugi::parse_default | pugi::parse_ws_pcdata_single | pugi::parse_embed_pcdata;
    if (!document.load_buffer(xml.data(), xml.size(), options)) refuse(damaged);
    return document;
  }

 private:
  std::string name_;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive_{nullptr, zip_discard};
  std::size_t unpacked_ = 0;
};

std::string plainText(std::string_view xmlText) {
  return std::string(stripSpaces(decodeText(xmlText)));
}

std::string richText(pugi::xml_node item) {
  std::string text = child(item, "t").text().get();
  for (const pugi::xml_node run : children(item, "r")) text += child(run, "t").text().get();
  return plainText(text);
}

enum class Shown { plain, percent, date };

Shown shownBy(std::string_view formatCode) {
  char closing = 0;
  for (std::size_t i = 0; i < formatCode.size(); ++i) {
    const char c = formatCode[i];
    if (closing != 0) {
      if (c == closing) closing = 0;
    } else if (c == '"' || c == '[') {
      closing = c == '[' ? ']' : c;
    } else if (c == '\\' || c == '_') {
      ++i;
    } else if (std::string_view("%ydhYDH").find(c) != std::string_view::npos) {
      return c == '%' ? Shown::percent : Shown::date;
    }
  }
  return Shown::plain;
}

std::vector<Shown> readStyles(pugi::xml_node styleSheet) {
  std::map<int, Shown> formats = {{9, Shown::percent}, {10, Shown::percent}};
  for (int builtIn = 14; builtIn <= 22; ++builtIn) formats[builtIn] = Shown::date;
  for (const pugi::xml_node format : children(child(styleSheet, "numFmts"), "numFmt")) {
    formats[format.attribute("numFmtId").as_int()] = shownBy(format.attribute("formatCode").value());
  }
  std::vector<Shown> styles;
  for (const pugi::xml_node style : children(child(styleSheet, "cellXfs"), "xf")) {
    styles.push_back(formats[style.attribute("numFmtId").as_int()]);
  }
  return styles;
}

class Workbook {
 public:
  Workbook(std::string_view bytes, const std::string& name) : name_(name), package_(bytes, name) {}

  std::vector<Table> sheets() {
    const pugi::xml_document book = package_.part("xl/workbook.xml");
    if (!book.document_element()) package_.refuse("this archive is not an .xlsx workbook; save it as one, or as CSV");
    const bool from1904 = child(book.document_element(), "workbookPr").attribute("date1904").as_bool();
    dayZero_ = from1904 ? std::chrono::year(1904) / 1 / 1 : std::chrono::year(1899) / 12 / 30;
    const std::map<std::string, std::string> parts = readSharedParts();

    std::vector<pugi::xml_node> entries = children(child(book.document_element(), "sheets"), "sheet");
    std::stable_partition(entries.begin(), entries.end(), [](pugi::xml_node entry) {
      return std::string_view(entry.attribute("state").as_string("visible")) == "visible";
    });
    std::vector<Table> tables;
    for (const pugi::xml_node entry : entries) {
      const auto id = entry.find_attribute([](pugi::xml_attribute a) { return localName(a.name()) == "id"; });
      const auto path = parts.find(id.value());
      const pugi::xml_document sheet = package_.part(path == parts.end() ? "" : path->second);
      if (!sheet.document_element()) package_.refuse("the workbook is damaged: a sheet is missing");
      tables.push_back({name_, plainText(entry.attribute("name").value())});
      fill(tables.back(), child(sheet.document_element(), "sheetData"));
    }
    return tables;
  }

 private:
  /// Reads the strings and the styles, and returns the path of each part by its id.
  std::map<std::string, std::string> readSharedParts() {
    std::map<std::string, std::string> paths;
    const pugi::xml_document links = package_.part("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node link : links.document_element()) {
      const std::string target = link.attribute("Target").value();
      const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      const std::string_view type = link.attribute("Type").value();
      paths[link.attribute("Id").value()] = path;
      if (type.ends_with("/styles")) styles_ = readStyles(package_.part(path).document_element());
      if (!type.ends_with("/sharedStrings")) continue;
      const pugi::xml_document strings = package_.part(path);
      for (const pugi::xml_node item : children(strings.document_element(), "si")) strings_.push_back(richText(item));
    }
    return paths;
  }

  void fill(Table& table, pugi::xml_node data) {
    int line = 0;
    for (const pugi::xml_node row : children(data, "row")) {
      line = std::clamp(row.attribute("r").as_int(line + 1), 1, 1 << 30);
      std::size_t column = 0;  // from 1
      for (const pugi::xml_node cell : children(row, "c")) {
        std::size_t stated = 0;
        for (const char c : std::string_view(cell.attribute("r").value()).substr(0, 4)) {
          if (c >= 'A' && c <= 'Z') stated = stated * 26 + (c - 'A' + 1);
        }
        column = stated > 0 ? stated : column + 1;
        filler_.put(table, line, column - 1, read(cell));
      }
    }
  }

  TableCell read(pugi::xml_node cell) {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_text value = child(cell, "v").text();
    if (type == "inlineStr") return {richText(child(cell, "is"))};
    std::string_view rest = value.get();
    if (rest.empty()) return {child(cell, "f") && type != "str" ? "#NOT CALCULATED" : ""};
    if (type == "b") return {value.as_bool() ? "true" : "false"};
    if (type == "s") {
      if (value.as_uint() >= strings_.size()) package_.refuse("the workbook is damaged: a cell's text is missing");
      package_.spend(strings_[value.as_uint()].size());
      return {strings_[value.as_uint()]};
    }
    const std::optional<double> number = takeWrittenNumber(rest, DecimalMark::point);
    if (type != "n" || !number || !rest.empty()) return {plainText(value.get())};
    const unsigned style = cell.attribute("s").as_uint();
    const Shown shown = style < styles_.size() ? styles_[style] : Shown::plain;
    if (shown == Shown::percent) return {fmt::format("{:.15g} %", *number * 100), std::nullopt, DecimalMark::point};
    if (shown == Shown::date && *number >= 0 && *number < 1e6) return {dateText(*number)};
    return {fmt::format("{}", *number), number, DecimalMark::point};
  }

  std::string dateText(double days) const {
    const long minutes = std::lround(days * 1440);
    const std::chrono::year_month_day date(dayZero_ + std::chrono::days(minutes / 1440));
    const std::string day =
        fmt::format("{}-{:02}-{:02}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()});
    return minutes % 1440 == 0 ? day : fmt::format("{} {:02}:{:02}", day, minutes % 1440 / 60, minutes % 60);
  }

  std::string name_;
  Package package_;
  TableFiller filler_;
  std::vector<std::string> strings_;
  std::vector<Shown> styles_;
  std::chrono::sys_days dayZero_;
};

}  // namespace

std::vector<Table> parseXlsx(std::string_view bytes, const std::string& name) {
  return Workbook(bytes, name).sheets();
}

}  // namespace gibbsflow
