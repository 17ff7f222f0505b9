#include "tests/fuzz/targets.hpp"

#include <cmath>
#include <set>

#include "core/base/limits.hpp"
#include "core/base/text/files.hpp"
#include "core/import/size_analysis.hpp"
#include "core/import/table.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/flowsheet.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"
#include "core/model/sizes/smooth_curve.hpp"
#include "core/studies/surveys.hpp"
#include "core/studies/table_source.hpp"
#include "tests/support/workbook.hpp"
#include "units/registry.hpp"

namespace gibbsflow::fuzz {
namespace {

const std::filesystem::path source = GIBBSFLOW_SOURCE_DIR;

void require(bool holds, const char* rule) {
  if (!holds) throw std::logic_error(rule);
}

std::vector<std::string> filesIn(std::initializer_list<const char*> folders, std::string_view extension) {
  std::set<std::filesystem::path> paths;
  for (const char* folder : folders) {
    for (const auto& entry : std::filesystem::directory_iterator(source / folder)) {
      if (entry.path().extension() == extension) paths.insert(entry.path());
    }
  }
  std::vector<std::string> texts;
  for (const auto& path : paths) texts.push_back(readFile(path, limits::projectBytes));
  return texts;
}

void readQuantity(const std::string& text) {
  int read = 0;
  for (const Dimension* dimension : {&dim::size, &dim::volume, &dim::temperature, &dim::massFlow, &dim::fraction}) {
    try {
      require(std::isfinite(parseQuantity(text, *dimension)), "a quantity is finite");
      ++read;
    } catch (const QuantityError&) {  // another dimension may take it
    }
  }
  if (read == 0) throw QuantityError(text);
}

void readSizes(const std::string& bytes) {
  SizeOptions options;
  if (bytes.size() % 4 == 0) options.unit = static_cast<SizeUnit>(bytes.size() / 4 % std::size(sizeUnitNames));
  if (bytes.size() % 5 == 0) options.values = static_cast<SizeValues>(bytes.size() % 3);
  if (bytes.size() % 7 == 0) options.edge = static_cast<SizeEdge>(bytes.size() % 3);
  if (bytes.size() % 11 == 0) options.basis = static_cast<SizeBasis>(bytes.size() % std::size(sizeBasisNames));
  for (const SizeSample& sample : parseSizeAnalysis(bytes, "fuzz", options).samples) {
    const SmoothCurve curve(sample.curve, 1, 1024);
    double before = 0;
    for (double size = 0.5; size < 3000; size *= 1.5) {
      const double passing = curve.passing(size);
      require(passing >= before - 1e-12 && passing <= 1 + 1e-12, "a size curve rises from 0 to 1");
      before = passing;
    }
  }
}

void readProject(const std::string& bytes) {
  Project project = Project::parse(bytes, source / "tests/fuzz/fuzz.json");
  const auto flowsheet = Flowsheet::check(project, standardUnits());
  project.root()["title"] = "edited";
  require(Project::parse(project.text()).root() == project.root(), "a saved project reads back the same");
  if (!flowsheet->solvable()) throw InputError(flowsheet->messages());
}

Target tags() {
  const auto flowsheet = Flowsheet::compile(Project::load(source / "tests/fuzz/small.json"), standardUnits());
  std::vector<std::string> seeds;
  for (const Tag& tag : flowsheet->tags()) seeds.push_back(tag.text + ":1");
  return {"tags", 1500, seeds, [flowsheet](const std::string& text) {
            const std::string tag = text.substr(0, text.find(':'));
            flowsheet->resolve(tag);
            Project project = flowsheet->project();
            setParameter(project, standardUnits(), tag, parseTyped(text.substr(std::min(tag.size() + 1, text.size()))));
            Flowsheet::compile(project, standardUnits());
          }};
}

Target surveys() {
  const auto flowsheet =
      Flowsheet::compile(Project::load(source / "tests/data/tables/timed_tank.json"), standardUnits());
  std::vector<std::string> seeds = filesIn({"tests/data/tables"}, ".csv");
  std::erase_if(seeds, [](const std::string& text) { return text.find("product.") == std::string::npos; });
  return {"surveys", 800, seeds, [flowsheet](const std::string& bytes) {
            const TableSource table{.table = parseTables(bytes, "fuzz").front()};
            for (const Measurement& each : readSurveys(table, *flowsheet, {}).measurements) {
              require(std::isfinite(each.value), "a measurement is finite");
            }
          }};
}

/// The XML within, since a change to the packed bytes only damages the archive.
Target openDocuments() {
  return {"ods", 300, filesIn({"tests/data/workbooks"}, ".xml"), [](const std::string& content) {
            readSizes(testing::zipArchive({{"content.xml", content}}));
          }};
}

}  // namespace

std::vector<Target> allTargets() {
  std::string sheet = R"(<row r="1"><c r="A1" t="s"><v>0</v></c><c t="inlineStr"><is><t>Passing</t></is></c></row>)";
  for (const std::string size : {"15", "45", "75", "95"}) {
    sheet += "\n<row><c><v>" + size + R"(</v></c><c s="1"><v>0.)" + size + R"(</v></c><c s="2"><v>45000</v></c></row>)";
  }
  const auto workbook = [](const std::string& rows) { return testing::zipArchive(testing::workbookParts({rows})); };
  return {
      {"quantities",
       3000,
       {"2.5 ML", "0,045 mm", "-1.5e-3m³", "172 °F", "20 %", "1 200 t/d", "45 microns"},
       readQuantity},
      tags(),
      {"tables", 2500, filesIn({"tests/fuzz/tables", "tests/data/tables"}, ".csv"), readSizes},
      surveys(),
      {"sheets", 300, {sheet}, [workbook](const std::string& rows) { readSizes(workbook(rows)); }},
      {"archives", 300, {workbook(sheet)}, readSizes},
      openDocuments(),
      {"xls", 600, filesIn({"tests/data/workbooks"}, ".xls"), readSizes},
      {"projects", 600, filesIn({"flowsheets", "tests/fuzz"}, ".json"), readProject},
  };
}

}  // namespace gibbsflow::fuzz
