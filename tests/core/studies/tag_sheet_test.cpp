#include <algorithm>

#include "core/studies/tag_sheet.hpp"

#include <fmt/core.h>

#include "core/studies/surveys.hpp"
#include "tests/support/studies.hpp"
#include "tests/support/workbook.hpp"
#include "units/registry.hpp"

// All the tables here are made up. A table is written with ~ for its line ends.
namespace gibbsflow {
namespace {

using testing::contains;

struct Read {
  std::string values;
  std::string warnings;
  std::string notices;
};

class Plant {
 public:
  /// "70: 43.8 87.8; 76: 43.7" for two surveys; or the errors.
  Read surveys(const std::string& table, TableSource source = {}) const {
    source.path = write(table);
    return attempt([&](Read& read) {
      const Surveys all = readSurveys(source, *flowsheet_, {});
      for (std::size_t survey = 0; survey < all.labels.size(); ++survey) {
        read.values += survey > 0 ? "; " : "";
        for (const Value& setting : all.settings[survey]) read.values += fmt::format("{:.6g}:", setting.number());
        for (const Measurement& each : all.measurements) {
          if (each.survey == survey) read.values += fmt::format(" {:.6g}", each.value);
        }
      }
      return all.messages;
    });
  }

  /// The first parameter of each case: "2000 3000".
  Read cases(const std::string& table) const {
    return attempt([&](Read& read) {
      TagSheet sheet(write(table), *flowsheet_);
      const auto& column =
          *std::ranges::find(sheet.columns(), TagSheet::Column::Role::parameter, &TagSheet::Column::role);
      for (std::size_t row = 0; row < sheet.rowCount(); ++row) {
        read.values += fmt::format("{}{:.6g}", row > 0 ? " " : "", sheet.setting(row, column).number());
      }
      return sheet.finish();
    });
  }

  std::filesystem::path write(std::string table) const {
    if (!table.starts_with("PK")) std::ranges::replace(table, '~', '\n');
    return folder_.write("table.csv", table);
  }
  const Flowsheet& flowsheet() const { return *flowsheet_; }

 private:
  static Read attempt(const std::function<std::vector<Message>(Read&)>& work) {
    Read read;
    try {
      for (const Message& message : work(read)) {
        (message.severity == Severity::warning ? read.warnings : read.notices) += message.text + "\n";
      }
    } catch (const InputError& error) {
      read.values = describe(error.messages().front());
    }
    return read;
  }

  testing::TemporaryFolder folder_;
  std::shared_ptr<const Flowsheet> flowsheet_ =
      Flowsheet::compile(Project::load(testing::sourcePath("tests/data/tables/timed_tank.json")), standardUnits());
};

/// Without `warning` there must be none.
void check(const Read& read, const std::string& values, const std::string& warning = "") {
  CAPTURE(read.warnings);
  CHECK(read.values == values);
  CHECK((warning.empty() ? read.warnings.empty() : contains(read.warnings, warning)));
}

const std::string header = "Timestamp,tank.temperature,product.d50,product.solids~";
const std::string three = "2031-03-02 06:00,70,43.8,87.8~2031-03-03 06:00,73,43.7,87.5~2031-03-04 06:00,76,43.3,87~";
const std::string threeRead = "70: 43.8 87.8; 73: 43.7 87.5; 76: 43.3 87";

TEST_CASE("tables of tags: a unit counts wherever it stands") {
  const Plant plant;
  for (const std::string table : {
           "tank.volume~2 ML~3 ML",
           "tank.volume~2ML~3000 m3",
           "tank.volume~2,0 ML~3,0 ML",
           "tank.volume~2 000 m3~3 000 m3",
           "tank.volume~2 megalitres~3 megalitres",
           "Volumes to try~~tank.volume (ML)~2,0~3,0",
           "tank.volume~ML~2~3",
           "ML~tank.volume~2~3",
           "tank.volume ML,tank.temperature degC~2,70~3,70",
           "\"tank.volume, ML\",case~2,a~3,b",
           "tank.volume / ML;case~2;a~3;b",
           "tank.volume in ML;case~2;a~3;b",
           "\"tank.\nvolume\r\n[ML]\",case~2,a~3,b",
           "Tank.Volume\u00A0(ML),case~2,a~3,b",
           "tank.volume tank.temperature~2 ML 70 degC~3 ML 75 degC",
           "case,tank.volume,unit~small,2,ML~large,3000,m3",
           "Unit,case,tank.volume~ML,small,2~ML,large,3",
           "case,tank.volume,units of volume~small,2,ML~large,3,ML",
           "case,UoM,tank.volume~small,ML,2~large,ML,3",
           "tank.volume,,tank.temperature,~2,ML,70,degC~3,ML,70,degC",
           "tank.volume,Units,tank.temperature,Units~2,ML,70,degC~3,ML,70,degC",
           "tank.volume,tank.temperature,tank.volume unit~2,70,ML~3,70,ML",
           "tank.volume,tank.temperature,unit~2,70,ML~3,70,ML",
       }) {
    CAPTURE(table);
    check(plant.cases(table), "2000 3000");
  }
  check(plant.cases("tank.volume,in~2,ML~3,ML"), "2 3", "head it \"TAG unit\"");
  CHECK(contains(plant.cases("tank.volume,unit~2000,Train A~3000,Train B").notices, "\"unit\""));
  CHECK(contains(plant.cases("tank.volume (m3),unit~2,ML").values, "contradicts"));
  CHECK(contains(plant.cases("tank.volume (m3)~ML~2").values, "contradicts"));
  CHECK(contains(plant.cases("tank.volume~2 vats~3 vats").values, "unknown unit \"vats\""));
  CHECK(contains(plant.cases("tank.volume,tank.temperature~vats,degC~2,70").values, "unknown unit \"vats\""));
}

TEST_CASE("tables of tags: A/C and C/S may be per cents") {
  const Plant plant;
  check(plant.cases("feed.liquor.a_c~68 %~0.7"), "0.68 0.7");
  check(plant.cases("feed.liquor.c_s (%)~88"), "0.88");
  check(plant.surveys("tank.temperature,product.a_c~70,55 %"), "70: 0.55");
  const Deviation deviation = Deviation::parse("2 %", plant.flowsheet().resolve("product.a_c"));
  CHECK((deviation.relative && deviation.value == 0.02));
}

TEST_CASE("tables of tags: a duration is hours") {
  const Plant plant;
  check(plant.cases("hours~6:00~36:30:00"), "6 36.5");
  check(plant.cases("tank.growth.factor,case~1:30,a"), "1.5", "read as 1.5 hours");
  check(plant.surveys("tank.temperature,tank.residence_time~70,5:30~73,1 d 2 h"), "70: 5.5; 73: 26");
}

TEST_CASE("tables of tags: a historian's header") {
  const Plant plant;
  check(plant.surveys(header + three), threeRead);
  CHECK(plant.surveys(header + three).notices.empty());
  for (const std::string rows : {
           "Description,Tank temperature,Product median,Product rate~Units,degC,um,t/h~",
           "Units,°C,µm,t/h~Description,Tank 1 temperature,No 2 filter median,Rate~",
           ",41TI101.PV,41AI220.PV,41WI300.PV~,Temperature,Median,Rate~,[degC],[um],[t/h]~",
       }) {
    CAPTURE(rows);
    const Read read = plant.surveys(header + rows + three);
    check(read, threeRead);
    CHECK(contains(read.notices, "words about the columns"));
  }
  const std::string page = header + ",degC,um,t/h~";
  check(plant.surveys(page + three + page + "2031-03-05,79,43,86"), threeRead + "; 79: 43 86");
  check(plant.surveys(header + three + "Exported by the historian"), threeRead, "a remark: row 5");
  for (const std::string time :
       {"Date/Time", "Time (UTC)", "DateTime", "Sample time", "Datum", "Survey no.", "Batch ID"}) {
    CAPTURE(time);
    check(plant.surveys(fmt::format("tank.temperature,{},product.d50~70,47909.25,43.8~73,47910.25,43.7", time)),
          "70: 43.8; 73: 43.7");
  }
  CHECK(contains(plant.surveys("Residence time,product.d50~5,43.8").values, "is no tag"));
}

TEST_CASE("tables of tags: what is no measurement is left out and named") {
  const Plant plant;
  const auto with = [&](const std::string& cells) {
    return plant.surveys(header + three + "2031-03-05 06:00," + cells);
  };
  for (const std::string status :
       {"Bad",      "Bad Input", "I/O Timeout", "No Data", "Shutdown",
        "Scan Off", "Comm Fail", "#VALUE!",     "#DIV/0!", "[-11059] No Good Data For Calculation",
        "???",      "Descaling", "<20",         "0",       "-1",
        "-999",     "-9999",     "9999",        "32767",   "3.4E+38"}) {
    CAPTURE(status);
    check(with(fmt::format("79,{},86", status)), threeRead + "; 79: 86", "C5");
  }
  for (const std::string setting : {"Bad", "-9999", "0"}) check(with(setting + ",43,86"), threeRead, "row 5");
  check(with("79,43,0.0001"), threeRead + "; 79: 43", "D5");
  check(with("79,43,0"), threeRead + "; 79: 43", "D5");
  check(with("79,430,86"), threeRead + "; 79: 430 86", "times above or below");
  check(with("79,Bad,I/O Timeout"), threeRead, "2 cells were left out");
  check(plant.surveys("tank.temperature,product.passing_45~70,55~73,155"), "70: 55", "B3");
  check(plant.surveys("tank.temperature,product.passing_20~70,0.1~73,0.1~76,0"), "70: 0.1; 73: 0.1; 76: 0");
  check(plant.surveys("tank.growth.factor,product.d50~1,43~1,44~0,40"), "1: 43; 1: 44; 0: 40");
  CHECK(contains(plant.surveys("tank.temperature,product.d50~70,4E.8").values, "table.csv:2:2"));
}

TEST_CASE("tables of tags: rows of statistics") {
  const Plant plant;
  for (const std::string label :
       {"Average", "Mean:", "Std. Dev.", "STDEV", "Min", "Maximum", "Count", "n", "Median", "Total", "March average",
        "Target", "Mittelwert", "Span", "CV %", "95th percentile"}) {
    CAPTURE(label);
    const std::string row = label + ",3,0.26,0.4~";
    check(plant.surveys(header + three + row), threeRead, label);
    check(plant.surveys(header + row + three), threeRead, label);
  }
  check(plant.surveys(header + three + ",73,43.6,87.43"), threeRead, "statistics of the rows above");
  check(plant.surveys(header + three + "Keskiarvo,73,43.6,87.43"), threeRead, "Keskiarvo");
  check(plant.surveys(header + three + "trial,79,43,86"), threeRead + "; 79: 43 86", "no time");
  check(plant.surveys("tank.temperature,product.d50~70,43.8~73,43.7~Mean,43.75"), "70: 43.8; 73: 43.7", "Mean");
  check(plant.surveys("survey,tank.temperature,product.d50~May average,70,43.8~June average,73,43.7"),
        "70: 43.8; 73: 43.7");
  check(plant.cases("case,tank.volume~min,1000~mean,2000~max,3000"), "1000 2000 3000");
  check(plant.cases("case,tank.volume~a,1000~b,3000~Total,4000~Std dev,1414"), "1000 3000", "rows 4");
}

TEST_CASE("tables of tags: quality flags") {
  const Plant plant;
  const auto flagged = [&](const char* heading, const char* good, const char* bad) {
    return plant.surveys(
        fmt::format("tank.temperature,product.d50,{0}~70,43.8,{1}~73,40,{2}~76,43.3,{1}", heading, good, bad));
  };
  const std::array<const char*, 3> forms[] = {{"Quality", "Good", "Bad"},
                                              {"Status", "OK", "Suspect"},
                                              {"OPC quality", "192", "0"},
                                              {"Valid", "TRUE", "FALSE"},
                                              {"Exclude", "", "x"},
                                              {"Questionable", "0", "1"},
                                              {"QC flag", "", "Rejected"},
                                              {"Kvalitet", "Good", "Bad"},
                                              {"Q", "G", "B"},
                                              {"Güte", "gut", "schlecht"},
                                              {"Quality", "Good", "Uncertain_LastUsableValue"},
                                              {"product.d50.Quality", "Good", "Bad"},
                                              {"product.d50 status", "No error", "Comm Fail"}};
  for (const auto& form : forms) {
    CAPTURE(form[0]);
    check(flagged(form[0], form[1], form[2]), "70: 43.8; 76: 43.3", form[2]);
    check(flagged(form[0], form[1], form[1]), "70: 43.8; 73: 40; 76: 43.3");
  }
  check(flagged("Flag", "0", "4"), "70: 43.8; 73: 40; 76: 43.3", "used, though flagged \"4\"");
  check(flagged("Comment", "", "suspect sample"), "70: 43.8; 73: 40; 76: 43.3", "suspect sample");
  check(flagged("# Quality", "Good", "Bad"), "70: 43.8; 73: 40; 76: 43.3");
  check(plant.surveys("tank.temperature,Quality,product.d50,Quality,product.solids,Quality~70,Good,40,Bad,87,Good~"
                      "73,Bad,43,Good,86,Good"),
        "70: 87", "C2");
  check(plant.cases("tank.volume,status~1000,solved~2000,no steady state was found in 500 passes"), "1000 2000");
}

TEST_CASE("tables of tags: a column that is left out is named") {
  const Plant plant;
  for (const std::string cell : {"70 degC", "70°C", "25 %", "12 psig"}) {
    CAPTURE(cell);
    check(plant.surveys(fmt::format("date,Tank temp,product.d50~2031-03-02,{},43.8", cell)), " 43.8", "\"Tank temp\"");
  }
  const Read read = plant.surveys("date,Operator,product.d50,# lot~2031-03-02,Shift A,43.8,7");
  check(read, " 43.8");
  CHECK(read.notices == "left out, as no tag: the column \"Operator\"\n");
}

TEST_CASE("tables of tags: the sheet that is read is named, and can be chosen") {
  const Plant plant;
  const auto sheet = [](const char* heading, int value) {
    return fmt::format(R"(<row><c t="inlineStr"><is><t>{}</t></is></c></row><row><c><v>{}</v></c></row>)", heading,
                       value);
  };
  const std::string book = testing::zipArchive(
      testing::workbookParts({sheet("Notes", 1), sheet("product.d50", 40), "", sheet("product.d50", 44)}));
  check(plant.surveys(book), " 40", R"("Sheet2" was read, and "Sheet4" left out)");
  CHECK(contains(plant.surveys(book).notices, "\"Sheet1\""));
  for (const std::string name : {"Sheet4", "sheet4", "4"}) check(plant.surveys(book, {.sheet = name}), " 44");
  CHECK(contains(plant.surveys(book, {.sheet = "May"}).values, R"("Sheet1", "Sheet2" and "Sheet4")"));
  CHECK(previewTable(parseTables(book, "book"), plant.flowsheet()).rows ==
        std::vector<std::vector<std::string>>{{"40"}});
}

TEST_CASE("tables of tags: a historian's own headings are mapped to tags") {
  const Plant plant;
  const std::string table = "Time,TI-102,AI-7,FI-3,Quality~2031-03-02,158,43.8,400,Good~2031-03-03,160,40,410,Bad";
  check(plant.surveys(table, {.columns = {{"TI-102", "tank.temperature (degF)"}, {"AI-7", "product.d50"}}}), "70: 43.8",
        "row 3");
  CHECK(contains(plant.surveys(table, {.columns = {{"AI-7", "product.d50"}, {"AI-8", "product.d90"}}}).values, "AI-8"));

  const Project project = Project::parse(testing::formulaProject(R"("a": 1, "x": 1, "y": "=a * x")"));
  const Findings findings = testing::findingsOf(project, R"({"type": "fit", "data": [["x", "y"], [1, 3], ["2", 6]],
    "adjust": [{"tag": "a", "low": 0, "high": 10}]})");
  CHECK(findings.settings.at(0).value == testing::within(1e-6, 3));
}

TEST_CASE("tables of tags: in a schedule a status is a gap, and the times follow the rows that are kept") {
  const Plant plant;
  TagSheet sheet({plant.write("time (min),tank.temperature~0,70~90,Bad~Average,70")}, plant.flowsheet(),
                 TagSheet::Rows::steps);
  CHECK(sheet.times().value().hours == std::vector<std::optional<double>>{0, 1.5});
  CHECK(sheet.setting(1, sheet.columns()[1]).isNull());
}

}  // namespace
}  // namespace gibbsflow
