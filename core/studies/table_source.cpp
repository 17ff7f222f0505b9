#include "core/studies/table_source.hpp"

#include <fmt/core.h>

#include "core/import/table_filler.hpp"
#include "core/import/workbooks/cell_format.hpp"
#include "core/model/project/json.hpp"
#include "core/model/project/named_files.hpp"
#include "core/studies/study_reader.hpp"

namespace gibbsflow {
namespace {

TableCell cellFrom(const Value& written) {
  if (written.isNumber()) return workbooks::numberCell(written.number(), {});
  TableCell cell = workbooks::textCell(written.isText() || written.isNull() ? written.text() : inlineJson(written));
  std::string_view rest = cell.text;
  if (const auto number = takeWrittenNumber(rest, cell.mark); rest.empty()) cell.number = number;
  return cell;
}

Table tableFrom(const StudyReader& in, const Value& rows) {
  Table table{"data"};
  TableFiller filler;
  int line = 0;
  for (const Value& row : rows.items()) {
    if (!row.isList()) in.refuse(row, "", fmt::format("a row of \"data\" is a list, in [ ], not {}", inlineJson(row)));
    ++line;
    for (std::size_t i = 0; i < row.items().size(); ++i) filler.put(table, line, i, cellFrom(row.items()[i]));
  }
  if (table.rows.empty()) in.refuse(rows, "", "\"data\" is empty; it takes a row of tags, and rows of values");
  return table;
}

TableSource sourceFrom(const StudyReader& in, const Value& data, const Value& group) {
  TableSource source{in.flowsheet().project().path()};
  if (data.isList()) {
    source.table = tableFrom(in, data);
  } else if (data.text().empty()) {
    in.refuse(data, "", "a table is the name of a CSV or xlsx file, or a list of rows");
  } else {
    source.path = locateFile(source.path.parent_path(), data.text());
  }
  const auto find = [&](std::string_view key) {
    return group.find(key) != nullptr ? group.find(key) : in.root().find(key);
  };
  if (const Value* sheet = find("sheet")) source.sheet = sheet->isText() ? sheet->text() : inlineJson(*sheet);
  if (const Value* columns = find("columns")) {
    const std::string rule = R"("columns" gives the tag of each heading, as in {"TI-102": "T1.temperature"})";
    if (!columns->isObject()) in.refuse(*columns, "", rule);
    for (const Member& column : columns->members()) {
      if (column.value.text().empty()) in.refuse(column.value, "", rule);
      source.columns[column.key] = column.value.text();
    }
  }
  return source;
}

}  // namespace

TableSource tableSourceOf(const StudyReader& in) {
  return sourceFrom(in, in.required(in.root(), "data"), in.root());
}

TableSource tableSourceOf(StudyReader& in, const Value& written) {
  in.allowKeys(written, {"data", "name", "sheet", "columns"});
  return sourceFrom(in, written.isObject() ? in.required(written, "data") : written, written);
}

}  // namespace gibbsflow
