#include "tests/support/workbook.hpp"

#include <fmt/core.h>
#include <zip.h>

namespace gibbsflow::testing {

std::string zipArchive(const std::map<std::string, std::string>& files) {
  zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (const auto& [path, bytes] : files) {
    const zip_int64_t index =
        zip_file_add(archive, path.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, 1);
    zip_file_set_mtime(archive, index, 1'000'000'000, 0);  // the same bytes in every run
  }
  zip_close(archive);
  zip_stat_t status;
  zip_source_stat(memory, &status);
  std::string bytes(status.size, 0);
  zip_source_open(memory);
  zip_source_read(memory, bytes.data(), bytes.size());
  zip_source_close(memory);
  zip_source_free(memory);
  return bytes;
}

std::map<std::string, std::string> workbookParts(const std::vector<std::string>& sheets) {
  std::map<std::string, std::string> parts = {
      {"xl/sharedStrings.xml", "<sst><si><r><t>Size </t></r><r><t>(µm)</t></r></si><si><t>Mass</t></si></sst>"},
      {"xl/styles.xml",
       R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0%"/></numFmts><cellXfs><xf numFmtId="0"/>)"
       R"(<xf numFmtId="164"/><xf numFmtId="14"/></cellXfs></styleSheet>)"}};
  std::string entries;
  std::string links = R"(<Relationship Id="a" Type="x/sharedStrings" Target="sharedStrings.xml"/>)"
                      R"(<Relationship Id="b" Type="x/styles" Target="/xl/styles.xml"/>)";
  for (std::size_t i = 1; i <= sheets.size(); ++i) {
    entries += fmt::format(R"(<sheet name="Sheet{0}" r:id="r{0}"/>)", i);
    links += fmt::format(R"(<Relationship Id="r{0}" Type="x/worksheet" Target="worksheets/{0}.xml"/>)", i);
    parts[fmt::format("xl/worksheets/{}.xml", i)] =
        "<worksheet><sheetData>" + sheets[i - 1] + "</sheetData></worksheet>";
  }
  parts["xl/workbook.xml"] = "<workbook><sheets>" + entries + "</sheets></workbook>";
  parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
  return parts;
}

}  // namespace gibbsflow::testing
